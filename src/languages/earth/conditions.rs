//! The side conditions and provisos of Earth's rules, each with what decides it.

use super::eval::apply;
use super::phrases::{PARTLY_ANNOTATED, normal};
use super::syntax::Operation;
use super::types::{self, FALSE, TRUE, boolean, function};
use crate::derivation::{Head, Hole, Proviso, ProvisoRole, Scene, SideCondition, Term, Terms};
use crate::languages::common::LOOKUP;
use crate::languages::functional;
use crate::languages::functional::value_terms::{REAL, real};
use crate::languages::marking::part;

pub const HAS_TYPE: SideCondition = SideCondition::new("Γ(x) = τ", |scene| scene.lookup("Γ", "x"));
pub const HAS_VALUE: SideCondition = SideCondition::new("A(x) = V", |scene| scene.lookup("A", "x"));
pub const IS_FUNCTION: SideCondition =
    SideCondition::new("Γ(f) = τ₁` × `…` × `τₙ` → `τ", |scene| scene.lookup("Γ", "f"));
pub const IS_CLOSURE: SideCondition = SideCondition::new("A(f) = c", |scene| scene.lookup("A", "f"));

/// `Γ(o) = …`, with the type that the rule needs. No program can hide an operator.
pub const fn operator(text: &'static str) -> SideCondition {
    SideCondition::new(text, |scene| {
        let [context, sign] = [scene.get("Γ")?, scene.get("o")?];
        let ty =
            signature(scene.terms, sign).map(|(operands, result)| function(scene.terms, &operands, result));
        scene.computed(&LOOKUP, &[context, sign], ty)
    })
}

pub const TRUNCATES: SideCondition = SideCondition::new("r truncates to i", |scene| {
    let whole = match number(scene.terms, scene.get("r")?) {
        Some(functional::Value::Real(bits)) => i64::try_from(f64::from_bits(bits) as i128).ok(),
        _ => None,
    };
    let result = whole.map(|whole| scene.terms.number(whole));
    scene.computed(&types::TRUNCATES, &[scene.get("r")?], result)
});
pub const APPLIES_UNARY: SideCondition = SideCondition::new("Apply₁(o, V) = V′", |scene| {
    let [sign, operand] = [scene.get("o")?, scene.get("V")?];
    let is_true = [true, false].into_iter().find(|&is_true| truth(scene.terms, is_true) == operand);
    let result =
        is_true.filter(|_| scene.terms.text(sign) == "!").map(|is_true| truth(scene.terms, !is_true));
    scene.computed(&types::APPLIES_UNARY, &[sign, operand], result)
});
pub const APPLIES_BINARY: SideCondition = SideCondition::new("Apply₂(o, V₁, V₂) = V", |scene| {
    let parts = [scene.get("o")?, scene.get("V₁")?, scene.get("V₂")?];
    let result = applied(scene.terms, parts);
    scene.computed(&types::APPLIES_BINARY, &parts, result)
});

pub const INTEGER: Proviso = Proviso::letters("i is an integer", |scene| scene.is_number("i"));
pub const DECIMAL: Proviso = Proviso::letters("r is a real", |scene| scene.is("r", &REAL));
pub const NEW_NAME: Proviso = Proviso::new_name("x is a new name", "x");
pub const NEAREST_REAL: Proviso = Proviso::new("r is the real nearest to i", |scene| {
    let (result, _) = (scene.get("r")?, scene.get("i")?);
    Some(scene.number("i").is_some_and(|integer| real(scene.terms, integer as f64) == result))
});

pub const FIRST_FIELD: Proviso =
    Proviso::new("the field must be the first one with its label", is_first_field).role(ProvisoRole::Ruling);
pub const AS_ANNOTATED: Proviso =
    Proviso::new("the function must have the types that it is annotated with", is_as_annotated)
        .role(ProvisoRole::Ruling);

/// For types and for values alike.
fn is_first_field(scene: &mut Scene) -> Option<bool> {
    let (label, terms) = (scene.get("a")?, &*scene.terms);
    let record =
        part(terms, *scene.premises.first()?, Hole::Output).filter(|&record| !terms.has_any(record))?;
    let first = terms
        .arguments(record)
        .iter()
        .map(|&field| terms.arguments(field))
        .find(|field| field.first() == Some(&label));
    Some(first?.get(1).copied() == part(terms, scene.conclusion, Hole::Output))
}

fn is_as_annotated(scene: &mut Scene) -> Option<bool> {
    let Some(&[annotations, ..]) = scene.terms.parts(scene.subject()?, &PARTLY_ANNOTATED) else {
        return Some(true);
    };
    let types = [vec![scene.get("τ")?], scene.all("τ")?].concat();
    let annotations =
        scene.terms.arguments(annotations).iter().map(|&binder| scene.terms.parts(binder, &types::ENTRY));
    Some(
        annotations
            .zip(types)
            .all(|(annotation, ty)| annotation.is_none_or(|annotation| annotation[1] == ty)),
    )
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
        _ if sign.contains(|letter: char| letter.is_alphabetic() || "&|".contains(letter)) => None,
        _ => Some((vec![operand; 2], if sign.contains(['<', '>', '=', '≤', '≥']) { truth } else { operand })),
    }
}

fn applied(terms: &mut Terms, [sign, left, right]: [Term; 3]) -> Option<Term> {
    let operands = signature(terms, sign)?.0;
    let is_real = terms.form(operands[0]) == Some(&types::REAL);
    let operand =
        |value| number(terms, value).filter(|value| matches!(value, functional::Value::Real(_)) == is_real);
    Some(match apply(Operation::of(terms.text(sign)), &operand(left)?, &operand(right)?)? {
        functional::Value::Int(own) => terms.number(own),
        functional::Value::Real(bits) => real(terms, f64::from_bits(bits)),
        own => truth(terms, own.is_true()),
    })
}
