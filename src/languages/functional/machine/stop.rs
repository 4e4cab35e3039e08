//! The two ways in which an evaluation ends without a value: a premise that fails, and a limit.

use super::{Evaluated, Machine, Semantics};
use crate::derivation::{Failure, Form, Rule, Status, Term};
use crate::languages::functional::calls::Call;
use crate::languages::functional::value::live_cells;
use crate::languages::functional::{Id, Value};
use crate::limits::{
    Limit, MAX_EVALUATION_DEPTH, MAX_EVALUATION_NODES, MAX_LIVE_CELLS, MAX_PRINTED_BYTES, MAX_PRINTED_LINES,
};

use crate::text::with_commas;

const STEPS_PER_AUDIT: u64 = 1024;

/// The evaluation cannot go on. The machine knows why.
pub struct Stuck(());

pub(super) enum Stop<K> {
    /// Not recorded yet.
    Fault(Box<Fault<K>>),
    Limit {
        at: Id<K>,
        excess: String,
        advice: &'static str,
    },
}

pub(super) struct Fault<K> {
    rule: &'static Rule,
    operands: Vec<(Id<K>, Term)>,
    condition: Term,
    failure: Failure,
}

impl<K: Semantics, const RECORD: bool> Machine<'_, K, RECORD> {
    /// A run-time error: the side condition that follows the evaluation of these operands is false.
    #[cold]
    #[inline(never)]
    pub fn fail(
        &mut self,
        rule: &'static Rule,
        operands: &[(Id<K>, &Value)],
        condition: (&'static Form, &[Term]),
        failure: Failure,
    ) -> Stuck {
        let operands = operands.iter().map(|&(id, value)| (id, self.term(value))).collect();
        let condition = self.recorder.terms.make(condition.0, condition.1);

        self.stop = Some(Stop::Fault(Box::new(Fault { rule, operands, condition, failure })));
        Stuck(())
    }

    /// Records the failed premise. Without a derivation, it records this one rule application.
    #[cold]
    #[inline(never)]
    pub(super) fn record_fault(&mut self, id: Id<K>, environment: &Value) {
        let Some(Stop::Fault(fault)) = self.stop.take_if(|stop| matches!(stop, Stop::Fault(_))) else {
            return;
        };
        let (expr, environment) = (&self.tree[id], self.environment(environment));
        if !RECORD {
            self.recorder.begin(fault.rule, expr.span);
            for &(operand, value) in &fault.operands {
                let operand = &self.tree[operand];
                let subject = if operand.subject == Term::HERE {
                    self.recorder.terms.quote(operand.span)
                } else {
                    operand.subject
                };
                self.recorder.condition(operand.kind.evaluation(), &[environment, subject, value]);
            }
        }
        let mut later = fault.operands.len() as u8 + 1..=fault.rule.premises.len() as u8;
        self.recorder
            .premise(later.find(|&number| !fault.rule.repeats(number)).expect("a side condition follows"));
        self.recorder.judge(fault.condition, Status::Failed, [fault.failure]);
        if !RECORD {
            self.recorder.skip_rest();
            self.recorder.conclude(expr.kind.evaluation(), &[environment, expr.subject, Term::UNKNOWN]);
        }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn audit(&mut self, id: Id<K>) -> Evaluated<()> {
        self.next_audit = self.max_steps.min(self.steps + STEPS_PER_AUDIT);
        let beyond = "`--max-steps` can stop it sooner, but cannot lift this limit";
        let (excess, advice) = if self.steps > self.max_steps {
            (format!("takes more than {} steps", with_commas(self.max_steps)), "`--max-steps` allows more")
        } else if self.depth.max(self.goals.len()) > MAX_EVALUATION_DEPTH {
            (format!("is more than {} levels deep", with_commas(MAX_EVALUATION_DEPTH)), beyond)
        } else if live_cells() > MAX_LIVE_CELLS {
            (format!("holds more than {} values at once", with_commas(MAX_LIVE_CELLS)), beyond)
        } else if self.recorder.node_count() > MAX_EVALUATION_NODES {
            (format!("has more than {} different judgments", with_commas(MAX_EVALUATION_NODES)), beyond)
        } else if self.printed_bytes > MAX_PRINTED_BYTES || self.output.len() > MAX_PRINTED_LINES {
            (
                format!(
                    "prints more than {} lines or {} MiB",
                    with_commas(MAX_PRINTED_LINES),
                    MAX_PRINTED_BYTES >> 20
                ),
                beyond,
            )
        } else {
            return Ok(());
        };
        self.stop = Some(Stop::Limit { at: id, excess, advice });
        Err(Stuck(()))
    }

    /// Adds the calls to the run-time error, or raises the limit with them.
    pub(super) fn report_stop(&mut self) {
        let calls = std::mem::take(&mut self.calls);
        let mut notes: Vec<_> =
            calls.by_site.iter().map(|(call, count)| self.call_note(call, *count)).collect();
        notes.extend(calls.has_more.then(|| "inside more calls, which are not listed".to_owned()));
        let Some(Stop::Limit { at, excess, advice }) = self.stop.take() else {
            return self.recorder.last_failure().expect("the error is recorded").notes.extend(notes);
        };
        let repeated = calls
            .by_site
            .iter()
            .filter(|entry| entry.1 > 1)
            .max_by_key(|entry| entry.1)
            .map(|entry| &entry.0);
        let cause = repeated.map(|call| {
            let callee = self.tree[call.site].kind.callee(self.tree, &call.environment).0;
            format!(": it keeps calling {}", self.recorder.sources.quote(callee, "this function"))
        });
        let message = format!("the evaluation {excess}{}; {advice}", cause.unwrap_or_default());
        notes.extend(RECORD.then(|| "`derive run` records no derivation, and so can go further".to_owned()));
        Limit { message, span: Some(self.tree[repeated.map_or(at, |call| call.site)].span), notes }.raise()
    }

    fn call_note(&mut self, call: &Call<K>, count: u64) -> String {
        let site = &self.tree[call.site];
        let (callee, arguments) = site.kind.callee(self.tree, &call.environment);
        let arguments: Vec<_> = arguments.iter().take(12).map(|value| self.shown(value)).collect();
        let sources = &self.recorder.sources;
        let (callee, line) = (sources.quote(callee, "(…)"), sources.file(site.span).line_of(site.span.start));
        let earlier = if count == 1 {
            String::new()
        } else {
            format!(", the latest of {} from there", with_commas(count))
        };
        let callee = callee.trim_matches('`');
        let callee = if callee.contains(' ') { format!("({callee})") } else { callee.to_owned() };
        format!("inside the call `{callee}({})` on line {line}{earlier}", arguments.join(", "))
    }

    #[cold]
    #[inline(never)]
    pub fn division_by_zero(&self, divisor: Id<K>) -> Failure {
        Failure::new(self.tree[divisor].span, "division by zero").label("this is zero")
    }

    /// A value for a message.
    pub fn shown(&mut self, value: &Value) -> String {
        let term = self.term(value);
        self.recorder.terms.show(term)
    }
}
