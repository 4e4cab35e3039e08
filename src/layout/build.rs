//! Builds the tree of each piece as its plans say.

use rustc_hash::FxHashMap;

use super::Gauge;
use super::fit::{List, Names, Placing, Plan, Shape, cited_extent, is_leaf};
use super::measure::folded_ending;
use super::tree::{Entry, Timing, Tree};
use crate::document::{Bar, Figure, fold_mark};
use crate::text::{Ink, Text, with_commas};

/// Judgments in the smallest tree that is cited wherever it stands, once it is a piece anyway.
const SMALLEST_WORTH_CITING: usize = 3;
/// Consecutive names that a list gives by the first and the last.
const SHORTEST_RANGE: usize = 4;

/// Where a figure is cut.
pub struct Cuts {
    pub plans: Vec<Plan>,
    pub names: Names,
    /// The steps that are cited even where their plans would draw them again.
    always_cited: Vec<bool>,
    pub numbers: FxHashMap<usize, usize>,
    pub ranges: FxHashMap<usize, Range>,
}

/// The pieces of a list too long to name each.
pub struct Range {
    pub first: usize,
    pub last: usize,
    /// More than there are pieces, if some are needed again.
    pub premises: usize,
}

pub struct Builder<'a> {
    gauge: &'a Gauge,
    figure: &'a Figure,
    cuts: &'a Cuts,
    clock: usize,
}

/// A premise as it will stand over its bar.
enum Placed {
    Tree(Tree),
    /// With whether it goes under the one before it.
    Entry(Entry, bool),
}

impl Cuts {
    pub fn none(plans: Vec<Plan>) -> Self {
        let (numbers, ranges) = Default::default();
        Self { always_cited: vec![false; plans.len()], plans, names: Names::default(), numbers, ranges }
    }

    pub fn new(gauge: &Gauge, figure: &Figure, plans: Vec<Plan>, names: Names) -> Self {
        let mut cuts = Self { names, ..Self::none(plans) };
        let mut is_piece = vec![false; figure.steps.len()];
        let mut pending = Vec::from_iter(figure.root());
        while let Some(step) = pending.pop() {
            if !std::mem::replace(&mut is_piece[step], true) {
                cuts.cited(gauge, figure, step, cuts.plans[step].as_piece, &mut pending);
            }
        }
        cuts.always_cited = figure
            .sizes()
            .into_iter()
            .zip(is_piece)
            .map(|(size, is_piece)| is_piece && size >= SMALLEST_WORTH_CITING)
            .collect();
        cuts
    }

    /// How each premise of a step stands, in one of its arrangements.
    fn placings(&self, gauge: &Gauge, figure: &Figure, step: usize, arrangement: usize) -> Vec<Placing> {
        let shape = self.plans[step].arrangements[arrangement].shape;
        let placing = |(place, premise): (usize, usize)| {
            let plan = &self.plans[premise];
            match shape {
                Shape::Whole => Placing::Inline(0),
                Shape::List(list) if list.shows(&figure.steps[premise], &plan.measured) => Placing::Under,
                Shape::List(_) => Placing::Named,
                Shape::Row(placings) => match placings[place] {
                    Placing::Inline(own) if self.always_cited[premise] => {
                        let cited = cited_extent(gauge, &plan.measured, self.names);
                        let is_smaller = cited.width <= plan.measured.base.width
                            && cited.height <= plan.arrangements[usize::from(own)].extent.height;
                        if is_smaller { Placing::Cited } else { Placing::Inline(own) }
                    }
                    placing => placing,
                },
            }
        };
        figure.steps[step].above().enumerate().map(placing).collect()
    }

    /// Adds the steps whose pieces an arrangement refers to, from left to right.
    pub fn cited(
        &self,
        gauge: &Gauge,
        figure: &Figure,
        step: usize,
        arrangement: usize,
        found: &mut Vec<usize>,
    ) {
        for (premise, placing) in
            figure.steps[step].above().zip(self.placings(gauge, figure, step, arrangement))
        {
            match placing {
                Placing::Inline(own) => self.cited(gauge, figure, premise, own.into(), found),
                Placing::Stacked | Placing::Under if is_leaf(&figure.steps[premise]) => {}
                _ => found.push(premise),
            }
        }
    }
}

impl<'a> Builder<'a> {
    pub fn new(gauge: &'a Gauge, figure: &'a Figure, cuts: &'a Cuts) -> Self {
        Self { gauge, figure, cuts, clock: 0 }
    }

    pub fn piece(&mut self, step: usize) -> Tree {
        self.tree(step, self.cuts.plans[step].as_piece)
    }

    fn tick(&mut self) -> Timing {
        self.clock += 1;
        Timing { enter: self.clock, leave: self.clock }
    }

    fn tree(&mut self, index: usize, arrangement: usize) -> Tree {
        let (gauge, plan, step) = (self.gauge, &self.cuts.plans[index], &self.figure.steps[index]);
        if step.is_condition() {
            return Tree::stack(gauge, 0.0, vec![self.entry(index)]);
        }
        let mut timing = self.tick();
        let mut premises = match plan.arrangements[arrangement].shape {
            Shape::List(list) => vec![self.list(index, list)],
            _ => self.row(index, arrangement),
        };
        if step.folded {
            premises.push(Tree { timing, ..Tree::text(gauge, fold_mark()) });
        } else if !premises.is_empty() && step.judgment.runs().any(|run| run.style.output) {
            timing.leave = self.tick().leave;
        }
        let (lines, label) = (plan.measured.lines.clone(), plan.measured.label.clone());
        Tree { timing, ..Tree::with_base(gauge, plan.measured.base, lines, label, step.bar(), premises) }
    }

    fn row(&mut self, index: usize, arrangement: usize) -> Vec<Tree> {
        let (gauge, step) = (self.gauge, &self.figure.steps[index]);
        let placings = self.cuts.placings(gauge, self.figure, index, arrangement);
        // The checker's order sets the clock, and the rule's order the places.
        let mut places: Vec<_> = (0..placings.len()).collect();
        places.sort_by_key(|&place| step.premises[place].turn);
        let mut placed: Vec<_> = places
            .into_iter()
            .map(|place| (place, self.premise(step.premises[place].index, placings[place])))
            .collect();
        placed.sort_by_key(|(place, _)| *place);
        let mut placed = placed.into_iter().map(|(_, premise)| premise).peekable();
        let mut row = Vec::new();
        while let Some(premise) = placed.next() {
            row.push(match premise {
                Placed::Tree(tree) => tree,
                Placed::Entry(first, _) => {
                    let mut entries = vec![first];
                    while let Some(Placed::Entry(entry, _)) =
                        placed.next_if(|next| matches!(next, Placed::Entry(_, true)))
                    {
                        entries.push(entry);
                    }
                    let is_tagged = entries.iter().any(|entry| !entry.tag.is_empty());
                    // Without a word, a condition would seem to follow from the piece over it.
                    for entry in entries.iter_mut().skip(1).filter(|entry| is_tagged && entry.tag.is_empty())
                    {
                        entry.tag = Text::new("and", Ink::Aside);
                    }
                    Tree::stack(
                        gauge,
                        if is_tagged { self.cuts.names.stack_margin(gauge) } else { 0.0 },
                        entries,
                    )
                }
            });
        }
        row
    }

    fn premise(&mut self, index: usize, placing: Placing) -> Placed {
        let gauge = self.gauge;
        Placed::Tree(match placing {
            Placing::Inline(arrangement) => self.tree(index, arrangement.into()),
            Placing::Stacked | Placing::Under => {
                return Placed::Entry(self.entry(index), placing == Placing::Under);
            }
            Placing::Named => Tree { timing: self.tick(), ..Tree::text(gauge, self.reference(index)) },
            Placing::Cited => {
                let (timing, lines) = (self.tick(), self.cuts.plans[index].measured.lines.clone());
                let name = Tree { timing, ..Tree::text(gauge, self.reference(index)) };
                Tree { timing, ..Tree::new(gauge, lines, Text::default(), Bar::None, vec![name]) }
            }
        })
    }

    fn reference(&self, index: usize) -> Text {
        self.figure.reference(self.cuts.numbers[&index], self.figure.steps[index].status)
    }

    fn entry(&mut self, index: usize) -> Entry {
        let step = &self.figure.steps[index];
        let tag = if is_leaf(step) { Text::default() } else { self.reference(index).with(":", Ink::Word) };
        let mut lines = self.cuts.plans[index].measured.lines.clone();
        if let Some(last) = lines.last_mut().filter(|_| step.folded) {
            last.append(&folded_ending());
        }
        Entry { tag, lines, timing: self.tick() }
    }

    fn list(&mut self, index: usize, list: List) -> Tree {
        let (gauge, cuts, steps) = (self.gauge, self.cuts, &self.figure.steps);
        let shows = |premise: usize| list.shows(&steps[premise], &cuts.plans[premise].measured);
        let mut range = cuts.ranges.get(&index).map(|range| range.text(self.figure));
        let mut entries = Vec::new();
        for run in steps[index].premises.chunk_by(|first, second| !shows(first.index) && !shows(second.index))
        {
            let lines = if shows(run[0].index) {
                entries.push(self.entry(run[0].index));
                continue;
            } else if list.is_range {
                range.take().map(|range| gauge.wrap(range, list.width)).unwrap_or_default()
            } else {
                self.names(run.iter().map(|premise| premise.index).collect(), list.names_per_line)
            };
            let timing = self.tick();
            entries.extend(lines.into_iter().map(|line| Entry {
                tag: Text::default(),
                lines: vec![line],
                timing,
            }));
        }
        Tree::stack(gauge, 0.0, entries)
    }

    /// `𝒟₂, 𝒟₅ … 𝒟₉`, in lines.
    fn names(&self, premises: Vec<usize>, per_line: usize) -> Vec<Text> {
        let (numbers, steps) = (&self.cuts.numbers, &self.figure.steps);
        let follows = |first: &usize, second: &usize| {
            numbers[first] + 1 == numbers[second] && steps[*first].status == steps[*second].status
        };
        let (mut lines, mut used) = (Vec::<Text>::new(), per_line);
        let mut add = |text: Text, room: usize| {
            used += room;
            match lines.last_mut().filter(|_| used <= per_line) {
                Some(line) => *line = std::mem::take(line).with("  ", Ink::Word).then(&text),
                None => {
                    used = room;
                    lines.push(text);
                }
            }
        };
        for run in premises.chunk_by(follows) {
            if run.len() >= SHORTEST_RANGE && per_line >= SHORTEST_RANGE {
                add(
                    self.reference(run[0]).with(" … ", Ink::Word).then(&self.reference(run[run.len() - 1])),
                    3,
                );
            } else {
                run.iter().for_each(|&premise| add(self.reference(premise), 1));
            }
        }
        lines
    }
}

impl Range {
    fn text(&self, figure: &Figure) -> Text {
        let mut text = figure.piece_name(self.first);
        if self.last > self.first {
            text = text.with(" … ", Ink::Word).then(&figure.piece_name(self.last));
        }
        if self.premises > self.last + 1 - self.first {
            text.push(&format!(" (as {} premises)", with_commas(self.premises)), Ink::Aside);
        }
        text
    }
}
