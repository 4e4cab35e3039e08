//! Short names for contexts and large values, and the legend that defines them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::PIECE_LETTER;
use crate::derivation::{FormKind, Hole, Term, Terms};
use crate::text::{Ink, Link, Style, Text, notation, subscript};

/// The numbers that a document has given out so far, by letter.
#[derive(Clone, Default)]
pub struct Numbering {
    counts: FxHashMap<&'static str, usize>,
    /// What every letter counts on from.
    start: usize,
    /// Stands before each number.
    pub prefix: String,
}

impl Numbering {
    pub fn with_prefix(prefix: Option<&str>) -> Self {
        Self { prefix: prefix.unwrap_or_default().to_owned(), ..Self::default() }
    }

    pub fn after(start: usize) -> Self {
        Self { start, ..Self::default() }
    }

    pub fn next(&mut self, letter: &'static str) -> usize {
        *self.counts.entry(letter).or_default() += 1;
        self.last(letter)
    }

    pub fn last(&self, letter: &'static str) -> usize {
        self.start + self.counts.get(letter).copied().unwrap_or(0)
    }

    pub fn pieces(&self) -> usize {
        self.last(PIECE_LETTER) - self.start
    }

    /// The most numbers that any other letter has taken.
    pub fn names(&self) -> usize {
        self.counts
            .iter()
            .filter(|(letter, _)| **letter != PIECE_LETTER)
            .map(|(_, &count)| count)
            .max()
            .unwrap_or(0)
    }
}

/// What is written under a letter.
pub fn index(prefix: &str, number: usize) -> String {
    if prefix.is_empty() { subscript(number) } else { format!("_{prefix}{number}") }
}

pub struct Names {
    /// Sorted, so that a definition mentions only earlier ones.
    pub terms: Vec<Term>,
    texts: FxHashMap<Term, Text>,
}

pub struct Definition {
    pub name: Text,
    pub meaning: Text,
}

/// `Link::Name` counts in here.
#[derive(Default)]
pub struct Legend(pub Vec<Definition>);

/// The earlier context and the entry of a context that is not empty.
pub fn extension(terms: &Terms, term: Term) -> Option<(Term, Term)> {
    match (terms.form(term)?.kind, terms.arguments(term)) {
        (FormKind::Context { .. }, &[earlier, entry]) => Some((earlier, entry)),
        _ => None,
    }
}

impl Names {
    /// Names what the `shown` terms mention, and with `deeply` also what the definitions of those do.
    /// The `only_context` of a tree needs no index, unless its definition brings in another.
    pub fn new(
        terms: &Terms,
        shown: Vec<Term>,
        only_context: Option<Term>,
        deeply: bool,
        numbering: &mut Numbering,
    ) -> Self {
        let (mut named, mut seen) = (FxHashSet::default(), FxHashSet::default());
        let mut pending = shown;
        while let Some(term) = pending.pop() {
            let term = terms.spelling(term);
            let Some(form) = terms.form(term) else { continue };
            if form.letter().is_some() || matches!(form.kind, FormKind::Defined { .. }) {
                named.insert(term);
            }
            if form.letter().is_some() && !deeply || !seen.insert(term) {
                continue;
            }
            let Some((mut earlier, entry)) = extension(terms, term) else {
                let hidden = form.holes().take_while(|&hole| hole == Hole::Hidden).count();
                pending.extend(&terms.arguments(term)[hidden..]);
                continue;
            };
            pending.push(entry);
            while let Some((before, entry)) = extension(terms, earlier) {
                // What two contexts have in common is named, so that no entry is listed twice.
                if !seen.insert(earlier) {
                    named.insert(earlier);
                    break;
                }
                pending.push(entry);
                earlier = before;
            }
            pending.extend(extension(terms, earlier).is_none().then_some(earlier));
        }
        let mut sorted: Vec<_> = named.into_iter().collect();
        sorted.sort_unstable();
        let letter_of = |term| terms.form(term)?.letter();
        let is_alone =
            |term| sorted.iter().all(|&other| other == term || letter_of(other) != letter_of(term));
        let texts = sorted.iter().enumerate().filter_map(|(index, &term)| {
            let mut text = notation(letter_of(term).unwrap_or(terms.form(term)?.pattern));
            if let Some(letter) = letter_of(term).filter(|_| only_context != Some(term) || !is_alone(term)) {
                let number = numbering.next(letter);
                text.push(
                    &self::index(&numbering.prefix, number),
                    Style { subscript: true, ..Ink::Word.into() },
                );
            }
            Some((term, text.restyled(|style| style.link = Link::Name(index as u32))))
        });
        Self { texts: texts.collect(), terms: sorted }
    }

    pub fn get(&self, term: Term) -> Option<&Text> {
        self.texts.get(&term)
    }
}

impl Definition {
    fn equation(&self) -> Text {
        self.name.clone().with(" = ", Ink::Word).then(&self.meaning)
    }
}

impl Legend {
    pub fn equation(&self, index: usize) -> Text {
        self.0[index].equation()
    }

    /// The equations of the entries that are not `defined`.
    pub fn others(&self, defined: &FxHashSet<usize>) -> Vec<Text> {
        (0..self.0.len()).filter(|index| !defined.contains(index)).map(|index| self.equation(index)).collect()
    }

    /// The entries that these texts need and that are not `defined` yet, in order. They are afterwards.
    pub fn needed<'a>(
        &self,
        texts: impl IntoIterator<Item = &'a Text>,
        defined: &mut FxHashSet<usize>,
    ) -> Vec<usize> {
        let mut pending: Vec<_> = texts.into_iter().flat_map(Text::names).collect();
        let mut needed = Vec::new();
        while let Some(index) = pending.pop() {
            if defined.insert(index) {
                needed.push(index);
                pending.extend(self.0[index].meaning.names());
            }
        }
        needed.sort_unstable();
        needed
    }
}
