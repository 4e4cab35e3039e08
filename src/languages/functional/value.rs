//! Values and environments. Whatever has parts is a chain of shared cells.

use std::cell::Cell as Slot;
use std::rc::Rc;

use la_arena::RawIdx;

use super::Id;
use crate::derivation::Term;

/// Every payload is one integer or pointer, so that a value is passed in two registers.
#[derive(Clone, Default)]
pub enum Value {
    Unit,
    True,
    False,
    Int(i64),
    /// The bits of an `f64`.
    Real(u64),
    /// The end of a chain: the empty sequence, or the initial environment.
    #[default]
    End,
    Cell(Rc<Cell>),
}

pub struct Cell {
    pub link: Link,
    pub item: Value,
    pub rest: Value,
    /// The chain from here on as a term, once it has been written.
    pub(super) term: Slot<Option<Term>>,
}

/// What a cell's item is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Link {
    /// The value of this name, in an environment.
    Binding(Term),
    Element,
    Component,
    /// The value of this label, in a record.
    Field(Term),
    /// The content of a sum whose other side has this type.
    Left(Term),
    Right(Term),
    /// The environment of the function that this expression declares.
    Closure(RawIdx),
}

/// The cells of finished calls, kept so that most calls allocate nothing.
#[derive(Default)]
pub struct Spares(Vec<Rc<Cell>>);

impl Spares {
    const MOST: usize = 64;

    #[inline(always)]
    pub fn keep(&mut self, environment: Value) {
        if let Value::Cell(mut cell) = environment
            && self.0.len() < Self::MOST
            && let Some(own) = Rc::get_mut(&mut cell)
        {
            (own.item, own.rest, own.term) = Default::default();
            self.0.push(cell);
        }
    }

    /// `outer.with(name, value)`, in a spare cell if there is one.
    #[inline(always)]
    pub fn bind(&mut self, outer: Value, name: Term, value: Value) -> Value {
        let Some(mut cell) = self.0.pop() else { return outer.with(name, value) };
        let own = Rc::get_mut(&mut cell).expect("nothing else holds a spare cell");
        (own.link, own.item, own.rest) = (Link::Binding(name), value, outer);
        Value::Cell(cell)
    }
}

thread_local! {
    static LIVE_CELLS: Slot<usize> = const { Slot::new(0) };
}

pub(super) fn live_cells() -> usize {
    LIVE_CELLS.get()
}

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        if truth { Self::True } else { Self::False }
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::Real(number.to_bits())
    }
}

impl Value {
    pub fn is_true(&self) -> bool {
        matches!(self, Self::True)
    }

    #[inline]
    pub fn linked(link: Link, item: Self, rest: Self) -> Self {
        LIVE_CELLS.set(LIVE_CELLS.get() + 1);
        Self::Cell(Rc::new(Cell { link, item, rest, term: Slot::new(None) }))
    }

    pub fn chain(items: impl DoubleEndedIterator<Item = (Link, Self)>) -> Self {
        items.rfold(Self::End, |rest, (link, item)| Self::linked(link, item, rest))
    }

    pub fn closure<K>(function: Id<K>, environment: &Self) -> Self {
        Self::linked(Link::Closure(function.into_raw()), environment.clone(), Self::End)
    }

    /// This environment with one more binding.
    #[inline]
    pub fn with(self, name: Term, value: Self) -> Self {
        Self::linked(Link::Binding(name), value, self)
    }

    /// `self.with(name, value)`. If `nearby` was just extended from that very environment, it is shared.
    #[inline(always)]
    pub fn with_shared(&self, name: Term, value: &Self, nearby: &Self) -> Self {
        let is_it =
            |cell: &Cell| cell.link == Link::Binding(name) && cell.item.is(value) && cell.rest.is(self);
        match nearby.cell().map(|cell| &cell.rest).filter(|outer| outer.cell().is_some_and(is_it)) {
            Some(outer) => outer.clone(),
            None => self.clone().with(name, value.clone()),
        }
    }

    /// Whether both are the very same chain.
    #[inline]
    fn is(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Cell(own), Self::Cell(other)) => Rc::ptr_eq(own, other),
            _ => matches!((self, other), (Self::End, Self::End)),
        }
    }

    #[inline]
    pub fn cell(&self) -> Option<&Cell> {
        match self {
            Self::Cell(cell) => Some(cell),
            _ => None,
        }
    }

    #[inline]
    pub fn cells(&self) -> impl Iterator<Item = &Cell> {
        std::iter::successors(self.cell(), |cell| cell.rest.cell())
    }

    /// The function and the environment of a closure.
    #[inline]
    pub fn as_closure<K>(&self) -> Option<(Id<K>, &Self)> {
        match self.cell()? {
            Cell { link: Link::Closure(function), item, .. } => Some((Id::from_raw(*function), item)),
            _ => None,
        }
    }

    /// Takes the cell out, if nothing else holds it.
    #[inline]
    fn release(&mut self) -> Option<Rc<Cell>> {
        match std::mem::take(self) {
            Self::Cell(cell) if Rc::strong_count(&cell) == 1 => Some(cell),
            _ => None,
        }
    }

    #[inline]
    fn is_last_holder(&self) -> bool {
        matches!(self, Self::Cell(cell) if Rc::strong_count(cell) == 1)
    }
}

impl Cell {
    /// Frees a chain in a loop, since it can be longer than the stack is deep.
    #[inline(never)]
    fn free_parts(&mut self) {
        let mut aside = Vec::new();
        let mut next = self.release_parts(&mut aside);
        while let Some(mut cell) = next.or_else(|| aside.pop()) {
            next = Rc::get_mut(&mut cell).and_then(|cell| cell.release_parts(&mut aside));
        }
    }

    #[inline]
    fn release_parts(&mut self, aside: &mut Vec<Rc<Self>>) -> Option<Rc<Self>> {
        if let Some(item) = self.item.release() {
            aside.push(item);
        }
        self.rest.release()
    }
}

impl Drop for Cell {
    #[inline]
    fn drop(&mut self) {
        LIVE_CELLS.set(LIVE_CELLS.get() - 1);
        if self.item.is_last_holder() || self.rest.is_last_holder() {
            self.free_parts();
        }
    }
}
