//! What the page is told of one state of its texts.

use serde::Serialize;

use crate::document::{Document, Exhibit, Numbering, Options};
use crate::render::{Templates, html};
use crate::system::Outcome;

/// In bytes. A larger one would hold the browser up for seconds.
const LARGEST_TREE: usize = 3 << 20;
const TOO_LARGE: &str = "this tree is too large to follow the typing; pick a part with `--def`, `--at` or `--depth`, or download it";

#[derive(Default, Serialize)]
pub struct View {
    pub command: String,
    pub file_name: String,
    pub verdict: String,
    pub status: u8,
    /// The errors, and the tree if it `has_tree`.
    pub html: String,
    pub has_tree: bool,
    /// Why there is nothing else to show.
    pub refusal: Option<String>,
    pub files: Vec<Source>,
    /// The span of each error.
    pub errors: Vec<[u32; 2]>,
    pub evaluates: bool,
    pub traces: bool,
}

/// A file as it was read. Spans count the bytes of such texts.
#[derive(Serialize)]
pub struct Source {
    name: String,
    base: u32,
    text: String,
}

impl View {
    pub fn refused(cause: String) -> Self {
        Self { verdict: "not judged".to_owned(), status: 2, refusal: Some(cause), ..Self::default() }
    }

    /// Only the files that are `shown` are told.
    pub fn of(
        outcome: &Outcome,
        options: Options,
        shown: &dyn Fn(&str) -> bool,
        templates: &Templates,
    ) -> Result<Self, String> {
        let (derivation, numbering) = (&outcome.derivation, &mut Numbering::default());
        // A type or a value may be what an exercise asks for.
        let verdict =
            if options.exercise.is_some() { outcome.in_words().to_owned() } else { outcome.summary() };
        let document =
            Exhibit::new(outcome, Options { points_at_answer: true, ..options }, numbering)?.into_document();
        let html = html::body(&document, false, None, templates, numbering)?;
        if html.len() > LARGEST_TREE {
            return Err(TOO_LARGE.to_owned());
        }
        let files = derivation.sources.files().iter().filter(|own| shown(&own.name));
        let errors = derivation.failures.iter().filter(|own| own.is_error()).filter_map(|own| own.span);
        Ok(Self {
            verdict,
            status: outcome.verdict.exit_status(),
            html,
            has_tree: derivation.root.is_some(),
            files: files
                .map(|own| Source { name: own.name.clone(), base: own.base, text: own.text.to_string() })
                .collect(),
            errors: errors.map(|span| [span.start, span.end]).collect(),
            evaluates: outcome.system.evaluates,
            traces: outcome.system.traces,
            ..Self::default()
        })
    }

    /// With a rule sheet after what is said of its file.
    pub fn with_sheet(self, sheet: &Document, templates: &Templates) -> Result<Self, String> {
        let sheet = html::body(sheet, true, None, templates, &mut Numbering::default())?;
        Ok(Self { html: format!("{}<div class=\"sheet\">{sheet}</div>", self.html), has_tree: true, ..self })
    }
}
