//! The kinds of failure that the chart counts.

use crate::derivation::Failure;
use crate::document::Problem;
use crate::source::{Lexeme, Sources};
use crate::system::{Outcome, System, Verdict};

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    /// The premise is in notation. For a step that was written wrongly it is the conclusion, and has no number.
    Rule { language: &'static str, rule: &'static str, number: Option<u8>, premise: String },
    /// In prose.
    Other(String),
}

impl Cause {
    pub fn of(outcome: &Outcome, problem: &Problem) -> Self {
        let system = outcome.system;
        match (problem.rule, problem.premise) {
            (Some(rule), number) if number.is_some() || outcome.derivation.is_written() => {
                // A rule file's conclusion can set a condition, which counts as one more premise.
                let premise = number
                    .and_then(|own| rule.premises.get(usize::from(own) - 1))
                    .unwrap_or(&rule.conclusion);
                Self::Rule {
                    language: system.language,
                    rule: rule.name,
                    number,
                    premise: system.calculus.spell(premise),
                }
            }
            _ if problem.failure.is_open => Self::Other("a step is left open".to_owned()),
            _ if outcome.verdict == Verdict::RejectSyntax && problem.failure.node.is_none() => {
                Self::Other(format!("syntax: {}", in_general(system, problem.failure)))
            }
            _ if outcome.derivation.is_written() && outcome.verdict.exit_status() == 1 => {
                Self::Other(in_general(system, problem.failure))
            }
            _ => Self::Other(outcome.in_words().to_owned()),
        }
    }
}

/// The gist or else the message, with `…` for what is particular to one file: quoted names, and numbers.
fn in_general(system: &System, failure: &Failure) -> String {
    let is_common = |code: &str| {
        let text = Sources::new("", code, 1);
        let keywords =
            (system.lexemes)(text.program()).into_iter().filter(|(_, lexeme)| *lexeme == Lexeme::Keyword);
        let letters =
            keywords.map(|(span, _)| text.slice(span).chars().filter(|own| own.is_alphanumeric()).count());
        code == "by" || letters.sum::<usize>() == code.chars().filter(|own| own.is_alphanumeric()).count()
    };
    let part = |(index, text): (usize, &str)| match index % 2 {
        0 => text
            .split(' ')
            .map(|word| if word.parse::<u64>().is_ok() { "…" } else { word })
            .collect::<Vec<_>>()
            .join(" "),
        _ if is_common(text) => format!("`{text}`"),
        _ => "…".to_owned(),
    };
    failure.gist.as_ref().unwrap_or(&failure.message).split('`').enumerate().map(part).collect()
}
