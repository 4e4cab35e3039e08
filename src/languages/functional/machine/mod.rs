//! Drives a language's evaluation rules. With `RECORD` off the same rules run and leave no derivation.

mod stop;

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::calls::{Call, Calls};
use super::value::Spares;
use super::value_terms::{Reach, Writer};
use super::{Id, Link, Tree, Value};
use crate::derivation::{Form, Recorder, Rule, Term};
use crate::languages::common::LOOKUP;
use crate::limits::{DEFAULT_RECORDED_STEPS, DEFAULT_STEPS, deep};
use crate::source::Span;
use stop::{Stop, Stuck};

/// Levels between two looks at the room that the stack has left.
const LEVELS_PER_STACK_CHECK: usize = 32;
/// Cells that a search passes for the price of one step.
const CELLS_PER_STEP: usize = 4;

pub trait Semantics: Sized {
    const ENVIRONMENT: &'static Form;
    const INITIAL: &'static Form;
    const TRUE: &'static Form;
    const FALSE: &'static Form;
    /// A hidden serial number, an environment and a function's `code`.
    const CLOSURE: &'static Form;

    /// Its arguments are the environment, the subject and the result.
    fn evaluation(&self) -> &'static Form;

    /// Begins the expression's rule, and establishes its premises up to one that gives its value.
    fn step<const RECORD: bool>(
        machine: &mut Machine<Self, RECORD>,
        id: Id<Self>,
        environment: &Value,
    ) -> Evaluated<Next<Self>>;

    /// The arms of `step` for names and numbers. They are half of all steps, and need none of the driver.
    fn leaf<const RECORD: bool>(
        machine: &mut Machine<Self, RECORD>,
        id: Id<Self>,
        environment: &Value,
    ) -> Option<Value>;

    /// A function, as its closure shows it.
    fn code(&self) -> Term;

    /// What a call calls, and its arguments as the environment of the body has them.
    fn callee(&self, tree: &Tree<Self>, environment: &Value) -> (Span, Vec<Value>);
}

pub type Evaluated<T = Value> = Result<T, Stuck>;

/// How a rule ends. A last premise is handed back, so that tail calls take no stack.
pub enum Next<K> {
    Value(Value),
    /// The value of this expression, in the same environment.
    Same(Id<K>),
    In(Id<K>, Value),
    /// Likewise, for the body of a function that is called.
    Body(Id<K>, Value),
}

/// A recorded application that waits for its value.
struct Goal<K> {
    id: Id<K>,
    environment: Term,
    defines: Option<Term>,
}

pub struct Machine<'a, K, const RECORD: bool> {
    pub tree: &'a Tree<K>,
    pub recorder: &'a mut Recorder,
    pub spares: Spares,
    /// See `Writer`.
    closures: Option<usize>,
    output: &'a mut Vec<String>,
    printed_bytes: usize,
    goals: Vec<Goal<K>>,
    /// Filled on the way out of an evaluation that is stuck.
    calls: Calls<K>,
    defined: FxHashSet<Term>,
    depth: usize,
    steps: u64,
    max_steps: u64,
    /// The step at which the limits are looked at again.
    next_audit: u64,
    stop: Option<Stop<K>>,
}

impl<'a, K: Semantics, const RECORD: bool> Machine<'a, K, RECORD> {
    pub fn new(
        tree: &'a Tree<K>,
        recorder: &'a mut Recorder,
        output: &'a mut Vec<String>,
        max_steps: Option<u64>,
    ) -> Self {
        recorder.start_evaluation();
        Self {
            tree,
            recorder,
            spares: Spares::default(),
            closures: None,
            output,
            printed_bytes: 0,
            goals: Vec::new(),
            calls: Calls::default(),
            defined: FxHashSet::default(),
            depth: 0,
            steps: 0,
            max_steps: max_steps.unwrap_or(if RECORD { DEFAULT_RECORDED_STEPS } else { DEFAULT_STEPS }),
            next_audit: 0,
            stop: None,
        }
    }

    /// For a program in which a function may be compared, and then equals only itself.
    pub fn telling_closures_apart(self, does: bool) -> Self {
        Self { closures: does.then_some(0), ..self }
    }

    /// The value, unless a run-time error is recorded.
    pub fn program(mut self, root: Id<K>) -> Option<Term> {
        let value = self.derive(root, &Value::End).and_then(|value| self.audit(root).map(|()| value));
        match value {
            Ok(value) => return Some(self.writer().value(&value, Reach::Whole)),
            Err(_) => self.report_stop(),
        }
        None
    }

    #[inline(always)]
    pub fn evaluate(&mut self, id: Id<K>, environment: &Value) -> Evaluated {
        if !RECORD && let Some(value) = K::leaf(self, id, environment) {
            self.steps += 1;
            return Ok(value);
        }
        self.depth += 1;
        let value = match self.depth % LEVELS_PER_STACK_CHECK {
            0 => self.derive_with_room(id, environment),
            _ => self.derive(id, environment),
        };
        self.depth -= 1;
        value
    }

    /// The values of these expressions, in order, as one chain.
    #[inline(never)]
    pub fn evaluate_chain(
        &mut self,
        parts: impl Iterator<Item = (Link, Id<K>)>,
        environment: &Value,
    ) -> Evaluated {
        let items = parts.map(|(link, id)| Ok((link, self.evaluate(id, environment)?)));
        Ok(Value::chain(items.collect::<Evaluated<Vec<_>>>()?.into_iter()))
    }

    #[cold]
    #[inline(never)]
    fn derive_with_room(&mut self, id: Id<K>, environment: &Value) -> Evaluated {
        deep(|| self.derive(id, environment))
    }

    /// Applies a rule, then the rule of its last premise, and so on until there is a value.
    fn derive(&mut self, mut id: Id<K>, outer: &Value) -> Evaluated {
        let goals = self.goals.len();
        let (mut environment, mut extended) = (outer, None);
        let (mut call, mut tail_calls) = (None, None::<Box<Calls<K>>>);
        let value = loop {
            match self.step(id, environment) {
                Ok(Next::Value(value)) => break Ok(value),
                Ok(Next::Same(next)) => id = next,
                Ok(Next::In(next, inner)) => {
                    (id, environment) = (next, extended.insert(inner));
                }
                Ok(Next::Body(body, inner)) => {
                    if let Some(caller) = call.take() {
                        tail_calls.get_or_insert_default().add_tail_call(caller);
                    }
                    environment = &call.insert(Call { site: id, environment: inner }).environment;
                    id = body;
                }
                Err(stuck) => {
                    self.record_fault(id, environment);
                    self.calls.add_unfinished(call.take(), tail_calls.take());
                    break Err(stuck);
                }
            }
        };
        if let Some(call) = call {
            self.spares.keep(call.environment);
        }
        if RECORD && self.stop.is_none() {
            self.conclude(goals, &value);
        }
        value
    }

    #[inline(always)]
    fn step(&mut self, id: Id<K>, environment: &Value) -> Evaluated<Next<K>> {
        self.charge(1, id)?;
        if RECORD {
            let environment = self.environment(environment);
            self.goals.push(Goal { id, environment, defines: None });
        }
        K::step(self, id, environment)
    }

    /// Concludes the goals from this one on, which all have the same value.
    fn conclude(&mut self, first: usize, value: &Evaluated) {
        let result = value.as_ref().map_or(Term::UNKNOWN, |value| self.term(value));
        for goal in self.goals.drain(first..).rev() {
            if value.is_err() {
                self.recorder.skip_rest();
            }
            let expr = &self.tree[goal.id];
            self.recorder.conclude(expr.kind.evaluation(), &[goal.environment, expr.subject, result]);
            goal.defines.into_iter().for_each(|name| self.recorder.define(name));
        }
    }

    #[inline]
    fn charge(&mut self, steps: u64, id: Id<K>) -> Evaluated<()> {
        self.steps += steps;
        if self.steps > self.next_audit { self.audit(id) } else { Ok(()) }
    }

    #[inline]
    pub fn begin(&mut self, rule: &'static Rule, id: Id<K>) {
        if RECORD {
            self.recorder.begin(rule, self.tree[id].span);
        }
    }

    /// Does something to the derivation, if there is one.
    #[inline]
    pub fn record(&mut self, change: impl FnOnce(&mut Recorder)) {
        if RECORD {
            change(self.recorder);
        }
    }

    #[inline]
    pub fn condition<const N: usize>(
        &mut self,
        form: &'static Form,
        parts: impl FnOnce(&mut Self) -> [Term; N],
    ) {
        if RECORD {
            let parts = parts(self);
            self.recorder.condition(form, &parts);
        }
    }

    /// Lets `--def` find the open application by this name, unless an earlier one has it.
    #[inline]
    pub fn define(&mut self, name: Term) {
        if RECORD
            && self.defined.insert(name)
            && let Some(goal) = self.goals.last_mut()
        {
            goal.defines = Some(name);
        }
    }

    /// Likewise for the latest premise.
    #[inline]
    pub fn define_premise(&mut self, name: Term) {
        if RECORD && self.defined.insert(name) {
            self.recorder.define(name);
        }
    }

    /// The premise that the environment gives `name` a value.
    #[inline(always)]
    pub fn look_up(&mut self, environment: &Value, name: Term) -> Value {
        let value = self.find(environment, |_, link| link == Link::Binding(name));
        self.condition(&LOOKUP, |machine| [machine.environment(environment), name, machine.term(&value)]);
        value
    }

    /// The first item of a chain with the wanted place or link. The typing rules ensure that there is one.
    #[inline]
    pub fn find(&mut self, chain: &Value, is_wanted: impl Fn(usize, Link) -> bool) -> Value {
        let mut cells = chain.cells().enumerate();
        let (place, cell) =
            cells.find(|(place, cell)| is_wanted(*place, cell.link)).expect("the program is well typed");
        self.steps += (place / CELLS_PER_STEP) as u64;
        cell.item.clone()
    }

    /// Equal in every part. A function equals only itself.
    #[inline(never)]
    pub fn are_equal(&mut self, left: &Value, right: &Value, id: Id<K>) -> Evaluated<bool> {
        let (mut next, mut pending) = (Some((left, right)), Vec::new());
        while let Some(pair) = next.take().or_else(|| pending.pop()) {
            match pair {
                (Value::Unit, Value::Unit) | (Value::End, Value::End) => {}
                (Value::True, Value::True) | (Value::False, Value::False) => {}
                (Value::Int(left), Value::Int(right)) if left == right => {}
                (Value::Cell(left), Value::Cell(right)) if Rc::ptr_eq(left, right) => {}
                (Value::Cell(left), Value::Cell(right)) if !matches!(left.link, Link::Closure(_)) => {
                    self.charge(1, id)?;
                    pending.push((&left.rest, &right.rest));
                    next = Some((&left.item, &right.item));
                }
                _ => return Ok(false),
            }
        }
        Ok(true)
    }

    pub fn print(&mut self, value: &Value, id: Id<K>) -> Evaluated<()> {
        let term = self.writer().value(value, Reach::Whole);
        let line = self.recorder.terms.show_whole(term, "a printed value");
        self.printed_bytes += line.len() + 1;
        self.audit(id).map(|()| self.output.push(line))
    }

    /// Whole in a derivation; in a message, only its start.
    #[inline(never)]
    pub fn term(&mut self, value: &Value) -> Term {
        self.writer().value(value, Self::REACH)
    }

    fn environment(&mut self, environment: &Value) -> Term {
        self.writer().environment(environment, Self::REACH)
    }

    const REACH: Reach = if RECORD { Reach::Whole } else { Reach::Cells(90) };

    fn writer(&mut self) -> Writer<'_, K> {
        Writer {
            terms: &mut self.recorder.terms,
            tree: self.tree,
            opens_closures: RECORD,
            closures: self.closures.as_mut(),
        }
    }
}
