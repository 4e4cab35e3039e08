//! What is said, before any format decides how it looks.

mod code;
mod elision;
mod exercise;
mod exhibit;
mod explanation;
mod figure;
mod names;
mod problem;
mod report;
mod scribe;
mod sheet;

pub use code::{Code, ListedLine};
pub use exercise::{Blanks, Exercise, TYPED_AS};
pub use exhibit::{Exhibit, Options};
pub use explanation::Explanation;
use explanation::Trail;
pub use figure::{Bar, Figure, PIECE_LETTER, Step, fold_mark};
pub use names::{Legend, Names, Numbering, extension};
pub use problem::Problem;
pub use report::{Finding, Report};
pub use scribe::Omissions;
use scribe::Scribe;
pub use sheet::{Sheet, rules_named};

use crate::derivation::{Calculus, Production, Rule};
use crate::text::{Ink, Text, notation, prose, visible};

pub struct Document<'a> {
    pub title: String,
    pub subtitle: Text,
    pub parts: Vec<Part<'a>>,
}

pub enum Part<'a> {
    Heading(Text),
    Paragraph(Text),
    Grammar(Vec<GrammarLine>),
    Rules(Vec<RuleCard>),
    Exhibit(Box<Exhibit<'a>>),
}

/// One level of a production. The leads of a grammar's lines end in one column.
pub struct GrammarLine {
    pub lead: Text,
    pub alternatives: Text,
}

impl GrammarLine {
    fn of(production: &Production) -> impl Iterator<Item = Self> {
        production.levels.iter().enumerate().map(|(index, (alternatives, grouping))| {
            let (lead, description) = match index {
                0 => (notation(production.stems).with("  ::=", Ink::Word), production.description),
                _ => (Text::new("|", Ink::Word), ""),
            };
            let remarks = [description, if index > 0 { "looser" } else { "" }, grouping];
            let remarks: Vec<_> = remarks.into_iter().filter(|own| !own.is_empty()).collect();
            let remark = if remarks.is_empty() {
                String::new()
            } else {
                format!("     {}", visible(&remarks.join(", ")))
            };
            Self { lead, alternatives: notation(alternatives).with(&remark, Ink::Aside) }
        })
    }
}

pub struct RuleCard {
    pub figure: Figure,
    pub description: Text,
}

impl Document<'_> {
    fn exhibits(&self) -> impl Iterator<Item = &Exhibit<'_>> {
        self.parts
            .iter()
            .filter_map(|part| if let Part::Exhibit(exhibit) = part { Some(&**exhibit) } else { None })
    }

    pub fn has_blanks(&self) -> bool {
        self.exhibits().any(|exhibit| exhibit.options.exercise.is_some())
    }

    /// The different judgments of its trees.
    pub fn judgments(&self) -> usize {
        self.exhibits().map(|exhibit| exhibit.figure.steps.len()).sum()
    }
}

impl RuleCard {
    pub fn new(calculus: &Calculus, rule: &'static Rule) -> Self {
        let title = if rule.title.is_empty() { String::new() } else { format!(" (“{}”)", rule.title) };
        Self {
            figure: Figure::of_rule(calculus, rule),
            description: prose(rule.sentence).with(&title, Ink::Aside),
        }
    }
}
