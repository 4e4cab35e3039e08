//! Measures a document and breaks it into rows, once for every paged format.

mod draw;
mod fit;
mod flow;
pub mod fonts;
mod gauge;
mod pack;
mod page;
mod pieces;
mod rows;
mod tree;

pub use draw::{Drawing, Shape, Stroke};
pub use fit::Room;
pub use flow::lay_out;
pub use gauge::{Gauge, Medium};
pub use page::{MILLIMETRE, Page, Paper, length_in_points, paginate, paper_size, parse_length, usable_width};
pub use pieces::{PIECE_LETTER, whole_tree};
pub use rows::{Align, Content, Row};
pub use tree::Tree;

#[cfg(test)]
mod tests;
