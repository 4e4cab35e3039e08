//! Reads a project from the disk, and writes its expansion.

use std::fs;
use std::ops::Range;
use std::path::{Component, Path, PathBuf};

use super::block::{Expander, Task};
use crate::cli::output::{print, protect, remark, warn, write_file};
use crate::cli::reading::{is_file, note, read_bytes, why_unreadable};
use crate::cli::templates;
use crate::handout::cache::{FOLDER, TYPST_INDEX, typst_index};
use crate::handout::{Block, Folder, Project, splice};
use crate::source::{Decoded, Refusal, decode_verbatim, normalised};
use crate::text::listed;

pub struct Disk(pub PathBuf);

/// What replaces ranges of one file.
pub type Edits = Vec<(Range<usize>, String)>;

impl Folder for Disk {
    fn has(&self, path: &Path) -> bool {
        is_file(&self.0.join(path))
    }

    fn read(&self, path: &Path) -> Result<Decoded, String> {
        decode_verbatim(read_bytes(&self.0.join(path))?).map_err(Refusal::into_message)
    }

    fn name(&self, path: &Path) -> String {
        self.0.join(path).display().to_string()
    }
}

impl Disk {
    /// The folder of a file, and its name there.
    pub fn around(file: &Path) -> (Self, PathBuf) {
        (Self(file.with_file_name("")), file.file_name().unwrap_or_default().into())
    }

    /// The names of its files with this extension, in order.
    pub fn files(&self, extension: &str) -> Vec<PathBuf> {
        let entries = fs::read_dir(self.0.join(".")).into_iter().flatten().flatten();
        let names = entries.map(|entry| PathBuf::from(entry.file_name()));
        let mut names: Vec<_> =
            names.filter(|name| name.extension().is_some_and(|own| own == extension)).collect();
        names.sort();
        names
    }
}

pub fn is_same(first: &Path, second: &Path) -> bool {
    let real = |path: &Path| fs::canonicalize(Path::new(".").join(path)).ok();
    real(first).is_some_and(|first| Some(first) == real(second))
}

fn stays_inside(path: &Path) -> bool {
    path.components().all(|component| matches!(component, Component::Normal(_)))
}

/// A project, and which of its files are expanded.
pub struct Plan<'a> {
    pub disk: &'a Disk,
    pub project: &'a Project,
    /// The one on the command line.
    named: usize,
    /// Where the others go, if they are written too.
    folder: Option<PathBuf>,
    paths: Vec<PathBuf>,
}

impl<'a> Plan<'a> {
    pub fn new(disk: &'a Disk, project: &'a Project, named: usize, output: Option<&Path>) -> Self {
        // A device such as /dev/stdout has no folder to fill.
        let is_file = |output: &&Path| {
            !output.starts_with("/dev") && output.metadata().map_or(true, |own| own.is_file())
        };
        let folder = output.filter(is_file).map(|output| output.with_file_name(""));
        let folder = folder.filter(|folder| named == 0 && !is_same(folder, &disk.0));
        let paths = project.files.iter().map(|file| disk.0.join(&file.path)).collect();
        Self { disk, project, named, folder, paths }
    }

    pub fn expands(&self, file: usize) -> bool {
        file == self.named || self.folder.is_some() && stays_inside(&self.project.files[file].path)
    }

    pub fn task(&'a self, block: &'a Block, fills_in: bool) -> Task<'a> {
        Task { block, file: &self.paths[block.file], main_folder: &self.disk.0, fills_in }
    }

    fn warn_of_other_blocks(&self) {
        let has_blocks = |file| self.project.blocks.iter().any(|block| block.file == file);
        let left = (0..self.paths.len()).filter(|&file| has_blocks(file) && !self.expands(file));
        let names: Vec<_> = left.map(|file| self.paths[file].display().to_string()).collect();
        if !names.is_empty() && self.named == 0 {
            let remedy = match self.folder {
                Some(_) => "what is outside the document's folder needs a run of its own",
                None => "`-o` with a path in another folder expands the whole project there",
            };
            warn(&format!("the blocks in {} are not expanded; {remedy}", listed(&names, "and")));
        }
    }

    /// `edits` are by file. Nothing is written unless all can be.
    pub fn deliver(&self, mut edits: Vec<Edits>, expander: &Expander) -> Result<(), String> {
        if self.project.blocks.iter().all(|block| self.named != 0 && block.file != self.named) {
            expander.warn_of_no_blocks();
        }
        self.warn_of_other_blocks();
        let mut expanded = |file: usize| {
            let (document, mut edits) =
                (&self.project.files[file].document, std::mem::take(&mut edits[file]));
            edits.sort_by_key(|(range, _)| (range.start, range.end));
            document.encode(&splice(&document.text, edits))
        };
        let Some(output) = expander.output() else { return print(expanded(self.named)) };
        let mut files = vec![(output.to_owned(), expanded(self.named))];
        if let Some(folder) = &self.folder {
            for (index, file) in
                self.project.files.iter().enumerate().filter(|(index, _)| *index > 0 && self.expands(*index))
            {
                files.push((folder.join(&file.path), expanded(index)));
            }
            files.extend(copies(self.disk, &self.project.assets, folder)?);
            self.warn_of_lost_files(folder);
        }
        let inputs =
            self.paths.iter().cloned().chain(self.project.assets.iter().map(|path| self.disk.0.join(path)));
        write_all(&files, inputs.collect(), expander)
    }

    fn warn_of_lost_files(&self, folder: &Path) {
        let paths = self.project.files.iter().map(|file| &file.path).chain(&self.project.assets);
        for path in paths.filter(|path| path.is_relative() && !stays_inside(path)) {
            let from_there = normalised(&std::path::absolute(folder.join(path)).unwrap_or_default());
            if !is_same(&from_there, &self.disk.0.join(path)) {
                warn(&format!(
                    "`{}` is outside the document's folder, and will not be found from {}",
                    path.display(),
                    folder.display()
                ));
            }
        }
    }
}

/// The files that a document needs beside it, at their places in another folder.
pub fn copies(disk: &Disk, paths: &[PathBuf], folder: &Path) -> Result<Vec<(PathBuf, Vec<u8>)>, String> {
    paths.iter().filter(|path| !path.starts_with(FOLDER)).for_each(|path| note(&disk.0.join(path)));
    let copy = |path: &PathBuf| match fs::read(disk.0.join(path)) {
        // An expansion has no blocks, and must not give away those of other documents.
        Ok(_) if path.ends_with(Path::new(FOLDER).join(TYPST_INDEX)) => {
            Ok((folder.join(path), typst_index(std::iter::empty()).into_bytes()))
        }
        Ok(bytes) => Ok((folder.join(path), bytes)),
        Err(error) => Err(format!("{}: {}", disk.name(path), why_unreadable(error))),
    };
    paths.iter().filter(|path| stays_inside(path) && disk.has(path)).map(copy).collect()
}

/// The first file is the document.
pub fn write_all(
    files: &[(PathBuf, Vec<u8>)],
    mut inputs: Vec<PathBuf>,
    expander: &Expander,
) -> Result<(), String> {
    inputs.extend(
        expander.files_read.iter().cloned().chain(templates::files(expander.arguments.templates.as_deref())),
    );
    files.iter().try_for_each(|(path, _)| protect(&inputs, path))?;
    if files.iter().skip(1).any(|(path, _)| *path == files[0].0) {
        return Err(format!(
            "{} is the name of a part of the document; choose another",
            files[0].0.display()
        ));
    }
    files.iter().try_for_each(|(path, bytes)| write_file(path, bytes))?;
    if files.len() > 1 {
        let others = crate::text::counted(files.len() - 1, "more file");
        remark(&format!("wrote {}, and {others} that it needs", files[0].0.display()));
    }
    Ok(())
}
