//! Fitting a type to the one that a premise asks for: exactly, or by the step from `int` to `real`.

use rustc_hash::FxHashSet;

use super::usage::Variable;
use super::{Checker, Typed};
use crate::derivation::{Failure, Term};
use crate::languages::common::{Reason, a_type, type_mismatch};
use crate::languages::ddlang::rules::expressions as rule;
use crate::languages::ddlang::types::{ARRAY, HAS_TYPE, RANGE, TYPE_VARIABLE, VARIABLE_BOUND};

/// Type variables of the latest calls that a message can name.
const MOST_INSTANCES: usize = 64;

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
            true if terms.is_open(expected) => {
                self.numeric.insert(terms.resolve(expected));
                self.undecided.push(Undecided { found, expected, reason });
            }
            true if terms.resolve(expected) == self.real => {
                let judgment = self.with_type(found, self.real);
                self.recorder.insert_step(found.node, &rule::SUBTYPE, judgment);
            }
            _ => self.equate(found, expected, reason),
        }
    }

    /// For a variable that is assigned, and wherever no conversion applies.
    pub(super) fn equate(&mut self, found: Typed, expected: Term, reason: Reason) {
        let agrees = self.unify(found.ty, expected) || {
            let unfolded = (self.unfold(found.ty), self.unfold(expected));
            self.unify(unfolded.0, unfolded.1)
        };
        let span = self.recorder.node(found.node).span;
        if !agrees {
            let failure = self.mismatch(found, expected, reason);
            self.recorder.terms.default_to(expected, Term::UNKNOWN);
            match reason.is_news(found.ty) {
                true => self.refute(found, expected, failure),
                false => self.refute_again(found, expected),
            }
        } else if let Some(ranges) = self.differing_ranges(found.ty, expected) {
            let [own, other] = ranges.map(|range| self.recorder.terms.show(range));
            let failure =
                Failure::new(span, format!("this array has the range `{own}`, but `{other}` is expected"));
            self.recorder
                .report_at(found.node, failure.note("array types agree whatever their bounds are").warning());
        }
    }

    /// A type that an `int` already stands for can become `real`, and nothing else.
    fn unify(&mut self, found: Term, expected: Term) -> bool {
        let terms = &mut self.recorder.terms;
        let checkpoint = terms.checkpoint();
        if !terms.unify(found, expected) {
            return false;
        }
        for variable in terms.solved_since(checkpoint) {
            let solution = terms.resolve(variable);
            if !self.numeric.contains(&variable) || [self.int, self.real, Term::UNKNOWN].contains(&solution) {
                continue;
            } else if !terms.is_open(solution) {
                terms.undo(checkpoint);
                terms.unify(variable, self.int);
                return false;
            }
            self.numeric.insert(solution);
        }
        true
    }

    fn mismatch(&mut self, found: Typed, expected: Term, reason: Reason) -> Failure {
        // What the call has not settled yet reads as in the callee's prototype.
        let checkpoint = self.recorder.terms.checkpoint();
        for &(open, variable) in self.instances.iter().rev().take(MOST_INSTANCES) {
            if self.recorder.terms.is_open(open) {
                self.recorder.terms.unify(open, variable);
            }
        }
        let needed = a_type(self.recorder, expected);
        let failure = type_mismatch(self.recorder, self.recorder.node(found.node).span, found.ty, &needed);
        let failure = reason.explain(self.recorder, failure);
        self.recorder.terms.undo(checkpoint);
        match self.advice(found.ty, expected) {
            Some(advice) => failure.help(advice),
            None => failure,
        }
    }

    fn advice(&self, found: Term, expected: Term) -> Option<&'static str> {
        let terms = &self.recorder.terms;
        let types = [found, expected].map(|ty| terms.resolve(ty));
        let ranges = |ty| {
            terms.parts(ty, &ARRAY).unwrap_or_default().iter().filter_map(|&part| terms.parts(part, &RANGE))
        };
        let is_unsettled =
            |range: &[Term]| range[1..].iter().all(|&bound| terms.form(bound) == Some(&VARIABLE_BOUND));
        let has_other_index = ranges(found).zip(ranges(expected)).any(|(own, other)| {
            terms.resolve(own[0]) != terms.resolve(other[0])
                && [own, other]
                    .into_iter()
                    .any(|range| is_unsettled(range) && terms.resolve(range[0]) == self.int)
        });
        Some(match () {
            _ if types == [self.real, self.int] => "an int can stand for a real, but not a real for an int",
            _ if types == [self.int, self.real] => {
                "an int stands for a real only as a value, not as a variable that is assigned"
            }
            _ if has_other_index => {
                "the indices differ: bounds such as `n..m`, which no constant gives a type, are ints; for chars write `'a'..m`"
            }
            _ if types.iter().any(|&ty| terms.parts(ty, &TYPE_VARIABLE).is_some()) => {
                "a capitalised name that is no declared type is a type variable, and equals only itself"
            }
            _ => return None,
        })
    }

    /// The premise asks for `wanted`, which `found` is not.
    pub(super) fn refute(&mut self, found: Typed, wanted: Term, mut failure: Failure) {
        let text = self.recorder.sources.slice(self.recorder.node(found.node).span);
        let variable = self.recorder.terms.find_name(text).and_then(|name| self.scope.get(name));
        if let Some(&Variable { name, hides: Some(hidden), .. }) =
            variable.map(|&index| &self.variables[index])
        {
            failure = failure
                .related(name.span, "the counter")
                .related(hidden, "the hidden variable")
                .help("the loop's counter hides the variable of the same name; give it another");
        }
        let (judgment, failure) =
            (self.with_type(found, wanted), self.about_types(failure, [found.ty, wanted]));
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
        self.instances.clear();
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
