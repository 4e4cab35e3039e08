//! The functions that every rule file has: on maps, names, numbers and sets.

use rustc_hash::FxHashSet;

use super::matcher::{Cause, FALSE, Halt, Matcher};
use super::store::{Head, Term};
use crate::limits::exceed;
use crate::rulefile::shape::{Call, Shape};

impl Matcher<'_, '_> {
    pub fn call(&mut self, call: Call, parts: &[Term]) -> Result<Term, Halt> {
        match call {
            Call::Lookup => {
                let (map, key) = (parts[0], self.ground(parts[1])?);
                let (_, entry) = self.find(map, key)?;
                entry
                    .and_then(|(_, entry)| self.store.parts(entry).get(1).copied())
                    .ok_or(Halt::False(Cause::Unbound { map, key }))
            }
            Call::Update(constructor) => {
                let key = self.ground(parts[1])?;
                let entry = self.store.node(Shape::Phrase(constructor), &[key, parts[2]]);
                let (later, rest) = match self.find(parts[0], key)? {
                    (later, Some((rest, _))) => (later, rest),
                    (_, None) => (0, parts[0]),
                };
                let map = self.resolve(parts[0]);
                let (mut entries, _) = self.store.entries(map);
                entries.truncate(later);
                entries.push(entry);
                Ok(self.extended(rest, Shape::Extend, entries))
            }
            Call::Join => {
                let back = self.resolve(parts[1]);
                let (entries, base) = self.store.entries(back);
                let shape =
                    self.store.shape(back).filter(|_| !self.store.is_unknown(base)).ok_or(Halt::Stuck)?;
                Ok(self.extended(parts[0], shape, entries))
            }
            Call::Append { is_set } => {
                let entries = self.store.parts(parts[1]).iter().rev().copied().collect();
                Ok(self.extended(parts[0], if is_set { Shape::Insert } else { Shape::Extend }, entries))
            }
            Call::Plug(_) => {
                let context = self.ground(parts[0])?;
                Ok(self.plug(context, parts[1]))
            }
            Call::Swap => Ok(self.store.node(Shape::Tuple, parts)),
            Call::Substitute => {
                let (swaps, body) = (self.resolve(parts[0]), self.ground(parts[1])?);
                let swaps: Vec<_> = self
                    .store
                    .parts(swaps)
                    .iter()
                    .map(|&swap| (self.store.parts(swap)[0], self.store.parts(swap)[1]))
                    .collect();
                let is_undecided = |&(name, value): &(Term, Term)| {
                    let could_capture = self.store.has_binder(body) && !self.store.is_ground(value);
                    !self.store.is_ground(name) || could_capture && self.store.free(body).contains(&name)
                };
                if swaps.iter().any(is_undecided) {
                    return Err(Halt::Stuck);
                }
                Ok(self.store.substitute(body, &swaps))
            }
            Call::Generalise(quantifier) => self.generalise(quantifier, parts[0], parts[1]),
            Call::Instantiate(sort) => self.instantiate(parts[0], sort),
            Call::And | Call::Or | Call::Not => {
                let first = self.truth(parts[0])?;
                let second = if call == Call::Not { false } else { self.truth(parts[1])? };
                Ok(self.of_truth(if call == Call::And {
                    first && second
                } else if call == Call::Or {
                    first || second
                } else {
                    !first
                }))
            }
            Call::Domain
            | Call::Free { .. }
            | Call::SetOf
            | Call::Union
            | Call::Intersection
            | Call::Difference => {
                let mut elements = self.set(call, parts)?;
                elements.sort_unstable_by_key(|&own| std::cmp::Reverse(self.store.rank(own)));
                let empty = self.store.node(Shape::Empty, &[]);
                Ok(self.extended(empty, Shape::Insert, elements))
            }
            Call::Same | Call::Different => {
                let [left, right] = [self.ground(parts[0])?, self.ground(parts[1])?];
                let is_same = self.unify(left, right).is_ok();
                Ok(self.of_truth(is_same == (call == Call::Same)))
            }
            _ => self.arithmetic(call, parts),
        }
    }

    pub fn ground(&mut self, term: Term) -> Result<Term, Halt> {
        let term = self.resolve(term);
        if self.store.is_ground(term) { Ok(term) } else { Err(Halt::Stuck) }
    }

    /// `entries` has the latest first.
    fn extended(&mut self, base: Term, shape: Shape, entries: Vec<Term>) -> Term {
        entries.into_iter().rev().fold(base, |rest, entry| self.store.node(shape, &[rest, entry]))
    }

    /// How many entries come after the latest one for a key, and that entry after the map that it extends.
    fn find(&mut self, map: Term, key: Term) -> Result<(usize, Option<(Term, Term)>), Halt> {
        let (mut map, mut later) = (self.walk(map), 0);
        while let (Some(Shape::Extend), &[rest, entry]) = (self.store.shape(map), self.store.parts(map)) {
            let entry = self.walk(entry);
            let own = self.store.key(entry);
            if own == key || !self.store.is_ground(own) && self.ground(own)? == key {
                self.store.spend(later / 4);
                return Ok((later, Some((rest, entry))));
            }
            (map, later) = (self.walk(rest), later + 1);
        }
        self.store.spend(later / 4);
        if self.store.is_unknown(map) { Err(Halt::Stuck) } else { Ok((later, None)) }
    }

    /// Two contexts that come to this one when they are joined.
    pub fn split(&mut self, whole: Term) -> Result<(Term, Term), Halt> {
        let (shape, (entries, empty)) = (self.store.shape(whole).ok_or(FALSE)?, self.store.entries(whole));
        let (mut front, mut back) = (Vec::new(), Vec::new());
        let count = if shape == Shape::Insert { 0 } else { self.pick(entries.len() + 1)? };
        for (index, entry) in entries.into_iter().enumerate() {
            let side = if shape == Shape::Insert { self.pick(2)? } else { usize::from(index < count) };
            if side == 0 { &mut front } else { &mut back }.push(entry);
        }
        Ok((self.extended(empty, shape, front), self.extended(empty, shape, back)))
    }

    /// Of a list, a set or a map, in order. A hidden entry of a map is none.
    pub fn members(&mut self, collection: Term) -> Result<Vec<Term>, Halt> {
        let collection = self.resolve(collection);
        if self.store.shape(collection) == Some(Shape::List) {
            self.store.spend(self.store.parts(collection).len() / 4);
            return Ok(self.store.parts(collection).to_vec());
        }
        let (mut entries, base) = self.store.entries(collection);
        let key = |entry: Term| Some(self.store.key(entry)).filter(|&key| self.store.is_ground(key));
        let is_map = self.store.shape(collection) == Some(Shape::Extend);
        if self.store.is_unknown(base) || is_map && entries.iter().any(|&entry| key(entry).is_none()) {
            return Err(Halt::Stuck);
        }
        let mut seen = FxHashSet::default();
        entries.retain(|&entry| !is_map || seen.insert(key(entry)));
        entries.reverse();
        Ok(entries)
    }

    pub fn set(&mut self, call: Call, parts: &[Term]) -> Result<Vec<Term>, Halt> {
        if let Call::Free { .. } = call {
            let (phrase, grammar) = (self.ground(parts[0])?, self.store.grammar);
            let free = self.store.free(phrase);
            return Ok(free
                .iter()
                .copied()
                .filter(|&name| self.store.class(name).is_some_and(|class| grammar.is_variable(class)))
                .collect());
        }
        let mut first = self.members(parts[0])?;
        match call {
            Call::Domain => first.iter_mut().for_each(|entry| *entry = self.store.key(*entry)),
            Call::Union => first.extend(self.members(parts[1])?),
            Call::Intersection | Call::Difference => {
                let (_, second) = (self.ground(parts[0])?, self.ground(parts[1])?);
                let second: FxHashSet<_> = self.members(second)?.into_iter().collect();
                first.retain(|own| second.contains(own) == (call == Call::Intersection));
            }
            _ => {}
        }
        Ok(first)
    }

    /// A grammar without truth values still has comparisons, which then give 0 or 1.
    fn of_truth(&mut self, truth: bool) -> Term {
        match self.store.grammar.truths {
            Some(constructors) => self.store.node(Shape::Phrase(constructors[usize::from(truth)]), &[]),
            None => self.store.leaf(Head::Integer(truth.into())),
        }
    }

    pub fn truth(&mut self, term: Term) -> Result<bool, Halt> {
        let term = self.ground(term)?;
        [false, true].into_iter().find(|&truth| self.of_truth(truth) == term).ok_or(FALSE)
    }

    fn arithmetic(&mut self, call: Call, parts: &[Term]) -> Result<Term, Halt> {
        let mut numbers = [0; 3];
        for (number, &part) in numbers.iter_mut().zip(parts) {
            let part = self.ground(part)?;
            let Head::Integer(own) = self.store.head(part) else { return Err(FALSE) };
            *number = own;
        }
        let [left, right, third] = numbers;
        let number = match call {
            Call::Divide | Call::Remainder if right == 0 => return Err(FALSE),
            Call::Add => left.checked_add(right),
            Call::Subtract => left.checked_sub(right),
            Call::Multiply => left.checked_mul(right),
            Call::Divide => left.checked_div(right),
            Call::Remainder => left.checked_rem(right),
            Call::Negate => left.checked_neg(),
            Call::Less => return Ok(self.of_truth(left < right)),
            Call::AtMost => return Ok(self.of_truth(left <= right)),
            Call::Greater => return Ok(self.of_truth(left > right)),
            Call::AtLeast => return Ok(self.of_truth(left >= right)),
            Call::Between => return Ok(self.of_truth(left <= right && right <= third)),
            _ => return Err(Halt::Stuck),
        };
        let number = number.unwrap_or_else(|| {
            exceed("a number in this derivation needs more than 64 bits".to_owned(), None)
        });
        Ok(self.store.leaf(Head::Integer(number)))
    }
}
