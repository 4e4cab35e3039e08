//! A rule application under way, and where one has stopped.

use super::chunks::Chunks;
use super::matcher::{Cause, State};
use super::proof::Step;
use super::store::Term;

/// A rule application that has some of its premises.
#[derive(Clone)]
pub struct Attempt<'r> {
    pub table: usize,
    pub rule: usize,
    /// That of its table, but for the bound names that had to be renamed.
    pub goal: Term,
    pub state: State<'r>,
    /// A bit for each premise that is still to be established.
    pub pending: u64,
    pub steps: Chunks<Step>,
    /// Each premise with dots that has steps, and the index that it has reached.
    pub reached: Vec<(usize, i64)>,
    pub guesses: u32,
}

/// A judgment that is sought for a premise.
pub struct Call {
    pub judgment: Term,
    /// What the unknowns of its table are here.
    pub arguments: Vec<Term>,
    pub table: usize,
}

pub struct Waiter<'r> {
    pub attempt: Attempt<'r>,
    pub premise: usize,
    pub running: i64,
    pub call: Call,
}

#[derive(Clone, Copy)]
pub struct Stop {
    pub rule: usize,
    /// How many steps it has.
    pub progress: usize,
    pub obstacle: Obstacle,
}

#[derive(Clone, Copy)]
pub enum Obstacle {
    Waiter(usize),
    Setback(usize),
}

/// A premise that is false without a search.
pub struct Setback<'r> {
    pub attempt: Attempt<'r>,
    pub premise: usize,
    pub running: i64,
    pub cause: Cause,
}

impl<'r> Attempt<'r> {
    pub fn bytes(&self) -> usize {
        self.state.bytes() + self.steps.bytes() + 100
    }

    pub fn with(&self, state: State<'r>) -> Self {
        Self { state, steps: self.steps.clone(), reached: self.reached.clone(), ..*self }
    }

    /// With one more step. A premise with dots stays pending until its range is used up.
    pub fn after(&self, state: State<'r>, step: Step) -> Self {
        let mut next = self.with(state);
        next.steps.push(step);
        if next.state.rule.premises[step.premise].range.is_none() {
            next.pending &= !(1 << step.premise);
        } else {
            next.reached.retain(|&(premise, _)| premise != step.premise);
            next.reached.push((step.premise, step.running));
        }
        next
    }
}
