//! A written step, and the premises that its rule declares for it.

use super::term;
use crate::derivation::{Rule, Term};
use crate::system::marker::{Inference, Scope};

#[derive(Clone)]
pub struct Step {
    pub rule: &'static Rule,
    pub conclusion: Term,
    pub premises: Vec<Term>,
    pub scope: Scope,
}

/// A premise as its rule declares it.
pub struct Declared {
    pub number: u8,
    /// In the spelling of the system, and without its `∀`.
    pub body: String,
    pub range: Option<String>,
    /// Which of the written premises are its instances. A side condition has none.
    pub written: std::ops::Range<usize>,
}

impl From<Inference<'_>> for Step {
    fn from(step: Inference) -> Self {
        Self {
            rule: step.rule,
            conclusion: term(step.conclusion),
            premises: step.premises.iter().copied().map(term).collect(),
            scope: step.scope,
        }
    }
}
