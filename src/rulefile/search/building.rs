//! Builds terms from the patterns of a rule.

use super::matcher::{Halt, Manner, Matcher};
use super::store::{Head, Term};
use crate::rulefile::grammar::{ANYTHING, Metavariable};
use crate::rulefile::rules::{MetaId, Pattern, Range, Segment, bits};
use crate::rulefile::shape::Shape;

impl<'r> Matcher<'_, 'r> {
    /// A metavariable without a value gets an unknown.
    pub fn build(&mut self, pattern: &'r Pattern, manner: Manner) -> Result<Term, Halt> {
        let built = match pattern {
            Pattern::Meta(meta) => Ok(self.built_variable(*meta, None, manner)),
            Pattern::Element { family, index } if matches!(manner, Manner::Quoting | Manner::Asking) => self
                .index(index)
                .map(|position| self.built_variable(*family, Some(position), manner))
                .ok_or(Halt::Stuck),
            Pattern::Element { family, index } => self
                .position(*family, index)
                .map(|position| self.built_variable(*family, Some(position), manner)),
            Pattern::Integer(number) => Ok(self.store.leaf(Head::Integer(*number))),
            Pattern::Quoted(text) => Ok(self.store.quoted(text)),
            Pattern::List(segments) => self.built_list(segments, manner),
            Pattern::Node(Shape::Call(_), _) if manner == Manner::Owing => Err(Halt::Stuck),
            Pattern::Node(shape, parts) => {
                let parts =
                    parts.iter().map(|part| self.build(part, manner)).collect::<Result<Vec<_>, _>>()?;
                match *shape {
                    Shape::Call(call) if manner == Manner::Evaluating => self.call(call, &parts),
                    shape => Ok(self.store.node(shape, &parts)),
                }
            }
        };
        match (built, pattern) {
            (Err(Halt::Stuck), _) if manner == Manner::Owing => {
                let unknown = self.state.bindings.fresh(self.store, ANYTHING);
                self.owe(pattern, unknown);
                Ok(unknown)
            }
            (Err(Halt::Stuck), Pattern::Element { family, index }) if manner != Manner::Evaluating => {
                let letters =
                    index.variables.iter().map(|&meta| self.state.rule.metas[meta].written.stem.as_str());
                Ok(self.written(*family, letters.collect::<Vec<_>>().join("+")))
            }
            _ => built,
        }
    }

    /// For showing, which cannot fail.
    pub fn quote(&mut self, pattern: &'r Pattern, manner: Manner) -> Term {
        self.build(pattern, manner).unwrap_or_else(|_| self.store.written("…"))
    }

    fn written(&mut self, meta: MetaId, index: String) -> Term {
        let own = &self.state.rule.metas[meta].written;
        self.store.written(&if index.is_empty() {
            own.markup()
        } else {
            Metavariable { index, ..own.clone() }.markup()
        })
    }

    fn built_variable(&mut self, meta: MetaId, position: Option<i64>, manner: Manner) -> Term {
        match self.value(meta, position) {
            Some(known) => known,
            None if manner == Manner::Asking => {
                self.written(meta, position.map(|own| own.to_string()).unwrap_or_default())
            }
            None => {
                let unknown = self.state.bindings.fresh(self.store, self.state.rule.sort(meta));
                let _ = self.assign(meta, position, unknown);
                unknown
            }
        }
    }

    /// In `c1, ..., ck` the `k` can be any place among `c`s whose number is known.
    fn pick_end(&mut self, range: &Range, item: &Pattern) -> Result<(), Halt> {
        let lasts = bits(item.metas()).filter_map(|family| self.state.rule.metas[family].last.as_ref());
        match (
            self.index(&range.from),
            self.index(&range.to),
            lasts.filter_map(|last| self.index(last)).min(),
        ) {
            (Some(from), None, Some(last)) => {
                let length = self.pick((last + 2 - from).max(0) as usize)?;
                self.solve(&range.to, from + length as i64 - 1)
            }
            _ => Ok(()),
        }
    }

    fn built_list(&mut self, segments: &'r [Segment], manner: Manner) -> Result<Term, Halt> {
        let (outer, mut items) = (self.running, Vec::new());
        for segment in segments {
            if let (Segment::Many(range, item), Manner::Evaluating) = (segment, manner) {
                self.pick_end(range, item)?;
            }
            match segment {
                Segment::One(item) => items.push(self.build(item, manner)?),
                Segment::Many(range, item) if let Some(indices) = self.range(range) => {
                    let start = items.len();
                    for running in indices {
                        self.running = running;
                        self.store.spend(1);
                        items.push(self.build(item, manner)?);
                    }
                    if range.is_reversed {
                        items[start..].reverse();
                    }
                    self.running = outer;
                }
                _ if matches!(manner, Manner::Quoting | Manner::Asking) => {
                    items.push(self.store.written("…"))
                }
                _ => return Err(Halt::Stuck),
            }
        }
        Ok(self.store.node(Shape::List, &items))
    }
}
