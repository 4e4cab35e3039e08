//! A parsed text: phrases with their places.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::rulefile::grammar::SortId;
use crate::rulefile::shape::Shape;
use crate::source::Span;

pub type PhraseId = u32;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    Node(Shape),
    Name(SortId),
    Integer,
    Quoted,
    Metavariable,
    Unknown,
    Dots,
}

#[derive(Clone)]
pub struct Phrase {
    pub kind: Kind,
    pub span: Span,
    pub parts: Box<[PhraseId]>,
    /// Two readings of one text are the same if their digests are.
    pub digest: u64,
    /// How many phrases in it have no token of their own, as an empty list or a list of one item has none.
    pub unwritten: u32,
}

/// Parts come before the phrases that have them.
#[derive(Default)]
pub struct Tree(Vec<Phrase>);

impl Tree {
    pub fn add(&mut self, kind: Kind, span: Span, parts: &[PhraseId]) -> PhraseId {
        let own = FxBuildHasher.hash_one((kind, if matches!(kind, Kind::Node(_)) { 0 } else { span.start }));
        let digest =
            parts.iter().fold(own, |digest, &part| FxBuildHasher.hash_one((self[part].digest, digest, 1)));
        let is_unwritten = span.is_empty() || parts.iter().any(|&part| self[part].span == span);
        let unwritten =
            parts.iter().fold(u32::from(is_unwritten), |sum, &part| sum.saturating_add(self[part].unwritten));
        self.0.push(Phrase { kind, span, parts: parts.into(), digest, unwritten });
        self.0.len() as PhraseId - 1
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }
}

impl std::ops::Index<PhraseId> for Tree {
    type Output = Phrase;

    fn index(&self, id: PhraseId) -> &Phrase {
        &self.0[id as usize]
    }
}
