//! Where the subject of a judgment stands in the program. Equal phrases are one term, so the rules must tell.

use rustc_hash::FxHashMap;

use crate::rulefile::parse::{Kind, PhraseId, Tree};
use crate::rulefile::rules::Pattern;
use crate::rulefile::search::Term;
use crate::source::Span;

/// Of a large phrase, only so many parts are searched for a term.
const MOST_SEARCHED_PARTS: usize = 100;

#[derive(Default)]
pub struct Places {
    pub tree: Tree,
    /// For each phrase that is part of the program.
    terms: Vec<Option<Term>>,
    /// Where a term first stands. A name or a constant that stands in several places has none.
    first: FxHashMap<Term, Option<PhraseId>>,
}

/// A phrase of the program, or else the nearest one that a judgment has come from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Place {
    pub phrase: Option<PhraseId>,
    pub span: Span,
}

impl Places {
    pub fn note(&mut self, phrase: PhraseId, term: Term) {
        self.terms.resize(self.tree.len(), None);
        self.terms[phrase as usize] = Some(term);
        let is_leaf = self.tree[phrase].parts.is_empty();
        self.first
            .entry(term)
            .and_modify(|first| *first = first.filter(|_| !is_leaf))
            .or_insert(Some(phrase));
    }

    pub fn at(&self, phrase: PhraseId) -> Place {
        Place { phrase: Some(phrase), span: self.tree[phrase].span }
    }

    /// Where a term stands, unless it is a name that stands in several places.
    pub fn only(&self, term: Term) -> Option<PhraseId> {
        *self.first.get(&term)?
    }

    pub fn term(&self, phrase: PhraseId) -> Option<Term> {
        *self.terms.get(phrase as usize)?
    }

    pub fn is(&self, phrase: PhraseId, term: Term) -> bool {
        self.term(phrase) == Some(term)
    }

    /// The place of a premise's subject, which is `wanted` in the rule. `whole` is the conclusion's subject.
    pub fn of_premise(
        &self,
        below: Place,
        patterns: Option<(&Pattern, &Pattern)>,
        running: i64,
        subject: Term,
    ) -> Place {
        let within = below
            .phrase
            .zip(patterns)
            .and_then(|(phrase, (whole, wanted))| self.find(phrase, whole, wanted, running, subject));
        let same = below.phrase.filter(|&phrase| self.is(phrase, subject));
        let phrase = within.or(same).or_else(|| self.part_of(below, subject)).or_else(|| self.only(subject));
        phrase
            .filter(|&own| !self.tree[own].span.is_empty())
            .map_or(Place { phrase: None, ..below }, |own| self.at(own))
    }

    fn find(
        &self,
        phrase: PhraseId,
        pattern: &Pattern,
        wanted: &Pattern,
        running: i64,
        subject: Term,
    ) -> Option<PhraseId> {
        let own = &self.tree[phrase];
        match pattern {
            Pattern::Meta(_) => (pattern == wanted).then_some(phrase),
            Pattern::Element { .. } => {
                (pattern.metas() == wanted.metas() && self.is(phrase, subject)).then_some(phrase)
            }
            Pattern::Node(shape, parts) if own.kind == Kind::Node(*shape) => own
                .parts
                .iter()
                .zip(parts)
                .find_map(|(&part, pattern)| self.find(part, pattern, wanted, running, subject)),
            Pattern::List(_) if pattern.metas() & wanted.metas() != 0 => {
                let likely = usize::try_from(running - 1).ok().and_then(|position| own.parts.get(position));
                let mut found = likely.into_iter().chain(&own.parts).flat_map(|&item| {
                    pattern
                        .items()
                        .filter_map(move |pattern| self.find(item, pattern, wanted, running, subject))
                });
                found.find(|&own| self.is(own, subject))
            }
            _ => None,
        }
    }

    /// The nearest part of the phrase that is this term.
    pub fn part_of(&self, place: Place, term: Term) -> Option<PhraseId> {
        let (mut parts, mut next) = (vec![place.phrase?], 0);
        while let Some(&part) = parts.get(next).filter(|&&part| next == 0 || !self.is(part, term)) {
            parts.extend(self.tree[part].parts.iter().take(MOST_SEARCHED_PARTS - parts.len()));
            next += 1;
        }
        parts.get(next).copied()
    }
}
