//! A figure as nested elements, in which deep and repeated parts are pieces of their own.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::markup;
use super::shape::{Shapes, label_width};
use crate::derivation::{Rule, Status};
use crate::document::{Bar, Exhibit, Figure, Numbering, PIECE_LETTER, Step, fold_mark};
use crate::render::Templates;
use crate::text::Text;

/// Levels of one piece. Browsers stop nesting elements at 512.
const MOST_LEVELS: usize = 48;
/// Levels that an outline indents, which leave room for a judgment beside them.
const MOST_OUTLINE_LEVELS: usize = 14;
/// Judgments from which the browser does not build folded premises until they are needed.
const LARGE_FIGURE: usize = 1000;

#[derive(Default, Serialize)]
struct StepVariables {
    judgment: String,
    label: String,
    /// In characters.
    label_width: usize,
    bar: Option<Bar>,
    failed: bool,
    folded: bool,
    foldable: bool,
    /// Whether its premises go into a `noscript`, which is only text while the script runs. These cannot nest.
    dormant: bool,
    /// Whether its premises do not stand side by side: they are an outline under it, or conditions in rows over it.
    wraps: bool,
    outlined: bool,
    /// Of its whole tree, in ems.
    width: Option<u32>,
    premises: String,
    span: Option<[u32; 2]>,
    rule: Option<usize>,
    node: Option<usize>,
    /// Its place among its siblings in the checker's order, where that is not the rule's.
    order: Option<usize>,
    cites: Option<usize>,
}

/// Where in its piece a step stands.
struct Place {
    level: usize,
    order: Option<usize>,
    /// Whether its premises may be dormant.
    may_sleep: bool,
    /// Whether no tree stands under it.
    is_in_outline: bool,
}

#[derive(Serialize)]
pub struct Piece {
    number: Option<usize>,
    name: String,
    tree: String,
    /// Whether anything that shows at first leads to it.
    reached: bool,
}

pub struct Trees<'a> {
    exhibit: &'a Exhibit<'a>,
    templates: &'a Templates,
    numbering: &'a mut Numbering,
    shapes: Shapes,
    numbers: FxHashMap<usize, usize>,
    waiting: VecDeque<usize>,
    /// The rules that the trees use, in the order of their `rule` variables.
    pub rules: Vec<&'static Rule>,
}

impl StepVariables {
    fn of(step: &Step) -> Self {
        let label = step.label();
        Self {
            judgment: markup(&step.marked()),
            label: markup(&label),
            label_width: label_width(&label),
            bar: Some(step.bar()).filter(|&bar| bar != Bar::None),
            failed: step.status == Status::Failed,
            ..Self::default()
        }
    }

    fn render(&self, templates: &Templates) -> Result<String, String> {
        templates.render("html/step.html", self).map(|html| html.trim_end().to_owned())
    }
}

/// A figure of one inference.
pub fn inference(figure: &Figure, templates: &Templates) -> Result<String, String> {
    let Some((conclusion, premises)) = figure.steps.split_last() else { return Ok(String::new()) };
    let premises = premises.iter().map(|premise| StepVariables::of(premise).render(templates));
    StepVariables {
        premises: premises.collect::<Result<_, _>>()?,
        wraps: true,
        ..StepVariables::of(conclusion)
    }
    .render(templates)
}

impl<'a> Trees<'a> {
    pub fn new(exhibit: &'a Exhibit, templates: &'a Templates, numbering: &'a mut Numbering) -> Self {
        let waiting = exhibit.figure.root().into_iter().collect();
        Self {
            exhibit,
            templates,
            numbering,
            shapes: Shapes::new(exhibit),
            numbers: FxHashMap::default(),
            waiting,
            rules: Vec::new(),
        }
    }

    /// The root's piece first.
    pub fn pieces(&mut self) -> Result<Vec<Piece>, String> {
        let mut pieces = Vec::new();
        let may_sleep = self.exhibit.figure.steps.len() >= LARGE_FIGURE;
        while let Some(index) = self.waiting.pop_front() {
            let number = self.numbers.get(&index).copied();
            let name =
                number.map(|number| markup(&self.exhibit.figure.piece_name(number))).unwrap_or_default();
            pieces.push(Piece {
                number,
                name,
                tree: self.step(index, Place { level: 0, order: None, may_sleep, is_in_outline: true })?,
                reached: number.is_none() || self.shapes.is_unfolded[index],
            });
        }
        Ok(pieces)
    }

    fn step(
        &mut self,
        index: usize,
        Place { level, order, may_sleep, is_in_outline }: Place,
    ) -> Result<String, String> {
        let step = &self.exhibit.figure.steps[index];
        let mut variables = StepVariables { order, ..StepVariables::of(step) };
        // In an exercise, the place and the rule would give answers away.
        if self.exhibit.options.exercise.is_none() {
            let is_listed = !step.span.is_empty()
                && step.span.end <= self.exhibit.outcome.derivation.sources.program().span().end;
            variables.span = is_listed.then_some([step.span.start, step.span.end]);
            variables.rule = step.rule.map(|rule| self.number_of(rule));
            variables.node = step.node.filter(|_| step.status != Status::Holds).map(|node| node.index());
        }
        let above = |text: Text| StepVariables::of(&Step::leaf(text)).render(self.templates);
        let is_too_deep =
            level == MOST_LEVELS || level >= MOST_OUTLINE_LEVELS && self.shapes.is_outlined(index, 0);
        if step.folded {
            variables.premises = above(fold_mark())?;
        } else if level > 0 && !step.premises.is_empty() && (is_too_deep || self.shapes.is_repeated[index]) {
            let number = *self.numbers.entry(index).or_insert_with(|| {
                self.waiting.push_back(index);
                self.numbering.next(PIECE_LETTER)
            });
            let premises = above(self.exhibit.figure.piece_name(number))?;
            variables = StepVariables {
                premises,
                cites: Some(number),
                bar: None,
                label: String::new(),
                node: None,
                ..variables
            };
        } else {
            let is_in_order = step.premises.is_sorted_by_key(|premise| premise.turn);
            variables.dormant = may_sleep && !self.shapes.is_unfolded[index];
            variables.foldable = !step.premises.is_empty();
            variables.folded = !self.shapes.is_unfolded[index];
            variables.width = variables.foldable.then(|| self.shapes.widths[index].ceil() as u32);
            variables.outlined = variables.foldable && is_in_outline && self.shapes.is_outlined(index, level);
            variables.wraps = variables.outlined;
            for premise in &step.premises {
                let place = Place {
                    level: level + 1,
                    order: (!is_in_order).then_some(premise.turn),
                    may_sleep: may_sleep && !variables.dormant,
                    is_in_outline: variables.outlined,
                };
                variables.premises += &self.step(premise.index, place)?;
            }
        }
        variables.render(self.templates)
    }

    fn number_of(&mut self, rule: &'static Rule) -> usize {
        self.rules.iter().position(|&known| known == rule).unwrap_or_else(|| {
            self.rules.push(rule);
            self.rules.len() - 1
        })
    }
}
