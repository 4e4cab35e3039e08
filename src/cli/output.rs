//! Writes to the terminal and to files.

use std::fs;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use terminal_size::{Width, terminal_size};

use super::interruption;
use crate::render::terminal::Screen;
use crate::text::visible;

pub fn screen(stream: impl IsTerminal) -> Screen {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    let is_dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
    let measured =
        terminal_size().filter(|_| stream.is_terminal()).map(|(Width(width), _)| usize::from(width));
    let asked = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
    Screen {
        width: measured.or(asked).unwrap_or(Screen::PLAIN.width).clamp(40, 1000),
        colour: stream.is_terminal() && !is_set("NO_COLOR") && !is_dumb,
    }
}

/// A reader that has gone away is no error.
pub fn print(text: impl AsRef<[u8]>) -> Result<(), String> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_ref()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("the output cannot be written: {}", error.kind()))
        }
        _ => Ok(()),
    }
}

pub fn print_aside(text: &str) {
    // There is nowhere left to report a failure.
    let _ = io::stderr().write_all(text.as_bytes());
}

pub fn complain(message: &str) {
    print_aside(&format!("error: {}\n", visible(message)));
}

pub fn warn(message: &str) {
    print_aside(&format!("warning: {}\n", visible(message)));
}

pub fn remark(message: &str) {
    print_aside(&format!("note: {}\n", visible(message)));
}

/// Fails if writing to `path` would replace one of the inputs.
pub fn protect(inputs: &[PathBuf], path: &Path) -> Result<(), String> {
    let target = fs::canonicalize(path).ok();
    match target.is_some() && inputs.iter().any(|input| fs::canonicalize(input).ok() == target) {
        true => Err(format!("{} is an input, so it is not overwritten; choose another name", path.display())),
        false => Ok(()),
    }
}

/// Writes the file whole or not at all, and makes its folder if need be.
pub fn write_file(path: &Path, bytes: &[u8]) -> Result<(), String> {
    replace(path, bytes).map_err(|error| format!("{} cannot be written: {}", path.display(), error.kind()))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = path.metadata().ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        // A device such as /dev/stdout must be written to, not replaced.
        return fs::write(path, bytes);
    }
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;

    interruption::put_off_during(|| {
        // Made like any new file, so that it gets the usual permissions.
        let mut file = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
        file.write_all(bytes)?;
        if let Some(metadata) = existing {
            file.as_file().set_permissions(metadata.permissions())?;
        }
        file.persist(&path).map(drop).map_err(|error| error.error)
    })
}
