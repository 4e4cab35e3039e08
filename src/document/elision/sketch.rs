//! Chooses which parts of a phrase to open.

use std::ops::Range;

use super::atoms::{Kind, Lead};
use super::{Elider, Hole, LEAST_FOR_KEY_PART, Slot, Stretch, shown};

const MOST_LEVELS: usize = 4;
const MOST_HOLES: usize = 3;

/// A stretch whose parts are being opened.
pub struct Sketch<'a> {
    elider: &'a Elider,
    atoms: Range<usize>,
    slots: Vec<Slot>,
    budget: usize,
    level: usize,
}

impl<'a> Sketch<'a> {
    pub(super) fn new(elider: &'a Elider, whole: &Stretch, budget: usize, level: usize) -> Self {
        Self { elider, atoms: whole.atoms.clone(), slots: elider.slots(whole, budget), budget, level }
    }

    /// What is still left out once there is no more room.
    pub(super) fn opened_up(mut self, whole: &Stretch) -> Vec<Hole> {
        let elider = self.elider;
        let parts: Vec<_> = (0..self.slots.len()).filter(|&index| self.slots[index].part.is_some()).collect();
        let (Some(&first), Some(&last)) = (parts.first(), parts.last()) else { return self.holes() };
        let is_named = elider.tells(whole.atoms.start..self.slots[first].atoms().start, &[]);
        if whole.phrase.is_some_and(|phrase| elider.phrases.0[phrase].tail.is_some()) {
            // A sequence is known by what it comes to, and by what it declares first.
            self.insist(last, if is_named { 1 } else { 2 });
            if !is_named {
                self.insist(first, 1);
            }
        } else if self.is_list() {
            self.open_list(&parts);
            return self.holes();
        } else if self.is_applied(first) {
            self.insist(first, 1);
        }
        let mut shortest_first = parts.clone();
        shortest_first.sort_by_key(|&index| elider.atoms.width(&self.slots[index].atoms()));
        shortest_first.into_iter().for_each(|index| _ = self.show_whole(index));
        parts.into_iter().for_each(|index| self.open(index));
        self.holes()
    }

    fn holes(&self) -> Vec<Hole> {
        self.elider.merged(self.slots.iter().flat_map(|slot| &slot.holes))
    }

    fn width(&self) -> usize {
        self.elider.width_without(&self.atoms, &self.holes())
    }

    /// Whether it is only its parts and their separators, perhaps in brackets.
    fn is_list(&self) -> bool {
        let is_punctuation = |gap: Range<usize>| {
            self.elider.atoms.0[gap].iter().all(|atom| atom.is_separator() || atom.is_bracket())
        };
        let taken: Vec<_> = self.slots.iter().map(Slot::atoms).collect();
        taken.len() > 1 && !self.is_applied(0) && shown(self.atoms.clone(), &taken).all(is_punctuation)
    }

    /// Whether a bracket follows the part at once, as it follows a function or an array.
    fn is_applied(&self, index: usize) -> bool {
        let part = self.slots[index].atoms();
        let next = self
            .elider
            .atoms
            .0
            .get(part.end)
            .filter(|_| part.start == self.atoms.start && part.end < self.atoms.end);
        next.is_some_and(|next| next.kind == Kind::Open && next.lead == Lead::None)
    }

    /// Keeps the first items of a list and its last.
    fn open_list(&mut self, parts: &[usize]) {
        let (first, last) = (parts[0], parts[parts.len() - 1]);
        for slot in &mut self.slots[first + 1..] {
            slot.holes = vec![slot.atoms()];
        }
        let is_whole = self.show_whole(first);
        self.open(first);
        self.show_whole(last);
        for &index in parts[1..].iter().filter(|_| is_whole) {
            if !self.show_whole(index) {
                break;
            }
        }
    }

    /// Opens a part even if the budget is spent. It gets one of so many shares of what is left.
    fn insist(&mut self, index: usize, shares: usize) {
        if let Some(holes) = self.opened(index, (self.room_for(index) / shares).max(LEAST_FOR_KEY_PART)) {
            self.slots[index].holes = holes;
        }
    }

    fn show_whole(&mut self, index: usize) -> bool {
        self.try_holes(index, Vec::new())
    }

    /// Shows some of a closed part, if that says more. A block stays closed once the stretch can be told without it.
    fn open(&mut self, index: usize) {
        let (elider, atoms) = (self.elider, self.slots[index].atoms());
        let is_told = elider.tells(self.atoms.clone(), &self.holes());
        if self.slots[index].holes.is_empty()
            || elider.tells(atoms.clone(), &self.slots[index].holes)
            || is_told && elider.atoms.0[atoms.start].first == '{'
        {
            return;
        }
        if !is_told {
            return self.insist(index, 1);
        }
        if let Some(holes) =
            self.opened(index, self.room_for(index)).filter(|holes| elider.tells(atoms, holes))
        {
            self.try_holes(index, holes);
        }
    }

    fn room_for(&self, index: usize) -> usize {
        let slot = &self.slots[index];
        (self.budget + self.elider.width_without(&slot.atoms(), &slot.holes)).saturating_sub(self.width())
    }

    fn opened(&self, index: usize, room: usize) -> Option<Vec<Hole>> {
        let part = self.slots[index].part.as_ref().filter(|_| self.level < MOST_LEVELS)?;
        Some(self.elider.sketch(part, room, self.level + 1))
    }

    /// Gives a part other holes, unless the stretch would then be too long or too broken up.
    fn try_holes(&mut self, index: usize, holes: Vec<Hole>) -> bool {
        let most = if holes.is_empty() { usize::MAX } else { MOST_HOLES };
        let before = std::mem::replace(&mut self.slots[index].holes, holes);
        let fits = self.width() <= self.budget && self.holes().len() <= most;
        if !fits {
            self.slots[index].holes = before;
        }
        fits
    }
}
