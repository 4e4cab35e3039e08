//! A rule as the search uses it.

use super::BoundName;
use crate::rulefile::grammar::{ConstructorId, Metavariable, SortId};
use crate::rulefile::shape::{Call, Shape, Test};

/// Counts within one rule.
pub type MetaId = usize;
/// A set with a bit for each metavariable of a rule.
pub type Metas = u64;

#[derive(Clone, PartialEq)]
pub enum Pattern {
    Meta(MetaId),
    /// One of the phrases that dots range over.
    Element {
        family: MetaId,
        index: Index,
    },
    Node(Shape, Vec<Pattern>),
    List(Vec<Segment>),
    Integer(i64),
    Quoted(String),
}

#[derive(Clone, PartialEq)]
pub enum Segment {
    One(Pattern),
    Many(Range, Pattern),
    /// Any number of items that do not matter.
    Others,
}

/// The sum of its variables and its offset, and of the index that dots run through if it `runs`.
#[derive(Clone, Default, PartialEq)]
pub struct Index {
    pub variables: Vec<MetaId>,
    pub offset: i64,
    pub runs: bool,
}

#[derive(Clone, PartialEq)]
pub struct Range {
    pub from: Index,
    pub to: Index,
    /// Whether it is written from the last item, as `[vn, ..., v1]` does.
    pub is_reversed: bool,
}

pub struct Meta {
    pub written: Metavariable,
    pub is_family: bool,
    /// The indices of a family's first phrase, and of the last one of the latest list that has it.
    pub first: i64,
    pub last: Option<Index>,
    /// The first and the last index of the phrases that there are, if just one list tells.
    pub extent: Option<(Index, Index)>,
}

pub struct Rule {
    pub judgment: usize,
    pub metas: Vec<Meta>,
    pub premises: Vec<Premise>,
    pub conclusion: Pattern,
    /// Side conditions that are not written and not shown: each index is within its list.
    pub index_conditions: Vec<Pattern>,
    pub bound_names: Vec<BoundName>,
    /// See `scopes::binders_over_holes`. Those must hide no other name.
    pub binders_over_holes: Vec<Shape>,
}

pub struct Premise {
    pub pattern: Pattern,
    /// Present if it stands for one instance for each index.
    pub range: Option<Range>,
    /// `None` for a side condition.
    pub judgment: Option<usize>,
    pub mentions: Metas,
    /// Those that nothing else in the rule mentions.
    pub own: Metas,
    /// Those that it takes, and of them those that a judgment should not be sought without.
    pub inputs: Metas,
    pub needs: Metas,
    /// Those in the types that it generalises.
    pub generalises: Metas,
    /// Whether its subject is a proper part of the conclusion's, so that it cannot go on for ever.
    pub descends: bool,
    /// For `α fresh`, a bit for each judgment among the premises that has nothing to do with `α`, and must not have it.
    pub apart: u64,
}

impl Premise {
    /// The `α` of `α fresh`.
    pub fn fresh_name(&self) -> Option<MetaId> {
        self.subject_of(Test::Fresh)
    }

    /// The `α` of `α fresh`, or the `l` of `l ∉ dom(μ)`.
    pub fn made_name(&self) -> Option<MetaId> {
        self.fresh_name().or(self.subject_of(Test::NotMember))
    }

    fn subject_of(&self, test: Test) -> Option<MetaId> {
        match (&self.pattern, self.pattern.parts().first()?) {
            (
                Pattern::Node(Shape::Test(found), _),
                Pattern::Meta(meta) | Pattern::Element { family: meta, .. },
            ) if *found == test => Some(*meta),
            _ => None,
        }
    }
}

impl Pattern {
    pub fn parts(&self) -> &[Pattern] {
        if let Self::Node(_, parts) = self { parts } else { &[] }
    }

    /// Calls `visit` on itself and on all that is in it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Pattern)) {
        visit(self);
        self.parts().iter().for_each(|part| part.walk(visit));
        self.items().for_each(|item| item.walk(visit));
    }

    /// The patterns in a list.
    pub fn items(&self) -> impl Iterator<Item = &Pattern> + Clone {
        let segments = if let Self::List(segments) = self { &segments[..] } else { &[] };
        segments.iter().filter_map(|segment| match segment {
            Segment::One(item) | Segment::Many(_, item) => Some(item),
            Segment::Others => None,
        })
    }

    pub fn has(&self, is_it: impl Fn(&Pattern) -> bool) -> bool {
        let mut is_found = false;
        self.walk(&mut |part| is_found |= is_it(part));
        is_found
    }

    pub fn has_call(&self) -> bool {
        self.has(|part| matches!(part, Self::Node(Shape::Call(_), _)))
    }

    /// If it is a call of `gen`, the quantifier that this binds by.
    pub fn quantifier(&self) -> Option<ConstructorId> {
        if let Self::Node(Shape::Call(Call::Generalise(quantifier)), _) = *self {
            Some(quantifier)
        } else {
            None
        }
    }

    pub fn metas(&self) -> Metas {
        let mut metas = 0;
        self.walk(&mut |part| {
            if let Self::Meta(meta) | Self::Element { family: meta, .. } = part {
                metas |= 1 << meta;
            }
        });
        metas
    }

    /// With these patterns in place of its metavariables.
    pub fn filled(&self, values: &[Pattern]) -> Self {
        let segment = |segment: &Segment| match segment {
            Segment::One(item) => Segment::One(item.filled(values)),
            other => other.clone(),
        };
        match self {
            Self::Meta(meta) => values[*meta].clone(),
            Self::Node(shape, parts) => {
                Self::Node(*shape, parts.iter().map(|part| part.filled(values)).collect())
            }
            Self::List(segments) => Self::List(segments.iter().map(segment).collect()),
            other => other.clone(),
        }
    }
}

impl Rule {
    pub fn sort(&self, meta: MetaId) -> SortId {
        self.metas[meta].written.sort
    }
}

/// The places of the bits that are set, from the lowest.
pub fn bits(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        lowest
    })
}
