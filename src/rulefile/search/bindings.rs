//! The unknowns of one rule application, and unification with sorts, an occurs check and bound names.

use rustc_hash::{FxHashMap, FxHashSet};

use super::chunks::Chunks;
use super::store::{Head, Store, Term};
use crate::limits::deep;
use crate::rulefile::grammar::SortId;
use crate::rulefile::shape::Shape;

const UNREMEMBERED_VISITS: usize = 8;

#[derive(Clone)]
pub struct Bindings {
    /// By index.
    unknowns: Chunks<Unknown>,
    /// No unknown before this one has a value.
    first_bound: u32,
}

#[derive(Clone, Copy)]
struct Unknown {
    term: Term,
    value: Option<Term>,
}

/// Numbers the unknowns of some terms in the order in which they stand, so that goals that differ only in them are equal.
#[derive(Default)]
pub struct Renamer {
    /// The unknowns that it has met, as they were and as they are now.
    pub before: Vec<Term>,
    pub after: Vec<Term>,
    /// So many have kept their index. A context of those is not looked into again and again.
    kept: u32,
    visits: usize,
    done: FxHashMap<Term, Term>,
}

impl Bindings {
    /// The unknowns have the indices from 0.
    pub fn new(unknowns: &[Term]) -> Self {
        Self {
            unknowns: unknowns.iter().map(|&term| Unknown { term, value: None }).collect(),
            first_bound: u32::MAX,
        }
    }

    pub fn len(&self) -> usize {
        self.unknowns.len()
    }

    pub fn bytes(&self) -> usize {
        self.unknowns.bytes()
    }

    /// How many of the first `count` unknowns have values.
    pub fn solved(&self, count: usize) -> usize {
        self.unknowns.iter().take(count).filter(|own| own.value.is_some()).count()
    }

    pub fn fresh(&mut self, store: &mut Store, sort: SortId) -> Term {
        let term = store.leaf(Head::Unknown { index: self.unknowns.len() as u32, sort });
        self.unknowns.push(Unknown { term, value: None });
        term
    }

    /// A term whose unknowns count from 0, with new unknowns of these bindings in their places.
    pub fn import(&mut self, store: &mut Store, term: Term) -> Term {
        let mut values = vec![term; store.top(term) as usize];
        let (mut pending, mut seen) = (vec![term], FxHashSet::default());
        while let Some(part) = pending.pop() {
            match store.head(part) {
                _ if store.is_ground(part) || !seen.insert(part) => {}
                Head::Unknown { index, sort } => values[index as usize] = self.fresh(store, sort),
                _ => pending.extend(store.parts(part)),
            }
        }
        instance(store, term, &values, &|_| (), &mut FxHashMap::default())
    }

    /// The value of an unknown that has one, and any other term as it is.
    pub fn walk(&self, store: &Store, mut term: Term) -> Term {
        while let Head::Unknown { index, .. } = store.head(term)
            && let Some(value) = self.unknowns.get(index as usize).and_then(|own| own.value)
        {
            term = value;
        }
        term
    }

    /// With all values filled in.
    pub fn resolve(&self, store: &mut Store, term: Term) -> Term {
        self.resolve_with(store, term, &mut FxHashMap::default())
    }

    fn resolve_with(&self, store: &mut Store, term: Term, done: &mut FxHashMap<Term, Term>) -> Term {
        let term = self.walk(store, term);
        if store.top(term) <= self.first_bound {
            return term;
        } else if let Some(&known) = done.get(&term) {
            return known;
        }
        let resolved = store.rebuilt(term, |store, part| self.resolve_with(store, part, done));
        done.insert(term, resolved);
        resolved
    }

    /// The unknowns without a value in a term, in the order in which they stand.
    pub fn open_in(&self, store: &mut Store, term: Term) -> Vec<Term> {
        let mut renamer = Renamer::default();
        renamer.rename(store, self, term);
        renamer.before
    }

    /// After a failure the bindings are of no use.
    pub fn unify(&mut self, store: &mut Store, left: Term, right: Term) -> bool {
        let (left, right) = (self.walk(store, left), self.walk(store, right));
        store.spend(1);
        match (store.head(left), store.head(right)) {
            _ if left == right => true,
            (Head::Unknown { index, sort }, Head::Unknown { index: other, sort: other_sort }) => {
                let is_within = |sort, of| store.grammar.is_subsort(sort, of);
                let keeps_left =
                    is_within(sort, other_sort) && (index < other || !is_within(other_sort, sort));
                if keeps_left { self.bind(store, right, left) } else { self.bind(store, left, right) }
            }
            (Head::Unknown { .. }, _) => self.bind(store, left, right),
            (_, Head::Unknown { .. }) => self.bind(store, right, left),
            (Head::Node(shape), Head::Node(other)) if shape == other => {
                let are_ground = store.is_ground(left) && store.is_ground(right);
                if are_ground && !(store.has_binder(left) && store.has_binder(right))
                    || store.parts(left).len() != store.parts(right).len()
                {
                    return false;
                }
                let Some((left, right)) = self.with_the_same_binders(store, left, right) else {
                    return false;
                };
                let is_unified = deep(|| {
                    (0..store.parts(left).len())
                        .all(|part| self.unify(store, store.parts(left)[part], store.parts(right)[part]))
                });
                // Another order of the elements might have done.
                store.is_in_doubt |= !is_unified && shape == Shape::Insert && !are_ground;
                is_unified
            }
            _ => false,
        }
    }

    /// Two nodes of one shape, with the names that they bind made alike.
    fn with_the_same_binders(&self, store: &mut Store, left: Term, right: Term) -> Option<(Term, Term)> {
        if store.binders(left).is_empty() {
            return Some((left, right));
        }
        let [left, right] = [left, right].map(|term| self.resolve(store, term));
        let (left, right) = (store.kept_apart(left, right), store.kept_apart(right, left));
        let [mut names, mut wanted] = [left, right].map(|term| store.bound(term, None));
        if names == wanted
            || names.len() != wanted.len()
            || names.iter().chain(&wanted).any(|&name| store.is_unknown(name))
        {
            return Some((left, right));
        }
        // The binders of an evaluation context are for what will fill its hole, so they cannot be renamed.
        if store.has_hole(left) {
            return None;
        }

        let (mut renamed, mut kept) = (left, right);
        if !store.is_ground(left) {
            (renamed, kept, names, wanted) = (right, left, wanted, names);
        }
        // What an unknown will hold cannot be renamed yet.
        let is_ground = store.is_ground(renamed);
        store.is_in_doubt |= !is_ground;
        let renamings: Vec<_> = names.into_iter().zip(wanted).collect();
        let is_possible = |&(name, new): &(Term, Term)| {
            store.class(name) == store.class(new) && store.can_rebind(renamed, name, new)
        };
        if !is_ground || !renamings.iter().all(is_possible) {
            // A third name might have done for both, once the unknowns are known.
            store.is_in_doubt |= !store.is_ground(kept);
            return None;
        }
        store.renamed_binders.extend(store.shape(renamed));
        Some((store.rebind(renamed, &renamings), kept))
    }

    fn bind(&mut self, store: &mut Store, unknown: Term, value: Term) -> bool {
        let Head::Unknown { index, sort } = store.head(unknown) else { return false };
        if self.occurs(store, unknown, value) || !self.narrow(store, value, sort) {
            return false;
        }
        self.unknowns.set(index as usize, Unknown { term: unknown, value: Some(value) });
        self.first_bound = self.first_bound.min(index);
        true
    }

    pub fn occurs(&self, store: &mut Store, unknown: Term, within: Term) -> bool {
        let harmless = self.first_bound.min(store.need(unknown));
        if store.top(within) <= harmless {
            return false;
        }
        let (mut pending, mut seen) = (vec![within], FxHashSet::default());
        while let Some(term) = pending.pop() {
            store.spend(1);
            let term = self.walk(store, term);
            if term == unknown {
                return true;
            } else if store.top(term) > harmless && seen.insert(term) {
                pending.extend(store.parts(term));
            }
        }
        false
    }

    /// Makes sure that a term is of a sort, by narrowing the sorts of its unknowns.
    pub fn narrow(&mut self, store: &mut Store, term: Term, sort: SortId) -> bool {
        let (term, grammar) = (self.walk(store, term), store.grammar);
        match store.head(term) {
            _ if store.is_of(term, sort) => true,
            _ if store.is_ground(term) => false,
            Head::Unknown { sort: own, .. } => {
                let is_common =
                    |&common: &SortId| grammar.is_subsort(common, own) && grammar.is_subsort(common, sort);
                let common = (1..grammar.sorts.len())
                    .filter(is_common)
                    .min_by_key(|&common| grammar.sorts[common].supersorts.count_ones());
                store.is_in_doubt |= !grammar.is_subsort(sort, own) && grammar.may_overlap(own, sort);
                common.is_some_and(|common| {
                    let narrower = self.fresh(store, common);
                    self.bind(store, term, narrower)
                })
            }
            Head::Node(shape) => {
                let mut signatures = store.signatures(shape, store.parts(term).len());
                signatures.retain(|(own, _)| grammar.is_subsort(*own, sort));
                // The widest loses the fewest values.
                signatures.sort_by_key(|(own, _)| grammar.sorts[*own].supersorts.count_ones());
                let is_within = |holes: &[SortId], wider: &[SortId]| {
                    holes.iter().zip(wider).all(|(&own, &wider)| grammar.is_subsort(own, wider))
                };
                store.is_in_doubt |= signatures.iter().any(|(_, holes)| !is_within(holes, &signatures[0].1));
                store.spend(8);
                signatures.first().is_some_and(|(_, holes)| {
                    deep(|| {
                        holes
                            .iter()
                            .enumerate()
                            .all(|(part, &hole)| self.narrow(store, store.parts(term)[part], hole))
                    })
                })
            }
            _ => false,
        }
    }
}

impl Store<'_> {
    /// Whether a set without unknowns has this element with other bound names.
    pub(super) fn has_variant(&mut self, set: Term, element: Term) -> bool {
        if !self.has_binder(set) || !self.has_binder(element) {
            return false;
        }

        // Such a comparison is none of an answer's doing.
        let (elements, _) = self.entries(set);
        let earlier = std::mem::take(&mut self.renamed_binders);
        let is_variant = |&other: &Term| Bindings::new(&[]).unify(self, other, element);
        let has_it = elements.iter().any(is_variant);
        self.renamed_binders = earlier;
        has_it
    }
}

impl Renamer {
    pub fn rename(&mut self, store: &mut Store, bindings: &Bindings, term: Term) -> Term {
        let term = bindings.walk(store, term);
        let (top, has_kept_all) = (store.top(term), self.kept as usize == self.before.len());
        if top <= bindings.first_bound && (top <= self.kept || has_kept_all && store.need(term) <= self.kept)
        {
            let more = (self.kept..top).filter_map(|index| Some(bindings.unknowns.get(index as usize)?.term));
            self.before.extend(more.clone());
            self.after.extend(more);
            self.kept = self.kept.max(top);
            return term;
        } else if let Some(&known) = self.done.get(&term) {
            return known;
        }
        let renamed = match store.head(term) {
            Head::Unknown { index, .. } if index < self.kept => term,
            Head::Unknown { .. }
                if let Some(position) = self
                    .before
                    .iter()
                    .skip(self.kept as usize)
                    .take(UNREMEMBERED_VISITS)
                    .position(|&own| own == term) =>
            {
                self.after[self.kept as usize + position]
            }
            Head::Unknown { sort, .. } => {
                self.after.push(store.leaf(Head::Unknown { index: self.before.len() as u32, sort }));
                self.before.push(term);
                self.after[self.after.len() - 1]
            }
            _ => store.rebuilt(term, |store, part| self.rename(store, bindings, part)),
        };
        // Most judgments have only a node or two with unknowns, which is not worth a table.
        self.visits += 1;
        if self.visits > UNREMEMBERED_VISITS {
            self.done.insert(term, renamed);
        }
        renamed
    }
}

/// A term with these values for its unknowns. `key` tells apart what the first so many of the values may be.
pub fn instance<K: Copy + Eq + std::hash::Hash>(
    store: &mut Store,
    term: Term,
    values: &[Term],
    key: &impl Fn(usize) -> K,
    done: &mut FxHashMap<(Term, K), Term>,
) -> Term {
    if store.is_ground(term) {
        return term;
    } else if let Head::Unknown { index, .. } = store.head(term) {
        return values[index as usize];
    }
    let own = (term, key(store.top(term) as usize));
    if let Some(&known) = done.get(&own) {
        return known;
    }
    let result = store.rebuilt(term, |store, part| instance(store, part, values, key, done));
    done.insert(own, result);
    result
}
