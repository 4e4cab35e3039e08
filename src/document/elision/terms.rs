//! Shortens a phrase that is a term and not source text: its parts are opened, the shortest first, while there is room.

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{SLACK, TOO_SHORT_TO_DROP};
use crate::derivation::{Form, Term, Terms};
use crate::text::Text;

/// In bytes. What is longer is never shown whole, so it need not be measured.
const LONGEST_MEASURED: usize = 400;
/// The width of a short name, such as `Γ₁₂`.
const NAME_WIDTH: usize = 3;

#[derive(Default)]
pub struct TermElider {
    /// In characters, as a whole and with `…` for each compound part.
    widths: RefCell<FxHashMap<Term, (usize, usize)>>,
    /// Of a form with so many parts, without them.
    bare_widths: RefCell<FxHashMap<(&'static Form, usize), usize>>,
}

impl TermElider {
    fn widths(&self, terms: &Terms, term: Term) -> (usize, usize) {
        if let Some(&known) = self.widths.borrow().get(&term) {
            return known;
        }
        // A term's parts come before it, so no recursion is needed.
        let (mut widths, mut pending) = (self.widths.borrow_mut(), vec![term]);
        while let Some(&own) = pending.last() {
            let is_named = terms.form(own).is_some_and(|form| form.letter().is_some());
            let parts = if is_named { &[] } else { terms.arguments(own) };
            let count = pending.len();
            pending.extend(parts.iter().filter(|part| !widths.contains_key(part)));
            if pending.len() > count {
                continue;
            }
            let measure = || {
                let mut text = Text::default();
                terms.write(own, LONGEST_MEASURED, &mut text, &mut |part, _| part != own);
                text.length()
            };
            let bare = match terms.form(own) {
                _ if is_named => NAME_WIDTH,
                Some(form) => {
                    *self.bare_widths.borrow_mut().entry((form, parts.len())).or_insert_with(measure)
                }
                None => measure(),
            };
            let sum = |width: fn(usize) -> usize| {
                parts.iter().fold(bare, |sum, part| sum.saturating_add(width(widths[part].0)))
            };
            let both = (sum(|whole| whole), sum(|whole| if whole > TOO_SHORT_TO_DROP { 1 } else { whole }));
            widths.insert(own, both);
            pending.pop();
        }
        widths[&term]
    }

    /// The parts to leave out, for the term to take about `budget` characters.
    pub fn holes(&self, terms: &Terms, whole: Term, budget: usize) -> FxHashSet<Term> {
        let width = |term| self.widths(terms, term).0;
        let mut holes = FxHashSet::default();
        if width(whole) <= budget + SLACK {
            return holes;
        }
        // The shortest part is on top.
        let parts_of = |term| {
            let mut parts: Vec<_> = terms
                .arguments(term)
                .iter()
                .copied()
                .filter(|&part| width(part) > TOO_SHORT_TO_DROP)
                .collect();
            parts.sort_by_key(|&part| std::cmp::Reverse(width(part)));
            parts
        };
        let (mut used, mut pending) = (self.widths(terms, whole).1, parts_of(whole));
        let mut opened = Vec::new();
        while let Some(part) = pending.pop() {
            let ((full, outline), inside) = (self.widths(terms, part), parts_of(part));
            // An outline that is all holes is worth it only if there is room to open one of them.
            let room = if inside.len() == terms.arguments(part).len() { SLACK } else { 0 };
            if used.saturating_add(full) <= budget || terms.arguments(part).is_empty() {
                used = used.saturating_add(full - 1);
            } else if used.saturating_add(outline + room) <= budget && outline < full {
                used += outline.max(1) - 1;
                pending.extend(inside);
                opened.push(part);
            } else {
                holes.insert(part);
            }
        }
        for part in opened.into_iter().rev() {
            let is_bare = terms.form(part).is_some_and(|form| !form.pattern.contains(char::is_alphabetic));
            if is_bare
                && terms.arguments(part).len() > 1
                && terms.arguments(part).iter().all(|own| holes.contains(own))
            {
                holes.insert(part);
            }
        }
        holes
    }
}
