//! How the judgments of a built-in system are typed: a grammar made of its forms, and the tokens of a text.

use std::ops::Range;

use super::Sort;
use crate::derivation::{Form, Hole, Segment, Term, Terms};
use crate::source::{Passage, Span};
use crate::text::{Text, append_notation, is_in_word, literal_length};

/// For a kind of thing that is also another.
pub static SAME: Form = Form::new("$0");

const LONG_SIGNS: [&str; 8] = ["|->", "==>", "|-", "-|", "->", "=>", "<=", "::"];
/// What else can be typed for a sign.
#[rustfmt::skip]
const SPELLINGS: [(&str, &[&str]); 14] = [
    ("⊢", &["|-"]), ("⊣", &["-|"]), ("↑", &["^", "=>"]), ("↓", &["v", "<="]), ("⇓", &["==>", "=>", "v"]), ("⇒", &["=>"]),
    ("→", &["->"]), ("->", &["→"]), ("×", &["*"]), ("↦", &["|->", "->", ":", "="]), ("⟨", &["<"]), ("⟩", &[">"]),
    ("φ", &["phi"]), ("∪", &["+", "U"]),
];

pub struct Notation {
    pub context: &'static Form,
    pub empty: &'static Form,
    pub productions: &'static [&'static [Production]],
    /// Like an examiner's, for the forms that only these productions have or that they cannot tell apart.
    pub normal: fn(&mut Terms, Term) -> Term,
}

/// A form of a kind, and the kind of each of its holes.
pub struct Production(pub Kind, pub &'static Form, pub &'static [Kind]);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    Judgment,
    Context,
    Entry,
    Type,
    Value,
    /// A language's own, with its description.
    Other(&'static str),
    Name,
    /// The name of a type that the program has.
    Known,
    /// A name that is an entry of a context by itself.
    TypeParameter,
    Number,
    Real,
    /// `α` or `'a`
    Variable,
    /// The word with which a declaration starts, which is one of these, and its name.
    Declared(&'static [&'static str]),
    /// Of the sort that the examiner gives.
    Subject,
    Phrase(Sort),
    /// The first part of the phrase that it becomes with this text after it.
    Start(Sort, &'static str),
    /// A hidden one.
    Nothing,
}

#[derive(Clone, Copy)]
pub struct Token {
    pub span: Span,
    /// The index after it, or after its closing bracket.
    pub next: usize,
}

/// A part of a form.
pub enum Piece {
    Sign(String),
    Part(Kind, u8),
    /// With the level of its items, and the sign between them.
    List(Kind, u8, String),
}

impl Kind {
    pub fn described(self) -> &'static str {
        match self {
            Self::Judgment => "judgment",
            Self::Context => "context",
            Self::Entry | Self::TypeParameter | Self::Declared(_) => "entry of a context",
            Self::Type | Self::Variable => "type",
            Self::Value => "value",
            Self::Other(own) => own,
            Self::Known => "type",
            Self::Name => "name",
            Self::Number | Self::Real => "number",
            Self::Subject | Self::Phrase(_) | Self::Start(..) | Self::Nothing => "phrase",
        }
    }
}

impl Production {
    /// Whether its form is this one word.
    pub fn is_just(&self, word: &str) -> bool {
        matches!(&self.pieces()[..], [Piece::Sign(sign)] if sign == word)
    }

    pub fn pieces(&self) -> Vec<Piece> {
        let (Self(_, form, kinds), mut pieces) = (self, Vec::new());
        let mut kinds = kinds.iter().copied();
        for segment in form.segments() {
            match segment {
                Segment::Notation { markup, in_code } => {
                    pieces.extend(signs(markup, in_code).into_iter().map(Piece::Sign))
                }
                Segment::Hole(hole) => pieces.extend(kinds.next().map(|kind| match hole {
                    Hole::List => Piece::List(kind, form.item_level, signs(form.separator, false).concat()),
                    Hole::Part(level) => Piece::Part(kind, level),
                    _ => Piece::Part(kind, 0),
                })),
            }
        }
        pieces
    }
}

fn signs(markup: &str, in_code: bool) -> Vec<String> {
    let mut text = Text::default();
    append_notation(&mut text, markup, in_code);
    let passage = Passage { text: text.plain(), start: 0 };
    tokens(passage, 0).iter().map(|token| passage.slice(token.span).to_owned()).collect()
}

pub fn is_spelling(typed: &str, sign: &str) -> bool {
    typed == sign || other_spellings(sign).contains(&typed)
}

pub fn other_spellings(sign: &str) -> &'static [&'static str] {
    SPELLINGS.iter().find(|(usual, _)| *usual == sign).map_or(&[], |(_, others)| others)
}

/// They count from `first`.
pub fn tokens(passage: Passage, first: usize) -> Vec<Token> {
    let (mut tokens, mut open, mut rest) = (Vec::<Token>::new(), Vec::new(), passage.text.trim_start());
    while let Some(sign) = rest.chars().next() {
        let word = rest.find(|next| !is_in_word(next) || next == '′').unwrap_or(rest.len());
        let long = LONG_SIGNS.iter().find(|own| rest.starts_with(*own)).map(|own| own.len());
        let length =
            Some(literal_length(rest)).filter(|&own| own > 0).or(long).unwrap_or(word.max(sign.len_utf8()));
        let (start, next) =
            (passage.start + (passage.text.len() - rest.len()) as u32, first + tokens.len() + 1);
        if "([{⟨".contains(sign) {
            open.push(tokens.len());
        } else if let Some(opening) = open.pop_if(|_| ")]}⟩".contains(sign)) {
            tokens[opening].next = next;
        }
        tokens.push(Token { span: Span::new(start, start + length as u32), next });
        rest = rest[length..].trim_start();
    }
    tokens
}

/// The tokens of a range that are in no brackets, with the opening ones.
pub fn outermost(tokens: &[Token], range: Range<usize>) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(range.start), move |&at| tokens.get(at).map(|own| own.next))
        .take_while(move |&at| at < range.end)
}
