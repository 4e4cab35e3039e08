//! Types that are solved late: variables, unification and substitution.

use rustc_hash::{FxHashMap, FxHashSet};

use super::term::{Head, Slot, Term, Terms, Variables};
use crate::limits::{MAX_DEPTH, deep, exceed_count};

/// A point to which solving can be undone.
#[derive(Clone, Copy)]
pub struct Checkpoint(usize);

impl Terms {
    pub fn fresh(&mut self) -> Term {
        self.variables.slots.push(Slot::default());
        self.intern(Head::Variable(self.variables.slots.len() as u32 - 1), &[])
    }

    pub fn has_variables(&self) -> bool {
        !self.variables.slots.is_empty()
    }

    /// Follows solved variables until a constructor or an open variable is on top.
    #[inline]
    pub fn resolve(&self, mut term: Term) -> Term {
        while let Head::Variable(index) = self.head(term)
            && let Some(solution) = self.variables.slots[index as usize].solution
        {
            term = solution;
        }
        term
    }

    pub fn is_open(&self, term: Term) -> bool {
        matches!(self.head(self.resolve(term)), Head::Variable(_))
    }

    pub fn is_unknown(&self, term: Term) -> bool {
        self.resolve(term) == Term::UNKNOWN
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.variables.trail.len())
    }

    /// The variables that were solved after this point.
    pub fn solved_since(&mut self, checkpoint: Checkpoint) -> Vec<Term> {
        let indices = self.variables.trail[checkpoint.0..].to_vec();
        indices.into_iter().map(|index| self.intern(Head::Variable(index), &[])).collect()
    }

    pub fn undo(&mut self, checkpoint: Checkpoint) {
        for index in self.variables.trail.drain(checkpoint.0..) {
            self.variables.slots[index as usize].solution = None;
        }
    }

    /// Solves variables so that both terms are equal. If none can, nothing is solved.
    #[inline]
    pub fn unify(&mut self, left: Term, right: Term) -> bool {
        left == right || self.unify_different(left, right)
    }

    fn unify_different(&mut self, left: Term, right: Term) -> bool {
        let checkpoint = self.checkpoint();
        let mut pending = vec![(left, right)];
        // Terms share parts, so a pair may be met exponentially often.
        let mut met = FxHashSet::default();
        while let Some((left, right)) = pending.pop() {
            let (left, right) = (self.resolve(left), self.resolve(right));
            let agrees = match (self.head(left), self.head(right)) {
                _ if left == right => true,
                (Head::Variable(first), Head::Variable(second)) => self.join((first, left), (second, right)),
                (Head::Variable(index), _) => !self.occurs(left, right) && self.solve(index, right),
                (_, Head::Variable(index)) => !self.occurs(right, left) && self.solve(index, left),
                _ if left == Term::UNKNOWN || right == Term::UNKNOWN => {
                    self.default_to(left, Term::UNKNOWN);
                    self.default_to(right, Term::UNKNOWN);
                    true
                }
                (Head::Form(form), Head::Form(other)) => {
                    let (lefts, rights) = (self.arguments(left), self.arguments(right));
                    if met.insert((left, right)) {
                        let pairs = lefts.iter().copied().zip(rights.iter().copied());
                        pending.extend(pairs.take(form.compared).rev());
                    }
                    form == other && lefts.len() == rights.len()
                }
                _ => false,
            };
            if !agrees {
                self.undo(checkpoint);
                return false;
            }
        }
        true
    }

    fn join(&mut self, first: (u32, Term), second: (u32, Term)) -> bool {
        let rank = |variable: (u32, Term)| self.variables.slots[variable.0 as usize].rank;
        let (lower, higher) = if rank(first) <= rank(second) { (first, second) } else { (second, first) };
        let joined = rank(higher).max(rank(lower).saturating_add(1));
        self.variables.slots[higher.0 as usize].rank = joined;
        self.solve(lower.0, higher.1)
    }

    fn solve(&mut self, index: u32, solution: Term) -> bool {
        self.variables.slots[index as usize].solution = Some(solution);
        self.variables.trail.push(index);
        true
    }

    pub fn occurs(&self, variable: Term, within: Term) -> bool {
        self.has_variable(within) && self.open_variables(within).contains(&variable)
    }

    /// The unsolved variables of a term, from left to right.
    pub fn open_variables(&self, term: Term) -> Vec<Term> {
        let mut found = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![term];
        while let Some(term) = pending.pop() {
            let term = self.resolve(term);
            if self.has_variable(term) && seen.insert(term) {
                match self.head(term) {
                    Head::Variable(_) => found.push(term),
                    _ => pending.extend(self.arguments(term).iter().rev()),
                }
            }
        }
        found
    }

    /// Solves what is still open in `term` as `default`.
    pub fn default_to(&mut self, term: Term, default: Term) {
        for variable in self.open_variables(term) {
            self.unify(variable, default);
        }
    }

    /// Solves every open variable as `default`.
    pub fn default_all_to(&mut self, default: Term) {
        for slot in &mut self.variables.slots {
            slot.solution.get_or_insert(default);
        }
    }

    /// `term` with all solutions filled in and a name for each variable that is still open.
    pub fn solved(&mut self, term: Term) -> Term {
        self.solved_with(term, &mut FxHashMap::default())
    }

    pub(super) fn solved_with(&mut self, term: Term, done: &mut FxHashMap<Term, Term>) -> Term {
        self.rewrite(term, done, 0, &mut |terms, part| {
            let part = terms.resolve(part);
            if let Head::Variable(index) = terms.head(part) {
                let Variables { slots, named, .. } = &mut terms.variables;
                slots[index as usize].name.get_or_insert_with(|| std::mem::replace(named, *named + 1));
            }
            (part, terms.has_variable(part))
        })
    }

    /// The place of an open variable in the sequence α, β, γ, …
    pub fn variable_name(&self, index: u32) -> u32 {
        self.variables.slots[index as usize].name.unwrap_or(index)
    }

    /// Replaces each key of `replacements` by its value, all at once.
    pub fn substitute(&mut self, term: Term, replacements: &[(Term, Term)]) -> Term {
        if replacements.is_empty() {
            return term;
        }
        let mut done = replacements.iter().copied().collect();
        self.rewrite(term, &mut done, 0, &mut |_, part| (part, true))
    }

    /// Rebuilds a term from the top. `visit` replaces a part and says whether to go on inside the result.
    pub fn rewrite(
        &mut self,
        term: Term,
        done: &mut FxHashMap<Term, Term>,
        depth: usize,
        visit: &mut dyn FnMut(&mut Terms, Term) -> (Term, bool),
    ) -> Term {
        if let Some(&result) = done.get(&term) {
            return result;
        }
        if depth > MAX_DEPTH {
            exceed_count(MAX_DEPTH, "a type is nested more than {} levels deep", None);
        }
        let (mut result, go_inside) = visit(self, term);
        if go_inside && !self.arguments(result).is_empty() {
            let mut parts = self.arguments(result).to_vec();
            for part in &mut parts {
                *part = deep(|| self.rewrite(*part, done, depth + 1, visit));
            }
            result = self.intern(self.head(result), &parts);
        }
        done.insert(term, result);
        result
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::derivation::Form;

    static PAIR: Form = Form::new("($0, $0)");

    #[test]
    fn a_failed_unification_solves_nothing() {
        let mut terms = Terms::default();
        let (variable, one, two) = (terms.fresh(), terms.number(1), terms.number(2));
        let left = terms.make(&PAIR, &[variable, one]);
        let right = terms.make(&PAIR, &[one, two]);
        assert!(!terms.unify(left, right));
        assert!(terms.is_open(variable));
        assert!(!terms.unify(variable, left), "a term cannot hold itself");
    }

    #[test]
    fn shared_parts_are_unified_once() {
        let mut terms = Terms::default();
        let (mut left, mut right) = (terms.fresh(), terms.number(1));
        for _ in 0..100 {
            left = terms.make(&PAIR, &[left, left]);
            right = terms.make(&PAIR, &[right, right]);
        }
        assert!(terms.unify(left, right));
        assert_eq!(terms.solved(left), right);
    }
}
