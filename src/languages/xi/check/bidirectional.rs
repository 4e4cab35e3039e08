//! `Γ ⊢ e ↑ τ` and `Γ ⊢ e ↓ τ`.

use super::{Checker, INDEX, operand_reason};
use crate::derivation::{Failure, Rule, Term};
use crate::languages::common::{EQUAL, Reason, type_mismatch};
use crate::languages::xi::rules::bidirectional as rule;
use crate::languages::xi::syntax::{Expr, ExprId, ExprKind, Name, Operator};
use crate::languages::xi::types::{ADDABLE, ARRAY, CHECKS, INFERS, NOT_EMPTY};
use crate::limits::deep;
use crate::source::Span;

const CHAIN: Reason = Reason::rule("comparisons do not chain: for `a < b < c` write `a < b & b < c`");

impl Checker<'_> {
    pub(super) fn infer(&mut self, e: ExprId) -> Term {
        let Expr { span, ref kind } = self.tree.exprs[e];
        self.recorder.begin(self.inferring_rule(kind), span);
        let ty = deep(|| self.inferring_premises(span, kind));
        self.recorder.conclude(&INFERS, &[self.scope.context, Term::HERE, ty]);
        ty
    }

    fn inferring_rule(&self, kind: &ExprKind) -> &'static Rule {
        match kind {
            ExprKind::Integer => &rule::INT,
            ExprKind::Character => &rule::CHAR,
            ExprKind::Boolean(_) => &rule::BOOL,
            ExprKind::String => &rule::STRING,
            ExprKind::Variable(_) => &rule::VAR,
            ExprKind::Index(..) => &rule::INDEX,
            ExprKind::Length(_) if self.request.unify => &rule::SOLVE_LENGTH,
            ExprKind::Length(_) => &rule::LENGTH,
            ExprKind::Array(_) => &rule::ARRAY,
            ExprKind::Binary(Operator::Add, ..) => &rule::ADD,
            ExprKind::Binary(Operator::Arithmetic, ..) => &rule::ARITH,
            ExprKind::Binary(Operator::Order, ..) => &rule::ORDER,
            ExprKind::Binary(Operator::Logic, ..) => &rule::LOGIC,
            ExprKind::Binary(Operator::Equality, ..) => &rule::EQUAL,
            ExprKind::Negate(_) => &rule::NEG,
            ExprKind::Not(_) => &rule::NOT,
            ExprKind::Call(_) => &rule::CALL,
        }
    }

    fn inferring_premises(&mut self, span: Span, kind: &ExprKind) -> Term {
        match *kind {
            ExprKind::Length(e) if self.request.unify => {
                self.solve_length(e);
                self.int
            }
            ExprKind::Array(ref elements) => {
                let count = self.recorder.terms.count(elements.0.len());
                let Some((&first, others)) = elements.0.split_first() else {
                    let failure = Failure::new(span, "the type of `{}` cannot be inferred here")
                        .label("no element tells its type")
                        .help("put it where a type is expected, such as on the right of `==` or `+`");
                    self.recorder.skip_premise();
                    self.recorder.premise(3);
                    self.recorder.fail(&NOT_EMPTY, &[count], failure);
                    return Term::UNKNOWN;
                };
                let ty = self.infer(first);
                for &e in others {
                    self.check(e, ty, Reason::at(self.span(first), "the first element is {type}", ty));
                }
                self.recorder.premise(3);
                self.recorder.condition(&NOT_EMPTY, &[count]);
                self.array(ty)
            }
            ExprKind::Binary(Operator::Add, e1, e2) => {
                let ty = self.infer(e1);
                self.recorder.premise(3);
                let ty = self.addable(ty, |checker| checker.not_addable(e1, ty));
                self.recorder.premise(2);
                self.check(e2, ty, Reason::at(self.span(e1), "the left side is {type}", ty));
                ty
            }
            ExprKind::Binary(Operator::Equality, e1, e2) => {
                let ty = self.infer(e1);
                self.check(e2, ty, Reason::at(self.span(e1), "it is compared with {type}", ty));
                self.bool
            }
            _ => self.common_premises(span, kind),
        }
    }

    /// The premises of the rules in which Cornell and Wrocław differ only by their arrows.
    pub(super) fn common_premises(&mut self, span: Span, kind: &ExprKind) -> Term {
        match *kind {
            ExprKind::Integer | ExprKind::Character => self.int,
            ExprKind::Boolean(_) => self.bool,
            ExprKind::String => self.array(self.int),
            ExprKind::Variable(term) => self.variable(Name { term, span }, false),
            ExprKind::Index(e1, e2) => self.element(e1, e2),
            ExprKind::Length(e) => {
                self.element_of(e, "`length` measures an array");
                self.int
            }
            ExprKind::Binary(operator, e1, e2) => {
                let operand = if operator == Operator::Logic { self.bool } else { self.int };
                let reason = match (operator, &self.tree.exprs[e1].kind) {
                    (Operator::Order, ExprKind::Binary(Operator::Order, ..)) => CHAIN,
                    _ => operand_reason(operator),
                };
                let wrong = self.expect(e1, operand, reason);
                self.expect(e2, operand, operand_reason(operator).after(wrong));
                if operator == Operator::Arithmetic { self.int } else { self.bool }
            }
            ExprKind::Negate(e) => {
                self.expect(e, self.int, Reason::rule("`-` negates an int; a bool is negated by `!`"));
                self.int
            }
            ExprKind::Not(e) => {
                self.expect(e, self.bool, Reason::rule("`!` negates a bool"));
                self.bool
            }
            ExprKind::Call(ref call) => self.function_call(call),
            ExprKind::Array(_) => unreachable!("each system has its own rule for arrays"),
        }
    }

    pub(super) fn check(&mut self, e: ExprId, ty: Term, reason: Reason) -> Option<Term> {
        let Expr { span, ref kind } = self.tree.exprs[e];
        let mut wrong = None;
        deep(|| match *kind {
            ExprKind::Binary(Operator::Add, e1, e2) => {
                self.recorder.begin(&rule::CHECK_ADD, span);
                self.recorder.premise(3);
                let operand = self.addable(ty, |checker| checker.sum_is_no_bool(span, reason));
                self.recorder.premise(1);
                wrong = self.check(e1, operand, reason);
                self.check(e2, operand, reason.after(wrong));
            }
            ExprKind::Array(ref elements) if let Some(element) = self.expected_element(ty) => {
                self.recorder.begin(&rule::CHECK_ARRAY, span);
                elements
                    .0
                    .iter()
                    .fold(None, |wrong, &e| self.check(e, element, reason.after(wrong)).or(wrong));
            }
            ExprKind::Index(e1, e2) => {
                self.recorder.begin(&rule::CHECK_INDEX, span);
                let array = self.array(ty);
                self.check(e1, array, reason);
                self.check(e2, self.int, INDEX);
            }
            _ => {
                self.recorder.begin(&rule::SWITCH, span);
                let found = self.infer(e);
                if self.recorder.terms.unify(found, ty) {
                    return self.recorder.condition(&EQUAL, &[found, ty]);
                }
                let failure = self.mismatch(e, found, ty, reason);
                self.recorder.deny(&EQUAL, &[found, ty], failure);
                wrong = Some(found);
            }
        });
        self.recorder.conclude(&CHECKS, &[self.scope.context, Term::HERE, ty]);
        wrong
    }

    fn expected_element(&self, ty: Term) -> Option<Term> {
        self.recorder.terms.parts(ty, &ARRAY).map(|parts| parts[0]).or((ty == Term::UNKNOWN).then_some(ty))
    }

    /// `τ is int or an array`. Gives the type to expect of the operands.
    fn addable(&mut self, ty: Term, failure: impl FnOnce(&mut Self) -> Failure) -> Term {
        let failure = (ty == self.bool).then(|| failure(self));
        self.recorder.require(&ADDABLE, &[ty], failure);
        if ty == self.bool { Term::UNKNOWN } else { ty }
    }

    pub(super) fn not_addable(&mut self, e: ExprId, ty: Term) -> Failure {
        let failure = type_mismatch(self.recorder, self.span(e), ty, "an int or an array");
        failure.note("`+` adds ints or joins arrays; bools are combined by `&` and `|`")
    }

    fn sum_is_no_bool(&mut self, span: Span, reason: Reason) -> Failure {
        let subject = self.recorder.sources.quote(span, "this");
        let failure = Failure::new(span, format!("{subject} is a sum, but a bool is needed here"));
        reason.explain(self.recorder, failure.label("`+` gives an int or an array"))
    }
}
