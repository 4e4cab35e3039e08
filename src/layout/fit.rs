//! Decides where a tree that is too large for the page is cut.
//!
//! Working from the leaves, a step keeps all its premises while it fits. When it does not, its widest
//! premises become pieces of their own; failing that, it becomes a piece itself, with its premises in rows.

use super::Gauge;
use super::tree::{Base, Extent};
use crate::document::{Bar, Figure, Step, fold_mark, piece_name};
use crate::text::Text;

/// Judgments in the smallest tree that is worth cutting off, alone or as one of two.
const SMALLEST_PIECE: usize = 4;
const SMALLEST_OF_TWO_PIECES: usize = 10;
/// Levels that one tree may have: mathpartir runs out of groups not far above this.
const MOST_LEVELS: f32 = 30.0;

#[derive(Clone, Copy)]
pub struct Room {
    pub width: f32,
    pub height: f32,
}

/// How a premise appears over its bar.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Appearance {
    Inline,
    /// The name of its piece, over its judgment.
    Cited,
    /// The name alone.
    Named,
}

pub struct Plan {
    pub lines: Vec<Text>,
    pub label: Text,
    pub premises: Vec<(usize, Appearance)>,
    /// Whether the premises stand in rows, which only the root of a piece can have.
    pub in_rows: bool,
    base: Base,
    extent: Extent,
}

struct Fitter<'a> {
    gauge: &'a Gauge,
    steps: &'a [Step],
    sizes: Vec<usize>,
    plans: Vec<Plan>,
    /// The widest name that a piece can get.
    name: Extent,
}

/// A plan for each step, if the whole tree fits.
pub fn whole(gauge: &Gauge, figure: &Figure, room: Room) -> Option<Vec<Plan>> {
    let mut fitter = Fitter::new(gauge, figure, 0);
    let room = Room { height: room.height.min(MOST_LEVELS * (gauge.line + gauge.bar)), ..room };
    for step in &figure.steps {
        let plan = fitter.uncut(step, room);
        fitter.fits(&plan, room).then(|| fitter.plans.push(plan))?;
    }
    Some(fitter.plans)
}

/// A plan for each step. `earlier_pieces` tells how long names may get.
pub fn fit(gauge: &Gauge, figure: &Figure, room: Room, earlier_pieces: usize) -> Vec<Plan> {
    whole(gauge, figure, room).unwrap_or_else(|| {
        let mut fitter = Fitter::new(gauge, figure, earlier_pieces);
        // Lower pieces leave less white space at the foot of a page.
        let room = Room { height: room.height.min(0.6 * MOST_LEVELS * (gauge.line + gauge.bar)), ..room };
        let mut is_piece = figure.repeated();
        for (index, step) in figure.steps.iter().enumerate() {
            let plan = fitter.plan(step, &is_piece, room);
            is_piece[index] |= plan.in_rows;
            plan.premises.iter().for_each(|&(premise, how)| is_piece[premise] |= how != Appearance::Inline);
            fitter.plans.push(plan);
        }
        fitter.plans
    })
}

impl<'a> Fitter<'a> {
    fn new(gauge: &'a Gauge, figure: &'a Figure, earlier_pieces: usize) -> Self {
        let name = [piece_name(earlier_pieces + figure.steps.len())];
        let name = Base::new(gauge, &name, &Text::default(), Bar::None).place(gauge, []).extent;
        Self { gauge, steps: &figure.steps, sizes: figure.sizes(), plans: Vec::new(), name }
    }

    fn uncut(&self, step: &Step, room: Room) -> Plan {
        let gauge = self.gauge;
        let mut label = gauge.drawable(step.label());
        if gauge.width(&label) > room.width / 2.0 {
            label = gauge.drawable(Step { line: None, ..step.clone() }.label());
        }
        let lines = gauge.wrap(step.marked(), room.width - Base::new(gauge, &[], &label, Bar::None).label);
        let base = Base::new(gauge, &lines, &label, step.bar());
        let premises: Vec<_> =
            step.premises().into_iter().map(|premise| (premise, Appearance::Inline)).collect();
        let extent = match step.folded {
            true => {
                let mark = Base::new(gauge, &[fold_mark()], &Text::default(), Bar::None).place(gauge, []);
                base.place(gauge, [mark.extent]).extent
            }
            false => self.extent(base, &premises),
        };
        Plan { lines, label, premises, in_rows: false, base, extent }
    }

    fn plan(&self, step: &Step, is_piece: &[bool], room: Room) -> Plan {
        let mut plan = self.uncut(step, room);
        if plan.premises.is_empty() {
            return plan;
        }
        for (premise, how) in &mut plan.premises {
            let is_too_tall = self.plans[*premise].extent.height + plan.base.height > room.height;
            if is_piece[*premise] || is_too_tall && self.sizes[*premise] > 1 {
                *how = Appearance::Cited;
            }
        }
        let in_rows = plan.premises.clone();
        for premises in self.attempts(&in_rows) {
            plan = Plan { extent: self.extent(plan.base, &premises), premises, ..plan };
            if self.fits(&plan, room) {
                return plan;
            }
        }
        Plan { premises: in_rows, in_rows: true, ..plan }
    }

    /// Ways to set the premises in one row, the best first.
    fn attempts(&self, premises: &[(usize, Appearance)]) -> Vec<Vec<(usize, Appearance)>> {
        let is_few = premises.len() <= 3;
        let gain = |index: usize| {
            let saved = self.plans[index].extent.width - self.plans[index].base.width;
            if self.steps[index].is_landmark { 1.5 * saved } else { saved }
        };
        let inline =
            premises.iter().filter(|premise| premise.1 == Appearance::Inline).map(|premise| premise.0);
        let mut candidates: Vec<_> = inline.filter(|&index| self.sizes[index] >= SMALLEST_PIECE).collect();
        candidates.sort_by(|&first, &second| gain(second).total_cmp(&gain(first)));
        let is_large = |&index: &usize| self.sizes[index] >= SMALLEST_OF_TWO_PIECES;
        let allows_two = is_few && candidates.iter().take(2).all(is_large);
        let most_cuts = candidates.len().min(if allows_two { 2 } else { 1 });
        let cut = |count: usize, reference: Appearance| {
            let is_cut = |&(index, how): &(usize, Appearance)| {
                how != Appearance::Inline || candidates[..count].contains(&index)
            };
            premises
                .iter()
                .map(|premise| if is_cut(premise) { (premise.0, reference) } else { *premise })
                .collect()
        };
        let cited = (0..=most_cuts).map(|count| cut(count, Appearance::Cited));
        // Statements read better in rows than as bare names.
        let allows_names = is_few && !premises.iter().all(|premise| self.steps[premise.0].is_landmark);
        cited
            .chain((0..=most_cuts).filter(|_| allows_names).map(|count| cut(count, Appearance::Named)))
            .collect()
    }

    fn extent(&self, base: Base, premises: &[(usize, Appearance)]) -> Extent {
        let extents = premises.iter().map(|&(index, how)| match how {
            Appearance::Inline => self.plans[index].extent,
            Appearance::Cited => {
                Base { label: 0.0, ..self.plans[index].base }.place(self.gauge, [self.name]).extent
            }
            Appearance::Named => self.name,
        });
        base.place(self.gauge, extents).extent
    }

    fn fits(&self, plan: &Plan, room: Room) -> bool {
        let Extent { width, height, .. } = plan.extent;
        width <= room.width + 0.01 && height <= room.height && plan.premises.len() <= self.gauge.most_premises
    }
}
