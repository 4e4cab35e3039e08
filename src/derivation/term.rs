//! Terms: names, types, values, contexts and judgments, each stored once and passed as a small id.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::form::{Form, FormKind};
use crate::limits::{MAX_TERMS, exceed_count};
use crate::source::Span;

/// Equal ids are equal terms. A term's parts have smaller ids than it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(u32);

impl Term {
    /// The type of something whose error is already reported. It agrees with every type.
    pub const UNKNOWN: Self = Self(0);
    /// The source text of the node that holds the judgment.
    pub const HERE: Self = Self(1);
    /// "Anything", in the shape that a failed premise asked for.
    pub const ANY: Self = Self(2);

    /// The inverse of `index`.
    pub fn at(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

static UNKNOWN: Form = Form::new("?");
static HERE: Form = Form::new("…");
static ANY: Form = Form::new("`_`");

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Form(&'static Form),
    /// A name or other code, as an index of the stored texts.
    Name(u32),
    /// A name that a translation made up. Reports leave it out.
    MadeUp(u32),
    /// Notation, as an index of the stored texts.
    Notation(u32),
    Number(i64),
    Quote(Span),
    Variable(u32),
}

struct Entry {
    head: Head,
    first_argument: u32,
    argument_count: u32,
    has_unknown: bool,
    has_variable: bool,
    has_any: bool,
}

/// A form with up to four arguments.
type Small = (&'static Form, u128);

const RECENT: usize = 256;

pub struct Terms {
    entries: Vec<Entry>,
    arguments: Vec<Term>,
    by_content: HashTable<Term>,
    /// Recent results of `make`. A checker makes the same few judgments over and over.
    recent: Box<[Option<(Small, Term)>; RECENT]>,
    texts: Vec<Box<str>>,
    names: FxHashMap<Box<str>, Term>,
    spellings: FxHashMap<Term, Term>,
    pub(super) variables: Variables,
}

/// What unification has found.
#[derive(Default)]
pub(super) struct Variables {
    pub slots: Vec<Slot>,
    /// The variables in the order in which they were solved.
    pub trail: Vec<u32>,
    pub named: u32,
}

#[derive(Default)]
pub(super) struct Slot {
    pub solution: Option<Term>,
    /// Given when the variable is first shown, so that names start at α.
    pub name: Option<u32>,
    /// The longest chain of variables that ends here. Joining by it keeps chains short.
    pub rank: u8,
}

impl Default for Terms {
    fn default() -> Self {
        let mut terms = Self {
            entries: Vec::new(),
            arguments: Vec::new(),
            by_content: HashTable::new(),
            recent: Box::new([None; RECENT]),
            texts: Vec::new(),
            names: FxHashMap::default(),
            spellings: FxHashMap::default(),
            variables: Variables::default(),
        };
        for form in [&UNKNOWN, &HERE, &ANY] {
            terms.make(form, &[]);
        }
        terms.entries[Term::UNKNOWN.index()].has_unknown = true;
        terms.entries[Term::ANY.index()].has_any = true;
        terms
    }
}

impl Terms {
    #[inline(always)]
    pub fn make(&mut self, form: &'static Form, arguments: &[Term]) -> Term {
        if arguments.len() > 4 {
            return self.intern(Head::Form(form), arguments);
        }
        let key = (form, arguments.iter().fold(0, |packed, part| packed << 32 | u128::from(part.0 + 1)));
        let slot = FxBuildHasher.hash_one(key) as usize % RECENT;
        match self.recent[slot] {
            Some((known, term)) if known == key => term,
            _ => {
                let term = self.intern(Head::Form(form), arguments);
                self.recent[slot] = Some((key, term));
                term
            }
        }
    }

    pub fn name(&mut self, text: &str) -> Term {
        if let Some(&name) = self.names.get(text) {
            return name;
        }
        let name = self.intern(Head::Name(self.texts.len() as u32), &[]);
        self.texts.push(text.into());
        self.names.insert(text.into(), name);
        name
    }

    pub fn find_name(&self, text: &str) -> Option<Term> {
        self.names.get(text).copied()
    }

    /// A name that equals none of the program's, though it may be spelled like one.
    pub fn made_up(&mut self, text: &str) -> Term {
        let index = self.text_index(text);
        self.intern(Head::MadeUp(index), &[])
    }

    pub fn notation(&mut self, markup: &str) -> Term {
        let index = self.text_index(markup);
        self.intern(Head::Notation(index), &[])
    }

    fn text_index(&mut self, text: &str) -> u32 {
        let name = self.name(text);
        match self.head(name) {
            Head::Name(index) => index,
            _ => unreachable!("`name` makes names"),
        }
    }

    pub fn number(&mut self, number: i64) -> Term {
        self.intern(Head::Number(number), &[])
    }

    pub fn count(&mut self, count: usize) -> Term {
        self.number(count as i64)
    }

    pub fn quote(&mut self, span: Span) -> Term {
        self.intern(Head::Quote(span), &[])
    }

    #[inline(never)]
    pub(super) fn intern(&mut self, head: Head, arguments: &[Term]) -> Term {
        let hash = content_hash(head, arguments);
        let is_same = |&term: &Term| self.head(term) == head && self.arguments(term).iter().eq(arguments);
        match self.by_content.find(hash, is_same) {
            Some(&term) => term,
            None => self.insert(hash, head, arguments),
        }
    }

    fn insert(&mut self, hash: u64, head: Head, arguments: &[Term]) -> Term {
        if self.entries.len() >= MAX_TERMS {
            exceed_count(MAX_TERMS, "this needs more than {} different types, values and judgments", None);
        }
        // A context with a broken entry is still a known context.
        let is_context = matches!(head, Head::Form(Form { kind: FormKind::Context { .. }, .. }));
        let term = Term(self.entries.len() as u32);
        self.entries.push(Entry {
            head,
            first_argument: self.arguments.len() as u32,
            argument_count: arguments.len() as u32,
            has_unknown: !is_context && arguments.iter().any(|&part| self.has_unknown(part)),
            has_any: arguments.iter().any(|&part| self.has_any(part)),
            has_variable: matches!(head, Head::Variable(_))
                || arguments.iter().any(|&part| self.has_variable(part)),
        });
        self.arguments.extend_from_slice(arguments);
        let mut table = std::mem::take(&mut self.by_content);
        let hash_of = |&old: &Term| content_hash(self.head(old), self.arguments(old));
        if table.len() == table.capacity() {
            // The table would grow by itself, but would read the terms in no order, and miss the cache on each.
            table = HashTable::with_capacity(table.len() + 1);
            (0..term.0).map(Term).for_each(|old| _ = table.insert_unique(hash_of(&old), old, hash_of));
        }
        table.insert_unique(hash, term, hash_of);
        self.by_content = table;
        term
    }

    #[inline]
    pub fn head(&self, term: Term) -> Head {
        self.entries[term.index()].head
    }

    #[inline]
    pub fn arguments(&self, term: Term) -> &[Term] {
        let entry = &self.entries[term.index()];
        &self.arguments[entry.first_argument as usize..][..entry.argument_count as usize]
    }

    pub fn form(&self, term: Term) -> Option<&'static Form> {
        match self.head(term) {
            Head::Form(form) => Some(form),
            _ => None,
        }
    }

    /// The arguments of `term` if, with what is solved so far, it has this form.
    #[inline]
    pub fn parts(&self, term: Term, form: &'static Form) -> Option<&[Term]> {
        let term = self.resolve(term);
        (self.head(term) == Head::Form(form)).then(|| self.arguments(term))
    }

    /// The text of a name; empty for any other term.
    pub fn text(&self, term: Term) -> &str {
        match self.head(term) {
            Head::Name(index) | Head::MadeUp(index) | Head::Notation(index) => &self.texts[index as usize],
            _ => "",
        }
    }

    #[inline]
    pub fn has_unknown(&self, term: Term) -> bool {
        self.entries[term.index()].has_unknown
    }

    #[inline]
    pub fn has_variable(&self, term: Term) -> bool {
        self.entries[term.index()].has_variable
    }

    pub fn has_any(&self, term: Term) -> bool {
        self.entries[term.index()].has_any
    }

    pub fn has_made_up_name(&self, term: Term) -> bool {
        let mut pending = vec![term];
        std::iter::from_fn(|| {
            pending.pop().inspect(|&part| pending.extend(self.arguments(part).iter().rev()))
        })
        .any(|part| matches!(self.head(part), Head::MadeUp(_)))
    }

    /// For each term, by its index: the term with the first argument in place of each part of this form.
    pub(super) fn reduced(&mut self, form: &'static Form) -> Vec<Term> {
        let mut reduced: Vec<Term> = Vec::with_capacity(self.entries.len());
        for term in (0..self.entries.len() as u32).map(Term) {
            let (head, parts) = (self.head(term), self.arguments(term));
            reduced.push(if head == Head::Form(form) {
                reduced[parts[0].index()]
            } else if parts.iter().all(|&part| reduced[part.index()] == part) {
                term
            } else {
                let parts: Vec<_> = parts.iter().map(|part| reduced[part.index()]).collect();
                self.intern(head, &parts)
            });
        }
        reduced
    }

    /// Prints `term` as `spelling` from now on, as Earth prints `unit + unit` as `bool`.
    pub fn spell(&mut self, term: Term, spelling: Term) {
        self.spellings.insert(term, spelling);
    }

    pub fn spelling(&self, term: Term) -> Term {
        self.spellings.get(&term).copied().unwrap_or(term)
    }
}

#[inline]
fn content_hash(head: Head, arguments: &[Term]) -> u64 {
    FxBuildHasher.hash_one((head, arguments))
}
