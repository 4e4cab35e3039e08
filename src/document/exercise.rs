//! Blanks. An answer is blanked wherever it stands, so that the sheet never gives it away.

use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;

use super::scribe::Budget;
use super::{Figure, Scribe, Step};
use crate::derivation::{Derivation, Hole, Shared, Term};
use crate::text::{Ink, Link, Style, Text};

/// What a keyboard has in place of each sign.
#[rustfmt::skip]
pub const TYPED_AS: &[(char, &str)] = &[
    ('⊢', "|-"), ('⊣', "-|"), ('↑', "^"), ('↓', "v"), ('⇓', "v"), ('→', "->"), ('⇒', "=>"), ('×', "*"),
    ('Γ', "G"), ('ρ', "r"), ('α', "a"), ('β', "b"), ('∅', "0"),
];
const NARROWEST_BLANK: usize = 7;
const WIDEST_BLANK: usize = 40;
/// Judgments in a subtree that is left to the student.
const LARGEST_SUBTREE: usize = 9;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Blanks {
    /// The names of rules
    Rules,
    /// Types, or values in an evaluation
    Types,
    /// Whole sub-derivations
    Subtrees,
}

#[derive(Clone, Copy)]
pub struct Exercise {
    pub blanks: Blanks,
    pub seed: u64,
    /// Whether the blanks are filled in.
    pub key: bool,
}

impl Exercise {
    pub fn figure(self, derivation: &Derivation, scribe: &mut Scribe, shared: Vec<Shared>) -> Figure {
        let mut hidden = Vec::new();
        if self.blanks == Blanks::Types {
            let terms = self.chosen_results(derivation, &shared);
            let answers: Vec<_> = terms.iter().map(|&term| scribe.term(term, Budget::CONDITION)).collect();
            let width = common_width(&answers);
            let blanks = answers.iter().map(|answer| self.blank(answer, width));
            scribe.cover = terms.into_iter().zip(blanks).collect();
            hidden.extend(answers.iter().map(|answer| answer.plain().to_lowercase()));
        }
        let mut figure = scribe.figure(shared);
        match self.blanks {
            Blanks::Types => {
                // A rule such as Int is named after the very type that is asked for.
                let tells = |step: &Step| {
                    step.name
                        .plain()
                        .to_lowercase()
                        .split(|c: char| !c.is_alphabetic())
                        .any(|word| hidden.iter().any(|answer| answer == word))
                };
                self.blank_names(&figure.steps.iter().map(tells).collect::<Vec<_>>(), &mut figure);
            }
            Blanks::Rules => {
                let rules = self.choose(figure.steps.iter().filter_map(|step| step.rule));
                let steps =
                    figure.steps.iter().map(|step| step.rule.is_some_and(|rule| rules.contains(&rule)));
                self.blank_names(&steps.collect::<Vec<_>>(), &mut figure);
            }
            Blanks::Subtrees => self.blank_subtrees(&mut figure),
        }
        figure
    }

    pub fn chosen_results(self, derivation: &Derivation, shared: &[Shared]) -> Vec<Term> {
        self.choose(shared.iter().flat_map(|entry| results(derivation, entry)))
    }

    /// The roots of the subtrees that are left to the student. `premises` are those of each step, and the root is last.
    pub fn chosen_subtrees(self, sizes: &[usize], premises: impl Iterator<Item = Vec<usize>>) -> Vec<usize> {
        let is_small = |index: usize| sizes[index] <= LARGEST_SUBTREE && index + 1 != sizes.len();
        let large = premises.enumerate().filter(|&(index, _)| !is_small(index));
        let mut roots = self
            .choose(large.flat_map(|(_, above)| above).filter(|&index| is_small(index) && sizes[index] > 1));
        if roots.is_empty() {
            roots.extend(sizes.len().checked_sub(1));
        }
        roots
    }

    /// Two thirds of the different candidates.
    pub fn choose<T: Copy + Eq + std::hash::Hash>(self, candidates: impl Iterator<Item = T>) -> Vec<T> {
        let mut seen = FxHashSet::default();
        let mut chosen: Vec<_> = candidates.filter(|&candidate| seen.insert(candidate)).collect();
        fastrand::Rng::with_seed(self.seed).shuffle(&mut chosen);
        chosen.truncate((2 * chosen.len() / 3).max(1));
        chosen
    }

    fn blank_names(self, is_chosen: &[bool], figure: &mut Figure) {
        let width = common_width(figure.steps.iter().map(|step| &step.name));
        for (step, _) in
            figure.steps.iter_mut().zip(is_chosen).filter(|(step, chosen)| **chosen && !step.name.is_empty())
        {
            step.name = self.blank(&step.name, width);
        }
    }

    fn blank_subtrees(self, figure: &mut Figure) {
        let sizes = figure.sizes();
        let roots = self.chosen_subtrees(&sizes, figure.steps.iter().map(|step| step.above().collect()));
        let (mut hides_name, mut hides_judgment) = (vec![false; sizes.len()], vec![false; sizes.len()]);
        roots.into_iter().for_each(|root| hides_name[root] = true);
        for (index, step) in figure.steps.iter_mut().enumerate().rev() {
            hides_name[index] |= hides_judgment[index];
            step.above().for_each(|premise| hides_judgment[premise] |= hides_name[index]);
            if hides_judgment[index] {
                let width = (step.judgment.length() + 4).next_multiple_of(8).min(WIDEST_BLANK);
                step.judgment = self.blank(&step.judgment, width);
            }
        }
        self.blank_names(&hides_name, figure);
    }

    fn blank(self, answer: &Text, width: usize) -> Text {
        if !self.key {
            let link = Link::Digest(digest(answer));
            return Text::new(&"_".repeat(width), Style { link, ..Ink::Blank.into() });
        }
        // No-break spaces keep the room that the blank has on the sheet.
        let spare = width.saturating_sub(answer.length());
        let padding = |count| Text::new(&"\u{a0}".repeat(count), Ink::Answer);
        let answer = answer.clone().restyled(|style| style.ink = Ink::Answer);
        padding(spare / 2).then(&answer).then(&padding(spare - spare / 2))
    }
}

/// The types or values of a step's judgment.
fn results(derivation: &Derivation, entry: &Shared) -> Vec<Term> {
    let terms = &derivation.terms;
    let results = derivation.parts(entry.node).filter(|(hole, _)| matches!(hole, Hole::Input | Hole::Output));
    let is_nameless = |term: &Term| terms.form(*term).is_none_or(|form| form.letter().is_none());
    results
        .map(|(_, term)| terms.spelling(term))
        .filter(is_nameless)
        .filter(|&term| !terms.has_unknown(term))
        .collect()
}

/// One width for all, so that a blank's size is no hint.
fn common_width<'a>(answers: impl IntoIterator<Item = &'a Text>) -> usize {
    let longest = answers.into_iter().map(Text::length).max().unwrap_or(0);
    (longest + 2).clamp(NARROWEST_BLANK, WIDEST_BLANK)
}

/// FNV-1a over the answer as one can type it. The page's script computes the same.
fn digest(answer: &Text) -> u32 {
    let shown = answer.runs().flat_map(|run| run.characters().collect::<Vec<_>>()).nfkc().collect::<String>();
    let typed = TYPED_AS.iter().fold(shown, |text, (sign, typed)| text.replace(*sign, typed)).to_lowercase();
    let significant = typed.replace(|character: char| character == '_' || character.is_whitespace(), "");
    significant.bytes().fold(0x811c_9dc5, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}
