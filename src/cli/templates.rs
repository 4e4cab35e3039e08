//! `derive templates` and `--templates`: the user's own copies of the templates.

use std::path::{Path, PathBuf};

use super::Status;
use super::output::{print, write_file};
use super::reading::{is_file, read_text};
use crate::render::{BUILT_IN, Templates};
use crate::text::counted;

/// A file that is already there may be the user's work, so it stays.
pub fn copy_out(folder: &Path) -> Status {
    let missing: Vec<_> = BUILT_IN.iter().filter(|entry| !folder.join(entry.0).exists()).collect();
    for (name, source) in &missing {
        write_file(&folder.join(name), source.as_bytes())?;
    }
    let (copied, kept) = (counted(missing.len(), "template"), BUILT_IN.len() - missing.len());
    let kept = if kept == 0 { String::new() } else { format!(", and kept {kept} that were there") };
    print(format!(
        "copied {copied} to {}{kept}\nedit some, delete the rest, and pass `--templates`\n",
        folder.display()
    ))?;
    Ok(0)
}

pub fn files(folder: Option<&Path>) -> Vec<PathBuf> {
    folder.iter().flat_map(|folder| BUILT_IN.iter().map(|entry| folder.join(entry.0))).collect()
}

pub fn load(folder: Option<&Path>) -> Result<Templates, String> {
    let mut templates = Templates::default();
    let Some(folder) = folder else { return Ok(templates) };
    for (name, _) in BUILT_IN.iter().filter(|entry| is_file(&folder.join(entry.0))) {
        let path = folder.join(name);
        let source =
            read_text(&path).map_err(|refusal| format!("{}: {}", path.display(), refusal.into_message()))?;
        templates.replace(name, path.display().to_string(), source)?;
    }
    match templates.are_built_in() {
        true => Err(format!(
            "{0} holds no template; `derive templates {0}` copies the built-in ones there",
            folder.display()
        )),
        false => Ok(templates),
    }
}
