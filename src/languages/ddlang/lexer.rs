//! ΔΔLang's tokens. Operators that the rules treat alike are one token.

use logos::{Lexer, Logos};

use crate::languages::common::{self, Lexed, Role};
use crate::source::{File, Span};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"\s+")]
#[rustfmt::skip]
pub enum Token {
    #[regex(r"//[^\n]*", allow_greedy = true)]
    #[token("{", |lexer| common::skip_comment(lexer, "{", "}"))]
    #[token("{-", |lexer| common::skip_comment(lexer, "{-", "-}"))]
    #[token("/*", c_comment)] Comment,
    #[regex(r"[\p{L}_][\p{L}0-9_']*")] Name,
    #[regex("[0-9]+")] Integer,
    #[regex(r"[0-9]+\.[0-9]+([eE][-+]?[0-9]+)?")] Decimal,
    #[regex(r"'([^'\\\n]|\\[^\n])'")] Character,
    #[regex(r#""([^"\\\n]|\\[^\n])*""#)] String,
    #[token("true")] #[token("True")] #[token("false")] #[token("False")] Boolean,
    #[token("inf")] #[token("∞")] Infinity,
    #[token("null")] Null,
    #[token("type")] Type, #[token("of")] Of, #[token("enumerate")] Enumerate, #[token("tuple")] Tuple,
    #[token("int")] Int, #[token("real")] Real, #[token("bool")] Bool, #[token("char")] Char,
    #[token("pointer")] Pointer, #[token("array")] Array, #[token("end")] End,
    #[token("fun")] Fun, #[token("ret")] Ret, #[token("proc")] Proc, #[token("var")] Var,
    #[token("in")] In, #[token("out")] Out, #[regex(r"in\s*/\s*out")] InOut,
    #[token("skip")] Skip, #[token("alloc")] Alloc, #[token("free")] Free,
    #[token("if")] If, #[token("then")] Then, #[token("elif")] Elif, #[token("else")] Else, #[token("fi")] Fi,
    #[token("while")] While, #[token("for")] For, #[token("to")] To, #[token("downto")] Downto,
    #[token("do")] Do, #[token("od")] Od,
    #[token("(")] OpenParen, #[token(")")] CloseParen, #[token("[")] OpenBracket, #[token("]")] CloseBracket,
    #[token(":")] Colon, #[token(",")] Comma, #[token(";")] Semicolon,
    #[token(":=")] #[token("≔")] Assign,
    #[token("..")] #[token("...")] #[token("…")] Dots,
    #[token(".")] Dot,
    #[token("->")] #[token("→")] Arrow,
    #[token("#")] Deref,
    #[token("+")] Plus,
    #[token("-")] #[token("−")] Minus,
    #[token("*")] Times,
    #[token("/")] #[token("÷")] #[token("%")] Divide,
    #[token("div")] #[token("mod")] DivideWord,
    #[token("=")] Equals,
    #[token("==")] #[token("!=")] #[token("≠")] Equality,
    #[token("<")] #[token(">")] #[token("<=")] #[token(">=")] #[token("≤")] #[token("≥")] Order,
    #[token("&&")] #[token("and")] #[token("∧")] And,
    #[token("||")] #[token("or")] #[token("∨")] Or,
    #[token("!")] #[token("not")] #[token("¬")] Not,
    /// The `(` of `(#p).f`. Unlike that of a call, it may start a statement.
    OpenBeforeDeref,
    StartProgram, StartExpression, StartType, StartStatements, StartGiven,
}

fn c_comment(lexer: &mut Lexer<Token>) -> bool {
    let end = lexer.remainder().find("*/");
    lexer.bump(end.map_or(lexer.remainder().len(), |end| end + 2));
    end.is_some()
}

impl common::Token for Token {
    fn role(self) -> Role {
        use Token::*;
        match self {
            Comment => Role::Comment,
            Character | String => Role::Quoted,
            Boolean | Infinity | Null | Type | Of | Enumerate | Tuple | Int | Real | Bool | Char
            | Pointer | Array | End | Fun | Ret | Proc | Var | In | Out | InOut | Skip | Alloc | Free
            | If | Then | Elif | Else | Fi | While | For | To | Downto | Do | Od => Role::Keyword,
            OpenParen | OpenBracket => Role::Open,
            CloseParen | CloseBracket => Role::Close,
            _ => Role::Plain,
        }
    }

    fn stray(rest: &str) -> Option<(usize, &'static str)> {
        let message = match rest.as_bytes() {
            [b'{', b'-', ..] => "this comment has no closing `-}`",
            [b'{', ..] => "`{` starts a comment, and this one has no closing `}`",
            [b'}', ..] => "this `}` ends no comment; a block ends with `fi`, `od` or `end`",
            [b'/', b'*', ..] => "this comment has no closing `*/`",
            [b'"', ..] => "this string has no closing `\"` on its line",
            [b'\'', ..] => "a character is one letter or sign between single quotes, as in `'a'`",
            [b'^', ..] => "there is no power operator: multiply, as in `n * n`",
            [b'&', ..] => "`&` is no operator: write `&&` or `and`",
            [b'|', ..] => "`|` is no operator: write `||` or `or`",
            _ => return None,
        };
        Some((1, message))
    }
}

/// Settles the tokens whose meaning depends on their neighbours and on line breaks.
pub fn tokens(file: &File, marker: Token) -> impl Iterator<Item = Lexed<Token>> {
    use Token::*;
    let mut tokens = common::tokens(file, marker).peekable();
    let (mut previous, mut previous_end, mut depth) = (marker, file.base, 0usize);
    let is_one_line = |from, to| !file.slice(Span::new(from, to)).contains('\n');
    std::iter::from_fn(move || {
        let (start, token, mut end) = match tokens.next()? {
            Ok(token) => token,
            error => return Some(error),
        };
        let continues = || depth > 0 || is_one_line(previous_end, start);
        let is_operand = matches!(
            previous,
            Name | Integer
                | Decimal
                | Character
                | String
                | Boolean
                | Infinity
                | Null
                | CloseParen
                | CloseBracket
        );
        let token = match (token, tokens.peek()) {
            (Times, _) if !(is_operand && continues()) => Deref,
            (DivideWord, _) if is_operand && continues() => Divide,
            (DivideWord, _) => Name,
            (OpenParen, _) if matches!(previous, Alloc | Free) || previous == Name && continues() => {
                OpenParen
            }
            (OpenParen, Some(Ok((_, Deref | Times, _)))) => OpenBeforeDeref,
            (Else, Some(&Ok((next, If, next_end)))) if is_one_line(end, next) => {
                tokens.next();
                end = next_end;
                Elif
            }
            _ => token,
        };
        depth += usize::from(matches!(token, OpenParen | OpenBeforeDeref | OpenBracket));
        depth = depth.saturating_sub(usize::from(matches!(token, CloseParen | CloseBracket)));
        (previous, previous_end) = (token, end);
        Some(Ok((start, token, end)))
    })
}
