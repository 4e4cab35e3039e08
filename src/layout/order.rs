//! The order of the pieces, which gives them their numbers.
//!
//! Pieces come depth first, so statements keep the program's order. A small piece with no statement in it may wait a
//! few lines for a gap beside another.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::build::{Cuts, Range};
use super::fit::Shape;
use super::rows::GUTTER;
use super::{Gauge, Room, Thrift};
use crate::document::{Figure, Numbering, PIECE_LETTER};

/// The part of the width up to which a piece may wait.
const SMALL: f32 = 0.5;
/// The part of the width from which waiting pieces get a line of their own.
const FULL: f32 = 0.7;
const MOST_LINES_TO_WAIT: usize = 6;
/// Small pieces that are tried in one gap.
const MOST_TRIED: usize = 12;

pub struct Numbered {
    pub step: usize,
    /// The root has none.
    pub number: Option<usize>,
}

struct Waiting {
    step: usize,
    since_line: usize,
}

struct Sequencer<'a> {
    cuts: &'a mut Cuts,
    gauge: &'a Gauge,
    figure: &'a Figure,
    numbering: &'a mut Numbering,
    width: f32,
    thrift: Thrift,
    has_statement: Vec<bool>,
    order: Vec<Numbered>,
    /// Pieces that are cited and not yet placed. The next is last.
    pending: Vec<usize>,
    waiting: VecDeque<Waiting>,
    line: usize,
    /// The width that is left on that line.
    spare: f32,
}

pub fn reading_order(
    cuts: &mut Cuts,
    gauge: &Gauge,
    figure: &Figure,
    Room { width, thrift, .. }: Room,
    numbering: &mut Numbering,
) -> Vec<Numbered> {
    let mut has_statement: Vec<bool> = Vec::with_capacity(figure.steps.len());
    for step in &figure.steps {
        has_statement.push(step.is_landmark || step.above().any(|above| has_statement[above]));
    }
    let order = vec![Numbered { step: figure.steps.len() - 1, number: None }];
    let (pending, waiting) = Default::default();
    let mut sequencer = Sequencer {
        cuts,
        gauge,
        figure,
        numbering,
        width,
        thrift,
        has_statement,
        order,
        pending,
        waiting,
        line: 0,
        spare: 0.0,
    };
    sequencer.follow(0);
    while let Some(step) = sequencer.next() {
        sequencer.place(step);
        sequencer.follow(sequencer.order.len() - 1);
    }
    sequencer.order
}

impl Sequencer<'_> {
    fn width_of(&self, step: usize) -> f32 {
        let plan = &self.cuts.plans[step];
        self.cuts.names.margin + plan.arrangements[plan.as_piece].extent.width + GUTTER
    }

    fn is_placed(&self, step: usize) -> bool {
        self.cuts.numbers.contains_key(&step)
    }

    fn may_wait(&self, step: usize) -> bool {
        self.thrift >= Thrift::FillGaps
            && !self.has_statement[step]
            && self.width_of(step) <= SMALL * (self.width + GUTTER)
    }

    fn next(&mut self) -> Option<usize> {
        while let Some(&step) =
            self.pending.last().filter(|&&step| self.is_placed(step) || self.may_wait(step))
        {
            self.pending.pop();
            self.waiting.push_back(Waiting { step, since_line: self.line });
        }
        while self.waiting.front().is_some_and(|first| self.is_placed(first.step)) {
            self.waiting.pop_front();
        }
        let tried = || {
            self.waiting
                .iter()
                .map(|waiting| waiting.step)
                .take(MOST_TRIED)
                .filter(|&step| !self.is_placed(step))
        };
        if let Some(filler) = tried().find(|&step| self.width_of(step) <= self.spare) {
            return Some(filler);
        }
        let next_fits = self.pending.last().is_some_and(|&step| self.width_of(step) <= self.spare);
        let fill_a_line = tried().map(|step| self.width_of(step)).sum::<f32>() > FULL * self.width;
        let is_overdue = |first: &&Waiting| {
            self.pending.is_empty()
                || !next_fits && (fill_a_line || self.line - first.since_line >= MOST_LINES_TO_WAIT)
        };
        self.waiting.front().filter(is_overdue).map(|first| first.step).or_else(|| self.pending.pop())
    }

    fn place(&mut self, step: usize) -> usize {
        if self.width_of(step) > self.spare {
            (self.line, self.spare) = (self.line + 1, self.width + GUTTER);
        }
        self.spare -= self.width_of(step);
        let number = self.numbering.next(PIECE_LETTER);
        self.cuts.numbers.entry(step).or_insert(number);
        self.order.push(Numbered { step, number: Some(number) });
        number
    }

    /// Notes what the pieces from this place on cite. The pieces of a range are placed at once, before their own.
    fn follow(&mut self, mut place: usize) {
        let mut found = Vec::new();
        while let Some(&Numbered { step, .. }) = self.order.get(place) {
            place += 1;
            let (plan, mut cited) = (&self.cuts.plans[step], Vec::new());
            self.cuts.cited(self.gauge, self.figure, step, plan.as_piece, &mut cited);
            if !matches!(plan.arrangements[plan.as_piece].shape, Shape::List(list) if list.is_range) {
                found.extend(cited);
            } else if !self.cuts.ranges.contains_key(&step) {
                let (premises, mut seen) = (cited.len(), FxHashSet::default());
                cited.retain(|&premise| seen.insert(premise));
                let numbers: Vec<_> = cited.into_iter().map(|premise| self.place(premise)).collect();
                self.cuts
                    .ranges
                    .insert(step, Range { first: numbers[0], last: numbers[numbers.len() - 1], premises });
            }
        }
        self.pending.extend(found.into_iter().rev());
    }
}
