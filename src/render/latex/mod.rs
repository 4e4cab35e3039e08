//! LaTeX for ebproof, bussproofs or mathpartir, and beamer slides.

mod embed;
mod plain;
mod rows;
mod slides;
mod text;

use serde::Serialize;
use serde_json::json;

use super::{Setting, Templates};
use crate::document::{Bar, Document, Numbering};
use crate::layout::{Gauge, Medium, Reach, lay_out};
use crate::text::{Ink, Text};
pub use embed::{Embedding, Origin};
use rows::Writer;
use text::Markup;

#[derive(Clone, Copy, Default, PartialEq, Eq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Package {
    #[default]
    Ebproof,
    Bussproofs,
    Mathpartir,
    /// `derive.sty`, which sets trees itself.
    #[value(skip)]
    Derive,
}

impl Package {
    fn gauge(self) -> Gauge {
        let gauge = Gauge { medium: Medium::Tex(text::can_set), ..Gauge::PRINT };
        match self {
            Self::Ebproof | Self::Derive => gauge,
            Self::Bussproofs => Gauge { most_premises: 5, ..gauge },
            Self::Mathpartir => Gauge { spans_labels: true, ..gauge },
        }
    }

    fn template(self) -> &'static str {
        match self {
            Self::Ebproof => "latex/ebproof.tex",
            Self::Bussproofs => "latex/bussproofs.tex",
            Self::Mathpartir => "latex/mathpartir.tex",
            Self::Derive => "package/tree.tex",
        }
    }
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
    let (markup, numbering) = (Markup::default(), &mut Numbering::default());
    let package = if setting.is_slides { Package::Ebproof } else { setting.package };
    let gauge = &package.gauge().suited_to(document, setting.page);
    let rows = lay_out(document, !setting.is_fragment, gauge, setting.page, numbering);
    let body = if setting.is_slides {
        slides::frames(&rows, gauge, setting.page, markup, templates)?
    } else {
        let writer = Writer { gauge, package, markup, templates };
        let measures =
            setting.is_fragment.then(|| rows::measures(setting.page.text_width, Reach::of(gauge, &rows)));
        rows::block(document, &measures.unwrap_or_default(), &writer.rows(&rows)?)
    };
    let template = match setting {
        Setting { is_fragment: true, .. } => "latex/fragment.tex",
        Setting { is_slides: true, .. } => "latex/slides.tex",
        _ => "latex/document.tex",
    };
    let title = markup.of(&gauge.drawable(Text::new(&document.title, Ink::Word)));
    let variables = json!({ "body": body, "title": title, "page": setting.page, "style": setting.package, "slides": setting.is_slides });
    templates.render(template, variables)
}

/// The `\usepackage` lines that the blocks of a handout need.
pub fn packages(package: Package, templates: &Templates) -> Result<String, String> {
    templates.render("latex/packages.tex", json!({ "style": package, "slides": false }))
}

/// The macros that they need.
pub fn macros(package: Package, templates: &Templates) -> Result<String, String> {
    let variables = json!({ "style": package, "slides": false });
    Ok(templates.render("latex/macros.tex", &variables)?
        + &templates.render("latex/overlays.tex", &variables)?)
}
