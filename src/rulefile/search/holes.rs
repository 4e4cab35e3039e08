//! Evaluation contexts: `E[e]` fills the hole of `E`, and as a pattern it tries each place where that can be.

use super::matcher::{FALSE, Halt, Matcher};
use super::store::Term;
use crate::limits::deep;
use crate::rulefile::grammar::{Alternative, SortId};
use crate::rulefile::shape::Shape;

impl Matcher<'_, '_> {
    pub fn plug(&mut self, context: Term, filling: Term) -> Term {
        let grammar = self.store.grammar;
        let has_hole = |&part: &Term| {
            grammar.named_sorts().any(|sort| self.store.is_of(part, sort) && grammar.hole(sort).is_some())
        };
        let mut parts = self.store.parts(context).to_vec();
        let Some((shape, position)) = self.store.shape(context).zip(parts.iter().position(has_hole)) else {
            return filling;
        };
        parts[position] = deep(|| self.plug(parts[position], filling));
        self.store.node(shape, &parts)
    }

    /// A context of this sort, and the phrase in its hole. The deepest comes first.
    pub fn decompose(&mut self, whole: Term, sort: SortId) -> Result<(Term, Term), Halt> {
        let (grammar, shape, mut parts) =
            (self.store.grammar, self.store.shape(whole), self.store.parts(whole).to_vec());
        let way_in = |own: &Alternative| {
            let (position, inner) =
                own.holes().enumerate().find(|&(_, inner)| grammar.hole(inner).is_some())?;
            let fits = |(other, (sort, &part))| other == position || self.store.is_of(part, sort);
            own.holes().zip(&parts).enumerate().all(fits).then_some((position, inner))
        };
        let alternatives = grammar.sorts[sort].alternatives.iter();
        let mut ways: Vec<_> = alternatives
            .filter(|own| shape == Some(Shape::Phrase(own.constructor)))
            .filter_map(way_in)
            .collect();
        ways.dedup();
        self.store.spend(8);
        match ways.get(self.pick(ways.len() + 1)?).zip(shape) {
            Some((&(position, inner), shape)) => {
                let filling;
                (parts[position], filling) = deep(|| self.decompose(parts[position], inner))?;
                Ok((self.store.node(shape, &parts), filling))
            }
            None => Ok((self.store.node(Shape::Phrase(grammar.hole(sort).ok_or(FALSE)?), &[]), whole)),
        }
    }
}
