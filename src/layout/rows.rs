//! Rows: the unbreakable strips that a page is made of.

use super::{Gauge, Tree};
use crate::text::Text;

/// Between cells that share a row.
pub const GUTTER: f32 = 16.0;

pub struct Row {
    /// The space above it.
    pub gap: f32,
    /// Whether it must be on the same page as the next row.
    pub keep: bool,
    /// Their bottoms are level, and together they are as wide as the text.
    pub cells: Vec<Cell>,
}

pub struct Cell {
    pub width: f32,
    pub align: Align,
    pub content: Content,
}

#[derive(Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Align {
    Left,
    Center,
    Right,
}

pub enum Content {
    Space,
    /// A line, and how much it is enlarged.
    Line(Text, f32),
    /// Lines over each other, and the number of the piece that they stand beside.
    Lines(Vec<Text>, Option<usize>),
    /// A line that a hairline continues.
    Caption(Text),
    Tree(Tree),
}

impl Cell {
    pub fn new(width: f32, align: Align, content: Content) -> Self {
        Self { width, align, content }
    }

    pub fn line(width: f32, align: Align, text: Text) -> Self {
        Self::new(width, align, Content::Line(text, 1.0))
    }

    pub fn space(width: f32) -> Self {
        Self::new(width, Align::Left, Content::Space)
    }
}

impl Row {
    /// When its first tree appears on a slide.
    pub fn first_moment(&self) -> Option<usize> {
        self.cells.iter().find_map(|cell| {
            if let Content::Tree(tree) = &cell.content { Some(tree.timing.enter) } else { None }
        })
    }

    pub fn height(&self, gauge: &Gauge) -> f32 {
        let heights = self.cells.iter().map(|cell| match &cell.content {
            Content::Space => 0.0,
            Content::Line(_, scale) => gauge.line * scale,
            Content::Lines(lines, _) => gauge.line * lines.len() as f32,
            Content::Caption(..) => gauge.line,
            Content::Tree(tree) => tree.extent.height,
        });
        heights.fold(0.0, f32::max)
    }
}
