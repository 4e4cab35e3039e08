//! The part of a derivation that is shown, with equal sub-derivations as one node.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{Derivation, NodeId, Premise, Rule, Status};
use crate::limits::{MAX_SHOWN_STEPS, check_shown, deep};

/// Longer subjects are equal only to themselves; comparing them would take quadratic time.
const LONGEST_COMPARED_SUBJECT: usize = 400;
const MOST_PREMISES_AROUND_FAILURE: usize = 8;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Sharing {
    /// Equal judgments on equal text are one node, wherever the text stands.
    #[default]
    ByText,
    /// Only those on the very same text are, so that every node keeps its place in the source.
    ByPlace,
}

#[derive(Clone, Default)]
pub struct View {
    /// How many levels of premises to show.
    pub depth: Option<usize>,
    /// In a derivation that fails, fold what holds.
    pub focus_on_failure: bool,
    /// Leave out the side conditions that hold.
    pub hides_conditions: bool,
    /// Fold what stands above these rules, unless some of it is false.
    pub folded_rules: Vec<&'static Rule>,
    pub sharing: Sharing,
}

pub struct Shared {
    /// The first of the equal nodes.
    pub node: NodeId,
    /// In the order of the rule.
    pub premises: Vec<Edge>,
    /// Whether its premises are left out.
    pub folded: bool,
    /// Present if it only stands for this many premises that hold.
    pub run: Option<usize>,
}

/// A premise among the shared entries.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Edge {
    pub index: usize,
    /// Its place among its siblings in the order in which the checker reached them.
    pub turn: usize,
}

impl Derivation {
    /// Premises come before their conclusions, so the root is last.
    pub fn share(&self, root: NodeId, view: &View) -> Vec<Shared> {
        let mut sharer = Sharer {
            derivation: self,
            view,
            is_focused: view.focus_on_failure && self.node(root).status == Status::Failed,
            under_warnings: if view.folded_rules.is_empty() {
                FxHashSet::default()
            } else {
                self.under_warnings()
            },
            entries: Vec::new(),
            by_content: HashTable::new(),
            visited: FxHashMap::default(),
        };
        sharer.visit(root, view.depth);
        sharer.entries
    }

    /// The nodes that hold although something above them does not.
    fn under_warnings(&self) -> FxHashSet<NodeId> {
        let mut found = FxHashSet::default();
        for mut id in self.node_ids().filter(|&id| self.node(id).status != Status::Holds) {
            while let Some((below, _)) = self.parent(id).filter(|(below, _)| found.insert(*below)) {
                id = below;
            }
        }
        found
    }
}

struct Sharer<'a> {
    derivation: &'a Derivation,
    view: &'a View,
    is_focused: bool,
    under_warnings: FxHashSet<NodeId>,
    entries: Vec<Shared>,
    by_content: HashTable<(u64, usize)>,
    /// Nodes that already have several parents in the recording.
    visited: FxHashMap<(NodeId, Option<usize>), usize>,
}

impl<'a> Sharer<'a> {
    fn visit(&mut self, id: NodeId, depth: Option<usize>) -> usize {
        let graph = &self.derivation.graph;
        let is_met_again = graph.neighbors_directed(id, petgraph::Incoming).nth(1).is_some();
        if is_met_again && let Some(&index) = self.visited.get(&(id, depth)) {
            return index;
        }
        let mut premises: Vec<_> = self.derivation.premises(id).into_iter().enumerate().collect();
        if self.view.hides_conditions {
            premises.retain(|(_, premise)| graph[premise.node].rule.is_some() || !self.holds(premise.node));
        }
        let is_beside_the_point = self.is_focused
            && graph[id].status != Status::Failed
            && premises.iter().any(|(_, premise)| graph[premise.node].rule.is_some());
        let is_unwanted = graph[id].rule.is_some_and(|rule| self.view.folded_rules.contains(&rule))
            && self.holds(id)
            && !self.under_warnings.contains(&id);
        let folded = !premises.is_empty() && (depth == Some(0) || is_beside_the_point || is_unwanted);
        if folded {
            premises.clear();
        }
        premises.sort_by_key(|(_, premise)| premise.number);
        let premises = self.visit_all(&premises, depth.map(|depth| depth.saturating_sub(1)));
        let index = self.intern(Shared { node: id, premises, folded, run: None });
        if is_met_again {
            self.visited.insert((id, depth), index);
        }
        index
    }

    /// Around a failure, a long run of premises that hold is only counted. Each premise comes after its turn.
    fn visit_all(&mut self, premises: &[(usize, Premise)], depth: Option<usize>) -> Vec<Edge> {
        let derivation = self.derivation;
        let counts_runs = self.is_focused && premises.len() > MOST_PREMISES_AROUND_FAILURE;
        let is_quiet = |id| {
            counts_runs && derivation.node(id).rule.is_some() && derivation.node(id).status == Status::Holds
        };
        let mut edges = Vec::with_capacity(premises.len());
        for run in premises.chunk_by(|(_, first), (_, second)| is_quiet(first.node) && is_quiet(second.node))
        {
            if let [(turn, first), _, _, ..] = *run {
                let entry =
                    Shared { node: first.node, premises: Vec::new(), folded: false, run: Some(run.len()) };
                edges.push(Edge { index: self.intern(entry), turn });
            } else {
                for &(turn, premise) in run {
                    edges.push(Edge { index: deep(|| self.visit(premise.node, depth)), turn });
                }
            }
        }
        edges
    }

    fn holds(&self, id: NodeId) -> bool {
        self.derivation.node(id).status == Status::Holds
    }

    fn intern(&mut self, entry: Shared) -> usize {
        let key = self.key(&entry);
        let hash = FxBuildHasher.hash_one((key, &entry.premises));
        let is_same = |&(_, index): &(u64, usize)| {
            let other = &self.entries[index];
            self.key(other) == key && other.premises == entry.premises
        };
        if let Some(&(_, index)) = self.by_content.find(hash, is_same) {
            return index;
        }
        check_shown(self.entries.len() + 1, MAX_SHOWN_STEPS, "judgments");
        self.by_content.insert_unique(hash, (hash, self.entries.len()), |entry| entry.0);
        self.entries.push(entry);
        self.entries.len() - 1
    }

    fn key(&self, entry: &Shared) -> impl std::hash::Hash + Eq + Copy + use<'a> {
        let node = *self.derivation.node(entry.node);
        // What does not hold stays where it is, so that a report points at the right occurrence.
        let occurrence = (node.status != Status::Holds).then_some(entry.node);
        let by_text = self.view.sharing == Sharing::ByText && node.span.len() <= LONGEST_COMPARED_SUBJECT;
        let subject = if by_text { Ok(self.derivation.sources.slice(node.span)) } else { Err(node.span) };
        (node.rule, node.judgment, subject, occurrence, entry.folded, entry.run)
    }
}
