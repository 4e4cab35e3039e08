//! Those side conditions and provisos of ΔΔLang that a written step can meet in more ways than the checker's.
//!
//! The others hang on the whole program. The rules declare them as the checker's, for the phrase at its place.

use logos::Logos;

use super::lexer::Token;
use super::phrases::LITERAL;
use super::types::{self, PAIR};
use crate::derivation::{Fact, Head, Hole, Proviso, ProvisoRole, Scene, SideCondition, Term};
use crate::languages::common::MAPS_TO;
use crate::languages::marking::{entries, has_part, part};

pub const IS_VARIABLE: SideCondition = SideCondition::new("(x, θ) ∈ π_var", |scene| {
    let (name, entries) = (scene.get("x")?, entries(scene.terms, scene.get("π")?));
    let mut pairs = entries.into_iter().filter_map(|entry| scene.terms.parts(entry, &PAIR));
    let ty = pairs.find(|pair| pair[0] == name).map(|pair| pair[1]);
    scene.decided(ty.is_some(), &types::IS_VARIABLE, &[name, ty.or(scene.get("θ")).unwrap_or(Term::ANY)])
});

pub const IS_INTEGER: Proviso =
    Proviso::letters("n is a whole number", |scene| is_literal(scene, Token::Integer));
pub const IS_REAL: Proviso = Proviso::letters("r is a real", |scene| is_literal(scene, Token::Decimal));
pub const IS_TRUTH: Proviso =
    Proviso::letters("b is a truth value", |scene| is_literal(scene, Token::Boolean));
pub const IS_CHARACTER: Proviso =
    Proviso::letters("c is a character", |scene| is_literal(scene, Token::Character));
pub const IS_STRING: Proviso = Proviso::letters("s is a string", |scene| is_literal(scene, Token::String));

fn is_literal(scene: &Scene, kind: Token) -> Option<bool> {
    let text = scene.terms.parts(scene.subject()?, &LITERAL).map(|parts| scene.terms.text(parts[0]));
    Some(text.is_some_and(|text| Token::lexer(text).next().is_some_and(|token| token == Ok(kind))))
}

/// What a bound is, and a free constant's type, only the declarations can tell.
pub const AS_DECLARED: Proviso = Proviso::by_checker("this kind of phrase").role(ProvisoRole::Letters);

pub const SUBSTITUTION: SideCondition = SideCondition::new("σ = [T₁ ↦ τ₁, …, Tₖ ↦ τₖ]", substitution);
pub const ARGUMENTS_FIT: Proviso = Proviso::new("θᵢ is σθ′ᵢ", |scene| {
    let is_output = |&(_, mode): &(usize, Term)| scene.terms.text(mode) != "in";
    if scene.all("μ")?.into_iter().enumerate().filter(is_output).any(|(index, _)| is_widened(scene, index)) {
        return Some(false);
    }
    are_instances(scene, scene.all("θ")?, scene.all("θ′")?)
});
pub const RESULT_FITS: Proviso = Proviso::new("θ is σθ′", |scene| {
    are_instances(scene, vec![scene.get("θ")?], vec![scene.get("θ′")?])
});
pub const EXACT_TARGET: Proviso = Proviso::letters("v has its own type", |scene| Some(!is_widened(scene, 0)));

pub const CHOOSES_TYPES: Proviso =
    Proviso::new("a type that is chosen must be well formed in the context", has_only_types)
        .role(ProvisoRole::Ruling);

/// For a rule that leaves a type to the writer. What the checker or the context has is a type for sure.
fn has_only_types(scene: &mut Scene) -> Option<bool> {
    let (context, terms) = (scene.get("π")?, &*scene.terms);
    let sources: Vec<_> =
        [context].into_iter().chain(scene.usual).chain(scene.usual_premises.iter().copied()).collect();
    let is_known = |ty: Term| {
        let places = sources.iter().map(|&source| part(terms, source, Hole::Output).unwrap_or(source));
        places.into_iter().any(|place| has_part(terms, place, |inner| inner == ty))
    };
    let is_index = |&ty: &Term| terms.form(ty).is_none_or(|form| *form == types::INT || *form == types::CHAR);
    let is_ill_formed = |ty: Term| {
        let is_doubtful = match terms.parts(ty, &types::ARRAY) {
            Some([indices @ .., _]) => indices.is_empty() || !indices.iter().all(is_index),
            // Only a dialect that has `string` reads it as a type.
            _ => matches!(terms.head(ty), Head::Name(_)) && terms.text(ty) != "string",
        };
        is_doubtful && !is_known(ty)
    };

    let mut types = scene
        .premises
        .iter()
        .chain([&scene.conclusion])
        .filter_map(|&judgment| part(terms, judgment, Hole::Output));
    Some(!types.any(|ty| has_part(terms, ty, is_ill_formed)))
}

fn are_instances(scene: &mut Scene, types: Vec<Term>, general: Vec<Term>) -> Option<bool> {
    let substitution: Vec<_> = scene.all("T")?.into_iter().zip(scene.all("τ")?).collect();
    let instances = general.into_iter().map(|general| scene.terms.substitute(general, &substitution));
    Some(instances.eq(types))
}

/// The one that the written types ask for, which may not be the checker's: `max(1, 2)` can take reals.
fn substitution(scene: &mut Scene) -> Option<Fact> {
    let terms = &*scene.terms;
    let variables: Vec<_> =
        terms.arguments(scene.usual?).iter().map(|&entry| terms.arguments(entry)[0]).collect();
    let written =
        scene.premises.iter().map(|&premise| part(terms, premise, Hole::Output).unwrap_or(Term::ANY));
    let mut pending: Vec<_> = scene
        .get("θ′")
        .zip(scene.get("θ"))
        .into_iter()
        .chain(scene.bound.all("θ′").into_iter().zip(written))
        .collect();
    let mut values = vec![None; variables.len()];
    while let Some((general, own)) = pending.pop() {
        match variables.iter().position(|&variable| variable == general) {
            Some(index) if !terms.has_any(own) => _ = values[index].get_or_insert(own),
            _ => pending
                .extend(terms.arguments(general).iter().copied().zip(terms.arguments(own).iter().copied())),
        }
    }
    let entry =
        |(variable, value): (Term, Option<Term>)| Some(scene.terms.make(&MAPS_TO, &[variable, value?]));
    let entries: Vec<_> = variables.into_iter().zip(values).map(entry).collect::<Option<_>>()?;
    scene.decided(true, &types::SUBSTITUTION, &entries)
}

/// Whether a premise takes an `int` for a `real`. That is for values, and not for what is assigned.
fn is_widened(scene: &Scene, premise: usize) -> bool {
    let form =
        |premises: &[Term]| scene.terms.form(part(scene.terms, *premises.get(premise)?, Hole::Output)?);
    (form(scene.usual_premises), form(scene.premises)) == (Some(&types::INT), Some(&types::REAL))
}
