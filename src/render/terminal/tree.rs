//! A tree as lines of text. What is too wide is an outline, with the trees that fit at its leaves.

use super::{Screen, spaces, width};
use crate::document::{Bar, Figure, Step, fold_mark};
use crate::layout::{Drawing, Gauge, Shape, Stroke, Subtrees, Tree};
use crate::text::{Ink, Text};

/// Levels that an outline indents. Deeper ones carry their number instead.
const DEEPEST_INDENT: usize = 16;

/// A step that the outline has yet to show.
struct Pending {
    index: usize,
    depth: usize,
    is_last: bool,
}

/// A figure of one inference. Its premises are stacked if they do not fit side by side.
pub fn inference(figure: &Figure, most: usize) -> Vec<Text> {
    let tree =
        figure.root().and_then(|root| Subtrees::new(&Gauge::TERMINAL, figure).within(root, most as f32));
    tree.as_ref().map(drawn).unwrap_or_else(|| {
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

fn drawn(tree: &Tree) -> Vec<Text> {
    let mut drawing = Drawing::of_tree(&Gauge::TERMINAL, tree);
    drawing.marks.sort_by(|first, second| first.x.total_cmp(&second.x));
    let mut lines = vec![Text::default(); drawing.height as usize];
    let mut columns = vec![0; lines.len()];
    for mark in drawing.marks {
        let (line, column) = (&mut lines[mark.y as usize - 1], &mut columns[mark.y as usize - 1]);
        let text = match mark.shape {
            Shape::Text { text, .. } if !text.is_empty() => text,
            Shape::Line { width, stroke } => &bar(stroke, width as usize),
            _ => continue,
        };
        line.push(&" ".repeat((mark.x as usize).saturating_sub(*column)), Ink::Word);
        line.append(text);
        *column = (mark.x as usize).max(*column) + width(text);
    }
    lines
}

/// The root first, unless all of it fits. A repeated sub-derivation is written out once, under a name.
pub fn drawn_or_outlined(figure: &Figure, screen: Screen) -> Vec<Text> {
    let (subtrees, repeated) = (Subtrees::new(&Gauge::TERMINAL, figure), figure.repeated());
    let (mut numbers, mut count) = (vec![None; repeated.len()], 0);
    let (mut lines, mut follows_tree) = (Vec::new(), false);
    // For each level below the root: whether its current step is the last premise.
    let mut are_last: Vec<bool> = Vec::new();
    let mut pending = Vec::from_iter(figure.root().map(|index| Pending { index, depth: 0, is_last: true }));
    while let Some(Pending { index, depth, is_last }) = pending.pop() {
        let step = &figure.steps[index];
        are_last.truncate(depth.saturating_sub(1));
        let margin = if depth == 0 { String::new() } else { guides(&are_last) };
        are_last.extend((depth > 0).then_some(is_last));
        let guided =
            |sign: &str| Text::new(&format!("{margin}{}", if depth == 0 { "" } else { sign }), Ink::Aside);
        let branch = guided(if is_last { "└ " } else { "├ " });
        let is_named = repeated[index] && numbers[index].is_none();
        let name = if is_named {
            Text::new("  = ", Ink::Aside).then(&figure.piece_name(count + 1))
        } else {
            Text::default()
        };
        let is_worth_drawing = numbers[index].is_none() && (depth == 0 || !step.premises.is_empty());
        let room = screen.width.saturating_sub(width(&branch) + width(&name));
        let tree = is_worth_drawing.then(|| subtrees.within(index, room as f32)).flatten();
        // A blank line keeps a tree from running into its neighbours.
        if depth > 0 && (tree.is_some() || follows_tree) {
            lines.push(guided("│"));
        }
        follows_tree = tree.is_some();
        if let Some(number) = numbers[index] {
            lines.push(
                branch.then(&step.marked()).with("   by ", Ink::Aside).then(&figure.piece_name(number)),
            );
            continue;
        }
        if is_named {
            count += 1;
            numbers[index] = Some(count);
        }
        let Some(tree) = tree else {
            lines.push(branch.then(&in_one_line(step)).then(&name));
            let premises = step.above().rev().enumerate();
            pending.extend(premises.map(|(from_end, index)| Pending {
                index,
                depth: depth + 1,
                is_last: from_end == 0,
            }));
            continue;
        };
        let mut above = drawn(&tree);
        let conclusion = above.pop().unwrap_or_default();
        lines.extend(above.iter().map(|line| guided("│ ").then(line)));
        let leader = format!("{}{} ", if is_last { "└" } else { "├" }, "┄".repeat(tree.extent.left as usize));
        lines.push(match depth {
            0 => conclusion,
            _ => guided(&leader).then(&step.marked()).then(&name),
        });
    }
    lines
}

fn in_one_line(step: &Step) -> Text {
    let mut line = step.marked().then(&spaces(3)).then(&step.label());
    if let Some(number) = step.line.filter(|_| step.rule.is_some()) {
        line.push(&format!(" (line {number})"), Ink::Aside);
    }
    if step.folded { line.then(&spaces(1)).then(&fold_mark()) } else { line }
}

/// What stands before a step's own branch, under these levels.
fn guides(are_last: &[bool]) -> String {
    let mut guides: String =
        are_last.iter().take(DEEPEST_INDENT).map(|&last| if last { "  " } else { "│ " }).collect();
    if are_last.len() > DEEPEST_INDENT {
        guides += &format!("[{}] ", are_last.len() + 1);
    }
    guides
}
