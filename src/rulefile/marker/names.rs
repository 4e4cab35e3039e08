//! Names that only rules make, as locations are. A parser reads them as variables, which look the same.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::rulefile::grammar::{ANYTHING, Grammar, Leaf, SortId};
use crate::rulefile::search::{Head, Store, Term};

/// A name is one of those if it stands where only they can, or is their letter and a number.
pub fn with_made_names(store: &mut Store, whole: Term) -> Term {
    let made = made_classes(store.grammar);
    if made.is_empty() {
        return whole;
    }
    let (mut pending, mut seen, mut classes) = (vec![whole], FxHashSet::default(), FxHashMap::default());
    while let Some(term) = pending.pop() {
        if let Head::Name { class, text } = store.head(term) {
            let is_numbered = |own: SortId| {
                store
                    .text(text)
                    .strip_prefix(store.grammar.stem(own))
                    .is_some_and(|number| number.parse::<u32>().is_ok())
            };
            classes
                .extend(made.iter().find(|&&own| own == class || is_numbered(own)).map(|&own| (text, own)));
        } else if seen.insert(term) {
            pending.extend(store.parts(term));
        }
    }
    renamed(store, whole, &classes, &mut FxHashMap::default())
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
