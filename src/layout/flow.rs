//! The order and spacing of a document's parts.

use rustc_hash::FxHashSet;

use super::pieces::{Piece, pieces};
use super::rows::{Align, Column, LARGE_GAP, Panel, ROW_GAP, Row, SMALL_GAP};
use super::{Gauge, Room, Tree};
use crate::document::{
    Document, Exhibit, Explanation, Figure, ListedLine, Numbering, Part, Problem, RuleCard, piece_name,
};
use crate::text::{Ink, Text, prose, visible};

const TITLE_SCALE: f32 = 1.6;
const HEADING_SCALE: f32 = 1.2;
/// Lines at either end of a listing that a page break does not part.
const KEPT_LINES: usize = 4;

struct Flow<'a> {
    column: Column<'a>,
    room: Room,
    numbering: &'a mut Numbering,
    /// The entries of the current exhibit's legend that are printed already.
    defined: FxHashSet<usize>,
}

pub fn lay_out(
    document: &Document,
    has_title: bool,
    gauge: &Gauge,
    room: Room,
    numbering: &mut Numbering,
) -> Vec<Row> {
    let mut flow =
        Flow { column: Column::new(gauge, room.width), room, numbering, defined: FxHashSet::default() };
    if has_title {
        flow.column.heading(Text::new(&document.title, Ink::Strong), TITLE_SCALE);
        flow.column.paragraph(document.subtitle.clone(), Align::Left);
    }
    for part in &document.parts {
        match part {
            Part::Heading(text) => flow.column.heading(text.clone(), HEADING_SCALE),
            Part::Paragraph(text) => {
                flow.column.skip(SMALL_GAP);
                flow.column.paragraph(text.clone(), Align::Left);
                flow.column.keep();
            }
            Part::Rules(cards) => flow.rules(cards),
            Part::Exhibit(exhibit) => flow.exhibit(exhibit),
        }
    }
    flow.column.rows
}

impl Flow<'_> {
    fn pieces(&mut self, figure: &Figure) -> Vec<Piece> {
        pieces(self.column.gauge, figure, self.room, self.numbering)
    }

    /// A figure of one inference, which is never cut.
    fn panel(&mut self, figure: &Figure, caption: Option<Text>, description: Option<Text>) -> Panel {
        Panel { caption, piece: self.pieces(figure).remove(0), description }
    }

    fn rules(&mut self, cards: &[RuleCard]) {
        let panels =
            cards.iter().map(|card| self.panel(&card.figure, None, Some(card.description.clone()))).collect();
        for line in self.column.lines_of(panels) {
            self.column.skip(LARGE_GAP + SMALL_GAP);
            self.column.panels(line);
        }
    }

    fn exhibit(&mut self, exhibit: &Exhibit) {
        self.defined.clear();
        for (problem, explanation) in &exhibit.problems {
            self.problem(exhibit, problem, explanation.as_ref());
        }
        for note in exhibit.closing_notes() {
            self.column.skip(ROW_GAP);
            self.column.paragraph(note, Align::Left);
        }
        if exhibit.needs_listing() {
            self.section(exhibit, "Program");
            self.listing(exhibit.code.listing(exhibit.extent));
        }
        self.column.skip(SMALL_GAP);
        for fact in exhibit.facts() {
            self.column.paragraph(fact, Align::Left);
            if exhibit.options.exercise.is_some() {
                self.column.keep();
            }
        }
        if exhibit.figure.root().is_some() {
            self.section(exhibit, "Derivation");
            self.derivation(exhibit);
        }
    }

    fn section(&mut self, exhibit: &Exhibit, title: &str) {
        self.column.skip(ROW_GAP);
        if !exhibit.options.is_embedded && !exhibit.options.is_phrase {
            self.column.heading(Text::new(title, Ink::Strong), HEADING_SCALE);
        }
    }

    fn listing(&mut self, lines: Vec<ListedLine>) {
        let number = |line: &ListedLine| Text::new(&line.number.to_string(), Ink::Aside);
        let margin = lines.iter().map(|line| self.column.gauge.width(&number(line))).fold(12.0, f32::max);
        let count = lines.len();
        for (index, line) in lines.into_iter().enumerate() {
            self.column.tagged(number(&line), margin, line.text);
            if index + 1 < count && (index < KEPT_LINES || count - index <= KEPT_LINES) {
                self.column.keep();
            }
        }
    }

    fn problem(&mut self, exhibit: &Exhibit, problem: &Problem, explanation: Option<&Explanation>) {
        self.column.skip(LARGE_GAP);
        self.column.paragraph(problem.headline(), Align::Left);
        self.column.keep();
        self.column.skip(SMALL_GAP);
        let excerpts = problem.excerpts(&exhibit.code).into_iter().map(|excerpt| {
            let mut text = excerpt.line.text;
            if !excerpt.label.is_empty() {
                text = text.with("    ← ", Ink::Word).then(&excerpt.label);
            }
            text.push(
                &excerpt.file.map(|file| format!(" (in {})", visible(&file))).unwrap_or_default(),
                Ink::Aside,
            );
            ListedLine { text, ..excerpt.line }
        });
        self.listing(excerpts.collect());
        self.column.skip(SMALL_GAP);
        problem.remarks().into_iter().for_each(|remark| self.column.paragraph(remark, Align::Left));
        if let Some(explanation) = explanation {
            self.explanation(explanation);
            self.legend(exhibit, explanation.texts());
        }
    }

    fn explanation(&mut self, explanation: &Explanation) {
        let caption = |text| Some(Text::new(text, Ink::Aside));
        let panels = vec![
            self.panel(&explanation.general, caption("the rule"), Some(prose(explanation.rule.sentence))),
            self.panel(&explanation.instance, caption("here"), None),
        ];
        for line in self.column.lines_of(panels) {
            self.column.skip(ROW_GAP);
            self.column.panels(line);
        }
        self.column.skip(ROW_GAP);
        let tag = |index: usize, name: &Text| {
            Text::new(if index == 0 { "needed by  " } else { "" }, Ink::Aside).then(name)
        };
        let tags: Vec<_> =
            explanation.path.iter().enumerate().map(|(index, entry)| tag(index, &entry.rule)).collect();
        let margin = tags.iter().map(|tag| self.column.gauge.width(tag)).fold(0.0, f32::max);
        for (tag, entry) in tags.into_iter().zip(&explanation.path) {
            let judgment = &entry.judgment;
            match margin < self.room.width / 2.0 {
                true => self.column.tagged(tag, margin, judgment.clone()),
                false => self.column.paragraph(tag.with("  ", Ink::Word).then(judgment), Align::Left),
            }
        }
    }

    fn derivation(&mut self, exhibit: &Exhibit) {
        let sources = &exhibit.outcome.derivation.sources;
        let is_listed = exhibit.needs_listing();
        let panel = |piece: Piece| {
            let span = exhibit.figure.steps[piece.step].span;
            let [first, last] = [span.start, span.end].map(|offset| sources.file(span).line_of(offset));
            let place = match () {
                _ if span.is_empty() || !is_listed => String::new(),
                _ if first == last => format!("  line {first}"),
                _ => format!("  lines {first}–{last}"),
            };
            let caption = piece.number.map(|number| piece_name(number).with(&place, Ink::Aside));
            Panel { caption, piece, description: None }
        };
        let mut panels: Vec<_> = self.pieces(&exhibit.figure).into_iter().map(panel).collect();
        let others = self.column.lines_of(panels.split_off(1));
        for (index, line) in std::iter::once(panels).chain(others).enumerate() {
            let trees =
                line.iter().flat_map(|panel| panel.piece.rows.iter().flatten().chain([&panel.piece.tree]));
            let needed = exhibit.legend.needed(trees.flat_map(Tree::texts), &mut self.defined);
            self.column.skip(if index == 0 { SMALL_GAP } else { LARGE_GAP });
            self.column.panels(line);
            self.definitions(exhibit, needed);
            if index == 0 && !exhibit.figure.key().is_empty() {
                self.column.skip(SMALL_GAP);
                self.column.paragraph(exhibit.figure.key(), Align::Center);
            }
        }
    }

    fn legend<'t>(&mut self, exhibit: &Exhibit, texts: impl IntoIterator<Item = &'t Text>) {
        let needed = exhibit.legend.needed(texts, &mut self.defined);
        self.definitions(exhibit, needed);
    }

    fn definitions(&mut self, exhibit: &Exhibit, needed: Vec<usize>) {
        let mut items: Vec<_> = needed.into_iter().map(|index| exhibit.legend.0[index].equation()).collect();
        if let Some(first) = items.first_mut() {
            *first = Text::new("where  ", Ink::Aside).then(first);
            self.column.keep();
            self.column.skip(1.5 * SMALL_GAP);
            self.column.items(items);
        }
    }
}
