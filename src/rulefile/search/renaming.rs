//! Gives the binders of a goal other names, so that a rule can be applied to it.

use super::capture::Capture;
use super::names::Swap;
use super::occurrences::Occurrence;
use super::store::{Store, Term};
use crate::limits::deep;
use crate::rulefile::rules::{BoundName, Path, Renaming, Rule};
use crate::rulefile::shape::Shape;

/// Another spelling for a bound name of a rule.
#[derive(Clone, Copy)]
pub struct Respelling<'r> {
    pub name: &'r BoundName,
    pub old: Term,
    pub new: Term,
}

impl Store<'_> {
    /// The names that the goal has for one bound name of a rule.
    pub fn spellings(&mut self, name: &BoundName, goal: Term) -> Vec<Term> {
        let mut pending: Vec<_> =
            name.paths.iter().rev().filter_map(|path| self.at_path(goal, path)).collect();
        let mut spellings = Vec::new();
        while let Some(term) = pending.pop() {
            self.spend(1);
            if self.shape(term).is_some_and(|shape| name.shapes.contains(&shape)) {
                let mut bound = self.bound(term, None);
                bound.retain(|&name| self.is_name(name) && !spellings.contains(&name));
                spellings.extend(bound);
            } else if self.has_binder(term) {
                pending.extend(self.parts(term).iter().rev());
            }
        }
        spellings
    }

    fn at_path(&self, whole: Term, path: &Path) -> Option<Term> {
        let step =
            |term, &(shape, position)| (self.shape(term) == Some(shape)).then(|| self.parts(term)[position]);
        path.iter().try_fold(whole, step)
    }

    /// The goal, with new names wherever the rule needs them before it can be tried at all.
    pub fn prepared_for(&mut self, rule: &Rule, goal: Term) -> Term {
        let mut goal = self.with_plain_contexts(rule, goal);
        for (index, name) in rule.bound_names.iter().enumerate() {
            let kind = match name.renaming {
                Renaming::IfUsed => Occurrence::Use,
                Renaming::IfGiven => Occurrence::Free,
                Renaming::Never | Renaming::OnCapture => continue,
            };
            for spelling in self.spellings(name, goal) {
                if self.inputs(goal).into_iter().any(|input| self.occurs(spelling, input, kind)) {
                    goal = self.with_new_name(rule, goal, Capture { index, spelling }).unwrap_or(goal);
                }
            }
        }
        goal
    }

    /// The goal, where no binder that the rule's evaluation context can have hides another name.
    pub fn with_plain_contexts(&mut self, rule: &Rule, goal: Term) -> Term {
        if rule.binders_over_holes.is_empty() {
            return goal;
        }
        let inputs = self.inputs(goal);
        let mut visible = self.names_in(&inputs);
        self.rebuilt(goal, |store, part| match inputs.contains(&part) && store.is_ground(part) {
            true => store.without_shadowing(part, &rule.binders_over_holes, &mut visible),
            false => part,
        })
    }

    fn without_shadowing(&mut self, mut term: Term, shapes: &[Shape], visible: &mut Vec<Term>) -> Term {
        if !self.has_binder(term) {
            return term;
        }
        self.spend(1 + visible.len() / 8);

        if self.shape(term).is_some_and(|shape| shapes.contains(&shape)) {
            for name in self.bound(term, None).into_iter().filter(|name| visible.contains(name)) {
                let mut new = name;
                while visible.contains(&new) || self.occurs(new, term, Occurrence::Any) {
                    new = self.variant(new);
                }
                term = self.rebind(term, &[(name, new)]);
            }
        }

        let (outside, mut positions) = (visible.len(), 0..);
        self.rebuilt(term, |store, part| {
            visible.extend(store.bound(term, positions.next()));
            let part = store.without_shadowing(part, shapes, visible);
            visible.truncate(outside);
            part
        })
    }

    /// The goal with an unused name in the place of this bound one. `None` if it cannot be renamed there.
    pub fn with_new_name(
        &mut self,
        rule: &Rule,
        goal: Term,
        Capture { index, spelling }: Capture,
    ) -> Option<Term> {
        let respelling = Respelling {
            name: &rule.bound_names[index],
            old: spelling,
            new: self.unused_variant(spelling, goal),
        };
        self.respelled(goal, &[respelling]).filter(|&renamed| renamed != goal)
    }

    /// A phrase that is about to give its bound names to the unknown ones of `other`. It must not give one that an inner
    /// binder of `other` has, since that would take the name's uses.
    pub(super) fn kept_apart(&mut self, mut known: Term, other: Term) -> Term {
        if !self.is_ground(known) || self.is_ground(other) {
            return known;
        }
        for (name, counterpart) in self.bound(known, None).into_iter().zip(self.bound(other, None)) {
            if self.is_unknown(counterpart)
                && self.occurs(name, other, Occurrence::Any)
                && !self.occurs(name, other, Occurrence::Free)
            {
                let both = self.node(Shape::Tuple, &[known, other]);
                let unused = self.unused_variant(name, both);
                known = self.rebind(known, &[(name, unused)]);
            }
        }
        known
    }

    pub fn unused_variant(&mut self, mut name: Term, within: Term) -> Term {
        while self.occurs(name, within, Occurrence::Any) {
            name = self.variant(name);
        }
        name
    }

    /// The same goal, but for these bound names. `None` if it would not be the same.
    pub fn respelled(&mut self, mut goal: Term, respellings: &[Respelling]) -> Option<Term> {
        let mut paths: Vec<&Path> = Vec::new();
        for path in respellings.iter().flat_map(|respelling| &respelling.name.paths) {
            paths.extend((!paths.contains(&path)).then_some(path));
        }

        // The names of one binder are changed at once, since two of them may change places.
        for path in paths {
            let here = respellings.iter().filter(|respelling| respelling.name.paths.contains(path));
            goal = self.rebound_at(goal, path, &Vec::from_iter(here.copied()))?;
        }
        Some(goal)
    }

    fn rebound_at(
        &mut self,
        term: Term,
        path: &[(Shape, usize)],
        respellings: &[Respelling],
    ) -> Option<Term> {
        let Some((&(shape, position), rest)) = path.split_first() else {
            return self.with_outermost_rebound(term, respellings);
        };
        if self.shape(term) != Some(shape) {
            return Some(term);
        }
        let mut parts = self.parts(term).to_vec();
        parts[position] = self.rebound_at(parts[position], rest, respellings)?;
        Some(self.node(shape, &parts))
    }

    fn with_outermost_rebound(&mut self, mut term: Term, respellings: &[Respelling]) -> Option<Term> {
        if respellings.is_empty() || !self.has_binder(term) {
            return Some(term);
        }

        let bound = self.bound(term, None);
        let is_here = |respelling: &Respelling| {
            bound.contains(&respelling.old)
                && self.shape(term).is_some_and(|shape| respelling.name.shapes.contains(&shape))
        };
        let (here, deeper): (Vec<_>, Vec<_>) = respellings.iter().copied().partition(is_here);
        let here: Vec<Swap> = here.into_iter().map(|respelling| (respelling.old, respelling.new)).collect();
        if !here.is_empty() {
            // What an unknown will hold cannot be renamed yet.
            let is_possible =
                self.is_ground(term) && here.iter().all(|&(old, new)| self.can_rebind(term, old, new));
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
