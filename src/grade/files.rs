//! What was handed in, as one list of paths in which a ZIP file is a folder.

use std::path::PathBuf;

use unicode_normalization::UnicodeNormalization;

use crate::proof;
use crate::text::visible;

const LITTER: [&str; 4] = ["__macosx", "thumbs.db", "desktop.ini", "node_modules"];
const INTERFACES: [&str; 2] = ["ixi", "eti"];

pub struct Item {
    /// Below the graded folder.
    pub parts: Vec<String>,
    pub content: Content,
}

pub enum Content {
    Folder,
    Disk(PathBuf),
    /// An entry of one of the ZIP files that the command names.
    Packed {
        archive: usize,
        entry: usize,
    },
    Bytes(Vec<u8>),
    /// It is of no use for grading, so it was not unpacked.
    Unread,
    /// With the cause. This may be a folder or a ZIP file too.
    Refused(String),
}

impl Item {
    pub fn name(&self) -> &str {
        self.parts.last().map_or("", String::as_str)
    }

    pub fn path(&self) -> String {
        self.parts.join("/")
    }

    pub fn is_folder(&self) -> bool {
        matches!(self.content, Content::Folder)
    }
}

/// One part of a path, as reports show it.
pub fn part(name: &str) -> String {
    visible(&name.nfc().collect::<String>())
}

pub fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// The stem of a file's name, and its extension in lowercase.
pub fn split(name: &str) -> (&str, String) {
    name.rsplit_once('.').map_or((name, String::new()), |(stem, extension)| (stem, extension.to_lowercase()))
}

pub fn is_litter(name: &str) -> bool {
    name.starts_with('.')
        || name.starts_with("~$")
        || name.ends_with('~')
        || LITTER.contains(&&*name.to_lowercase())
}

pub fn is_interface(name: &str) -> bool {
    INTERFACES.contains(&&*split(name).1)
}

pub fn is_derivation(name: &str) -> bool {
    split(name).1 == proof::EXTENSION
}

pub fn is_archive(name: &str) -> bool {
    split(name).1 == "zip"
}
