//! Finds the submissions in folders as course sites export them, and names each one and its report.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use unicode_normalization::UnicodeNormalization;
use walkdir::WalkDir;

use crate::cli::input::{system_of, why_unreadable};
use crate::text::visible;

const LITTER: [&str; 4] = ["__macosx", "thumbs.db", "desktop.ini", "node_modules"];
const INTERFACES: [&str; 2] = ["ixi", "eti"];
/// Bytes of one part of a report's path. File systems stop at 255.
const LONGEST_PART: usize = 200;

pub struct Entry {
    pub path: PathBuf,
    pub name: String,
    /// Where its report goes, within the output folder.
    pub report: String,
}

pub struct Found {
    /// Sorted by path.
    pub entries: Vec<Entry>,
    /// Files that are neither programs nor litter.
    pub skipped: Vec<String>,
}

pub fn submissions(paths: &[PathBuf], out: &Path, has_system: bool) -> Result<Found, String> {
    let canonical = |path: &PathBuf| {
        path.canonicalize().map_err(|error| format!("{}: {}", path.display(), why_unreadable(error)))
    };
    let roots = paths.iter().map(canonical).collect::<Result<Vec<_>, _>>()?;
    let out = out.canonicalize().ok();
    let (mut programs, mut others) = (BTreeSet::new(), BTreeSet::new());
    for root in &roots {
        if !root.is_dir() {
            programs.insert(root.clone());
            continue;
        }
        let is_wanted = |path: &Path| {
            path == root || !is_litter(path) && out.as_deref().is_none_or(|out| !is_output(path, out))
        };
        for entry in WalkDir::new(root).into_iter().filter_entry(|entry| is_wanted(entry.path())) {
            match entry {
                Ok(entry) if entry.file_type().is_dir() => false,
                Ok(entry) if system_of(entry.path()).is_some() => programs.insert(entry.path().to_owned()),
                Ok(entry) => others.insert(entry.path().to_owned()),
                // A folder that cannot be opened gets a row, so that its student is not forgotten.
                Err(error) => programs.insert(error.path().unwrap_or(root).to_owned()),
            };
        }
    }
    if programs.is_empty() && has_system {
        programs = std::mem::take(&mut others);
    }
    let base = common_folder(&roots);
    let name = |path: &Path| {
        let parts = path
            .strip_prefix(base)
            .unwrap_or(path)
            .iter()
            .map(|part| visible(&part.to_string_lossy().nfc().collect::<String>()));
        parts.collect::<Vec<_>>().join("/")
    };
    let (mut names, mut reports) = (BTreeSet::new(), BTreeSet::new());
    let entry = |path: PathBuf| {
        let name = unused(&name(&path), &mut names, str::to_owned);
        let parts: Vec<_> =
            name.split('/').map(|part| &part[..part.floor_char_boundary(LONGEST_PART)]).collect();
        // Some file systems do not tell capitals apart.
        let report = unused(&parts.join("/"), &mut reports, str::to_lowercase);
        Entry { path, name, report: format!("reports/{report}.html") }
    };
    let skipped = others.difference(&programs).map(|path| name(path)).collect();
    Ok(Found { entries: programs.into_iter().map(entry).collect(), skipped })
}

fn is_litter(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let is_interface = name.rsplit_once('.').is_some_and(|(_, extension)| INTERFACES.contains(&extension));
    name.starts_with('.')
        || name.starts_with("~$")
        || name.ends_with('~')
        || LITTER.contains(&name.as_str())
        || is_interface
}

/// Whether an earlier run wrote it.
fn is_output(path: &Path, out: &Path) -> bool {
    path.strip_prefix(out).is_ok_and(|own| {
        ["index.html", "summary.csv"].map(Path::new).contains(&own)
            || own.starts_with("reports") && own.extension().is_some_and(|kind| kind == "html")
    })
}

/// Names start below this folder, so that none tells what lies above.
fn common_folder(roots: &[PathBuf]) -> &Path {
    let holds_all = |folder: &&Path| folder.is_dir() && roots.iter().all(|root| root.starts_with(folder));
    roots[0].ancestors().find(holds_all).unwrap_or(Path::new(""))
}

/// `wanted`, with a number after it if that is needed to make its key a new one.
fn unused(wanted: &str, taken: &mut BTreeSet<String>, key: fn(&str) -> String) -> String {
    let mut candidates =
        (1..).map(|number| if number == 1 { wanted.to_owned() } else { format!("{wanted} ({number})") });
    candidates.find(|candidate| taken.insert(key(candidate))).expect("there are numbers enough")
}
