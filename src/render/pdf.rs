//! PDF, drawn from the layout with the embedded fonts.

use krilla::annotation::{Annotation, LinkAnnotation, Target};
use krilla::color::rgb;
use krilla::destination::XyzDestination;
use krilla::geom::{PathBuilder, Point, Rect};
use krilla::metadata::Metadata;
use krilla::page::PageSettings;
use krilla::paint::Fill;
use krilla::surface::Surface;
use krilla::text::{GlyphId, KrillaGlyph};
use rustc_hash::FxHashMap;

use super::paint::{Painting, Word};
use super::{Setting, colour};
use crate::document::{Document, Numbering};
use crate::layout::fonts::Font;
use crate::layout::{Drawing, Gauge, Row, Shape, lay_out, paginate};
use crate::text::{Ink, Link, Text};

const FRAGMENT_MARGIN: f32 = 15.0;
/// Readers refuse pages over 200 inches.
const TALLEST_FRAGMENT: f32 = 14_000.0;

/// A page, and where its painting's origin lies on it.
struct Sheet {
    size: (f32, f32),
    origin: (f32, f32),
    painting: Painting,
}

struct Writer {
    pdf: krilla::Document,
    fonts: FxHashMap<Font, krilla::text::Font>,
    /// The page on which each piece starts, and the height there.
    pieces: FxHashMap<usize, (usize, f32)>,
}

pub fn render(document: &Document, setting: Setting) -> Result<Vec<u8>, String> {
    let gauge = &Gauge::PRINT.suited_to(document, setting.page);
    let rows = lay_out(document, !setting.is_fragment, gauge, setting.page, &mut Numbering::default());
    let is_cropped = setting.is_fragment && !setting.is_slides;
    let pages = paginate(&rows, gauge, if is_cropped { TALLEST_FRAGMENT } else { setting.page.text_height });
    let sheets = pages.iter().enumerate().flat_map(|(index, rows)| sheets(gauge, rows, index + 1, setting));
    let mut writer =
        Writer { pdf: krilla::Document::new(), fonts: FxHashMap::default(), pieces: FxHashMap::default() };
    // A first pass finds the pieces, since links point forward and all pages at once would be large.
    let mut index = 0;
    for rows in &pages {
        let mut drawing = Drawing::of_rows(gauge, rows);
        let steps = if setting.is_slides { drawing.count_steps() } else { 1 };
        for mark in &drawing.marks {
            if let Shape::Anchor(number) = mark.shape {
                let step = if setting.is_slides { mark.timing.enter - 1 } else { 0 };
                writer.pieces.insert(number, (index + step, top_margin(setting, &drawing) + mark.y));
            }
        }
        index += steps;
    }
    sheets.for_each(|sheet| writer.page(&sheet));
    writer.pdf.set_metadata(Metadata::new().title(document.title.clone()).creator("derive".to_owned()));
    writer.pdf.finish().map_err(|error| format!("the PDF cannot be made: {error:?}"))
}

/// One page, or one for each step of a slide.
fn sheets<'a>(
    gauge: &'a Gauge,
    rows: &'a [Row],
    number: usize,
    setting: Setting,
) -> impl Iterator<Item = Sheet> {
    let (page, mut drawing) = (setting.page, Drawing::of_rows(gauge, rows));
    let steps = if setting.is_slides { 1..=drawing.count_steps() } else { usize::MAX..=usize::MAX };
    steps.map(move |step| {
        let mut painting = Painting::new(&drawing, step);
        let (mut size, mut left) = ((page.width, page.height), (page.width - page.text_width) / 2.0);
        if setting.is_fragment && !setting.is_slides {
            let (from, to) = painting.reach();
            size = (to - from + 2.0 * FRAGMENT_MARGIN, drawing.height + 2.0 * FRAGMENT_MARGIN);
            left = FRAGMENT_MARGIN - from;
        } else if !setting.is_slides {
            let folio = Text::new(&number.to_string(), Ink::Aside);
            let place = ((page.text_width - gauge.width(&folio)) / 2.0, page.text_height + 24.0);
            painting.text(&folio, 1.0, place, true);
        }
        Sheet { size, origin: (left, top_margin(setting, &drawing)), painting }
    })
}

fn top_margin(setting: Setting, drawing: &Drawing) -> f32 {
    match setting {
        Setting { is_slides: true, page, .. } => (page.height - drawing.height) / 2.0,
        Setting { is_fragment: true, .. } => FRAGMENT_MARGIN,
        Setting { page, .. } => (page.height - page.text_height) / 2.0,
    }
}

impl Writer {
    fn page(&mut self, Sheet { size, origin: (left, top), painting }: &Sheet) {
        let mut page =
            self.pdf.start_page_with(PageSettings::from_wh(size.0, size.1).expect("a page has a size"));
        let mut surface = page.surface();
        for bars in painting.bars.chunk_by(|first, second| first.colour == second.colour) {
            let mut path = PathBuilder::new();
            let boxes = bars
                .iter()
                .filter_map(|bar| Rect::from_xywh(left + bar.x, top + bar.top, bar.width, bar.height));
            boxes.for_each(|rect| path.push_rect(rect));
            set_colour(&mut surface, bars[0].colour);
            path.finish().iter().for_each(|path| surface.draw_path(path));
        }
        for word in &painting.words {
            let font = self.fonts.entry(word.run.font).or_insert_with(|| {
                krilla::text::Font::new(word.run.font.data().into(), 0)
                    .expect("an embedded font is well formed")
            });
            draw_word(&mut surface, word, Point::from_xy(left + word.x, top + word.baseline), font.clone());
        }
        surface.finish();
        for word in &painting.words {
            if let Link::Piece(number) = word.run.style.link
                && let Some(&(index, y)) = self.pieces.get(&(number as usize))
                && let Some(area) = Rect::from_xywh(
                    left + word.x,
                    top + word.baseline - word.size,
                    word.width,
                    1.3 * word.size,
                )
            {
                let target =
                    Target::Destination(XyzDestination::new(index, Point::from_xy(0.0, y - 6.0)).into());
                page.add_annotation(Annotation::new_link(LinkAnnotation::new(area, target), None));
            }
        }
    }
}

fn set_colour(surface: &mut Surface, [red, green, blue]: [u8; 3]) {
    surface.set_fill(Some(Fill { paint: rgb::Color::new(red, green, blue).into(), ..Fill::default() }));
}

fn draw_word(surface: &mut Surface, word: &Word, start: Point, font: krilla::text::Font) {
    let mut text = String::new();
    let glyphs = word.run.glyphs.iter().map(|&(character, glyph)| {
        let from = text.len();
        text.push(character);
        KrillaGlyph::new(GlyphId::new(glyph.id.into()), glyph.advance, 0.0, 0.0, 0.0, from..text.len(), None)
    });
    let glyphs: Vec<_> = glyphs.collect();
    set_colour(surface, colour::of(word.run.style.ink));
    surface.draw_glyphs(start, &glyphs, font, &text, word.size, false);
}
