//! `JOB.derive`: the blocks that a LaTeX run has met, with the room that TeX measured for each.

use std::path::PathBuf;

use super::{Block, Fault, Place, latex};

const FORMAT: &str = "derive 1";
const TEX_POINT: f32 = 72.0 / 72.27;

pub struct Job {
    /// Whether `\includeonly` has left blocks out.
    pub is_partial: bool,
    pub requests: Vec<Request>,
}

pub struct Request {
    /// The name of its file in the cache.
    pub entry: String,
    pub file: PathBuf,
    pub line: usize,
    pub measures: Measures,
    /// Whether TeX found the right tree for it.
    pub is_current: bool,
    flags: String,
    text: String,
}

/// In TeX's points, as TeX wrote them, so that it knows them again.
#[derive(Clone, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Measures {
    pub width: f32,
    pub height: f32,
    pub size: f32,
}

pub fn read(text: &str) -> Result<Job, Fault> {
    let mut job = Job { is_partial: false, requests: Vec::new() };
    if text.lines().next() != Some(FORMAT) {
        let message =
            "this was not written by the derive.sty of this release; run `derive package`, and then LaTeX";
        return Err(Fault { line: 1, message: message.to_owned() });
    }
    for (index, line) in text.lines().enumerate().skip(1) {
        let damaged =
            || Fault { line: index + 1, message: "this line is damaged; run LaTeX again".to_owned() };
        let (key, value) = line.split_once(' ').unwrap_or((line, ""));
        let number =
            || value.parse().ok().filter(|number: &f32| (0.0..20_000.0).contains(number)).ok_or_else(damaged);
        match (key, job.requests.last_mut()) {
            ("partial", _) => job.is_partial = true,
            ("block", _) if super::cache::is_entry(value) => job.requests.push(Request::new(value)),
            (_, Some(request)) if line.starts_with('|') => request.text.extend([&line[1..], "\n"]),
            ("file", Some(request)) => request.file = value.trim_matches('"').into(),
            ("line", Some(request)) => request.line = value.parse().map_err(|_| damaged())?,
            ("flags", Some(request)) => request.flags = value.to_owned(),
            ("width", Some(request)) => request.measures.width = number()?,
            ("height", Some(request)) => request.measures.height = number()?,
            ("size", Some(request)) => request.measures.size = number()?,
            ("state", Some(request)) => request.is_current = value == "current",
            _ => return Err(damaged()),
        }
    }
    Ok(job)
}

impl Measures {
    pub fn place(&self, is_slide: bool) -> Place {
        Place {
            width: self.width * TEX_POINT,
            height: self.height * TEX_POINT,
            text_size: self.size,
            is_slide,
        }
    }
}

/// The text without what TeX changes in reading it.
fn fingerprint(text: &str) -> String {
    let uncommented = text.lines().map(|line| line.split('%').next().unwrap_or_default());
    uncommented
        .collect::<String>()
        .replace(r"\par", "")
        .chars()
        .filter(|&own| !own.is_whitespace() && own != '#')
        .collect()
}

impl Request {
    fn new(entry: &str) -> Self {
        let (file, line, measures, flags, text) = Default::default();
        Self { entry: entry.to_owned(), file, line, measures, is_current: false, flags, text }
    }

    /// `key`, `beamer`, `frame` or `cell`; or how TeX read it: `verbatim`, `tokens` or `input`.
    pub fn has(&self, flag: &str) -> bool {
        self.flags.split(' ').any(|own| own == flag)
    }

    /// As a `derive` environment would hold it.
    fn content(&self) -> String {
        match self.text.split_once('\n').filter(|_| self.has("input")) {
            Some((options, program)) => latex::input_words(options, program),
            None => self.text.clone(),
        }
    }

    /// Of the blocks of a source file, the one that this is.
    pub fn among<'a>(&self, blocks: impl Iterator<Item = &'a Block>) -> Option<&'a Block> {
        let own = fingerprint(&self.content());
        let alike = blocks.filter(|block| fingerprint(&format!("{}\n{}", block.words, block.program)) == own);
        alike.min_by_key(|block| block.line.abs_diff(self.line))
    }

    /// `in_source` has the exact line, and the line ends that TeX loses in a frame that is not fragile.
    pub fn block(&self, in_source: Option<&Block>) -> Result<Block, String> {
        const REMEDY: &str =
            "make its frame `[fragile]`, or put the program in a file and use `\\deriveinput`";
        if self.has("tokens") {
            return match in_source {
                None => {
                    Err(format!("TeX has read this block as an argument, and its lines are lost; {REMEDY}"))
                }
                Some(block) if block.words.contains('%') || block.program.contains('%') => {
                    Err(format!("TeX takes the `%` in this block for a comment; {REMEDY}"))
                }
                Some(block) => Ok(block.clone()),
            };
        }
        let block = Block::new(0..0, self.line, &self.content());
        Ok(Block { line: in_source.map_or(block.line, |found| found.line), ..block })
    }
}
