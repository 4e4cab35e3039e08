//! LaTeX for ebproof, bussproofs or mathpartir, and beamer slides.

mod slides;
mod text;

use serde::Serialize;
use serde_json::json;

use super::{Setting, Templates, length};
use crate::document::{Bar, Document, Numbering};
use crate::layout::{Align, Content, Gauge, Medium, Row, Tree, lay_out};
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
}

#[derive(Serialize)]
struct TreeVariables {
    judgment: String,
    label: String,
    bar: Bar,
    premises: Vec<TreeVariables>,
}

pub fn render(document: &Document, setting: Setting, templates: &Templates) -> Result<String, String> {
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
    let gauge =
        if setting.is_slides { Package::Ebproof } else { setting.package }.gauge().suited_to(document);
    let rows = lay_out(document, !setting.is_fragment, &gauge, setting.page.room(), numbering);
    if setting.is_slides {
        return slides::frames(&rows, &gauge, setting.page, templates);
    }
    let mut body =
        if document.has_blanks() { "\\derivebegin\\deriveroomy\n" } else { "\\derivebegin\n" }.to_owned();
    for row in &rows {
        body += &templates.render("latex/row.tex", row_variables(row, setting.package, templates)?)?;
    }
    Ok(body + "\\deriveend\n")
}

fn row_variables(row: &Row, package: Package, templates: &Templates) -> Result<RowVariables, String> {
    let mut cells = Vec::new();
    for cell in &row.cells {
        let (kind, content, scale, piece) = match &cell.content {
            Content::Space => ("space", String::new(), 1.0, None),
            Content::Line(text, scale) => ("line", markup(text), *scale, None),
            Content::Caption(text, piece) => ("caption", markup(text), 1.0, *piece),
            Content::Tree(tree) => {
                let variables = minijinja::context! { tree => minijinja::value::Serde(tree_variables(tree)) };
                ("tree", templates.render(package.template(), variables)?, 1.0, None)
            }
        };
        cells.push(CellVariables {
            kind,
            width: length(cell.width),
            align: cell.align,
            content,
            scale: length(scale),
            piece,
        });
    }
    Ok(RowVariables { gap: length(row.gap), keep: row.keep, cells })
}

fn tree_variables(tree: &Tree) -> TreeVariables {
    let line = |text| format!(r"\derivejudgment{{{}}}", markup(text));
    let judgment = match &tree.lines[..] {
        [] => format!(r"\derivespace{{{}}}", length(tree.base.width)),
        [only] => line(only),
        lines => {
            let centred = |text| format!(r"\derivecenter{{{}}}{{{}}}", length(tree.base.width), line(text));
            format!(r"\derivestack{{{}}}", lines.iter().map(centred).collect::<String>())
        }
    };
    let premises = tree.premises.iter().map(tree_variables).collect();
    TreeVariables { judgment, label: markup(&tree.label), bar: tree.bar, premises }
}
