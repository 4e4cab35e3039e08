//! PLC's tokens.

use logos::Logos;

use crate::languages::common::{self, Role, skip_comment};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"\s+")]
#[rustfmt::skip]
pub enum Token {
    #[token("(*", |lexer| skip_comment(lexer, "(*", "*)"))] Comment,
    #[regex(r"\p{L}[\p{L}0-9_]*|_[\p{L}0-9_]+")] Name,
    #[regex("[0-9]+")] Numeral,
    #[token("var")] Var, #[token("fun")] Fun, #[token("rec")] Rec, #[token("fn")] Fn, #[token("end")] End,
    #[token("if")] If, #[token("then")] Then, #[token("else")] Else, #[token("match")] Match, #[token("with")] With,
    #[token("hd")] Head, #[token("tl")] Tail, #[token("ise")] IsEmpty, #[token("print")] Print,
    #[token("true")] True, #[token("false")] False, #[token("Nil")] Nil, #[token("Bool")] Bool, #[token("Int")] Int,
    #[token("(")] OpenParen, #[token(")")] CloseParen, #[token("[")] OpenBracket, #[token("]")] CloseBracket,
    #[token("{")] OpenBrace, #[token("}")] CloseBrace,
    #[token(":")] Colon, #[token(",")] Comma, #[token(";")] Semicolon, #[token("|")] Bar, #[token("_")] Wildcard,
    #[token("->")] Arrow, #[token("=>")] DoubleArrow, #[token("::")] Cons, #[token("!")] Not, #[token("&&")] And,
    #[token("+")] Plus, #[token("-")] Minus, #[token("*")] Times, #[token("/")] Divide,
    #[token("=")] Equal, #[token("!=")] Unequal, #[token("<")] Less, #[token("<=")] AtMost,
    StartProgram, StartGiven, StartType,
}

impl common::Token for Token {
    fn role(self) -> Role {
        use Token::*;
        match self {
            Comment => Role::Comment,
            Var | Fun | Rec | Fn | End | If | Then | Else | Match | With => Role::Keyword,
            Head | Tail | IsEmpty | Print | True | False | Nil | Bool | Int => Role::Keyword,
            OpenParen | OpenBracket | OpenBrace => Role::Open,
            CloseParen | CloseBracket | CloseBrace => Role::Close,
            _ => Role::Plain,
        }
    }

    fn stray(rest: &str) -> Option<(usize, &'static str)> {
        Some(match rest.as_bytes() {
            [b'(', b'*', ..] => (2, "this comment has no closing `*)`"),
            [b'>', b'=', ..] => (2, "PLC has no `>=`: for `a >= b` write `b <= a`"),
            [b'>', ..] => (1, "PLC has no `>`: for `a > b` write `b < a`, and for `a <> b` write `a != b`"),
            [b'%', ..] => (1, "PLC has no `%`: for `a % b` write `a - a / b * b`"),
            [b'&', ..] => (1, "PLC writes “and” as `&&`"),
            [b'"' | b'\'', ..] => (1, "PLC has no strings or characters, and a name cannot hold a quote"),
            [b'.', b'0'..=b'9', ..] => {
                (1, "PLC has only whole numbers, and a component is selected as `e[1]`")
            }
            [b'#', ..] => (1, "`#` has no meaning in PLC: a comment is `(* … *)`, and a component is `e[1]`"),
            _ => return None,
        })
    }
}
