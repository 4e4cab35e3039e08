//! Values as terms, for judgments and for printing.

use super::value::Cell;
use super::{Id, Link, Semantics, Tree, Value};
use crate::derivation::{Form, FormKind, Term, Terms};
use crate::languages::common::MAPS_TO;
use crate::limits::deep;

pub static UNIT: Form = Form::new("`()`");
pub static REAL: Form = Form::new("$_$0").kind(FormKind::Rounded);
pub static EMPTY: Form = Form::new("`[]`");
pub static SEQUENCE: Form = Form::new("`[`$0`]`");
pub static TUPLE: Form = Form::new("`(`$0`)`");
pub static RECORD: Form = Form::new("`{`$0`}`");
pub static FIELD: Form = Form::new("$0` = `$0");
pub static LEFT: Form = Form::new("`inl(`$0`, `$0`)`");
pub static RIGHT: Form = Form::new("`inr(`$0`, `$0`)`");
/// An item and the rest of its chain. Chains share their ends, as the values do.
pub static COMMA: Form = Form::new("$0`, `$0");
pub static SEMICOLON: Form = Form::new("$0`; `$0");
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
    /// How many were written, if the program can tell two with the same parts apart.
    pub closures: Option<&'a mut usize>,
}

impl<K: Semantics> Writer<'_, K> {
    pub fn value(&mut self, value: &Value, reach: Reach) -> Term {
        let constant = match value {
            Value::Unit => &UNIT,
            Value::True => K::TRUE,
            Value::False => K::FALSE,
            Value::End => &EMPTY,
            Value::Int(number) => return self.terms.number(*number),
            Value::Real(bits) => return real(self.terms, f64::from_bits(*bits)),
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
            let serial = self.closures.as_mut().map_or(0, |count| std::mem::replace(*count, **count + 1));
            let parts =
                [self.terms.count(serial), environment, self.tree[Id::from_raw(function)].kind.code()];
            return self.terms.make(K::CLOSURE, &parts);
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

/// A tree shows the fewest digits that read back as this very number, and a result shows twelve.
pub fn real(terms: &mut Terms, number: f64) -> Term {
    let spellings =
        [format!("{number:.11e}"), format!("{number:e}")].map(|digits| terms.name(&spelled(&digits)));
    terms.make(&REAL, &spellings)
}

/// `-1.50e2` with a point or an exponent, to tell it from an integer.
fn spelled(scientific: &str) -> String {
    let (mantissa, exponent) = scientific.split_once('e').expect("reals are finite");
    let exponent: i32 = exponent.parse().expect("an exponent is a number");
    let (sign, mantissa) = mantissa.split_at(usize::from(mantissa.starts_with('-')));
    let digits = mantissa.replace('.', "");
    let digits = &digits[..digits.trim_end_matches('0').len().max(1)];
    match exponent {
        -4..0 => format!("{sign}0.{}{digits}", "0".repeat((-1 - exponent) as usize)),
        0..12 => {
            let padded = format!("{digits:0<width$}", width = exponent as usize + 1);
            let (whole, fraction) = padded.split_at(exponent as usize + 1);
            format!("{sign}{whole}.{fraction}")
        }
        _ if digits.len() == 1 => format!("{sign}{digits}e{exponent:+03}"),
        _ => format!("{sign}{}.{}e{exponent:+03}", &digits[..1], &digits[1..]),
    }
}

#[test]
fn a_result_has_twelve_digits_and_a_tree_all() {
    let numbers = [2.0, 100.0, 0.0, -0.25, 1.0 / 3.0, 0.1 + 0.2, 1e11, 1e12, 1.5e-7, 0.001];
    let [rounded, exact] = [0, 1].map(|part| {
        let terms = &mut Terms::default();
        numbers
            .map(|number| real(terms, number))
            .map(|real| terms.text(terms.arguments(real)[part]))
            .join(" ")
    });
    assert_eq!(rounded, "2. 100. 0. -0.25 0.333333333333 0.3 100000000000. 1e+12 1.5e-07 0.001");
    assert_eq!(
        exact,
        "2. 100. 0. -0.25 0.3333333333333333 0.30000000000000004 100000000000. 1e+12 1.5e-07 0.001"
    );
}
