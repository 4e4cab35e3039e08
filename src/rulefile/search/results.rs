//! Matches a call, such as `A[t/x]` or `Γ, x1 : τ1, ..., xn : τn`, against the term that it must come to.

use super::matcher::{Cause, Debt, FALSE, Halt, Manner, Matcher, require};
use super::occurrences::Occurrence;
use super::store::Term;
use crate::limits::deep;
use crate::rulefile::rules::Pattern;
use crate::rulefile::shape::{Call, Shape};

impl<'r> Matcher<'_, 'r> {
    /// Makes a match that has waited for the premises.
    pub(super) fn pay(&mut self, Debt { pattern, running, term }: Debt<'r>) -> Result<(), Halt> {
        self.running = running;
        match pattern {
            Pattern::Node(Shape::Test(_), condition) => {
                let truth = self.build(&condition[0], Manner::Evaluating)?;
                require(self.truth(truth)?)
            }
            Pattern::List(_) if !self.store.is_unknown(self.walk(term)) => self.matches(pattern, term),
            _ => self.comes_to(pattern, term),
        }
    }

    /// Works a pattern out if it can, and else learns its missing parts from the result.
    pub(super) fn comes_to(&mut self, pattern: &'r Pattern, result: Term) -> Result<(), Halt> {
        if pattern.quantifier().is_some()
            && let Ok(scheme) = self.ground(result)
        {
            return self.generalises_to(pattern, scheme);
        }

        let value = match self.build(pattern, Manner::Evaluating) {
            Err(Halt::Stuck) => return self.work_backwards(pattern, result),
            value => value?,
        };
        let is_computed = matches!(pattern, Pattern::Node(..)) && self.store.is_ground(value);
        self.unify(value, result)
            .map_err(|halt| if is_computed { Halt::False(Cause::Gives(value)) } else { halt })
    }

    fn work_backwards(&mut self, pattern: &'r Pattern, result: Term) -> Result<(), Halt> {
        let Pattern::Node(Shape::Call(call), parts) = pattern else { return Err(Halt::Stuck) };
        let result = self.ground(result)?;
        match call {
            Call::Substitute => {
                self.infer_replacements(parts, result)?;
                let value = self.build(pattern, Manner::Evaluating)?;
                self.unify(value, result)
            }
            Call::Join => {
                let (front, back) = self.split(result)?;
                self.matches(&parts[0], front).and_then(|()| self.matches(&parts[1], back))
            }
            Call::Append { is_set } => self.take_entries_apart(parts, result, *is_set),
            _ => Err(Halt::Stuck),
        }
    }

    /// The `t` of `A[t/x]` is what the result has where `A` has `x`.
    fn infer_replacements(&mut self, parts: &'r [Pattern], result: Term) -> Result<(), Halt> {
        let swaps = self.build(&parts[0], Manner::Evaluating).map(|swaps| self.resolve(swaps))?;
        let body = self.build(&parts[1], Manner::Evaluating).and_then(|body| self.ground(body))?;

        for swap in self.store.parts(swaps).to_vec() {
            let &[name, replacement] = self.store.parts(swap) else { return Err(Halt::Stuck) };
            let (name, mut counterparts) = (self.ground(name)?, Vec::new());
            self.find_counterparts(name, body, result, &mut counterparts)?;
            // Where only a name can stand, the name stays whatever replaces it elsewhere.
            if let Some(&counterpart) =
                counterparts.iter().find(|&&other| other != name).or(counterparts.first())
            {
                self.unify(replacement, counterpart)?;
            }
        }
        Ok(())
    }

    fn find_counterparts(
        &mut self,
        name: Term,
        body: Term,
        result: Term,
        found: &mut Vec<Term>,
    ) -> Result<(), Halt> {
        if body == name {
            found.push(result);
            return Ok(());
        } else if found.iter().any(|&other| other != name) || !self.store.occurs(name, body, Occurrence::Free)
        {
            return Ok(());
        } else if self.store.shape(body) == Some(Shape::Insert) {
            // The elements of a set have no places.
            return Err(Halt::Stuck);
        }

        let count = self.store.parts(body).len();
        require(
            self.store.shape(body) == self.store.shape(result) && count == self.store.parts(result).len(),
        )?;
        for position in 0..count {
            if !self.store.bound_at(body, position).contains(&name) {
                let [body, result] = [body, result].map(|whole| self.store.parts(whole)[position]);
                deep(|| self.find_counterparts(name, body, result, found))?;
            }
        }
        Ok(())
    }

    /// The parts are a context and a list of its latest entries.
    fn take_entries_apart(&mut self, parts: &'r [Pattern], whole: Term, is_set: bool) -> Result<(), Halt> {
        let (entries, _) = self.store.entries(whole);
        let count = match &parts[0] {
            Pattern::Node(Shape::Empty, _) => entries.len(),
            _ if is_set => return Err(Halt::Stuck),
            _ => self.pick(entries.len() + 1)?,
        };
        // Another order of a set's elements might have done.
        self.store.is_in_doubt |= is_set && count > 1;

        let rest = (0..count)
            .try_fold(whole, |context, _| self.store.parts(context).first().copied())
            .ok_or(FALSE)?;
        let latest: Vec<_> = entries[..count].iter().rev().copied().collect();
        let latest = self.store.node(Shape::List, &latest);
        self.matches(&parts[0], rest).and_then(|()| self.matches(&parts[1], latest))
    }
}
