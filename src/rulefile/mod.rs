//! A `System` made from a text file.
//!
//! `frame` reads the file, `grammar` its productions, and `rules` its rules, which `parse` reads by that grammar.
//! `search` decides a goal, and `tell` records what it has found.

pub mod frame;
mod goal;
mod grammar;
mod judge;
mod language;
mod locations;
mod marker;
mod markup;
mod parse;
mod rules;
mod search;
mod shape;
mod sheet;
mod tell;

pub use frame::extensions;
use frame::syntax::Example;
use frame::{Frame, Purpose};
use language::Language;

use crate::derivation::{Failure, Rule, Status};
use crate::limits::{exceed, guard};
use crate::source::{File, Sources, Span};
use crate::system::marker::Question;
use crate::system::{Outcome, System, Verdict};

/// A small commented file to start from, with `NAME` for its name.
pub const STARTER: &str = include_str!("starter.rules");

type Checked<T> = Result<T, Box<Failure>>;

/// Takes the name of a file and a path in it. Gives the name and the text of the file there, or why there is none.
pub type Reader<'a> = dyn Fn(&str, &str) -> Result<(String, String), String> + 'a;

pub struct RuleFile {
    /// `None` if the file has an error.
    pub system: Option<&'static System>,
    sources: Sources,
    frame: Frame,
    failures: Vec<Failure>,
}

/// `name` is how a command line names the file. The system lives as long as the process.
pub fn load(name: &str, text: &str, reader: &Reader) -> RuleFile {
    let (mut sources, mut failures, mut frame) = (Sources::new(name, text, 1), Vec::new(), Frame::default());
    let language = guard(|| {
        frame = frame::gather(&mut sources, reader).map_err(|failure| failures.push(*failure)).ok()?;
        Language::new(&frame, &sources, &mut failures)
    });
    let language = language.map_err(|limit| failures.push(limit.into())).ok().flatten();
    RuleFile { system: language.map(|own| system(name, &frame, leaked(own))), sources, frame, failures }
}

fn system(file: &str, frame: &Frame, language: &'static Language) -> &'static System {
    let stem = file.rsplit(['/', '\\']).next().unwrap_or(file).trim_end_matches(".rules");
    let name = leak(frame.name.as_ref().map_or(stem, |own| &own.text).to_owned());
    let title = frame.title.as_ref().map(|own| own.text.split_whitespace().collect::<Vec<_>>().join(" "));
    let has = |purpose| language.entry(purpose).is_some();
    leaked(System {
        name: if name.is_empty() { "rules" } else { name },
        language: title.map_or(name, leak),
        summary: "",
        extensions: leak_all(
            frame.extensions.iter().map(|own| leak(own.text.trim_start_matches('.').to_owned())),
        ),
        siblings: &[],
        calculus: sheet::calculus(&language.grammar, &language.rules, &language.declared, &language.entries),
        file: Some(leak(file.to_owned())),
        evaluates: has(Purpose::Eval) || has(Purpose::Step),
        traces: has(Purpose::Step),
        unifies: false,
        takes_declarations: false,
        record: leaked(|request: &_, recorder: &mut _, results: &mut _| {
            judge::judge(language, request, recorder, results)
        }),
        marker: leaked(move |question: Question| marker::new(language, question)),
        lexemes: leaked(|file: &File| {
            let is_program = file.base == 0 && !language.has_relation(&file.text);
            let parser = language
                .entries
                .first()
                .filter(|_| is_program)
                .map_or_else(|| language.goal_parser(), |own| language.program_parser(own));
            parser.lexemes(&language.grammar, file)
        }),
    })
}

impl RuleFile {
    /// Its own name, then those of the files that it extends.
    pub fn files(&self) -> impl Iterator<Item = &str> {
        self.sources.files().iter().map(|file| file.name.as_str())
    }

    /// Its errors and warnings. If it `runs_examples`, also each example that does not do what it says.
    pub fn problems(&self, runs_examples: bool) -> Outcome {
        let mut failures = self.failures.clone();
        if let Some(system) = self.system.filter(|_| runs_examples) {
            failures.extend(self.wrong_examples(system));
        }
        Outcome::of_rule_file(self.sources.clone(), failures)
    }

    /// Those of the files that it extends may mean something else by now, and are not run.
    fn wrong_examples(&self, system: &'static System) -> Vec<Failure> {
        let mut failures = Vec::new();
        for group in system.calculus.groups {
            for rule in group.all() {
                let is_it = |own: &&frame::Rule| {
                    own.name.text == rule.name && self.sources.program().span().contains(own.name.span())
                };
                for example in self.frame.rules.iter().find(is_it).into_iter().flat_map(|own| &own.examples) {
                    let outcome = system.judge(&system.example(&example.text.text, group.mode));
                    let failure = wrong_example(rule, example, &outcome);
                    // Each of these takes seconds.
                    if outcome.verdict == Verdict::Limit {
                        failures.extend(failure.map(|own| own.note("the later examples are not run")));
                        return failures;
                    }
                    failures.extend(failure);
                }
            }
        }
        failures
    }
}

fn wrong_example(rule: &Rule, example: &Example, outcome: &Outcome) -> Option<Failure> {
    let name = rule.name;
    let is_rejected = matches!(outcome.verdict, Verdict::RejectType | Verdict::RuntimeError);
    let message = match (example.holds, outcome.verdict) {
        (true, Verdict::Accept) if outcome.derivation.application(rule, Status::Holds).is_some() => {
            return None;
        }
        (true, Verdict::Accept) => format!("this example holds, but its derivation does not use {name}"),
        (false, _) if is_rejected => return None,
        (false, Verdict::Accept) => "this example should fail, but it has a derivation".to_owned(),
        (true, _) if is_rejected => "this example should hold, but it has no derivation".to_owned(),
        _ => format!("this example is {}", outcome.in_words()),
    };
    let cause =
        |failure: &Failure| match outcome.verdict == Verdict::RejectSyntax && !failure.label.is_empty() {
            true => format!("{}: {}", failure.message, failure.label),
            false => failure.message.clone(),
        };
    let mut failure = Failure::new(example.text.span(), message);
    failure.notes.extend(outcome.derivation.failures.first().map(cause));
    Some(failure)
}

fn refuse<T>(span: Span, message: impl Into<String>) -> Checked<T> {
    Err(Box::new(Failure::new(span, message)))
}

/// A blank may follow its sign.
fn integer(text: &str, span: Span) -> i64 {
    let digits = text.trim_start_matches(['-', '−']).trim_start();
    let signed = if digits.len() < text.len() { format!("-{digits}") } else { digits.to_owned() };
    signed.parse().unwrap_or_else(|_| exceed("this number needs more than 64 bits".to_owned(), Some(span)))
}

fn leaked<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

fn leak(text: String) -> &'static str {
    text.leak()
}

fn leak_all<T>(items: impl IntoIterator<Item = T>) -> &'static [T] {
    Vec::from_iter(items).leak()
}
