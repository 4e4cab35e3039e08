//! How symbols and metavariables are typed, and how they are typeset.

use rustc_hash::FxHashMap;

use super::{SortId, TerminalId};
use crate::text::{GREEK, IMITATIONS, STAND_INS, lowered, raised};

/// The letters that can follow a metavariable as its index, as in `en`.
const INDEX_LETTERS: [&str; 5] = ["i", "j", "k", "m", "n"];

#[derive(Clone, Default)]
pub struct Terminals {
    /// As each is typeset.
    shown: Vec<String>,
    by_spelling: FxHashMap<String, TerminalId>,
    /// What `symbol` declares.
    typeset: FxHashMap<String, String>,
}

impl Terminals {
    pub fn declare(&mut self, typed: &str, typeset: &str) {
        self.typeset.insert(typed.to_owned(), typeset.to_owned());
    }

    pub fn intern(&mut self, spelling: &str) -> TerminalId {
        let imitated = IMITATIONS.iter().find(|(typed, _)| *typed == spelling).map(|(_, sign)| *sign);
        let shown =
            self.typeset.get(spelling).map(String::as_str).or(imitated).unwrap_or(spelling).to_owned();
        *self.by_spelling.entry(shown.clone()).or_insert_with(|| {
            self.shown.push(shown);
            self.shown.len() - 1
        })
    }

    /// Each way to type one of these terminals. Of two with the same spelling the first comes first.
    pub fn spellings(&self, is_used: impl Fn(TerminalId) -> bool) -> Vec<(String, TerminalId)> {
        let own = self.shown.iter().map(|shown| (shown.as_str(), shown.as_str()));
        let declared = self.typeset.iter().map(|(typed, shown)| (typed.as_str(), shown.as_str()));
        let stand_ins = STAND_INS.iter().map(|&(shown, typed)| (typed, shown));
        let all = declared.chain(own).chain(IMITATIONS).chain(stand_ins);
        let known = all.filter_map(|(typed, shown)| Some((typed.to_owned(), *self.by_spelling.get(shown)?)));
        known.filter(|&(_, terminal)| is_used(terminal)).collect()
    }

    /// The longest spelling that `symbol` declares at the start of the text, in bytes.
    pub fn declared_length(&self, text: &str) -> Option<usize> {
        let spellings = self.typeset.iter().flat_map(|(typed, shown)| [typed, shown]);
        spellings
            .filter(|spelling| text.starts_with(*spelling))
            .map(String::len)
            .max()
            .filter(|&length| length > 0)
    }

    pub fn find(&self, shown: &str) -> Option<TerminalId> {
        self.by_spelling.get(shown).copied()
    }

    pub fn shown(&self, terminal: TerminalId) -> &str {
        &self.shown[terminal]
    }

    /// In ASCII, if it has a spelling there that no other terminal has.
    pub fn typed(&self, terminal: TerminalId) -> String {
        let (shown, all) = (self.shown(terminal), self.spellings(|_| true));
        let is_own = |spelling: &String| {
            spelling.is_ascii() && all.iter().all(|(other, its)| other != spelling || *its == terminal)
        };
        let is_declared = |spelling: &String| self.typeset.contains_key(spelling);
        let own = all
            .iter()
            .filter(|(spelling, its)| *its == terminal && is_own(spelling))
            .map(|(spelling, _)| spelling);
        match own.clone().filter(|own| is_declared(own)).min().or(own.clone().next()) {
            // `∀α` needs no blank, but `forall a` does.
            Some(typed) if typed != shown && typed.ends_with(char::is_alphabetic) => format!(" {typed} "),
            typed => typed.map_or(shown, String::as_str).to_owned(),
        }
    }

    pub fn count(&self) -> usize {
        self.shown.len()
    }
}

pub fn is_greek(character: char) -> bool {
    matches!(character, 'Α'..='Ω' | 'α'..='ω')
}

/// In bytes; 0 if the text starts with no word.
pub fn word_length(text: &str) -> usize {
    if !text.starts_with(|first: char| first.is_alphabetic() || first == '_') {
        return 0;
    }
    text.find(|next: char| !next.is_alphanumeric() && !"_'′’₊₋".contains(next)).unwrap_or(text.len())
}

/// `Gamma` as `Γ`.
pub fn canonical_stem(written: &str) -> &str {
    GREEK.iter().find(|(name, _)| *name == written).map_or(written, |(_, letter)| letter)
}

/// `e`, `e1`, `τ₁'`, `e_body`, `en` or `e_{j+1}`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Metavariable {
    pub sort: SortId,
    pub stem: String,
    pub index: String,
    pub primes: usize,
}

impl Metavariable {
    /// The one at the start of the text, and its length in bytes.
    pub fn read(text: &str, stems: &FxHashMap<String, SortId>) -> Option<(Self, usize)> {
        let mut length = word_length(text);
        if text[..length].ends_with('_') && text[length..].starts_with('{') {
            length += text[length..].find('}')? + 1;
            length = text.len() - text[length..].trim_start_matches(['\'', '′', '’']).len();
        }
        let word = &text[..length];
        let ends = word.char_indices().map(|(at, character)| at + character.len_utf8());
        ends.rev().filter(|&end| end <= 64).find_map(|end| {
            let stem = canonical_stem(&word[..end]);
            let sort = *stems.get(stem)?;
            let decoration = word[end..].trim_matches(['\'', '′', '’']);
            let primes = word[end..].chars().count() - decoration.chars().count();
            Some((Self { sort, stem: stem.to_owned(), index: index_of(decoration)?, primes }, length))
        })
    }

    /// Whether the word could as well be a keyword, as `in` and `fi` could.
    pub fn is_doubtful(&self, word: &str) -> bool {
        let is_unmarked = word.ends_with(|last: char| last.is_ascii_alphabetic()) && !word.contains('_');
        is_unmarked && !self.index.is_empty()
    }

    pub fn is_index_letter(word: &str) -> bool {
        INDEX_LETTERS.contains(&word)
    }

    /// In notation.
    pub fn markup(&self) -> String {
        let index = match self.index.chars().map(lowered).collect::<Option<String>>() {
            Some(index) => index,
            None => format!("_{}", self.index),
        };
        format!("{}{index}{}", self.stem, "′".repeat(self.primes))
    }
}

fn index_of(decoration: &str) -> Option<String> {
    let is_number = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let index = match decoration.strip_prefix('_') {
        Some(marked) => marked.trim_start_matches('{').trim_end_matches('}').replace(' ', ""),
        None if is_number(decoration) || INDEX_LETTERS.contains(&decoration) => decoration.to_owned(),
        None => decoration.chars().map(raised).collect::<Option<_>>()?,
    };
    let index = index.replace('−', "-");
    let is_fit = index.chars().all(|character| character.is_ascii_alphanumeric() || "+-".contains(character));
    is_fit.then_some(index)
}
