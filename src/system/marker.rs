//! What a system must answer, so that a derivation that someone wrote can be marked.

use super::{Request, System};
use crate::derivation::{Failure, Recorder, Rule, Selection, Status, Term};
use crate::source::{Passage, Span};

/// A judgment or a part of one. Equal claims are the same.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Claim(pub u32);

/// What an answer must derive.
#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub system: &'static System,
    /// Without one, any judgment will do.
    pub request: Option<&'a Request<'a>>,
    pub selection: &'a Selection,
}

/// A step as it is written, with no side conditions. Any part of it may be open.
#[derive(Clone, Copy)]
pub struct Inference<'a> {
    pub rule: &'static Rule,
    pub conclusion: Claim,
    pub premises: &'a [Claim],
}

/// What stands over the bar of a step that is right.
#[derive(Clone, Default)]
pub struct Fit {
    /// For each written premise, its number in the rule.
    pub numbers: Vec<u8>,
    pub conditions: Vec<Condition>,
}

#[derive(Clone, Copy)]
pub struct Condition {
    pub number: u8,
    pub judgment: Term,
    pub status: Status,
}

#[derive(Clone)]
pub enum Misfit {
    /// The rule is not for such a conclusion.
    Conclusion,
    Premises,
    /// With the false condition if it can be shown, and what is wrong in words.
    Condition(Option<Condition>, String),
    /// Too little is written to decide a condition.
    Undecided,
}

pub enum Anatomy {
    Atom,
    /// Its form, and its parts.
    Compound(u64, Vec<Claim>),
    /// Its entries, from the earliest.
    Context(Vec<Claim>),
}

pub trait Marker {
    fn recorder(&mut self) -> &mut Recorder;

    fn into_recorder(self: Box<Self>) -> Recorder;

    fn rules(&self) -> Vec<&'static Rule>;

    /// Whether a judgment can have this sign in it.
    fn has_sign(&self, sign: &str) -> bool;

    /// After an error the name stands for anything.
    fn define(&mut self, name: &str, phrase: Passage) -> Result<(), Box<Failure>>;

    fn read(&mut self, judgment: Passage) -> Result<Claim, Box<Failure>>;

    /// Where a part of a judgment stands, and where in that a `detail` does, if it stands there just once.
    fn place(&mut self, judgment: Passage, part: usize, detail: Claim) -> Option<(Span, Option<Span>)>;

    /// An open judgment.
    fn anything(&mut self) -> Claim;

    fn with_open_results(&mut self, judgment: Claim) -> Claim;

    /// Whether nothing in it is open.
    fn is_complete(&self, judgment: Claim) -> bool;

    fn agree(&mut self, first: Claim, second: Claim) -> bool;

    fn fit(&mut self, step: Inference) -> Result<Fit, Misfit>;

    /// What the rule needs in place of a premise that is open, or else of the conclusion.
    fn needed(&mut self, step: Inference, premise: Option<usize>) -> Option<Claim>;

    /// What the first derivation of an answer must conclude. Only a trace asks for one after the `previous`.
    fn goal(&mut self, previous: Option<Claim>) -> Option<Claim>;

    /// The rule and the judgment that stand under the steps of a trace, if one is asked for.
    fn trace(&mut self, _first: Claim, _last: Claim) -> Option<(&'static Rule, Term)> {
        None
    }

    /// Why no derivation of the goal can be right.
    fn refutation(&self) -> Option<&Failure> {
        None
    }

    fn anatomy(&mut self, claim: Claim) -> Anatomy;

    /// For a sentence. A judgment's long context is left out.
    fn words(&mut self, claim: Claim) -> String;

    /// A judgment that is written at `span` as a tree shows it, and the text that its node is about.
    fn shown(&mut self, judgment: Claim, span: Span) -> (Term, Span);
}
