//! What the search has found for a goal. A proof has unknowns of its own, so that any premise can use it.

use rustc_hash::FxHashMap;

use super::bindings::{Bindings, Renamer, instance};
use super::store::{Head, Store, Term};
use crate::rulefile::shape::Shape;

pub type ProofId = usize;

#[derive(Clone)]
pub struct Proof {
    /// `None` at the root, whose one step is the goal.
    pub rule: Option<usize>,
    pub conclusion: Term,
    /// A tuple with the value of each unknown of the goal.
    pub values: Term,
    /// The first `shared` of its unknowns are in those values.
    pub unknowns: Box<[Term]>,
    pub shared: usize,
    /// In the order in which they were established.
    pub steps: Box<[Step]>,
    /// What is wrong with the last step.
    pub fault: Option<Fault>,
    /// What decides whether it captures a name, if that still hangs on its unknowns. See `Matcher::exposure`.
    pub exposure: Option<Term>,
    /// Whether it, or a proof above it, has an exposure or a fresh name.
    pub minds_names: bool,
    /// Likewise for a name that was picked to be outside a set.
    pub has_invention: bool,
}

#[derive(Clone, Copy)]
pub struct Step {
    /// From 0. One past the last is a condition that the conclusion sets.
    pub premise: usize,
    /// The index that its dots have reached.
    pub running: i64,
    /// A side condition, or a judgment that is needed and not derived.
    pub claim: Option<Term>,
    pub proof: Option<ProofId>,
    /// A tuple: what the shared unknowns of that proof are here, or else the terms of the fault.
    pub arguments: Term,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fault {
    /// Its own proof has the fault.
    Deeper,
    /// Its proof gives something else than is needed.
    Mismatch,
    /// Likewise, and the two could only agree in an endless phrase.
    Endless,
    /// No rule applies to it.
    Unfit,
    /// It is a goal that waits for it.
    Circular,
    False,
    /// The arguments are a map, and a key that it lacks.
    Unbound,
    /// The argument is the result of its call.
    Gives,
}

/// A proof in the unknowns of a rule application.
pub struct Draft<'a> {
    pub rule: Option<usize>,
    pub goal: Term,
    pub goal_unknowns: &'a [Term],
    pub steps: Vec<Step>,
    pub fault: Option<Fault>,
    pub exposure: Option<Term>,
}

impl Draft<'_> {
    /// `None` if `is_new` refuses its values.
    pub fn seal(
        &self,
        store: &mut Store,
        bindings: &Bindings,
        is_new: impl FnOnce(Term) -> bool,
    ) -> Option<Proof> {
        let mut renamer = Renamer::default();
        let values = store.node(Shape::Tuple, self.goal_unknowns);
        let values = renamer.rename(store, bindings, values);
        let shared = renamer.after.len();
        is_new(values).then(|| {
            let mut rename = |term| renamer.rename(store, bindings, term);
            let (conclusion, exposure) = (rename(self.goal), self.exposure.map(&mut rename));
            let steps = self.steps.iter().map(|step| Step {
                claim: step.claim.map(&mut rename),
                arguments: rename(step.arguments),
                ..*step
            });
            let steps: Box<[Step]> = steps.collect();
            store.held += size_of::<Proof>() + size_of_val(&*steps) + 4 * renamer.after.len() + 64;
            Proof {
                rule: self.rule,
                conclusion,
                values,
                unknowns: renamer.after.into(),
                shared,
                steps,
                fault: self.fault,
                exposure,
                minds_names: exposure.is_some(),
                has_invention: false,
            }
        })
    }
}

impl Proof {
    /// Gives the unknowns of a goal, which are `arguments` here, the values that this proof has for them. Returns what
    /// its shared unknowns are here.
    pub fn import(&self, store: &mut Store, bindings: &mut Bindings, arguments: &[Term]) -> Option<Term> {
        let values = store.parts(self.values).to_vec();
        let (mut here, mut pairs) = (vec![None; self.shared], Vec::new());
        for (&argument, value) in arguments.iter().zip(values) {
            match (store.head(value), store.head(argument)) {
                (Head::Unknown { index, sort }, Head::Unknown { sort: own, .. })
                    if sort == own && here[index as usize].is_none() =>
                {
                    here[index as usize] = Some(argument)
                }
                _ => pairs.push((argument, value)),
            }
        }
        let mut fresh = |unknown: Term| match store.head(unknown) {
            Head::Unknown { sort, .. } => bindings.fresh(store, sort),
            _ => unknown,
        };
        let here: Vec<_> = here
            .into_iter()
            .zip(&self.unknowns)
            .map(|(known, &own)| known.unwrap_or_else(|| fresh(own)))
            .collect();
        let mut done = FxHashMap::default();
        let is_unified = pairs.into_iter().all(|(argument, value)| {
            let value = instance(store, value, &here, &|_| (), &mut done);
            bindings.unify(store, argument, value)
        });
        is_unified.then(|| store.node(Shape::Tuple, &here))
    }
}
