//! `π ⊢_r r` and `π ⊢_b b : θ`, in each of their three settings.

use rustc_hash::FxHashMap;

use super::usage::Variable;
use super::well_formed::Setting;
use super::{Checker, Constant};
use crate::derivation::{Failure, Term};
use crate::languages::common::{a_type, type_mismatch};
use crate::languages::ddlang::ONLY_IN_COURSE;
use crate::languages::ddlang::rules::{course, types as rule};
use crate::languages::ddlang::syntax::{Bound, BoundKind, Name, Range, Role};
use crate::languages::ddlang::types::{
    AT_MOST, BOUND, BOUND_AGREES, BOUND_PAIR, BOUNDS_AGREE, CONTEXT, EXTENDING_RANGE, IS_BOUND,
    IS_CONSTANT_OF, IS_FREE_CONSTANT, NONSENSE, RANGE, VALID_RANGE, VARIABLE_BOUND,
};
use crate::source::Span;

#[derive(Clone, Copy)]
pub struct Checked {
    pub span: Span,
    /// How it is written in a type, and in a premise.
    pub term: Term,
    pub phrase: Term,
    /// For a variable bound in a prototype, an unknown that its ranges solve.
    pub ty: Term,
    /// Present if it is a constant.
    pub value: Option<i64>,
}

impl Checked {
    pub fn new(span: Span, term: Term, ty: Term, value: Option<i64>) -> Self {
        Self { span, term, phrase: term, ty, value }
    }
}

impl Checker<'_> {
    pub(super) fn range(&mut self, range: &Range, setting: Setting) -> Term {
        let before = self.scope.context;
        let ty = match &range.low {
            Some(low) => self.bounds(range.span, low, &range.high, setting),
            None => self.size(range.span, &range.high, setting),
        };
        match setting {
            Setting::Prototype => {
                self.recorder.conclude(&EXTENDING_RANGE, &[before, Term::HERE, self.scope.context])
            }
            _ => self.recorder.conclude(&VALID_RANGE, &[before, Term::HERE]),
        };
        ty
    }

    /// Leaves the application open.
    fn bounds(&mut self, span: Span, first: &Bound, last: &Bound, setting: Setting) -> Term {
        let before = self.scope.context;
        self.recorder
            .begin(setting.pick([&rule::DT_RANGE, &rule::M_FIXED_RANGE, &rule::B_FIXED_RANGE]), span);
        let (low, high) = (self.bound(first, setting), self.bound(last, setting));
        let is_open_arithmetic = |bound: &Bound| matches!(bound.kind, BoundKind::Computed(_, None));
        if setting == Setting::Prototype && (is_open_arithmetic(first) || is_open_arithmetic(last)) {
            self.recorder.choose(&course::M_COMPUTED_RANGE);
            self.integers(&[low, high]);
            self.show_bounds_in(&[first, last]);
            return self.make(&RANGE, &[self.int, low.term, high.term]);
        }
        let is_fixed = low.value.is_some() && high.value.is_some();
        let agree = self.recorder.terms.unify(low.ty, high.ty);
        if setting == Setting::Prototype && !is_fixed {
            self.variable_range(low, high, agree);
        } else {
            if !agree {
                let (failure, wanted) =
                    (self.unlike_bounds(low, high), self.make(&BOUND, &[before, Term::HERE, low.ty]));
                self.recorder.mismatch(wanted, failure);
            }
            match setting {
                Setting::Body if !is_fixed => self.recorder.choose(&rule::B_VARIABLE_RANGE),
                _ if !is_fixed && self.is_course() => self.recorder.choose(&rule::FREE_RANGE),
                _ => self.ordered(low, high, is_fixed && agree),
            }
        }
        self.make(&RANGE, &[if agree { low.ty } else { Term::UNKNOWN }, low.term, high.term])
    }

    fn ordered(&mut self, low: Checked, high: Checked, are_comparable: bool) {
        if !are_comparable || low.ty == Term::UNKNOWN || high.ty == Term::UNKNOWN {
            return self.recorder.skip(&AT_MOST, &[low.phrase, high.phrase]);
        }
        let failure = (low.value > high.value).then(|| {
            let [first, last] = [low, high].map(|bound| self.recorder.sources.quote(bound.span, "one bound"));
            Failure::new(low.span.to(high.span), format!("this range is empty: {first} comes after {last}"))
                .help("write the lower bound first")
        });
        self.recorder.require(&AT_MOST, &[low.phrase, high.phrase], failure);
    }

    fn unlike_bounds(&mut self, low: Checked, high: Checked) -> Failure {
        let needed = a_type(self.recorder, low.ty);
        type_mismatch(self.recorder, high.span, high.ty, &needed)
            .related(low.span, format!("because the other bound is {needed}"))
    }

    /// The last premise of the three rules that bring variable bounds into the context.
    fn variable_range(&mut self, low: Checked, high: Checked, agree: bool) {
        let (rule, form, other, variable, second) = match (low.value, high.value) {
            (None, None) => (&rule::M_VARIABLE_RANGE, &BOUNDS_AGREE, high, low, high.term),
            (None, _) => (&rule::M_LOW_VARIABLE, &BOUND_AGREES, high, low, high.ty),
            _ => (&rule::M_HIGH_VARIABLE, &BOUND_AGREES, low, high, low.ty),
        };
        self.recorder.choose(rule);
        let failure = (!agree).then(|| {
            let first = self.scope.declaration(self.recorder.terms.arguments(variable.term)[0]);
            self.unlike_bounds(other, variable).related(first, "this range gave it its type")
        });
        self.recorder.require_if(false, form, &[variable.term, second], failure);
        for bound in [low, high].into_iter().filter(|bound| bound.value.is_none()) {
            if let Some(&index) = self.scope.get(self.recorder.terms.arguments(bound.term)[0]) {
                self.show_bound(index);
            }
        }
    }

    pub(super) fn show_bound(&mut self, index: usize) {
        let entry = self.bound_entry(index);
        match self.variables[index].entry {
            None => {
                self.variables[index].entry = Some(entry);
                self.scope.show(&mut self.recorder.terms, entry);
            }
            Some(shown) if shown != entry => self.update_bounds(),
            Some(_) => {}
        }
    }

    fn bound_entry(&mut self, index: usize) -> Term {
        let Variable { name, ty, .. } = self.variables[index];
        let terms = &mut self.recorder.terms;
        let ty = if terms.is_open(ty) { terms.make(&NONSENSE, &[]) } else { terms.resolve(ty) };
        terms.make(&BOUND_PAIR, &[name.term, ty])
    }

    /// Replaces `(b, ns)` in π for each bound that has a type by now.
    pub(super) fn update_bounds(&mut self) {
        let mut replacements = FxHashMap::default();
        for index in 0..self.variables.len() {
            let Some(shown) = self.variables[index].entry else { continue };
            let entry = self.bound_entry(index);
            self.variables[index].entry = Some(entry);
            replacements.extend((entry != shown).then_some((shown, entry)));
        }
        let mut entries = Vec::new();
        while !replacements.is_empty()
            && let Some(&[earlier, entry]) = self.recorder.terms.parts(self.scope.context, &CONTEXT)
        {
            entries.push(replacements.remove(&entry).unwrap_or(entry));
            self.scope.context = earlier;
        }
        entries.into_iter().rev().for_each(|entry| self.scope.show(&mut self.recorder.terms, entry));
    }

    pub(super) fn bound(&mut self, bound: &Bound, setting: Setting) -> Checked {
        let span = bound.span;
        let checked = match bound.kind {
            BoundKind::Integer(value) => {
                self.recorder
                    .begin(setting.pick([&rule::DT_INTEGER, &rule::M_INTEGER, &rule::B_INTEGER]), span);
                Checked::new(span, self.recorder.terms.number(value), self.int, Some(value))
            }
            BoundKind::Character(value) => {
                self.recorder
                    .begin(setting.pick([&rule::DT_CHARACTER, &rule::M_CHARACTER, &rule::B_CHARACTER]), span);
                let term = self.recorder.terms.name(self.recorder.sources.slice(span));
                Checked::new(span, term, self.char, Some(value as i64))
            }
            BoundKind::Name(term)
                if let Some(&Constant { ty, rank: Some(rank) }) = self.constants.get(term) =>
            {
                self.recorder
                    .begin(setting.pick([&rule::DT_CONSTANT, &rule::M_CONSTANT, &rule::B_CONSTANT]), span);
                self.recorder.condition(&IS_CONSTANT_OF, &[term, ty]);
                Checked::new(span, term, ty, Some(rank as i64))
            }
            BoundKind::Name(term) => {
                let ty = self.variable_bound(Name { term, span }, setting);
                Checked::new(span, self.make(&VARIABLE_BOUND, &[term]), ty, None)
            }
            BoundKind::Computed(ref operands, value) => self.computed(span, operands, value, setting),
        };
        let is_nonsense = setting == Setting::Prototype
            && checked.value.is_none()
            && matches!(bound.kind, BoundKind::Name(_));
        let ty = if is_nonsense { self.make(&NONSENSE, &[]) } else { checked.ty };
        self.recorder.conclude(&BOUND, &[self.scope.context, Term::HERE, ty]);
        checked
    }

    fn variable_bound(&mut self, name: Name, setting: Setting) -> Term {
        let variable = self.scope.get(name.term).map(|&index| &self.variables[index]);
        let bound = variable.filter(|variable| variable.role == Role::Bound).map(|variable| variable.ty);
        let constant =
            self.constants.get(name.term).map(|constant| constant.ty).filter(|_| variable.is_none());
        match setting {
            Setting::Declaration(_) if self.is_course() => {
                self.recorder.begin(&rule::FREE_BOUND, name.span);
                constant.unwrap_or_else(|| {
                    let ty = self.recorder.terms.fresh();
                    self.constants.declare(name, Constant { ty, rank: None });
                    ty
                })
            }
            Setting::Declaration(_) => {
                self.recorder.begin(&rule::DT_CONSTANT, name.span);
                let failure = self.constants.unknown(self.recorder, name, "constant");
                let failure = failure.map(|failure| {
                    failure.help("a type declaration has only constant bounds").note(ONLY_IN_COURSE)
                });
                self.recorder.fail_or_skip(&IS_CONSTANT_OF, &[name.term, Term::ANY], failure);
                Term::UNKNOWN
            }
            Setting::Prototype => {
                self.recorder.begin(&rule::M_BOUND, name.span);
                bound.unwrap_or_else(|| {
                    let ty = self.recorder.terms.fresh();
                    self.declare_variable(name, Role::Bound, ty);
                    ty
                })
            }
            Setting::Body => {
                if let Some(ty) = constant {
                    self.recorder.begin(&rule::FREE_CONSTANT, name.span);
                    self.recorder.condition(&IS_FREE_CONSTANT, &[name.term]);
                    return ty;
                }
                if let Some(&index) = self.scope.get(name.term) {
                    self.variables[index].sizes_an_array = true;
                    if self.is_course()
                        && matches!(self.variables[index].role, Role::Argument | Role::In | Role::InOut)
                    {
                        return self.parameter_bound(name, index);
                    }
                }
                self.recorder.begin(&rule::B_BOUND, name.span);
                let Some(ty) = bound else {
                    let failure = self.no_bound(name);
                    self.recorder.fail_or_skip(&IS_BOUND, &[name.term, Term::ANY], failure);
                    return Term::UNKNOWN;
                };
                self.recorder.condition(&IS_BOUND, &[name.term, ty]);
                ty
            }
        }
    }

    fn no_bound(&mut self, name: Name) -> Option<Failure> {
        if let Some(&index) = self.scope.get(name.term) {
            self.variables[index].doubt();
            if self.variables[index].is_ambiguous {
                return None;
            }
        }
        self.scope.unknown(self.recorder, name, "bound")?;
        let (text, variable) = (self.text(name), self.scope.declaration(name.term));
        if self.is_course() {
            let failure = Failure::new(name.span, format!("`{text}` cannot size an array here"));
            return Some(
                match variable {
                    Some(place) => failure.related(place, "its value may change, or it may have none yet"),
                    None => failure.label("not declared"),
                }
                .help("use a constant, a bound from the prototype, or a parameter that is a whole number"),
            );
        }
        let is_parameter = self.scope.get(name.term).is_some_and(|&index| {
            matches!(self.variables[index].role, Role::Argument | Role::In | Role::InOut)
        });
        let instead = if variable.is_some() { "remove this variable and take" } else { "take" };
        let failure =
            Failure::new(name.span, format!("`{text}` is not a bound of any array in the prototype"));
        let failure = if is_parameter { failure.note(ONLY_IN_COURSE) } else { failure };
        Some(failure.related(variable, "this is a variable, which cannot size an array").help(format!(
            "use a constant, or {instead} the bound from a parameter such as `a: array[1..{text}] of int`"
        )))
    }
}
