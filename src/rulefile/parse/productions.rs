//! The productions for the author's grammar. Precedence becomes a nonterminal for each place that a phrase can have.

use super::table::{Action, Class, Look, Nonterminal, Part, Start, Table};
use super::tree::Kind;
use crate::rulefile::grammar::{
    ANYTHING, Alternative, Case, Grammar, Leaf, NUMBER, Slot, SortId, SortKind, SymbolKind, TerminalId,
};
use crate::rulefile::shape::Shape;

/// Who writes a text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    /// Just the grammar.
    Program,
    /// Also `?`, and parentheses around any operator.
    Goal,
    /// Also metavariables, dots and side conditions, but no names.
    Rule,
}

pub struct Builder<'a> {
    pub grammar: &'a Grammar,
    pub dialect: Dialect,
    pub table: Table,
}

pub fn table(grammar: &Grammar, dialect: Dialect, starts: impl IntoIterator<Item = Start>) -> Table {
    let mut builder = Builder { grammar, dialect, table: Table::new(grammar.terminals.clone()) };
    for start in starts {
        builder.table.nonterminal(Nonterminal::Root(start));
    }
    let mut next = 0;
    while let Some(&nonterminal) = builder.table.nonterminals.get(next) {
        builder.define(nonterminal);
        next += 1;
    }
    builder.table.finish();
    builder.table
}

pub fn phrase(sort: SortId) -> Nonterminal {
    Nonterminal::Phrase(Slot::open(sort))
}

fn terminal(terminal: TerminalId, is_code: bool) -> Part {
    Part::Token(Class::Terminal(terminal), Look { terminal: Some(terminal), is_code })
}

fn is_closed(alternative: &Alternative, sort: SortId) -> bool {
    !alternative.starts_with(sort) && alternative.last_hole().is_none()
}

fn token(class: Class) -> Part {
    Part::Token(class, Look::default())
}

impl Builder<'_> {
    /// In `notation` each `$` is the next of the `parts`, and `∈|in` is either spelling of one sign.
    pub fn add(&mut self, owner: Nonterminal, notation: &str, parts: &[Nonterminal], action: Action) {
        let (mut spelled, mut parts) = (vec![Vec::new()], parts.iter());
        for word in notation.split_whitespace() {
            let choices: Vec<_> = match word {
                "$" => parts.next().map(|&part| Part::Phrase(part)).into_iter().collect(),
                _ => {
                    let spellings =
                        word.split('|').map(|own| self.table.terminals.intern(&own.replace('¦', "|")));
                    let spellings: Vec<_> = spellings.collect();
                    let look = Look { terminal: Some(spellings[0]), is_code: false };
                    spellings.into_iter().map(|own| Part::Token(Class::Terminal(own), look)).collect()
                }
            };
            let extended = |start: &Vec<Part>| {
                choices
                    .iter()
                    .map(|next| [start.as_slice(), std::slice::from_ref(next)].concat())
                    .collect::<Vec<_>>()
            };
            spelled = spelled.iter().flat_map(extended).collect();
        }
        spelled.into_iter().for_each(|parts| self.table.add(owner, parts, action));
    }

    pub fn pass(&mut self, owner: Nonterminal, part: Nonterminal) {
        self.table.add(owner, [Part::Phrase(part)], Action::Pass);
    }

    pub fn leaf(&mut self, owner: Nonterminal, class: Class, kind: Kind) {
        self.table.add(owner, [token(class)], Action::Leaf(kind));
    }

    fn define(&mut self, owner: Nonterminal) {
        let grammar = self.grammar;
        match owner {
            Nonterminal::Root(start) => {
                let whole = match start {
                    Start::Phrase(sort) => phrase(sort),
                    Start::Judgment => Nonterminal::Judgment,
                    Start::Premise(kind) => Nonterminal::Premise(kind),
                };
                self.table.add(owner, [Part::Phrase(whole), token(Class::End)], Action::Pass);
            }
            Nonterminal::Phrase(slot) => self.phrases(slot),
            Nonterminal::Atom(sort) if grammar.is_context(sort) => self.entries(sort),
            Nonterminal::Atom(sort) => self.atoms(sort),
            Nonterminal::Items(list) | Nonterminal::Item(list) => self.items(owner, list),
            Nonterminal::Base(context) => {
                self.add(owner, "∅|·", &[], Action::Make(Shape::Empty));
                if let SortKind::Context { empty, .. } = &grammar.sorts[context].kind
                    && !["", "∅", "·"].contains(&empty.as_str())
                {
                    let empty = self.table.terminals.intern(empty);
                    self.table.add(owner, [terminal(empty, false)], Action::Make(Shape::Empty));
                }
                if self.dialect == Dialect::Goal {
                    self.add(owner, "{ $ }", &[phrase(context)], Action::Pass);
                }
                self.placeholders(owner, context);
            }
            Nonterminal::Placeholder(sort) => self.placeholders(owner, sort),
            Nonterminal::Judgment => {
                let judgments = grammar.judgments.iter().map(|judgment| &judgment.alternative);
                for alternative in judgments.chain(&grammar.judgment_abbreviations) {
                    self.alternative(owner, alternative, Slot::open(ANYTHING), false);
                }
            }
            Nonterminal::Premise(kind) => self.premises(kind),
            Nonterminal::Condition(kind) => self.conditions(kind),
            Nonterminal::Builtin(builtin) => self.builtin(builtin),
        }
    }

    fn alternative(&mut self, owner: Nonterminal, alternative: &Alternative, slot: Slot, is_code: bool) {
        let parts = alternative.symbols.iter().enumerate().map(|(position, symbol)| match symbol.kind {
            SymbolKind::Terminal(own) => terminal(own, is_code),
            SymbolKind::Hole(sort) if alternative.any_operator == Some(sort) => {
                Part::Phrase(Nonterminal::Placeholder(sort))
            }
            SymbolKind::Hole(sort) => {
                Part::Phrase(Nonterminal::Phrase(slot.within(alternative, position, sort, false)))
            }
        });
        self.table.add(owner, parts, Action::Make(Shape::Phrase(alternative.constructor)));
    }

    fn phrases(&mut self, slot: Slot) {
        let (owner, sort) = (Nonterminal::Phrase(slot), &self.grammar.sorts[slot.sort]);
        match sort.kind {
            SortKind::Phrases => {
                self.pass(owner, Nonterminal::Atom(slot.sort));
                sort.collections.iter().for_each(|&collection| {
                    self.pass(owner, Nonterminal::Phrase(slot.ending_in(collection)))
                });
                for alternative in
                    sort.alternatives.iter().filter(|own| !is_closed(own, slot.sort) && slot.admits(own))
                {
                    self.alternative(owner, alternative, slot, !self.grammar.is_entry(slot.sort));
                }
            }
            SortKind::Context { .. } => {
                self.pass(owner, Nonterminal::Atom(slot.sort));
                self.table.add(owner, [], Action::Make(Shape::Empty));
            }
            SortKind::List { separator, least, .. } => {
                if least == 0 {
                    self.table.add(owner, [], Action::Make(Shape::List));
                }
                if least == 0 && self.dialect != Dialect::Program {
                    self.add(owner, "•", &[], Action::Make(Shape::List));
                }
                let mut parts = vec![Part::Phrase(Nonterminal::Items(if least == 2 {
                    self.grammar.earlier_items(slot.sort)
                } else {
                    slot
                }))];
                if least == 2 {
                    parts.extend(separator.map(|own| terminal(own, true)));
                    parts.push(Part::Phrase(Nonterminal::Item(slot)));
                }
                self.table.add(owner, parts, Action::Finish);
                self.metavariables(owner, slot.sort);
            }
        }
    }

    fn items(&mut self, owner: Nonterminal, list: Slot) {
        let SortKind::List { separator, .. } = self.grammar.sorts[list.sort].kind else { return };
        let own = Part::Phrase(Nonterminal::Item(list));
        if owner == Nonterminal::Items(list) {
            self.table.add(owner, [own.clone()], Action::Make(Shape::Tuple));
            let later = separator.map(|own| terminal(own, true)).into_iter().chain([own]);
            return self.table.add(
                owner,
                std::iter::once(Part::Phrase(Nonterminal::Items(self.grammar.earlier_items(list.sort))))
                    .chain(later),
                Action::Make(Shape::Tuple),
            );
        }
        self.pass(owner, Nonterminal::Phrase(self.grammar.item_slot(list)));
        if self.dialect == Dialect::Rule {
            self.add(owner, "…", &[], Action::Leaf(Kind::Dots));
        }
    }

    fn entries(&mut self, context: SortId) {
        let SortKind::Context { entry, is_set, .. } = self.grammar.sorts[context].kind else { return };
        let (owner, shape) = (Nonterminal::Atom(context), if is_set { Shape::Insert } else { Shape::Extend });
        self.pass(owner, Nonterminal::Base(context));
        self.add(owner, "$", &[phrase(entry)], Action::Single(shape));
        self.add(owner, "$ , $", &[owner, phrase(entry)], Action::Make(shape));
        if self.dialect == Dialect::Rule {
            self.context_calls(context, entry, shape);
        }
    }

    fn atoms(&mut self, id: SortId) {
        let (owner, sort) = (Nonterminal::Atom(id), &self.grammar.sorts[id]);
        for alternative in sort.alternatives.iter().filter(|own| is_closed(own, id)) {
            self.alternative(owner, alternative, Slot::open(id), !self.grammar.is_entry(id));
        }
        for (index, leaf) in sort.leaves.iter().enumerate() {
            // Of names that look alike a text means the first. The others are made by rules, as locations are.
            if !sort.leaves[..index].iter().any(|earlier| earlier.hides(leaf)) {
                self.literal(owner, leaf);
            }
        }
        let mut brackets = sort.brackets.clone();
        let has_operators =
            sort.alternatives.iter().any(|own| own.starts_with(own.owner) || own.last_hole().is_some())
                && (!sort.stems.is_empty() || self.grammar.is_entry(id));
        if brackets.is_empty() && has_operators && self.dialect != Dialect::Program {
            brackets.push(["(", ")"].map(|own| self.table.terminals.intern(own)));
        }
        for [opening, closing] in brackets {
            self.table.add(
                owner,
                [terminal(opening, true), Part::Phrase(phrase(id)), terminal(closing, true)],
                Action::Pass,
            );
        }
        if !sort.stems.is_empty() {
            self.placeholders(owner, id);
        }
        if self.dialect == Dialect::Rule && !sort.stems.is_empty() {
            self.phrase_calls(id);
        }
    }

    pub fn literal(&mut self, owner: Nonterminal, leaf: &Leaf) {
        match leaf {
            Leaf::Name { .. } if self.dialect == Dialect::Rule => {}
            Leaf::Name { class, case, prefix } => {
                let cases = [(false, Case::Upper), (true, Case::Lower)]
                    .into_iter()
                    .filter(|(_, other)| case != other);
                for (is_upper, _) in cases {
                    self.leaf(owner, Class::Name { prefix: prefix.clone(), is_upper }, Kind::Name(*class));
                }
            }
            Leaf::Integer | Leaf::Natural => {
                self.leaf(owner, Class::Digits, Kind::Integer);
                if *leaf == Leaf::Integer {
                    self.table.add(
                        owner,
                        [token(Class::Sign), token(Class::Digits)],
                        Action::Leaf(Kind::Integer),
                    );
                }
                if self.dialect == Dialect::Rule {
                    self.leaf(owner, Class::Metavariable(NUMBER), Kind::Metavariable);
                }
            }
            Leaf::String => self.leaf(owner, Class::String, Kind::Quoted),
            Leaf::Character => self.leaf(owner, Class::Character, Kind::Quoted),
        }
    }

    fn placeholders(&mut self, owner: Nonterminal, sort: SortId) {
        if self.dialect != Dialect::Program {
            self.leaf(owner, Class::Unknown, Kind::Unknown);
        }
        self.metavariables(owner, sort);
    }

    pub fn metavariables(&mut self, owner: Nonterminal, sort: SortId) {
        let grammar = self.grammar;
        for subsort in grammar.named_sorts().filter(|&own| grammar.is_subsort(own, sort)) {
            if self.dialect == Dialect::Rule {
                self.leaf(owner, Class::Metavariable(subsort), Kind::Metavariable);
            }
        }
    }
}
