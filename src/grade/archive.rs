//! ZIP files, read in memory and within bounds.

use std::io::{Cursor, Read, Seek};

use zip::ZipArchive;
use zip::result::ZipError;

use super::files::{Content, Item, is_archive, is_litter, part};
use crate::limits::{
    MAX_ARCHIVE_BYTES, MAX_ARCHIVE_DEPTH, MAX_ARCHIVE_ENTRIES, MAX_SOURCE_BYTES, MAX_UNPACKED_BYTES,
};
use crate::text::with_commas;

pub struct Archive<R>(ZipArchive<R>);

/// An entry that is no litter.
pub struct Entry {
    pub index: usize,
    pub parts: Vec<String>,
    pub is_folder: bool,
}

/// What is left of the bounds on one student's ZIP file.
struct Budget {
    bytes: usize,
    entries: usize,
}

fn why(error: ZipError) -> String {
    match error {
        ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) | ZipError::InvalidPassword => {
            "it is locked by a password".to_owned()
        }
        ZipError::InvalidArchive(_) | ZipError::Io(_) => "it is damaged, or is no ZIP file".to_owned(),
        _ => "it is packed in a way that derive does not read; use plain ZIP compression".to_owned(),
    }
}

fn too_many(most_entries: usize) -> String {
    format!("it has more than {} files", with_commas(most_entries))
}

impl<R: Read + Seek> Archive<R> {
    pub fn open(reader: R, most_entries: usize) -> Result<Self, String> {
        let archive = ZipArchive::new(reader).map_err(why)?;
        match archive.len() > most_entries {
            true => Err(too_many(most_entries)),
            false => Ok(Self(archive)),
        }
    }

    pub fn entries(&mut self) -> Vec<Entry> {
        let count = self.0.len();
        let entry = |index| {
            let own = self.0.by_index_raw(index).ok()?;
            // macOS writes UTF-8 and does not say so.
            let path = String::from_utf8(own.name_raw().to_vec())
                .ok()
                .or_else(|| Some(own.name().ok()?.into_owned()))?;
            let parts: Vec<_> =
                path.split(['/', '\\']).filter(|own| !["", ".", ".."].contains(own)).map(part).collect();
            let is_folder = path.ends_with(['/', '\\']);
            (!parts.is_empty() && !parts.iter().any(|own| is_litter(own))).then_some(Entry {
                index,
                parts,
                is_folder,
            })
        };
        (0..count).filter_map(entry).collect()
    }

    /// Up to one byte more than `most`, whatever size the entry claims.
    pub fn read(&mut self, index: usize, most: usize) -> Result<Vec<u8>, String> {
        let (entry, mut bytes) = (self.0.by_index(index).map_err(why)?, Vec::new());
        if entry.is_symlink() {
            return Err("this is a link, not an ordinary file".to_owned());
        }
        entry.take(most as u64 + 1).read_to_end(&mut bytes).map_err(|error| why(error.into()))?;
        Ok(bytes)
    }
}

/// The items of a student's ZIP file at `parts`, with the bytes of those that are `wanted` by their names.
/// One that cannot be opened, or passes a bound, is a single item that says so.
pub fn unpack(
    parts: Vec<String>,
    bytes: Result<Vec<u8>, String>,
    wanted: &dyn Fn(&str) -> bool,
) -> Vec<Item> {
    let (mut items, budget) =
        (Vec::new(), &mut Budget { bytes: MAX_UNPACKED_BYTES, entries: MAX_ARCHIVE_ENTRIES });
    let opened = bytes.and_then(|bytes| match bytes.len() > MAX_ARCHIVE_BYTES {
        true => Err(format!("it has more than {} MiB", MAX_ARCHIVE_BYTES >> 20)),
        false => gather(&parts, bytes, 1, wanted, budget, &mut items),
    });
    match opened {
        Ok(()) => items,
        Err(cause) => {
            vec![Item { parts, content: Content::Refused(format!("this ZIP file is not opened: {cause}")) }]
        }
    }
}

fn gather(
    within: &[String],
    bytes: Vec<u8>,
    depth: usize,
    wanted: &dyn Fn(&str) -> bool,
    budget: &mut Budget,
    items: &mut Vec<Item>,
) -> Result<(), String> {
    if depth > MAX_ARCHIVE_DEPTH {
        return Err(format!("ZIP files nest more than {MAX_ARCHIVE_DEPTH} deep in it"));
    }
    let mut archive = Archive::open(Cursor::new(bytes), MAX_ARCHIVE_ENTRIES)?;

    budget.entries =
        budget.entries.checked_sub(archive.0.len()).ok_or_else(|| too_many(MAX_ARCHIVE_ENTRIES))?;
    items.push(Item { parts: within.to_vec(), content: Content::Folder });
    for Entry { index, parts, is_folder } in archive.entries() {
        let (name, path) = (&parts[parts.len() - 1], [within, &parts].concat());
        if is_folder || !is_archive(name) && !wanted(name) {
            items.push(Item {
                parts: path,
                content: if is_folder { Content::Folder } else { Content::Unread },
            });
            continue;
        }
        let bytes = archive.read(index, if is_archive(name) { budget.bytes } else { MAX_SOURCE_BYTES })?;
        let too_large = || format!("it unpacks to more than {} MiB", MAX_UNPACKED_BYTES >> 20);
        budget.bytes = budget.bytes.checked_sub(bytes.len()).ok_or_else(too_large)?;
        match is_archive(name) {
            true => gather(&path, bytes, depth + 1, wanted, budget, items)?,
            false => items.push(Item { parts: path, content: Content::Bytes(bytes) }),
        }
    }
    Ok(())
}
