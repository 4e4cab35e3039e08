//! Which numbers, characters and strings are well formed.

use super::Dialect;
use crate::derivation::Failure;
use crate::languages::common::Parsed;
use crate::source::Span;

pub fn too_large(span: Span, largest: u64) -> Failure {
    Failure::new(span, format!("this number is too large: an int is at most {largest}"))
}

pub fn check_character(literal: &str, span: Span, dialect: Dialect) -> Parsed<()> {
    let message = match count_characters(literal, span, dialect)? {
        0 => "there is no character between these quotes",
        1 if dialect == Dialect::Wroclaw && !literal.is_ascii() => {
            "in Wrocław's Xi a character is one byte, and this one takes more"
        }
        1 => return Ok(()),
        _ => "single quotes hold one character: write a string in double quotes",
    };
    Err(Box::new(Failure::new(span, message)))
}

/// The characters between the quotes of `literal`, an escape counting as one.
pub fn count_characters(literal: &str, span: Span, dialect: Dialect) -> Parsed<usize> {
    let quote = literal.as_bytes()[0];
    let mut rest = &literal[1..literal.len() - 1];
    let mut count = 0;
    while let Some(first) = rest.chars().next() {
        let length = match rest.strip_prefix('\\') {
            None => first.len_utf8(),
            Some(escape) => {
                1 + escape_length(escape, quote, dialect).ok_or_else(|| {
                    let start = span.end - 1 - rest.len() as u32;
                    unknown_escape(start, escape, dialect)
                })?
            }
        };
        rest = &rest[length..];
        count += 1;
    }
    Ok(count)
}

/// `escape` is the text after a backslash.
fn escape_length(escape: &str, quote: u8, dialect: Dialect) -> Option<usize> {
    let digits = |text: &[u8]| text.iter().take_while(|byte| byte.is_ascii_hexdigit()).count();
    match escape.as_bytes() {
        [b'n' | b'\\', ..] => Some(1),
        [first, ..] if dialect == Dialect::Wroclaw => (*first == quote).then_some(1),
        [b't' | b'r' | b'\'' | b'"', ..] => Some(1),
        [b'x', b'{', code @ ..] => {
            let length = digits(code);
            let value = u32::from_str_radix(&escape[2..2 + length], 16).ok()?;
            (code.get(length) == Some(&b'}') && value <= char::MAX as u32).then_some(length + 3)
        }
        [b'x', code @ ..] => Some(1 + digits(&code[..code.len().min(4)])).filter(|&length| length > 1),
        _ => None,
    }
}

fn unknown_escape(start: u32, escape: &str, dialect: Dialect) -> Failure {
    let letter = escape.chars().next().unwrap_or_default();
    let span = Span::new(start, start + 1 + letter.len_utf8() as u32);
    let help = match dialect {
        Dialect::Wroclaw => r"the escapes are `\n`, `\\` and a backslash before the literal's own quote",
        _ => r#"the escapes are `\n`, `\t`, `\r`, `\\`, `\'`, `\"`, `\x41` and `\x{1F600}` (up to 10FFFF)"#,
    };
    Failure::new(span, format!("this is not a valid escape: `\\{letter}`")).help(help)
}
