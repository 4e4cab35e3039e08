//! Evaluation contexts: `E[e]` fills the hole of `E`, and as a pattern it tries each place where that can be.

use super::matcher::{FALSE, Halt, Manner, Matcher};
use super::store::{Store, Term};
use crate::limits::deep;
use crate::rulefile::grammar::{Alternative, SortId};
use crate::rulefile::rules::Pattern;
use crate::rulefile::shape::Shape;

impl Store<'_> {
    pub fn has_hole(&self, term: Term) -> bool {
        self.grammar.named_sorts().any(|sort| self.is_of(term, sort) && self.grammar.hole(sort).is_some())
    }
}

impl<'r> Matcher<'_, 'r> {
    /// Matches `E[e]` against a phrase.
    pub(super) fn matches_plugged(
        &mut self,
        parts: &'r [Pattern],
        sort: SortId,
        whole: Term,
    ) -> Result<(), Halt> {
        let (context, filling) = (&parts[0], &parts[1]);

        // A context may bind names in its hole, and the phrase may spell those otherwise. Only a comparison of the
        // whole phrases renames the filling too.
        if self.store.has_binder(whole)
            && self.state.unmet(context.metas()) == 0
            && let Ok(context) = self.build(context, Manner::Evaluating).and_then(|built| self.ground(built))
        {
            let filling = self.build(filling, Manner::Owing)?;
            let plugged = self.plug(context, filling);
            return self.unify(plugged, whole);
        }

        let (found_context, found_filling) = self.decompose(whole, sort)?;
        self.matches(filling, found_filling)?;
        self.matches(context, found_context)
    }

    pub fn plug(&mut self, context: Term, filling: Term) -> Term {
        let has_hole = |&part: &Term| self.store.has_hole(part);
        let mut parts = self.store.parts(context).to_vec();
        let Some((shape, position)) = self.store.shape(context).zip(parts.iter().position(has_hole)) else {
            return filling;
        };
        parts[position] = deep(|| self.plug(parts[position], filling));
        self.store.node(shape, &parts)
    }

    /// A context of this sort, and the phrase in its hole. The deepest comes first.
    fn decompose(&mut self, whole: Term, sort: SortId) -> Result<(Term, Term), Halt> {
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
