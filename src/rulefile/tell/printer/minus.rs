//! Where a phrase that starts with a minus would be misread, and so needs parentheses.

use super::frames::mark_length;
use crate::rulefile::grammar::{
    ANYTHING, Alternative, Grammar, SortId, SortKind, Symbol, SymbolKind, TerminalId,
};

const MINUS_SIGNS: [&str; 2] = ["-", "−"];
const CLOSING_BRACKETS: [&str; 5] = [")", "]", "}", "⟩", "⟧"];

/// Whether a minus at the start of the hole at this position could be taken for a subtraction, as in `f -2`, or for
/// the end of a longer sign, as in `|-2|`.
pub fn is_misread(grammar: &Grammar, symbols: &[Symbol], position: usize) -> bool {
    let (Some(previous), SymbolKind::Hole(sort)) = (position.checked_sub(1), symbols[position].kind) else {
        return false;
    };

    match symbols[previous].kind {
        SymbolKind::Hole(before) => !has_only_operators(grammar, before),
        SymbolKind::Terminal(before) => {
            CLOSING_BRACKETS.contains(&grammar.terminals.shown(before))
                || mark_length(grammar, symbols, previous) == Some(1)
                || ends_phrase(grammar, before, sort)
                || goes_on_with_minus(grammar, before)
                || !symbols[position].is_spaced && fuses_with_minus(grammar, before)
        }
    }
}

/// True of `-e`, but not of the operator `-` alone.
pub fn is_negation(grammar: &Grammar, alternative: &Alternative) -> bool {
    starts_with_minus(grammar, alternative) && alternative.symbols.len() > 1
}

fn starts_with_minus(grammar: &Grammar, alternative: &Alternative) -> bool {
    alternative.symbols.first().is_some_and(|first| is_minus(grammar, first))
}

fn is_minus(grammar: &Grammar, symbol: &Symbol) -> bool {
    matches!(symbol.kind, SymbolKind::Terminal(sign) if MINUS_SIGNS.contains(&grammar.terminals.shown(sign)))
}

fn supersorts(grammar: &Grammar, sort: SortId) -> impl Iterator<Item = SortId> {
    (0..grammar.sorts.len()).filter(move |&wider| wider != ANYTHING && grammar.is_subsort(sort, wider))
}

/// True of `op ::= + | *`, but not of truth values that are among the expressions.
fn has_only_operators(grammar: &Grammar, sort: SortId) -> bool {
    supersorts(grammar, sort).map(|wider| &grammar.sorts[wider]).all(|wider| {
        matches!(wider.kind, SortKind::Phrases)
            && wider.leaves.is_empty()
            && wider.alternatives.iter().all(|alternative| alternative.holes().next().is_none())
    })
}

/// Whether a phrase that could stand where one of this sort does can end in the terminal.
fn ends_phrase(grammar: &Grammar, terminal: TerminalId, sort: SortId) -> bool {
    let alternatives = supersorts(grammar, sort).flat_map(|wider| &grammar.sorts[wider].alternatives);
    alternatives
        .filter_map(|alternative| alternative.symbols.last())
        .any(|last| last.kind == SymbolKind::Terminal(terminal))
}

/// Whether some notation has a minus of its own right after the terminal, as `{hole - e}` has.
fn goes_on_with_minus(grammar: &Grammar, terminal: TerminalId) -> bool {
    let can_be_minus = |symbol: &Symbol| match symbol.kind {
        SymbolKind::Terminal(_) => is_minus(grammar, symbol),
        SymbolKind::Hole(sort) => {
            has_only_operators(grammar, sort)
                && grammar.sorts[sort]
                    .alternatives
                    .iter()
                    .any(|operator| starts_with_minus(grammar, operator))
        }
    };

    let judgments = grammar.judgments.iter().map(|judgment| &judgment.alternative);
    let notations = grammar.sorts.iter().flat_map(|sort| &sort.alternatives).chain(judgments);
    notations
        .flat_map(|notation| notation.symbols.windows(2))
        .any(|pair| pair[0].kind == SymbolKind::Terminal(terminal) && can_be_minus(&pair[1]))
}

/// Whether the terminal and a minus are together another sign, or open a comment.
fn fuses_with_minus(grammar: &Grammar, terminal: TerminalId) -> bool {
    let spellings = grammar.terminals.spellings(|_| true);
    let openings = grammar.comments.iter().map(|comment| &comment.opening);
    let mut signs = spellings.iter().map(|(spelling, _)| spelling).chain(openings);

    signs.any(|sign| {
        let start = sign.strip_suffix('-');
        spellings.iter().any(|(spelling, spelled)| *spelled == terminal && start == Some(spelling))
    })
}
