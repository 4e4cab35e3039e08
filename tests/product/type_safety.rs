//! Random well-typed programs never get stuck, and their values have their types.
//!
//! They use no partial operation and their recursion counts down, so each must come to a value.

use fastrand::Rng;
use serde_json::Value;

use crate::support::Folder;

#[derive(Clone, PartialEq)]
enum Type {
    Unit,
    Int,
    Bool,
    Pair(Box<Type>, Box<Type>),
    Function(Box<Type>, Box<Type>),
    /// PLC alone has sequences; Earth alone has the rest.
    Sequence(Box<Type>),
    Real,
    Sum(Box<Type>, Box<Type>),
    Record(Box<Type>, Box<Type>),
}
use Type::*;

struct Generator {
    random: Rng,
    is_plc: bool,
    /// The type of each of `x0`, `x1`, …
    scope: Vec<Type>,
}

impl Generator {
    fn any_type(&mut self, depth: usize) -> Type {
        let choice = self.random.usize(..if depth == 0 { 4 } else { 9 });
        let is_plc = self.is_plc;
        let mut part = || Box::new(self.any_type(depth - 1));
        match choice {
            0 => Unit,
            1 => Bool,
            2 if !is_plc => Real,
            2 | 3 => Int,
            4 | 5 => Pair(part(), part()),
            6 => Function(part(), part()),
            _ if is_plc => Sequence(part()),
            7 => Sum(Box::new(Int), part()),
            _ => Record(part(), part()),
        }
    }

    fn written(&self, ty: &Type) -> String {
        let two = |first, second| (self.written(first), self.written(second));
        match (ty, self.is_plc) {
            (Unit, true) => "Nil".into(),
            (Int, true) => "Int".into(),
            (Bool, true) => "Bool".into(),
            (Unit, _) => "unit".into(),
            (Int, _) => "int".into(),
            (Bool, _) => "bool".into(),
            (Real, _) => "real".into(),
            (Sequence(element), _) => format!("[{}]", self.written(element)),
            (Pair(a, b) | Sum(a, b) | Function(a, b) | Record(a, b), _) => match (ty, two(a, b)) {
                (Pair(..), (a, b)) if self.is_plc => format!("({a}, {b})"),
                (Pair(..), (a, b)) => format!("({a} * {b})"),
                (Sum(..), (a, b)) => format!("({a} + {b})"),
                (Function(..), (a, b)) => format!("({a} -> {b})"),
                (_, (a, b)) => format!("{{a : {a}; b : {b}}}"),
            },
        }
    }

    /// An expression that sees one more variable, and that variable.
    fn under(&mut self, bound: &Type, ty: &Type, depth: usize) -> (String, String) {
        self.scope.push(bound.clone());
        let body = self.expression(ty, depth);
        self.scope.pop();
        (format!("x{}", self.scope.len()), body)
    }

    fn expression(&mut self, ty: &Type, depth: usize) -> String {
        let variables: Vec<_> = (0..self.scope.len()).filter(|&index| self.scope[index] == *ty).collect();
        match (self.random.choice(variables), self.random.usize(..3)) {
            (Some(index), 0) => format!("x{index}"),
            (_, 1) | (None, 0) if depth > 0 => format!("({})", self.elimination(ty, depth - 1)),
            _ => format!("({})", self.introduction(ty, depth.saturating_sub(1))),
        }
    }

    fn introduction(&mut self, ty: &Type, depth: usize) -> String {
        let (is_plc, is_leaf, number) = (self.is_plc, depth == 0, self.random.u8(..10));
        let mut infix = |operand, signs: &[&str]| {
            let sign = signs[usize::from(number) % signs.len()];
            format!("{} {sign} {}", self.expression(operand, depth), self.expression(operand, depth))
        };
        match ty {
            Unit if is_plc && !is_leaf => format!("print {}", self.expression(&Int, depth)),
            Unit => "()".into(),
            Int if is_leaf => number.to_string(),
            Int => infix(&Int, &["+", "-"]),
            Real if is_leaf => format!("i2r({number})"),
            Real => infix(&Real, &["+.", "-."]),
            Bool if is_leaf => (number < 5).to_string(),
            Bool if number < 3 => infix(&Bool, if is_plc { &["&&", "!="] } else { &["&&", "||"] }),
            Bool => infix(&Int, &["<", "<=", "="]),
            Pair(a, b) => format!("{}, {}", self.expression(a, depth), self.expression(b, depth)),
            Record(a, b) => {
                format!("{{a = {}; b = {}}}", self.expression(a, depth), self.expression(b, depth))
            }
            Sum(a, b) if number < 5 => format!("inl({}, {})", self.expression(a, depth), self.written(b)),
            Sum(a, b) => format!("inr({}, {})", self.expression(b, depth), self.written(a)),
            Sequence(_) if is_leaf => format!("{} []", self.written(ty)),
            Sequence(element) => {
                format!("{} :: {}", self.expression(element, depth), self.expression(ty, depth))
            }
            Function(from, to) => match self.under(from, to, depth) {
                (x, body) if is_plc => format!("fn ({} {x}) => {body} end", self.written(from)),
                (x, body) => format!("let f({x} : {}) = {body} in f", self.written(from)),
            },
        }
    }

    fn elimination(&mut self, ty: &Type, depth: usize) -> String {
        let other = self.any_type(1);
        let (own, other_box) = (Box::new(ty.clone()), Box::new(other.clone()));
        let (result, argument) = (self.written(ty), self.written(&other));
        let (plain, (x, body)) = (self.expression(ty, depth / 2), self.under(&other, ty, depth));
        let (choice, is_plc) = (self.random.usize(..7), self.is_plc);
        let mut of = |ty: Type| self.expression(&ty, depth);
        match (choice, is_plc) {
            (0, _) => format!("if {} then {plain} else {}", of(Bool), of(*own)),
            (1, true) => format!("{{ var {x} = {}; {body} }}", of(other)),
            (1, false) => format!("let {x} = {} in {body}", of(other)),
            (2, true) => format!("{} {}", of(Function(other_box, own)), of(other)),
            (2, false) => format!("let g = {} in g({})", of(Function(other_box, own)), of(other)),
            (3, true) => format!("{}[2]", of(Pair(other_box, own))),
            (3, false) => format!("second {}", of(Pair(other_box, own))),
            (4, true) => format!("{{ var s = {}; if ise s then {plain} else hd s }}", of(Sequence(own))),
            (4, false) => format!("{}.a", of(Record(own, other_box))),
            (5, true) => {
                format!("match {} with | {} -> {plain} | _ -> {} end", of(other.clone()), of(other), of(*own))
            }
            (5, false) => {
                format!(
                    "case {} of inl(n : int) => {plain} | inr({x} : {argument}) => {body}",
                    of(Sum(Box::new(Int), other_box))
                )
            }
            (_, true) => format!(
                "{{ fun rec r (Int n, {argument} {x}) : {result} = if n = 0 then {body} else r(n - 1, {x}); r(2, {}) }}",
                of(other)
            ),
            (_, false) => {
                format!("let r(n, {x}) = if n = 0 then {body} else r(n - 1, {x}) in r(2, {})", of(other))
            }
        }
    }
}

/// What is left of `text` after a value of this type.
fn after_value<'a>(text: &'a str, ty: &Type) -> Option<&'a str> {
    let after_digits = |text: &'a str| {
        Some(text.trim_start_matches(|c: char| c.is_ascii_digit())).filter(|rest| *rest != text)
    };
    let number = || after_digits(text.trim_start_matches('-'));
    let two = |[open, between, close]: [&str; 3], a, b| {
        after_value(after_value(text.strip_prefix(open)?, a)?.strip_prefix(between)?, b)?.strip_prefix(close)
    };
    let injected = |tag, content| {
        let (rest, mut open) = (after_value(text.strip_prefix(tag)?, content)?, 1);
        let end = rest.find(|c| {
            open += i32::from(c == '(') - i32::from(c == ')');
            open == 0
        });
        Some(&rest[end? + 1..])
    };
    match ty {
        Unit => text.strip_prefix("()"),
        Int => number(),
        Real => number()?.strip_prefix('.'),
        Bool => text.strip_prefix("true").or(text.strip_prefix("false")),
        Function(..) => text.strip_prefix("<fun>"),
        Pair(a, b) => two(["(", ", ", ")"], a, b),
        Record(a, b) => two(["{a = ", "; b = ", "}"], a, b),
        Sum(a, b) => injected("inl(", a).or(injected("inr(", b)),
        Sequence(element) => {
            let mut rest = text.strip_prefix('[')?;
            while !rest.starts_with(']') {
                rest = after_value(rest.trim_start_matches("; "), element)?;
            }
            Some(&rest[1..])
        }
    }
}

#[test]
fn a_well_typed_program_has_a_value_of_its_type() {
    let folder = Folder::with(&[]);
    let generate = |seed: u64| {
        let mut generator =
            Generator { random: Rng::with_seed(seed), is_plc: seed.is_multiple_of(2), scope: Vec::new() };
        let ty = generator.any_type(2);
        let (name, program) = (
            format!("{seed}.{}", if generator.is_plc { "plc" } else { "earth" }),
            generator.elimination(&ty, 4),
        );
        folder.write(&name, program);
        let written = generator.written(&ty);
        (name, ty, written)
    };
    let programs: Vec<_> = (0..1000).map(generate).collect();
    let names: Vec<_> = programs.iter().map(|program| program.0.as_str()).collect();
    let ran = folder.derive(&format!("run --json {}", names.join(" ")));
    assert_eq!(ran.stdout.lines().count(), programs.len(), "{}", ran.stderr);
    for ((name, ty, written), line) in programs.iter().zip(ran.stdout.lines()) {
        let answer: Value = serde_json::from_str(line).unwrap();
        assert_eq!(answer["verdict"], "accept", "{}\n{line}", folder.read(name));
        assert_eq!(answer["type"].as_str().unwrap().replace(['(', ')'], ""), written.replace(['(', ')'], ""));
        assert_eq!(after_value(answer["value"].as_str().unwrap(), ty), Some(""), "{line}");
    }
}
