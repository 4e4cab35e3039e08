//! The side conditions and provisos of built-in rules. Each is declared with what decides it, so that its wording
//! is only for the reader.

use super::instance::Bindings;
use super::{Calculus, Term, Terms};

/// A premise that is no judgment. A tree shows it, but a written derivation leaves it out.
#[derive(Clone, Copy, Debug)]
pub struct SideCondition {
    /// Notation.
    pub text: &'static str,
    pub decider: ConditionDecider,
}

#[derive(Clone, Copy, Debug)]
pub enum ConditionDecider {
    /// Works it out from the written step. `None` if too little is known.
    Code(fn(&mut Scene) -> Option<Fact>),
    /// Likewise. The condition that holds has one part: a name that must be fresh in the whole tree too.
    Fresh(fn(&mut Scene) -> Option<Fact>),
    /// The checker has decided it for this phrase. What it found there, such as a type, binds the step.
    Checker,
    /// The checker has decided it for this phrase, and it speaks of nothing that a writer can choose.
    CheckerOfPhrase,
}

pub enum Fact {
    /// The condition that is true here. The rule may need another.
    True(Term),
    False(Term),
}

impl SideCondition {
    pub const fn new(text: &'static str, decide: fn(&mut Scene) -> Option<Fact>) -> Self {
        Self { text, decider: ConditionDecider::Code(decide) }
    }

    pub const fn fresh(text: &'static str, decide: fn(&mut Scene) -> Option<Fact>) -> Self {
        Self { text, decider: ConditionDecider::Fresh(decide) }
    }

    pub const fn by_checker(text: &'static str) -> Self {
        Self { text, decider: ConditionDecider::Checker }
    }

    pub const fn of_phrase(text: &'static str) -> Self {
        Self { text, decider: ConditionDecider::CheckerOfPhrase }
    }
}

/// A condition that picks a rule or defines a metavariable. It cannot fail in a checker, so trees leave it out.
#[derive(Clone, Copy, Debug)]
pub struct Proviso {
    /// Notation.
    pub text: &'static str,
    pub role: ProvisoRole,
    pub decider: ProvisoDecider,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProvisoRole {
    /// The sheet has it beside the rule.
    Printed,
    /// The sheet leaves it to the manual. Its text is a demand, which a report quotes.
    Ruling,
    /// It says which conclusions the rule is for, as the sheet does by its letters: `n` is a number.
    Letters,
}

#[derive(Clone, Copy, Debug)]
pub enum ProvisoDecider {
    /// The text is an equation, a choice or a comparison of counts, and means what it says.
    Formula,
    /// `None` if too little is known.
    Code(fn(&mut Scene) -> Option<bool>),
    /// The conclusion's subject lacks the name that this metavariable stands for.
    NewName(&'static str),
    /// The step is the checker's own for this phrase.
    Checker,
}

impl Proviso {
    pub const fn formula(text: &'static str) -> Self {
        Self { text, role: ProvisoRole::Printed, decider: ProvisoDecider::Formula }
    }

    pub const fn new(text: &'static str, decide: fn(&mut Scene) -> Option<bool>) -> Self {
        Self { decider: ProvisoDecider::Code(decide), ..Self::formula(text) }
    }

    pub const fn new_name(text: &'static str, metavariable: &'static str) -> Self {
        Self { decider: ProvisoDecider::NewName(metavariable), ..Self::formula(text) }
    }

    pub const fn by_checker(text: &'static str) -> Self {
        Self { decider: ProvisoDecider::Checker, ..Self::formula(text) }
    }

    pub const fn role(self, role: ProvisoRole) -> Self {
        Self { role, ..self }
    }

    pub const fn letters(text: &'static str, decide: fn(&mut Scene) -> Option<bool>) -> Self {
        Self::new(text, decide).role(ProvisoRole::Letters)
    }
}

/// A step, as far as it is matched with its rule.
pub struct Scene<'a> {
    pub calculus: &'a Calculus,
    pub terms: &'a mut Terms,
    pub bound: &'a Bindings,
    pub conclusion: Term,
    /// Without the side conditions.
    pub premises: &'a [Term],
    /// What the checker has for the side condition at hand. For a proviso it is the checker's conclusion.
    pub usual: Option<Term>,
    /// The checker's premises, if it has a step by this rule on this subject.
    pub usual_premises: &'a [Term],
}

/// Lets `rules!` take a judgment, which is just notation, and a side condition in one list.
pub struct Declared<T>(pub T);

impl Declared<&'static str> {
    pub const fn text(self) -> &'static str {
        self.0
    }

    pub const fn decider(self) -> Option<ConditionDecider> {
        None
    }
}

impl Declared<SideCondition> {
    pub const fn text(self) -> &'static str {
        self.0.text
    }

    pub const fn decider(self) -> Option<ConditionDecider> {
        Some(self.0.decider)
    }
}
