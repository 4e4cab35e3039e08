//! How ΔΔLang's judgments are typed, and those of its side conditions that do not hang on the program alone.

use super::phrases;
use super::rules::expressions::{self, SUBSTITUTION};
use super::rules::statements;
use super::types::{self, BOUND_PAIR, PAIR};
use crate::derivation::{Form, Hole, Term, Terms};
use crate::languages::common::{EMPTY_CONTEXT, MAPS_TO};
use crate::languages::marking::Kind::{
    Capitalised, Context, Declared, Entry, Judgment, Known, Name, Nothing, Subject, Type, Variable,
};
use crate::languages::marking::{Examiner, Fact, Notation, Production, SAME, Scene, entries, part};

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
        &expressions::SUBTYPE,
        &expressions::INT_ARITH,
        &expressions::REAL_ARITH,
        &expressions::INT_NEG,
        &expressions::REAL_NEG,
    ],
    fact,
    proviso,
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
    Production(Entry, &types::DECLARED, &[Nothing, Declared]),
    Production(Entry, &SAME, &[Capitalised]),
    Production(Type, &types::INT, &[]),
    Production(Type, &types::REAL, &[]),
    Production(Type, &types::BOOL, &[]),
    Production(Type, &types::CHAR, &[]),
    Production(Type, &types::STRING, &[]),
    Production(Type, &types::NONSENSE, &[]),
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
    let found = usual.into_iter().find_map(|(own, form)| Some((form, terms.parts(term, own)?.to_vec())));
    found.map_or(term, |(form, parts)| terms.make(form, &parts))
}

fn fact(scene: &mut Scene, condition: &str) -> Option<Fact> {
    match condition {
        "(x, θ) ∈ π_var" => {
            let (name, entries) = (scene.get("x")?, entries(scene.terms, scene.get("π")?));
            let ty = entries
                .into_iter()
                .find_map(|own| scene.terms.parts(own, &PAIR).filter(|own| own[0] == name).map(|own| own[1]));
            scene.decided(
                ty.is_some(),
                &types::IS_VARIABLE,
                &[name, ty.or(scene.get("θ")).unwrap_or(Term::ANY)],
            )
        }
        SUBSTITUTION => substitution(scene),
        _ => Some(Fact::Usual),
    }
}

/// The one that the written types ask for, which may not be the checker's: `max(1, 2)` can take reals.
fn substitution(scene: &mut Scene) -> Option<Fact> {
    let terms = &*scene.terms;
    let variables: Vec<_> =
        terms.arguments(scene.usual?).iter().map(|&own| terms.arguments(own)[0]).collect();
    let written = scene.premises.iter().map(|&own| part(terms, own, Hole::Output).unwrap_or(Term::ANY));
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

fn proviso(scene: &mut Scene, proviso: &str) -> Option<bool> {
    let pairs: Vec<_> = match proviso {
        "" => return Some(*scene.rule != statements::ASSIGN || !is_widened(scene, 0)),
        "θᵢ is σθ′ᵢ" => scene.bound.all("θ").into_iter().zip(scene.bound.all("θ′")).collect(),
        "θ is σθ′" => Vec::from_iter(scene.get("θ").zip(scene.get("θ′"))),
        _ => return None,
    };
    let mut modes = scene.bound.all("μ").into_iter().enumerate();
    if modes.any(|(index, mode)| scene.terms.text(mode) != "in" && is_widened(scene, index)) {
        return Some(false);
    }
    let substitution: Vec<_> = scene.bound.all("T").into_iter().zip(scene.bound.all("τ")).collect();
    Some(pairs.into_iter().all(|(ty, general)| ty == scene.terms.substitute(general, &substitution)))
}

/// Whether a premise takes an `int` for a `real`. That is for values, and not for what is assigned.
fn is_widened(scene: &Scene, premise: usize) -> bool {
    let form =
        |premises: &[Term]| scene.terms.form(part(scene.terms, *premises.get(premise)?, Hole::Output)?);
    (form(scene.usual_premises), form(scene.premises)) == (Some(&types::INT), Some(&types::REAL))
}
