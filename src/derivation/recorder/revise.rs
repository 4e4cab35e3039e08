//! Changes to finished nodes, for what a checker learns only later.

use petgraph::visit::EdgeRef;
use rustc_hash::FxHashMap;

use super::Recorder;
use crate::derivation::{Failure, Form, Node, NodeId, Rule, Status, Term};

impl Recorder {
    /// The latest premise derived something else than the judgment that its rule asks for.
    pub fn mismatch(&mut self, wanted: Term, failure: impl Into<Option<Failure>>) {
        self.refute(self.latest(), wanted, failure);
    }

    /// Like `mismatch`, for any finished premise. Without a failure, the cause is already reported.
    pub fn refute(&mut self, premise: NodeId, wanted: Term, failure: impl Into<Option<Failure>>) {
        self.all_hold = false;
        self.lift(premise);
        self.graph[premise] =
            Node { rule: None, judgment: wanted, status: Status::Failed, ..self.graph[premise] };
        failure.into().into_iter().for_each(|failure| self.report_at(premise, failure));
        let mut id = premise;
        while let Some(below) = self.graph.neighbors_directed(id, petgraph::Incoming).next()
            && self.graph[below].status != Status::Failed
        {
            self.graph[below].status = Status::Failed;
            id = below;
        }
    }

    /// Puts one more rule application between a finished premise and its conclusion.
    pub fn insert_step(&mut self, premise: NodeId, rule: &'static Rule, judgment: Term) {
        self.lift(premise);
        self.graph[premise] = Node { rule: Some(rule), judgment, ..self.graph[premise] };
    }

    /// Makes a copy of the node its only premise. The node keeps its id, and so its place under its conclusion.
    fn lift(&mut self, id: NodeId) {
        let copy = self.graph.add_node(self.graph[id]);
        let mut premises = Vec::new();
        while let Some((edge, premise)) = self.graph.edges(id).next().map(|edge| (edge.id(), edge.target())) {
            premises.extend(self.graph.remove_edge(edge).map(|number| (premise, number)));
        }
        for (premise, number) in premises.into_iter().rev() {
            self.graph.add_edge(copy, premise, number);
        }
        self.graph.add_edge(id, copy, 1);
    }

    /// In the order in which they were recorded.
    pub fn premises_of(&self, conclusion: NodeId) -> Vec<NodeId> {
        let mut premises: Vec<_> = self.graph.neighbors(conclusion).collect();
        premises.reverse();
        premises
    }

    pub fn restate(&mut self, node: NodeId, judgment: Term) {
        self.graph[node].judgment = judgment;
    }

    /// Changes the rule of a finished node whose types were solved late.
    pub fn revise(&mut self, node: NodeId, rule: &'static Rule) {
        self.graph[node].rule = Some(rule);
    }

    /// Forgets the derivation so far. Its failures stay, as plain messages.
    pub fn keep_only_failures(&mut self) {
        let (failures, errors) = (std::mem::take(&mut self.failures), self.errors);
        self.discard();
        self.failures.extend(failures.into_iter().map(|failure| Failure { node: None, ..failure }));
        self.errors = errors;
    }

    /// Replaces each term of this form, in every judgment, by its first argument.
    pub fn reduce_all(&mut self, form: &'static Form) {
        let reduced = self.terms.reduced(form);
        self.graph.node_weights_mut().for_each(|node| node.judgment = reduced[node.judgment.index()]);
        self.declared_types.synonyms.values_mut().for_each(|meaning| *meaning = reduced[meaning.index()]);
    }

    /// Writes the types that were solved late into the judgments.
    pub fn fill_in_solutions(&mut self) {
        if self.terms.has_variables() {
            let mut done = FxHashMap::default();
            for node in self.graph.node_weights_mut() {
                if self.terms.has_variable(node.judgment) {
                    node.judgment = self.terms.solved_with(node.judgment, &mut done);
                    if node.status == Status::Holds && self.terms.has_unknown(node.judgment) {
                        node.status = Status::Skipped;
                    }
                }
            }
        }
    }
}
