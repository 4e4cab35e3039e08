//! PLC's expressions. A program is one, and a declaration holds the program after it.

use crate::derivation::Term;
use crate::languages::common::Name;
use crate::languages::functional;
use crate::source::Span;

pub type Id = functional::Id<Kind>;

pub enum Kind {
    Name(Name),
    Numeral(i32),
    Bool(bool),
    Nil,
    List(Box<[Id]>),
    /// `(t [])`
    Empty(Annotation),
    Var(Name, Id, Id),
    FunRec(Box<Recursive>),
    Fn(Box<Function>),
    Call(Id, Id),
    If(Id, Id, Id),
    Match(Id, Box<[Arm]>),
    Unary(Unary, Id),
    Binary(Binary, Id, Id),
    Cons(Id, Id),
    Item(Id, usize, Span),
    Sequence(Id, Id),
    /// A form that stands for this translation.
    Sugar(Sugar, Id),
}

#[derive(Clone, Copy)]
pub struct Annotation {
    pub ty: Term,
    pub span: Span,
}

pub struct Function {
    pub parameter: Name,
    pub ty: Term,
    pub body: Id,
    /// How its closure shows it.
    pub code: Term,
}

pub struct Recursive {
    pub name: Name,
    pub function: Function,
    pub result: Annotation,
    pub rest: Id,
}

pub struct Parameters {
    /// With the parentheses.
    pub span: Span,
    pub list: Vec<(Name, Term)>,
}

pub struct Arm {
    /// `None` for `_`.
    pub pattern: Option<Id>,
    pub result: Id,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unary {
    Not,
    Negate,
    Head,
    Tail,
    IsEmpty,
    Print,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Binary {
    And,
    Add,
    Subtract,
    Multiply,
    Divide,
    Less,
    AtMost,
    Equal,
    Unequal,
}

#[derive(Clone, Copy)]
pub enum Sugar {
    Fun,
    FnOfNone,
    FnOfSeveral,
    RecOfNone,
    RecOfSeveral,
}

impl Binary {
    pub fn sign(self) -> &'static str {
        ["&&", "+", "-", "*", "/", "<", "<=", "=", "!="][self as usize]
    }
}
