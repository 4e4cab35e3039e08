//! Fits a document to a place in someone else's: a column, a box or a slide. Lengths are in points.

use super::fonts::TEXT_SIZE;
use super::page::{LOWEST, NARROWEST, WIDEST};
use super::{Content, Drawing, Gauge, Page, Paper, Room, Row, lay_out, paginate};
use crate::document::{Document, Numbering};

/// Judgments are set at this part of the size of the text around them.
pub const SHARE_OF_TEXT_SIZE: f32 = 0.9;
const SMALLEST_SIZE: f32 = 6.0;
/// The part of a page up to which what leads to the first tree is kept with it.
const MOST_KEPT: f32 = 0.6;

#[derive(Clone, Copy)]
pub struct Host {
    pub width: f32,
    /// Of the text of a page, or what is left on a slide.
    pub height: f32,
    pub is_slide: bool,
    /// The size of judgments.
    pub size: f32,
}

pub struct Fitted {
    pub rows: Vec<Row>,
    pub gauge: Gauge,
    /// Of the rows, which can be more than the host's if their ends are blank.
    pub width: f32,
    pub reach: Reach,
}

/// Where the marks of some rows start and end.
#[derive(Clone, Copy)]
pub struct Reach {
    pub left: f32,
    pub right: f32,
}

impl Reach {
    pub fn of(gauge: &Gauge, rows: &[Row]) -> Self {
        let reaches =
            rows.iter().filter_map(|row| Drawing::of_rows(gauge, std::slice::from_ref(row)).reach());
        reaches.reduce(Self::with).unwrap_or(Self { left: 0.0, right: 0.0 })
    }

    pub fn with(self, other: Self) -> Self {
        Self { left: self.left.min(other.left), right: self.right.max(other.right) }
    }

    pub fn width(self) -> f32 {
        self.right - self.left
    }
}

impl Fitted {
    pub fn height_of(&self, rows: &[Row]) -> f32 {
        let height: f32 = rows.iter().map(|row| row.gap + row.height(&self.gauge)).sum();
        (height - rows.first().map_or(0.0, |row| row.gap)) * self.gauge.magnification
    }

    /// The height of the tallest row.
    pub fn tallest(&self) -> f32 {
        self.rows.chunks(1).map(|row| self.height_of(row)).fold(0.0, f32::max)
    }

    pub fn size(&self) -> f32 {
        self.gauge.magnification * TEXT_SIZE
    }

    /// A listing or an explanation stays with the tree that follows it, and so with the question before it.
    fn keep_up_to_first_tree(&mut self, height: f32) {
        let has_tree = |row: &Row| row.cells.iter().any(|cell| matches!(cell.content, Content::Tree(_)));
        let first = self.rows.iter().position(has_tree).unwrap_or(0);
        let end = (first..self.rows.len()).find(|&index| !self.rows[index].keep).unwrap_or(first);
        if self.rows.get(..=end).is_some_and(|rows| self.height_of(rows) <= MOST_KEPT * height) {
            self.rows[..first].iter_mut().for_each(|row| row.keep = true);
        }
    }
}

impl Host {
    /// A place that is too narrow for a tree of this size gets the largest size at which it fits.
    pub fn fit(self, document: &Document, gauge: Gauge, numbering: &mut Numbering) -> Fitted {
        let before = numbering.clone();
        let mut attempt = |host: Self, is_tight| {
            *numbering = before.clone();
            host.attempt(document, gauge, is_tight, numbering)
        };
        let mut host = self;
        let mut fitted = attempt(host, self.is_slide);
        if fitted.reach.width() > self.width + 0.5 {
            host.size = (TEXT_SIZE * self.width / NARROWEST).clamp(SMALLEST_SIZE.min(self.size), self.size);
            fitted = attempt(host, self.is_slide);
        }
        // On several slides each piece needs room for its definitions.
        if self.is_slide && paginate(&fitted.rows, &fitted.gauge, self.height).len() > 1 {
            fitted = attempt(host, false);
        }
        fitted.keep_up_to_first_tree(self.height);
        fitted
    }

    /// If it `is_tight`, one tree may take the whole height.
    fn attempt(self, document: &Document, gauge: Gauge, is_tight: bool, numbering: &mut Numbering) -> Fitted {
        let magnification = self.size / TEXT_SIZE;
        let width = self.width.clamp(NARROWEST * magnification, WIDEST.max(NARROWEST * magnification));
        let page = Page {
            text_width: width,
            text_height: self.height.max(0.65 * LOWEST * magnification),
            magnification,
            reserve: if is_tight { -Room::ALLOWANCE * magnification } else { 0.0 },
            ..Page::sheet(Paper::default(), false, Some(width))
        };
        let gauge = gauge.suited_to(document, page);
        let rows = lay_out(document, false, &gauge, page, numbering);
        Fitted { reach: Reach::of(&gauge, &rows), rows, gauge, width }
    }
}
