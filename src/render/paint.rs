//! A drawing as glyphs and filled boxes, which is all that PDF and SVG need to know.

use super::colour;
use crate::layout::fonts::{self, FontRun};
use crate::layout::{Drawing, Shape, Stroke};
use crate::text::{Ink, Text};

const DASH: f32 = 2.5;
const DASH_PERIOD: f32 = 4.5;

#[derive(Default)]
pub struct Painting {
    pub words: Vec<Word>,
    pub bars: Vec<Bar>,
}

pub struct Word {
    pub x: f32,
    pub baseline: f32,
    pub size: f32,
    pub width: f32,
    pub run: FontRun,
}

pub struct Bar {
    pub x: f32,
    pub top: f32,
    pub width: f32,
    pub height: f32,
    pub colour: [u8; 3],
}

impl Painting {
    /// What shows at one step of a slide. `usize::MAX` gives everything.
    pub fn new(drawing: &Drawing, step: usize) -> Self {
        let mut painting = Self::default();
        for mark in drawing.marks.iter().filter(|mark| mark.timing.enter <= step) {
            match mark.shape {
                Shape::Text { text, scale } => {
                    painting.text(text, scale, (mark.x, mark.y), mark.timing.leave <= step)
                }
                Shape::Line { width, stroke } => painting.line(mark.x, mark.y, width, stroke),
                Shape::Upright(height) => painting.bars.push(Bar {
                    x: mark.x,
                    top: mark.y - height,
                    width: 0.6,
                    height,
                    colour: colour::HAIRLINE,
                }),
                Shape::Anchor(_) => {}
            }
        }
        painting
    }

    pub fn text(&mut self, text: &Text, scale: f32, (mut x, y): (f32, f32), shows_outputs: bool) {
        for run in fonts::runs(text) {
            let (style, width) = (run.style, run.width() * scale);
            if shows_outputs || !style.output {
                if matches!(style.ink, Ink::Answer | Ink::Culprit) {
                    self.bars.push(Bar {
                        x,
                        top: y + 2.0 * scale,
                        width,
                        height: 0.4,
                        colour: colour::of(style.ink),
                    });
                }
                if style.ink == Ink::Blank {
                    self.bars.push(Bar {
                        x,
                        top: y - 10.5 * scale,
                        width,
                        height: 14.0 * scale,
                        colour: colour::BLANK,
                    });
                } else {
                    let baseline = if style.subscript { y + fonts::SUBSCRIPT_DROP * scale } else { y };
                    self.words.push(Word { x, baseline, size: fonts::size(style) * scale, width, run });
                }
            }
            x += width;
        }
    }

    fn line(&mut self, x: f32, y: f32, width: f32, stroke: Stroke) {
        let (height, colour) = match stroke {
            Stroke::Heavy => (1.1, colour::of(Ink::Bad)),
            Stroke::Hairline => (0.4, colour::HAIRLINE),
            Stroke::Solid | Stroke::Dashed => (0.4, colour::of(Ink::Word)),
        };
        let bar = |x, width| Bar { x, top: y - height / 2.0, width, height, colour };
        if stroke != Stroke::Dashed {
            return self.bars.push(bar(x, width));
        }
        let gaps = (width / DASH_PERIOD).floor().max(1.0);
        self.bars.extend((0..=gaps as usize).map(|dash| bar(x + dash as f32 * (width - DASH) / gaps, DASH)));
    }

    /// The left and right end of all that is painted.
    pub fn reach(&self) -> (f32, f32) {
        let words = self.words.iter().map(|word| (word.x, word.x + word.width));
        let all = words.chain(self.bars.iter().map(|bar| (bar.x, bar.x + bar.width)));
        all.reduce(|all, one| (all.0.min(one.0), all.1.max(one.1))).unwrap_or_default()
    }
}
