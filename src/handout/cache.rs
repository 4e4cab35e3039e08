//! The files of `derive-cache/`, format 1. An entry holds the trees of one block, and is named after its text.

use std::collections::BTreeMap;

use md5::{Digest, Md5};
use serde::{Deserialize, Serialize};

use super::job::Measures;

pub const FOLDER: &str = "derive-cache";
pub const TYPST_INDEX: &str = "typst.json";
/// Ends the name of each document's list.
pub const LIST_ENDING: &str = ".list.json";
const FORMAT: u32 = 1;

/// What one document needs. Documents share entries, so one is removed only when no list has it.
#[derive(Serialize, Deserialize)]
pub struct List {
    format: u32,
    pub entries: BTreeMap<String, Need>,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Need {
    /// The places that it is shown in.
    Latex(Vec<Measures>),
    /// The text of the block, and the paths of the files that it reads.
    Typst { text: String, reads: Vec<String> },
}

/// A file that a block reads.
pub struct Read {
    /// From the folder that holds the cache.
    pub path: String,
    pub bytes: Vec<u8>,
}

/// One way to set a block. Lengths are in points.
#[derive(Serialize)]
pub struct Variant {
    pub width: f32,
    /// Of its tallest row.
    pub height: f32,
    /// The size of judgments, if the block asks for one.
    pub size: Option<f32>,
    pub pieces: usize,
    pub names: usize,
    pub rows: String,
}

pub fn checksum(bytes: &[u8]) -> String {
    Md5::digest(bytes).iter().map(|byte| format!("{byte:02X}")).collect()
}

pub fn is_entry(name: &str) -> bool {
    name.len() == 32 && name.bytes().all(|byte| byte.is_ascii_hexdigit())
}

fn json(value: &impl Serialize) -> String {
    serde_json::to_string_pretty(value).expect("its keys are strings") + "\n"
}

impl List {
    pub fn new(entries: BTreeMap<String, Need>) -> Self {
        Self { format: FORMAT, entries }
    }

    pub fn read(bytes: &[u8]) -> Option<Self> {
        let is_sound = |list: &Self| list.format == FORMAT && list.entries.keys().all(|name| is_entry(name));
        serde_json::from_slice(bytes).ok().filter(is_sound)
    }

    pub fn write(&self) -> String {
        json(self)
    }
}

impl Need {
    pub fn file_name(&self, entry: &str) -> String {
        format!("{entry}.{}", if matches!(self, Self::Latex(_)) { "tex" } else { "json" })
    }
}

impl Read {
    fn without_returns(&self) -> Vec<u8> {
        self.bytes.iter().copied().filter(|&byte| byte != b'\r').collect()
    }

    /// Git may check the file out with other line ends, and that is no change.
    fn checksums(&self) -> String {
        let plain = self.without_returns();
        let lines: Vec<_> = plain.split(|&byte| byte == b'\n').collect();
        let mut sums = [&self.bytes, &plain, &lines.join(&b"\r\n"[..])].map(|bytes| checksum(bytes)).to_vec();
        sums.sort();
        sums.dedup();
        sums.join(",")
    }
}

pub fn latex_entry(reads: &[Read], variants: &[(Measures, Variant)]) -> String {
    let mut entry = format!("% Made by derive, for derive.sty.\n\\deriveformat{{{FORMAT}}}%\n");
    for read in reads.iter().filter(|read| !read.path.contains(['%', '#', '{', '}', '\\', '\n'])) {
        entry += &format!("\\derivereads{{{}}}{{{}}}%\n", read.path, read.checksums());
    }
    for (Measures { width, height, size }, Variant { width: own, pieces, names, rows, .. }) in variants {
        entry += &format!(
            "\\derivevariant{{{width}}}{{{height}}}{{{size}}}{{{own:.1}}}{{{pieces}}}{{{names}}}{{%\n{}}}%\n",
            rows.trim_end()
        );
    }
    entry
}

/// `key` has the variants with an exercise filled in.
pub fn typst_entry(reads: &[Read], variants: &[Variant], key: &[Variant]) -> String {
    let content = |read: &Read| match String::from_utf8(read.without_returns()) {
        Ok(text) => serde_json::Value::from(text),
        Err(other) => other.into_bytes().into(),
    };
    // Typst reads nothing outside its project.
    let inside = reads.iter().filter(|read| !read.path.starts_with("..") && !read.path.starts_with('/'));
    let reads: BTreeMap<_, _> = inside.map(|read| (&read.path, content(read))).collect();
    json(&serde_json::json!({ "reads": reads, "variants": variants, "key": key }))
}

/// Typst cannot ask whether a file exists, so this tells it the entry of each block.
pub fn typst_index<'a>(entries: impl Iterator<Item = (&'a String, &'a Need)>) -> String {
    let blocks =
        entries.filter_map(
            |(entry, need)| if let Need::Typst { text, .. } = need { Some((text, entry)) } else { None },
        );
    json(&serde_json::json!({ "format": FORMAT, "blocks": blocks.collect::<BTreeMap<_, _>>() }))
}
