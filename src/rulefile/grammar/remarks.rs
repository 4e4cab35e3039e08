//! What follows an alternative or a judgment's notation: `left`, `binds x in e`, `gives τ` and the like.

use super::{Associativity, Side};
use crate::rulefile::frame::Snippet;

#[derive(Default)]
pub struct Remarks {
    pub associativity: Associativity,
    /// The text after each `binds`.
    pub binds: Vec<Snippet>,
    pub means: Option<Snippet>,
    pub is_brackets: bool,
    pub is_nonempty: bool,
    pub is_hole: bool,
    pub empty: Option<Snippet>,
    /// Where it goes among the levels that it is added to, and a symbol of the alternative that it is compared with.
    pub place: Option<(Place, Snippet)>,
    pub gives: Option<Snippet>,
    pub side: Option<Side>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Tighter,
    Like,
    Looser,
}

const OF_ALTERNATIVES: &[&str] = &[
    "left", "right", "nonassoc", "binds", "means", "brackets", "nonempty", "hole", "empty", "tighter",
    "looser", "like",
];
const OF_JUDGMENTS: &[&str] = &["gives", "means", "infers", "checks"];

pub fn of_alternative(text: &Snippet) -> (Snippet, Remarks) {
    split(text, OF_ALTERNATIVES)
}

pub fn of_judgment(text: &Snippet) -> (Snippet, Remarks) {
    split(text, OF_JUDGMENTS)
}

/// The notation, and the remarks after it.
fn split(text: &Snippet, keywords: &[&str]) -> (Snippet, Remarks) {
    let words: Vec<_> = text.words().collect();
    let keyword =
        |index: usize| Some(words.get(index)?.1.trim_end_matches(',')).filter(|word| keywords.contains(word));
    // The same words can be keywords of the language, as in `left e` or `e ⇒ τ gives C`, so their place decides.
    let starts_remark = |index: usize| {
        let is_apart = words[index].0.start - words[index - 1].0.end > 1
            || text.text[..words[index].0.start].ends_with('\t');
        let is_last = index + 1 == words.len() || keyword(index + 1).is_some();
        match keyword(index) {
            Some("binds" | "means") => !is_last,
            Some("tighter" | "looser") => words.get(index + 1).is_some_and(|(_, next)| *next == "than"),
            Some("empty") => is_apart || words[index - 1].1.ends_with('>') && words[0].1.starts_with('<'),
            Some("like") => is_apart || keyword(index - 1).is_some(),
            Some("gives") => !is_last && words[index + 1..].iter().all(|(_, word)| *word != "gives"),
            Some(_) => is_last,
            None => false,
        }
    };
    let mut starts: Vec<_> = (1..words.len()).filter(|&index| starts_remark(index)).collect();
    if let Some(means) = starts.iter().position(|&index| keyword(index) == Some("means")) {
        starts.truncate(means + 1);
    }
    let offset = |start: Option<&usize>| start.map_or(text.text.len(), |&index| words[index].0.start);
    let mut remarks = Remarks::default();
    for (position, &index) in starts.iter().enumerate() {
        let end = offset(starts.get(position + 1));
        let mut argument = text.part(words[index].0.end..end);
        if end < text.text.len() && argument.text.len() > 1 && argument.text.ends_with(',') {
            argument.text.pop();
        }
        let compared = || argument.after("than".len().min(argument.text.len()));
        match keyword(index).unwrap_or_default() {
            "left" => remarks.associativity = Associativity::Left,
            "right" => remarks.associativity = Associativity::Right,
            "nonassoc" => remarks.associativity = Associativity::Neither,
            "binds" => remarks.binds.push(argument),
            "means" => remarks.means = Some(argument),
            "brackets" => remarks.is_brackets = true,
            "hole" => remarks.is_hole = true,
            "nonempty" => remarks.is_nonempty = true,
            "empty" => remarks.empty = Some(argument),
            "tighter" => remarks.place = Some((Place::Tighter, compared())),
            "looser" => remarks.place = Some((Place::Looser, compared())),
            "like" => remarks.place = Some((Place::Like, argument)),
            "gives" => remarks.gives = Some(argument),
            "infers" => remarks.side = Some(Side::Infers),
            _ => remarks.side = Some(Side::Checks),
        }
    }
    (text.part(0..offset(starts.first())), remarks)
}
