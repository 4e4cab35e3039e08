//! Which phrases may stand bare in which place. The parser and the printer both ask here, so they agree.

use super::{Alternative, Associativity, Grammar, Sort, SortId, SortKind, SymbolKind, TerminalId};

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
    /// The keyword after this place, if a phrase here could take it for its own, as `if … then …` would an `else`.
    before: Option<TerminalId>,
}

fn inclusive(level: u8) -> u8 {
    2 * level + 1
}

impl Slot {
    pub fn open(sort: SortId) -> Self {
        Self { sort, left: u8::MAX, right: u8::MAX, before: None }
    }

    pub fn tight(sort: SortId) -> Self {
        Self { sort, left: 0, right: 0, before: None }
    }

    pub fn before(self, before: Option<TerminalId>) -> Self {
        Self { before, ..self }
    }

    /// The place of a phrase of another sort that ends where this place does.
    pub fn ending_in(self, sort: SortId) -> Self {
        Self::open(sort).before(self.before)
    }

    /// Whether an operator of this sort comes next.
    pub fn is_left_operand(self) -> bool {
        self.right != u8::MAX
    }

    pub fn admits(self, alternative: &Alternative) -> bool {
        let rank = inclusive(alternative.level);
        (!alternative.starts_with(self.sort) || rank <= self.left)
            && (!alternative.ends_with(self.sort) && !alternative.reaches_right || rank <= self.right)
            && self.before.is_none_or(|keyword| !alternative.absorbs.contains(&keyword))
    }

    /// Whether it also has only one reading there. A prefix on the level of the operator after it has two.
    pub fn surely_admits(self, alternative: &Alternative) -> bool {
        let is_prefix = alternative.ends_with(self.sort) && !alternative.starts_with(self.sort);
        self.admits(alternative) && !(is_prefix && inclusive(alternative.level) == self.right)
    }

    /// The place of the hole at `position` in an alternative that stands here. What the grammar leaves unsaid is
    /// allowed, so that the parser can report both readings, unless the place is to be `sure`.
    pub fn within(self, alternative: &Alternative, position: usize, sort: SortId, sure: bool) -> Self {
        let is_last = position + 1 == alternative.symbols.len();
        let before = if is_last { self.before } else { alternative.symbols[position].before };
        self.by_levels(alternative, position, sort, sure).before(before)
    }

    fn by_levels(self, alternative: &Alternative, position: usize, sort: SortId, sure: bool) -> Self {
        let (outer, level) = match sort {
            _ if sort == self.sort => (self, alternative.level),
            _ if sort == alternative.owner => (Self::open(sort), alternative.own_level),
            _ => return Self::open(sort),
        };
        let is_infix = alternative.starts_with(sort) && alternative.ends_with(sort);
        let bound = |side| match alternative.associativity {
            _ if !is_infix => inclusive(level) - u8::from(sure && side == Associativity::Right),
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
            Self { right: bound(Associativity::Left), ..outer }
        } else if follows_operand || is_own_hole(Some(position + 1)) {
            Self { left: tighter, right: tighter, ..Self::open(sort) }
        } else {
            Self::open(sort)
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

    pub fn last_hole(&self) -> Option<SortId> {
        if let SymbolKind::Hole(sort) = self.symbols.last()?.kind { Some(sort) } else { None }
    }

    pub fn is_open(&self, sort: SortId) -> bool {
        self.starts_with(sort) || self.ends_with(sort)
    }
}

impl Grammar {
    /// The place of the last item of a list in this place.
    pub fn item_slot(&self, list: Slot) -> Slot {
        let SortKind::List { item, separator, is_tight, .. } = self.sorts[list.sort].kind else {
            return list;
        };
        let is_juxtaposition =
            |own: &Alternative| own.symbols.len() == 2 && own.starts_with(item) && own.ends_with(item);
        match separator.is_none() && (is_tight || self.sorts[item].alternatives.iter().any(is_juxtaposition))
        {
            true => Slot::tight(item),
            false => list.ending_in(item),
        }
    }

    /// The place of all the items of a list but the last.
    pub fn earlier_items(&self, list: SortId) -> Slot {
        let SortKind::List { separator, .. } = self.sorts[list].kind else { return Slot::open(list) };
        Slot::open(list).before(separator.filter(|own| self.absorbed.contains(own)))
    }

    /// Finds the alternatives that can end in a phrase of their own sort, and the keywords that each could go on with.
    pub(super) fn find_right_edges(&mut self) {
        for sort in 0..self.sorts.len() {
            for index in 0..self.sorts[sort].alternatives.len() {
                let own = &self.sorts[sort].alternatives[index];
                let last = own.last_hole().filter(|&last| last != sort);
                let reaches_right = self.right_edge(last, |inner| inner == sort).contains(&sort);
                let mut absorbs = self.continuations(sort, own);
                // A sort whose phrases can end by themselves keeps them from a keyword by itself.
                let can_end = |inner: SortId| {
                    let Sort { leaves, alternatives, .. } = &self.sorts[inner];
                    inner == sort
                        || !leaves.is_empty()
                        || alternatives.iter().any(|own| own.last_hole().is_none())
                };
                for inner in self.right_edge(last, can_end).into_iter().filter(|&inner| !can_end(inner)) {
                    absorbs.extend(
                        self.sorts[inner]
                            .alternatives
                            .iter()
                            .flat_map(|other| self.continuations(inner, other)),
                    );
                    absorbs.extend(if let SortKind::List { separator, .. } = self.sorts[inner].kind {
                        separator
                    } else {
                        None
                    });
                }
                self.absorbed.extend(&absorbs);
                let own = &mut self.sorts[sort].alternatives[index];
                (own.reaches_right, own.absorbs) = (reaches_right, absorbs);
            }
        }
        for own in self.sorts.iter_mut().flat_map(|sort| &mut sort.alternatives) {
            for position in 1..own.symbols.len() {
                let SymbolKind::Terminal(next) = own.symbols[position].kind else { continue };
                own.symbols[position - 1].before = self.absorbed.contains(&next).then_some(next);
            }
        }
    }

    /// The sorts that a phrase of `first` can end in.
    fn right_edge(&self, first: Option<SortId>, is_last: impl Fn(SortId) -> bool) -> Vec<SortId> {
        let (mut edge, mut pending) = (Vec::new(), Vec::from_iter(first));
        while let Some(sort) = pending.pop() {
            if edge.contains(&sort) {
                continue;
            }
            edge.push(sort);
            let own = &self.sorts[sort];
            match own.kind {
                _ if is_last(sort) => {}
                SortKind::List { item, .. } => {
                    pending.extend(self.item_slot(Slot::open(sort)).eq(&Slot::open(item)).then_some(item))
                }
                _ => pending.extend(
                    own.alternatives
                        .iter()
                        .filter_map(Alternative::last_hole)
                        .chain(own.collections.iter().copied()),
                ),
            }
        }
        edge
    }

    /// The keywords with which a longer alternative goes on after this one.
    fn continuations(&self, sort: SortId, shorter: &Alternative) -> Vec<TerminalId> {
        let goes_on = |longer: &Alternative| match longer.symbols.get(shorter.symbols.len())?.kind {
            SymbolKind::Terminal(next) => shorter
                .symbols
                .iter()
                .zip(&longer.symbols)
                .all(|(own, other)| own.kind == other.kind)
                .then_some(next),
            SymbolKind::Hole(_) => None,
        };
        let can_dangle = shorter.symbols.len() > 1 && shorter.last_hole().is_some();
        self.sorts[sort].alternatives.iter().filter(|_| can_dangle).filter_map(goes_on).collect()
    }
}
