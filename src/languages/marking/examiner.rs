//! What a language tells the marker of its syntax, and of the freedom that its rules leave.

use rustc_hash::FxHashMap;

use super::Notation;
use crate::derivation::{Form, Rule, Term, Terms};
use crate::languages::common::Parsed;
use crate::source::{File, Lexeme, Sources, Span};
use crate::system::System;

/// A kind of phrase, as the text before and after one in a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sort(pub &'static str, pub &'static str);

/// The phrases of a text as terms. A statement and its block may have one span, but not one sort.
pub type Phrases = FxHashMap<(Span, Sort), Term>;

pub struct Examiner {
    /// Adds what a file can be read as. If that is nothing, it gives the error in reading it as a program.
    pub read: fn(&System, &File, &mut Terms, &mut Phrases) -> Parsed<()>,
    /// Of the text that a term of this form has at this place.
    pub sort: fn(&'static Form, usize) -> Sort,
    /// The one term for all that mean the same. The parts are normal already.
    pub normal: fn(&mut Terms, Term) -> Term,
    pub typing: &'static Notation,
    pub evaluation: Option<&'static Notation>,
    pub alternatives: &'static [Alternative],
    /// The judgments whose premises depend on their subject in a way that no context shows, as those in the body of a
    /// routine depend on its parameters.
    pub scopes: &'static [&'static Form],
}

/// A rule that may be right for a subject for which the checker takes another.
pub struct Alternative {
    pub rule: &'static Rule,
    /// The subject as this rule sees it, where a phrase can be seen in two ways.
    pub view: fn(&System, &mut Terms, Term) -> Term,
}

impl Alternative {
    pub const fn new(rule: &'static Rule) -> Self {
        Self { rule, view: |_, _, subject| subject }
    }
}

/// The operator between two operands.
pub fn sign_between(system: &System, file: &File, left: Span, right: Span) -> String {
    let gap = Sources::new("", file.slice(Span::new(left.end, right.start)), 1);
    let mut text = gap.program().text.to_string();
    let comments = (system.lexemes)(gap.program()).into_iter().rev();
    comments
        .filter(|(_, lexeme)| *lexeme == Lexeme::Comment)
        .for_each(|(span, _)| text.replace_range(gap.program().range(span), ""));
    text.replace(|sign: char| sign.is_whitespace() || "()".contains(sign), "")
}
