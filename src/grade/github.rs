//! Annotations for GitHub Actions.

use crate::document::Problem;
use crate::render::json::Place;
use crate::system::{Feedback, Outcome, Verdict};

/// Of one step, Actions shows so many errors, and the others only in its log.
const MOST_SHOWN: usize = 10;

pub struct Annotation {
    is_error: bool,
    line: String,
}

/// Each file's first annotation comes before any file's second, and errors before warnings.
pub fn in_turns(files: Vec<Vec<Annotation>>) -> String {
    let mut all: Vec<_> = files.into_iter().flat_map(|file| file.into_iter().enumerate()).collect();
    all.sort_by_key(|(turn, annotation)| (!annotation.is_error, *turn));

    let count = all.iter().filter(|(_, annotation)| annotation.is_error).count();
    let left_out = count.checked_sub(MOST_SHOWN).filter(|&own| own > 0);
    let notice = left_out.map(|own| format!("::notice::{own} of {count} errors are left out, since Actions shows {MOST_SHOWN}; this step's log has them all\n"));
    all.into_iter().map(|(_, annotation)| annotation.line).chain(notice).collect()
}

pub fn annotations(outcome: &Outcome, level: Feedback) -> Vec<Annotation> {
    let (file, level) = (format!("file={}", property(outcome.name())), level.for_outcome(outcome));
    if level == Feedback::Verdict {
        let line = format!("::error {file}::{}\n", outcome.in_words());
        return Vec::from_iter(
            (outcome.verdict != Verdict::Accept).then_some(Annotation { is_error: true, line }),
        );
    }
    let annotation = |problem: Problem| {
        let (failure, mut properties) = (problem.failure, vec![file.clone()]);
        let place = failure.span.map(|span| Place::of(&outcome.derivation.sources, span));
        if let Some(Place { file: None, line, column, end_line, end_column }) = place {
            properties.push(format!("line={line},endLine={end_line}"));
            properties.extend(
                (line == end_line).then(|| format!("col={column},endColumn={}", column.max(end_column - 1))),
            );
        }
        let mut message = problem.severity().to_owned();
        if level == Feedback::Full {
            properties.extend(problem.rule.map(|rule| format!("title={}", property(rule.name))));
            let help = failure.help.iter().map(|help| format!("\nhelp: {help}"));
            message = failure.message.clone() + &help.collect::<String>();
        }
        let line = format!("::{} {}::{}\n", problem.severity(), properties.join(","), data(&message));
        Annotation { is_error: failure.is_error(), line }
    };
    Problem::all(&outcome.derivation).map(annotation).collect()
}

fn data(text: &str) -> String {
    text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
