//! Settles the tokens whose meaning depends on their neighbours and on line breaks.

use super::lexer::Token::{self, *};
use crate::languages::common::{self, Lexed};
use crate::source::{File, Span};

type Raw<'a> = std::iter::Peekable<common::Tokens<'a, Token>>;

/// A statement that has not ended yet.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Open {
    /// A `while` or a `for`, before its `do`.
    LoopHead,
    Guards,
    Other,
}

pub struct Tokens<'a> {
    file: &'a File,
    raw: Raw<'a>,
    previous: Token,
    previous_end: u32,
    depth: usize,
    open: Vec<Open>,
    /// Where the arrow is that ends the guard at hand.
    guard_arrow: Option<u32>,
    /// Whether a `spec` or an `implement` waits for its `where`.
    is_in_header: bool,
}

pub fn tokens(file: &File, marker: Token) -> Tokens<'_> {
    let raw = common::tokens(file, marker).peekable();
    Tokens {
        file,
        raw,
        previous: marker,
        previous_end: file.base,
        depth: 0,
        open: Vec::new(),
        guard_arrow: None,
        is_in_header: false,
    }
}

fn is_name(token: Token) -> bool {
    matches!(token, Name | Spec | Implement | Where | Otherwise | Section)
}

fn is_literal(token: Token) -> bool {
    matches!(token, Integer | Decimal | Character | String | Boolean | Infinity | SignedInfinity | Null)
}

fn ends_operand(token: Token) -> bool {
    is_name(token) || is_literal(token) || matches!(token, CloseParen | CloseBracket)
}

fn starts_operand(token: Token) -> bool {
    is_name(token) || is_literal(token) || matches!(token, Not | Deref)
}

impl Iterator for Tokens<'_> {
    type Item = Lexed<Token>;

    fn next(&mut self) -> Option<Lexed<Token>> {
        if let Some(start) = self.start_of_guard_without_box() {
            self.previous = Box;
            return Some(Ok((start, Box, start)));
        }
        let (start, token, mut end) = match self.raw.next()? {
            Ok(token) => token,
            error => return Some(error),
        };
        let token = self.settle(start, token, &mut end);
        self.follow(token);
        (self.previous, self.previous_end) = (token, end);
        Some(Ok((start, token, end)))
    }
}

impl Tokens<'_> {
    fn text(&self, start: u32, end: u32) -> &str {
        self.file.slice(Span::new(start, end))
    }

    fn is_one_line(&self, from: u32, to: u32) -> bool {
        !self.text(from, to).contains('\n')
    }

    fn peek(&mut self) -> Option<(u32, Token, u32)> {
        self.raw.peek()?.as_ref().ok().copied()
    }

    /// The next two tokens.
    fn ahead(&self) -> [Option<Token>; 2] {
        let mut tokens = self.raw.clone().map_while(Result::ok).map(|(_, token, _)| token);
        [tokens.next(), tokens.next()]
    }

    fn settle(&mut self, start: u32, token: Token, end: &mut u32) -> Token {
        let (previous, next) = (self.previous, self.peek());
        let continues = |own: &Self| own.depth > 0 || own.is_one_line(own.previous_end, start);
        let is_operator = |own: &Self| ends_operand(previous) && continues(own);
        let mut with_next = |own: &mut Self, token| {
            *end = own.raw.next().and_then(Result::ok).map_or(*end, |next| next.2);
            token
        };
        let after = self.file.slice(Span::new(start, next.map_or(start, |next| next.0)));
        match (token, next) {
            (Times, _) if !is_operator(self) => Deref,
            (DivideWord, _) if is_operator(self) => Divide,
            (Infix, _) if after.starts_with("`div`") || after.starts_with("`mod`") => Divide,
            (OpenParen, _) if matches!(previous, Alloc | Free) || previous == Name && continues(self) => {
                OpenParen
            }
            (OpenParen, Some((_, Deref | Times, _))) => OpenBeforeDeref,
            (Else, Some((_, If, _))) if !after.contains('\n') => with_next(self, Elif),
            (End, Some((_, Spec | Implement, _))) => with_next(self, EndOfModule),
            (Plus, Some((from, word, to)))
                if !ends_operand(previous) && (word == Infinity || self.text(from, to) == "infinito") =>
            {
                with_next(self, SignedInfinity)
            }
            (Arrow, _) if self.guard_arrow == Some(start) => GuardArrow,
            (If, _) if previous != End && self.starts_guard(matches!(next, Some((_, Box, _)))) => GuardedIf,
            (Do, _) if self.open.last() != Some(&Open::LoopHead) => {
                self.starts_guard(false);
                GuardedDo
            }
            (Box, _) if self.starts_guard(false) => Box,
            (Otherwise, Some((from, _, _))) if previous == Box && self.guard_arrow == Some(from) => Otherwise,
            (Spec | Implement, _) if matches!(self.ahead(), [Some(Name), Some(Of | Where)]) => token,
            (Where, _) if self.is_in_header => Where,
            (Section, _) if self.heads_a_section() => match next {
                Some((_, Colon, _)) => with_next(self, Section),
                _ => Section,
            },
            (DivideWord | Spec | Implement | Where | Otherwise | Section, _) => Name,
            _ => token,
        }
    }

    fn follow(&mut self, token: Token) {
        match token {
            OpenParen | OpenBeforeDeref | OpenBracket => self.depth += 1,
            CloseParen | CloseBracket => self.depth = self.depth.saturating_sub(1),
            If | While | For if self.previous == End => _ = self.open.pop(),
            Fi | Od => _ = self.open.pop(),
            While | For => self.open.push(Open::LoopHead),
            Do => self.open.last_mut().into_iter().for_each(|head| *head = Open::Other),
            If | GuardedDo => self.open.push(Open::Other),
            GuardedIf => self.open.push(Open::Guards),
            GuardArrow => self.guard_arrow = None,
            Spec | Implement | Where => self.is_in_header = token != Where,
            _ => {}
        }
    }

    /// `destroy` is also a procedure, and any of these words may name a type or a variable.
    fn heads_a_section(&self) -> bool {
        let follows = |token| matches!(token, None | Some(Fun | Proc | Section | Spec | Implement));
        let may_follow = ends_operand(self.previous)
            || matches!(self.previous, Int | Real | Bool | Char | Fun | Proc | Tuple | Semicolon);
        let is_named = matches!(self.previous, Fun | Proc) && self.ahead()[0] == Some(OpenParen);
        may_follow
            && !is_named
            && self.open.is_empty()
            && self.depth == 0
            && match self.ahead() {
                [Some(Colon), next] => follows(next) && next != Some(Section),
                [Some(End), next] => matches!(next, Some(Spec | Implement)),
                [next, _] => follows(next),
            }
    }

    /// Where a new guard starts after the statements of the one before.
    fn start_of_guard_without_box(&mut self) -> Option<u32> {
        if self.open.last() != Some(&Open::Guards) || self.depth > 0 || self.guard_arrow.is_some() {
            return None;
        }
        let (start, token, _) = self.peek()?;
        let ends_statement = ends_operand(self.previous)
            || matches!(
                self.previous,
                Skip | Fi | Od | If | While | For | Semicolon | Int | Real | Bool | Char
            );
        let starts_line = self.previous == Semicolon || !self.is_one_line(self.previous_end, start);
        let may_start = starts_operand(token)
            || matches!(token, OpenParen | Minus | Times)
                && (starts_line || token == OpenParen && self.previous != Name);
        (ends_statement && may_start && self.starts_guard(false)).then_some(start)
    }

    /// Whether an expression comes next that ends in an arrow and not in `then`. The arrow is noted.
    fn starts_guard(&mut self, skips_box: bool) -> bool {
        let (mut arrow, mut depth, mut previous, mut previous_end) = (None, 0usize, Box, 0);
        for (start, token, end) in self.raw.clone().skip(skips_box.into()).map_while(Result::ok) {
            let is_new_operand = ends_operand(previous)
                && (starts_operand(token) || token == OpenParen && !self.is_one_line(previous_end, start));
            match token {
                OpenParen | OpenBracket if depth > 0 || !is_new_operand => depth += 1,
                CloseParen | CloseBracket => depth = depth.saturating_sub(1),
                Then => return false,
                Assign | Skip | Var | If | While | For | Do | Fi | Od | End | Else | Elif | Alloc | Free
                | Semicolon | Box => break,
                _ if depth > 0 => {}
                GuardArrow => {
                    arrow.get_or_insert(start);
                    break;
                }
                Arrow if self.is_between_blanks(previous, previous_end < start, end) => {
                    _ = arrow.get_or_insert(start)
                }
                _ if is_new_operand => break,
                _ => {}
            }
            (previous, previous_end) = (token, end);
        }
        self.guard_arrow = arrow;
        arrow.is_some()
    }

    /// Nothing points from a literal, so an arrow after one needs no blanks.
    fn is_between_blanks(&self, previous: Token, follows_blank: bool, end: u32) -> bool {
        let has_blank_after = self.text(end, self.file.span().end).starts_with(char::is_whitespace);
        is_literal(previous)
            || previous == Otherwise
            || has_blank_after && (follows_blank || previous == CloseParen)
    }
}
