//! `π ⊢_sb s₁ … sₘ` and `π ⊢_s s`.

use super::Checker;
use super::usage::Access;
use super::well_formed::Setting;
use crate::derivation::{Failure, Term};
use crate::languages::common::{Reason, type_mismatch};
use crate::languages::ddlang::rules::{course, statements as rule};
use crate::languages::ddlang::syntax::{
    Block, Conditional, Definition, ExprId, ExprKind, For, Name, Role, Stmt, StmtId, StmtKind, Values,
};
use crate::languages::ddlang::types::{
    ARRAY, BLOCK, IF, IF_GUARDS, IS_ENUMERABLE, IS_FRESH, IS_ITERABLE, IS_UNASSIGNED, RANGE, STATEMENT,
    STATEMENTS, THEN, THEN_ELSE, THEN_ELSE_IF, WHILE,
};
use crate::languages::ddlang::{Dialect, ONLY_IN_COURSE};
use crate::limits::deep;
use crate::source::Span;

const GUARD: Reason = Reason::rule("a condition is a bool");

impl Checker<'_> {
    pub(super) fn block(&mut self, statements: &[StmtId]) {
        let (before, mark) = (self.scope.context, self.scope.mark());
        self.recorder.begin(&rule::BLOCK, self.tree.extent(statements));
        statements.iter().for_each(|&s| self.statement(s));
        statements[..statements.len() - 1]
            .iter()
            .for_each(|&s| self.recorder.end_statement(self.tree.stmts[s].span));
        self.scope.restore(mark);
        self.recorder.conclude(&BLOCK, &[before, Term::HERE]);
    }

    pub(super) fn statement(&mut self, s: StmtId) {
        let Stmt { span, ref kind } = self.tree.stmts[s];
        let before = self.scope.context;
        deep(|| match *kind {
            StmtKind::Skip => self.recorder.begin(&rule::SKIP, span),
            StmtKind::Variables(ref group) if !self.is_course() => {
                self.variable_declaration(span, group, Setting::Body)
            }
            StmtKind::Variables(ref group) => {
                self.recorder.begin(&rule::LATE_VARIABLES, span);
                self.variable_declaration(span, group, Setting::Body);
            }
            StmtKind::Assign(v, e) => {
                self.recorder.begin(&rule::ASSIGN, span);
                let ty = self.accessed(v, Access::Write).ty;
                self.expect(e, ty, Reason::at(self.span(v), "{it} holds {type}", ty));
            }
            StmtKind::Call(ref call) => {
                self.recorder.begin(&rule::CALL, span);
                self.procedure_call(call);
            }
            StmtKind::Alloc(v) => {
                self.recorder.begin(&rule::ALLOC, span);
                let pointer = self.accessed(v, Access::Write);
                self.target(pointer, "only a pointer can be allocated");
            }
            StmtKind::Free(v) => {
                self.recorder.begin(&rule::FREE, span);
                let pointer = self.accessed(v, if self.is_course() { Access::Follow } else { Access::Write });
                self.target(pointer, "only a pointer can be freed");
            }
            StmtKind::If(ref conditional) => self.conditional(span, conditional, 0),
            StmtKind::While(e, ref body) => self.while_loop(span, e, body),
            StmtKind::Do(e, ref body) => {
                self.recorder.begin(&course::DO, span);
                self.while_loop(span, e, body);
                let parts = [self.span(e), self.tree.extent(&body.statements)];
                self.separate_if_bare(parts);
                let parts = parts.map(|span| self.recorder.terms.quote(span));
                let translation = self.make(&WHILE, &parts);
                self.recorder.conclude(&STATEMENT, &[before, translation]);
            }
            StmtKind::For(ref for_loop) => self.for_loop(span, for_loop),
        });
        self.decide();
        self.finish_assignments(
            matches!(*kind, StmtKind::Assign(v, _) if !matches!(self.tree.exprs[v].kind, ExprKind::Name(_))),
        );
        // Only `-e` gives the specified system a `var` as a statement, and ⊢_vd is then all there is to it.
        if self.is_course() || !matches!(kind, StmtKind::Variables(_)) {
            self.recorder.conclude(&STATEMENT, &[before, Term::HERE]);
        }
    }

    fn while_loop(&mut self, span: Span, e: ExprId, body: &Block) {
        self.recorder.begin(&rule::WHILE, span);
        self.expect(e, self.bool, GUARD);
        self.perhaps(|checker| checker.block(&body.statements));
    }

    /// On one line, a guard without an arrow would run into its statements.
    fn separate_if_bare(&mut self, [guard, body]: [Span; 2]) {
        let gap = self.recorder.sources.slice(Span::new(guard.end, body.start));
        if !gap.contains(['→', '>', '⟶', ')']) {
            self.recorder.end_statement(guard);
        }
    }

    /// From one of its branches on. Leaves the application open.
    fn conditional(&mut self, span: Span, whole: &Conditional, place: usize) {
        let (first, next, context) =
            (&whole.branches[place], whole.branches.get(place + 1), self.scope.context);
        let otherwise = whole.otherwise.as_ref().filter(|_| next.is_none());
        let sugar = match (whole.is_guarded, next, otherwise) {
            (false, None, _) => None,
            (false, Some(_), _) => Some(&rule::ELIF),
            (true, None, None) => Some(&course::GUARD),
            (true, None, Some(_)) => Some(&course::OTHERWISE),
            (true, Some(_), _) => Some(&course::GUARDS),
        };
        sugar.into_iter().for_each(|sugar| self.recorder.begin(sugar, span));
        self.recorder
            .begin(if next.is_some() || otherwise.is_some() { &rule::IF } else { &rule::IF_THEN }, span);
        self.expect(first.guard, self.bool, GUARD);
        let assigned = self.perhaps(|checker| checker.block(&first.body.statements));
        let mut last = None;
        let also_assigned = self.perhaps(|checker| match (next, otherwise) {
            (Some(next), _) => {
                last =
                    Some(deep(|| checker.later_branches(Span::new(next.start, span.end), whole, place + 1)))
            }
            (_, Some((word, block))) => {
                // On one line, `else if` would be read as `elif`.
                if !whole.is_guarded
                    && matches!(checker.tree.stmts[block.statements[0]].kind, StmtKind::If(_))
                {
                    checker.recorder.end_statement(*word);
                }
                checker.block(&block.statements);
            }
            _ => {}
        });
        self.join(assigned, also_assigned);
        if sugar.is_none() {
            return;
        }
        let body = self.tree.extent(&first.body.statements);
        if whole.is_guarded && (next.is_some() || otherwise.is_some()) {
            self.recorder.end_statement(body);
        }
        let [guard, body] = [self.span(first.guard), body].map(|span| self.recorder.terms.quote(span));
        let branches = match (last, otherwise) {
            (Some(block), _) => self.make(&THEN_ELSE_IF, &[guard, body, block]),
            (_, Some((_, block))) => {
                let form = if matches!(self.tree.stmts[block.statements[0]].kind, StmtKind::If(_)) {
                    &THEN_ELSE_IF
                } else {
                    &THEN_ELSE
                };
                let block = self.recorder.terms.quote(self.tree.extent(&block.statements));
                self.make(form, &[guard, body, block])
            }
            _ => self.make(&THEN, &[guard, body]),
        };
        let translation = self.make(&IF, &[branches]);
        self.recorder.conclude(&STATEMENT, &[context, translation]);
    }

    /// The `else` that further branches stand for. Gives it as a phrase.
    fn later_branches(&mut self, rest: Span, whole: &Conditional, place: usize) -> Term {
        let (context, quoted) = (self.scope.context, self.recorder.terms.quote(rest));
        let inner = self.make(if whole.is_guarded { &IF_GUARDS } else { &IF }, &[quoted]);
        self.recorder.begin(&rule::BLOCK, rest);
        self.conditional(rest, whole, place);
        self.recorder.conclude(&STATEMENT, &[context, inner]);
        let block = self.make(&STATEMENTS, &[inner]);
        self.recorder.conclude(&BLOCK, &[context, block]);
        block
    }

    fn for_loop(&mut self, span: Span, &For { counter, values, ref body }: &For) {
        let [strict, hiding] = match values {
            Values::Up(..) => [&rule::FOR_TO, &rule::HIDING_FOR_TO],
            Values::Down(..) => [&rule::FOR_DOWNTO, &rule::HIDING_FOR_DOWNTO],
            Values::In(_) => [&rule::FOR_IN, &rule::HIDING_FOR_IN],
        };
        let rule = if self.is_course() { hiding } else { strict };
        self.recorder.begin(rule, span);
        if !self.is_course() {
            self.fresh_counter(counter);
        }
        let (unassigned, last) = (if self.is_course() { 1 } else { 2 }, rule.premises.len() as u8);
        self.recorder.premise(unassigned + 1);
        let ty = match values {
            Values::Up(e1, e2) | Values::Down(e1, e2) => self.counted_type(e1, e2, last),
            Values::In(e) => self.element_type(e, last),
        };
        let mark = self.scope.mark();
        let hidden = self.scope.declaration(counter.term);
        let index = self.declare_variable(counter, Role::Counter, ty);
        self.variables[index].hides = hidden;
        self.show_variable(counter.term, ty);
        self.recorder.premise(last - 1);
        let assigned = self.perhaps(|checker| checker.block(&body.statements));
        self.after_counting(assigned);
        self.scope.restore(mark);

        let failure = self.variables[index].assigned.map(|place| {
            Failure::new(
                place,
                format!("the counter `{}` must not be assigned in its loop", self.text(counter)),
            )
            .label("assigned here")
            .related(counter.span, "the loop sets it")
            .help("use `while` to step in another way")
        });
        let quoted = self.recorder.terms.quote(self.tree.extent(&body.statements));
        self.recorder.premise(unassigned);
        self.recorder.require(&IS_UNASSIGNED, &[counter.term, quoted], failure);
    }

    fn fresh_counter(&mut self, counter: Name) {
        let failure = self.scope.get(counter.term).copied().map(|index| {
            self.variables[index].doubt();
            let failure = self.redeclared(counter, self.variables[index].name.span);
            failure.help("a `for` loop declares its own counter, so it needs a new name").note(ONLY_IN_COURSE)
        });
        self.recorder.require(&IS_FRESH, &[counter.term], failure);
    }

    /// The premises on the first and last value, and the side condition, which has this number.
    fn counted_type(&mut self, e1: ExprId, e2: ExprId, number: u8) -> Term {
        let (first, last) = (self.expression(e1), self.expression(e2));
        self.convert(last, first.ty, Reason::at(self.span(e1), "the loop starts at {type}", first.ty));
        self.recorder.terms.default_to(first.ty, self.int);
        self.decide();
        let ty = self.recorder.terms.resolve(first.ty);
        let is_enumeration = self.declaration_of(ty).is_some_and(|(index, _)| {
            !self.is_hidden(index)
                && matches!(self.declared[index].syntax.definition, Definition::Enumeration(_))
        });
        let is_enumerable = is_enumeration || [self.int, self.char, Term::UNKNOWN].contains(&ty);
        let failure = (!is_enumerable).then(|| {
            type_mismatch(self.recorder, self.span(e1), ty, "an int, a char or a constant of an enumeration")
                .note("a `for` loop counts from one value to the next")
        });
        self.recorder.premise(number);
        self.recorder.require(&IS_ENUMERABLE, &[ty], failure);
        if is_enumerable { ty } else { Term::UNKNOWN }
    }

    /// The premise on the collection, and the side condition, which has this number.
    fn element_type(&mut self, e: ExprId, number: u8) -> Term {
        let collection = self.expression(e).ty;
        if self.recorder.terms.is_open(collection) {
            let parts = [self.make(&RANGE, &[self.int, Term::ANY, Term::ANY]), self.recorder.terms.fresh()];
            let array = self.make(&ARRAY, &parts);
            self.recorder.terms.unify(collection, array);
        }
        self.decide();
        let ty = self.unfold(collection);
        let abstract_type = self.declaration_of(ty).filter(|&(index, _)| self.is_hidden(index));
        let abstract_type = abstract_type
            .as_ref()
            .map(|(index, arguments)| (self.text(self.declared[*index].syntax.name), &arguments[..]));
        if let Some(("Set", &[element])) = abstract_type {
            self.recorder.choose(&course::FOR_SET);
            return element;
        }
        let is_abstract = abstract_type.is_some();
        let element = self.recorder.terms.parts(ty, &ARRAY).and_then(<[_]>::last).copied();
        let failure = (element.is_none() && ty != Term::UNKNOWN).then(|| {
            type_mismatch(
                self.recorder,
                self.span(e),
                ty,
                if self.dialect == Dialect::Course { "an array or a set" } else { "an array" },
            )
            .help_if(ty == self.int, "to count, write `for i := 1 to n`")
            .help_if(is_abstract, "take a copy apart with `while` and the type's operations")
        });
        self.recorder.premise(number);
        self.recorder.require(&IS_ITERABLE, &[collection, element.unwrap_or(Term::ANY)], failure);
        element.unwrap_or(Term::UNKNOWN)
    }
}
