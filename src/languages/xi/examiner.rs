//! Xi's phrases as terms, and what its side conditions mean.

use super::lexer::Token;
use super::parse::parse;
use super::syntax::{
    Call, Declaration, Dest, ExprId, ExprKind, Item, ItemKind, StmtId, StmtKind, Tree, Type, Unit,
};
use super::{CORNELL, Dialect, WROCLAW, types};
use crate::derivation::instance::Bindings;
use crate::derivation::{Form, Term, Terms};
use crate::languages::common::{EQUAL, LOOKUP, NOT_IN_DOMAIN};
use crate::languages::tests::audit::{Examiner, Phrases, Scene, Sort, are_distinct, sign_between};
use crate::limits::deep;
use crate::source::{File, Span};
use crate::system::System;

pub static EXAMINER: Examiner = Examiner { read, sort, normal: |_, term| term, is_true, proviso };

const EXPRESSION: Sort = Sort("f() { x = ", " }");
const STATEMENT: Sort = Sort("f() { ", " }");
const TARGET: Sort = Sort("f() { ", ", _ = f() }");
const ITEM: Sort = Sort("", " f() {}");
const PROGRAM: Sort = Sort("", "");

static UNARY: Form = Form::new("$0$0");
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

fn read(system: &System, file: &File, terms: &mut Terms, phrases: &mut Phrases) {
    let dialect = match system.name {
        name if name == WROCLAW.name => Dialect::Wroclaw,
        name if name == CORNELL.name => Dialect::Cornell,
        _ => Dialect::Both,
    };
    for marker in [Token::StartProgram, Token::StartExpression, Token::StartStatements] {
        let mut tree = Tree::default();
        let unit = parse(file, marker, dialect, terms, &mut tree);
        let mut reader = Reader { system, file, tree: &tree, terms, phrases };
        match unit {
            Ok(Unit::Items(items)) => reader.program(&items),
            Ok(Unit::Expression(e)) => _ = reader.expression(e),
            Ok(Unit::Statement(s)) => _ = reader.statement(s),
            _ => {}
        }
    }
}

fn sort(form: &'static Form, _: usize) -> Sort {
    match form {
        _ if *form == types::STATEMENT => STATEMENT,
        _ if *form == types::DESTINATION => TARGET,
        _ if *form == types::DECLARES || *form == types::DEFINES => ITEM,
        _ if *form == types::PROGRAM => PROGRAM,
        _ => EXPRESSION,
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
        let (span, span_of) = (self.tree.exprs[e].span, |e: ExprId| self.tree.exprs[e].span);
        let (form, parts) = match self.tree.exprs[e].kind {
            ExprKind::Index(array, index) => (&INDEX, deep(|| self.expressions(&[array, index]))),
            ExprKind::Length(e) => (&LENGTH, self.expressions(&[e])),
            ExprKind::Negate(e) => (&UNARY, vec![self.terms.name("-"), self.expression(e)]),
            ExprKind::Not(e) => (&UNARY, vec![self.terms.name("!"), self.expression(e)]),
            ExprKind::Binary(_, left, right) => {
                let sign =
                    self.terms.name(&sign_between(self.system, self.file, span_of(left), span_of(right)));
                (&BINARY, vec![deep(|| self.expression(left)), sign, self.expression(right)])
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

fn is_true(scene: &mut Scene, condition: Term) -> Option<bool> {
    let terms = &*scene.terms;
    let is = |form| terms.form(condition) == Some(form);
    Some(match *terms.arguments(condition) {
        [context, name, value] if is(&LOOKUP) => scene.gives(context, name, value)?,
        [name, context] if is(&NOT_IN_DOMAIN) => scene.look_up(context, name).is_none(),
        [context, names, again, count] if is(&types::FRESH_NAMES) => {
            let names = terms.arguments(names);
            let are_new = names.iter().all(|&name| scene.look_up(context, name).is_none());
            let is_counted = scene.terms.head(count) == crate::derivation::Head::Number(names.len() as i64);
            are_new && are_distinct(names) && context == again && is_counted
        }
        [names] if is(&types::DISTINCT_NAMES) => are_distinct(terms.arguments(names)),
        [left, right] if is(&EQUAL) => left == right,
        [ty] if is(&types::ADDABLE) => terms.form(ty) != Some(&types::BOOL),
        [count] if is(&types::NOT_EMPTY) => scene.terms.show(count) != "0",
        _ => return None,
    })
}

/// The equations of a set of constraints.
fn constraints(terms: &Terms, set: Term) -> Vec<[Term; 2]> {
    match terms.parts(set, &EQUAL) {
        Some(&[left, right]) => vec![[left, right]],
        _ => terms.arguments(set).iter().flat_map(|&part| constraints(terms, part)).collect(),
    }
}

fn proviso(scene: &mut Scene, proviso: &str, bound: &Bindings) -> bool {
    let get = |name| bound.get(name).or(bound.get(&name.replace('τ', "t"))).unwrap();
    let text = |name| scene.terms.text(get(name));
    let is_union = |terms: &Terms, own: Vec<[Term; 2]>| {
        let mut parts =
            [bound.all("C").into_iter().flat_map(|set| constraints(terms, set)).collect(), own].concat();
        let mut whole = constraints(terms, get("C"));
        parts.sort_unstable();
        whole.sort_unstable();
        parts == whole
    };
    match proviso {
        "" => match scene.step.rule.name {
            "Int" => text("n").starts_with(|first: char| first.is_ascii_digit()),
            "Char" => text("c").starts_with('\''),
            "String" => text("s").starts_with('"'),
            "Bool" => bound.get("b").is_none_or(|truth| ["true", "false"].contains(&scene.terms.text(truth))),
            _ => true,
        },
        "R is lub(R₁, R₂)" => {
            let is_void = |name| scene.terms.form(get(name)) == Some(&types::VOID);
            is_void("R") == (is_void("R₁") && is_void("R₂"))
        }
        "e is a literal" => scene.terms.form(get("e")).is_none_or(|form| *form == UNARY),
        "Γ′ is Γ with the functions of F" => scene.added(get("Γ"), get("Γ′")).is_some(),
        "C is C₁ ∪ C₂ ∪ {σ₁ = σ₂}" => is_union(scene.terms, vec![[get("σ₁"), get("σ₂")]]),
        "C is all Cᵢ ∪ {α = σᵢ}" => {
            is_union(scene.terms, bound.all("σ").into_iter().map(|ty| [get("α"), ty]).collect())
        }
        "C is C₁ ∪ {σ = α`[]`}" => {
            let array = scene.terms.make(&types::ARRAY, &[get("α")]);
            is_union(scene.terms, vec![[get("σ"), array]])
        }
        _ if proviso.ends_with("with n + m pairs of brackets") => {
            let declaration = scene.terms.arguments(scene.step.conclusion)[1];
            let empty = scene.terms.arguments(scene.terms.arguments(declaration)[1])[0];
            let pairs = bound.all("e").len() + scene.terms.show(empty).parse::<usize>().unwrap();
            (0..pairs).fold(get("τ"), |element, _| scene.terms.make(&types::ARRAY, &[element])) == get("τ′")
        }
        _ => false,
    }
}
