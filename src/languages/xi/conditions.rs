//! The side conditions and provisos of Xi's rules, each with what decides it.

use std::collections::BTreeSet;

use super::phrases;
use super::types::{self, ARRAY, UNION, VOID};
use crate::derivation::{Fact, Head, Proviso, Scene, SideCondition, Term, Terms};
use crate::languages::common::{EQUAL, MAPS_TO, NOT_IN_DOMAIN};
use crate::languages::marking::{entries, look_up};

pub const IS_VARIABLE: SideCondition = SideCondition::new("Γ(x) = var τ", |scene| scene.lookup("Γ", "x"));
pub const RESULTS: SideCondition = SideCondition::new("Γ(ρ) = ret (τ₁, …, τₙ)", |scene| {
    let rho = scene.terms.notation("ρ");
    scene.lookup_of("Γ", rho)
});

/// `Γ(f) = …`, with the type that the rule needs.
pub const fn function(text: &'static str) -> SideCondition {
    SideCondition::new(text, |scene| scene.lookup("Γ", "f"))
}

pub const NEW_VARIABLE: SideCondition =
    SideCondition::new("x ∉ dom(Γ)", |scene| is_absent(scene, "x", "Γ"));
pub const NEW_TARGET: SideCondition =
    SideCondition::new("x ∉ dom(Γ′)", |scene| is_absent(scene, "x", "Γ′"));
pub const NEW_FUNCTION: SideCondition =
    SideCondition::new("f ∉ dom(Γ)", |scene| is_absent(scene, "f", "Γ"));

pub const NEW_PARAMETERS: SideCondition =
    SideCondition::new("|dom(Γ) ∪ {x₁, …, xₙ}| = |dom(Γ)| + n", |scene| {
        let (context, names) = (scene.get("Γ")?, scene.all("x")?);
        let keys = entries(scene.terms, context)
            .into_iter()
            .filter_map(|entry| scene.terms.arguments(entry).first());
        let mut taken: BTreeSet<_> = keys.copied().collect();
        let are_new = names.iter().all(|&name| taken.insert(name));

        let (set, count) = (scene.terms.make(&types::NAMES, &names), scene.terms.count(names.len()));
        scene.decided(are_new, &types::FRESH_NAMES, &[context, set, context, count])
    });

fn is_absent(scene: &mut Scene, name: &str, context: &str) -> Option<Fact> {
    let [name, context] = [scene.get(name)?, scene.get(context)?];
    scene.decided(look_up(scene.terms, context, name).is_none(), &NOT_IN_DOMAIN, &[name, context])
}

pub const SAME_TYPE: SideCondition = SideCondition::new("σ = τ", |scene| {
    let sides = [scene.get("σ")?, scene.get("τ")?];
    scene.decided(sides[0] == sides[1], &EQUAL, &sides)
});
pub const ADDABLE: SideCondition = SideCondition::new("τ is `int` or an array", |scene| {
    let is_addable = scene.is("τ", &types::INT)? || scene.is("τ", &ARRAY)?;
    scene.decided(is_addable, &types::ADDABLE, &[scene.get("τ")?])
});
pub const NOT_EMPTY: SideCondition = SideCondition::new("n ≥ 1", |scene| {
    let count = scene.bound.count('n')?;
    let shown = scene.terms.count(count);
    scene.decided(count > 0, &types::NOT_EMPTY, &[shown])
});
pub const AS_MANY_VALUES: SideCondition = SideCondition::new("n = m", |scene| {
    let sides = [scene.bound.count('n')?, scene.bound.count('m')?].map(|count| scene.terms.count(count));
    scene.decided(sides[0] == sides[1], &EQUAL, &sides)
});

/// Only Wrocław's grammar lets a size stray far enough to need this premise.
pub const NO_SIZES: SideCondition = SideCondition::of_phrase("no size is misplaced");
pub const DISTINCT_PARAMETERS: SideCondition = SideCondition::of_phrase("{x₁, …, xₙ} are distinct");
pub const ONE_BODY: SideCondition = SideCondition::of_phrase("f has at most one body");
pub const IS_INTERFACE: SideCondition = SideCondition::of_phrase("F is a well-formed interface");
pub const INTERFACE_AGREES: SideCondition = SideCondition::of_phrase("F agrees with Γ");

pub const NUMERAL: Proviso =
    Proviso::letters("n is a number", |scene| starts(scene, "n", |first| first.is_ascii_digit()));
pub const CHARACTER: Proviso =
    Proviso::letters("c is a character", |scene| starts(scene, "c", |first| first == '\''));
pub const TEXT: Proviso = Proviso::letters("s is a string", |scene| starts(scene, "s", |first| first == '"'));
pub const TRUTH: Proviso = Proviso::letters("b is `true` or `false`", |scene| {
    Some(["true", "false"].contains(&scene.terms.text(scene.get("b")?)))
});

fn starts(scene: &Scene, literal: &str, is_first: fn(char) -> bool) -> Option<bool> {
    Some(scene.terms.text(scene.get(literal)?).starts_with(is_first))
}

pub const LEAST_UPPER_BOUND: Proviso = Proviso::new("R is lub(R₁, R₂)", |scene| {
    Some(scene.is("R", &VOID)? == (scene.is("R₁", &VOID)? && scene.is("R₂", &VOID)?))
});
pub const LITERAL: Proviso = Proviso::new("e is a literal", |scene| {
    let value = scene.get("e")?;
    let unsigned = scene.terms.parts(value, &phrases::UNARY).map_or(value, |parts| parts[1]);
    let text = scene.terms.text(unsigned);
    Some(
        text.starts_with(|first: char| first.is_ascii_digit() || "'\"".contains(first))
            || ["true", "false"].contains(&text),
    )
});
pub const EMPTY_BRACKETS: Proviso = Proviso::new("m ≥ 0", |scene| empty_brackets(scene).map(|_| true));
pub const WITH_BRACKETS: Proviso = Proviso::new("τ′ is τ with n + m pairs of brackets", |scene| {
    let (base, whole) = (scene.get("τ")?, scene.get("τ′")?);
    let pairs = scene.bound.count('n')? + empty_brackets(scene)?;
    Some((0..pairs).fold(base, |element, _| scene.terms.make(&ARRAY, &[element])) == whole)
});

/// The `m` of a declaration with sizes. Its phrase keeps that as a hidden first part.
fn empty_brackets(scene: &Scene) -> Option<usize> {
    let sized_type = *scene.terms.arguments(scene.subject()?).get(1)?;
    match scene.terms.head(*scene.terms.arguments(sized_type).first()?) {
        Head::Number(count) => count.try_into().ok(),
        _ => None,
    }
}

pub const FRESH: SideCondition = SideCondition::fresh("fresh α", |scene| {
    let variable = scene.get("α")?;
    let is_variable = matches!(scene.terms.head(variable), Head::Notation(_));
    let is_unused =
        scene.premises.iter().all(|&premise| !variables(scene.terms, premise).contains(&variable));
    scene.decided(is_variable && is_unused, &types::FRESH, &[variable])
});
pub const UNIFIES: SideCondition = SideCondition::new("unify(C ∪ {σ = α`[]`}) = θ", unifier);

pub const SUM_CONSTRAINTS: Proviso = Proviso::new("C is C₁ ∪ C₂ ∪ {σ₁ = σ₂}", |scene| {
    gathers(scene, &[[scene.get("σ₁")?, scene.get("σ₂")?]])
});
pub const INDEX_CONSTRAINTS: Proviso = Proviso::new("C is C₁ ∪ {σ = α`[]`}", |scene| {
    let equation = [scene.get("σ")?, scene.terms.make(&ARRAY, &[scene.get("α")?])];
    gathers(scene, &[equation])
});
pub const ARRAY_CONSTRAINTS: Proviso = Proviso::new("C is all Cᵢ ∪ {α = σᵢ}", |scene| {
    let element = scene.get("α")?;
    gathers(scene, &Vec::from_iter(scene.all("σ")?.into_iter().map(|ty| [element, ty])))
});

/// Whether `C` has just these equations and those of `C₁`, `C₂` and so on.
fn gathers(scene: &mut Scene, added: &[[Term; 2]]) -> Option<bool> {
    let mut all: BTreeSet<_> = added.iter().map(|sides| scene.terms.make(&EQUAL, sides)).collect();
    all.extend(scene.all("C")?.into_iter().flat_map(|set| constraints(scene.terms, set)));
    Some(all == constraints(scene.terms, scene.get("C")?))
}

/// The equations of a set of constraints.
pub fn constraints(terms: &Terms, set: Term) -> BTreeSet<Term> {
    match terms.parts(set, &EQUAL) {
        Some(_) => BTreeSet::from([set]),
        None => terms.arguments(set).iter().flat_map(|&part| constraints(terms, part)).collect(),
    }
}

/// The type variables of a type, a set of constraints or a judgment's results.
fn variables(terms: &Terms, term: Term) -> BTreeSet<Term> {
    let parts =
        terms.arguments(term).iter().skip(if terms.form(term) == Some(&types::HAS_SCHEME) { 2 } else { 0 });
    match terms.head(term) {
        Head::Notation(_) => BTreeSet::from([term]),
        _ if terms.form(term) == Some(&types::CONTEXT) => BTreeSet::new(),
        _ => parts.flat_map(|&part| variables(terms, part)).collect(),
    }
}

/// Of the constraints as they are written, whatever their variables are called.
fn unifier(scene: &mut Scene) -> Option<Fact> {
    let (set, ty, terms) = (scene.get("C")?, scene.get("σ")?, &mut *scene.terms);
    let element = terms.notation("ω′");
    let array = terms.make(&ARRAY, &[element]);
    let last = terms.make(&EQUAL, &[ty, array]);
    let all = terms.make(&UNION, &[set, last]);
    let unknowns: Vec<_> = variables(terms, all).into_iter().map(|letter| (letter, terms.fresh())).collect();
    let is_solved = constraints(terms, all).into_iter().all(|equation| {
        let equation = terms.substitute(equation, &unknowns);
        terms.unify(terms.arguments(equation)[0], terms.arguments(equation)[1])
    });
    let (letters, mut solutions) =
        (Vec::from_iter(unknowns.iter().map(|&(letter, unknown)| (unknown, letter))), Vec::new());
    for &(letter, unknown) in &unknowns {
        let solution = terms.solved(unknown);
        let solution = terms.substitute(solution, &letters);
        solutions.extend((solution != letter).then(|| terms.make(&MAPS_TO, &[letter, solution])));
    }
    let unifier = if is_solved { terms.make(&types::UNIFIER, &solutions) } else { Term::ANY };
    scene.decided(is_solved, &types::UNIFIES, &[set, last, unifier])
}
