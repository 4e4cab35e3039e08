//! The steps and the punctuation of a written derivation.

use crate::derivation::Failure;
use crate::source::Span;
use crate::system::marker::{Claim, Marker};

#[derive(Default)]
pub struct Outline {
    /// A conclusion comes before its premises.
    pub steps: Vec<Step>,
    pub items: Vec<Item>,
    pub mistakes: Vec<Failure>,
    /// Of the whole text.
    pub span: Span,
}

impl Outline {
    /// A judgment that cannot be read is open, so that the step below it is not blamed as well.
    pub fn claim(&self, step: usize, marker: &mut dyn Marker) -> Claim {
        self.steps[step].claim.unwrap_or_else(|| marker.anything())
    }

    pub fn start(&self) -> Span {
        Span::new(self.span.start, self.span.start)
    }
}

pub struct Step {
    pub span: Span,
    /// `None` if it cannot be read.
    pub claim: Option<Claim>,
    pub ground: Ground,
    /// Whether it starts a derivation that has a name.
    pub is_named: bool,
    pub premises: Vec<usize>,
}

/// What follows a judgment.
#[derive(Clone, Copy, PartialEq)]
pub enum Ground {
    Rule(Span),
    /// `by ?`
    Unnamed,
    /// For a syntax error, which is reported.
    Missing,
    Hole,
    /// The name of the derivation that starts at this step.
    Cited(Span, usize),
}

#[derive(Clone, Copy)]
pub struct Item {
    pub kind: ItemKind,
    pub span: Span,
    /// Of its line.
    pub indent: u32,
    pub starts_line: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum ItemKind {
    Step { index: usize, brace: Option<Span> },
    Close,
    Semicolon,
}
