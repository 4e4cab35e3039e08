//! Finds and reads what was handed in, in folders and in ZIP files. No link is followed.

use std::fs::File;
use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use walkdir::WalkDir;

use crate::cli::locked;
use crate::cli::reading::{read_bytes, read_bytes_within, why_unreadable};
use crate::grade::archive::{Archive, unpack};
use crate::grade::files::{Content, Item, is_archive, is_interface, is_litter, part};
use crate::limits::{MAX_ARCHIVE_BYTES, MAX_CLASS_ENTRIES, MAX_KEPT_BYTES, MAX_SOURCE_BYTES};
use crate::source::{Refusal, program_text};

const SUMMARIES: [&str; 3] = ["index.html", "summary.csv", "students.csv"];

/// The ZIP files that the command names. Their entries are read when they are needed.
#[derive(Default)]
pub struct Store(Vec<Mutex<Archive<BufReader<File>>>>);

#[derive(Default)]
pub struct Found {
    pub store: Store,
    pub items: Vec<Item>,
    /// The path of each folder or ZIP file that the command names, and of each file.
    pub roots: Vec<Vec<String>>,
    pub named_files: Vec<PathBuf>,
    pub is_packed: bool,
    /// Every file on disk.
    pub paths: Vec<PathBuf>,
    kept_bytes: usize,
}

pub struct Search<'a> {
    /// Where the reports go.
    pub out: &'a Path,
    /// Folders that are no student's.
    pub shelves: &'a [PathBuf],
    /// Whether a file in a ZIP file may be needed, by its name.
    pub is_wanted: &'a dyn Fn(&str) -> bool,
}

impl Store {
    pub fn text(&self, item: &Item) -> Result<String, Refusal> {
        let bytes = match &item.content {
            Content::Disk(path) => read_bytes(path),
            &Content::Packed { archive, entry } => {
                let bytes = locked(&self.0[archive]).read(entry, MAX_SOURCE_BYTES);
                bytes.map_err(|cause| format!("this cannot be unpacked: {cause}"))
            }
            Content::Bytes(bytes) => Ok(bytes.clone()),
            Content::Refused(cause) => Err(cause.clone()),
            Content::Folder | Content::Unread => Err("this is no program".to_owned()),
        };
        program_text(bytes.map_err(Refusal::Unreadable)?)
    }
}

fn is_named_archive(path: &Path) -> bool {
    is_archive(&path.to_string_lossy()) && !path.is_dir()
}

impl Search<'_> {
    pub fn find(&self, paths: &[PathBuf]) -> Result<Found, String> {
        let canonical = |path: &PathBuf| {
            path.canonicalize().map_err(|error| format!("{}: {}", path.display(), why_unreadable(error)))
        };
        let mut roots = paths.iter().map(canonical).collect::<Result<Vec<_>, _>>()?;
        roots.sort();
        roots.dedup_by(|later, earlier| later.starts_with(earlier));
        // Names start below this, so that none tells what lies above.
        let holds_all = |base: &&Path| {
            (base.is_dir() || is_named_archive(base)) && roots.iter().all(|root| root.starts_with(base))
        };
        let base = roots[0].ancestors().find(holds_all).unwrap_or(Path::new(""));
        let parts = |path: &Path| {
            Vec::from_iter(
                path.strip_prefix(base).unwrap_or(path).iter().map(|own| part(&own.to_string_lossy())),
            )
        };
        let mut found = Found { is_packed: is_named_archive(base), ..Found::default() };
        for root in &roots {
            if is_named_archive(root) {
                self.class_archive(root, parts(root), &mut found)
                    .map_err(|cause| format!("{} is not opened: {cause}", root.display()))?;
            } else if root.is_dir() {
                self.folder(root, &parts, &mut found);
            } else {
                found.named_files.push(root.clone());
                let beside =
                    root.parent().and_then(|own| own.read_dir().ok()).into_iter().flatten().flatten();
                let beside = beside.filter(|own| {
                    is_interface(&own.file_name().to_string_lossy())
                        && own.file_type().is_ok_and(|own| own.is_file())
                });
                for path in beside.map(|own| own.path()).chain([root.clone()]) {
                    found.items.extend(
                        (!found.paths.contains(&path))
                            .then(|| Item { parts: parts(&path), content: on_disk(&path) }),
                    );
                    found.paths.push(path);
                }
            }
            found.roots.push(parts(root));
        }
        Ok(found)
    }

    fn folder(&self, root: &Path, parts: &dyn Fn(&Path) -> Vec<String>, found: &mut Found) {
        let out = self.out.canonicalize().ok();
        let shelves: Vec<_> = self.shelves.iter().filter_map(|own| own.canonicalize().ok()).collect();
        let is_wanted = |path: &Path| {
            let is_litter = is_litter(&path.file_name().unwrap_or_default().to_string_lossy());
            path == root || !is_litter && out.as_deref().is_none_or(|out| !is_output(path, out))
        };
        let is_kept = |path: &Path| {
            out.iter().any(|out| out == path && out != root || path.starts_with(out.join("reports")))
        };
        for entry in
            WalkDir::new(root).sort_by_file_name().into_iter().filter_entry(|entry| is_wanted(entry.path()))
        {
            let (path, content) = match entry {
                Ok(entry)
                    if entry.file_type().is_dir()
                        && (is_kept(entry.path()) || shelves.iter().any(|own| own == entry.path())) =>
                {
                    continue;
                }
                Ok(entry) if entry.file_type().is_dir() => (entry.into_path(), Content::Folder),
                Ok(entry) => (entry.path().to_owned(), on_disk(entry.path())),
                Err(error) => (
                    error.path().unwrap_or(root).to_owned(),
                    Content::Refused("this folder cannot be opened".to_owned()),
                ),
            };
            match content {
                Content::Disk(_) if is_named_archive(&path) => {
                    self.student_archive(parts(&path), read_bytes_within(&path, MAX_ARCHIVE_BYTES), found)
                }
                content => found
                    .items
                    .extend(Some(Item { parts: parts(&path), content }).filter(|own| !own.parts.is_empty())),
            }
            found.paths.push(path);
        }
    }

    fn class_archive(&self, path: &Path, within: Vec<String>, found: &mut Found) -> Result<(), String> {
        let mut archive =
            Archive::open(BufReader::new(File::open(path).map_err(why_unreadable)?), MAX_CLASS_ENTRIES)?;
        for entry in archive.entries() {
            let parts = [&within[..], &entry.parts].concat();
            if entry.is_folder {
                found.items.push(Item { parts, content: Content::Folder });
            } else if is_archive(&parts[parts.len() - 1]) {
                self.student_archive(parts, archive.read(entry.index, MAX_ARCHIVE_BYTES), found);
            } else {
                found.items.push(Item {
                    parts,
                    content: Content::Packed { archive: found.store.0.len(), entry: entry.index },
                });
            }
        }
        found.store.0.push(Mutex::new(archive));
        found.paths.push(path.to_owned());
        Ok(())
    }

    fn student_archive(&self, parts: Vec<String>, bytes: Result<Vec<u8>, String>, found: &mut Found) {
        let full =
            || format!("the class's ZIP files hold more than {} MiB of programs", MAX_KEPT_BYTES >> 20);
        let items = unpack(
            parts,
            if found.kept_bytes > MAX_KEPT_BYTES { Err(full()) } else { bytes },
            self.is_wanted,
        );
        let size = |own: &Item| {
            size_of::<Item>()
                + own.path().len()
                + if let Content::Bytes(bytes) = &own.content { bytes.len() } else { 0 }
        };
        found.kept_bytes += items.iter().map(size).sum::<usize>();
        found.items.extend(items);
    }
}

fn on_disk(path: &Path) -> Content {
    match path.symlink_metadata().is_ok_and(|own| own.is_file()) {
        true => Content::Disk(path.to_owned()),
        false => Content::Refused("this is a link or a device, not an ordinary file".to_owned()),
    }
}

/// Whether an earlier run wrote it.
fn is_output(path: &Path, out: &Path) -> bool {
    path.strip_prefix(out).is_ok_and(|own| {
        SUMMARIES.map(Path::new).contains(&own)
            || own.starts_with("reports") && own.extension().is_some_and(|kind| kind == "html")
    })
}
