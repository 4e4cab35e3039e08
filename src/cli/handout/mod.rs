//! `derive handout`: the trees for a document's derive blocks, in a cache or in their place.

mod block;
mod cache;
mod job;
mod latex;
mod markdown;
mod project;
mod typst;

use std::path::Path;

use super::arguments::Handout;
use super::format::{Format, refuse_pdf_name};
use super::output::{complain, warn};
use super::{Status, templates};
use crate::layout::{Fitted, Host};
use block::{Expander, Task};

const NO_SLIDES: &str = "`--slides` makes frames, so it needs a beamer document";

type Job = fn(&mut Expander) -> Result<(), String>;

pub fn handout(arguments: &Handout) -> Status {
    let path = &arguments.document;
    let about_file = |message: &str| Err(format!("{}: {message}", path.display()));
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let (format, run): (_, Job) = match extension.as_str() {
        "md" | "markdown" if arguments.markdown => (Format::Svg, markdown::with_pictures),
        "md" | "markdown" => (Format::Html, markdown::as_page),
        _ if arguments.markdown => return about_file("`--markdown` is for a document that ends in .md"),
        "tex" | "ltx" => (Format::Latex, latex::expand),
        "derive" => (Format::Latex, job::fill_cache),
        "typ" => (Format::Typst, typst::expand_or_fill_cache),
        _ => return about_file("a handout's name must end in .tex, .typ, .md or .derive"),
    };
    if let Some(output) = &arguments.output {
        refuse_pdf_name(output, "LaTeX and Typst stay what they are, and Markdown becomes HTML")?;
    }
    let templates = templates::load(arguments.templates.as_deref())?;
    let mut expander = Expander::new(arguments, format, &templates);
    run(&mut expander)?;
    Ok(expander.status)
}

impl Expander<'_> {
    /// None for standard output.
    fn output(&self) -> Option<&Path> {
        self.arguments.output.as_deref().filter(|output| *output != Path::new("-"))
    }

    /// Says so if a block has failed.
    fn gives_up(&self) -> bool {
        if self.status != 0 {
            complain(&format!("{}: nothing is written", self.arguments.document.display()));
        }
        self.status != 0
    }

    fn warn_of_no_blocks(&self) {
        warn(&format!("{}: no derive block was found", self.arguments.document.display()));
    }
}

/// Says where a tree could not be given what its place asks for.
fn warn_of_fit(task: Task, host: Host, fitted: &Fitted, slides: usize) {
    let mut messages = Vec::new();
    if fitted.reach.width() > host.width + 1.0 {
        messages
            .push("this place is too narrow for the tree; give it more room, or try `--brief`".to_owned());
    } else if fitted.size() < 0.9 * host.size {
        messages.push(format!("this place is narrow, so the tree is set in {:.1}pt", fitted.size()));
    }
    if fitted.tallest() > host.height + 1.0 {
        messages.push(
            "a piece of this tree is too tall for its place; try `--brief` or a smaller `--size`".to_owned(),
        );
    } else if slides > 1 {
        messages.push(format!(
            "this tree is too tall for its frame, so it takes {slides} slides; `--brief` or a smaller `--size` makes it shorter"
        ));
    }
    messages.iter().for_each(|message| warn(&task.about(message)));
}
