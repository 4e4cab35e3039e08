//! Whether a rule application captures a name.
//!
//! `rules::BoundName` says where a rule could capture. The search and the marker both ask here whether it does.

use rustc_hash::FxHashSet;

use super::matcher::Matcher;
use super::occurrences::Occurrence;
use super::store::{Store, Term};
use crate::rulefile::rules::{Metas, bits};
use crate::rulefile::shape::Shape;

/// A bound name that must be renamed.
#[derive(Clone, Copy)]
pub struct Capture {
    /// Its place among the bound names of the rule.
    pub index: usize,
    pub spelling: Term,
}

impl Matcher<'_, '_> {
    /// All that decides whether the application captures, as one term. For each bound name of the rule it has four
    /// tuples: the name, its neighbours, its results and its rivals.
    pub fn exposure(&mut self) -> Term {
        let mut entries = Vec::new();
        for name in &self.state.rule.bound_names {
            let mut tuples = Vec::new();
            if name.may_capture() {
                tuples.push(self.names_of(1 << name.meta));
                tuples.extend([name.neighbours, name.results].map(|metas| self.tuple_of(metas)));
                tuples.push(self.names_of(name.rivals));
            }
            entries.push(self.store.node(Shape::Tuple, &tuples));
        }
        self.store.node(Shape::Tuple, &entries)
    }

    /// The names that these metavariables bind, as a tuple. One may stand for a whole pattern.
    fn names_of(&mut self, metas: Metas) -> Term {
        let mut patterns = Vec::new();
        for meta in bits(metas) {
            let (values, sort) = (self.tuple_of(1 << meta), self.state.rule.sort(meta));
            patterns.extend(self.store.parts(values).iter().map(|&pattern| (pattern, sort)));
        }
        let names = self.store.names_of_patterns(patterns);
        self.store.node(Shape::Tuple, &names)
    }

    fn tuple_of(&mut self, metas: Metas) -> Term {
        let values: Vec<_> = bits(metas).flat_map(|meta| self.state.values_of(meta)).collect();
        let tuple = self.store.node(Shape::Tuple, &values);
        self.resolve(tuple)
    }
}

impl Store<'_> {
    /// A bound name that means something else outside its binder, and meets that other meaning in the application.
    pub fn captured(&mut self, exposure: Term, conclusion: Term) -> Option<Capture> {
        for (index, entry) in self.parts(exposure).to_vec().into_iter().enumerate() {
            let &[names, neighbours, results, rivals] = self.parts(entry) else { continue };
            for spelling in self.names_in(&[names]) {
                let meets_neighbour = self.occurs(spelling, neighbours, Occurrence::Use);
                let meets = meets_neighbour || self.occurs(spelling, results, Occurrence::Use);
                // An evaluation context that binds the name would take its uses in the hole.
                let mut contexts = self.parts(neighbours).to_vec();
                contexts.retain(|&neighbour| self.has_hole(neighbour));
                let is_hidden =
                    contexts.into_iter().any(|context| self.occurs(spelling, context, Occurrence::Any));

                if is_hidden
                    || meets && self.is_given(spelling, conclusion)
                    || meets_neighbour && self.occurs(spelling, rivals, Occurrence::Free)
                {
                    return Some(Capture { index, spelling });
                }
            }
        }
        None
    }

    /// A bound name beside an unknown, where the whole goal has another meaning for it that the unknown may yet take.
    pub fn may_be_captured_later(&mut self, exposure: Term, whole_goal: Term) -> Option<Capture> {
        for (index, entry) in self.parts(exposure).to_vec().into_iter().enumerate() {
            let &[names, neighbours, ..] = self.parts(entry) else { continue };
            if self.is_ground(neighbours) {
                continue;
            }
            for spelling in self.names_in(&[names]) {
                if self.occurs(spelling, whole_goal, Occurrence::Free)
                    || self.count_binders(spelling, whole_goal) > 1
                {
                    return Some(Capture { index, spelling });
                }
            }
        }
        None
    }

    /// How many different phrases bind the name.
    fn count_binders(&mut self, name: Term, within: Term) -> usize {
        let (mut pending, mut seen, mut count) = (vec![within], FxHashSet::default(), 0);
        while let Some(term) = pending.pop() {
            if self.has_binder(term) && seen.insert(term) {
                self.spend(1);
                count += usize::from(self.bound(term, None).contains(&name));
                pending.extend(self.parts(term));
            }
        }
        count
    }
}
