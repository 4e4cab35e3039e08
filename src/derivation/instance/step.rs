//! A recorded step, which has all its side conditions.

use super::{Bindings, Matcher, Token, Ways, tokens};
use crate::derivation::{Calculus, Proviso, ProvisoDecider, Rule, Term, Terms};

pub struct Step {
    pub rule: &'static Rule,
    pub conclusion: Term,
    /// Each after its number in the rule. The instances of a `∀` premise are in their order.
    pub premises: Vec<(u8, Term)>,
    /// Whether it stopped early, and so may lack the last instances of a `∀` premise.
    pub is_unfinished: bool,
}

pub struct Instance {
    pub bindings: Bindings,
    /// The provisos that are in words, which only the rule's language can decide.
    pub open_provisos: Vec<Proviso>,
}

/// The first part of the rule that a step does not fit.
#[derive(Debug, PartialEq, Eq)]
pub enum Mismatch {
    Conclusion,
    Premise(u8),
    /// The premise is missing, or is there too often.
    Count(u8),
    Proviso(String),
}

impl Step {
    pub fn instance(&self, terms: &Terms, calculus: &Calculus) -> Result<Instance, Mismatch> {
        let (matcher, declared) = (Matcher(terms), calculus.premises(self.rule));
        if let Some(&(number, _)) =
            self.premises.iter().find(|(number, _)| !(1..=declared.len() as u8).contains(number))
        {
            return Err(Mismatch::Count(number));
        }
        let conclusion = tokens(&calculus.spell(self.rule.conclusion), false);
        let mut ways = matcher
            .narrow(&[Bindings::default()], &conclusion, self.conclusion)
            .ok_or(Mismatch::Conclusion)?;
        // A plain premise may tell how often another repeats.
        let mut numbered: Vec<_> = (1..).zip(&declared).collect();
        numbered.sort_by_key(|&(number, _)| self.rule.repeats(number));
        for (number, markup) in numbered {
            ways = self.premise(matcher, ways, number, markup)?;
        }
        let mut open_provisos = Vec::new();
        for proviso in self.rule.provisos {
            if !matches!(proviso.decider, ProvisoDecider::Formula) {
                open_provisos.push(*proviso);
                continue;
            }
            // A step of a rejected program can have unknown parts.
            let pattern = tokens(&calculus.spell(proviso.text), false);
            ways = ways
                .iter()
                .flat_map(|bound| matcher.proviso(&pattern, bound).unwrap_or(vec![bound.clone()]))
                .collect();
            if ways.is_empty() {
                return Err(Mismatch::Proviso(proviso.text.to_owned()));
            }
        }
        Ok(Instance { bindings: ways.swap_remove(0), open_provisos })
    }

    fn premise(&self, matcher: Matcher, ways: Ways, number: u8, markup: &str) -> Result<Ways, Mismatch> {
        let found: Vec<_> =
            self.premises.iter().filter(|(own, _)| *own == number).map(|&(_, term)| term).collect();
        let (patterns, may_lack) = match markup.strip_prefix('∀').and_then(|rest| rest.split_once(". ")) {
            Some((range, body)) => {
                (matcher.instances(range, body, found.len(), &ways[0]), self.is_unfinished)
            }
            None => (vec![tokens(markup, false)], self.rule.quiet.contains(&number.into())),
        };
        if found.len() > patterns.len() || found.len() < patterns.len() && !may_lack {
            return Err(Mismatch::Count(number));
        }
        let narrow = |ways: Ways, (pattern, term): (&Vec<Token>, Term)| matcher.narrow(&ways, pattern, term);
        patterns.iter().zip(found).try_fold(ways, narrow).ok_or(Mismatch::Premise(number))
    }
}
