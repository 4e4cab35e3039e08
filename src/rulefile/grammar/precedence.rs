//! Which phrases may stand bare in which place. The parser and the printer both ask here, so they agree.

use super::{Alternative, Associativity, ConstructorId, SortId, SymbolKind};

/// A place for a phrase.
///
/// Its bounds count half levels: `2k + 1` admits level `k`, and `2k` only the tighter ones.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Slot {
    pub sort: SortId,
    /// For an operator that starts with an operand, which the operator on the left would take otherwise.
    left: u8,
    /// Likewise for one that ends with an operand.
    right: u8,
    /// The alternative that would take the keyword after this place, as `if … then …` would an `else`.
    without: Option<ConstructorId>,
}

fn inclusive(level: u8) -> u8 {
    2 * level + 1
}

impl Slot {
    pub fn open(sort: SortId) -> Self {
        Self { sort, left: u8::MAX, right: u8::MAX, without: None }
    }

    pub fn tight(sort: SortId) -> Self {
        Self { sort, left: 0, right: 0, without: None }
    }

    /// Items without a separator stand side by side, so each is tight.
    pub fn of_item(sort: SortId, has_separator: bool) -> Self {
        if has_separator { Self::open(sort) } else { Self::tight(sort) }
    }

    pub fn admits(self, alternative: &Alternative) -> bool {
        let rank = inclusive(alternative.level);
        (!alternative.starts_with(self.sort) || rank <= self.left)
            && (!alternative.ends_with(self.sort) || rank <= self.right)
            && self.without != Some(alternative.constructor)
    }

    /// Whether it also has only one reading there. A prefix on the level of the operator after it has two.
    pub fn surely_admits(self, alternative: &Alternative) -> bool {
        let is_prefix = alternative.ends_with(self.sort) && !alternative.starts_with(self.sort);
        self.admits(alternative) && !(is_prefix && inclusive(alternative.level) == self.right)
    }

    /// The place of the hole at `position` in an alternative that stands here. What the grammar leaves unsaid is
    /// allowed, so that the parser can report both readings, unless the place is to be `sure`.
    pub fn within(self, alternative: &Alternative, position: usize, sort: SortId, sure: bool) -> Self {
        let (outer, level) = match sort {
            _ if sort == self.sort => (self, alternative.level),
            _ if sort == alternative.owner => (Self::open(sort), alternative.own_level),
            _ => return Self::open(sort),
        };
        let is_infix = alternative.starts_with(sort) && alternative.ends_with(sort);
        let bound = |side| match alternative.associativity {
            _ if !is_infix => inclusive(level),
            Associativity::Unsaid => inclusive(level) - u8::from(sure),
            own => inclusive(level) - u8::from(own != side),
        };
        let is_own_hole = |position: Option<usize>| {
            let symbol = position.and_then(|position| alternative.symbols.get(position));
            symbol.is_some_and(|symbol| symbol.kind == SymbolKind::Hole(sort))
        };
        let follows_operand = is_own_hole(position.checked_sub(1));
        let tighter = inclusive(level) - 1;
        if position + 1 == alternative.symbols.len() {
            let left = if follows_operand && !is_infix { tighter } else { bound(Associativity::Right) };
            // In `f -x` the sign must not be taken for the start of an argument.
            Self { left, right: if follows_operand { outer.right.min(left) } else { outer.right }, ..outer }
        } else if position == 0 {
            Self { right: bound(Associativity::Left), without: None, ..outer }
        } else if follows_operand || is_own_hole(Some(position + 1)) {
            Self { left: tighter, right: tighter, ..Self::open(sort) }
        } else {
            let shorter = alternative.shorter.filter(|&(_, length)| length == position + 1);
            Self { without: shorter.map(|(constructor, _)| constructor), ..Self::open(sort) }
        }
    }
}

impl Alternative {
    pub fn starts_with(&self, sort: SortId) -> bool {
        self.symbols.first().is_some_and(|symbol| symbol.kind == SymbolKind::Hole(sort))
    }

    pub fn ends_with(&self, sort: SortId) -> bool {
        self.symbols.last().is_some_and(|symbol| symbol.kind == SymbolKind::Hole(sort))
    }

    pub fn is_open(&self, sort: SortId) -> bool {
        self.starts_with(sort) || self.ends_with(sort)
    }
}
