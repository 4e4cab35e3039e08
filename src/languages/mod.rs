//! The systems, and the one way to have any of them judge a text.

mod common;
mod ddlang;
mod earth;
mod functional;
mod plc;
#[cfg(test)]
pub mod tests;
mod xi;

use std::sync::Arc;

use crate::derivation::{Calculus, Derivation, Failure, Mode, Recorder};
use crate::limits::guard;
use crate::source::{File, Lexeme, Refusal, Sources, Span};

pub static SYSTEMS: &[&System] =
    &[&xi::XI, &xi::WROCLAW, &xi::CORNELL, &ddlang::SPECIFIED, &ddlang::COURSE, &plc::PLC, &earth::EARTH];

static NO_SYSTEM: System = System {
    name: "",
    language: "",
    summary: "",
    extensions: &[],
    calculus: &Calculus { groups: &[], spellings: &[], omitted: &[] },
    evaluates: false,
    unifies: false,
    judge: |_, _, _| Ok(()),
    lexemes: |_| Vec::new(),
};

pub struct System {
    pub name: &'static str,
    /// Systems of one language are siblings.
    pub language: &'static str,
    pub summary: &'static str,
    /// The extensions for which this system is the default.
    pub extensions: &'static [&'static str],
    pub calculus: &'static Calculus,
    pub evaluates: bool,
    /// Whether `--unify` changes its rules.
    pub unifies: bool,
    /// Records the derivation, or returns the syntax error.
    judge: fn(&Request, &mut Recorder, &mut Results) -> Result<(), Box<Failure>>,
    /// The keywords, literals and comments of a file, in order.
    pub lexemes: fn(&File) -> Vec<(Span, Lexeme)>,
}

/// The name and text of the first of these files that exists, or why it cannot be read.
pub type Library<'a> = dyn Fn(&[String]) -> Option<Result<(String, String), String>> + Sync + 'a;

#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub name: &'a str,
    pub text: &'a str,
    pub first_line: usize,
    /// Present if the text is not a whole program.
    pub phrase: Option<Phrase<'a>>,
    pub unify: bool,
    pub library: &'a Library<'a>,
    pub action: Action,
    pub max_steps: Option<u64>,
}

#[derive(Clone, Copy, Default)]
pub struct Phrase<'a> {
    pub given: Option<&'a str>,
    pub against: Option<&'a str>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Action {
    #[default]
    Check,
    /// Check, then evaluate without recording.
    Run,
    /// Check, then record the evaluation.
    Evaluate,
}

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
}

pub struct Outcome {
    pub system: &'static System,
    pub verdict: Verdict,
    pub derivation: Derivation,
    pub results: Results,
    /// Closing remarks of the report, in prose.
    pub notes: Vec<String>,
}

impl<'a> Request<'a> {
    pub fn new(name: &'a str, text: &'a str) -> Self {
        let (action, library) = (Action::Check, &|_: &[String]| None);
        Self { name, text, first_line: 1, phrase: None, unify: false, library, action, max_steps: None }
    }

    /// Adds the texts of `--given` and `--against` to the sources.
    fn phrase_files(&self, recorder: &mut Recorder) -> (Option<Arc<File>>, Option<Arc<File>>) {
        let Phrase { given, against } = self.phrase.unwrap_or_default();
        let given = given.filter(|text| !text.trim().is_empty());
        let given = given.map(|text| recorder.sources.add("--given", text));
        (given, against.map(|text| recorder.sources.add("--against", text)))
    }

    /// Reads a rule's example: a program, `given ⊢ phrase` or `given ⊢ phrase ↓ type`.
    pub fn example(example: &'a str, mode: Mode) -> Self {
        let action = if mode == Mode::Evaluating { Action::Evaluate } else { Action::Check };
        let whole = Self { unify: mode == Mode::Unifying, action, ..Self::new("example", example) };
        let Some((given, rest)) = example.split_once('⊢') else { return whole };
        let (text, against) = rest.split_once('↓').map_or((rest, None), |(text, ty)| (text, Some(ty.trim())));
        let given = Some(given.trim()).filter(|given| !given.is_empty());
        Self { phrase: Some(Phrase { given, against }), text: text.trim(), ..whole }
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

impl System {
    pub fn named(name: &str) -> Option<&'static Self> {
        SYSTEMS.iter().copied().find(|system| system.name == name)
    }

    pub fn for_extension(extension: &str) -> Option<&'static Self> {
        let is_default =
            |system: &&Self| system.extensions.iter().any(|own| own.eq_ignore_ascii_case(extension));
        SYSTEMS.iter().copied().find(is_default)
    }

    pub fn judge(&'static self, request: &Request) -> Outcome {
        if request.action != Action::Check && !self.evaluates {
            let message =
                format!("{} has only typing rules here, so its programs cannot be evaluated", self.language);
            return Outcome::refused(Some(self), request.name, Refusal::Unreadable(message));
        }
        if request.action != Action::Check && request.phrase.is_some_and(|phrase| phrase.given.is_some()) {
            let message = "`--given` gives types but no values, so there is nothing to evaluate in; declare the names in the expression";
            return Outcome::refused(Some(self), request.name, Refusal::Unreadable(message.to_owned()));
        }
        let mut outcome = self.judge_alone(request);
        if matches!(outcome.verdict, Verdict::RejectSyntax | Verdict::RejectType) {
            outcome.notes.extend(self.accepted_elsewhere(request));
        }
        outcome
    }

    fn judge_alone(&'static self, request: &Request) -> Outcome {
        let mut recorder = Recorder::new(Sources::new(request.name, request.text, request.first_line));
        let mut results = Results::default();
        let judged = guard(|| {
            let parsed = (self.judge)(request, &mut recorder, &mut results);
            recorder.fill_in_solutions();
            parsed
        });
        let (verdict, failure) = match judged {
            Ok(Ok(())) if !recorder.has_errors() => (Verdict::Accept, None),
            Ok(Ok(())) if results.output.is_some() => (Verdict::RuntimeError, None),
            Ok(Ok(())) => (Verdict::RejectType, None),
            Ok(Err(failure)) => (Verdict::RejectSyntax, Some(*failure)),
            Err(limit) => (Verdict::Limit, Some(limit.into())),
        };
        if let Some(failure) = failure {
            recorder.discard();
            recorder.report(failure);
        }
        Outcome { system: self, verdict, derivation: recorder.finish(), results, notes: Vec::new() }
    }

    fn accepted_elsewhere(&'static self, request: &Request) -> Option<String> {
        let request = Request { action: Action::Check, ..*request };
        let accepts = |system: &'static Self, unify| {
            system.judge_alone(&Request { unify, ..request }).verdict == Verdict::Accept
        };
        let mut ways = Vec::new();
        if self.unifies && !request.unify && accepts(self, true) {
            ways.push("`--unify`".to_owned());
        }
        let siblings =
            SYSTEMS.iter().filter(|other| other.language == self.language && other.name != self.name);
        let accepting = siblings.filter(|sibling| accepts(sibling, request.unify));
        ways.extend(accepting.map(|sibling| format!("`--system {}`", sibling.name)));
        let ways = crate::text::listed(&ways, "or");
        (!ways.is_empty()).then(|| format!("`{}` rejects this, but it is accepted with {ways}", self.name))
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

    pub fn system_name(&self) -> Option<&'static str> {
        Some(self.system.name).filter(|name| !name.is_empty())
    }

    pub fn name(&self) -> &str {
        &self.derivation.sources.program().name
    }

    pub fn error_count(&self) -> usize {
        let listed = self.derivation.failures.iter().filter(|failure| failure.is_error()).count();
        if listed == 0 { 0 } else { listed + self.derivation.unlisted_failures }
    }
}
