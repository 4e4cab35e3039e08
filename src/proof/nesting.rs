//! Puts each step above its conclusion, by braces or by indentation.

use super::outline::{Ground, Item, ItemKind, Outline, Step};
use crate::derivation::Failure;
use crate::limits::check_depth;
use crate::source::Span;

/// A step that can take more premises.
struct Open {
    step: usize,
    indent: u32,
    brace: Option<Span>,
    /// The end of its last premise, if no `;` has followed that.
    unseparated: Option<Span>,
}

#[derive(Default)]
struct Nesting {
    open: Vec<Open>,
    open_braces: usize,
    roots: Vec<usize>,
    mistakes: Vec<Failure>,
    /// The first brace that is still open where the indentation says it is closed.
    suspect: Option<Span>,
}

/// Gives the steps that are no premises and have no names. There are none if the text has no clear shape.
pub fn nest(outline: &mut Outline) -> Vec<usize> {
    let mut nesting = Nesting::default();
    if let Err(failure) = nesting.by_braces(&outline.items, &mut outline.steps) {
        outline.mistakes.push(*failure);
        outline.steps.iter_mut().for_each(|step| step.premises.clear());
        nesting = Nesting::default();
        nesting.by_indentation(&outline.items, &mut outline.steps);
        if nesting.roots.len() > 1 {
            return Vec::new();
        }
    }
    outline.mistakes.append(&mut nesting.mistakes);
    nesting.roots
}

impl Nesting {
    fn by_braces(&mut self, items: &[Item], steps: &mut [Step]) -> Result<(), Box<Failure>> {
        let mut previous: Option<&Item> = None;
        for item in items {
            if !matches!(item.kind, ItemKind::Step { .. }) && self.open_braces > 0 {
                while self.open.pop_if(|open| open.brace.is_none()).is_some() {}
            }
            if let Some(open) = self.open.last().filter(|_| item.starts_line && self.suspect.is_none()) {
                let is_outside = item.indent + u32::from(item.kind == ItemKind::Close) <= open.indent;
                self.suspect = open.brace.filter(|_| is_outside);
            }
            match item.kind {
                ItemKind::Step { index, brace } => self.step(steps, index, item, brace),
                ItemKind::Semicolon => {
                    let is_stray = match self.open.last_mut().filter(|open| open.brace.is_some()) {
                        Some(open) => open.unseparated.take().is_none(),
                        None => previous.is_none_or(|own| own.kind == ItemKind::Semicolon),
                    };
                    self.mistakes
                        .extend(is_stray.then(|| Failure::new(item.span, "this `;` follows no premise")));
                }
                ItemKind::Close if self.open_braces == 0 => {
                    return Err(Box::new(Failure::new(item.span, "this `}` closes nothing")));
                }
                ItemKind::Close => {
                    self.open.pop();
                    self.open_braces -= 1;
                    self.open.last_mut().into_iter().for_each(|open| open.unseparated = Some(item.span));
                }
            }
            previous = Some(item);
        }
        match self.open.iter().rev().find_map(|open| open.brace) {
            Some(brace) => {
                Err(Box::new(Failure::new(self.suspect.unwrap_or(brace), "this `{` is never closed")))
            }
            None => Ok(()),
        }
    }

    /// Braces still count within a line.
    fn by_indentation(&mut self, items: &[Item], steps: &mut [Step]) {
        const FINER: u32 = 64;
        let mut depth: u32 = 0;
        for item in items {
            depth = if item.starts_line { 0 } else { depth };
            match item.kind {
                ItemKind::Step { index, brace } => {
                    self.step(
                        steps,
                        index,
                        &Item { indent: item.indent.saturating_mul(FINER).saturating_add(depth), ..*item },
                        None,
                    );
                    depth += u32::from(brace.is_some());
                }
                ItemKind::Close => depth = depth.saturating_sub(1),
                ItemKind::Semicolon => {}
            }
        }
    }

    fn step(&mut self, steps: &mut [Step], index: usize, item: &Item, brace: Option<Span>) {
        while self.open.pop_if(|open| open.brace.is_none() && open.indent >= item.indent).is_some() {}
        if let Ground::Cited(name, cited) = steps[index].ground
            && (cited == index || self.open.binary_search_by_key(&cited, |open| open.step).is_ok())
        {
            self.mistakes.push(Failure::new(name, "a derivation cannot be a part of itself"));
            (steps[index].ground, steps[index].claim) = (Ground::Missing, None);
        }
        match self.open.last_mut().filter(|_| !steps[index].is_named) {
            Some(below) => {
                steps[below.step].premises.push(index);
                if let Some(Span { end, .. }) =
                    below.unseparated.replace(item.span).filter(|_| below.brace.is_some())
                {
                    self.mistakes
                        .push(Failure::new(Span::new(end, end), "a `;` is missing between two premises"));
                }
            }
            None => self.roots.extend((!steps[index].is_named).then_some(index)),
        }
        if let (Ground::Rule(name), None, 1..) = (steps[index].ground, brace, self.open_braces) {
            let failure = Failure::new(name, "the braces are missing after this rule's name");
            self.mistakes.push(failure.help(
                "a step without premises ends in `{}`, unless the whole derivation does without braces",
            ));
        }
        if matches!(steps[index].ground, Ground::Rule(_) | Ground::Unnamed | Ground::Missing) {
            check_depth(self.open.len(), steps[index].span);
            self.open_braces += usize::from(brace.is_some());
            self.open.push(Open { step: index, indent: item.indent, brace, unseparated: None });
        }
    }
}
