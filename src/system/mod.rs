//! A system of rules: all that the rest of the program may know of a language.

mod outcome;
mod request;

pub use outcome::{Outcome, Results, Verdict};
pub use request::{Action, Phrase, Request};

use crate::derivation::{Calculus, Failure, Recorder};
use crate::limits::guard;
use crate::source::{File, Lexeme, Refusal, Sources, Span};
use crate::text::listed;

static NO_SYSTEM: System = System {
    name: "",
    language: "",
    summary: "",
    extensions: &[],
    siblings: &[],
    calculus: &Calculus { groups: &[], spellings: &[], omitted: &[] },
    evaluates: false,
    unifies: false,
    takes_declarations: false,
    record: |_, _, _| Ok(()),
    lexemes: |_| Vec::new(),
};

pub struct System {
    pub name: &'static str,
    pub language: &'static str,
    pub summary: &'static str,
    /// The extensions for which this system is the default.
    pub extensions: &'static [&'static str],
    /// The other systems of its language. A report says if one of them accepts the program.
    pub siblings: &'static [&'static System],
    pub calculus: &'static Calculus,
    pub evaluates: bool,
    /// Whether `--unify` changes its rules.
    pub unifies: bool,
    /// Whether `--with` can bring in the declarations of other files.
    pub takes_declarations: bool,
    /// Records the derivation, or returns the syntax error.
    pub record: fn(&Request, &mut Recorder, &mut Results) -> Result<(), Box<Failure>>,
    /// The keywords, literals and comments of a file, in order.
    pub lexemes: fn(&File) -> Vec<(Span, Lexeme)>,
}

impl System {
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
        if !request.with.is_empty() && !self.takes_declarations {
            let message = format!("`--with` brings in declarations of ΔΔLang, and this is {}", self.language);
            return Outcome::refused(Some(self), request.name, Refusal::Unreadable(message));
        }
        let mut outcome = self.judge_alone(request);
        if matches!(outcome.verdict, Verdict::RejectSyntax | Verdict::RejectType) {
            outcome.notes.extend(self.accepted_elsewhere(request));
        }
        outcome
    }

    /// Without asking its siblings.
    pub fn judge_alone(&'static self, request: &Request) -> Outcome {
        let mut recorder = Recorder::new(Sources::new(request.name, request.text, request.first_line));
        let mut results = Results::default();
        let judged = guard(|| {
            let parsed = (self.record)(request, &mut recorder, &mut results);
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
        if let Some(mut failure) = failure {
            recorder.discard();
            let others = std::mem::take(&mut failure.others);
            std::iter::once(failure).chain(others).for_each(|failure| recorder.report(failure));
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
        let accepting = self.siblings.iter().filter(|sibling| accepts(sibling, request.unify));
        ways.extend(accepting.map(|sibling| format!("`--system {}`", sibling.name)));
        let ways = listed(&ways, "or");
        (!ways.is_empty()).then(|| format!("`{}` rejects this, but it is accepted with {ways}", self.name))
    }
}
