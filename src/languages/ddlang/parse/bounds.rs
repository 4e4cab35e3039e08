//! The bounds of a range, which in the course may be computed.

use super::Builder;
use crate::derivation::Failure;
use crate::languages::ddlang::syntax::{Bound, BoundKind, Name, Range};
use crate::source::Span;

/// A bound, or a part of one.
pub struct Arithmetic {
    atoms: Vec<Bound>,
    /// If they are all numbers.
    value: Option<i64>,
    has_operator: bool,
}

impl Arithmetic {
    fn atom(span: Span, kind: BoundKind) -> Self {
        let value = if let BoundKind::Integer(value) = kind { Some(value) } else { None };
        Self { atoms: vec![Bound { span, kind }], value, has_operator: false }
    }
}

impl Builder<'_> {
    pub fn integer_bound(&mut self, digits: Span) -> Arithmetic {
        let value = self.file.slice(digits).parse::<i64>().unwrap_or_else(|_| {
            self.objection.raise(Failure::new(digits, "this bound is too large: it must fit in 64 bits"));
            0
        });
        Arithmetic::atom(digits, BoundKind::Integer(value))
    }

    pub fn character_bound(&mut self, span: Span) -> Arithmetic {
        let character = match self.file.slice(span) {
            r"'\n'" => '\n',
            r"'\t'" => '\t',
            r"'\r'" => '\r',
            r"'\0'" => '\0',
            quoted => quoted.chars().nth_back(1).unwrap_or_default(),
        };
        Arithmetic::atom(span, BoundKind::Character(character))
    }

    pub fn name_bound(&mut self, name: Name) -> Arithmetic {
        Arithmetic::atom(name.span, BoundKind::Name(name.term))
    }

    pub fn negated(&mut self, sign: Span, operand: Arithmetic) -> Arithmetic {
        let gap = self.file.slice(Span::new(sign.end, operand.atoms[0].span.start));
        match operand.value.filter(|_| !operand.has_operator && !gap.contains('(')) {
            Some(value) => Arithmetic::atom(sign.to(operand.atoms[0].span), BoundKind::Integer(-value)),
            None => {
                Arithmetic { value: operand.value.and_then(i64::checked_neg), has_operator: true, ..operand }
            }
        }
    }

    pub fn operation(&mut self, mut left: Arithmetic, sign: Span, right: Arithmetic) -> Arithmetic {
        let value = left.value.zip(right.value).map(|(x, y)| match self.file.slice(sign).trim_matches('`') {
            "+" => x.checked_add(y),
            "-" | "−" => x.checked_sub(y),
            "*" => x.checked_mul(y),
            "%" | "mod" => x.checked_rem(y),
            "^" => x.checked_pow(y.try_into().ok()?),
            _ => x.checked_div(y),
        });
        if value == Some(None) {
            self.objection.raise(Failure::new(sign, "this gives no whole number that fits in 64 bits"));
        }
        left.atoms.extend(right.atoms);
        Arithmetic { atoms: left.atoms, value: value.flatten(), has_operator: true }
    }

    pub fn bound(&mut self, span: Span, Arithmetic { mut atoms, value, has_operator }: Arithmetic) -> Bound {
        if !has_operator {
            return atoms.remove(0);
        }
        self.only_in_course(span, "a bound is a number, a character or a name, and cannot be computed");
        Bound { span, kind: BoundKind::Computed(atoms, value) }
    }

    pub fn range(&mut self, span: Span, low: Option<Bound>, high: Bound) -> Range {
        if low.is_none() {
            self.only_in_course(span, "a range needs both its bounds, as in `1..n`");
        }
        Range { span, low, high }
    }
}
