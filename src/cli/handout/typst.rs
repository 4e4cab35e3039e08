//! Expands the blocks of a Typst project, or fills the cache if it imports `derive.typ`.

use std::collections::BTreeMap;
use std::path::Path;

use super::block::{Expander, Layout, Task};
use super::cache::{Cache, Tally, path_from};
use super::project::{Disk, Edits, Plan};
use super::{NO_SLIDES, warn_of_fit};
use crate::cli::output::remark;
use crate::document::{Document, Numbering};
use crate::handout::cache::{self, FOLDER, Need, Variant};
use crate::handout::typst::{Scan, scan};
use crate::handout::{Folder, Place};
use crate::layout::{Gauge, Host, NARROWEST};
use crate::render::typst;
use crate::text::counted;

/// The places that a cached block is fitted to, for text of 10 pt. Each width is this part of the one before.
const NARROWING: f32 = 0.86;
const WIDEST: f32 = 720.0;
const HEIGHTS: [f32; 2] = [Place::USUAL.height, 120.0];

pub fn expand_or_fill_cache(expander: &mut Expander) -> Result<(), String> {
    let (disk, name) = Disk::around(&expander.arguments.document);
    let scan = scan(&disk, &name)?;
    let plan = Plan::new(&disk, &scan.project, 0, expander.output());
    match &scan.package {
        Some(package) if expander.arguments.output.is_none() => fill_cache(expander, &scan, &plan, package),
        _ => expand(expander, &scan, &plan),
    }
}

fn host(layout: Layout, place: Place) -> Result<Host, String> {
    if layout.slides { Err(NO_SLIDES.to_owned()) } else { layout.host(place) }
}

/// The argument by which Typst follows the size of the text, unless a size was asked for.
fn following(layout: Layout, text_size: f32) -> String {
    if layout.size.is_some() { String::new() } else { format!(" size: {text_size},") }
}

fn expand(expander: &mut Expander, scan: &Scan, plan: &Plan) -> Result<(), String> {
    let (templates, mut numbering) = (expander.templates, Numbering::default());
    let mut edits = vec![Edits::new(); scan.project.files.len()];
    for (block, raw) in
        scan.project.blocks.iter().zip(&scan.raws).filter(|(block, _)| plan.expands(block.file))
    {
        let task = plan.task(block, expander.arguments.key);
        let call = expander.expand(
            task,
            &mut numbering,
            |document: &Document, layout: Layout, numbering: &mut Numbering| {
                let host = host(layout, block.place)?;
                let fitted = host.fit(document, Gauge::PRINT, numbering);
                warn_of_fit(task, host, &fitted, 1);
                let text_size = block.place.text_size;
                typst::embed(
                    &fitted,
                    &format!("{} line: {},", following(layout, text_size), block.line),
                    None,
                    templates,
                )
            },
        );
        let mut call = call.unwrap_or_default();
        if !scan.project.files[block.file].document.is_unicode() {
            // What is not ASCII is in strings, where an escape can stand for it.
            call = call
                .chars()
                .map(|c| if c.is_ascii() { c.to_string() } else { c.escape_unicode().to_string() })
                .collect();
        }
        let mark = if raw.is_in_question { "#metadata(\"derive\");" } else { "" };
        // The `;` ends the call even if a bracket follows it.
        edits[block.file]
            .push((block.range.clone(), if raw.is_in_markup { format!("{mark}#{call};") } else { call }));
    }
    if expander.gives_up() {
        return Ok(());
    }
    for (file, edits) in edits.iter_mut().enumerate().filter(|(_, edits)| !edits.is_empty()) {
        let mut own = scan.project.blocks.iter().zip(&scan.raws).filter(|(block, _)| block.file == file);
        edits.push((0..0, typst::preamble(own.any(|(_, raw)| raw.is_in_question), templates)?));
    }
    plan.deliver(edits, expander)
}

fn fill_cache(expander: &mut Expander, scan: &Scan, plan: &Plan, package: &Path) -> Result<(), String> {
    let (arguments, base) = (expander.arguments, plan.disk.0.join(package).with_file_name(""));
    if arguments.key || arguments.width.or(arguments.size).is_some() {
        return Err(format!(
            "{}: derive.typ fits each tree to its place, so this takes no `--width`, `--size` or `--key`; \
             give an option to the block, or write `#show: derive.with(key: true)`",
            arguments.document.display()
        ));
    }
    let cache = Cache::open(&base, &path_from(&base, &arguments.document));
    let (mut needs, mut texts, mut tally) = (BTreeMap::new(), BTreeMap::new(), Tally::default());
    let mut programs: BTreeMap<_, _> = (cache.others.iter())
        .filter_map(|(entry, need)| match need {
            Need::Typst { reads, .. } if !reads.is_empty() => Some((entry.clone(), reads.clone())),
            _ => None,
        })
        .collect();
    for (block, raw) in scan.project.blocks.iter().zip(&scan.raws) {
        let (task, read_before) = (plan.task(block, false), expander.files_read.len());
        let is_exercise =
            block.words.contains("--exercise") || block.words.trim_start().starts_with("verify");
        let made = variants(expander, task, &mut tally).and_then(|blank| match is_exercise {
            true => Some((blank, variants(expander, Task { fills_in: true, ..task }, &mut tally)?)),
            false => Some((blank, Vec::new())),
        });
        let (entry, reads) = (cache::checksum(raw.text.as_bytes()), cache.reads(expander, read_before));
        let mut text = made.map(|(blank, key)| cache::typst_entry(&reads, &blank, &key));
        let paths: Vec<_> = reads.into_iter().map(|read| read.path).collect();
        if text.is_some() && *programs.entry(entry.clone()).or_insert_with(|| paths.clone()) != paths {
            let message = "a block with the same text, here or in a document that shares the cache, reads another file; \
                name this one by a longer path";
            expander.fail(2, &task.about(message));
            text = None;
        }
        needs.insert(entry.clone(), Need::Typst { text: raw.text.clone(), reads: paths });
        texts.insert(entry, text);
    }
    cache.store(needs, &texts)?;
    if texts.is_empty() {
        expander.warn_of_no_blocks();
    } else if expander.status == 0 {
        let folder = plan.disk.name(&package.with_file_name(FOLDER));
        remark(&format!("{folder} has the trees of {}; Typst now shows them", counted(texts.len(), "block")));
    }
    Ok(())
}

/// Typst cannot tell us a block's place, so the block is fitted to a range of them, from wide to narrow.
fn variants(expander: &mut Expander, task: Task, tally: &mut Tally) -> Option<Vec<Variant>> {
    let (templates, counted) = (expander.templates, tally.counted());
    let typeset = |document: &Document, layout: Layout, numbering: &mut Numbering| {
        let (before, mut variants) = (numbering.clone(), Vec::new());
        let mut width = Some(WIDEST);
        while let Some(own) = width {
            let mut narrowest = own;
            for height in HEIGHTS {
                *numbering = before.clone();
                let place = Place { width: own, height, ..Place::USUAL };
                let fitted =
                    host(Layout { size: None, ..layout }, place)?.fit(document, Gauge::PRINT, numbering);
                let rows = typst::embed(&fitted, " size: 10,", Some(counted), templates)?;
                let (pieces, names) = (numbering.pieces(), numbering.names());
                variants.push(Variant {
                    width: fitted.reach.width(),
                    height: fitted.tallest(),
                    size: layout.size,
                    pieces,
                    names,
                    rows,
                });
                narrowest = narrowest.min(fitted.reach.width());
                if fitted.tallest() <= HEIGHTS[1] {
                    break;
                }
            }
            let is_last = layout.width.is_some() || narrowest <= NARROWEST;
            width = (!is_last).then(|| (NARROWING * own).min(narrowest - 1.0).max(NARROWEST));
        }
        tally.add(numbering);
        Ok(variants)
    };
    expander.expand(task, &mut Numbering::after(counted.start), typeset)
}
