//! The author's grammar: sorts of phrases, their alternatives, and the judgments.
//!
//! Alternatives that are written alike share a constructor, whatever their sorts. So a sort is a set of trees, and
//! the values can be among the expressions without anything that marks them.

mod declare;
mod judgments;
mod names;
mod notation;
mod operators;
mod pieces;
mod precedence;
mod remarks;
mod spelling;
mod subsorts;

pub use declare::declare;
pub use pieces::{Piece, PieceKind};
pub use precedence::Slot;
use rustc_hash::{FxHashMap, FxHashSet};
pub use spelling::{Metavariable, Terminals, is_greek, word_length};

use super::shape::Shape;
use crate::source::Span;

pub type SortId = usize;
pub type TerminalId = usize;
pub type ConstructorId = usize;

/// The sort of a `?` before its place is known.
pub const ANYTHING: SortId = 0;
/// The sort of the numbers in side conditions, and of the indices of dots.
pub const NUMBER: SortId = 1;
pub const MAX_SORTS: usize = Sorts::BITS as usize;

/// A set with a bit for each sort.
pub type Sorts = u128;

#[derive(Default)]
pub struct Grammar {
    pub terminals: Terminals,
    pub sorts: Vec<Sort>,
    pub stems: FxHashMap<String, SortId>,
    pub constructors: Vec<Constructor>,
    pub judgments: Vec<Judgment>,
    /// Other ways to write judgments.
    pub judgment_abbreviations: Vec<Alternative>,
    pub abbreviations: Vec<Abbreviation>,
    pub comments: Vec<Comment>,
    /// The constructors of false and true.
    pub truths: Option<[ConstructorId; 2]>,
    /// The sorts that have names of their own.
    pub name_sorts: Sorts,
    variable_sorts: Sorts,
    using_sorts: Sorts,
    /// The keywords that some alternative absorbs.
    absorbed: FxHashSet<TerminalId>,
}

#[derive(Default)]
pub struct Sort {
    /// Empty for a list, and for its items or a context's entries.
    pub stems: Vec<String>,
    pub description: Option<String>,
    pub span: Span,
    pub kind: SortKind,
    /// These four have what the sort takes from its subsorts too.
    pub alternatives: Vec<Alternative>,
    pub leaves: Vec<Leaf>,
    /// Lists and contexts that are phrases of this sort.
    pub collections: Vec<SortId>,
    /// Pairs that only group.
    pub brackets: Vec<[TerminalId; 2]>,
    /// With itself.
    pub supersorts: Sorts,
    /// For the rule sheet: how each level was written, from the tightest.
    pub written: Vec<WrittenLevel>,
}

pub struct WrittenLevel {
    pub alternatives: Vec<Vec<Piece>>,
    pub associativity: Associativity,
}

#[derive(Clone, Default)]
pub enum SortKind {
    #[default]
    Phrases,
    List {
        item: SortId,
        separator: Option<TerminalId>,
        least: usize,
        /// Whether it ends an alternative, as arguments do, so that its items can have no operators.
        is_tight: bool,
    },
    Context {
        entry: SortId,
        is_set: bool,
        /// How it is shown when it has no entry.
        empty: String,
    },
}

#[derive(Clone, PartialEq)]
pub enum Leaf {
    Name { class: SortId, case: Case, prefix: String },
    Integer,
    Natural,
    String,
    Character,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Case {
    Any,
    Lower,
    Upper,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Associativity {
    #[default]
    Unsaid,
    Left,
    Right,
    Neither,
}

#[derive(Clone)]
pub struct Alternative {
    pub constructor: ConstructorId,
    pub symbols: Vec<Symbol>,
    /// The sort that declares it, which may be a subsort of the one that has it.
    pub owner: SortId,
    /// From 1 for the tightest, in the sort that has it and in its owner.
    pub level: u8,
    pub own_level: u8,
    pub associativity: Associativity,
    /// Whether it can end in a phrase of the sort that has it, by way of another, as a `match` does by its arms.
    pub reaches_right: bool,
    /// The keywords that it could go on with, as `if … then …` could with `else`.
    pub absorbs: Vec<TerminalId>,
    /// In `e op e`, the sort of the operators, if each of their levels has an alternative of its own. This one is then
    /// only for a metavariable in the operator's place.
    pub any_operator: Option<SortId>,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Symbol {
    pub kind: SymbolKind,
    /// Whether a blank stands before it.
    pub is_spaced: bool,
    /// The keyword after it, if some alternative absorbs that.
    pub before: Option<TerminalId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum SymbolKind {
    Terminal(TerminalId),
    Hole(SortId),
}

#[derive(Default)]
pub struct Constructor {
    pub binders: Vec<Binder>,
    /// Each sort that declares it, with the sorts of its parts there.
    pub uses: Vec<(SortId, Vec<SortId>)>,
    /// Whether it is the hole of an evaluation context.
    pub is_hole: bool,
    pub judgment: Option<usize>,
    pub abbreviation: Option<usize>,
}

/// The names in one part are bound in another.
#[derive(Clone, Copy, PartialEq)]
pub struct Binder {
    pub part: usize,
    /// If that part is a list of compound items, the part of each item that has the names.
    pub of_item: Option<usize>,
    pub scope: usize,
}

pub struct Abbreviation {
    /// The metavariable of each part.
    pub parts: Vec<Metavariable>,
    pub meaning: super::frame::Snippet,
    /// `None` for a judgment.
    pub sort: Option<SortId>,
}

pub struct Judgment {
    pub alternative: Alternative,
    pub pieces: Vec<Piece>,
    /// For each part.
    pub roles: Vec<Role>,
    pub side: Option<Side>,
    pub sentence: String,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Context,
    Subject,
    Input,
    Output,
}

/// A side of a bidirectional system.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Infers,
    Checks,
}

pub struct Comment {
    pub opening: String,
    /// `None` if it ends with its line.
    pub closing: Option<String>,
}

impl Grammar {
    pub fn is_subsort(&self, sort: SortId, of: SortId) -> bool {
        self.sorts[sort].supersorts >> of & 1 == 1
    }

    /// The sorts that have metavariables.
    pub fn named_sorts(&self) -> impl Iterator<Item = SortId> {
        (0..self.sorts.len()).filter(|&sort| !self.sorts[sort].stems.is_empty())
    }

    pub fn stem(&self, sort: SortId) -> &str {
        self.sorts[sort].stems.first().map_or("?", String::as_str)
    }

    /// `an expression`, or ``a phrase `e` ``.
    pub fn describe(&self, sort: SortId) -> String {
        let own = &self.sorts[sort];
        let noun = match (&own.description, &own.leaves[..], own.alternatives.is_empty()) {
            (Some(description), ..) => description,
            (_, [Leaf::Name { case: Case::Upper, .. }], true) => "an uppercase name",
            (_, [Leaf::Name { case: Case::Lower, .. }], true) => "lowercase name",
            (_, [Leaf::Name { .. }], true) => "name",
            (_, [Leaf::Integer], true) => "integer",
            (_, [Leaf::Natural], true) => "number",
            _ => return format!("a phrase `{}`", self.stem(sort)),
        };
        let has_article = noun.starts_with("a ") || noun.starts_with("an ");
        let article = if noun.starts_with(['a', 'e', 'i', 'o']) { "an " } else { "a " };
        format!("{}{noun}", if has_article { "" } else { article })
    }

    pub fn judgment(&self, shape: Shape) -> Option<usize> {
        if let Shape::Phrase(constructor) = shape { self.constructors[constructor].judgment } else { None }
    }

    pub fn abbreviation(&self, shape: Shape) -> Option<usize> {
        if let Shape::Phrase(constructor) = shape {
            self.constructors[constructor].abbreviation
        } else {
            None
        }
    }

    pub fn is_context(&self, sort: SortId) -> bool {
        matches!(self.sorts[sort].kind, SortKind::Context { .. })
    }

    /// The alternative of the sort that is this terminal alone.
    pub fn constant(&self, sort: SortId, terminal: TerminalId) -> Option<ConstructorId> {
        let is_alone = |alternative: &&Alternative| matches!(alternative.symbols[..], [only] if only.kind == SymbolKind::Terminal(terminal));
        self.sorts[sort].alternatives.iter().find(is_alone).map(|alternative| alternative.constructor)
    }

    pub fn hole(&self, sort: SortId) -> Option<ConstructorId> {
        self.sorts[sort]
            .alternatives
            .iter()
            .map(|own| own.constructor)
            .find(|&own| self.constructors[own].is_hole)
    }

    /// Whether `context` is a sort of evaluation contexts that are written as phrases of `sort` are.
    pub fn surrounds(&self, context: SortId, sort: SortId) -> bool {
        let is_shared = |own: &Alternative| {
            self.sorts[sort].alternatives.iter().any(|other| other.constructor == own.constructor)
        };
        self.hole(context).is_some()
            && self.hole(sort).is_none()
            && self.sorts[context].alternatives.iter().any(is_shared)
    }

    /// Whether the sort is only that of a context's entries.
    pub fn is_entry(&self, sort: SortId) -> bool {
        let has_it = |own: &Sort| matches!(own.kind, SortKind::Context { entry, .. } if entry == sort);
        self.sorts[sort].stems.is_empty() && self.sorts.iter().any(has_it)
    }

    /// If this is a sort of schemes: the constructor that binds their variables, and the sort of what they generalise.
    pub fn quantifier(&self, scheme: SortId) -> Option<(ConstructorId, SortId)> {
        let quantifies = |own: &&Alternative| {
            let binders = &self.constructors[own.constructor].binders;
            own.owner == scheme
                && own.holes().count() == 2
                && binders[..] == [Binder { part: 0, of_item: None, scope: 1 }]
        };
        let quantifier = self.sorts[scheme].alternatives.iter().find(quantifies)?;
        let names = self.quantified(quantifier.constructor)?;
        let is_body = |&body: &SortId| {
            self.is_subsort(names, body)
                && body != names
                && !self.is_subsort(scheme, body)
                && self.is_subsort(body, scheme)
        };
        let body =
            self.named_sorts().filter(is_body).min_by_key(|&body| self.sorts[body].supersorts.count_ones());
        Some((quantifier.constructor, body.unwrap_or(scheme)))
    }

    /// The sort of the names that a quantifier binds.
    pub fn quantified(&self, quantifier: ConstructorId) -> Option<SortId> {
        let bound = *self.constructors[quantifier].uses.first()?.1.first()?;
        let names = if let SortKind::List { item, .. } = self.sorts[bound].kind { item } else { bound };
        (self.name_sorts >> names & 1 == 1).then_some(names)
    }

    /// For each form of a map's entries that has a key and one value: its constructor, and their sorts.
    pub fn mappings(&self, sort: SortId) -> impl Iterator<Item = (ConstructorId, SortId, SortId)> {
        let entries = match self.sorts[sort].kind {
            SortKind::Context { entry, is_set: false, .. } => &self.sorts[entry].alternatives[..],
            _ => &[],
        };
        entries.iter().filter_map(|own| match own.holes().collect::<Vec<_>>()[..] {
            [key, value] => Some((own.constructor, key, value)),
            _ => None,
        })
    }
}

impl Leaf {
    /// Whether a text that could be the later one is always read as this one.
    pub fn hides(&self, later: &Self) -> bool {
        match (self, later) {
            (Self::Name { case, prefix, .. }, Self::Name { case: own, prefix: its, .. }) => {
                prefix == its && (case == own || *case == Case::Any)
            }
            _ => false,
        }
    }
}

impl Alternative {
    pub fn holes(&self) -> impl Iterator<Item = SortId> {
        self.symbols.iter().filter_map(|symbol| match symbol.kind {
            SymbolKind::Hole(sort) => Some(sort),
            SymbolKind::Terminal(_) => None,
        })
    }
}
