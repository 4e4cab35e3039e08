//! Judges each step against the judgments that are written above it, and records the writer's own tree.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::diagnosis::{Diagnosis, Written};
use super::difference::Difference;
use super::rule_names::RuleNames;
use super::scan::{Ground, Outline};
use crate::derivation::{Failure, Node, NodeId, Premise, Rule, Status};
use crate::limits::deep;
use crate::source::{Passage, Span};
use crate::system::marker::{Claim, Condition, Fit, Inference, Marker, Misfit};
use crate::system::{Feedback, Marks};
use crate::text::{quoted, visible};

/// For a step whose rule is left open.
static UNNAMED: Rule = Rule::new("", &[], "");
/// Characters of a judgment that cannot be read, or of a name that no rule has.
const LONGEST_STRANGER: usize = 60;

type Fitted = Rc<(&'static Rule, Result<Fit, Misfit>)>;

pub struct Marking<'a> {
    marker: &'a mut dyn Marker,
    text: Passage<'a>,
    names: &'a RuleNames,
    outline: &'a Outline,
    feedback: Feedback,
    /// By step.
    marked: Vec<Option<(NodeId, Status)>>,
    /// By the rule's name, and the conclusion after the premises.
    fitted: FxHashMap<(&'a str, Vec<Claim>), Fitted>,
    strangers: FxHashMap<&'a str, &'static Rule>,
    marks: Marks,
}

/// What is found of one step.
struct Finding {
    rule: Option<&'static Rule>,
    status: Status,
    fit: Fit,
    failure: Option<Failure>,
}

impl Finding {
    fn new(rule: Option<&'static Rule>, status: Status, failure: Option<Failure>) -> Self {
        Self { rule, status, fit: Fit::default(), failure }
    }
}

impl<'a> Marking<'a> {
    pub fn new(
        marker: &'a mut dyn Marker,
        text: Passage<'a>,
        names: &'a RuleNames,
        outline: &'a Outline,
        feedback: Feedback,
    ) -> Self {
        let (fitted, strangers, marks) = Default::default();
        Self {
            marker,
            text,
            names,
            outline,
            feedback,
            marked: vec![None; outline.steps.len()],
            fitted,
            strangers,
            marks,
        }
    }

    pub fn mark(mut self, roots: &[usize]) -> Marks {
        let (steps, Some((&first, &last))) = (&self.outline.steps, roots.first().zip(roots.last())) else {
            return self.marks;
        };
        (0..steps.len()).filter(|&step| steps[step].is_named).for_each(|step| _ = self.step(step, None));
        let (mut previous, mut nodes) = (None, Vec::new());
        for &root in roots {
            let objection = self.objection(root, previous);
            nodes.push(Premise { number: 1, node: self.step(root, objection) });
            previous = Some(self.claim(root));
        }
        let (start, end) = (self.claim(first), self.claim(last));
        let mut root = nodes[0].node;
        if let Some((rule, judgment)) = self.marker.trace(start, end) {
            let goes_on = self.marker.is_complete(end) && self.marker.goal(Some(end)).is_some();
            if goes_on {
                self.marks.open += 1;
                self.marker
                    .recorder()
                    .report(Failure::new(steps[last].span, "another step follows this one"));
            }
            let status = if goes_on { Status::Skipped } else { Status::Holds };
            let node = Node { rule: Some(rule), judgment, span: steps[first].span, status };
            root = self.marker.recorder().written(node, Span::default(), nodes);
        }
        let has_errors = self.marker.recorder().has_errors();
        if self.feedback == Feedback::Verdict && self.marks.wrong > 0 && !has_errors {
            self.marker.recorder().report(Failure::new(None, "the derivation is not right"));
        }
        self.marker.recorder().attach(root);
        self.marks
    }

    fn claim(&mut self, step: usize) -> Claim {
        self.outline.steps[step].claim.unwrap_or_else(|| self.marker.anything())
    }

    fn written(&mut self, step: usize) -> Written<'a> {
        let is_suspect = matches!(self.marked[step], Some((_, Status::Failed)));
        Written { text: self.text.part(self.outline.steps[step].span), claim: self.claim(step), is_suspect }
    }

    /// What is wrong with a root as the answer to the question.
    fn objection(&mut self, root: usize, previous: Option<Claim>) -> Option<Failure> {
        let Written { text, claim, .. } = self.written(root);
        let Some(goal) = self.marker.goal(previous) else {
            let failure = Failure::new(text.span(), "this starts another derivation, and none is asked for");
            return Some(
                failure
                    .help("a premise stands between the braces of its conclusion, or is indented under it"),
            );
        };
        let Some(difference) = Difference::find(self.marker, claim, goal) else {
            let cause = self
                .marker
                .refutation()
                .filter(|_| !self.outline.steps.iter().any(|own| own.ground == Ground::Hole))?;
            return Some(Failure::new(None, format!("the goal has no derivation: {}", cause.message)));
        };
        let whose = if previous.is_some() { "this step" } else { "the root" };
        let message = difference.in_words(self.marker, whose, "the goal has");
        let failure = Failure::new(text.span(), format!("this is not what is asked for: {message}"));
        Some(difference.point_at(self.marker, text, failure))
    }

    fn step(&mut self, index: usize, objection: Option<Failure>) -> NodeId {
        if let Some((node, _)) = self.marked[index] {
            return node;
        }
        let step = &self.outline.steps[index];
        let above: Vec<_> = step.premises.iter().map(|&premise| deep(|| self.step(premise, None))).collect();
        let open =
            |rule, message: &str| Finding::new(rule, Status::Skipped, Some(Failure::new(step.span, message)));
        let mut finding = match (step.claim, step.ground) {
            (_, Ground::Cited(name, cited)) => match self.citation(index, self.text.part(name), cited) {
                None if objection.is_none() => {
                    self.step(cited, None);
                    self.marked[index] = self.marked[cited];
                    return self.step(index, None);
                }
                failure => Finding::new(Some(self.stranger(self.text.slice(name))), Status::Failed, failure),
            },
            (None, Ground::Rule(name)) => {
                Finding::new(Some(self.stranger(self.text.slice(name))), Status::Failed, None)
            }
            (None, _) | (_, Ground::Missing) => Finding::new(Some(&UNNAMED), Status::Failed, None),
            (_, Ground::Hole) => open(None, "this is still to be derived"),
            (_, Ground::Unnamed) => open(Some(&UNNAMED), "the rule of this step is still to be named"),
            (Some(claim), Ground::Rule(name)) => self.application(index, claim, self.text.part(name)),
        };
        // That the goal has no derivation needs saying only if no step has shown why.
        let objection = objection.filter(|own| {
            own.span.is_some() || self.marks.wrong + self.marks.open == 0 && finding.status == Status::Holds
        });
        if let Some(objection) = objection {
            finding.status = Status::Failed;
            self.report(Status::Failed, Failure { span: Some(step.span), ..objection }, None);
        }
        *match finding.status {
            Status::Failed => &mut self.marks.wrong,
            Status::Skipped => &mut self.marks.open,
            _ => &mut self.marks.right,
        } += 1;
        let node = self.record(index, &finding, &above);
        self.marked[index] = Some((node, finding.status));
        finding.failure.into_iter().for_each(|failure| self.report(finding.status, failure, Some(node)));
        node
    }

    fn report(&mut self, status: Status, failure: Failure, node: Option<NodeId>) {
        let failure = match (status, self.feedback) {
            (Status::Failed, Feedback::Verdict) => return,
            (Status::Failed, Feedback::Location) => Failure::new(failure.span, "this step is wrong"),
            (Status::Skipped, _) => Failure { is_open: true, ..failure },
            _ => Failure { node, ..failure },
        };
        self.marker.recorder().report(failure);
    }

    /// A rule that stands for a name which the system lacks.
    fn stranger(&mut self, name: &'a str) -> &'static Rule {
        let new = || &*Box::leak(Box::new(Rule::new(shortened(name).leak(), &[], "")));
        self.names
            .named(name)
            .first()
            .copied()
            .unwrap_or_else(|| *self.strangers.entry(name).or_insert_with(new))
    }

    fn citation(&mut self, step: usize, name: Passage, cited: usize) -> Option<Failure> {
        let (Written { text, claim, .. }, derived) = (self.written(step), self.claim(cited));
        let difference = Difference::find(self.marker, claim, derived)?;
        let message = difference.in_words(self.marker, "this", &format!("{} has", quoted(name.text)));
        Some(difference.point_at(self.marker, text, Failure::new(text.span(), message)))
    }

    fn application(&mut self, index: usize, conclusion: Claim, name: Passage<'a>) -> Finding {
        let step = &self.outline.steps[index];
        let claims: Vec<_> =
            step.premises.iter().map(|&premise| self.claim(premise)).chain([conclusion]).collect();
        let is_complete = claims.iter().all(|&claim| self.marker.is_complete(claim));
        let fitted = self.fit(name.text, claims);
        let (rule, misfit) = match fitted.as_deref() {
            Some((rule, Ok(fit))) if is_complete => {
                return Finding { fit: fit.clone(), ..Finding::new(Some(rule), Status::Holds, None) };
            }
            Some((rule, Ok(_))) => {
                let failure = (!self.marker.is_complete(conclusion))
                    .then(|| Failure::new(step.span, "a part of this is still open"));
                return Finding::new(Some(rule), Status::Skipped, failure);
            }
            Some((rule, Err(Misfit::Undecided))) => {
                let message = format!(
                    "the judgments of this step say too little to decide the side conditions of {}",
                    name.text
                );
                return Finding::new(Some(rule), Status::Skipped, Some(Failure::new(step.span, message)));
            }
            Some((rule, Err(misfit))) => (*rule, Some(misfit)),
            None => (self.stranger(name.text), None),
        };
        let mut finding =
            Finding::new(Some(rule), Status::Failed, Some(Failure::new(step.span, "this step is wrong")));
        if self.feedback == Feedback::Full && self.marker.recorder().wants_detail() {
            let premises: Vec<_> = step.premises.iter().map(|&premise| self.written(premise)).collect();
            let conclusion = self.written(index);
            let mut diagnosis =
                Diagnosis { marker: self.marker, names: self.names, name, conclusion, premises: &premises };
            let (rule, failure) = match misfit {
                Some(misfit) => diagnosis.wrong_step(rule, misfit),
                None => (rule, diagnosis.unknown_rule()),
            };
            (finding.rule, finding.failure) = (Some(rule), Some(failure));
            if let Some(Misfit::Condition(condition, _)) = misfit {
                finding.fit.conditions.extend(*condition);
            }
        }
        finding
    }

    /// Of the rules with this name, the one that comes nearest.
    fn fit(&mut self, name: &'a str, claims: Vec<Claim>) -> Option<Fitted> {
        let key = (name, claims);
        if let Some(known) = self.fitted.get(&key) {
            return Some(Rc::clone(known));
        }
        let (&conclusion, premises) = key.1.split_last()?;
        let tries = self
            .names
            .named(name)
            .iter()
            .map(|&rule| (rule, self.marker.fit(Inference { rule, conclusion, premises })));
        let best = tries.min_by_key(|(_, fit)| match fit {
            Ok(_) => 0,
            Err(Misfit::Undecided | Misfit::Condition(..)) => 1,
            Err(Misfit::Premises) => 2,
            Err(Misfit::Conclusion) => 3,
        })?;
        Some(Rc::clone(self.fitted.entry(key).or_insert(Rc::new(best))))
    }

    fn record(&mut self, index: usize, finding: &Finding, above: &[NodeId]) -> NodeId {
        let step = &self.outline.steps[index];
        let (judgment, span) = match step.claim {
            Some(claim) => self.marker.shown(claim, step.span),
            None => (self.marker.recorder().terms.name(&shortened(self.text.slice(step.span))), step.span),
        };
        let (recorder, is_unmarked) = (self.marker.recorder(), self.feedback == Feedback::Verdict);
        let numbers = finding.fit.numbers.iter().copied().chain(std::iter::repeat(1));
        let mut premises: Vec<_> =
            numbers.zip(above).map(|(number, &node)| Premise { number, node }).collect();
        // Only the right steps have their conditions, which would tell them from the others.
        for &Condition { number, judgment, status } in finding.fit.conditions.iter().filter(|_| !is_unmarked)
        {
            premises.push(Premise { number, node: recorder.written_condition(judgment, status) });
        }
        let status =
            if is_unmarked && finding.status == Status::Failed { Status::Holds } else { finding.status };
        recorder.written(Node { rule: finding.rule, judgment, span, status }, step.span, premises)
    }
}

fn shortened(text: &str) -> String {
    let line = visible(&text.split_whitespace().collect::<Vec<_>>().join(" "));
    match line.char_indices().nth(LONGEST_STRANGER) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line,
    }
}
