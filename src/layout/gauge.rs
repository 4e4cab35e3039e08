//! Measures text and breaks it into lines, in points or in terminal cells.

use unicode_width::UnicodeWidthChar;

use super::Page;
use super::fonts::{self, Font};
use crate::document::Document;
use crate::text::{Ink, Style, Text, code_point};

#[derive(Clone, Copy)]
pub enum Medium {
    Terminal,
    /// The embedded fonts.
    Fonts,
    /// TeX's Latin Modern, which can set the characters that the function accepts.
    Tex(fn(char) -> bool),
    /// Likewise as a person would type it, with TeX's own spacing and all text in one size.
    TypedTex(fn(char) -> bool),
}

#[derive(Clone, Copy)]
pub struct Gauge {
    pub medium: Medium,
    /// The height of a line of text, and how much of it is under the baseline.
    pub line: f32,
    pub depth: f32,
    /// The height that a bar takes.
    pub bar: f32,
    /// Between premises.
    pub separation: f32,
    pub label_gap: f32,
    /// Of the later lines of a premise in a stack.
    pub indent: f32,
    /// Whether a bar spans its premises whole, labels included, and not only their conclusions.
    pub spans_labels: bool,
    pub most_premises: usize,
    /// Whether small pieces stand side by side.
    pub shares_lines: bool,
    /// By how much all that is measured is enlarged when it is drawn.
    pub magnification: f32,
}

impl Gauge {
    pub const TERMINAL: Self = Self {
        medium: Medium::Terminal,
        line: 1.0,
        depth: 0.0,
        bar: 1.0,
        separation: 3.0,
        label_gap: 1.0,
        indent: 2.0,
        spans_labels: false,
        most_premises: usize::MAX,
        shares_lines: true,
        magnification: 1.0,
    };

    pub const PRINT: Self = Self {
        medium: Medium::Fonts,
        line: 11.0,
        depth: 3.0,
        bar: 2.6,
        separation: 11.0,
        label_gap: 2.5,
        indent: 12.0,
        ..Self::TERMINAL
    };

    /// For the page's size of text, and with lines tall enough to write on if the document is an exercise.
    pub fn suited_to(self, document: &Document, page: Page) -> Self {
        let gauge = Self { magnification: page.magnification, ..self };
        if document.has_blanks() {
            Self { line: gauge.line + 7.0, depth: gauge.depth + 2.0, ..gauge }
        } else {
            gauge
        }
    }

    /// The room for the upright line that joins the entries of a stack to their bar.
    pub fn stack_inset(&self, entries: usize) -> f32 {
        if entries > 1 { self.indent / 3.0 } else { 0.0 }
    }

    /// The offset that centres something in `spare` room.
    pub fn half(&self, spare: f32) -> f32 {
        if matches!(self.medium, Medium::Terminal) { (spare / 2.0).floor() } else { spare / 2.0 }
    }

    pub fn width(&self, text: &Text) -> f32 {
        if matches!(self.medium, Medium::Terminal) {
            return text.plain().chars().filter_map(char::width).sum::<usize>() as f32;
        }
        text.characters().map(|(character, style)| self.advance(character, style)).sum()
    }

    fn advance(&self, character: char, style: Style) -> f32 {
        if matches!(self.medium, Medium::Terminal) {
            return character.width().unwrap_or(0) as f32;
        }
        let Some(character) = style.shown(character) else { return 0.0 };
        let ems = fonts::glyph(character, style.ink).map_or(1.0, |glyph| glyph.advance);
        match self.medium {
            Medium::Tex(_) => in_latin_modern(character, style, ems) * fonts::size(style),
            Medium::TypedTex(_) => as_typed(character, style, ems),
            _ => ems * fonts::size(style),
        }
    }

    /// `text` with each character that cannot be drawn given by its code.
    pub fn drawable(&self, text: Text) -> Text {
        let can_draw = |(character, style): (char, Style)| match (self.medium, style.shown(character)) {
            (Medium::Terminal, _) | (_, None | Some(' '..='~')) => true,
            (Medium::Fonts, Some(shown)) => {
                fonts::glyph(shown, style.ink).is_some_and(|glyph| glyph.advance > 0.0)
            }
            (Medium::Tex(can_set) | Medium::TypedTex(can_set), Some(shown)) => can_set(shown),
        };
        if matches!(self.medium, Medium::Terminal)
            || text.plain().is_ascii()
            || text.characters().all(can_draw)
        {
            return text;
        }
        let mut drawable = Text::default();
        for (character, style) in text.characters() {
            match can_draw((character, style)) {
                true => drawable.push_char(character, style),
                false => drawable.push(&code_point(character), Style { ink: Ink::Code, ..style }),
            }
        }
        drawable
    }

    /// Lines no wider than `width`. They end between items if that wastes little, else at a space, else anywhere.
    pub fn wrap(&self, text: Text, width: f32) -> Vec<Text> {
        self.wrap_before("", text, width)
    }

    /// Likewise, but best before what is said of the subject.
    pub fn wrap_judgment(&self, text: Text, width: f32) -> Vec<Text> {
        self.wrap_before(":⊣↑↓⇓⇒⇐→⟶=", text, width)
    }

    fn wrap_before(&self, relations: &str, text: Text, width: f32) -> Vec<Text> {
        let text = self.drawable(text);
        if self.width(&text) <= width {
            return vec![text];
        }
        let characters: Vec<_> = text.characters().collect();
        let mut rest = &characters[..];
        let mut lines = Vec::new();
        while !rest.is_empty() {
            let mut used = 0.0;
            let fitting = rest.iter().take_while(|&&(character, style)| {
                used += self.advance(character, style);
                used <= width
            });
            let fitting = fitting.count().max(1);
            let is_space = |index: usize| rest[index].0 == ' ';
            let end = if fitting == rest.len() {
                fitting
            } else {
                let mut late = (2 * fitting / 3 + 1..=fitting).rev();
                let between_items =
                    late.find(|&index| matches!((rest[index - 1].0, rest[index].0), (',', ' ') | (']', '[')));
                let is_relation =
                    |&(sign, style): &(char, Style)| relations.contains(sign) && !style.ink.is_monospaced();
                (fitting / 2 + 1..=fitting)
                    .find(|&index| is_space(index) && rest.get(index + 1).is_some_and(is_relation))
                    .or(between_items)
                    .or_else(|| (fitting / 4 + 1..=fitting).rev().find(|&index| is_space(index)))
                    .or_else(|| (fitting / 4 + 1..=fitting).rev().find(|&index| rest[index].0 == '['))
                    // A name is not parted from its index.
                    .or_else(|| (1..=fitting).rev().find(|&index| !rest[index].1.subscript))
                    .unwrap_or(fitting)
            };
            lines.push(rest[..end].iter().copied().collect());
            rest = &rest[end + usize::from(end < rest.len() && is_space(end))..];
        }
        lines
    }
}

/// An upper bound on the width in TeX, whose small sizes are cut wider and whose letters get italic corrections.
fn in_latin_modern(character: char, style: Style, ems: f32) -> f32 {
    let is_sign = !character.is_ascii() && !('À'..'ɐ').contains(&character);
    let as_sign = || Font::Math.glyph(character).map_or(1.0, |glyph| glyph.advance);
    let ems = match style.ink {
        _ if character == '…' => 1.34,
        _ if character == '✗' => 0.9,
        _ if character == '\u{a0}' => ems,
        Ink::Variable => ems + 0.11,
        _ if is_sign => 1.15 * as_sign().max(ems),
        ink if ink.is_monospaced() => return if style.subscript { 1.1 * ems } else { ems },
        _ => ems,
    };
    match style.ink {
        _ if style.subscript => 1.2 * ems + 0.04,
        Ink::Rule | Ink::Switch | Ink::Aside => 1.075 * ems,
        _ => 1.04 * ems,
    }
}

/// An upper bound in points. TeX sets a thick space before a colon, and one after a comma even where there is none.
fn as_typed(character: char, style: Style, ems: f32) -> f32 {
    let spacing = match character {
        ':' if !style.ink.is_monospaced() => 0.28,
        '{' | '}' | '…' => 0.17,
        _ => 0.0,
    };
    match style.ink {
        _ if style.subscript => (in_latin_modern(character, style, ems) + 0.05) * fonts::size(style),
        _ if "%&#~".contains(character) => 0.9 * fonts::TEXT_SIZE,
        // Keywords and rule names are not bold.
        ink if ink.is_monospaced() && character.is_ascii() => 0.535 * fonts::TEXT_SIZE,
        _ => {
            (in_latin_modern(
                character,
                Style { ink: if style.ink == Ink::Variable { style.ink } else { Ink::Word }, ..style },
                ems,
            ) + spacing)
                * fonts::TEXT_SIZE
        }
    }
}
