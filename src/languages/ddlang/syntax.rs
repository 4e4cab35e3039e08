//! ΔΔLang's abstract syntax.

use la_arena::{Arena, Idx};

use crate::derivation::{Form, Term};
pub use crate::languages::common::Name;
use crate::source::Span;

pub type ExprId = Idx<Expr>;
pub type StmtId = Idx<Stmt>;
pub type TypeId = Idx<Type>;

#[derive(Default)]
pub struct Tree {
    pub exprs: Arena<Expr>,
    pub stmts: Arena<Stmt>,
    pub types: Arena<Type>,
}

pub struct Expr {
    pub span: Span,
    pub kind: ExprKind,
}

pub enum ExprKind {
    Integer,
    Real,
    Boolean,
    Character,
    String,
    Infinity,
    Null,
    /// A variable or a constant.
    Name(Term),
    Deref(ExprId),
    Field(ExprId, Box<Name>),
    Arrow(ExprId, Box<Name>),
    Index(ExprId, Box<Indices>),
    Negate(ExprId),
    Not(ExprId),
    Binary(Operator, ExprId, ExprId),
    Call(Box<Call>),
    /// A call with its name between its two arguments, in backticks.
    Infix(Box<Call>),
    Getenv(TypeId),
}

/// Boxed in an expression, to keep expressions small.
pub struct Indices(pub Vec<ExprId>);

#[derive(Clone, Copy)]
pub enum Operator {
    Arithmetic,
    Comparison,
    Logic,
}

pub struct Call {
    pub span: Span,
    pub name: Name,
    pub arguments: Vec<ExprId>,
}

pub struct Type {
    pub span: Span,
    pub kind: TypeKind,
}

pub enum TypeKind {
    Basic(&'static Form),
    Pointer(TypeId),
    Array(Vec<Range>, TypeId),
    /// A declared type or a type variable.
    Named(Name, Vec<TypeId>),
}

pub struct Range {
    pub span: Span,
    /// Without one, the other is the size of a range that starts at 0.
    pub low: Option<Bound>,
    pub high: Bound,
}

pub struct Bound {
    pub span: Span,
    pub kind: BoundKind,
}

pub enum BoundKind {
    Integer(i64),
    Character(char),
    Name(Term),
    /// Arithmetic on these, with its value if they are all numbers.
    Computed(Vec<Bound>, Option<i64>),
}

/// `x, y: θ`.
pub struct Group {
    pub span: Span,
    pub names: Vec<Name>,
    pub ty: TypeId,
}

pub struct Stmt {
    pub span: Span,
    pub kind: StmtKind,
}

pub enum StmtKind {
    Skip,
    Variables(Box<Group>),
    Assign(ExprId, ExprId),
    Call(Box<Call>),
    Alloc(ExprId),
    Free(ExprId),
    If(Box<Conditional>),
    While(ExprId, Box<Block>),
    /// `do e → s od`.
    Do(ExprId, Box<Block>),
    For(Box<For>),
}

pub struct Block {
    pub statements: Vec<StmtId>,
}

pub struct Conditional {
    /// The `if`, then each `elif`.
    pub branches: Vec<Branch>,
    /// With its `else` or `otherwise`.
    pub otherwise: Option<(Span, Block)>,
    /// Whether it is written with arrows.
    pub is_guarded: bool,
}

pub struct Branch {
    /// Where the guard starts, with its parentheses.
    pub start: u32,
    pub guard: ExprId,
    pub body: Block,
}

pub struct For {
    pub counter: Name,
    pub values: Values,
    pub body: Block,
}

#[derive(Clone, Copy)]
pub enum Values {
    Up(ExprId, ExprId),
    Down(ExprId, ExprId),
    In(ExprId),
}

/// What a variable is to its routine.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Argument,
    Result,
    In,
    Out,
    InOut,
    Bound,
    Local,
    Counter,
}

pub struct Head {
    pub span: Span,
    pub name: Name,
    pub parameters: Vec<(Role, Group)>,
    /// A procedure has none.
    pub result: Option<Group>,
}

pub struct Routine {
    pub span: Span,
    pub head: Head,
    pub body: Block,
}

pub struct TypeDeclaration {
    pub span: Span,
    pub name: Name,
    pub parameters: Vec<Name>,
    pub definition: Definition,
}

pub enum Definition {
    Enumeration(Vec<Name>),
    Synonym(TypeId),
    Tuple(Vec<Group>),
    /// The first line of a `spec` or an `implement`.
    Abstract,
}

/// A `spec` or an `implement`.
pub struct Module {
    pub span: Span,
    pub header: TypeDeclaration,
    pub items: Vec<Item>,
}

pub enum Item {
    Type(TypeDeclaration),
    Routine(Routine),
    Prototype(Head),
    /// Only in `--given`.
    Variables(Group),
    Spec(Module),
    Implement(Module),
    Script(Span, Block),
    /// This and the next are gone once each module has its items.
    Section(Span),
    EndOfModule(Span),
}

/// What the grammar read, by the marker that it was given.
pub enum Unit {
    Items(Vec<Item>),
    Expression(ExprId),
    Type(TypeId),
    Statements(Block),
}

impl Role {
    /// How a procedure's parameter is marked.
    pub fn mode(self) -> Option<&'static str> {
        match self {
            Self::In => Some("in"),
            Self::Out => Some("out"),
            Self::InOut => Some("in/out"),
            _ => None,
        }
    }
}

impl Tree {
    /// The name at the root of `e`, if `e` has the shape of a variable or of a part of one.
    pub fn root(&self, mut e: ExprId) -> Option<Name> {
        loop {
            match self.exprs[e].kind {
                ExprKind::Name(term) => return Some(Name { term, span: self.exprs[e].span }),
                ExprKind::Deref(v)
                | ExprKind::Field(v, _)
                | ExprKind::Arrow(v, _)
                | ExprKind::Index(v, _) => e = v,
                _ => return None,
            }
        }
    }

    /// The declared types and type variables that a type mentions.
    pub fn names_in(&self, ty: TypeId) -> Vec<Term> {
        let (mut pending, mut names) = (vec![ty], Vec::new());
        while let Some(ty) = pending.pop() {
            match &self.types[ty].kind {
                TypeKind::Basic(_) => {}
                TypeKind::Pointer(inner) | TypeKind::Array(_, inner) => pending.push(*inner),
                TypeKind::Named(name, arguments) => {
                    names.push(name.term);
                    pending.extend(arguments);
                }
            }
        }
        names
    }

    /// The span of statements that follow each other. There is at least one.
    pub fn extent(&self, statements: &[StmtId]) -> Span {
        self.stmts[statements[0]].span.to(self.stmts[statements[statements.len() - 1]].span)
    }

    pub fn variables(&self, s: StmtId) -> Option<&Group> {
        match &self.stmts[s].kind {
            StmtKind::Variables(group) => Some(group),
            _ => None,
        }
    }
}

impl Head {
    pub fn groups(&self) -> impl Iterator<Item = &Group> {
        self.parameters.iter().map(|(_, group)| group).chain(&self.result)
    }
}

impl Item {
    pub fn head(&self) -> Option<&Head> {
        match self {
            Self::Routine(Routine { head, .. }) | Self::Prototype(head) => Some(head),
            _ => None,
        }
    }

    pub fn span(&self) -> Span {
        match self {
            Self::Type(declaration) => declaration.span,
            Self::Routine(routine) => routine.span,
            Self::Prototype(head) => head.span,
            Self::Variables(group) => group.span,
            Self::Spec(module) | Self::Implement(module) => module.span,
            Self::Script(span, _) | Self::Section(span) | Self::EndOfModule(span) => *span,
        }
    }
}

impl Unit {
    pub fn into_items(self) -> Vec<Item> {
        if let Self::Items(items) = self { items } else { Vec::new() }
    }
}
