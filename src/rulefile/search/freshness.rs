//! Whether the names in a proof are fresh, and capture nothing, once all its unknowns have their values.
//!
//! The search checks both as it goes. But an unknown can get a name later, from another branch or from the goal, so a
//! proof that has such a condition is read once more before it counts.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Engine;
use super::bindings::instance;
use super::occurrences::Occurrence;
use super::proof::ProofId;
use super::store::{Head, Store, Term};
use crate::limits::deep;
use crate::rulefile::rules::Rule;
use crate::rulefile::shape::{Shape, Test};

/// The judgments of one rule application, each after its place in the rule, and the side conditions that it holds.
pub struct Application<'a> {
    pub rule: &'a Rule,
    pub conclusion: Term,
    pub premises: &'a [(usize, Term)],
    pub conditions: &'a [(usize, Term)],
}

impl Store<'_> {
    /// Whether a term is a name or a number that the judgment is not given.
    pub fn can_be_fresh(&mut self, term: Term, judgment: Term) -> bool {
        (self.is_name(term) || matches!(self.head(term), Head::Integer(_))) && !self.is_given(term, judgment)
    }

    /// The names that an application takes for fresh. If one is not new to it, the error has that condition.
    pub fn fresh_names(&mut self, application: &Application) -> Result<Vec<Term>, (usize, Term)> {
        let mut names = Vec::new();
        for &(place, condition) in application.conditions {
            let (Some(Shape::Test(Test::Fresh)), &[name]) = (self.shape(condition), self.parts(condition))
            else {
                continue;
            };
            let apart = application.rule.premises[place].apart;
            let mut others = application.premises.iter().filter(|(other, _)| apart >> other & 1 == 1);
            let is_new = self.can_be_fresh(name, application.conclusion)
                && !names.contains(&name)
                && others.all(|&(_, premise)| !self.occurs(name, premise, Occurrence::Free));
            if !is_new {
                return Err((place, condition));
            }
            names.push(name);
        }
        Ok(names)
    }
}

impl Engine<'_> {
    pub(super) fn has_right_names(&mut self, root: ProofId) -> bool {
        // The limits of the search are not those of reading what it has found.
        let work = std::mem::take(&mut self.store.work);
        let goal = self.proofs[root].conclusion;
        let mut reading = Reading {
            engine: self,
            escaped: FxHashSet::default(),
            confined: Vec::new(),
            seen: FxHashSet::default(),
        };

        let is_right = reading.proof(root, &[]) && {
            let Reading { engine, escaped, .. } = reading;
            let inputs = engine.store.inputs(goal);
            engine.store.names_in(&inputs).iter().all(|given| !escaped.contains(given))
        };
        self.store.work = work;
        is_right
    }
}

/// It holds a proof to what `proof/freshness.rs` asks of a written derivation.
struct Reading<'e, 'r> {
    engine: &'e mut Engine<'r>,
    /// The fresh names that are free in the conclusion of their step, and the others between here and the root.
    escaped: FxHashSet<Term>,
    confined: Vec<Term>,
    /// The proofs without fresh names that have been read, with the values of their unknowns.
    seen: FxHashSet<(ProofId, Vec<Term>)>,
}

impl Reading<'_, '_> {
    fn proof(&mut self, id: ProofId, shared: &[Term]) -> bool {
        let (language, proof) = (self.engine.language, &self.engine.proofs[id]);
        let makes_names = proof.rule.is_some_and(|rule| language.makes_names[language.rules[rule].judgment]);
        if !proof.minds_names || !makes_names && !self.seen.insert((id, shared.to_vec())) {
            return true;
        }

        let proof = proof.clone();
        let mut fill = Filling::new(shared, &proof.unknowns);
        let (mut above, mut premises, mut conditions) = (Vec::new(), Vec::new(), Vec::new());
        for step in &proof.steps {
            let store = &mut self.engine.store;
            conditions.extend(step.claim.map(|claim| (step.premise, fill.term(store, claim))));
            let Some(inner) = step.proof else { continue };

            let arguments = fill.term(store, step.arguments);
            let (arguments, premise) = (store.parts(arguments).to_vec(), &self.engine.proofs[inner]);
            premises.push((
                step.premise,
                Filling::new(&arguments, &premise.unknowns).term(store, premise.conclusion),
            ));
            above.push((inner, arguments));
        }

        let (store, below) = (&mut self.engine.store, self.confined.len());
        if let Some(rule) = proof.rule.map(|rule| &language.rules[rule]) {
            let conclusion = fill.term(store, proof.conclusion);
            let exposure = proof.exposure.map(|exposure| fill.term(store, exposure));
            let application = Application { rule, conclusion, premises: &premises, conditions: &conditions };
            let Ok(names) = store.fresh_names(&application) else { return false };
            if exposure.is_some_and(|exposure| store.captured(exposure, conclusion).is_some()) {
                return false;
            }

            for name in names {
                if !store.occurs(name, conclusion, Occurrence::Free) {
                    self.confined.push(name);
                } else if self.confined.contains(&name) || !self.escaped.insert(name) {
                    return false;
                }
            }
        }

        let is_right = above.into_iter().all(|(inner, arguments)| deep(|| self.proof(inner, &arguments)));
        self.confined.truncate(below);
        is_right
    }
}

/// Puts the values of a proof's shared unknowns into its terms. Its other unknowns stay, since they hold no names.
struct Filling {
    values: Vec<Term>,
    done: FxHashMap<(Term, ()), Term>,
}

impl Filling {
    fn new(shared: &[Term], unknowns: &[Term]) -> Self {
        Self { values: [shared, &unknowns[shared.len()..]].concat(), done: FxHashMap::default() }
    }

    fn term(&mut self, store: &mut Store, term: Term) -> Term {
        instance(store, term, &self.values, &|_| (), &mut self.done)
    }
}
