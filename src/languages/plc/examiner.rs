//! How PLC's judgments are typed, and what its side conditions mean.

use super::phrases::describe;
use super::rules::evaluation;
use super::types::{self, ARROW, BLOCK, CLOSURE, ENVIRONMENT, FALSE, ITEM, LIST, TRUE, VAR};
use crate::derivation::{Form, Hole, Term, Terms};
use crate::languages::common::{EMPTY_CONTEXT, MAPS_TO};
use crate::languages::functional::phrases::{self, COMPONENTS, EXPRESSION, flattened};
use crate::languages::functional::value_terms::{EMPTY, SEMICOLON, SEQUENCE, UNIT};
use crate::languages::marking::Kind::{
    Context, Entry, Judgment, Name, Nothing, Number, Phrase, Start, Subject, Type, Value,
};
use crate::languages::marking::{Examiner, Fact, Notation, Production, SAME, Scene, part};

pub static EXAMINER: Examiner = Examiner {
    read: |_, file, terms, found| phrases::read(file, terms, found, describe),
    sort: |_, _| EXPRESSION,
    normal: |terms, term| {
        terms.parts(term, &BLOCK).map(|inner| inner[0]).unwrap_or_else(|| flattened(terms, term))
    },
    typing: &Notation { context: &ENVIRONMENT, empty: &EMPTY_CONTEXT, productions: &[TYPING], normal },
    evaluation: Some(&Notation {
        context: &ENVIRONMENT,
        empty: &EMPTY_CONTEXT,
        productions: &[EVALUATION],
        normal,
    }),
    alternatives: &[&evaluation::IF_TRUE, &evaluation::IF_FALSE, &evaluation::CALL, &evaluation::CALL_REC],
    fact,
    proviso,
};

/// Other ways to write a typing, a sequence and a closure.
static TURNSTILE: Form = Form::new("$c ⊢ $s : $o");
static ELEMENTS: Form = Form::new("`[`$*`]`").items("`; `", 0);
static CLOSURE_IN_WORDS: Form = Form::new("$_Closure($0, $0)");

static TYPING: &[Production] = &[
    Production(Judgment, &types::HAS_TYPE, &[Subject, Context, Type]),
    Production(Judgment, &TURNSTILE, &[Context, Subject, Type]),
    Production(Entry, &MAPS_TO, &[Name, Type]),
    Production(Type, &types::INT, &[]),
    Production(Type, &types::BOOL, &[]),
    Production(Type, &types::NIL, &[]),
    Production(Type, &ARROW, &[Type, Type]),
    Production(Type, &types::SEQUENCE, &[Type]),
    Production(Type, &LIST, &[Type]),
];

static EVALUATION: &[Production] = &[
    Production(Judgment, &types::EVALUATES, &[Context, Subject, Value]),
    Production(Entry, &MAPS_TO, &[Name, Value]),
    Production(Value, &SAME, &[Number]),
    Production(Value, &TRUE, &[]),
    Production(Value, &FALSE, &[]),
    Production(Value, &UNIT, &[]),
    Production(Value, &ELEMENTS, &[Value]),
    Production(Value, &COMPONENTS, &[Value]),
    Production(Value, &CLOSURE, &[Nothing, Context, Phrase(EXPRESSION)]),
    Production(Value, &CLOSURE, &[Nothing, Context, Start(EXPRESSION, "; 0")]),
    Production(Value, &CLOSURE_IN_WORDS, &[Nothing, Context, Phrase(EXPRESSION)]),
    Production(Value, &CLOSURE_IN_WORDS, &[Nothing, Context, Start(EXPRESSION, "; 0")]),
];

fn normal(terms: &mut Terms, term: Term) -> Term {
    let (Some(form), parts) = (terms.form(term), terms.arguments(term).to_vec()) else { return term };
    match parts[..] {
        [context, subject, ty] if *form == TURNSTILE => terms.make(&types::HAS_TYPE, &[subject, context, ty]),
        [only] if *form == LIST || *form == COMPONENTS => only,
        _ if *form == CLOSURE_IN_WORDS => terms.make(&CLOSURE, &parts),
        _ if *form == ELEMENTS => {
            let empty = terms.make(&EMPTY, &[]);
            parts.into_iter().rev().fold(empty, |rest, first| joined(terms, first, rest))
        }
        _ => term,
    }
}

fn joined(terms: &mut Terms, first: Term, rest: Term) -> Term {
    let chain = terms
        .parts(rest, &SEQUENCE)
        .map(|own| own[0])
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

pub fn has_function(terms: &Terms, ty: Term) -> bool {
    terms.form(ty) == Some(&ARROW) || terms.arguments(ty).iter().any(|&part| has_function(terms, part))
}

fn fact(scene: &mut Scene, condition: &str) -> Option<Fact> {
    // An operation on values: its operands, and its result if it has one.
    let (form, operands, result) = match condition {
        _ if condition.starts_with("ρ(x)") => return scene.lookup("ρ", scene.get("x")?),
        "t is a sequence type" => {
            return scene.decided(scene.is("t", &types::SEQUENCE)?, &types::IS_SEQUENCE, &[scene.get("t")?]);
        }
        "t is an equality type" => {
            let ty = scene.get("t")?;
            return scene.decided(!has_function(scene.terms, ty), &types::HAS_EQUALITY, &[ty]);
        }
        "1 ≤ i ≤ n" => {
            let (place, count) =
                (scene.number("i")?, Some(scene.bound.all("t").len()).filter(|&own| own > 0)?);
            let parts = [scene.get("i")?, scene.terms.count(count)];
            return scene.decided((1..=count as i64).contains(&place), &types::IN_RANGE, &parts);
        }
        // Two closures with the same parts may still differ.
        "arm k is the first to match v" if scene.is("v", &CLOSURE)? => return Some(Fact::Usual),
        "arm k is the first to match v" => return matching_arm(scene),
        "s = v` :: `r" => {
            let sequence = scene.get("s")?;
            let parts = split(scene.terms, sequence);
            let [first, rest] = parts.unwrap_or([Term::ANY; 2]);
            return scene.decided(parts.is_some(), &types::SPLITS, &[sequence, first, rest]);
        }
        "`!`b gives v" => {
            let operand = [(scene.is("b", &TRUE)?, false), (scene.is("b", &FALSE)?, true)]
                .into_iter()
                .find(|(is_it, _)| *is_it);
            (&types::INVERTS, vec![scene.get("b")?], operand.map(|(_, result)| truth(scene.terms, result)))
        }
        "`-`n gives v" => (
            &types::NEGATES,
            vec![scene.get("n")?],
            scene.number("n").map(|own| wrapped(scene.terms, own.wrapping_neg())),
        ),
        "s` = []` gives v" => {
            let is_empty = scene.is("s", &EMPTY)?;
            (
                &types::TESTS_EMPTY,
                vec![scene.get("s")?],
                (is_empty || scene.is("s", &SEQUENCE)?).then(|| truth(scene.terms, is_empty)),
            )
        }
        "v` :: `r gives s" => {
            let (first, rest, is_sequence) =
                (scene.get("v")?, scene.get("r")?, scene.is("r", &EMPTY)? || scene.is("r", &SEQUENCE)?);
            (&types::JOINS, vec![first, rest], is_sequence.then(|| joined(scene.terms, first, rest)))
        }
        "v₁ ⊕ v₂ gives v" => {
            (&types::APPLIES, vec![scene.get("v₁")?, scene.get("⊕")?, scene.get("v₂")?], applied(scene))
        }
        _ => return Some(Fact::Usual),
    };
    scene.decided(result.is_some(), form, &[operands, vec![result.unwrap_or(Term::ANY)]].concat())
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
    let tried =
        scene.premises.get(1..scene.premises.len() - 1)?.iter().map(|&own| part(terms, own, Hole::Output));
    let mut tried =
        tried.map(|own| own.filter(|&own| !terms.has_any(own))).collect::<Option<Vec<_>>>()?.into_iter();
    let arm = scene
        .bound
        .all("e")
        .into_iter()
        .position(|pattern| terms.text(pattern) == "_" || tried.next().is_none_or(|own| own == value));
    let number = arm.map_or(Term::ANY, |own| scene.terms.count(own + 1));
    scene.decided(arm.is_some(), &types::MATCHES, &[number, value])
}

fn proviso(scene: &mut Scene, proviso: &str) -> Option<bool> {
    match proviso {
        "" if scene.rule.name.ends_with("Numeral") => scene.get("n").map(|_| scene.number("n").is_some()),
        "" if *scene.rule == evaluation::BOOL => Some(scene.is("b", &TRUE)? || scene.is("b", &FALSE)?),
        "z is a new name" => Some(scene.get("z").is_none_or(|name| scene.is_new(name))),
        _ if proviso.starts_with("e′ is `{var ") => {
            let Some((list, translated)) = scene.get("z").zip(scene.get("e′")) else { return Some(true) };
            let unpacked = scene.bound.all("x").into_iter().enumerate().rev().fold(
                scene.get("e")?,
                |body, (index, name)| {
                    let place = scene.terms.count(index + 1);
                    let item = scene.terms.make(&ITEM, &[list, place]);
                    scene.terms.make(&VAR, &[name, item, body])
                },
            );
            Some(unpacked == translated)
        }
        _ => Some(true),
    }
}
