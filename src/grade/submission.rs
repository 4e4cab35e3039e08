//! What grading keeps of each submission, and how much of it a student is told.

use crate::document::{Problem, Report};
use crate::render::terminal::{self, Screen};
use crate::system::{Feedback, Outcome, Verdict};
use crate::text::visible;

/// Bytes of a report inside another file.
const LONGEST_REPORT: usize = 20_000;

pub struct Submission {
    /// Its path within the graded folder. No two are the same.
    pub name: String,
    pub system: &'static str,
    pub verdict: Verdict,
    pub errors: usize,
    pub first_error: Option<FirstError>,
    /// Without repeats.
    pub causes: Vec<Cause>,
    /// What the student is told, as plain text.
    pub feedback: String,
    /// The path of its report within the output folder.
    pub report: Option<String>,
}

pub struct FirstError {
    pub rule: &'static str,
    pub line: Option<usize>,
    pub message: String,
}

/// A kind of failure that several submissions can share.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    /// The premise is in notation.
    Premise {
        language: &'static str,
        rule: &'static str,
        number: u8,
        premise: String,
    },
    Other(&'static str),
}

impl Submission {
    pub fn new(outcome: &Outcome, level: Feedback) -> Self {
        let (sources, system) = (&outcome.derivation.sources, outcome.system);
        let errors = || Problem::all(&outcome.derivation).filter(|problem| problem.failure.is_error());
        let first_error = errors().next().map(|problem| FirstError {
            rule: problem.rule.map_or("", |rule| rule.name),
            line: problem.failure.span.map(|span| sources.file(span).line_of(span.start)),
            message: visible(&problem.failure.message),
        });
        let cause = |problem: Problem| match problem.rule.zip(problem.premise) {
            Some((rule, number)) => {
                // A rule file's conclusion can set a condition, which counts as one more premise.
                let premise = system
                    .calculus
                    .spell(rule.premises.get(usize::from(number) - 1).unwrap_or(&rule.conclusion));
                Cause::Premise { language: system.language, rule: rule.name, number, premise }
            }
            None => Cause::Other(outcome.in_words()),
        };
        let mut causes: Vec<_> = errors().map(cause).collect();
        causes.sort();
        causes.dedup();
        let (name, verdict) = (visible(outcome.name()), outcome.verdict);
        let feedback = feedback(outcome, level);
        Self {
            name,
            system: system.name,
            verdict,
            errors: outcome.error_count(),
            first_error,
            causes,
            feedback,
            report: None,
        }
    }
}

fn feedback(outcome: &Outcome, level: Feedback) -> String {
    let mut report = match level.for_outcome(outcome) {
        Feedback::Verdict => String::new(),
        Feedback::Location => locations(outcome),
        Feedback::Full => terminal::report(&Report::new(outcome), Screen::PLAIN),
    };
    if report.len() > LONGEST_REPORT {
        let end = report.floor_char_boundary(LONGEST_REPORT);
        report.truncate(report[..end].rfind('\n').unwrap_or(end));
        report += "\n\n[The report is cut here, because it is too long. Fix the errors above first.]\n";
    }
    format!(
        "{}: {}\n{}{report}",
        visible(outcome.name()),
        outcome.in_words(),
        if report.is_empty() { "" } else { "\n" }
    )
}

/// Where each error is, and nothing about its cause.
fn locations(outcome: &Outcome) -> String {
    let errors = Problem::all(&outcome.derivation).filter(|problem| problem.failure.is_error());
    errors.map(|problem| format!("{}: error\n", problem.origin())).collect()
}
