//! Parses written judgments. The name of an abbreviation is parsed as a `?`, and then replaced.
//!
//! That takes no longer for a name that stands for much. But a `?` has no sort, so it can make a text ambiguous, and is
//! no part of a list. Such a text is read once more, with the names spelled out.

use rustc_hash::FxHashMap;

use super::RuleMarker;
use crate::rulefile::goal::GoalReader;
use crate::rulefile::grammar::SortId;
use crate::rulefile::parse::{Kind, PhraseId, Refusal, Start};
use crate::rulefile::search::{Bindings, Term};
use crate::rulefile::shape::Shape;
use crate::rulefile::tell::Places;
use crate::rulefile::{Checked, refuse};
use crate::source::{Passage, Sources, Span};
use crate::text::{is_in_word, literal_length, quoted};

/// In bytes.
const LONGEST_SPELLED_OUT: usize = 4000;

pub type Abbreviations = FxHashMap<String, Abbreviation>;

pub struct Abbreviation {
    /// The phrases that its text can be. If that is broken there are none, and the name stands for anything.
    readings: Vec<Term>,
    /// Without names in it, and in parentheses unless it is one word, a list or a context. `None` if it is broken or too long.
    text: Option<String>,
}

struct Parse {
    places: Places,
    root: PhraseId,
    /// The names in it, in order.
    masks: Vec<Span>,
}

impl RuleMarker {
    pub(super) fn abbreviate(&mut self, name: &str, phrase: Passage) -> Checked<()> {
        let (mut readings, mut furthest) = (Vec::new(), None::<Refusal>);
        let grammar = &self.language.grammar;
        // What the name starts with may tell what was meant, as `env` and `Γ` do.
        let is_meant = |sort: SortId| {
            name.trim_start_matches('$').starts_with(grammar.stem(sort)) || grammar.is_context(sort)
        };
        let (meant, others): (Vec<_>, Vec<_>) = grammar.named_sorts().partition(|&sort| is_meant(sort));
        for sort in meant.into_iter().chain(others) {
            match self.read_as(Some(sort), phrase) {
                Ok(term) if readings.contains(&term) => {}
                Ok(term) => readings.push(term),
                Err(refusal) => {
                    furthest =
                        Some(furthest.into_iter().fold(refusal, |own, earlier| earlier.or_further(own)))
                }
            }
        }
        let failure = furthest.filter(|_| readings.is_empty()).map(|own| own.failure);

        let is_collection = |&term: &Term| {
            matches!(
                self.engine.store.shape(term),
                Some(Shape::Empty | Shape::Extend | Shape::Insert | Shape::List)
            )
        };
        let text = self.spelled_out(phrase.text).filter(|_| !readings.is_empty());
        let text = text.map(|text| {
            if readings.iter().all(is_collection) || words(&text).count() == 1 {
                text
            } else {
                format!("( {text} )")
            }
        });
        self.abbreviations.insert(name.to_owned(), Abbreviation { readings, text });
        failure.map_or(Ok(()), Err)
    }

    pub(super) fn judgment(&mut self, text: Passage) -> Checked<Term> {
        self.read_as(None, text).map_err(|refusal| refusal.failure)
    }

    /// A judgment, or a phrase of this sort.
    fn read_as(&mut self, sort: Option<SortId>, passage: Passage) -> Result<Term, Refusal> {
        let read = self.parse(sort.map_or(Start::Judgment, Start::Phrase), passage).and_then(|mut parse| {
            let term = self.term(&mut parse, passage, sort);
            term.map_err(|failure| Refusal { failure, is_ambiguous: true, could_end: false })
        });
        read.or_else(|refusal| self.read_spelled_out(sort, passage.text).ok_or(refusal))
    }

    fn read_spelled_out(&mut self, sort: Option<SortId>, text: &str) -> Option<Term> {
        let sources = Sources::new("", &self.spelled_out(text).filter(|spelled| spelled != text)?, 1);
        let (language, places) = (self.language, &mut Places::default());
        let start = sort.map_or(Start::Judgment, Start::Phrase);
        let parsed =
            language.parse_goal(start, Passage::from(&**sources.program()), &mut places.tree).ok()?;

        let mut reader =
            GoalReader { language, store: &mut self.engine.store, places, bindings: Bindings::new(&[]) };
        let (whole, bindings) = (reader.term(&sources, parsed.root).ok()?, reader.bindings);
        let term = self.is_well_sorted(&bindings, whole, sort).then(|| self.exported(&bindings, whole))?;
        Some(self.locations.read(language, &mut self.engine.store, term))
    }

    fn spelled_out(&self, text: &str) -> Option<String> {
        let mut spelled = String::new();
        for word in words(text) {
            spelled += self.abbreviations.get(word).map_or(Some(word), |known| known.text.as_deref())?;
            if spelled.len() > LONGEST_SPELLED_OUT {
                return None;
            }
        }
        Some(spelled)
    }

    pub(super) fn place_in(
        &mut self,
        text: Passage,
        part: usize,
        detail: Term,
    ) -> Option<(Span, Option<Span>)> {
        let mut parse = self.parse(Start::Judgment, text).ok()?;
        let whole = self.term(&mut parse, text, None).ok()?;
        let (tree, store) = (&parse.places.tree, &self.engine.store);
        let root =
            Some(&tree[parse.root]).filter(|root| store.shape(whole).map(Kind::Node) == Some(root.kind))?;
        let (mut pending, mut found) = (vec![root.parts[part]], Vec::new());
        while let Some(phrase) = pending.pop() {
            found.extend(parse.places.is(phrase, detail).then_some(phrase));
            pending.extend(&tree[phrase].parts);
        }
        found.extend((found.is_empty() && store.parts(whole)[part] == detail).then_some(root.parts[part]));
        Some((tree[root.parts[part]].span, if let [only] = found[..] { Some(tree[only].span) } else { None }))
    }

    fn parse(&mut self, start: Start, passage: Passage) -> Result<Parse, Refusal> {
        let (mut masked, mut masks) = (String::with_capacity(passage.text.len()), Vec::new());
        for word in words(passage.text) {
            if self.abbreviations.contains_key(word) {
                masks.push(Passage { text: word, start: passage.start + masked.len() as u32 }.span());
                // A grammar may have a `?` of its own.
                masked += &format!("{:width$}", &"??"[..word.len().min(2)], width = word.len());
            } else {
                masked += word;
            }
        }
        let (language, mut places) = (self.language, Places::default());
        let parsed = language.parse_goal(start, Passage { text: &masked, ..passage }, &mut places.tree);
        let parsed = parsed.map_err(|mut refusal| {
            let failure = &mut *refusal.failure;
            let at = failure.span.map(|span| span.start);
            if let Some(&name) = masks.iter().find(|own| Some(own.start) == at && !refusal.is_ambiguous) {
                (failure.message, failure.span) =
                    (format!("{} cannot stand here", quoted(passage.slice(name))), Some(name));
            }
            if masks.iter().any(|own| {
                Some(own.end) == at && masked[(own.end - passage.start) as usize..].starts_with('[')
            }) {
                failure.help.push(
                    "a context is not updated by brackets here: write its entries out, with commas between"
                        .to_owned(),
                );
            }
            refusal
        })?;
        Ok(Parse { places, root: parsed.root, masks })
    }

    /// A judgment, or a phrase of this sort.
    fn term(&mut self, parse: &mut Parse, passage: Passage, sort: Option<SortId>) -> Checked<Term> {
        let (language, store) = (self.language, &mut self.engine.store);
        let mut reader =
            GoalReader { language, store, places: &mut parse.places, bindings: Bindings::new(&[]) };
        let (whole, mut bindings) = (reader.term(&self.recorder.sources, parse.root)?, reader.bindings);
        let tree = &parse.places.tree;
        for id in (0..tree.len() as PhraseId).filter(|&id| tree[id].kind == Kind::Unknown) {
            let mask = parse
                .masks
                .binary_search_by_key(&tree[id].span.start, |own| own.start)
                .map(|index| parse.masks[index]);
            let (Ok(name), Some(unknown)) = (mask, parse.places.term(id)) else { continue };
            let readings = self.abbreviations[passage.slice(name)].readings.clone();
            let fitting = readings.iter().find_map(|&reading| {
                let mut tried = bindings.clone();
                let reading = tried.import(&mut self.engine.store, reading);
                let is_fit = tried.unify(&mut self.engine.store, unknown, reading);
                (is_fit && self.is_well_sorted(&tried, whole, sort)).then_some(tried)
            });
            match fitting {
                Some(fitting) => bindings = fitting,
                None if readings.is_empty() => {}
                None => {
                    return refuse(
                        name,
                        format!(
                            "{} stands for another kind of phrase than is needed here",
                            quoted(passage.slice(name))
                        ),
                    );
                }
            }
        }
        let term = self.exported(&bindings, whole);
        Ok(self.locations.read(language, &mut self.engine.store, term))
    }

    fn is_well_sorted(&mut self, bindings: &Bindings, term: Term, sort: Option<SortId>) -> bool {
        let (store, bindings) = (&mut self.engine.store, &mut bindings.clone());
        let term = bindings.resolve(store, term);
        let places: Vec<_> = match sort {
            Some(sort) => vec![(term, sort)],
            None => store
                .parts(term)
                .iter()
                .copied()
                .zip(self.language.judgment_of(store, term).0.alternative.holes())
                .collect(),
        };
        // The names that are still to be replaced may be of any sort that fits.
        places.into_iter().all(|(part, sort)| {
            bindings.narrow(store, part, sort)
                || !store.is_ground(part) && std::mem::take(&mut store.is_in_doubt)
        })
    }
}

/// The text in pieces: whole words, whole literals, and each other character by itself.
fn words(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let first = rest.chars().next()?;
        let word = rest.find(|next| !is_in_word(next)).unwrap_or(rest.len());
        let piece;
        (piece, rest) = rest.split_at(literal_length(rest).max(word).max(first.len_utf8()));
        Some(piece)
    })
}
