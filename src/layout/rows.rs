//! Rows: the unbreakable strips that a page is made of.

use super::pack::{GUTTER, pack, row_width};
use super::pieces::Piece;
use super::{Gauge, Tree};
use crate::text::{Ink, Text};

/// Before a new paragraph, between rows of premises, and before a new piece.
pub const SMALL_GAP: f32 = 4.0;
pub const ROW_GAP: f32 = 9.0;
pub const LARGE_GAP: f32 = 12.0;
const HANGING_INDENT: f32 = 18.0;
/// Rows of premises up to this height stay on one page.
const TALLEST_UNBROKEN: f32 = 130.0;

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
    /// A line that a hairline continues. It starts the piece with this number.
    Caption(Text, Option<usize>),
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

    pub fn tree(width: f32, tree: Tree) -> Self {
        Self::new(width, Align::Center, Content::Tree(tree))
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
            Content::Caption(..) => gauge.line,
            Content::Tree(tree) => tree.extent.height,
        });
        heights.fold(0.0, f32::max)
    }
}

/// A tree with the line over it and the words under it.
pub struct Panel {
    pub caption: Option<Text>,
    pub piece: Piece,
    pub description: Option<Text>,
}

/// Writes rows of one width.
pub struct Column<'a> {
    pub gauge: &'a Gauge,
    pub width: f32,
    pub rows: Vec<Row>,
    /// The space that the next row gets.
    gap: f32,
}

impl<'a> Column<'a> {
    pub fn new(gauge: &'a Gauge, width: f32) -> Self {
        Self { gauge, width, rows: Vec::new(), gap: 0.0 }
    }

    pub fn skip(&mut self, gap: f32) {
        self.gap = self.gap.max(gap);
    }

    pub fn keep(&mut self) {
        if let Some(last) = self.rows.last_mut() {
            last.keep = true;
        }
    }

    fn push(&mut self, cells: Vec<Cell>) {
        let gap = if self.rows.is_empty() { 0.0 } else { self.gap };
        self.gap = 0.0;
        self.rows.push(Row { gap, keep: false, cells });
    }

    pub fn heading(&mut self, text: Text, scale: f32) {
        self.skip(LARGE_GAP * scale);
        for line in self.gauge.wrap(text.emphasised(), self.width / scale) {
            self.push(vec![Cell::new(self.width, Align::Left, Content::Line(line, scale))]);
            self.keep();
        }
        self.skip(SMALL_GAP);
    }

    pub fn paragraph(&mut self, text: Text, align: Align) {
        for line in self.gauge.wrap(text, self.width) {
            self.push(vec![Cell::line(self.width, align, line)]);
        }
    }

    /// `text` beside a margin of this width, in which `tag` ends.
    pub fn tagged(&mut self, tag: Text, margin: f32, text: Text) {
        const TAG_GAP: f32 = 7.0;
        let rest = self.width - margin - TAG_GAP;
        let mut tag = Some(self.gauge.drawable(tag)).filter(|tag| !tag.is_empty());
        for line in self.gauge.wrap(text, rest) {
            let tag = tag.take().map_or(Cell::space(margin), |tag| Cell::line(margin, Align::Right, tag));
            self.push(vec![tag, Cell::space(TAG_GAP), Cell::line(rest, Align::Left, line)]);
        }
    }

    /// Short items share a line, and a long one wraps with an indent.
    pub fn items(&mut self, items: Vec<Text>) {
        let gauge = self.gauge;
        let separator = "       ";
        let gap = gauge.width(&Text::new(separator, Ink::Word));
        let items = items.into_iter().map(|item| gauge.drawable(item)).collect();
        let rows = pack(items, self.width - HANGING_INDENT, gap, |item| gauge.width(item));
        let is_single = rows.len() == 1;
        for row in rows {
            let lines = gauge.wrap(Text::join(row, separator), self.width - HANGING_INDENT);
            let align = if is_single && lines.len() == 1 { Align::Center } else { Align::Left };
            for (index, line) in lines.into_iter().enumerate() {
                self.push(match index {
                    0 => vec![Cell::line(self.width, align, line)],
                    _ => vec![
                        Cell::space(HANGING_INDENT),
                        Cell::line(self.width - HANGING_INDENT, align, line),
                    ],
                });
            }
        }
    }

    /// Groups the panels that can share a line.
    pub fn lines_of(&self, panels: Vec<Panel>) -> Vec<Vec<Panel>> {
        pack(panels, self.width, GUTTER, |panel| self.least_width(panel))
    }

    fn least_width(&self, panel: &Panel) -> f32 {
        let caption = panel.caption.as_ref().map_or(0.0, |caption| self.gauge.width(caption) + GUTTER);
        let description = if panel.description.is_some() { 140.0 } else { 0.0 };
        let least = panel.piece.tree.extent.width.max(caption).max(description);
        if panel.piece.rows.is_empty() { least.min(self.width) } else { self.width }
    }

    /// Panels that share a line.
    pub fn panels(&mut self, mut panels: Vec<Panel>) {
        let mut widths: Vec<_> = panels.iter().map(|panel| self.least_width(panel)).collect();
        let spare = self.width - widths.iter().sum::<f32>() - GUTTER * (widths.len() - 1) as f32;
        let share = spare / widths.len() as f32;
        widths.iter_mut().for_each(|width| *width += share);
        let has_captions = panels.iter().any(|panel| panel.caption.is_some());
        if has_captions {
            let captions = panels.iter_mut().zip(&widths).map(|(panel, &width)| match panel.caption.take() {
                Some(text) => Cell::new(width, Align::Left, Content::Caption(text, panel.piece.number)),
                None => Cell::space(width),
            });
            self.spaced(captions.collect(), GUTTER);
            self.keep();
            self.skip(SMALL_GAP);
        }
        self.premise_rows(std::mem::take(&mut panels[0].piece.rows), panels[0].piece.tree.base.label);
        let wrap = |(panel, &width): (&mut Panel, &f32)| {
            panel.description.take().map(|text| self.gauge.wrap(text, width))
        };
        let descriptions: Vec<_> =
            panels.iter_mut().zip(&widths).map(wrap).map(Option::unwrap_or_default).collect();
        self.spaced(
            panels
                .into_iter()
                .zip(&widths)
                .map(|(panel, &width)| Cell::tree(width, panel.piece.tree))
                .collect(),
            GUTTER,
        );
        for index in 0..descriptions.iter().map(Vec::len).max().unwrap_or(0) {
            self.keep();
            self.skip(if index == 0 { SMALL_GAP } else { 0.0 });
            let line = |(lines, &width): (&Vec<Text>, &f32)| match lines.get(index) {
                Some(line) => Cell::line(width, Align::Center, line.clone()),
                None => Cell::space(width),
            };
            self.spaced(descriptions.iter().zip(&widths).map(line).collect(), GUTTER);
        }
    }

    /// Centred over a bar that has a label of this width beside it.
    fn premise_rows(&mut self, rows: Vec<Vec<Tree>>, label: f32) {
        let count = rows.len();
        let height = |row: &Vec<Tree>| row.iter().map(|tree| tree.extent.height).fold(0.0, f32::max);
        let is_short = rows.iter().map(height).sum::<f32>() <= TALLEST_UNBROKEN;
        for (index, row) in rows.into_iter().enumerate() {
            let is_flat = row.iter().all(|tree| tree.premises.is_empty() && tree.label.is_empty());
            let spare = self.width - row_width(&row);
            let margin = ((spare - label) / 2.0).max(0.0);
            if index > 0 {
                self.skip(if is_flat { SMALL_GAP / 2.0 } else { ROW_GAP });
            }
            self.spaced(row.into_iter().map(|tree| Cell::tree(tree.extent.width, tree)).collect(), GUTTER);
            if let Some(last) = self.rows.last_mut() {
                last.cells.insert(0, Cell::space(margin));
                last.cells.push(Cell::space((spare - margin).max(0.0)));
                last.keep = index + 1 == count || is_short;
            }
            // A row that reaches over the label must stay clear of it.
            self.skip(if spare < label { SMALL_GAP } else { 0.0 });
        }
    }

    fn spaced(&mut self, cells: Vec<Cell>, gap: f32) {
        let mut spaced: Vec<_> = cells.into_iter().flat_map(|cell| [cell, Cell::space(gap)]).collect();
        spaced.pop();
        self.push(spaced);
    }
}
