//! Earth's expressions and declarations.

use crate::derivation::Term;
use crate::languages::common::Name;
use crate::languages::functional;
use crate::source::Span;

pub type Id = functional::Id<Kind>;

pub enum Kind {
    Int(i64),
    Real(f64),
    Unit,
    ToReal(Id),
    ToInt(Id),
    /// `!E`, the one unary operator.
    Invert(Id),
    Binary(Operator, Id, Id),
    Pair(Id, Id),
    Component(Side, Id),
    /// With the type of the other side.
    Inject(Side, Id, Term),
    Case(Box<Case>),
    Record(Box<[(Name, Id)]>),
    Field(Id, Name),
    Name(Name),
    Call(Name, Box<[Id]>),
    Let(Id, Id),
    /// A form of Figure 3, or a prefix minus, and its translation.
    Sugar(Sugar, Id),
    Value(Binder, Id),
    Function(Box<Function>),
    /// Declarations with no expression after them.
    Library(Box<[Id]>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

#[derive(Clone, Copy)]
pub struct Annotation {
    pub ty: Term,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub struct Binder {
    pub name: Name,
    pub annotation: Option<Annotation>,
}

pub struct Function {
    /// The name, with the type of the result.
    pub head: Binder,
    pub parameters: Vec<Binder>,
    pub body: Id,
    /// How its closure shows it.
    pub code: Term,
}

pub struct Case {
    pub subject: Id,
    pub arms: [Arm; 2],
    /// The form that it translates.
    pub origin: Option<Sugar>,
}

#[derive(Clone, Copy)]
pub struct Arm {
    pub name: Name,
    pub annotation: Annotation,
    pub body: Id,
}

#[derive(Clone, Copy)]
pub struct Operator {
    pub sign: Term,
    pub operation: Operation,
    pub is_real: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sugar {
    True,
    False,
    If,
    Not,
    Or,
    And,
    Minus,
    RealMinus,
}

impl Kind {
    pub fn declared_name(&self) -> Name {
        match self {
            Self::Value(binder, _) => binder.name,
            Self::Function(function) => function.head.name,
            _ => unreachable!("`let` is followed by a declaration"),
        }
    }
}

impl Function {
    /// Whether it is in Church's style, with every type given.
    pub fn is_annotated(&self) -> bool {
        self.parameters.iter().chain([&self.head]).all(|binder| binder.annotation.is_some())
    }
}

impl Operation {
    pub fn is_comparison(self) -> bool {
        self >= Self::Equal
    }
}

impl Operation {
    pub fn of(sign: &str) -> Self {
        match sign.trim_end_matches('.') {
            "+" => Self::Add,
            "-" => Self::Subtract,
            "*" | "×" => Self::Multiply,
            "/" => Self::Divide,
            "%" => Self::Remainder,
            "^" => Self::Power,
            "=" | "==" => Self::Equal,
            "<>" => Self::Unequal,
            "<" => Self::Less,
            "<=" | "≤" => Self::AtMost,
            ">" => Self::Greater,
            _ => Self::AtLeast,
        }
    }
}
