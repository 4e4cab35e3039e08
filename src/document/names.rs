//! Short names for contexts and large values, and the legend that defines them.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::derivation::{FormKind, Hole, Term, Terms};
use crate::text::{Ink, Link, Style, Text, notation, subscript};

/// The numbers that a document has given out so far, by letter.
#[derive(Default)]
pub struct Numbering(FxHashMap<&'static str, usize>);

impl Numbering {
    pub fn next(&mut self, letter: &'static str) -> usize {
        let count = self.0.entry(letter).or_default();
        *count += 1;
        *count
    }

    pub fn last(&self, letter: &'static str) -> usize {
        self.0.get(letter).copied().unwrap_or(0)
    }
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
    /// Names what the judgments mention, and with `deeply` also what the definitions of those do.
    pub fn new(terms: &Terms, judgments: Vec<Term>, deeply: bool, numbering: &mut Numbering) -> Self {
        let (mut named, mut seen) = (FxHashSet::default(), FxHashSet::default());
        let mut pending = judgments;
        while let Some(term) = pending.pop() {
            let Some(form) = terms.form(term) else { continue };
            if form.letter().is_some() {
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
        }
        let mut sorted: Vec<_> = named.into_iter().collect();
        sorted.sort_unstable();
        let texts = sorted.iter().enumerate().filter_map(|(index, &term)| {
            let letter = terms.form(term)?.letter()?;
            let lowered = Style { subscript: true, ..Ink::Word.into() };
            let text = notation(letter).with(&subscript(numbering.next(letter)), lowered);
            Some((term, text.restyled(|style| style.link = Link::Name(index as u32))))
        });
        Self { texts: texts.collect(), terms: sorted }
    }

    pub fn get(&self, term: Term) -> Option<&Text> {
        self.texts.get(&term)
    }
}

impl Definition {
    pub fn equation(&self) -> Text {
        self.name.clone().with(" = ", Ink::Word).then(&self.meaning)
    }
}

impl Legend {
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
