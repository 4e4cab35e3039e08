//! Expression trees, in which a translation of sugar stands beside what was typed.

use la_arena::{Arena, Idx};

use crate::derivation::{Failure, Form, Term, Terms};
use crate::languages::common::{Name, Objection, PARENTHESES, Parsed};
use crate::limits::{MAX_EXPRESSIONS, exceed_count};
use crate::source::{File, Span};

pub struct Expr<K> {
    /// For a translation, the text that it stands for.
    pub span: Span,
    /// `Term::HERE` if it was typed, else the translation written out.
    pub subject: Term,
    pub kind: K,
}

pub type Tree<K> = Arena<Expr<K>>;
pub type Id<K> = Idx<Expr<K>>;

#[derive(Clone, Copy)]
pub enum Start {
    Program,
    Given,
    Type,
}

/// A program with its `--given` and `--against`.
pub struct Unit<K> {
    pub program: Option<Id<K>>,
    pub given: Vec<(Name, Term)>,
    pub against: Option<(Term, Span)>,
}

pub trait Syntax: Sized {
    /// Fills in one part of the builder's unit.
    fn parse(builder: &mut Builder<Self>, start: Start) -> Parsed<()>;

    /// The error of a program with those of its later declarations.
    fn with_other_errors(
        file: &File,
        first: Box<Failure>,
        parse: impl FnMut(&File) -> Parsed<()>,
    ) -> Box<Failure>;

    /// Whether it gives a context in place of a type, and an environment in place of a value.
    fn is_declaration(&self) -> bool {
        false
    }
}

pub struct Builder<'a, K> {
    pub file: &'a File,
    pub terms: &'a mut Terms,
    pub tree: &'a mut Tree<K>,
    pub unit: &'a mut Unit<K>,
    objection: Objection,
}

impl<K> Default for Unit<K> {
    fn default() -> Self {
        Self { program: None, given: Vec::new(), against: None }
    }
}

impl<'a, K: Syntax> Builder<'a, K> {
    pub fn new(file: &'a File, terms: &'a mut Terms, tree: &'a mut Tree<K>, unit: &'a mut Unit<K>) -> Self {
        Self { file, terms, tree, unit, objection: Objection::default() }
    }

    pub fn read(mut self, start: Start) -> Parsed<()> {
        let parsed = K::parse(&mut self, start);
        self.objection.against(parsed)
    }

    pub fn expr(&mut self, start: u32, end: u32, kind: K) -> Id<K> {
        self.add(Expr { span: Span::new(start, end), subject: Term::HERE, kind })
    }

    /// A part of the translation of the text at `span`.
    pub fn translated(&mut self, span: Span, form: &'static Form, parts: &[Term], kind: K) -> Id<K> {
        let subject = self.terms.make(form, parts);
        self.add(Expr { span, subject, kind })
    }

    fn add(&mut self, expr: Expr<K>) -> Id<K> {
        if self.tree.len() >= MAX_EXPRESSIONS {
            exceed_count(MAX_EXPRESSIONS, "this program is too large: it has over {} expressions", None);
        }
        self.tree.alloc(expr)
    }

    /// How an expression is written inside a translation or a closure.
    pub fn written(&mut self, id: Id<K>) -> Term {
        match self.tree[id] {
            Expr { subject: Term::HERE, span, .. } => self.terms.quote(span),
            Expr { subject, .. } => subject,
        }
    }

    /// Likewise where it would need parentheses, unless it `is_closed`.
    pub fn enclosed(&mut self, id: Id<K>, is_closed: bool) -> Term {
        let written = self.written(id);
        if is_closed { written } else { self.terms.make(&PARENTHESES, &[written]) }
    }

    pub fn name(&mut self, span: Span) -> Name {
        Name { term: self.terms.name(self.file.slice(span)), span }
    }

    pub fn integer(&mut self, span: Span, largest: i64) -> i64 {
        let value = self.file.slice(span).parse().ok().filter(|&value| value <= largest);
        value.unwrap_or_else(|| {
            self.object(Failure::new(span, format!("this number is too large: the largest is {largest}")));
            0
        })
    }

    /// Refuses something that the grammar reads.
    pub fn object(&mut self, failure: Failure) {
        self.objection.raise(failure);
    }
}
