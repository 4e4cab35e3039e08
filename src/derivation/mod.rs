//! Rules, judgments and the recorded DAG. Nothing here knows a language or a format.

mod application;
mod condition;
mod failure;
mod form;
pub mod instance;
mod print;
mod recorder;
mod rule;
mod select;
mod share;
mod term;
mod unify;

use petgraph::Direction;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;
use rustc_hash::FxHashMap;

pub use application::{Application, Statement};
pub use condition::{
    ConditionDecider, Declared, Fact, Proviso, ProvisoDecider, ProvisoRole, Scene, SideCondition,
};
pub use failure::Failure;
pub use form::{Form, FormKind, Hole, Segment};
pub use recorder::{Recorder, Suspended};
pub(crate) use rule::rules;
pub use rule::{Calculus, Group, Lists, Mode, Production, Rule, RuleKind};
pub use select::Selection;
pub use share::{Edge, Shared, Sharing, View};
pub use term::{Head, Term, Terms};

use crate::source::{Sources, Span};

pub type NodeId = NodeIndex<u32>;

/// Ordered so that a conclusion has the greatest status of its premises, unless that is `Waived`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Status {
    Holds,
    /// False, but the system only warns.
    Waived,
    /// Could not be tried, for an error elsewhere.
    Skipped,
    Failed,
}

/// A rule application, or, without a rule, a side condition.
///
/// A premise that asks for another type than its subject has is also a node without a rule.
/// Its one premise is the derivation of the type that the subject does have.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Node {
    pub rule: Option<&'static Rule>,
    pub judgment: Term,
    /// Empty for a side condition that holds: it is one node wherever it stands.
    pub span: Span,
    pub status: Status,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Premise {
    /// Its place in the rule, from 1.
    pub number: u8,
    pub node: NodeId,
}

pub struct Derivation {
    pub sources: Sources,
    pub terms: Terms,
    /// Edges lead from a conclusion to its premises, and carry the premise's number.
    graph: DiGraph<Node, u8>,
    pub root: Option<NodeId>,
    pub failures: Vec<Failure>,
    /// Failures past the limit of those that are listed.
    pub unlisted_failures: usize,
    /// If someone wrote it, where the judgment of each step stands. In the order of the nodes.
    pub written_at: Vec<(NodeId, Span)>,
    /// What `--def` can name.
    definitions: Vec<(Term, NodeId)>,
    /// Where a `;` keeps statements apart when they are shown on one line. Sorted.
    pub statement_ends: Vec<u32>,
    pub declared_types: DeclaredTypes,
    /// The phrases of the typing that came before an evaluation, which need not reach them all.
    typed_phrases: Vec<Span>,
}

/// What the names of a program's types mean, which no judgment shows.
#[derive(Default)]
pub struct DeclaredTypes {
    /// By name, how many arguments it takes.
    pub arities: FxHashMap<Term, usize>,
    /// What a type, with its parameters for arguments, is only another name for. Judgments have the latter.
    pub synonyms: FxHashMap<Term, Term>,
}

impl Derivation {
    pub fn node(&self, id: NodeId) -> &Node {
        &self.graph[id]
    }

    /// Whether someone wrote it. Then each step is judged on its own, and its status says nothing of those above it.
    pub fn is_written(&self) -> bool {
        self.sources.answer().is_some()
    }

    pub fn node_ids(&self) -> impl Iterator<Item = NodeId> + use<> {
        self.graph.node_indices()
    }

    /// In the order in which the checker reached them.
    pub fn premises(&self, id: NodeId) -> Vec<Premise> {
        let edges = self.graph.edges(id);
        let mut premises: Vec<_> =
            edges.map(|edge| Premise { number: *edge.weight(), node: edge.target() }).collect();
        premises.reverse();
        premises
    }

    /// A conclusion that this node is a premise of, and its number there. A failed node has only one.
    pub fn parent(&self, id: NodeId) -> Option<(NodeId, u8)> {
        let edge = self.graph.edges_directed(id, Direction::Incoming).next()?;
        Some((edge.source(), *edge.weight()))
    }

    pub fn form(&self, id: NodeId) -> Option<&'static Form> {
        self.terms.form(self.node(id).judgment)
    }

    /// Whether the node's judgment is about the source text at its span.
    pub fn has_subject(&self, id: NodeId) -> bool {
        self.terms.arguments(self.node(id).judgment).contains(&Term::HERE)
    }

    /// The span of every phrase that was judged, some of them repeatedly.
    pub fn phrases(&self) -> impl Iterator<Item = Span> {
        let recorded = self.typed_phrases.is_empty().then(|| phrases_of(&self.graph, &self.terms));
        self.typed_phrases.iter().copied().chain(recorded.into_iter().flatten())
    }

    /// The arguments of the node's judgment, each with the hole that it fills.
    pub fn parts(&self, id: NodeId) -> impl Iterator<Item = (Hole, Term)> {
        let holes = self.form(id).into_iter().flat_map(Form::holes);
        holes.zip(self.terms.arguments(self.node(id).judgment).iter().copied())
    }

    /// The first argument that fills this hole.
    pub fn part(&self, id: NodeId, hole: Hole) -> Option<Term> {
        self.parts(id).find(|(own, _)| *own == hole).map(|(_, part)| part)
    }

    /// Whether the node's subject is a translation, which the user never typed.
    pub fn is_translated(&self, id: NodeId) -> bool {
        self.node(id).rule.is_some()
            && !self.has_subject(id)
            && !self.form(id).is_some_and(|form| form.is_structural)
    }
}

fn phrases_of(graph: &DiGraph<Node, u8>, terms: &Terms) -> impl Iterator<Item = Span> {
    let is_on_text = |node: &&Node| terms.arguments(node.judgment).contains(&Term::HERE);
    graph.node_weights().filter(is_on_text).map(|node| node.span)
}
