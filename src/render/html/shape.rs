//! Which steps are set as an outline, and which show their premises when the page opens.
//!
//! The script adapts both to the window. These are for a page without it, and for paper.

use std::collections::VecDeque;

use crate::derivation::Status;
use crate::document::{Exhibit, Step};
use crate::text::{Ink, Text};

/// The width of a page of A4 or Letter, and the indent of an outline, in ems.
const PAPER: f32 = 43.0;
const INDENT: f32 = 1.5;
/// Judgments that show at first.
const MOST_SHOWN: usize = 24;

pub struct Shapes {
    /// Of each step's tree with all its premises, in ems. It is an estimate, since the fonts are the reader's.
    pub widths: Vec<f32>,
    pub is_unfolded: Vec<bool>,
    /// Whether it is cited, as a piece of its own, wherever it is needed.
    pub is_repeated: Vec<bool>,
}

impl Shapes {
    pub fn new(exhibit: &Exhibit) -> Self {
        let (steps, is_repeated) = (&exhibit.figure.steps, exhibit.figure.repeated());
        let mut widths: Vec<f32> = Vec::with_capacity(steps.len());
        for step in steps {
            let premise = |above: usize| {
                1.0 + if is_repeated[above] { ems(&steps[above].judgment) } else { widths[above] }
            };
            let premises = step.above().map(premise).sum::<f32>() - 1.0;
            let label =
                if step.rule.is_some() { 0.47 * label_width(&step.label()) as f32 + 0.5 } else { 0.0 };
            widths.push(premises.max(ems(&step.marked())) + label);
        }
        Self { widths, is_unfolded: unfolded(exhibit), is_repeated }
    }

    /// Whether a step with this many outlines around it is too wide to be a tree.
    pub fn is_outlined(&self, index: usize, level: usize) -> bool {
        self.widths[index] > PAPER - INDENT * level as f32
    }
}

/// In characters.
pub fn label_width(label: &Text) -> usize {
    let is_blank = label.runs().any(|run| run.style.ink == Ink::Blank);
    label.length() * (2 + usize::from(is_blank)) / 2
}

fn ems(text: &Text) -> f32 {
    let widths = text.characters().map(|(character, style)| match character {
        _ if style.ink == Ink::Blank => 0.7,
        _ if style.ink.is_monospaced() => 0.545,
        ' ' | '(' | ')' | ':' | ',' => 0.36,
        _ if character.is_ascii() || style.subscript => 0.55,
        _ => 0.9,
    });
    widths.sum::<f32>() + 0.3
}

fn unfolded(exhibit: &Exhibit) -> Vec<bool> {
    let steps = &exhibit.figure.steps;
    let Some(root) = exhibit.figure.root().filter(|_| exhibit.options.exercise.is_none()) else {
        return vec![true; steps.len()];
    };
    let is_small = |step: &Step| step.above().all(|above| steps[above].is_condition());
    if steps[root].status == Status::Failed && exhibit.options.opens_on_failure {
        return steps.iter().map(|step| is_small(step) || step.status == Status::Failed).collect();
    }
    let mut is_unfolded: Vec<_> = steps.iter().map(is_small).collect();
    let (mut waiting, mut shown) = (VecDeque::from([root]), 0);
    while let Some(index) = waiting.pop_front().filter(|_| shown < MOST_SHOWN) {
        if !std::mem::replace(&mut is_unfolded[index], true) {
            shown += steps[index].premises.len();
            waiting.extend(steps[index].above());
        }
    }
    is_unfolded
}
