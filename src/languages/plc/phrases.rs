//! PLC's phrases as terms.

use super::syntax::{Function, Id, Kind, Sugar, Unary};
use super::types::{self, FN, ITEM, PARAMETER, PARAMETERS, REC, THEN, VAR};
use crate::derivation::{Form, Term};
use crate::languages::functional::phrases::{self, COMPONENTS};
use crate::languages::functional::value_terms::UNIT;

type Reader<'a> = phrases::Reader<'a, Kind>;

static EMPTY: Form = Form::new("`(`$0` [])`");
static CALL: Form = Form::new("$0`(`$0`)`");
static PREFIX: Form = Form::new("$0$0");
static INFIX: Form = Form::new("$0 $0 $0");
static IF: Form = Form::new("`if `$0` then `$0` else `$0");
static MATCH: Form = Form::new("`match `$0` with `$*` end`").items(" ", 0);
static ARM: Form = Form::new("`| `$0` -> `$0");
static FUN: Form = Form::new("`fun `$0 $0` = `$0`; `$0");

pub fn describe(r: &mut Reader, id: Id) -> Term {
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
