//! The two ways in which an evaluation ends without a value: a premise that fails, and a limit.

use super::{Evaluated, Machine, Semantics};
use crate::derivation::{Failure, Form, Rule, Status, Term};
use crate::languages::functional::value::live_cells;
use crate::languages::functional::{Id, Value};
use crate::limits::{
    Limit, MAX_EVALUATION_DEPTH, MAX_EVALUATION_NODES, MAX_LIVE_CELLS, MAX_PRINTED_BYTES, MAX_PRINTED_LINES,
    with_commas,
};
use crate::text::counted;

const STEPS_PER_AUDIT: u64 = 1024;
const MOST_CALL_NOTES: usize = 6;

/// The evaluation cannot go on. The machine knows why.
pub struct Stuck(());

pub(super) enum Stop<K> {
    /// Not recorded yet.
    Fault(Box<Fault<K>>),
    Limit(Limit),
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
    pub fn fail(
        &mut self,
        rule: &'static Rule,
        operands: &[(Id<K>, &Value)],
        condition: (&'static Form, &[Term]),
        mut failure: Failure,
    ) -> Stuck {
        let operands = operands.iter().map(|&(id, value)| (id, self.term(value))).collect();
        let condition = self.recorder.terms.make(condition.0, condition.1);
        failure.notes.extend(self.call_notes());
        self.stop = Some(Stop::Fault(Box::new(Fault { rule, operands, condition, failure })));
        Stuck(())
    }

    /// Records the failed premise. Without a derivation, it records this one rule application.
    #[cold]
    pub(super) fn record_fault(&mut self, stuck: Stuck, id: Id<K>, environment: &Value) -> Stuck {
        let Some(Stop::Fault(fault)) = self.stop.take_if(|stop| matches!(stop, Stop::Fault(_))) else {
            return stuck;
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
        stuck
    }

    #[cold]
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
        let repeated =
            self.calls.by_site().into_iter().filter(|call| call.count > 1).max_by_key(|call| call.count);
        let span = self.tree[repeated.as_ref().map_or(id, |call| call.site)].span;
        let cause = repeated.map(|call| {
            let callee = self.tree[call.site].kind.callee(self.tree, &call.environment).0;
            format!(": it keeps calling {}", self.recorder.sources.quote(callee, "this function"))
        });
        let message = format!("the evaluation {excess}{}; {advice}", cause.unwrap_or_default());
        let mut notes = self.call_notes();
        notes.extend(RECORD.then(|| "`derive run` records no derivation, and so can go further".to_owned()));
        self.stop = Some(Stop::Limit(Limit { message, span: Some(span), notes }));
        Err(Stuck(()))
    }

    fn call_notes(&mut self) -> Vec<String> {
        let calls = self.calls.by_site();
        let mut notes = Vec::new();
        for call in calls.iter().take(MOST_CALL_NOTES) {
            let site = &self.tree[call.site];
            let (callee, arguments) = site.kind.callee(self.tree, &call.environment);
            let arguments: Vec<_> = arguments.iter().take(12).map(|value| self.shown(value)).collect();
            let sources = &self.recorder.sources;
            let (callee, line) =
                (sources.quote(callee, "(…)"), sources.file(site.span).line_of(site.span.start));
            let earlier = match call.count {
                1 => String::new(),
                count => format!(", the latest of {} from there", with_commas(count)),
            };
            notes.push(format!(
                "inside the call `{}({})` on line {line}{earlier}",
                callee.trim_matches('`'),
                arguments.join(", ")
            ));
        }
        let more = calls.len().saturating_sub(MOST_CALL_NOTES);
        notes.extend((more > 0).then(|| format!("inside calls from {}", counted(more, "more place"))));
        notes
    }

    #[cold]
    pub fn division_by_zero(&self, divisor: Id<K>) -> Failure {
        Failure::new(self.tree[divisor].span, "division by zero").label("this is zero")
    }

    /// A value for a message.
    pub fn shown(&mut self, value: &Value) -> String {
        let term = self.term(value);
        self.recorder.terms.show(term)
    }
}
