//! The size of each step on its own, and of its tree if nothing is cut.

use super::Gauge;
use super::tree::{Base, Extent};
use crate::document::{Bar, Figure, Step, fold_mark};
use crate::text::{Ink, Text};

pub struct Measured {
    /// The judgment, in more than one line only if it is wider than the room.
    pub lines: Vec<Text>,
    pub label: Text,
    pub base: Base,
    /// Its width as an entry of a stack, where later lines are indented.
    pub entry_width: f32,
}

/// Measures steps so that each fits the width under any label of the figure.
pub struct Ruler<'a> {
    gauge: &'a Gauge,
    width: f32,
    widest_label: f32,
}

impl<'a> Ruler<'a> {
    pub fn new(gauge: &'a Gauge, figure: &Figure, width: f32) -> Self {
        let with_conditions =
            figure.steps.iter().filter(|step| step.above().any(|above| figure.steps[above].is_condition()));
        let widest =
            with_conditions.map(|step| gauge.width(&gauge.drawable(step.label()))).fold(0.0, f32::max);
        Self { gauge, width, widest_label: (widest + gauge.label_gap).min(0.65 * width) }
    }

    pub fn measure(&self, step: &Step) -> Measured {
        let gauge = self.gauge;
        let label = gauge.drawable(step.label());
        let beside = match step.is_condition() {
            true => self.widest_label + gauge.indent + gauge.stack_inset(2),
            false => Base::new(gauge, &[], &label, Bar::None).label,
        };
        let (judgment, width) = (step.marked(), (self.width - beside).max(gauge.line));
        // Only the later lines of a condition are indented.
        let is_one_line = step.is_condition() && gauge.width(&judgment) <= width + gauge.indent;
        let lines = gauge.wrap_judgment(judgment, if is_one_line { width + gauge.indent } else { width });
        let mut base = Base::new(gauge, &lines, &label, step.bar());
        let later = lines.iter().skip(1).map(|line| gauge.indent + gauge.width(line));
        let ending = if step.folded { gauge.width(&folded_ending()) } else { 0.0 };
        let entry_width = later.fold(base.width, f32::max) + ending;
        if step.is_condition() {
            base.width = entry_width;
        }
        Measured { lines, label, base, entry_width }
    }
}

/// What follows a judgment in a stack if its premises are left out.
pub fn folded_ending() -> Text {
    Text::new("  by ", Ink::Aside).then(&fold_mark())
}

impl Measured {
    /// With these premises side by side over it, or with the mark for those that are folded.
    pub fn under(&self, gauge: &Gauge, step: &Step, premises: impl IntoIterator<Item = Extent>) -> Extent {
        let mark = step.folded.then(|| Extent::of_line(gauge, gauge.width(&fold_mark())));
        self.base.place(gauge, premises.into_iter().chain(mark)).extent
    }
}
