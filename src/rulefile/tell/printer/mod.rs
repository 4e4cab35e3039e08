//! From the terms of a search to those of a derivation, with just the parentheses that the grammar needs.

mod frames;
mod minus;
mod unknowns;

use frames::Frame;
use rustc_hash::{FxHashMap, FxHashSet};

use super::forms::{self, BRACES, COMMAS, EMPTY, Forms, MORE_ENTRIES, ONE_ENTRY, PARENTHESES};
use crate::derivation::{self, Form, Terms};
use crate::limits::deep;
use crate::rulefile::grammar::{
    ANYTHING, Alternative, Grammar, Leaf, Role, Slot, SortId, SortKind, Sorts, Symbol, SymbolKind, is_greek,
};
use crate::rulefile::search::{Head, Store, Term};
use crate::rulefile::shape::{Call, Shape, Test};
use crate::text::{in_ascii, subscript};

/// In characters. A longer context or closure gets a name.
const LONGEST_UNNAMED: usize = 24;
/// A map is written again in each lookup, so it gets one sooner, unless it is a store in a configuration.
const LONGEST_UNNAMED_MAP: usize = 15;
const UNKNOWN_LETTERS: [&str; 4] = ["α", "β", "γ", "δ"];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Manner {
    /// Whether what is long gets a short name, which only a tree can define.
    pub names: bool,
    /// Whether an unknown that has no letter yet is a `?`, as what a failure has left open.
    pub is_open: bool,
}

#[derive(Clone, Copy)]
struct Printed {
    term: derivation::Term,
    /// About so many characters, if nothing in it had a name.
    width: usize,
    /// Whether it starts with a minus, and the sorts of the phrases that it ends in.
    is_signed: bool,
    ends_in: Sorts,
}

impl Printed {
    fn new(term: derivation::Term, width: usize) -> Self {
        Self { term, width, is_signed: false, ends_in: 0 }
    }
}

pub struct Printer<'a> {
    grammar: &'a Grammar,
    pub forms: &'a Forms,
    pub manner: Manner,
    done: FxHashMap<(Term, Slot, Manner), Printed>,
    /// The letters of unknowns and of names that the search made up.
    letters: FxHashMap<Term, derivation::Term>,
    spelled: FxHashSet<String>,
    /// How many of each kind of letter are taken.
    counts: FxHashMap<Option<(SortId, bool)>, usize>,
    /// The unknowns that are shown as metavariables, and how many of each stem are taken.
    restricted: FxHashSet<Term>,
    metavariable_counts: FxHashMap<&'a str, usize>,
}

/// What a printer reads from and writes to.
pub struct Desk<'d, 'r> {
    pub store: &'d Store<'r>,
    pub terms: &'d mut Terms,
}

impl<'a> Printer<'a> {
    pub fn new(grammar: &'a Grammar, forms: &'a Forms) -> Self {
        let (done, letters, spelled, counts, restricted, metavariable_counts) = Default::default();
        Self {
            grammar,
            forms,
            manner: Manner { names: true, is_open: false },
            done,
            letters,
            spelled,
            counts,
            restricted,
            metavariable_counts,
        }
    }

    /// The arguments of a judgment's form, but for the last.
    pub fn parts(&mut self, desk: &mut Desk, judgment: Term) -> Vec<derivation::Term> {
        let own = desk.store.shape(judgment).and_then(|shape| self.grammar.judgment(shape));
        let Some(own) = own.map(|own| &self.grammar.judgments[own]) else { return Vec::new() };
        let symbols = &own.alternative.symbols;
        let holes = symbols.iter().enumerate().filter_map(|(position, symbol)| match symbol.kind {
            SymbolKind::Hole(sort) => Some((position, sort)),
            SymbolKind::Terminal(_) => None,
        });
        let parts = desk.store.parts(judgment).iter().zip(holes).zip(&own.roles);
        let part = |((&part, (position, sort)), &role): ((&Term, (usize, SortId)), &Role)| {
            if desk.store.shape(part) == Some(Shape::List)
                && desk.store.parts(part).is_empty()
                && !self.grammar.sorts[sort].stems.is_empty()
            {
                return desk.terms.notation(if self.forms.is_typed { "" } else { "•" });
            }
            let printed = self.part(desk, part, Slot::open(sort), symbols, position);
            let is_named = role == Role::Context && self.forms.sorts[sort].is_table;
            if is_named { self.named(desk, printed, sort) } else { printed }.term
        };
        parts.map(part).collect()
    }

    /// A judgment whose subject need not stand in the program.
    pub fn judgment(&mut self, desk: &mut Desk, judgment: Term, form: &'static Form) -> derivation::Term {
        let parts = [self.parts(desk, judgment), vec![derivation::Term::ANY]].concat();
        desk.terms.make(form, &parts)
    }

    /// A side condition, or a phrase of any sort.
    pub fn any(&mut self, desk: &mut Desk, term: Term) -> derivation::Term {
        self.phrase(desk, term, Slot::open(self.widest(desk.store, term))).term
    }

    fn widest(&self, store: &Store, term: Term) -> SortId {
        // A place that is only made up for printing must not make an unknown look restricted.
        if let Head::Unknown { sort, .. } = store.head(term) {
            return sort;
        }
        let sorts = (1..self.grammar.sorts.len()).filter(|&sort| store.is_of(term, sort));
        sorts.min_by_key(|&sort| self.grammar.sorts[sort].supersorts.count_ones()).unwrap_or(ANYTHING)
    }

    fn phrase(&mut self, desk: &mut Desk, term: Term, slot: Slot) -> Printed {
        if let Some(&known) = self.done.get(&(term, slot, self.manner)) {
            return known;
        }
        let store = desk.store;
        let leaf = |term, text: &str| Printed {
            is_signed: text.starts_with('-'),
            ..Printed::new(term, text.chars().count())
        };
        let printed = match store.head(term) {
            Head::Node(shape) => deep(|| self.node(desk, term, shape, slot)),
            Head::Name { text, .. } | Head::Quoted(text) => {
                leaf(desk.terms.name(store.text(text)), store.text(text))
            }
            Head::Integer(number) => leaf(desk.terms.number(number), &number.to_string()),
            Head::Written(text) => leaf(desk.terms.notation(store.text(text)), "?"),
            Head::Unknown { .. } if self.manner.is_open && !self.letters.contains_key(&term) => {
                leaf(desk.terms.notation("?"), "?")
            }
            Head::Unknown { sort, .. } if self.forms.is_typed => leaf(self.any_of(desk, term, sort), "?"),
            Head::Unknown { sort, .. } => leaf(self.unknown(desk, term, sort, slot.sort), "?"),
            Head::Fresh { class, is_quantified, .. } => {
                leaf(self.letter(desk, term, Some((class, is_quantified))), "?")
            }
        };
        self.done.insert((term, slot, self.manner), printed);
        printed
    }

    /// What a derivation leaves unknown can be anything, so a new name or a constant will do.
    fn any_of(&mut self, desk: &mut Desk, unknown: Term, sort: SortId) -> derivation::Term {
        let own = &self.grammar.sorts[sort];
        let class = own
            .leaves
            .iter()
            .find_map(|leaf| if let Leaf::Name { class, .. } = leaf { Some(*class) } else { None });
        match (class, own.alternatives.iter().position(|own| own.holes().next().is_none())) {
            (Some(class), _) => self.letter(desk, unknown, Some((class, true))),
            (None, Some(constant)) => desk.terms.make(self.forms.sorts[sort].alternatives[constant], &[]),
            _ if !matches!(own.kind, SortKind::Phrases) => {
                desk.terms.make(self.forms.sorts[sort].collection, &[])
            }
            _ => desk.terms.number(0),
        }
    }

    /// The first spelling that neither the program nor another term has.
    fn letter(&mut self, desk: &mut Desk, term: Term, name: Option<(SortId, bool)>) -> derivation::Term {
        if let Some(&known) = self.letters.get(&term) {
            return known;
        }
        let leaves = name.map_or(&[][..], |(class, _)| &self.grammar.sorts[class].leaves);
        let prefix = leaves
            .iter()
            .find_map(|leaf| if let Leaf::Name { prefix, .. } = leaf { Some(prefix.as_str()) } else { None });
        let (prefix, stem) =
            (prefix.unwrap_or_default(), name.map_or("α", |(class, _)| self.grammar.stem(class)));
        let stem = if self.forms.is_typed { in_ascii(stem) } else { stem.to_owned() };
        let is_greek = prefix.is_empty()
            && stem.starts_with(is_greek)
            && name.is_none_or(|(_, is_quantified)| is_quantified);
        let count = self.counts.entry(name.filter(|_| !is_greek)).or_default();
        let spelling = loop {
            let number = std::mem::replace(count, *count + 1);
            let spelling = match name {
                _ if is_greek => format!(
                    "{}{}",
                    UNKNOWN_LETTERS[number % 4],
                    if number < 4 { String::new() } else { subscript(number / 4) }
                ),
                Some((_, true)) if number < 26 && !prefix.is_empty() => {
                    format!("{prefix}{}", char::from(b'a' + number as u8))
                }
                _ => format!("{prefix}{stem}{}", number + 1),
            };
            if !desk.store.has_text(&spelling) && self.spelled.insert(spelling.clone()) {
                break spelling;
            }
        };
        let letter = if is_greek { desk.terms.notation(&spelling) } else { desk.terms.name(&spelling) };
        *self.letters.entry(term).or_insert(letter)
    }

    fn make(&self, desk: &mut Desk, form: &'static Form, parts: &[Printed]) -> Printed {
        let terms: Vec<_> = parts.iter().map(|part| part.term).collect();
        let count = |is_it: fn(u8) -> bool| form.pattern.bytes().filter(|&byte| is_it(byte)).count();
        let own =
            count(|byte| byte != b'`' && byte & 0xC0 != 0x80).saturating_sub(2 * count(|byte| byte == b'$'));
        let gaps =
            if form.pattern.as_bytes().windows(2).any(|pair| pair == b"$*") { 2 * parts.len() } else { 0 };
        Printed {
            term: desk.terms.make(form, &terms),
            width: parts.iter().fold(own + gaps, |sum, part| sum.saturating_add(part.width)),
            is_signed: form.pattern.starts_with('$') && parts.first().is_some_and(|first| first.is_signed),
            ends_in: 0,
        }
    }

    fn named(&self, desk: &mut Desk, printed: Printed, sort: SortId) -> Printed {
        match self.manner.names && printed.width > LONGEST_UNNAMED {
            true => {
                Printed { term: desk.terms.make(self.forms.sorts[sort].named, &[printed.term]), ..printed }
            }
            false => printed,
        }
    }

    fn node(&mut self, desk: &mut Desk, term: Term, shape: Shape, slot: Slot) -> Printed {
        let (store, grammar) = (desk.store, self.grammar);
        let any = |printer: &mut Self, desk: &mut Desk, part: Term| {
            printer.phrase(desk, part, Slot::open(printer.widest(store, part)))
        };
        let own_sort = || {
            let collections = grammar.sorts[slot.sort].collections.iter().copied();
            std::iter::once(slot.sort).chain(collections).chain(1..grammar.sorts.len()).find(|&sort| {
                !matches!(grammar.sorts[sort].kind, SortKind::Phrases) && store.is_of(term, sort)
            })
        };
        match shape {
            Shape::Phrase(_) if let Some(judgment) = grammar.judgment(shape) => {
                Printed::new(self.judgment(desk, term, self.forms.judgments[judgment].plain), 0)
            }
            Shape::Phrase(constructor) => self.alternative(desk, term, constructor, slot),
            Shape::List => {
                let Some(sort) = own_sort() else {
                    let items: Vec<_> = store.parts(term).iter().map(|&part| any(self, desk, part)).collect();
                    return self.make(desk, &COMMAS, &items);
                };
                self.list(desk, term, slot.ending_in(sort), false)
            }
            Shape::Empty | Shape::Extend | Shape::Insert if let Some(sort) = own_sort() => {
                let (printed, is_named) = self.context(desk, term, sort);
                let is_braced = self.forms.sorts[sort].is_braced && !is_named && shape != Shape::Empty;
                if is_braced { self.make(desk, &BRACES, &[printed]) } else { printed }
            }
            Shape::Empty => self.make(desk, &EMPTY, &[]),
            Shape::Extend | Shape::Insert | Shape::Tuple => {
                let chain = std::iter::successors(Some(term), |&rest| store.parts(rest).first().copied());
                let mut elements: Vec<_> = chain
                    .filter_map(|rest| store.parts(rest).get(1))
                    .map(|&own| any(self, desk, own))
                    .collect();
                elements.reverse();
                self.make(desk, &BRACES, &elements)
            }
            Shape::Call(_) | Shape::Test(_) => {
                let part = |(position, &part): (usize, &Term)| match (shape, store.shape(part)) {
                    (Shape::Call(Call::Substitute), _) if position == 1 => {
                        let operand = self.phrase(desk, part, Slot::tight(self.widest(store, part)));
                        if operand.ends_in == 0 { operand } else { self.make(desk, &PARENTHESES, &[operand]) }
                    }
                    (
                        Shape::Call(Call::SetOf | Call::Substitute) | Shape::Test(Test::Distinct),
                        Some(Shape::List),
                    ) => {
                        let items: Vec<_> =
                            store.parts(part).iter().map(|&own| any(self, desk, own)).collect();
                        if items.is_empty() && matches!(shape, Shape::Test(_)) {
                            self.make(desk, &EMPTY, &[])
                        } else {
                            self.make(desk, &COMMAS, &items)
                        }
                    }
                    (_, Some(Shape::List)) => {
                        let list = any(self, desk, part);
                        let table = grammar
                            .named_sorts()
                            .find(|&sort| self.forms.sorts[sort].is_table && store.is_of(part, sort));
                        let named = table
                            .map(|sort| self.named(desk, list, sort))
                            .filter(|own| own.term != list.term);
                        named.unwrap_or_else(|| self.make(desk, &PARENTHESES, &[list]))
                    }
                    (_, Some(Shape::Empty)) => self.make(desk, &EMPTY, &[]),
                    (_, Some(Shape::Extend | Shape::Insert)) => {
                        let context = any(self, desk, part);
                        let is_bare = desk.terms.form(context.term).is_some_and(|form| form.level == 0);
                        if is_bare { self.make(desk, &BRACES, &[context]) } else { context }
                    }
                    (Shape::Call(call), None)
                        if call != Call::Swap
                            && call != Call::Lookup
                            && position > 0
                            && is_negative(store, part) =>
                    {
                        let number = any(self, desk, part);
                        self.make(desk, &PARENTHESES, &[number])
                    }
                    (Shape::Test(Test::Equal | Test::Unequal), Some(Shape::Phrase(_))) => {
                        let side = any(self, desk, part);
                        let has_equals = side.ends_in != 0
                            && desk.terms.form(side.term).is_some_and(|form| form.pattern.contains(" = "));
                        if has_equals { self.make(desk, &PARENTHESES, &[side]) } else { side }
                    }
                    _ => any(self, desk, part),
                };
                let parts: Vec<_> = store.parts(term).iter().enumerate().map(part).collect();
                let form = match shape {
                    Shape::Test(test) => forms::of_test(test),
                    Shape::Call(call) => forms::of_call(call),
                    _ => &COMMAS,
                };
                self.make(desk, form, &parts)
            }
        }
    }

    /// If it `follows_operand`, its first item must not start with a minus. Without a separator, nor must the others.
    fn list(&mut self, desk: &mut Desk, term: Term, slot: Slot, follows_operand: bool) -> Printed {
        let (grammar, parts) = (self.grammar, desk.store.parts(term));
        let (earlier, last) = (grammar.item_slot(grammar.earlier_items(slot.sort)), grammar.item_slot(slot));
        let is_juxtaposed = matches!(grammar.sorts[slot.sort].kind, SortKind::List { separator: None, .. });

        let mut items = Vec::new();
        for (position, &part) in parts.iter().enumerate() {
            let item = self.phrase(desk, part, if position + 1 == parts.len() { last } else { earlier });
            let is_misread = item.is_signed && if position == 0 { follows_operand } else { is_juxtaposed };
            items.push(if is_misread { self.bracketed(desk, part, last.sort) } else { item });
        }

        let ends_in =
            items.last().filter(|_| !last.is_left_operand()).map_or(0, |item| item.ends_in | 1 << last.sort);
        Printed { ends_in, ..self.make(desk, self.forms.sorts[slot.sort].collection, &items) }
    }

    /// The phrase for the hole at this position among the symbols.
    fn part(
        &mut self,
        desk: &mut Desk,
        term: Term,
        slot: Slot,
        symbols: &[Symbol],
        position: usize,
    ) -> Printed {
        let printed = self.phrase(desk, term, slot);
        if !printed.is_signed || !minus::is_misread(self.grammar, symbols, position) {
            return printed;
        }
        match (&self.grammar.sorts[slot.sort].kind, desk.store.shape(term)) {
            (SortKind::List { .. }, Some(Shape::List)) => self.list(desk, term, slot, true),
            _ => self.bracketed(desk, term, slot.sort),
        }
    }

    /// Without braces, and whether it has a name.
    fn context(&mut self, desk: &mut Desk, term: Term, sort: SortId) -> (Printed, bool) {
        let (store, forms) = (desk.store, &self.forms.sorts[sort]);
        let key = (term, Slot::tight(ANYTHING), self.manner);
        let printed =
            match (self.done.get(&key), &self.grammar.sorts[sort].kind, store.shape(term), store.parts(term))
            {
                (_, _, Some(Shape::Empty), _) => self.make(desk, forms.collection, &[]),
                (Some(&known), ..) => known,
                (_, &SortKind::Context { entry, .. }, Some(Shape::Extend | Shape::Insert), &[rest, own]) => {
                    let earlier = (store.shape(rest) != Some(Shape::Empty))
                        .then(|| deep(|| self.context(desk, rest, sort)).0);
                    let own = self.phrase(desk, own, Slot::open(entry));
                    let longest = if forms.is_braced || store.shape(term) == Some(Shape::Insert) {
                        LONGEST_UNNAMED
                    } else {
                        LONGEST_UNNAMED_MAP
                    };
                    let is_named = self.manner.names
                        && earlier.map_or(0, |own| own.width.saturating_add(2)).saturating_add(own.width)
                            > longest;
                    let printed = match earlier {
                        Some(earlier) => self.make(
                            desk,
                            if is_named { forms.named } else { &MORE_ENTRIES },
                            &[earlier, own],
                        ),
                        None if is_named => {
                            let empty = self.make(desk, &EMPTY, &[]);
                            self.make(desk, forms.named, &[empty, own])
                        }
                        None => self.make(desk, &ONE_ENTRY, &[own]),
                    };
                    *self.done.entry(key).or_insert(printed)
                }
                _ => self.phrase(desk, term, Slot::open(sort)),
            };
        (printed, desk.terms.form(printed.term) == Some(forms.named))
    }

    /// `E e` is written as `e e` is, so its parts need the parentheses that they would need there.
    fn twin_refuses(&self, store: &Store, alternative: &Alternative, position: usize, part: Term) -> bool {
        let is_operator = |(sort, holes): &&(SortId, Vec<SortId>)| {
            *sort != alternative.owner && holes.iter().all(|own| own == sort)
        };
        let Some(&(sort, _)) =
            self.grammar.constructors[alternative.constructor].uses.iter().find(is_operator)
        else {
            return false;
        };
        let written_as = |shape| {
            self.grammar.sorts[sort]
                .alternatives
                .iter()
                .find(|own| shape == Some(Shape::Phrase(own.constructor)))
        };
        let has_other_sorts =
            alternative.holes().any(|own| own != alternative.owner && self.grammar.is_subsort(own, sort));
        let twins =
            written_as(Some(Shape::Phrase(alternative.constructor))).zip(written_as(store.shape(part)));
        has_other_sorts
            && twins.is_some_and(|(outer, inner)| {
                !Slot::open(sort).within(outer, position, sort, true).surely_admits(inner)
            })
    }

    fn bracketed(&mut self, desk: &mut Desk, term: Term, sort: SortId) -> Printed {
        let inside = self.phrase(desk, term, Slot::open(sort));
        self.make(desk, self.forms.sorts[sort].brackets, &[inside])
    }

    fn alternative(&mut self, desk: &mut Desk, term: Term, constructor: usize, slot: Slot) -> Printed {
        let (store, grammar) = (desk.store, self.grammar);
        let parts = store.parts(term);
        let fits = |own: &Alternative| own.holes().zip(parts).all(|(sort, &part)| store.is_of(part, sort));
        let candidates = grammar.sorts[slot.sort]
            .alternatives
            .iter()
            .enumerate()
            .filter(|(_, own)| own.constructor == constructor);
        let Some((index, alternative)) =
            candidates.min_by_key(|(_, own)| (!fits(own), own.any_operator.is_some()))
        else {
            let owner = grammar.constructors[constructor].uses.first().map_or(ANYTHING, |(owner, _)| *owner);
            return self.phrase(desk, term, Slot::open(owner));
        };
        if !slot.surely_admits(alternative) {
            return self.bracketed(desk, term, slot.sort);
        }

        let frame = Frame::new(grammar, store, alternative, parts);
        let (mut printed, mut parts) = (Vec::new(), parts.iter());
        for (position, symbol) in alternative.symbols.iter().enumerate() {
            let SymbolKind::Hole(sort) = symbol.kind else { continue };
            let Some(&part) = parts.next() else { break };
            let plain = slot.within(alternative, position, sort, true);
            let place = frame.as_ref().and_then(|frame| frame.operand_slot(position, plain)).unwrap_or(plain);

            let operand = self.part(desk, part, place, &alternative.symbols, position);
            let is_bare = desk.terms.form(operand.term) != Some(self.forms.sorts[sort].brackets);
            let is_refused = is_bare && self.twin_refuses(store, alternative, position, part);
            printed.push(if is_refused { self.bracketed(desk, part, sort) } else { operand });
        }

        let ends_in =
            alternative.last_hole().zip(printed.last()).map_or(0, |(sort, last)| last.ends_in | 1 << sort);
        if alternative.reaches_right && slot.is_left_operand() && ends_in >> slot.sort & 1 == 1 {
            return self.bracketed(desk, term, slot.sort);
        }

        let whole = self.make(desk, self.forms.sorts[slot.sort].alternatives[index], &printed);
        let whole = Printed {
            ends_in,
            is_signed: whole.is_signed || minus::is_negation(grammar, alternative),
            ..whole
        };
        let is_closure = alternative.holes().any(|sort| grammar.is_context(sort))
            && !grammar.sorts[alternative.owner].stems.is_empty()
            && !self.forms.sorts[alternative.owner].is_state;
        if is_closure && !alternative.is_open(alternative.owner) {
            self.named(desk, whole, alternative.owner)
        } else {
            whole
        }
    }
}

fn is_negative(store: &Store, term: Term) -> bool {
    matches!(store.head(term), Head::Integer(..0))
}
