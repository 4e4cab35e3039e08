//! `derive verify`: marks a derivation that someone wrote.

use std::io::stderr;

use super::Status;
use super::arguments::{Subject, Verify};
use super::check::in_words;
use super::format::Format;
use super::input::name_of;
use super::output::{print_aside, screen};
use crate::derivation::{Selection, View};
use crate::document::{Exhibit, Numbering, Options};
use crate::render::{json, terminal};
use crate::system::Outcome;

pub fn verify(Verify { answer, feedback, subject, output }: &Verify) -> Status {
    let format = output.format()?;
    if format == Format::Proof {
        return Err("`--proof` writes the derivation of a program: leave out `verify`".to_owned());
    }
    let judge = subject.judge()?;
    let outcome = judge.answer_in(answer, &name_of(answer), subject.goal(), *feedback);
    let status = outcome.verdict.exit_status();
    let options = Options {
        is_embedded: output.page.fragment || format == Format::Svg,
        ..subject.options_for_answer(format, &outcome)?
    };
    let bytes = match format {
        Format::Json => json::verdict(&outcome).into(),
        Format::Terminal if subject.part.unfold && outcome.derivation.root.is_some() => {
            let exhibit = Exhibit::new(&outcome, options, &mut Numbering::default())?;
            format!(
                "{}\n{}",
                terminal::derivation(&exhibit, output.screen()),
                in_words(&outcome, output.screen())
            )
            .into()
        }
        Format::Terminal => in_words(&outcome, output.screen()).into(),
        _ => {
            print_aside(&in_words(&outcome, screen(stderr())));
            if status == 2 {
                return Ok(status);
            }
            output.render(
                &Exhibit::new(&outcome, options, &mut output.page.numbering())?.into_document(),
                format,
            )?
        }
    };
    output.deliver(&bytes, format, Some(answer), &judge.files_read())?;
    Ok(status)
}

impl Subject {
    /// The selection has picked the goal, and a wrong step may stand above one that is right.
    pub fn options_for_answer(&self, format: Format, outcome: &Outcome) -> Result<Options, String> {
        let options = self.options(format, outcome)?;
        let view = View { focus_on_failure: false, ..options.view };
        Ok(Options {
            selection: Selection::default(),
            view,
            opens_on_failure: false,
            is_phrase: false,
            ..options
        })
    }
}
