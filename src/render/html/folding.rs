//! Which steps show their premises when the page opens.

use std::collections::VecDeque;

use crate::derivation::Status;
use crate::document::{Exhibit, Figure, Step};

/// Judgments that show at first, and the characters across that they should keep to.
const MOST_SHOWN: usize = 70;
const WIDEST: usize = 108;

/// Statements and long lists of premises may stand in rows. A few premises stay side by side.
pub fn wraps(figure: &Figure, step: &Step) -> bool {
    step.reached.len() > 3 || step.reached.iter().any(|premise| figure.steps[premise.1].is_landmark)
}

pub fn unfolded(exhibit: &Exhibit) -> Vec<bool> {
    let (figure, steps) = (&exhibit.figure, &exhibit.figure.steps);
    let Some(root) = figure.root().filter(|_| exhibit.options.exercise.is_none()) else {
        return vec![true; steps.len()];
    };
    let is_condition = |step: &Step| step.rule.is_none() && step.reached.is_empty();
    let mut is_unfolded: Vec<_> =
        steps.iter().map(|step| step.reached.iter().all(|premise| is_condition(&steps[premise.1]))).collect();
    if steps[root].status == Status::Failed && exhibit.options.opens_on_failure {
        return steps
            .iter()
            .zip(is_unfolded)
            .map(|(step, is_small)| is_small || step.status == Status::Failed)
            .collect();
    }
    is_unfolded[root] = true;
    let widest = width(figure, &is_unfolded, root).max(WIDEST);
    let mut waiting = VecDeque::from(steps[root].premises());
    let mut shown = waiting.len();
    while let Some(index) = waiting.pop_front() {
        let premises = steps[index].premises();
        if !is_unfolded[index] && shown + premises.len() <= MOST_SHOWN {
            is_unfolded[index] = true;
            is_unfolded[index] = width(figure, &is_unfolded, root) <= widest;
            if is_unfolded[index] {
                shown += premises.len();
                waiting.extend(premises);
            }
        }
    }
    is_unfolded
}

/// In characters, if every list that may wrap does.
fn width(figure: &Figure, is_unfolded: &[bool], index: usize) -> usize {
    let step = &figure.steps[index];
    let premises = step
        .reached
        .iter()
        .filter(|_| is_unfolded[index])
        .map(|premise| width(figure, is_unfolded, premise.1));
    let above =
        if wraps(figure, step) { premises.max().unwrap_or(0) } else { premises.map(|width| width + 2).sum() };
    above.max(step.judgment.length()) + step.name.length()
}
