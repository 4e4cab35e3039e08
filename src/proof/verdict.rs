//! The one place that decides whether a written derivation is accepted. All else in this folder finds or explains.

use std::rc::Rc;

use crate::derivation::Rule;
use crate::system::Verdict;
use crate::system::marker::{Claim, Fit, Misfit};

/// What is found of an answer, with no messages in it.
pub struct Findings {
    /// Whether the text has no syntax error.
    pub is_readable: bool,
    /// For every step of the text, whether or not the root uses it.
    pub steps: Vec<Ruling>,
    /// The derivations that have no name. Only a trace has more than one.
    pub roots: Vec<Root>,
    pub ending: Ending,
    pub stale_names: Vec<StaleName>,
}

pub fn decide(findings: &Findings) -> Verdict {
    if !findings.is_readable {
        return Verdict::RejectSyntax;
    }

    let derives_the_goal = findings.roots.iter().all(|root| matches!(root.standing, Standing::Goal))
        && findings.ending == Ending::Complete;
    let every_step_is_right = findings.steps.iter().all(Ruling::is_right);
    let names_are_fresh = findings.stale_names.is_empty();

    if derives_the_goal && every_step_is_right && names_are_fresh {
        Verdict::Accept
    } else {
        Verdict::RejectType
    }
}

#[derive(Clone)]
pub enum Ruling {
    /// An instance of the rule, with true side conditions and nothing open.
    Instance(&'static Rule, Rc<Fit>),
    /// The very judgment that this other step derives.
    Citation(usize),
    /// Nothing is wrong so far, but something is missing.
    Open(Gap),
    Wrong(Fault),
}

impl Ruling {
    pub fn is_right(&self) -> bool {
        match self {
            Self::Instance(_, fit) => !fit.is_presumed,
            Self::Citation(_) => true,
            Self::Open(_) | Self::Wrong(_) => false,
        }
    }
}

#[derive(Clone, Copy)]
pub enum Gap {
    Derivation,
    RuleName,
    /// There is a `?` in its judgment or in that of a premise. A citation has no rule.
    Part(Option<&'static Rule>),
    Condition(&'static Rule),
}

#[derive(Clone)]
pub enum Fault {
    /// A syntax error keeps the step from being judged.
    Unreadable,
    UnknownRule,
    /// With the rule of the written name that comes nearest.
    Misfit(&'static Rule, Rc<Misfit>),
    /// The step that it cites derives something else.
    Citation(usize),
    /// It renames a bound name, and the system denies its judgment for this reason.
    Denied(String),
}

pub struct Root {
    pub step: usize,
    pub standing: Standing,
}

/// How a root stands to the question.
pub enum Standing {
    Goal,
    /// With the goal that it should be.
    Other(Claim),
    /// The answer was over before it.
    Unasked,
    /// It is the goal, but the system denies it for this reason.
    Refuted(String),
}

/// What the question still asks for after the last root.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Complete,
    Unfinished,
    /// A trace has no further step, and has not reached a result.
    Stuck,
    OtherResult,
}

/// A name that a step takes for fresh, and that is not.
pub struct StaleName {
    pub step: usize,
    pub name: Claim,
    /// The step that has chosen it too, or `None` if the root is given it. A step that is cited twice clashes with itself.
    pub rival: Option<usize>,
}
