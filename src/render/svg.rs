//! SVG, cropped to its content. Glyphs are outlines, so it needs no font.

use std::collections::BTreeMap;
use std::fmt::Write;

use serde_json::json;
use ttf_parser::{GlyphId, OutlineBuilder};

use super::paint::{Painting, Word};
use super::{Setting, Templates, colour, escape, length};
use crate::document::Document;
use crate::figure::Numbering;
use crate::layout::fonts::Font;
use crate::layout::{Drawing, Gauge, lay_out};

const MARGIN: f32 = 4.0;

pub fn render(document: &Document, setting: Setting, templates: &Templates) -> Result<String, String> {
    let gauge = &Gauge::PRINT.suited_to(document);
    let rows = lay_out(document, false, gauge, setting.page.room(), &mut Numbering::default());
    let drawing = Drawing::of_rows(gauge, &rows);
    let painting = Painting::new(&drawing, usize::MAX);
    let (mut outlines, mut body) = (BTreeMap::new(), String::new());
    for bar in &painting.bars {
        let [x, y, width, height] = [bar.x, bar.top, bar.width, bar.height].map(length);
        let colour = colour::hex(bar.colour);
        body += &templates.render("svg/bar.svg", minijinja::context! { x, y, width, height, colour })?;
    }
    for word in &painting.words {
        body += &templates.render("svg/text.svg", word_variables(word, &mut outlines))?;
    }
    let glyphs =
        outlines.into_iter().map(|((font, id), outline)| json!({ "id": name(font, id), "outline": outline }));
    let (left, right) = painting.reach();
    let variables = json!({
        "title": escape(&document.title), "body": body, "glyphs": glyphs.collect::<Vec<_>>(),
        "x": length(left - MARGIN), "y": length(-MARGIN),
        "width": length(right - left + 2.0 * MARGIN), "height": length(drawing.height + 2.0 * MARGIN),
    });
    templates.render("svg/document.svg", variables)
}

fn name(font: Font, id: u16) -> String {
    format!("g{}-{id}", font as u8)
}

fn word_variables(word: &Word, outlines: &mut BTreeMap<(Font, u16), String>) -> serde_json::Value {
    let (font, mut ems, mut glyphs) = (word.run.font, 0.0, Vec::new());
    let units = f32::from(font.face().units_per_em());
    for (character, glyph) in &word.run.glyphs {
        if !character.is_whitespace() {
            outlines.entry((font, glyph.id)).or_insert_with(|| {
                let mut path = Outline(String::new());
                font.face().outline_glyph(GlyphId(glyph.id), &mut path);
                path.0
            });
            glyphs.push(json!({ "id": name(font, glyph.id), "x": (ems * units).round() as u32 }));
        }
        ems += glyph.advance;
    }
    json!({
        "x": length(word.x), "y": length(word.baseline), "width": length(word.width), "size": length(word.size),
        "scale": format!("{:.6}", word.size / units), "colour": colour::hex(colour::of(word.run.style.ink)), "glyphs": glyphs,
        "text": escape(&word.run.glyphs.iter().map(|glyph| glyph.0).collect::<String>()),
    })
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
