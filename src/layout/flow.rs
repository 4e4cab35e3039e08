//! A document as blocks in reading order, with its trees cut to the room.

use rustc_hash::FxHashSet;

use super::pieces::{Piece, inference, pieces};
use super::{Gauge, Room, Tree};
use crate::document::{
    Document, Exhibit, Explanation, Finding, GrammarLine, Legend, ListedLine, Numbering, Part, RuleCard,
};
use crate::text::{Ink, Text, prose, visible};

pub enum Block {
    Title {
        title: Text,
        subtitle: Text,
    },
    Heading(Text),
    /// The first line of a problem, or a sentence that leads up to what follows.
    Lead(Text),
    Paragraph(Text),
    Program(Vec<ListedLine>),
    Excerpts(Vec<ListedLine>),
    /// Single inferences, side by side where they fit.
    Panels(Vec<Panel>),
    /// Judgments, each after a tag.
    Path(Vec<PathLine>),
    Derivation {
        pieces: Vec<Defining>,
        margin: f32,
        key: Text,
    },
    /// Each goes on a line, or shares one.
    Definitions(Vec<Text>),
}

/// A tree with the words over it and under it.
pub struct Panel {
    pub caption: Option<Text>,
    pub tree: Tree,
    pub description: Option<Text>,
}

pub struct PathLine {
    pub tag: Text,
    pub judgment: Text,
}

/// A piece, and the definitions of the names that it is the first to use.
pub struct Defining {
    pub piece: Piece,
    /// The line of the listing that has its subject in full. Empty if the tree has.
    pub place: Text,
    pub definitions: Vec<Text>,
}

struct Flow<'a> {
    gauge: &'a Gauge,
    room: Room,
    numbering: &'a mut Numbering,
    /// The entries of the current exhibit's legend that are printed already.
    defined: FxHashSet<usize>,
    blocks: Vec<Block>,
}

pub fn blocks(
    document: &Document,
    has_title: bool,
    gauge: &Gauge,
    room: Room,
    numbering: &mut Numbering,
) -> Vec<Block> {
    let mut flow = Flow { gauge, room, numbering, defined: FxHashSet::default(), blocks: Vec::new() };
    if has_title {
        let title = Text::new(&document.title, Ink::Strong);
        flow.blocks.push(Block::Title { title, subtitle: document.subtitle.clone() });
    }
    for part in &document.parts {
        match part {
            Part::Heading(text) => flow.blocks.push(Block::Heading(text.clone())),
            Part::Paragraph(text) => flow.blocks.push(Block::Lead(text.clone())),
            Part::Grammar(lines) => {
                let line = |own: &GrammarLine| PathLine {
                    tag: own.lead.clone(),
                    judgment: own.alternatives.clone(),
                };
                flow.blocks.push(Block::Path(lines.iter().map(line).collect()))
            }
            Part::Rules(cards) => flow.rules(cards),
            Part::Exhibit(exhibit) => flow.exhibit(exhibit),
        }
    }
    flow.blocks
}

/// What comes before definitions.
pub fn introduction() -> Text {
    Text::new("where  ", Ink::Aside)
}

impl Flow<'_> {
    fn rules(&mut self, cards: &[RuleCard]) {
        let panel = |card: &RuleCard| Panel {
            caption: None,
            tree: inference(self.gauge, &card.figure, self.room.width),
            description: Some(card.description.clone()).filter(|own| !own.is_empty()),
        };
        let panels = cards.iter().map(panel).collect();
        self.blocks.push(Block::Panels(panels));
    }

    fn exhibit(&mut self, exhibit: &Exhibit) {
        self.defined.clear();
        exhibit.report.findings.iter().for_each(|finding| self.finding(exhibit, finding));
        self.blocks.extend(exhibit.closing_notes().into_iter().map(Block::Paragraph));
        if exhibit.needs_listing() {
            self.section(exhibit, "Program");
            self.blocks.push(Block::Program(exhibit.code.listing(exhibit.extent)));
        }
        let fact = if exhibit.options.exercise.is_some() { Block::Lead } else { Block::Paragraph };
        self.blocks.extend(exhibit.facts().into_iter().map(fact));
        if exhibit.figure.root().is_some() {
            self.section(exhibit, "Derivation");
            self.blocks.extend(exhibit.setting(&mut self.defined).into_iter().map(Block::Lead));
            self.derivation(exhibit);
        }
    }

    /// A program and its tree need headings only after an explanation.
    fn section(&mut self, exhibit: &Exhibit, title: &str) {
        if !exhibit.options.is_embedded && !exhibit.options.is_phrase && !exhibit.report.findings.is_empty() {
            self.blocks.push(Block::Heading(Text::new(title, Ink::Strong)));
        }
    }

    fn finding(&mut self, exhibit: &Exhibit, Finding { problem, explanation }: &Finding) {
        self.blocks.push(Block::Lead(problem.headline()));
        let excerpts = problem.excerpts(&exhibit.code).into_iter().map(|excerpt| {
            let mut text = excerpt.line.text;
            if !excerpt.label.is_empty() {
                text = text.with("    ← ", Ink::Word).then(&excerpt.label);
            }
            if let Some(file) = excerpt.file {
                text.push(&format!(" (in {})", visible(&file)), Ink::Aside);
            }
            ListedLine { text, ..excerpt.line }
        });
        self.blocks.push(Block::Excerpts(excerpts.collect()));
        self.blocks.extend(problem.remarks().into_iter().map(Block::Paragraph));
        if let Some(explanation) = explanation {
            self.explanation(explanation);
            let definitions = self.definitions(&exhibit.report.legend, explanation.texts());
            self.blocks.push(Block::Definitions(definitions));
        }
    }

    fn explanation(&mut self, explanation: &Explanation) {
        let panel = |figure, caption, description| Panel {
            caption: Some(Text::new(caption, Ink::Aside)),
            tree: inference(self.gauge, figure, self.room.width),
            description,
        };
        let rule = panel(&explanation.general, "the rule", Some(prose(explanation.rule.sentence)));
        let panels = vec![rule, panel(&explanation.instance, "here", None)];
        let path = explanation.path.iter().enumerate().map(|(index, entry)| PathLine {
            tag: Text::new(if index == 0 { "needed by  " } else { "" }, Ink::Aside).then(&entry.rule),
            judgment: entry.judgment.clone(),
        });
        self.blocks.extend([Block::Panels(panels), Block::Path(path.collect())]);
    }

    fn derivation(&mut self, exhibit: &Exhibit) {
        let figure = &exhibit.figure;
        let lines = exhibit.code.lines(exhibit.extent);
        let has_places = exhibit.needs_listing() && lines.start() < lines.end();
        let place = |line: usize| Text::new(&format!("line {line}"), Ink::Aside);
        let widest_place = if has_places { self.gauge.width(&place(*lines.end())) } else { 0.0 };
        let cut = pieces(self.gauge, figure, self.room, widest_place, self.numbering);
        let defining = |piece: Piece| {
            let step = &figure.steps[piece.step];
            let place = step
                .line
                .filter(|_| has_places && exhibit.extent.contains(step.span))
                .map(place)
                .unwrap_or_default();
            Defining {
                definitions: self.definitions(&exhibit.report.legend, piece.tree.texts()),
                place,
                piece,
            }
        };
        let pieces = cut.all.into_iter().map(defining).collect();
        self.blocks.push(Block::Derivation { pieces, margin: cut.margin, key: figure.key() });
    }

    fn definitions<'t>(&mut self, legend: &Legend, texts: impl IntoIterator<Item = &'t Text>) -> Vec<Text> {
        legend.needed(texts, &mut self.defined).into_iter().map(|index| legend.equation(index)).collect()
    }
}
