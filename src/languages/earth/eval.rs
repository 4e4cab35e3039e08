//! Earth's evaluation rules, one arm for each.

use super::rules::evaluation as rule;
use super::syntax::{Id, Kind, Operation, Operator, Side};
use super::types::{
    APPLIES_BINARY, APPLIES_UNARY, CLOSURE, DECLARES, DYNAMIC_BASIS, ENVIRONMENT, EVALUATES, FALSE, TRUE,
    TRUNCATES, UNIT,
};
use crate::derivation::{Failure, Form, Term};
use crate::languages::common::{LOOKUP, Name};
use crate::languages::functional::{self, Evaluated, Link, Next, Semantics, Syntax, Tree, Value};
use crate::source::Span;

type Machine<'a, const RECORD: bool> = functional::Machine<'a, Kind, RECORD>;

const WELL_TYPED: &str = "the program is well typed";

impl Semantics for Kind {
    const ENVIRONMENT: &'static Form = &ENVIRONMENT;
    const INITIAL: &'static Form = &DYNAMIC_BASIS;
    const TRUE: &'static Form = &TRUE;
    const FALSE: &'static Form = &FALSE;
    const CLOSURE: &'static Form = &CLOSURE;

    fn evaluation(&self) -> &'static Form {
        if self.is_declaration() { &DECLARES } else { &EVALUATES }
    }

    #[inline(always)]
    fn leaf<const RECORD: bool>(m: &mut Machine<RECORD>, id: Id, a: &Value) -> Option<Value> {
        match m.tree[id].kind {
            Kind::Int(number) => {
                m.begin(&rule::INT, id);
                Some(Value::Int(number))
            }
            Kind::Name(name) => {
                m.begin(&rule::NAME, id);
                Some(m.look_up(a, name.term))
            }
            _ => None,
        }
    }

    #[inline(always)]
    fn step<const RECORD: bool>(m: &mut Machine<RECORD>, id: Id, a: &Value) -> Evaluated<Next<Self>> {
        let value = match m.tree[id].kind {
            Kind::Int(_) | Kind::Name(_) => Self::leaf(m, id, a).expect("these are leaves"),
            Kind::Real(number) => {
                m.begin(&rule::REAL, id);
                Value::from(number)
            }
            Kind::Unit => {
                m.begin(&rule::UNIT, id);
                Value::Unit
            }
            Kind::ToReal(operand) => {
                m.begin(&rule::TO_REAL, id);
                let Value::Int(number) = m.evaluate(operand, a)? else { unreachable!("{WELL_TYPED}") };
                Value::from(number as f64)
            }
            Kind::ToInt(operand) => m.truncate(id, operand, a)?,
            Kind::Invert(operand) => {
                m.begin(&rule::UNARY, id);
                let value = m.evaluate(operand, a)?;
                let result = Value::from(!value.is_true());
                m.condition(&APPLIES_UNARY, |m| {
                    [m.recorder.terms.name("!"), m.term(&value), m.term(&result)]
                });
                result
            }
            Kind::Binary(operator, left, right) => m.binary(id, operator, left, right, a)?,
            Kind::Pair(left, right) => {
                m.begin(&rule::PAIR, id);
                m.evaluate_chain([(Link::Component, left), (Link::Component, right)].into_iter(), a)?
            }
            Kind::Component(side, pair) => {
                m.begin(if side == Side::Left { &rule::FIRST } else { &rule::SECOND }, id);
                let pair = m.evaluate(pair, a)?;
                m.find(&pair, |place, _| place == side as usize)
            }
            Kind::Inject(side, content, other) => {
                m.begin(if side == Side::Left { &rule::LEFT } else { &rule::RIGHT }, id);
                match m.evaluate(content, a)? {
                    Value::Unit if m.recorder.terms.form(other) == Some(&UNIT) => {
                        Value::from(side == Side::Left)
                    }
                    content if side == Side::Left => Value::linked(Link::Left(other), content, Value::End),
                    content => Value::linked(Link::Right(other), content, Value::End),
                }
            }
            Kind::Case(ref case) => {
                m.begin(&rule::CASE_LEFT, id);
                let (is_left, content) = match m.evaluate(case.subject, a)? {
                    Value::Cell(sum) => (matches!(sum.link, Link::Left(_)), sum.item.clone()),
                    truth => (truth.is_true(), Value::Unit),
                };
                m.record(|recorder| {
                    recorder.choose(if is_left { &rule::CASE_LEFT } else { &rule::CASE_RIGHT })
                });
                let arm = &case.arms[usize::from(!is_left)];
                return Ok(Next::In(arm.body, a.clone().with(arm.name.term, content)));
            }
            Kind::Record(ref fields) => {
                m.begin(&rule::RECORD, id);
                m.evaluate_chain(fields.iter().map(|&(label, value)| (Link::Field(label.term), value)), a)?
            }
            Kind::Field(record, label) => {
                m.begin(&rule::FIELD, id);
                let record = m.evaluate(record, a)?;
                m.find(&record, |_, link| link == Link::Field(label.term))
            }

            Kind::Call(name, ref arguments) => return m.call(id, name, arguments, a),
            Kind::Let(declaration, body) => {
                m.begin(&rule::LET, id);
                return Ok(Next::In(body, m.evaluate(declaration, a)?));
            }
            Kind::Sugar(sugar, translation) => {
                m.begin(rule::SUGAR[sugar as usize], id);
                return Ok(Next::Same(translation));
            }
            Kind::Value(binder, value) => {
                m.begin(if binder.annotation.is_some() { &rule::VALUE } else { &rule::INFERRED_VALUE }, id);
                m.define(binder.name.term);
                a.clone().with(binder.name.term, m.evaluate(value, a)?)
            }
            Kind::Function(ref function) => {
                m.begin(
                    if RECORD && function.is_annotated() {
                        &rule::FUNCTION
                    } else {
                        &rule::INFERRED_FUNCTION
                    },
                    id,
                );
                a.clone().with(function.head.name.term, Value::closure(id, a))
            }
            Kind::Library(ref declarations) => {
                m.begin(&rule::LIBRARY, id);
                declarations.iter().try_fold(a.clone(), |a, &declaration| m.evaluate(declaration, &a))?
            }
        };
        Ok(Next::Value(value))
    }

    fn code(&self) -> Term {
        let Kind::Function(function) = self else { unreachable!("only functions have closures") };
        function.code
    }

    fn callee(&self, _: &Tree<Self>, a: &Value) -> (Span, Vec<Value>) {
        let Kind::Call(name, arguments) = self else { unreachable!("only a call has a callee") };
        // The latest binding is the function's own name.
        let mut values: Vec<_> =
            a.cells().skip(1).take(arguments.len()).map(|cell| cell.item.clone()).collect();
        values.reverse();
        (name.span, values)
    }
}

impl<const RECORD: bool> Machine<'_, RECORD> {
    fn call(&mut self, id: Id, name: Name, arguments: &[Id], a: &Value) -> Evaluated<Next<Kind>> {
        self.begin(&rule::CALL, id);
        self.define(name.term);
        // The arguments are bound as they are evaluated, though the rule looks the function up after them.
        let closure = self.find(a, |_, link| link == Link::Binding(name.term));
        let (code, captured) = closure.as_closure().expect(WELL_TYPED);
        let Kind::Function(function) = &self.tree[code].kind else {
            unreachable!("only functions have closures")
        };
        let mut inner = captured.clone();
        for (parameter, &argument) in function.parameters.iter().zip(arguments) {
            inner = inner.with(parameter.name.term, self.evaluate(argument, a)?);
        }
        self.record(|recorder| recorder.premise(2));
        self.condition(&LOOKUP, |m| [m.term(a), name.term, m.term(&closure)]);
        Ok(Next::Body(function.body, self.spares.bind(inner, function.head.name.term, closure)))
    }

    #[inline(never)]
    fn truncate(&mut self, id: Id, operand: Id, a: &Value) -> Evaluated {
        self.begin(&rule::TO_INT, id);
        let value @ Value::Real(bits) = self.evaluate(operand, a)? else { unreachable!("{WELL_TYPED}") };
        if let Ok(whole) = i64::try_from(f64::from_bits(bits) as i128) {
            self.condition(&TRUNCATES, |m| [m.term(&value), m.term(&Value::Int(whole))]);
            return Ok(Value::Int(whole));
        }
        let (shown, term) = (self.shown(&value), self.term(&value));
        let failure = Failure::new(
            self.tree[operand].span,
            format!("overflow: `{shown}` does not fit in an int of 64 bits"),
        );
        Err(self.fail(&rule::TO_INT, &[(operand, &value)], (&TRUNCATES, &[term, Term::ANY]), failure))
    }

    fn binary(&mut self, id: Id, operator: Operator, left: Id, right: Id, a: &Value) -> Evaluated {
        self.begin(&rule::BINARY, id);
        let (first, second) = (self.evaluate(left, a)?, self.evaluate(right, a)?);
        if let Some(result) = apply(operator.operation, &first, &second) {
            self.condition(&APPLIES_BINARY, |m| {
                [operator.sign, m.term(&first), m.term(&second), m.term(&result)]
            });
            return Ok(result);
        }
        self.undefined(id, operator, (left, first), (right, second))
    }

    #[cold]
    #[inline(never)]
    fn undefined(
        &mut self,
        id: Id,
        operator: Operator,
        (left, first): (Id, Value),
        (right, second): (Id, Value),
    ) -> Evaluated {
        let operands = [self.shown(&first), self.shown(&second)];
        let attempt = operands.join(&format!(" {} ", self.recorder.terms.text(operator.sign)));
        let failure = match second {
            Value::Int(0) => self.division_by_zero(right),
            Value::Real(bits) if f64::from_bits(bits) == 0.0 => self.division_by_zero(right),
            Value::Int(_) => Failure::new(
                self.tree[id].span,
                format!("overflow: `{attempt}` does not fit in an int of 64 bits"),
            ),
            _ => Failure::new(self.tree[id].span, format!("`{attempt}` is not a finite real")),
        };
        let parts = [operator.sign, self.term(&first), self.term(&second), Term::ANY];
        Err(self.fail(&rule::BINARY, &[(left, &first), (right, &second)], (&APPLIES_BINARY, &parts), failure))
    }
}

/// Apply₂, where it is defined.
#[inline]
pub fn apply(operation: Operation, left: &Value, right: &Value) -> Option<Value> {
    match (left, right) {
        (&Value::Int(m), &Value::Int(n)) => apply_to_integers(operation, m, n),
        (&Value::Real(x), &Value::Real(y)) => apply_to_reals(operation, f64::from_bits(x), f64::from_bits(y)),
        _ => unreachable!("{WELL_TYPED}"),
    }
}

fn apply_to_integers(operation: Operation, m: i64, n: i64) -> Option<Value> {
    let result = match operation {
        Operation::Add => m.checked_add(n),
        Operation::Subtract => m.checked_sub(n),
        Operation::Multiply => m.checked_mul(n),
        Operation::Divide => m.checked_div(n),
        Operation::Remainder => (n != 0).then(|| m.wrapping_rem(n)),
        _ => return Some(compare(operation, m, n).into()),
    };
    result.map(Value::Int)
}

fn apply_to_reals(operation: Operation, x: f64, y: f64) -> Option<Value> {
    let result = match operation {
        Operation::Add => x + y,
        Operation::Subtract => x - y,
        Operation::Multiply => x * y,
        Operation::Divide => x / y,
        Operation::Power => x.powf(y),
        _ => return Some(compare(operation, x, y).into()),
    };
    result.is_finite().then_some(result.into())
}

fn compare<T: PartialOrd>(operation: Operation, left: T, right: T) -> bool {
    match operation {
        Operation::Equal => left == right,
        Operation::Unequal => left != right,
        Operation::Less => left < right,
        Operation::AtMost => left <= right,
        Operation::Greater => left > right,
        _ => left >= right,
    }
}
