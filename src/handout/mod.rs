//! Finds the derive blocks of a lecturer's document, and puts their expansions in their place.

pub mod cache;
pub mod job;
pub mod latex;
pub mod markdown;
mod project;
pub mod typst;

use std::ops::Range;

pub use project::{Folder, Project};

#[derive(Clone)]
pub struct Block {
    /// Its place among the files of its project.
    pub file: usize,
    /// What the expansion replaces.
    pub range: Range<usize>,
    /// The line of the document that holds the words.
    pub line: usize,
    pub words: String,
    /// With the indentation that it has in the document.
    pub program: String,
    pub place: Place,
}

/// The room that a block has, in points.
#[derive(Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Place {
    pub width: f32,
    /// Of the text of a page, or what is left on a slide.
    pub height: f32,
    pub text_size: f32,
    pub is_slide: bool,
}

impl Place {
    /// In LaTeX's `article`.
    pub const USUAL: Self = Self { width: 343.7, height: 548.0, text_size: 10.0, is_slide: false };
}

/// What is wrong with a document, and on which line.
pub struct Fault {
    pub line: usize,
    pub message: String,
}

/// Turns offsets, asked for in rising order, into line numbers.
struct Lines<'a> {
    text: &'a str,
    offset: usize,
    line: usize,
}

impl<'a> Lines<'a> {
    fn new(text: &'a str) -> Self {
        Self { text, offset: 0, line: 1 }
    }

    fn at(&mut self, offset: usize) -> usize {
        self.line += with_plain_line_ends(&self.text[self.offset..offset]).matches('\n').count();
        self.offset = offset;
        self.line
    }
}

fn with_plain_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

impl Block {
    /// `content` starts just after the opening tag. The words are on the tag's line, or else on the next.
    fn new(range: Range<usize>, tag_line: usize, content: &str) -> Self {
        let content = with_plain_line_ends(content);
        let split = |text: &str| {
            text.split_once('\n')
                .map_or((text.to_owned(), String::new()), |(line, rest)| (line.to_owned(), rest.to_owned()))
        };
        let (first, rest) = split(&content);
        let (line, (words, program)) =
            if first.trim().is_empty() { (tag_line + 1, split(&rest)) } else { (tag_line, (first, rest)) };
        Self {
            file: 0,
            range,
            line,
            words: words.trim().replace('\u{a0}', " "),
            program: program.trim_end().to_owned(),
            place: Place::USUAL,
        }
    }

    /// The program as a file of its own would hold it.
    pub fn unindented(&self) -> String {
        let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
        let common =
            self.program.lines().filter(|line| !line.trim().is_empty()).map(indent).min().unwrap_or(0);
        self.program.lines().map(|line| &line[common.min(indent(line))..]).collect::<Vec<_>>().join("\n")
    }
}

/// Replaces ranges, which are in order, with texts that get the document's own kind of line end.
pub fn splice(text: &str, replacements: impl IntoIterator<Item = (Range<usize>, String)>) -> String {
    let line_end = match text.find(['\r', '\n']).map(|at| &text.as_bytes()[at..]) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    };
    let (mut spliced, mut kept_from) = (String::new(), 0);
    for (range, replacement) in replacements {
        spliced.extend([&text[kept_from..range.start], &replacement.replace('\n', line_end)]);
        kept_from = range.end;
    }
    spliced + &text[kept_from..]
}
