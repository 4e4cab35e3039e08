//! The productions for what every rule file can write: side conditions, lookups, substitution and dots.

use super::productions::{Builder, phrase};
use super::table::{Action, Builtin, Class, Nonterminal, PremiseKind};
use super::tree::Kind;
use crate::rulefile::grammar::{Leaf, NUMBER, Slot, SortId, SortKind};
use crate::rulefile::shape::{Call, Shape, Test};

const NUMBERS: Nonterminal = Nonterminal::Builtin(Builtin::Number(0));
const TRUTHS: Nonterminal = Nonterminal::Builtin(Builtin::Truth(0));
const SETS: Nonterminal = Nonterminal::Builtin(Builtin::Set(0));
const ANY: Nonterminal = Nonterminal::Builtin(Builtin::Any);
const ELEMENTS: Nonterminal = Nonterminal::Builtin(Builtin::ElementList);
const METAVARIABLE: Nonterminal = Nonterminal::Builtin(Builtin::Metavariable);

const SET_OPERATORS: [(&str, Call); 3] =
    [("$ ∪|union $", Call::Union), ("$ ∩|inter $", Call::Intersection), ("$ ∖|- $", Call::Difference)];

fn call(call: Call) -> Action {
    Action::Make(Shape::Call(call))
}

fn test(test: Test) -> Action {
    Action::Make(Shape::Test(test))
}

impl Builder<'_> {
    pub(super) fn premises(&mut self, kind: PremiseKind) {
        let (owner, one) = (Nonterminal::Premise(kind), Nonterminal::Condition(kind));
        self.pass(owner, one);
        self.add(owner, "( $ )", &[owner], Action::Pass);
        self.add(owner, "$ … $", &[one, one], Action::Make(Shape::List));
        self.add(owner, "∀ $ . $", &[METAVARIABLE, one], Action::Make(Shape::Tuple));
    }

    pub(super) fn conditions(&mut self, kind: PremiseKind) {
        let (owner, grammar) = (Nonterminal::Condition(kind), self.grammar);
        match kind {
            PremiseKind::Judgment => self.pass(owner, Nonterminal::Judgment),
            PremiseKind::Arithmetic => {
                let truth = |level| Nonterminal::Builtin(Builtin::Truth(level));
                self.add(owner, "$ = $", &[NUMBERS, NUMBERS], test(Test::Equal));
                self.add(owner, "$ = $", &[truth(4), TRUTHS], test(Test::Equal));
                self.add(owner, "$ ≠|!= $", &[NUMBERS, NUMBERS], test(Test::Unequal));
                self.add(owner, "$", &[truth(5)], test(Test::Holds));
            }
            PremiseKind::Other => {
                for sort in grammar.named_sorts().map(phrase) {
                    self.add(owner, "$ = $", &[sort, sort], test(Test::Equal));
                    self.add(owner, "$ ≠|!= $", &[sort, sort], test(Test::Unequal));
                }
                self.add(owner, "$ = $", &[SETS, SETS], test(Test::Equal));
                let mut memberships = vec![[ANY, Nonterminal::Builtin(Builtin::ComputedSet)]];
                for sort in grammar.named_sorts() {
                    let SortKind::Context { entry, .. } = grammar.sorts[sort].kind else { continue };
                    memberships.push([phrase(entry), Nonterminal::Base(sort)]);
                    memberships.extend(
                        grammar
                            .mappings(sort)
                            .map(|(_, key, _)| [phrase(key), Nonterminal::Builtin(Builtin::Keys(sort))]),
                    );
                }
                for parts in memberships {
                    self.add(owner, "$ ∈|in $", &parts, test(Test::Member));
                    self.add(owner, "$ ∉|notin $", &parts, test(Test::NotMember));
                }
                self.add(owner, "$ ⊆|subseteq $", &[SETS, SETS], test(Test::Subset));
                self.add(owner, "$ distinct", &[ELEMENTS], test(Test::Distinct));
                self.add(owner, "$ fresh", &[METAVARIABLE], test(Test::Fresh));
                self.add(owner, "fresh $", &[METAVARIABLE], test(Test::Fresh));
                self.add(owner, "not|¬ $", &[Nonterminal::Judgment], test(Test::Unless));
                self.add(owner, "not|¬ ( $ )", &[Nonterminal::Judgment], test(Test::Unless));
            }
        }
    }

    pub(super) fn builtin(&mut self, builtin: Builtin) {
        let (owner, grammar) = (Nonterminal::Builtin(builtin), self.grammar);
        let own = Nonterminal::Builtin;
        match builtin {
            Builtin::Number(level) => self.numbers(level),
            Builtin::Truth(level) => self.truths(level),
            Builtin::Set(0) => self.operators(owner, own(Builtin::Set(1)), &SET_OPERATORS),
            Builtin::Set(1) => {
                self.pass(owner, own(Builtin::Set(2)));
                self.add(owner, "( $ )", &[SETS], Action::Pass);
                grammar
                    .named_sorts()
                    .filter(|&sort| grammar.is_context(sort))
                    .for_each(|sort| self.pass(owner, Nonterminal::Base(sort)));
            }
            Builtin::ComputedSet => {
                self.pass(owner, own(Builtin::Set(2)));
                self.add(owner, "( $ )", &[owner], Action::Pass);
                SET_OPERATORS.iter().for_each(|&(notation, operator)| {
                    self.add(owner, notation, &[SETS, own(Builtin::Set(1))], call(operator))
                });
            }
            Builtin::Keys(map) => self.add(owner, "$", &[Nonterminal::Base(map)], call(Call::Domain)),
            Builtin::Set(_) => {
                self.add(owner, "∅", &[], Action::Make(Shape::Empty));
                self.add(owner, "{ }", &[], Action::Make(Shape::Empty));
                self.add(owner, "{ $ }", &[ELEMENTS], call(Call::SetOf));
                for name in ["fv", "FV", "ftv", "FTV"] {
                    self.add(
                        owner,
                        &format!("{name} ( $ )"),
                        &[ANY],
                        call(Call::Free { of_types: name.len() == 3 }),
                    );
                }
                for sort in grammar.named_sorts() {
                    if grammar.is_context(sort) {
                        self.add(owner, "dom ( $ )", &[Nonterminal::Atom(sort)], call(Call::Domain));
                    } else if !grammar.sorts[sort].collections.is_empty() {
                        self.leaf(owner, Class::Metavariable(sort), Kind::Metavariable);
                    }
                }
            }
            Builtin::Metavariable => {
                let sorts = grammar.named_sorts().chain([NUMBER]);
                sorts.for_each(|sort| self.leaf(owner, Class::Metavariable(sort), Kind::Metavariable));
            }
            Builtin::Dots => self.add(owner, "…", &[], Action::Leaf(Kind::Dots)),
            Builtin::Entries(entry) => self.add(
                owner,
                "$ , $ , $",
                &[phrase(entry), own(Builtin::Dots), phrase(entry)],
                Action::Make(Shape::List),
            ),
            Builtin::Any => {
                let is_plain =
                    |&sort: &SortId| sort > NUMBER && matches!(grammar.sorts[sort].kind, SortKind::Phrases);
                (0..grammar.sorts.len()).filter(is_plain).for_each(|sort| self.pass(owner, phrase(sort)));
                let contexts = grammar.named_sorts().filter(|&sort| grammar.is_context(sort));
                contexts.for_each(|sort| self.pass(owner, Nonterminal::Base(sort)));
            }
            Builtin::Element => {
                self.pass(owner, ANY);
                self.pass(owner, own(Builtin::Dots));
            }
            Builtin::Elements => self.chain(owner, own(Builtin::Element)),
            Builtin::ElementList => self.add(owner, "$", &[own(Builtin::Elements)], Action::Finish),
            Builtin::Swap { has_arrow } => self.swaps(owner, has_arrow),
            Builtin::Swaps { has_arrow } => self.chain(owner, own(Builtin::Swap { has_arrow })),
            Builtin::SwapList { has_arrow } => {
                self.add(owner, "$", &[own(Builtin::Swaps { has_arrow })], Action::Finish)
            }
        }
    }

    fn chain(&mut self, owner: Nonterminal, item: Nonterminal) {
        self.add(owner, "$", &[item], Action::Make(Shape::Tuple));
        self.add(owner, "$ , $", &[owner, item], Action::Make(Shape::Tuple));
    }

    /// They associate to the left.
    fn operators(&mut self, owner: Nonterminal, tighter: Nonterminal, operators: &[(&str, Call)]) {
        self.pass(owner, tighter);
        operators.iter().for_each(|&(notation, own)| self.add(owner, notation, &[owner, tighter], call(own)));
    }

    fn numbers(&mut self, level: u8) {
        let [owner, tighter] = [level, level + 1].map(|level| Nonterminal::Builtin(Builtin::Number(level)));
        match level {
            0 => self.operators(owner, tighter, &[("$ + $", Call::Add), ("$ −|- $", Call::Subtract)]),
            1 => {
                let operators = [
                    ("$ ×|*|· $", Call::Multiply),
                    ("$ /|div $", Call::Divide),
                    ("$ mod|% $", Call::Remainder),
                ];
                self.operators(owner, tighter, &operators)
            }
            _ => {
                self.literal(owner, &Leaf::Natural);
                self.add(owner, "−|- $", &[owner], call(Call::Negate));
                self.add(owner, "( $ )", &[NUMBERS], Action::Pass);
                let grammar = self.grammar;
                let has_numbers = |sort: SortId| {
                    grammar.sorts[sort]
                        .leaves
                        .iter()
                        .any(|leaf| matches!(leaf, Leaf::Integer | Leaf::Natural))
                };
                self.operands(owner, has_numbers);
            }
        }
    }

    fn truths(&mut self, level: u8) {
        let truth = |level| Nonterminal::Builtin(Builtin::Truth(level));
        let (owner, tighter, grammar) = (truth(level), truth(level + 1), self.grammar);
        match level {
            0 => self.operators(owner, tighter, &[("$ ∨|or|¦¦ $", Call::Or)]),
            1 => self.operators(owner, tighter, &[("$ ∧|and|&& $", Call::And)]),
            2 => {
                self.pass(owner, tighter);
                self.add(owner, "¬|not|! $", &[owner], call(Call::Not));
            }
            3 => {
                self.pass(owner, tighter);
                self.pass(owner, truth(5));
                self.add(owner, "$ =|== $", &[NUMBERS, NUMBERS], call(Call::Same));
                self.add(owner, "$ ≠|!= $", &[NUMBERS, NUMBERS], call(Call::Different));
            }
            4 => {
                let Some(truths) = grammar.truths else { return };
                self.add(owner, "( $ )", &[TRUTHS], Action::Pass);
                let has_truths = |sort: SortId| {
                    grammar.sorts[sort].alternatives.iter().any(|own| own.constructor == truths[0])
                };
                self.operands(owner, has_truths);
            }
            _ => {
                let comparisons = [
                    ("<", Call::Less),
                    ("≤|<=", Call::AtMost),
                    (">", Call::Greater),
                    ("≥|>=", Call::AtLeast),
                ];
                for (sign, own) in comparisons {
                    self.add(owner, &format!("$ {sign} $"), &[NUMBERS, NUMBERS], call(own));
                }
                self.add(owner, "$ ≤|<= $ ≤|<= $", &[NUMBERS; 3], call(Call::Between));
            }
        }
    }

    /// Metavariables and lookups. A sort with operators of its own is left out: there `e1 + e2` is a phrase.
    fn operands(&mut self, owner: Nonterminal, is_fit: impl Fn(SortId) -> bool) {
        let grammar = self.grammar;
        let is_plain = |sort: SortId| {
            is_fit(sort) && !grammar.sorts[sort].alternatives.iter().any(|own| own.starts_with(sort))
        };
        for sort in grammar.named_sorts().filter(|&sort| is_plain(sort)) {
            self.leaf(owner, Class::Metavariable(sort), Kind::Metavariable);
        }
        self.lookups(owner, is_plain);
    }

    fn lookups(&mut self, owner: Nonterminal, is_fit: impl Fn(SortId) -> bool) {
        for map in self.grammar.named_sorts() {
            for (_, key, _) in self.grammar.mappings(map).filter(|&(_, _, value)| is_fit(value)) {
                self.add(owner, "$ ( $ )", &[Nonterminal::Base(map), phrase(key)], call(Call::Lookup));
            }
        }
    }

    fn swaps(&mut self, owner: Nonterminal, has_arrow: bool) {
        let grammar = self.grammar;
        self.pass(owner, Nonterminal::Builtin(Builtin::Dots));
        for name in grammar.named_sorts().filter(|&sort| grammar.name_sorts >> sort & 1 == 1) {
            for sort in grammar.named_sorts().filter(|&sort| grammar.is_subsort(name, sort)) {
                let (name, value) = (Nonterminal::Atom(name), phrase(sort));
                match has_arrow {
                    true => self.add(owner, "$ ↦|:= $", &[name, value], call(Call::Swap)),
                    false => self.add(
                        owner,
                        "$ / $",
                        &[value, name],
                        Action::MakeReversed(Shape::Call(Call::Swap)),
                    ),
                }
            }
        }
    }

    /// The calls that give a phrase of this sort.
    pub(super) fn phrase_calls(&mut self, sort: SortId) {
        let (owner, grammar) = (Nonterminal::Atom(sort), self.grammar);
        self.lookups(owner, |value| grammar.is_subsort(value, sort));
        let own = &grammar.sorts[sort];
        if own.alternatives.iter().any(|alternative| alternative.holes().next().is_some())
            || !own.collections.is_empty()
        {
            let operand = Nonterminal::Phrase(Slot::tight(sort));
            for swaps in [true, false].map(|has_arrow| Nonterminal::Builtin(Builtin::SwapList { has_arrow }))
            {
                self.add(owner, "[ $ ] $", &[swaps, operand], call(Call::Substitute));
                for notation in ["$ [ $ ]", "$ { $ }"] {
                    self.add(
                        owner,
                        notation,
                        &[operand, swaps],
                        Action::MakeReversed(Shape::Call(Call::Substitute)),
                    );
                }
            }
        }
        for context in grammar.named_sorts().filter(|&own| grammar.surrounds(own, sort)) {
            for inner in grammar.named_sorts().filter(|&inner| grammar.surrounds(context, inner)) {
                self.add(
                    owner,
                    "$ [ $ ]",
                    &[Nonterminal::Placeholder(context), phrase(inner)],
                    call(Call::Plug(context)),
                );
            }
        }
        for scheme in grammar.named_sorts() {
            let Some((quantifier, body)) = grammar.quantifier(scheme) else { continue };
            if scheme == sort {
                for context in grammar.named_sorts().filter(|&context| grammar.is_context(context)) {
                    self.add(
                        owner,
                        "gen ( $ , $ )",
                        &[phrase(context), phrase(body)],
                        call(Call::Generalise(quantifier)),
                    );
                }
            }
            if body == sort {
                self.add(owner, "inst ( $ )", &[phrase(scheme)], call(Call::Instantiate(body)));
            }
        }
    }

    pub(super) fn context_calls(&mut self, context: SortId, entry: SortId, shape: Shape) {
        let (whole, base) = (Nonterminal::Atom(context), Nonterminal::Base(context));
        self.add(base, "( $ )", &[whole], Action::Pass);
        self.add(whole, "$ , $", &[whole, base], call(Call::Join));
        let (entries, append) = (
            Nonterminal::Builtin(Builtin::Entries(entry)),
            Shape::Call(Call::Append { is_set: shape == Shape::Insert }),
        );
        self.add(whole, "$", &[entries], Action::Single(append));
        self.add(whole, "$ , $", &[whole, entries], Action::Make(append));
        for (constructor, key, value) in self.grammar.mappings(context) {
            let (key, value, update) = (phrase(key), phrase(value), Shape::Call(Call::Update(constructor)));
            self.add(base, "$ [ $ ↦|:= $ ]", &[base, key, value], Action::Make(update));
            self.add(whole, "[ $ ↦|:= $ ] $", &[key, value, base], Action::MakeReversed(update));
        }
        self.add(base, "{ }", &[], Action::Make(Shape::Empty));
        if shape == Shape::Insert {
            self.add(whole, "{ $ }", &[ELEMENTS], call(Call::SetOf));
            for (notation, own) in SET_OPERATORS {
                self.add(whole, notation, &[whole, Nonterminal::Builtin(Builtin::Set(1))], call(own));
            }
        }
    }
}
