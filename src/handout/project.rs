//! A document and the files that it brings in.

use std::path::{Path, PathBuf};

use super::Block;
use crate::source::{Decoded, normalised};

/// The folder of the main file. Every path starts from it.
pub trait Folder {
    fn has(&self, path: &Path) -> bool;
    fn read(&self, path: &Path) -> Result<Decoded, String>;
    /// The path as messages give it.
    fn name(&self, path: &Path) -> String;
}

pub struct Source {
    pub path: PathBuf,
    pub document: Decoded,
    /// Where definitions can stand so that all its blocks see them.
    pub macros_at: usize,
}

#[derive(Default)]
pub struct Project {
    /// The main file is first.
    pub files: Vec<Source>,
    /// In the order in which they are typeset.
    pub blocks: Vec<Block>,
    /// Pictures, listings and the like.
    pub assets: Vec<PathBuf>,
}

impl Project {
    pub fn position(&self, path: &Path) -> Option<usize> {
        self.files.iter().position(|file| file.path == path)
    }

    /// Gives the file's place and its text, unless it has been read before.
    pub(super) fn open(
        &mut self,
        folder: &dyn Folder,
        path: &Path,
    ) -> Result<Option<(usize, String)>, String> {
        let path = normalised(path);
        if self.position(&path).is_some() {
            return Ok(None);
        }
        let document = folder.read(&path).map_err(|message| format!("{}: {message}", folder.name(&path)))?;
        let text = document.text.clone();
        self.files.push(Source { path, document, macros_at: 0 });
        Ok(Some((self.files.len() - 1, text)))
    }

    pub(super) fn add_asset(&mut self, path: &Path) {
        let path = normalised(path);
        if !self.assets.contains(&path) {
            self.assets.push(path);
        }
    }
}
