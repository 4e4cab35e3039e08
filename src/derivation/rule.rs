//! Inference rules, declared once for the checker, the sheets and the reports.

use super::{ConditionDecider, Proviso, ProvisoRole};

/// A rule with its premises and conclusion in notation (see `text::markup`).
#[derive(Debug)]
pub struct Rule {
    pub name: &'static str,
    /// A premise that starts with `∀` stands for any number of instances.
    pub premises: &'static [&'static str],
    pub conclusion: &'static str,
    pub sentence: &'static str,
    /// By premise, for those that are side conditions. A rule file's rules have none here.
    deciders: &'static [Option<ConditionDecider>],
    pub provisos: &'static [Proviso],
    /// The rule's name in the course's document, where that differs.
    pub title: &'static str,
    pub kind: RuleKind,
    /// A program in which the rule holds, or `given ⊢ expression`, or `given ⊢ expression ↓ type`.
    pub holding_example: &'static str,
    /// Likewise, one in which a premise fails.
    pub failing_example: &'static str,
    /// The numbers of the premises that hold whenever the rule is tried.
    #[cfg_attr(not(test), expect(dead_code, reason = "the rule tests hold the checkers to it"))]
    pub certain: &'static [usize],
    /// The numbers of the premises that are recorded only if they fail or say something.
    pub quiet: &'static [usize],
    /// For sugar whose translation has a made-up name: the rule for the translation, restated on what was typed.
    pub restated: Option<&'static Rule>,
    /// A bit for each `∀` premise.
    repeated: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleKind {
    Plain,
    /// Changes between checking and inferring.
    ModeSwitch,
    /// Translates a form into others.
    Sugar,
}

impl Rule {
    pub const fn new(
        name: &'static str,
        premises: &'static [&'static str],
        conclusion: &'static str,
    ) -> Self {
        let mut repeated = 0;
        let mut index = 0;
        while index < premises.len() {
            // The UTF-8 of `∀`.
            if let [0xE2, 0x88, 0x80, ..] = premises[index].as_bytes() {
                repeated |= 1 << index;
            }
            index += 1;
        }
        Self {
            name,
            premises,
            conclusion,
            sentence: "",
            deciders: &[],
            provisos: &[],
            title: "",
            kind: RuleKind::Plain,
            holding_example: "",
            failing_example: "",
            certain: &[],
            quiet: &[],
            restated: None,
            repeated,
        }
    }

    /// Whether premise `number`, counted from 1, stands for any number of instances.
    pub fn repeats(&self, number: u8) -> bool {
        (self.repeated >> (number - 1)) & 1 == 1
    }

    /// Takes a bit for each premise that stands for any number of instances, however it is written.
    pub const fn repeating(self, repeated: u32) -> Self {
        Self { repeated, ..self }
    }

    /// As a written derivation has it.
    pub fn typed_name(&self) -> String {
        crate::text::in_ascii(&self.name.replace('↓', "_v"))
    }

    pub const fn says(self, sentence: &'static str) -> Self {
        Self { sentence, ..self }
    }

    pub const fn deciding(self, deciders: &'static [Option<ConditionDecider>]) -> Self {
        Self { deciders, ..self }
    }

    /// `None` if premise `number`, counted from 1, is a judgment.
    pub fn decider(&self, number: u8) -> Option<ConditionDecider> {
        *self.deciders.get(usize::from(number) - 1)?
    }

    pub const fn when(self, provisos: &'static [Proviso]) -> Self {
        Self { provisos, ..self }
    }

    /// The provisos that the sheet has, in notation.
    pub fn printed_provisos(&self) -> Option<String> {
        let printed = self.provisos.iter().filter(|proviso| proviso.role == ProvisoRole::Printed);
        Some(Vec::from_iter(printed.map(|proviso| proviso.text)).join(", ")).filter(|text| !text.is_empty())
    }

    pub const fn title(self, title: &'static str) -> Self {
        Self { title, ..self }
    }

    pub const fn kind(self, kind: RuleKind) -> Self {
        Self { kind, ..self }
    }

    pub const fn holds(self, holding_example: &'static str) -> Self {
        Self { holding_example, ..self }
    }

    pub const fn fails(self, failing_example: &'static str) -> Self {
        Self { failing_example, ..self }
    }

    pub const fn certain(self, certain: &'static [usize]) -> Self {
        Self { certain, ..self }
    }

    pub const fn quiet(self, quiet: &'static [usize]) -> Self {
        Self { quiet, ..self }
    }

    pub const fn restated(self, restated: Option<&'static Rule>) -> Self {
        Self { restated, ..self }
    }
}

impl PartialEq for Rule {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Rule {}

impl std::hash::Hash for Rule {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        std::ptr::hash(self, state);
    }
}

/// Declares rules as statics, and the list of them all. A premise is a judgment in notation, or a `SideCondition`.
macro_rules! rules {
    ($list:ident: $(
        $rule:ident $name:tt [$($premise:expr),*] => $conclusion:expr $(, $key:ident $value:expr)*;
    )*) => {
        $(pub static $rule: $crate::derivation::Rule =
            $crate::derivation::Rule::new($name, &[$($crate::derivation::Declared($premise).text()),*], $conclusion)
                .deciding(&[$($crate::derivation::Declared($premise).decider()),*])
                $(.$key($value))*;)*
        pub const $list: &[&$crate::derivation::Rule] = &[$(&$rule),*];
    };
}
pub(crate) use rules;

pub type Lists = &'static [&'static [&'static Rule]];

/// The rules of one judgment, under one heading of the sheet.
pub struct Group {
    /// Notation.
    pub judgment: &'static str,
    pub meaning: &'static str,
    pub rules: Lists,
    pub mode: Mode,
}

/// What a command must ask for before the rules of a group apply.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Typing,
    Unifying,
    Evaluating,
    Stepping,
}

/// The rules of a system, and how it writes those that it shares with its siblings.
pub struct Calculus {
    pub groups: &'static [Group],
    /// Empty if the manual has it.
    pub grammar: &'static [Production],
    /// Signs that this system writes otherwise.
    pub spellings: &'static [(&'static str, &'static str)],
    /// Final premises that only a sibling has.
    pub omitted: &'static [&'static str],
}

pub struct Production {
    /// Notation.
    pub stems: &'static str,
    pub description: &'static str,
    /// From the tightest: the alternatives in notation, and how they associate.
    pub levels: &'static [(&'static str, &'static str)],
}

impl Calculus {
    pub fn rules(&self) -> impl Iterator<Item = &'static Rule> {
        self.groups.iter().flat_map(Group::all)
    }

    pub fn spell(&self, markup: &str) -> String {
        self.spellings.iter().fold(markup.to_owned(), |text, (from, to)| text.replace(from, to))
    }

    pub fn premises(&self, rule: &Rule) -> Vec<String> {
        let kept = rule.premises.iter().filter(|premise| !self.omitted.contains(premise));
        kept.map(|premise| self.spell(premise)).collect()
    }
}

impl Group {
    pub const fn new(judgment: &'static str, meaning: &'static str, rules: Lists) -> Self {
        Self { judgment, meaning, rules, mode: Mode::Typing }
    }

    pub const fn mode(self, mode: Mode) -> Self {
        Self { mode, ..self }
    }

    pub fn all(&self) -> impl Iterator<Item = &'static Rule> + use<> {
        self.rules.iter().flat_map(|list| list.iter().copied())
    }
}
