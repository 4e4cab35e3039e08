//! The geometry of a proof tree, as TeX's packages set it.

use super::Gauge;
use crate::document::Bar;
use crate::text::Text;

#[derive(Clone, Copy, Default)]
pub struct Extent {
    pub width: f32,
    pub height: f32,
    /// Where the conclusion starts and ends.
    pub left: f32,
    pub right: f32,
}

/// Where the parts of one inference go.
pub struct Placement {
    pub extent: Extent,
    pub premises_left: f32,
    pub bar_left: f32,
    pub bar_width: f32,
}

/// The size of one judgment with its bar and label.
#[derive(Clone, Copy, Default)]
pub struct Base {
    pub width: f32,
    pub height: f32,
    /// With the gap before it.
    pub label: f32,
}

/// When a judgment appears on slides, and when its outputs do.
#[derive(Clone, Copy, Default)]
pub struct Timing {
    pub enter: usize,
    pub leave: usize,
}

pub struct Tree {
    /// The judgment. Without any line, the tree only takes up the width of its base.
    pub lines: Vec<Text>,
    pub label: Text,
    pub bar: Bar,
    pub premises: Vec<Tree>,
    pub base: Base,
    pub extent: Extent,
    pub timing: Timing,
}

impl Base {
    pub fn new(gauge: &Gauge, lines: &[Text], label: &Text, bar: Bar) -> Self {
        Self {
            width: lines.iter().map(|line| gauge.width(line)).fold(0.0, f32::max),
            height: gauge.line * lines.len() as f32 + if bar == Bar::None { 0.0 } else { gauge.bar },
            label: if label.is_empty() { 0.0 } else { gauge.label_gap + gauge.width(label) },
        }
    }

    /// Centres the judgment under the conclusions of its premises.
    pub fn place(self, gauge: &Gauge, premises: impl IntoIterator<Item = Extent>) -> Placement {
        let beside = |row: Extent, next: Extent| Extent {
            width: row.width + gauge.separation + next.width,
            height: row.height.max(next.height),
            left: row.left,
            right: row.width + gauge.separation + next.right,
        };
        let row = premises.into_iter().reduce(beside).unwrap_or_default();
        let (from, to) = if gauge.spans_labels { (0.0, row.width) } else { (row.left, row.right) };
        let left = from + gauge.half(to - from - self.width);
        let shift = (-left).max(0.0);
        let (bar_left, bar_right) = (from.min(left), to.max(left + self.width));
        let extent = Extent {
            width: shift + row.width.max(bar_right + self.label),
            height: row.height + self.height,
            left: shift + left,
            right: shift + left + self.width,
        };
        Placement {
            extent,
            premises_left: shift,
            bar_left: shift + bar_left,
            bar_width: bar_right - bar_left,
        }
    }
}

impl Tree {
    pub fn new(gauge: &Gauge, lines: Vec<Text>, label: Text, bar: Bar, premises: Vec<Tree>) -> Self {
        let base = Base::new(gauge, &lines, &label, bar);
        let extent = base.place(gauge, premises.iter().map(|premise| premise.extent)).extent;
        Self { lines, label, bar, premises, base, extent, timing: Timing::default() }
    }

    pub fn text(gauge: &Gauge, text: Text) -> Self {
        Self::new(gauge, vec![text], Text::default(), Bar::None, Vec::new())
    }

    /// An empty premise that widens the bar under it.
    pub fn strut(gauge: &Gauge, width: f32) -> Self {
        let empty = Self::new(gauge, Vec::new(), Text::default(), Bar::None, Vec::new());
        let base = Base { width, ..Base::default() };
        Self { base, extent: base.place(gauge, []).extent, ..empty }
    }

    pub fn placement(&self, gauge: &Gauge) -> Placement {
        self.base.place(gauge, self.premises.iter().map(|premise| premise.extent))
    }

    /// The judgments of the whole tree.
    pub fn texts(&self) -> Vec<&Text> {
        self.lines.iter().chain(self.premises.iter().flat_map(Tree::texts)).collect()
    }
}
