//! Bound and free names, and substitution that captures none.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::store::{Head, Store, Term};
use crate::limits::deep;
use crate::rulefile::grammar::{Binder, SortId};
use crate::rulefile::shape::Shape;

/// A name, and what takes its place.
pub type Swap = (Term, Term);

impl<'a> Store<'a> {
    pub fn binders(&self, term: Term) -> &'a [Binder] {
        match self.shape(term) {
            Some(Shape::Phrase(constructor)) => &self.grammar.constructors[constructor].binders,
            _ => &[],
        }
    }

    /// The sort of a name. A keyword among names, as `this` is, counts as one.
    pub fn class(&self, term: Term) -> Option<SortId> {
        match self.head(term) {
            Head::Name { class, .. } | Head::Fresh { class, .. } => Some(class),
            Head::Node(Shape::Phrase(_)) if self.parts(term).is_empty() => {
                let classes = self.sorts(term) & self.grammar.name_sorts;
                let has_only_names = |&class: &SortId| {
                    self.grammar.sorts[class].alternatives.iter().all(|own| own.holes().next().is_none())
                };
                (classes != 0).then(|| classes.trailing_zeros() as SortId).filter(has_only_names)
            }
            _ => None,
        }
    }

    /// The names that a node binds in one of its parts. In a part that has its names, that is all of them.
    pub fn bound_at(&mut self, term: Term, position: usize) -> Vec<Term> {
        let is_binding = self.binders(term).iter().any(|binder| binder.part == position);
        self.bound(term, (!is_binding).then_some(position))
    }

    /// Sorted. The keys of a map are not among them.
    pub fn free(&mut self, term: Term) -> Rc<[Term]> {
        if let Some(known) = self.free_names.get(&term) {
            return Rc::clone(known);
        }
        let mut names = Vec::from_iter(self.class(term).map(|_| term));
        for (position, part) in self.parts(term).to_vec().into_iter().enumerate() {
            let inside = match self.shape(term) {
                Some(Shape::Extend) if position == 1 && self.parts(part).len() > 1 => {
                    let values = self.parts(part)[1..].to_vec();
                    self.node(Shape::Tuple, &values)
                }
                _ => part,
            };
            let bound = self.bound_at(term, position);
            names.extend(deep(|| self.free(inside)).iter().filter(|name| !bound.contains(name)));

            if let Some(uses) = self.uses_beside_names(term, position) {
                let bound = self.bound(term, Some(position));
                names.extend(deep(|| self.free(uses)).iter().filter(|name| !bound.contains(name)));
            }
        }
        self.spend(4 + names.len());
        names.sort_unstable();
        names.dedup();
        self.held += 64 + 4 * names.len();
        Rc::clone(self.free_names.entry(term).or_insert(names.into()))
    }

    fn is_free(&mut self, name: Term, term: Term) -> bool {
        self.free(term).binary_search(&name).is_ok()
    }

    /// Also true if the term has a location that is spelled as this variable is, which a reader could not tell from it.
    fn seems_free(&mut self, name: Term, term: Term) -> bool {
        let Head::Name { class, text } = self.head(name) else { return self.is_free(name, term) };
        let looks_alike = |store: &Self, other: Term| {
            matches!(store.head(other), Head::Name { class: other_class, text: other_text }
                if other_text == text && store.lookalikes.contains(&(class, other_class)))
        };
        self.is_free(name, term)
            || !self.lookalikes.is_empty() && self.free(term).iter().any(|&other| looks_alike(self, other))
    }

    /// All at once. An unknown is taken to have no names in it.
    pub fn substitute(&mut self, term: Term, swaps: &[Swap]) -> Term {
        self.substitute_with(term, swaps, &mut FxHashMap::default())
    }

    fn substitute_with(&mut self, whole: Term, all: &[Swap], done: &mut FxHashMap<Term, Term>) -> Term {
        self.spend(all.len());
        let swaps: Vec<_> = all.iter().copied().filter(|&(name, _)| self.is_free(name, whole)).collect();
        // Of two values for one name the later counts, as in a context.
        let (Some(shape), Some(&(name, value))) = (self.shape(whole), swaps.last()) else {
            return swaps.last().map_or(whole, |&(_, value)| value);
        };
        if name == whole {
            return value;
        } else if let Some(&known) = done.get(&whole) {
            return known;
        }
        let term = self.without_capture(whole, &swaps);
        let mut parts = self.parts(term).to_vec();
        for (position, part) in parts.iter_mut().enumerate() {
            if let Some(uses) = self.uses_beside_names(term, position) {
                let bound = self.bound(term, Some(position));
                let visible: Vec<_> =
                    swaps.iter().copied().filter(|(name, _)| !bound.contains(name)).collect();
                let changed = deep(|| self.substitute(uses, &visible));
                *part = self.with_names_back(*part, [uses, changed], &[]);
                continue;
            }

            let bound = self.bound_at(term, position);
            let new = deep(|| match swaps.iter().any(|(name, _)| bound.contains(name)) {
                false if bound.is_empty() => self.substitute_with(*part, all, done),
                _ => self.substitute(
                    *part,
                    &swaps.iter().copied().filter(|(name, _)| !bound.contains(name)).collect::<Vec<_>>(),
                ),
            });
            // Where only a name can stand, as on the left of `:=`, it stays.
            let fits = |(_, holes): &(SortId, Vec<SortId>)| self.is_of(new, holes[position]);
            if self.class(*part).is_none()
                || self.is_unknown(new)
                || self.signatures(shape, self.parts(term).len()).iter().any(fits)
                || !matches!(shape, Shape::Phrase(_))
            {
                *part = new;
            }
        }
        let result = self.node(shape, &parts);
        done.insert(whole, result);
        result
    }

    /// With other names for those that it binds and that are free in a value.
    fn without_capture(&mut self, term: Term, swaps: &[Swap]) -> Term {
        let (bound, mut renamings) = (self.bound(term, None), Vec::new());
        for &name in &bound {
            let is_in_values =
                |store: &mut Self, name| swaps.iter().any(|&(_, value)| store.seems_free(name, value));
            if !is_in_values(self, name) {
                continue;
            }
            let mut new = name;
            while bound.contains(&new)
                || is_in_values(self, new)
                || self.is_free(new, term)
                || renamings.iter().any(|&(_, taken)| taken == new)
            {
                new = self.variant(new);
            }
            renamings.push((name, new));
        }
        if renamings.is_empty() { term } else { self.rebind(term, &renamings) }
    }

    /// Another name of the same class: `x'` for `x`.
    pub fn variant(&mut self, name: Term) -> Term {
        match self.head(name) {
            Head::Name { class, text } => self.name(class, &format!("{}'", self.text(text))),
            Head::Fresh { class, is_quantified, .. } => self.fresh(class, is_quantified),
            _ => self.fresh(self.class(name).unwrap_or_default(), false),
        }
    }

    /// Whether a node can bind `new` in the place of `old`: no scope of that has `new` free.
    pub fn can_rebind(&mut self, term: Term, old: Term, new: Term) -> bool {
        self.binders(term).iter().all(|binder| {
            let bound = self.bound(term, Some(binder.scope));
            !bound.contains(&old)
                || bound.contains(&new)
                || !self.is_free(new, self.parts(term)[binder.scope])
        })
    }

    /// Renames names that a node binds. The new ones must not be free in their scopes.
    pub fn rebind(&mut self, term: Term, renamings: &[Swap]) -> Term {
        let (Some(shape), mut parts) = (self.shape(term), self.parts(term).to_vec()) else { return term };
        for (position, part) in parts.iter_mut().enumerate() {
            let of = |bound: Vec<Term>| {
                Vec::from_iter(renamings.iter().copied().filter(|(name, _)| bound.contains(name)))
            };
            let here = of(self.bound_at(term, position));
            if let Some(uses) = self.uses_beside_names(term, position) {
                let in_scope = of(self.bound(term, Some(position)));
                let changed = self.substitute(uses, &in_scope);
                *part = self.with_names_back(*part, [uses, changed], &here);
                continue;
            }

            *part = self.substitute(*part, &here);
        }
        self.node(shape, &parts)
    }
}
