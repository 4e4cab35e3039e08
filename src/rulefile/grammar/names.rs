//! The sorts of names: which are variables, where they can stand, and which only rules make.

use super::{Binder, Grammar, Leaf, Role, SortId, SortKind, Sorts};

impl Grammar {
    /// Whether names of this sort can be bound, or stand for phrases of a larger sort. Labels do neither.
    pub fn is_variable(&self, sort: SortId) -> bool {
        self.variable_sorts >> sort & 1 == 1
    }

    /// Call it once the sorts are related.
    pub(super) fn find_variable_sorts(&self) -> Sorts {
        let mut bound = Vec::new();
        for constructor in &self.constructors {
            for (_, holes) in &constructor.uses {
                bound.extend(constructor.binders.iter().map(|binder| self.sort_of_names(binder, holes)));
            }
        }

        let is_variable = |&sort: &SortId| {
            self.name_sorts >> sort & 1 == 1
                && (bound.contains(&sort)
                    || self.named_sorts().any(|other| other != sort && self.is_subsort(sort, other)))
        };
        (0..self.sorts.len()).filter(is_variable).fold(0, |all, sort| all | 1 << sort)
    }

    /// Whether a phrase of this sort only uses names, even where it stands in a pattern, as the type in `x : τ` does.
    pub fn only_uses_names(&self, sort: SortId) -> bool {
        self.using_sorts >> sort & 1 == 1
    }

    /// The scopes of binders, their parts, and the results of judgments, but for those that are patterns or names.
    pub(super) fn find_using_sorts(&self) -> Sorts {
        let (mut using, mut binding) = (Sorts::default(), self.name_sorts);
        for constructor in &self.constructors {
            for binder in &constructor.binders {
                for (_, holes) in &constructor.uses {
                    let scope = &self.sorts[holes[binder.scope]];
                    let parts = scope.alternatives.iter().flat_map(|form| form.holes());
                    using = parts.chain([holes[binder.scope]]).fold(using, |all, sort| all | 1 << sort);
                    binding |= 1 << self.sort_of_names(binder, holes);
                }
            }
        }

        let results = self.judgments.iter().flat_map(|judgment| judgment.sorts_in(Role::Output));
        let is_phrase = |&sort: &SortId| matches!(self.sorts[sort].kind, SortKind::Phrases);
        let all = (0..self.sorts.len()).filter(|&sort| using >> sort & 1 == 1).chain(results);
        all.filter(is_phrase).fold(0, |all, sort| all | 1 << sort) & !binding
    }

    /// The sort of each name or pattern that a binder has, in a phrase whose parts have these sorts.
    pub fn sort_of_names(&self, binder: &Binder, holes: &[SortId]) -> SortId {
        match (&self.sorts[holes[binder.part]].kind, binder.of_item) {
            (&SortKind::List { item, .. }, Some(position)) => {
                let form = self.sorts[item].alternatives.first();
                form.and_then(|form| form.holes().nth(position)).unwrap_or(item)
            }
            (&SortKind::List { item, .. }, None) => item,
            _ => holes[binder.part],
        }
    }

    /// The classes of the names that a phrase of this sort can use. A context only declares its keys and bare names.
    pub fn names_used_in(&self, sort: SortId) -> Vec<SortId> {
        let (mut classes, mut pending, mut seen) = (Vec::new(), vec![sort], Sorts::default());
        while let Some(sort) = pending.pop() {
            if seen >> sort & 1 == 1 {
                continue;
            }
            seen |= 1 << sort;

            let definition = &self.sorts[sort];
            classes.extend(definition.leaves.iter().filter_map(Leaf::class));
            pending.extend(definition.alternatives.iter().flat_map(|form| form.holes()));
            pending.extend(&definition.collections);
            match definition.kind {
                SortKind::Phrases => {}
                SortKind::List { item, .. } => pending.push(item),
                SortKind::Context { entry, is_set, .. } => {
                    let is_key = |&(position, hole): &(usize, SortId)| {
                        !is_set && position == 0 && self.name_sorts >> hole & 1 == 1
                    };
                    let holes =
                        self.sorts[entry].alternatives.iter().flat_map(|form| form.holes().enumerate());
                    pending.extend(holes.filter(|hole| !is_key(hole)).map(|(_, hole)| hole));
                }
            }
        }
        classes
    }

    /// Each class of names that looks like an earlier one of some sort, after that one. A location looks like a variable.
    pub fn lookalikes(&self) -> Vec<(SortId, SortId)> {
        let mut pairs = Vec::new();
        for sort in &self.sorts {
            for (position, leaf) in sort.leaves.iter().enumerate() {
                let earlier = sort.leaves[..position].iter().find(|earlier| earlier.hides(leaf));
                pairs.extend(earlier.and_then(Leaf::class).zip(leaf.class()));
            }
        }
        pairs.sort_unstable();
        pairs.dedup();
        pairs
    }
}

impl Leaf {
    pub fn class(&self) -> Option<SortId> {
        if let Self::Name { class, .. } = *self { Some(class) } else { None }
    }
}
