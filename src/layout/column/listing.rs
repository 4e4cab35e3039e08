//! Numbered lines of source.

use super::{Column, TAG_GAP};
use crate::document::ListedLine;
use crate::layout::Thrift;
use crate::layout::rows::{Align, Cell, GUTTER};
use crate::text::{Ink, Text};

/// Lines at either end of a listing that a page break does not part.
const KEPT_LINES: usize = 4;
/// Lines of a program that may stand in two columns.
const IN_TWO_COLUMNS: std::ops::RangeInclusive<usize> = 8..=64;
/// Lines from which they do so even if that saves no page.
const LONG: usize = 24;

impl Column<'_> {
    fn number_margin(&self, lines: &[ListedLine]) -> f32 {
        lines.iter().map(|line| self.gauge.width(&line_number(line))).fold(12.0, f32::max)
    }

    pub(super) fn listing(&mut self, lines: Vec<ListedLine>) {
        let (margin, count) = (self.number_margin(&lines), lines.len());
        for (index, line) in lines.into_iter().enumerate() {
            self.tagged(line_number(&line), margin, line.text);
            if index + 1 < count && (index < KEPT_LINES || count - index <= KEPT_LINES) {
                self.keep();
            }
        }
    }

    /// In two columns if it is long and narrow, and both fit one page.
    pub(super) fn program(&mut self, mut lines: Vec<ListedLine>) {
        let (gauge, margin, half) = (self.gauge, self.number_margin(&lines), lines.len().div_ceil(2));
        let is_worth_it = self.room.thrift >= Thrift::FillGaps || lines.len() >= LONG;
        if !is_worth_it
            || !IN_TWO_COLUMNS.contains(&lines.len())
            || half as f32 * gauge.line > self.room.height
        {
            return self.listing(lines);
        }
        lines.iter_mut().for_each(|line| line.text = gauge.drawable(std::mem::take(&mut line.text)));
        let widest =
            |lines: &[ListedLine]| lines.iter().map(|line| gauge.width(&line.text)).fold(0.0, f32::max);
        let (left, right) = (widest(&lines[..half]) + GUTTER, widest(&lines[half..]));
        let room = self.room.width - 2.0 * (margin + TAG_GAP);
        if left + right > room {
            return self.listing(lines);
        }
        let left = left.max((room / 2.0).min(room - right));
        let cells = |line: ListedLine, width| {
            [
                Cell::line(margin, Align::Right, line_number(&line)),
                Cell::space(TAG_GAP),
                Cell::line(width, Align::Left, line.text),
            ]
        };
        let mut later = lines.split_off(half).into_iter();
        for (index, line) in lines.into_iter().enumerate() {
            let beside = later.next().into_iter().flat_map(|line| cells(line, room - left));
            self.push_left(cells(line, left).into_iter().chain(beside).collect());
            if index + 1 < half {
                self.keep();
            }
        }
    }
}

fn line_number(line: &ListedLine) -> Text {
    Text::new(&line.number.to_string(), Ink::Aside)
}
