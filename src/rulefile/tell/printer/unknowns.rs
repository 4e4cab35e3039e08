//! An unknown is `α` only if any phrase will do. Otherwise it is a metavariable of its sort, as `n` is for a numeral.

use super::{Desk, Printer};
use crate::derivation;
use crate::rulefile::grammar::{Grammar, NUMBER, SortId};
use crate::rulefile::search::Term;
use crate::text::subscript;

impl Printer<'_> {
    /// An unknown of this `sort`, where a phrase of the sort `place` may stand.
    pub(super) fn unknown(
        &mut self,
        desk: &mut Desk,
        term: Term,
        sort: SortId,
        place: SortId,
    ) -> derivation::Term {
        let stem = stem_of(self.grammar, sort).filter(|_| !fills(self.grammar, sort, place));
        let Some(stem) = stem.filter(|_| self.restricted.insert(term)) else {
            return self.letter(desk, term, None);
        };

        let count = self.metavariable_counts.entry(stem).or_default();
        let spelling = loop {
            let number = std::mem::replace(count, *count + 1);
            let spelling = if number == 0 { stem.to_owned() } else { format!("{stem}{}", subscript(number)) };
            if !desk.store.has_text(&spelling) && self.spelled.insert(spelling.clone()) {
                break spelling;
            }
        };

        // A premise may have shown it as `α` already, in a place that it fills.
        let metavariable = desk.terms.notation(&spelling);
        let letter = *self.letters.entry(term).or_insert(metavariable);
        if letter != metavariable {
            desk.terms.spell(letter, metavariable);
        }
        letter
    }
}

/// Whether every phrase of the place is of this sort. A type fills the place of a scheme, as in `x : α`.
fn fills(grammar: &Grammar, sort: SortId, place: SortId) -> bool {
    let is_generalised = |(quantifier, body)| {
        grammar.is_subsort(body, sort)
            && grammar.sorts[sort]
                .alternatives
                .iter()
                .all(|alternative| alternative.constructor != quantifier)
    };
    grammar.is_subsort(place, sort) || grammar.quantifier(place).is_some_and(is_generalised)
}

/// A sort without metavariables borrows those of one with the same phrases.
fn stem_of(grammar: &Grammar, sort: SortId) -> Option<&str> {
    let is_alike = |&other: &SortId| grammar.is_subsort(sort, other) && grammar.is_subsort(other, sort);
    let mut candidates = std::iter::once(sort).chain(grammar.named_sorts().filter(is_alike));
    let declared = candidates.find_map(|candidate| grammar.sorts[candidate].stems.first());
    declared.map(String::as_str).or((sort == NUMBER).then_some("n"))
}
