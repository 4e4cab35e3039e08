//! Names that only rules make, as locations are. They look like variables, so the parser reads them as those.
//!
//! This tells them apart again, in goals and in written derivations alike. A name that a phrase binds is a variable.
//! A free one is a location if the judgment has it where only a location can stand, such as the key of a store. Failing
//! that it is one if it is no variable of the goal, and
//! - an earlier judgment has it as a location,
//! - it is spelled as the search would, as `l1` or `l'`, or
//! - the judgment gives it without taking it, and no rule makes variables.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::Language;
use super::grammar::{ANYTHING, SortId};
use super::search::{Head, Store, Term};
use super::shape::Shape;

/// What is known of the names so far.
#[derive(Default)]
pub struct Locations {
    variables: FxHashSet<Term>,
    known: FxHashSet<Term>,
}

impl Locations {
    /// The names of a program or a goal keep their meaning in all judgments that are read afterwards.
    pub fn learn(&mut self, store: &Store, goal: Term) {
        for name in names_anywhere(store, goal).0 {
            let is_location = store.lookalikes.iter().any(|&(_, class)| store.class(name) == Some(class));
            if is_location { &mut self.known } else { &mut self.variables }.insert(name);
        }
    }

    /// The term, with a location for each variable that stands for one.
    pub fn read(&mut self, language: &Language, store: &mut Store, mut whole: Term) -> Term {
        let (names, keys) = names_anywhere(store, whole);
        for &name in &names {
            let Head::Name { class: read_as, text } = store.head(name) else { continue };
            if store.lookalikes.iter().any(|&(_, class)| class == read_as) {
                self.known.insert(name);
            }

            for (_, class) in
                store.lookalikes.clone().into_iter().filter(|&(variables, _)| variables == read_as)
            {
                let location = store.leaf(Head::Name { class, text });
                let is_likely = !self.variables.contains(&name)
                    && (self.known.contains(&location)
                        || is_spelled_as(store, text, class)
                        || language.made_names >> read_as & 1 == 0 && is_result(store, name, whole));
                if keys.contains(&name) || !(names.contains(&location) || is_likely) {
                    continue;
                }

                let changed = with_location(store, whole, name, location);
                if changed != whole {
                    whole = changed;
                    self.known.insert(location);
                }
            }
        }
        whole
    }
}

/// Free or bound, and those of them that are keys of maps. There are none if the grammar has no locations.
fn names_anywhere(store: &Store, whole: Term) -> (BTreeSet<Term>, FxHashSet<Term>) {
    let (mut names, mut keys) = <(BTreeSet<_>, FxHashSet<_>)>::default();
    let (mut pending, mut seen) =
        (Vec::from_iter((!store.lookalikes.is_empty()).then_some(whole)), FxHashSet::default());
    while let Some(term) = pending.pop() {
        if store.is_name(term) {
            names.insert(term);
        } else if seen.insert(term) {
            keys.extend((store.shape(term) == Some(Shape::Extend)).then(|| store.key(store.parts(term)[1])));
            pending.extend(store.parts(term));
        }
    }
    (names, keys)
}

/// Whether it is a metavariable of the class, with any number or primes.
fn is_spelled_as(store: &Store, text: u32, class: SortId) -> bool {
    let letter = store.text(text).trim_end_matches(|last: char| last.is_numeric() || "_'".contains(last));
    store.grammar.sorts[class].stems.iter().any(|stem| stem.eq_ignore_ascii_case(letter))
}

fn is_result(store: &mut Store, name: Term, whole: Term) -> bool {
    !store.inputs(whole).is_empty() && !store.is_given(name, whole)
}

/// A part of a judgment that would lose its sort stays as it is. A list of parameters, for one, has no place for a location.
fn with_location(store: &mut Store, whole: Term, name: Term, location: Term) -> Term {
    let (grammar, shape, parts) = (store.grammar, store.shape(whole), store.parts(whole).to_vec());
    let mut changed = |part: Term, sort: Option<SortId>| {
        let new = store.substitute(part, &[(name, location)]);
        let has_sort = |term| sort.map_or(store.sorts(term) != 1 << ANYTHING, |sort| store.is_of(term, sort));
        if has_sort(new) || !has_sort(part) { new } else { part }
    };
    let Some((shape, judgment)) = shape.and_then(|shape| Some((shape, grammar.judgment(shape)?))) else {
        return changed(whole, None);
    };

    let holes = grammar.judgments[judgment].alternative.holes();
    let parts: Vec<_> = parts.into_iter().zip(holes).map(|(part, sort)| changed(part, Some(sort))).collect();
    store.node(shape, &parts)
}
