//! `derive rules`: the systems, a rule sheet, or some rules with examples.

use std::io::stderr;
use std::path::Path;

use super::Status;
use super::arguments::Rules;
use super::format::Format;
use super::output::{print_aside, screen};
use super::systems::{Choice, load};
use crate::document::{Report, Sheet};
use crate::languages::SYSTEMS;
use crate::render::terminal;

pub fn rules(Rules { choice, output }: &Rules) -> Status {
    let format = output.format()?;
    let Some(own) = &choice.system else {
        return match format {
            Format::Terminal => output.deliver(systems().as_bytes(), format, None, &[]).map(|()| 0),
            _ => Err("a rule sheet needs a system; `derive rules` lists them".to_owned()),
        };
    };
    let found = own.find();
    let system = found.system?;
    let sheet = Sheet::new(system, &choice.names, choice.eval, choice.examples || !output.page.fragment)?;
    let bytes = output.render(&sheet.document(&mut output.page.numbering())?, format)?;
    output.deliver(
        &bytes,
        format,
        Some(Path::new(&format!("{}-rules.pdf", system.name.replace(['/', '\\'], "-")))),
        &found.files,
    )?;
    let Choice::File(path) = own else { return Ok(0) };
    // Last, where they are not scrolled away.
    let problems = load(path)?.problems(choice.names.is_empty());
    print_aside(&terminal::report(&Report::new(&problems), screen(stderr())));
    Ok(u8::from(problems.error_count() > 0))
}

fn systems() -> String {
    let row = |name: &str, extensions: &str, summary: &str| format!("{name:<15}{extensions:<13}{summary}\n");
    let rows = SYSTEMS.iter().map(|system| {
        let extensions: Vec<_> = system.extensions.iter().map(|extension| format!(".{extension}")).collect();
        row(system.name, &extensions.join(" "), &format!("{}: {}", system.language, system.summary))
    });
    let closing = "\n`derive rules SYSTEM` prints a system's rules, and `derive rules SYSTEM RULE` explains one.\n\
         `derive new NAME` starts a rule file for a language of your own.\n";
    row("system", "default for", "rules") + &rows.collect::<String>() + closing
}
