//! A rule application as a report shows it.

use super::{Derivation, Hole, NodeId, Rule, Term};

pub struct Application {
    pub rule: &'static Rule,
    pub conclusion: Statement,
    /// Each after its number, in the order of the rule.
    pub premises: Vec<(u8, Statement)>,
}

/// The judgment of a node.
#[derive(Clone, Copy)]
pub struct Statement {
    pub node: NodeId,
    /// Present if it is about the text that was typed, in this context, and not about a translation of it.
    pub as_typed: Option<Term>,
}

impl Statement {
    pub fn of(node: NodeId) -> Self {
        Self { node, as_typed: None }
    }

    /// What it has in a hole that its node fills with `recorded`.
    pub fn part(self, hole: Hole, recorded: Term) -> Term {
        match (hole, self.as_typed) {
            (Hole::Subject, Some(_)) => Term::HERE,
            (Hole::Context, Some(context)) => context,
            _ => recorded,
        }
    }
}

impl Derivation {
    /// As it is recorded.
    pub fn step(&self, id: NodeId) -> Option<Application> {
        let mut premises: Vec<_> = self
            .premises(id)
            .into_iter()
            .map(|premise| (premise.number, Statement::of(premise.node)))
            .collect();
        premises.sort_by_key(|(number, _)| *number);
        Some(Application { rule: self.node(id).rule?, conclusion: Statement::of(id), premises })
    }

    /// Restated on what was typed, if it is the translation of sugar that asks for that.
    pub fn application_as_typed(&self, id: NodeId) -> Option<Application> {
        let recorded = self.step(id)?;
        let restated = self.parent(id).and_then(|(below, _)| self.node(below).rule?.restated);
        let Some(rule) = restated.filter(|_| !self.is_written()) else {
            return Some(recorded);
        };
        let as_typed = |node, context_of| Statement { node, as_typed: self.part(context_of, Hole::Context) };
        let premises = recorded.premises.into_iter().map(|(number, Statement { node, .. })| {
            (number, as_typed(node, self.typed_above(node).unwrap_or(node)))
        });
        Some(Application { rule, conclusion: as_typed(id, id), premises: premises.collect() })
    }

    /// For a translation that only wraps the text at its span, the judgment on that text.
    pub fn typed_above(&self, id: NodeId) -> Option<NodeId> {
        let on_same_text = |&below: &NodeId| {
            self.graph.neighbors(below).find(|&above| self.node(above).span == self.node(id).span)
        };
        std::iter::successors(Some(id), on_same_text).find(|&above| self.has_subject(above))
    }
}
