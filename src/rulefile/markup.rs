//! The author's symbols in the notation of `text::markup`, where they stay text.

use super::grammar::{Grammar, Judgment, Metavariable, Piece, PieceKind, Side, SymbolKind};
use crate::text::{CHECK_MARK, INFER_MARK, escaped};

#[derive(Default)]
pub struct Writer {
    markup: String,
    /// A blank is as wide as a letter of code if it stands beside one.
    is_blank_due: bool,
    is_after_code: bool,
    is_after_sign: bool,
    ends_in_code: bool,
}

impl Writer {
    pub fn blank_if(&mut self, is_due: bool) {
        self.is_blank_due = is_due && !self.markup.is_empty();
    }

    /// Code that follows code is joined with it, since the markup is read again for each judgment.
    fn append(&mut self, markup: &str) {
        let is_code = markup.len() > 2 && markup.starts_with('`') && !markup.starts_with("``");
        match std::mem::replace(&mut self.ends_in_code, is_code) && is_code {
            true => self.markup.replace_range(self.markup.len() - 1.., &markup[1..]),
            false => self.markup += markup,
        }
    }

    fn push(&mut self, markup: &str, is_code: bool, is_sign: bool) {
        let is_wide = (is_code || self.is_after_code) && !is_sign && !self.is_after_sign;
        if std::mem::take(&mut self.is_blank_due) {
            self.append(if is_wide { "` `" } else { " " });
        }
        self.append(markup);
        (self.is_after_code, self.is_after_sign) = (is_code, is_sign);
    }

    pub fn code(&mut self, text: &str) {
        self.push(&format!("`{}`", escaped(text)), true, false);
    }

    /// A word or a sign of a judgment or a side condition.
    pub fn sign(&mut self, text: &str) {
        let is_word = text.len() > 1 && text.chars().all(|letter| letter.is_ascii_alphabetic());
        let is_signs = text.chars().all(|sign| !sign.is_ascii() || ":;,.=<>+*/()[]{}!?|".contains(sign));
        let markup = match () {
            _ if is_word => format!("``{text}"),
            _ if is_signs => escaped(text),
            _ => format!("`{}`", escaped(text)),
        };
        self.push(&markup, false, true);
    }

    /// Likewise, in the colour of the judgment's side if it is its last sign.
    pub fn sign_of(&mut self, grammar: &Grammar, judgment: Option<&Judgment>, text: &str) {
        let last = |own: &Judgment| {
            own.alternative.symbols.iter().rev().find_map(|symbol| match symbol.kind {
                SymbolKind::Terminal(terminal) => Some(grammar.terminals.shown(terminal)),
                SymbolKind::Hole(_) => None,
            })
        };
        match judgment
            .filter(|own| last(own) == Some(text) && text.chars().count() == 1 && !"`$".contains(text))
            .and_then(|own| own.side)
        {
            Some(Side::Infers) => self.push(&format!("{INFER_MARK}{}", escaped(text)), false, true),
            Some(Side::Checks) => self.push(&format!("{CHECK_MARK}{}", escaped(text)), false, true),
            None => self.sign(text),
        }
    }

    pub fn metavariable(&mut self, metavariable: &Metavariable) {
        self.push(&format!("``{}``", metavariable.markup()), false, false);
    }

    /// A hole of a `Form`.
    pub fn hole(&mut self, hole: &str) {
        // Phrases are code, so a blank between two of them is too.
        self.push(hole, true, false);
    }

    /// An alternative or a judgment as it is declared.
    pub fn pieces(
        &mut self,
        grammar: &Grammar,
        pieces: &[Piece],
        judgment: Option<&Judgment>,
        is_code: bool,
    ) {
        for (index, piece) in pieces.iter().enumerate() {
            self.is_blank_due |= piece.is_spaced && index > 0;
            match &piece.kind {
                PieceKind::Terminal(own) if is_code => self.code(grammar.terminals.shown(*own)),
                PieceKind::Terminal(own) => self.sign_of(grammar, judgment, grammar.terminals.shown(*own)),
                PieceKind::Hole(metavariable) => self.metavariable(metavariable),
                PieceKind::Dots => self.push("…", false, false),
                PieceKind::Class(class) => self.push(&format!("⟨{}⟩", escaped(class)), false, true),
            }
        }
    }

    /// Notation as it is.
    pub fn raw(&mut self, markup: &str) {
        self.push(markup, false, true);
    }

    pub fn finish(self) -> String {
        self.markup
    }
}
