//! Beamer frames. Everything has a fixed place, so nothing moves between overlays.

use serde_json::json;

use super::Markup;
use super::rows::upright;
use crate::layout::{Drawing, Gauge, Page, Row, Shape, paginate};
use crate::render::{Templates, length};
use crate::text::Text;

pub fn frames(
    rows: &[Row],
    gauge: &Gauge,
    page: Page,
    markup: Markup,
    templates: &Templates,
) -> Result<String, String> {
    let mut frames = String::new();
    for rows in paginate(rows, gauge, page.text_height) {
        let mut drawing = Drawing::of_rows(gauge, rows);
        let steps = drawing.count_steps();
        let marks = drawing.marks.iter().filter_map(|mark| {
            let mut variables = match mark.shape {
                Shape::Text { text, .. } if text.is_empty() => return None,
                Shape::Text { text, scale } => {
                    json!({ "text": revealed(text, mark.timing.leave, markup), "scale": length(scale) })
                }
                Shape::Line { width, stroke } => json!({ "width": length(width), "stroke": stroke }),
                Shape::Upright(height) => {
                    json!({ "text": upright(&format!(" height{}bp", length(height))), "scale": "1" })
                }
                Shape::Anchor(_) => return None,
            };
            variables["x"] = length(mark.x).into();
            variables["y"] = length(drawing.height - mark.y).into();
            variables["from"] = mark.timing.enter.into();
            Some(variables)
        });
        let (marks, width, height) =
            (marks.collect::<Vec<_>>(), length(page.text_width), length(drawing.height));
        frames += &templates.render(
            "latex/frame.tex",
            json!({ "marks": marks, "steps": steps, "width": width, "height": height }),
        )?;
    }
    Ok(frames)
}

/// `text` with its outputs hidden until this step.
fn revealed(text: &Text, step: usize, markup: Markup) -> String {
    let characters: Vec<_> = text.characters().collect();
    let stretches = characters.chunk_by(|first, second| first.1.output == second.1.output).map(|stretch| {
        let latex = markup.of(&stretch.iter().copied().collect());
        if stretch[0].1.output { format!(r"\visible<{step}->{{{latex}}}") } else { latex }
    });
    stretches.collect()
}
