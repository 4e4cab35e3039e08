//! The course's further bounds: arithmetic, sizes and parameters.

use super::Checker;
use super::ranges::Checked;
use super::well_formed::Setting;
use crate::derivation::{Failure, Term};
use crate::languages::common::{Reason, type_mismatch};
use crate::languages::ddlang::rules::course as rule;
use crate::languages::ddlang::syntax::{Bound, BoundKind, Name};
use crate::languages::ddlang::types::{BOUND, CAN_BE_INTS, IS_POSITIVE, RANGE, SET, VARIABLE_BOUND};
use crate::source::Span;

const ONLY_NUMBERS: &str = "a size, and a bound that is computed, are whole numbers";

impl Checker<'_> {
    /// Leaves the application open, as do the next two.
    pub(super) fn computed(
        &mut self,
        span: Span,
        operands: &[Bound],
        value: Option<i64>,
        setting: Setting,
    ) -> Checked {
        self.recorder.begin(setting.pick([&rule::DT_COMPUTED, &rule::M_COMPUTED, &rule::B_COMPUTED]), span);
        let operands: Vec<_> = operands.iter().map(|operand| self.integer_bound(operand, setting)).collect();
        if setting == Setting::Prototype {
            self.recorder.premise(2);
            self.integers(&operands);
        }
        let terms = &mut self.recorder.terms;
        let text = terms.name(&self.recorder.sources.slice(span).split_whitespace().collect::<String>());
        let (quote, written) = (terms.quote(span), terms.make(&VARIABLE_BOUND, &[text]));
        let term = value.map_or(written, |value| terms.number(value));
        Checked { phrase: terms.make(&VARIABLE_BOUND, &[quote]), ..Checked::new(span, term, self.int, value) }
    }

    pub(super) fn size(&mut self, span: Span, written: &Bound, setting: Setting) -> Term {
        self.recorder.begin(setting.pick([&rule::DT_SIZE, &rule::M_SIZE, &rule::B_SIZE]), span);
        let size = self.integer_bound(written, setting);
        if setting == Setting::Prototype {
            self.integers(&[size]);
            self.show_bounds_in(&[written]);
        }
        let is_type = matches!(written.kind, BoundKind::Name(name) if self.types.get(name).is_some());
        let failure = match size.value {
            _ if is_type => Some(
                Failure::new(span, "a type is no size").help("write the range with its first and last value"),
            ),
            Some(..=0) if size.ty == self.int => {
                Some(Failure::new(span, "an array has at least one element"))
            }
            _ => None,
        };
        self.recorder.require_if(false, &IS_POSITIVE, &[size.phrase], failure);
        let last = match size.value {
            Some(count) => self.recorder.terms.number(count.saturating_sub(1)),
            None => {
                let text =
                    format!("{}-1", self.recorder.sources.slice(span).split_whitespace().collect::<String>());
                let name = self.recorder.terms.name(&text);
                self.make(&VARIABLE_BOUND, &[name])
            }
        };
        let first = self.recorder.terms.number(0);
        self.make(&RANGE, &[self.int, first, last])
    }

    pub(super) fn parameter_bound(&mut self, name: Name, index: usize) -> Term {
        let (role, ty) = (self.variables[index].role, self.variables[index].ty);
        self.recorder.begin(&rule::B_PARAMETER, name.span);
        self.variable(name, role, ty);
        let found = self.conclude_typing(Term::HERE, ty);
        self.equate(found, self.int, Reason::rule("a parameter that sizes an array is a whole number"));
        self.int
    }

    /// In a prototype a variable is still `ns`, so there `integers` makes the demand.
    fn integer_bound(&mut self, bound: &Bound, setting: Setting) -> Checked {
        let checked = self.bound(bound, setting);
        if setting != Setting::Prototype && !self.recorder.terms.unify(checked.ty, self.int) {
            let failure = type_mismatch(self.recorder, bound.span, checked.ty, "an int").note(ONLY_NUMBERS);
            let wanted = self.make(&BOUND, &[self.scope.context, Term::HERE, self.int]);
            self.recorder.mismatch(wanted, failure);
        }
        checked
    }

    /// The premise that these bounds can be `int`.
    pub(super) fn integers(&mut self, bounds: &[Checked]) {
        let wrong =
            bounds.iter().filter(|bound| !self.recorder.terms.unify(bound.ty, self.int)).collect::<Vec<_>>();
        let failure = wrong
            .first()
            .map(|bound| type_mismatch(self.recorder, bound.span, bound.ty, "an int").note(ONLY_NUMBERS));
        let set = self.make(&SET, &bounds.iter().map(|bound| bound.phrase).collect::<Vec<_>>());
        self.recorder.require_if(false, &CAN_BE_INTS, &[set], failure);
    }

    pub(super) fn show_bounds_in(&mut self, bounds: &[&Bound]) {
        for &bound in bounds {
            let atoms = if let BoundKind::Computed(atoms, _) = &bound.kind {
                atoms
            } else {
                std::slice::from_ref(bound)
            };
            for atom in atoms {
                if let BoundKind::Name(name) = atom.kind
                    && let Some(&index) = self.scope.get(name)
                {
                    self.show_bound(index);
                }
            }
        }
    }
}
