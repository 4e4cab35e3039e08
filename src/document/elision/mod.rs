//! Shortens source text by its syntax.
//!
//! A phrase that is too long starts as its own words with `…` for each part. The parts are then opened while there
//! is room: first those that tell it from its neighbours, then the shortest. So `…` stands for whole phrases or for
//! items of a list, and brackets and closing keywords stay with their partners.

mod atoms;
mod phrases;
mod sketch;
mod terms;
#[cfg(test)]
mod tests;

use std::ops::Range;

use crate::derivation::Derivation;
use crate::source::{Lexeme, Sources, Span};
use crate::text::{Ink, Text};
use atoms::{Atoms, Kind, Lead};
use phrases::Phrases;
use sketch::Sketch;
pub use terms::TermElider;

/// Characters that are not worth replacing by `…`.
const TOO_SHORT_TO_DROP: usize = 5;
/// By how many characters a phrase may pass its budget and still stay whole.
const SLACK: usize = 9;
/// Characters that a part which tells the phrase from its neighbours gets, even if the budget is spent.
const LEAST_FOR_KEY_PART: usize = 14;
/// Characters between two parts, as in a long list of constants.
const LONGEST_GAP: usize = 44;
/// Of a longer list, only the first parts and the last can be opened.
const MOST_PARTS: usize = 5;
const LEADING_PARTS: usize = 2;

/// Atoms that one `…` stands for.
type Hole = Range<usize>;

pub struct Elider {
    regions: Vec<Span>,
    atoms: Atoms,
    phrases: Phrases,
}

/// A phrase, or a stretch of text that a judgment quotes.
#[derive(Clone)]
struct Stretch {
    atoms: Range<usize>,
    phrase: Option<usize>,
}

/// A place in a stretch where something is left out for now.
struct Slot {
    /// `None` if it cannot be opened.
    part: Option<Stretch>,
    holes: Vec<Hole>,
}

impl Elider {
    /// For the text of these regions, which are sorted and apart. `characters` gives each with its offset and lexeme.
    pub fn new<I>(derivation: &Derivation, regions: Vec<Span>, characters: impl Fn(Span) -> I) -> Self
    where
        I: Iterator<Item = (u32, char, Option<Lexeme>)>,
    {
        let mut atoms = Atoms::default();
        for &region in &regions {
            atoms.read(characters(region), &derivation.statement_ends);
        }
        let phrases = Phrases::new(&atoms, derivation.phrases().filter(|&span| is_within(&regions, span)));
        Self { regions, atoms, phrases }
    }

    pub fn covers(&self, span: Span) -> bool {
        is_within(&self.regions, span)
    }

    /// `span` on one line of about `budget` characters, and whether anything is left out.
    pub fn shortened(&self, sources: &Sources, span: Span, budget: usize) -> (Text, bool) {
        let atoms = self.atoms.within(span);
        if self.atoms.width(&atoms) <= budget + SLACK {
            return (self.write(sources, atoms, &[]), false);
        }
        let whole = Stretch { phrase: self.phrases.exactly(&atoms), atoms };
        let holes = self.merged(self.sketch(&whole, budget, 0).iter());
        (self.write(sources, whole.atoms, &holes), !holes.is_empty())
    }

    /// Like `shortened`, but a phrase that does not fit is left out whole, all but the end of a sequence.
    pub fn glimpse(&self, sources: &Sources, span: Span, budget: usize) -> Text {
        let atoms = self.atoms.within(span);
        let phrase = self.phrases.exactly(&atoms);
        let Some(own) = phrase.filter(|_| self.atoms.width(&atoms) > budget) else {
            return self.shortened(sources, span, budget).0;
        };
        let whole = Stretch { atoms, phrase };
        let tail = self.phrases.0[own].tail.map(|tail| self.stretch(tail as usize));
        let holes = match tail.filter(|tail| self.atoms.0[tail.atoms.start - 1].is_separator()) {
            Some(tail) => {
                let before = whole.atoms.start..tail.atoms.start - 1;
                std::iter::once(before).chain(self.sketch(&tail, LEAST_FOR_KEY_PART, 1)).collect()
            }
            None => self.closed(&whole),
        };
        self.write(sources, whole.atoms, &holes)
    }

    /// What to leave out. The stretch keeps its own words, even if they alone pass the budget.
    fn sketch(&self, whole: &Stretch, budget: usize, level: usize) -> Vec<Hole> {
        if self.atoms.width(&whole.atoms) <= budget {
            return Vec::new();
        }
        Sketch::new(self, whole, budget, level).opened_up(whole)
    }

    /// The parts of a stretch, closed, and whatever else it is better without.
    fn slots(&self, whole: &Stretch, budget: usize) -> Vec<Slot> {
        let phrase = whole.phrase.map(|phrase| &self.phrases.0[phrase]);
        if self.atoms.0.get(whole.atoms.start + 1).is_some_and(|atom| atom.kind == Kind::Quoted)
            && phrase.is_some_and(|phrase| phrase.is_bracketed)
        {
            let inside = whole.atoms.start + 1..whole.atoms.end - 1;
            let cut = inside.clone().find(|&atom| self.atoms.width(&(inside.start..atom + 1)) + 3 > budget);
            return Vec::from_iter(cut.map(|cut| Slot::fixed(cut..inside.end)));
        }
        let mut children: Vec<_> =
            self.phrases.children(whole.atoms.clone(), whole.phrase).take(MOST_PARTS + 1).collect();
        let mut middle = None;
        if children.len() > MOST_PARTS {
            let last = phrase.map_or_else(
                || self.phrases.last_within(&whole.atoms),
                |phrase| Some(phrase.last_child? as usize),
            );
            let last = last.unwrap_or(children[MOST_PARTS]);
            middle = Some(self.between(children[LEADING_PARTS], last));
            children.splice(LEADING_PARTS.., [last]);
        }
        let mut slots: Vec<_> = children.iter().map(|&child| self.slot(child)).collect();
        if let Some(middle) = middle {
            slots.insert(LEADING_PARTS, Slot::fixed(middle));
        }
        if let Some(tail) = phrase.and_then(|phrase| phrase.tail).map(|tail| tail as usize)
            && let Some(&rest) = children.last().filter(|&&rest| rest != tail)
        {
            // The `let` and the `in` around what is left out stay, and so does its last `;`.
            let links = self.phrases.0[rest].atoms().start..self.phrases.0[tail].atoms().start - 1;
            let opener = usize::from(self.atoms.0[links.end].kind == Kind::Keyword);
            slots.pop();
            slots.extend([Slot::fixed(links.start + opener..links.end), self.slot(tail)]);
        }
        self.with_gaps_cut(whole, slots)
    }

    fn stretch(&self, phrase: usize) -> Stretch {
        Stretch { atoms: self.phrases.0[phrase].atoms(), phrase: Some(phrase) }
    }

    fn slot(&self, phrase: usize) -> Slot {
        let part = self.stretch(phrase);
        Slot { holes: self.closed(&part), part: Some(part) }
    }

    /// From one part of a list to just before another, less the word or sign that leads up to the latter.
    fn between(&self, first: usize, last: usize) -> Hole {
        let (first, last) = (self.phrases.0[first].atoms(), self.phrases.0[last].atoms());
        let before = self.phrases.last_within(&(first.start..last.start));
        first.start..before.map_or(last.start, |before| self.phrases.0[before].atoms().end)
    }

    /// Leaves out the middle of any long stretch that has no parts.
    fn with_gaps_cut(&self, whole: &Stretch, slots: Vec<Slot>) -> Vec<Slot> {
        let (mut all, mut start) = (Vec::with_capacity(slots.len()), whole.atoms.start);
        for slot in slots.into_iter().map(Some).chain([None]) {
            let end = whole.atoms.end;
            let taken = slot.as_ref().map_or(end..end, Slot::atoms);
            if self.atoms.width(&(start..taken.start)) > LONGEST_GAP {
                let is_word_start = |&atom: &usize| self.atoms.0[atom].lead != Lead::None;
                let middle = start + 5..taken.start.saturating_sub(2);
                let from = middle.clone().take(8).find(is_word_start).unwrap_or(middle.start);
                let to = (from..=middle.end).rev().take(8).find(is_word_start).unwrap_or(middle.end);
                all.extend((from < to).then(|| Slot::fixed(from..to)));
            }
            start = taken.end;
            all.extend(slot);
        }
        all
    }

    /// `…`, or `{…}` for a part in brackets.
    fn closed(&self, part: &Stretch) -> Vec<Hole> {
        let inset = usize::from(part.phrase.is_some_and(|phrase| self.phrases.0[phrase].is_bracketed));
        let hole = part.atoms.start + inset..part.atoms.end - inset;
        Vec::from_iter((self.atoms.width(&hole) > TOO_SHORT_TO_DROP).then_some(hole))
    }

    /// Holes in order. Those that only a separator parts become one.
    fn merged<'h>(&self, holes: impl Iterator<Item = &'h Hole>) -> Vec<Hole> {
        let mut merged: Vec<Hole> = Vec::new();
        for hole in holes {
            match merged.last_mut() {
                Some(last)
                    if self.atoms.0[last.end..hole.start].iter().all(|atom| atom.is_separator())
                        && self.are_alike(last, hole) =>
                {
                    last.end = hole.end
                }
                _ => merged.push(hole.clone()),
            }
        }
        merged
    }

    /// In `var x = …; …; x` the first hole is an expression and the second is declarations.
    fn are_alike(&self, earlier: &Hole, later: &Hole) -> bool {
        let before = earlier.start.checked_sub(1).map(|before| &self.atoms.0[before]);
        let is_operand = before.is_some_and(|atom| atom.kind == Kind::Sign && !atom.is_separator())
            && self.atoms.0[earlier.start].lead != Lead::Semicolon;
        let is_parted = earlier.end < later.start || self.atoms.0[later.start].lead == Lead::Semicolon;
        !(is_operand && is_parted)
    }

    fn width_without(&self, atoms: &Range<usize>, holes: &[Hole]) -> usize {
        let dropped =
            |hole: &Hole| match self.fills_brackets(hole) && atoms.start < hole.start && hole.end < atoms.end
            {
                true => self.atoms.width(&(hole.start - 1..hole.end + 1)) - 2,
                false => self.atoms.width(hole),
            };
        self.atoms.width(atoms) + holes.len() - holes.iter().map(dropped).sum::<usize>()
    }

    /// Whether a name or a literal shows.
    fn tells(&self, atoms: Range<usize>, holes: &[Hole]) -> bool {
        shown(atoms, holes).flatten().any(|atom| matches!(self.atoms.0[atom].kind, Kind::Word | Kind::Quoted))
    }

    fn write(&self, sources: &Sources, atoms: Range<usize>, holes: &[Hole]) -> Text {
        let mut text = Text::default();
        let lead = |index: usize| if index == atoms.start { "" } else { self.atoms.0[index].lead.text() };
        let mut is_tight = false;
        for (position, stretch) in shown(atoms.clone(), holes).enumerate() {
            for index in stretch {
                let atom = &self.atoms.0[index];
                text.push(if std::mem::take(&mut is_tight) { "" } else { lead(index) }, Ink::Code);
                let ink = if atom.kind == Kind::Keyword { Ink::Keyword } else { Ink::Code };
                text.push_source(sources.slice(atom.span), ink);
            }
            if let Some(hole) = holes.get(position) {
                is_tight = self.fills_brackets(hole);
                text.push(if is_tight { "" } else { lead(hole.start) }, Ink::Code);
                text.push("…", Ink::Word);
            }
        }
        text
    }

    fn fills_brackets(&self, hole: &Hole) -> bool {
        let kind =
            |index: Option<usize>| index.and_then(|index| self.atoms.0.get(index)).map(|atom| atom.kind);
        kind(hole.start.checked_sub(1)) == Some(Kind::Open) && kind(Some(hole.end)) == Some(Kind::Close)
    }
}

impl Slot {
    fn fixed(hole: Hole) -> Self {
        Self { part: None, holes: vec![hole] }
    }

    fn atoms(&self) -> Range<usize> {
        self.part.as_ref().map_or_else(|| self.holes[0].clone(), |part| part.atoms.clone())
    }
}

fn is_within(regions: &[Span], span: Span) -> bool {
    regions[..regions.partition_point(|region| region.start <= span.start)]
        .last()
        .is_some_and(|region| region.contains(span))
}

/// The stretches before, between and after the holes.
fn shown(atoms: Range<usize>, holes: &[Hole]) -> impl Iterator<Item = Range<usize>> {
    let starts = std::iter::once(atoms.start).chain(holes.iter().map(|hole| hole.end));
    let ends = holes.iter().map(|hole| hole.start).chain([atoms.end]);
    starts.zip(ends).map(|(start, end)| start..end)
}
