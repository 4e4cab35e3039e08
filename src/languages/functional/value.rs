//! Values and environments. Whatever has parts is a chain of shared cells.

use std::cell::Cell as Slot;
use std::rc::Rc;

use la_arena::RawIdx;

use super::Id;
use crate::derivation::Term;

#[derive(Clone, Default)]
pub enum Value {
    Unit,
    Bool(bool),
    Int(i64),
    Real(f64),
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

thread_local! {
    static LIVE_CELLS: Slot<usize> = const { Slot::new(0) };
}

pub(super) fn live_cells() -> usize {
    LIVE_CELLS.get()
}

impl Value {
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
    fn release(&mut self) -> Option<Cell> {
        match std::mem::take(self) {
            Self::Cell(cell) => Rc::into_inner(cell),
            _ => None,
        }
    }

    #[inline]
    fn is_last_holder(&self) -> bool {
        matches!(self, Self::Cell(cell) if Rc::strong_count(cell) == 1)
    }
}

impl Drop for Cell {
    /// Frees a chain in a loop, since it can be longer than the stack is deep.
    #[inline]
    fn drop(&mut self) {
        LIVE_CELLS.set(LIVE_CELLS.get() - 1);
        if self.item.is_last_holder() || self.rest.is_last_holder() {
            let mut items = Vec::from_iter(self.item.release());
            let mut rest = self.rest.release();
            while let Some(mut cell) = rest.or_else(|| items.pop()) {
                items.extend(cell.item.release());
                rest = cell.rest.release();
            }
        }
    }
}
