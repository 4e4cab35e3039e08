//! The failing-premise report.

use super::snippet::snippet;
use super::{Screen, padded, spaces, tree, width};
use crate::explain::{Explanation, Problem, Trail};
use crate::figure::{Code, Numbering, Scribe};
use crate::languages::Outcome;
use crate::limits::{MAX_DETAILED_ERRORS, with_commas};
use crate::text::{Ink, Text, prose, visible};

const INDENT: usize = 2;
const COLUMN_GAP: usize = 6;

/// Every error and warning. Empty if there is none.
pub fn report(outcome: &Outcome, screen: Screen) -> String {
    let mut blocks = [problems(outcome, screen), notes(outcome, screen)].to_vec();
    blocks.retain(|block| !block.is_empty());
    blocks.join("\n")
}

pub(super) fn problems(outcome: &Outcome, screen: Screen) -> String {
    let derivation = &outcome.derivation;
    let code = Code::new(outcome);
    let mut blocks = Vec::new();
    let mut problems = Problem::all(derivation);
    for problem in problems.by_ref().take(MAX_DETAILED_ERRORS) {
        blocks.push(snippet(&problem, &derivation.sources, screen));
        if let Some(trail) = problem.trail().filter(|_| problem.failure.is_error()) {
            blocks.push(screen.paint(explanation(outcome, &code, &trail, screen)));
        }
    }
    blocks
        .push(screen.paint(problems.map(|problem| place(outcome, &problem).then(&plain_headline(&problem)))));
    blocks.retain(|block| !block.is_empty());
    blocks.join("\n")
}

fn notes(outcome: &Outcome, screen: Screen) -> String {
    let (derivation, mut notes) = (&outcome.derivation, outcome.notes.clone());
    if derivation.unlisted_failures > 0 {
        notes
            .insert(0, format!("{} more problems are not listed", with_commas(derivation.unlisted_failures)));
    }
    if let Some(rule) =
        Problem::all(derivation).find(|problem| problem.failure.is_error()).and_then(|first| first.rule)
    {
        let name =
            if rule.name.contains([' ', '{']) { format!("'{}'", rule.name) } else { rule.name.to_owned() };
        notes.insert(
            0,
            format!("`derive rules {} {name}` explains the rule with examples", outcome.system.name),
        );
    }
    screen.paint(notes.iter().map(|note| Text::new("note: ", Ink::Strong).with(note, Ink::Word)))
}

/// Where each error is, and nothing about its cause.
pub fn brief_report(outcome: &Outcome) -> String {
    let errors = Problem::all(&outcome.derivation).filter(|problem| problem.failure.is_error());
    Screen::PLAIN.paint(errors.map(|problem| place(outcome, &problem).with("error", Ink::Bad)))
}

fn place(outcome: &Outcome, problem: &Problem) -> Text {
    let place = problem.failure.span.map_or(outcome.name().to_owned(), |span| {
        let file = outcome.derivation.sources.file(span);
        let position = file.position(span.start);
        format!("{}:{}:{}", file.name, position.line, position.column)
    });
    Text::new(&(visible(&place) + ": "), Ink::Word)
}

fn plain_headline(problem: &Problem) -> Text {
    problem.tag().with(&visible(&problem.failure.message), Ink::Word)
}

fn explanation(outcome: &Outcome, code: &Code, trail: &Trail, screen: Screen) -> Vec<Text> {
    let scribe = Scribe::new(
        &outcome.derivation,
        code,
        trail.nodes(&outcome.derivation),
        false,
        &mut Numbering::default(),
    );
    let explanation = trail.explain(outcome.system.calculus, &scribe);
    let mut lines = rule_and_instance(&explanation, screen.width - INDENT);
    lines.push(Text::default());
    let inner = Screen { width: screen.width - INDENT, ..screen };
    let lead = |index: usize, title| padded(Text::new(if index == 0 { title } else { "" }, Ink::Aside), 11);
    lines.extend(inner.hanging(lead(0, "in words"), quoted(explanation.rule.sentence)));
    let widest = explanation.path.iter().map(|entry| width(&entry.0)).max().unwrap_or(0);
    for (index, (name, judgment)) in explanation.path.iter().enumerate() {
        lines.extend(
            inner.hanging(lead(index, "needed by").then(&padded(name.clone(), widest + 2)), judgment.clone()),
        );
    }
    let own = explanation.instance.steps.iter().map(|step| step.judgment.plain());
    let words: Vec<_> =
        own.flat_map(|text| text.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '\'')).collect();
    let legend = scribe.abridged_legend(&|name| !name.is_empty() && words.contains(&name));
    for (index, entry) in legend.needed(explanation.texts(), &mut Default::default()).into_iter().enumerate()
    {
        lines.extend(inner.hanging(lead(index, "where"), legend.0[entry].equation()));
    }
    lines.into_iter().map(|line| spaces(INDENT).then(&line)).collect()
}

/// Prose that keeps its backticks, since a terminal has only one font.
fn quoted(sentence: &str) -> Text {
    let text = prose(sentence);
    let runs = text
        .runs()
        .map(|run| if run.style.ink == Ink::Code { format!("`{}`", run.text) } else { run.text.to_owned() });
    Text::new(&runs.collect::<String>(), Ink::Word)
}

/// Side by side if there is room.
fn rule_and_instance(explanation: &Explanation, room: usize) -> Vec<Text> {
    let titled = |title, figure| [vec![Text::new(title, Ink::Aside)], tree::inference(figure, room)].concat();
    let (mut general, mut instance) =
        (titled("the rule", &explanation.general), titled("here", &explanation.instance));
    let widest = |lines: &[Text]| lines.iter().map(width).max().unwrap_or(0);
    let offset = widest(&general) + COLUMN_GAP;
    if offset + widest(&instance) > room || general.len() != instance.len() {
        general.push(Text::default());
        general.append(&mut instance);
        return general;
    }
    general.into_iter().zip(instance).map(|(left, right)| padded(left, offset).then(&right)).collect()
}
