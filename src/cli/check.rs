//! `derive check`: verdicts and reports.

use std::io::stdout;

use super::Status;
use super::arguments::Check;
use super::input::Judge;
use super::output::{print, screen};
use crate::document::Report;
use crate::grade::github;
use crate::render::{json, terminal};
use crate::system::{Action, Outcome};
use crate::text::{counted, visible};

pub fn check(arguments: &Check) -> Status {
    let judge = Judge::new(&arguments.programs.input, Action::Check, arguments.steps)?;
    let mut status = 0;
    for outcome in judge.all(&arguments.programs) {
        status = status.max(outcome.verdict.exit_status());
        print(match arguments {
            Check { github: true, feedback, .. } => github::annotations(&outcome, *feedback),
            _ if arguments.programs.json => json::verdict(&outcome),
            _ => in_words(&outcome, screen(stdout())),
        })?;
    }
    Ok(status)
}

pub fn in_words(outcome: &Outcome, screen: terminal::Screen) -> String {
    let report = terminal::report(&Report::new(outcome), screen);
    let detail = match (&outcome.results.ty, outcome.error_count()) {
        _ if let Some(marks) = outcome.results.marks => format!(" ({})", marks.in_words()),
        (_, count @ 2..) => format!(" ({})", counted(count, "error")),
        (Some(ty), 0) => format!(", with type {ty}"),
        (None, 0) if let Some(value) = &outcome.results.value => format!(", and gives {value}"),
        _ => String::new(),
    };
    let gap = if report.is_empty() { "" } else { "\n" };
    format!("{report}{gap}{}: {}{detail}\n", visible(outcome.name()), outcome.in_words())
}
