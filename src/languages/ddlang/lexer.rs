//! ΔΔLang's tokens. Operators that the rules treat alike are one token.

use logos::{Lexer, Logos};

use crate::languages::common::{self, Role};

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
    #[token("^")] Power,
    #[regex(r"`[\p{L}_][\p{L}0-9_']*`")] Infix,
    #[token("-->")] #[token("⟶")] GuardArrow,
    #[token("□")] #[token("☐")] #[token("[]")] Box,
    // These are names wherever they cannot be keywords.
    #[token("spec")] Spec, #[token("implement")] Implement, #[token("where")] Where, #[token("otherwise")] Otherwise,
    #[regex("constructors|destroy|operations", ignore(case))] Section,
    #[token("=")] Equals,
    #[token("==")] #[token("!=")] #[token("≠")] Equality,
    #[token("<")] #[token(">")] #[token("<=")] #[token(">=")] #[token("≤")] #[token("≥")] Order,
    #[token("&&")] #[token("and")] #[token("∧")] And,
    #[token("||")] #[token("or")] #[token("∨")] Or,
    #[token("!")] #[token("not")] #[token("¬")] Not,
    /// The `(` of `(#p).f`. Unlike that of a call, it may start a statement.
    OpenBeforeDeref,
    GuardedDo, GuardedIf, EndOfModule, SignedInfinity,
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
            | If | Then | Elif | Else | Fi | While | For | To | Downto | Do | Od | Spec | Implement
            | Where | Otherwise => Role::Keyword,
            OpenParen | OpenBracket => Role::Open,
            CloseParen | CloseBracket => Role::Close,
            _ => Role::Plain,
        }
    }

    fn stray(rest: &str) -> Option<(usize, &'static str)> {
        if rest.starts_with('“') {
            return Some((
                '“'.len_utf8(),
                "a step in words cannot be checked: write it as code, or as a call; a string has straight quotes",
            ));
        }
        let message = match rest.as_bytes() {
            [b'\\', ..] => "`\\` has no meaning here: write `in/out`, and `&&` or `||` for “and” or “or”",
            [b'{', b'-', ..] => "this comment has no closing `-}`",
            [b'{', ..] => "`{` starts a comment, and this one has no closing `}`",
            [b'}', ..] => "this `}` ends no comment; a block ends with `fi`, `od` or `end`",
            [b'/', b'*', ..] => "this comment has no closing `*/`",
            [b'"', ..] => "this string has no closing `\"` on its line",
            [b'\'', ..] => "a character is one letter or sign between single quotes, as in `'a'`",
            [b'&', ..] => "`&` is no operator: write `&&` or `and`",
            [b'|', ..] => "`|` is no operator: write `||` or `or`",
            _ => return None,
        };
        Some((1, message))
    }
}
