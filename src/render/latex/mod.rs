//! LaTeX for ebproof, bussproofs or mathpartir, and beamer slides.

mod plain;
mod slides;
mod text;

use serde::Serialize;
use serde_json::json;

use super::{Setting, Templates, length, write_rows};
use crate::document::{Bar, Document, Numbering};
use crate::layout::{Align, Body, Content, Entry, Gauge, Medium, Row, Tree, lay_out};
use crate::text::{Ink, Text};
use text::markup;

#[derive(Clone, Copy, Default, PartialEq, Eq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Package {
    #[default]
    Ebproof,
    Bussproofs,
    Mathpartir,
}

impl Package {
    fn gauge(self) -> Gauge {
        let gauge = Gauge { medium: Medium::Tex(text::can_set), ..Gauge::PRINT };
        match self {
            Self::Ebproof => gauge,
            Self::Bussproofs => Gauge { most_premises: 5, ..gauge },
            Self::Mathpartir => Gauge { spans_labels: true, ..gauge },
        }
    }

    fn template(self) -> &'static str {
        match self {
            Self::Ebproof => "latex/ebproof.tex",
            Self::Bussproofs => "latex/bussproofs.tex",
            Self::Mathpartir => "latex/mathpartir.tex",
        }
    }
}

#[derive(Serialize)]
struct RowVariables {
    gap: String,
    keep: bool,
    cells: Vec<CellVariables>,
}

#[derive(Serialize)]
struct CellVariables {
    kind: &'static str,
    width: String,
    align: Align,
    content: String,
    scale: String,
    piece: Option<usize>,
    /// From its baseline to the top of its row.
    rise: String,
}

#[derive(Serialize)]
struct TreeVariables {
    judgment: String,
    label: String,
    bar: Bar,
    premises: Vec<TreeVariables>,
}

pub fn render(document: &Document, setting: Setting, templates: &Templates) -> Result<String, String> {
    if setting.is_plain {
        return plain::render(document, setting, templates);
    }
    let body = body(document, setting, templates, &mut Numbering::default())?;
    let template = match setting {
        Setting { is_fragment: true, .. } => "latex/fragment.tex",
        Setting { is_slides: true, .. } => "latex/slides.tex",
        _ => "latex/document.tex",
    };
    let title = markup(&setting.package.gauge().drawable(Text::new(&document.title, Ink::Word)));
    let variables = json!({ "body": body, "title": title, "page": setting.page, "style": setting.package, "slides": setting.is_slides });
    templates.render(template, variables)
}

/// The packages and macros that a `body` needs.
pub fn preamble(package: Package, templates: &Templates) -> Result<String, String> {
    let variables = json!({ "style": package, "slides": false });
    Ok(templates.render("latex/packages.tex", &variables)?
        + &templates.render("latex/macros.tex", &variables)?)
}

pub fn body(
    document: &Document,
    setting: Setting,
    templates: &Templates,
    numbering: &mut Numbering,
) -> Result<String, String> {
    let gauge = if setting.is_slides { Package::Ebproof } else { setting.package }
        .gauge()
        .suited_to(document, setting.page);
    let rows = lay_out(document, !setting.is_fragment, &gauge, setting.page, numbering);
    if setting.is_slides {
        return slides::frames(&rows, &gauge, setting.page, templates);
    }
    let write = |row: &Row| {
        templates.render("latex/row.tex", row_variables(row, &gauge, setting.package, templates)?)
    };
    let roomy = if document.has_blanks() { "\\deriveroomy" } else { "" };
    Ok(format!("\\derivebegin{roomy}\n{}\\deriveend\n", write_rows(&rows, write)?))
}

/// Only macros that the first release had are used here, since a user's own `macros.tex` may be from then.
fn row_variables(
    row: &Row,
    gauge: &Gauge,
    package: Package,
    templates: &Templates,
) -> Result<RowVariables, String> {
    let factor = gauge.magnification;
    let magnified =
        |latex: String| if factor == 1.0 { latex } else { format!(r"\scalebox{{{factor:.3}}}{{{latex}}}") };
    let mut cells = Vec::new();
    for cell in &row.cells {
        let (kind, content, scale) = match &cell.content {
            Content::Space => ("space", String::new(), 1.0),
            Content::Line(text, scale) => ("line", markup(text), scale * factor),
            Content::Lines(lines, _) => ("line", stack(lines.iter().map(line)), factor),
            Content::Caption(text) => ("caption", magnified(markup(text)), 1.0),
            Content::Tree(tree) => {
                let variables =
                    minijinja::context! { tree => minijinja::value::Serde(tree_variables(tree, gauge)) };
                let latex = templates.render(package.template(), variables)?;
                match factor == 1.0 {
                    true => ("tree", latex, 1.0),
                    false => ("line", format!("\\derivetree{{%\n{}}}", latex.trim()), factor),
                }
            }
        };
        cells.push(CellVariables {
            kind,
            width: length(cell.width * factor),
            align: cell.align,
            content,
            scale: length(scale),
            piece: if let Content::Lines(_, piece) = cell.content { piece } else { None },
            rise: length((row.height(gauge) - gauge.line) * factor),
        });
    }
    Ok(RowVariables { gap: length(row.gap * factor), keep: row.keep, cells })
}

fn line(text: &Text) -> String {
    format!(r"\derivejudgment{{{}}}", markup(text))
}

fn stack(lines: impl Iterator<Item = String>) -> String {
    format!(r"\derivestack{{{}}}", lines.collect::<String>())
}

/// The line beside a stack. Without dimensions it is as tall as its box.
fn upright(dimensions: &str) -> String {
    format!(r"\textcolor{{derivehairline}}{{\vrule width0.6bp{dimensions}}}")
}

fn entry_lines(entry: &Entry, margin: f32, gauge: &Gauge) -> Vec<String> {
    let line = |(indent, text): (f32, &Text)| {
        let tag = if indent == 0.0 { markup(&entry.tag) } else { String::new() };
        format!(r"\derivejudgment{{\deriveleft{{{}}}{{{tag}}}{}}}", length(margin + indent), markup(text))
    };
    entry.indented(gauge).map(line).collect()
}

fn tree_variables(tree: &Tree, gauge: &Gauge) -> TreeVariables {
    let width = length(tree.base.width);
    let judgment = match &tree.body {
        Body::Judgment(lines) if lines.len() == 1 => line(&lines[0]),
        Body::Judgment(lines) => {
            stack(lines.iter().map(|text| format!(r"\derivecenter{{{width}}}{{{}}}", line(text))))
        }
        Body::Stack { margin, entries } => {
            let lines = stack(entries.iter().flat_map(|entry| entry_lines(entry, *margin, gauge)));
            match gauge.stack_inset(entries.len()) {
                0.0 => lines,
                inset => format!(r"\hbox{{{}\kern{}bp{lines}}}", upright(""), length(inset - 0.6)),
            }
        }
    };
    let premises = tree.premises.iter().map(|premise| tree_variables(premise, gauge)).collect();
    TreeVariables { judgment, label: markup(&tree.label), bar: tree.bar, premises }
}
