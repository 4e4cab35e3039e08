//! The part of a derivation that is shown, with equal sub-derivations as one node.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Derivation, NodeId, Status};
use crate::limits::{MAX_SHOWN_STEPS, check_shown, deep};

/// Longer subjects are equal only to themselves; comparing them would take quadratic time.
const LONGEST_COMPARED_SUBJECT: usize = 400;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Sharing {
    /// Equal judgments on equal text are one node, wherever the text stands.
    #[default]
    ByText,
    /// Only those on the very same text are, so that every node keeps its place in the source.
    ByPlace,
}

#[derive(Clone, Copy, Default)]
pub struct View {
    /// How many levels of premises to show.
    pub depth: Option<usize>,
    /// In a derivation that fails, fold what holds.
    pub focus_on_failure: bool,
    pub sharing: Sharing,
}

pub struct Shared {
    /// The first of the equal nodes.
    pub node: NodeId,
    /// Premise numbers and indices of earlier entries, in the order in which they were reached.
    pub premises: Vec<(u8, usize)>,
    /// Whether its premises are left out.
    pub folded: bool,
}

impl Derivation {
    /// Premises come before their conclusions, so the root is last.
    pub fn share(&self, root: NodeId, view: View) -> Vec<Shared> {
        let focus_on_failure = view.focus_on_failure && self.node(root).status == Status::Failed;
        let mut sharer = Sharer {
            derivation: self,
            view: View { focus_on_failure, ..view },
            entries: Vec::new(),
            by_content: HashTable::new(),
            visited: FxHashMap::default(),
        };
        sharer.visit(root, view.depth);
        sharer.entries
    }
}

struct Sharer<'a> {
    derivation: &'a Derivation,
    view: View,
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
        let mut premises = self.derivation.premises(id);
        let is_beside_the_point = self.view.focus_on_failure
            && graph[id].status != Status::Failed
            && premises.iter().any(|premise| graph[premise.node].rule.is_some());
        let folded = !premises.is_empty() && (depth == Some(0) || is_beside_the_point);
        if folded {
            premises.clear();
        }
        let above = depth.map(|depth| depth.saturating_sub(1));
        let premises =
            premises.iter().map(|premise| (premise.number, deep(|| self.visit(premise.node, above))));
        let premises = premises.collect();
        let index = self.intern(Shared { node: id, premises, folded });
        if is_met_again {
            self.visited.insert((id, depth), index);
        }
        index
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
        (node.rule, node.judgment, subject, occurrence, entry.folded)
    }
}
