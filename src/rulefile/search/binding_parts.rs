//! The part of a phrase that has its bound names: a name, a pattern, or a list of those.
//!
//! Such a part may hold phrases that are outside the names' scope, as the `e1` and `e2` of `let x = e1, y = e2 in e` and
//! the type of the pattern `x : τ` are.

use super::names::Swap;
use super::store::{Store, Term};
use crate::limits::deep;
use crate::rulefile::grammar::{Binder, SortId};
use crate::rulefile::shape::Shape;

impl Store<'_> {
    /// The names that a node binds, in the order in which they stand: those for one scope, or all.
    pub fn bound(&mut self, term: Term, scope: Option<usize>) -> Vec<Term> {
        let mut pending = Vec::new();
        for binder in
            self.binders(term).iter().filter(|binder| scope.is_none_or(|scope| binder.scope == scope))
        {
            let sort = self.sort_of_patterns(term, binder);
            pending.extend(self.patterns(term, binder).into_iter().map(|pattern| (pattern, sort)));
        }
        self.names_of_patterns(pending)
    }

    /// Each pattern comes with its sort. An unknown counts as a name.
    pub(super) fn names_of_patterns(&mut self, mut pending: Vec<(Term, SortId)>) -> Vec<Term> {
        pending.reverse();
        let mut names = Vec::new();
        while let Some((part, sort)) = pending.pop() {
            self.spend(1 + names.len() / 8);
            // A pattern may have labels in it, which it does not bind.
            let is_variable = self.class(part).is_some_and(|class| self.grammar.is_variable(class));
            if (is_variable || self.is_unknown(part)) && !names.contains(&part) {
                names.push(part);
            }
            let inner = self.parts_with_sorts(part, sort).into_iter().rev();
            pending.extend(inner.filter(|&(_, sort)| !self.grammar.only_uses_names(sort)));
        }
        names
    }

    /// The names or patterns of one binder.
    fn patterns(&self, term: Term, binder: &Binder) -> Vec<Term> {
        let part = self.parts(term)[binder.part];
        let items = self.parts(part).iter().copied();
        match binder.of_item {
            Some(position) => items.filter_map(|item| self.parts(item).get(position).copied()).collect(),
            None if self.shape(part) == Some(Shape::List) => items.collect(),
            None => vec![part],
        }
    }

    fn sort_of_patterns(&self, term: Term, binder: &Binder) -> SortId {
        let Some(Shape::Phrase(constructor)) = self.shape(term) else { return SortId::default() };
        self.grammar.sort_of_names(binder, &self.grammar.constructors[constructor].uses[0].1)
    }

    /// A pair of patterns is written as a pair of expressions is, so only the sort of the whole tells those of its parts.
    fn parts_with_sorts(&self, term: Term, sort: SortId) -> Vec<(Term, SortId)> {
        let parts = self.parts(term);
        let Some(shape) = self.shape(term).filter(|_| !parts.is_empty()) else { return Vec::new() };
        let mut signatures = self.signatures(shape, parts.len()).into_iter();
        let holes = signatures.find(|&(whole, _)| self.grammar.is_subsort(whole, sort));
        parts.iter().copied().zip(holes.map_or_else(|| vec![sort; parts.len()], |(_, holes)| holes)).collect()
    }

    /// The part at this position with a gap for each bound name, if it has such names and other phrases too.
    pub(super) fn uses_beside_names(&mut self, term: Term, position: usize) -> Option<Term> {
        let part = self.parts(term)[position];
        let binders = self.binders(term).iter().filter(|binder| binder.part == position);
        let first = binders.clone().next().filter(|_| !self.parts(part).is_empty())?;

        let sort = self.sort_of_patterns(term, first);
        if first.of_item.is_none() && self.shape(part) != Some(Shape::List) {
            return self.with_gaps(part, sort);
        }
        let gap = self.gap();
        let list = self.rebuilt(part, |store, item| {
            let (Some(shape), Some(_)) = (store.shape(item), first.of_item) else {
                return store.with_gaps(item, sort).unwrap_or(gap);
            };
            let mut parts = store.parts(item).to_vec();
            for binder in binders.clone() {
                let sort = store.sort_of_patterns(term, binder);
                if let Some(pattern) = binder.of_item.and_then(|position| parts.get_mut(position)) {
                    *pattern = store.with_gaps(*pattern, sort).unwrap_or(gap);
                }
            }
            store.node(shape, &parts)
        });
        self.parts(list).iter().any(|&item| item != gap).then_some(list)
    }

    /// `None` if the pattern uses no name.
    fn with_gaps(&mut self, pattern: Term, sort: SortId) -> Option<Term> {
        let gap = self.gap();
        let mut parts = Vec::new();
        for (part, sort) in self.parts_with_sorts(pattern, sort) {
            let is_use = self.grammar.only_uses_names(sort);
            parts.push(if is_use { part } else { deep(|| self.with_gaps(part, sort)).unwrap_or(gap) });
        }
        let shape = self.shape(pattern).filter(|_| parts.iter().any(|&part| part != gap))?;
        Some(self.node(shape, &parts))
    }

    fn gap(&mut self) -> Term {
        self.node(Shape::Tuple, &[])
    }

    /// Undoes `uses_beside_names` once its result has been changed, and renames the bound names on the way.
    pub(super) fn with_names_back(
        &mut self,
        part: Term,
        [uses, changed]: [Term; 2],
        renamings: &[Swap],
    ) -> Term {
        if uses == self.gap() {
            return self.substitute(part, renamings);
        }
        let Some(shape) = self.shape(part).filter(|_| uses != part) else { return changed };

        let mut parts = self.parts(part).to_vec();
        for (position, inner) in parts.iter_mut().enumerate() {
            let versions = [uses, changed].map(|whole| self.parts(whole)[position]);
            *inner = deep(|| self.with_names_back(*inner, versions, renamings));
        }
        self.node(shape, &parts)
    }
}
