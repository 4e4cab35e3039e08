//! Names that only rules make, as locations are. A parser reads them as variables, which look the same.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::rulefile::grammar::{ANYTHING, Grammar, Leaf, SortId};
use crate::rulefile::search::{Head, Store, Term};

/// A name is one of those if it is their letter, with any number or primes, and the goal has no such variable.
pub fn with_made_names(store: &mut Store, whole: Term, goal: Option<Term>) -> Term {
    let made = made_classes(store.grammar);
    if made.is_empty() {
        return whole;
    }
    let variables = goal.map(|own| names_in(store, own)).unwrap_or_default();
    let class = |&(class, text): &(SortId, u32)| {
        let letter = store.text(text).trim_end_matches(|own: char| own.is_numeric() || "_'".contains(own));
        let is_its = |own: &&SortId| {
            store.grammar.sorts[**own].stems.iter().any(|stem| stem.eq_ignore_ascii_case(letter))
        };
        made.iter().find(is_its).filter(|_| !variables.contains(&(class, text))).map(|&own| (text, own))
    };
    let classes = names_in(store, whole).iter().filter_map(class).collect();
    renamed(store, whole, &classes, &mut FxHashMap::default())
}

/// The class and the text of each.
fn names_in(store: &Store, whole: Term) -> FxHashSet<(SortId, u32)> {
    let (mut pending, mut seen, mut names) = (vec![whole], FxHashSet::default(), FxHashSet::default());
    while let Some(term) = pending.pop() {
        if let Head::Name { class, text } = store.head(term) {
            names.insert((class, text));
        } else if seen.insert(term) {
            pending.extend(store.parts(term));
        }
    }
    names
}

fn made_classes(grammar: &Grammar) -> Vec<SortId> {
    let hidden = grammar.sorts.iter().flat_map(|sort| {
        sort.leaves.iter().enumerate().filter_map(|(index, leaf)| match leaf {
            Leaf::Name { class, .. } if sort.leaves[..index].iter().any(|earlier| earlier.hides(leaf)) => {
                Some(*class)
            }
            _ => None,
        })
    });
    hidden.collect()
}

fn renamed(
    store: &mut Store,
    term: Term,
    classes: &FxHashMap<u32, SortId>,
    done: &mut FxHashMap<Term, Term>,
) -> Term {
    if let Head::Name { text, .. } = store.head(term) {
        return classes.get(&text).map_or(term, |&class| store.leaf(Head::Name { class, text }));
    } else if let Some(&known) = done.get(&term) {
        return known;
    }
    let new = store.rebuilt(term, |store, part| renamed(store, part, classes, done));
    // A program may have a variable of that name.
    let has_sort = |own: Term| store.sorts(own) != 1 << ANYTHING;
    *done.entry(term).or_insert(if has_sort(term) && !has_sort(new) { term } else { new })
}
