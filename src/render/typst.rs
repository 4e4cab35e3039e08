//! Typst that needs no package. Each row is a block, and the user's text is only ever a string.

use minijinja::context;
use minijinja::value::Serde;
use serde::Serialize;

use typst_syntax::{LinkedNode, SyntaxKind, SyntaxNode};

use super::{Counted, Setting, Templates, length, write_rows};
use crate::document::{Document, Numbering};
use crate::layout::fonts::{self, Font, FontRun};
use crate::layout::{Drawing, Fitted, Gauge, Reach, Row, Shape, lay_out};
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
    let gauge = &Gauge::PRINT.suited_to(document, setting.page);
    let rows = lay_out(document, !setting.is_fragment, gauge, setting.page, &mut Numbering::default());
    let (width, body) = (setting.page.text_width, self::rows(&rows, gauge, None, templates)?);
    let blank = if setting.is_fragment { blank_ends(width, Reach::of(gauge, &rows)) } else { String::new() };
    around(format!("derive-rows({},{blank}\n{body})", length(width)))
}

/// The definitions that the blocks of a handout need.
pub fn preamble(has_questions: bool, templates: &Templates) -> Result<String, String> {
    let mut definitions = templates.render("typst/definitions.typ", context! {})?;
    if has_questions {
        definitions += &templates.render("typst/questions.typ", context! {})?;
        definitions += "#show: derive-keep-questions\n";
    }
    check(&definitions, typst_syntax::parse, templates).map(|()| definitions)
}

/// One block of a handout, as a call without the `#` that markup needs before it.
/// Its `facts` are named arguments, which the first release's definitions pass over.
pub fn embed(
    fitted: &Fitted,
    facts: &str,
    counted: Option<Counted>,
    templates: &Templates,
) -> Result<String, String> {
    let rows = rows(&fitted.rows, &fitted.gauge, counted, templates)?;
    Ok(format!(
        "derive-rows({},{}{facts}\n{rows})",
        length(fitted.width),
        blank_ends(fitted.width, fitted.reach)
    ))
}

fn blank_ends(width: f32, reach: Reach) -> String {
    format!(" blank: ({}, {}),", length(reach.left.max(0.0)), length((width - reach.right).max(0.0)))
}

fn rows(
    rows: &[Row],
    gauge: &Gauge,
    counted: Option<Counted>,
    templates: &Templates,
) -> Result<String, String> {
    write_rows(rows, |row| {
        let drawing = Drawing::of_rows(gauge, std::slice::from_ref(row));
        let mut uprights = Vec::new();
        let marks = drawing.marks.iter().filter_map(|mark| {
            let (x, y) = (length(mark.x), length(mark.y));
            Some(match mark.shape {
                Shape::Text { text, .. } if text.is_empty() => return None,
                Shape::Text { text, scale } => {
                    let runs: Vec<_> =
                        fonts::runs(text).iter().map(|run| run_variables(run, scale, counted)).collect();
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
    })
}

fn run_variables(run: &FontRun, scale: f32, counted: Option<Counted>) -> RunVariables {
    let characters = || run.glyphs.iter().map(|glyph| glyph.1.character);
    RunVariables {
        text: match counted.and_then(|counted| counted.rank(run.style, characters())) {
            Some((counter, rank)) => format!("derive-count(\"{counter}\", {rank})"),
            None => string(&characters().collect::<String>()),
        },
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
