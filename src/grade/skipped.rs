//! The files that are not graded, and which of them look like a mistake.

use std::collections::BTreeMap;

use super::files::{Content, Item, file_name, is_derivation, split};
use crate::text::{counted, quoted};

const OTHER_ARCHIVES: [&str; 7] = ["rar", "7z", "tar", "gz", "tgz", "bz2", "xz"];
/// Extensions that a note on the terminal names.
const MOST_KINDS: usize = 4;

pub struct Skipped {
    pub name: String,
    /// Why it looks like one, in prose.
    pub mistake: Option<String>,
}

impl Skipped {
    /// Its student `is_wanting` if something that is asked for was not found.
    pub fn new(item: &Item, is_wanting: bool, is_graded: &dyn Fn(&Item) -> bool) -> Self {
        let (stem, extension) = split(item.name());
        let inner = Item { parts: vec![stem.to_owned()], content: Content::Unread };
        let mistake = match &item.content {
            Content::Refused(cause) => Some(cause.clone()),
            _ if OTHER_ARCHIVES.contains(&&*extension) => {
                Some("of archives, only ZIP files are opened".to_owned())
            }
            _ if stem.contains('.') && is_graded(&inner) => Some("it has a second extension".to_owned()),
            _ if is_derivation(item.name()) && !is_graded(item) => {
                Some("a derivation is graded only against a goal or a rule file".to_owned())
            }
            _ => is_wanting.then(|| "its student lacks a file that counts".to_owned()),
        };
        Self { name: item.path(), mistake }
    }

    pub fn copy(item: &Item, graded: &str) -> Self {
        Self { name: item.path(), mistake: Some(format!("{} is graded in its place", quoted(graded))) }
    }

    pub fn kind(&self) -> String {
        match split(file_name(&self.name)).1 {
            extension if extension.is_empty() => "without an extension".to_owned(),
            extension => format!(".{extension}"),
        }
    }
}

/// Each extension with its files. Those with a mistake among them come first, and then the commonest.
pub fn by_kind(skipped: &[Skipped]) -> Vec<(String, Vec<&Skipped>)> {
    let mut kinds = BTreeMap::<_, Vec<_>>::new();
    skipped.iter().for_each(|own| kinds.entry(own.kind()).or_default().push(own));
    let mut kinds: Vec<_> = kinds.into_iter().collect();
    kinds.sort_by_key(|(_, files)| {
        (files.iter().all(|own| own.mistake.is_none()), std::cmp::Reverse(files.len()))
    });
    kinds
}

/// Takes them with the mistakes first.
pub fn in_words(skipped: &[Skipped]) -> Option<String> {
    let (first, kinds) = (skipped.first()?, by_kind(skipped));
    let mut counts: Vec<_> =
        kinds.iter().take(MOST_KINDS).map(|(kind, files)| format!("{} {kind}", files.len())).collect();
    counts.extend((kinds.len() > MOST_KINDS).then(|| "…".to_owned()));
    let example = match skipped.iter().filter(|own| own.mistake.is_some()).count() {
        0 => format!("such as {}", first.name),
        1 => format!("of which {} looks like a mistake", first.name),
        count => format!("of which {count} look like mistakes, such as {}", first.name),
    };
    Some(format!(
        "skipped {} ({}), {example}; the index lists them",
        counted(skipped.len(), "other file"),
        counts.join(", ")
    ))
}
