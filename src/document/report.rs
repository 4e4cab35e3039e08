//! What is said about a program's errors and warnings.

use rustc_hash::FxHashSet;

use super::scribe::Cast;
use super::{Code, Explanation, Legend, Numbering, Problem, Scribe, Trail};
use crate::derivation::{NodeId, Rule};
use crate::limits::MAX_DETAILED_ERRORS;
use crate::system::Outcome;
use crate::text::with_commas;

pub struct Report<'a> {
    pub outcome: &'a Outcome,
    pub findings: Vec<Finding<'a>>,
    /// Of the names in the findings, and in the tree if the report has one beside it.
    pub legend: Legend,
}

pub struct Finding<'a> {
    pub problem: Problem<'a>,
    pub explanation: Option<Explanation>,
}

/// The problems of a report, before the names that they will use are chosen.
pub struct Draft<'a> {
    outcome: &'a Outcome,
    trails: Vec<(Problem<'a>, Option<Trail>)>,
}

impl<'a> Draft<'a> {
    pub fn new(outcome: &'a Outcome, is_wanted: impl Fn(&Problem) -> bool) -> Self {
        let problems = Problem::all(&outcome.derivation).filter(is_wanted).take(MAX_DETAILED_ERRORS);
        let with_trail = |problem: Problem<'a>| {
            let trail = Trail::of(&problem).filter(|_| problem.failure.is_error());
            (problem, trail)
        };
        Self { outcome, trails: problems.map(with_trail).collect() }
    }

    pub fn nodes(&self) -> Vec<NodeId> {
        let trails = self.trails.iter().filter_map(|(_, trail)| trail.as_ref());
        trails.flat_map(|trail| trail.nodes(&self.outcome.derivation)).collect()
    }

    pub fn findings(self, scribe: &Scribe) -> Vec<Finding<'a>> {
        let explain = |trail: Trail| trail.explain(self.outcome.system.calculus, scribe);
        let findings = self
            .trails
            .into_iter()
            .map(|(problem, trail)| Finding { problem, explanation: trail.map(explain) });
        findings.collect()
    }
}

impl<'a> Report<'a> {
    /// A report without a tree. Its legend keeps of each context only what bears on the errors.
    pub fn new(outcome: &'a Outcome) -> Self {
        let (code, draft) = (Code::new(outcome), Draft::new(outcome, |_| true));
        let cast = Cast { in_explanations: draft.nodes(), ..Cast::default() };
        let scribe = Scribe::new(&outcome.derivation, &code, cast, &mut Numbering::default());
        let findings = draft.findings(&scribe);
        let explanations = findings.iter().filter_map(|finding| finding.explanation.as_ref());
        let judgments = explanations
            .flat_map(|explanation| &explanation.instance.steps)
            .map(|step| step.judgment.plain());
        let is_separator = |character: char| !character.is_alphanumeric() && !"_'$".contains(character);
        let words: FxHashSet<_> = judgments.flat_map(|text| text.split(is_separator)).collect();
        let legend = scribe.abridged_legend(&|name| !name.is_empty() && words.contains(name));
        Self { outcome, findings, legend }
    }

    /// The problems past those that are explained.
    pub fn others(&self) -> impl Iterator<Item = Problem<'a>> {
        Problem::all(&self.outcome.derivation).skip(MAX_DETAILED_ERRORS)
    }

    /// Prose to end on, after the `others`.
    pub fn notes(&self) -> Vec<String> {
        let outcome = self.outcome;
        let derivation = &outcome.derivation;
        let mut notes = Vec::new();
        let first_error = Problem::all(derivation).find(|problem| problem.failure.is_error());
        let has_examples = |rule: &&Rule| {
            outcome.system.file.is_none()
                || !rule.holding_example.is_empty()
                || !rule.failing_example.is_empty()
        };
        if let Some(rule) = first_error.and_then(|problem| problem.rule).filter(has_examples) {
            let name = if rule.name.contains([' ', '{']) {
                format!("'{}'", rule.name)
            } else {
                rule.name.to_owned()
            };
            let system = outcome.system.argument();
            notes.push(format!("`derive rules {system} {name}` explains the rule with examples"));
        }
        if derivation.unlisted_failures > 0 {
            notes.push(format!("{} more problems are not listed", with_commas(derivation.unlisted_failures)));
        }
        notes.extend(outcome.notes.iter().cloned());
        notes
    }
}
