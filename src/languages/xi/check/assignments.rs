//! Assignments, and their targets `Γ, Γ′ ⊢ d :: τ ⊣ Γ″`.

use rustc_hash::FxHashMap;

use super::{Binding, Checker};
use crate::derivation::{Failure, Term};
use crate::languages::common::{EQUAL, MAPS_TO, Reason, a_type};
use crate::languages::xi::Dialect;
use crate::languages::xi::rules::{cornell, statements as rule};
use crate::languages::xi::syntax::{Call, Declaration, Dest, Expr, ExprId, ExprKind, Name};
use crate::languages::xi::types::{CONTEXT, DESTINATION, VAR};
use crate::source::Span;
use crate::text::counted;

/// Γ′: what the earlier targets declared. It joins the scope only after the values are checked.
struct Declared<'a> {
    context: Term,
    variables: Vec<(&'a Declaration, Term)>,
    places: FxHashMap<Term, Span>,
}

impl<'a> Checker<'a> {
    pub(super) fn assignment(&mut self, span: Span, dest: &Dest, e: ExprId) -> Term {
        match *dest {
            Dest::Declare(ref declaration) => {
                self.recorder.begin(&rule::VAR_INIT, span);
                self.fresh(declaration.name);
                let ty = self.written_type(&declaration.ty);
                self.expect(e, ty, declared_as(declaration.name.term, declaration.ty.span, ty));
                self.no_sizes(declaration.ty.sizes().next());
                self.bind_variable(declaration, ty);
            }
            Dest::Place(place) => {
                let is_element = matches!(self.tree.exprs[place].kind, ExprKind::Index(..));
                self.recorder.begin(if is_element { &rule::ARR_ASSIGN } else { &rule::ASSIGN }, span);
                let (ty, reason) = self.place(place);
                self.expect(e, ty, reason);
            }
            Dest::Wildcard(_) => unreachable!("`_ = e` is parsed as a multiple assignment"),
        }
        self.unit
    }

    /// The premises for a variable or an element that is assigned.
    fn place(&mut self, place: ExprId) -> (Term, Reason) {
        let Expr { span, ref kind } = self.tree.exprs[place];
        let ty = match *kind {
            ExprKind::Index(array, index) => self.element(array, index),
            ExprKind::Variable(term) => {
                let ty = self.variable(Name { term, span }, true);
                if let Some(&Binding::Variable { written, .. }) = self.scope.get(term) {
                    return (ty, declared_as(term, written, ty));
                }
                ty
            }
            _ => unreachable!("the grammar allows no other target"),
        };
        (ty, Reason::at(span, "{it} holds {type}", ty))
    }

    pub(super) fn multiple_assignment(&mut self, span: Span, dests: &'a [Dest], values: &[ExprId]) -> Term {
        let mut declared =
            Declared { context: self.scope.context, variables: Vec::new(), places: FxHashMap::default() };
        match (dests, values) {
            ([_, _, ..], &[e]) if let ExprKind::Call(call) = &self.tree.exprs[e].kind => {
                self.recorder.begin(&rule::MULTI_ASSIGN_CALL, span);
                self.assign_results(dests, call, &mut declared);
            }
            _ => self.assign_values(span, dests, values, &mut declared),
        }
        for (declaration, ty) in declared.variables {
            self.bind_variable(declaration, ty);
        }
        self.unit
    }

    fn assign_results(&mut self, dests: &'a [Dest], call: &Call, declared: &mut Declared<'a>) {
        self.recorder.premise(3);
        let function = self.callee(call, dests.len());
        self.recorder.premise(1);
        self.arguments(call, function);
        self.recorder.premise(2);
        let function = function.filter(|&index| self.functions[index].results.len() == dests.len());
        for (position, dest) in dests.iter().enumerate() {
            let (result, written) =
                function.map_or((Term::UNKNOWN, call.span), |f| self.functions[f].results[position]);
            let before = declared.context;
            let (ty, _) = self.destination(dest, declared);
            if !self.recorder.terms.unify(ty, result) {
                let [holds, gives] = [ty, result].map(|ty| a_type(self.recorder, ty));
                let (span, name) = (dest.span(self.tree), self.recorder.terms.text(call.name.term));
                let target = self.recorder.sources.quote(span, "this target");
                let message =
                    format!("{target} holds {holds}, but result {} of `{name}` is {gives}", position + 1);
                let failure =
                    Failure::new(span, message).related(written, format!("`{name}` returns {gives} here"));
                let wanted = self
                    .make(&DESTINATION, &[self.scope.context, before, Term::HERE, result, declared.context]);
                self.recorder.mismatch(wanted, failure);
            }
        }
    }

    fn assign_values(
        &mut self,
        span: Span,
        dests: &'a [Dest],
        values: &[ExprId],
        declared: &mut Declared<'a>,
    ) {
        let (rule, [targets, checked, inferred, counts]) = match self.dialect {
            Dialect::Cornell => (&cornell::MULTI_ASSIGN, [2, 1, 1, 3]),
            _ => (&rule::MULTI_ASSIGN, [1, 2, 3, 4]),
        };
        self.recorder.begin(rule, span);
        self.recorder.premise(targets);
        let expected: Vec<_> = dests.iter().map(|dest| self.destination(dest, declared)).collect();
        let fits = dests.len() == values.len();
        for (position, &e) in values.iter().enumerate() {
            if matches!(dests.get(position), Some(Dest::Wildcard(_))) {
                self.recorder.premise(inferred);
                let ty = self.type_of(e);
                self.recorder.terms.unify(expected[position].0, ty);
            } else {
                self.recorder.premise(checked);
                let (ty, reason) =
                    expected.get(position).copied().unwrap_or((Term::UNKNOWN, Reason::rule("")));
                // With a value too many or too few, the others may be meant for other targets.
                self.expect(e, ty, if fits { reason } else { reason.unsaid() });
            }
        }
        let failure = (!fits).then(|| {
            let (targets, values) = (counted(dests.len(), "target"), counted(values.len(), "value"));
            Failure::new(span, format!("this assignment has {targets} but {values}"))
        });
        let sizes = [dests.len(), values.len()].map(|count| self.recorder.terms.count(count));
        self.recorder.premise(counts);
        self.recorder.require_if(false, &EQUAL, &sizes, failure);
    }

    fn destination(&mut self, dest: &'a Dest, declared: &mut Declared<'a>) -> (Term, Reason) {
        let (span, before) = (dest.span(self.tree), declared.context);
        let (ty, reason) = match *dest {
            Dest::Declare(ref declaration) => {
                self.recorder.begin(&rule::DEST_DECL, span);
                let name = declaration.name;
                let earlier =
                    declared.places.insert(name.term, name.span).or(self.scope.declaration(name.term));
                self.fresh_in(before, name, earlier);
                self.no_sizes(declaration.ty.sizes().next());
                let ty = self.written_type(&declaration.ty);
                let meaning = self.make(&VAR, &[ty]);
                let entry = self.make(&MAPS_TO, &[name.term, meaning]);
                declared.context = self.make(&CONTEXT, &[before, entry]);
                declared.variables.push((declaration, ty));
                (ty, declared_as(name.term, declaration.ty.span, ty))
            }
            Dest::Wildcard(_) => {
                self.recorder.begin(&rule::DEST_WILD, span);
                (self.recorder.terms.fresh(), Reason::rule(""))
            }
            Dest::Place(place) => {
                let is_element = matches!(self.tree.exprs[place].kind, ExprKind::Index(..));
                self.recorder.begin(if is_element { &rule::DEST_INDEX } else { &rule::DEST_VAR }, span);
                self.place(place)
            }
        };
        self.recorder.conclude(&DESTINATION, &[self.scope.context, before, Term::HERE, ty, declared.context]);
        (ty, reason)
    }
}

pub(super) fn declared_as(name: Term, written: Span, ty: Term) -> Reason {
    Reason::at(written, "{name} is declared as {type}", ty).naming(name)
}
