//! Proof trees and explained rejections for teaching languages.
//!
//! The product is the `derive` command. The library offers its verdicts and reports:
//!
//! ```
//! let checked = derive::check("xi", "half.xi", "half(n: int): int { return n > 2 }").unwrap();
//! assert!(!checked.is_accepted());
//! assert!(checked.report().contains("`n > 2` is a bool, but an int is needed here"));
//! ```

mod cli;
mod derivation;
mod document;
mod grade;
mod handout;
mod languages;
mod layout;
mod limits;
mod proof;
mod render;
mod rulefile;
mod serve;
mod source;
mod system;
#[cfg(test)]
mod tests;
mod text;

use document::Report;
use system::{Outcome, Request, Verdict};

/// The result of [`check`].
pub struct Checked(Outcome);

/// Checks a program under the rules of a system. `None` if there is no system of that name.
pub fn check(system: &str, file_name: &str, program: &str) -> Option<Checked> {
    let system = languages::named(system)?;
    Some(Checked(match source::program_text(program.into()) {
        Ok(text) => system.judge(&Request::new(file_name, &text)),
        Err(refusal) => Outcome::refused(Some(system), file_name, refusal),
    }))
}

impl Checked {
    pub fn is_accepted(&self) -> bool {
        self.0.verdict == Verdict::Accept
    }

    /// What `derive check` prints about errors and warnings.
    pub fn report(&self) -> String {
        render::terminal::report(&Report::new(&self.0), render::terminal::Screen::PLAIN)
    }

    /// What `derive check --json` prints.
    pub fn json(&self) -> String {
        render::json::verdict(&self.0)
    }
}

/// Runs the `derive` command with the arguments of the process.
pub fn main() -> std::process::ExitCode {
    cli::main()
}
