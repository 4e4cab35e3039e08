//! One module for each command. All file and terminal I/O is in here.

mod arguments;
mod check;
mod format;
mod grade;
mod handout;
mod input;
mod interruption;
mod new;
mod output;
mod package;
mod reading;
mod rules;
mod run;
mod serve;
mod show;
mod systems;
mod templates;
mod verify;
mod watch;

use std::process::ExitCode;
use std::sync::{Mutex, MutexGuard, PoisonError};

use clap::CommandFactory;

use arguments::{Arguments, Command};

/// The exit status, or why there is no judgement.
type Status = Result<u8, String>;

pub fn main() -> ExitCode {
    let status = Arguments::of_process().and_then(|arguments| carry_out(&arguments));
    ExitCode::from(status.unwrap_or_else(|message| {
        output::complain(&message);
        2
    }))
}

fn carry_out(arguments: &Arguments) -> Status {
    match &arguments.command {
        None => watch::run(arguments.show.output.watch, || show::show(&arguments.show)),
        Some(Command::Check(arguments)) => check::check(arguments),
        Some(Command::Run(arguments)) => run::run(arguments),
        Some(Command::Verify(arguments)) => watch::run(arguments.output.watch, || verify::verify(arguments)),
        Some(Command::Serve(arguments)) => serve::serve(arguments),
        Some(Command::ServeOnce) => serve::once(),
        Some(Command::Rules(arguments)) => watch::run(arguments.output.watch, || rules::rules(arguments)),
        Some(Command::New { name }) => new::new(name),
        Some(Command::Handout(arguments)) => watch::run(arguments.watch, || handout::handout(arguments)),
        Some(Command::Package { folder, templates }) => package::package(folder, templates.as_deref()),
        Some(Command::Grade(arguments)) => grade::grade(arguments),
        Some(Command::Completions { shell }) => completions(*shell),
        Some(Command::Templates { folder }) => templates::copy_out(folder),
    }
}

fn completions(shell: clap_complete::Shell) -> Status {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "derive", &mut script);
    output::print(script).map(|()| 0)
}

/// A panic over one file must not cost the others their shared state.
fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
