//! The system's own derivation of the goal, as a table of steps.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Examiner, Meanings, Notation};
use crate::derivation::{Derivation, Failure, Form, Head, Hole, NodeId, Rule, Status, Term, Terms};
use crate::system::System;
use crate::system::marker::Condition;

/// Of the steps on one subject in other contexts, so many are looked at.
const MOST_COUSINS: usize = 50;

pub struct Key {
    pub meanings: Meanings,
    pub root: Term,
    /// The first error in the goal.
    pub refutation: Option<Failure>,
    pub steps: Vec<Step>,
    /// By form and subject, with a context and without.
    index: FxHashMap<(&'static Form, Term, Option<Term>), Vec<usize>>,
}

#[derive(Clone)]
pub struct Step {
    pub rule: &'static Rule,
    pub conclusion: Term,
    pub premises: Vec<Term>,
    pub numbers: Vec<u8>,
    pub conditions: Vec<Condition>,
}

/// The first part of a judgment that fills this hole.
pub fn part(terms: &Terms, judgment: Term, hole: Hole) -> Option<Term> {
    Some(terms.arguments(judgment)[terms.form(judgment)?.holes().position(|own| own == hole)?])
}

impl Key {
    pub fn new(
        system: &System,
        examiner: &'static Examiner,
        notation: &'static Notation,
        derivation: &mut Derivation,
        root: NodeId,
    ) -> Self {
        let meanings = Meanings::new(system, examiner, Some(notation), derivation);
        let is_refuted = derivation.node(root).status == Status::Failed;
        let refutation = derivation.failures.iter().find(|own| is_refuted && own.is_error()).cloned();
        let mut key =
            Self { meanings, root: Term::ANY, refutation, steps: Vec::new(), index: FxHashMap::default() };
        let mut spelled = FxHashSet::default();
        let judgments: Vec<_> =
            derivation.node_ids().map(|id| key.judgment(derivation, id, &mut spelled)).collect();
        key.root = judgments[root.index()];
        let mut seen = FxHashSet::default();
        for id in derivation.node_ids().filter(|&id| derivation.node(id).status != Status::Failed) {
            let Some(application) = derivation.step(id) else { continue };
            let (premises, numbers, conditions) = Default::default();
            let mut step = Step {
                rule: application.rule,
                conclusion: judgments[id.index()],
                premises,
                numbers,
                conditions,
            };
            for (number, premise) in application.premises {
                let (judgment, node) = (judgments[premise.node.index()], derivation.node(premise.node));
                if node.rule.is_some() {
                    step.premises.push(judgment);
                    step.numbers.push(number);
                } else {
                    step.conditions.push(Condition { number, judgment, status: node.status });
                }
            }
            if seen.insert((step.rule, step.conclusion, step.premises.clone())) {
                key.add(&derivation.terms, step);
            }
        }
        key
    }

    fn judgment(&mut self, derivation: &mut Derivation, id: NodeId, spelled: &mut FxHashSet<Term>) -> Term {
        let node = *derivation.node(id);
        let quote = derivation.terms.quote(node.span);
        let recorded = match derivation.has_subject(id) {
            true => super::changed(&mut derivation.terms, node.judgment, |_, _, part| {
                if part == Term::HERE { quote } else { part }
            }),
            false => node.judgment,
        };
        let (meaning, terms) = (self.meanings.of(derivation, recorded), &derivation.terms);
        match [meaning, recorded].map(|own| part(terms, own, Hole::Subject)) {
            [Some(subject), Some(shown)] => {
                let known = self.meanings.subjects.entry(subject).or_insert(shown);
                *known = if matches!(terms.head(*known), Head::Quote(_)) { *known } else { shown };
                let others = terms.arguments(recorded).iter().filter(|&&own| own != shown);
                others.for_each(|&own| self.meanings.note_spelling(terms, own, spelled));
            }
            _ => self.meanings.note_spelling(terms, recorded, spelled),
        }
        meaning
    }

    fn add(&mut self, terms: &Terms, step: Step) {
        let Some((form, subject)) =
            terms.form(step.conclusion).zip(part(terms, step.conclusion, Hole::Subject))
        else {
            return;
        };
        let cousins = self.index.entry((form, subject, None)).or_default();
        if cousins.len() < MOST_COUSINS || cousins.iter().all(|&own| self.steps[own].rule != step.rule) {
            cousins.push(self.steps.len());
        }
        if let context @ Some(_) = part(terms, step.conclusion, Hole::Context) {
            self.index.entry((form, subject, context)).or_default().push(self.steps.len());
        }
        self.steps.push(step);
    }

    /// Its steps on the subject of a judgment: those in the same context if there are any, and whether there are.
    pub fn steps_on(&self, terms: &Terms, judgment: Term) -> (Vec<&Step>, bool) {
        let context = part(terms, judgment, Hole::Context);
        let find = |context| {
            self.index.get(&(terms.form(judgment)?, part(terms, judgment, Hole::Subject)?, context))
        };
        let steps = find(context).or_else(|| find(None)).into_iter().flatten();
        (steps.map(|&own| &self.steps[own]).collect(), find(context).is_some())
    }
}
