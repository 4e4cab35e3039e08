//! The side conditions and provisos of PLC's rules, each with what decides it.

use super::types::{self, ARROW, CLOSURE, FALSE, ITEM, TRUE, VAR};
use crate::derivation::{Fact, Hole, Proviso, Scene, SideCondition, Term, Terms};
use crate::languages::functional::value_terms::{EMPTY, SEMICOLON, SEQUENCE};
use crate::languages::marking::{has_part, part};

pub const HAS_TYPE: SideCondition = SideCondition::new("ρ(x) = t", |scene| scene.lookup("ρ", "x"));
pub const HAS_VALUE: SideCondition = SideCondition::new("ρ(x) = v", |scene| scene.lookup("ρ", "x"));

pub const IS_SEQUENCE: SideCondition = SideCondition::new("t is a sequence type", |scene| {
    scene.decided(scene.is("t", &types::SEQUENCE)?, &types::IS_SEQUENCE, &[scene.get("t")?])
});
pub const HAS_EQUALITY: SideCondition = SideCondition::new("t is an equality type", |scene| {
    let ty = scene.get("t")?;
    scene.decided(!has_function(scene.terms, ty), &types::HAS_EQUALITY, &[ty])
});
pub const HAS_ARMS: SideCondition = SideCondition::new("n ≥ 1", |scene| {
    let count = scene.bound.count('n')?;
    let shown = scene.terms.count(count);
    scene.decided(count > 0, &types::HAS_ARMS, &[shown])
});
pub const IN_RANGE: SideCondition = SideCondition::new("1 ≤ i ≤ n", |scene| {
    let (place, count) = (scene.number("i")?, scene.bound.count('n')?);
    let parts = [scene.get("i")?, scene.terms.count(count)];
    scene.decided((1..=count as i64).contains(&place), &types::IN_RANGE, &parts)
});

pub const INVERTS: SideCondition = SideCondition::new("`!`b gives v", |scene| {
    let operand = truth_of(scene.terms, scene.get("b")?);
    let result = operand.map(|is_true| truth(scene.terms, !is_true));
    scene.computed(&types::INVERTS, &[scene.get("b")?], result)
});
pub const NEGATES: SideCondition = SideCondition::new("`-`n gives v", |scene| {
    let result = scene.number("n").map(|number| wrapped(scene.terms, number.wrapping_neg()));
    scene.computed(&types::NEGATES, &[scene.get("n")?], result)
});
pub const SPLITS: SideCondition = SideCondition::new("s = v` :: `r", |scene| {
    let sequence = scene.get("s")?;
    let parts = split(scene.terms, sequence);
    let [first, rest] = parts.unwrap_or([Term::ANY; 2]);
    scene.decided(parts.is_some(), &types::SPLITS, &[sequence, first, rest])
});
pub const TESTS_EMPTY: SideCondition = SideCondition::new("s` = []` gives v", |scene| {
    let is_empty = scene.is("s", &EMPTY)?;
    let result = (is_empty || scene.is("s", &SEQUENCE)?).then(|| truth(scene.terms, is_empty));
    scene.computed(&types::TESTS_EMPTY, &[scene.get("s")?], result)
});
pub const JOINS: SideCondition = SideCondition::new("v` :: `r gives s", |scene| {
    let [first, rest] = [scene.get("v")?, scene.get("r")?];
    let result =
        (scene.is("r", &EMPTY)? || scene.is("r", &SEQUENCE)?).then(|| joined(scene.terms, first, rest));
    scene.computed(&types::JOINS, &[first, rest], result)
});
pub const APPLIES: SideCondition = SideCondition::new("v₁ ⊕ v₂ gives v", |scene| {
    let (operands, result) = ([scene.get("v₁")?, scene.get("⊕")?, scene.get("v₂")?], applied(scene));
    scene.computed(&types::APPLIES, &operands, result)
});
pub const FIRST_MATCH: SideCondition = SideCondition::new("arm k is the first to match v", matching_arm);

pub const IS_NUMERAL: Proviso = Proviso::letters("n is a numeral", |scene| scene.is_number("n"));
pub const TRUTH: Proviso = Proviso::letters("b is `true` or `false`", |scene| {
    Some(truth_of(scene.terms, scene.get("b")?).is_some())
});
/// No judgment shows what is printed, so this only names the value.
pub const PRINTS: Proviso = Proviso::new("v is printed", |scene| scene.get("v").map(|_| true));

pub const NEW_PARAMETER: Proviso = Proviso::new_name("z is a new name", "z");
pub const UNPACKS: Proviso =
    Proviso::new("e′ is `{var `x₁` = `z`[1]; `…`; var `xₙ` = `z`[`n`]; `e`}`", |scene| {
        let (list, mut body) = (scene.get("z")?, scene.get("e")?);
        for (index, name) in scene.all("x")?.into_iter().enumerate().rev() {
            let place = scene.terms.count(index + 1);
            let item = scene.terms.make(&ITEM, &[list, place]);
            body = scene.terms.make(&VAR, &[name, item, body]);
        }
        Some(body == scene.get("e′")?)
    });

pub fn joined(terms: &mut Terms, first: Term, rest: Term) -> Term {
    let chain = terms
        .parts(rest, &SEQUENCE)
        .map(|parts| parts[0])
        .map_or(first, |later| terms.make(&SEMICOLON, &[first, later]));
    terms.make(&SEQUENCE, &[chain])
}

fn split(terms: &mut Terms, sequence: Term) -> Option<[Term; 2]> {
    let chain = terms.parts(sequence, &SEQUENCE)?[0];
    Some(match terms.parts(chain, &SEMICOLON) {
        Some(&[first, later]) => [first, terms.make(&SEQUENCE, &[later])],
        _ => [chain, terms.make(&EMPTY, &[])],
    })
}

fn truth(terms: &mut Terms, is_true: bool) -> Term {
    terms.make(if is_true { &TRUE } else { &FALSE }, &[])
}

fn truth_of(terms: &Terms, value: Term) -> Option<bool> {
    let form = terms.form(value)?;
    (*form == TRUE || *form == FALSE).then(|| *form == TRUE)
}

pub fn has_function(terms: &Terms, ty: Term) -> bool {
    has_part(terms, ty, |part| terms.form(part) == Some(&ARROW))
}

fn wrapped(terms: &mut Terms, number: i64) -> Term {
    terms.number((number as i32).into())
}

fn applied(scene: &mut Scene) -> Option<Term> {
    let is_true = match (scene.terms.text(scene.get("⊕")?), scene.number("v₁").zip(scene.number("v₂")))
    {
        ("+", Some((m, n))) => return Some(wrapped(scene.terms, m.wrapping_add(n))),
        ("-", Some((m, n))) => return Some(wrapped(scene.terms, m.wrapping_sub(n))),
        ("*", Some((m, n))) => return Some(wrapped(scene.terms, m.wrapping_mul(n))),
        ("/", Some((m, n))) => return Some(wrapped(scene.terms, m.checked_div(n)?)),
        ("<", Some((m, n))) => m < n,
        ("<=", Some((m, n))) => m <= n,
        ("&&", None) => scene.is("v₁", &TRUE)? && scene.is("v₂", &TRUE)?,
        (sign @ ("=" | "!="), _) => (scene.get("v₁")? == scene.get("v₂")?) == (sign == "="),
        _ => return None,
    };
    Some(truth(scene.terms, is_true))
}

/// By the values that the written premises give the patterns.
fn matching_arm(scene: &mut Scene) -> Option<Fact> {
    let (value, terms) = (scene.get("v")?, &*scene.terms);
    let has_closure = has_part(terms, value, |part| terms.form(part) == Some(&CLOSURE));

    let tried = scene
        .premises
        .get(1..scene.premises.len().checked_sub(1)?)?
        .iter()
        .map(|&premise| part(terms, premise, Hole::Output));
    let mut tried = tried
        .map(|output| output.filter(|&output| !terms.has_any(output)))
        .collect::<Option<Vec<_>>>()?
        .into_iter();
    // Two closures with the same parts may still differ, which only the checker knows.
    if has_closure && tried.as_slice().contains(&value) {
        let arm = *terms.arguments(scene.usual?).first()?;
        return scene.decided(true, &types::MATCHES, &[arm, value]);
    }

    let arm =
        scene.bound.all("e").into_iter().position(|pattern| {
            terms.text(pattern) == "_" || tried.next().is_none_or(|output| output == value)
        });
    let number = arm.map_or(Term::ANY, |index| scene.terms.count(index + 1));
    scene.decided(arm.is_some(), &types::MATCHES, &[number, value])
}
