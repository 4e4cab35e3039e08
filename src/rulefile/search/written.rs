//! Applies one rule to judgments that are written already, with no search but that of `not`.

use super::bindings::{Bindings, Renamer};
use super::conditions::{Invention, Setting};
use super::freshness::Application;
use super::matcher::{Cause, Debt, FALSE, Halt, Manner, Matcher, State, require};
use super::store::Term;
use super::{Decision, Engine};
use crate::rulefile::grammar::Role;
use crate::rulefile::rules::{Pattern, Premise, Rule};
use crate::rulefile::shape::{Shape, Test};

pub struct Applied {
    pub bindings: Bindings,
    /// For each written premise, its place in the rule.
    pub places: Vec<usize>,
    pub conditions: Vec<(usize, Term)>,
    /// Whether there are others, which too little is known for.
    pub is_stuck: bool,
    pub fresh_names: Vec<Term>,
}

/// Of the ways to apply a rule, where the one that got furthest stops.
#[derive(Clone, Copy)]
pub enum Unapplied {
    Conclusion,
    Premises,
    Condition {
        place: usize,
        claim: Term,
        cause: Cause,
    },
    Capture(Term),
    /// An index is outside its list, since this condition is false.
    Index(Term),
}

/// A side condition, with the index that its dots have reached.
type Due = (usize, Option<i64>);
/// A condition that holds, with its place among the premises.
type Held = (usize, Term);

/// One way in which the judgments match the rule.
struct Way {
    places: Vec<usize>,
    held: Vec<Held>,
    /// The conditions that matching alone cannot decide.
    left: Vec<Due>,
}

impl<'r> Engine<'r> {
    /// `bindings` has the unknowns of the judgments. The premises may have other names for what the conclusion binds.
    pub fn apply(
        &mut self,
        rule: &'r Rule,
        bindings: &Bindings,
        conclusion: Term,
        premises: &[Term],
    ) -> Result<Applied, Unapplied> {
        let conclusion = self.store.with_plain_contexts(rule, conclusion);
        let unmatched = State::new(rule, bindings.clone());
        let mut best = self.apply_as_spelled(unmatched.clone(), conclusion, premises);
        if progress(&best) == APPLIED {
            return best;
        }

        let mut variants = Vec::new();
        for respellings in self.respellings(rule, conclusion, premises) {
            let respelled = self.store.respelled(conclusion, &respellings);
            variants.extend(respelled.map(|respelled| (unmatched.clone(), respelled)));
        }
        for (meta, witness) in self.witnesses(rule, conclusion, premises) {
            let mut state = unmatched.clone();
            state.set(meta, witness);
            variants.push((state, conclusion));
        }

        for (state, conclusion) in variants {
            let applied = self.apply_as_spelled(state, conclusion, premises);
            if progress(&applied) > progress(&best) {
                let shapes = rule.bound_names.iter().flat_map(|name| &name.shapes);
                self.store.renamed_binders.extend(shapes);
                best = applied;
            }
            if progress(&best) == APPLIED {
                break;
            }
        }
        best
    }

    fn apply_as_spelled(
        &mut self,
        state: State<'r>,
        conclusion: Term,
        premises: &[Term],
    ) -> Result<Applied, Unapplied> {
        let (known, mut furthest) = (state.bindings.len(), Unapplied::Conclusion);
        let (mut ways, halt) = state.ways(&mut self.store, 0, |matcher| {
            matcher.matches_conclusion(conclusion)?;
            if matches!(furthest, Unapplied::Conclusion) {
                furthest = Unapplied::Premises;
            }
            let places = matcher.written_premises(premises)?;
            let (held, left) = matcher.settle(conclusion, known, &mut furthest)?;
            Ok(Way { places, held, left })
        });

        ways.sort_by_key(|(state, way)| way.left.len() + state.debts.len());
        let mut undecided = matches!(halt, Some(Halt::Stuck)).then(|| Applied {
            bindings: Bindings::new(&[]),
            places: Vec::new(),
            conditions: Vec::new(),
            is_stuck: true,
            fresh_names: Vec::new(),
        });
        for (state, way) in ways {
            match self.finish(state, way, conclusion, premises) {
                Ok(applied) if !applied.is_stuck => return Ok(applied),
                Ok(applied) if undecided.as_ref().is_none_or(|earlier| earlier.places.is_empty()) => {
                    undecided = Some(applied)
                }
                Ok(_) => {}
                Err(stop) => furthest = stop,
            }
        }
        undecided.ok_or(furthest)
    }

    /// Decides what takes more than matching: `not`, capture and freshness.
    fn finish(
        &mut self,
        state: State<'r>,
        way: Way,
        conclusion: Term,
        premises: &[Term],
    ) -> Result<Applied, Unapplied> {
        let (rule, Way { places, held: mut conditions, left }) = (state.rule, way);
        let mut is_stuck = !state.debts.is_empty();
        for (place, running) in left {
            match self.negation(&state, &rule.premises[place], running.unwrap_or(0)) {
                Some((claim, true)) => conditions.push((place, claim)),
                Some((claim, false)) => {
                    return Err(Unapplied::Condition { place, claim, cause: Cause::Plain });
                }
                None => is_stuck = true,
            }
        }

        let mut matcher = Matcher::new(&mut self.store, state, 0);
        let (exposure, conclusion) = (matcher.exposure(), matcher.resolve(conclusion));
        conditions.iter_mut().for_each(|(_, claim)| *claim = matcher.resolve(*claim));
        let premises: Vec<_> =
            places.iter().zip(premises).map(|(&place, &premise)| (place, matcher.resolve(premise))).collect();
        let bindings = matcher.state.bindings;

        if let Some(capture) = self.store.captured(exposure, conclusion) {
            return Err(Unapplied::Capture(capture.spelling));
        }
        let application = Application { rule, conclusion, premises: &premises, conditions: &conditions };
        let fresh_names = self
            .store
            .fresh_names(&application)
            .map_err(|(place, claim)| Unapplied::Condition { place, claim, cause: Cause::Plain })?;
        Ok(Applied { bindings, places, conditions, is_stuck, fresh_names })
    }

    /// If the premise is a `not` that can be decided: how it reads, and whether it holds.
    fn negation(&mut self, state: &State<'r>, premise: &'r Premise, running: i64) -> Option<(Term, bool)> {
        let Pattern::Node(Shape::Test(Test::Unless), parts) = &premise.pattern else { return None };
        let mut matcher = Matcher::new(&mut self.store, state.clone(), running);
        let claim = matcher.quote(&premise.pattern, Manner::Asking);
        let goal = matcher.build(&parts[0], Manner::Evaluating).ok()?;
        // Only a metavariable that stands nowhere else means anything at all.
        if state.open(matcher.store, premise.mentions & !premise.own) != 0 {
            return None;
        }

        let mut renamer = Renamer::default();
        let goal = renamer.rename(matcher.store, &matcher.state.bindings, goal);
        if renamer.before.iter().any(|&unknown| self.store.top(unknown) as usize <= state.bindings.len()) {
            return None;
        }
        Some((claim, matches!(self.refute(goal, &renamer.after)?, Decision::NotDerivable(_))))
    }
}

/// The progress of an application that needs nothing more.
const APPLIED: u8 = 4;

fn progress(applied: &Result<Applied, Unapplied>) -> u8 {
    match applied {
        Err(Unapplied::Conclusion) => 0,
        Err(Unapplied::Premises) => 1,
        Err(Unapplied::Condition { .. } | Unapplied::Capture(_) | Unapplied::Index(_)) => 2,
        Ok(applied) if applied.is_stuck => 3,
        Ok(_) => APPLIED,
    }
}

impl<'r> Matcher<'_, 'r> {
    fn written_premises(&mut self, mut written: &[Term]) -> Result<Vec<usize>, Halt> {
        let mut places = Vec::new();
        let judgments =
            self.state.rule.premises.iter().enumerate().filter(|(_, premise)| premise.judgment.is_some());
        for (place, premise) in judgments {
            let indices = match &premise.range {
                None => 0..=0,
                Some(range) => {
                    if let (Some(from), None) = (self.index(&range.from), self.index(&range.to)) {
                        let count = self.pick(written.len() + 1)?;
                        self.solve(&range.to, from + count as i64 - 1)?;
                    }
                    self.range(range).ok_or(Halt::Stuck)?
                }
            };
            let is_reversed = premise.range.as_ref().is_some_and(|range| range.is_reversed);
            for running in indices.clone() {
                self.running = if is_reversed { indices.start() + indices.end() - running } else { running };
                let judgment = *written.split_off_first().ok_or(FALSE)?;
                self.matches_judgment(&premise.pattern, judgment, |role| role != Role::Output)?;
                places.push(place);
            }
        }
        require(written.is_empty()).map(|()| places)
    }

    /// Decides conditions and pays debts while any can be. Gives those that hold, and those that are left.
    ///
    /// A name is made up only when nothing else can be done, since a later condition may tell which the writer chose.
    fn settle(
        &mut self,
        goal: Term,
        known: usize,
        furthest: &mut Unapplied,
    ) -> Result<(Vec<Held>, Vec<Due>), Halt> {
        let premises = &self.state.rule.premises;
        let conditions = (0..premises.len()).filter(|&place| premises[place].judgment.is_none());
        let (mut held, mut due): (_, Vec<Due>) =
            (Vec::new(), conditions.map(|place| (place, None)).collect());

        let mut invention = Invention::Later;
        loop {
            let mut has_moved = self.pay_what_can_be(furthest)?;
            for (place, running) in std::mem::take(&mut due) {
                let premise = &premises[place];
                if let (Some(range), None) = (&premise.range, running) {
                    has_moved |= self.range(range).is_some();
                    match self.range(range) {
                        Some(range) => due.extend(range.map(|running| (place, Some(running)))),
                        None => due.push((place, None)),
                    }
                    continue;
                }

                self.running = running.unwrap_or(0);
                let claim = self.quote(&premise.pattern, Manner::Asking);
                let setting = Setting {
                    own: premise.own,
                    goal,
                    invention: if has_moved { Invention::Later } else { invention },
                };
                match self.unless_stuck(|matcher| matcher.condition(premise, setting)) {
                    Ok(true) => {
                        held.push((place, self.quote(&premise.pattern, Manner::Asking)));
                        has_moved = true;
                    }
                    Ok(false) => due.push((place, running)),
                    Err(halt) => {
                        *furthest =
                            Unapplied::Condition { place, claim, cause: self.cause_to_show(halt, known) };
                        return Err(halt);
                    }
                }
            }

            invention = match (has_moved, invention) {
                (true, _) => Invention::Later,
                (false, Invention::Later) if !due.is_empty() => Invention::Now(None),
                (false, _) => return Ok((held, due)),
            };
        }
    }

    /// Returns whether there was a debt that could be paid.
    fn pay_what_can_be(&mut self, furthest: &mut Unapplied) -> Result<bool, Halt> {
        let mut has_paid = false;
        for debt in std::mem::take(&mut self.state.debts) {
            let is_paid = self.unless_stuck(|matcher| matcher.pay_as_written(debt));
            if is_paid.is_err() && debt.is_index_condition() {
                *furthest = Unapplied::Index(self.quote(debt.pattern, Manner::Asking));
            }
            match is_paid? {
                true => has_paid = true,
                false => self.state.debts.push(debt),
            }
        }
        Ok(has_paid)
    }

    /// Only the first `known` unknowns outlast a step that fails.
    fn cause_to_show(&self, halt: Halt, known: usize) -> Cause {
        match halt {
            Halt::False(cause @ (Cause::Gives(term) | Cause::Unbound { key: term, .. }))
                if self.store.top(term) as usize <= known =>
            {
                cause
            }
            _ => Cause::Plain,
        }
    }

    /// Gives false, and changes nothing, if too little is known for the step.
    fn unless_stuck(&mut self, step: impl FnOnce(&mut Self) -> Result<(), Halt>) -> Result<bool, Halt> {
        let before = self.state.clone();
        match step(self) {
            Err(Halt::Stuck) => {
                self.state = before;
                Ok(false)
            }
            done => done.map(|()| true),
        }
    }

    /// A type that is not known yet may still come from another condition, so `gen` waits for it.
    fn wait_for_generalised(&mut self, pattern: &'r Pattern) -> Result<(), Halt> {
        for part in pattern.parts().iter().filter(|_| pattern.quantifier().is_some()) {
            let built = self.build(part, Manner::Evaluating)?;
            self.ground(built)?;
        }
        Ok(())
    }

    fn condition(&mut self, premise: &'r Premise, setting: Setting) -> Result<(), Halt> {
        let Pattern::Node(Shape::Test(test), parts) = &premise.pattern else { return Err(Halt::Stuck) };
        parts.iter().try_for_each(|side| self.wait_for_generalised(side))?;
        self.check(*test, parts, setting)
    }

    fn pay_as_written(&mut self, debt: Debt<'r>) -> Result<(), Halt> {
        self.running = debt.running;
        self.wait_for_generalised(debt.pattern)?;
        self.pay(debt)
    }
}
