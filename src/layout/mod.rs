//! Measures a document and breaks it into rows, once for every paged format.

mod build;
mod column;
mod draw;
mod fit;
mod flow;
pub mod fonts;
mod gauge;
mod host;
mod measure;
mod order;
mod page;
mod pieces;
mod rows;
mod tree;

pub use draw::{Drawing, Shape, Stroke};
pub use flow::{Block, Defining, Panel, PathLine, blocks, introduction};
pub use gauge::{Gauge, Medium};
pub use host::{Fitted, Host, Reach, SHARE_OF_TEXT_SIZE};
pub use page::{
    MILLIMETRE, NARROWEST, Page, Paper, Room, Thrift, length_in_points, paginate, paper_size, parse_height,
    parse_length, parse_size,
};
pub use pieces::Subtrees;
pub use rows::{Align, Content, Row};
pub use tree::{Body, Entry, Tree};

use crate::document::{Document, Numbering};

/// Judgments from which a document is surely shorter with all thrift.
const LARGE: usize = 400;

struct Attempt {
    rows: Vec<Row>,
    pages: usize,
    numbering: Numbering,
}

/// With no more thrift than saves a page.
pub fn lay_out(
    document: &Document,
    has_title: bool,
    gauge: &Gauge,
    page: Page,
    numbering: &mut Numbering,
) -> Vec<Row> {
    let attempt = |thrift| {
        let (room, mut numbering) = (Room { thrift, ..page.room() }, numbering.clone());
        let rows = column::rows(blocks(document, has_title, gauge, room, &mut numbering), gauge, room);
        Attempt { pages: paginate(&rows, gauge, page.text_height).len(), rows, numbering }
    };
    let is_large = document.judgments() > LARGE;
    let mut best = attempt(if is_large { Thrift::BareNames } else { Thrift::None });
    if best.pages > 1 && !is_large {
        let shortest = attempt(Thrift::BareNames);
        if shortest.pages < best.pages {
            best = std::cmp::min_by_key(attempt(Thrift::FillGaps), shortest, |attempt| attempt.pages);
        }
    }
    *numbering = best.numbering;
    best.rows
}

#[cfg(test)]
mod tests;
