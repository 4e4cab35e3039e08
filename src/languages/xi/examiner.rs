//! How Xi's judgments are typed, and where its rules overlap.

use super::conditions::constraints;
use super::rules::{bidirectional, cornell, statements};
use super::types::{self, ARRAY, BOOL, CONSTRAINTS, INT, UNION, VAR, VOID};
use super::{WROCLAW, phrases};
use crate::derivation::{Form, Rule, Term, Terms};
use crate::languages::common::{EMPTY_CONTEXT, EQUAL, MAPS_TO};
use crate::languages::marking::Kind::{Context, Entry, Judgment, Name, Other, Subject, Type, Variable};
use crate::languages::marking::{Alternative, Examiner, Kind, Notation, Production, SAME};

pub static EXAMINER: Examiner = Examiner {
    read: phrases::read,
    sort: phrases::sort,
    normal: |_, term| term,
    typing: &Notation {
        context: &types::CONTEXT,
        empty: &EMPTY_CONTEXT,
        productions: &[PRODUCTIONS],
        normal,
    },
    evaluation: None,
    alternatives: &[
        Alternative::new(&bidirectional::SWITCH),
        Alternative::new(&bidirectional::SCHEME_SWITCH),
        Alternative::new(&bidirectional::LENGTH),
        Alternative::new(&cornell::ARITH),
        Alternative::new(&cornell::CONCAT),
        Alternative::new(&cornell::COMPARE),
        Alternative::new(&cornell::LOGIC),
        Alternative::new(&cornell::ARRAY_EQUAL),
        for_several_targets(&cornell::MULTI_ASSIGN),
        for_several_targets(&statements::MULTI_ASSIGN),
        for_several_targets(&statements::MULTI_ASSIGN_CALL),
    ],
    scopes: &[],
};

/// Such a rule takes one target as well, except at Wrocław.
const fn for_several_targets(rule: &'static Rule) -> Alternative {
    Alternative {
        view: |system, terms, statement| match system.name == WROCLAW.name {
            true => statement,
            false => phrases::as_multiple_assignment(terms, statement),
        },
        rule,
    }
}

const MEANING: Kind = Other("type");
const TYPES: Kind = Other("list of types");
const OUTCOME: Kind = Other("`unit` or `void`");
const SET: Kind = Other("set of constraints");
const EQUATION: Kind = Other("constraint");

/// A type for `var` and that type, and for the list of just it.
static BARE: Form = Form::new("$0 ");
static ONLY: Form = Form::new(" $0");
/// The entry for what a function returns.
static RHO: Form = Form::new("ρ ↦ ret $0");
static RHO_IN_ASCII: Form = Form::new("rho ↦ ret $0");

static PRODUCTIONS: &[Production] = &[
    Production(Judgment, &types::STATEMENT, &[Context, Subject, OUTCOME, Context]),
    Production(Judgment, &types::DESTINATION, &[Context, Context, Subject, Type, Context]),
    Production(Judgment, &types::DECLARES, &[Context, Subject, Context]),
    Production(Judgment, &types::DEFINES, &[Context, Subject]),
    Production(Judgment, &types::PROGRAM, &[Subject]),
    Production(Judgment, &types::HAS_SCHEME, &[Context, Subject, Type, SET]),
    Production(Judgment, &types::INFERS, &[Context, Subject, Type]),
    Production(Judgment, &types::CHECKS, &[Context, Subject, Type]),
    Production(Judgment, &types::HAS_TYPE, &[Context, Subject, Type]),
    Production(Type, &INT, &[]),
    Production(Type, &BOOL, &[]),
    Production(Type, &ARRAY, &[Type]),
    Production(Type, &SAME, &[Variable]),
    Production(TYPES, &types::TYPES, &[Type]),
    Production(TYPES, &ONLY, &[Type]),
    Production(OUTCOME, &types::UNIT, &[]),
    Production(OUTCOME, &VOID, &[]),
    Production(Entry, &RHO, &[TYPES]),
    Production(Entry, &RHO_IN_ASCII, &[TYPES]),
    Production(Entry, &MAPS_TO, &[Name, MEANING]),
    Production(MEANING, &VAR, &[Type]),
    Production(MEANING, &types::FN, &[TYPES, TYPES]),
    Production(MEANING, &BARE, &[Type]),
    Production(SET, &EMPTY_CONTEXT, &[]),
    Production(SET, &CONSTRAINTS, &[EQUATION]),
    Production(SET, &UNION, &[SET]),
    Production(EQUATION, &EQUAL, &[Type, Type]),
];

fn normal(terms: &mut Terms, term: Term) -> Term {
    let (form, parts) = (terms.form(term), terms.arguments(term).to_vec());
    match form {
        Some(form) if *form == BARE => terms.make(&VAR, &parts),
        Some(form) if *form == ONLY => terms.make(&types::TYPES, &parts),
        Some(form) if *form == RHO || *form == RHO_IN_ASCII => {
            let entry = [terms.notation("ρ"), terms.make(&types::RET, &parts)];
            terms.make(&MAPS_TO, &entry)
        }
        Some(form) if (*form == CONSTRAINTS || *form == UNION) && !terms.has_any(term) => {
            match Vec::from_iter(constraints(terms, term)) {
                all if all.is_empty() => terms.make(&EMPTY_CONTEXT, &[]),
                all => terms.make(&CONSTRAINTS, &all),
            }
        }
        _ => term,
    }
}
