//! A system of rules: all that the rest of the program may know of a language.

pub mod marker;
mod outcome;
mod request;

use marker::{Marker, Question};
pub use outcome::{Feedback, Marks, Outcome, Results, Verdict};
pub use request::{Action, Library, Phrase, Request, Spelling};

use crate::derivation::{Calculus, Failure, Mode, Recorder};
use crate::limits::guard;
use crate::source::{File, Lexeme, Refusal, Sources, Span};
use crate::text::listed;

static NO_SYSTEM: System = System {
    name: "",
    language: "",
    summary: "",
    extensions: &[],
    siblings: &[],
    calculus: &Calculus { grammar: &[], groups: &[], spellings: &[], omitted: &[] },
    evaluates: false,
    unifies: false,
    takes_declarations: false,
    file: None,
    traces: false,
    record: &|_, _, _| Ok(()),
    lexemes: &|_| Vec::new(),
    marker: &|_| unreachable!("only a system that is known marks anything"),
};

type Record = dyn Fn(&Request, &mut Recorder, &mut Results) -> Result<(), Box<Failure>> + Sync;
type Lexemes = dyn Fn(&File) -> Vec<(Span, Lexeme)> + Sync;

type Marking = dyn Fn(Question) -> Result<Box<dyn Marker>, Box<Outcome>> + Sync;

pub struct System {
    pub name: &'static str,
    pub language: &'static str,
    pub summary: &'static str,
    /// The extensions for which this system is the default.
    pub extensions: &'static [&'static str],
    /// The other systems of its language. A report says if one of them accepts the program.
    pub siblings: &'static [&'static System],
    pub calculus: &'static Calculus,
    /// The rule file that it was read from, as a command line names it.
    pub file: Option<&'static str>,
    pub evaluates: bool,
    /// Whether it has small steps.
    pub traces: bool,
    /// Whether `--unify` changes its rules.
    pub unifies: bool,
    /// Whether `--with` can bring in the declarations of other files.
    pub takes_declarations: bool,
    /// Records the derivation, or returns the syntax error.
    pub record: &'static Record,
    /// The keywords, literals and comments of a file, in order.
    pub lexemes: &'static Lexemes,
    /// Gives the outcome of the question's program if that asks for no derivation.
    pub marker: &'static Marking,
}

impl System {
    pub fn claims(&self, extension: &str) -> bool {
        self.extensions.iter().any(|own| own.eq_ignore_ascii_case(extension))
    }

    /// How a command line names it.
    pub fn argument(&self) -> String {
        self.file
            .map_or(self.name.to_owned(), |file| shlex::try_quote(file).map_or(file.to_owned(), Into::into))
    }

    /// Reads a rule's example. A rule file's is a program or a goal.
    pub fn example<'a>(&self, example: &'a str, mode: Mode) -> Request<'a> {
        let request = Request::example(example, mode);
        if self.file.is_some() { Request { text: example, phrase: None, ..request } } else { request }
    }

    /// Why it cannot do what is asked, whatever the program is.
    pub fn objection(&self, request: &Request) -> Option<String> {
        let (language, has_given) =
            (self.language, request.phrase.is_some_and(|phrase| phrase.given.is_some()));
        Some(match (request.action, self.file) {
            (Action::Trace, Some(file)) if !self.traces => format!("{file} names no judgment for steps; add a line such as `step e means e → ?`"),
            (Action::Trace, None) => format!("{language} has no small steps; `--trace` is for a rule file that has"),
            (Action::Run | Action::Evaluate, Some(file)) if !self.evaluates => format!("{file} names no judgment for evaluation; add a line such as `eval e means e ⇓ ?`"),
            (Action::Run | Action::Evaluate, None) if !self.evaluates => format!("{language} has only typing rules here, so its programs cannot be evaluated"),
            (action, _) if action != Action::Check && has_given => "`--given` gives types but no values, so there is nothing to evaluate in; declare the names in the expression".to_owned(),
            _ if !request.with.is_empty() && !self.takes_declarations => format!("`--with` brings in declarations of ΔΔLang, and this is {language}"),
            _ => return None,
        })
    }

    pub fn judge(&'static self, request: &Request) -> Outcome {
        if let Some(message) = self.objection(request) {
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
