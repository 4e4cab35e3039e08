use super::step::{Mismatch, Step};
use crate::derivation::{Calculus, Form, Proviso, Rule, Term, Terms};

static HAS_TYPE: Form = Form::new("$c ⊢ $s : $o");
static CONTEXT: Form = Form::context("Γ", "$0[$0]", "][");
static ENTRY: Form = Form::new("$0 ↦ $0");
static TUPLE: Form = Form::new("`(`$*`)`");
static FUNCTION: Form = Form::new("`fn `$0` => `$0");
static ARROW: Form = Form::new("$1 → $0").level(0);

static TUPLES: Rule =
    Rule::new("Tuple", &["∀i. Γ ⊢ eᵢ : τᵢ"], "Γ ⊢ `(`e₁`, `…`, `eₙ`)` : `(`τ₁`, `…`, `τₙ`)`")
        .when(&[Proviso::formula("n > 1")]);
static FUNCTIONS: Rule = Rule::new("Fn", &["Γ[x ↦ σ] ⊢ e : τ"], "Γ ⊢ `fn `x` => `e : σ → τ");
static CURRIED: Rule = Rule::new("Curried", &[], "Γ ⊢ e : τ → τ → τ");

fn mismatch(terms: &Terms, rule: &'static Rule, premises: &[Term], conclusion: Term) -> Option<Mismatch> {
    let premises = premises.iter().map(|&premise| (1, premise)).collect();
    let calculus = Calculus { grammar: &[], groups: &[], spellings: &[], omitted: &[] };
    Step { rule, conclusion, premises, is_unfinished: false }.instance(terms, &calculus).err()
}

#[test]
fn every_instance_of_a_repeated_premise_counts() {
    let terms = &mut Terms::default();
    let [empty, a, b, int, bool] = ["∅", "a", "b", "int", "bool"].map(|name| terms.name(name));
    let [pair, types, single, one_type] =
        [&[a, b][..], &[int, bool], &[a], &[int]].map(|items| terms.make(&TUPLE, items));
    let [first, second, wrong, both, alone] =
        [(a, int), (b, bool), (b, int), (pair, types), (single, one_type)]
            .map(|(e, ty)| terms.make(&HAS_TYPE, &[empty, e, ty]));
    assert_eq!(mismatch(terms, &TUPLES, &[first, second], both), None);
    assert_eq!(mismatch(terms, &TUPLES, &[first, wrong], both), Some(Mismatch::Premise(1)));
    assert_eq!(mismatch(terms, &TUPLES, &[second, first], both), Some(Mismatch::Premise(1)));
    assert_eq!(mismatch(terms, &TUPLES, &[first], both), Some(Mismatch::Count(1)));
    assert_eq!(mismatch(terms, &TUPLES, &[first], alone), Some(Mismatch::Proviso("n > 1".to_owned())));
}

#[test]
fn a_context_must_be_extended_as_the_rule_says() {
    let terms = &mut Terms::default();
    let [empty, x, int, bool] = ["∅", "x", "int", "bool"].map(|name| terms.name(name));
    let (function, ty) = (terms.make(&FUNCTION, &[x, x]), terms.make(&ARROW, &[int, int]));
    let conclusion = terms.make(&HAS_TYPE, &[empty, function, ty]);
    let [right, wrong] = [int, bool].map(|ty| {
        let entry = terms.make(&ENTRY, &[x, ty]);
        terms.make(&CONTEXT, &[empty, entry])
    });
    let premises = [right, wrong, empty].map(|context| terms.make(&HAS_TYPE, &[context, x, int]));
    let fits = premises.map(|premise| mismatch(terms, &FUNCTIONS, &[premise], conclusion).is_none());
    assert_eq!(fits, [true, false, false]);
}

#[test]
fn grouping_matters() {
    let terms = &mut Terms::default();
    let int = terms.name("int");
    let arrow = terms.make(&ARROW, &[int, int]);
    let fits = [[int, arrow], [arrow, int]].map(|sides| {
        let ty = terms.make(&ARROW, &sides);
        let conclusion = terms.make(&HAS_TYPE, &[int, int, ty]);
        mismatch(terms, &CURRIED, &[], conclusion).is_none()
    });
    assert_eq!(fits, [true, false]);
}
