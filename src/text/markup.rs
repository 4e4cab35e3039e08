//! The markup in which rules and messages are written.
//!
//! Backticks enclose code. In notation a lone letter is a metavariable, a longer word is upright,
//! and `₁` or `_word` is a subscript.

use super::{Ink, Style, Text, visible};

const LOWERED: &str = "₀₁₂₃₄₅₆₇₈₉₊₋ᵢⱼₖₗₘₙᵣ";
const RAISED: &str = "0123456789+−ijklmnr";

/// Each gives the sign after it the colour of a side of a bidirectional system.
pub const INFER_MARK: char = '\u{F0000}';
pub const CHECK_MARK: char = '\u{F0001}';
/// What stands for a character that means something in notation, or in the pattern of a form.
const STAND_INS: [(char, &str); 2] = [('`', "\u{F0002}"), ('$', "\u{F0003}")];

/// Users' text for a place between backticks.
pub fn escaped(text: &str) -> String {
    let harmless = visible(text).replace(|own| own >= INFER_MARK, "\u{FFFD}");
    STAND_INS.iter().fold(harmless, |text, (own, stand_in)| text.replace(*own, stand_in))
}

pub fn lowered(character: char) -> Option<char> {
    let character = if character == '-' { '−' } else { character };
    RAISED.chars().zip(LOWERED.chars()).find(|(own, _)| *own == character).map(|(_, lowered)| lowered)
}

pub fn raised(character: char) -> Option<char> {
    if character.is_ascii() {
        return None;
    }
    LOWERED.chars().zip(RAISED.chars()).find(|pair| pair.0 == character).map(|pair| pair.1)
}

/// `12` as `₁₂`.
pub fn subscript(number: usize) -> String {
    let lower = |digit: u8| LOWERED.chars().nth(usize::from(digit - b'0'));
    number.to_string().bytes().filter_map(lower).collect()
}

/// A sentence with code in backticks.
pub fn prose(sentence: &str) -> Text {
    let mut text = Text::default();
    for (index, part) in sentence.split('`').enumerate() {
        text.push(&visible(part), if index % 2 == 1 { Ink::Code } else { Ink::Word });
    }
    text
}

pub fn notation(markup: &str) -> Text {
    let mut text = Text::default();
    append_notation(&mut text, markup, false);
    text
}

/// `in_code` tells whether `markup` starts between backticks.
pub fn append_notation(text: &mut Text, markup: &str, in_code: bool) {
    // The parts are a few bytes long, which a closure finds sooner than a search for a `char` does.
    for (index, part) in
        markup.split(|next: char| next.eq(&'`')).enumerate().filter(|(_, part)| !part.is_empty())
    {
        if (index % 2 == 1) == in_code {
            append_mathematics(text, part);
        } else if part.is_ascii() {
            text.push(part, Ink::Code);
        } else {
            let restore = |part: String, (own, stand_in): &(char, &str)| {
                part.replace(stand_in, own.encode_utf8(&mut [0; 4]))
            };
            text.push(&STAND_INS.iter().fold(part.to_owned(), restore), Ink::Code);
        }
    }
}

fn append_mathematics(text: &mut Text, mut rest: &str) {
    let word_length = |text: &str| text.bytes().take_while(u8::is_ascii_alphabetic).count();
    let lowered = |ink| Style { ink, subscript: true, ..Style::default() };
    while let Some(first) = rest.chars().next() {
        let single = first.len_utf8();
        if let (INFER_MARK | CHECK_MARK, Some(sign)) = (first, rest[single..].chars().next()) {
            text.push_char(sign, if first == INFER_MARK { Ink::Infer } else { Ink::Check });
            rest = &rest[single + sign.len_utf8()..];
            continue;
        }
        let is_article = rest.strip_prefix("a ").is_some_and(|after| word_length(after) > 2);
        let (length, style) = match first {
            '_' => (1 + word_length(&rest[1..]), lowered(Ink::Word)),
            '↑' => (single, Ink::Infer.into()),
            '↓' => (single, Ink::Check.into()),
            '⊕' | '⊖' | '⊗' | '⊙' | 'α'..='ω' | 'Γ' => (single, Ink::Variable.into()),
            _ if word_length(rest) == 1 && !is_article => (1, Ink::Variable.into()),
            _ => match raised(first) {
                Some('a'..='z') => (single, lowered(Ink::Variable)),
                Some(_) => (single, lowered(Ink::Word)),
                None => (word_length(rest).max(single), Ink::Word.into()),
            },
        };
        text.push(&rest[..length], style);
        rest = &rest[length..];
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn notation_tells_code_variables_and_words_apart() {
        let text = notation("`length(`e₁`)` is a number ⊢_td");
        let runs: Vec<_> = text.runs().map(|run| (run.text, run.style.ink)).collect();
        let expected = [
            ("length(", Ink::Code),
            ("e", Ink::Variable),
            ("₁", Ink::Word),
            (")", Ink::Code),
            (" is a number ⊢", Ink::Word),
            ("_td", Ink::Word),
        ];
        assert_eq!(runs, expected);
    }
}
