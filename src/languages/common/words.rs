//! A text that does not parse, as its words and their indentation.

use super::{Role, Token};
use crate::source::{File, Span};

const TAB_WIDTH: u32 = 4;
/// Words that go on with a block at the indentation of its first line.
const MIDDLES: &str = "else elif then do { | with of";

#[derive(Clone, Copy)]
pub struct Word<'a> {
    pub text: &'a str,
    pub span: Span,
    /// Present if it is the first on its line.
    pub indent: Option<u32>,
    pub follows_blank_line: bool,
}

/// A word or sign that is not closed yet.
#[derive(Clone, Copy)]
pub struct Opener<'a> {
    pub text: &'a str,
    pub span: Span,
    /// With blanks between them.
    pub closers: &'static str,
    /// Of the line that its statement starts on.
    indent: u32,
    has_indented_body: bool,
}

/// Follows the brackets and blocks of a text.
pub struct Nesting<'a> {
    pairs: &'static [(&'static str, &'static str)],
    pub open: Vec<Opener<'a>>,
    /// Those that the indentation says were over before they were closed.
    outlived: Vec<Opener<'a>>,
    previous: &'a str,
    indent: u32,
}

pub fn has(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

/// Without comments. Text that is no token counts as a word.
pub fn words<T: Token>(file: &File) -> Vec<Word<'_>> {
    let tokens = T::lexer(&file.text).spanned();
    let ranges = tokens.filter(|(token, _)| !token.as_ref().is_ok_and(|token| token.role() == Role::Comment));
    let mut end = 0;
    let word = |(_, range): (_, std::ops::Range<usize>)| {
        let (is_first, gap) = (end == 0, &file.text[std::mem::replace(&mut end, range.end)..range.start]);
        let margin = gap.rsplit_once('\n').map(|(_, margin)| margin).or(is_first.then_some(gap));
        let width =
            |margin: &str| margin.chars().map(|blank| if blank == '\t' { TAB_WIDTH } else { 1 }).sum();
        Word {
            text: &file.text[range.clone()],
            span: Span::new(file.base + range.start as u32, file.base + range.end as u32),
            indent: margin.map(width),
            follows_blank_line: gap.matches('\n').nth(1).is_some(),
        }
    };
    ranges.map(word).collect()
}

/// The text of the word at this place. Empty past the end.
pub fn text_at<'a>(words: &[Word<'a>], place: usize) -> &'a str {
    words.get(place).map_or("", |word| word.text)
}

impl Opener<'_> {
    /// Whether a line that is indented like this may be meant to stand after its end.
    pub fn may_end_before(&self, indent: u32) -> bool {
        has("( [", self.text) || indent <= self.indent
    }
}

impl<'a> Nesting<'a> {
    pub fn new(pairs: &'static [(&'static str, &'static str)]) -> Self {
        Self { pairs, open: Vec::new(), outlived: Vec::new(), previous: "", indent: 0 }
    }

    pub fn read(&mut self, word: &Word<'a>) {
        self.look_at(word);
        if let Some(closed) = self.open.pop_if(|innermost| has(innermost.closers, word.text)) {
            self.indent = self.indent.min(closed.indent);
        } else if let Some(&(_, closers)) = self.pairs.iter().find(|pair| pair.0 == word.text) {
            // In `end if` and `else if` the second word opens nothing.
            let is_second = self.previous == "end" && word.text.starts_with(char::is_alphabetic)
                || (self.previous, word.text) == ("else", "if");
            if !is_second || word.indent.is_some() {
                let (text, span, indent) = (word.text, word.span, self.indent);
                self.open.push(Opener { text, span, closers, indent, has_indented_body: false });
            }
        }
        if self.open.is_empty() {
            self.outlived.clear();
        }
        self.previous = word.text;
    }

    /// Takes note of a word's indentation alone.
    pub fn look_at(&mut self, word: &Word) {
        let Some(indent) = word.indent else { return };
        self.indent = indent;
        let Some(innermost) = self.open.last_mut() else { return };
        let belongs = has(innermost.closers, word.text) || has(MIDDLES, word.text);
        if indent < innermost.indent || indent == innermost.indent && innermost.has_indented_body && !belongs
        {
            self.outlived.push(*innermost);
        }
        innermost.has_indented_body |= indent > innermost.indent;
    }

    /// The opener that most likely lacks its closer. A later closer was then taken for its own.
    pub fn likely_unclosed(&self) -> Option<Opener<'a>> {
        let innermost = *self.open.last()?;
        let is_alike =
            |opener: &&Opener| opener.closers == innermost.closers && opener.span >= innermost.span;
        Some(self.outlived.iter().find(is_alike).copied().unwrap_or(innermost))
    }
}
