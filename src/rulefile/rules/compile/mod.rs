//! From the phrases of one rule to its patterns.

mod dots;

use dots::is_arithmetic;

use super::pattern::{Meta, MetaId, Metas, Pattern, Range};
use crate::derivation::Failure;
use crate::limits::MAX_PATTERN_DEPTH;
use crate::rulefile::grammar::{ANYTHING, Grammar, Metavariable, NUMBER};
use crate::rulefile::parse::{Kind, PhraseId, Tree};
use crate::rulefile::shape::Shape;
use crate::rulefile::{Checked, integer, refuse};
use crate::source::{Sources, Span};

pub struct Compiler<'a> {
    grammar: &'a Grammar,
    sources: &'a Sources,
    tree: &'a Tree,
    /// What each abbreviation so far means.
    meanings: &'a [Pattern],
    pub metas: Vec<Meta>,
    /// Where each metavariable is written.
    pub places: Vec<Vec<Span>>,
    pub warnings: Vec<Failure>,
    depth: usize,
}

/// The metavariable with this text, which the lexer has taken for one.
pub fn metavariable(grammar: &Grammar, text: &str) -> Metavariable {
    let index_letter =
        || Metavariable { sort: NUMBER, stem: text.to_owned(), index: String::new(), primes: 0 };
    Metavariable::read(text, &grammar.stems).map_or_else(index_letter, |(metavariable, _)| metavariable)
}

impl<'a> Compiler<'a> {
    pub fn new(grammar: &'a Grammar, sources: &'a Sources, tree: &'a Tree, meanings: &'a [Pattern]) -> Self {
        Self {
            grammar,
            sources,
            tree,
            meanings,
            metas: Vec::new(),
            places: Vec::new(),
            warnings: Vec::new(),
            depth: 0,
        }
    }

    fn written(&self, id: PhraseId) -> Metavariable {
        metavariable(self.grammar, self.sources.slice(self.tree[id].span))
    }

    pub fn meta(&mut self, written: Metavariable, is_family: bool, span: Span) -> Checked<MetaId> {
        let known = self.metas.iter().position(|meta| meta.written == written && meta.is_family == is_family);
        let meta = known.filter(|_| written.sort != ANYTHING).unwrap_or(self.metas.len());
        if meta == Metas::BITS as usize {
            return refuse(span, format!("a rule has at most {} metavariables", Metas::BITS));
        } else if meta == self.metas.len() {
            self.metas.push(Meta { written, is_family, first: 1, last: None, extent: None });
            self.places.push(Vec::new());
        }
        self.places[meta].push(span);
        Ok(meta)
    }

    /// With its range, if it has dots or a `∀`.
    pub fn premise(&mut self, id: PhraseId) -> Checked<(Pattern, Option<Range>)> {
        let phrase = &self.tree[id];
        match (phrase.kind, &phrase.parts[..]) {
            (Kind::Node(Shape::List), &[first, last]) => {
                let (range, item) = self.dotted(first, last)?;
                Ok((item, Some(range)))
            }
            (Kind::Node(Shape::Tuple), &[letter, body]) => self.for_all(letter, body, phrase.span),
            _ => Ok((self.pattern(id)?, None)),
        }
    }

    pub fn pattern(&mut self, id: PhraseId) -> Checked<Pattern> {
        let phrase = &self.tree[id];
        if self.depth == MAX_PATTERN_DEPTH {
            return refuse(
                phrase.span,
                format!("the phrases of a rule nest at most {MAX_PATTERN_DEPTH} deep"),
            );
        }
        self.depth += 1;
        let pattern = match phrase.kind {
            Kind::Metavariable => self.variable(self.written(id), phrase.span)?,
            Kind::Unknown => {
                let written =
                    Metavariable { sort: ANYTHING, stem: "?".to_owned(), index: String::new(), primes: 0 };
                Pattern::Meta(self.meta(written, false, phrase.span)?)
            }
            Kind::Integer => Pattern::Integer(integer(self.sources.slice(phrase.span), phrase.span)),
            Kind::Quoted => Pattern::Quoted(self.sources.slice(phrase.span).to_owned()),
            Kind::Node(Shape::List) => Pattern::List(self.segments(&phrase.parts)?),
            Kind::Node(shape) => {
                let parts =
                    phrase.parts.iter().map(|&part| self.pattern(part)).collect::<Checked<Vec<_>>>()?;
                match self.grammar.abbreviation(shape).map(|abbreviation| self.meanings.get(abbreviation)) {
                    None => Pattern::Node(shape, parts),
                    Some(Some(meaning)) => meaning.filled(&parts),
                    Some(None) => return refuse(phrase.span, "an abbreviation can only use those before it"),
                }
            }
            Kind::Name(_) | Kind::Dots => return refuse(phrase.span, "this cannot stand here in a rule"),
        };
        self.depth -= 1;
        Ok(pattern)
    }

    fn variable(&mut self, written: Metavariable, span: Span) -> Checked<Pattern> {
        let bare = Metavariable { index: String::new(), ..written.clone() };
        let is_element = self.metas.iter().any(|meta| meta.is_family && meta.written == bare);
        match if is_element { self.index(&written.index, span)? } else { None } {
            Some(index) => Ok(Pattern::Element { family: self.meta(bare, true, span)?, index }),
            None if is_element && is_arithmetic(&written.index) => {
                let failure =
                    Failure::new(span, "an index can only add letters and numbers, and subtract numbers");
                Err(Box::new(
                    failure.help("work it out in a premise, such as `m = n - k`, and use `m` as the index"),
                ))
            }
            None => Ok(Pattern::Meta(self.meta(written, false, span)?)),
        }
    }
}
