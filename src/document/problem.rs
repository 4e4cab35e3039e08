//! A failure with its place in the derivation, and what is said about it.

use super::{Code, ListedLine};
use crate::derivation::{Derivation, Failure, NodeId, Rule};
use crate::source::Span;
use crate::text::{Ink, Text, prose, visible};

/// Bytes of a line that are shown on either side of a place.
const EXCERPT_REACH: usize = 100;

/// A failure, and where it stands in the derivation.
pub struct Problem<'a> {
    pub failure: &'a Failure,
    pub rule: Option<&'static Rule>,
    pub premise: Option<u8>,
    pub derivation: &'a Derivation,
    /// The application of `rule`.
    pub conclusion: Option<NodeId>,
}

/// A line that a failure points at.
pub struct Excerpt {
    /// Present if it is not in the program.
    pub file: Option<String>,
    pub line: ListedLine,
    pub label: Text,
}

impl<'a> Problem<'a> {
    pub fn all(derivation: &'a Derivation) -> impl Iterator<Item = Self> {
        derivation.failures.iter().map(move |failure| {
            let (conclusion, premise) = match derivation.is_written() {
                true => (failure.node, None),
                false => failure.node.and_then(|node| derivation.parent(node)).unzip(),
            };
            // A phrase that misses the type of `--against` has no rule below it, only the one that typed it.
            let above = || Some(derivation.premises(failure.node?).first()?.node);
            let conclusion = conclusion.or_else(above);
            let rule =
                conclusion.and_then(|id| derivation.node(id).rule).filter(|rule| !rule.conclusion.is_empty());
            Self { failure, rule, premise, derivation, conclusion }
        })
    }

    pub fn severity(&self) -> &'static str {
        if self.failure.is_error() { "error" } else { "warning" }
    }

    /// `error[Switch]: `
    pub fn tag(&self) -> Text {
        let rule = self.rule.map(|rule| format!("[{}]", rule.name)).unwrap_or_default();
        Text::new(&format!("{}{rule}: ", self.severity()), Ink::Bad)
    }

    pub fn headline(&self) -> Text {
        self.tag().then(&prose(&self.failure.message).emphasised())
    }

    /// `sum.xi:3:14`, or the file alone.
    pub fn origin(&self) -> String {
        let sources = &self.derivation.sources;
        visible(&self.failure.span.map_or(sources.judged().name.clone(), |span| {
            let file = sources.file(span);
            let position = file.position(span.start);
            format!("{}:{}:{}", file.name, position.line, position.column)
        }))
    }

    /// The help and the notes, each after its kind.
    pub fn remarks(&self) -> Vec<Text> {
        let remark = |kind, sentence: &String| Text::new(kind, Ink::Strong).then(&prose(sentence));
        let help = self.failure.help.iter().map(|help| remark("help: ", help));
        help.chain(self.failure.notes.iter().map(|note| remark("note: ", note))).collect()
    }

    /// Each place with its label, cut to its first line. The first is the failure's own.
    pub fn places(&self) -> Vec<(Span, &'a str)> {
        let own = self.failure.span.map(|span| (span, self.failure.label.as_str()));
        let related = self.failure.related.iter().map(|(span, label)| (*span, label.as_str()));
        let first_line = |(span, label)| (self.derivation.sources.file(span).first_line_of(span), label);
        own.into_iter().chain(related).map(first_line).collect()
    }

    /// Each line that a place is on, once and in order.
    pub fn excerpts(&self, code: &Code) -> Vec<Excerpt> {
        let sources = &self.derivation.sources;
        let window = |span: Span| sources.file(span).surroundings(span, EXCERPT_REACH);
        let mut places = self.places();
        places.sort_by_key(|(span, _)| *span);
        let excerpt = |places: &[(Span, &str)]| {
            let spans: Vec<_> = places.iter().map(|(span, _)| *span).collect();
            let (first, file) = (spans[0], sources.file(spans[0]));
            // Where a line has several labels, each says what it is about.
            let label = |&(span, label): &(Span, &str)| match sources.quote(span, "") {
                quoted if places.len() > 1 && !quoted.is_empty() => prose(&format!("{quoted}: {label}")),
                _ => prose(label),
            };
            let shown = window(first).to(window(spans[spans.len() - 1]));
            let text = code.pointed_at(shown, &spans, self.failure.span);
            Excerpt {
                file: (file.base != sources.judged().base).then(|| file.name.clone()),
                line: ListedLine { number: file.line_of(first.start), text },
                label: Text::join(places.iter().filter(|(_, label)| !label.is_empty()).map(label), "; "),
            }
        };
        places
            .chunk_by(|(earlier, _), (later, _)| window(*later).start <= window(*earlier).end)
            .map(excerpt)
            .collect()
    }
}
