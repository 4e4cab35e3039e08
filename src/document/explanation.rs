//! A failed premise as its rule, the rule's instance, and the way to the root.

use super::figure::{mark, rule_name};
use super::{Figure, Problem, Scribe, Step};
use crate::derivation::{Application, Calculus, Derivation, NodeId, Rule, Statement, Status};
use crate::text::{Ink, Text, counted};

/// Conclusions below the failing rule that are shown.
const PATH_LENGTH: usize = 6;
/// Premises of the failing rule that are shown.
const INSTANCE_LENGTH: usize = 8;

/// The nodes that an explanation shows.
pub struct Trail {
    rule: &'static Rule,
    conclusion: Statement,
    /// `None` stands for premises that are left out.
    premises: Vec<Option<Statement>>,
    path: Vec<Waypoint>,
    is_written: bool,
}

enum Waypoint {
    Shown(NodeId),
    /// A count of conclusions that are left out.
    Omitted(usize),
}

pub struct Explanation {
    pub rule: &'static Rule,
    pub general: Figure,
    pub instance: Figure,
    /// Towards the root.
    pub path: Vec<PathEntry>,
}

/// A conclusion that needs the one before it.
pub struct PathEntry {
    pub rule: Text,
    pub judgment: Text,
}

impl Trail {
    pub fn of(problem: &Problem) -> Option<Self> {
        let derivation = problem.derivation;
        let Application { rule, conclusion, premises: all } =
            derivation.application_as_typed(problem.rule.and(problem.conclusion)?)?;
        let own = all.iter().position(|(_, premise)| Some(premise.node) == problem.failure.node).unwrap_or(0);
        let is_shown = |index: usize| all.len() <= INSTANCE_LENGTH || index == 0 || index.abs_diff(own) <= 1;
        let mut premises: Vec<_> =
            all.iter().enumerate().map(|(index, &(_, premise))| is_shown(index).then_some(premise)).collect();
        premises.dedup_by(|later, earlier| later.is_none() && earlier.is_none());

        // A written step is wrong whatever needs it.
        let parent =
            |&id: &NodeId| derivation.parent(id).filter(|_| !derivation.is_written()).map(|parent| parent.0);
        let below = std::iter::successors(parent(&conclusion.node), parent);
        let below: Vec<_> =
            below.filter(|&id| derivation.node(id).rule.is_some() && !derivation.is_translated(id)).collect();
        let mut path: Vec<_> = below.iter().map(|&id| Waypoint::Shown(id)).collect();
        if below.len() > PATH_LENGTH + 1 {
            let omitted = PATH_LENGTH - 2..below.len() - 2;
            path.splice(omitted.clone(), [Waypoint::Omitted(omitted.len())]);
        }
        Some(Self { rule, conclusion, premises, path, is_written: derivation.is_written() })
    }

    pub fn nodes(&self, derivation: &Derivation) -> Vec<NodeId> {
        let path = self.path.iter().filter_map(|waypoint| match waypoint {
            Waypoint::Shown(id) => Some(id),
            Waypoint::Omitted(_) => None,
        });
        let source = |statement: &Statement| {
            statement.as_typed.and_then(|_| derivation.typed_above(statement.node)).unwrap_or(statement.node)
        };
        self.premises.iter().flatten().chain([&self.conclusion]).map(source).chain(path.copied()).collect()
    }

    pub fn explain(&self, calculus: &Calculus, scribe: &Scribe) -> Explanation {
        let premises =
            self.premises.iter().map(|premise| match premise.map(|premise| scribe.step_of(premise)) {
                // Whether a written premise is right does not bear on this step.
                Some(step) if self.is_written && !(step.rule.is_none() && step.status == Status::Failed) => {
                    step.judgment
                }
                Some(step) => mark(step.status).with(" ", Ink::Word).then(&step.judgment),
                None => Text::new("…", Ink::Word),
            });
        let conclusion = Step { status: Status::Holds, line: None, ..scribe.step_of(self.conclusion) };
        let path = self.path.iter().map(|waypoint| match *waypoint {
            Waypoint::Shown(id) => {
                let step = scribe.step_of(Statement::of(id));
                PathEntry { rule: step.rule.map(rule_name).unwrap_or_default(), judgment: step.judgment }
            }
            Waypoint::Omitted(count) => PathEntry {
                rule: Text::new("⋮", Ink::Word),
                judgment: Text::new(&counted(count, "more step"), Ink::Aside),
            },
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
        instance.chain(self.path.iter().map(|entry| &entry.judgment))
    }
}
