//! How PLC's judgments are typed, and where its rules overlap.

use super::conditions::joined;
use super::phrases::describe;
use super::rules::evaluation;
use super::types::{self, ARROW, BLOCK, CLOSURE, ENVIRONMENT, FALSE, LIST, TRUE};
use crate::derivation::{Form, Term, Terms};
use crate::languages::common::{EMPTY_CONTEXT, MAPS_TO};
use crate::languages::functional::phrases::{self, COMPONENTS, EXPRESSION, flattened};
use crate::languages::functional::value_terms::{EMPTY, UNIT};
use crate::languages::marking::Kind::{
    Context, Entry, Judgment, Name, Nothing, Number, Phrase, Start, Subject, Type, Value,
};
use crate::languages::marking::{Alternative, Examiner, Notation, Production, SAME};

pub static EXAMINER: Examiner = Examiner {
    read: |_, file, terms, found| phrases::read(file, terms, found, describe),
    sort: |_, _| EXPRESSION,
    normal: |terms, term| {
        terms.parts(term, &BLOCK).map(|inner| inner[0]).unwrap_or_else(|| flattened(terms, term))
    },
    typing: &Notation { context: &ENVIRONMENT, empty: &EMPTY_CONTEXT, productions: &[TYPING], normal },
    evaluation: Some(&Notation {
        context: &ENVIRONMENT,
        empty: &EMPTY_CONTEXT,
        productions: &[EVALUATION],
        normal,
    }),
    alternatives: &[
        Alternative::new(&evaluation::IF_TRUE),
        Alternative::new(&evaluation::IF_FALSE),
        Alternative::new(&evaluation::CALL),
        Alternative::new(&evaluation::CALL_REC),
    ],
    scopes: &[],
};

/// Other ways to write a typing, a sequence and a closure.
static TURNSTILE: Form = Form::new("$c ⊢ $s : $o");
static ELEMENTS: Form = Form::new("`[`$*`]`").items("`; `", 0);
static CLOSURE_IN_WORDS: Form = Form::new("$_Closure($0, $0)");

static TYPING: &[Production] = &[
    Production(Judgment, &types::HAS_TYPE, &[Subject, Context, Type]),
    Production(Judgment, &TURNSTILE, &[Context, Subject, Type]),
    Production(Entry, &MAPS_TO, &[Name, Type]),
    Production(Type, &types::INT, &[]),
    Production(Type, &types::BOOL, &[]),
    Production(Type, &types::NIL, &[]),
    Production(Type, &ARROW, &[Type, Type]),
    Production(Type, &types::SEQUENCE, &[Type]),
    Production(Type, &LIST, &[Type]),
];

static EVALUATION: &[Production] = &[
    Production(Judgment, &types::EVALUATES, &[Context, Subject, Value]),
    Production(Entry, &MAPS_TO, &[Name, Value]),
    Production(Value, &SAME, &[Number]),
    Production(Value, &TRUE, &[]),
    Production(Value, &FALSE, &[]),
    Production(Value, &UNIT, &[]),
    Production(Value, &ELEMENTS, &[Value]),
    Production(Value, &COMPONENTS, &[Value]),
    Production(Value, &CLOSURE, &[Nothing, Context, Phrase(EXPRESSION)]),
    Production(Value, &CLOSURE, &[Nothing, Context, Start(EXPRESSION, "; 0")]),
    Production(Value, &CLOSURE_IN_WORDS, &[Nothing, Context, Phrase(EXPRESSION)]),
    Production(Value, &CLOSURE_IN_WORDS, &[Nothing, Context, Start(EXPRESSION, "; 0")]),
];

fn normal(terms: &mut Terms, term: Term) -> Term {
    let (Some(form), parts) = (terms.form(term), terms.arguments(term).to_vec()) else { return term };
    match parts[..] {
        [context, subject, ty] if *form == TURNSTILE => terms.make(&types::HAS_TYPE, &[subject, context, ty]),
        [only] if *form == LIST || *form == COMPONENTS => only,
        _ if *form == CLOSURE_IN_WORDS => terms.make(&CLOSURE, &parts),
        _ if *form == ELEMENTS => {
            let empty = terms.make(&EMPTY, &[]);
            parts.into_iter().rev().fold(empty, |rest, first| joined(terms, first, rest))
        }
        _ => term,
    }
}
