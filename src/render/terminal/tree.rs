//! A tree as lines of text: drawn if it fits, and as an outline if not.

use super::{Screen, padded, spaces, width};
use crate::document::{Bar, Figure, fold_mark, piece_name};
use crate::layout::{Drawing, Gauge, Room, Shape, Stroke, whole_tree};
use crate::text::{Ink, Text};

/// Levels that an outline indents. Deeper ones carry their number instead.
const DEEPEST_INDENT: usize = 16;

pub fn drawn_or_outlined(figure: &Figure, screen: Screen) -> Vec<Text> {
    drawn(figure, screen.width).unwrap_or_else(|| outline(figure))
}

/// A figure of one inference. Its premises are stacked if they do not fit side by side.
pub fn inference(figure: &Figure, most: usize) -> Vec<Text> {
    drawn(figure, most).unwrap_or_else(|| {
        let Some((conclusion, premises)) = figure.steps.split_last() else { return Vec::new() };
        let room = most.saturating_sub(width(&conclusion.name) + 1).max(20);
        let wrap = |text: &Text| Gauge::TERMINAL.wrap(text.clone(), room as f32);
        let mut lines: Vec<_> = premises.iter().flat_map(|premise| wrap(&premise.judgment)).collect();
        let below = wrap(&conclusion.judgment);
        let widest = lines.iter().chain(&below).map(width).max().unwrap_or(0);
        let stroke = if conclusion.bar() == Bar::Dashed { Stroke::Dashed } else { Stroke::Solid };
        lines.push(bar(stroke, widest).with(" ", Ink::Word).then(&conclusion.name));
        lines.extend(below);
        lines
    })
}

fn bar(stroke: Stroke, length: usize) -> Text {
    match stroke {
        Stroke::Heavy => Text::new(&"━".repeat(length), Ink::Bad),
        Stroke::Dashed => Text::new(&"╌".repeat(length), Ink::Aside),
        Stroke::Solid | Stroke::Hairline => Text::new(&"─".repeat(length), Ink::Aside),
    }
}

fn drawn(figure: &Figure, most: usize) -> Option<Vec<Text>> {
    let gauge = Gauge::TERMINAL;
    let tree = whole_tree(&gauge, figure, Room { width: most as f32, height: f32::MAX })?;
    let mut drawing = Drawing::of_tree(&gauge, &tree);
    drawing.marks.sort_by(|first, second| first.x.total_cmp(&second.x));
    let mut lines = vec![Text::default(); drawing.height as usize];
    for mark in drawing.marks {
        let line = &mut lines[mark.y as usize - 1];
        *line = padded(std::mem::take(line), mark.x as usize);
        match mark.shape {
            Shape::Text { text, .. } => line.append(text),
            Shape::Line { width, stroke } => line.append(&bar(stroke, width as usize)),
            Shape::Anchor(_) => {}
        }
    }
    Some(lines)
}

/// The root first. A repeated sub-derivation is written out once, under a name.
fn outline(figure: &Figure) -> Vec<Text> {
    let repeated = figure.repeated();
    let (mut numbers, mut count) = (vec![None; repeated.len()], 0);
    let mut lines = Vec::new();
    // For each level below the root: whether its current step is the last premise.
    let mut is_last: Vec<bool> = Vec::new();
    let mut pending: Vec<(usize, usize, bool)> =
        figure.root().map(|root| (root, 0, true)).into_iter().collect();
    while let Some((index, depth, last)) = pending.pop() {
        let step = &figure.steps[index];
        is_last.truncate(depth.saturating_sub(1));
        is_last.extend((depth > 0).then_some(last));
        let mut line = guides(&is_last).then(&step.marked());
        if let Some(number) = numbers[index] {
            lines.push(line.with("   by ", Ink::Aside).then(&piece_name(number)));
            continue;
        }
        line = line.then(&spaces(3)).then(&step.label());
        if step.folded {
            line = line.then(&spaces(1)).then(&fold_mark());
        }
        if repeated[index] {
            count += 1;
            numbers[index] = Some(count);
            line = line.with("  = ", Ink::Aside).then(&piece_name(count));
        }
        lines.push(line);
        let premises = step.premises().into_iter().rev().enumerate();
        pending.extend(premises.map(|(from_end, premise)| (premise, depth + 1, from_end == 0)));
    }
    lines
}

fn guides(is_last: &[bool]) -> Text {
    let Some((&own, above)) = is_last.split_last() else { return Text::default() };
    let mut guides: String =
        above.iter().take(DEEPEST_INDENT).map(|&last| if last { "  " } else { "│ " }).collect();
    if above.len() > DEEPEST_INDENT {
        guides += &format!("[{}] ", is_last.len());
    }
    Text::new(&(guides + if own { "└ " } else { "├ " }), Ink::Aside)
}
