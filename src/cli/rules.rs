//! `derive rules`: the systems, a rule sheet, or some rules with examples.

use super::Status;
use super::arguments::Rules;
use super::format::Format;
use crate::document::Sheet;
use crate::languages::SYSTEMS;

pub fn rules(Rules { choice, output }: &Rules) -> Status {
    let format = output.format()?;
    let (bytes, stem) = match choice.system {
        None if format == Format::Terminal => (systems().into(), "systems".to_owned()),
        None => return Err("a rule sheet needs a system; `derive rules` lists them".to_owned()),
        Some(system) => {
            let sheet =
                Sheet::new(system, &choice.names, choice.eval, choice.examples || !output.page.fragment)?;
            let mut numbering = output.page.numbering();
            (output.render(&sheet.document(&mut numbering)?, format)?, format!("{}-rules", system.name))
        }
    };
    output.deliver(&bytes, format, &stem, &[])?;
    Ok(0)
}

fn systems() -> String {
    let row = |name: &str, extensions: &str, summary: &str| format!("{name:<15}{extensions:<13}{summary}\n");
    let rows = SYSTEMS.iter().map(|system| {
        let extensions: Vec<_> = system.extensions.iter().map(|extension| format!(".{extension}")).collect();
        row(system.name, &extensions.join(" "), &format!("{}: {}", system.language, system.summary))
    });
    let closing =
        "\n`derive rules SYSTEM` prints a system's rules, and `derive rules SYSTEM RULE` explains one.\n";
    row("system", "default for", "rules") + &rows.collect::<String>() + closing
}
