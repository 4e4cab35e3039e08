//! Has each different judgment read once, and tells each kind of syntax error once.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::derivation::Failure;
use crate::source::Passage;
use crate::system::marker::{Claim, Marker};
use crate::text::{counted, is_in_word, quoted};

pub struct Reading<'a, 'm> {
    pub marker: &'m mut dyn Marker,
    known: FxHashMap<&'a str, Claim>,
    defined: FxHashSet<&'a str>,
    /// Each with the count of its repeats.
    mistakes: Vec<(Failure, usize)>,
    by_words: FxHashMap<(String, String), usize>,
}

impl<'a, 'm> Reading<'a, 'm> {
    pub fn new(marker: &'m mut dyn Marker) -> Self {
        let (known, defined, mistakes, by_words) = Default::default();
        Self { marker, known, defined, mistakes, by_words }
    }

    pub fn define(&mut self, name: Passage<'a>, phrase: Passage) {
        // The reader of the answer would take it for what it always means.
        let is_number = name.text.starts_with(|first: char| first.is_ascii_digit());
        if is_number || self.marker.is_keyword(name.text) {
            let kind = if is_number { "a number" } else { "a keyword" };
            let message = format!("{} is {kind}, so it cannot be defined", quoted(name.text));
            return self.report(Failure::new(name.span(), message).help("choose another name"));
        }

        let name = name.text;
        // The same text may now mean something else.
        if !self.known.is_empty() {
            self.known = FxHashMap::default();
        }
        if let Err(failure) = self.marker.define(name, phrase) {
            let failure = self.advised(*failure, phrase);
            self.report(failure);
        }
        self.defined.insert(name);
    }

    pub fn judgment(&mut self, judgment: Passage<'a>) -> Result<Claim, Box<Failure>> {
        if let Some(&known) = self.known.get(judgment.text) {
            return Ok(known);
        }
        let claim = self.marker.read(judgment).map_err(|failure| self.advised(*failure, judgment))?;
        self.known.insert(judgment.text, claim);
        Ok(claim)
    }

    /// A name that is not defined is the cause of whatever the parser says.
    fn advised(&self, failure: Failure, passage: Passage) -> Failure {
        let text = passage.text;
        let (first, rest) = text.split_at(text.find(|next| !is_in_word(next)).unwrap_or(text.len()));
        let place = failure.span.map_or(0, |span| span.start.saturating_sub(passage.start) as usize);
        let is_context = ["|-", "⊢", ","].iter().any(|sign| rest.trim_start().starts_with(sign))
            && !rest.trim_start().starts_with("|->")
            && first.starts_with(|own: char| own.is_alphabetic() || own == '$')
            && place <= text.len() - rest.trim_start().len();
        if !is_context || self.defined.contains(first) {
            return failure;
        }
        let span = Passage { text: first, ..passage }.span();
        Failure::new(span, format!("{} is not defined", quoted(first)))
            .label("a context is needed here")
            .help(format!("write the context out, or name it before the derivation: `def {first} = …;`"))
    }

    pub fn report(&mut self, failure: Failure) {
        let words = (failure.message.clone(), failure.label.clone());
        match *self.by_words.entry(words).or_insert(self.mistakes.len()) {
            index if index < self.mistakes.len() => self.mistakes[index].1 += 1,
            _ => self.mistakes.push((failure, 0)),
        }
    }

    pub fn into_mistakes(self) -> Vec<Failure> {
        let told = |(failure, repeats): (Failure, usize)| match repeats {
            0 => failure,
            _ => failure.note(format!("the same is wrong in {} below", counted(repeats, "more place"))),
        };
        self.mistakes.into_iter().map(told).collect()
    }
}
