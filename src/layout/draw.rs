//! Rows and trees as text and lines at fixed places. The origin is at the top left.

use super::rows::{Align, Cell, Content, Row};
use super::tree::{Body, Timing, Tree};
use super::{Gauge, Medium, Reach};
use crate::document::Bar;
use crate::text::Text;

#[derive(Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Stroke {
    Solid,
    Dashed,
    Heavy,
    Hairline,
}

pub enum Shape<'a> {
    /// At its baseline.
    Text {
        text: &'a Text,
        scale: f32,
    },
    Line {
        width: f32,
        stroke: Stroke,
    },
    /// A hairline that rises by this much.
    Upright(f32),
    /// Where the piece with this number starts.
    Anchor(usize),
}

pub struct Mark<'a> {
    pub x: f32,
    pub y: f32,
    pub shape: Shape<'a>,
    pub timing: Timing,
}

pub struct Drawing<'a> {
    gauge: &'a Gauge,
    pub height: f32,
    pub marks: Vec<Mark<'a>>,
}

impl<'a> Drawing<'a> {
    pub fn of_rows(gauge: &'a Gauge, rows: &'a [Row]) -> Self {
        let mut drawing = Self { gauge, height: -rows.first().map_or(0.0, |row| row.gap), marks: Vec::new() };
        // On a slide a caption comes with the tree under it, and other text with the tree over it.
        let mut enter = 0;
        for (index, row) in rows.iter().enumerate() {
            let is_caption = row.cells.iter().any(|cell| matches!(cell.content, Content::Caption(..)));
            enter = rows.get(index + usize::from(is_caption)).and_then(Row::first_moment).unwrap_or(enter);
            let top = drawing.height + row.gap;
            drawing.height = top + row.height(gauge);
            let mut x = 0.0;
            for cell in &row.cells {
                drawing.cell(cell, x, top, Timing { enter, leave: enter });
                x += cell.width;
            }
        }
        drawing.magnify(gauge.magnification);
        drawing
    }

    fn magnify(&mut self, factor: f32) {
        self.height *= factor;
        for mark in &mut self.marks {
            (mark.x, mark.y) = (mark.x * factor, mark.y * factor);
            match &mut mark.shape {
                Shape::Text { scale: size, .. } | Shape::Line { width: size, .. } | Shape::Upright(size) => {
                    *size *= factor
                }
                Shape::Anchor(_) => {}
            }
        }
    }

    /// None if nothing is drawn.
    pub fn reach(&self) -> Option<Reach> {
        let reaches = self.marks.iter().filter_map(|mark| {
            let width = match mark.shape {
                Shape::Text { text, scale } if !text.is_empty() => self.gauge.width(text) * scale,
                Shape::Line { width, .. } => width,
                _ => return None,
            };
            Some(Reach { left: mark.x, right: mark.x + width })
        });
        reaches.reduce(Reach::with)
    }

    pub fn of_tree(gauge: &'a Gauge, tree: &'a Tree) -> Self {
        let mut drawing = Self { gauge, height: tree.extent.height, marks: Vec::new() };
        drawing.tree(tree, 0.0, tree.extent.height);
        drawing
    }

    /// Renumbers the timings from 1 without gaps, and gives the number of steps.
    pub fn count_steps(&mut self) -> usize {
        let mut times: Vec<_> =
            self.marks.iter().flat_map(|mark| [mark.timing.enter, mark.timing.leave]).collect();
        times.retain(|&time| time > 0);
        times.sort_unstable();
        times.dedup();
        let rank = |time| times.partition_point(|&earlier| earlier < time) + 1;
        for mark in &mut self.marks {
            mark.timing = Timing { enter: rank(mark.timing.enter), leave: rank(mark.timing.leave) };
        }
        times.len().max(1)
    }

    fn cell(&mut self, cell: &'a Cell, left: f32, top: f32, timing: Timing) {
        let (gauge, bottom) = (self.gauge, self.height);
        let start = |width: f32| match cell.align {
            Align::Left => left,
            Align::Center => left + (cell.width - width) / 2.0,
            Align::Right => left + cell.width - width,
        };
        let mut mark = |x, y, shape| self.marks.push(Mark { x, y, shape, timing });
        match &cell.content {
            Content::Space => {}
            &Content::Line(ref text, scale) => {
                mark(
                    start(gauge.width(text) * scale),
                    bottom - gauge.depth * scale,
                    Shape::Text { text, scale },
                );
            }
            Content::Lines(lines, piece) => {
                piece.iter().for_each(|&piece| mark(left, top, Shape::Anchor(piece)));
                for (below, text) in lines.iter().rev().enumerate() {
                    mark(
                        left,
                        bottom - gauge.depth - gauge.line * below as f32,
                        Shape::Text { text, scale: 1.0 },
                    );
                }
            }
            Content::Caption(text) => {
                let (used, baseline) = (gauge.width(text) + 5.0, bottom - gauge.depth);
                mark(left, baseline, Shape::Text { text, scale: 1.0 });
                mark(
                    left + used,
                    baseline - 2.4,
                    Shape::Line { width: cell.width - used, stroke: Stroke::Hairline },
                );
            }
            Content::Tree(tree) => self.tree(tree, start(tree.extent.width), bottom),
        }
    }

    fn tree(&mut self, tree: &'a Tree, left: f32, bottom: f32) {
        let (gauge, timing) = (self.gauge, tree.timing);
        let placement = tree.placement(gauge);
        let top = bottom - tree.base.height;
        let mut x = left + placement.premises_left;
        for premise in &tree.premises {
            self.tree(premise, x, top);
            x += premise.extent.width + gauge.separation;
        }
        let stroke = match tree.bar {
            Bar::None => None,
            Bar::Solid => Some(Stroke::Solid),
            Bar::Dashed => Some(Stroke::Dashed),
            Bar::Heavy => Some(Stroke::Heavy),
        };
        if let Some(stroke) = stroke {
            // In a terminal a bar is a line of text. In print the label is centred on it.
            let (y, label_drop) = match gauge.medium {
                Medium::Terminal => (top + gauge.bar, 0.0),
                _ => (top + gauge.bar / 2.0, 2.5),
            };
            let (x, width) = (left + placement.bar_left, placement.bar_width);
            self.marks.push(Mark { x, y, shape: Shape::Line { width, stroke }, timing });
            let label = Shape::Text { text: &tree.label, scale: 1.0 };
            self.marks.push(Mark { x: x + width + gauge.label_gap, y: y + label_drop, shape: label, timing });
        }
        let left = left + placement.extent.left;
        let first_baseline = |count: usize| bottom - gauge.depth - gauge.line * (count as f32 - 1.0);
        let mut write = |x, y, text, timing| {
            self.marks.push(Mark { x, y, shape: Shape::Text { text, scale: 1.0 }, timing })
        };
        match &tree.body {
            Body::Judgment(lines) => {
                for (index, text) in lines.iter().enumerate() {
                    let spare = if lines.len() == 1 { 0.0 } else { tree.base.width - gauge.width(text) };
                    write(left + gauge.half(spare), first_baseline(lines.len() - index), text, timing);
                }
            }
            Body::Stack { margin, entries } => {
                let mut y = first_baseline(entries.iter().map(|entry| entry.lines.len()).sum());
                let inset = gauge.stack_inset(entries.len());
                for entry in entries {
                    write(left + inset, y, &entry.tag, entry.timing);
                    for (indent, text) in entry.indented(gauge) {
                        write(left + inset + margin + indent, y, text, entry.timing);
                        y += gauge.line;
                    }
                }
                if inset > 0.0 {
                    let shape = Shape::Upright(tree.base.height);
                    self.marks.push(Mark { x: left, y: bottom + gauge.bar / 2.0, shape, timing });
                }
            }
        }
    }
}
