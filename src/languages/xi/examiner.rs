//! How Xi's judgments are typed, and what its side conditions mean.

use std::collections::BTreeSet;

use super::phrases;
use super::rules::{bidirectional, cornell};
use super::types::{self, ARRAY, BOOL, CONSTRAINTS, INT, UNION, VAR, VOID};
use crate::derivation::{Form, Head, Term, Terms};
use crate::languages::common::{EMPTY_CONTEXT, EQUAL, MAPS_TO, NOT_IN_DOMAIN};
use crate::languages::marking::Kind::{Context, Entry, Judgment, Name, Other, Subject, Type, Variable};
use crate::languages::marking::{Examiner, Fact, Kind, Notation, Production, SAME, Scene, look_up};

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
        &bidirectional::SWITCH,
        &bidirectional::LENGTH,
        &cornell::ARITH,
        &cornell::CONCAT,
        &cornell::COMPARE,
        &cornell::LOGIC,
        &cornell::ARRAY_EQUAL,
    ],
    fact,
    proviso,
};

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
        Some(form) if *form == CONSTRAINTS || *form == UNION => {
            match Vec::from_iter(constraints(terms, term)) {
                all if all.is_empty() => terms.make(&EMPTY_CONTEXT, &[]),
                all => terms.make(&CONSTRAINTS, &all),
            }
        }
        _ => term,
    }
}

/// The equations of a set of constraints.
fn constraints(terms: &Terms, set: Term) -> BTreeSet<Term> {
    match terms.parts(set, &EQUAL) {
        Some(_) => BTreeSet::from([set]),
        None => terms.arguments(set).iter().flat_map(|&part| constraints(terms, part)).collect(),
    }
}

fn fact(scene: &mut Scene, condition: &str) -> Option<Fact> {
    match condition {
        _ if condition.starts_with("Γ(ρ)") => {
            let rho = scene.terms.notation("ρ");
            scene.lookup("Γ", rho)
        }
        _ if let Some(name) = condition.strip_prefix("Γ(") => scene.lookup("Γ", scene.get(&name[..1])?),
        _ if let Some((name, context)) = condition.split_once(" ∉ dom(") => {
            let parts = [scene.get(name)?, scene.get(context.trim_end_matches(')'))?];
            scene.decided(look_up(scene.terms, parts[1], parts[0]).is_none(), &NOT_IN_DOMAIN, &parts)
        }
        "fresh α" => {
            let variable = scene.get("α")?;
            let is_fresh = scene.premises.iter().all(|&own| !variables(scene.terms, own).contains(&variable));
            scene.decided(
                is_fresh && variables(scene.terms, variable).contains(&variable),
                &types::FRESH,
                &[variable],
            )
        }
        _ if condition.starts_with("unify(") => unifier(scene),
        "σ = τ" => {
            let sides = [scene.get("σ")?, scene.get("τ")?];
            scene.decided(sides[0] == sides[1], &EQUAL, &sides)
        }
        "τ is `int` or an array" => {
            scene.decided(!scene.is("τ", &BOOL)?, &types::ADDABLE, &[scene.get("τ")?])
        }
        "n ≥ 1" => {
            let count = scene.bound.all("e").len();
            let shown = scene.terms.count(count);
            scene.decided(count > 0, &types::NOT_EMPTY, &[shown])
        }
        _ => Some(Fact::Usual),
    }
}

/// The type variables of a type, a set of constraints or a judgment's results.
fn variables(terms: &Terms, term: Term) -> BTreeSet<Term> {
    let parts =
        terms.arguments(term).iter().skip(if terms.form(term) == Some(&types::HAS_SCHEME) { 2 } else { 0 });
    match terms.head(term) {
        Head::Notation(_) => BTreeSet::from([term]),
        _ if terms.form(term) == Some(&types::CONTEXT) => BTreeSet::new(),
        _ => parts.flat_map(|&own| variables(terms, own)).collect(),
    }
}

/// Of the constraints as they are written, whatever their variables are called.
fn unifier(scene: &mut Scene) -> Option<Fact> {
    let (set, ty, terms) = (scene.get("C")?, scene.get("σ")?, &mut *scene.terms);
    let element = terms.notation("ω");
    let array = terms.make(&ARRAY, &[element]);
    let last = terms.make(&EQUAL, &[ty, array]);
    let all = terms.make(&UNION, &[set, last]);
    let unknowns: Vec<_> = variables(terms, all).into_iter().map(|own| (own, terms.fresh())).collect();
    let is_solved = constraints(terms, all).into_iter().all(|equation| {
        let equation = terms.substitute(equation, &unknowns);
        terms.unify(terms.arguments(equation)[0], terms.arguments(equation)[1])
    });
    let (letters, mut solutions) =
        (Vec::from_iter(unknowns.iter().map(|&(letter, own)| (own, letter))), Vec::new());
    for &(letter, unknown) in &unknowns {
        let solution = terms.solved(unknown);
        let solution = terms.substitute(solution, &letters);
        solutions.extend((solution != letter).then(|| terms.make(&MAPS_TO, &[letter, solution])));
    }
    let unifier = if is_solved { terms.make(&types::UNIFIER, &solutions) } else { Term::ANY };
    scene.decided(is_solved, &types::UNIFIES, &[set, last, unifier])
}

fn proviso(scene: &mut Scene, proviso: &str) -> Option<bool> {
    let starts =
        |name, is_first: fn(char) -> bool| Some(scene.terms.text(scene.get(name)?).starts_with(is_first));
    let added = match proviso {
        "" => {
            return match scene.rule.name {
                "Int" => starts("n", |first| first.is_ascii_digit()),
                "Char" => starts("c", |first| first == '\''),
                "String" => starts("s", |first| first == '"'),
                "Bool" => scene.get("b").map(|truth| ["true", "false"].contains(&scene.terms.text(truth))),
                _ => None,
            };
        }
        "R is lub(R₁, R₂)" => {
            return Some(scene.is("R", &VOID)? == (scene.is("R₁", &VOID)? && scene.is("R₂", &VOID)?));
        }
        "e is a literal" => {
            return Some(scene.terms.form(scene.get("e")?).is_none_or(|form| *form == phrases::UNARY));
        }
        "C is C₁ ∪ C₂ ∪ {σ₁ = σ₂}" => vec![[scene.get("σ₁")?, scene.get("σ₂")?]],
        "C is all Cᵢ ∪ {α = σᵢ}" => {
            scene.bound.all("σ").into_iter().map(|ty| Some([scene.get("α")?, ty])).collect::<Option<_>>()?
        }
        "C is C₁ ∪ {σ = α`[]`}" => {
            vec![[scene.get("σ")?, scene.terms.make(&ARRAY, &[scene.get("α")?])]]
        }
        _ if proviso.ends_with("with n + m pairs of brackets") => {
            let (terms, declaration) = (&*scene.terms, scene.terms.arguments(scene.conclusion)[1]);
            let empty = *terms.arguments(*terms.arguments(declaration).get(1)?).first()?;
            let (base, whole) = (scene.get("τ")?, scene.get("τ′")?);
            let pairs = scene.bound.all("e").len() + scene.terms.show(empty).parse::<usize>().ok()?;
            return Some((0..pairs).fold(base, |element, _| scene.terms.make(&ARRAY, &[element])) == whole);
        }
        _ => return None,
    };
    let mut all: BTreeSet<_> = added.iter().map(|sides| scene.terms.make(&EQUAL, sides)).collect();
    all.extend(scene.bound.all("C").into_iter().flat_map(|set| constraints(scene.terms, set)));
    Some(all == constraints(scene.terms, scene.get("C")?))
}
