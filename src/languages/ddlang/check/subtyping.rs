//! Fitting a type to the one that a premise asks for: exactly, or by the step from `int` to `real`.

use rustc_hash::FxHashSet;

use super::{Checker, Typed};
use crate::derivation::{Failure, Term};
use crate::languages::common::{Reason, a_type, type_mismatch};
use crate::languages::ddlang::rules::expressions as rule;
use crate::languages::ddlang::types::{HAS_TYPE, RANGE, TYPE_VARIABLE};

/// An `int` that stands where a type variable is expected, which may yet become `real`.
pub struct Undecided {
    found: Typed,
    expected: Term,
    reason: Reason,
}

impl Checker<'_> {
    /// For a value.
    #[inline]
    pub(super) fn convert(&mut self, found: Typed, expected: Term, reason: Reason) {
        if found.ty == expected {
            return;
        }
        let terms = &self.recorder.terms;
        match terms.resolve(found.ty) == self.int {
            true if terms.is_open(expected) => self.undecided.push(Undecided { found, expected, reason }),
            true if terms.resolve(expected) == self.real => {
                let judgment = self.with_type(found, self.real);
                self.recorder.insert_step(found.node, &rule::SUBTYPE, judgment);
            }
            _ => self.equate(found, expected, reason),
        }
    }

    /// For a variable that is assigned, and wherever no conversion applies.
    pub(super) fn equate(&mut self, found: Typed, expected: Term, reason: Reason) {
        let agrees = self.recorder.terms.unify(found.ty, expected) || {
            let unfolded = (self.unfold(found.ty), self.unfold(expected));
            self.recorder.terms.unify(unfolded.0, unfolded.1)
        };
        let span = self.recorder.node(found.node).span;
        if !agrees {
            let needed = a_type(self.recorder, expected);
            let failure = type_mismatch(self.recorder, span, found.ty, &needed);
            let types = [found.ty, expected].map(|ty| self.recorder.terms.resolve(ty));
            let has_variable =
                types.iter().any(|&ty| self.recorder.terms.parts(ty, &TYPE_VARIABLE).is_some());
            let failure = reason
                .explain(self.recorder, failure)
                .help_if(
                    types == [self.real, self.int],
                    "an int can stand for a real, but not a real for an int",
                )
                .help_if(
                    types == [self.int, self.real],
                    "an int stands for a real only as a value, not as a variable that is assigned",
                )
                .help_if(
                    has_variable,
                    "a capitalised name that is no declared type is a type variable, and equals only itself",
                );
            self.refute(found, expected, failure);
        } else if let Some(ranges) = self.differing_ranges(found.ty, expected) {
            let [own, other] = ranges.map(|range| self.recorder.terms.show(range));
            let failure =
                Failure::new(span, format!("this array has the range `{own}`, but `{other}` is expected"));
            self.recorder
                .report_at(found.node, failure.note("array types agree whatever their bounds are").warning());
        }
    }

    /// The premise asks for `wanted`, which `found` is not.
    pub(super) fn refute(&mut self, found: Typed, wanted: Term, failure: Failure) {
        let judgment = self.with_type(found, wanted);
        self.recorder.refute(found.node, judgment, failure);
    }

    /// Like `refute`, for a mistake that is reported already.
    pub(super) fn refute_again(&mut self, found: Typed, wanted: Term) {
        let judgment = self.with_type(found, wanted);
        self.recorder.refute(found.node, judgment, None);
    }

    fn with_type(&mut self, found: Typed, ty: Term) -> Term {
        let context = self.recorder.terms.arguments(self.recorder.node(found.node).judgment)[0];
        self.make(&HAS_TYPE, &[context, Term::HERE, ty])
    }

    /// A call whose whole result is undecided gives an `int`, which can still be converted.
    pub(super) fn prefer_int(&mut self, result: Term) {
        let terms = &mut self.recorder.terms;
        if self.undecided.last().is_some_and(|last| terms.resolve(last.expected) == terms.resolve(result)) {
            terms.default_to(result, self.int);
        }
    }

    /// Settles the conversions that waited for the rest of their statement.
    pub(super) fn decide(&mut self) {
        for Undecided { found, expected, reason } in std::mem::take(&mut self.undecided) {
            if self.recorder.terms.is_open(expected) {
                self.recorder.terms.unify(expected, self.int);
            }
            self.convert(found, expected, reason);
        }
    }

    /// Two ranges at the same place in types that agree, whose constant bounds differ.
    fn differing_ranges(&self, found: Term, expected: Term) -> Option<[Term; 2]> {
        let terms = &self.recorder.terms;
        let (mut pending, mut met) = (vec![[found, expected]], FxHashSet::default());
        while let Some(pair) = pending.pop() {
            let [own, other] = pair.map(|ty| terms.resolve(ty));
            if own == other || terms.form(own) != terms.form(other) || !met.insert([own, other]) {
                continue;
            }
            let mut parts =
                terms.arguments(own).iter().zip(terms.arguments(other)).map(|(&own, &other)| [own, other]);
            if terms.form(own) != Some(&RANGE) {
                pending.extend(parts);
            } else if parts.any(|bounds| {
                bounds[0] != bounds[1]
                    && bounds.iter().all(|&bound| terms.form(bound).is_none() && !terms.has_variable(bound))
            }) {
                return Some([own, other]);
            }
        }
        None
    }
}
