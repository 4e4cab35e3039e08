//! Whether a rule application captures a name, and the goal with its binder renamed so that it does not.
//!
//! `rules::BoundName` says where a rule could capture. The search and the marker both ask here whether it does.

use rustc_hash::FxHashSet;

use super::matcher::Matcher;
use super::names::Swap;
use super::occurrences::Occurrence;
use super::store::{Store, Term};
use crate::limits::deep;
use crate::rulefile::rules::{BoundName, Metas, Renaming, Rule, bits};
use crate::rulefile::shape::Shape;

impl Matcher<'_, '_> {
    /// All that decides whether the application captures, as one term. It has a triple for each bound name of the rule:
    /// the name, its neighbours, and its results.
    pub fn exposure(&mut self) -> Term {
        let mut triples = Vec::new();
        for name in self.state.rule.bound_names.iter().filter(|name| name.may_capture()) {
            let triple = [1 << name.meta, name.neighbours, name.results].map(|metas| self.tuple_of(metas));
            triples.push(self.store.node(Shape::Tuple, &triple));
        }
        self.store.node(Shape::Tuple, &triples)
    }

    fn tuple_of(&mut self, metas: Metas) -> Term {
        let values: Vec<_> = bits(metas).flat_map(|meta| self.state.values_of(meta)).collect();
        let tuple = self.store.node(Shape::Tuple, &values);
        self.resolve(tuple)
    }
}

impl Store<'_> {
    /// A bound name that means something else outside its binder, and meets that other meaning in the application.
    pub fn captured(&mut self, exposure: Term, conclusion: Term) -> Option<Term> {
        for triple in self.parts(exposure).to_vec() {
            let &[names, neighbours, results] = self.parts(triple) else { continue };
            for name in self.names_in(&[names]) {
                let meets = self.occurs(name, neighbours, Occurrence::Use)
                    || self.occurs(name, results, Occurrence::Use);
                if meets && self.is_given(name, conclusion) {
                    return Some(name);
                }
            }
        }
        None
    }

    /// A bound name beside an unknown, where the whole goal has another meaning for it that the unknown may yet take.
    pub fn may_be_captured_later(&mut self, exposure: Term, whole_goal: Term) -> Option<Term> {
        for triple in self.parts(exposure).to_vec() {
            let &[names, neighbours, _] = self.parts(triple) else { continue };
            if self.is_ground(neighbours) {
                continue;
            }
            for name in self.names_in(&[names]) {
                if self.occurs(name, whole_goal, Occurrence::Free) || self.count_binders(name, whole_goal) > 1
                {
                    return Some(name);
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

    /// The names that the goal has for one bound name of a rule.
    pub fn spellings(&mut self, name: &BoundName, goal: Term) -> Vec<Term> {
        let mut pending: Vec<_> = name
            .positions
            .iter()
            .rev()
            .filter_map(|&position| self.parts(goal).get(position).copied())
            .collect();
        let mut spellings = Vec::new();
        while let Some(term) = pending.pop() {
            self.spend(1);
            if self.shape(term).is_some_and(|shape| name.shapes.contains(&shape)) {
                let bound = self.bound(term, None);
                spellings.extend(
                    bound
                        .into_iter()
                        .filter(|name| self.is_name(*name) && !spellings.contains(name))
                        .collect::<Vec<_>>(),
                );
            } else if self.has_binder(term) {
                pending.extend(self.parts(term).iter().rev());
            }
        }
        spellings
    }

    /// The goal, with new names wherever the rule needs them before it can be tried at all.
    pub fn prepared_for(&mut self, rule: &Rule, mut goal: Term) -> Term {
        for name in &rule.bound_names {
            let kind = match name.renaming {
                Renaming::IfUsed => Occurrence::Use,
                Renaming::IfGiven => Occurrence::Free,
                Renaming::Never | Renaming::OnCapture => continue,
            };
            for spelling in self.spellings(name, goal) {
                if self.inputs(goal).into_iter().any(|input| self.occurs(spelling, input, kind)) {
                    goal = self.with_new_name(rule, goal, spelling).unwrap_or(goal);
                }
            }
        }
        goal
    }

    /// The goal with an unused name in the place of this bound one. `None` if it cannot be renamed there.
    pub fn with_new_name(&mut self, rule: &Rule, goal: Term, name: Term) -> Option<Term> {
        let unused = self.unused_variant(name, goal);
        self.respelled(rule, goal, &[(name, unused)]).filter(|&renamed| renamed != goal)
    }

    pub fn unused_variant(&mut self, mut name: Term, within: Term) -> Term {
        while self.occurs(name, within, Occurrence::Any) {
            name = self.variant(name);
        }
        name
    }

    /// The same goal, but for the names that the rule's conclusion binds. `None` if it would not be the same.
    pub fn respelled(&mut self, rule: &Rule, goal: Term, renamings: &[Swap]) -> Option<Term> {
        let mut parts = self.parts(goal).to_vec();
        for (position, part) in parts.iter_mut().enumerate() {
            if rule.bound_names.iter().any(|name| name.positions.contains(&position)) {
                *part = self.with_outermost_rebound(*part, renamings)?;
            }
        }
        Some(self.node(self.shape(goal)?, &parts))
    }

    fn with_outermost_rebound(&mut self, mut term: Term, renamings: &[Swap]) -> Option<Term> {
        if renamings.is_empty() || !self.has_binder(term) {
            return Some(term);
        }

        let bound = self.bound(term, None);
        let (here, deeper): (Vec<Swap>, Vec<Swap>) =
            renamings.iter().partition(|(old, _)| bound.contains(old));
        if !here.is_empty() {
            // What an unknown will hold cannot be renamed yet.
            let is_possible = self.is_ground(term)
                && here.iter().all(|&(_, new)| !self.occurs(new, term, Occurrence::Free));
            term = is_possible.then(|| self.rebind(term, &here))?;
            if self.bound(term, None).len() != bound.len() {
                return None;
            }
        }

        let parts = self.parts(term).to_vec().into_iter();
        let parts: Vec<_> =
            deep(|| parts.map(|part| self.with_outermost_rebound(part, &deeper)).collect::<Option<_>>())?;
        Some(self.node(self.shape(term)?, &parts))
    }
}
