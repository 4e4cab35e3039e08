//! Documents about the rules themselves: a system's sheet, and single rules with their examples.

use unicode_normalization::UnicodeNormalization;

use super::{Document, Exhibit, GrammarLine, Numbering, Options, Part, RuleCard};
use crate::derivation::{Group, Mode, Rule, Selection, Sharing, Status, View};
use crate::system::{Outcome, System};
use crate::text::{Ink, Text, listed, notation, prose, visible};

/// Levels of an example's derivation that are shown.
const EXAMPLE_DEPTH: usize = 3;

pub struct Sheet {
    system: &'static System,
    groups: Vec<&'static Group>,
    /// Empty for the whole sheet.
    lessons: Vec<Lesson>,
}

struct Lesson {
    group: &'static Group,
    rule: &'static Rule,
    examples: Vec<(Status, &'static str, Outcome)>,
}

impl Sheet {
    /// The rules with these names, or all if there is no name.
    pub fn new(
        system: &'static System,
        names: &[String],
        only_evaluation: bool,
        with_examples: bool,
    ) -> Result<Self, String> {
        let groups = system.calculus.groups.iter();
        let groups: Vec<_> = groups
            .filter(|group| !only_evaluation || matches!(group.mode, Mode::Evaluating | Mode::Stepping))
            .collect();
        if groups.is_empty() {
            return Err(format!("`{}` has no rules of evaluation", system.name));
        }
        let find = |name: &str| find(system, &groups, name);
        let mut lessons = Vec::new();
        // `rules plc 12 If` means one rule.
        let found = find(&names.join(" ")).map(|found| vec![found]);
        for (group, rule) in
            found.or_else(|_| names.iter().map(|name| find(name)).collect::<Result<_, _>>())?.concat()
        {
            let examples = [(Status::Holds, rule.holding_example), (Status::Failed, rule.failing_example)];
            let judged = examples.into_iter().filter(|example| with_examples && !example.1.is_empty());
            let judged =
                judged.map(|(status, text)| (status, text, system.judge(&system.example(text, group.mode))));
            // A rule that systems share may fail in only one of them.
            let examples =
                judged.filter(|(status, _, outcome)| outcome.derivation.application(rule, *status).is_some());
            lessons.push(Lesson { group, rule, examples: examples.collect() });
        }
        Ok(Self { system, groups, lessons })
    }

    pub fn document(&self, numbering: &mut Numbering) -> Result<Document<'_>, String> {
        let (system, mut parts) = (self.system, Vec::new());
        let card = |rule| RuleCard::new(system.calculus, rule);
        if self.lessons.is_empty() && !system.calculus.grammar.is_empty() {
            parts.push(Part::Heading(Text::new("Syntax", Ink::Word)));
            parts.push(Part::Grammar(system.calculus.grammar.iter().flat_map(GrammarLine::of).collect()));
        }
        for group in self.groups.iter().filter(|_| self.lessons.is_empty()) {
            parts.extend(self.introduction(group));
            parts.push(Part::Rules(group.all().map(card).collect()));
        }
        for lesson in &self.lessons {
            match parts.last_mut() {
                Some(Part::Rules(cards)) if lesson.examples.is_empty() => cards.push(card(lesson.rule)),
                _ if lesson.examples.is_empty() => parts.push(Part::Rules(vec![card(lesson.rule)])),
                _ => parts
                    .extend(self.introduction(lesson.group).chain([Part::Rules(vec![card(lesson.rule)])])),
            }
            for (status, text, outcome) in &lesson.examples {
                let lead = if *status == Status::Holds { "It holds here:  " } else { "It fails here:  " };
                let text = visible(&text.split_whitespace().collect::<Vec<_>>().join(" "));
                parts.push(Part::Paragraph(Text::new(lead, Ink::Strong).with(
                    if system.file.is_some() { &text } else { text.trim_start_matches("⊢ ") },
                    Ink::Code,
                )));
                let options = Options {
                    selection: Selection { rule: Some((lesson.rule, *status)), ..Selection::default() },
                    view: View { depth: Some(EXAMPLE_DEPTH), sharing: Sharing::ByPlace, ..View::default() },
                    is_embedded: true,
                    is_phrase: true,
                    ..Options::default()
                };
                parts.push(Part::Exhibit(Box::new(Exhibit::new(outcome, options, numbering)?)));
            }
        }
        let mut names: Vec<_> = self.lessons.iter().map(|lesson| lesson.rule.name).collect();
        names.dedup();
        let title = format!(
            "{}: {}",
            visible(system.language),
            if names.is_empty() { "the rules".to_owned() } else { names.join(", ") }
        );
        Ok(Document {
            title,
            subtitle: prose(format!("System `{}`: {}", system.name, system.summary).trim_end_matches(": ")),
            parts,
        })
    }

    fn introduction(&self, group: &Group) -> impl Iterator<Item = Part<'_>> {
        let heading = Part::Heading(notation(&self.system.calculus.spell(group.judgment)));
        std::iter::once(heading)
            .chain((!group.meaning.is_empty()).then(|| Part::Paragraph(prose(group.meaning))))
    }
}

/// The system's rules of this name, in typing and in evaluation.
pub fn rules_named(system: &System, name: &str) -> Result<Vec<&'static Rule>, String> {
    let groups: Vec<_> = system.calculus.groups.iter().collect();
    Ok(find(system, &groups, name)?.into_iter().map(|(_, rule)| rule).collect())
}

/// A name as it can be typed: `×-E₁` is `xe1`, and `Add↓` is `add`.
fn plain(name: &str) -> String {
    name.replace('×', "x")
        .nfkc()
        .filter(|&character| character.is_ascii_alphanumeric() || character == '+')
        .collect::<String>()
        .to_lowercase()
}

/// The rules of this very name, or else those that it comes close to.
fn find(
    system: &System,
    groups: &[&'static Group],
    name: &str,
) -> Result<Vec<(&'static Group, &'static Rule)>, String> {
    let all = || groups.iter().flat_map(|&group| group.all().map(move |rule| (group, rule)));
    let wanted = plain(name);
    let tests: [&dyn Fn(&Rule) -> bool; 3] =
        [&|rule| rule.name == name, &|rule| plain(rule.name) == wanted, &|rule| {
            rule.name.split(' ').chain([rule.title]).any(|part| !part.is_empty() && plain(part) == wanted)
        }];
    let mut matches = tests.iter().map(|test| all().filter(|entry| test(entry.1)).collect::<Vec<_>>());
    matches.find(|found| !found.is_empty()).ok_or_else(|| {
        let mut names: Vec<_> = all().map(|entry| entry.1.name).collect();
        names.sort_by_cached_key(|own| (strsim::osa_distance(&plain(own), &wanted), *own));
        names.dedup();
        let near: Vec<_> = names.iter().take(3).map(|own| format!("`{own}`")).collect();
        format!(
            "`{0}` has no rule `{1}`; try {2}, or `derive rules {0}` for them all",
            system.argument(),
            visible(name),
            listed(&near, "or")
        )
    })
}
