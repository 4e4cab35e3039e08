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
use crate::text::visible;

pub fn check(arguments: &Check) -> Status {
    let judge = Judge::new(&arguments.programs.input, Action::Check, arguments.steps)?;
    let (mut status, mut annotations) = (0, Vec::new());
    for outcome in judge.all(&arguments.programs) {
        status = status.max(outcome.verdict.exit_status());
        match arguments {
            Check { github: true, feedback, .. } => {
                annotations.push(github::annotations(&outcome, *feedback))
            }
            _ if arguments.programs.json => print(json::verdict(&outcome))?,
            _ => print(in_words(&outcome, screen(stdout())))?,
        }
    }
    print(github::in_turns(annotations))?;
    Ok(status)
}

pub fn in_words(outcome: &Outcome, screen: terminal::Screen) -> String {
    let report = terminal::report(&Report::new(outcome), screen);
    let gap = if report.is_empty() { "" } else { "\n" };
    format!("{report}{gap}{}: {}\n", visible(outcome.name()), outcome.summary())
}
