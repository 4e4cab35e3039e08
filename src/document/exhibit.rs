//! One judged program, as a document shows it.

use rustc_hash::FxHashSet;

use super::report::Draft;
use super::scribe::Cast;
use super::{Blanks, Code, Document, Exercise, Figure, Numbering, Omissions, Part, Problem, Report, Scribe};
use crate::derivation::{NodeId, Selection, View};
use crate::limits::{MAX_TYPESET_BYTES, MAX_TYPESET_LINES, MAX_TYPESET_STEPS, check_shown, guard};
use crate::source::Span;
use crate::system::Outcome;
use crate::text::{Ink, Text, counted, prose, visible};

/// Lines that a run printed and that a document repeats.
const MOST_OUTPUT_LINES: usize = 40;
/// Characters of a result that a document repeats.
const LONGEST_RESULT: usize = 2000;

/// One judged program: its problems, its text and its derivation.
pub struct Exhibit<'a> {
    pub outcome: &'a Outcome,
    pub code: Code<'a>,
    pub report: Report<'a>,
    /// The source text that belongs to the figure.
    pub extent: Span,
    pub figure: Figure,
    /// The name of the context that every judgment has, if they leave it out.
    pub constant_context: Option<Text>,
    pub options: Options,
}

#[derive(Clone, Default)]
pub struct Options {
    pub selection: Selection,
    pub view: View,
    pub omissions: Omissions,
    pub exercise: Option<Exercise>,
    /// Whether it also explains the problems outside the selection.
    pub explains_all: bool,
    /// For a format that can unfold: whether what holds in a rejected program starts folded.
    pub opens_on_failure: bool,
    /// Whether the exhibit goes inside something else, and so has no headings and no listing that it can do without.
    pub is_embedded: bool,
    /// Whether the text is the phrase of `-e`.
    pub is_phrase: bool,
    /// Whether it becomes pages or HTML, which have a listing and take more memory than plain text.
    pub is_typeset: bool,
    /// Whether the span of a written step is where it is written, and not that of its subject.
    pub points_at_answer: bool,
}

impl<'a> Exhibit<'a> {
    /// Fails if the selection names nothing, or if there is too much to show.
    pub fn new(outcome: &'a Outcome, options: Options, numbering: &mut Numbering) -> Result<Self, String> {
        let root = outcome.derivation.select(&options.selection)?;
        guard(|| Self::of_root(outcome, root, options, numbering)).map_err(|limit| limit.message)
    }

    fn of_root(
        outcome: &'a Outcome,
        root: Option<NodeId>,
        options: Options,
        numbering: &mut Numbering,
    ) -> Self {
        let derivation = &outcome.derivation;
        let shared = root.map(|root| derivation.share(root, &options.view)).unwrap_or_default();
        let selected = root.filter(|_| !options.selection.is_whole()).map(|root| derivation.node(root).span);
        // A rule file's written steps are about their own text, and a built-in system's about the program's.
        let file = if outcome.system.file.is_some() {
            derivation.sources.judged()
        } else {
            derivation.sources.program()
        };
        let (code, extent) = (Code::new(outcome), selected.unwrap_or(file.span()));
        if options.is_typeset {
            check_shown(shared.len(), MAX_TYPESET_STEPS, "judgments");
            check_shown(code.lines(extent).count(), MAX_TYPESET_LINES, "lines");
            check_shown(extent.len(), MAX_TYPESET_BYTES, "bytes of source");
        }
        let is_selected =
            |problem: &Problem| selected.zip(problem.failure.span).is_none_or(|(all, own)| all.contains(own));
        // An explanation would give the answers away.
        let draft = Draft::new(outcome, |problem| {
            // The tree shows what is open.
            options.exercise.is_none()
                && !problem.failure.is_open
                && (options.explains_all || is_selected(problem))
        });
        let in_figure = shared.iter().filter(|entry| entry.run.is_none()).map(|entry| entry.node).collect();
        let cast = Cast { in_figure, in_explanations: draft.nodes(), omissions: options.omissions };
        let mut scribe = Scribe::new(derivation, &code, cast, numbering);
        let figure = match options.exercise {
            Some(exercise) => exercise.figure(derivation, &mut scribe, shared),
            None => scribe.figure(shared),
        };
        let mut figure =
            Figure { prefix: numbering.prefix.clone(), is_written: derivation.is_written(), ..figure };
        for step in figure.steps.iter_mut().filter(|_| options.points_at_answer) {
            let found = derivation.written_at.binary_search_by_key(&step.node, |&(node, _)| Some(node));
            step.span = found.map_or(step.span, |index| derivation.written_at[index].1);
        }
        let report = Report { outcome, findings: draft.findings(&scribe), legend: scribe.legend() };
        let constant_context = scribe.constant_context();
        Self { outcome, code, report, extent, figure, constant_context, options }
    }

    /// States the context that the judgments leave out, and adds it to the `defined` entries of the legend.
    /// The entries that its definition needs follow.
    pub fn setting(&self, defined: &mut FxHashSet<usize>) -> Vec<Text> {
        let Some(name) = &self.constant_context else { return Vec::new() };
        let legend = &self.report.legend;
        let own = name.names().next().filter(|&index| defined.insert(index));
        let statement = own.map_or_else(|| name.clone(), |index| legend.equation(index));
        let others = legend.needed([&statement], defined).into_iter().map(|index| legend.equation(index));
        std::iter::once(Text::new("in the context  ", Ink::Aside).then(&statement)).chain(others).collect()
    }

    pub fn needs_listing(&self) -> bool {
        let is_elided = self.figure.steps.iter().any(|step| step.line.is_some());
        let is_optional = self.options.is_phrase
            || self.figure.is_written
            || self.options.is_embedded && self.options.exercise.is_none();
        !self.extent.is_empty() && (is_elided || !is_optional)
    }

    /// What follows the problems: how many more there are, and which system accepts the program.
    pub fn closing_notes(&self) -> Vec<Text> {
        let derivation = &self.outcome.derivation;
        let more = derivation.failures.len() + derivation.unlisted_failures - self.report.findings.len();
        let more = (more > 0 && !derivation.is_written())
            .then(|| format!("`derive check` reports {}", counted(more, "more problem")));
        let notes = more.iter().chain(&self.outcome.notes).filter(|_| self.options.exercise.is_none());
        notes.map(|note| Text::new("note: ", Ink::Strong).then(&prose(note))).collect()
    }

    /// What an exercise cannot be solved without, or else what the program printed and came to.
    pub fn facts(&self) -> Vec<Text> {
        let fact = |kind: &str, text: &str| {
            let shown: String = text.chars().take(LONGEST_RESULT).collect();
            let ending = if shown.len() < text.len() { "…" } else { "" };
            Text::new(&format!("{kind} "), Ink::Aside)
                .with(&visible(&shown), Ink::Code)
                .with(ending, Ink::Word)
        };
        if let Some(exercise) = self.options.exercise {
            let files =
                self.outcome.derivation.sources.files().iter().filter(|_| exercise.blanks == Blanks::Types);
            return files.filter_map(|file| Some(fact(file.name.strip_prefix("--")?, &file.text))).collect();
        }
        let output = self.outcome.results.output.as_deref().unwrap_or_default();
        let mut facts: Vec<_> =
            output.iter().take(MOST_OUTPUT_LINES).map(|line| fact("prints", line)).collect();
        if output.len() > MOST_OUTPUT_LINES {
            facts.push(Text::new(
                &format!("and {}", counted(output.len() - MOST_OUTPUT_LINES, "more line")),
                Ink::Aside,
            ));
        }
        facts
    }

    pub fn into_document(self) -> Document<'a> {
        let outcome = self.outcome;
        let state = match self.options.exercise {
            Some(exercise) if exercise.key => "answer key",
            Some(_) => "fill in the blanks",
            None => outcome.in_words(),
        };
        let state =
            outcome.results.marks.map_or(state.to_owned(), |marks| format!("{state} ({})", marks.in_words()));
        let name = outcome.name().rsplit(['/', '\\']).next().unwrap_or_default();
        let title = if self.options.is_phrase { "Derivation".to_owned() } else { visible(name) };
        let subtitle =
            prose(&format!("{}, system `{}`: {state}", outcome.system.language, outcome.system.name));
        Document { title, subtitle, parts: vec![Part::Exhibit(Box::new(self))] }
    }
}
