//! Where a name occurs in a term. Unlike `Store::free`, these look at the keys of maps too, and remember nothing.

use rustc_hash::FxHashSet;

use super::store::{Head, Store, Term};
use crate::rulefile::grammar::Role;
use crate::rulefile::shape::Shape;

/// Which occurrences count.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Occurrence {
    /// A free one, but for the key of a map's entry and a name that is an entry by itself.
    Use,
    Free,
    Any,
}

impl Store<'_> {
    pub fn is_name(&self, term: Term) -> bool {
        matches!(self.head(term), Head::Name { .. } | Head::Fresh { .. })
    }

    pub fn occurs(&mut self, name: Term, within: Term, kind: Occurrence) -> bool {
        let (mut pending, mut seen) = (vec![within], FxHashSet::default());
        while let Some(term) = pending.pop() {
            if term == name {
                return true;
            }
            // A term is younger than its parts.
            if term < name || self.parts(term).is_empty() || !seen.insert(term) {
                continue;
            }
            self.spend(1);

            match (self.shape(term), self.parts(term)) {
                (Some(shape @ (Shape::Extend | Shape::Insert)), &[rest, entry])
                    if kind == Occurrence::Use =>
                {
                    let declares_it = entry == name || shape == Shape::Extend && self.key(entry) == name;
                    pending.push(rest);
                    pending.extend(if declares_it {
                        self.parts(entry).get(1..).unwrap_or_default().to_vec()
                    } else {
                        vec![entry]
                    });
                }
                _ if kind == Occurrence::Any || self.binders(term).is_empty() => {
                    pending.extend(self.parts(term))
                }
                _ => {
                    for position in 0..self.parts(term).len() {
                        if !self.bound_at(term, position).contains(&name) {
                            pending.push(self.parts(term)[position]);
                        } else if let Some(uses) = self.uses_beside_names(term, position)
                            && !self.bound(term, Some(position)).contains(&name)
                        {
                            pending.push(uses);
                        }
                    }
                }
            }
        }
        false
    }

    /// The parts of a judgment that its rules do not work out.
    pub fn inputs(&self, judgment: Term) -> Vec<Term> {
        let Some(form) = self.shape(judgment).and_then(|shape| self.grammar.judgment(shape)) else {
            return Vec::new();
        };
        let parts = self.parts(judgment).iter().zip(&self.grammar.judgments[form].roles);
        parts.filter(|(_, role)| **role != Role::Output).map(|(part, _)| *part).collect()
    }

    /// Whether a name is free in the inputs of a judgment.
    pub fn is_given(&mut self, name: Term, judgment: Term) -> bool {
        self.inputs(judgment).into_iter().any(|input| self.occurs(name, input, Occurrence::Free))
    }

    /// The free names of a goal, and the numbers in its outputs.
    pub fn names_and_numbers_in(&mut self, goal: Term) -> Vec<Term> {
        let (inputs, mut found) = (self.inputs(goal), self.names_in(&[goal]));
        let mut pending: Vec<_> =
            self.parts(goal).iter().copied().filter(|part| !inputs.contains(part)).collect();
        while let Some(term) = pending.pop() {
            self.spend(1);
            found.extend(matches!(self.head(term), Head::Integer(_)).then_some(term));
            pending.extend(self.parts(term));
        }
        found.sort_unstable();
        found.dedup();
        found
    }

    /// The names that are free in these terms, from the right, so that the latest entries of a context come first.
    pub fn names_in(&mut self, terms: &[Term]) -> Vec<Term> {
        let (mut pending, mut seen, mut names) = (terms.to_vec(), FxHashSet::default(), Vec::new());
        while let Some(term) = pending.pop() {
            if !seen.insert(term) {
                continue;
            }
            self.spend(1);

            if self.is_name(term) {
                names.push(term);
            } else if self.binders(term).is_empty() {
                pending.extend(self.parts(term));
            } else {
                pending.extend(self.free(term).iter());
            }
        }
        names
    }
}
