//! What is said of a text that does not parse, or that parses in two ways.

use super::earley::{Chart, Impasse};
use super::lexer::Token;
use super::readings::Ambiguity;
use super::table::{Action, Builtin, Class, Next, Nonterminal};
use super::tree::{Kind, PhraseId, Tree};
use super::{Dialect, Parser};
use crate::derivation::Failure;
use crate::rulefile::grammar::{Alternative, Grammar, SortId, SortKind, SymbolKind, word_length};
use crate::rulefile::shape::Shape;
use crate::source::{Passage, Span};
use crate::text::{listed, nearest, quoted};

/// More would not be read.
const MOST_EXPECTED: usize = 7;
/// Characters of a reading.
const LONGEST_READING: usize = 70;

/// What could have stood where a text goes wrong.
#[derive(Default)]
pub struct Expected {
    words: Vec<String>,
    sorts: Vec<SortId>,
    has_name: bool,
    pub has_end: bool,
}

impl Parser {
    pub(super) fn unexpected(
        &self,
        grammar: &Grammar,
        chart: &Chart,
        impasse: &Impasse,
        expected: &Expected,
        tokens: &[Token],
        passage: Passage,
    ) -> Failure {
        let Token { span, classes, .. } = tokens[impasse.position];
        let found = passage.slice(span);
        if classes[0].is_none() && (self.dialect == Dialect::Rule || word_length(found) == 0) {
            return self.lexer.stranger(grammar, found, span);
        }
        let mut failure = match found {
            "" if impasse.position == 0 => Failure::new(span, "there is nothing here"),
            "" => Failure::new(span, "the text ends too early"),
            _ => Failure::new(span, format!("{} cannot stand here", quoted(found))),
        };
        if !expected.words.is_empty() {
            failure = failure.label(format!("expected {}", listed(&expected.words, "or")));
        }
        if let Some((origin, missing)) = self.unfinished(chart, impasse) {
            let opening = tokens[origin].span;
            failure = failure.related(
                opening,
                format!("this {} still needs its {}", quoted(passage.slice(opening)), quoted(missing)),
            );
        }
        let class = |token: &Token| token.classes[0].map(|class| &self.table.classes[class as usize]);
        let is_of_names = |&sort: &SortId| {
            grammar.name_sorts >> sort & 1 == 1 && grammar.sorts[sort].alternatives.is_empty()
        };
        let wants_name = expected.has_name || expected.sorts.iter().any(is_of_names);
        if let Some(&Class::Metavariable(sort)) = class(&tokens[impasse.position]) {
            let is_filled =
                tokens.get(impasse.position + 1).is_some_and(|next| passage.slice(next.span) == "[");
            let help = "if it is an evaluation context, write `hole` after its alternative `[]`";
            let failure =
                failure.help_if(is_filled && grammar.hole(sort).is_none() && !grammar.is_context(sort), help);
            return failure.note(format!("{} stands for {}", quoted(found), grammar.describe(sort)));
        } else if wants_name
            && word_length(found) > 0
            && matches!(class(&tokens[impasse.position]), Some(Class::Terminal(_)))
        {
            return failure.note(format!("{} is a keyword, so it cannot be a name", quoted(found)));
        }
        let starts_expected = |sort: SortId| {
            let is_first = |own: &Alternative| matches!((own.symbols.first().map(|first| first.kind), class(&tokens[impasse.position])), (Some(SymbolKind::Terminal(own)), Some(Class::Terminal(found))) if own == *found);
            expected.sorts.contains(&sort) && grammar.sorts[sort].alternatives.iter().any(is_first)
        };
        if grammar.named_sorts().any(starts_expected) {
            return failure.help("a phrase that starts so needs parentheses here");
        }
        // A misspelt keyword is read as a name, and the error comes a little later.
        let recent = tokens[impasse.position.saturating_sub(3)..=impasse.position].iter().rev();
        let names = recent.filter(|token| matches!(class(token), None | Some(Class::Name { .. })));
        let mut words = names.map(|token| passage.slice(token.span)).filter(|word| word.len() > 2);
        match words.find_map(|word| Some((word, nearest(word, self.lexer.keywords())?))) {
            Some((word, near)) => failure.help(format!("is {} meant to be `{near}`?", quoted(word))),
            None => failure,
        }
    }

    /// What the productions that have begun go on with.
    pub(super) fn expected(&self, grammar: &Grammar, chart: &Chart, impasse: &Impasse) -> Expected {
        let table = &self.table;
        let items = &chart.items[impasse.items.clone()];
        let mut pending: Vec<_> = items
            .iter()
            .filter(|item| !table.dots[item.dot as usize].is_first)
            .map(|item| item.dot)
            .collect();
        pending.extend(items.first().filter(|_| impasse.position == 0).map(|item| item.dot));
        // What closes a phrase is likelier to be missing than an operator, so it comes first.
        let starts_with_operand = |dot: u32| {
            dot > 0
                && table.dots[dot as usize - 1].is_first
                && matches!(table.dots[dot as usize - 1].next, Next::Phrase(_))
        };
        pending.sort_by_key(|&dot| starts_with_operand(dot));
        let (mut expected, mut opened, mut index) = (Expected::default(), Vec::new(), 0);
        while let Some(&dot) = pending.get(index) {
            index += 1;
            let is_builtin = matches!(
                table.nonterminals[table.dots[dot as usize].owner as usize],
                Nonterminal::Builtin(_)
            );
            let name = match table.dots[dot as usize].next {
                Next::End(_) => None,
                Next::Token(_, look)
                    if self.dialect == Dialect::Rule
                        && starts_with_operand(dot)
                        && !is_builtin
                        && look.terminal.is_some_and(|own| own >= grammar.terminals.count()) =>
                {
                    None
                }
                Next::Token(class, look) => match &table.classes[class as usize] {
                    Class::Terminal(own) => {
                        Some(quoted(table.terminals.shown(look.terminal.unwrap_or(*own))))
                    }
                    Class::Name { prefix, .. } if !prefix.is_empty() => {
                        Some(format!("a name after {}", quoted(prefix)))
                    }
                    Class::Name { .. } => match table.dots[dot as usize + 1].next {
                        Next::End(Action::Leaf(Kind::Name(sort)))
                            if grammar.sorts[sort].alternatives.is_empty() =>
                        {
                            Some(grammar.describe(sort))
                        }
                        _ => Some("a name".to_owned()),
                    },
                    Class::Metavariable(sort) => Some(grammar.describe(*sort)),
                    Class::Digits | Class::Sign => Some("a number".to_owned()),
                    Class::String => Some("a string".to_owned()),
                    Class::Character => Some("a character".to_owned()),
                    Class::Unknown => None,
                    Class::End => Some("the end".to_owned()),
                },
                Next::Phrase(phrase) => {
                    let name = self.name(grammar, table.nonterminals[phrase as usize]);
                    if name.is_none() && !opened.contains(&phrase) {
                        opened.push(phrase);
                        pending.extend(&table.productions[phrase as usize]);
                    }
                    name
                }
            };
            match table.dots[dot as usize].next {
                _ if name.is_none() => {}
                Next::Token(class, _) => match &table.classes[class as usize] {
                    Class::Name { prefix, .. } => expected.has_name |= prefix.is_empty(),
                    Class::Metavariable(sort) => expected.sorts.push(*sort),
                    class => expected.has_end |= *class == Class::End,
                },
                Next::Phrase(phrase)
                    if let Nonterminal::Phrase(slot) = table.nonterminals[phrase as usize] =>
                {
                    expected.sorts.push(slot.sort)
                }
                _ => {}
            }
            expected.words.extend(name.filter(|name| !expected.words.contains(name)));
        }
        if expected.words.len() > MOST_EXPECTED {
            expected.words.truncate(MOST_EXPECTED - 1);
            expected.words.push("something else".to_owned());
        }
        expected
    }

    /// `None` if its first tokens say more. A student does not know the metavariables.
    fn name(&self, grammar: &Grammar, nonterminal: Nonterminal) -> Option<String> {
        let is_known = |sort: SortId| {
            let own = &grammar.sorts[sort];
            !own.stems.is_empty() && (own.description.is_some() || self.dialect == Dialect::Rule)
        };
        match nonterminal {
            Nonterminal::Phrase(slot) if is_known(slot.sort) => Some(grammar.describe(slot.sort)),
            Nonterminal::Builtin(Builtin::Number(_)) => Some("a number".to_owned()),
            Nonterminal::Builtin(Builtin::Set(_)) => Some("a set".to_owned()),
            Nonterminal::Builtin(Builtin::Any) => Some("a phrase".to_owned()),
            Nonterminal::Judgment => Some("a judgment".to_owned()),
            _ => None,
        }
    }

    /// The first token of the innermost phrase that waits for a terminal of its own, and that terminal.
    fn unfinished(&self, chart: &Chart, impasse: &Impasse) -> Option<(usize, &str)> {
        let dots = &self.table.dots;
        let waiting = chart.items[impasse.items.clone()].iter().filter_map(|item| {
            let Next::Token(_, look) = dots[item.dot as usize].next else { return None };
            let first = dots[..item.dot as usize + 1].iter().rfind(|dot| dot.is_first)?;
            let follows_phrase = !dots[item.dot as usize].is_first
                && matches!(dots[item.dot as usize - 1].next, Next::Phrase(_));
            (follows_phrase && look.is_code && matches!(first.next, Next::Token(..)))
                .then_some((item.origin as usize, look.terminal?))
        });
        waiting
            .max_by_key(|(origin, _)| *origin)
            .map(|(origin, terminal)| (origin, self.table.terminals.shown(terminal)))
    }
}

pub fn ambiguous(
    grammar: &Grammar,
    tree: &Tree,
    Ambiguity(mut both): Ambiguity,
    passage: Passage,
) -> Failure {
    // Down to the smallest phrase that has two readings.
    while let [first, second] = both.map(|id| &tree[id])
        && (first.kind, first.parts.len()) == (second.kind, second.parts.len())
        && let pairs = first.parts.iter().zip(&second.parts)
        && pairs.clone().all(|(&first, &second)| tree[first].span == tree[second].span)
        && let Some((&first, &second)) =
            pairs.clone().find(|&(&first, &second)| tree[first].digest != tree[second].digest)
    {
        both = [first, second];
    }
    let span = tree[both[0]].span;
    let alternatives = both.map(|id| alternative_of(grammar, tree[id].kind));
    let [first, second] = both.map(|id| reading(tree, id, passage));
    let failure = Failure::new(span, "this has two readings");
    if first == second {
        let [first, second] = both.map(|id| match (tree[id].kind, alternative_of(grammar, tree[id].kind)) {
            (Kind::Name(sort), _) => format!("a name `{}`", grammar.stem(sort)),
            (_, Some(alternative)) => quoted(&notation(grammar, alternative)),
            _ => "a notation that every rule file has".to_owned(),
        });
        let help = "the grammar must tell them apart, as by a keyword, or by `<uppercase name>` and `<lowercase name>`";
        return failure.label(format!("{first}, or {second}")).help(help);
    }
    let failure = failure.label(format!("{}, or {}", quoted(&first), quoted(&second)));
    let [Some(one), Some(other)] = alternatives else { return failure.help("add parentheses") };
    let is_infix = |own: &Alternative| own.starts_with(own.owner) && own.ends_with(own.owner);
    let [one_text, other_text] = [one, other].map(|own| quoted(&notation(grammar, own)));
    let settlement = match () {
        _ if one.constructor == other.constructor && is_infix(one) => {
            format!("write `left` or `right` after {one_text}")
        }
        _ if one.owner != other.owner || one.constructor == other.constructor => {
            return failure.help("add parentheses");
        }
        _ if is_infix(one) && is_infix(other) => {
            format!(
                "write `left` or `right` after {one_text} and {other_text}, or move the looser one to a later line that starts with `>`"
            )
        }
        _ => format!("move the looser of {one_text} and {other_text} to a later line that starts with `>`"),
    };
    failure.help(format!("add parentheses, or in the grammar {settlement}"))
}

fn alternative_of(grammar: &Grammar, kind: Kind) -> Option<&Alternative> {
    let Kind::Node(Shape::Phrase(constructor)) = kind else { return None };
    let judgments = grammar.judgments.iter().map(|judgment| &judgment.alternative);
    let all = grammar.sorts.iter().flat_map(|sort| &sort.alternatives).chain(judgments);
    all.filter(|own| own.constructor == constructor).max_by_key(|own| (own.is_open(own.owner), own.owner))
}

/// An alternative as the grammar has it.
fn notation(grammar: &Grammar, alternative: &Alternative) -> String {
    let symbols = alternative.symbols.iter().flat_map(|symbol| {
        let own = match symbol.kind {
            SymbolKind::Terminal(terminal) => grammar.terminals.shown(terminal),
            SymbolKind::Hole(sort) if matches!(grammar.sorts[sort].kind, SortKind::List { .. }) => "…",
            SymbolKind::Hole(sort) => grammar.stem(sort),
        };
        [if symbol.is_spaced { " " } else { "" }, own]
    });
    symbols.collect()
}

/// The text of a phrase, with parentheses around each of its compound parts.
fn reading(tree: &Tree, id: PhraseId, passage: Passage) -> String {
    let (whole, mut text) = (&tree[id], String::new());
    let mut parts: Vec<_> =
        whole.parts.iter().map(|&part| &tree[part]).filter(|part| !part.parts.is_empty()).collect();
    parts.sort_by_key(|part| part.span);
    let mut at = whole.span.start;
    for part in parts.into_iter().filter(|part| part.span != whole.span) {
        let (before, inside) = (passage.slice(Span::new(at, part.span.start)), passage.slice(part.span));
        let is_enclosed = before.trim_end().ends_with('(')
            && passage.slice(Span::new(part.span.end, whole.span.end)).trim_start().starts_with(')');
        let inside = if inside.len() > LONGEST_READING { "…" } else { inside };
        text += &if is_enclosed { format!("{before}{inside}") } else { format!("{before}({inside})") };
        at = part.span.end;
    }
    text += passage.slice(Span::new(at, whole.span.end));
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
