//! What grading keeps of each submission, and how much of it a student is told.

use super::cause::Cause;
use super::roster::Roster;
use crate::document::{Problem, Report};
use crate::limits::MAX_DETAILED_ERRORS;
use crate::render::terminal::{self, Screen};
use crate::system::{Feedback, Marks, Outcome, Verdict};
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
    /// Of a written derivation.
    pub marks: Option<Marks>,
    pub is_absent: bool,
}

pub struct FirstError {
    pub rule: &'static str,
    pub line: Option<usize>,
    pub message: String,
}

/// The students, and a submission for each of the roster's entries.
pub struct Class {
    pub roster: Roster,
    pub submissions: Vec<Submission>,
}

/// What one student or group has come to.
#[derive(Default)]
pub struct Standing {
    pub score: usize,
    pub max_score: usize,
    /// Required files that are missing or empty.
    pub missing: usize,
    pub marks: Option<Marks>,
}

impl Class {
    /// In the order of the roster's students.
    pub fn standings(&self) -> Vec<Standing> {
        let mut standings: Vec<_> = self.roster.students.iter().map(|_| Standing::default()).collect();
        for (entry, submission) in self.roster.entries.iter().zip(&self.submissions) {
            let standing = &mut standings[entry.student];
            standing.max_score += 1;
            standing.missing += usize::from(submission.is_absent);
            standing.score += usize::from(submission.verdict == Verdict::Accept);
            if let Some(own) = submission.marks {
                let Marks { right, wrong, open } = standing.marks.unwrap_or_default();
                standing.marks =
                    Some(Marks { right: right + own.right, wrong: wrong + own.wrong, open: open + own.open });
            }
        }
        standings
    }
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
        let mut causes: Vec<_> =
            errors().take(MAX_DETAILED_ERRORS).map(|problem| Cause::of(outcome, &problem)).collect();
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
            marks: outcome.results.marks,
            is_absent: false,
        }
    }

    /// For a required file that is missing or empty.
    pub fn absent(name: &str, system: &'static str, cause: &str, message: String) -> Self {
        Self {
            name: name.to_owned(),
            system,
            verdict: Verdict::Unreadable,
            errors: 1,
            feedback: format!("{message}\n"),
            first_error: Some(FirstError { rule: "", line: None, message }),
            causes: vec![Cause::Other(cause.to_owned())],
            report: None,
            marks: None,
            is_absent: true,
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
