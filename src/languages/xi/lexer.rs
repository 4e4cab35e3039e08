//! Xi's tokens.

use logos::Logos;

use super::Dialect;
use crate::languages::common::{self, Lexed, Role};
use crate::source::File;

// The parser moves tokens by whole words, and the processor stalls on a word that was just written in parts.
#[repr(u64)]
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"\s+")]
#[rustfmt::skip]
pub enum Token {
    #[regex(r"//[^\n]*", allow_greedy = true)] Comment,
    #[regex(r"\p{L}[\p{L}0-9_']*|_[\p{L}0-9_']+")] Name,
    #[regex("[0-9]+")] Integer,
    #[regex(r"'([^'\\\n]|\\[^\n])*'")] Character,
    #[regex(r#""([^"\\\n]|\\[^\n])*""#)] String,
    #[token("use")] Use, #[token("if")] If, #[token("else")] Else, #[token("while")] While,
    #[token("return")] Return, #[token("length")] Length, #[token("int")] Int, #[token("bool")] Bool,
    #[token("true")] True, #[token("false")] False,
    #[token("(")] OpenParen, #[token(")")] CloseParen, #[token("[")] OpenBracket, #[token("]")] CloseBracket,
    #[token("{")] OpenBrace, #[token("}")] CloseBrace,
    #[token(":")] Colon, #[token(",")] Comma, #[token(";")] Semicolon, #[token("=")] Assign, #[token("_")] Wildcard,
    #[token("+")] Plus, #[token("-")] Minus, #[token("*")] Times, #[token("*>>")] HighTimes,
    #[token("/")] Divide, #[token("%")] Remainder, #[token("!")] Not, #[token("&")] And, #[token("|")] Or,
    #[token("<")] Less, #[token("<=")] AtMost, #[token(">")] Greater, #[token(">=")] AtLeast,
    #[token("==")] Equal, #[token("!=")] Unequal,
    /// `; else` as one token, which spares the grammar a second token of lookahead.
    SemicolonElse,
    StartProgram, StartInterface, StartExpression, StartStatements, StartGiven, StartType,
}

impl common::Token for Token {
    fn role(self) -> Role {
        use Token::*;
        match self {
            Comment => Role::Comment,
            Character | String => Role::Quoted,
            Use | If | Else | While | Return | Length | Int | Bool | True | False => Role::Keyword,
            OpenParen | OpenBracket | OpenBrace => Role::Open,
            CloseParen | CloseBracket | CloseBrace => Role::Close,
            _ => Role::Plain,
        }
    }

    fn stray(rest: &str) -> Option<(usize, &'static str)> {
        let message = match rest.as_bytes() {
            [b'"', ..] => "this string has no closing `\"` on its line",
            [b'\'', ..] => "this character has no closing `'` on its line",
            _ if rest.starts_with(".length") => "Xi writes the length of an array as `length(a)`",
            [b'.', b'0'..=b'9', ..] => "Xi has only whole numbers",
            [b'#', ..] => "`#` has no meaning in Xi: a comment starts with `//`",
            _ => return None,
        };
        Some((1, message))
    }
}

pub fn tokens(file: &File, marker: Token, dialect: Dialect) -> impl Iterator<Item = Lexed<Token>> {
    let mut tokens = common::tokens(file, marker);
    std::iter::from_fn(move || {
        Some(match tokens.next()? {
            Ok((start, Token::Use, end)) if dialect == Dialect::Wroclaw => Ok((start, Token::Name, end)),
            Ok((start, Token::Semicolon, _))
                if matches!(tokens.clone().next(), Some(Ok((_, Token::Else, _)))) =>
            {
                tokens.next()?.map(|(_, _, end)| (start, Token::SemicolonElse, end))
            }
            token => token,
        })
    })
}
