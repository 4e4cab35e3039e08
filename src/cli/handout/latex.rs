//! Expands the blocks of a LaTeX project.

use std::path::Path;

use clap::ValueEnum;

use super::block::{Expander, Layout};
use super::project::{Disk, Edits, Plan, is_same};
use super::{NO_SLIDES, warn_of_fit};
use crate::cli::output::{remark, warn};
use crate::document::{Document, Numbering};
use crate::handout::latex::{Scan, scan};
use crate::handout::{Block, Folder};
use crate::layout::{NARROWEST, Page};
use crate::render::latex::{self, Embedding, Origin, Package};
use crate::source::normalised;
use crate::text::listed;

pub fn expand(expander: &mut Expander) -> Result<(), String> {
    let (arguments, templates) = (expander.arguments, expander.templates);
    let (disk, name) = Disk::around(&arguments.document);
    let alone = scan(&disk, &name)?;
    let whole = (!alone.is_whole()).then(|| whole_of(&arguments.document)).flatten();
    let (disk, scan, named) = whole.unwrap_or((disk, alone, 0));
    let loaded = scan.packages.iter().find_map(|package| Package::from_str(package, false).ok());
    let package = arguments.style.or(loaded).unwrap_or_default();
    let (embedding, mut numbering) = (Embedding { package, counted: None, templates }, Numbering::default());
    let plan = Plan::new(&disk, &scan.project, named, expander.output());
    let mut edits = vec![Edits::new(); scan.project.files.len()];
    for block in &scan.project.blocks {
        let (task, is_written) = (plan.task(block, arguments.key), plan.expands(block.file));
        expander.is_quiet = !is_written;
        if is_in_definition(block) {
            let message = "this block gets its text from a macro, so it cannot be expanded; \
                write it out, or use `\\usepackage{derive}` and latexmk";
            expander.fail(2, &task.about(message));
            continue;
        }
        let latex = expander.expand(
            task,
            &mut numbering,
            |document: &Document, layout: Layout, numbering: &mut Numbering| {
                if layout.slides {
                    return frames(
                        &embedding,
                        document,
                        layout,
                        block.place.width,
                        scan.may_be_beamer(),
                        numbering,
                    );
                }
                let text_size = layout.size.is_none().then_some(block.place.text_size);
                let host = layout.host(block.place)?;
                let embedded = embedding.in_host(
                    document,
                    host,
                    Some(Origin { line: block.line, text_size }),
                    numbering,
                )?;
                if is_written {
                    warn_of_fit(task, host, &embedded.fitted, embedded.slides);
                }
                Ok(embedded.latex)
            },
        );
        edits[block.file].push((block.range.clone(), latex.unwrap_or_default().trim_end().to_owned() + "{}"));
    }
    if expander.gives_up() {
        return Ok(());
    }
    if !edits[named].is_empty() || named == 0 && !scan.project.blocks.is_empty() {
        let packages = latex::packages(package, templates)?;
        edits[named].extend(scan.additions(named, &packages, &latex::macros(package, templates)?));
        say_what_a_part_needs(&disk, &scan, named, &packages);
    }
    plan.deliver(edits, expander)
}

/// As in `\deriveinput{#1}`, or `\newenvironment{tree}{\begin{derive}}{\end{derive}}`.
fn is_in_definition(block: &Block) -> bool {
    let is_parameter = |after: &str| after.starts_with(|first| ('1'..='9').contains(&first));
    block.words.starts_with('}')
        || block.program.is_empty() && block.words.split('#').skip(1).any(is_parameter)
}

pub fn frames(
    embedding: &Embedding,
    document: &Document,
    layout: Layout,
    width: f32,
    is_beamer: bool,
    numbering: &mut Numbering,
) -> Result<String, String> {
    if !is_beamer {
        return Err(NO_SLIDES.to_owned());
    }
    let page = Page::slide(Some(layout.width.unwrap_or(width).max(NARROWEST)));
    embedding.as_frames(document, page.with_size(layout.size)?, numbering)
}

/// The one document, in the part's folder or the folder above, that brings this part in.
fn whole_of(part: &Path) -> Option<(Disk, Scan, usize)> {
    let own = part.with_file_name("");
    let mut found = Vec::new();
    for folder in [own.clone(), normalised(&own.join(".."))] {
        let disk = Disk(folder.clone());
        for main in disk.files("tex") {
            let Some(scan) = scan(&disk, &main).ok().filter(Scan::is_whole) else { continue };
            let place = scan.project.files.iter().position(|file| is_same(&folder.join(&file.path), part));
            found.extend(place.map(|place| (Disk(folder.clone()), scan, place)));
        }
    }
    found.pop().filter(|_| found.is_empty())
}

fn say_what_a_part_needs(disk: &Disk, scan: &Scan, named: usize, packages: &str) {
    let [main, part] = [0, named].map(|file| disk.name(&scan.project.files[file].path));
    let missing = scan.missing(packages);
    if named != 0 {
        let loading = format!("; expand that too, or have it load {}", listed(&missing, "and"));
        remark(&format!(
            "{part} is read as a part of {main}{}",
            if missing.is_empty() { "" } else { &loading }
        ));
    } else if !scan.is_whole() {
        warn(&format!(
            "{part} is a part of a document that was not found, so its width is a guess, and the preamble must load {}",
            listed(&missing, "and")
        ));
    }
}
