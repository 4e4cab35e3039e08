//! Program text: decoding, spans, lines and columns.

mod decode;
mod path;

use std::ops::Range;
use std::sync::{Arc, OnceLock};

pub use decode::{Decoded, Refusal, decode_verbatim, program_text};
pub use path::normalised;

/// A byte range. All files of one judgement share one range of offsets, so a span also names its file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub const fn new(start: u32, end: u32) -> Self {
        Self { start, end }
    }

    pub fn to(self, last: Span) -> Self {
        Self::new(self.start, last.end)
    }

    pub fn len(self) -> usize {
        (self.end - self.start) as usize
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    pub fn contains(self, inner: Span) -> bool {
        self.start <= inner.start && inner.end <= self.end
    }
}

/// Both count from 1; the column counts characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// What a stretch of source is, as far as showing it goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexeme {
    Keyword,
    Quoted,
    Comment,
}

/// A text, and the offset at which it starts.
#[derive(Clone, Copy)]
pub struct Passage<'a> {
    pub text: &'a str,
    pub start: u32,
}

impl<'a> Passage<'a> {
    pub fn span(self) -> Span {
        Span::new(self.start, self.start + self.text.len() as u32)
    }

    pub fn slice(self, span: Span) -> &'a str {
        &self.text[(span.start - self.start) as usize..(span.end - self.start) as usize]
    }

    pub fn part(self, span: Span) -> Self {
        Self { text: self.slice(span), start: span.start }
    }
}

impl<'a> From<&'a File> for Passage<'a> {
    fn from(file: &'a File) -> Self {
        Self { text: &file.text, start: file.base }
    }
}

/// Bytes between two stored character counts, so that a column on a huge line is still quick to find.
const COUNT_STRIDE: usize = 64;

pub struct File {
    pub name: String,
    pub text: Arc<str>,
    /// The offset of the file's first byte.
    pub base: u32,
    /// The number of the file's first line: more than 1 for a block of a larger document.
    pub first_line: usize,
    /// What a message calls it: "text", or the kind of part that it is.
    pub noun: &'static str,
    line_starts: OnceLock<Vec<u32>>,
    character_counts: OnceLock<Vec<u32>>,
}

impl File {
    pub fn span(&self) -> Span {
        Span::new(self.base, self.base + self.text.len() as u32)
    }

    pub fn range(&self, span: Span) -> Range<usize> {
        (span.start - self.base) as usize..(span.end - self.base) as usize
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[self.range(span)]
    }

    /// The text of a span as a file, with the same offsets and line numbers.
    pub fn part(&self, span: Span, noun: &'static str) -> Self {
        let indented = self
            .line(self.line_of(span.start))
            .filter(|line| self.slice(Span::new(line.start, span.start)).trim().is_empty());
        let span = indented.unwrap_or(span).to(span);
        Self { noun, ..Self::new(&self.name, self.slice(span), span.start, self.line_of(span.start)) }
    }

    fn new(name: &str, text: &str, base: u32, first_line: usize) -> Self {
        let (line_starts, character_counts) = Default::default();
        Self {
            name: name.to_owned(),
            text: text.into(),
            base,
            first_line,
            noun: "text",
            line_starts,
            character_counts,
        }
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let later = self.text.match_indices('\n').map(|(at, _)| self.base + at as u32 + 1);
            std::iter::once(self.base).chain(later).collect()
        })
    }

    pub fn line_of(&self, offset: u32) -> usize {
        self.line_starts().partition_point(|&start| start <= offset) - 1 + self.first_line
    }

    /// The numbers of the lines, less the empty one after a final line break.
    pub fn lines(&self) -> Range<usize> {
        let count = self.line_starts().len() - usize::from(self.text.ends_with('\n'));
        self.first_line..self.first_line + count
    }

    /// The span of a line without its line break.
    pub fn line(&self, number: usize) -> Option<Span> {
        let index = number.checked_sub(self.first_line)?;
        let starts = self.line_starts();
        let end = starts.get(index + 1).map_or(self.span().end, |next| next - 1);
        Some(Span::new(*starts.get(index)?, end))
    }

    /// The part of `span` that is on its first line.
    pub fn first_line_of(&self, span: Span) -> Span {
        let line = self.line(self.line_of(span.start)).unwrap_or(span);
        Span::new(span.start, span.end.min(line.end))
    }

    /// The line on which `span` starts, or as much of it as lies within `reach` bytes of that start.
    pub fn surroundings(&self, span: Span, reach: usize) -> Span {
        let line = self.range(self.line(self.line_of(span.start)).unwrap_or(span));
        let start = self.range(span).start;
        let from = self.text.floor_char_boundary(start.saturating_sub(reach).max(line.start));
        let to = self.text.floor_char_boundary((start + reach).min(line.end));
        Span::new(self.base + from as u32, self.base + to as u32)
    }

    pub fn position(&self, offset: u32) -> Position {
        let line = self.line_of(offset);
        let start = self.line_starts()[line - self.first_line];
        let column = self.characters_before(offset) - self.characters_before(start) + 1;
        Position { line, column }
    }

    fn characters_before(&self, offset: u32) -> usize {
        let count = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count();
        let bytes = self.text.as_bytes();
        let counts = self.character_counts.get_or_init(|| {
            let running = bytes.chunks(COUNT_STRIDE).scan(0, |total, chunk| {
                *total += count(chunk) as u32;
                Some(*total)
            });
            std::iter::once(0).chain(running).collect()
        });
        let end = (offset - self.base) as usize;
        let stride = end / COUNT_STRIDE;
        counts[stride] as usize + count(&bytes[stride * COUNT_STRIDE..end])
    }
}

/// The program, then whatever it brought in: interfaces, `--given`, `--against`.
#[derive(Clone)]
pub struct Sources {
    files: Vec<Arc<File>>,
    /// A derivation that someone has written. It is among the files.
    answer: Option<Arc<File>>,
}

impl Sources {
    pub fn new(name: &str, text: &str, first_line: usize) -> Self {
        let mut sources = Self { files: Vec::new(), answer: None };
        sources.push(name, text, first_line);
        sources
    }

    pub fn add(&mut self, name: &str, text: &str) -> Arc<File> {
        self.push(name, text, 1)
    }

    pub fn add_answer(&mut self, name: &str, text: &str, first_line: usize) -> Arc<File> {
        let file = self.push(name, text, first_line);
        Arc::clone(self.answer.insert(file))
    }

    pub fn answer(&self) -> Option<&Arc<File>> {
        self.answer.as_ref()
    }

    /// The file that the verdict is on.
    pub fn judged(&self) -> &Arc<File> {
        self.answer().unwrap_or(self.program())
    }

    /// How to type a name that a translation has made up, so that it is none of the program's.
    pub fn unused_name(&self, made_up: &str) -> String {
        let mut name = made_up.trim_start_matches('$').to_owned();
        let is_word = |next: char| next.is_alphanumeric() || next == '_';
        let others =
            self.files.iter().filter(|file| self.answer().is_none_or(|answer| answer.base != file.base));
        while others.clone().any(|file| file.text.split(|next| !is_word(next)).any(|word| word == name)) {
            name.push('0');
        }
        name
    }

    fn push(&mut self, name: &str, text: &str, first_line: usize) -> Arc<File> {
        // The gap of one keeps the end of a file apart from the start of the next.
        let base = self.files.last().map_or(0, |last| last.span().end + 1);
        let file = Arc::new(File::new(name, text, base, first_line));
        self.files.push(Arc::clone(&file));
        file
    }

    pub fn program(&self) -> &Arc<File> {
        &self.files[0]
    }

    pub fn files(&self) -> &[Arc<File>] {
        &self.files
    }

    pub fn file(&self, span: Span) -> &File {
        &self.files[self.files.partition_point(|file| file.base <= span.start) - 1]
    }

    pub fn slice(&self, span: Span) -> &str {
        self.file(span).slice(span)
    }

    /// The text in backticks if it is short enough for a sentence, else `otherwise`.
    pub fn quote(&self, span: Span, otherwise: &str) -> String {
        let text = self.slice(span);
        if text.len() <= 40 && !text.is_empty() && !text.contains(['\n', '`']) {
            format!("`{text}`")
        } else {
            otherwise.to_owned()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters_on_long_lines() {
        let text = format!("first\n{}x", "ż".repeat(1000));
        let sources = Sources::new("a", &text, 1);
        let position = sources.program().position(text.len() as u32 - 1);
        assert_eq!(position, Position { line: 2, column: 1001 });
    }

    #[test]
    fn a_span_names_its_file() {
        let mut sources = Sources::new("a", "one", 1);
        let second = sources.add("b", "two");
        assert_eq!(sources.file(Span::new(3, 3)).name, "a");
        assert_eq!(sources.slice(second.span()), "two");
    }
}
