//! The JSON objects. Their fields are a promise to scripts, so they have types of their own.

use serde::Serialize;

use crate::derivation::Status;
use crate::document::{Exhibit, Problem};
use crate::source::{Sources, Span};
use crate::system::{Marks, Outcome};
use crate::text::Text;

const VERSION: u32 = 1;

#[derive(Serialize)]
struct Answer<'a> {
    version: u32,
    file: &'a str,
    system: Option<&'a str>,
    verdict: &'a str,
    #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
    ty: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    output: Option<&'a [String]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    steps: Option<Marks>,
    diagnostics: Vec<Diagnostic<'a>>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    notes: &'a [String],
    #[serde(flatten)]
    graph: Option<Graph<'a>>,
}

#[derive(Serialize)]
struct Diagnostic<'a> {
    severity: &'a str,
    message: &'a str,
    rule: Option<&'a str>,
    premise: Option<u8>,
    #[serde(flatten)]
    place: Option<Place<'a>>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    help: &'a [String],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    notes: &'a [String],
}

#[derive(Serialize)]
pub struct Place<'a> {
    /// Present if the place is not in the program.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<&'a str>,
    pub line: usize,
    pub column: usize,
    pub end_line: usize,
    /// Just past the last character.
    pub end_column: usize,
}

#[derive(Serialize)]
struct Graph<'a> {
    roots: Vec<usize>,
    nodes: Vec<Node<'a>>,
    legend: Vec<Definition<'a>>,
    /// The context that `--brief` leaves out of every judgment.
    #[serde(skip_serializing_if = "Option::is_none")]
    context: Option<&'a str>,
}

#[derive(Serialize)]
struct Node<'a> {
    id: usize,
    rule: Option<&'a str>,
    judgment: &'a str,
    holds: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    skipped: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    waived: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    folded: bool,
    premises: Vec<usize>,
    #[serde(flatten)]
    place: Option<Place<'a>>,
}

#[derive(Serialize)]
struct Definition<'a> {
    name: &'a str,
    definition: &'a str,
}

impl<'a> Place<'a> {
    pub fn of(sources: &'a Sources, span: Span) -> Self {
        let file = sources.file(span);
        let (start, end) = (file.position(span.start), file.position(span.end));
        let file = (file.base != sources.judged().base).then_some(file.name.as_str());
        Self { file, line: start.line, column: start.column, end_line: end.line, end_column: end.column }
    }
}

/// One line with the verdict and the diagnostics.
pub fn verdict(outcome: &Outcome) -> String {
    line(outcome, None)
}

/// Like `verdict`, with the derivation.
pub fn derivation(exhibit: &Exhibit) -> String {
    let (steps, sources) = (&exhibit.figure.steps, &exhibit.outcome.derivation.sources);
    let id = |index: usize| steps.len() - 1 - index;
    let nodes = steps.iter().enumerate().rev().map(|(index, step)| Node {
        id: id(index),
        rule: step.rule.map(|rule| rule.name),
        judgment: step.judgment.plain(),
        holds: step.status == Status::Holds,
        skipped: step.status == Status::Skipped,
        waived: step.status == Status::Waived,
        folded: step.folded,
        premises: step.above().map(id).collect(),
        place: (!step.span.is_empty()).then(|| Place::of(sources, step.span)),
    });
    let legend = exhibit
        .report
        .legend
        .0
        .iter()
        .map(|entry| Definition { name: entry.name.plain(), definition: entry.meaning.plain() });
    let context = exhibit.constant_context.as_ref().map(Text::plain);
    let roots = exhibit.figure.root().map(id).into_iter().collect();
    line(exhibit.outcome, Some(Graph { roots, nodes: nodes.collect(), legend: legend.collect(), context }))
}

fn line(outcome: &Outcome, graph: Option<Graph>) -> String {
    let diagnostics = Problem::all(&outcome.derivation).map(|problem| Diagnostic {
        severity: problem.severity(),
        message: &problem.failure.message,
        rule: problem.rule.map(|rule| rule.name),
        premise: problem.premise,
        place: problem.failure.span.map(|span| Place::of(&outcome.derivation.sources, span)),
        help: &problem.failure.help,
        notes: &problem.failure.notes,
    });
    let answer = Answer {
        version: VERSION,
        file: outcome.name(),
        system: outcome.system_name(),
        verdict: outcome.verdict.name(),
        ty: outcome.results.ty.as_deref(),
        value: outcome.results.value.as_deref(),
        output: outcome.results.output.as_deref(),
        steps: outcome.results.marks,
        diagnostics: diagnostics.collect(),
        notes: &outcome.notes,
        graph,
    };
    serde_json::to_string(&answer).expect("these types are always valid JSON") + "\n"
}
