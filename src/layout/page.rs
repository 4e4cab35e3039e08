//! Paper sizes, and breaking rows into pages. Lengths are in PostScript points.

use super::fonts::TEXT_SIZE;
use super::{Gauge, Row};

pub const MILLIMETRE: f32 = 72.0 / 25.4;
const A4: (f32, f32) = (210.0 * MILLIMETRE, 297.0 * MILLIMETRE);
const LETTER: (f32, f32) = (612.0, 792.0);
pub const NARROWEST: f32 = 50.0 * MILLIMETRE;
pub const LOWEST: f32 = 45.0 * MILLIMETRE;
pub const WIDEST: f32 = 2000.0 * MILLIMETRE;

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Paper {
    #[default]
    A4,
    Letter,
}

#[derive(Clone, Copy, serde::Serialize)]
pub struct Page {
    pub width: f32,
    pub height: f32,
    pub text_width: f32,
    pub text_height: f32,
    /// The size of judgments, as a multiple of the usual one.
    #[serde(skip)]
    pub magnification: f32,
    /// The height that no tree may take.
    #[serde(skip)]
    pub reserve: f32,
}

/// What a tree may take, before it is magnified.
#[derive(Clone, Copy)]
pub struct Room {
    pub width: f32,
    pub height: f32,
    pub thrift: Thrift,
}

/// How much ease of reading is given up to save room. Each has the means of those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Thrift {
    None,
    /// Small pieces leave their order to fill gaps, and a short listing has two columns.
    FillGaps,
    /// A premise may be given by the name of its piece alone.
    BareNames,
}

impl Room {
    pub fn of_width(width: f32) -> Self {
        Self { width, height: f32::MAX, thrift: Thrift::None }
    }

    /// The height that a page has besides, for what is kept with a tree.
    pub const ALLOWANCE: f32 = 33.0;
    /// The height that is left for a title on a slide.
    const RESERVE: f32 = 25.0;
}

impl Page {
    /// The paper grows if the text is wider than it.
    fn with_margin(width: f32, height: f32, margin: f32, text_width: Option<f32>) -> Self {
        let text_width = text_width.unwrap_or(width - 2.0 * margin);
        let width = width.max(text_width + 2.0 * margin.min(8.0 * MILLIMETRE));
        Self {
            width,
            height,
            text_width,
            text_height: height - 2.0 * margin,
            magnification: 1.0,
            reserve: Room::RESERVE,
        }
    }

    pub fn sheet(paper: Paper, landscape: bool, text_width: Option<f32>) -> Self {
        let (short, long) = match paper {
            Paper::A4 => A4,
            Paper::Letter => LETTER,
        };
        let (width, height) = if landscape { (long, short) } else { (short, long) };
        Self::with_margin(width, height, 18.0 * MILLIMETRE, text_width)
    }

    /// Beamer's 16:9 frame.
    pub fn slide(text_width: Option<f32>) -> Self {
        Self::with_margin(160.0 * MILLIMETRE, 90.0 * MILLIMETRE, 7.0 * MILLIMETRE, text_width)
    }

    /// With judgments of this size in points. Fails if they would have too little room.
    pub fn with_size(self, size: Option<f32>) -> Result<Self, String> {
        let Some(size) = size else { return Ok(self) };
        let page = Self { magnification: size / TEXT_SIZE, ..self };
        let largest = (self.text_width / NARROWEST).min(self.text_height / LOWEST) * TEXT_SIZE;
        match size <= largest + 0.01 {
            true => Ok(page),
            false => Err(format!(
                "`--size {size}pt` leaves a tree too little room here; the largest size for this page and width is {}pt",
                (largest + 0.01).floor()
            )),
        }
    }

    pub fn room(&self) -> Room {
        let height = (self.text_height - self.reserve) / self.magnification - Room::ALLOWANCE;
        Room { width: self.text_width / self.magnification, height, thrift: Thrift::None }
    }
}

/// The width and height of a paper by the name that LaTeX or Typst gives it.
pub fn paper_size(name: &str) -> Option<(f32, f32)> {
    let (width, height) = match name {
        "a3" => (297.0, 420.0),
        "a4" => return Some(A4),
        "a5" => (148.0, 210.0),
        "b5" | "iso-b5" => (176.0, 250.0),
        "letter" | "us-letter" => return Some(LETTER),
        "legal" | "us-legal" => (215.9, 355.6),
        "presentation-16-9" => (297.0, 167.0),
        "presentation-4-3" => (280.0, 210.0),
        _ => return None,
    };
    Some((width * MILLIMETRE, height * MILLIMETRE))
}

/// A length in TeX's units, such as `8cm`.
pub fn length_in_points(text: &str) -> Option<f32> {
    let units =
        [("cm", 10.0 * MILLIMETRE), ("mm", MILLIMETRE), ("in", 72.0), ("pt", 72.0 / 72.27), ("bp", 1.0)];
    units.iter().find_map(|&(unit, points)| {
        Some(text.trim().strip_suffix(unit)?.trim().parse::<f32>().ok()? * points)
    })
}

/// Reads the argument of `--height`.
pub fn parse_height(text: &str) -> Result<f32, String> {
    let height = length_in_points(text).filter(|height| (20.0 * MILLIMETRE..=WIDEST).contains(height));
    height.ok_or_else(|| "write a height of at least 2cm, with its unit (cm, mm, in, pt or bp)".to_owned())
}

/// Reads the argument of `--width`.
pub fn parse_length(text: &str) -> Result<f32, String> {
    match length_in_points(text) {
        Some(length) if (NARROWEST - 0.01..=WIDEST).contains(&length) => Ok(length),
        Some(_) => Err("a width must be between 5cm and 200cm".to_owned()),
        None => Err("write a number and a unit (cm, mm, in, pt or bp), such as 8cm".to_owned()),
    }
}

/// Reads the argument of `--size`.
pub fn parse_size(text: &str) -> Result<f32, String> {
    let size = text.trim().trim_end_matches("pt").trim().parse().ok();
    size.filter(|size| (6.0..=36.0).contains(size))
        .ok_or_else(|| "write a size from 6pt to 36pt, such as 12pt".to_owned())
}

/// Fills pages of this height, and keeps rows together where they ask for it and a page can hold them.
pub fn paginate<'a>(rows: &'a [Row], gauge: &Gauge, height: f32) -> Vec<&'a [Row]> {
    let (mut pages, mut start) = (Vec::new(), 0);
    while start < rows.len() {
        let mut used = -rows[start].gap;
        let fitting = rows[start..].iter().take_while(|row| {
            used += row.gap + row.height(gauge);
            used * gauge.magnification <= height
        });
        let last = start + fitting.count().max(1);
        let end =
            (start + 1..=last).rev().find(|&end| end == rows.len() || !rows[end - 1].keep).unwrap_or(last);
        pages.push(&rows[start..end]);
        start = end;
    }
    pages
}
