//! Failed premises as explanations: the rule, its instance, and the way to the root.

use crate::derivation::{Calculus, Derivation, Failure, NodeId, Rule, Status};
use crate::figure::{Code, Figure, ListedLine, Scribe, Step, mark, rule_name};
use crate::source::Span;
use crate::text::{Ink, Text, counted, prose};

/// Conclusions below the failing rule that are shown.
const PATH_LENGTH: usize = 6;
/// Premises of the failing rule that are shown.
const INSTANCE_LENGTH: usize = 8;
/// Bytes of a line that are shown on either side of a place.
const EXCERPT_REACH: usize = 100;

/// A failure, and where it stands in the derivation.
pub struct Problem<'a> {
    pub failure: &'a Failure,
    pub rule: Option<&'static Rule>,
    pub premise: Option<u8>,
    derivation: &'a Derivation,
    conclusion: Option<NodeId>,
}

/// The nodes that an explanation shows.
pub struct Trail {
    rule: &'static Rule,
    conclusion: NodeId,
    /// `None` stands for premises that are left out.
    premises: Vec<Option<NodeId>>,
    path: Vec<Waypoint<NodeId>>,
}

pub enum Waypoint<T> {
    Shown(T),
    /// A count of conclusions that are left out.
    Omitted(usize),
}

pub struct Explanation {
    pub rule: &'static Rule,
    pub general: Figure,
    pub instance: Figure,
    /// Each rule's name and conclusion, towards the root.
    pub path: Vec<(Text, Text)>,
}

/// A place that a failure points at.
pub struct Excerpt {
    /// Present if it is not in the program.
    pub file: Option<String>,
    pub line: ListedLine,
    pub label: Text,
}

impl<'a> Problem<'a> {
    pub fn all(derivation: &'a Derivation) -> impl Iterator<Item = Self> {
        derivation.failures.iter().map(move |failure| {
            let (conclusion, premise) = failure.node.and_then(|node| derivation.parent(node)).unzip();
            // A phrase that misses the type of `--against` has no rule below it, only the one that typed it.
            let above = || Some(derivation.premises(failure.node?).first()?.node);
            let conclusion = conclusion.or_else(above);
            let rule = conclusion.and_then(|id| derivation.node(id).rule);
            Self { failure, rule, premise, derivation, conclusion }
        })
    }

    pub fn severity(&self) -> &'static str {
        if self.failure.is_error() { "error" } else { "warning" }
    }

    /// `error[Switch]: `
    pub fn tag(&self) -> Text {
        let rule = self.rule.map(|rule| format!("[{}]", rule.name)).unwrap_or_default();
        Text::new(&format!("{}{rule}: ", self.severity()), Ink::Bad)
    }

    pub fn headline(&self) -> Text {
        self.tag().then(&prose(&self.failure.message).emphasised())
    }

    /// The help and the notes, each after its kind.
    pub fn remarks(&self) -> Vec<Text> {
        let remark = |kind, sentence: &String| Text::new(kind, Ink::Strong).then(&prose(sentence));
        let help = self.failure.help.iter().map(|help| remark("help: ", help));
        help.chain(self.failure.notes.iter().map(|note| remark("note: ", note))).collect()
    }

    /// Each place with its label, cut to its first line. The first is the failure's own.
    pub fn places(&self) -> Vec<(Span, &'a str)> {
        let own = self.failure.span.map(|span| (span, self.failure.label.as_str()));
        let related = self.failure.related.iter().map(|(span, label)| (*span, label.as_str()));
        let first_line = |(span, label)| (self.derivation.sources.file(span).first_line_of(span), label);
        own.into_iter().chain(related).map(first_line).collect()
    }

    pub fn excerpts(&self, code: &Code) -> Vec<Excerpt> {
        let sources = &self.derivation.sources;
        let excerpt = |(span, label): (Span, &str)| {
            let file = sources.file(span);
            let text = code.verbatim(file.surroundings(span, EXCERPT_REACH), &[span]);
            Excerpt {
                file: (file.base != sources.program().base).then(|| file.name.clone()),
                line: ListedLine { number: file.line_of(span.start), text },
                label: prose(label),
            }
        };
        self.places().into_iter().map(excerpt).collect()
    }

    pub fn trail(&self) -> Option<Trail> {
        let derivation = self.derivation;
        let (rule, conclusion) = self.rule.zip(self.conclusion)?;
        let mut all = derivation.premises(conclusion);
        all.sort_by_key(|premise| premise.number);
        let own = all.iter().position(|premise| Some(premise.node) == self.failure.node).unwrap_or(0);
        let is_shown = |index: usize| all.len() <= INSTANCE_LENGTH || index == 0 || index.abs_diff(own) <= 1;
        let mut premises: Vec<_> =
            all.iter().enumerate().map(|(index, premise)| is_shown(index).then_some(premise.node)).collect();
        premises.dedup_by(|later, earlier| later.is_none() && earlier.is_none());

        let parent = |&id: &NodeId| derivation.parent(id).map(|parent| parent.0);
        let below = std::iter::successors(parent(&conclusion), parent);
        let below: Vec<_> =
            below.filter(|&id| derivation.node(id).rule.is_some() && !derivation.is_translated(id)).collect();
        let mut path: Vec<_> = below.iter().map(|&id| Waypoint::Shown(id)).collect();
        if below.len() > PATH_LENGTH + 1 {
            let omitted = PATH_LENGTH - 2..below.len() - 2;
            path.splice(omitted.clone(), [Waypoint::Omitted(omitted.len())]);
        }
        Some(Trail { rule, conclusion, premises, path })
    }
}

impl Trail {
    pub fn nodes(&self, derivation: &Derivation) -> Vec<NodeId> {
        let path = self.path.iter().filter_map(|waypoint| match waypoint {
            Waypoint::Shown(id) => Some(id),
            Waypoint::Omitted(_) => None,
        });
        let shown = self.premises.iter().flatten().chain([&self.conclusion]).chain(path);
        shown.map(|&id| derivation.typed_above(id).unwrap_or(id)).collect()
    }

    pub fn explain(&self, calculus: &Calculus, scribe: &Scribe) -> Explanation {
        let premises = self.premises.iter().map(|premise| match premise.map(|id| scribe.step_as_typed(id)) {
            Some(step) => mark(step.status).with(" ", Ink::Word).then(&step.judgment),
            None => Text::new("…", Ink::Word),
        });
        let conclusion = Step { status: Status::Holds, line: None, ..scribe.step_as_typed(self.conclusion) };
        let path = self.path.iter().map(|waypoint| match *waypoint {
            Waypoint::Shown(id) => {
                let step = scribe.step_as_typed(id);
                (step.rule.map(rule_name).unwrap_or_default(), step.judgment)
            }
            Waypoint::Omitted(count) => {
                (Text::new("⋮", Ink::Word), Text::new(&counted(count, "more step"), Ink::Aside))
            }
        });
        Explanation {
            rule: self.rule,
            general: Figure::of_rule(calculus, self.rule),
            instance: Figure::inference(premises, Step { name: Text::default(), ..conclusion }),
            path: path.collect(),
        }
    }
}

impl Explanation {
    pub fn texts(&self) -> impl Iterator<Item = &Text> {
        let instance = self.instance.steps.iter().map(|step| &step.judgment);
        instance.chain(self.path.iter().map(|entry| &entry.1))
    }
}
