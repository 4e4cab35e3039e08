//! Sets blocks as rows of one width.

mod derivation;
mod listing;
mod panels;

use super::flow::{Block, PathLine};
use super::rows::{Align, Cell, Content, GUTTER, Row};
use super::{Gauge, Room};
use crate::text::{Ink, Text};

const SMALL_GAP: f32 = 4.0;
const MEDIUM_GAP: f32 = 9.0;
const LARGE_GAP: f32 = 12.0;
/// Between a line number or a tag and its text.
const TAG_GAP: f32 = 7.0;
const TITLE_SCALE: f32 = 1.5;
const HEADING_SCALE: f32 = 1.2;

struct Column<'a> {
    gauge: &'a Gauge,
    room: Room,
    rows: Vec<Row>,
    /// The space that the next row gets.
    gap: f32,
    /// The height of the last rows that are kept together.
    kept: f32,
}

pub fn rows(blocks: Vec<Block>, gauge: &Gauge, room: Room) -> Vec<Row> {
    let mut column = Column { gauge, room, rows: Vec::new(), gap: 0.0, kept: 0.0 };
    blocks.into_iter().for_each(|block| column.block(block));
    column.rows
}

/// Splits items into rows no wider than `width`, keeping their order.
fn pack<T>(
    items: impl IntoIterator<Item = T>,
    width: f32,
    gap: f32,
    width_of: impl Fn(&T) -> f32,
) -> Vec<Vec<T>> {
    let (mut rows, mut used) = (Vec::<Vec<T>>::new(), 0.0);
    for item in items {
        let own = width_of(&item);
        match rows.last_mut() {
            Some(row) if used + gap + own <= width => {
                used += gap + own;
                row.push(item);
            }
            _ => {
                used = own;
                rows.push(vec![item]);
            }
        }
    }
    rows
}

impl Column<'_> {
    fn block(&mut self, block: Block) {
        match block {
            Block::Title { title, subtitle } => self.title(title, subtitle),
            Block::Heading(text) => self.heading(text, HEADING_SCALE),
            Block::Lead(text) => {
                self.skip(if self.is_kept() { SMALL_GAP } else { LARGE_GAP });
                self.paragraph(text, Align::Left);
                self.keep();
                self.skip(SMALL_GAP);
            }
            Block::Paragraph(text) => self.paragraph(text, Align::Left),
            Block::Program(lines) => {
                self.skip(if self.is_kept() { SMALL_GAP } else { MEDIUM_GAP });
                self.program(lines);
                self.skip(SMALL_GAP);
            }
            Block::Excerpts(lines) => {
                self.listing(lines);
                self.skip(SMALL_GAP);
            }
            Block::Panels(panels) => self.panels(panels),
            Block::Path(lines) => self.path(lines),
            Block::Derivation { pieces, margin, key } => self.derivation(pieces, margin, key),
            Block::Definitions(definitions) => {
                self.definitions(definitions, 0.0);
                self.release();
                self.skip(MEDIUM_GAP);
            }
        }
    }

    fn skip(&mut self, gap: f32) {
        self.gap = self.gap.max(gap);
    }

    fn keep(&mut self) {
        if let Some(last) = self.rows.last_mut() {
            last.keep = true;
        }
    }

    fn release(&mut self) {
        if let Some(last) = self.rows.last_mut() {
            last.keep = false;
        }
    }

    fn is_kept(&self) -> bool {
        self.rows.last().is_some_and(|last| last.keep)
    }

    fn push(&mut self, cells: Vec<Cell>) {
        let gap = std::mem::take(&mut self.gap);
        let row = Row { gap: if self.rows.is_empty() { 0.0 } else { gap }, keep: false, cells };
        let height = row.gap + row.height(self.gauge);
        // TeX would overfill a page rather than part rows that are kept together.
        if let Some(last) = self.rows.last_mut() {
            last.keep &= self.kept + height <= self.room.height + Room::ALLOWANCE;
        }
        self.kept = height + if self.is_kept() { self.kept } else { 0.0 };
        self.rows.push(row);
    }

    /// A row of cells, with the rest of the width as space after them.
    fn push_left(&mut self, mut cells: Vec<Cell>) {
        let spare = self.room.width - cells.iter().map(|cell| cell.width).sum::<f32>();
        cells.extend((spare > 0.0).then(|| Cell::space(spare)));
        self.push(cells);
    }

    fn title(&mut self, title: Text, subtitle: Text) {
        let [title, subtitle] = [title, subtitle].map(|text| self.gauge.drawable(text));
        let used = TITLE_SCALE * self.gauge.width(&title) + GUTTER;
        if used + self.gauge.width(&subtitle) > self.room.width {
            self.heading(title, TITLE_SCALE);
            self.paragraph(subtitle, Align::Left);
        } else {
            let title = Cell::new(used, Align::Left, Content::Line(title, TITLE_SCALE));
            self.push(vec![title, Cell::line(self.room.width - used, Align::Right, subtitle)]);
        }
        self.skip(MEDIUM_GAP);
    }

    fn heading(&mut self, text: Text, scale: f32) {
        self.skip(LARGE_GAP * scale);
        for line in self.gauge.wrap(text.emphasised(), self.room.width / scale) {
            self.push(vec![Cell::new(self.room.width, Align::Left, Content::Line(line, scale))]);
            self.keep();
        }
        self.skip(SMALL_GAP);
    }

    fn paragraph(&mut self, text: Text, align: Align) {
        for line in self.gauge.wrap(text, self.room.width) {
            self.push(vec![Cell::line(self.room.width, align, line)]);
        }
    }

    /// `text` beside a margin of this width, in which `tag` ends.
    fn tagged(&mut self, tag: Text, margin: f32, text: Text) {
        let rest = self.room.width - margin - TAG_GAP;
        let mut tag = Some(self.gauge.drawable(tag)).filter(|tag| !tag.is_empty());
        for line in self.gauge.wrap(text, rest) {
            let tag = tag.take().map_or(Cell::space(margin), |tag| Cell::line(margin, Align::Right, tag));
            self.push(vec![tag, Cell::space(TAG_GAP), Cell::line(rest, Align::Left, line)]);
        }
    }

    fn path(&mut self, lines: Vec<PathLine>) {
        let margin = lines.iter().map(|line| self.gauge.width(&line.tag)).fold(0.0, f32::max);
        for PathLine { tag, judgment } in lines {
            match margin < self.room.width / 2.0 {
                true => self.tagged(tag, margin, judgment),
                false => self.paragraph(tag.with("  ", Ink::Word).then(&judgment), Align::Left),
            }
            self.keep();
        }
    }
}
