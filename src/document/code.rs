//! Source text as it is shown: highlighted lines, and subjects on one short line.

use std::cell::OnceCell;
use std::ops::RangeInclusive;

use super::elision::Elider;
use crate::derivation::Derivation;
use crate::source::{File, Lexeme, Span};
use crate::system::Outcome;
use crate::text::{Ink, Text};

const TAB_WIDTH: usize = 4;

pub struct Code<'a> {
    outcome: &'a Outcome,
    lexemes: OnceCell<Vec<(Span, Lexeme)>>,
    elider: OnceCell<Elider>,
    /// Of the phrases that were announced, which spares reading a large program whole.
    local_elider: OnceCell<Elider>,
}

pub struct ListedLine {
    pub number: usize,
    pub text: Text,
}

impl<'a> Code<'a> {
    pub fn new(outcome: &'a Outcome) -> Self {
        Self { outcome, lexemes: OnceCell::new(), elider: OnceCell::new(), local_elider: OnceCell::new() }
    }

    fn derivation(&self) -> &'a Derivation {
        &self.outcome.derivation
    }

    /// Each character with its offset and the lexeme that it is part of.
    fn characters(&self, span: Span) -> impl Iterator<Item = (u32, char, Option<Lexeme>)> {
        let sources = &self.derivation().sources;
        let of_file = |file: &std::sync::Arc<File>| (self.outcome.system.lexemes)(file);
        let lexemes = self.lexemes.get_or_init(|| sources.files().iter().flat_map(of_file).collect());
        let mut next = lexemes.partition_point(|lexeme| lexeme.0.end <= span.start);
        sources.slice(span).char_indices().map(move |(at, character)| {
            let offset = span.start + at as u32;
            next += usize::from(lexemes.get(next).is_some_and(|lexeme| lexeme.0.end <= offset));
            let around = lexemes.get(next).filter(|lexeme| lexeme.0.start <= offset);
            (offset, character, around.map(|lexeme| lexeme.1))
        })
    }

    /// A stretch of one line as it was typed, with the culprits marked. They are sorted.
    pub fn verbatim(&self, span: Span, culprits: &[Span]) -> Text {
        self.verbatim_from(&mut 0, span, culprits)
    }

    /// Likewise, but only the `culprit` among the places is marked as wrong.
    pub fn pointed_at(&self, span: Span, places: &[Span], culprit: Option<Span>) -> Text {
        let [all, own] = [places, culprit.as_slice()].map(|marked| self.verbatim(span, marked));
        let marked = all.characters().zip(own.characters()).map(|((character, style), (_, own))| {
            (character, if style == own { style } else { Ink::Answer.into() })
        });
        marked.collect()
    }

    /// Like `verbatim`, for a stretch that starts at this column, which it advances.
    pub fn verbatim_from(&self, column: &mut usize, span: Span, culprits: &[Span]) -> Text {
        let mut text = Text::default();
        for (offset, character, lexeme) in self.characters(span) {
            let latest = culprits[..culprits.partition_point(|culprit| culprit.start <= offset)].last();
            let ink =
                if latest.is_some_and(|culprit| offset < culprit.end) { Ink::Culprit } else { ink(lexeme) };
            let width = if character == '\t' { TAB_WIDTH - *column % TAB_WIDTH } else { 1 };
            (0..width).for_each(|_| text.push_source(character.encode_utf8(&mut [0; 4]), ink));
            *column += width;
        }
        text
    }

    /// The lines of the program that `span` touches.
    pub fn listing(&self, span: Span) -> Vec<ListedLine> {
        let file = self.derivation().sources.file(span);
        let culprits = self.culprits();

        let line = |number| Some(ListedLine { number, text: self.verbatim(file.line(number)?, &culprits) });
        self.lines(span).filter_map(line).collect()
    }

    pub fn lines(&self, span: Span) -> RangeInclusive<usize> {
        let file = self.derivation().sources.file(span);
        file.line_of(span.start)..=file.line_of(span.end).min(file.lines().end - 1)
    }

    /// The first line of each error, in order.
    pub fn culprits(&self) -> Vec<Span> {
        let Derivation { failures, sources, .. } = self.derivation();
        let errors = failures.iter().filter(|failure| failure.is_error());
        errors.filter_map(|failure| failure.span).map(|span| sources.file(span).first_line_of(span)).collect()
    }

    /// `span` on one line of about `budget` characters, and whether anything is left out.
    pub fn shortened(&self, span: Span, budget: usize) -> (Text, bool) {
        self.elider(span).shortened(&self.derivation().sources, span, budget)
    }

    /// In full and without comments, so that it parses to the same phrase.
    pub fn on_one_line(&self, span: Span) -> String {
        let (mut line, mut lead) = (String::new(), "");
        for (offset, character, lexeme) in self.characters(span) {
            if lexeme == Some(Lexeme::Comment) || character.is_whitespace() && lexeme != Some(Lexeme::Quoted)
            {
                let ends_statement = self.derivation().statement_ends.binary_search(&offset).is_ok();
                lead = if ends_statement || lead == "; " { "; " } else { " " };
                continue;
            }
            let lead = std::mem::take(&mut lead);
            line += if lead == "; " && character == ';' { "" } else { lead };
            line.push(character);
        }
        line
    }

    /// `span` if it fits, and else as little of it as will do.
    pub fn glimpse(&self, span: Span, budget: usize) -> Text {
        self.elider(span).glimpse(&self.derivation().sources, span, budget)
    }

    /// Says which phrases will be shortened. Others still can be.
    pub fn announce(&self, mut phrases: Vec<Span>) {
        phrases.sort_unstable();
        phrases.dedup_by(|later, earlier| {
            let overlaps = later.start < earlier.end;
            earlier.end = if overlaps { earlier.end.max(later.end) } else { earlier.end };
            overlaps
        });
        if !phrases.is_empty() {
            self.local_elider.get_or_init(|| self.elider_of(phrases));
        }
    }

    fn elider(&self, span: Span) -> &Elider {
        let files = || self.derivation().sources.files().iter().map(|file| file.span()).collect();
        let local = self.local_elider.get().filter(|elider| elider.covers(span));
        local.unwrap_or_else(|| self.elider.get_or_init(|| self.elider_of(files())))
    }

    fn elider_of(&self, regions: Vec<Span>) -> Elider {
        Elider::new(self.derivation(), regions, |span| self.characters(span))
    }
}

fn ink(lexeme: Option<Lexeme>) -> Ink {
    match lexeme {
        Some(Lexeme::Keyword) => Ink::Keyword,
        Some(Lexeme::Comment) => Ink::Comment,
        _ => Ink::Code,
    }
}
