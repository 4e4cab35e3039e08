//! Picks the premise that a rule application goes on with.

use super::attempt::{Attempt, Setback};
use super::bindings::Renamer;
use super::conditions::{Invention, Setting};
use super::matcher::{Debt, FALSE, Halt, Manner, Matcher, State};
use super::proof::Step;
use super::store::Term;
use super::tables::Search;
use super::{Decision, Doubt, Engine};
use crate::rulefile::rules::{BoundName, Pattern, Premise, bits};
use crate::rulefile::shape::{Shape, Test};

/// What is done in turn for each pending premise, until one gives way.
#[derive(Clone, Copy, PartialEq)]
enum Pass {
    /// Takes a premise whose inputs are known.
    Ready,
    /// Makes up a name that is not in a set.
    Inventing,
    /// Seeks a judgment although it lacks an input.
    Guessing,
}

impl<'r> Search<'r> {
    pub(super) fn advance(&mut self, engine: &mut Engine<'r>, mut attempt: Attempt<'r>) {
        let rule = attempt.state.rule;
        if self.avoids_capture(engine, &attempt) {
            return;
        }
        // `lj` may tell the `j` that a premise needs.
        let is_about_an_index =
            |debt: &Debt| matches!(debt.pattern, Pattern::Element { .. }) || debt.is_index_condition();
        if self.pay(engine, &attempt, is_about_an_index) {
            return;
        }
        let mut due = Vec::new();
        for premise in bits(attempt.pending) {
            let Some(range) = &rule.premises[premise].range else {
                due.push((premise, 0));
                continue;
            };
            let matcher = Matcher::new(&mut engine.store, attempt.state, 0);
            let latest = attempt.reached.iter().find(|&&(own, _)| own == premise);
            let next = |indices: &std::ops::RangeInclusive<i64>| match range.is_reversed {
                true => latest.map_or(*indices.end(), |(_, running)| running - 1),
                false => latest.map_or(*indices.start(), |(_, running)| running + 1),
            };
            match matcher.range(range).map(|indices| (next(&indices), indices)) {
                Some((next, range)) if range.contains(&next) => due.push((premise, next)),
                Some(_) => attempt.pending &= !(1 << premise),
                None => {}
            }
            attempt.state = matcher.state;
        }
        if attempt.pending == 0 {
            if attempt.state.debts.is_empty() {
                self.conclude(engine, &attempt);
            } else if !self.pay(engine, &attempt, |_| true) {
                self.doubt.get_or_insert(Doubt::Stuck { rule: attempt.rule, premise: rule.premises.len() });
            }
            return;
        }
        for pass in [Pass::Ready, Pass::Inventing, Pass::Guessing] {
            if pass == Pass::Guessing && self.strategy.is_backward {
                due.reverse();
            }
            for &(premise, running) in &due {
                if is_due(engine, &attempt, premise, pass)
                    && self.take(engine, &attempt, premise, running, pass)
                {
                    return;
                }
            }
        }
        self.doubt.get_or_insert(Doubt::Stuck {
            rule: attempt.rule,
            premise: attempt.pending.trailing_zeros() as usize,
        });
    }

    /// If the application captures a name, this starts it again with another name, and returns true.
    fn avoids_capture(&mut self, engine: &mut Engine<'r>, attempt: &Attempt<'r>) -> bool {
        let rule = attempt.state.rule;
        if !rule.bound_names.iter().any(BoundName::may_capture) {
            return false;
        }
        let mut matcher = Matcher::new(&mut engine.store, attempt.state.clone(), 0);
        let (exposure, goal) = (matcher.exposure(), matcher.resolve(attempt.goal));
        let captured = engine.store.captured(exposure, goal);
        let Some(capture) = captured.or_else(|| engine.store.may_be_captured_later(exposure, self.goal))
        else {
            return false;
        };

        match engine.store.with_new_name(rule, attempt.goal, capture) {
            Some(goal) if !self.restarts.insert((attempt.table, attempt.rule, goal)) => {}
            Some(goal) => self.start(engine, attempt.table, attempt.rule, goal),
            None => {
                self.doubt.get_or_insert(Doubt::Names);
                return captured.is_some();
            }
        }
        true
    }

    /// Returns false if too little is known for it.
    fn take(
        &mut self,
        engine: &mut Engine<'r>,
        attempt: &Attempt<'r>,
        premise: usize,
        running: i64,
        pass: Pass,
    ) -> bool {
        let own: &'r Premise = &attempt.state.rule.premises[premise];
        let invention = match pass {
            Pass::Inventing => Invention::Now(self.spare_names.as_deref()),
            _ => Invention::OnlyFresh,
        };
        let setting = Setting { own: own.own, goal: self.tables[attempt.table].goal, invention };
        let (ways, halt) = match &own.pattern {
            Pattern::Node(Shape::Test(Test::Unless), parts) => {
                unless(engine, &attempt.state, running, own, &parts[0])
            }
            Pattern::Node(Shape::Test(test), parts) => {
                attempt.state.ways(&mut engine.store, running, |matcher| {
                    matcher.check(*test, parts, setting).map(|()| matcher.quote(&own.pattern, Manner::Asking))
                })
            }
            judgment => {
                attempt.state.ways(&mut engine.store, running, |matcher| self.sought(matcher, judgment))
            }
        };
        match halt {
            Some(Halt::Stuck) => return false,
            Some(Halt::False(cause)) => {
                self.set_back(engine, Setback { attempt: attempt.clone(), premise, running, cause })
            }
            None if own.judgment.is_some() => {
                for (state, judgment) in ways.into_iter().rev() {
                    let waiting = attempt.with(state);
                    self.wait(engine, waiting, premise, running, judgment, pass == Pass::Guessing);
                }
            }
            None => {
                self.has_made_names |= pass == Pass::Inventing || own.fresh_name().is_some();
                let arguments = engine.store.node(Shape::Tuple, &[]);
                let step = |claim| Step { premise, running, claim: Some(claim), proof: None, arguments };
                self.go_on(ways.into_iter().map(|(state, claim)| attempt.after(state, step(claim))));
            }
        }
        true
    }

    /// Makes one of the matches that have waited, and goes on from there. Returns false if none can be made yet.
    fn pay(&mut self, engine: &mut Engine<'r>, attempt: &Attempt<'r>, is_due: fn(&Debt) -> bool) -> bool {
        let premise = attempt.state.rule.premises.len();
        for position in (0..attempt.state.debts.len()).filter(|&own| is_due(&attempt.state.debts[own])) {
            let (ways, halt) = attempt.state.ways(&mut engine.store, 0, |matcher| {
                let debt = matcher.state.debts.remove(position);
                matcher.pay(debt)
            });
            match halt {
                Some(Halt::Stuck) => continue,
                Some(Halt::False(cause)) => {
                    let mut attempt = attempt.clone();
                    attempt.state.debts.swap(0, position);
                    let running = attempt.state.debts[0].running;
                    self.set_back(engine, Setback { attempt, premise, running, cause });
                }
                None => self.go_on(ways.into_iter().map(|(state, ())| attempt.with(state))),
            }
            return true;
        }
        false
    }
}

fn is_due(engine: &Engine, attempt: &Attempt, premise: usize, pass: Pass) -> bool {
    let premises = &attempt.state.rule.premises;
    let own = &premises[premise];
    let others = || bits(attempt.pending & !(1 << premise)).map(|other| &premises[other]);
    let open = |metas| attempt.state.open(&engine.store, metas);
    match (pass, own.judgment) {
        // A type is generalised when nothing else can say more of it.
        _ if own.generalises != 0 && others().any(|other| other.mentions & own.generalises != 0) => false,
        (Pass::Ready, None) => true,
        (Pass::Ready, Some(_)) => {
            let earlier = bits(attempt.pending).take_while(|&other| other < premise);
            let awaited =
                earlier.fold(own.needs, |awaited, other| awaited | own.inputs & premises[other].mentions);
            open(awaited) == 0
                && !others().any(|other| {
                    other.judgment.is_none()
                        && attempt.state.unmet(own.inputs & other.mentions & !other.generalises) != 0
                })
        }
        (Pass::Inventing, _) => matches!(own.pattern, Pattern::Node(Shape::Test(Test::NotMember), _)),
        (Pass::Guessing, judgment) => judgment.is_some(),
    }
}

/// `not J` holds if a search of its own finds that `J` has no derivation.
fn unless<'r>(
    engine: &mut Engine<'r>,
    state: &State<'r>,
    running: i64,
    premise: &'r Premise,
    judgment: &'r Pattern,
) -> (Vec<(State<'r>, Term)>, Option<Halt>) {
    let mut matcher = Matcher::new(&mut engine.store, state.clone(), running);
    let (claim, known) = (matcher.quote(&premise.pattern, Manner::Asking), state.bindings.len());
    let goal = match matcher.build(judgment, Manner::Evaluating) {
        Ok(goal) if state.open(matcher.store, premise.mentions & !premise.own) == 0 => goal,
        Err(halt) => return (Vec::new(), Some(halt)),
        Ok(_) => return (Vec::new(), Some(Halt::Stuck)),
    };
    let mut renamer = Renamer::default();
    let goal = renamer.rename(matcher.store, &matcher.state.bindings, goal);
    let has_unknowns = renamer.before.iter().any(|&unknown| engine.store.top(unknown) as usize <= known);
    match engine.refute(goal, &renamer.after) {
        Some(Decision::NotDerivable(_)) => (vec![(state.clone(), claim)], None),
        Some(Decision::Derivable(_)) if !has_unknowns => (Vec::new(), Some(FALSE)),
        _ => (Vec::new(), Some(Halt::Stuck)),
    }
}
