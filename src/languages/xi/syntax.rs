//! Xi's abstract syntax.

use la_arena::{Arena, Idx};

pub use crate::languages::common::Name;
use crate::source::Span;

pub type ExprId = Idx<Expr>;
pub type StmtId = Idx<Stmt>;

#[derive(Default)]
pub struct Tree {
    pub exprs: Arena<Expr>,
    pub stmts: Arena<Stmt>,
}

pub struct Expr {
    pub span: Span,
    pub kind: ExprKind,
}

pub enum ExprKind {
    Integer,
    Character,
    Boolean(bool),
    String,
    Variable(crate::derivation::Term),
    Index(ExprId, ExprId),
    Length(ExprId),
    Negate(ExprId),
    Not(ExprId),
    Binary(Operator, ExprId, ExprId),
    Array(Box<List>),
    Call(Box<Call>),
}

/// Boxed in an expression, to keep expressions small.
pub struct List(pub Vec<ExprId>);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Add,
    Arithmetic,
    Order,
    Equality,
    Logic,
}

pub struct Call {
    pub span: Span,
    pub name: Name,
    pub arguments: Vec<ExprId>,
}

pub struct Type {
    pub span: Span,
    pub is_bool: bool,
    /// The size, if any, in each pair of brackets.
    pub dimensions: Vec<Option<ExprId>>,
}

pub struct Declaration {
    pub name: Name,
    pub ty: Type,
}

pub struct Stmt {
    pub span: Span,
    pub kind: StmtKind,
}

pub enum StmtKind {
    Block(Box<[StmtId]>),
    If(ExprId, StmtId, Option<StmtId>),
    While(ExprId, StmtId),
    Call(Box<Call>),
    Return(Box<[ExprId]>),
    Declare(Box<Declaration>),
    Assign(Dest, ExprId),
    MultiAssign(Box<(Vec<Dest>, Vec<ExprId>)>),
}

pub enum Dest {
    Declare(Box<Declaration>),
    Wildcard(Span),
    /// A variable or an indexing.
    Place(ExprId),
}

pub struct Signature {
    pub span: Span,
    pub name: Name,
    pub parameters: Vec<Declaration>,
    pub results: Vec<Type>,
}

pub struct Item {
    pub span: Span,
    pub kind: ItemKind,
}

pub enum ItemKind {
    Use(Name),
    Global(Box<Declaration>, Option<ExprId>),
    Function(Box<Signature>, Option<StmtId>),
}

/// What the grammar read, by the marker that it was given.
pub enum Unit {
    Items(Vec<Item>),
    Expression(ExprId),
    Statement(StmtId),
    Type(Type),
}

impl Tree {
    /// With room for a usual program of that length, since growing would copy it.
    pub fn for_text(text: &str) -> Self {
        let bytes = text.len().min(2 << 20);
        Self { exprs: Arena::with_capacity(bytes / 3), stmts: Arena::with_capacity(bytes / 8) }
    }
}

impl Item {
    pub fn name(&self) -> Name {
        match &self.kind {
            ItemKind::Use(name) => *name,
            ItemKind::Global(declaration, _) => declaration.name,
            ItemKind::Function(signature, _) => signature.name,
        }
    }
}

impl Declaration {
    pub fn span(&self) -> Span {
        self.name.span.to(self.ty.span)
    }
}

impl Type {
    pub fn sizes(&self) -> impl Iterator<Item = ExprId> {
        self.dimensions.iter().flatten().copied()
    }

    /// A size that follows an empty `[]`.
    pub fn late_size(&self) -> Option<ExprId> {
        self.dimensions.iter().skip_while(|size| size.is_some()).find_map(|size| *size)
    }
}

impl Signature {
    pub fn types(&self) -> impl Iterator<Item = &Type> {
        self.parameters.iter().map(|parameter| &parameter.ty).chain(&self.results)
    }
}

impl Dest {
    pub fn span(&self, tree: &Tree) -> Span {
        match self {
            Self::Declare(declaration) => declaration.span(),
            Self::Wildcard(span) => *span,
            Self::Place(place) => tree.exprs[*place].span,
        }
    }
}

impl Unit {
    pub fn into_items(self) -> Vec<Item> {
        if let Self::Items(items) = self { items } else { Vec::new() }
    }
}
