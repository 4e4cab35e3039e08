//! Applies one rule to judgments that are written already, with no search but that of `not`.

use super::bindings::{Bindings, Renamer};
use super::conditions::Setting;
use super::matcher::{Cause, Debt, FALSE, Halt, Manner, Matcher, State, require};
use super::store::{Head, Term};
use super::{Decision, Engine};
use crate::rulefile::rules::{Pattern, Premise, Rule};
use crate::rulefile::shape::{Call, Shape, Test};

pub struct Applied {
    pub bindings: Bindings,
    /// For each written premise, its place in the rule.
    pub places: Vec<usize>,
    pub conditions: Vec<(usize, Term)>,
    /// Whether there are others, which too little is known for.
    pub is_stuck: bool,
}

/// Of the ways to apply a rule, where the one that got furthest stops.
#[derive(Clone, Copy)]
pub enum Unapplied {
    Conclusion,
    Premises,
    Condition { place: usize, claim: Term, cause: Cause },
}

/// A side condition, with the index that its dots have reached.
type Due = (usize, Option<i64>);
/// A condition that holds, with its place among the premises.
type Held = (usize, Term);

impl<'r> Engine<'r> {
    /// `bindings` has the unknowns of the judgments.
    pub fn apply(
        &mut self,
        rule: &'r Rule,
        bindings: Bindings,
        conclusion: Term,
        premises: &[Term],
    ) -> Result<Applied, Unapplied> {
        let (known, mut furthest) = (bindings.len(), Unapplied::Conclusion);
        let (mut ways, halt) = State::new(rule, bindings).ways(&mut self.store, 0, |matcher| {
            matcher.matches(&rule.conclusion, conclusion)?;
            if matches!(furthest, Unapplied::Conclusion) {
                furthest = Unapplied::Premises;
            }
            let places = matcher.written_premises(premises)?;
            let (conditions, rest) = matcher.settle(conclusion, known, &mut furthest)?;
            Ok((places, conditions, rest))
        });
        ways.sort_by_key(|(state, (_, _, rest))| rest.len() + state.debts.len());
        for (state, (places, mut conditions, rest)) in ways {
            let mut is_stuck = !state.debts.is_empty();
            let mut holds = true;
            for (place, running) in rest {
                match self.negation(&state, &rule.premises[place], running.unwrap_or(0)) {
                    Some((claim, true)) => conditions.push((place, claim)),
                    Some((claim, false)) => {
                        (holds, furthest) =
                            (false, Unapplied::Condition { place, claim, cause: Cause::Plain })
                    }
                    None => is_stuck = true,
                }
            }
            if holds {
                return Ok(Applied { bindings: state.bindings, places, conditions, is_stuck });
            }
        }
        match halt {
            Some(Halt::Stuck) => Ok(Applied {
                bindings: Bindings::new(&[]),
                places: Vec::new(),
                conditions: Vec::new(),
                is_stuck: true,
            }),
            _ => Err(furthest),
        }
    }

    /// If the premise is a `not` that can be decided: how it reads, and whether it holds.
    fn negation(&mut self, state: &State<'r>, premise: &'r Premise, running: i64) -> Option<(Term, bool)> {
        let Pattern::Node(Shape::Test(Test::Unless), parts) = &premise.pattern else { return None };
        let mut matcher = Matcher::new(&mut self.store, state.clone(), running);
        let claim = matcher.quote(&premise.pattern, Manner::Asking);
        let goal = matcher.build(&parts[0], Manner::Evaluating).ok()?;
        let mut renamer = Renamer::default();
        let goal = renamer.rename(matcher.store, &matcher.state.bindings, goal);
        if renamer.before.iter().any(|&unknown| self.store.top(unknown) as usize <= state.bindings.len()) {
            return None;
        }
        Some((claim, matches!(self.refute(goal, &renamer.after)?, Decision::NotDerivable(_))))
    }
}

impl<'r> Matcher<'_, 'r> {
    fn written_premises(&mut self, mut written: &[Term]) -> Result<Vec<usize>, Halt> {
        let mut places = Vec::new();
        for (place, premise) in
            self.state.rule.premises.iter().enumerate().filter(|(_, own)| own.judgment.is_some())
        {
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
            for running in indices {
                self.running = running;
                self.matches(&premise.pattern, *written.split_off_first().ok_or(FALSE)?)?;
                places.push(place);
            }
        }
        require(written.is_empty()).map(|()| places)
    }

    /// Decides conditions and pays debts while any can be. Gives those that hold, and those that are left.
    fn settle(
        &mut self,
        goal: Term,
        known: usize,
        furthest: &mut Unapplied,
    ) -> Result<(Vec<Held>, Vec<Due>), Halt> {
        let premises = &self.state.rule.premises;
        let mut due: Vec<Due> = (0..premises.len())
            .filter(|&own| premises[own].judgment.is_none())
            .map(|own| (own, None))
            .collect();
        let (mut held, mut is_moving) = (Vec::new(), true);
        while std::mem::take(&mut is_moving) {
            for debt in std::mem::take(&mut self.state.debts) {
                match self.unless_stuck(|matcher| matcher.pay(debt))? {
                    true => is_moving = true,
                    false => self.state.debts.push(debt),
                }
            }
            for (place, running) in std::mem::take(&mut due) {
                let premise = &premises[place];
                if let (Some(range), None) = (&premise.range, running) {
                    is_moving |= self.range(range).is_some();
                    match self.range(range) {
                        Some(range) => due.extend(range.map(|running| (place, Some(running)))),
                        None => due.push((place, None)),
                    }
                    continue;
                }
                self.running = running.unwrap_or(0);
                let claim = self.quote(&premise.pattern, Manner::Asking);
                match self.unless_stuck(|matcher| matcher.condition(premise, goal)) {
                    Ok(true) => {
                        held.push((place, self.quote(&premise.pattern, Manner::Asking)));
                        is_moving = true;
                    }
                    Ok(false) => due.push((place, running)),
                    Err(halt) => {
                        let is_shown = |term| self.store.top(term) as usize <= known;
                        let cause =
                            match halt {
                                Halt::False(
                                    cause @ (Cause::Gives(term) | Cause::Unbound { key: term, .. }),
                                ) if is_shown(term) => cause,
                                _ => Cause::Plain,
                            };
                        *furthest = Unapplied::Condition { place, claim, cause };
                        return Err(halt);
                    }
                }
            }
        }
        Ok((held, due))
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

    fn condition(&mut self, premise: &'r Premise, goal: Term) -> Result<(), Halt> {
        let Pattern::Node(Shape::Test(test), parts) = &premise.pattern else { return Err(Halt::Stuck) };
        let is_general = |side: &Pattern| matches!(side, Pattern::Node(Shape::Call(Call::Generalise(_)), _));
        match (test, parts.iter().position(is_general)) {
            (Test::Equal, Some(side)) => {
                let scheme = self.build(&parts[1 - side], Manner::Evaluating)?;
                self.generalises(&parts[side], scheme)
            }
            _ => self.check(*test, parts, Setting { own: premise.own, goal, invents: false }),
        }
    }

    fn pay(&mut self, Debt { pattern, running, term }: Debt<'r>) -> Result<(), Halt> {
        self.running = running;
        match pattern {
            Pattern::Node(Shape::Call(Call::Generalise(_)), _) => self.generalises(pattern, term),
            Pattern::List(_) if !self.store.is_unknown(self.walk(term)) => self.matches(pattern, term),
            _ => self.build(pattern, Manner::Evaluating).and_then(|value| self.unify(value, term)),
        }
    }

    /// A search binds every variable that it may. A writer may bind fewer, in any order.
    fn generalises(&mut self, call: &'r Pattern, scheme: Term) -> Result<(), Halt> {
        let Pattern::Node(Shape::Call(Call::Generalise(quantifier)), parts) = call else { return Err(FALSE) };
        let context = self.build(&parts[0], Manner::Evaluating).and_then(|own| self.ground(own))?;
        let ty = self.build(&parts[1], Manner::Evaluating).and_then(|own| self.ground(own))?;
        let Ok(scheme) = self.ground(scheme) else {
            return self
                .call(Call::Generalise(*quantifier), &[context, ty])
                .and_then(|own| self.unify(own, scheme));
        };
        let (mut body, mut unknowns) = (scheme, Vec::new());
        let class = self.store.grammar.quantified(*quantifier).ok_or(FALSE)?;
        while body != ty && self.store.shape(body) == Some(Shape::Phrase(*quantifier)) {
            let names = self.store.bound(body, None);
            let swaps: Vec<_> =
                names.into_iter().map(|name| (name, self.state.bindings.fresh(self.store, class))).collect();
            unknowns.extend(swaps.iter().map(|&(_, unknown)| unknown));
            body = self.store.substitute(self.store.parts(body)[1], &swaps);
        }
        self.unify(body, ty)?;
        let mut taken = [self.store.free(context), self.store.free(scheme)].concat();
        for name in unknowns.into_iter().map(|unknown| self.walk(unknown)) {
            require(matches!(self.store.head(name), Head::Unknown { .. }) || !taken.contains(&name))?;
            taken.push(name);
        }
        Ok(())
    }
}
