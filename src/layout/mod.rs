//! Measures a document and breaks it into rows, once for every paged format.

mod build;
mod column;
mod draw;
mod fit;
mod flow;
pub mod fonts;
mod gauge;
mod measure;
mod order;
mod page;
mod pieces;
mod rows;
mod tree;

pub use draw::{Drawing, Shape, Stroke};
pub use flow::{Block, Defining, Panel, PathLine, blocks, introduction};
pub use gauge::{Gauge, Medium};
pub use page::{
    MILLIMETRE, Page, Paper, Room, length_in_points, paginate, paper_size, parse_length, parse_size,
    usable_width,
};
pub use pieces::Subtrees;
pub use rows::{Align, Content, Row};
pub use tree::{Body, Entry, Tree};

use crate::document::{Document, Numbering};

/// Judgments from which a document is surely shorter if its room is scarce.
const LARGE: usize = 400;

struct Attempt {
    rows: Vec<Row>,
    pages: usize,
    numbering: Numbering,
}

/// Each premise shows its judgment, unless giving some by name alone saves a page.
pub fn lay_out(
    document: &Document,
    has_title: bool,
    gauge: &Gauge,
    page: Page,
    numbering: &mut Numbering,
) -> Vec<Row> {
    let attempt = |is_scarce| {
        let (room, mut numbering) = (Room { is_scarce, ..page.room() }, numbering.clone());
        let rows = column::rows(blocks(document, has_title, gauge, room, &mut numbering), gauge, room);
        Attempt { pages: paginate(&rows, gauge, page.text_height).len(), rows, numbering }
    };
    let is_large = document.judgments() > LARGE;
    let mut best = attempt(is_large);
    if best.pages > 1 && !is_large {
        best = std::cmp::min_by_key(best, attempt(true), |attempt| attempt.pages);
    }
    *numbering = best.numbering;
    best.rows
}

#[cfg(test)]
mod tests;
