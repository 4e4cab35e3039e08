//! From recorded terms to what they mean: with phrases for their stretches of text, and nothing that is only printed.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Examiner, Notation, Phrases};
use crate::derivation::{Derivation, FormKind, Head, Term, Terms};
use crate::languages::common::PARENTHESES;
use crate::limits::deep;
use crate::system::System;
use crate::text::is_in_word;

pub struct Meanings {
    examiner: &'static Examiner,
    /// If present, terms that are typed alike in it mean the same.
    notation: Option<&'static Notation>,
    pub phrases: Phrases,
    known: FxHashMap<Term, Term>,
    /// How to show a subject, and any other part of a judgment.
    pub subjects: FxHashMap<Term, Term>,
    pub spellings: FxHashMap<Term, Term>,
}

impl Meanings {
    pub fn new(
        system: &System,
        examiner: &'static Examiner,
        notation: Option<&'static Notation>,
        derivation: &mut Derivation,
    ) -> Self {
        let (mut phrases, known, subjects, spellings) = <(Phrases, _, _, _)>::default();
        for file in derivation.sources.files() {
            // The text of `--against` is no phrase.
            let _ = (examiner.read)(system, file, &mut derivation.terms, &mut phrases);
        }
        Self { examiner, notation, phrases, known, subjects, spellings }
    }

    /// The one term for all that mean the same as this, whose parts are such terms already.
    pub fn normal(&self, terms: &mut Terms, term: Term) -> Term {
        let term = (self.examiner.normal)(terms, term);
        self.notation.map_or(term, |notation| (notation.normal)(terms, term))
    }

    pub fn all(&self) -> impl Iterator<Item = Term> {
        self.known.values().copied()
    }

    /// Whether it is the code of a closure, or the like.
    pub fn is_phrase(&self, terms: &Terms, term: Term) -> bool {
        let is_quote = |own: &Term| matches!(terms.head(*own), Head::Quote(_));
        self.spellings
            .get(&term)
            .is_some_and(|own| is_quote(own) || terms.arguments(*own).iter().any(is_quote))
    }

    pub fn of(&mut self, derivation: &mut Derivation, term: Term) -> Term {
        if let Some(&known) = self.known.get(&term) {
            return known;
        }
        let (terms, is_typed) = (&mut derivation.terms, self.notation.is_some());
        let meaning = match terms.head(term) {
            Head::Form(form) => {
                let mut parts = terms.arguments(term).to_vec();
                for (place, part) in parts.iter_mut().enumerate() {
                    *part = match derivation.terms.head(*part) {
                        Head::Quote(span) => {
                            *self.phrases.get(&(span, (self.examiner.sort)(form, place))).unwrap_or(part)
                        }
                        _ => deep(|| self.of(derivation, *part)),
                    };
                }
                match form.kind {
                    FormKind::Declaration if is_typed => {
                        let text = derivation.terms.arguments(term)[1];
                        let Head::Quote(span) = derivation.terms.head(text) else { return term };
                        let keyword = derivation.sources.slice(span).split(|next| !is_in_word(next)).next();
                        parts[1] = derivation.terms.name(keyword.unwrap_or_default());
                    }
                    // A closure's number cannot be typed.
                    FormKind::Named { .. } if is_typed && form.pattern.starts_with("$_") => {
                        parts[0] = derivation.terms.count(0)
                    }
                    _ => {}
                }
                if form.pattern == "$0" || *form == PARENTHESES {
                    parts[0]
                } else {
                    derivation.terms.make(form, &parts)
                }
            }
            Head::MadeUp(_) if is_typed => terms.name(&derivation.sources.unused_name(terms.text(term))),
            Head::Variable(_) if is_typed => {
                let letter = terms.show(term);
                terms.notation(&letter)
            }
            _ => term,
        };
        let meaning = self.normal(&mut derivation.terms, meaning);
        self.known.insert(term, meaning);
        meaning
    }

    /// Notes how the parts of a type, a value or a context were recorded, where their meanings would print otherwise.
    pub fn note_spelling(&mut self, terms: &Terms, term: Term, seen: &mut FxHashSet<Term>) {
        let mut pending = vec![term];
        while let Some(part) = pending.pop() {
            let (Some(form), Some(&meaning)) = (terms.form(part), self.known.get(&part)) else { continue };
            let has_text = terms.arguments(part).iter().any(|&own| matches!(terms.head(own), Head::Quote(_)));
            if !seen.insert(part) {
                continue;
            } else if matches!(form.kind, FormKind::Named { .. }) && form.pattern.starts_with("$_") {
                self.spellings.entry(terms.arguments(meaning)[2]).or_insert(terms.arguments(part)[2]);
                pending.push(terms.arguments(part)[1]);
                continue;
            } else if has_text
                || terms.form(meaning) != Some(form) && form.pattern != "$0" && *form != PARENTHESES
            {
                self.spellings.entry(meaning).or_insert(part);
            }
            pending.extend(terms.arguments(part));
        }
    }
}
