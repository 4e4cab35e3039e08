//! A rule's notation as signs and metavariables.

use crate::text::{Ink, Text, append_notation};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    Sign(char),
    Variable(Metavariable),
    /// `…`
    Dots,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Metavariable {
    /// With its primes.
    pub name: String,
    pub index: Index,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Index {
    None,
    Fixed(usize),
    /// `ᵢ₋₁` is `i` and −1.
    Running(char, isize),
}

/// `x₁: τ₁, …, xₙ: τₙ`, at the start of a pattern.
pub struct Family<'a> {
    /// Its last item, in which `count` runs.
    pub item: &'a [Token],
    pub count: char,
    /// What follows it.
    pub rest: &'a [Token],
}

/// Blanks are dropped. `in_code` tells whether `markup` starts between backticks.
pub fn tokens(markup: &str, in_code: bool) -> Vec<Token> {
    let mut text = Text::default();
    append_notation(&mut text, markup, in_code);
    let (mut characters, mut tokens) = (text.characters().peekable(), Vec::new());
    while let Some((first, style)) = characters.next() {
        // In `π_var` the letter is part of a word.
        if style.ink == Ink::Variable && characters.peek().is_none_or(|(next, _)| *next != '_') {
            let (mut name, mut index) = (String::from(first), String::new());
            name.extend(std::iter::from_fn(|| {
                Some(characters.next_if(|(prime, _)| "′″".contains(*prime))?.0)
            }));
            while let Some((lowered, style)) = characters.next_if(|(_, style)| style.subscript) {
                index.extend(style.shown(lowered));
            }
            tokens.push(Token::Variable(Metavariable { name, index: Index::read(&index) }));
        } else if !first.is_whitespace() {
            tokens.push(if first == '…' { Token::Dots } else { Token::Sign(first) });
        }
    }
    tokens
}

impl Index {
    fn read(text: &str) -> Self {
        match (text.parse(), text.chars().next()) {
            (Ok(number), _) => Self::Fixed(number),
            (_, Some(letter)) => Self::Running(letter, text[1..].replace('−', "-").parse().unwrap_or(0)),
            _ => Self::None,
        }
    }
}

/// The pattern with a value for one running index.
pub fn at(pattern: &[Token], letter: char, value: usize) -> Vec<Token> {
    let fixed = |token: &Token| match *token {
        Token::Variable(Metavariable { ref name, index: Index::Running(own, offset) }) if own == letter => {
            let index = Index::Fixed(value.saturating_add_signed(offset));
            Token::Variable(Metavariable { name: name.clone(), index })
        }
        _ => token.clone(),
    };
    pattern.iter().map(fixed).collect()
}

/// The metavariables whose index runs, each with the letter of that.
pub fn running(pattern: &[Token]) -> impl Iterator<Item = (&str, char)> {
    pattern.iter().filter_map(|token| match token {
        Token::Variable(Metavariable { name, index: Index::Running(letter, _) }) => Some((&**name, *letter)),
        _ => None,
    })
}

/// The dots stand between two separators, or inside one as in `[e₁]…[eₙ]`.
pub fn family<'a>(pattern: &'a [Token], separator: &[Token]) -> Option<Family<'a>> {
    let dots = pattern.iter().position(|token| *token == Token::Dots)?;
    let mut joints =
        [(separator, separator)].into_iter().chain((1..separator.len()).map(|at| separator.split_at(at)));
    joints.find_map(|(before, after)| {
        let first = pattern[..dots].strip_suffix(before)?;
        let (item, rest) = pattern[dots + 1..].strip_prefix(after)?.split_at_checked(first.len())?;
        let (_, count) = running(item).next()?;
        (at(item, count, 1) == first).then_some(Family { item, count, rest })
    })
}

/// Whether a cut between these would go through `d₁ … dₙ`.
pub fn parts_family(before: &[Token], after: &[Token]) -> bool {
    matches!(
        (before.last(), after.first()),
        (Some(Token::Variable(Metavariable { index: Index::Fixed(1), .. })), Some(Token::Dots))
            | (Some(Token::Dots), Some(Token::Variable(Metavariable { index: Index::Running(..), .. })))
    )
}

/// The parts of notation between the commas that no bracket encloses.
pub fn clauses(markup: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    let parts = markup.split(move |character| {
        depth += i32::from("([{⟨".contains(character)) - i32::from(")]}⟩".contains(character));
        character == ',' && depth == 0
    });
    parts.map(str::trim).filter(|clause| !clause.is_empty())
}
