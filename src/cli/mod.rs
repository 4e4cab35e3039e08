//! One module for each command. All file and terminal I/O is in here.

mod arguments;
mod check;
mod format;
mod input;
mod output;
mod run;
mod show;
mod templates;

use std::process::ExitCode;

use clap::Parser;

use arguments::{Arguments, Command};

/// The exit status, or why there is no judgement.
type Status = Result<u8, String>;

pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let status = match arguments.command {
        None => show::show(&arguments.show),
        Some(Command::Check(arguments)) => check::check(&arguments),
        Some(Command::Run(arguments)) => run::run(&arguments),
        Some(Command::Templates { folder }) => templates::copy_out(&folder),
    };
    ExitCode::from(status.unwrap_or_else(|message| {
        output::complain(&message);
        2
    }))
}
