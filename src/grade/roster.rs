//! Which files of a course site's export count, and the names of each submission and its report.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use unicode_normalization::UnicodeNormalization;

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

pub struct Roster {
    /// Sorted by path.
    pub entries: Vec<Entry>,
    /// Files that are neither programs nor litter.
    pub skipped: Vec<String>,
}

impl Roster {
    /// Names start below `base`.
    pub fn new(base: &Path, programs: BTreeSet<PathBuf>, others: &BTreeSet<PathBuf>) -> Self {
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
        Self { entries: programs.into_iter().map(entry).collect(), skipped }
    }
}

pub fn is_litter(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let is_interface = name.rsplit_once('.').is_some_and(|(_, extension)| INTERFACES.contains(&extension));
    name.starts_with('.')
        || name.starts_with("~$")
        || name.ends_with('~')
        || LITTER.contains(&name.as_str())
        || is_interface
}

/// Whether an earlier run wrote it.
pub fn is_output(path: &Path, out: &Path) -> bool {
    path.strip_prefix(out).is_ok_and(|own| {
        ["index.html", "summary.csv"].map(Path::new).contains(&own)
            || own.starts_with("reports") && own.extension().is_some_and(|kind| kind == "html")
    })
}

/// `wanted`, with a number after it if that is needed to make its key a new one.
fn unused(wanted: &str, taken: &mut BTreeSet<String>, key: fn(&str) -> String) -> String {
    let mut candidates =
        (1..).map(|number| if number == 1 { wanted.to_owned() } else { format!("{wanted} ({number})") });
    candidates.find(|candidate| taken.insert(key(candidate))).expect("there are numbers enough")
}
