//! Finds the slip in a wrong step, by asking which small change would make it right.

use super::difference::Difference;
use super::rule_names::RuleNames;
use crate::derivation::{Failure, Rule};
use crate::source::Passage;
use crate::system::marker::{Claim, Inference, Marker, Misfit, Scope};
use crate::text::{counted, listed, quoted};

/// A step with more is only told that they do not fit.
const MOST_PREMISES: usize = 200;
/// How many may be missing, and how many are tried in other orders.
const MOST_MISSING: usize = 40;
const MOST_REORDERED: usize = 8;
const MOST_OTHER_RULES: usize = 4;

/// A judgment of a step.
#[derive(Clone, Copy)]
pub struct Written<'a> {
    pub text: Passage<'a>,
    pub claim: Claim,
    /// Whether its own step is wrong, which makes it the likeliest culprit here too.
    pub is_suspect: bool,
}

pub struct Diagnosis<'a> {
    pub marker: &'a mut dyn Marker,
    pub names: &'a RuleNames,
    /// The name that is written.
    pub name: Passage<'a>,
    pub conclusion: Written<'a>,
    pub premises: &'a [Written<'a>],
    pub scope: Scope,
}

impl Diagnosis<'_> {
    pub fn unknown_rule(&mut self) -> Failure {
        let failure = self.failure(format!("there is no rule named {}", quoted(self.name.text)));
        match (self.fitting_rule(), self.names.nearest(self.name.text)) {
            (Some(rule), _) => {
                failure.related(self.name.span(), format!("{} fits this step", rule.typed_name()))
            }
            (None, Some(near)) => failure.related(self.name.span(), format!("did you mean {near}?")),
            (None, None) => self.with_rules_for_conclusion(failure),
        }
    }

    /// Also gives the rule of this name that is for the subject.
    pub fn wrong_step(&mut self, rule: &'static Rule, misfit: &Misfit) -> (&'static Rule, Failure) {
        let (name, count) = (self.name.text, self.premises.len());
        if let Some(other) = self.fitting_rule() {
            let failure = self.failure(format!("{name} is the wrong rule for this step"));
            return (rule, failure.related(self.name.span(), format!("{} fits here", other.typed_name())));
        }
        let mut namesakes = std::iter::once(rule).chain(self.names.named(name).iter().copied());
        let rule = namesakes.find(|own| self.premise_count(own).is_some()).unwrap_or(rule);
        let diagnosis = match self.premise_count(rule) {
            _ if count > MOST_PREMISES => None,
            None => {
                let failure = self.failure(format!("{name} does not conclude a judgment of this form"));
                Some(self.with_rules_for_conclusion(failure))
            }
            Some(needed) if needed != count => Some(self.wrong_count(rule, needed)),
            Some(_) if let Misfit::Condition(_, why) = misfit => Some(self.false_condition(rule, why)),
            Some(_) if let Misfit::Capture(name) = *misfit => Some(self.capture(name)),
            Some(_) => self.wrong_order(rule).or_else(|| self.wrong_part(rule)),
        };
        (
            rule,
            diagnosis.unwrap_or_else(|| {
                self.failure(format!("these premises do not give this conclusion by {name}"))
            }),
        )
    }

    fn failure(&self, message: String) -> Failure {
        Failure::new(self.conclusion.text.span(), message)
    }

    fn claims(&self) -> Vec<Claim> {
        self.premises.iter().map(|premise| premise.claim).collect()
    }

    fn fits(&mut self, rule: &'static Rule, conclusion: Claim, premises: &[Claim]) -> bool {
        self.marker.fit(Inference { rule, conclusion, premises, scope: self.scope }).is_ok()
    }

    fn fitting_rule(&mut self) -> Option<&'static Rule> {
        let (conclusion, premises) = (self.conclusion.claim, self.claims());
        let is_complete = premises.iter().chain([&conclusion]).all(|&own| self.marker.is_complete(own));
        self.names.rules.iter().copied().find(|rule| is_complete && self.fits(rule, conclusion, &premises))
    }

    /// How many premises the rule has for this subject, if it is for that at all.
    fn premise_count(&mut self, rule: &'static Rule) -> Option<usize> {
        let conclusion = self.marker.with_open_results(self.conclusion.claim);
        let (written, any) = (self.premises.len().min(MOST_PREMISES), self.marker.anything());
        for count in std::iter::once(written).chain(0..written + MOST_MISSING) {
            match self.marker.fit(Inference {
                rule,
                conclusion,
                premises: &vec![any; count],
                scope: self.scope,
            }) {
                Err(Misfit::Conclusion) => break,
                Err(Misfit::Premises) => {}
                _ => return Some(count),
            }
        }
        None
    }

    fn with_rules_for_conclusion(&mut self, failure: Failure) -> Failure {
        let rules = self.names.rules.iter().filter(|rule| self.premise_count(rule).is_some());
        let mut names: Vec<_> = rules.map(|rule| rule.typed_name()).collect();
        names.dedup();
        match names.len() {
            0 => failure.note("no rule concludes a judgment like this one"),
            1..=MOST_OTHER_RULES => {
                failure.related(self.name.span(), format!("try {}", listed(&names, "or")))
            }
            _ => failure,
        }
    }

    fn wrong_count(&mut self, rule: &'static Rule, needed: usize) -> Failure {
        let (name, claims, count) = (self.name.text, self.claims(), self.premises.len());
        let written = match count {
            0 => "none is".to_owned(),
            1 => "1 is".to_owned(),
            _ => format!("{count} are"),
        };
        let needs = if needed == 0 { "no premise".to_owned() } else { counted(needed, "premise") };
        let failure = self.failure(format!("{name} needs {needs} here, but {written} written"));
        let conclusions = [self.conclusion.claim, self.marker.with_open_results(self.conclusion.claim)];
        let places =
            conclusions.into_iter().flat_map(|own| (0..=needed.min(count)).rev().map(move |at| (own, at)));
        for (conclusion, at) in places {
            let gap = vec![self.marker.anything(); needed.saturating_sub(count)];
            let premises = [&claims[..at], &gap, &claims[at + count.saturating_sub(needed)..]].concat();
            if !self.fits(rule, conclusion, &premises) {
                continue;
            } else if gap.is_empty() {
                let is_condition = rule.premises.len() > needed && claims[at] == self.marker.anything();
                let failure = failure.related(self.premises[at].text.span(), "one premise too many");
                return failure.help_if(is_condition, "a side condition is not written as a premise");
            }
            let missing = self
                .marker
                .needed(Inference { rule, conclusion, premises: &premises, scope: self.scope }, Some(at));
            let words = missing.map(|own| format!(": {}", quoted(&self.marker.words(own))));
            return failure.label(format!("premise {} is missing{}", at + 1, words.unwrap_or_default()));
        }
        failure
    }

    fn wrong_order(&mut self, rule: &'static Rule) -> Option<Failure> {
        let (claims, count) = (self.claims(), self.premises.len().min(MOST_REORDERED));
        for (first, second) in (0..count).flat_map(|second| (0..second).map(move |first| (first, second))) {
            let [mut swapped, mut earlier, mut later] = [(); 3].map(|()| claims.clone());
            swapped.swap(first, second);
            earlier[first..=second].rotate_right(1);
            later[first..=second].rotate_left(1);
            for (premises, moved, to) in
                [(swapped, second, first), (earlier, second, first), (later, first, second)]
            {
                if self.fits(rule, self.conclusion.claim, &premises) {
                    let failure =
                        self.failure(format!("the premises are not in the order of {}", self.name.text));
                    return Some(failure.related(
                        self.premises[moved].text.span(),
                        format!("this must be premise {}", to + 1),
                    ));
                }
            }
        }
        None
    }

    fn false_condition(&mut self, rule: &'static Rule, why: &str) -> Failure {
        let failure = self.failure(format!("a side condition of {} fails: {why}", self.name.text));
        let conclusion = self.marker.with_open_results(self.conclusion.claim);
        match self
            .difference(Inference { rule, conclusion, premises: &self.claims(), scope: self.scope }, None)
        {
            Some(difference) => difference.point_at(self.marker, self.conclusion.text, failure),
            None => failure,
        }
    }

    fn capture(&mut self, name: Claim) -> Failure {
        let name = quoted(&self.marker.words(name));
        self.failure(format!("the bound name {name} cannot be kept here: it would capture another {name}"))
            .help(format!(
                "in the premises, rename the {name} that the conclusion binds to a name that is not in use"
            ))
    }

    /// Leaves one judgment open at a time, and then more and more of them.
    fn wrong_part(&mut self, rule: &'static Rule) -> Option<Failure> {
        let (claims, any) = (self.claims(), self.marker.anything());
        let [whole, open] = [self.conclusion.claim, self.marker.with_open_results(self.conclusion.claim)];
        let opened = |range: std::ops::Range<usize>| {
            let mut premises = claims.clone();
            premises[range].fill(any);
            premises
        };
        let all = 0..claims.len();
        let alone = |index: usize| (whole, opened(index..index + 1), Some(index));
        let (suspects, others): (Vec<_>, Vec<_>) =
            all.clone().partition(|&index| self.premises[index].is_suspect);
        let tries = (suspects.into_iter().map(alone))
            .chain([(open, claims.clone(), None)])
            .chain(others.into_iter().map(alone))
            .chain(all.clone().map(|index| (open, opened(index..all.end), Some(index))));
        for (conclusion, premises, place) in tries {
            let Some(difference) = self
                .difference(Inference { rule, conclusion, premises: &premises, scope: self.scope }, place)
            else {
                continue;
            };
            let (whose, demand) = match place {
                Some(_) if claims.len() == 1 => ("the premise".to_owned(), "needs"),
                Some(index) => (format!("premise {}", index + 1), "needs"),
                None => ("the conclusion".to_owned(), "gives"),
            };
            let message = difference.in_words(self.marker, &whose, &format!("{} {demand}", self.name.text));
            let (failure, text) =
                (self.failure(message), place.map_or(self.conclusion, |index| self.premises[index]).text);
            return Some(difference.point_at(self.marker, text, failure));
        }
        None
    }

    fn difference(&mut self, step: Inference, premise: Option<usize>) -> Option<Difference> {
        let needed = self.marker.needed(step, premise)?;
        Difference::find(
            self.marker,
            premise.map_or(self.conclusion, |index| self.premises[index]).claim,
            needed,
        )
    }
}
