//! Cuts a figure into pieces.

use super::build::{Builder, Cuts};
use super::fit::{Names, Plan, Shape, fit, uncut};
use super::order::{Numbered, reading_order};
use super::{Gauge, Room, Tree};
use crate::derivation::Status;
use crate::document::{Figure, Numbering, PIECE_LETTER};
use crate::text::{Ink, Text};

/// Levels that one tree may have: mathpartir runs out of groups not far above this.
const MOST_LEVELS: f32 = 30.0;
/// Levels of a piece of a tree that is cut. Lower pieces leave less white space at the foot of a page.
const MOST_LEVELS_OF_PIECE: f32 = 16.0;

/// Most pieces have more.
const STEPS_OF_A_PIECE: usize = 4;

pub struct Piece {
    /// The root has none.
    pub number: Option<usize>,
    /// What stands beside it.
    pub tag: Text,
    /// The step that it derives.
    pub step: usize,
    pub tree: Tree,
}

pub struct Pieces {
    /// The root's first, and each other one after the first that cites it.
    pub all: Vec<Piece>,
    /// The room for the name beside each but the root.
    pub margin: f32,
}

/// The subtrees of a figure, none of them cut.
pub struct Subtrees<'a> {
    gauge: &'a Gauge,
    figure: &'a Figure,
    cuts: Cuts,
}

impl<'a> Subtrees<'a> {
    pub fn new(gauge: &'a Gauge, figure: &'a Figure) -> Self {
        Self { gauge, figure, cuts: Cuts::none(uncut(gauge, figure, f32::MAX).collect()) }
    }

    /// The tree of a step, if it fits.
    pub fn within(&self, step: usize, width: f32) -> Option<Tree> {
        let fits = fits(self.gauge, &self.cuts.plans[step], Room::of_width(width));
        fits.then(|| Builder::new(self.gauge, self.figure, &self.cuts).piece(step))
    }
}

fn fits(gauge: &Gauge, plan: &Plan, room: Room) -> bool {
    let extent = plan.arrangements[0].extent;
    extent.width <= room.width + 0.01
        && extent.height <= room.height.min(MOST_LEVELS * (gauge.line + gauge.bar))
}

fn tag(figure: &Figure, number: usize) -> Text {
    figure.piece_name(number).with(" =", Ink::Word)
}

/// A figure of one inference, whose premises may stack but are never cut off.
pub fn inference(gauge: &Gauge, figure: &Figure, width: f32) -> Tree {
    let room = Room::of_width(width);
    let mut plans = whole(gauge, figure, room).unwrap_or_else(|| fit(gauge, figure, room, Names::default()));
    // There is no piece to send a premise to, however wide it is.
    for arrangement in plans.iter_mut().flat_map(|plan| &mut plan.arrangements) {
        if let Shape::List(list) = &mut arrangement.shape {
            list.width = f32::MAX;
        }
    }
    Builder::new(gauge, figure, &Cuts::none(plans)).piece(figure.steps.len() - 1)
}

fn whole(gauge: &Gauge, figure: &Figure, room: Room) -> Option<Vec<Plan>> {
    uncut(gauge, figure, room.width).map(|plan| fits(gauge, &plan, room).then_some(plan)).collect()
}

/// `remark` is the width of what else stands beside a piece.
pub fn pieces(gauge: &Gauge, figure: &Figure, room: Room, remark: f32, numbering: &mut Numbering) -> Pieces {
    let Some(root) = figure.root() else { return Pieces { all: Vec::new(), margin: 0.0 } };
    let cut_for = |highest: usize| {
        let status = figure.steps[root].status;
        let widest_mark = if status == Status::Holds { status } else { Status::Failed };
        let names = Names {
            reference: gauge.width(&figure.reference(highest, widest_mark)),
            margin: gauge.width(&tag(figure, highest)).max(remark) + gauge.separation / 2.0,
        };
        let room = Room { height: room.height.min(MOST_LEVELS_OF_PIECE * (gauge.line + gauge.bar)), ..room };
        Cuts::new(gauge, figure, fit(gauge, figure, room, names), names)
    };
    // Names get the room that the highest number needs, which is known only once the figure is cut.
    let before = numbering.clone();
    let likely = before.last(PIECE_LETTER) + figure.steps.len().div_ceil(STEPS_OF_A_PIECE);
    let mut cuts = whole(gauge, figure, room).map_or_else(|| cut_for(likely), Cuts::none);
    let mut order = reading_order(&mut cuts, gauge, figure, room, numbering);
    if numbering.last(PIECE_LETTER).checked_ilog10() > likely.checked_ilog10() {
        *numbering = before;
        cuts = cut_for(numbering.last(PIECE_LETTER) + 2 * figure.steps.len());
        order = reading_order(&mut cuts, gauge, figure, room, numbering);
    }
    let mut builder = Builder::new(gauge, figure, &cuts);
    let all = order
        .into_iter()
        .map(|Numbered { step, number }| Piece {
            number,
            tag: number.map(|number| tag(figure, number)).unwrap_or_default(),
            step,
            tree: builder.piece(step),
        })
        .collect();
    Pieces { all, margin: cuts.names.margin }
}
