//! The names that a search makes up, for `α fresh` and `l ∉ dom(μ)`, and how the goal comes to choose them.
//!
//! Rules cannot tell unused names apart. So a proof stays one if such names are exchanged throughout, and the search
//! need only try one of them. If the goal spells them otherwise, they are exchanged in the proof that was found.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Engine;
use super::matcher::{Halt, Manner, Matcher};
use super::names::Swap;
use super::proof::{Proof, ProofId, Step};
use super::store::{Head, Store, Term};
use super::tables::Search;
use crate::limits::deep;
use crate::rulefile::grammar::{Case, Leaf, SortId};
use crate::rulefile::rules::{Pattern, bits};
use crate::rulefile::shape::Shape;

impl<'r> Matcher<'_, 'r> {
    /// Gives the metavariable a name that is not `taken`: an unused one first, and then each that is around. The
    /// `spares` are tried last, with a second unused one.
    pub(super) fn invent(
        &mut self,
        pattern: &'r Pattern,
        taken: &[Term],
        goal: Term,
        spares: Option<&[Term]>,
    ) -> Result<(), Halt> {
        let unknown = self.build(pattern, Manner::Evaluating).map(|built| self.walk(built))?;
        let Head::Unknown { sort, .. } = self.store.head(unknown) else { return Err(Halt::Stuck) };
        let taken = taken.iter().map(|&name| self.ground(name)).collect::<Result<FxHashSet<_>, _>>()?;

        // The goal has the values of the conclusion's metavariables, with their binders around them.
        let from_premises = self.state.rule.premises.iter().fold(0, |all, premise| all | premise.mentions)
            & !self.state.rule.conclusion.metas();
        let around: Vec<_> =
            bits(from_premises).flat_map(|meta| self.state.values_of(meta)).chain([goal]).collect();
        let around: Vec<_> = around.into_iter().map(|term| self.resolve(term)).collect();
        let mut others = self.store.names_in(&around);
        others
            .extend(spares.into_iter().flatten().filter(|spare| !others.contains(spare)).collect::<Vec<_>>());
        others.retain(|&name| self.store.is_of(name, sort) && !taken.contains(&name));

        let is_unused = |name: &Term| !taken.contains(name) && !others.contains(name);
        let mut unused = (1..).filter_map(|number| self.store.numbered(sort, number)).filter(is_unused);
        let (first, second) = (unused.next(), spares.and_then(|_| unused.next()));
        let candidates: Vec<_> = first.into_iter().chain(others).chain(second).collect();

        let name = candidates[self.pick(candidates.len())?];
        self.state.has_invented = true;
        self.store.has_invented_number |= !self.store.is_name(name);
        self.unify(unknown, name).map_err(|_| Halt::Stuck)
    }
}

impl Store<'_> {
    /// `l1`, `l2` and so on, or just the number if the sort has no names. `None` if a variable is spelled so.
    fn numbered(&mut self, sort: SortId, number: i64) -> Option<Term> {
        let (stem, leaves) = (self.grammar.stem(sort), &self.grammar.sorts[sort].leaves);
        let Some(Leaf::Name { class, case, prefix }) = leaves.iter().find(|leaf| leaf.class().is_some())
        else {
            return Some(self.leaf(Head::Integer(number)));
        };
        let letter = if *case == Case::Upper { stem.to_uppercase() } else { stem.to_lowercase() };
        let text = format!("{prefix}{letter}{number}");
        (!self.is_name_of_other_class(&text, *class)).then(|| self.name(*class, &text))
    }

    /// Calls `accept` with each exchange of names that could make `found` equal to `wanted`, until it returns true.
    /// The names that `wanted` is given stay.
    pub(super) fn any_exchange(
        &mut self,
        found: Term,
        wanted: Term,
        accept: &mut dyn FnMut(&mut Self, &[Swap]) -> bool,
    ) -> bool {
        let inputs = self.inputs(wanted);
        let fixed = self.names_in(&inputs).into_iter().collect();
        let outputs = self.parts(found).iter().copied().zip(self.parts(wanted).iter().copied());
        let pending = outputs.filter(|(_, part)| !inputs.contains(part)).collect();
        Pairing { fixed, accept }.go_on(self, Partial { pending, ..Partial::default() })
    }

    pub(super) fn exchanged(&mut self, term: Term, done: &mut FxHashMap<Term, Term>) -> Term {
        if let Some(&known) = done.get(&term) {
            return known;
        }
        let result = self.rebuilt(term, |store, part| store.exchanged(part, done));
        done.insert(term, result);
        result
    }
}

/// Pairs the names of two terms by their places. What it proposes is then checked by unification.
struct Pairing<'a, 'r> {
    fixed: FxHashSet<Term>,
    accept: &'a mut dyn FnMut(&mut Store<'r>, &[Swap]) -> bool,
}

#[derive(Clone, Default)]
struct Partial {
    swaps: Vec<Swap>,
    /// Terms that must become equal, and elements that must be in sets. Those wait, since each is a choice.
    pending: Vec<(Term, Term)>,
    members: Vec<(Term, Term)>,
}

impl<'r> Pairing<'_, 'r> {
    fn go_on(&mut self, store: &mut Store<'r>, mut partial: Partial) -> bool {
        while let Some((found, wanted)) = partial.pending.pop() {
            if !self.pair(store, found, wanted, &mut partial) {
                return false;
            }
        }

        let Some((element, set)) = partial.members.pop() else {
            return (self.accept)(store, &as_permutation(partial.swaps));
        };
        store.entries(set).0.into_iter().any(|candidate| {
            store.spend(8 + (partial.swaps.len() + partial.members.len()) / 4);
            deep(|| self.go_on(store, Partial { pending: vec![(element, candidate)], ..partial.clone() }))
        })
    }

    fn pair(&mut self, store: &mut Store, found: Term, wanted: Term, partial: &mut Partial) -> bool {
        store.spend(1 + partial.swaps.len() / 8);
        let is_movable = |name| store.is_name(name) && !self.fixed.contains(&name);
        if store.is_unknown(found) || store.is_unknown(wanted) {
            return true;
        } else if is_movable(found) && is_movable(wanted) && store.class(found) == store.class(wanted) {
            let earlier = partial.swaps.iter().find(|&&(old, new)| old == found || new == wanted).copied();
            partial.swaps.extend(earlier.is_none().then_some((found, wanted)));
            return earlier.is_none_or(|swap| swap == (found, wanted));
        } else if store.head(found) != store.head(wanted)
            || store.parts(found).len() != store.parts(wanted).len()
        {
            return false;
        }

        if store.shape(found) == Some(Shape::Insert) {
            let [(elements, _), (candidates, base)] = [found, wanted].map(|set| store.entries(set));
            let is_closed = !store.is_unknown(base);
            partial.members.extend(elements.iter().filter(|_| is_closed).map(|&element| (element, wanted)));
            return elements.len() == candidates.len() || !store.is_ground(found) || !store.is_ground(wanted);
        }

        let [found, wanted] = self.with_the_same_binders(store, [found, wanted]);
        partial.pending.extend(store.parts(found).iter().copied().zip(store.parts(wanted).iter().copied()));
        true
    }

    /// Both get the same new names, which then stay.
    fn with_the_same_binders(&mut self, store: &mut Store, terms: [Term; 2]) -> [Term; 2] {
        let [first, second] = terms.map(|term| store.bound(term, None));
        let mut renamings = [Vec::new(), Vec::new()];
        for names in first.into_iter().zip(second) {
            let Some(class) = store.class(names.0).filter(|_| store.is_name(names.1)) else { continue };
            let common = store.fresh(class, true);
            self.fixed.insert(common);
            renamings[0].push((names.0, common));
            renamings[1].push((names.1, common));
        }
        [0, 1].map(|side| {
            if renamings[side].is_empty() { terms[side] } else { store.rebind(terms[side], &renamings[side]) }
        })
    }
}

/// A name that takes the place of another may be in use elsewhere in the proof, and then needs a place too.
fn as_permutation(mut swaps: Vec<Swap>) -> Vec<Swap> {
    let [old, new]: [BTreeSet<Term>; 2] =
        <[_; 2]>::from(swaps.iter().copied().unzip::<_, _, BTreeSet<_>, BTreeSet<_>>());
    swaps.extend(new.difference(&old).copied().zip(old.difference(&new).copied()));
    swaps
}

impl Engine<'_> {
    /// A copy of a proof with names exchanged throughout.
    pub(super) fn with_exchanged_names(&mut self, root: ProofId, swaps: &[Swap]) -> ProofId {
        let (mut reached, mut pending) = (BTreeSet::new(), vec![root]);
        while let Some(id) = pending.pop() {
            if reached.insert(id) {
                pending.extend(self.proofs[id].steps.iter().filter_map(|step| step.proof));
            }
        }

        // A proof comes after those of its premises.
        let (mut copies, mut done) = (FxHashMap::default(), swaps.iter().copied().collect());
        for id in reached {
            let proof = self.proofs[id].clone();
            let mut exchanged = |term| self.store.exchanged(term, &mut done);
            let steps = proof.steps.iter().map(|step| Step {
                claim: step.claim.map(&mut exchanged),
                arguments: exchanged(step.arguments),
                proof: step.proof.map(|inner| copies[&inner]),
                ..*step
            });
            let copy = Proof {
                steps: steps.collect(),
                conclusion: exchanged(proof.conclusion),
                values: exchanged(proof.values),
                exposure: proof.exposure.map(exchanged),
                ..proof
            };
            self.hold(size_of::<Proof>() + size_of_val(&*copy.steps));
            copies.insert(id, self.add(copy));
        }
        copies[&root]
    }
}

impl Search<'_> {
    /// Whether a search that has found nothing might have, had it invented other names.
    ///
    /// An invented name stands for all that its goal does not mention. So it matters which it is only if it comes back
    /// to a rule that has further names, which it could have been equal to or not.
    pub(super) fn may_depend_on_inventions(&self, engine: &mut Engine) -> bool {
        self.waiters.iter().any(|waiter| {
            let (table, store) = (&self.tables[waiter.call.table], &mut engine.store);
            let answers = table.answers.iter().map(|&answer| &engine.proofs[answer]);
            let results: Vec<_> =
                answers.filter(|answer| answer.has_invention).map(|answer| answer.values).collect();
            if results.is_empty() {
                return false;
            }

            let state = &waiter.attempt.state;
            let values = (0..state.rule.metas.len()).flat_map(|meta| state.values_of(meta));
            let values: Vec<_> = values.map(|value| state.bindings.resolve(store, value)).collect();
            let mentioned: FxHashSet<_> = store.names_in(&[table.goal]).into_iter().collect();
            let [invented, further] = [results, values].map(|terms| {
                let names = store.names_in(&terms).into_iter().filter(|name| !mentioned.contains(name));
                names.filter_map(|name| store.class(name)).collect::<FxHashSet<_>>()
            });
            !invented.is_disjoint(&further)
        })
    }
}
