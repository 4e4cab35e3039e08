//! How Earth's judgments are typed, and what its side conditions mean.

use super::eval::apply;
use super::phrases::{describe, normal};
use super::rules::evaluation;
use super::syntax::Operation;
use super::types::{self, CLOSURE, DECLARES, FALSE, FUNCTION, TRUE, boolean, function};
use crate::derivation::{Form, Head, Term, Terms};
use crate::languages::common::{LOOKUP, MAPS_TO};
use crate::languages::functional;
use crate::languages::functional::phrases::{self, COMPONENTS, DECLARATION, EXPRESSION, FIELDS};
use crate::languages::functional::value_terms::{FIELD, LEFT, REAL, RIGHT, UNIT, real};
use crate::languages::marking::Kind::{
    Context, Entry, Judgment, Name, Nothing, Number, Other, Phrase, Real, Subject, Type, Value, Variable,
};
use crate::languages::marking::{Examiner, Fact, Kind, Notation, Production, SAME, Scene};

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
    alternatives: &[&evaluation::CASE_LEFT, &evaluation::CASE_RIGHT],
    fact,
    proviso,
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
        _ if *form == ARROW_ENTRY => terms.make(&types::ENTRY, &parts),
        _ => term,
    }
}

fn truth(terms: &mut Terms, is_true: bool) -> Term {
    let truth = terms.make(if is_true { &TRUE } else { &FALSE }, &[]);
    normal(terms, truth)
}

fn number(terms: &Terms, value: Term) -> Option<functional::Value> {
    match terms.head(value) {
        Head::Number(own) => Some(functional::Value::Int(own)),
        _ => terms.text(terms.parts(value, &REAL)?[1]).parse::<f64>().ok().map(functional::Value::from),
    }
}

/// The types of an operator's operands, and of its result.
fn signature(terms: &mut Terms, sign: Term) -> Option<(Vec<Term>, Term)> {
    let (sign, truth) = (terms.text(sign).to_owned(), boolean(terms));
    let operand = terms.make(if sign.ends_with(['.', '^']) { &types::REAL } else { &types::INT }, &[]);
    match &*sign {
        "!" => Some((vec![truth], truth)),
        _ if sign.contains(|own: char| own.is_alphabetic() || "&|".contains(own)) => None,
        _ => Some((vec![operand; 2], if sign.contains(['<', '>', '=', '≤', '≥']) { truth } else { operand })),
    }
}

fn fact(scene: &mut Scene, condition: &str) -> Option<Fact> {
    let (form, operands, result) = match condition {
        _ if condition.starts_with("Γ(o)") => {
            let parts = vec![scene.get("Γ")?, scene.get("o")?];
            let ty = signature(scene.terms, parts[1])
                .map(|(operands, result)| function(scene.terms, &operands, result));
            (&LOOKUP, parts, ty)
        }
        _ if let Some((context @ ("Γ" | "A"), name)) = condition.split_once('(') => {
            return scene.lookup(context, scene.get(&name[..1])?);
        }
        "r truncates to i" => {
            let whole = match number(scene.terms, scene.get("r")?) {
                Some(functional::Value::Real(bits)) => i64::try_from(f64::from_bits(bits) as i128).ok(),
                _ => None,
            };
            (&types::TRUNCATES, vec![scene.get("r")?], whole.map(|own| scene.terms.number(own)))
        }
        "Apply₁(o, V) = V′" => {
            let parts = vec![scene.get("o")?, scene.get("V")?];
            let operand = [true, false]
                .into_iter()
                .find(|&own| scene.terms.text(parts[0]) == "!" && truth(scene.terms, own) == parts[1]);
            (&types::APPLIES_UNARY, parts, operand.map(|own| truth(scene.terms, !own)))
        }
        _ => {
            let parts = [scene.get("o")?, scene.get("V₁")?, scene.get("V₂")?];
            (&types::APPLIES_BINARY, parts.to_vec(), applied(scene.terms, parts))
        }
    };
    scene.decided(result.is_some(), form, &[operands, vec![result.unwrap_or(Term::ANY)]].concat())
}

fn applied(terms: &mut Terms, [sign, left, right]: [Term; 3]) -> Option<Term> {
    let operands = signature(terms, sign)?.0;
    let is_real = terms.form(operands[0]) == Some(&types::REAL);
    let operand = |own| number(terms, own).filter(|own| matches!(own, functional::Value::Real(_)) == is_real);
    Some(match apply(Operation::of(terms.text(sign)), &operand(left)?, &operand(right)?)? {
        functional::Value::Int(own) => terms.number(own),
        functional::Value::Real(bits) => real(terms, f64::from_bits(bits)),
        own => truth(terms, own.is_true()),
    })
}

fn proviso(scene: &mut Scene, proviso: &str) -> Option<bool> {
    match (proviso, scene.rule.name) {
        ("", "int") => scene.get("i").map(|_| scene.number("i").is_some()),
        ("", "real") => scene.is("r", &REAL),
        ("x is a new name", _) => Some(scene.get("x").is_none_or(|name| scene.is_new(name))),
        ("r is the real nearest to i", _) => {
            let Some((_, result)) = scene.get("i").zip(scene.get("r")) else { return Some(true) };
            Some(scene.number("i").is_some_and(|own| real(scene.terms, own as f64) == result))
        }
        _ => Some(true),
    }
}
