//! The terms of a search, each stored once. A term knows its sorts and its unknowns without a look inside.

use std::hash::BuildHasher;
use std::rc::Rc;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::limits::{MAX_SEARCH_BYTES, MAX_SEARCH_WORK, deep, exceed};
use crate::rulefile::grammar::{ANYTHING, Grammar, Leaf, SortId, SortKind, Sorts};
use crate::rulefile::shape::Shape;

/// Equal ids are equal terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Node(Shape),
    Name {
        class: SortId,
        text: u32,
    },
    /// A name that the search made up. It is spelled when it is shown.
    Fresh {
        class: SortId,
        number: u32,
        is_quantified: bool,
    },
    Integer(i64),
    Quoted(u32),
    Unknown {
        index: u32,
        sort: SortId,
    },
    /// Notation, in a report on what a premise needed.
    Written(u32),
}

struct Entry {
    head: Head,
    first_part: u32,
    part_count: u32,
    /// Those that it is surely of, whatever its unknowns turn out to be.
    sorts: Sorts,
    /// One more than the highest index of its unknowns.
    top: u32,
    /// How many unknowns must have been met before it, for its own to come in the order of their indices.
    need: u32,
    has_binder: bool,
}

pub struct Store<'a> {
    pub grammar: &'a Grammar,
    entries: Vec<Entry>,
    parts: Vec<Term>,
    by_content: HashTable<(u32, Term)>,
    texts: Vec<Rc<str>>,
    text_ids: FxHashMap<Rc<str>, u32>,
    /// By text, the classes of the names that are spelled so.
    classes: FxHashMap<u32, Sorts>,
    /// The lists and contexts, which have no constructor of their own.
    collections: Vec<SortId>,
    fresh_count: u32,
    pub(super) free_names: FxHashMap<Term, Rc<[Term]>>,
    /// A measure of the time so far, and of the bytes that the search holds outside the store.
    pub work: u64,
    pub held: usize,
    /// Set when something was taken for false that might be true.
    pub is_in_doubt: bool,
    /// Set when a number was picked where others would have done too. Unlike names, rules can tell numbers apart.
    pub has_invented_number: bool,
    /// Set when `gen` has bound as many variables as it can, where fewer would have done too.
    pub has_generalised: bool,
    /// The shapes of the phrases that were taken for equal though they spell a bound name differently.
    pub renamed_binders: FxHashSet<Shape>,
    /// See `Grammar::lookalikes`.
    pub lookalikes: Vec<(SortId, SortId)>,
}

impl<'a> Store<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let collections =
            (0..grammar.sorts.len()).filter(|&sort| !matches!(grammar.sorts[sort].kind, SortKind::Phrases));
        let (entries, parts, by_content, texts, text_ids, free_names) = Default::default();
        Self {
            grammar,
            entries,
            parts,
            by_content,
            texts,
            text_ids,
            free_names,
            collections: collections.collect(),
            fresh_count: 0,
            work: 0,
            held: 0,
            classes: FxHashMap::default(),
            is_in_doubt: false,
            has_invented_number: false,
            has_generalised: false,
            renamed_binders: FxHashSet::default(),
            lookalikes: grammar.lookalikes(),
        }
    }

    /// The search stops by itself a little earlier, where it can say more.
    #[inline]
    pub fn spend(&mut self, work: usize) {
        // A large store is slower to visit, since no cache holds it.
        self.work += (work * (1 + (self.entries.len() >> 18).min(7))) as u64;
        if self.work > MAX_SEARCH_WORK + MAX_SEARCH_WORK / 8 {
            exceed("the search was cut short: its phrases grow too large".to_owned(), None);
        }
    }

    pub fn bytes(&self) -> usize {
        self.held + self.entries.len() * (size_of::<Entry>() + 16) + self.parts.len() * size_of::<Term>()
    }

    pub fn head(&self, term: Term) -> Head {
        self.entries[term.0 as usize].head
    }

    pub fn parts(&self, term: Term) -> &[Term] {
        let entry = &self.entries[term.0 as usize];
        &self.parts[entry.first_part as usize..][..entry.part_count as usize]
    }

    pub fn shape(&self, term: Term) -> Option<Shape> {
        if let Head::Node(shape) = self.head(term) { Some(shape) } else { None }
    }

    pub fn is_of(&self, term: Term, sort: SortId) -> bool {
        self.sorts(term) >> sort & 1 == 1
    }

    pub fn sorts(&self, term: Term) -> Sorts {
        self.entries[term.0 as usize].sorts
    }

    pub fn top(&self, term: Term) -> u32 {
        self.entries[term.0 as usize].top
    }

    pub fn need(&self, term: Term) -> u32 {
        self.entries[term.0 as usize].need
    }

    pub fn is_ground(&self, term: Term) -> bool {
        self.top(term) == 0
    }

    pub fn is_unknown(&self, term: Term) -> bool {
        matches!(self.head(term), Head::Unknown { .. })
    }

    pub fn has_binder(&self, term: Term) -> bool {
        self.entries[term.0 as usize].has_binder
    }

    pub fn text(&self, text: u32) -> &str {
        &self.texts[text as usize]
    }

    pub fn has_text(&self, text: &str) -> bool {
        self.text_ids.contains_key(text)
    }

    pub fn text_id(&mut self, text: &str) -> u32 {
        if let Some(&known) = self.text_ids.get(text) {
            return known;
        }
        self.held += text.len() + 64;
        self.texts.push(text.into());
        self.text_ids.insert(Rc::clone(&self.texts[self.texts.len() - 1]), self.texts.len() as u32 - 1);
        self.texts.len() as u32 - 1
    }

    pub fn name(&mut self, class: SortId, text: &str) -> Term {
        let text = self.text_id(text);
        *self.classes.entry(text).or_default() |= 1 << class;
        self.leaf(Head::Name { class, text })
    }

    pub fn is_name_of_other_class(&self, text: &str, class: SortId) -> bool {
        let classes = self.text_ids.get(text).and_then(|text| self.classes.get(text));
        classes.is_some_and(|classes| classes & !(1 << class) != 0)
    }

    pub fn quoted(&mut self, text: &str) -> Term {
        let text = self.text_id(text);
        self.leaf(Head::Quoted(text))
    }

    pub fn written(&mut self, markup: &str) -> Term {
        let text = self.text_id(markup);
        self.leaf(Head::Written(text))
    }

    pub fn fresh(&mut self, class: SortId, is_quantified: bool) -> Term {
        self.fresh_count += 1;
        self.leaf(Head::Fresh { class, number: self.fresh_count, is_quantified })
    }

    pub fn leaf(&mut self, head: Head) -> Term {
        self.intern(head, &[])
    }

    /// The order of a set. An assumption tends to be a part of an earlier one, so atoms come last.
    pub fn rank(&self, element: Term) -> impl Ord + use<> {
        (self.parts(element).is_empty(), element)
    }

    /// The elements of a set are kept in one order, so that equal sets are equal terms.
    pub fn node(&mut self, shape: Shape, parts: &[Term]) -> Term {
        let (Shape::Insert, &[mut set, element]) = (shape, parts) else {
            return self.intern(Head::Node(shape), parts);
        };
        let (whole, is_sorted) = (set, self.is_ground(set) && self.is_ground(element));
        if is_sorted && self.has_variant(set, element) {
            return whole;
        }

        let mut later = Vec::new();
        while let (Some(Shape::Insert), &[rest, own]) = (self.shape(set), self.parts(set)) {
            self.spend(1);
            if own == element {
                return whole;
            } else if is_sorted && self.rank(own) < self.rank(element) {
                break;
            }
            later.push(own);
            set = rest;
        }
        if !is_sorted {
            return self.intern(Head::Node(shape), parts);
        }
        later.push(element);
        later.into_iter().rev().fold(set, |set, own| self.intern(Head::Node(shape), &[set, own]))
    }

    /// `term` with the result of `change` for each of its parts.
    pub fn rebuilt(&mut self, term: Term, mut change: impl FnMut(&mut Self, Term) -> Term) -> Term {
        let Some(shape) = self.shape(term) else { return term };
        let mut parts = self.parts(term).to_vec();
        deep(|| parts.iter_mut().for_each(|part| *part = change(self, *part)));
        self.node(shape, &parts)
    }

    /// Of an entry of a map.
    pub fn key(&self, entry: Term) -> Term {
        self.parts(entry).first().copied().unwrap_or(entry)
    }

    /// The entries of a map or a set, from the latest, and what they extend.
    pub fn entries(&mut self, mut context: Term) -> (Vec<Term>, Term) {
        let mut entries = Vec::new();
        while let (Some(Shape::Extend | Shape::Insert), &[rest, entry]) =
            (self.shape(context), self.parts(context))
        {
            entries.push(entry);
            context = rest;
        }
        self.spend(entries.len() / 2);
        (entries, context)
    }

    /// Each sort that has terms of this shape, with the sort of each of so many parts.
    pub fn signatures(&self, shape: Shape, count: usize) -> Vec<(SortId, Vec<SortId>)> {
        if let Shape::Phrase(constructor) = shape {
            return self.grammar.constructors[constructor].uses.clone();
        }
        let parts = |sort: SortId| match (shape, &self.grammar.sorts[sort].kind) {
            (Shape::List, &SortKind::List { item, least, .. }) if count >= least => Some(vec![item; count]),
            (Shape::Empty, SortKind::Context { .. }) => Some(Vec::new()),
            (Shape::Extend, &SortKind::Context { entry, is_set: false, .. })
            | (Shape::Insert, &SortKind::Context { entry, is_set: true, .. }) => Some(vec![sort, entry]),
            _ => None,
        };
        self.collections.iter().filter_map(|&sort| Some((sort, parts(sort)?))).collect()
    }

    fn sorts_of(&self, head: Head, parts: &[Term]) -> Sorts {
        let sorts = &self.grammar.sorts;
        let with_leaf = |is_it: &dyn Fn(&Leaf) -> bool| {
            sorts
                .iter()
                .filter(|sort| sort.leaves.iter().any(is_it))
                .fold(0, |all, sort| all | sort.supersorts)
        };
        let fitting = |signatures: &[(SortId, Vec<SortId>)]| {
            let fits =
                |holes: &[SortId]| holes.iter().zip(parts).all(|(&hole, &part)| self.is_of(part, hole));
            signatures
                .iter()
                .filter(|(_, holes)| fits(holes))
                .fold(0, |all, (sort, _)| all | sorts[*sort].supersorts)
        };
        let own = match head {
            Head::Node(Shape::Phrase(constructor)) => fitting(&self.grammar.constructors[constructor].uses),
            Head::Node(Shape::Tuple | Shape::Test(_)) => 0,
            Head::Node(Shape::Call(_)) | Head::Written(_) => Sorts::MAX,
            Head::Node(shape) => fitting(&self.signatures(shape, parts.len())),
            Head::Name { class: sort, .. } | Head::Fresh { class: sort, .. } | Head::Unknown { sort, .. } => {
                sorts[sort].supersorts
            }
            Head::Integer(number) => {
                with_leaf(&|leaf| *leaf == Leaf::Integer || *leaf == Leaf::Natural && number >= 0)
            }
            Head::Quoted(text) if self.text(text).starts_with('"') => {
                with_leaf(&|leaf| *leaf == Leaf::String)
            }
            Head::Quoted(_) => with_leaf(&|leaf| *leaf == Leaf::Character),
        };
        own | 1 << ANYTHING
    }

    fn intern(&mut self, head: Head, parts: &[Term]) -> Term {
        self.spend(2 + parts.len() / 4);
        let hash = FxBuildHasher.hash_one((head, parts)) as u32;
        let spread = |hash: u32| u64::from(hash).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let is_same =
            |&(own, term): &(u32, Term)| own == hash && self.head(term) == head && self.parts(term) == parts;
        if let Some(&(_, term)) = self.by_content.find(spread(hash), is_same) {
            return term;
        }
        if self.bytes() > MAX_SEARCH_BYTES + MAX_SEARCH_BYTES / 8 {
            exceed("the search was cut short: its phrases take too much memory".to_owned(), None);
        }
        let (mut need, mut top) =
            if let Head::Unknown { index, .. } = head { (index, index + 1) } else { (0, 0) };
        for &part in parts {
            need = if self.need(part) > top { need.max(self.need(part)) } else { need };
            top = top.max(self.top(part));
        }
        let binds = matches!(head, Head::Node(Shape::Phrase(own)) if !self.grammar.constructors[own].binders.is_empty());
        let term = Term(self.entries.len() as u32);
        self.work += 4;
        self.entries.push(Entry {
            head,
            first_part: self.parts.len() as u32,
            part_count: parts.len() as u32,
            sorts: self.sorts_of(head, parts),
            top,
            need,
            has_binder: binds || parts.iter().any(|&part| self.has_binder(part)),
        });
        self.parts.extend_from_slice(parts);
        self.by_content.insert_unique(spread(hash), (hash, term), |&(hash, _)| spread(hash));
        term
    }
}
