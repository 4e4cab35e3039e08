//! PLC's evaluation rules, one arm for each.

use super::rules::evaluation as rule;
use super::syntax::{Arm, Binary, Id, Kind, Unary};
use super::types::{
    APPLIES, CLOSURE, ENVIRONMENT, EVALUATES, FALSE, INVERTS, JOINS, MATCHES, NEGATES, SPLITS, TESTS_EMPTY,
    TRUE,
};
use crate::derivation::{Failure, Form, Term};
use crate::languages::common::{EMPTY_CONTEXT, PARENTHESES};
use crate::languages::functional::{self, Evaluated, Link, Next, Semantics, Tree, Value};
use crate::source::Span;

type Machine<'a, const RECORD: bool> = functional::Machine<'a, Kind, RECORD>;

impl Semantics for Kind {
    const ENVIRONMENT: &'static Form = &ENVIRONMENT;
    const INITIAL: &'static Form = &EMPTY_CONTEXT;
    const TRUE: &'static Form = &TRUE;
    const FALSE: &'static Form = &FALSE;
    const CLOSURE: &'static Form = &CLOSURE;

    fn evaluation(&self) -> &'static Form {
        &EVALUATES
    }

    #[inline(always)]
    fn leaf<const RECORD: bool>(m: &mut Machine<RECORD>, id: Id, rho: &Value) -> Option<Value> {
        match m.tree[id].kind {
            Kind::Name(name) => {
                m.begin(&rule::NAME, id);
                Some(m.look_up(rho, name.term))
            }
            Kind::Numeral(number) => {
                m.begin(&rule::NUMERAL, id);
                Some(Value::Int(number.into()))
            }
            _ => None,
        }
    }

    #[inline(always)]
    fn step<const RECORD: bool>(m: &mut Machine<RECORD>, id: Id, rho: &Value) -> Evaluated<Next<Self>> {
        let value = match m.tree[id].kind {
            Kind::Name(_) | Kind::Numeral(_) => Self::leaf(m, id, rho).expect("these are leaves"),
            Kind::Bool(truth) => {
                m.begin(&rule::BOOL, id);
                Value::from(truth)
            }
            Kind::Nil => {
                m.begin(&rule::NIL, id);
                Value::Unit
            }
            Kind::List(ref components) => {
                m.begin(&rule::LIST, id);
                m.evaluate_chain(components.iter().map(|&component| (Link::Component, component)), rho)?
            }
            Kind::Empty(_) => {
                m.begin(&rule::EMPTY, id);
                Value::End
            }
            Kind::Var(name, value, rest) => {
                m.begin(&rule::VAR, id);
                let value = m.evaluate(value, rho)?;
                if value.as_closure::<Kind>().is_none() {
                    m.define_premise(name.term);
                }
                return Ok(Next::In(rest, rho.clone().with(name.term, value)));
            }
            Kind::FunRec(ref recursive) => {
                m.begin(&rule::FUN_REC, id);
                return Ok(Next::In(
                    recursive.rest,
                    rho.clone().with(recursive.name.term, Value::closure(id, rho)),
                ));
            }
            Kind::Fn(_) => {
                m.begin(&rule::FN, id);
                Value::closure(id, rho)
            }
            Kind::Call(function, argument) => return m.call(id, function, argument, rho),
            Kind::If(test, yes, no) => {
                m.begin(&rule::IF_TRUE, id);
                if m.evaluate(test, rho)?.is_true() {
                    return Ok(Next::Same(yes));
                }
                m.record(|recorder| recorder.choose(&rule::IF_FALSE));
                return Ok(Next::Same(no));
            }
            Kind::Match(subject, ref arms) => return m.matching_arm(id, subject, arms, rho).map(Next::Same),
            Kind::Unary(operator, operand) => m.unary(id, operator, operand, rho)?,
            Kind::Binary(operator, left, right) => m.binary(id, operator, left, right, rho)?,
            Kind::Cons(head, tail) => {
                m.begin(&rule::CONS, id);
                let (head, tail) = (m.evaluate(head, rho)?, m.evaluate(tail, rho)?);
                let sequence = Value::linked(Link::Element, head.clone(), tail.clone());
                m.condition(&JOINS, |m| [&head, &tail, &sequence].map(|value| m.term(value)));
                sequence
            }
            Kind::Item(list, place, _) => {
                m.begin(&rule::ITEM, id);
                let list = m.evaluate(list, rho)?;
                m.find(&list, |index, _| index + 1 == place)
            }
            Kind::Sequence(first, second) => {
                m.begin(&rule::SEQUENCE, id);
                m.evaluate(first, rho)?;
                return Ok(Next::Same(second));
            }
            Kind::Sugar(sugar, translation) => {
                m.begin(rule::SUGAR[sugar as usize], id);
                return Ok(Next::Same(translation));
            }
        };
        Ok(Next::Value(value))
    }

    fn code(&self) -> Term {
        match self {
            Kind::Fn(function) => function.code,
            Kind::FunRec(recursive) => recursive.function.code,
            _ => unreachable!("only functions have closures"),
        }
    }

    fn callee(&self, tree: &Tree<Self>, rho: &Value) -> (Span, Vec<Value>) {
        let (&Kind::Call(function, _), Some(parameter)) = (self, rho.cell()) else {
            unreachable!("a call binds a parameter")
        };
        let arguments = match &parameter.item {
            Value::Unit => Vec::new(),
            list @ Value::Cell(first) if first.link == Link::Component => {
                list.cells().map(|cell| cell.item.clone()).collect()
            }
            only => vec![only.clone()],
        };
        (tree[function].span, arguments)
    }
}

impl<const RECORD: bool> Machine<'_, RECORD> {
    #[inline(always)]
    fn call(&mut self, id: Id, function: Id, argument: Id, rho: &Value) -> Evaluated<Next<Kind>> {
        self.begin(&rule::CALL, id);
        if let Kind::Name(name) = self.tree[function].kind {
            self.define(name.term);
        }
        let closure = self.evaluate(function, rho)?;
        let (code, captured) = closure.as_closure().expect("the program is well typed");
        let (function, outer) = match &self.tree[code].kind {
            Kind::Fn(function) => (&**function, captured.clone()),
            Kind::FunRec(recursive) => {
                self.record(|recorder| recorder.choose(&rule::CALL_REC));
                (&recursive.function, captured.with_shared(recursive.name.term, &closure, rho))
            }
            _ => unreachable!("only functions have closures"),
        };
        let argument = self.evaluate(argument, rho)?;
        Ok(Next::Body(function.body, self.spares.bind(outer, function.parameter.term, argument)))
    }

    #[inline(never)]
    fn matching_arm(&mut self, id: Id, subject: Id, arms: &[Arm], rho: &Value) -> Evaluated<Id> {
        self.begin(&rule::MATCH, id);
        let value = self.evaluate(subject, rho)?;
        for (index, arm) in arms.iter().enumerate() {
            if let Some(pattern) = arm.pattern {
                let pattern = self.evaluate(pattern, rho)?;
                if !self.are_equal(&value, &pattern, id)? {
                    continue;
                }
            }
            self.record(|recorder| recorder.premise(3));
            self.condition(&MATCHES, |m| [m.recorder.terms.count(index + 1), m.term(&value)]);
            return Ok(arm.result);
        }
        let (shown, term) = (self.shown(&value), self.term(&value));
        let failure =
            Failure::new(self.tree[subject].span, format!("no arm of this `match` is for `{shown}`"));
        let failure =
            failure.label(format!("this is `{shown}`")).help("a last arm `| _ -> …` matches every value");
        let any = self.recorder.terms.notation("k");
        Err(self.fail(&rule::MATCH, &[(subject, &value)], (&MATCHES, &[any, term]), failure))
    }

    #[inline(never)]
    fn unary(&mut self, id: Id, operator: Unary, operand: Id, rho: &Value) -> Evaluated {
        let rule = match operator {
            Unary::Not => &rule::NOT,
            Unary::Negate => &rule::NEGATE,
            Unary::Head => &rule::HEAD,
            Unary::Tail => &rule::TAIL,
            Unary::IsEmpty => &rule::IS_EMPTY,
            Unary::Print => &rule::PRINT,
        };
        self.begin(rule, id);
        let value = self.evaluate(operand, rho)?;
        let (form, result) = match (operator, &value) {
            (Unary::Print, _) => return self.print(&value, id).map(|()| Value::Unit),
            (Unary::Not, _) => (&INVERTS, Value::from(!value.is_true())),
            (Unary::Negate, &Value::Int(number)) => (&NEGATES, wrapped(-number)),
            (Unary::IsEmpty, _) => (&TESTS_EMPTY, Value::from(value.cell().is_none())),
            (_, Value::Cell(first)) => {
                self.condition(&SPLITS, |m| [&value, &first.item, &first.rest].map(|value| m.term(value)));
                return Ok(if operator == Unary::Head { &first.item } else { &first.rest }.clone());
            }
            _ => {
                let span = self.tree[operand].span;
                let (subject, part) = (
                    self.recorder.sources.quote(span, "this sequence"),
                    if operator == Unary::Head { "head" } else { "tail" },
                );
                let failure = Failure::new(span, format!("{subject} is empty, so it has no {part}"));
                let failure = failure.label("this is `[]`").help("test it with `ise` first");
                let parts = [self.term(&value), Term::ANY, Term::ANY];
                return Err(self.fail(rule, &[(operand, &value)], (&SPLITS, &parts), failure));
            }
        };
        self.condition(form, |m| {
            let (operand, is_negative) = (m.term(&value), matches!(value, Value::Int(..0)));
            [
                if is_negative { m.recorder.terms.make(&PARENTHESES, &[operand]) } else { operand },
                m.term(&result),
            ]
        });
        Ok(result)
    }

    #[inline(always)]
    fn binary(&mut self, id: Id, operator: Binary, left: Id, right: Id, rho: &Value) -> Evaluated {
        self.begin(&rule::OPERATOR, id);
        let (first, second) = (self.evaluate(left, rho)?, self.evaluate(right, rho)?);
        let result = match (operator, &first, &second) {
            (Binary::Divide, _, Value::Int(0)) => return self.divide_by_zero((left, first), (right, second)),
            (Binary::Add, Value::Int(m), Value::Int(n)) => wrapped(m + n),
            (Binary::Subtract, Value::Int(m), Value::Int(n)) => wrapped(m - n),
            (Binary::Multiply, Value::Int(m), Value::Int(n)) => wrapped(m * n),
            (Binary::Divide, Value::Int(m), Value::Int(n)) => wrapped(m / n),
            (Binary::Less, Value::Int(m), Value::Int(n)) => Value::from(m < n),
            (Binary::AtMost, Value::Int(m), Value::Int(n)) => Value::from(m <= n),
            (Binary::And, ..) => Value::from(first.is_true() && second.is_true()),
            _ => Value::from(self.are_equal(&first, &second, id)? == (operator == Binary::Equal)),
        };
        self.condition(&APPLIES, |m| {
            [m.term(&first), m.recorder.terms.name(operator.sign()), m.term(&second), m.term(&result)]
        });
        Ok(result)
    }

    #[cold]
    #[inline(never)]
    fn divide_by_zero(&mut self, left: (Id, Value), right: (Id, Value)) -> Evaluated {
        let parts = [self.term(&left.1), self.recorder.terms.name("/"), self.term(&right.1), Term::ANY];
        let failure = self.division_by_zero(right.0);
        Err(self.fail(
            &rule::OPERATOR,
            &[(left.0, &left.1), (right.0, &right.1)],
            (&APPLIES, &parts),
            failure,
        ))
    }
}

fn wrapped(number: i64) -> Value {
    Value::Int((number as i32).into())
}
