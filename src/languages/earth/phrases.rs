//! Earth's phrases as terms.

use super::syntax::{Binder, Id, Kind, Side, Sugar};
use super::types::{self, BINARY, CASE, CODE, ENTRY};
use crate::derivation::{Form, Term, Terms};
use crate::languages::functional::phrases::{self, COMPONENTS, FIELDS, flattened};
use crate::languages::functional::value_terms::{FIELD, LEFT, RIGHT, UNIT, real};

type Reader<'a> = phrases::Reader<'a, Kind>;

static PREFIX: Form = Form::new("$0 $0");
static CALL: Form = Form::new("$0`(`$*`)`");
static SELECTION: Form = Form::new("$0`.`$0");
static LET: Form = Form::new("`let `$0` in `$0");
static IF: Form = Form::new("`if `$0` then `$0` else `$0");
static VALUE: Form = Form::new("$0` = `$0");
static LIBRARY: Form = Form::new("$*").items(" ", 0);
/// Figure 8 has no annotations, so a function with only some keeps them in a hidden part: its name and its parameters,
/// each with its type if it has one.
pub static PARTLY_ANNOTATED: Form = Form::new("$_$0`(`$*`) = `$0");

pub fn describe(r: &mut Reader, id: Id) -> Term {
    let applied = |r: &mut Reader, form, word, operand| {
        let word = r.terms.name(word);
        r.make(form, &[word], &[operand])
    };
    match r.tree[id].kind {
        Kind::Int(number) => r.terms.number(number),
        Kind::Real(number) => real(r.terms, number),
        Kind::Unit => r.make(&UNIT, &[], &[]),
        Kind::ToReal(operand) => applied(r, &CALL, "i2r", operand),
        Kind::ToInt(operand) => applied(r, &CALL, "r2i", operand),
        Kind::Invert(operand) => applied(r, &PREFIX, "!", operand),
        Kind::Component(side, pair) => applied(r, &CALL, ["first", "second"][side as usize], pair),
        Kind::Binary(operator, left, right) => {
            let left = r.phrase(left);
            r.make(&BINARY, &[left, operator.sign], &[right])
        }
        Kind::Pair(left, right) => r.make(&COMPONENTS, &[], &[left, right]),
        Kind::Inject(side, content, other) => {
            let content = r.phrase(content);
            r.make(if side == Side::Left { &LEFT } else { &RIGHT }, &[content, other], &[])
        }
        Kind::Case(ref case) => {
            let mut parts = vec![r.phrase(case.subject)];
            parts.extend(
                case.arms.iter().flat_map(|arm| [arm.name.term, arm.annotation.ty, r.phrase(arm.body)]),
            );
            r.make(&CASE, &parts, &[])
        }
        Kind::Record(ref fields) => {
            let fields: Vec<_> =
                fields.iter().map(|&(label, value)| r.make(&FIELD, &[label.term], &[value])).collect();
            r.make(&FIELDS, &fields, &[])
        }
        Kind::Field(record, label) => {
            let record = r.phrase(record);
            r.make(&SELECTION, &[record, label.term], &[])
        }
        Kind::Name(name) => name.term,
        Kind::Call(name, ref arguments) => r.make(&CALL, &[name.term], arguments),
        Kind::Let(declaration, body) => r.make(&LET, &[], &[declaration, body]),
        Kind::Sugar(sugar, translation) => match (sugar, &r.tree[translation].kind) {
            (Sugar::Minus, &Kind::Binary(.., operand)) => applied(r, &PREFIX, "-", operand),
            (Sugar::RealMinus, &Kind::Binary(.., operand)) => applied(r, &PREFIX, "-.", operand),
            (Sugar::Not, Kind::Case(case)) => applied(r, &PREFIX, "not", case.subject),
            (Sugar::If, Kind::Case(case)) => {
                r.make(&IF, &[], &[case.subject, case.arms[0].body, case.arms[1].body])
            }
            (_, Kind::Case(case)) => {
                let parts =
                    [r.phrase(case.subject), r.terms.name(if sugar == Sugar::Or { "||" } else { "&&" })];
                r.make(&BINARY, &parts, &[case.arms[usize::from(sugar == Sugar::Or)].body])
            }
            _ => r.terms.name(if sugar == Sugar::True { "true" } else { "false" }),
        },
        Kind::Value(binder, value) => {
            let binder = annotated(r, binder.name.term, binder);
            r.make(&VALUE, &[binder], &[value])
        }
        Kind::Function(ref function) if !function.is_annotated() => {
            let binders = || [&function.head].into_iter().chain(&function.parameters);
            let names: Vec<_> = binders().map(|binder| binder.name.term).collect();
            if binders().all(|binder| binder.annotation.is_none()) {
                return r.make(&CODE, &names, &[function.body]);
            }
            let annotations: Vec<_> =
                binders().map(|&binder| annotated(r, binder.name.term, binder)).collect();
            let annotations = r.make(&COMPONENTS, &annotations, &[]);
            r.make(&PARTLY_ANNOTATED, &[&[annotations], &names[..]].concat(), &[function.body])
        }
        Kind::Function(ref function) => {
            let mut parts = vec![function.head.name.term];
            parts.extend(function.parameters.iter().map(|&binder| annotated(r, binder.name.term, binder)));
            let head = r.make(&CALL, &parts, &[]);
            let head = annotated(r, head, function.head);
            r.make(&VALUE, &[head], &[function.body])
        }
        Kind::Library(ref declarations) => {
            let declarations: Vec<_> =
                declarations.iter().map(|&id| applied(r, &PREFIX, "let", id)).collect();
            r.make(&LIBRARY, &declarations, &[])
        }
    }
}

fn annotated(r: &mut Reader, phrase: Term, binder: Binder) -> Term {
    binder.annotation.map_or(phrase, |annotation| r.make(&ENTRY, &[phrase, annotation.ty], &[]))
}

pub fn normal(terms: &mut Terms, term: Term) -> Term {
    let unit = [terms.make(&UNIT, &[]), terms.make(&types::UNIT, &[])];
    let is = |form| terms.form(term) == Some(form);
    match terms.text(term) {
        "()" => unit[0],
        text if text == "inl((), unit)" || is(&types::TRUE) => terms.make(&LEFT, &unit),
        text if text == "inr((), unit)" || is(&types::FALSE) => terms.make(&RIGHT, &unit),
        _ if is(&types::NULLARY) => terms.make(&types::FUNCTION, &[terms.arguments(term)[0]]),
        _ => flattened(terms, term),
    }
}
