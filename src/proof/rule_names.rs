//! The ways in which the name of a rule can be typed.

use rustc_hash::FxHashMap;

use crate::derivation::Rule;
use crate::text::{in_ascii, is_in_word, nearest};

pub struct RuleNames {
    pub rules: Vec<&'static Rule>,
    by_spelling: FxHashMap<String, Vec<&'static Rule>>,
    /// Of the spellings, from the longest.
    lengths: Vec<usize>,
}

impl RuleNames {
    pub fn new(rules: Vec<&'static Rule>) -> Self {
        let mut by_spelling: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for &rule in &rules {
            let mut spellings = vec![rule.name.to_owned(), rule.typed_name(), in_ascii(rule.name)];
            // Of `9 FunRec` either half will do.
            let halves = rule.name.split_once(' ').filter(|(number, _)| number.parse::<u8>().is_ok());
            spellings.extend(halves.into_iter().flat_map(<[_; 2]>::from).map(str::to_owned));
            spellings.sort();
            spellings.dedup();
            spellings.into_iter().for_each(|own| by_spelling.entry(own).or_default().push(rule));
        }
        let mut lengths: Vec<_> = by_spelling.keys().map(String::len).collect();
        lengths.sort_unstable_by(|first, second| second.cmp(first));
        lengths.dedup();
        Self { rules, by_spelling, lengths }
    }

    /// Several rules can have one name.
    pub fn named(&self, spelling: &str) -> &[&'static Rule] {
        self.by_spelling.get(spelling).map_or(&[], Vec::as_slice)
    }

    /// The length of the name that the text starts with.
    pub fn at_start(&self, text: &str) -> Option<usize> {
        let is_end = |next: char| next.is_whitespace() || "{};".contains(next);
        self.lengths.iter().copied().find(|&length| {
            text.split_at_checked(length).is_some_and(|(name, rest)| {
                rest.chars().next().is_none_or(is_end) && !self.named(name).is_empty()
            })
        })
    }

    /// Where the name of a rule ends, if this place is in one that follows a `by`.
    pub fn end_of_name_around(&self, text: &str, at: usize) -> Option<usize> {
        let earliest = text.ceil_char_boundary(at.saturating_sub(*self.lengths.first()?));
        let (blank, length) = text[earliest..at].rmatch_indices(char::is_whitespace).next()?;
        let start = earliest + blank + length.len();
        let end = start + self.at_start(&text[start..])?;
        (at < end && text[..start].trim_end().ends_with("by")).then_some(end)
    }

    /// The length of the name that the text ends in. A number or a lowercase word there is likelier to be part of a judgment.
    pub fn at_end(&self, text: &str) -> Option<usize> {
        self.lengths.iter().copied().find(|&length| {
            text.len().checked_sub(length).and_then(|at| text.split_at_checked(at)).is_some_and(
                |(rest, name)| {
                    !rest.ends_with(is_in_word)
                        && name.contains(char::is_uppercase)
                        && !self.named(name).is_empty()
                },
            )
        })
    }

    pub fn nearest(&self, spelling: &str) -> Option<String> {
        let names: Vec<_> = self.rules.iter().map(|rule| rule.typed_name()).collect();
        nearest(spelling, names.iter().map(String::as_str)).map(str::to_owned)
    }
}
