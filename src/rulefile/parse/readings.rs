//! From a chart to the tree of its text. Readings that come to the same phrase count as one.

use super::earley::{Chart, NONE};
use super::lexer::Token;
use super::table::{Action, Look, Next, Table};
use super::tree::{Kind, PhraseId, Tree};
use crate::limits::{check_depth, deep};
use crate::rulefile::shape::Shape;
use crate::source::Span;

/// Two different phrases for the same text.
pub struct Ambiguity(pub [PhraseId; 2]);

pub struct Reader<'a> {
    table: &'a Table,
    chart: &'a Chart<'a>,
    tokens: &'a [Token],
    pub tree: &'a mut Tree,
    /// For each token.
    pub looks: Vec<Look>,
    /// By item. `Some(None)` while it is being read.
    done: Vec<Option<Option<PhraseId>>>,
    depth: usize,
    /// In a rule, `e` is an expression, though it could be a list of one too.
    prefers_plain: bool,
}

/// The parts of a production so far, in one or two ways.
type Readings = Vec<Vec<PhraseId>>;

impl<'a> Reader<'a> {
    pub fn new(
        table: &'a Table,
        chart: &'a Chart<'a>,
        tokens: &'a [Token],
        tree: &'a mut Tree,
        prefers_plain: bool,
    ) -> Self {
        let looks = vec![Look::default(); tokens.len()];
        Self {
            table,
            chart,
            tokens,
            tree,
            looks,
            done: vec![None; chart.items.len()],
            depth: 0,
            prefers_plain,
        }
    }

    pub fn whole(&mut self, root: u32) -> Result<PhraseId, Ambiguity> {
        match &self.parts(root, self.tokens.len() - 1)?[..] {
            [first, second] => Err(Ambiguity([first[0], second[0]])),
            only => Ok(only[0][0]),
        }
    }

    /// The phrase of a finished item that ends before this token. `None` if it would be a part of itself.
    fn phrase(&mut self, item: u32, end: usize) -> Result<Option<PhraseId>, Ambiguity> {
        if let Some(known) = self.done[item as usize] {
            return Ok(known);
        }
        self.done[item as usize] = Some(None);
        let own = self.chart.items[item as usize];
        let Next::End(action) = self.table.dots[own.dot as usize].next else {
            unreachable!("the item is finished")
        };
        let start = self.tokens[own.origin as usize].span.start;
        let span =
            Span::new(start, if end > own.origin as usize { self.tokens[end - 1].span.end } else { start });
        let nests = usize::from(!matches!(action, Action::Pass));
        check_depth(self.depth, span);
        self.depth += nests;
        let readings = deep(|| self.parts(item, end))?;
        self.depth -= nests;
        let mut phrases = readings.iter().map(|parts| self.act(action, span, parts));
        let phrase = phrases.next();
        if let Some(both) = phrase.zip(phrases.next()) {
            return Err(Ambiguity(both.into()));
        }
        self.done[item as usize] = Some(phrase);
        Ok(phrase)
    }

    fn parts(&mut self, item: u32, end: usize) -> Result<Readings, Ambiguity> {
        let own = self.chart.items[item as usize];
        if own.link == NONE {
            return Ok(vec![Vec::new()]);
        }
        let (mut readings, mut next): (Readings, _) = (Vec::new(), own.link);
        while next != NONE && (readings.len() < 2 || self.prefers_plain) {
            let link = self.chart.links[next as usize];
            next = link.earlier;
            let (part, start) = match self.table.dots[own.dot as usize - 1].next {
                Next::Token(_, look) => {
                    self.looks[end - 1] = look;
                    (None, end - 1)
                }
                _ => match self.phrase(link.child, end)? {
                    None => continue,
                    part => (part, self.chart.items[link.child as usize].origin as usize),
                },
            };
            let mut found = self.parts(link.previous, start)?;
            found.iter_mut().for_each(|parts| parts.extend(part));
            let unwritten = |readings: &Readings| {
                let counts = readings.first()?.iter().map(|&part| u64::from(self.tree[part].unwritten));
                Some(if self.prefers_plain { counts.sum() } else { 0 })
            };
            match (unwritten(&found), unwritten(&readings)) {
                (Some(new), Some(known)) if new == known && readings.len() < 2 => {}
                (Some(new), known) if known.is_none_or(|known| new < known) => {
                    readings = found;
                    continue;
                }
                _ => continue,
            }
            let digests =
                |parts: &[PhraseId]| parts.iter().map(|&part| self.tree[part].digest).collect::<Vec<_>>();
            let first = digests(&readings[0]);
            readings.extend(found.into_iter().find(|parts| digests(parts) != first));
        }
        Ok(readings)
    }

    fn act(&mut self, action: Action, span: Span, parts: &[PhraseId]) -> PhraseId {
        let tree = &mut *self.tree;
        match action {
            Action::Pass => parts[0],
            Action::Make(shape) => tree.add(Kind::Node(shape), span, parts),
            Action::MakeReversed(shape) => tree.add(
                Kind::Node(shape),
                span,
                &[&parts[parts.len() - 1..], &parts[..parts.len() - 1]].concat(),
            ),
            Action::Leaf(kind) => tree.add(kind, span, &[]),
            Action::Single(shape) => {
                let empty = tree.add(Kind::Node(Shape::Empty), Span::new(span.start, span.start), &[]);
                tree.add(Kind::Node(shape), span, &[empty, parts[0]])
            }
            Action::Finish => {
                let chain = std::iter::successors(Some(parts[0]), |&link| match tree[link].parts[..] {
                    [earlier, _] => Some(earlier),
                    _ => None,
                });
                let mut items: Vec<_> = chain.filter_map(|link| tree[link].parts.last().copied()).collect();
                items.reverse();
                items.extend(&parts[1..]);
                tree.add(Kind::Node(Shape::List), span, &items)
            }
        }
    }
}
