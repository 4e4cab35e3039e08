//! Picks the part of a derivation that `--def` and `--at` ask for.

use std::cmp::Reverse;

use super::{Derivation, FormKind, NodeId, Rule, Status};
use crate::source::Span;
use crate::text::listed;

#[derive(Clone, Default)]
pub struct Selection {
    pub definition: Option<String>,
    /// A line, and perhaps a column.
    pub place: Option<(usize, Option<usize>)>,
    /// The first application of this rule with this status.
    pub rule: Option<(&'static Rule, Status)>,
}

impl Selection {
    pub fn is_whole(&self) -> bool {
        self.definition.is_none() && self.place.is_none() && self.rule.is_none()
    }
}

impl Derivation {
    /// The root of the selected part, if there is a derivation at all.
    pub fn select(&self, selection: &Selection) -> Result<Option<NodeId>, String> {
        match (self.root, &selection.definition, selection.place) {
            (Some(_), Some(name), _) => self.definition(name).map(Some),
            (Some(_), _, Some((line, column))) => self.at(line, column).map(Some),
            _ => Ok(selection.rule.and_then(|(rule, status)| self.application(rule, status)).or(self.root)),
        }
    }

    pub fn application(&self, rule: &Rule, status: Status) -> Option<NodeId> {
        self.node_ids().find(|&id| self.node(id).rule == Some(rule) && self.node(id).status == status)
    }

    fn definition(&self, wanted: &str) -> Result<NodeId, String> {
        let named = self.definitions.iter().filter(|(name, _)| self.terms.text(*name) == wanted);
        let earliest = named.map(|&(_, node)| node).min_by_key(|&node| self.node(node).span.start);
        earliest.ok_or_else(|| {
            let mut names: Vec<_> = self.definitions.iter().map(|entry| self.terms.text(entry.0)).collect();
            names.sort_by_cached_key(|name| (strsim::osa_distance(name, wanted), *name));
            names.dedup();
            let nearest: Vec<_> = names.iter().take(8).map(|name| format!("`{name}`")).collect();
            match nearest.is_empty() {
                true => format!("there is no definition of `{wanted}`, nor of anything else"),
                false => format!("there is no definition of `{wanted}`; try {}", listed(&nearest, "or")),
            }
        })
    }

    /// With a column, the smallest phrase around it. Without, the largest that starts on the line.
    fn at(&self, line: usize, column: Option<usize>) -> Result<NodeId, String> {
        let file = self.sources.program();
        let whole_line = file.line(line).filter(|_| file.lines().contains(&line));
        let whole_line = whole_line
            .ok_or_else(|| format!("there is no line {line}: the last is {}", file.lines().end - 1))?;
        let phrases = || {
            self.node_ids().filter(|&id| {
                self.node(id).rule.is_some()
                    && !self.is_translated(id)
                    && self.form(id).is_some_and(|form| form.kind != FormKind::Program)
            })
        };
        let span = |id| self.node(id).span;
        let is_outermost = |id| {
            self.parent(id)
                .is_none_or(|(below, _)| span(below) != span(id) || self.node(below).rule.is_none())
        };
        // Of nodes on the same text, the one nearest the root is meant.
        let smallest_around = |offset: usize| {
            let start = whole_line.start + offset as u32;
            let around = phrases().filter(|&id| span(id).contains(Span::new(start, start + 1)));
            around.max_by_key(|&id| (Reverse(span(id).len()), is_outermost(id), id))
        };
        let mut characters = file.slice(whole_line).char_indices();
        let found = match column {
            Some(column) => characters.nth(column - 1).and_then(|(at, _)| smallest_around(at)),
            None => phrases()
                .filter(|&id| (whole_line.start..whole_line.end).contains(&span(id).start))
                .max_by_key(|&id| (span(id).len(), id))
                .or_else(|| smallest_around(characters.find(|(_, c)| !c.is_whitespace())?.0)),
        };
        found.ok_or_else(|| match column {
            Some(column) => format!("nothing is derived at line {line}, column {column}"),
            None => format!("nothing is derived on line {line}"),
        })
    }
}
