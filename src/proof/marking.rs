//! Explains the findings on an answer, counts its marks, and records the writer's own tree.

use rustc_hash::{FxHashMap, FxHashSet};

use super::diagnosis::{Diagnosis, Written};
use super::difference::Difference;
use super::judging::Survey;
use super::outline::{Ground, Outline};
use super::rule_names::RuleNames;
use super::verdict::{Ending, Fault, Findings, Gap, Ruling, StaleName, Standing};
use crate::derivation::{Failure, Node, NodeId, Premise, Rule, Status};
use crate::limits::deep;
use crate::source::{Passage, Span};
use crate::system::marker::{Condition, Fit, Marker, Misfit};
use crate::system::{Feedback, Marks};
use crate::text::{quoted, visible};

/// For a step whose rule is left open.
static UNNAMED: Rule = Rule::new("", &[], "");
/// Characters of a judgment that cannot be read, or of a name that no rule has.
const LONGEST_STRANGER: usize = 60;

/// An answer that has been judged.
#[derive(Clone, Copy)]
pub struct Judged<'a> {
    pub text: Passage<'a>,
    pub names: &'a RuleNames,
    pub outline: &'a Outline,
    pub findings: &'a Findings,
    pub survey: &'a Survey,
}

pub struct Marking<'a> {
    marker: &'a mut dyn Marker,
    answer: Judged<'a>,
    feedback: Feedback,
    /// By step.
    marked: Vec<Option<(NodeId, Status)>>,
    /// What is wrong with a step as a part of the whole, whether or not it is an instance of its rule.
    objections: FxHashMap<usize, Failure>,
    /// Whether a step or a root has a fault of its own. Other reasons for a rejection are told only if none has.
    has_plain_fault: bool,
    strangers: FxHashMap<&'a str, &'static Rule>,
    warned: FxHashSet<&'static str>,
    marks: Marks,
}

/// How one step is shown.
struct Mark {
    rule: Option<&'static Rule>,
    status: Status,
    fit: Fit,
    failure: Option<Failure>,
}

impl Mark {
    fn open(rule: Option<&'static Rule>, failure: Option<Failure>) -> Self {
        Self { rule, status: Status::Skipped, fit: Fit::default(), failure }
    }

    fn wrong(rule: &'static Rule, failure: Option<Failure>) -> Self {
        Self { rule: Some(rule), status: Status::Failed, fit: Fit::default(), failure }
    }
}

impl<'a> Marking<'a> {
    pub fn new(marker: &'a mut dyn Marker, answer: Judged<'a>, feedback: Feedback) -> Self {
        let Findings { steps, roots, .. } = answer.findings;
        let has_plain_fault = steps.iter().any(|ruling| matches!(ruling, Ruling::Open(_) | Ruling::Wrong(_)))
            || roots.iter().any(|root| matches!(root.standing, Standing::Other(_) | Standing::Unasked));
        let (objections, strangers, warned, marks) = Default::default();
        let marked = vec![None; steps.len()];
        Self { marker, answer, feedback, marked, objections, has_plain_fault, strangers, warned, marks }
    }

    /// Also gives the closing remarks of the report.
    pub fn mark(mut self) -> (Marks, Vec<String>) {
        let Judged { outline, findings, survey, .. } = self.answer;
        // The shape of such a text is unclear, so its steps cannot be blamed.
        if findings.roots.is_empty() && !findings.is_readable {
            return (self.marks, Vec::new());
        }

        let notes = self.object_to_roots();
        for stale in &findings.stale_names {
            let objection = self.stale_name(stale);
            self.objections.entry(stale.step).or_insert(objection);
        }

        for (index, step) in outline.steps.iter().enumerate().filter(|(_, step)| step.is_named) {
            self.step(index);
            if !survey.is_used[index] {
                let warning = Failure::new(step.span, "the root does not use this derivation").warning();
                self.marker.recorder().report(warning.note("so its steps are not counted as right"));
            }
        }
        let roots = findings.roots.iter().map(|root| Premise { number: 1, node: self.step(root.step) });
        let roots: Vec<_> = roots.collect();
        let first = roots.first().map(|root| root.node);
        let whole = self.trace(roots).or(first);

        let recorder = self.marker.recorder();
        if self.feedback == Feedback::Verdict && self.marks.wrong > 0 && !recorder.has_errors() {
            recorder.report(Failure::new(None, "the derivation is not right"));
        }
        whole.into_iter().for_each(|node| recorder.attach(node));
        (self.marks, notes)
    }

    fn written(&mut self, step: usize) -> Written<'a> {
        let Judged { text, outline, .. } = self.answer;
        let is_suspect = matches!(self.marked[step], Some((_, Status::Failed)));
        Written {
            text: text.part(outline.steps[step].span),
            claim: outline.claim(step, self.marker),
            is_suspect,
        }
    }

    /// Gives the refutation as a remark instead, if a step shows where the answer goes wrong.
    fn object_to_roots(&mut self) -> Vec<String> {
        let Judged { outline, findings, .. } = self.answer;
        let has_hole = outline.steps.iter().any(|step| step.ground == Ground::Hole);
        let mut notes = Vec::new();

        for (position, root) in findings.roots.iter().enumerate() {
            let Written { text, claim, .. } = self.written(root.step);
            let objection = match &root.standing {
                Standing::Goal => continue,
                // Its syntax error is told already, and may be why it seems to be a root.
                Standing::Unasked
                    if matches!(findings.steps[root.step], Ruling::Wrong(Fault::Unreadable)) =>
                {
                    continue;
                }
                Standing::Refuted(reason) if self.has_plain_fault => {
                    notes.extend((self.feedback == Feedback::Full && !has_hole).then(|| reason.clone()));
                    continue;
                }
                Standing::Refuted(reason) => {
                    Failure::new(text.span(), reason).gist("the goal has no derivation")
                }
                Standing::Unasked => {
                    Failure::new(text.span(), "this starts another derivation, and none is asked for").help(
                        "a premise stands between the braces of its conclusion, or is indented under it",
                    )
                }
                &Standing::Other(goal) => {
                    let difference = Difference::between(self.marker, claim, goal);
                    let whose = if position > 0 { "this step" } else { "the root" };
                    let message = difference.in_words(self.marker, whose, "the goal has");
                    let failure =
                        Failure::new(text.span(), format!("this is not what is asked for: {message}"))
                            .gist("this is not what is asked for");
                    difference.point_at(self.marker, text, failure)
                }
            };
            self.objections.insert(root.step, objection);
        }
        notes
    }

    fn stale_name(&mut self, &StaleName { step, name, rival }: &StaleName) -> Failure {
        let (steps, name) = (&self.answer.outline.steps, quoted(&self.marker.words(name)));
        let failure = |why: &str| {
            Failure::new(steps[step].span, format!("{name} is not fresh: {why}")).gist("a name is not fresh")
        };
        match rival {
            None => failure("the root has it already").help("choose a name that stands nowhere else"),
            Some(rival) if rival == step => failure("this step is used twice")
                .help("write the derivation out for each use, with other fresh names"),
            Some(rival) => failure("another step chooses it too")
                .related(steps[rival].span, format!("{name} is fresh here"))
                .help("each step needs a name of its own"),
        }
    }

    /// Records what stands under the steps of a trace, if the answer is one.
    fn trace(&mut self, roots: Vec<Premise>) -> Option<NodeId> {
        let Judged { outline, findings, .. } = self.answer;
        let last = findings.roots.last().map(|root| self.written(root.step));
        let (rule, judgment) = self.marker.trace(last.map(|last| last.claim))?;

        let end = last.map_or(outline.start(), |last| last.text.span());
        let status = match findings.ending {
            Ending::Complete => Status::Holds,
            // What follows a step with a `?` in it is not known yet.
            _ if last.is_some_and(|last| !self.marker.is_complete(last.claim)) => Status::Holds,
            Ending::Unfinished => {
                self.marks.open += 1;
                self.marker.recorder().report(Failure::new(end, "another step follows this one"));
                Status::Skipped
            }
            Ending::Stuck | Ending::OtherResult => {
                self.marks.wrong += 1;
                let message = match findings.ending {
                    Ending::Stuck => "the steps end here, but not in a result: the program is stuck",
                    _ => "the steps end here, but not in the result that the goal asks for",
                };
                self.report(Status::Failed, Failure::new(end, message), None);
                if self.feedback == Feedback::Verdict { Status::Holds } else { Status::Failed }
            }
        };

        let span = findings.roots.first().map_or(end, |root| outline.steps[root.step].span);
        let node = Node { rule: Some(rule), judgment, span, status };
        Some(self.marker.recorder().written(node, Span::default(), roots))
    }

    fn step(&mut self, index: usize) -> NodeId {
        if let Some((node, _)) = self.marked[index] {
            return node;
        }
        let Judged { outline, findings, survey, .. } = self.answer;
        let objection = self.objections.remove(&index);
        if let (&Ruling::Citation(cited), None) = (&findings.steps[index], &objection) {
            let node = deep(|| self.step(cited));
            self.marked[index] = self.marked[cited];
            return node;
        }

        let above: Vec<_> =
            outline.steps[index].premises.iter().map(|&premise| deep(|| self.step(premise))).collect();
        let mut mark = self.mark_of(index);
        if let Some(objection) = objection {
            mark.status = Status::Failed;
            self.report(Status::Failed, objection, None);
        }
        match mark.status {
            Status::Failed => self.marks.wrong += 1,
            Status::Skipped => self.marks.open += 1,
            _ => self.marks.right += usize::from(survey.is_used[index]),
        }

        let node = self.record(index, &mark, &above);
        self.marked[index] = Some((node, mark.status));
        if let Some(failure) = mark.failure {
            self.report(mark.status, failure, Some(node));
        }
        if let Some(warning) =
            mark.fit.warning.filter(|&warning| self.feedback == Feedback::Full && self.warned.insert(warning))
        {
            self.marker.recorder().report(Failure::new(outline.steps[index].span, warning).warning());
        }
        node
    }

    fn mark_of(&mut self, index: usize) -> Mark {
        let Written { text, claim, .. } = self.written(index);
        let open = |rule, message: &str| Mark::open(rule, Some(Failure::new(text.span(), message)));

        match &self.answer.findings.steps[index] {
            // A wrong context is blamed where it starts, and the steps that carry it on keep their credit.
            Ruling::Instance(rule, fit) if fit.is_presumed && !self.has_plain_fault => {
                open(Some(rule), "the side conditions of this step cannot be checked in this context")
            }
            Ruling::Instance(rule, fit) => {
                Mark { rule: Some(rule), status: Status::Holds, fit: Fit::clone(fit), failure: None }
            }
            Ruling::Citation(_) => Mark::wrong(self.written_rule(index), None),
            Ruling::Open(Gap::Derivation) => open(None, "this is still to be derived"),
            Ruling::Open(Gap::RuleName) => open(Some(&UNNAMED), "the rule of this step is still to be named"),
            // The premise that has the `?` says so itself.
            &Ruling::Open(Gap::Part(rule)) if self.marker.is_complete(claim) => Mark::open(rule, None),
            &Ruling::Open(Gap::Part(rule)) => {
                open(rule.or_else(|| Some(self.written_rule(index))), "a part of this is still open")
            }
            &Ruling::Open(Gap::Condition(rule)) => {
                let name = rule.typed_name();
                let message = format!(
                    "the judgments of this step say too little to decide the side conditions of {name}"
                );
                open(Some(rule), &message)
            }
            Ruling::Wrong(Fault::Unreadable) => Mark::wrong(self.written_rule(index), None),
            &Ruling::Wrong(Fault::Citation(cited)) => {
                let derived = self.written(cited).claim;
                let difference = Difference::between(self.marker, claim, derived);
                let demand = format!("{} has", quoted(self.name(index).text));
                let message = difference.in_words(self.marker, "this", &demand);
                let failure = difference.point_at(self.marker, text, Failure::new(text.span(), message));
                Mark::wrong(self.written_rule(index), Some(failure))
            }
            Ruling::Wrong(Fault::Denied(reason)) => {
                Mark::wrong(self.written_rule(index), Some(Failure::new(text.span(), reason)))
            }
            Ruling::Wrong(Fault::UnknownRule) => self.wrong_application(index, None),
            Ruling::Wrong(Fault::Misfit(rule, misfit)) => self.wrong_application(index, Some((rule, misfit))),
        }
    }

    /// The name of the rule or the derivation that a step appeals to. It is empty if the step has none.
    fn name(&self, index: usize) -> Passage<'a> {
        let step = &self.answer.outline.steps[index];
        match step.ground {
            Ground::Rule(name) | Ground::Cited(name, _) => self.answer.text.part(name),
            _ => self.answer.text.part(Span::new(step.span.end, step.span.end)),
        }
    }

    /// The rule of the name that is written, or else one that only stands for that name in the tree.
    fn written_rule(&mut self, index: usize) -> &'static Rule {
        let name = self.name(index).text;
        let stranger = || &*Box::leak(Box::new(Rule::new(shortened(name).leak(), &[], "")));
        match self.answer.names.named(name) {
            _ if name.is_empty() => &UNNAMED,
            [rule, ..] => rule,
            [] => self.strangers.entry(name).or_insert_with(stranger),
        }
    }

    /// There is no misfit if no rule has the name.
    fn wrong_application(&mut self, index: usize, misfit: Option<(&'static Rule, &Misfit)>) -> Mark {
        let Judged { names, outline, survey, .. } = self.answer;
        let rule = misfit.map_or_else(|| self.written_rule(index), |(rule, _)| rule);
        if self.feedback != Feedback::Full || !self.marker.recorder().wants_detail() {
            return Mark::wrong(rule, Some(Failure::new(outline.steps[index].span, "this step is wrong")));
        }

        let premises: Vec<_> =
            outline.steps[index].premises.iter().map(|&premise| self.written(premise)).collect();
        let (name, conclusion, scope) = (self.name(index), self.written(index), survey.scopes[index]);
        let mut diagnosis =
            Diagnosis { marker: self.marker, names, name, conclusion, premises: &premises, scope };
        let (rule, failure) = match misfit {
            Some((_, misfit)) => diagnosis.wrong_step(rule, misfit),
            None => (rule, diagnosis.unknown_rule()),
        };

        let mut mark = Mark::wrong(rule, Some(failure));
        if let Some((_, Misfit::Condition(condition, _))) = misfit {
            mark.fit.conditions.extend(*condition);
        }
        mark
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

    fn record(&mut self, index: usize, mark: &Mark, above: &[NodeId]) -> NodeId {
        let step = &self.answer.outline.steps[index];
        let (judgment, span) = match step.claim {
            Some(claim) => self.marker.shown(claim, step.span),
            None => {
                (self.marker.recorder().terms.name(&shortened(self.answer.text.slice(step.span))), step.span)
            }
        };

        let (recorder, is_unmarked) = (self.marker.recorder(), self.feedback == Feedback::Verdict);
        let numbers = mark.fit.numbers.iter().copied().chain(std::iter::repeat(1));
        let mut premises: Vec<_> =
            numbers.zip(above).map(|(number, &node)| Premise { number, node }).collect();
        // Only the right steps have their conditions, which would tell them from the others.
        for &Condition { number, judgment, status } in mark.fit.conditions.iter().filter(|_| !is_unmarked) {
            premises.push(Premise { number, node: recorder.written_condition(judgment, status) });
        }

        let status = if is_unmarked && mark.status == Status::Failed { Status::Holds } else { mark.status };
        recorder.written(Node { rule: mark.rule, judgment, span, status }, step.span, premises)
    }
}

fn shortened(text: &str) -> String {
    let line = visible(&text.split_whitespace().collect::<Vec<_>>().join(" "));
    match line.char_indices().nth(LONGEST_STRANGER) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line,
    }
}
