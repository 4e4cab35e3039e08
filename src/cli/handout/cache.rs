//! Keeps `derive-cache/` on the disk.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use super::block::Expander;
use crate::cli::output::write_file;
use crate::document::Numbering;
use crate::handout::cache::{self, FOLDER, LIST_ENDING, List, Need, Read, TYPST_INDEX};
use crate::render::Counted;
use crate::source::normalised;

pub struct Cache {
    /// The folder that holds it.
    base: PathBuf,
    own_list: PathBuf,
    /// What this document needed before.
    pub earlier: BTreeMap<String, Need>,
    /// What the other documents need.
    pub others: Vec<(String, Need)>,
}

/// How many names and pieces a document has had so far.
#[derive(Default)]
pub struct Tally(usize);

impl Tally {
    /// A block is measured with numbers as long as those that it is likely to get.
    pub fn counted(&self) -> Counted {
        Counted { start: if self.0 < 80 { 9 } else { 99 } }
    }

    pub fn add(&mut self, numbering: &Numbering) {
        self.0 += numbering.pieces().max(numbering.names());
    }
}

impl Cache {
    pub fn open(base: &Path, document: &str) -> Self {
        let own_list = base.join(FOLDER).join(format!("{}{LIST_ENDING}", document.replace(['/', '\\'], "-")));
        let paths = fs::read_dir(base.join(FOLDER)).into_iter().flatten().flatten().map(|entry| entry.path());
        let mut paths: Vec<_> =
            paths.filter(|path| path.to_string_lossy().ends_with(LIST_ENDING) && *path != own_list).collect();
        paths.sort();
        let entries = |path: &PathBuf| {
            fs::read(path).ok().and_then(|bytes| List::read(&bytes)).map(|list| list.entries)
        };
        let (earlier, others) =
            (entries(&own_list).unwrap_or_default(), paths.iter().filter_map(entries).flatten().collect());
        Self { base: base.to_owned(), own_list, earlier, others }
    }

    /// The files that the expander has read since it had read so many.
    pub fn reads(&self, expander: &Expander, since: usize) -> Vec<Read> {
        let mut paths = expander.files_read[since..].to_vec();
        paths.sort();
        paths.dedup();
        let read =
            |path: PathBuf| Some(Read { path: path_from(&self.base, &path), bytes: fs::read(&path).ok()? });
        paths.into_iter().filter_map(read).collect()
    }

    /// `texts` has the entry of each block that has one. A block that failed loses its old one.
    pub fn store(
        &self,
        needs: BTreeMap<String, Need>,
        texts: &BTreeMap<String, Option<String>>,
    ) -> Result<(), String> {
        let list = List::new(needs);
        let path = |entry: &str, need: &Need| self.base.join(FOLDER).join(need.file_name(entry));
        write_if_changed(&self.own_list, &list.write())?;
        let remove = |path: PathBuf| match fs::remove_file(&path) {
            Err(error) if path.exists() => {
                Err(format!("{} cannot be removed: {}", path.display(), error.kind()))
            }
            _ => Ok(()),
        };
        for (entry, need) in &list.entries {
            match texts.get(entry) {
                Some(Some(text)) => write_if_changed(&path(entry, need), text)?,
                Some(None) => remove(path(entry, need))?,
                None => {}
            }
        }
        let is_needed = |entry: &String| {
            list.entries.contains_key(entry) || self.others.iter().any(|other| other.0 == *entry)
        };
        self.earlier
            .iter()
            .filter(|(entry, _)| !is_needed(entry))
            .try_for_each(|(entry, need)| remove(path(entry, need)))?;
        let all = list.entries.iter().chain(self.others.iter().map(|(entry, need)| (entry, need)));
        let index = cache::typst_index(all.filter(|(entry, need)| path(entry, need).exists()));
        write_if_changed(&self.base.join(FOLDER).join(TYPST_INDEX), &index)
    }
}

/// A tool that watches the file is not woken for nothing.
pub fn write_if_changed(path: &Path, text: &str) -> Result<(), String> {
    if fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        Ok(())
    } else {
        write_file(path, text.as_bytes())
    }
}

/// The way from a folder to a file, with `/`.
pub fn path_from(folder: &Path, file: &Path) -> String {
    let [folder, file] = [folder, file]
        .map(|path| normalised(&std::path::absolute(Path::new(".").join(path)).unwrap_or_default()));
    let shared = folder.components().zip(file.components()).take_while(|(own, other)| own == other).count();
    let up = folder.components().skip(shared).map(|_| "..".into());
    up.chain(file.iter().skip(shared).map(|name| name.to_string_lossy())).collect::<Vec<_>>().join("/")
}
