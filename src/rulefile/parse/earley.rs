//! Earley's algorithm, with lookahead. It takes any grammar, and is linear on those that an SLR parser takes.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::lexer::Token;
use super::table::{Next, Table};
use crate::limits::exceed_count;

pub const NONE: u32 = u32::MAX;

/// A production, read from the token at `origin` up to its dot.
#[derive(Clone, Copy)]
pub struct Item {
    pub dot: u32,
    pub origin: u32,
    /// The latest of its links.
    pub link: u32,
}

/// One way in which an item came about.
#[derive(Clone, Copy)]
pub struct Link {
    /// The item with the dot one place earlier.
    pub previous: u32,
    /// The finished item that the dot has passed, or `NONE` for a token.
    pub child: u32,
    pub earlier: u32,
}

pub struct Chart<'a> {
    table: &'a Table,
    pub items: Vec<Item>,
    pub links: Vec<Link>,
    /// Each item that waits for a nonterminal, after that one. Sorted within each position.
    waiting: Vec<(u32, u32)>,
    waiting_at: Vec<Range<usize>>,
    /// The items of the present position, by dot and origin.
    known: FxHashMap<(u32, u32), u32>,
    /// For each nonterminal, the round in which it was last predicted.
    predicted: Vec<u32>,
    round: u32,
    work: usize,
}

/// The position of a token that no item takes, and all the items there.
pub struct Impasse {
    pub position: usize,
    pub items: Range<usize>,
}

impl<'a> Chart<'a> {
    pub fn new(table: &'a Table) -> Self {
        let (items, links, waiting, waiting_at, known) = Default::default();
        Self {
            table,
            items,
            links,
            waiting,
            waiting_at,
            known,
            predicted: vec![0; table.nonterminals.len()],
            round: 0,
            work: 0,
        }
    }

    /// Returns the item of the root that has only the end left to read.
    pub fn parse(&mut self, root: u32, tokens: &[Token], most_work: usize) -> Result<u32, Impasse> {
        let (mut scanned, mut next) = (Vec::new(), Vec::new());
        for (position, token) in tokens.iter().enumerate() {
            if token.also_name.is_some() {
                self.fill_for_any(root, position, &scanned, [token.classes[0], token.also_name], &mut next);
            }
            for &class in token.classes.iter().flatten().filter(|_| token.also_name.is_none()) {
                self.fill(root, position, &scanned, Some(class), &mut next);
                if !next.is_empty() {
                    break;
                }
            }
            if next.is_empty() {
                let first = self.items.len();
                self.fill(root, position, &scanned, None, &mut next);
                return Err(Impasse { position, items: first..self.items.len() });
            }
            if self.work > most_work {
                let message =
                    "this text is too long, or its grammar too ambiguous: parsing it takes over {} steps";
                exceed_count(most_work, message, Some(token.span));
            }
            scanned = std::mem::take(&mut next);
        }
        Ok(scanned[0])
    }

    /// Like `fill`, for a token that is read as both of these classes at once.
    fn fill_for_any(
        &mut self,
        root: u32,
        position: usize,
        scanned: &[u32],
        classes: [Option<u32>; 2],
        next: &mut Vec<u32>,
    ) {
        let first = self.items.len();
        self.fill(root, position, scanned, None, next);
        let takes_it = |&item: &usize| {
            let wanted = self.table.dots[self.items[item].dot as usize].next;
            matches!(wanted, Next::Token(class, _) if classes.contains(&Some(class)))
        };
        next.extend((first..self.items.len()).filter(takes_it).map(|item| item as u32));
    }

    /// Finds the items at a position from those that have `scanned` the token before it, and collects in `next` those
    /// that take the token after it. Without its class no item is ruled out.
    fn fill(&mut self, root: u32, position: usize, scanned: &[u32], class: Option<u32>, next: &mut Vec<u32>) {
        let (table, here, first_waiting) = (self.table, position as u32, self.waiting.len());
        let mut index = self.items.len();
        let mut empty: Vec<u32> = Vec::new();
        self.known.clear();
        self.round += 1;
        self.waiting_at.truncate(position);
        if position == 0 {
            self.predict(root, here, class);
        }
        scanned.iter().for_each(|&previous| self.advance(previous, NONE, class));
        while let Some(&Item { dot, origin, .. }) = self.items.get(index) {
            let (item, dot) = (index as u32, table.dots[dot as usize]);
            match dot.next {
                Next::Token(wanted, _) => next.extend((class == Some(wanted)).then_some(item)),
                Next::Phrase(wanted) => {
                    self.waiting.push((wanted, item));
                    self.predict(wanted, here, class);
                    for &done in &empty {
                        if table.dots[self.items[done as usize].dot as usize].owner == wanted {
                            self.advance(item, done, class);
                        }
                    }
                }
                Next::End(_) => {
                    let candidates = match self.waiting_at.get(origin as usize) {
                        None => {
                            empty.push(item);
                            first_waiting..self.waiting.len()
                        }
                        Some(range) => {
                            let before = |owner| {
                                range.start + self.waiting[range.clone()].partition_point(|own| own.0 < owner)
                            };
                            before(dot.owner)..before(dot.owner + 1)
                        }
                    };
                    for candidate in candidates {
                        let (wanted, previous) = self.waiting[candidate];
                        if wanted == dot.owner {
                            self.advance(previous, item, class);
                        }
                    }
                }
            }
            index += 1;
        }
        self.waiting[first_waiting..].sort_unstable();
        self.waiting_at.push(first_waiting..self.waiting.len());
    }

    fn predict(&mut self, nonterminal: u32, origin: u32, class: Option<u32>) {
        if std::mem::replace(&mut self.predicted[nonterminal as usize], self.round) == self.round {
            return;
        }
        for &dot in &self.table.productions[nonterminal as usize] {
            if class.is_none_or(|class| self.table.is_viable(dot, class)) {
                self.work += 1;
                self.items.push(Item { dot, origin, link: NONE });
            }
        }
    }

    #[inline]
    fn advance(&mut self, previous: u32, child: u32, class: Option<u32>) {
        let Item { dot, origin, .. } = self.items[previous as usize];
        self.work += 1;
        if class.is_some_and(|class| !self.table.is_viable(dot + 1, class)) {
            return;
        }
        let item = *self.known.entry((dot + 1, origin)).or_insert_with(|| {
            self.items.push(Item { dot: dot + 1, origin, link: NONE });
            self.items.len() as u32 - 1
        });
        let earlier = std::mem::replace(&mut self.items[item as usize].link, self.links.len() as u32);
        self.links.push(Link { previous, child, earlier });
    }
}
