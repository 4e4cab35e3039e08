//! Values as terms, for judgments and for printing.

use super::value::Cell;
use super::{Id, Link, Semantics, Tree, Value};
use crate::derivation::{Form, Term, Terms};
use crate::limits::deep;

pub static MAPS_TO: Form = Form::new("$0 ↦ $0");
static UNIT: Form = Form::new("`()`");
static TRUE: Form = Form::new("`true`");
static FALSE: Form = Form::new("`false`");
static EMPTY: Form = Form::new("`[]`");
static SEQUENCE: Form = Form::new("`[`$0`]`");
static TUPLE: Form = Form::new("`(`$0`)`");
static RECORD: Form = Form::new("`{`$0`}`");
static FIELD: Form = Form::new("$0` = `$0");
static LEFT: Form = Form::new("`inl(`$0`, `$0`)`");
static RIGHT: Form = Form::new("`inr(`$0`, `$0`)`");
/// An item and the rest of its chain. Chains share their ends, as the values do.
static COMMA: Form = Form::new("$0`, `$0");
static SEMICOLON: Form = Form::new("$0`; `$0");
static LEFT_OUT: Form = Form::new("…");

/// How much of a value is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Whole,
    /// This many cells of a chain, and fewer of each item.
    Cells(usize),
}

pub struct Writer<'a, K> {
    pub terms: &'a mut Terms,
    pub tree: &'a Tree<K>,
    pub opens_closures: bool,
}

impl<K: Semantics> Writer<'_, K> {
    pub fn value(&mut self, value: &Value, reach: Reach) -> Term {
        let constant = match value {
            Value::Unit => &UNIT,
            Value::True => &TRUE,
            Value::False => &FALSE,
            Value::End => &EMPTY,
            Value::Int(number) => return self.terms.number(*number),
            Value::Real(bits) => return self.terms.name(&real(f64::from_bits(*bits))),
            Value::Cell(cell) => {
                let chain = cell.term.get().filter(|_| reach == Reach::Whole);
                let chain = chain.unwrap_or_else(|| deep(|| self.chain(value, reach)));
                return match cell.link {
                    Link::Element => self.terms.make(&SEQUENCE, &[chain]),
                    Link::Component => self.terms.make(&TUPLE, &[chain]),
                    Link::Field(_) => self.terms.make(&RECORD, &[chain]),
                    _ => chain,
                };
            }
        };
        self.terms.make(constant, &[])
    }

    pub fn environment(&mut self, environment: &Value, reach: Reach) -> Term {
        match environment {
            Value::End => self.terms.make(K::INITIAL, &[]),
            _ => self.value(environment, reach),
        }
    }

    fn chain(&mut self, value: &Value, reach: Reach) -> Term {
        let (cells, inner): (Vec<_>, _) = match reach {
            Reach::Whole => (value.cells().take_while(|cell| cell.term.get().is_none()).collect(), reach),
            Reach::Cells(most) => (value.cells().take(most).collect(), Reach::Cells(most / 3)),
        };
        let mut rest =
            cells.last().map_or(value, |last| &last.rest).cell().map(|next| match next.term.get() {
                Some(written) if reach == Reach::Whole => written,
                _ => self.terms.make(&LEFT_OUT, &[]),
            });
        for cell in cells.into_iter().rev() {
            rest = Some(self.cell(cell, rest, inner));
            if reach == Reach::Whole {
                cell.term.set(rest);
            }
        }
        rest.expect("a chain has a cell")
    }

    fn cell(&mut self, cell: &Cell, rest: Option<Term>, reach: Reach) -> Term {
        if let Link::Closure(function) = cell.link {
            let environment = match self.opens_closures {
                true => self.environment(&cell.item, reach),
                false => self.terms.make(&LEFT_OUT, &[]),
            };
            return self
                .terms
                .make(K::CLOSURE, &[environment, self.tree[Id::from_raw(function)].kind.code()]);
        }
        let item = self.value(&cell.item, reach);
        let (form, item) = match cell.link {
            Link::Left(other) => return self.terms.make(&LEFT, &[item, other]),
            Link::Right(other) => return self.terms.make(&RIGHT, &[item, other]),
            Link::Binding(name) => {
                let earlier = rest.unwrap_or_else(|| self.terms.make(K::INITIAL, &[]));
                let entry = self.terms.make(&MAPS_TO, &[name, item]);
                return self.terms.make(K::ENVIRONMENT, &[earlier, entry]);
            }
            Link::Field(label) => (&SEMICOLON, self.terms.make(&FIELD, &[label, item])),
            Link::Component => (&COMMA, item),
            Link::Element | Link::Closure(_) => (&SEMICOLON, item),
        };
        rest.map_or(item, |rest| self.terms.make(form, &[item, rest]))
    }
}

/// Twelve significant digits, with a point or an exponent to tell it from an integer.
fn real(number: f64) -> String {
    let scientific = format!("{number:.11e}");
    let (digits, exponent) = scientific.split_once('e').expect("reals are finite");
    match exponent.parse().expect("an exponent is a number") {
        11 => format!("{number:.0}."),
        exponent @ -4..11 => {
            format!("{number:.*}", (11 - exponent) as usize).trim_end_matches('0').to_owned()
        }
        exponent => format!("{}e{exponent:+03}", digits.trim_end_matches('0').trim_end_matches('.')),
    }
}

#[test]
fn reals_have_twelve_digits() {
    let numbers = [2.0, 100.0, 0.0, -0.25, 1.0 / 3.0, 0.1 + 0.2, 1e11, 1e12, 1.5e-7];
    let expected = "2. 100. 0. -0.25 0.333333333333 0.3 100000000000. 1e+12 1.5e-07";
    assert_eq!(numbers.map(real).join(" "), expected);
}
