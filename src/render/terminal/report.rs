//! The failing-premise report.

use rustc_hash::FxHashSet;

use super::snippet::snippet;
use super::{Screen, padded, spaces, tree, width};
use crate::document::{Explanation, Finding, Problem, Report};
use crate::text::{Ink, Text, prose, visible};

const INDENT: usize = 2;
const COLUMN_GAP: usize = 6;

/// Empty if there is nothing to report.
pub fn report(report: &Report, screen: Screen) -> String {
    let notes =
        report.notes().into_iter().map(|note| Text::new("note: ", Ink::Strong).with(&note, Ink::Word));
    let mut blocks = vec![problems(report, screen), screen.paint(notes)];
    blocks.retain(|block| !block.is_empty());
    blocks.join("\n")
}

pub(super) fn problems(report: &Report, screen: Screen) -> String {
    let mut blocks = Vec::new();
    let mut defined = FxHashSet::default();
    for Finding { problem, explanation } in &report.findings {
        blocks.push(snippet(problem, screen));
        if let Some(explanation) = explanation {
            // Each error repeats the definitions of its own names, so that it can be read alone.
            let mut needed = report.legend.needed(explanation.texts(), &mut defined);
            needed.extend(explanation.texts().flat_map(Text::names));
            needed.sort_unstable();
            needed.dedup();
            let definitions: Vec<_> = needed.into_iter().map(|index| report.legend.equation(index)).collect();
            blocks.push(screen.paint(self::explanation(explanation, &definitions, screen)));
        }
    }
    blocks.push(screen.paint(report.others().map(|problem| one_line(&problem))));
    blocks.retain(|block| !block.is_empty());
    blocks.join("\n")
}

fn one_line(problem: &Problem) -> Text {
    let origin = Text::new(&format!("{}: ", problem.origin()), Ink::Word);
    origin.then(&problem.tag()).with(&visible(&problem.failure.message), Ink::Word)
}

fn explanation(explanation: &Explanation, definitions: &[Text], screen: Screen) -> Vec<Text> {
    let mut lines = rule_and_instance(explanation, screen.width - INDENT);
    lines.push(Text::default());
    let inner = Screen { width: screen.width - INDENT, ..screen };
    let lead = |index: usize, title| padded(Text::new(if index == 0 { title } else { "" }, Ink::Aside), 11);
    if !explanation.rule.sentence.is_empty() {
        lines.extend(inner.hanging(lead(0, "in words"), quoted(explanation.rule.sentence)));
    }
    let widest = explanation.path.iter().map(|entry| width(&entry.rule)).max().unwrap_or(0);
    for (index, entry) in explanation.path.iter().enumerate() {
        let lead = lead(index, "needed by").then(&padded(entry.rule.clone(), widest + 2));
        lines.extend(inner.hanging(lead, entry.judgment.clone()));
    }
    for (index, definition) in definitions.iter().enumerate() {
        lines.extend(inner.hanging(lead(index, "where"), definition.clone()));
    }
    lines.pop_if(|line| line.is_empty());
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
