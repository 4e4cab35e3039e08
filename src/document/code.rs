//! Source text as it is shown: highlighted lines, and subjects on one short line.

use std::cell::OnceCell;
use std::ops::RangeInclusive;

use crate::derivation::Derivation;
use crate::source::{File, Lexeme, Span};
use crate::system::Outcome;
use crate::text::{Ink, Text, code_point, is_invisible};

const TAB_WIDTH: usize = 4;
/// Bytes of blanks and comments to read through before giving up on a subject.
const MOST_SKIPPED: usize = 2000;
/// Parts of a subject that elision weighs one by one.
const MOST_PARTS: usize = 6;

pub struct Code<'a> {
    outcome: &'a Outcome,
    lexemes: OnceCell<Vec<(Span, Lexeme)>>,
}

pub struct ListedLine {
    pub number: usize,
    pub text: Text,
}

impl<'a> Code<'a> {
    pub fn new(outcome: &'a Outcome) -> Self {
        Self { outcome, lexemes: OnceCell::new() }
    }

    fn derivation(&self) -> &'a Derivation {
        &self.outcome.derivation
    }

    /// Each character with its offset and the lexeme that it is part of.
    pub fn characters(&self, span: Span) -> impl Iterator<Item = (u32, char, Option<Lexeme>)> {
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

    /// Likewise for a stretch that starts at this column, which it advances.
    pub fn verbatim_from(&self, column: &mut usize, span: Span, culprits: &[Span]) -> Text {
        let mut text = Text::default();
        for (offset, character, lexeme) in self.characters(span) {
            let latest = culprits[..culprits.partition_point(|culprit| culprit.start <= offset)].last();
            let ink =
                if latest.is_some_and(|culprit| offset < culprit.end) { Ink::Culprit } else { ink(lexeme) };
            let width = if character == '\t' { TAB_WIDTH - *column % TAB_WIDTH } else { 1 };
            (0..width).for_each(|_| push(&mut text, character, ink));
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

    /// At most `budget` characters of `span` on one line, without comments, and whether that is all of it.
    fn collapsed(&self, span: Span, budget: usize) -> (Text, bool) {
        let ends = &self.derivation().statement_ends;
        let (mut text, mut length) = (Text::default(), 0);
        let (mut needs_space, mut needs_semicolon) = (false, false);
        for (offset, character, lexeme) in self.characters(span) {
            if (offset - span.start) as usize > MOST_SKIPPED + budget {
                return (text, false);
            }
            if lexeme == Some(Lexeme::Comment) || character.is_whitespace() && lexeme != Some(Lexeme::Quoted)
            {
                needs_semicolon |= !needs_space && ends.binary_search(&offset).is_ok();
                needs_space = true;
                continue;
            }
            length += 1 + usize::from(needs_space) + usize::from(needs_semicolon);
            if length > budget {
                return (text, false);
            }
            text.push(separator(needs_semicolon && character != ';', needs_space), Ink::Code);
            (needs_space, needs_semicolon) = (false, false);
            push(&mut text, character, ink(lexeme));
        }
        (text.with(separator(needs_semicolon, needs_space), Ink::Code), true)
    }

    /// `span` on one line, cut short if need be.
    pub fn clipped(&self, span: Span, budget: usize) -> Text {
        match self.collapsed(span, budget) {
            (text, true) => text,
            (text, false) => {
                // Half a word reads as another word, unless it is most of what there is.
                let stump = text.plain().chars().rev().take_while(|letter| letter.is_alphanumeric()).count();
                let kept = text.length() - if 4 * stump <= budget { stump } else { 0 };
                text.characters().take(kept).collect::<Text>().with("…", Ink::Word)
            }
        }
    }

    /// `span` on one line, if it fits.
    pub fn whole(&self, span: Span, budget: usize) -> Option<Text> {
        let (text, is_whole) = self.collapsed(span, budget);
        is_whole.then_some(text)
    }

    /// `span` with enough of its `parts` left out to fit. They are sorted and do not overlap.
    pub fn elided(&self, span: Span, parts: &[Span], budget: usize) -> Text {
        let mut parts = parts.to_vec();
        if parts.len() > MOST_PARTS {
            parts[MOST_PARTS - 1] = parts[MOST_PARTS - 1].to(parts[parts.len() - 1]);
            parts.truncate(MOST_PARTS);
        }
        let starts = std::iter::once(span.start).chain(parts.iter().map(|part| part.end));
        let ends = parts.iter().map(|part| part.start).chain([span.end]);
        let gaps: Vec<_> =
            starts.zip(ends).map(|(start, end)| self.clipped(Span::new(start, end), budget)).collect();
        let is_list = |gap: &Text| gap.plain().trim_matches([' ', ',', ';']).is_empty();
        let mut room = budget.saturating_sub(gaps.iter().filter(|gap| !is_list(gap)).map(Text::length).sum());
        let (mut text, mut is_leaving_out) = (Text::default(), false);
        for (&part, gap) in parts.iter().zip(&gaps) {
            if is_leaving_out && is_list(gap) {
                continue;
            }
            let kept = self.whole(part, room.saturating_sub(4));
            is_leaving_out = kept.is_none();
            let says_nothing_yet = text.length() + gap.length() <= 2;
            let shown = kept.unwrap_or_else(|| {
                if says_nothing_yet { self.opening(part, room / 2) } else { self.outline(part) }
            });
            room = room.saturating_sub(shown.length() + if is_list(gap) { 2 } else { 0 });
            text.append(gap);
            if !(gap.plain().ends_with('…') && is_leaving_out) {
                text.append(&shown);
            }
        }
        let text = text.then(&gaps[parts.len()]);
        if text.length() <= budget + budget / 4 { text } else { self.clipped(span, budget) }
    }

    /// The first words of a part.
    fn opening(&self, part: Span, budget: usize) -> Text {
        let characters: Vec<_> = self.collapsed(part, budget).0.characters().collect();
        let words = characters.iter().rposition(|character| character.0 == ' ').map_or(0, |space| space + 1);
        characters[..words].iter().copied().collect::<Text>().with("…", Ink::Word)
    }

    /// What stands for a part that is left out.
    fn outline(&self, part: Span) -> Text {
        let source = self.derivation().sources.slice(part);
        match source.starts_with('{') && source.ends_with('}') {
            true => Text::new("{", Ink::Code).with("…", Ink::Word).with("}", Ink::Code),
            false => Text::new("…", Ink::Word),
        }
    }
}

fn separator(semicolon: bool, space: bool) -> &'static str {
    match (semicolon, space) {
        (true, _) => "; ",
        (false, true) => " ",
        (false, false) => "",
    }
}

fn ink(lexeme: Option<Lexeme>) -> Ink {
    match lexeme {
        Some(Lexeme::Keyword) => Ink::Keyword,
        Some(Lexeme::Comment) => Ink::Comment,
        _ => Ink::Code,
    }
}

fn push(text: &mut Text, character: char, ink: Ink) {
    match character {
        _ if character.is_whitespace() => text.push(" ", ink),
        _ if is_invisible(character) => text.push(&code_point(character), ink),
        _ => text.push_char(character, ink),
    }
}
