//! Derivations and rules as styled text, ready for any format.

use super::names::index;
use crate::derivation::{Calculus, Edge, NodeId, Rule, RuleKind, Status};
use crate::source::Span;
use crate::text::{Ink, Link, Style, Text, notation};

/// One judgment of a tree.
#[derive(Clone)]
pub struct Step {
    pub judgment: Text,
    pub rule: Option<&'static Rule>,
    /// The rule's name or the blank for it, unless labels are hidden.
    pub name: Text,
    pub status: Status,
    /// Earlier steps, in the order of the rule.
    pub premises: Vec<Edge>,
    /// Whether its premises are left out.
    pub folded: bool,
    pub is_landmark: bool,
    /// The line of a subject that is elided.
    pub line: Option<usize>,
    pub span: Span,
    pub node: Option<NodeId>,
}

#[derive(Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Bar {
    None,
    Solid,
    /// Between sugar and its translation.
    Dashed,
    /// On the path from a failed premise to the root.
    Heavy,
}

/// Steps in which premises come before their conclusions, so the root is last.
#[derive(Clone, Default)]
pub struct Figure {
    pub steps: Vec<Step>,
    /// Stands before the number of each piece.
    pub prefix: String,
    /// Whether someone wrote it.
    pub is_written: bool,
}

impl Step {
    pub fn leaf(judgment: Text) -> Self {
        Self {
            judgment,
            rule: None,
            name: Text::default(),
            status: Status::Holds,
            premises: Vec::new(),
            folded: false,
            is_landmark: false,
            line: None,
            span: Span::default(),
            node: None,
        }
    }

    /// The indices of its premises.
    pub fn above(&self) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator {
        self.premises.iter().map(|premise| premise.index)
    }

    /// Whether it has no bar, and nothing above it.
    pub fn is_condition(&self) -> bool {
        self.rule.is_none() && self.premises.is_empty() && !self.folded
    }

    pub fn bar(&self) -> Bar {
        match self.rule {
            None => Bar::None,
            Some(rule) if rule.kind == RuleKind::Sugar => Bar::Dashed,
            Some(_) if self.status == Status::Failed => Bar::Heavy,
            Some(_) => Bar::Solid,
        }
    }

    /// The judgment, with its mark if it has no label to carry one.
    pub fn marked(&self) -> Text {
        match self.status {
            _ if self.rule.is_some() => self.judgment.clone(),
            Status::Holds => self.judgment.clone(),
            _ if self.premises.is_empty() => mark(self.status).with(" ", Ink::Word).then(&self.judgment),
            _ => mark(self.status).with(" needed instead: ", Ink::Bad).then(&self.judgment),
        }
    }

    /// What stands beside the bar.
    pub fn label(&self) -> Text {
        let mut label = self.name.clone();
        if self.rule.is_some() && self.status != Status::Holds {
            label = label.with(" ", Ink::Rule).then(&mark(self.status));
        }
        label
    }
}

pub fn mark(status: Status) -> Text {
    match status {
        Status::Holds => Text::new("✓", Ink::Good),
        Status::Waived => Text::new("!", Ink::Bad),
        Status::Skipped => Text::new("?", Ink::Bad),
        Status::Failed => Text::new("✗", Ink::Bad),
    }
}

/// What stands for premises that are left out.
pub fn fold_mark() -> Text {
    Text::new("⋮", Ink::Word)
}

pub fn rule_name(rule: &Rule) -> Text {
    Text::new(rule.name, if rule.kind == RuleKind::ModeSwitch { Ink::Switch } else { Ink::Rule }).compact()
}

pub const PIECE_LETTER: &str = "𝒟";

impl Figure {
    pub fn piece_name(&self, number: usize) -> Text {
        let style = Style { link: Link::Piece(number as u32), ..Ink::Variable.into() };
        Text::new(PIECE_LETTER, style)
            .with(&index(&self.prefix, number), Style { ink: Ink::Word, subscript: true, ..style })
    }

    /// The name of a piece where it is cited, with a mark if it does not hold.
    pub fn reference(&self, number: usize, status: Status) -> Text {
        if status == Status::Holds {
            self.piece_name(number)
        } else {
            mark(status).with(" ", Ink::Word).then(&self.piece_name(number))
        }
    }

    /// One conclusion under premises that have none of their own.
    pub fn inference(premises: impl IntoIterator<Item = Text>, conclusion: Step) -> Self {
        let mut steps: Vec<_> = premises.into_iter().map(Step::leaf).collect();
        steps.push(Step {
            premises: (0..steps.len()).map(|index| Edge { index, turn: index }).collect(),
            ..conclusion
        });
        Self { steps, ..Self::default() }
    }

    /// A rule as its sheet prints it.
    pub fn of_rule(calculus: &Calculus, rule: &'static Rule) -> Self {
        let mut premises = calculus.premises(rule);
        premises.extend(rule.printed_provisos().map(|provisos| format!("({})", calculus.spell(&provisos))));
        let conclusion = Step::leaf(notation(&calculus.spell(rule.conclusion)));
        let conclusion = Step { rule: Some(rule), name: rule_name(rule), ..conclusion };
        Self::inference(premises.iter().map(|premise| notation(premise)), conclusion)
    }

    pub fn root(&self) -> Option<usize> {
        self.steps.len().checked_sub(1)
    }

    /// How many judgments each step's tree has if nothing is shared.
    pub fn sizes(&self) -> Vec<usize> {
        let mut sizes: Vec<usize> = Vec::with_capacity(self.steps.len());
        for step in &self.steps {
            sizes.push(step.above().fold(1, |size, premise| sizes[premise].saturating_add(size)));
        }
        sizes
    }

    /// Whether each step is needed several times, and is large enough to be printed only once.
    pub fn repeated(&self) -> Vec<bool> {
        const SMALLEST_WORTH_A_NAME: usize = 6;
        let mut uses = vec![0usize; self.steps.len()];
        self.steps.iter().flat_map(Step::above).for_each(|premise| uses[premise] += 1);
        uses.iter().zip(self.sizes()).map(|(&uses, size)| uses > 1 && size >= SMALLEST_WORTH_A_NAME).collect()
    }

    /// The meaning of the marks that the figure uses.
    pub fn key(&self) -> Text {
        let has = |status| self.steps.iter().any(|step| step.status == status);
        let is_folded = self.steps.iter().any(|step| step.folded);
        let has_sugar = self.steps.iter().any(|step| step.bar() == Bar::Dashed);
        let entries = [
            (has(Status::Failed), mark(Status::Failed), if self.is_written { "is wrong" } else { "fails" }),
            (
                has(Status::Skipped),
                mark(Status::Skipped),
                if self.is_written { "is open" } else { "could not be tried" },
            ),
            (has(Status::Waived), mark(Status::Waived), "is false, but only a warning"),
            (is_folded, fold_mark(), "premises not shown"),
            (has_sugar, Text::new("- - -", Ink::Word), "sugar, under what it stands for"),
        ];
        let mut key = Text::default();
        for (_, sign, meaning) in entries.into_iter().filter(|(is_used, ..)| *is_used) {
            key.push(if key.is_empty() { "" } else { "     " }, Ink::Aside);
            key = key.then(&sign).with(&format!(" {meaning}"), Ink::Aside);
        }
        key
    }
}
