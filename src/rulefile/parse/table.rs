//! A context-free grammar in the form that the parser runs on, with a token of lookahead for each position.

use rustc_hash::FxHashMap;

use super::tree::Kind;
use crate::limits::{MAX_GRAMMAR_POSITIONS, exceed};
use crate::rulefile::grammar::{Slot, SortId, TerminalId, Terminals};
use crate::rulefile::shape::Shape;

/// What a token is, as far as the grammar cares.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Class {
    Terminal(TerminalId),
    Name {
        prefix: String,
        is_upper: bool,
    },
    Metavariable(SortId),
    Digits,
    /// A minus that belongs to the number after it.
    Sign,
    String,
    Character,
    Unknown,
    End,
}

/// What a text is to be.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Start {
    Phrase(SortId),
    Judgment,
    /// A premise of one of three kinds. One that reads as several is of the first.
    Premise(PremiseKind),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum PremiseKind {
    Judgment,
    Arithmetic,
    Other,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Nonterminal {
    Root(Start),
    Phrase(Slot),
    /// A phrase with no operand of its own sort at either end.
    Atom(SortId),
    /// The items of a list.
    Items(Slot),
    Item(Slot),
    /// A context that a lookup or an update can follow.
    Base(SortId),
    /// A metavariable or a `?`.
    Placeholder(SortId),
    Judgment,
    Premise(PremiseKind),
    Condition(PremiseKind),
    Builtin(Builtin),
}

/// The phrases of side conditions. A number is a level of precedence, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Builtin {
    Number(u8),
    Truth(u8),
    Set(u8),
    /// A set that is no context, or a context with an operator.
    ComputedSet,
    /// A map, where its keys are meant.
    Keys(SortId),
    Metavariable,
    Dots,
    /// `x1 : τ1, ..., xn : τn`, for entries of this sort.
    Entries(SortId),
    /// A phrase of any sort, or an entry of a context.
    Any,
    Elements,
    Element,
    ElementList,
    /// As `x ↦ e`, or else as `e/x`.
    Swap {
        has_arrow: bool,
    },
    Swaps {
        has_arrow: bool,
    },
    SwapList {
        has_arrow: bool,
    },
}

/// How a production makes its phrase.
#[derive(Clone, Copy)]
pub enum Action {
    /// It is its only part.
    Pass,
    Make(Shape),
    /// With its last part first.
    MakeReversed(Shape),
    Leaf(Kind),
    /// A list of the items that `Make(Tuple)` has chained.
    Finish,
    /// A context of one entry.
    Single(Shape),
}

/// How the sheet shows a token.
#[derive(Clone, Copy, Default)]
pub struct Look {
    pub terminal: Option<TerminalId>,
    pub is_code: bool,
}

#[derive(Clone)]
pub enum Part {
    Token(Class, Look),
    Phrase(Nonterminal),
}

#[derive(Clone, Copy)]
pub enum Next {
    Token(u32, Look),
    Phrase(u32),
    End(Action),
}

/// A place in a production.
#[derive(Clone, Copy)]
pub struct Dot {
    pub next: Next,
    pub owner: u32,
    pub is_first: bool,
}

#[derive(Default)]
pub struct Table {
    /// The grammar's, and those of side conditions.
    pub terminals: Terminals,
    pub dots: Vec<Dot>,
    pub nonterminals: Vec<Nonterminal>,
    /// The first dot of each production, by nonterminal.
    pub productions: Vec<Vec<u32>>,
    pub classes: Vec<Class>,
    class_ids: FxHashMap<Class, u32>,
    nonterminal_ids: FxHashMap<Nonterminal, u32>,
    /// For each dot, the classes that can come next.
    viable: Rows,
}

/// Sets of classes.
#[derive(Default)]
struct Rows {
    bits: Vec<u64>,
    width: usize,
}

impl Table {
    pub fn new(terminals: Terminals) -> Self {
        Self { terminals, ..Self::default() }
    }

    pub fn nonterminal(&mut self, nonterminal: Nonterminal) -> u32 {
        *self.nonterminal_ids.entry(nonterminal).or_insert_with(|| {
            self.nonterminals.push(nonterminal);
            self.productions.push(Vec::new());
            self.nonterminals.len() as u32 - 1
        })
    }

    pub fn root(&self, start: Start) -> u32 {
        self.nonterminal_ids[&Nonterminal::Root(start)]
    }

    pub fn class(&self, class: &Class) -> Option<u32> {
        self.class_ids.get(class).copied()
    }

    pub fn add(&mut self, owner: Nonterminal, parts: impl IntoIterator<Item = Part>, action: Action) {
        if self.dots.len() > MAX_GRAMMAR_POSITIONS {
            exceed("this grammar has too many operators on too many levels".to_owned(), None);
        }
        let (owner, first) = (self.nonterminal(owner), self.dots.len());
        self.productions[owner as usize].push(first as u32);
        for part in parts {
            let next = match part {
                Part::Phrase(nonterminal) => Next::Phrase(self.nonterminal(nonterminal)),
                Part::Token(class, look) => {
                    let id = *self.class_ids.entry(class.clone()).or_insert(self.classes.len() as u32);
                    self.classes.extend((id as usize == self.classes.len()).then_some(class));
                    Next::Token(id, look)
                }
            };
            self.dots.push(Dot { next, owner, is_first: self.dots.len() == first });
        }
        self.dots.push(Dot { next: Next::End(action), owner, is_first: self.dots.len() == first });
    }

    #[inline]
    pub fn is_viable(&self, dot: u32, class: u32) -> bool {
        self.viable.bits[dot as usize * self.viable.width + class as usize / 64] >> (class % 64) & 1 == 1
    }

    /// Works out the lookahead, as an SLR parser has it.
    pub fn finish(&mut self) {
        let (dots, count) = (self.dots.len(), self.nonterminals.len());
        let width = self.classes.len().div_ceil(64);
        let mut rows = Rows { bits: vec![0; (dots + 2 * count) * width], width };
        let (first, follow) =
            (|owner: u32| dots + owner as usize, |owner: u32| dots + count + owner as usize);
        let (mut is_nullable, mut can_end) = (vec![false; count], vec![false; dots]);
        for with_follow in [false, true] {
            let mut has_changed = true;
            while std::mem::take(&mut has_changed) {
                for (index, dot) in self.dots.iter().enumerate().rev() {
                    match dot.next {
                        Next::Token(class, _) => {
                            rows.bits[index * width + class as usize / 64] |= 1 << (class % 64)
                        }
                        Next::End(_) => {
                            can_end[index] = true;
                            rows.add(index, follow(dot.owner));
                        }
                        Next::Phrase(phrase) => {
                            rows.add(index, first(phrase));
                            if is_nullable[phrase as usize] {
                                rows.add(index, index + 1);
                                can_end[index] = can_end[index + 1];
                            }
                            has_changed |= with_follow && rows.add(follow(phrase), index + 1);
                        }
                    }
                    if dot.is_first && !with_follow {
                        has_changed |= rows.add(first(dot.owner), index);
                        has_changed |=
                            can_end[index] && !std::mem::replace(&mut is_nullable[dot.owner as usize], true);
                    }
                }
            }
        }
        self.viable = rows;
    }
}

impl Rows {
    /// Returns whether the row has grown.
    fn add(&mut self, row: usize, more: usize) -> bool {
        let mut has_grown = false;
        for word in 0..self.width {
            let added = self.bits[more * self.width + word] & !self.bits[row * self.width + word];
            self.bits[row * self.width + word] |= added;
            has_grown |= added != 0;
        }
        has_grown
    }
}
