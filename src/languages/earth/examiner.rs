//! How Earth's judgments are typed, and where its rules overlap.

use super::phrases::{PARTLY_ANNOTATED, describe, normal};
use super::rules::evaluation;
use super::types::{self, CLOSURE, CODE, DECLARES, FALSE, FUNCTION, TRUE, boolean};
use crate::derivation::{Form, Term, Terms};
use crate::languages::common::MAPS_TO;
use crate::languages::functional::phrases::{self, COMPONENTS, DECLARATION, EXPRESSION, FIELDS};
use crate::languages::functional::value_terms::{FIELD, LEFT, RIGHT, UNIT};
use crate::languages::marking::Kind::{
    Context, Entry, Judgment, Name, Nothing, Number, Other, Phrase, Real, Subject, Type, Value, Variable,
};
use crate::languages::marking::{Alternative, Examiner, Kind, Notation, Production, SAME};

pub static EXAMINER: Examiner = Examiner {
    read: |_, file, terms, found| phrases::read(file, terms, found, describe),
    sort: |form, _| if *form == DECLARES { DECLARATION } else { EXPRESSION },
    normal,
    typing: &Notation {
        context: &types::CONTEXT,
        empty: &types::STATIC_BASIS,
        productions: &[TYPING, TYPES],
        normal: as_typed,
    },
    evaluation: Some(&Notation {
        context: &types::ENVIRONMENT,
        empty: &types::DYNAMIC_BASIS,
        productions: &[EVALUATION, TYPES],
        normal: as_typed,
    }),
    alternatives: &[Alternative::new(&evaluation::CASE_LEFT), Alternative::new(&evaluation::CASE_RIGHT)],
    scopes: &[],
};

const TYPED_FIELD: Kind = Other("field with its type");
const VALUED_FIELD: Kind = Other("field with its value");

static ARROW_ENTRY: Form = Form::new("$0 ↦ $0");

static TYPES: &[Production] = &[
    Production(Type, &types::UNIT, &[]),
    Production(Type, &types::INT, &[]),
    Production(Type, &types::REAL, &[]),
    Production(Type, &types::BOOL, &[]),
    Production(Type, &SAME, &[Variable]),
    Production(Type, &types::NULLARY, &[Type]),
    Production(Type, &FUNCTION, &[Type, Type]),
    Production(Type, &types::SUM, &[Type, Type]),
    Production(Type, &types::PRODUCT, &[Type, Type]),
    Production(Type, &types::RECORD, &[TYPED_FIELD]),
    Production(TYPED_FIELD, &types::FIELD, &[Name, Type]),
];

static TYPING: &[Production] = &[
    Production(Judgment, &DECLARES, &[Context, Subject, Context]),
    Production(Judgment, &types::HAS_TYPE, &[Context, Subject, Type]),
    Production(Entry, &ARROW_ENTRY, &[Name, Type]),
];

static EVALUATION: &[Production] = &[
    Production(Judgment, &types::EVALUATES, &[Context, Subject, Value]),
    Production(Judgment, &DECLARES, &[Context, Subject, Context]),
    Production(Entry, &MAPS_TO, &[Name, Value]),
    Production(Value, &SAME, &[Number]),
    Production(Value, &SAME, &[Real]),
    Production(Value, &TRUE, &[]),
    Production(Value, &FALSE, &[]),
    Production(Value, &UNIT, &[]),
    Production(Value, &COMPONENTS, &[Value]),
    Production(Value, &LEFT, &[Value, Type]),
    Production(Value, &RIGHT, &[Value, Type]),
    Production(Value, &FIELDS, &[VALUED_FIELD]),
    Production(Value, &CLOSURE, &[Nothing, Context, Phrase(DECLARATION)]),
    Production(VALUED_FIELD, &FIELD, &[Name, Value]),
];

fn as_typed(terms: &mut Terms, term: Term) -> Term {
    let (Some(form), parts) = (terms.form(term), terms.arguments(term).to_vec()) else { return term };
    match parts[..] {
        [] if *form == types::BOOL => boolean(terms),
        [only] if *form == COMPONENTS => only,
        // A closure has no annotations.
        [serial, environment, code]
            if *form == CLOSURE
                && let Some([_, bare @ ..]) = terms.parts(code, &PARTLY_ANNOTATED) =>
        {
            let code = terms.make(&CODE, &Vec::from(bare));
            terms.make(&CLOSURE, &[serial, environment, code])
        }
        _ if *form == ARROW_ENTRY => terms.make(&types::ENTRY, &parts),
        _ => term,
    }
}
