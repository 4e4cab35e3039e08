//! Cornell's `Γ ⊢ e : τ`. `{}` has every array type, so types are found by unification.

use super::{Checker, operand_reason};
use crate::derivation::{Failure, NodeId, Rule, Term};
use crate::languages::common::Reason;
use crate::languages::xi::Dialect;
use crate::languages::xi::rules::cornell as rule;
use crate::languages::xi::syntax::{Expr, ExprId, ExprKind, Operator};
use crate::languages::xi::types::{ARRAY, HAS_TYPE};
use crate::limits::deep;

/// A `+`, `==` or `!=` whose rule depends on a type that was not solved when it was reached.
pub(super) struct Overload {
    node: NodeId,
    operator: Operator,
    left: ExprId,
    operand: Term,
    context: Term,
}

impl Checker<'_> {
    pub(super) fn typed(&mut self, e: ExprId) -> Term {
        let Expr { span, ref kind } = self.tree.exprs[e];
        self.recorder.begin(plain_rule(kind), span);
        let mut open = None;
        let ty = deep(|| match *kind {
            ExprKind::Array(ref elements) => {
                let Some((&first, others)) = elements.0.split_first() else {
                    let element = self.recorder.terms.fresh();
                    return self.array(element);
                };
                let ty = self.typed(first);
                for &e in others {
                    self.typed_as(e, ty, Reason::at(self.span(first), "the first element is {type}", ty));
                }
                self.array(ty)
            }
            ExprKind::Binary(operator @ (Operator::Add | Operator::Equality), e1, e2) => {
                let ty = self.typed(e1);
                if operator == Operator::Add && self.recorder.terms.resolve(ty) == self.bool {
                    let (wanted, failure) = (self.typing(self.int), self.not_addable(e1, ty));
                    self.recorder.mismatch(wanted, failure);
                    self.typed_as(e2, self.int, operand_reason(operator).after(Some(self.bool)));
                    return Term::UNKNOWN;
                }
                self.typed_as(e2, ty, Reason::at(self.span(e1), "the left side is {type}", ty));
                self.recorder.choose(self.overloaded_rule(operator, ty));
                open = self.recorder.terms.is_open(ty).then_some((operator, e1, ty));
                if operator == Operator::Add { ty } else { self.bool }
            }
            _ => self.common_premises(span, kind),
        });
        let context = self.scope.context;
        let node = self.recorder.conclude(&HAS_TYPE, &[context, Term::HERE, ty]);
        self.overloads.extend(open.map(|(operator, left, operand)| Overload {
            node,
            operator,
            left,
            operand,
            context,
        }));
        ty
    }

    pub(super) fn typed_as(&mut self, e: ExprId, ty: Term, reason: Reason) -> Option<Term> {
        let found = self.typed(e);
        if self.recorder.terms.unify(found, ty) {
            return None;
        }
        self.recorder.terms.default_to(found, self.int);
        let (wanted, failure) = (self.typing(ty), self.mismatch(e, found, ty, reason));
        self.recorder.mismatch(wanted, failure);
        Some(found)
    }

    fn overloaded_rule(&self, operator: Operator, operand: Term) -> &'static Rule {
        let is_array = self.recorder.terms.parts(operand, &ARRAY).is_some();
        match operator {
            Operator::Add if is_array => &rule::CONCAT,
            Operator::Add => &rule::ARITH,
            _ if is_array => &rule::ARRAY_EQUAL,
            _ if self.recorder.terms.resolve(operand) == self.bool => &rule::LOGIC,
            _ => &rule::COMPARE,
        }
    }

    /// Makes every type concrete, and settles the operators that waited for that.
    pub(super) fn settle_overloads(&mut self) {
        if self.dialect == Dialect::Cornell {
            self.recorder.terms.default_all_to(self.int);
        }
        for Overload { node, operator, left, operand, context } in std::mem::take(&mut self.overloads) {
            self.recorder.revise(node, self.overloaded_rule(operator, operand));
            if operator == Operator::Add && self.recorder.terms.resolve(operand) == self.bool {
                let span = self.recorder.node(node).span;
                let failure =
                    Failure::new(span, "this sum would have to be a bool, but `+` gives an int or an array")
                        .related(self.span(left), "this can be an int or an array, and then so is the sum");
                let wanted = self.make(&HAS_TYPE, &[context, Term::HERE, self.int]);
                let mut failure = Some(failure);
                for operand in self.recorder.premises_of(node) {
                    self.recorder.refute(operand, wanted, failure.take());
                }
                let unknown = self.make(&HAS_TYPE, &[context, Term::HERE, Term::UNKNOWN]);
                self.recorder.restate(node, unknown);
            }
        }
    }
}

/// The rule for an expression, until its operands show that an operator is another one.
fn plain_rule(kind: &ExprKind) -> &'static Rule {
    match kind {
        ExprKind::Integer => &rule::INT,
        ExprKind::Character => &rule::CHAR,
        ExprKind::Boolean(true) => &rule::TRUE,
        ExprKind::Boolean(false) => &rule::FALSE,
        ExprKind::String => &rule::STRING,
        ExprKind::Variable(_) => &rule::VAR,
        ExprKind::Index(..) => &rule::INDEX,
        ExprKind::Length(_) => &rule::LENGTH,
        ExprKind::Array(_) => &rule::ARRAY,
        ExprKind::Binary(Operator::Add | Operator::Arithmetic, ..) => &rule::ARITH,
        ExprKind::Binary(Operator::Order | Operator::Equality, ..) => &rule::COMPARE,
        ExprKind::Binary(Operator::Logic, ..) => &rule::LOGIC,
        ExprKind::Negate(_) => &rule::NEG,
        ExprKind::Not(_) => &rule::NOT,
        ExprKind::Call(_) => &rule::CALL,
    }
}
