//! ΔΔLang's phrases as terms.

use super::lexer::Token;
use super::parse::{grouped, parse};
use super::syntax::{
    Bound, BoundKind, Call, Conditional, Definition, ExprId, ExprKind, Group, Head, Item, Module, Name, Role,
    StmtId, StmtKind, Tree, TypeDeclaration, TypeId, TypeKind, Unit, Values,
};
use super::types::{self, DEREFERENCE, IF, IF_GUARDS, POINTER, SELECTION, STATEMENTS};
pub use super::types::{CALL, THEN, THEN_ELSE, WHILE};
use super::{COURSE, Dialect};
use crate::derivation::{Form, Term, Terms};
use crate::languages::common::Parsed;
use crate::languages::marking::{Phrases, Sort, sign_between};
use crate::limits::deep;
use crate::source::{File, Span};
use crate::system::System;
use crate::text::literal_length;

const EXPRESSION: Sort = Sort("proc p() x := ", " end proc");
const TYPE: Sort = Sort("proc p(in x: ", ") skip end proc");
const RANGE: Sort = Sort("type t = array[", "] of int");
const BOUND: Sort = Sort("type t = array[", " ..1] of int");
const VARIABLES: Sort = Sort("proc p() ", "; skip end proc");
const STATEMENT: Sort = Sort("proc p() skip; ", " end proc");
const BLOCK: Sort = Sort("proc p() if true then ", " fi end proc");
/// What follows an `if` or an `elif`.
const BRANCHES: Sort = Sort("proc p() if ", " end proc");
const GUARDED: Sort = Sort("proc p() if ", "\nend proc");
const BODY: Sort = Sort("proc p() ", " end proc");
pub const ITEM: Sort = Sort("\n", "");
const PROGRAM: Sort = Sort("", "");

/// Unlike a name, it is no variable.
pub static LITERAL: Form = Form::new("$0 ");
static PREFIX: Form = Form::new("$0$0");
static INFIX: Form = Form::new("$0 $0 $0");
pub static ARROW: Form = Form::new("$0`->`$0");
pub static INDEX: Form = Form::new("$0`[`$*`]`");
pub static BOUNDS: Form = Form::new("$0`..`$0");
pub static APPLIED: Form = Form::new("$0` of `$*");
pub static TYPED: Form = Form::new("$0`: `$0");
pub static MODED: Form = Form::new("$0 $0`: `$0");
pub static VAR: Form = Form::new("`var `$*`: `$0");
pub static ASSIGN: Form = Form::new("$0` := `$0");
pub static PROCEDURE_CALL: Form = Form::new("$0`(`$*`)`");
pub static THEN_ELIF: Form = Form::new("$0` then `$0` elif `$0");
pub static DO: Form = Form::new("`do `$0` → `$0` od`");
pub static GUARD: Form = Form::new("$0` → `$0` fi`");
pub static OTHERWISE: Form = Form::new("$0` → `$0` [] otherwise → `$0` fi`");
pub static GUARDS: Form = Form::new("$0` → `$0` [] `$0");
pub static BACKTICKS: Form = Form::new("$0 $0 $0");
pub static GETENV: Form = Form::new("`getenv(`$0`: `$0`)`");
/// Its text, and then what it is computed from.
pub static COMPUTED: Form = Form::new("⟨$0: $*⟩");
pub static ABSTRACT: Form = Form::new("abstract");
static SPEC: Form = Form::new("`spec `$0` where `$0");
pub static IMPLEMENT: Form = Form::new("`implement `$0` where `$0");
pub static FOR: Form = Form::new("`for `$0 $0` do `$0` od`");
static UP: Form = Form::new("`:= `$0` to `$0");
static DOWN: Form = Form::new("`:= `$0` downto `$0");
static IN: Form = Form::new("`in `$0");
/// Two lists, one after the other.
pub static BOTH: Form = Form::new("$0 $0");
pub static FUNCTION: Form = Form::new("`fun `$0`(`$*`) ret `$0");
pub static PROCEDURE: Form = Form::new("`proc `$0`(`$*`)`");
static FUNCTION_WITH_BODY: Form = Form::new("$0 $0` end fun`");
static PROCEDURE_WITH_BODY: Form = Form::new("$0 $0` end proc`");
pub static DECLARATION: Form = Form::new("`type `$0` = `$0");
pub static ENUMERATION: Form = Form::new("`enumerate `$*` end enumerate`").items(" ", 0);
pub static TUPLE: Form = Form::new("`tuple `$*` end tuple`");

/// Each operator as the rules write it, then its other spellings.
const SPELLINGS: [&str; 10] =
    ["== =", "!= ≠", "<= ≤", ">= ≥", "&& and ∧", "|| or ∨", "/ div ÷", "% mod", "- −", "inf ∞ infinito"];

struct Reader<'a> {
    system: &'a System,
    file: &'a File,
    tree: &'a Tree,
    terms: &'a mut Terms,
    phrases: &'a mut Phrases,
}

pub fn read(system: &System, file: &File, terms: &mut Terms, phrases: &mut Phrases) -> Parsed<()> {
    use Token::{StartExpression, StartGiven, StartProgram, StartStatements, StartType};
    let dialect = if system.name == COURSE.name { Dialect::Course } else { Dialect::Specified };
    let (markers, mut errors) =
        ([StartProgram, StartGiven, StartExpression, StartType, StartStatements], Vec::new());
    for marker in markers {
        let mut tree = Tree::default();
        let unit = parse(file, marker, dialect, terms, &mut tree);
        let mut reader = Reader { system, file, tree: &tree, terms, phrases };
        match unit {
            Ok(Unit::Items(items)) => {
                // The phrase of `-e` may read as a script too.
                let may_be_phrase = matches!(items.first(), Some(Item::Script(..)));
                grouped(items, true).into_iter().for_each(|items| reader.program(&items));
                if !may_be_phrase {
                    return Ok(());
                }
            }
            Ok(Unit::Expression(e)) => _ = reader.expression(e),
            Ok(Unit::Type(ty)) => _ = reader.ty(ty),
            Ok(Unit::Statements(block)) => _ = reader.block(&block.statements),
            Err(failure) => errors.push(failure),
        }
    }
    if errors.len() == markers.len() { Err(errors.swap_remove(0)) } else { Ok(()) }
}

pub fn sort(form: &'static Form, place: usize) -> Sort {
    let sorts = [
        (&types::WELL_FORMED, TYPE),
        (&types::EXTENDING_TYPE, TYPE),
        (&types::VALID_RANGE, RANGE),
        (&types::EXTENDING_RANGE, RANGE),
        (&types::BOUND, BOUND),
        (&types::VARIABLES, VARIABLES),
        (&types::STATEMENT, STATEMENT),
        (&types::BLOCK, BLOCK),
        (&types::PHI, BLOCK),
        (&types::IS_UNASSIGNED, BLOCK),
        (&types::THEN_ELSE_IF, if place == 0 { EXPRESSION } else { BLOCK }),
        (&THEN, if place == 0 { EXPRESSION } else { BLOCK }),
        (&THEN_ELSE, if place == 0 { EXPRESSION } else { BLOCK }),
        (&WHILE, if place == 0 { EXPRESSION } else { BLOCK }),
        (&types::VARIABLE_BOUND, BOUND),
        (&IF_GUARDS, GUARDED),
        (&IF, BRANCHES),
        (&types::BODY, BODY),
        (&types::TYPE_DECLARATION, ITEM),
        (&types::ROUTINE, ITEM),
        (&types::DECLARED, ITEM),
        (&types::PROGRAM, PROGRAM),
    ];
    sorts.into_iter().find(|(own, _)| *own == form).map_or(EXPRESSION, |(_, sort)| sort)
}

impl Reader<'_> {
    fn note(&mut self, span: Span, sort: Sort, phrase: Term) -> Term {
        *self.phrases.entry((span, sort)).or_insert(phrase)
    }

    fn make(&mut self, span: Span, sort: Sort, form: &'static Form, parts: &[Term]) -> Term {
        let phrase = self.terms.make(form, parts);
        self.note(span, sort, phrase)
    }

    fn word(&mut self, text: &str) -> Term {
        let spellings =
            SPELLINGS.iter().map(|row| row.split(' ')).find(|row| row.clone().any(|own| own == text));
        self.terms.name(spellings.and_then(|mut row| row.next()).unwrap_or(text))
    }

    fn applied(&mut self, first: Term, others: &[ExprId]) -> Vec<Term> {
        std::iter::once(first).chain(others.iter().map(|&e| self.expression(e))).collect()
    }

    fn call(&mut self, call: &Call) -> Vec<Term> {
        self.applied(call.name.term, &call.arguments)
    }

    fn expression(&mut self, e: ExprId) -> Term {
        deep(|| self.expression_on_enough_stack(e))
    }

    fn expression_on_enough_stack(&mut self, e: ExprId) -> Term {
        let (span, span_of) = (self.tree.exprs[e].span, |e: ExprId| self.tree.exprs[e].span);
        let (form, parts) = match self.tree.exprs[e].kind {
            ExprKind::Deref(v) => (&DEREFERENCE, vec![self.expression(v)]),
            ExprKind::Field(v, ref field) => (&SELECTION, vec![self.expression(v), field.term]),
            ExprKind::Arrow(v, ref field) => (&ARROW, vec![self.expression(v), field.term]),
            ExprKind::Index(v, ref indices) => {
                let array = self.expression(v);
                (&INDEX, self.applied(array, &indices.0))
            }
            ExprKind::Negate(e) => (&PREFIX, vec![self.word("-"), self.expression(e)]),
            ExprKind::Not(e) => (&PREFIX, vec![self.word("!"), self.expression(e)]),
            ExprKind::Binary(_, left, right) => {
                let sign = sign_between(self.system, self.file, span_of(left), span_of(right));
                (
                    &INFIX,
                    vec![self.expression(left), self.word(sign.trim_matches('`')), self.expression(right)],
                )
            }
            ExprKind::Call(ref call) => (&CALL, self.call(call)),
            ExprKind::Infix(ref call) => {
                let parts = self.call(call);
                (&BACKTICKS, vec![parts[1], parts[0], parts[2]])
            }
            ExprKind::Getenv(ty) => {
                let call = self.file.slice(span);
                let quoted =
                    call.find('"').map_or("", |start| &call[start..][..literal_length(&call[start..])]);
                let name = self.terms.name(quoted);
                (&GETENV, vec![self.terms.make(&LITERAL, &[name]), self.ty(ty)])
            }
            ExprKind::Name(name)
                if self.terms.text(name) != "infinito" || self.system.name != COURSE.name =>
            {
                return self.note(span, EXPRESSION, name);
            }
            _ => {
                let text = self.file.slice(span);
                let literal = if text.starts_with('+') { self.word("inf") } else { self.word(text) };
                let literal = self.terms.make(&LITERAL, &[literal]);
                return self.note(span, EXPRESSION, literal);
            }
        };
        self.make(span, EXPRESSION, form, &parts)
    }

    fn bound(&mut self, &Bound { span, ref kind }: &Bound) -> Term {
        let phrase = match *kind {
            BoundKind::Integer(number) => self.terms.number(number),
            BoundKind::Computed(ref atoms, _) => {
                let signs = without_outer_parentheses(self.file.slice(span))
                    .chars()
                    .filter(|sign| "+-−*/%^()".contains(*sign));
                let signs = self.terms.name(&format!("({})", signs.collect::<String>()));
                let parts: Vec<_> =
                    std::iter::once(signs).chain(atoms.iter().map(|atom| self.bound(atom))).collect();
                self.terms.make(&COMPUTED, &parts)
            }
            BoundKind::Name(name) => self.note(span, EXPRESSION, name),
            _ => self.terms.name(&self.file.slice(span).replace(['\t', '\u{a0}'], " ")),
        };
        self.note(span, BOUND, phrase)
    }

    fn named(&mut self, name: Name, arguments: Vec<Term>) -> Term {
        if arguments.is_empty() {
            name.term
        } else {
            self.terms.make(&APPLIED, &[vec![name.term], arguments].concat())
        }
    }

    fn ty(&mut self, ty: TypeId) -> Term {
        let phrase = deep(|| match self.tree.types[ty].kind {
            TypeKind::Basic(form) => self.terms.make(form, &[]),
            TypeKind::Pointer(target) => {
                let target = self.ty(target);
                self.terms.make(&POINTER, &[target])
            }
            TypeKind::Array(ref ranges, element) => {
                let mut parts = Vec::new();
                for range in ranges {
                    let high = self.bound(&range.high);
                    parts.push(match &range.low {
                        Some(low) => {
                            let bounds = [self.bound(low), high];
                            self.make(range.span, RANGE, &BOUNDS, &bounds)
                        }
                        None => self.note(range.span, RANGE, high),
                    });
                }
                parts.push(self.ty(element));
                self.terms.make(&types::ARRAY, &parts)
            }
            TypeKind::Named(name, ref arguments) => {
                let arguments = arguments.iter().map(|&argument| self.ty(argument)).collect();
                self.named(name, arguments)
            }
        });
        self.note(self.tree.types[ty].span, TYPE, phrase)
    }

    /// One for each name.
    fn group(&mut self, role: Role, group: &Group) -> Vec<Term> {
        let (ty, mode) = (self.ty(group.ty), role.mode().map(|mode| self.terms.name(mode)));
        let each = |name: &Name| match mode {
            Some(mode) => self.terms.make(&MODED, &[mode, name.term, ty]),
            None => self.terms.make(&TYPED, &[name.term, ty]),
        };
        group.names.iter().map(each).collect()
    }

    fn block(&mut self, statements: &[StmtId]) -> Term {
        let phrases: Vec<_> = statements.iter().map(|&s| deep(|| self.statement(s))).collect();
        self.make(self.tree.extent(statements), BLOCK, &STATEMENTS, &phrases)
    }

    /// From one of them on.
    fn branches(&mut self, end: u32, whole: &Conditional, place: usize) -> Term {
        let first = &whole.branches[place];
        let mut parts = vec![self.expression(first.guard), self.block(&first.body.statements)];
        let (sort, forms) = if whole.is_guarded {
            (GUARDED, [&GUARD, &OTHERWISE, &GUARDS])
        } else {
            (BRANCHES, [&THEN, &THEN_ELSE, &THEN_ELIF])
        };
        let (form, last) = match (whole.branches.get(place + 1), &whole.otherwise) {
            (None, None) => (forms[0], None),
            (None, Some((_, block))) => (forms[1], Some(self.block(&block.statements))),
            (Some(_), _) => (forms[2], Some(deep(|| self.branches(end, whole, place + 1)))),
        };
        parts.extend(last);
        self.make(Span::new(first.start, end), sort, form, &parts)
    }

    fn statement(&mut self, s: StmtId) -> Term {
        let span = self.tree.stmts[s].span;
        let (form, parts) = match self.tree.stmts[s].kind {
            StmtKind::Skip => (&LITERAL, vec![self.word("skip")]),
            StmtKind::Variables(ref group) => {
                let parts: Vec<_> =
                    group.names.iter().map(|name| name.term).chain([self.ty(group.ty)]).collect();
                self.make(span, VARIABLES, &VAR, &parts);
                (&VAR, parts)
            }
            StmtKind::Assign(v, e) => (&ASSIGN, vec![self.expression(v), self.expression(e)]),
            StmtKind::Call(ref call) => (&PROCEDURE_CALL, self.call(call)),
            StmtKind::Alloc(v) => (&PROCEDURE_CALL, vec![self.word("alloc"), self.expression(v)]),
            StmtKind::Free(v) => (&PROCEDURE_CALL, vec![self.word("free"), self.expression(v)]),
            StmtKind::If(ref conditional) => (&IF, vec![self.branches(span.end, conditional, 0)]),
            StmtKind::Do(e, ref body) => (&DO, vec![self.expression(e), self.block(&body.statements)]),
            StmtKind::While(e, ref body) => (&WHILE, vec![self.expression(e), self.block(&body.statements)]),
            StmtKind::For(ref for_loop) => {
                let (form, ends) = match for_loop.values {
                    Values::Up(first, last) => (&UP, vec![self.expression(first), self.expression(last)]),
                    Values::Down(first, last) => (&DOWN, vec![self.expression(first), self.expression(last)]),
                    Values::In(e) => (&IN, vec![self.expression(e)]),
                };
                (
                    &FOR,
                    vec![
                        for_loop.counter.term,
                        self.terms.make(form, &ends),
                        self.block(&for_loop.body.statements),
                    ],
                )
            }
        };
        self.make(span, STATEMENT, form, &parts)
    }

    fn head(&mut self, head: &Head) -> Term {
        let mut parts = vec![head.name.term];
        head.parameters.iter().for_each(|(role, group)| parts.extend(self.group(*role, group)));
        head.result.iter().for_each(|group| parts.extend(self.group(Role::Result, group)));
        self.make(head.span, ITEM, if head.result.is_some() { &FUNCTION } else { &PROCEDURE }, &parts)
    }

    fn body(&mut self, all: &[StmtId]) -> Term {
        let (variables, statements) =
            all.split_at(all.iter().take_while(|&&s| self.tree.variables(s).is_some()).count());
        let variables: Vec<_> = variables.iter().map(|&s| self.statement(s)).collect();
        let parts = [self.terms.make(&STATEMENTS, &variables), self.block(statements)];
        self.make(self.tree.extent(all), BODY, &BOTH, &parts)
    }

    fn declaration(&mut self, declaration: &TypeDeclaration) -> Term {
        let definition = match &declaration.definition {
            Definition::Enumeration(constants) => {
                self.terms.make(&ENUMERATION, &Vec::from_iter(constants.iter().map(|name| name.term)))
            }
            Definition::Abstract => self.terms.make(&ABSTRACT, &[]),
            Definition::Synonym(ty) => self.ty(*ty),
            Definition::Tuple(groups) => {
                let fields: Vec<_> = groups.iter().flat_map(|group| self.group(Role::Local, group)).collect();
                self.terms.make(&TUPLE, &fields)
            }
        };
        let name =
            self.named(declaration.name, declaration.parameters.iter().map(|name| name.term).collect());
        self.make(declaration.span, ITEM, &DECLARATION, &[name, definition])
    }

    fn module(&mut self, module: &Module, form: &'static Form) -> Term {
        let header = self.declaration(&module.header);
        let (name, lists) = (self.terms.arguments(header)[0], self.items(&module.items));
        let items = if *form == SPEC { lists[1] } else { self.terms.make(&BOTH, &lists) };
        self.make(module.span, ITEM, form, &[name, items])
    }

    /// The types, and the rest.
    fn items(&mut self, items: &[Item]) -> [Term; 2] {
        let (mut types, mut routines) = (Vec::new(), Vec::new());
        for item in items {
            match item {
                Item::Type(declaration) => types.push(self.declaration(declaration)),
                Item::Routine(routine) => {
                    let form = if routine.head.result.is_some() {
                        &FUNCTION_WITH_BODY
                    } else {
                        &PROCEDURE_WITH_BODY
                    };
                    let parts = [self.head(&routine.head), self.body(&routine.body.statements)];
                    routines.push(self.make(routine.span, ITEM, form, &parts));
                }
                Item::Prototype(head) => routines.push(self.head(head)),
                Item::Spec(module) => routines.push(self.module(module, &SPEC)),
                Item::Implement(module) => routines.push(self.module(module, &IMPLEMENT)),
                Item::Variables(group) => _ = self.ty(group.ty),
                _ => {}
            }
        }
        [types, routines].map(|list| self.terms.make(&STATEMENTS, &list))
    }

    fn program(&mut self, items: &[Item]) {
        let Some((first, last)) = items.first().zip(items.last()) else { return };
        let (span, mut parts) = (first.span().to(last.span()), self.items(items));
        if let Some(Item::Script(_, script)) = items.last() {
            parts = [self.terms.make(&BOTH, &parts), self.block(&script.statements)];
        }
        self.make(span, PROGRAM, &BOTH, &parts);
    }
}

fn without_outer_parentheses(mut text: &str) -> &str {
    let closes_early = |inside: &str| {
        let mut depth = 0;
        inside.chars().any(|sign| {
            depth += i32::from(sign == '(') - i32::from(sign == ')');
            depth < 0
        })
    };
    while let Some(inside) = text.trim().strip_prefix('(').and_then(|rest| rest.strip_suffix(')'))
        && !closes_early(inside)
    {
        text = inside;
    }
    text
}

pub fn normal(terms: &mut Terms, term: Term) -> Term {
    let parts = terms.arguments(term).to_vec();
    match terms.form(term) {
        Some(form) if *form == types::THEN_ELSE_IF => terms.make(&THEN_ELSE, &parts),
        Some(form) if *form == types::IF_GUARDS => terms.make(&types::IF, &parts),
        Some(form) if *form == types::APPLIED || *form == types::ABSTRACT => terms.make(&APPLIED, &parts),
        _ => term,
    }
}
