//! What a system answers.

use super::{NO_SYSTEM, System};
use crate::derivation::{Derivation, Failure, Recorder};
use crate::source::{Refusal, Sources};
use crate::text::{counted, with_commas};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Accept,
    RejectSyntax,
    RejectType,
    RuntimeError,
    Limit,
    Unreadable,
}

/// What a program comes to, where its language has such things.
#[derive(Default)]
pub struct Results {
    pub ty: Option<String>,
    pub value: Option<String>,
    /// The printed lines. Present once evaluation has started.
    pub output: Option<Vec<String>>,
    /// Present for a derivation that someone wrote.
    pub marks: Option<Marks>,
}

/// How many steps are of each kind.
#[derive(Clone, Copy, Default, serde::Serialize)]
pub struct Marks {
    pub right: usize,
    pub wrong: usize,
    pub open: usize,
}

impl Marks {
    pub fn in_words(self) -> String {
        let others = [(self.wrong, "wrong"), (self.open, "open")].into_iter().filter(|(count, _)| *count > 0);
        let others = others.map(|(count, kind)| format!(", {} {kind}", with_commas(count)));
        let steps = if self.right == 1 { "step" } else { "steps" };
        format!("{} {steps} right{}", with_commas(self.right), others.collect::<String>())
    }
}

pub struct Outcome {
    pub system: &'static System,
    pub verdict: Verdict,
    pub derivation: Derivation,
    pub results: Results,
    /// Closing remarks of the report, in prose.
    pub notes: Vec<String>,
}

/// How much a student is told.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Feedback {
    /// Only whether it is accepted
    Verdict,
    /// Also the line and column of each error
    Location,
    /// The whole explanation
    Full,
}

impl Feedback {
    /// Why a file could not be judged is never held back: it gives no answer away, and the student must fix it.
    pub fn for_outcome(self, outcome: &Outcome) -> Self {
        if outcome.verdict == Verdict::Unreadable { Self::Full } else { self }
    }
}

impl Verdict {
    pub fn name(self) -> &'static str {
        match self {
            Self::Accept => "accept",
            Self::RejectSyntax => "reject-syntax",
            Self::RejectType => "reject-type",
            Self::RuntimeError => "runtime-error",
            Self::Limit => "limit",
            Self::Unreadable => "unreadable",
        }
    }

    pub fn in_words(self) -> &'static str {
        match self {
            Self::Accept => "accepted",
            Self::RejectSyntax => "rejected for its syntax",
            Self::RejectType => "rejected by the typing rules",
            Self::RuntimeError => "stopped by a run-time error",
            Self::Limit => "not judged: it passes a limit",
            Self::Unreadable => "not judged",
        }
    }

    pub fn exit_status(self) -> u8 {
        match self {
            Self::Accept => 0,
            Self::RejectSyntax | Self::RejectType | Self::RuntimeError => 1,
            Self::Limit | Self::Unreadable => 2,
        }
    }
}

impl Outcome {
    /// The outcome for an input that gets no judgement. Its system may be unknown.
    pub fn refused(system: Option<&'static System>, name: &str, refusal: Refusal) -> Self {
        let verdict = if matches!(refusal, Refusal::TooLarge) { Verdict::Limit } else { Verdict::Unreadable };
        let mut recorder = Recorder::new(Sources::new(name, "", 1));
        recorder.report(Failure::new(None, refusal.into_message()));
        let (system, results) = (system.unwrap_or(&NO_SYSTEM), Results::default());
        Self { system, verdict, derivation: recorder.finish(), results, notes: Vec::new() }
    }

    /// The mistakes and warnings of a rule file.
    pub fn of_rule_file(sources: Sources, failures: Vec<Failure>) -> Self {
        let mut recorder = Recorder::new(sources);
        failures.into_iter().for_each(|failure| recorder.report(failure));
        let verdict = if recorder.has_errors() { Verdict::Unreadable } else { Verdict::Accept };
        Self {
            system: &NO_SYSTEM,
            verdict,
            derivation: recorder.finish(),
            results: Results::default(),
            notes: Vec::new(),
        }
    }

    /// A rule file's judgments need not be about types.
    pub fn in_words(&self) -> &'static str {
        match self.verdict {
            Verdict::RejectType if self.results.marks.is_some_and(|marks| marks.wrong == 0) => "incomplete",
            Verdict::RejectType if self.system.file.is_some() || self.derivation.is_written() => {
                "rejected by the rules"
            }
            verdict => verdict.in_words(),
        }
    }

    /// The verdict, with the result or the count of errors.
    pub fn summary(&self) -> String {
        let detail = match (&self.results.ty, self.error_count()) {
            _ if let Some(marks) = self.results.marks => format!(" ({})", marks.in_words()),
            (_, count @ 2..) => format!(" ({})", counted(count, "error")),
            (Some(ty), 0) if let Some(value) = &self.results.value => format!(", and gives {value} : {ty}"),
            (Some(ty), 0) => format!(", with type {ty}"),
            (None, 0) if let Some(value) = &self.results.value => format!(", and gives {value}"),
            _ => String::new(),
        };
        format!("{}{detail}", self.in_words())
    }

    pub fn system_name(&self) -> Option<&'static str> {
        Some(self.system.name).filter(|name| !name.is_empty())
    }

    pub fn name(&self) -> &str {
        &self.derivation.sources.judged().name
    }

    pub fn error_count(&self) -> usize {
        let listed = self.derivation.failures.iter().filter(|failure| failure.is_error()).count();
        if listed == 0 { 0 } else { listed + self.derivation.unlisted_failures }
    }
}
