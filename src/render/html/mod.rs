//! One self-contained page. The trees are plain nested elements; the script only adds behaviour.

mod exhibit;
mod shape;
mod source;
mod text;
mod tree;

use serde_json::json;

use super::{Setting, Templates, escape};
use crate::document::{Document, GrammarLine, Numbering, Part, RuleCard};
pub use text::markup;

pub fn render(document: &Document, setting: Setting, templates: &Templates) -> Result<String, String> {
    let body = body(document, !setting.is_fragment, setting.size, templates, &mut Numbering::default())?;
    if setting.is_fragment {
        return Ok(templates.render("html/head.html", json!({}))? + &body);
    }
    let kind = if matches!(document.parts[..], [Part::Exhibit(_)]) { "explainer" } else { "article" };
    page(&document.title, kind, &body, templates)
}

/// `kind` is `explainer` for a body that fills the window, and `article` for one that is read like a text.
pub fn page(title: &str, kind: &str, body: &str, templates: &Templates) -> Result<String, String> {
    templates.render("html/page.html", minijinja::context! { title => escape(title), kind, body })
}

pub fn body(
    document: &Document,
    has_title: bool,
    size: Option<f32>,
    templates: &Templates,
    numbering: &mut Numbering,
) -> Result<String, String> {
    let mut parts = Vec::new();
    for part in &document.parts {
        let (kind, content) = match part {
            Part::Heading(text) => ("heading", markup(text)),
            Part::Paragraph(text) => ("paragraph", markup(text)),
            Part::Grammar(lines) => ("grammar", grammar(lines)),
            Part::Rules(cards) => ("rules", rules(cards, templates)?),
            Part::Exhibit(exhibit) => ("exhibit", exhibit::render(exhibit, templates, numbering)?),
        };
        parts.push(minijinja::context! { kind, content });
    }
    let title = has_title.then(|| escape(&document.title));
    templates.render(
        "html/document.html",
        minijinja::context! { title, subtitle => markup(&document.subtitle), parts, size },
    )
}

fn grammar(lines: &[GrammarLine]) -> String {
    let row =
        |line: &GrammarLine| format!("<tr><th>{}<td>{}", markup(&line.lead), markup(&line.alternatives));
    format!("<table class=\"derive grammar\">{}</table>\n", lines.iter().map(row).collect::<String>())
}

fn rules(cards: &[RuleCard], templates: &Templates) -> Result<String, String> {
    let card = |card: &RuleCard| {
        Ok(
            json!({ "tree": tree::inference(&card.figure, templates)?, "description": markup(&card.description) }),
        )
    };
    let cards: Result<Vec<_>, String> = cards.iter().map(card).collect();
    templates.render("html/rules.html", json!({ "rules": cards? }))
}
