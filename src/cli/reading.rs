//! Reads files, within the limit on their size.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::limits::MAX_SOURCE_BYTES;
use crate::source::{Refusal, program_text};

/// The bytes of a file, up to just past the limit.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let most = MAX_SOURCE_BYTES as u64 + 1;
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
