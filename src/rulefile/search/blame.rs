//! From a search that has found nothing to the partial proof that got furthest.

use rustc_hash::FxHashSet;

use super::Engine;
use super::attempt::{Attempt, Call, Obstacle, Setback, Stop, Waiter};
use super::bindings::Bindings;
use super::matcher::{Cause, Manner, Matcher};
use super::proof::{Draft, Fault, ProofId, Step};
use super::store::{Store, Term};
use super::tables::Search;
use crate::rulefile::grammar::Role;
use crate::rulefile::rules::{Pattern, subject};
use crate::rulefile::shape::{Call as Function, Shape, Test};

pub struct Blame {
    pub root: ProofId,
    /// How far each other rule got with the goal that the fault is in.
    pub others: Vec<ProofId>,
    /// The rules whose conclusions fit the last goal.
    pub tried: Vec<usize>,
    /// If the fault is a mismatch: all that can be derived there.
    pub answers: Vec<ProofId>,
}

impl<'r> Search<'r> {
    pub fn blame(&self, engine: &mut Engine<'r>) -> Blame {
        let (mut path, mut on_path) = (Vec::new(), FxHashSet::default());
        let mut next = Some(self.call.table).filter(|&table| self.tables[table].answers.is_empty());
        let mut others = Vec::new();
        while let Some(table) = next {
            on_path.insert(table);
            let Some(best) = self.best_stop(engine, table, &on_path) else { break };
            others.clone_from(&self.tables[table].stops);
            // That a rule for any subject needs its own conclusion, as transitivity does, says nothing.
            others.retain(|&other| !self.is_idle(engine, other, &on_path));
            if self.is_idle(engine, best, &on_path)
                || self.is_stuck_here(engine, table, best)
                || self.is_detour(engine, table, best)
            {
                break;
            }
            others.retain(|other| other.rule != best.rule);
            path.push(best);
            next = self
                .awaited(best)
                .filter(|own| self.tables[*own].answers.is_empty() && !on_path.contains(own));
        }
        let last = path.last().map_or(Some(self.call.table), |&stop| self.awaited(stop));
        let tried = last.iter().flat_map(|&table| &self.tables[table].stops).map(|stop| stop.rule).collect();
        let answers = last.map(|table| self.tables[table].answers.clone()).unwrap_or_default();
        let others =
            others.into_iter().map(|stop| self.partial(engine, stop, None, &on_path, next)).collect();
        let first_partial = engine.proofs.len();
        let deepest = path
            .into_iter()
            .rev()
            .fold(None, |inner, stop| Some(self.partial(engine, stop, inner, &on_path, next)));
        let mut bindings = self.bindings.clone();
        let (step, fault) = self.failing_call(engine, &mut bindings, &self.call, deepest, self.goal);
        // With the types that the goal asks for, it would no longer show why they cannot agree.
        let is_endless = engine.proofs[first_partial..].iter().any(|own| own.fault == Some(Fault::Endless));
        if fault == Fault::Deeper && !is_endless {
            agree_if_possible(engine, &mut bindings, self.call.judgment, self.goal);
        }
        let root = self.root(engine, &bindings, step, Some(fault));
        Blame { root: engine.add(root), others, tried, answers }
    }

    fn awaited(&self, stop: Stop) -> Option<usize> {
        match stop.obstacle {
            Obstacle::Waiter(waiter) => Some(self.waiters[waiter].call.table),
            Obstacle::Setback(_) => None,
        }
    }

    /// The rule that has the most premises, and is about this very form. The first wins a tie.
    fn best_stop(&self, engine: &Engine, table: usize, on_path: &FxHashSet<usize>) -> Option<Stop> {
        let merit = |stop: &Stop| {
            let awaited = self.awaited(*stop).map(|own| &self.tables[own]);
            let leads_on = awaited.is_none_or(|table| !table.answers.is_empty() || !table.stops.is_empty());
            (
                !self.is_idle(engine, *stop, on_path),
                is_specific(engine, stop.rule),
                stop.progress,
                leads_on,
                std::cmp::Reverse(stop.rule),
            )
        };
        self.tables[table].stops.iter().copied().max_by_key(merit)
    }

    fn is_idle(&self, engine: &Engine, stop: Stop, on_path: &FxHashSet<usize>) -> bool {
        let is_circular =
            |awaited: usize| self.tables[awaited].answers.is_empty() && on_path.contains(&awaited);
        let has_condition =
            engine.language.rules[stop.rule].premises.iter().any(|own| own.judgment.is_none());
        self.awaited(stop).is_some_and(is_circular) && !is_specific(engine, stop.rule) && !has_condition
    }

    /// Whether a rule fits any subject, and fails at once on another one, as an elimination does.
    fn is_detour(&self, engine: &Engine, table: usize, stop: Stop) -> bool {
        let (language, store) = (engine.language, &engine.store);
        let subject_of = |table: usize| engine.subject_of(self.tables[table].goal);
        let rule = &language.rules[stop.rule];
        let takes_any = |sort| {
            language.judgment_of(store, self.tables[table].goal).0.alternative.holes().any(|own| own == sort)
        };
        let is_general = matches!(subject(&language.grammar, &rule.conclusion), Some(&Pattern::Meta(meta)) if takes_any(rule.sort(meta)));
        let is_elsewhere = |own: usize| {
            let is_guess = subject_of(own).is_some_and(|own| !store.is_ground(own));
            let is_hopeless = is_guess && self.tables[own].answers.is_empty();
            subject_of(own) != subject_of(table) && (is_hopeless || self.tables[table].stops.len() > 1)
        };
        is_general && stop.progress == 0 && self.awaited(stop).is_some_and(is_elsewhere)
    }

    /// In `1 + true` no rule steps `1`, but the fault is that the rule for sums does not apply.
    fn is_stuck_here(&self, engine: &Engine, table: usize, best: Stop) -> bool {
        let (language, own) = (engine.language, &self.tables[table]);
        let has_no_rule = self.awaited(best).is_some_and(|awaited| {
            self.tables[awaited].answers.is_empty() && self.tables[awaited].stops.is_empty()
        });
        let form = |rule: usize| match subject(&language.grammar, &language.rules[rule].conclusion) {
            Some(Pattern::Node(shape, _)) => Some(*shape),
            _ => None,
        };
        let is_unfit =
            |&rule: &usize| form(rule) == form(best.rule) && own.stops.iter().all(|stop| stop.rule != rule);
        let mut rules = language.rules_of[language.rules[best.rule].judgment].iter();
        has_no_rule
            && best.progress == 0
            && form(best.rule).is_some()
            && (language.is_transition[language.rules[best.rule].judgment] || rules.any(is_unfit))
    }

    /// The proof of a rule up to its stop. `inner` is that of the goal which it waits for, and `unfit` a goal that no
    /// rule is to be shown for.
    fn partial(
        &self,
        engine: &mut Engine<'r>,
        stop: Stop,
        inner: Option<ProofId>,
        on_path: &FxHashSet<usize>,
        unfit: Option<usize>,
    ) -> ProofId {
        let (attempt, bindings, step, fault) = match stop.obstacle {
            Obstacle::Setback(setback) => {
                let setback = &self.setbacks[setback];
                let (bindings, step, fault) = false_step(engine, setback);
                (&setback.attempt, bindings, step, fault)
            }
            Obstacle::Waiter(waiter) => {
                let Waiter { attempt, premise, running, call } = &self.waiters[waiter];
                let (needed, mut bindings) = needed(engine, attempt, *premise, *running, call);
                let (step, mut fault) = self.failing_call(engine, &mut bindings, call, inner, needed);
                if fault == Fault::Unfit && on_path.contains(&call.table) && unfit != Some(call.table) {
                    fault = Fault::Circular;
                }
                (attempt, bindings, Step { premise: *premise, running: *running, ..step }, fault)
            }
        };
        let (table, steps) = (&self.tables[attempt.table], attempt.steps.iter().chain([step]).collect());
        let draft = Draft {
            rule: Some(stop.rule),
            goal: table.goal,
            goal_unknowns: &table.unknowns,
            steps,
            fault: Some(fault),
            exposure: None,
        };
        let proof = draft.seal(&mut engine.store, &bindings, |_| true).expect("any values will do");
        engine.add(proof)
    }

    fn failing_call(
        &self,
        engine: &mut Engine,
        bindings: &mut Bindings,
        call: &Call,
        inner: Option<ProofId>,
        needed: Term,
    ) -> (Step, Fault) {
        let proof = inner.or(self.tables[call.table].answers.first().copied());
        let arguments =
            proof.and_then(|proof| engine.proofs[proof].import(&mut engine.store, bindings, &call.arguments));
        let (proof, store) = (proof.filter(|_| arguments.is_some()), &mut engine.store);
        let fault = match proof {
            None => Fault::Unfit,
            Some(_) if inner.is_some() => Fault::Deeper,
            Some(_) if would_be_endless(store, bindings, call.judgment, needed) => Fault::Endless,
            Some(_) => Fault::Mismatch,
        };
        let arguments = arguments.unwrap_or_else(|| store.node(Shape::Tuple, &[]));
        (Step { premise: 0, running: 0, claim: Some(needed), proof, arguments }, fault)
    }
}

/// Whether a rule is about one form of subject.
fn is_specific(engine: &Engine, rule: usize) -> bool {
    matches!(
        subject(&engine.language.grammar, &engine.language.rules[rule].conclusion),
        Some(Pattern::Node(..))
    )
}

fn agree_if_possible(engine: &mut Engine, bindings: &mut Bindings, found: Term, needed: Term) {
    let mut agreed = bindings.clone();
    if agreed.unify(&mut engine.store, found, needed) {
        *bindings = agreed;
    }
}

/// The judgment that is sought, with the outputs that the premise asks for.
fn needed<'r>(
    engine: &mut Engine<'r>,
    attempt: &Attempt<'r>,
    premise: usize,
    running: i64,
    call: &Call,
) -> (Term, Bindings) {
    let (judgment, shape) = engine.language.judgment_of(&engine.store, call.judgment);
    let mut matcher = Matcher::new(&mut engine.store, attempt.state.clone(), running);
    let mut parts = matcher.store.parts(call.judgment).to_vec();
    // What only the conclusion's own output has so far is shown by its name in the rule.
    let store = &mut *matcher.store;
    matcher.state.forget(|bindings, value| {
        let value = bindings.walk(store, value);
        store.is_unknown(value) && !bindings.occurs(store, value, call.judgment)
    });
    for position in judgment.parts_in(Role::Output) {
        parts[position] =
            matcher.quote(&attempt.state.rule.premises[premise].pattern.parts()[position], Manner::Asking);
    }
    (matcher.store.node(shape, &parts), matcher.state.bindings)
}

fn false_step<'r>(engine: &mut Engine<'r>, setback: &Setback<'r>) -> (Bindings, Step, Fault) {
    let Setback { attempt, premise, running, cause } = setback;
    let mut matcher = Matcher::new(&mut engine.store, attempt.state.clone(), *running);
    let claim = match attempt.state.rule.premises.get(*premise) {
        Some(own) => matcher.quote(&own.pattern, Manner::Asking),
        None => match (attempt.state.debts[0].pattern, attempt.state.debts[0].term) {
            (Pattern::Element { family, index }, term) if matcher.index(index).is_none() => {
                let family = matcher.store.node(Shape::List, &matcher.family(*family));
                let set = matcher.store.node(Shape::Call(Function::SetOf), &[family]);
                matcher.store.node(Shape::Test(Test::Member), &[term, set])
            }
            (condition, _) if attempt.state.debts[0].is_index_condition() => {
                matcher.quote(condition, Manner::Asking)
            }
            (pattern, term) => {
                let call = matcher.quote(pattern, Manner::Asking);
                matcher.store.node(Shape::Test(Test::Equal), &[call, term])
            }
        },
    };
    let is_known = |terms: &[Term]| {
        terms.iter().all(|&own| matcher.store.top(own) as usize <= attempt.state.bindings.len())
    };
    let (terms, fault) = match *cause {
        Cause::Unbound { map, key } if is_known(&[map, key]) => (vec![map, key], Fault::Unbound),
        Cause::Gives(result) if is_known(&[result]) => (vec![result], Fault::Gives),
        _ => (Vec::new(), Fault::False),
    };
    let arguments = matcher.store.node(Shape::Tuple, &terms);
    (
        matcher.state.bindings,
        Step { premise: *premise, running: *running, claim: Some(claim), proof: None, arguments },
        fault,
    )
}

/// Whether the first place where two terms cannot agree has an unknown against a term with that unknown in it.
fn would_be_endless(store: &mut Store, bindings: &Bindings, found: Term, needed: Term) -> bool {
    let (mut bindings, mut pending) = (bindings.clone(), vec![(found, needed)]);
    while let Some((left, right)) = pending.pop() {
        let (left, right) = (bindings.walk(store, left), bindings.walk(store, right));
        store.spend(1);
        if left != right && (store.is_unknown(left) || store.is_unknown(right)) {
            let (unknown, other) = if store.is_unknown(left) { (left, right) } else { (right, left) };
            if bindings.occurs(store, unknown, other) {
                return true;
            }
            bindings.unify(store, unknown, other);
        } else if left != right && store.head(left) == store.head(right) {
            pending.extend(store.parts(left).iter().copied().zip(store.parts(right).iter().copied()).rev());
        }
    }
    false
}
