//! `derive run`: what a program prints, then its value and type.

use std::io::stderr;

use super::Status;
use super::arguments::Run;
use super::input::Judge;
use super::output::{print, print_aside, screen};
use crate::document::Report;
use crate::render::{json, terminal};
use crate::system::{Action, Results};

pub fn run(arguments: &Run) -> Status {
    let judge = Judge::new(&arguments.programs.input, Action::Run, arguments.steps)?;
    let mut status = 0;
    for outcome in judge.all(&arguments.programs) {
        status = status.max(outcome.verdict.exit_status());
        if arguments.programs.json {
            print(json::verdict(&outcome))?;
            continue;
        }
        let Results { ty, value, output, .. } = &outcome.results;
        let result = match (value, ty) {
            (Some(value), Some(ty)) => Some(format!("{value} : {ty}")),
            (value, _) => value.clone(),
        };
        print(output.iter().flatten().chain(&result).flat_map(|line| [line, "\n"]).collect::<String>())?;
        print_aside(&terminal::report(&Report::new(&outcome), screen(stderr())));
    }
    Ok(status)
}
