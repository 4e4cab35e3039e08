//! Source text on one line, without comments, in the smallest parts that elision keeps or drops.

use std::ops::Range;

use crate::source::{Lexeme, Span};

/// Characters of one atom of a name, and of a string.
const LONGEST_WORD: u32 = 64;
const LONGEST_QUOTED: u32 = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Word,
    Keyword,
    Sign,
    /// A bracket, or the quote at either end of a string.
    Open,
    Close,
    /// A part of what stands between quotes.
    Quoted,
}

pub struct Atom {
    pub span: Span,
    pub kind: Kind,
    pub first: char,
    /// What sets it apart from the atom before it.
    pub lead: Lead,
    /// Where it starts and ends on the line, in characters.
    start: u32,
    end: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lead {
    None,
    Space,
    /// Between statements that only a line break parted.
    Semicolon,
}

#[derive(Default)]
pub struct Atoms(pub Vec<Atom>);

impl Lead {
    pub fn text(self) -> &'static str {
        match self {
            Self::None => "",
            Self::Space => " ",
            Self::Semicolon => "; ",
        }
    }
}

impl Atoms {
    /// Adds the characters of a file. `statement_ends` is sorted.
    pub fn read(
        &mut self,
        characters: impl Iterator<Item = (u32, char, Option<Lexeme>)>,
        statement_ends: &[u32],
    ) {
        let (mut lead, mut quote) = (Lead::None, Quote::default());
        for (offset, character, lexeme) in characters {
            let is_escaped = quote.is_escaped;
            let kind = match (lexeme, character) {
                (Some(Lexeme::Quoted), _) => quote.classify(character),
                _ if lexeme == Some(Lexeme::Comment) || character.is_whitespace() => {
                    if lead == Lead::None {
                        let ends_statement = statement_ends.binary_search(&offset).is_ok();
                        lead = if ends_statement { Lead::Semicolon } else { Lead::Space };
                    }
                    continue;
                }
                (Some(Lexeme::Keyword), _) => Kind::Keyword,
                (_, '(' | '[' | '{') => Kind::Open,
                (_, ')' | ']' | '}') => Kind::Close,
                _ if character.is_alphanumeric() || character == '_' => Kind::Word,
                _ => Kind::Sign,
            };
            let span = Span::new(offset, offset + character.len_utf8() as u32);
            match self.0.last_mut() {
                Some(last) if last.span.end == offset && (is_escaped || last.takes(kind, character)) => {
                    last.span.end = span.end;
                    last.end += 1;
                }
                last => {
                    let lead = if character == ';' && lead == Lead::Semicolon { Lead::Space } else { lead };
                    let start = last.map_or(0, |last| last.end) + lead.text().len() as u32;
                    self.0.push(Atom { span, kind, first: character, lead, start, end: start + 1 });
                }
            }
            lead = Lead::None;
        }
    }

    pub fn within(&self, span: Span) -> Range<usize> {
        let start = self.0.partition_point(|atom| atom.span.start < span.start);
        start..start + self.0[start..].partition_point(|atom| atom.span.start < span.end)
    }

    /// In characters.
    pub fn width(&self, range: &Range<usize>) -> usize {
        if range.is_empty() { 0 } else { (self.0[range.end - 1].end - self.0[range.start].start) as usize }
    }
}

impl Atom {
    /// Whether the next character belongs to it. An atom never spans two tokens.
    fn takes(&self, kind: Kind, character: char) -> bool {
        let length = self.end - self.start;
        kind == self.kind
            && match kind {
                Kind::Word => length < LONGEST_WORD && (!self.first.is_numeric() || character.is_numeric()),
                Kind::Keyword => true,
                Kind::Quoted => length < LONGEST_QUOTED && self.first != ' ' && character != ' ',
                Kind::Sign | Kind::Open | Kind::Close => false,
            }
    }

    pub fn is_bracket(&self) -> bool {
        matches!(self.kind, Kind::Open | Kind::Close)
    }

    pub fn is_separator(&self) -> bool {
        self.kind == Kind::Sign && matches!(self.first, ',' | ';')
    }
}

/// How far a string or a character has been read.
#[derive(Default)]
struct Quote {
    opened_by: Option<char>,
    is_escaped: bool,
}

impl Quote {
    fn classify(&mut self, character: char) -> Kind {
        let was_escaped = std::mem::take(&mut self.is_escaped);
        match self.opened_by {
            None => {
                self.opened_by = Some(character);
                Kind::Open
            }
            Some(quote) if quote == character && !was_escaped => {
                self.opened_by = None;
                Kind::Close
            }
            Some(_) => {
                self.is_escaped = character == '\\' && !was_escaped;
                Kind::Quoted
            }
        }
    }
}
