//! Which sorts lie within which, and the grammars that loop or have no phrases.

use super::{ANYTHING, Alternative, Grammar, Leaf, Sort, SortId, SortKind, Sorts};
use crate::derivation::Failure;
use crate::limits::MAX_ALTERNATIVES;
use crate::rulefile::Checked;

impl Grammar {
    /// `inclusions` has each sort with one that is an alternative of it.
    pub(super) fn relate_sorts(&mut self, inclusions: &[(SortId, SortId)]) -> Checked<()> {
        let mut done: Sorts = 0;
        for sort in 0..self.sorts.len() {
            let own = &self.sorts[sort];
            let has_more = own.written.iter().map(|level| level.alternatives.len()).sum::<usize>() > 1;
            if self.is_context(sort) && has_more {
                let failure = Failure::new(own.span, "a map or a set is the only alternative of its sort");
                return Err(Box::new(
                    failure.help("for entries of several forms, write `b ::= x : τ | α` and `Γ ::= <map b>`"),
                ));
            }
            self.take_in_subsorts(sort, inclusions, &mut Vec::new(), &mut done)?;
        }
        self.check_finite()?;
        self.sorts.iter_mut().for_each(|sort| sort.supersorts = 1 << ANYTHING);
        // Every sort lies within every other until that is refuted, since sorts are recursive.
        let all = Sorts::MAX >> (Sorts::BITS as usize - self.sorts.len());
        self.sorts[1..].iter_mut().for_each(|sort| sort.supersorts = all);
        let pairs = |count| (1..count).flat_map(move |sort| (1..count).map(move |of| (sort, of)));
        let mut is_settled = false;
        while !std::mem::replace(&mut is_settled, true) {
            for (sort, of) in pairs(self.sorts.len()) {
                if sort != of && self.is_subsort(sort, of) && !self.covers(of, sort) {
                    self.sorts[sort].supersorts &= !(1 << of);
                    is_settled = false;
                }
            }
        }
        (0..self.sorts.len()).for_each(|sort| self.tidy(sort));
        self.find_right_edges();
        Ok(())
    }

    fn take_in_subsorts(
        &mut self,
        sort: SortId,
        inclusions: &[(SortId, SortId)],
        path: &mut Vec<SortId>,
        done: &mut Sorts,
    ) -> Checked<()> {
        if let Some(first) = path.iter().position(|&earlier| earlier == sort) {
            let named = path[first..].iter().chain([&sort]).filter(|&&own| !self.sorts[own].stems.is_empty());
            let circle: Vec<_> = named.map(|&own| format!("`{}`", self.stem(own))).collect();
            let message = format!("this grammar loops: {}", circle.join(" can be just "));
            let failure = Failure::new(self.sorts[sort].span, message);
            return Err(Box::new(failure.note("a phrase would have endless readings")));
        }
        if *done >> sort & 1 == 1 {
            return Ok(());
        }
        path.push(sort);
        if let SortKind::List { item, least: 0 | 1, .. } = self.sorts[sort].kind {
            self.take_in_subsorts(item, inclusions, path, done)?;
        }
        // What a subsort has that ends in a phrase of this sort reaches as far right as it can.
        let loosest = self.sorts[sort].alternatives.iter().map(|own| own.level).max().unwrap_or(1) + 1;
        for &(_, included) in inclusions.iter().filter(|(host, _)| *host == sort) {
            self.take_in_subsorts(included, inclusions, path, done)?;
            let [host, own] = self.sorts.get_disjoint_mut([sort, included]).expect("no sort includes itself");
            if !matches!(own.kind, SortKind::Phrases) {
                host.collections.push(included);
                continue;
            }
            for alternative in &own.alternatives {
                let is_it = |known: &Alternative| {
                    (&known.symbols, known.owner) == (&alternative.symbols, alternative.owner)
                };
                let level = if alternative.ends_with(sort) { loosest } else { 1 };
                let is_known = host.alternatives.iter().any(is_it);
                host.alternatives.extend((!is_known).then(|| Alternative { level, ..alternative.clone() }));
            }
            add_new(&mut host.leaves, &own.leaves);
            add_new(&mut host.collections, &own.collections);
        }
        if self.sorts.iter().map(|own| own.alternatives.len()).sum::<usize>() > MAX_ALTERNATIVES {
            let message = format!(
                "a grammar has at most {MAX_ALTERNATIVES} alternatives, with those of each sort's subsorts"
            );
            return Err(Box::new(Failure::new(self.sorts[sort].span, message)));
        }
        path.pop();
        *done |= 1 << sort;
        Ok(())
    }

    fn check_finite(&self) -> Checked<()> {
        let mut finite: Sorts = 1 << ANYTHING;
        let has_phrase = |sort: &Sort, finite: Sorts| {
            let is_finite = |sort: SortId| finite >> sort & 1 == 1;
            match sort.kind {
                SortKind::List { item, least, .. } => least == 0 || is_finite(item),
                SortKind::Context { .. } => true,
                SortKind::Phrases => {
                    !sort.leaves.is_empty()
                        || sort.collections.iter().copied().any(is_finite)
                        || sort.alternatives.iter().any(|alternative| alternative.holes().all(is_finite))
                }
            }
        };
        while let Some(sort) = (0..self.sorts.len())
            .find(|&sort| finite >> sort & 1 == 0 && has_phrase(&self.sorts[sort], finite))
        {
            finite |= 1 << sort;
        }
        let Some(endless) = self.named_sorts().find(|&sort| finite >> sort & 1 == 0) else { return Ok(()) };
        let message = format!("this grammar loops: every `{}` needs another inside it", self.stem(endless));
        Err(Box::new(
            Failure::new(self.sorts[endless].span, message).help("add an alternative with which it ends"),
        ))
    }

    /// Whether every phrase of `sort` is one of `host`, if the same holds of their parts as far as is known.
    fn covers(&self, host: SortId, sort: SortId) -> bool {
        let (outer, inner) = (&self.sorts[host], &self.sorts[sort]);
        let is_collected = |sort| outer.collections.iter().any(|&own| self.is_subsort(sort, own));
        match (&outer.kind, &inner.kind) {
            (SortKind::Phrases, SortKind::Phrases) => {
                let has_leaf = |leaf| {
                    outer.leaves.contains(leaf)
                        || *leaf == Leaf::Natural && outer.leaves.contains(&Leaf::Integer)
                };
                let mut phrases = inner
                    .alternatives
                    .iter()
                    .filter(|own| self.constructors[own.constructor].abbreviation.is_none());
                inner.leaves.iter().all(has_leaf)
                    && inner.collections.iter().copied().all(is_collected)
                    && phrases.all(|own| outer.alternatives.iter().any(|wider| self.is_within(own, wider)))
            }
            (SortKind::Phrases, _) => is_collected(sort),
            (_, SortKind::Phrases) => {
                let mut collections = inner.collections.iter();
                inner.leaves.is_empty()
                    && inner.alternatives.is_empty()
                    && collections.all(|&own| self.is_subsort(own, host))
            }
            (SortKind::List { item: wider, least: fewer, .. }, SortKind::List { item, least, .. }) => {
                fewer <= least && self.is_subsort(*item, *wider)
            }
            (
                SortKind::Context { entry: wider, is_set: other, .. },
                SortKind::Context { entry, is_set, .. },
            ) => is_set == other && self.is_subsort(*entry, *wider),
            _ => false,
        }
    }

    /// False only if no phrase is of both.
    pub fn may_overlap(&self, first: SortId, second: SortId) -> bool {
        let [first, second] = [first, second].map(|sort| &self.sorts[sort]);
        let is_collection =
            |sort: &Sort| !sort.collections.is_empty() || !matches!(sort.kind, SortKind::Phrases);
        let is_number = |leaf: &Leaf| matches!(leaf, Leaf::Integer | Leaf::Natural);
        is_collection(first) && is_collection(second)
            || first.leaves.iter().any(|own| {
                second.leaves.iter().any(|other| own == other || is_number(own) && is_number(other))
            })
            || first
                .alternatives
                .iter()
                .any(|own| second.alternatives.iter().any(|other| own.constructor == other.constructor))
    }

    fn is_within(&self, own: &Alternative, wider: &Alternative) -> bool {
        own.constructor == wider.constructor
            && own.holes().zip(wider.holes()).all(|(own, wider)| self.is_subsort(own, wider))
    }

    /// Drops what a sort has from a subsort and declares itself too.
    fn tidy(&mut self, sort: SortId) {
        let all = self.sorts[sort].alternatives.clone();
        let is_restated = |taken: &Alternative| {
            taken.owner != sort && all.iter().any(|own| own.owner == sort && self.is_within(taken, own))
        };
        self.sorts[sort].alternatives = all.iter().filter(|own| !is_restated(own)).cloned().collect();
    }
}

fn add_new<T: Clone + PartialEq>(known: &mut Vec<T>, more: &[T]) {
    for item in more {
        if !known.contains(item) {
            known.push(item.clone());
        }
    }
}
