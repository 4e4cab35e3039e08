//! Earth's tokens. Operators of one precedence share a token, unless the grammar needs one of them alone.

use logos::Logos;

use crate::languages::common::{self, Role, skip_comment};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"\s+")]
#[rustfmt::skip]
pub enum Token {
    #[token("(*", |lexer| skip_comment(lexer, "(*", "*)"))] Comment,
    #[regex(r"[\p{L}_][\p{L}0-9_']*")] Name,
    #[regex("[0-9]+")] Integer,
    #[regex(r"[0-9]+\.[0-9]*")] Decimal,
    #[token("let")] Let, #[token("in")] In, #[token("if")] If, #[token("then")] Then, #[token("else")] Else,
    #[token("case")] Case, #[token("of")] Of, #[token("inl")] Inl, #[token("inr")] Inr,
    #[token("first")] First, #[token("second")] Second, #[token("i2r")] ToReal, #[token("r2i")] ToInt,
    #[token("not")] Not, #[token("true")] True, #[token("false")] False,
    #[token("unit")] Unit, #[token("int")] Int, #[token("real")] Real, #[token("bool")] Bool,
    #[token("(")] OpenParen, #[token(")")] CloseParen, #[token("{")] OpenBrace, #[token("}")] CloseBrace,
    #[token(":")] Colon, #[token(",")] Comma, #[token(";")] Semicolon, #[token(".")] Dot, #[token("|")] Bar,
    #[regex("->|→")] Arrow, #[regex("=>|⇒")] DoubleArrow,
    #[token("||")] Or, #[token("&&")] And, #[token("!")] Bang,
    #[token("=")] Equal, #[regex(r"==|=\.|<>\.?")] Equality, #[regex(r"(<|<=|>|>=|≤|≥)\.?")] Order,
    #[token("+")] Plus, #[token("+.")] RealPlus, #[token("-")] Minus, #[token("-.")] RealMinus,
    #[regex(r"\*|×")] Times, #[regex(r"[*×]\.|/\.?|%")] Multiplicative, #[token("^")] Power,
    StartProgram, StartGiven, StartType,
}

impl common::Token for Token {
    fn role(self) -> Role {
        use Token::*;
        match self {
            Comment => Role::Comment,
            Let | In | If | Then | Else | Case | Of | Inl | Inr | First | Second | ToReal | ToInt => {
                Role::Keyword
            }
            Not | True | False | Unit | Int | Real | Bool => Role::Keyword,
            OpenParen | OpenBrace => Role::Open,
            CloseParen | CloseBrace => Role::Close,
            _ => Role::Plain,
        }
    }

    fn stray(rest: &str) -> Option<(usize, &'static str)> {
        Some(match rest.as_bytes() {
            [b'(', b'*', ..] => (2, "this comment has no closing `*)`"),
            [b'&', ..] => (1, "Earth writes “and” as `&&`"),
            [b'"' | b'\'', ..] => (1, "Earth has no strings, characters or type variables"),
            [b'[', ..] => (1, "Earth has no lists or arrays: use a pair `(a, b)` or a record `{a = 1}`"),
            [b'#', ..] => (1, "`#` has no meaning in Earth: a comment is `(* … *)`"),
            _ => return None,
        })
    }
}
