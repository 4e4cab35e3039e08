//! SVG, cropped to its content. Glyphs are outlines, so it needs no font.

use std::collections::BTreeMap;
use std::fmt::Write;

use minijinja::{Value, context};
use rustc_hash::FxHashMap;
use ttf_parser::{GlyphId, OutlineBuilder};

use super::paint::{Painting, Word};
use super::{Setting, Templates, colour, escape, length, write_rows};
use crate::document::{Document, Numbering};
use crate::layout::fonts::Font;
use crate::layout::{Drawing, Gauge, lay_out};
use crate::limits::{MAX_PICTURE_BYTES, too_many_to_show};

const MARGIN: f32 = 4.0;
const ROWS_AT_ONCE: usize = 1000;

/// A row at its place, with the definition of each of its words.
struct Strip {
    top: f32,
    painting: Painting,
    ids: Vec<usize>,
}

/// The glyphs that a picture uses, and its different words, each drawn once.
#[derive(Default)]
struct Definitions {
    outlines: BTreeMap<(Font, u16), String>,
    words: Vec<Value>,
    places: FxHashMap<(Font, Vec<u16>), usize>,
}

pub fn render(
    document: &Document,
    setting: Setting,
    templates: &Templates,
    numbering: &mut Numbering,
) -> Result<String, String> {
    let gauge = &Gauge::PRINT.suited_to(document, setting.page);
    let (mut definitions, mut body) = (Definitions::default(), String::new());
    let (mut left, mut right, mut top) = (setting.page.text_width, 0.0f32, 0.0);
    for rows in lay_out(document, false, gauge, setting.page, numbering).chunks(ROWS_AT_ONCE) {
        let mut strips = Vec::new();
        for row in rows {
            let drawing = Drawing::of_rows(gauge, std::slice::from_ref(row));
            let painting = Painting::new(&drawing, usize::MAX);
            if !painting.words.is_empty() {
                (left, right) = (left.min(painting.reach().0), right.max(painting.reach().1));
            }
            top += row.gap * gauge.magnification;
            let ids = painting.words.iter().map(|word| definitions.id(word)).collect();
            strips.push(Strip { top, painting, ids });
            top += drawing.height;
        }
        body += &write_rows(&strips, |strip| strip.render(templates))?;
        if body.len() > MAX_PICTURE_BYTES {
            return Err(too_many_to_show(MAX_PICTURE_BYTES, "bytes of SVG"));
        }
    }
    let glyphs = definitions
        .outlines
        .into_iter()
        .map(|((font, id), outline)| context! { id => name(font, id), outline });
    let variables = context! {
        title => escape(&document.title), body, glyphs => glyphs.collect::<Vec<_>>(), words => definitions.words,
        x => length(left - MARGIN), y => length(-MARGIN),
        width => length((right - left).max(0.0) + 2.0 * MARGIN), height => length(top + 2.0 * MARGIN),
    };
    templates.render("svg/document.svg", variables)
}

fn name(font: Font, id: u16) -> String {
    format!("g{}-{id}", font as u8)
}

impl Strip {
    fn render(&self, templates: &Templates) -> Result<String, String> {
        let bars = self.painting.bars.iter().map(|bar| {
            let [x, y, width, height] = [bar.x, bar.top, bar.width, bar.height].map(length);
            context! { x, y, width, height, colour => colour::hex(bar.colour) }
        });
        let words = self.painting.words.iter().zip(&self.ids).map(|(word, id)| {
            let [x, y, width, size] = [word.x, word.baseline, word.width, word.size].map(length);
            let text = escape(&word.run.glyphs.iter().map(|glyph| glyph.0).collect::<String>());
            context! { id => *id, x, y, width, size, text, colour => colour::hex(colour::of(word.run.style.ink)) }
        });
        let (bars, words): (Vec<_>, Vec<_>) = (bars.collect(), words.collect());
        templates.render("svg/row.svg", context! { top => length(self.top), bars, words })
    }
}

impl Definitions {
    fn id(&mut self, word: &Word) -> usize {
        let key = (word.run.font, word.run.glyphs.iter().map(|glyph| glyph.1.id).collect());
        let id = self.places.get(&key).copied().unwrap_or_else(|| self.define(word));
        *self.places.entry(key).or_insert(id)
    }

    fn define(&mut self, word: &Word) -> usize {
        let (font, mut ems, mut glyphs) = (word.run.font, 0.0, Vec::new());
        let units = font.face().units_per_em();
        for (character, glyph) in &word.run.glyphs {
            if !character.is_whitespace() {
                self.outlines.entry((font, glyph.id)).or_insert_with(|| {
                    let mut path = Outline(String::new());
                    font.face().outline_glyph(GlyphId(glyph.id), &mut path);
                    path.0
                });
                glyphs.push(
                    context! { id => name(font, glyph.id), x => (ems * f32::from(units)).round() as u32 },
                );
            }
            ems += glyph.advance;
        }
        self.words.push(context! { glyphs, scale => 1.0 / f64::from(units) });
        self.words.len() - 1
    }
}

/// Path data in font units, with y pointing down.
struct Outline(String);

impl Outline {
    fn segment(&mut self, command: char, points: &[(f32, f32)]) {
        for (index, (x, y)) in points.iter().enumerate() {
            let _ = write!(
                self.0,
                "{}{} {}",
                if index == 0 { command } else { ' ' },
                x.round() as i32,
                -y.round() as i32
            );
        }
    }
}

impl OutlineBuilder for Outline {
    fn move_to(&mut self, x: f32, y: f32) {
        self.segment('M', &[(x, y)]);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.segment('L', &[(x, y)]);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.segment('Q', &[(x1, y1), (x, y)]);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.segment('C', &[(x1, y1), (x2, y2), (x, y)]);
    }

    fn close(&mut self) {
        self.0.push('Z');
    }
}
