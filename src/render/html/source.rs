//! The listing, cut wherever a judgment's subject starts or ends, so that the script can light any of them.

use std::fmt::Write;

use serde::Serialize;

use super::markup;
use crate::document::Exhibit;
use crate::source::Span;

#[derive(Serialize)]
pub struct Line {
    number: usize,
    text: String,
}

pub fn listing(exhibit: &Exhibit) -> Vec<Line> {
    let file = exhibit.outcome.derivation.sources.file(exhibit.extent);
    let mut cuts: Vec<_> =
        exhibit.figure.steps.iter().flat_map(|step| [step.span.start, step.span.end]).collect();
    cuts.sort_unstable();
    cuts.dedup();
    let culprits = exhibit.code.culprits();
    let line = |number| {
        let (span, mut text, mut column) = (file.line(number)?, String::new(), 0);
        let inside = &cuts[cuts.partition_point(|&cut| cut <= span.start)..];
        let mut start = span.start;
        for &end in inside.iter().take_while(|&&cut| cut < span.end).chain([&span.end]) {
            let part = exhibit.code.verbatim_from(&mut column, Span::new(start, end), &culprits);
            let _ = write!(text, r#"<span data-at="{start}">{}</span>"#, markup(&part));
            start = end;
        }
        Some(Line { number, text })
    };
    exhibit.code.lines(exhibit.extent).filter_map(line).collect()
}
