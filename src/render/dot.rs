//! The DAG for Graphviz, with conclusions under their premises.

use serde_json::json;

use super::Templates;
use crate::derivation::Status;
use crate::document::{Exhibit, fold_mark};
use crate::text::Text;

pub fn render(exhibit: &Exhibit, templates: &Templates) -> Result<String, String> {
    let steps = &exhibit.figure.steps;
    let id = |index: usize| steps.len() - 1 - index;
    let mut body = String::new();
    for (index, step) in steps.iter().enumerate().rev() {
        let label = if step.folded { step.label().then(&fold_mark()) } else { step.label() };
        body += &templates.render(
            "dot/node.dot",
            json!({
                "id": id(index),
                "judgment": escape(&step.marked()),
                "label": escape(&label),
                "bar": step.bar(),
                "failed": step.status == Status::Failed,
                "premises": step.above().map(id).collect::<Vec<_>>(),
            }),
        )?;
    }
    let mut defined = Default::default();
    let legend: Vec<_> = exhibit
        .setting(&mut defined)
        .into_iter()
        .chain(exhibit.report.legend.others(&defined))
        .map(|text| escape(&text))
        .collect();
    templates.render("dot/graph.dot", json!({ "body": body, "legend": legend }))
}

fn escape(text: &Text) -> String {
    text.plain().replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
