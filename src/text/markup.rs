//! The markup in which rules and messages are written.
//!
//! Backticks enclose code. In notation a lone letter is a metavariable, a longer word is upright,
//! and `₁` or `_word` is a subscript.

use super::{Ink, Style, Text, visible};

const LOWERED: &str = "₀₁₂₃₄₅₆₇₈₉₊₋ᵢⱼₖₗₘₙᵣ";
const RAISED: &str = "0123456789+−ijklmnr";

pub(super) fn raised(character: char) -> Option<char> {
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
    for (index, part) in markup.split('`').enumerate() {
        if (index % 2 == 1) == in_code {
            append_mathematics(text, part);
        } else {
            text.push(part, Ink::Code);
        }
    }
}

fn append_mathematics(text: &mut Text, mut rest: &str) {
    let word_length = |text: &str| text.bytes().take_while(u8::is_ascii_alphabetic).count();
    let lowered = |ink| Style { ink, subscript: true, ..Style::default() };
    while let Some(first) = rest.chars().next() {
        let single = first.len_utf8();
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
