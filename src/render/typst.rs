//! Typst that needs no package. Each row is a block, and the user's text is only ever a string.

use minijinja::context;
use minijinja::value::Serde;
use serde::Serialize;

use typst_syntax::{LinkedNode, SyntaxKind, SyntaxNode};

use super::{Setting, Templates, length, write_rows};
use crate::document::{Document, Numbering};
use crate::layout::fonts::{self, Font, FontRun};
use crate::layout::{Drawing, Gauge, Shape, lay_out};
use crate::text::{Ink, Link};

#[derive(Serialize)]
struct RunVariables {
    text: String,
    font: Font,
    ink: Ink,
    size: String,
    subscript: bool,
    piece: Option<u32>,
}

pub fn render(document: &Document, setting: Setting, templates: &Templates) -> Result<String, String> {
    let template = if setting.is_fragment { "typst/fragment.typ" } else { "typst/document.typ" };
    let around = |body: String| {
        templates.render(
            template,
            context! { body, title => string(&document.title), page => Serde(setting.page) },
        )
    };
    // The body is checked row by row, since the syntax tree of a whole document can be very large.
    check(&around("derive-rows()".to_owned())?, typst_syntax::parse, templates)?;
    around(body(document, setting, templates, &mut Numbering::default())?)
}

/// The definitions that a `body` needs.
pub fn preamble(templates: &Templates) -> Result<String, String> {
    let definitions = templates.render("typst/definitions.typ", context! {})?;
    check(&definitions, typst_syntax::parse, templates).map(|()| definitions)
}

/// One function call, without the `#` that markup needs before it.
pub fn body(
    document: &Document,
    setting: Setting,
    templates: &Templates,
    numbering: &mut Numbering,
) -> Result<String, String> {
    let gauge = &Gauge::PRINT.suited_to(document, setting.page);
    let rows = lay_out(document, !setting.is_fragment, gauge, setting.page, numbering);
    let rows = write_rows(&rows, |row| {
        let drawing = Drawing::of_rows(gauge, std::slice::from_ref(row));
        let mut uprights = Vec::new();
        let marks = drawing.marks.iter().filter_map(|mark| {
            let (x, y) = (length(mark.x), length(mark.y));
            Some(match mark.shape {
                Shape::Text { text, .. } if text.is_empty() => return None,
                Shape::Text { text, scale } => {
                    let runs: Vec<_> =
                        fonts::runs(text).iter().map(|run| run_variables(run, scale)).collect();
                    context! { kind => "text", x, y, runs => Serde(runs) }
                }
                Shape::Line { width, stroke } => {
                    context! { kind => "bar", x, y, width => length(width), stroke => Serde(stroke) }
                }
                Shape::Upright(height) => {
                    uprights.push(context! { x, y, height => length(height) });
                    return None;
                }
                Shape::Anchor(piece) => context! { kind => "anchor", x, y, piece },
            })
        });
        let marks: Vec<_> = marks.collect();
        let row = templates.render(
            "typst/row.typ",
            context! { gap => length(row.gap * gauge.magnification), height => length(drawing.height), keep => row.keep, marks, uprights },
        )?;
        // The built-in templates are checked in tests.
        if cfg!(debug_assertions) || !templates.are_built_in() {
            check(&format!("derive-rows(\n{row})"), typst_syntax::parse_code, templates)?;
        }
        Ok(row)
    })?;
    Ok(format!("derive-rows({},\n{rows})", length(setting.page.text_width)))
}

fn run_variables(run: &FontRun, scale: f32) -> RunVariables {
    RunVariables {
        text: string(&run.glyphs.iter().map(|glyph| glyph.1.character).collect::<String>()),
        font: run.font,
        ink: run.style.ink,
        size: length(fonts::size(run.style) * scale),
        subscript: run.style.subscript,
        piece: if let Link::Piece(number) = run.style.link { Some(number) } else { None },
    }
}

fn string(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', r"\\").replace('"', "\\\""))
}

fn check(text: &str, parse: fn(&str) -> SyntaxNode, templates: &Templates) -> Result<(), String> {
    let root = parse(text);
    let Some(error) = root.errors_and_warnings().0.into_iter().next() else { return Ok(()) };
    let mut node = LinkedNode::new(&root);
    while let Some(child) =
        node.children().find(|child| child.diagnosis().errors).filter(|_| node.kind() != SyntaxKind::Error)
    {
        node = child;
    }
    let line = text[..node.offset()].matches('\n').count();
    let shown: String = text.lines().nth(line).unwrap_or_default().trim().chars().take(60).collect();
    let fault = format!("is not valid Typst: {} in `{shown}`", error.message);
    Err(match templates.locate("typst/", &shown) {
        Some(place) => format!("{place}: what the template gives {fault}"),
        None => format!("the document {fault}"),
    })
}
