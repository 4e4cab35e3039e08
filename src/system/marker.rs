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

/// The part of a program that a step is in, where the rules speak of that and the judgments do not show it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Scope(pub u32);

impl Scope {
    /// For a system whose judgments say everything, and for a step that the root does not use.
    pub const ANYWHERE: Self = Self(0);
}

/// A step as it is written, with no side conditions. Any part of it may be open.
#[derive(Clone, Copy)]
pub struct Inference<'a> {
    pub rule: &'static Rule,
    pub conclusion: Claim,
    pub premises: &'a [Claim],
    pub scope: Scope,
}

/// What stands over the bar of a step that is right.
#[derive(Clone, Default)]
pub struct Fit {
    /// For each written premise, its number in the rule.
    pub numbers: Vec<u8>,
    pub conditions: Vec<Condition>,
    /// Only the whole tree can tell whether these are fresh.
    pub fresh_names: Vec<FreshName>,
    /// Whether a condition is only known to hold in another context than the one that is written.
    pub is_presumed: bool,
    /// Whether it is an instance only up to bound names whose spelling matters to the rules. See `Marker::denial`.
    pub needs_confirmation: bool,
    /// About the rule itself.
    pub warning: Option<&'static str>,
}

/// A name that a step has chosen for a premise such as `α fresh`.
#[derive(Clone, Copy)]
pub struct FreshName {
    pub name: Claim,
    /// Whether it is free in the step's conclusion, and so can meet the names of other branches.
    pub escapes: bool,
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
    /// The step keeps this bound name, which then captures another use of it.
    Capture(Claim),
    /// Too little is written to decide a condition.
    Undecided,
}

/// What follows the derivations that an answer has so far.
pub enum Next {
    Derivation(Claim),
    Nothing,
    /// A trace has no further step, and has not reached a result.
    Stuck,
    /// A trace has reached another result than its goal asks for.
    OtherResult,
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

    /// Whether a word has a meaning of its own in a judgment, so that it cannot be defined.
    fn is_keyword(&self, word: &str) -> bool;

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
    fn next(&mut self, previous: Option<Claim>) -> Next;

    fn scope_of_root(&self) -> Scope {
        Scope::ANYWHERE
    }

    fn scope_of_premises(&mut self, _conclusion: Claim, scope: Scope) -> Scope {
        scope
    }

    /// Whether the name is free in what a judgment is given: its contexts, its subject or its inputs.
    fn is_given(&mut self, name: Claim, judgment: Claim) -> bool;

    /// The rule and the judgment that stand under the steps of a trace, if one is asked for.
    fn trace(&mut self, _last: Option<Claim>) -> Option<(&'static Rule, Term)> {
        None
    }

    /// Why the system itself denies a root that agrees with its goal, whatever steps lead to it. An answer that has no
    /// other fault `is_decisive`, and worth a search.
    fn refutation(&mut self, root: Claim, goal: Claim, is_decisive: bool) -> Option<String>;

    /// Why a judgment is false as it is spelled, though it follows from true ones once bound names are renamed.
    fn denial(&mut self, _judgment: Claim) -> Option<String> {
        None
    }

    fn anatomy(&mut self, claim: Claim) -> Anatomy;

    /// For a sentence. A judgment's long context is left out.
    fn words(&mut self, claim: Claim) -> String;

    /// A judgment that is written at `span` as a tree shows it, and the text that its node is about.
    fn shown(&mut self, judgment: Claim, span: Span) -> (Term, Span);
}
