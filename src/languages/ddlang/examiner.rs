//! How ΔΔLang's judgments are typed, and where its rules overlap.

use super::phrases;
use super::rules::expressions;
use super::types::{self, BOUND_PAIR, PAIR};
use crate::derivation::{Form, Term, Terms};
use crate::languages::common::EMPTY_CONTEXT;
use crate::languages::marking::Kind::{
    Context, Declared, Entry, Judgment, Known, Name, Nothing, Subject, Type, TypeParameter, Variable,
};
use crate::languages::marking::{Alternative, Examiner, Notation, Production, SAME};

pub static EXAMINER: Examiner = Examiner {
    read: phrases::read,
    sort: |form, place| phrases::sort(if *form == STATEMENT { &types::STATEMENT } else { form }, place),
    normal: phrases::normal,
    typing: &Notation {
        context: &types::CONTEXT,
        empty: &EMPTY_CONTEXT,
        productions: &[PRODUCTIONS],
        normal,
    },
    evaluation: None,
    alternatives: &[
        Alternative::new(&expressions::SUBTYPE),
        Alternative::new(&expressions::INT_ARITH),
        Alternative::new(&expressions::REAL_ARITH),
        Alternative::new(&expressions::INT_NEG),
        Alternative::new(&expressions::REAL_NEG),
    ],
    scopes: &[&types::TYPE_DECLARATION, &types::ROUTINE, &types::BODY],
};

/// Shorter ways to write an entry, a typing and a statement's judgment.
static TYPED: Form = Form::new("$0 : $0");
static TYPING: Form = Form::new("$c ⊢ $s : $o");
static STATEMENT: Form = Form::new("$c ⊢ $s");

static PRODUCTIONS: &[Production] = &[
    Production(Judgment, &types::HAS_TYPE, &[Context, Subject, Type]),
    Production(Judgment, &types::STATEMENT, &[Context, Subject]),
    Production(Judgment, &types::BLOCK, &[Context, Subject]),
    Production(Judgment, &types::EXTENDING_TYPE, &[Context, Subject, Context]),
    Production(Judgment, &types::WELL_FORMED, &[Context, Subject]),
    Production(Judgment, &types::EXTENDING_RANGE, &[Context, Subject, Context]),
    Production(Judgment, &types::VALID_RANGE, &[Context, Subject]),
    Production(Judgment, &types::BOUND, &[Context, Subject, Type]),
    Production(Judgment, &types::TYPE_DECLARATION, &[Context, Subject]),
    Production(Judgment, &types::ROUTINE, &[Context, Subject]),
    Production(Judgment, &types::BODY, &[Context, Subject]),
    Production(Judgment, &types::VARIABLES, &[Context, Subject]),
    Production(Judgment, &types::PHI, &[Subject]),
    Production(Judgment, &types::PROGRAM, &[Subject]),
    Production(Judgment, &TYPING, &[Context, Subject, Type]),
    Production(Judgment, &STATEMENT, &[Context, Subject]),
    Production(Entry, &PAIR, &[Name, Type]),
    Production(Entry, &TYPED, &[Name, Type]),
    Production(Entry, &types::DECLARED, &[Nothing, Declared(&["type", "spec", "implement", "fun", "proc"])]),
    Production(Entry, &SAME, &[TypeParameter]),
    Production(Type, &types::INT, &[]),
    Production(Type, &types::REAL, &[]),
    Production(Type, &types::BOOL, &[]),
    Production(Type, &types::CHAR, &[]),
    Production(Type, &SAME, &[Known]),
    Production(Type, &SAME, &[Variable]),
    Production(Type, &types::POINTER, &[Type]),
    Production(Type, &types::ARRAY, &[Type, Type]),
    Production(Type, &types::APPLIED, &[Known, Type]),
    Production(Type, &types::ABSTRACT, &[Known, Type]),
];

fn normal(terms: &mut Terms, term: Term) -> Term {
    let usual =
        [(&BOUND_PAIR, &PAIR), (&TYPED, &PAIR), (&TYPING, &types::HAS_TYPE), (&STATEMENT, &types::STATEMENT)];
    let (form, parts) = (terms.form(term), terms.arguments(term).to_vec());
    match (form, &parts[..]) {
        _ if let Some((_, usual)) = usual.into_iter().find(|(other, _)| form == Some(other)) => {
            terms.make(usual, &parts)
        }
        // A program can declare a type of this name, which is typed alike.
        (Some(form), []) if *form == types::NONSENSE => terms.name("ns"),
        (Some(form), []) if *form == types::STRING => terms.name("string"),
        (Some(form), &[name, keyword])
            if *form == types::DECLARED && ["spec", "implement"].contains(&terms.text(keyword)) =>
        {
            let keyword = terms.name("type");
            terms.make(form, &[name, keyword])
        }
        _ => term,
    }
}
