//! PLC's phrases as terms, and what its side conditions mean.

use super::syntax::{Function, Id, Kind, Sugar, Unary};
use super::types::{self, BLOCK, FN, ITEM, PARAMETER, PARAMETERS, REC, THEN, VAR};
use crate::derivation::instance::Bindings;
use crate::derivation::{Form, Head, Term, Terms};
use crate::languages::common::LOOKUP;
use crate::languages::functional::examiner::{self, COMPONENTS, EXPRESSION, flattened};
use crate::languages::functional::value_terms::UNIT;
use crate::languages::tests::audit::{Examiner, Scene};

pub static EXAMINER: Examiner = Examiner {
    read: |_, file, terms, phrases| examiner::read(file, terms, phrases, describe),
    sort: |_, _| EXPRESSION,
    normal: |terms, term| {
        terms.parts(term, &BLOCK).map(|inner| inner[0]).unwrap_or_else(|| flattened(terms, term))
    },
    is_true,
    proviso,
};

type Reader<'a> = examiner::Reader<'a, Kind>;

static EMPTY: Form = Form::new("`(`$0` [])`");
static CALL: Form = Form::new("$0`(`$0`)`");
static PREFIX: Form = Form::new("$0$0");
static INFIX: Form = Form::new("$0 $0 $0");
static IF: Form = Form::new("`if `$0` then `$0` else `$0");
static MATCH: Form = Form::new("`match `$0` with `$*` end`").items(" ", 0);
static ARM: Form = Form::new("`| `$0` -> `$0");
static FUN: Form = Form::new("`fun `$0 $0` = `$0`; `$0");

fn describe(r: &mut Reader, id: Id) -> Term {
    match r.tree[id].kind {
        Kind::Name(name) => name.term,
        Kind::Numeral(number) => r.terms.number(number.into()),
        Kind::Bool(truth) => r.make(if truth { &types::TRUE } else { &types::FALSE }, &[], &[]),
        Kind::Nil => r.make(&UNIT, &[], &[]),
        Kind::List(ref components) => r.make(&COMPONENTS, &[], components),
        Kind::Empty(annotation) => r.make(&EMPTY, &[annotation.ty], &[]),
        Kind::Var(name, value, rest) => r.make(&VAR, &[name.term], &[value, rest]),
        Kind::FunRec(_) | Kind::Fn(_) => function(r, id, false),
        Kind::Call(function, argument) => r.make(&CALL, &[], &[function, argument]),
        Kind::If(test, yes, no) => r.make(&IF, &[], &[test, yes, no]),
        Kind::Match(subject, ref arms) => {
            let mut parts = vec![r.phrase(subject)];
            for arm in arms {
                let pattern =
                    arm.pattern.map(|pattern| r.phrase(pattern)).unwrap_or_else(|| r.terms.name("_"));
                parts.push(r.make(&ARM, &[pattern], &[arm.result]));
            }
            r.make(&MATCH, &parts, &[])
        }
        Kind::Unary(operator, operand) => {
            let sign = r.terms.name(["!", "-", "hd", "tl", "ise", "print"][operator as usize]);
            r.make(
                if matches!(operator, Unary::Not | Unary::Negate) { &PREFIX } else { &CALL },
                &[sign],
                &[operand],
            )
        }
        Kind::Binary(operator, left, right) => infix(r, left, operator.sign(), right),
        Kind::Cons(head, tail) => infix(r, head, "::", tail),
        Kind::Sequence(first, second) => infix(r, first, ";", second),
        Kind::Item(list, place, _) => {
            let parts = [r.phrase(list), r.terms.count(place)];
            r.make(&ITEM, &parts, &[])
        }
        Kind::Sugar(Sugar::Fun, translation) => {
            let Kind::Var(name, function, rest) = r.tree[translation].kind else { unreachable!() };
            let function = r.phrase(function);
            let parts = [&[name.term], r.terms.arguments(function)].concat();
            r.make(&FUN, &parts, &[rest])
        }
        Kind::Sugar(_, translation) => function(r, translation, true),
    }
}

fn infix(r: &mut Reader, left: Id, sign: &str, right: Id) -> Term {
    let parts = [r.phrase(left), r.terms.name(sign)];
    r.make(&INFIX, &parts, &[right])
}

/// With the parameters that were typed if it `is_translation`.
fn function(r: &mut Reader, id: Id, is_translation: bool) -> Term {
    let (&Function { parameter, ty, mut body, .. }, recursive) = match &r.tree[id].kind {
        Kind::Fn(function) => (&**function, None),
        Kind::FunRec(recursive) => (&recursive.function, Some(recursive)),
        _ => unreachable!(),
    };
    let mut parameters =
        Vec::from_iter((!is_translation).then(|| r.make(&PARAMETER, &[ty, parameter.term], &[])));
    for ty in r.terms.arguments(ty).to_vec().into_iter().filter(|_| is_translation) {
        let Kind::Var(name, _, rest) = r.tree[body].kind else { unreachable!() };
        parameters.push(r.make(&PARAMETER, &[ty, name.term], &[]));
        body = rest;
    }
    let parameters = r.make(&PARAMETERS, &parameters, &[]);
    let Some(recursive) = recursive else { return r.make(&FN, &[parameters], &[body]) };
    let head = r.make(&REC, &[recursive.name.term, parameters, recursive.result.ty], &[body]);
    r.make(&THEN, &[head], &[recursive.rest])
}

fn has_function(terms: &Terms, ty: Term) -> bool {
    terms.form(ty) == Some(&types::ARROW) || terms.arguments(ty).iter().any(|&part| has_function(terms, part))
}

fn is_true(scene: &mut Scene, condition: Term) -> Option<bool> {
    let terms = &*scene.terms;
    let is = |form| terms.form(condition) == Some(form);
    let number = |term| if let Head::Number(number) = terms.head(term) { Some(number) } else { None };
    Some(match *terms.arguments(condition) {
        [context, name, value] if is(&LOOKUP) => scene.gives(context, name, value)?,
        [ty] if is(&types::IS_SEQUENCE) => terms.form(ty) == Some(&types::SEQUENCE),
        [ty] if is(&types::HAS_EQUALITY) => !has_function(terms, ty),
        [place, count] if is(&types::IN_RANGE) => (1..=number(count)?).contains(&number(place)?),
        [arm, value] if is(&types::MATCHES) => {
            let patterns = scene.step.premises.iter().filter(|(number, _)| *number == 2);
            let equal: Vec<_> = patterns.map(|&(_, premise)| terms.arguments(premise)[2] == value).collect();
            let earlier = number(arm)? as usize - 1;
            !equal[..earlier].contains(&true) && equal.get(earlier) != Some(&false)
        }
        _ => return None,
    })
}

fn proviso(scene: &mut Scene, proviso: &str, bound: &Bindings) -> bool {
    let (get, terms) = (|name| bound.get(name).unwrap(), &mut *scene.terms);
    match proviso {
        "" if scene.step.rule.name.ends_with("Numeral") => matches!(terms.head(get("n")), Head::Number(_)),
        "" | "v is printed" => true,
        "z is a new name" => matches!(terms.head(get("z")), Head::MadeUp(_)),
        _ if proviso.starts_with("e′ is `{var ") => {
            let unpacked =
                bound.all("x").into_iter().enumerate().rev().fold(get("e"), |body, (index, name)| {
                    let place = terms.count(index + 1);
                    let item = terms.make(&ITEM, &[get("z"), place]);
                    terms.make(&VAR, &[name, item, body])
                });
            unpacked == get("e′")
        }
        _ => false,
    }
}
