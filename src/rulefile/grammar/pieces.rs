//! Cuts an alternative or a judgment's notation into keywords, signs, metavariables and lists with dots.

use std::ops::Range;

use super::{Grammar, Metavariable, TerminalId, is_greek, word_length};
use crate::derivation::Failure;
use crate::rulefile::Checked;
use crate::rulefile::frame::Snippet;
use crate::source::Span;

/// Each is a token by itself, whatever stands beside it.
const PUNCTUATION: &str = "()[]{}⟨⟩⟦⟧,;\"";

#[derive(Clone)]
pub struct Piece {
    pub kind: PieceKind,
    pub span: Span,
    pub is_spaced: bool,
}

#[derive(Clone, PartialEq)]
pub enum PieceKind {
    Terminal(TerminalId),
    Hole(Metavariable),
    Dots,
    /// `<name>` and its like, as the sheet shows them.
    Class(String),
}

/// `first, ..., last` among the pieces.
pub struct Dotted {
    pub whole: Range<usize>,
    pub first: Range<usize>,
    pub last: Range<usize>,
    pub separator: Option<TerminalId>,
    pub least: usize,
}

impl Grammar {
    pub(super) fn pieces(&mut self, notation: &Snippet) -> Checked<Vec<Piece>> {
        let (mut pieces, mut at) = (Vec::new(), 0);
        while let Some(skipped) = notation.text[at..].find(|next: char| !next.is_whitespace()) {
            at += skipped;
            let rest = &notation.text[at..];
            let span = |length: usize| notation.part(at..at + length).span();
            let follows_dots = pieces.iter().any(|piece: &Piece| piece.kind == PieceKind::Dots);
            let (kind, length) = match rest.strip_prefix('"').map(|inside| inside.split_once('"')) {
                Some(Some((inside, _))) if !inside.is_empty() && !inside.contains(char::is_whitespace) => {
                    (PieceKind::Terminal(self.terminals.intern(inside)), inside.len() + 2)
                }
                Some(_) => {
                    let message = "a symbol in quotes is closed on its line, and has no blank in it";
                    return Err(Box::new(Failure::new(span(1), message)));
                }
                None => self.piece(rest, if follows_dots { &pieces } else { &[] }),
            };
            pieces.push(Piece { kind, span: span(length), is_spaced: skipped > 0 });
            at += length;
        }
        Ok(pieces)
    }

    /// `en` is a metavariable only if it ends a list, whose first item is among the `listed` pieces.
    fn piece(&mut self, text: &str, listed: &[Piece]) -> (PieceKind, usize) {
        if let Some(dots) = ["...", "…", "⋯"].iter().find(|dots| text.starts_with(*dots)) {
            return (PieceKind::Dots, dots.len());
        }
        let (first, word) = (text.chars().next().unwrap_or_default(), word_length(text));
        let declared = self.terminals.declared_length(text).filter(|&length| length >= word);
        if declared.is_none()
            && let Some((hole, length)) = Metavariable::read(text, &self.stems)
        {
            let starts_list = |piece: &Piece| matches!(&piece.kind, PieceKind::Hole(own) if own.stem == hole.stem && !own.index.is_empty());
            let is_listed = listed.iter().any(starts_list)
                && !listed.iter().any(|piece| piece.kind == PieceKind::Hole(hole.clone()));
            if !hole.is_doubtful(&text[..length]) || is_listed {
                return (PieceKind::Hole(hole), length);
            }
        }
        let ends_sign =
            |next: char| next.is_whitespace() || next.is_alphanumeric() || PUNCTUATION.contains(next);
        let length = match declared {
            _ if is_greek(first) && declared.is_none()
                || PUNCTUATION.contains(first) && declared.is_none() =>
            {
                first.len_utf8()
            }
            _ if word > 0 => declared.unwrap_or(word),
            _ if first.is_numeric() => text.find(|next: char| !next.is_numeric()).unwrap_or(text.len()),
            _ => text.find(ends_sign).unwrap_or(text.len()).max(declared.unwrap_or(first.len_utf8())),
        };
        (PieceKind::Terminal(self.terminals.intern(&text[..length])), length)
    }
}

/// Whether they differ only in their indices.
fn are_alike(first: &[Piece], last: &[Piece]) -> bool {
    first.iter().zip(last).all(|pair| match (&pair.0.kind, &pair.1.kind) {
        (PieceKind::Hole(first), PieceKind::Hole(last)) => {
            first.stem == last.stem && first.index.is_empty() == last.index.is_empty()
        }
        (PieceKind::Terminal(first), PieceKind::Terminal(last)) => first == last,
        _ => false,
    })
}

/// The list around the dots at this position. It does not start before `start`.
pub fn dotted(pieces: &[Piece], dots: usize, start: usize) -> Checked<Dotted> {
    let terminal = |position: Option<usize>| match pieces.get(position?)?.kind {
        PieceKind::Terminal(terminal) => Some(terminal),
        _ => None,
    };
    let separator = terminal(dots.checked_sub(1)).filter(|&before| terminal(Some(dots + 1)) == Some(before));
    let gap = usize::from(separator.is_some());
    let (end, resumed) = (dots - gap, dots + 1 + gap);
    let room = end.saturating_sub(start).min(pieces.len() - resumed);
    let has_hole = |item: &[Piece]| item.iter().any(|piece| matches!(piece.kind, PieceKind::Hole(_)));
    let mut items = (1..=room).rev().map(|length| (end - length..end, resumed..resumed + length));
    let found = items.find(|(first, last)| {
        are_alike(&pieces[first.clone()], &pieces[last.clone()]) && has_hole(&pieces[first.clone()])
    });
    let Some((first, last)) = found else {
        let failure =
            Failure::new(pieces[dots].span, "these dots do not stand between two items that are alike");
        return Err(Box::new(failure.help("write a list as in `e1, ..., en` or `l1 = e1; ...; ln = en`")));
    };
    // `e1, e2, ..., en` has at least two items.
    let is_second = pieces[first.clone()]
        .iter()
        .any(|piece| matches!(&piece.kind, PieceKind::Hole(own) if own.index == "2"));
    let earlier = first.start.checked_sub(first.len() + gap).filter(|&earlier| {
        is_second
            && earlier >= start
            && are_alike(&pieces[earlier..earlier + first.len()], &pieces[first.clone()])
    });
    let least = if earlier.is_some() { 2 } else { 0 };
    Ok(Dotted { whole: earlier.unwrap_or(first.start)..last.end, first, last, separator, least })
}
