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
    pub body: Body,
    pub label: Text,
    pub bar: Bar,
    pub premises: Vec<Tree>,
    pub base: Base,
    pub extent: Extent,
    pub timing: Timing,
}

/// What stands under the bar.
pub enum Body {
    /// Its lines are centred.
    Judgment(Vec<Text>),
    /// Premises without trees, over each other. Their lines start after the margin, which holds their tags.
    Stack { margin: f32, entries: Vec<Entry> },
}

pub struct Entry {
    /// The name of the piece that derives it, or the mark for folded premises.
    pub tag: Text,
    /// Those after the first are indented.
    pub lines: Vec<Text>,
    pub timing: Timing,
}

impl Extent {
    pub fn of_box(width: f32, height: f32) -> Self {
        Self { width, height, left: 0.0, right: width }
    }

    pub fn of_line(gauge: &Gauge, width: f32) -> Self {
        Self::of_box(width, gauge.line)
    }

    /// With one more premise on its right.
    pub fn beside(self, gauge: &Gauge, next: Self) -> Self {
        let start = self.width + gauge.separation;
        Self {
            width: start + next.width,
            height: self.height.max(next.height),
            left: self.left,
            right: start + next.right,
        }
    }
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
        let row = premises.into_iter().reduce(|row, next| row.beside(gauge, next)).unwrap_or_default();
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
        Self::with_base(gauge, Base::new(gauge, &lines, &label, bar), lines, label, bar, premises)
    }

    /// For a judgment that is measured already.
    pub fn with_base(
        gauge: &Gauge,
        base: Base,
        lines: Vec<Text>,
        label: Text,
        bar: Bar,
        premises: Vec<Tree>,
    ) -> Self {
        let extent = base.place(gauge, premises.iter().map(|premise| premise.extent)).extent;
        Self { body: Body::Judgment(lines), label, bar, premises, base, extent, timing: Timing::default() }
    }

    pub fn text(gauge: &Gauge, text: Text) -> Self {
        Self::new(gauge, vec![text], Text::default(), Bar::None, Vec::new())
    }

    pub fn stack(gauge: &Gauge, margin: f32, mut entries: Vec<Entry>) -> Self {
        let timing = entries[0].timing;
        if let [only] = &mut entries[..]
            && only.tag.is_empty()
            && only.lines.len() == 1
        {
            return Self { timing, ..Self::text(gauge, only.lines.remove(0)) };
        }
        let lines = || entries.iter().flat_map(|entry| entry.indented(gauge));
        let width = gauge.stack_inset(entries.len())
            + margin
            + lines().map(|(indent, line)| indent + gauge.width(line)).fold(0.0, f32::max);
        let base = Base { width, height: gauge.line * lines().count() as f32, label: 0.0 };
        let empty = Self::with_base(gauge, base, Vec::new(), Text::default(), Bar::None, Vec::new());
        Self { body: Body::Stack { margin, entries }, timing, ..empty }
    }

    pub fn placement(&self, gauge: &Gauge) -> Placement {
        self.base.place(gauge, self.premises.iter().map(|premise| premise.extent))
    }

    /// The judgments of the whole tree.
    pub fn texts(&self) -> Vec<&Text> {
        let mut texts: Vec<_> = match &self.body {
            Body::Judgment(lines) => lines.iter().collect(),
            Body::Stack { entries, .. } => entries.iter().flat_map(|entry| &entry.lines).collect(),
        };
        texts.extend(self.premises.iter().flat_map(Tree::texts));
        texts
    }
}

impl Entry {
    /// Each line after its indent.
    pub fn indented(&self, gauge: &Gauge) -> impl Iterator<Item = (f32, &Text)> + use<'_> {
        std::iter::once(0.0).chain(std::iter::repeat(gauge.indent)).zip(&self.lines)
    }
}
