//! The system's own derivation of the goal, as a table of steps.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Examiner, Meanings, Notation};
use crate::derivation::{Derivation, Form, Head, Hole, NodeId, Rule, Status, Term, Terms};
use crate::system::System;
use crate::system::marker::{Condition, Scope};

/// Of the steps on one subject in other contexts, so many are looked at.
const MOST_COUSINS: usize = 50;
/// The scope of a program's root, and that inside a routine which the program does not have.
const OUTERMOST: Scope = Scope(1);
const NOWHERE: Scope = Scope(2);

pub struct Key {
    pub meanings: Meanings,
    pub root: Term,
    pub root_scope: Scope,
    /// The first error in the goal.
    pub refutation: Option<String>,
    pub steps: Vec<Step>,
    /// By scope, form and subject, with a context and without.
    index: FxHashMap<(Scope, &'static Form, Term, Option<Term>), Vec<usize>>,
    /// The forms of the judgments whose premises have a scope of their own.
    openers: &'static [&'static Form],
    /// By the scope around it, and the form and subject of its judgment.
    scopes: FxHashMap<(Scope, &'static Form, Term), Scope>,
}

#[derive(Clone)]
pub struct Step {
    pub rule: &'static Rule,
    pub conclusion: Term,
    pub premises: Vec<Term>,
    pub numbers: Vec<u8>,
    pub conditions: Vec<Condition>,
    pub scope: Scope,
}

/// The key's step on the subject of a written one, by the same rule.
pub struct Twin {
    pub step: Step,
    /// Whether it has another context in the key, and has been put into the written one.
    pub is_moved: bool,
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
        let holds = matches!(derivation.node(root).status, Status::Holds | Status::Waived);
        let error = derivation.failures.iter().find(|failure| failure.is_error());
        let mut key = Self {
            refutation: (!holds).then(|| error.map(|error| error.message.clone()).unwrap_or_default()),
            meanings: Meanings::new(system, examiner, Some(notation), derivation),
            root: Term::ANY,
            root_scope: OUTERMOST,
            steps: Vec::new(),
            index: FxHashMap::default(),
            openers: examiner.scopes,
            scopes: FxHashMap::default(),
        };

        let mut spelled = FxHashSet::default();
        let judgments: Vec<_> =
            derivation.node_ids().map(|id| key.judgment(derivation, id, &mut spelled)).collect();
        let scopes = key.find_scopes(derivation, &judgments);
        (key.root, key.root_scope) = (judgments[root.index()], scopes[root.index()]);

        let mut seen = FxHashSet::default();
        for id in derivation.node_ids() {
            let Some(step) = true_step(derivation, id, &judgments, scopes[id.index()]) else { continue };
            if seen.insert((step.rule, step.conclusion, step.premises.clone(), step.scope)) {
                key.add(&derivation.terms, step);
            }
        }
        key
    }

    /// By node. A typing derivation is a tree, but for its side conditions.
    fn find_scopes(&mut self, derivation: &Derivation, judgments: &[Term]) -> Vec<Scope> {
        let mut scopes = vec![OUTERMOST; judgments.len()];
        let mut pending = Vec::from_iter(derivation.root.filter(|_| !self.openers.is_empty()));
        while let Some(id) = pending.pop() {
            let (around, unused) = (scopes[id.index()], Scope(NOWHERE.0 + 1 + self.scopes.len() as u32));
            let inside = match self.opener(&derivation.terms, judgments[id.index()]) {
                Some((form, subject)) => *self.scopes.entry((around, form, subject)).or_insert(unused),
                None => around,
            };
            for premise in derivation.premises(id) {
                scopes[premise.node.index()] = inside;
                pending.push(premise.node);
            }
        }
        scopes
    }

    fn opener(&self, terms: &Terms, judgment: Term) -> Option<(&'static Form, Term)> {
        terms.form(judgment).filter(|form| self.openers.contains(form)).zip(part(
            terms,
            judgment,
            Hole::Subject,
        ))
    }

    pub fn scope_of_premises(&self, terms: &Terms, conclusion: Term, scope: Scope) -> Scope {
        match self.opener(terms, conclusion) {
            None => scope,
            Some((_, subject)) if subject == Term::ANY || scope == Scope::ANYWHERE => Scope::ANYWHERE,
            Some((form, subject)) => self.scopes.get(&(scope, form, subject)).copied().unwrap_or(NOWHERE),
        }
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
        for scope in [step.scope, Scope::ANYWHERE] {
            let cousins = self.index.entry((scope, form, subject, None)).or_default();
            if cousins.len() < MOST_COUSINS
                || cousins.iter().all(|&cousin| self.steps[cousin].rule != step.rule)
            {
                cousins.push(self.steps.len());
            }
            if let context @ Some(_) = part(terms, step.conclusion, Hole::Context) {
                self.index.entry((scope, form, subject, context)).or_default().push(self.steps.len());
            }
            if self.openers.is_empty() {
                break;
            }
        }
        self.steps.push(step);
    }

    /// Its steps on the subject of a judgment: those in the same context if there are any, and whether there are.
    pub fn steps_on(&self, terms: &Terms, judgment: Term, scope: Scope) -> (Vec<&Step>, bool) {
        let scope = if self.openers.is_empty() { OUTERMOST } else { scope };
        let context = part(terms, judgment, Hole::Context);
        let find = |context| {
            self.index.get(&(scope, terms.form(judgment)?, part(terms, judgment, Hole::Subject)?, context))
        };
        let steps = find(context).or_else(|| find(None)).into_iter().flatten();
        (steps.map(|&step| &self.steps[step]).collect(), find(context).is_some())
    }
}

/// The step at a node, if it is an instance of its rule. In a rejected program one can be that and rest on one that is not.
fn true_step(derivation: &Derivation, id: NodeId, judgments: &[Term], scope: Scope) -> Option<Step> {
    let (application, conclusion) = (derivation.step(id)?, judgments[id.index()]);
    let (premises, numbers, conditions) = Default::default();
    let mut step = Step { rule: application.rule, conclusion, premises, numbers, conditions, scope };

    for (number, premise) in application.premises {
        let (judgment, node) = (judgments[premise.node.index()], derivation.node(premise.node));
        // A premise whose subject has another type than it needs is a node without a rule.
        let is_judgment = node.rule.is_some()
            || part(&derivation.terms, judgment, Hole::Subject).is_some() && node.status == Status::Failed;
        if is_judgment && step.rule.decider(number).is_none() {
            step.premises.push(judgment);
            step.numbers.push(number);
        } else if matches!(node.status, Status::Holds | Status::Waived) {
            step.conditions.push(Condition { number, judgment, status: node.status });
        } else {
            return None;
        }
    }

    // A checker that has met an error leaves parts unknown, and those would agree with anything.
    let is_known =
        |&judgment: &Term| !derivation.terms.has_unknown(judgment) && !derivation.terms.has_any(judgment);
    let holds = derivation.node(id).status == Status::Holds;
    (holds || step.premises.iter().chain([&conclusion]).all(is_known)).then_some(step)
}
