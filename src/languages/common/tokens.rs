//! A language's tokens, as its parser and the highlighter want them.

use logos::Logos;

use super::Parsed;
use crate::derivation::Failure;
use crate::limits::{MAX_BRACKET_DEPTH, MAX_TOKENS, exceed_count};
use crate::source::{File, Lexeme, Span};
use crate::text::{code_point, is_invisible};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Plain,
    Keyword,
    Quoted,
    Comment,
    Open,
    Close,
}

pub trait Token: for<'a> Logos<'a, Source = str, Extras = ()> + Copy + PartialEq {
    fn role(self) -> Role;

    /// The error for text that starts no token, if the language knows what was meant.
    fn stray(rest: &str) -> Option<(usize, &'static str)>;
}

pub type Lexed<T> = Parsed<(u32, T, u32)>;

/// The tokens of a file without its comments, after a marker that tells the grammar what to read.
pub fn tokens<T: Token>(file: &File, marker: T) -> Tokens<'_, T> {
    Tokens { lexer: T::lexer(&file.text), base: file.base, marker: Some(marker), depth: 0, count: 0 }
}

#[derive(Clone)]
pub struct Tokens<'a, T: Token> {
    lexer: logos::Lexer<'a, T>,
    base: u32,
    marker: Option<T>,
    depth: usize,
    count: usize,
}

impl<T: Token> Iterator for Tokens<'_, T> {
    type Item = Lexed<T>;

    #[inline(always)]
    fn next(&mut self) -> Option<Lexed<T>> {
        if let Some(marker) = self.marker.take() {
            return Some(Ok((self.base, marker, self.base)));
        }
        loop {
            let token = self.lexer.next()?;
            let range = self.lexer.span();
            let (start, end) = (self.base + range.start as u32, self.base + range.end as u32);
            let Ok(token) = token else {
                return Some(Err(stray::<T>(start, &self.lexer.source()[range.start..])));
            };
            match token.role() {
                Role::Comment => continue,
                _ if self.count == MAX_TOKENS => {
                    exceed_count(MAX_TOKENS, "this has more than {} words and signs", None)
                }
                Role::Open if self.depth == MAX_BRACKET_DEPTH => exceed_count(
                    MAX_BRACKET_DEPTH,
                    "brackets are nested more than {} deep",
                    Some(Span::new(start, end)),
                ),
                Role::Open => self.depth += 1,
                Role::Close => self.depth = self.depth.saturating_sub(1),
                _ => {}
            }
            self.count += 1;
            return Some(Ok((start, token, end)));
        }
    }
}

/// Moves past a comment whose opening sign was just read. Comments nest. Returns whether it is closed.
pub fn skip_comment<'a, T: Logos<'a, Source = str>>(
    lexer: &mut logos::Lexer<'a, T>,
    open: &str,
    close: &str,
) -> bool {
    let (mut rest, mut depth) = (lexer.remainder().as_bytes(), 1);
    while depth > 0 && !rest.is_empty() {
        (rest, depth) = match (rest.strip_prefix(close.as_bytes()), rest.strip_prefix(open.as_bytes())) {
            (Some(after), _) => (after, depth - 1),
            (_, Some(after)) => (after, depth + 1),
            _ => (&rest[1..], depth),
        };
    }
    lexer.bump(lexer.remainder().len() - rest.len());
    depth == 0
}

#[cold]
fn stray<T: Token>(start: u32, rest: &str) -> Box<Failure> {
    let character = rest.chars().next().unwrap_or_default();
    let span = |length: usize| Span::new(start, start + length as u32);
    if let Some((length, message)) = T::stray(rest) {
        return Box::new(Failure::new(span(length), message));
    }
    let failure = |message: String| Failure::new(span(character.len_utf8()), message);
    let pasted = "word processors and slides change such signs; retype it in a plain-text editor";
    Box::new(match character {
        '“' | '”' | '„' => {
            failure(format!("`{character}` is a curly quote, not the straight `\"`")).help(pasted)
        }
        '‘' | '’' | '‚' | '´' => {
            failure(format!("`{character}` is a curly quote, not the straight `'`")).help(pasted)
        }
        '–' | '—' | '−' => {
            failure(format!("`{character}` is a dash, not the minus sign `-`")).help(pasted)
        }
        '`' => failure("a backtick has no meaning in this language".to_owned()),
        _ if is_invisible(character) => {
            failure(format!("there is an invisible character, {}, here", code_point(character)))
                .help("delete it")
        }
        _ => failure(format!("`{character}` has no meaning in this language")),
    })
}

pub fn lexemes<T: Token>(file: &File) -> Vec<(Span, Lexeme)> {
    let marked = T::lexer(&file.text).spanned().filter_map(|(token, range)| {
        let lexeme = match token.ok()?.role() {
            Role::Keyword => Lexeme::Keyword,
            Role::Quoted => Lexeme::Quoted,
            Role::Comment => Lexeme::Comment,
            _ => return None,
        };
        Some((Span::new(file.base + range.start as u32, file.base + range.end as u32), lexeme))
    });
    marked.collect()
}
