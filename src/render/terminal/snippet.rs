//! The head of a report: an ordinary compiler error with its source lines.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::Screen;
use crate::document::Problem;
use crate::source::{File, Span};
use crate::text::visible;

/// Bytes between two places that still share a snippet, and the longest line that is handed over whole.
const NEAR: usize = 8000;

pub fn snippet(problem: &Problem, screen: Screen) -> String {
    let (failure, sources) = (problem.failure, &problem.derivation.sources);
    let level = if failure.is_error() { Level::ERROR } else { Level::WARNING };
    let title = level.primary_title(visible(&failure.message));
    let mut group = Group::with_title(match problem.rule {
        Some(rule) => title.id(rule.name),
        None => title,
    });
    if failure.span.is_none() {
        group = group.element(Origin::path(visible(&sources.judged().name)));
    }
    let mut places: Vec<_> = problem.places().into_iter().enumerate().collect();
    while let Some(&(_, (anchor, _))) = places.first() {
        let file = sources.file(anchor);
        let is_huge = |span: Span| file.line(file.line_of(span.start)).is_some_and(|line| line.len() > NEAR);
        let is_near = |span: Span| {
            let shares =
                || span.start.abs_diff(anchor.start) < NEAR as u32 && !is_huge(span) && !is_huge(anchor);
            span == anchor || sources.file(span).base == file.base && shares()
        };
        let near: Vec<_> = places.extract_if(.., |place| is_near(place.1.0)).collect();
        let reach = if is_huge(anchor) { 60 } else { NEAR };
        let lines = near.iter().map(|place| file.surroundings(place.1.0, reach));
        let window = lines
            .reduce(|all, line| Span::new(all.start.min(line.start), all.end.max(line.end)))
            .unwrap_or(anchor);
        let annotations = near.into_iter().map(|(index, (span, label))| {
            let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
            let offset = |at: u32| (at.min(window.end) - window.start) as usize;
            kind.span(offset(span.start)..offset(span.end)).label((!label.is_empty()).then(|| visible(label)))
        });
        let snippet = Snippet::source(file.slice(window))
            .line_start(file.line_of(window.start))
            .annotations(annotations);
        group = match is_huge(anchor) {
            true => group.element(origin(file, anchor)).element(snippet),
            false => group.element(snippet.path(visible(&file.name))),
        };
    }
    let help = failure.help.iter().map(|help| Level::HELP.message(visible(help)));
    let group =
        group.elements(help.chain(failure.notes.iter().map(|note| Level::NOTE.message(visible(note)))));
    let renderer = if screen.colour { Renderer::styled() } else { Renderer::plain() };
    let text = renderer.term_width(screen.width.max(80) + 20).render(&[group]);
    // The renderer has pictures for the control characters of ASCII, but a terminal obeys these too.
    let text = text.replace(|character| matches!(character, '\u{80}'..='\u{9f}'), "\u{fffd}");
    // The renderer gives a snippet without a path a header that names nothing.
    let is_empty_header =
        |line: &str| line.trim_end_matches("\x1b[0m").ends_with("::: ") && !line.contains('|');
    text.lines().filter(|line| !is_empty_header(line)).flat_map(|line| [line, "\n"]).collect()
}

fn origin(file: &File, span: Span) -> Origin<'static> {
    let position = file.position(span.start);
    Origin::path(visible(&file.name)).line(position.line).char_column(position.column)
}
