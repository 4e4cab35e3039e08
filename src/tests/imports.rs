//! Keeps the direction of imports.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// Each part may use those in earlier rows.
const LAYERS: &[&[&str]] = &[
    &["text"],
    &["source", "limits"],
    &["derivation"],
    &["system"],
    &["languages", "rulefile", "proof", "document"],
    &["layout"],
    &["render"],
    &["handout", "grade", "serve"],
    &["cli"],
];

fn may_use(user: &str, used: &str) -> bool {
    let layer = |part| LAYERS.iter().position(|row| row.contains(&part)).expect("every part has a layer");
    match (user, used) {
        // A limit has a place in the source, and the source has a limit.
        ("source", "limits") | ("limits", "source") => true,
        (_, "languages" | "rulefile") => user == used || user == "cli",
        _ => user == used || layer(used) < layer(user),
    }
}

/// The library's files as paths within `src/`, each with its text before any tests.
fn sources() -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut sources = Vec::new();
    for entry in walkdir::WalkDir::new(&root).into_iter().map(Result::unwrap) {
        let path = entry.path().strip_prefix(&root).unwrap().with_extension("");
        let is_entry_point = ["lib", "main", "allocator"].map(Path::new).contains(&path.as_path());
        if entry.file_type().is_file() && !is_entry_point && path.iter().all(|part| part != "tests") {
            let text = std::fs::read_to_string(entry.path()).unwrap();
            sources.push((path, text.split("\nmod tests {").next().unwrap().to_owned()));
        }
    }
    sources
}

/// The word after each `prefix`.
fn words_after<'a>(text: &'a str, prefix: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(prefix)
        .skip(1)
        .filter_map(|rest| rest.split(|c: char| !c.is_alphanumeric() && c != '_').next())
}

#[test]
fn a_folder_uses_only_those_before_it() {
    let mut wrong = Vec::new();
    for (path, text) in sources() {
        let user = path.iter().next().unwrap().to_str().unwrap();
        let forbidden = words_after(&text, "crate::").filter(|used| !may_use(user, used));
        wrong.extend(forbidden.map(|used| format!("{} uses {used}", path.display())));
        let depth = path.iter().count() - usize::from(path.ends_with("mod"));
        if text.contains(&"super::".repeat(depth)) {
            wrong.push(format!("{} leaves its folder by `super`", path.display()));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn no_two_files_of_a_folder_name_each_other() {
    let mut imports = BTreeSet::new();
    for (path, text) in sources() {
        imports
            .extend(words_after(&text, "use super::").map(|used| (path.clone(), path.with_file_name(used))));
    }
    let mutual = imports.iter().filter(|(user, used)| imports.contains(&(used.clone(), user.clone())));
    assert_eq!(mutual.collect::<Vec<_>>(), Vec::<&(PathBuf, PathBuf)>::new());
}
