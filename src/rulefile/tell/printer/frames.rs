//! Frames such as `{_ * e}`: an operator with a mark in the place of one operand.
//!
//! The grammar reads `{_ * 2 - 3}` as a product, but a person reads a difference. So the other operands get the
//! parentheses that they have beside the same operator in their own sort.

use crate::rulefile::grammar::{Alternative, Grammar, Slot, SortId, Symbol, SymbolKind, TerminalId};
use crate::rulefile::search::{Store, Term};
use crate::rulefile::shape::Shape;

/// The symbols with which authors write the missing operand.
const MARKS: [&[&str]; 11] = [
    &["[", "]"],
    &["[", "·", "]"],
    &["[", ".", "]"],
    &["[", "-", "]"],
    &["[]"],
    &["_"],
    &["□"],
    &["◻"],
    &["•"],
    &["∙"],
    &["·"],
];

#[derive(Clone, Copy, PartialEq)]
enum Item {
    Mark,
    Terminal(TerminalId),
    Part(Term, SortId),
}

pub struct Frame<'a> {
    grammar: &'a Grammar,
    store: &'a Store<'a>,
    alternative: &'a Alternative,
    /// Each with the position of its first symbol.
    items: Vec<(usize, Item)>,
}

/// How many symbols the mark at this position has, if one starts there.
pub fn mark_length(grammar: &Grammar, symbols: &[Symbol], position: usize) -> Option<usize> {
    let kind = |position: usize| symbols.get(position).map(|symbol| symbol.kind);
    let is_written = |(offset, &wanted): (usize, &&str)| match kind(position + offset) {
        // A run of signs is one symbol, so in `<_ * e>` the bracket is a part of the mark.
        Some(SymbolKind::Terminal(found)) => {
            grammar.terminals.shown(found).trim_matches(['<', '>']) == wanted
        }
        _ => false,
    };
    let length = MARKS.iter().find(|mark| mark.iter().enumerate().all(is_written))?.len();

    // Between two phrases, as in `e · S`, the sign is an operator itself.
    let is_hole = |position| matches!(kind(position), Some(SymbolKind::Hole(_)));
    let is_infix = position.checked_sub(1).is_some_and(is_hole) && is_hole(position + length);
    (!is_infix).then_some(length)
}

impl<'a> Frame<'a> {
    /// `None` if the alternative has no mark.
    pub fn new(
        grammar: &'a Grammar,
        store: &'a Store<'a>,
        alternative: &'a Alternative,
        parts: &[Term],
    ) -> Option<Self> {
        let symbols = &alternative.symbols;
        let mark = (0..symbols.len())
            .find_map(|start| Some(start..start + mark_length(grammar, symbols, start)?))?;

        let (mut items, mut parts) = (Vec::new(), parts.iter());
        for (position, symbol) in symbols.iter().enumerate() {
            let item = match symbol.kind {
                _ if position == mark.start => Item::Mark,
                _ if mark.contains(&position) => continue,
                SymbolKind::Terminal(terminal) => Item::Terminal(terminal),
                SymbolKind::Hole(sort) => Item::Part(*parts.next()?, sort),
            };
            items.push((position, item));
        }
        Some(Self { grammar, store, alternative, items })
    }

    /// The place of the part at this position, if it is an operand. `plain` is the place that the grammar gives it.
    pub fn operand_slot(&self, position: usize, plain: Slot) -> Option<Slot> {
        let operand = self.items.iter().position(|&(start, _)| start == position)?;
        let alternatives = |sort: SortId| &self.grammar.sorts[sort].alternatives;
        // A sort that has this very alternative says itself how it groups.
        let is_host = |&sort: &SortId| {
            self.grammar.is_subsort(plain.sort, sort)
                && alternatives(sort).iter().all(|other| other.constructor != self.alternative.constructor)
        };

        let hosts = self.grammar.named_sorts().filter(is_host);
        let operators =
            hosts.flat_map(|sort| alternatives(sort).iter().map(move |operator| (sort, operator)));
        let imitated = operators.filter_map(|(sort, operator)| {
            Some((sort, operator, self.position_in(operator, sort, operand)?))
        });
        let (sort, operator, position) = imitated.max_by_key(|(sort, operator, _)| {
            (operator.symbols.len(), *sort == plain.sort, operator.any_operator.is_none())
        })?;
        Some(plain.ending_in(sort).within(operator, position, sort, true))
    }

    /// Which of the operator's symbols an item is, if the items around it and the mark are written as the operator is.
    fn position_in(&self, operator: &Alternative, sort: SortId, item: usize) -> Option<usize> {
        let length = operator.symbols.len();
        (0..length).filter(|&position| operator.symbols[position].kind == SymbolKind::Hole(sort)).find(
            |&position| {
                let window =
                    item.checked_sub(position).and_then(|start| self.items.get(start..start + length));
                window.is_some_and(|window| {
                    let mut pairs = window.iter().zip(&operator.symbols);
                    window.iter().any(|(_, item)| *item == Item::Mark)
                        && pairs.all(|(&(_, item), symbol)| self.stands_for(item, symbol.kind, sort))
                })
            },
        )
    }

    /// One of the two may spell out a sign for which the other has an `op`.
    fn stands_for(&self, item: Item, symbol: SymbolKind, operands: SortId) -> bool {
        match (item, symbol) {
            (Item::Mark, _) => symbol == SymbolKind::Hole(operands),
            (Item::Terminal(written), SymbolKind::Terminal(wanted)) => written == wanted,
            (Item::Terminal(written), SymbolKind::Hole(sort)) => {
                sort != operands && self.grammar.constant(sort, written).is_some()
            }
            (Item::Part(part, sort), SymbolKind::Terminal(wanted)) => {
                let constant = self.grammar.constant(sort, wanted);
                constant.is_some_and(|constant| self.store.shape(part) == Some(Shape::Phrase(constant)))
            }
            (Item::Part(part, _), SymbolKind::Hole(sort)) => self.store.is_of(part, sort),
        }
    }
}
