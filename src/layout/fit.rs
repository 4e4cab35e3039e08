//! Decides how each step's premises stand over its bar, and which of them become pieces.
//!
//! Working from the leaves, each step keeps its best arrangement for each of a few widths. An arrangement costs the
//! height that the pieces which it cuts off will take on the page, and a little for each thing that a reader must
//! look up. A piece that several steps need shares its cost among them, so it is drawn once where that pays.

use super::measure::{Measured, Ruler};
use super::tree::{Base, Extent};
use super::{Gauge, Room, Thrift};
use crate::document::{Figure, Step};

/// Premises that are arranged one by one. More are a list.
const MOST_ARRANGED: usize = 8;
/// Lines of names in a list. More are given as a range.
const MOST_LINES_OF_NAMES: usize = 8;
/// Ranges of width, in each of which one arrangement is kept.
const WIDTHS: usize = 12;

// Costs, in points of the page's height.
const BETWEEN_PIECES: f32 = 11.0;
const PIECE_OF_STATEMENT: f32 = 3.0;
const PIECE_OF_EXPRESSION: f32 = 9.0;
const PIECE_OF_ONE_STEP: f32 = 22.0;
const PIECE_OF_AXIOM: f32 = 60.0;
const NAME_ALONE: f32 = 90.0;
const NAME_ALONE_IF_SCARCE: f32 = 5.0;
/// Of a name before its judgment, rather than over it.
const NAME_BEFORE: f32 = 12.0;
const FOLDED_WITHOUT_BAR: f32 = 30.0;
const STACKING: f32 = 3.0;
/// Two stacks side by side could be read across.
const SECOND_STACK: f32 = 20.0;
/// A condition and a reference over each other look most like an inference.
const MIXED_STACKING: f32 = 14.0;
/// A subtree's height counts in part, since a sibling may be taller anyway.
const WEIGHT_OF_HEIGHT: f32 = 0.9;

/// How a premise appears over its bar.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Placing {
    /// With its tree, in this one of its arrangements.
    Inline(u8),
    /// The name of its piece over its judgment.
    Cited,
    /// The name alone.
    Named,
    /// A condition, or a judgment after the name of its piece, at the top of a stack.
    Stacked,
    /// Likewise, under the premise before it.
    Under,
}

#[derive(Clone, Copy)]
pub enum Shape {
    /// Everything above it is drawn.
    Whole,
    Row([Placing; MOST_ARRANGED]),
    /// One stack, in which pieces are given by name alone. Only the root of a piece is set so.
    List(List),
}

#[derive(Clone, Copy)]
pub struct List {
    pub width: f32,
    pub names_per_line: usize,
    /// Whether even conditions are pieces, since there are too many for a page.
    pub names_leaves: bool,
    /// Whether its pieces get consecutive numbers, since there are too many to name each.
    pub is_range: bool,
}

#[derive(Clone, Copy)]
pub struct Arrangement {
    pub shape: Shape,
    pub extent: Extent,
    cost: f32,
}

pub struct Plan {
    pub measured: Measured,
    /// From narrow to wide.
    pub arrangements: Vec<Arrangement>,
    /// The one that it has as the root of a piece.
    pub as_piece: usize,
    /// What each use of that piece costs.
    piece_cost: f32,
}

/// The room that names take.
#[derive(Clone, Copy, Default)]
pub struct Names {
    /// The widest reference to a piece.
    pub reference: f32,
    /// Beside each piece.
    pub margin: f32,
}

/// The first premises of a step, placed.
#[derive(Clone, Copy)]
struct Partial {
    row: Option<Extent>,
    count: usize,
    /// The stack at its right end, while more may go under it.
    stack: Option<Stack>,
    cost: f32,
    placings: [Placing; MOST_ARRANGED],
}

#[derive(Clone, Copy, Default)]
struct Stack {
    margin: f32,
    width: f32,
    height: f32,
    entries: usize,
    ends_in_condition: bool,
}

struct Fitter<'a> {
    gauge: &'a Gauge,
    steps: &'a [Step],
    room: Room,
    names: Names,
    plans: Vec<Plan>,
}

impl Plan {
    pub fn whole(measured: Measured, extent: Extent) -> Self {
        let arrangements = vec![Arrangement { shape: Shape::Whole, extent, cost: 0.0 }];
        Self { measured, arrangements, as_piece: 0, piece_cost: 0.0 }
    }
}

impl Names {
    /// Where the judgments start in a stack that has references.
    pub fn stack_margin(self, gauge: &Gauge) -> f32 {
        self.reference + 0.6 * gauge.separation
    }
}

impl List {
    /// Whether a premise is written out in the list, rather than named.
    pub fn shows(self, step: &Step, measured: &Measured) -> bool {
        !self.names_leaves && is_leaf(step) && measured.entry_width <= self.width
    }
}

/// Whether a stack can hold all that is shown of a step. A folded one stands there before its `⋮`.
pub fn is_leaf(step: &Step) -> bool {
    step.is_condition() || step.folded
}

/// A plan for each step, with the uncut size of its tree.
pub fn uncut(gauge: &Gauge, figure: &Figure, width: f32) -> impl Iterator<Item = Plan> {
    let ruler = Ruler::new(gauge, figure, width);
    let mut extents: Vec<Extent> = Vec::new();
    figure.steps.iter().map(move |step| {
        let measured = ruler.measure(step);
        let mut extent = measured.under(gauge, step, step.above().map(|above| extents[above]));
        if step.premises.len() > gauge.most_premises {
            extent.height = f32::INFINITY;
        }
        extents.push(extent);
        Plan::whole(measured, extent)
    })
}

/// A plan for each step, such that each piece fits the room beside its name.
pub fn fit(gauge: &Gauge, figure: &Figure, room: Room, names: Names) -> Vec<Plan> {
    let mut uses = vec![0.0f32; figure.steps.len()];
    figure.steps.iter().flat_map(Step::above).for_each(|above| uses[above] += 1.0);
    let ruler = Ruler::new(gauge, figure, room.width - names.margin);
    let mut fitter =
        Fitter { gauge, steps: &figure.steps, room, names, plans: Vec::with_capacity(uses.len()) };
    for (step, uses) in figure.steps.iter().zip(uses) {
        // The root has no name beside it.
        let width = if uses == 0.0 { room.width } else { room.width - names.margin };
        let mut plan = fitter.plan(step, ruler.measure(step), width);
        plan.piece_cost /= uses.max(1.0);
        fitter.plans.push(plan);
    }
    fitter.plans
}

impl Fitter<'_> {
    fn plan(&self, step: &Step, measured: Measured, width: f32) -> Plan {
        let mut arrangements = match step.premises.len() {
            0 => vec![Arrangement {
                shape: Shape::Whole,
                extent: measured.under(self.gauge, step, []),
                cost: 0.0,
            }],
            1..=MOST_ARRANGED => self.rows(step, measured.base, width),
            _ => Vec::new(),
        };
        if arrangements.is_empty() {
            arrangements.push(self.list(step, measured.base, width));
        }
        let total = |arrangement: &Arrangement| arrangement.cost + self.height_on_page(arrangement.extent);
        let costs = arrangements.iter().map(total).enumerate();
        let (as_piece, cost) =
            costs.min_by(|first, second| first.1.total_cmp(&second.1)).expect("there is one");
        let lookup = match () {
            _ if step.premises.is_empty() && !self.is_scarce() => PIECE_OF_AXIOM,
            _ if step.is_landmark => PIECE_OF_STATEMENT,
            _ if step.above().all(|above| self.steps[above].is_condition()) => PIECE_OF_ONE_STEP,
            _ => PIECE_OF_EXPRESSION,
        };
        Plan { measured, arrangements, as_piece, piece_cost: cost + lookup }
    }

    fn is_scarce(&self) -> bool {
        self.room.thrift == Thrift::BareNames
    }

    /// A narrow piece may share its line.
    fn height_on_page(&self, extent: Extent) -> f32 {
        let share =
            if self.gauge.shares_lines { (extent.width + self.names.margin) / self.room.width } else { 1.0 };
        (extent.height + BETWEEN_PIECES) * (0.3 + share).min(1.0)
    }

    fn rows(&self, step: &Step, base: Base, width: f32) -> Vec<Arrangement> {
        let empty = Partial {
            row: None,
            count: 0,
            stack: None,
            cost: 0.0,
            placings: [Placing::Named; MOST_ARRANGED],
        };
        let mut partials = vec![empty];
        for (place, premise) in step.above().enumerate() {
            // What ends in a stack or in a name is cheaper to continue, so it is not compared with the rest.
            let mut best: [Option<(f32, Partial)>; 3 * WIDTHS] = [None; 3 * WIDTHS];
            for partial in &partials {
                self.extend(partial, place, premise, &mut |next| {
                    let extent = self.row_of(&next);
                    let class = if next.stack.is_some() {
                        1
                    } else {
                        2 * usize::from(next.placings[place] == Placing::Named)
                    };
                    let score = next.cost + WEIGHT_OF_HEIGHT * extent.height;
                    if extent.width <= width
                        && extent.height + base.height <= self.room.height
                        && next.count <= self.gauge.most_premises
                    {
                        keep_best(&mut best[class * WIDTHS + range_of(extent, width)], score, extent, next);
                    }
                });
            }
            partials = best.into_iter().flatten().map(|(_, partial)| partial).collect();
        }
        let mut best: [Option<(f32, Arrangement)>; WIDTHS] = [None; WIDTHS];
        for partial in partials.iter() {
            let extent = base.place(self.gauge, [self.row_of(partial)]).extent;
            let arrangement = Arrangement { shape: Shape::Row(partial.placings), extent, cost: partial.cost };
            if extent.width <= width + 0.01 {
                let score = partial.cost + WEIGHT_OF_HEIGHT * extent.height;
                keep_best(&mut best[range_of(extent, width)], score, extent, arrangement);
            }
        }
        // One that is wider must be cheaper or lower.
        let mut kept: Vec<Arrangement> = Vec::new();
        for (_, wider) in best.into_iter().flatten() {
            if kept
                .iter()
                .all(|narrower| wider.cost < narrower.cost || wider.extent.height < narrower.extent.height)
            {
                kept.push(wider);
            }
        }
        kept
    }

    /// Offers each way to add one more premise.
    fn extend(&self, partial: &Partial, place: usize, premise: usize, offer: &mut impl FnMut(Partial)) {
        let (gauge, step, plan) = (self.gauge, &self.steps[premise], &self.plans[premise]);
        let placed = |mut next: Partial, placing, cost| {
            next.placings[place] = placing;
            Partial { cost: next.cost + cost, ..next }
        };
        let entry_cost = if is_leaf(step) { 0.0 } else { plan.piece_cost };
        let margin = if is_leaf(step) { 0.0 } else { self.names.stack_margin(gauge) };
        let with_entry = |stack: Stack| Stack {
            margin: stack.margin.max(margin),
            width: stack.width.max(plan.measured.entry_width),
            height: stack.height + gauge.line * plan.measured.lines.len() as f32,
            entries: stack.entries + 1,
            ends_in_condition: step.is_condition(),
        };
        if let Some(stack) = partial.stack {
            let stacking =
                if stack.ends_in_condition == step.is_condition() { STACKING } else { MIXED_STACKING };
            let is_second = stack.entries == 1 && partial.placings[..place].contains(&Placing::Under);
            offer(placed(
                Partial { stack: Some(with_entry(stack)), ..*partial },
                Placing::Under,
                entry_cost + stacking + if is_second { SECOND_STACK } else { 0.0 },
            ));
        }
        let before = (partial.count > 0).then(|| self.row_of(partial));
        let closed = Partial { row: before, count: partial.count + 1, stack: None, ..*partial };
        let follows_name = place > 0 && partial.placings[place - 1] == Placing::Named;
        // After a bare name, `𝒟₂: judgment` would seem to be about both.
        let tagging = match () {
            _ if step.is_condition() => 0.0,
            _ if step.folded => FOLDED_WITHOUT_BAR,
            _ if follows_name => NAME_ALONE,
            _ if self.is_scarce() => 0.0,
            _ => NAME_BEFORE,
        };
        let stack = Some(with_entry(Stack::default()));
        offer(placed(Partial { stack, ..closed }, Placing::Stacked, entry_cost + tagging));
        if step.is_condition() {
            return;
        }
        let mut beside = |extent: Extent, placing, cost| {
            let mut next = closed;
            next.row = Some(before.map_or(extent, |row| row.beside(gauge, extent)));
            offer(placed(next, placing, cost));
        };
        for (index, arrangement) in plan.arrangements.iter().enumerate() {
            if !matches!(arrangement.shape, Shape::List(_)) {
                beside(arrangement.extent, Placing::Inline(index as u8), arrangement.cost);
            }
        }
        // A row of names reads as one list.
        let unsaid = match (self.is_scarce(), follows_name) {
            (false, _) => NAME_ALONE,
            (true, false) => NAME_ALONE_IF_SCARCE,
            (true, true) => 0.0,
        };
        beside(cited_extent(gauge, &plan.measured, self.names), Placing::Cited, plan.piece_cost);
        beside(Extent::of_line(gauge, self.names.reference), Placing::Named, plan.piece_cost + unsaid);
    }

    fn row_of(&self, partial: &Partial) -> Extent {
        let stack = partial.stack.map(|stack| {
            Extent::of_box(self.gauge.stack_inset(stack.entries) + stack.margin + stack.width, stack.height)
        });
        partial
            .row
            .into_iter()
            .chain(stack)
            .reduce(|row, stack| row.beside(self.gauge, stack))
            .unwrap_or_default()
    }

    /// This always fits.
    fn list(&self, step: &Step, base: Base, width: f32) -> Arrangement {
        let (gauge, width) = (self.gauge, width - base.label - self.gauge.stack_inset(2));
        let name = self.names.reference + gauge.separation / 2.0;
        let names_per_line = ((base.width.max(0.7 * width) / name) as usize).max(1);
        let most_lines = (((self.room.height - base.height) / gauge.line) as usize).max(1);
        let mut list = List { width, names_per_line, names_leaves: false, is_range: false };
        let count_lines = |list: List| {
            let shows = |premise: usize| list.shows(&self.steps[premise], &self.plans[premise].measured);
            let (mut of_leaves, mut of_names) = (0, 0);
            for run in step.premises.chunk_by(|first, second| !shows(first.index) && !shows(second.index)) {
                match shows(run[0].index) {
                    true => of_leaves += self.plans[run[0].index].measured.lines.len(),
                    false => of_names += run.len().div_ceil(names_per_line),
                }
            }
            (of_leaves, of_names)
        };
        list.names_leaves = count_lines(list).0 >= most_lines;
        let (of_leaves, of_names) = count_lines(list);
        list.is_range = of_names > MOST_LINES_OF_NAMES.min(most_lines - of_leaves);
        let height = gauge.line * (of_leaves + if list.is_range { 1 } else { of_names }) as f32;
        let extent = base.place(gauge, [Extent::of_box(width + gauge.stack_inset(2), height)]).extent;
        Arrangement { shape: Shape::List(list), extent, cost: 0.0 }
    }
}

pub fn cited_extent(gauge: &Gauge, measured: &Measured, names: Names) -> Extent {
    let judgment = Base { label: 0.0, height: gauge.line * measured.lines.len() as f32, ..measured.base };
    judgment.place(gauge, [Extent::of_line(gauge, names.reference)]).extent
}

fn range_of(extent: Extent, width: f32) -> usize {
    ((WIDTHS as f32 * extent.width / width) as usize).min(WIDTHS - 1)
}

/// Of two that cost the same, the narrower is kept.
fn keep_best<T>(best: &mut Option<(f32, T)>, score: f32, extent: Extent, candidate: T) {
    let score = score + 0.01 * extent.width;
    if best.as_ref().is_none_or(|(least, _)| score < *least) {
        *best = Some((score, candidate));
    }
}
