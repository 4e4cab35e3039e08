//! Annotations for GitHub Actions.

use crate::document::Problem;
use crate::render::json::Place;
use crate::system::{Feedback, Outcome, Verdict};

pub fn annotations(outcome: &Outcome, level: Feedback) -> String {
    let (file, level) = (format!("file={}", property(outcome.name())), level.for_outcome(outcome));
    if level == Feedback::Verdict {
        let message = outcome.in_words();
        return if outcome.verdict == Verdict::Accept {
            String::new()
        } else {
            format!("::error {file}::{message}\n")
        };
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
        format!("::{} {}::{}\n", problem.severity(), properties.join(","), data(&message))
    };
    Problem::all(&outcome.derivation).map(annotation).collect()
}

fn data(text: &str) -> String {
    text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
