//! How the phrases, judgments and side conditions of a rule file are written in a derivation.

use rustc_hash::FxHashMap;

use crate::derivation::{Form, FormKind};
use crate::rulefile::grammar::{
    Alternative, Grammar, Judgment, Role, SortId, SortKind, Symbol, SymbolKind, TerminalId,
};
use crate::rulefile::markup::Writer;
use crate::rulefile::shape::{Call, Test};
use crate::rulefile::{leak, leaked};

pub static EMPTY: Form = Form::new("∅");
/// A context that is short enough to be written out.
pub static ONE_ENTRY: Form = Form::new("$0").level(0);
pub static MORE_ENTRIES: Form = Form::new("$0, $0").level(0);
pub static BRACES: Form = Form::new("{$*}").items(", ", 0);
pub static COMMAS: Form = Form::new("$*").items(", ", 0);
pub static PARENTHESES: Form = Form::new("`(`$0`)`");

pub struct Forms {
    /// Whether they are spelled to be read again, and not to be typeset.
    pub is_typed: bool,
    pub sorts: Vec<SortForms>,
    pub judgments: Vec<JudgmentForms>,
}

pub struct SortForms {
    pub alternatives: Vec<&'static Form>,
    pub brackets: &'static Form,
    /// Of a list, or of an empty context.
    pub collection: &'static Form,
    /// For a phrase or a context that gets a short name.
    pub named: &'static Form,
    /// Whether a context of this sort needs braces: it stands beside a comma somewhere, or is a set that is computed.
    pub is_braced: bool,
    /// Whether it stands before a turnstile and is no map or set, as a class table does.
    pub is_table: bool,
    /// Whether it is what steps change, as a machine's state is. That is written out, unlike a closure.
    pub is_state: bool,
}

pub struct JudgmentForms {
    pub plain: &'static Form,
    /// For a step of a trace, and for all its steps together.
    pub step: &'static Form,
    pub steps: &'static Form,
    /// What follows its relation, and the positions of the parts there, if those are all outputs.
    pub results: Option<(&'static Form, Vec<usize>)>,
}

impl Forms {
    pub fn new(grammar: &Grammar, is_typed: bool) -> Self {
        let pen = Pen { grammar, is_typed };
        // What is written alike is one form, so that it is one term in any sort.
        let mut known = FxHashMap::default();
        let mut form = |pattern: String| {
            *known.entry(pattern.clone()).or_insert_with(|| leaked(Form::new(leak(pattern))))
        };
        let sort_forms = |id: SortId| {
            let sort = &grammar.sorts[id];
            let code = |parts: &[&str]| {
                let mut writer = Writer::default();
                parts
                    .iter()
                    .for_each(|&part| if part == "$0" { writer.hole(part) } else { writer.code(part) });
                writer.finish()
            };
            let shown = |terminal| leak(pen.spelling(terminal));
            let letter = leak(grammar.stem(id).to_owned());
            let (collection, named) = match &sort.kind {
                SortKind::Context { empty, .. } => {
                    let mut writer = Writer::default();
                    match is_typed {
                        true if is_beside_comma(grammar, id) => writer.code("{}"),
                        true => {}
                        false => writer.sign(empty),
                    }
                    (
                        if empty == "∅" && !is_typed { &EMPTY } else { form(writer.finish()) },
                        Form::context(letter, "$0, $0", ", "),
                    )
                }
                kind => {
                    let separator = match *kind {
                        SortKind::List { separator: Some(own), .. } if [",", ";"].contains(&shown(own)) => {
                            code(&[shown(own), " "])
                        }
                        SortKind::List { separator: Some(own), .. } => code(&[" ", shown(own), " "]),
                        _ => code(&[" "]),
                    };
                    (
                        leaked(Form::new("$*").items(leak(separator), 0)),
                        Form::new("$0").kind(FormKind::Named { letter, plain: "" }),
                    )
                }
            };
            SortForms {
                alternatives: sort
                    .alternatives
                    .iter()
                    .map(|own| form(phrase_pattern(pen, own, !grammar.is_entry(id))))
                    .collect(),
                brackets: sort.brackets.first().map_or(&PARENTHESES, |&[opening, closing]| {
                    form(code(&[shown(opening), "$0", shown(closing)]))
                }),
                collection,
                named: leaked(named),
                is_state: grammar.judgments.iter().any(|own| {
                    own.sorts_in(Role::Subject).eq([id])
                        && own.sorts_in(Role::Output).any(|own| own == id)
                        && !own.is_evaluation(grammar)
                }),
                is_table: !grammar.is_context(id)
                    && !sort.stems.is_empty()
                    && grammar.judgments.iter().any(|own| own.sorts_in(Role::Context).any(|own| own == id)),
                is_braced: match sort.kind {
                    SortKind::Context { is_set, .. } => {
                        is_beside_comma(grammar, id)
                            || is_set
                                && grammar
                                    .judgments
                                    .iter()
                                    .any(|own| own.sorts_in(Role::Output).any(|own| own == id))
                    }
                    _ => false,
                },
            }
        };
        let sorts = (0..grammar.sorts.len()).map(sort_forms).collect();
        let judgment_forms = |id: usize| {
            let judgment = &grammar.judgments[id];
            let relation =
                grammar.relation_of_steps(id).or(judgment.relation(grammar)).map(|(position, _)| position);
            let form = |starred, kind| {
                leaked(Form::new(leak(judgment_pattern(pen, judgment, starred))).kind(kind).structural())
            };
            let results = relation.and_then(|relation| {
                // A sign after the last part, as in `φ ↓`, is left out unless it closes a bracket.
                let symbols = &judgment.alternative.symbols[relation + 1..];
                let is_trailing = |own: &Symbol| matches!(own.kind, SymbolKind::Terminal(own) if !"⟩)>]}".contains(grammar.terminals.shown(own)));
                let end = symbols.iter().rposition(|own| !is_trailing(own))? + 1;
                let after = Alternative {
                    symbols: symbols[..end].to_vec(),
                    ..judgment.alternative.clone()
                };
                let parts: Vec<_> =
                    (judgment.roles.len() - after.holes().count()..judgment.roles.len()).collect();
                let are_outputs = parts.iter().all(|&part| judgment.roles[part] == Role::Output);
                are_outputs.then(|| (leaked(Form::new(leak(phrase_pattern(pen, &after, false)))), parts))
            });
            JudgmentForms {
                plain: form(None, FormKind::Plain),
                step: form(None, FormKind::Landmark),
                steps: form(relation, FormKind::Plain),
                results,
            }
        };
        Self { is_typed, sorts, judgments: (0..grammar.judgments.len()).map(judgment_forms).collect() }
    }
}

fn is_beside_comma(grammar: &Grammar, sort: SortId) -> bool {
    let comma = grammar.terminals.find(",").map(SymbolKind::Terminal);
    let judgments = grammar.judgments.iter().map(|judgment| &judgment.alternative);
    let all = grammar.sorts.iter().flat_map(|sort| &sort.alternatives).chain(judgments);
    let mut pairs =
        all.flat_map(|own| own.symbols.windows(2)).map(|pair| [Some(pair[0].kind), Some(pair[1].kind)]);
    pairs.any(|pair| pair.contains(&comma) && pair.contains(&Some(SymbolKind::Hole(sort))))
}

#[derive(Clone, Copy)]
struct Pen<'a> {
    grammar: &'a Grammar,
    is_typed: bool,
}

impl Pen<'_> {
    fn spelling(self, terminal: TerminalId) -> String {
        let terminals = &self.grammar.terminals;
        if self.is_typed { terminals.typed(terminal) } else { terminals.shown(terminal).to_owned() }
    }
}

fn phrase_pattern(pen: Pen, alternative: &Alternative, is_code: bool) -> String {
    let mut writer = Writer::default();
    for symbol in &alternative.symbols {
        writer.blank_if(symbol.is_spaced);
        match symbol.kind {
            SymbolKind::Terminal(own) if is_code || pen.is_typed => writer.code(&pen.spelling(own)),
            SymbolKind::Terminal(own) => writer.sign(&pen.spelling(own)),
            SymbolKind::Hole(_) => writer.hole("$0"),
        }
    }
    writer.finish()
}

/// Its last argument is not shown. It tells whether the subject stands in the program.
fn judgment_pattern(pen: Pen, judgment: &Judgment, starred: Option<usize>) -> String {
    let (mut writer, mut roles) = (Writer::default(), judgment.roles.iter());
    for (position, symbol) in judgment.alternative.symbols.iter().enumerate() {
        writer.blank_if(symbol.is_spaced);
        match symbol.kind {
            SymbolKind::Terminal(own) if pen.is_typed => writer.code(&pen.spelling(own)),
            SymbolKind::Terminal(own) => writer.sign_of(pen.grammar, Some(judgment), &pen.spelling(own)),
            SymbolKind::Hole(_) => writer.hole(match roles.next() {
                Some(Role::Context) => "$c",
                Some(Role::Subject) => "$s",
                Some(Role::Output) => "$o",
                _ if judgment.roles.contains(&Role::Output) => "$0",
                _ => "$i",
            }),
        }
        if starred == Some(position) {
            writer.raw("*");
        }
    }
    writer.finish() + "$_"
}

macro_rules! form {
    ($pattern:literal $(, $level:literal)?) => {{
        static FORM: Form = Form::new($pattern)$(.level($level))?;
        &FORM
    }};
}

pub fn of_call(call: Call) -> &'static Form {
    match call {
        Call::Lookup => form!("$1($0)"),
        Call::Update(_) => form!("$1[$0 ↦ $0]"),
        Call::Join | Call::Append { .. } => form!("$0, $0", 0),
        Call::Substitute => form!("[$0]$0"),
        Call::Plug(_) => form!("$0[$0]"),
        Call::Swap => form!("$0 ↦ $0"),
        Call::Generalise(_) => form!("gen($1, $0)"),
        Call::Instantiate(_) => form!("inst($0)"),
        Call::Add => form!("$5 + $6", 5),
        Call::Subtract => form!("$5 − $6", 5),
        Call::Multiply => form!("$6 × $7", 6),
        Call::Divide => form!("$6 / $7", 6),
        Call::Remainder => form!("$6 mod $7", 6),
        Call::Negate => form!("−$8", 7),
        Call::Less => form!("$5 < $5", 1),
        Call::AtMost => form!("$5 ≤ $5", 1),
        Call::Greater => form!("$5 > $5", 1),
        Call::AtLeast => form!("$5 ≥ $5", 1),
        Call::Between => form!("$5 ≤ $5 ≤ $5", 1),
        Call::Same => form!("$5 = $5", 1),
        Call::Different => form!("$5 ≠ $5", 1),
        Call::And => form!("$3 ∧ $4", 3),
        Call::Or => form!("$2 ∨ $3", 2),
        Call::Not => form!("¬$4", 4),
        Call::Domain => form!("dom($0)"),
        Call::Free { of_types: false } => form!("fv($0)"),
        Call::Free { of_types: true } => form!("ftv($0)"),
        Call::SetOf => form!("{$0}"),
        Call::Union => form!("$5 ∪ $6", 5),
        Call::Intersection => form!("$5 ∩ $6", 5),
        Call::Difference => form!("$5 ∖ $6", 5),
    }
}

pub fn of_test(test: Test) -> &'static Form {
    match test {
        Test::Equal => form!("$2 = $2"),
        Test::Unequal => form!("$2 ≠ $2"),
        Test::Member => form!("$0 ∈ $1"),
        Test::NotMember => form!("$0 ∉ $1"),
        Test::Subset => form!("$1 ⊆ $1"),
        Test::Distinct => form!("$0 distinct"),
        Test::Fresh => form!("$0 fresh"),
        Test::Holds => form!("$0"),
        Test::Unless => form!("not ($0)"),
    }
}
