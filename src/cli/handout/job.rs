//! `derive handout JOB.derive`: fills the cache with the trees that a LaTeX run has asked for.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use super::block::{Expander, Layout, Task};
use super::cache::{Cache, Tally, path_from, write_if_changed};
use super::latex::frames;
use super::project::Disk;
use super::warn_of_fit;
use crate::cli::output::remark;
use crate::document::{Document, Numbering};
use crate::handout::cache::{self, FOLDER, Need, Variant};
use crate::handout::job::{self, Job, Measures, Request};
use crate::handout::{Block, Folder, Project, latex};
use crate::render::latex::{Embedding, Package};
use crate::source::normalised;
use crate::text::counted;

/// How far ahead the clock of a file server may be.
const CLOCK_SKEW: Duration = Duration::from_secs(300);

pub fn fill_cache(expander: &mut Expander) -> Result<(), String> {
    let (arguments, path) = (expander.arguments, &expander.arguments.document);
    if arguments.output.is_some()
        || arguments.key
        || arguments.style.is_some()
        || arguments.width.or(arguments.size).is_some()
    {
        return Err(format!(
            "{}: TeX has settled the place of each block, so this takes no `-o`, `--width`, `--size`, `--style` or `--key`; \
             give an option to the block, or write `\\usepackage[key]{{derive}}`",
            path.display()
        ));
    }
    let (folder, name) = Disk::around(path);
    let text = folder.read(&name).map_err(|cause| {
        format!("{}: {cause}; LaTeX writes it for a document with `\\usepackage{{derive}}`", path.display())
    })?;
    let job = job::read(&text.text)
        .map_err(|fault| format!("{}:{}: {}", path.display(), fault.line, fault.message))?;
    let mut sources = Sources { disk: folder_of_run(&job, folder), read: BTreeMap::new() };
    let cache = Cache::open(&sources.disk.0, &name.to_string_lossy());
    let mut needs = if job.is_partial { cache.earlier.clone() } else { BTreeMap::new() };
    let (mut texts, mut tally) = (BTreeMap::new(), Tally::default());
    for request in &job.requests {
        if texts.contains_key(&request.entry) {
            continue;
        }
        if sources.has_dropped(request, path) {
            remark(&format!("{} has changed since LaTeX read it; run LaTeX again", request.file.display()));
            needs.extend(
                cache
                    .earlier
                    .get_key_value(&request.entry)
                    .map(|(entry, need)| (entry.clone(), need.clone())),
            );
            continue;
        }
        let alike = job.requests.iter().filter(|other| other.entry == request.entry);
        let own: Vec<_> = alike.map(|other| other.measures.clone()).collect();
        let read_before = expander.files_read.len();
        let variants = variants(
            expander,
            request,
            &mut sources,
            &places(&own, &request.entry, &cache),
            own.len(),
            &mut tally,
        );
        let entry =
            variants.map(|variants| cache::latex_entry(&cache.reads(expander, read_before), &variants));
        texts.insert(request.entry.clone(), entry);
        needs.insert(request.entry.clone(), Need::Latex(own));
    }
    cache.store(needs, &texts)?;
    let stamp_path = path.with_extension("derived");
    let round = rounds_in(&stamp_path) + u64::from(job.requests.iter().any(|request| !request.is_current));
    write_if_changed(&stamp_path, &stamp(&texts, round, expander, &sources.disk.0))?;
    if job.requests.is_empty() {
        expander.warn_of_no_blocks();
    } else if expander.status == 0 {
        let (blocks, folder) = (counted(texts.len(), "block"), sources.disk.name(Path::new(FOLDER)));
        remark(&format!("{folder} has the trees of {blocks}; the next LaTeX run shows them"));
    }
    Ok(())
}

/// The folder that TeX ran in. With `-outdir` that is not the one that it wrote to.
fn folder_of_run(job: &Job, own: Disk) -> Disk {
    let candidates = [own.0.clone(), PathBuf::new(), normalised(&own.0.join(".."))];
    let has_source = |disk: &Disk| job.requests.iter().any(|request| disk.has(&request.file));
    let find = |test: &dyn Fn(&Disk) -> bool| candidates.iter().cloned().map(Disk).find(test);
    find(&has_source).or_else(|| find(&|disk| disk.has(Path::new("derive.sty")))).unwrap_or(own)
}

/// The places of this document first, and then those where others show the same block.
fn places(own: &[Measures], entry: &str, cache: &Cache) -> Vec<Measures> {
    let mut places = own.to_vec();
    for (_, need) in cache.others.iter().filter(|other| other.0 == entry) {
        if let Need::Latex(theirs) = need {
            let new: Vec<_> = theirs.iter().filter(|place| !places.contains(place)).cloned().collect();
            places.extend(new);
        }
    }
    places
}

/// Only the first `own` places get warnings.
fn variants(
    expander: &mut Expander,
    request: &Request,
    sources: &mut Sources,
    places: &[Measures],
    own: usize,
    tally: &mut Tally,
) -> Option<Vec<(Measures, Variant)>> {
    let (file, in_source) = sources.locate(request);
    let block = request.block(in_source.as_ref()).map_err(|message| {
        let line = in_source.as_ref().map_or(request.line, |block| block.line);
        expander.fail(2, &format!("{}:{line}: {message}", file.display()))
    });
    let (block, counted) = (block.ok()?, tally.counted());
    let task =
        Task { block: &block, file: &file, main_folder: &sources.disk.0, fills_in: request.has("key") };
    let embedding =
        Embedding { package: Package::Derive, counted: Some(counted), templates: expander.templates };
    let typeset = |document: &Document, layout: Layout, numbering: &mut Numbering| {
        let (before, mut variants) = (numbering.clone(), Vec::new());
        for (index, measures) in places.iter().enumerate() {
            let mut place = measures.place(request.has("frame"));
            // TeX has no width for a table's cell, but the source tells how many columns share the line.
            if let Some(block) = in_source.as_ref().filter(|_| request.has("cell")) {
                place.width = place.width.min(block.place.width);
            }
            *numbering = before.clone();
            let (rows, width, height) = if layout.slides {
                let is_allowed = request.has("beamer") && !request.has("frame");
                (
                    frames(&embedding, document, layout, place.width, is_allowed, numbering)?,
                    place.width,
                    place.height,
                )
            } else {
                let host = layout.host(place)?;
                let embedded = embedding.in_host(document, host, None, numbering)?;
                if index < own {
                    warn_of_fit(task, host, &embedded.fitted, embedded.slides);
                }
                (embedded.latex, embedded.fitted.reach.width(), embedded.fitted.tallest())
            };
            let (pieces, names) = (numbering.pieces(), numbering.names());
            variants
                .push((measures.clone(), Variant { width, height, size: layout.size, pieces, names, rows }));
        }
        tally.add(numbering);
        // Whichever document is compiled last, the entry is the same.
        variants.sort_by(|(first, _), (second, _)| {
            [first.width, first.height, first.size]
                .partial_cmp(&[second.width, second.height, second.size])
                .unwrap_or(std::cmp::Ordering::Equal)
                .reverse()
        });
        Ok(variants)
    };
    expander.expand(task, &mut Numbering::after(counted.start), typeset)
}

/// `JOB.derived`, from which latexmk learns that the cache has changed, and which programs to watch.
/// `round` counts the times that TeX lacked a tree, since a cache that was lost comes back the same.
fn stamp(texts: &BTreeMap<String, Option<String>>, round: u64, expander: &Expander, folder: &Path) -> String {
    let all: String = texts.values().flatten().map(String::as_str).collect();
    let mut reads: Vec<_> =
        expander.files_read.iter().map(|file| format!("% reads {}\n", path_from(folder, file))).collect();
    reads.sort();
    reads.dedup();
    format!("% {round} {}\n{}", cache::checksum(all.as_bytes()), reads.concat())
}

fn rounds_in(stamp: &Path) -> u64 {
    let text = fs::read_to_string(stamp).unwrap_or_default();
    text.split(' ').nth(1).and_then(|word| word.parse::<u32>().ok()).map_or(0, u64::from)
}

/// The LaTeX files of a run, as they are needed.
struct Sources {
    disk: Disk,
    read: BTreeMap<PathBuf, Project>,
}

impl Sources {
    /// Whether the block was edited away after TeX wrote the job.
    fn has_dropped(&mut self, request: &Request, job: &Path) -> bool {
        let changed = |path: &Path| path.metadata().and_then(|file| file.modified()).ok();
        // An archive from another time zone leaves files that are dated far ahead, and were not edited.
        let latest = SystemTime::now() + CLOCK_SKEW;
        let edited = changed(&self.disk.0.join(&request.file)).filter(|&time| time <= latest);
        edited > changed(job) && self.locate(request).1.is_none()
    }

    /// TeX does not know the name of its main file, so that may have to be found by the block.
    fn locate(&mut self, request: &Request) -> (PathBuf, Option<Block>) {
        let named = self.disk.has(&request.file).then(|| vec![request.file.clone()]);
        for path in named.unwrap_or_else(|| self.disk.files("tex")) {
            let scan = || latex::scan(&self.disk, &path).map(|scan| scan.project).unwrap_or_default();
            let project = self.read.entry(path.clone()).or_insert_with(scan);
            if let Some(block) = request.among(project.blocks.iter()) {
                return (self.disk.0.join(&project.files[block.file].path), Some(block.clone()));
            }
        }
        (self.disk.0.join(&request.file), None)
    }
}
