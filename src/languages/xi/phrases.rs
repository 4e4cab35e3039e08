//! Xi's phrases as terms.

use super::lexer::Token;
use super::parse::parse;
use super::syntax::{
    Call, Declaration, Dest, ExprId, ExprKind, Item, ItemKind, StmtId, StmtKind, Tree, Type, Unit,
};
use super::{CORNELL, Dialect, WROCLAW, types};
use crate::derivation::{Form, Term, Terms};
use crate::languages::common::Parsed;
use crate::languages::marking::{Phrases, Sort, sign_between};
use crate::limits::deep;
use crate::source::{File, Span};
use crate::system::System;

const MARKERS: [Token; 3] = [Token::StartProgram, Token::StartExpression, Token::StartStatements];

const EXPRESSION: Sort = Sort("f() { x = ", " }");
const STATEMENT: Sort = Sort("f() { ", " }");
const TARGET: Sort = Sort("f() { ", ", _ = f() }");
const ITEM: Sort = Sort("", " f() {}");
const PROGRAM: Sort = Sort("", "");

pub static UNARY: Form = Form::new("$0$0");
static BINARY: Form = Form::new("$0 $0 $0");
static INDEX: Form = Form::new("$0`[`$0`]`");
static LENGTH: Form = Form::new("`length(`$0`)`");
static ARRAY: Form = Form::new("`{`$*`}`");
static CALL: Form = Form::new("$0`(`$*`)`");
static LIST: Form = Form::new("$*");
static BLOCK: Form = Form::new("`{`$*`}`").items(" ", 0);
static IF: Form = Form::new("`if `$0 $0");
static IF_ELSE: Form = Form::new("`if `$0 $0` else `$0");
static WHILE: Form = Form::new("`while `$0 $0");
static RETURN: Form = Form::new("`return `$*");
static ASSIGN: Form = Form::new("$0` = `$0");
static DECLARATION: Form = Form::new("$0`: `$0");
/// The number of empty brackets, the base type and the sizes.
static SIZED: Form = Form::new("$_$0`[`$*`][]`…`[]`").items("`][`", 0);
static WITH_RESULTS: Form = Form::new("$0`: `$*");
static USE: Form = Form::new("`use `$0");
/// A head, and a body or a value or nothing.
static DEFINITION: Form = Form::new("$0 $0");
static VALUE: Form = Form::new("`= `$0");
static NOTHING: Form = Form::new("");
static ITEMS: Form = Form::new("$*").items(" ", 0);

struct Reader<'a> {
    system: &'a System,
    file: &'a File,
    tree: &'a Tree,
    terms: &'a mut Terms,
    phrases: &'a mut Phrases,
}

pub fn read(system: &System, file: &File, terms: &mut Terms, phrases: &mut Phrases) -> Parsed<()> {
    let dialect = match system.name {
        name if name == WROCLAW.name => Dialect::Wroclaw,
        name if name == CORNELL.name => Dialect::Cornell,
        _ => Dialect::Both,
    };
    let mut errors = Vec::new();
    for marker in MARKERS {
        let mut tree = Tree::default();
        let unit = parse(file, marker, dialect, terms, &mut tree);
        let mut reader = Reader { system, file, tree: &tree, terms, phrases };
        match unit {
            Ok(Unit::Items(items)) => reader.program(&items),
            Ok(Unit::Expression(e)) => _ = reader.expression(e),
            Ok(Unit::Statement(s)) => _ = reader.statement(s),
            Ok(_) => {}
            Err(failure) => errors.push(failure),
        }
    }
    if errors.len() == MARKERS.len() { Err(errors.swap_remove(0)) } else { Ok(()) }
}

pub fn sort(form: &'static Form, _: usize) -> Sort {
    match form {
        _ if *form == types::STATEMENT => STATEMENT,
        _ if *form == types::DESTINATION => TARGET,
        _ if *form == types::DECLARES || *form == types::DEFINES => ITEM,
        _ if *form == types::PROGRAM => PROGRAM,
        _ => EXPRESSION,
    }
}

/// `x = e` with a list of one target and one value. Any other statement stays as it is.
pub fn as_multiple_assignment(terms: &mut Terms, statement: Term) -> Term {
    match terms.parts(statement, &ASSIGN) {
        Some(&[target, value]) if terms.form(target) != Some(&LIST) => {
            let sides = [target, value].map(|side| terms.make(&LIST, &[side]));
            terms.make(&ASSIGN, &sides)
        }
        _ => statement,
    }
}

impl Reader<'_> {
    fn note(&mut self, span: Span, sort: Sort, form: &'static Form, parts: &[Term]) -> Term {
        let phrase = self.terms.make(form, parts);
        self.phrases.insert((span, sort), phrase);
        phrase
    }

    fn expressions(&mut self, all: &[ExprId]) -> Vec<Term> {
        all.iter().map(|&e| self.expression(e)).collect()
    }

    fn call(&mut self, call: &Call) -> Vec<Term> {
        [vec![call.name.term], self.expressions(&call.arguments)].concat()
    }

    fn expression(&mut self, e: ExprId) -> Term {
        deep(|| self.expression_on_enough_stack(e))
    }

    fn expression_on_enough_stack(&mut self, e: ExprId) -> Term {
        let (span, span_of) = (self.tree.exprs[e].span, |e: ExprId| self.tree.exprs[e].span);
        let (form, parts) = match self.tree.exprs[e].kind {
            ExprKind::Index(array, index) => (&INDEX, self.expressions(&[array, index])),
            ExprKind::Length(e) => (&LENGTH, self.expressions(&[e])),
            ExprKind::Negate(e) => (&UNARY, vec![self.terms.name("-"), self.expression(e)]),
            ExprKind::Not(e) => (&UNARY, vec![self.terms.name("!"), self.expression(e)]),
            ExprKind::Binary(_, left, right) => {
                let sign =
                    self.terms.name(&sign_between(self.system, self.file, span_of(left), span_of(right)));
                (&BINARY, vec![self.expression(left), sign, self.expression(right)])
            }
            ExprKind::Array(ref elements) => (&ARRAY, self.expressions(&elements.0)),
            ExprKind::Call(ref call) => (&CALL, self.call(call)),
            _ => {
                return *self
                    .phrases
                    .entry((span, EXPRESSION))
                    .or_insert(self.terms.name(&self.file.slice(span).replace(['\t', '\u{a0}'], " ")));
            }
        };
        self.note(span, EXPRESSION, form, &parts)
    }

    /// Without its sizes.
    fn ty(&mut self, ty: &Type, dimensions: usize) -> Term {
        let base = self.terms.make(if ty.is_bool { &types::BOOL } else { &types::INT }, &[]);
        (0..dimensions).fold(base, |element, _| self.terms.make(&types::ARRAY, &[element]))
    }

    fn declaration(&mut self, Declaration { name, ty }: &Declaration) -> Term {
        let ty = self.ty(ty, ty.dimensions.len());
        self.terms.make(&DECLARATION, &[name.term, ty])
    }

    fn target(&mut self, dest: &Dest) -> Term {
        let phrase = match dest {
            Dest::Declare(declaration) => self.declaration(declaration),
            Dest::Wildcard(_) => self.terms.name("_"),
            Dest::Place(e) => self.expression(*e),
        };
        *self.phrases.entry((dest.span(self.tree), TARGET)).or_insert(phrase)
    }

    fn statement(&mut self, s: StmtId) -> Term {
        let (form, parts) = deep(|| match self.tree.stmts[s].kind {
            StmtKind::Block(ref body) => (&BLOCK, body.iter().map(|&s| self.statement(s)).collect()),
            StmtKind::If(e, s, None) => (&IF, vec![self.expression(e), self.statement(s)]),
            StmtKind::If(e, s1, Some(s2)) => {
                (&IF_ELSE, vec![self.expression(e), self.statement(s1), self.statement(s2)])
            }
            StmtKind::While(e, s) => (&WHILE, vec![self.expression(e), self.statement(s)]),
            StmtKind::Call(ref call) => (&CALL, self.call(call)),
            StmtKind::Return(ref values) => (&RETURN, self.expressions(values)),
            StmtKind::Declare(ref declaration) => {
                let Declaration { name, ref ty } = **declaration;
                let sizes = self.expressions(&Vec::from_iter(ty.sizes()));
                let sized =
                    [vec![self.terms.count(ty.dimensions.len() - sizes.len()), self.ty(ty, 0)], sizes]
                        .concat();
                let ty = if sized.len() == 2 {
                    self.ty(ty, ty.dimensions.len())
                } else {
                    self.terms.make(&SIZED, &sized)
                };
                (&DECLARATION, vec![name.term, ty])
            }
            StmtKind::Assign(ref dest, e) => (&ASSIGN, vec![self.target(dest), self.expression(e)]),
            StmtKind::MultiAssign(ref sides) => {
                let sides =
                    [sides.0.iter().map(|dest| self.target(dest)).collect(), self.expressions(&sides.1)];
                (&ASSIGN, sides.iter().map(|side: &Vec<_>| self.terms.make(&LIST, side)).collect())
            }
        });
        self.note(self.tree.stmts[s].span, STATEMENT, form, &parts)
    }

    fn item(&mut self, item: &Item) -> Term {
        let (head, rest) = match &item.kind {
            ItemKind::Use(name) => return self.note(item.span, ITEM, &USE, &[name.term]),
            ItemKind::Global(declaration, value) => {
                let value = value.map(|e| self.expression(e)).map(|e| self.terms.make(&VALUE, &[e]));
                (self.declaration(declaration), value)
            }
            ItemKind::Function(signature, body) => {
                let mut parts = vec![signature.name.term];
                parts.extend(signature.parameters.iter().map(|parameter| self.declaration(parameter)));
                let mut parts = vec![self.terms.make(&CALL, &parts)];
                parts.extend(signature.results.iter().map(|ty| self.ty(ty, ty.dimensions.len())));
                let head = if let [head] = parts[..] { head } else { self.terms.make(&WITH_RESULTS, &parts) };
                (head, body.map(|s| self.statement(s)))
            }
        };
        let rest = rest.unwrap_or_else(|| self.terms.make(&NOTHING, &[]));
        self.note(item.span, ITEM, &DEFINITION, &[head, rest])
    }

    fn program(&mut self, items: &[Item]) {
        let span = items.first().zip(items.last()).map(|(first, last)| first.span.to(last.span));
        let items: Vec<_> = items.iter().map(|item| self.item(item)).collect();
        self.note(span.unwrap_or_default(), PROGRAM, &ITEMS, &items);
    }
}
