//! `Γ ⊢ s : R ⊣ Γ′`.

use super::Checker;
use crate::derivation::{Failure, Term};
use crate::languages::common::{LOOKUP, Reason};
use crate::languages::xi::Dialect;
use crate::languages::xi::rules::statements as rule;
use crate::languages::xi::syntax::{Declaration, ExprId, Stmt, StmtId, StmtKind};
use crate::languages::xi::types::{RET, STATEMENT, TYPES};
use crate::limits::deep;
use crate::source::Span;
use crate::text::counted;

const GUARD: Reason = Reason::rule("a condition is a bool");

impl Checker<'_> {
    /// Gives R, and leaves Γ′ in the scope.
    pub(super) fn statement(&mut self, s: StmtId) -> Term {
        let Stmt { span, ref kind } = self.tree.stmts[s];
        let before = self.scope.context;
        let outcome = deep(|| match *kind {
            StmtKind::Block(ref body) => self.block(span, body),
            StmtKind::If(e, s, None) => {
                self.recorder.begin(&rule::IF, span);
                self.expect(e, self.bool, GUARD);
                self.nested(s);
                self.unit
            }
            StmtKind::If(e, s1, Some(s2)) => {
                self.recorder.begin(&rule::IF_ELSE, span);
                self.expect(e, self.bool, GUARD);
                let (r1, r2) = (self.nested(s1), self.nested(s2));
                [self.unit, Term::UNKNOWN]
                    .into_iter()
                    .find(|outcome| [r1, r2].contains(outcome))
                    .unwrap_or(self.void)
            }
            StmtKind::While(e, s) => {
                self.recorder.begin(&rule::WHILE, span);
                self.expect(e, self.bool, GUARD);
                self.nested(s);
                self.unit
            }
            StmtKind::Call(ref call) => {
                self.recorder.begin(&rule::PR_CALL, span);
                let procedure = self.callee(call, 0);
                self.arguments(call, procedure);
                self.unit
            }
            StmtKind::Return(ref values) => {
                self.recorder.begin(&rule::RETURN, span);
                self.returned(span, values);
                self.void
            }
            StmtKind::Declare(ref declaration) => self.declaration(span, declaration),
            StmtKind::Assign(ref dest, e) => self.assignment(span, dest, e),
            StmtKind::MultiAssign(ref sides) => self.multiple_assignment(span, &sides.0, &sides.1),
        });
        self.recorder.conclude(&STATEMENT, &[before, Term::HERE, outcome, self.scope.context]);
        outcome
    }

    /// A statement whose declarations end with it.
    fn nested(&mut self, s: StmtId) -> Term {
        let mark = self.scope.mark();
        let outcome = self.statement(s);
        self.scope.restore(mark);
        outcome
    }

    fn block(&mut self, span: Span, body: &[StmtId]) -> Term {
        let Some((&last, others)) = body.split_last() else {
            self.recorder.begin(&rule::EMPTY, span);
            return self.unit;
        };
        let is_strict = self.dialect != Dialect::Wroclaw;
        self.recorder.begin(if is_strict { &rule::SEQ } else { &rule::LENIENT_SEQ }, span);
        let mark = self.scope.mark();
        let (mut has_returned, mut is_guarded) = (false, false);
        for (&s, &next) in others.iter().zip(&body[1..]) {
            let (before, span) = (self.scope.context, self.tree.stmts[s].span);
            if self.statement(s) == self.void && is_strict {
                let failure = Failure::new(self.tree.stmts[next].span, "this statement can never run")
                    .label("unreachable")
                    .related(span, "because this always returns");
                let wanted = self.make(&STATEMENT, &[before, Term::HERE, self.unit, self.scope.context]);
                self.recorder.mismatch(wanted, (!is_guarded).then_some(failure));
                has_returned |= !is_guarded;
            }
            // In `elif (c) {…}` the block was meant to run only sometimes.
            is_guarded = matches!(&self.tree.stmts[s].kind, StmtKind::Call(call) if self.scope.get(call.name.term).is_none())
                && matches!(self.tree.stmts[next].kind, StmtKind::Block(_));
            self.recorder.end_statement(span);
        }
        self.recorder.premise(2);
        let outcome = self.statement(last);
        self.scope.restore(mark);
        if has_returned { Term::UNKNOWN } else { outcome }
    }

    /// The premises of Return.
    fn returned(&mut self, span: Span, values: &[ExprId]) {
        let function = &self.functions[self.current];
        let (name, count) = (function.name, function.results.len());
        let fits = count == values.len();
        let failure = (!fits).then(|| {
            let owner = self.recorder.terms.text(name.term);
            let [declared, given] = [count, values.len()]
                .map(|count| if count == 0 { "nothing".to_owned() } else { counted(count, "value") });
            let place = function.results.first().zip(function.results.last());
            let place = place.map_or(name.span, |(first, last)| first.1.to(last.1));
            Failure::new(span, format!("`{owner}` returns {declared}, but this returns {given}"))
                .related((!place.is_empty()).then_some(place), format!("declared to return {declared}"))
        });
        let types = match fits {
            true => self.recorder.terms.arguments(function.ty)[1],
            false => self.make(&TYPES, &vec![Term::ANY; values.len()]),
        };
        let entry = self.make(&RET, &[types]);
        self.recorder.require(&LOOKUP, &[self.scope.context, self.rho, entry], failure);
        for (position, &e) in values.iter().enumerate() {
            let (ty, written) =
                if fits { self.functions[self.current].results[position] } else { (Term::UNKNOWN, span) };
            self.expect(e, ty, Reason::at(written, "{name} returns {type}", ty).naming(name.term));
        }
    }

    fn declaration(&mut self, span: Span, declaration: &Declaration) -> Term {
        let has_sizes = declaration.ty.sizes().next().is_some();
        self.recorder.begin(if has_sizes { &rule::ARRAY_DECL } else { &rule::VAR_DECL }, span);
        self.fresh(declaration.name);
        if has_sizes {
            declaration
                .ty
                .sizes()
                .for_each(|e| _ = self.expect(e, self.int, Reason::rule("a size is an int")));
            self.recorder.premise(3);
            self.no_sizes(declaration.ty.late_size());
        }
        let ty = self.written_type(&declaration.ty);
        self.bind_variable(declaration, ty);
        self.unit
    }
}
