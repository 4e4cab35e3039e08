//! Builds the trees that the plans call for, and numbers them in reading order.

use rustc_hash::FxHashMap;

use super::Gauge;
use super::fit::{Appearance, Plan, Room, fit, whole};
use super::pack::{GUTTER, pack, row_width};
use super::tree::{Timing, Tree};
use crate::document::{Bar, Figure, Numbering, fold_mark, piece_name};
use crate::text::Text;

pub const PIECE_LETTER: &str = "𝒟";

pub struct Piece {
    /// The root has none.
    pub number: Option<usize>,
    /// The step that it derives.
    pub step: usize,
    /// Premises that do not fit over the bar side by side.
    pub rows: Vec<Vec<Tree>>,
    pub tree: Tree,
}

/// The tree in one piece, if it fits.
pub fn whole_tree(gauge: &Gauge, figure: &Figure, room: Room) -> Option<Tree> {
    let plans = whole(gauge, figure, room)?;
    let mut builder = Builder { gauge, figure, plans: &plans, numbers: FxHashMap::default(), clock: 0 };
    Some(builder.piece(figure.root()?, room).tree)
}

/// The root's piece first, and each other piece after the first one that cites it.
pub fn pieces(gauge: &Gauge, figure: &Figure, room: Room, numbering: &mut Numbering) -> Vec<Piece> {
    let plans = fit(gauge, figure, room, numbering.last(PIECE_LETTER));
    let (mut order, mut numbers) = (Vec::new(), FxHashMap::default());
    let mut pending = Vec::from_iter(figure.root());
    while let Some(step) = pending.pop() {
        if numbers.contains_key(&step) {
            continue;
        }
        if !order.is_empty() {
            numbers.insert(step, numbering.next(PIECE_LETTER));
        }
        order.push(step);
        let first = pending.len();
        cited(&plans, step, &mut pending);
        pending[first..].reverse();
    }
    let mut builder = Builder { gauge, figure, plans: &plans, numbers, clock: 0 };
    order.into_iter().map(|step| builder.piece(step, room)).collect()
}

fn cited(plans: &[Plan], step: usize, found: &mut Vec<usize>) {
    for &(premise, how) in &plans[step].premises {
        match how {
            Appearance::Inline => cited(plans, premise, found),
            _ => found.push(premise),
        }
    }
}

struct Builder<'a> {
    gauge: &'a Gauge,
    figure: &'a Figure,
    plans: &'a [Plan],
    numbers: FxHashMap<usize, usize>,
    clock: usize,
}

impl Builder<'_> {
    fn piece(&mut self, step: usize, room: Room) -> Piece {
        let (gauge, number) = (self.gauge, self.numbers.get(&step).copied());
        let mut tree = self.tree(step);
        if !self.plans[step].in_rows {
            return Piece { number, step, rows: Vec::new(), tree };
        }
        let longest_bar = room.width - tree.base.label;
        let rows = pack(std::mem::take(&mut tree.premises), longest_bar, GUTTER, |tree| tree.extent.width);
        let widest = rows.iter().map(|row| row_width(row)).fold(0.0, f32::max);
        let strut = Tree::strut(gauge, widest.min(longest_bar));
        let tree =
            Tree { timing: tree.timing, ..Tree::new(gauge, tree.lines, tree.label, tree.bar, vec![strut]) };
        Piece { number, step, rows, tree }
    }

    fn tick(&mut self) -> usize {
        self.clock += 1;
        self.clock
    }

    fn tree(&mut self, index: usize) -> Tree {
        let (gauge, plan, step) = (self.gauge, &self.plans[index], &self.figure.steps[index]);
        let enter = self.tick();
        // The checker's order sets the clock, and the rule's order the places.
        let mut places: Vec<_> = (0..step.reached.len()).collect();
        places.sort_by_key(|&reached| step.reached[reached].0);
        let mut by_time: Vec<_> = places.into_iter().enumerate().collect();
        by_time.sort_by_key(|entry| entry.1);
        let mut placed: Vec<_> =
            by_time.into_iter().map(|(place, _)| (place, self.premise(plan.premises[place]))).collect();
        placed.sort_by_key(|entry| entry.0);
        let mut premises: Vec<_> = placed.into_iter().map(|entry| entry.1).collect();
        let has_output = plan.lines.iter().flat_map(Text::runs).any(|run| run.style.output);
        let leave = if has_output && !premises.is_empty() { self.tick() } else { enter };
        if step.folded {
            premises.push(Tree { timing: Timing { enter, leave }, ..Tree::text(gauge, fold_mark()) });
        }
        let tree = Tree::new(gauge, plan.lines.clone(), plan.label.clone(), step.bar(), premises);
        Tree { timing: Timing { enter, leave }, ..tree }
    }

    fn premise(&mut self, (index, how): (usize, Appearance)) -> Tree {
        if how == Appearance::Inline {
            return self.tree(index);
        }
        let now = self.tick();
        let timing = Timing { enter: now, leave: now };
        let name = Tree { timing, ..Tree::text(self.gauge, piece_name(self.numbers[&index])) };
        if how == Appearance::Named {
            return name;
        }
        Tree {
            timing,
            ..Tree::new(self.gauge, self.plans[index].lines.clone(), Text::default(), Bar::None, vec![name])
        }
    }
}
