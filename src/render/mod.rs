//! One module for each format. None of them knows a language.

pub mod dot;
pub mod html;
pub mod json;
pub mod latex;
mod paint;
pub mod pdf;
pub mod proof;
pub mod svg;
mod templates;
pub mod terminal;
pub mod typst;

pub use templates::{BUILT_IN, Templates};

use rayon::prelude::*;

use crate::layout::Page;
use crate::text::{Link, Style, code_point, is_invisible};

/// The choices that paged formats share.
#[derive(Clone, Copy)]
pub struct Setting {
    pub page: Page,
    pub is_fragment: bool,
    pub is_slides: bool,
    /// LaTeX as a person would type it.
    pub is_plain: bool,
    /// The size of judgments in points, if one was asked for.
    pub size: Option<f32>,
    pub package: latex::Package,
}

/// How a block numbers its names when the host document counts them on from block to block.
#[derive(Clone, Copy)]
pub struct Counted {
    /// What the block's numbering counts on from, so that the numbers are measured with enough digits.
    pub start: usize,
}

impl Counted {
    /// If the run is the number of a piece or of another name: which, and its rank in the block.
    fn rank(self, style: Style, digits: impl Iterator<Item = char>) -> Option<(&'static str, usize)> {
        let counter = match style.link {
            Link::Piece(_) if style.subscript => "piece",
            Link::Name(_) if style.subscript => "name",
            _ => return None,
        };
        let number: usize = digits.collect::<String>().parse().ok()?;
        Some((counter, number.checked_sub(self.start).filter(|&rank| rank > 0)?))
    }
}

/// The palette, as red, green and blue. Each also reads as a dark grey in print.
pub mod colour {
    use crate::text::Ink;

    pub const BLANK: [u8; 3] = [0xE9, 0xEC, 0xF0];
    pub const HAIRLINE: [u8; 3] = [0xB8, 0xBC, 0xC2];

    pub fn of(ink: Ink) -> [u8; 3] {
        match ink {
            Ink::Infer | Ink::Answer => [0x0B, 0x5C, 0xAD],
            Ink::Check => [0xB4, 0x53, 0x09],
            Ink::Switch => [0x7A, 0x2E, 0x9D],
            Ink::Bad | Ink::Culprit => [0xB9, 0x1C, 0x1C],
            Ink::Good => [0x15, 0x73, 0x3B],
            Ink::Aside | Ink::Comment | Ink::Blank => [0x62, 0x68, 0x70],
            Ink::Rule => [0x37, 0x41, 0x51],
            Ink::Word | Ink::Variable | Ink::Code | Ink::Keyword | Ink::Strong => [0, 0, 0],
        }
    }

    pub fn hex([red, green, blue]: [u8; 3]) -> String {
        format!("{red:02X}{green:02X}{blue:02X}")
    }
}

/// Text that stays text in HTML and XML, in content and in attributes.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            _ if character != '\n' && is_invisible(character) => escaped += &escape(&code_point(character)),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// A length with two decimals at most, never rounded up.
fn length(points: f32) -> String {
    let hundredths = (f64::from(points) * 100.0 + 0.001).floor() as i64;
    let (sign, whole, part) =
        (if hundredths < 0 { "-" } else { "" }, hundredths.abs() / 100, hundredths.abs() % 100);
    match part {
        0 => format!("{sign}{whole}"),
        _ if part % 10 == 0 => format!("{sign}{whole}.{}", part / 10),
        _ => format!("{sign}{whole}.{part:02}"),
    }
}

/// The rows' texts in order. A long document uses every core.
fn write_rows<T: Sync>(
    rows: &[T],
    write: impl Fn(&T) -> Result<String, String> + Sync,
) -> Result<String, String> {
    const FEWEST_TO_SHARE: usize = 200;
    if rows.len() < FEWEST_TO_SHARE {
        return rows.iter().map(write).collect();
    }
    let chunks = rows.par_chunks(FEWEST_TO_SHARE / 4).map(|rows| rows.iter().map(&write).collect());
    chunks.collect::<Vec<Result<String, String>>>().into_iter().collect()
}
