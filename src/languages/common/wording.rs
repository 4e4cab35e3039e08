//! The sentences that every checker needs.

use crate::derivation::{Failure, Recorder, Term};
use crate::source::Span;
use crate::text::counted;

/// Where an expected type came from. It is worded only if the expectation fails.
#[derive(Clone, Copy)]
pub struct Reason {
    span: Span,
    /// `{it}` stands for the text at `span`, `{name}` for `name` and `{type}` for `ty`.
    text: &'static str,
    name: Term,
    ty: Term,
    /// A wrong type that the other operand has too. That is one mistake, and is reported once.
    reported: Option<Term>,
}

impl Reason {
    /// A reason that is a rule of the language, with no place in the program.
    pub const fn rule(text: &'static str) -> Self {
        Self::at(Span::new(0, 0), text, Term::UNKNOWN)
    }

    pub const fn at(span: Span, text: &'static str, ty: Term) -> Self {
        Self { span, text, name: Term::UNKNOWN, ty, reported: None }
    }

    pub fn naming(self, name: Term) -> Self {
        Self { name, ..self }
    }

    /// The name that it speaks of, or nothing.
    pub fn name(self, recorder: &Recorder) -> &str {
        if self.name == Term::UNKNOWN { "" } else { recorder.terms.text(self.name) }
    }

    pub fn after(self, reported: Option<Term>) -> Self {
        Self { reported, ..self }
    }

    /// For an expectation that an error elsewhere puts in doubt.
    pub fn unsaid(self) -> Self {
        self.after(Some(Term::ANY))
    }

    pub fn is_news(self, found: Term) -> bool {
        self.reported.is_none_or(|reported| reported != found && reported != Term::ANY)
    }

    pub fn explain(self, recorder: &mut Recorder, failure: Failure) -> Failure {
        let ty = a_type(recorder, self.ty);
        let pieces = self.text.split(['{', '}']).map(|piece| match piece {
            "it" => recorder.sources.quote(self.span, "this"),
            "name" => format!("`{}`", recorder.terms.text(self.name)),
            "type" => ty.clone(),
            words => words.to_owned(),
        });
        let text: String = pieces.collect();
        match self.span.is_empty() {
            _ if text.is_empty() => failure,
            true => failure.note(text),
            false => failure.related(self.span, format!("because {text}")),
        }
    }
}

fn is_one_word(shown: &str) -> bool {
    shown.starts_with(|first: char| first.is_ascii_alphabetic())
        && !shown.contains([' ', '_', '`'])
        && shown.len() > 1
}

/// `an int`, or ``a value of type `int -> int` ``.
pub fn a_type(recorder: &mut Recorder, ty: Term) -> String {
    match recorder.terms.show(ty) {
        shown if !is_one_word(&shown) => format!("a value of type `{shown}`"),
        shown if shown.starts_with(['a', 'e', 'i', 'o', 'A', 'E', 'I', 'O']) => format!("an {shown}"),
        shown => format!("a {shown}"),
    }
}

/// `is an int`, or ``has type `int -> int` ``.
pub fn has_type(recorder: &mut Recorder, ty: Term) -> String {
    match recorder.terms.show(ty) {
        shown if is_one_word(&shown) => format!("is {}", a_type(recorder, ty)),
        shown => format!("has type `{shown}`"),
    }
}

/// `needed` is a noun phrase: `an int`, `an array`.
pub fn type_mismatch(recorder: &mut Recorder, span: Span, found: Term, needed: &str) -> Failure {
    let (subject, has_type) = (recorder.sources.quote(span, "this"), has_type(recorder, found));
    Failure::new(span, format!("{subject} {has_type}, but {needed} is needed here"))
        .label(format!("this {has_type}"))
}

/// ``  `f` takes 2 arguments, but is given 3 ``.
pub fn wrong_count(span: Span, name: &str, wanted: usize, given: usize) -> Failure {
    let message = format!("`{name}` takes {}, but is given {given}", counted(wanted, "argument"));
    Failure::new(span, message).label(counted(given, "argument"))
}
