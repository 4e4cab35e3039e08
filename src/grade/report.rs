//! The page that a student gets.

use minijinja::context;

use super::Submission;
use crate::derivation::{Sharing, View};
use crate::document::{Exhibit, Numbering, Options};
use crate::render::{Templates, escape, html};
use crate::system::{Feedback, Outcome};

/// Past this many bytes of source, or nodes, a report leaves the trees that hold out, or all trees.
const LARGEST_UNFOLDABLE: usize = 50_000;
const LARGEST_SHOWN: usize = 500_000;

/// A file that is absent has no outcome.
pub fn report(
    outcome: Option<&Outcome>,
    submission: &Submission,
    level: Feedback,
    templates: &Templates,
) -> Result<String, String> {
    let Some(outcome) = outcome else { return without_tree(submission, templates) };
    let is_written = outcome.derivation.is_written();
    let size = outcome.derivation.sources.judged().text.len().max(outcome.derivation.node_ids().count());
    let view = View {
        focus_on_failure: size > LARGEST_UNFOLDABLE && !is_written,
        sharing: Sharing::ByPlace,
        ..View::default()
    };
    let options = Options { view, opens_on_failure: !is_written, is_typeset: true, ..Options::default() };
    let mut numbering = Numbering::default();
    let is_explained = level == Feedback::Full && size <= LARGEST_SHOWN;
    match is_explained.then(|| Exhibit::new(outcome, options, &mut numbering)) {
        Some(Ok(exhibit)) => {
            let body = html::body(&exhibit.into_document(), true, None, templates, &mut numbering)?;
            html::page(&submission.name, "explainer", &body, templates)
        }
        _ => without_tree(submission, templates),
    }
}

fn without_tree(submission: &Submission, templates: &Templates) -> Result<String, String> {
    let body = templates.render(
        "grade/report.html",
        context! { name => escape(&submission.name), report => escape(&submission.feedback) },
    )?;
    html::page(&submission.name, "article", &body, templates)
}
