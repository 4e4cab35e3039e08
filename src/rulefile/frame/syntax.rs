//! What a rule file declares, with the author's notation still as text.

use std::ops::Range;

use crate::source::Span;
use crate::text::visible;

/// A stretch of a file, with blanks in place of the frame's comments.
#[derive(Clone, Debug)]
pub struct Snippet {
    pub text: String,
    pub start: u32,
}

/// A name or a sentence as every format shows it: on one line, with its invisible characters spelled out.
pub struct Caption {
    pub text: String,
    span: Span,
}

pub enum Item {
    System(Caption, Option<Caption>),
    Extensions(Vec<Snippet>),
    Extends(Snippet),
    Comment(Snippet, Option<Snippet>),
    /// As it is typed, and as it is typeset.
    Symbol(Snippet, Snippet),
    Drop(Vec<Caption>),
    Production(Production),
    Judgment(Judgment),
    Rule(Rule),
    Entry(Entry),
}

pub struct Production {
    pub stems: Vec<Snippet>,
    pub description: Option<Caption>,
    /// The alternatives of each level of precedence, from the tightest.
    pub levels: Vec<Vec<Snippet>>,
}

pub struct Judgment {
    pub notation: Snippet,
    pub sentence: Option<Caption>,
}

pub struct Rule {
    pub name: Caption,
    pub premises: Vec<Snippet>,
    pub conclusion: Snippet,
    pub sentence: Option<Caption>,
    pub examples: Vec<Example>,
}

pub struct Example {
    pub holds: bool,
    pub text: Snippet,
}

/// The goal that a program stands for.
pub struct Entry {
    pub purpose: Purpose,
    pub subject: Snippet,
    pub goal: Snippet,
    pub until: Option<Snippet>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Program,
    Eval,
    Step,
}

impl Caption {
    pub fn new(written: Snippet) -> Self {
        let line = written.text.split_whitespace().collect::<Vec<_>>().join(" ");
        Self { text: visible(&line), span: written.span() }
    }

    pub fn span(&self) -> Span {
        self.span
    }
}

impl Snippet {
    pub fn span(&self) -> Span {
        Span::new(self.start, self.start + self.text.len() as u32)
    }

    /// These bytes, without the blanks at either end.
    pub fn part(&self, range: Range<usize>) -> Self {
        let text = &self.text[range.clone()];
        let start = range.end - text.trim_start().len();
        Self { text: text.trim().to_owned(), start: self.start + start as u32 }
    }

    pub fn after(&self, offset: usize) -> Self {
        self.part(offset..self.text.len())
    }

    /// Where each stretch without blanks is.
    pub fn words(&self) -> impl Iterator<Item = (Range<usize>, &str)> {
        self.text.split_whitespace().map(|word| {
            let start = word.as_ptr().addr() - self.text.as_ptr().addr();
            (start..start + word.len(), word)
        })
    }

    /// What stands before and after the first such word.
    pub fn around(&self, wanted: &str) -> Option<(Self, Self)> {
        let (range, _) = self.words().find(|(_, word)| *word == wanted)?;
        Some((self.part(0..range.start), self.after(range.end)))
    }
}
