//! `π ⊢_e e : θ`.

use super::usage::Access;
use super::well_formed::Setting;
use super::{Checker, Typed};
use crate::derivation::{Failure, Term};
use crate::languages::common::{PARENTHESES, Reason};
use crate::languages::ddlang::rules::{course, expressions as rule};
use crate::languages::ddlang::syntax::{Expr, ExprId, ExprKind, Name, Operator};
use crate::languages::ddlang::types::{
    BOOL, CALL, CHAR, DEREFERENCE, HAS_TYPE, INT, IS_IN_SCRIPT, POINTER, REAL, SELECTION, STRING,
};
use crate::limits::deep;
use crate::source::Span;

const CHAIN: Reason = Reason::rule("comparisons do not chain: for `a < b < c` write `a < b && b < c`");
const LOGIC: Reason = Reason::rule("`&&`, `||` and `!` work on bools");
const ARITHMETIC: Reason = Reason::rule("arithmetic works on ints and reals");

impl Checker<'_> {
    pub(super) fn expression(&mut self, e: ExprId) -> Typed {
        self.accessed(e, Access::Read)
    }

    pub(super) fn expect(&mut self, e: ExprId, ty: Term, reason: Reason) {
        self.wanted = Some(ty).filter(|_| matches!(self.tree.exprs[e].kind, ExprKind::Call(_)));
        let found = self.expression(e);
        self.convert(found, ty, reason);
    }

    /// `access` is what happens to `e` if it is a variable or a part of one.
    pub(super) fn accessed(&mut self, e: ExprId, access: Access) -> Typed {
        let Expr { span, ref kind } = self.tree.exprs[e];
        let mut axiom = |rule, form| {
            self.recorder.begin(rule, span);
            self.make(form, &[])
        };
        let ty = match *kind {
            ExprKind::Integer => axiom(&rule::INTEGER, &INT),
            ExprKind::Real => axiom(&rule::REAL, &REAL),
            ExprKind::Boolean => axiom(&rule::BOOLEAN, &BOOL),
            ExprKind::Character => axiom(&rule::CHARACTER, &CHAR),
            ExprKind::String => axiom(&rule::STRING, &STRING),
            ExprKind::Infinity => axiom(&rule::INFINITY, &INT),
            ExprKind::Name(term) => self.name(Name { term, span }, access),
            ExprKind::Index(..) => return deep(|| self.indexed(e, access)),
            _ => deep(|| self.compound(span, kind, access)),
        };
        self.conclude_typing(Term::HERE, ty)
    }

    pub(super) fn conclude_typing(&mut self, subject: Term, ty: Term) -> Typed {
        Typed { ty, node: self.recorder.conclude(&HAS_TYPE, &[self.scope.context, subject, ty]) }
    }

    fn compound(&mut self, span: Span, kind: &ExprKind, access: Access) -> Term {
        match *kind {
            ExprKind::Deref(v) => {
                self.recorder.begin(&rule::DEREF, span);
                self.dereference(v, access)
            }
            ExprKind::Field(v, ref field) => {
                self.recorder.begin(&rule::FIELD, span);
                let tuple = self.accessed(v, access);
                self.field(tuple, self.span(v), **field)
            }
            ExprKind::Arrow(v, ref field) => {
                [&rule::ARROW, &rule::FIELD, &rule::DEREF]
                    .into_iter()
                    .for_each(|rule| self.recorder.begin(rule, span));
                let (target, mut pointer) =
                    (self.dereference(v, access), self.recorder.terms.quote(self.span(v)));
                // `#` binds tighter than anything else.
                if !matches!(
                    self.tree.exprs[v].kind,
                    ExprKind::Name(_) | ExprKind::Deref(_) | ExprKind::Call(_)
                ) {
                    pointer = self.make(&PARENTHESES, &[pointer]);
                }
                let followed = self.make(&DEREFERENCE, &[pointer]);
                let tuple = self.conclude_typing(followed, target);
                let ty = self.field(tuple, Span::default(), **field);
                let enclosed = self.make(&PARENTHESES, &[followed]);
                let selection = self.make(&SELECTION, &[enclosed, field.term]);
                self.conclude_typing(selection, ty).ty
            }
            ExprKind::Binary(Operator::Arithmetic, e1, e2) => {
                self.recorder.begin(&rule::INT_ARITH, span);
                let operands = [self.expression(e1), self.expression(e2)];
                self.arithmetic(&operands, &rule::REAL_ARITH)
            }
            ExprKind::Negate(e) => {
                self.recorder.begin(&rule::INT_NEG, span);
                let operand = self.expression(e);
                self.arithmetic(&[operand], &rule::REAL_NEG)
            }
            ExprKind::Binary(Operator::Logic, e1, e2) => {
                self.recorder.begin(&rule::LOGIC, span);
                let left = self.expression(e1);
                self.convert(left, self.bool, LOGIC);
                self.expect(e2, self.bool, LOGIC.after(Some(left.ty)));
                self.bool
            }
            ExprKind::Not(e) => {
                self.recorder.begin(&rule::NOT, span);
                self.expect(e, self.bool, LOGIC);
                self.bool
            }
            ExprKind::Binary(Operator::Comparison, e1, e2) => {
                self.recorder.begin(&rule::COMPARE, span);
                let mut sides = [(self.expression(e1), e1), (self.expression(e2), e2)];
                let [left, right] = sides.map(|side| self.recorder.terms.resolve(side.0.ty));
                // An int gives way to a real, and to a type that may yet become one.
                if left == self.int && (right == self.real || self.recorder.terms.is_open(right)) {
                    sides.reverse();
                }
                let [(fixed, e), (other, _)] = sides;
                let reason = match self.tree.exprs[e].kind {
                    ExprKind::Binary(Operator::Comparison, ..) if right != self.bool => CHAIN,
                    _ => Reason::at(self.span(e), "it is compared with {type}", fixed.ty),
                };
                self.convert(other, fixed.ty, reason);
                self.bool
            }
            ExprKind::Call(ref call) => {
                self.recorder.begin(&rule::CALL, span);
                self.function_call(call)
            }
            ExprKind::Infix(ref call) => {
                self.recorder.begin(&course::INFIX, span);
                self.recorder.begin(&rule::CALL, span);
                let ty = self.function_call(call);
                let [left, right] = [0, 1]
                    .map(|place| self.recorder.terms.quote(self.tree.exprs[call.arguments[place]].span));
                let translation = self.make(&CALL, &[call.name.term, left, right]);
                self.conclude_typing(translation, ty).ty
            }
            ExprKind::Getenv(written) => {
                self.recorder.begin(&course::GETENV, span);
                let ty = self.well_formed(written, Setting::Body);
                let failure = (self.routine != Term::UNKNOWN).then(|| {
                    Failure::new(span, "only a script can call `getenv`")
                        .help("call it there, and pass the value as an argument")
                });
                self.recorder.require_if(false, &IS_IN_SCRIPT, &[], failure);
                self.expand(ty)
            }
            _ => {
                self.recorder.begin(&rule::NULL, span);
                let target = self.recorder.terms.fresh();
                self.make(&POINTER, &[target])
            }
        }
    }

    /// Converts the operands to `real` and takes `on_reals` if one of them is a real, and else to `int`.
    fn arithmetic(&mut self, operands: &[Typed], on_reals: &'static crate::derivation::Rule) -> Term {
        let has = |ty| operands.iter().any(|operand| self.recorder.terms.resolve(operand.ty) == ty);
        let is_real = has(self.real);
        let ty = if is_real { self.real } else { self.int };
        if is_real {
            self.recorder.choose(on_reals);
        }
        let mut wrong = None;
        for &operand in operands {
            // A second operand of the same wrong type is the same mistake.
            if wrong == Some(operand.ty) && operand.ty != Term::UNKNOWN {
                self.refute_again(operand, ty);
                continue;
            }
            self.convert(operand, ty, ARITHMETIC);
            let own = self.recorder.terms.resolve(operand.ty);
            if ![self.int, self.real].contains(&own) && !self.recorder.terms.is_open(own) {
                wrong = Some(operand.ty);
            }
        }
        if wrong.is_some() && !is_real { Term::UNKNOWN } else { ty }
    }
}
