//! Builds the syntax tree, and refuses the forms that the chosen system lacks.

use super::lexer::{Token, tokens};
use super::syntax::{
    Declaration, Dest, Expr, ExprId, ExprKind, Item, ItemKind, Name, Operator, Signature, Stmt, StmtId,
    StmtKind, Tree, Type, Unit,
};
use super::{Dialect, literal, slips};
use crate::derivation::{Failure, Terms};
use crate::languages::common::{Objection, Parsed, syntax_error};
use crate::source::{File, Span};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::wildcard_imports)]
    grammar,
    "/xi.rs"
);

pub fn parse(
    file: &File,
    marker: Token,
    dialect: Dialect,
    terms: &mut Terms,
    tree: &mut Tree,
) -> Parsed<Unit> {
    let mut builder = Builder {
        file,
        dialect,
        terms,
        tree,
        objection: Objection::default(),
        smallest_integers: Vec::new(),
    };
    let parsed = grammar::UnitParser::new().parse(&mut builder, tokens(file, marker, dialect));
    let parsed = parsed.map_err(|error| syntax_error(file, error, &slips::VOCABULARY));
    if parsed.is_ok()
        && let Some(&span) = builder.smallest_integers.first()
    {
        builder.objection.raise(literal::too_large(span, i64::MAX as u64));
    }
    builder.objection.against(parsed)
}

pub struct Builder<'a> {
    file: &'a File,
    dialect: Dialect,
    terms: &'a mut Terms,
    tree: &'a mut Tree,
    objection: Objection,
    /// Occurrences of 2⁶³ that still wait for their minus sign.
    smallest_integers: Vec<Span>,
}

impl Signature {
    pub fn returning(mut self: Box<Self>, results: Vec<Type>) -> Box<Self> {
        self.span = results.last().map_or(self.span, |last| self.span.to(last.span));
        self.results = results;
        self
    }
}

impl Builder<'_> {
    fn lacks(&mut self, dialect: Dialect, span: Span, form: &str) {
        if self.dialect == dialect {
            let course = if dialect == Dialect::Cornell { "Cornell" } else { "Wrocław" };
            self.objection.raise(
                Failure::new(span, format!("{course}'s Xi does not allow {form}")).label("not allowed"),
            );
        }
    }

    /// Wrocław's grammar allows a size in any type, and leaves the error to its checker.
    fn refuse_size(&mut self, size: Option<ExprId>) {
        if let Some(size) = size.filter(|_| self.dialect != Dialect::Wroclaw) {
            self.objection.raise(slips::misplaced_size(self.tree.exprs[size].span));
        }
    }

    #[inline]
    pub fn expr(&mut self, start: u32, end: u32, kind: ExprKind) -> ExprId {
        self.tree.exprs.alloc(Expr { span: Span::new(start, end), kind })
    }

    pub fn stmt(&mut self, start: u32, end: u32, kind: StmtKind) -> StmtId {
        self.tree.stmts.alloc(Stmt { span: Span::new(start, end), kind })
    }

    #[inline]
    pub fn name(&mut self, span: Span) -> Name {
        let text = self.file.slice(span);
        if text.starts_with('_') {
            self.lacks(Dialect::Cornell, span, "a name that starts with `_`");
        }
        if self.dialect == Dialect::Wroclaw && (text.contains('\'') || !text.is_ascii()) {
            self.lacks(Dialect::Wroclaw, span, "a prime or an accented letter in a name");
        }
        Name { term: self.terms.name(text), span }
    }

    pub fn integer(&mut self, span: Span) -> ExprId {
        let largest = if self.dialect == Dialect::Wroclaw { i32::MAX as u64 } else { i64::MAX as u64 };
        match self.file.slice(span).parse::<u64>() {
            Ok(value) if value <= largest => {}
            Ok(value) if value == 1 << 63 && self.dialect != Dialect::Wroclaw => {
                self.smallest_integers.push(span)
            }
            _ => self.objection.raise(literal::too_large(span, largest)),
        }
        self.expr(span.start, span.end, ExprKind::Integer)
    }

    pub fn negation(&mut self, start: u32, operand_span: Span, operand: ExprId) -> ExprId {
        self.smallest_integers.pop_if(|integer| integer.start == operand_span.start);
        self.expr(start, operand_span.end, ExprKind::Negate(operand))
    }

    pub fn character(&mut self, span: Span) -> ExprId {
        if let Err(failure) = literal::check_character(self.file.slice(span), span, self.dialect) {
            self.objection.raise(*failure);
        }
        self.expr(span.start, span.end, ExprKind::Character)
    }

    pub fn string(&mut self, span: Span) -> ExprId {
        if let Err(failure) = literal::count_characters(self.file.slice(span), span, self.dialect) {
            self.objection.raise(*failure);
        }
        self.expr(span.start, span.end, ExprKind::String)
    }

    pub fn high_multiplication(&mut self, span: Span) -> Operator {
        self.lacks(Dialect::Wroclaw, span, "the operator `*>>`");
        Operator::Arithmetic
    }

    pub fn semicolon_before_else(&mut self, span: Span) {
        self.lacks(Dialect::Wroclaw, Span::new(span.start, span.start + 1), "a `;` before `else`");
    }

    pub fn local(&mut self, declaration: Box<Declaration>) -> StmtId {
        self.refuse_size(declaration.ty.late_size());
        let span = declaration.span();
        self.stmt(span.start, span.end, StmtKind::Declare(declaration))
    }

    pub fn assignment(&mut self, span: Span, dest: Dest, value: ExprId) -> StmtId {
        if let Dest::Wildcard(_) = dest {
            return self.multiple(span, vec![dest], vec![value]);
        }
        self.vet_assignment(span, std::slice::from_ref(&dest), &[value]);
        self.stmt(span.start, span.end, StmtKind::Assign(dest, value))
    }

    pub fn multiple(&mut self, span: Span, dests: Vec<Dest>, values: Vec<ExprId>) -> StmtId {
        self.vet_assignment(span, &dests, &values);
        self.stmt(span.start, span.end, StmtKind::MultiAssign(Box::new((dests, values))))
    }

    fn vet_assignment(&mut self, span: Span, dests: &[Dest], values: &[ExprId]) {
        for dest in dests {
            if let Dest::Declare(declaration) = dest {
                self.refuse_size(declaration.ty.sizes().next());
            }
        }
        if self.dialect == Dialect::Wroclaw {
            self.wroclaw_assignment(span, dests, values);
        }
    }

    fn wroclaw_assignment(&mut self, span: Span, dests: &[Dest], values: &[ExprId]) {
        let is_place = |dest: &Dest| matches!(dest, Dest::Place(_));
        // A call in parentheses ends before the statement does.
        let is_call =
            matches!(&self.tree.exprs[values[0]].kind, ExprKind::Call(call) if call.span.end == span.end);
        let form = match *dests {
            _ if values.len() > 1 => "several values on the right of `=`",
            [Dest::Wildcard(_)] => "`_ = …` on its own",
            [Dest::Place(mut place)] => {
                while let ExprKind::Index(array, _) = self.tree.exprs[place].kind {
                    place = array;
                }
                match self.tree.exprs[place].kind {
                    ExprKind::Variable(_) => return,
                    _ => "an assignment to an element of a call's result",
                }
            }
            [Dest::Declare(_)] => return,
            _ if dests.iter().any(is_place) => "a multiple assignment to anything but `x: type` and `_`",
            _ if !is_call => "a multiple assignment from anything but a call",
            _ => return,
        };
        self.lacks(Dialect::Wroclaw, span, form);
    }

    pub fn statements(&mut self, span: Span, body: Vec<StmtId>) -> Unit {
        Unit::Statement(match body[..] {
            [only] => only,
            _ => self.stmt(span.start, span.end, StmtKind::Block(body.into())),
        })
    }

    pub fn import(&mut self, span: Span, name: Name) -> Item {
        Item { span, kind: ItemKind::Use(name) }
    }

    pub fn global(&mut self, declaration: Box<Declaration>, value: Option<(Span, ExprId)>) -> Item {
        self.lacks(Dialect::Wroclaw, declaration.span(), "global variables");
        self.refuse_size(declaration.ty.sizes().next());
        if let Some((written, value)) = value.filter(|&(written, value)| !self.is_literal(written, value)) {
            let message = "a global variable can only start as a number, a character, `true` or `false`";
            let is_array = matches!(self.tree.exprs[value].kind, ExprKind::Array(_) | ExprKind::String);
            let help =
                if is_array { "fill the array inside a function" } else { "compute it inside a function" };
            self.objection.raise(Failure::new(written, message).label("not such a literal").help(help));
        }
        let span = value.map_or(declaration.span(), |(written, _)| declaration.span().to(written));
        Item { span, kind: ItemKind::Global(declaration, value.map(|value| value.1)) }
    }

    fn is_literal(&self, written: Span, value: ExprId) -> bool {
        let Expr { span, kind } = &self.tree.exprs[value];
        *span == written
            && match *kind {
                ExprKind::Integer | ExprKind::Character | ExprKind::Boolean(_) => true,
                ExprKind::Negate(operand) => {
                    let operand = &self.tree.exprs[operand];
                    matches!(operand.kind, ExprKind::Integer) && operand.span.end == span.end
                }
                _ => false,
            }
    }

    pub fn prototype(&mut self, signature: Box<Signature>) -> Item {
        self.refuse_size(signature.types().find_map(|ty| ty.sizes().next()));
        Item { span: signature.span, kind: ItemKind::Function(signature, None) }
    }

    pub fn function(
        &mut self,
        signature: Box<Signature>,
        body: Option<StmtId>,
        semicolon: Option<Span>,
    ) -> Item {
        self.refuse_size(signature.types().find_map(|ty| ty.sizes().next()));
        if body.is_none() {
            self.lacks(Dialect::Cornell, signature.span, "a function without a body outside an interface");
        }
        if let Some(semicolon) = semicolon {
            self.lacks(Dialect::Cornell, semicolon, "a `;` after a function");
        }
        let span = body.map_or(signature.span, |body| signature.span.to(self.tree.stmts[body].span));
        Item { span, kind: ItemKind::Function(signature, body) }
    }

    pub fn further_result(&mut self, mut items: Vec<Item>, result: Type) -> Vec<Item> {
        match items.last_mut().map(|item| &mut item.kind) {
            Some(ItemKind::Function(signature, _)) if !signature.results.is_empty() => {
                signature.results.push(result)
            }
            _ => self.objection.raise(Failure::new(result.span, "this type has no name: write `x: int`")),
        }
        items
    }

    pub fn program(&mut self, mut uses: Vec<Item>, mut items: Vec<Item>) -> Unit {
        if items.is_empty() {
            let span = uses.last().map_or(Span::new(self.file.base, self.file.base), |last| last.span);
            if self.dialect == Dialect::Cornell || !uses.is_empty() {
                self.objection.raise(Failure::new(
                    span,
                    "this program defines nothing: it needs a function or a global",
                ));
            }
        }
        uses.append(&mut items);
        Unit::Items(uses)
    }
}
