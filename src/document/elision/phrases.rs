//! How a text nests: the phrases that were judged, and whatever stands in brackets.

use std::cmp::Reverse;
use std::ops::Range;

use super::atoms::{Atoms, Kind};
use crate::source::Span;

/// In the order in which they start, and the larger first.
pub struct Phrases(pub Vec<Phrase>);

pub struct Phrase {
    start: u32,
    end: u32,
    /// Whether its first and last atoms are a pair of brackets or quotes.
    pub is_bracketed: bool,
    parent: Option<u32>,
    pub last_child: Option<u32>,
    /// The first phrase that is not inside it.
    next: u32,
    /// For a declaration or a statement that holds the rest of its sequence: the expression that ends the sequence.
    pub tail: Option<u32>,
}

impl Phrase {
    fn new(atoms: Range<usize>, is_bracketed: bool) -> Self {
        let (start, end) = (atoms.start as u32, atoms.end as u32);
        Self { start, end, is_bracketed, parent: None, last_child: None, next: 0, tail: None }
    }

    pub fn atoms(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl Phrases {
    pub fn new(atoms: &Atoms, judged: impl Iterator<Item = Span>) -> Self {
        let mut spans: Vec<_> = judged.collect();
        spans.dedup();
        let mut all = bracketed(atoms);
        all.extend(spans.into_iter().map(|span| Phrase::new(atoms.within(span), false)));
        all.sort_unstable_by_key(|phrase| (phrase.start, Reverse(phrase.end), !phrase.is_bracketed));
        all.dedup_by_key(|phrase| phrase.atoms());
        let mut phrases = Self::nested(all);
        for index in (0..phrases.0.len()).rev() {
            phrases.0[index].tail =
                phrases.rest(atoms, index).map(|rest| phrases.0[rest].tail.unwrap_or(rest as u32));
        }
        phrases
    }

    fn nested(sorted: Vec<Phrase>) -> Self {
        let mut phrases: Vec<Phrase> = Vec::with_capacity(sorted.len());
        let mut open: Vec<u32> = Vec::new();
        for phrase in sorted.into_iter().filter(|phrase| phrase.start < phrase.end) {
            let index = phrases.len() as u32;
            while let Some(ended) = open.pop_if(|outer| phrases[*outer as usize].end <= phrase.start) {
                phrases[ended as usize].next = index;
            }
            let parent = open.last().copied();
            if let Some(parent) = parent.map(|parent| &mut phrases[parent as usize]) {
                if parent.end < phrase.end {
                    continue;
                }
                parent.last_child = Some(index);
            }
            open.push(index);
            phrases.push(Phrase { parent, ..phrase });
        }
        let count = phrases.len() as u32;
        open.into_iter().for_each(|index| phrases[index as usize].next = count);
        Self(phrases)
    }

    /// The `rest` of `…; rest`, or of `let declaration in rest`.
    fn rest(&self, atoms: &Atoms, index: usize) -> Option<usize> {
        let phrase = &self.0[index];
        let last = phrase.last_child? as usize;
        if self.0[last].end != phrase.end || last == index + 1 {
            return None;
        }
        let (first_atom, joint) =
            (&atoms.0[phrase.start as usize], &atoms.0[self.0[last].start as usize - 1]);
        let has_two_parts = self.0[index + 1].next as usize == last;
        let is_let = has_two_parts && first_atom.kind == Kind::Keyword && joint.kind == Kind::Keyword;
        (joint.is_separator() && joint.first == ';' || is_let).then_some(last)
    }

    pub fn exactly(&self, atoms: &Range<usize>) -> Option<usize> {
        let index = self.first_within(atoms);
        self.0.get(index).filter(|phrase| phrase.atoms() == *atoms).map(|_| index)
    }

    fn first_within(&self, atoms: &Range<usize>) -> usize {
        let key = (atoms.start as u32, Reverse(atoms.end as u32));
        self.0.partition_point(|phrase| (phrase.start, Reverse(phrase.end)) < key)
    }

    /// The largest phrases inside a stretch, other than the stretch itself.
    pub fn children(&self, atoms: Range<usize>, own: Option<usize>) -> impl Iterator<Item = usize> {
        let mut index = own.map_or_else(|| self.first_within(&atoms), |own| own + 1);
        std::iter::from_fn(move || {
            loop {
                let phrase = self.0.get(index).filter(|phrase| (phrase.start as usize) < atoms.end)?;
                if phrase.end as usize <= atoms.end {
                    return Some(std::mem::replace(&mut index, phrase.next as usize));
                }
                index += 1;
            }
        })
    }

    /// The last of the `children` of a stretch that is no phrase.
    pub fn last_within(&self, atoms: &Range<usize>) -> Option<usize> {
        let is_inside = |&index: &usize| {
            atoms.start <= self.0[index].start as usize && self.0[index].end as usize <= atoms.end
        };
        let innermost = self.0.partition_point(|phrase| (phrase.start as usize) < atoms.end).checked_sub(1);
        let outwards =
            std::iter::successors(innermost, |&index| self.0[index].parent.map(|parent| parent as usize));
        outwards.take_while(is_inside).last()
    }
}

/// Each pair of brackets or quotes, and each item of a list in parentheses.
fn bracketed(atoms: &Atoms) -> Vec<Phrase> {
    struct Unclosed {
        start: usize,
        item_start: usize,
    }
    let (mut found, mut unclosed) = (Vec::new(), Vec::new());
    for (index, atom) in atoms.0.iter().enumerate() {
        if atom.kind == Kind::Open {
            unclosed.push(Unclosed { start: index, item_start: index + 1 });
        }
        let Some(inner) = unclosed.last_mut() else { continue };
        let ends_item = atom.kind == Kind::Close || atom.is_separator() && atom.first == ',';
        if ends_item && atoms.0[inner.start].first == '(' {
            found.push(Phrase::new(std::mem::replace(&mut inner.item_start, index + 1)..index, false));
        }
        if atom.kind == Kind::Close {
            found.push(Phrase::new(inner.start..index + 1, true));
            unclosed.pop();
        }
    }
    found
}
