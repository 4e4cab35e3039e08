//! Reads files, within the limit on their size, and notes which were read.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock};
use std::time::SystemTime;

use super::locked;
use crate::limits::MAX_SOURCE_BYTES;
use crate::source::{Refusal, normalised, program_text};

/// Present while the files that are looked at are noted.
static SEEN: Mutex<Option<Seen>> = Mutex::new(None);
/// Once this is set, these are all the files that there are.
static ONLY: OnceLock<BTreeMap<PathBuf, String>> = OnceLock::new();

/// Each file that was read or looked for, with its time and size just before that.
#[derive(Default)]
pub struct Seen(BTreeMap<PathBuf, Option<(SystemTime, u64)>>);

impl Seen {
    pub fn during<T>(work: impl FnOnce() -> T) -> (T, Self) {
        *locked(&SEEN) = Some(Self::default());
        let result = work();
        (result, locked(&SEEN).take().unwrap_or_default())
    }

    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.0.keys()
    }

    pub fn changed(&self) -> Option<&PathBuf> {
        self.0.iter().find(|&(path, &earlier)| stamp(path) != earlier).map(|(path, _)| path)
    }
}

fn stamp(path: &Path) -> Option<(SystemTime, u64)> {
    path.metadata().ok().and_then(|own| Some((own.modified().ok()?, own.len())))
}

pub fn note(path: &Path) {
    if let Some(Seen(seen)) = &mut *locked(&SEEN) {
        seen.entry(path.to_owned()).or_insert_with(|| stamp(path));
    }
}

/// From now on nothing is read from the disk. Of two texts with one name the later counts.
pub fn confine_to(files: impl Iterator<Item = (String, String)>) {
    ONLY.get_or_init(|| files.map(|(name, text)| (normalised(Path::new(&name)), text)).collect());
}

/// What tells a file from others, by whatever path it is reached.
pub fn identity(path: &Path) -> PathBuf {
    path.canonicalize().ok().filter(|_| ONLY.get().is_none()).unwrap_or_else(|| normalised(path))
}

pub fn is_file(path: &Path) -> bool {
    note(path);
    ONLY.get().map_or_else(|| path.is_file(), |only| only.contains_key(&normalised(path)))
}

/// The bytes of a file, up to just past the limit.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, String> {
    read_bytes_within(path, MAX_SOURCE_BYTES)
}

pub fn read_bytes_within(path: &Path, limit: usize) -> Result<Vec<u8>, String> {
    if let Some(only) = ONLY.get() {
        let unknown =
            || "there is no such file, or no saved file uses it yet: the page reads no others".to_owned();
        return only.get(&normalised(path)).map(|text| text.clone().into()).ok_or_else(unknown);
    }
    note(path);
    let mut bytes = Vec::new();
    let most = limit as u64 + 1;
    let read = match path == Path::new("-") {
        true => io::stdin().take(most).read_to_end(&mut bytes),
        false => File::open(path).and_then(|file| {
            bytes.reserve(file.metadata().map_or(0, |metadata| metadata.len().min(most) as usize + 1));
            file.take(most).read_to_end(&mut bytes)
        }),
    };
    read.map(|_| bytes).map_err(why_unreadable)
}

pub fn why_unreadable(error: io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".to_owned(),
        io::ErrorKind::IsADirectory => "this is a folder, not a file".to_owned(),
        _ => format!("the file cannot be read: {}", error.kind()),
    }
}

pub fn read_text(path: &Path) -> Result<String, Refusal> {
    program_text(read_bytes(path).map_err(Refusal::Unreadable)?)
}
