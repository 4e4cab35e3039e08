//! Builds the syntax tree, and refuses the forms that only the course has.

mod bounds;
mod modules;

use logos::Logos;

use rustc_hash::FxHashSet;

use super::lexer::Token;
use super::syntax::{
    Block, Branch, Call, Conditional, Definition, Expr, ExprId, ExprKind, Head, Item, Module, Name, Range,
    Routine, Stmt, StmtId, StmtKind, Tree, Type, TypeDeclaration, TypeId, TypeKind, Unit,
};
use super::tokens::tokens;
use super::{Dialect, ONLY_IN_COURSE, slips};
use crate::derivation::{Failure, Terms};
use crate::languages::common::{Objection, Parsed, syntax_error};
use crate::source::{File, Span};
pub use bounds::Arithmetic;
pub use modules::grouped;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::wildcard_imports)]
    grammar,
    "/ddlang.rs"
);

pub fn parse(
    file: &File,
    marker: Token,
    dialect: Dialect,
    terms: &mut Terms,
    tree: &mut Tree,
) -> Parsed<Unit> {
    let mut builder =
        Builder { file, dialect, terms, tree, objection: Objection::default(), type_names: None };
    let parsed = grammar::UnitParser::new().parse(&mut builder, tokens(file, marker));
    builder.objection.against(parsed.map_err(|error| syntax_error(file, error, &slips::VOCABULARY)))
}

pub struct Builder<'a> {
    file: &'a File,
    dialect: Dialect,
    terms: &'a mut Terms,
    tree: &'a mut Tree,
    objection: Objection,
    /// The types that the file declares, found when `type a = (b)` must be told from an enumeration.
    type_names: Option<FxHashSet<&'a str>>,
}

impl Builder<'_> {
    fn only_in_course(&mut self, span: Span, message: &str) {
        if self.dialect == Dialect::Specified {
            self.objection.raise(Failure::new(span, message).label("not allowed").note(ONLY_IN_COURSE));
        }
    }

    #[inline]
    pub fn expr(&mut self, start: u32, end: u32, kind: ExprKind) -> ExprId {
        self.tree.exprs.alloc(Expr { span: Span::new(start, end), kind })
    }

    pub fn stmt(&mut self, start: u32, end: u32, kind: StmtKind) -> StmtId {
        self.tree.stmts.alloc(Stmt { span: Span::new(start, end), kind })
    }

    pub fn ty(&mut self, start: u32, end: u32, kind: TypeKind) -> TypeId {
        self.tree.types.alloc(Type { span: Span::new(start, end), kind })
    }

    pub fn name(&mut self, span: Span) -> Name {
        Name { term: self.terms.name(self.file.slice(span)), span }
    }

    pub fn string(&mut self, span: Span) -> ExprKind {
        self.only_in_course(span, "ΔΔLang as specified has no strings");
        ExprKind::String
    }

    pub fn signed_infinity(&mut self, span: Span) -> ExprKind {
        self.only_in_course(span, "ΔΔLang as specified has no `+` before a value");
        ExprKind::Infinity
    }

    /// Refuses `e` unless it is a variable or a part of one.
    pub fn place(&mut self, e: ExprId) -> ExprId {
        if self.tree.root(e).is_none() {
            self.refuse_value(e);
        }
        e
    }

    /// Likewise for what has a field or an element. In the course, that may be the result of a call.
    pub fn base(&mut self, e: ExprId) -> ExprId {
        use ExprKind::*;
        match self.tree.exprs[e].kind {
            Name(_) | Deref(_) | Field(..) | Arrow(..) | Index(..) => {}
            Call(_) => {
                self.only_in_course(self.tree.exprs[e].span, "only a variable has fields and elements")
            }
            _ => self.refuse_value(e),
        }
        e
    }

    fn refuse_value(&mut self, e: ExprId) {
        let failure = Failure::new(self.tree.exprs[e].span, "a variable, or a part of one, is needed here");
        self.objection.raise(failure.label("not a variable").help("assign this value to a variable first"));
    }

    pub fn infix(&mut self, span: Span, left: ExprId, quoted: Span, right: ExprId) -> ExprId {
        self.only_in_course(quoted, "ΔΔLang as specified has no names in backticks");
        let name = self.name(Span::new(quoted.start + 1, quoted.end - 1));
        let word = Token::lexer(self.file.slice(name.span)).next();
        if !matches!(word, Some(Ok(Token::Name | Token::DivideWord))) {
            self.objection.raise(Failure::new(quoted, "only the name of a function can stand in backticks"));
        }
        self.expr(
            span.start,
            span.end,
            ExprKind::Infix(Box::new(Call { span, name, arguments: vec![left, right] })),
        )
    }

    pub fn getenv(&mut self, span: Span, name: Name, ty: TypeId) -> ExprId {
        if self.file.slice(name.span) != "getenv" {
            self.objection
                .raise(Failure::new(self.tree.types[ty].span, "an argument is written without its type"));
        }
        self.only_in_course(span, "ΔΔLang as specified has no `getenv`");
        self.expr(span.start, span.end, ExprKind::Getenv(ty))
    }

    pub fn array(&mut self, start: u32, end: u32, brackets: Vec<Vec<Range>>, element: TypeId) -> TypeId {
        if let Some(second) = brackets.get(1) {
            self.only_in_course(second[0].span, "all ranges of an array stand in one pair of brackets");
        }
        self.ty(start, end, TypeKind::Array(brackets.into_iter().flatten().collect(), element))
    }

    pub fn block(&mut self, mut statements: Vec<StmtId>, first: StmtId, others: Vec<StmtId>) -> Block {
        self.refuse_variables(&others);
        statements.push(first);
        statements.extend(others);
        Block { statements }
    }

    /// The body of a loop or of a branch.
    pub fn nested(&mut self, block: Block) -> Block {
        self.refuse_variables(&block.statements[..1]);
        block
    }

    fn refuse_variables(&mut self, statements: &[StmtId]) {
        if let Some(&late) = statements.iter().find(|&&s| self.tree.variables(s).is_some()) {
            self.only_in_course(
                self.tree.stmts[late].span,
                "`var` must come before the first statement of its routine",
            );
        }
    }

    pub fn conditional(
        &mut self,
        first: Branch,
        mut branches: Vec<Branch>,
        otherwise: Option<(Span, Block)>,
    ) -> StmtKind {
        branches.insert(0, first);
        StmtKind::If(Box::new(Conditional {
            branches,
            otherwise: otherwise.map(|(word, block)| (word, self.nested(block))),
            is_guarded: false,
        }))
    }

    pub fn guarded(
        &mut self,
        word: Span,
        first: Branch,
        mut branches: Vec<Branch>,
        otherwise: Option<(Span, Block)>,
    ) -> StmtKind {
        self.only_in_course(
            word,
            "ΔΔLang as specified has no guards with arrows: write `if … then … elif … fi`",
        );
        branches.insert(0, first);
        StmtKind::If(Box::new(Conditional { branches, otherwise, is_guarded: true }))
    }

    pub fn guarded_loop(&mut self, word: Span, guard: ExprId, body: Block) -> StmtKind {
        self.only_in_course(word, "a loop cannot start with `do`: write `while … do … od`");
        StmtKind::Do(guard, Box::new(body))
    }

    pub fn script(&mut self, statements: Vec<StmtId>) -> Item {
        self.only_in_course(
            self.tree.stmts[statements[0]].span,
            "this must stand inside a function or a procedure",
        );
        Item::Script(self.tree.extent(&statements), Block { statements })
    }

    /// It has no items yet.
    pub fn module(&mut self, span: Span, name: Name, parameters: Vec<Name>, end: Span) -> Module {
        self.only_in_course(span, "ΔΔLang as specified has no `spec` and no `implement`");
        let header = TypeDeclaration { span, name, parameters, definition: Definition::Abstract };
        Module { span: span.to(end), header, items: Vec::new() }
    }

    pub fn routine(&mut self, head: Head, body: Block, end: Span) -> Item {
        Item::Routine(Routine { span: head.span.to(end), head, body })
    }

    pub fn type_declaration(
        &mut self,
        span: Span,
        name: Name,
        parameters: Vec<Name>,
        written: Span,
        mut definition: Definition,
    ) -> TypeDeclaration {
        if let Definition::Synonym(ty) = definition
            && let TypeKind::Named(only, ref arguments) = self.tree.types[ty].kind
            && arguments.is_empty()
            && only.span != written
            && parameters.is_empty()
            && !self.is_type_name(only)
            && self.dialect.basic_type(self.terms.text(only.term)).is_none()
        {
            definition = Definition::Enumeration(vec![only]);
        }
        if let (Definition::Enumeration(_), Some(first)) = (&definition, parameters.first()) {
            self.objection.raise(Failure::new(first.span, "an enumeration has no type parameters"));
        }
        TypeDeclaration { span, name, parameters, definition }
    }

    fn is_type_name(&mut self, name: Name) -> bool {
        let file = self.file;
        let declared = || {
            let all: Vec<_> = tokens(file, Token::StartProgram).map_while(Result::ok).collect();
            let declarations = all.windows(2).filter(|pair| pair[0].1 == Token::Type);
            declarations.map(|pair| file.slice(Span::new(pair[1].0, pair[1].2))).collect()
        };
        self.type_names.get_or_insert_with(declared).contains(file.slice(name.span))
    }
}
