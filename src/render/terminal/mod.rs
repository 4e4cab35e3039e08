//! Plain or coloured text for a terminal.

mod report;
mod snippet;
mod tree;

pub use report::report;

use crate::document::{Document, Exhibit, Part};
use crate::layout::Gauge;
use crate::text::{Ink, Text};

#[derive(Clone, Copy)]
pub struct Screen {
    pub width: usize,
    pub colour: bool,
}

impl Screen {
    /// For a file or a pipe.
    pub const PLAIN: Self = Self { width: 100, colour: false };

    fn paint(self, lines: impl IntoIterator<Item = Text>) -> String {
        let mut painted = String::new();
        for line in lines {
            for run in line.runs() {
                match graphic_rendition(run.style.ink).filter(|_| self.colour) {
                    Some(code) => painted.extend(["\x1b[", code, "m", run.text, "\x1b[0m"]),
                    None => painted += run.text,
                }
            }
            painted.truncate(painted.trim_end_matches(' ').len());
            painted.push('\n');
        }
        painted
    }

    /// `text` after `lead`, and under itself when it wraps.
    fn hanging(self, lead: Text, text: Text) -> Vec<Text> {
        let indent = width(&lead);
        let lines = Gauge::TERMINAL.wrap(text, self.width.saturating_sub(indent).max(30) as f32);
        let leads = std::iter::once(lead).chain(std::iter::repeat(spaces(indent)));
        leads.zip(lines).map(|(lead, line)| lead.then(&line)).collect()
    }
}

fn graphic_rendition(ink: Ink) -> Option<&'static str> {
    match ink {
        Ink::Keyword | Ink::Strong => Some("1"),
        Ink::Aside | Ink::Comment => Some("2"),
        Ink::Infer | Ink::Answer => Some("1;34"),
        Ink::Check => Some("1;33"),
        Ink::Rule => Some("36"),
        Ink::Switch => Some("1;35"),
        Ink::Good => Some("32"),
        Ink::Bad | Ink::Culprit => Some("1;31"),
        Ink::Word | Ink::Variable | Ink::Code | Ink::Blank => None,
    }
}

fn width(text: &Text) -> usize {
    Gauge::TERMINAL.width(text) as usize
}

fn spaces(count: usize) -> Text {
    Text::new(&" ".repeat(count), Ink::Word)
}

fn padded(text: Text, to: usize) -> Text {
    let missing = to.saturating_sub(width(&text));
    text.then(&spaces(missing))
}

/// The derivation, its legend and the meaning of its marks.
pub fn derivation(exhibit: &Exhibit, screen: Screen) -> String {
    let mut defined = Default::default();
    let setting = exhibit.setting(&mut defined).into_iter();
    let mut lines: Vec<_> = setting.flat_map(|text| screen.hanging(Text::default(), text)).collect();
    lines.extend((!lines.is_empty()).then(Text::default));
    lines.extend(tree::drawn_or_outlined(&exhibit.figure, screen));
    let legend = &exhibit.report.legend;
    for (position, index) in legend.needed(&lines, &mut defined).into_iter().enumerate() {
        lines.extend((position == 0).then(Text::default));
        let lead = Text::new(if position == 0 { "where  " } else { "       " }, Ink::Aside);
        lines.extend(screen.hanging(lead, legend.equation(index)));
    }
    let closing: Vec<_> =
        exhibit.facts().into_iter().chain([exhibit.figure.key()]).filter(|text| !text.is_empty()).collect();
    lines.extend((!closing.is_empty()).then(Text::default));
    screen.paint(lines.into_iter().chain(closing))
}

/// A rule sheet, or one rule with its examples.
pub fn document(document: &Document, screen: Screen) -> String {
    let strong = |text: &Text| text.clone().restyled(|style| style.ink = Ink::Strong);
    let mut blocks = vec![screen.paint([Text::new(&document.title, Ink::Strong), document.subtitle.clone()])];
    for part in &document.parts {
        match part {
            Part::Heading(text) => {
                blocks.push(screen.paint([strong(text), Text::new(&"═".repeat(width(text)), Ink::Aside)]))
            }
            Part::Paragraph(text) => blocks.push(screen.paint(screen.hanging(Text::default(), text.clone()))),
            Part::Grammar(lines) => {
                let margin = 2 + lines.iter().map(|line| width(&line.lead)).max().unwrap_or(0);
                blocks.push(screen.paint(lines.iter().flat_map(|line| {
                    let lead = spaces(margin - width(&line.lead)).then(&line.lead).then(&spaces(1));
                    screen.hanging(lead, line.alternatives.clone())
                })))
            }
            Part::Rules(cards) => blocks.extend(cards.iter().map(|card| {
                let rule = tree::inference(&card.figure, screen.width - 2)
                    .into_iter()
                    .map(|line| spaces(2).then(&line));
                let description = card.description.clone().restyled(|style| style.ink = Ink::Aside);
                let description = (!description.is_empty()).then(|| screen.hanging(spaces(2), description));
                screen.paint(rule.chain(description.into_iter().flatten()))
            })),
            Part::Exhibit(exhibit) if exhibit.report.findings.is_empty() => {
                blocks.push(derivation(exhibit, screen))
            }
            Part::Exhibit(exhibit) => blocks.push(report::problems(&exhibit.report, screen)),
        }
    }
    blocks.join("\n")
}
