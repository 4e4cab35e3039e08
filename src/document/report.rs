//! Every error and warning of a program, without its tree.

use super::{Code, Explanation, Numbering, Problem, Scribe, Trail};
use crate::limits::MAX_DETAILED_ERRORS;
use crate::system::Outcome;
use crate::text::{Text, with_commas};

pub struct Report<'a> {
    pub findings: Vec<Finding<'a>>,
    /// Problems past those that are explained. Each gets one line.
    pub others: Vec<Problem<'a>>,
    /// Prose.
    pub notes: Vec<String>,
}

pub struct Finding<'a> {
    pub problem: Problem<'a>,
    pub explanation: Option<Explanation>,
    /// Of the names in the explanation.
    pub definitions: Vec<Text>,
}

impl<'a> Report<'a> {
    pub fn new(outcome: &'a Outcome) -> Self {
        let code = Code::new(outcome);
        let mut problems = Problem::all(&outcome.derivation);
        let detailed = problems.by_ref().take(MAX_DETAILED_ERRORS);
        let findings = detailed.map(|problem| Finding::new(outcome, &code, problem)).collect();
        Self { findings, others: problems.collect(), notes: notes(outcome) }
    }
}

impl<'a> Finding<'a> {
    fn new(outcome: &Outcome, code: &Code, problem: Problem<'a>) -> Self {
        let Some(trail) = Trail::of(&problem).filter(|_| problem.failure.is_error()) else {
            return Self { problem, explanation: None, definitions: Vec::new() };
        };
        let nodes = trail.nodes(&outcome.derivation);
        let scribe = Scribe::new(&outcome.derivation, code, nodes, false, &mut Numbering::default());
        let explanation = trail.explain(outcome.system.calculus, &scribe);
        let own = explanation.instance.steps.iter().map(|step| step.judgment.plain());
        let is_separator = |character: char| !character.is_alphanumeric() && !"_'".contains(character);
        let words: Vec<_> = own.flat_map(|text| text.split(is_separator)).collect();
        let legend = scribe.abridged_legend(&|name| !name.is_empty() && words.contains(&name));
        let needed = legend.needed(explanation.texts(), &mut Default::default());
        let definitions = needed.into_iter().map(|index| legend.0[index].equation()).collect();
        Self { problem, explanation: Some(explanation), definitions }
    }
}

fn notes(outcome: &Outcome) -> Vec<String> {
    let derivation = &outcome.derivation;
    let mut notes = Vec::new();
    let first_error = Problem::all(derivation).find(|problem| problem.failure.is_error());
    if let Some(rule) = first_error.and_then(|problem| problem.rule) {
        let name =
            if rule.name.contains([' ', '{']) { format!("'{}'", rule.name) } else { rule.name.to_owned() };
        notes.push(format!("`derive rules {} {name}` explains the rule with examples", outcome.system.name));
    }
    if derivation.unlisted_failures > 0 {
        notes.push(format!("{} more problems are not listed", with_commas(derivation.unlisted_failures)));
    }
    notes.extend(outcome.notes.iter().cloned());
    notes
}
