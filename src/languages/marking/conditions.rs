//! Decides the side conditions and provisos of a written step, each by what its rule declares for it.
//!
//! One that cannot be decided is let pass only in a step with a `?` in it, which is open anyway.

use super::Examination;
use super::key::Twin;
use super::step::{Declared, Step};
use crate::derivation::instance::{Bindings, Token, Ways, tokens};
use crate::derivation::{ConditionDecider, Fact, Proviso, ProvisoDecider, ProvisoRole, Scene, Status, Term};
use crate::languages::common::LOOKUP;
use crate::system::marker::{Condition, Fit, Misfit};
use crate::text::{notation, quoted};

/// A step that is being fitted, with the checker's step on the same phrase if there is one.
#[derive(Clone, Copy)]
pub(super) struct Fitting<'a> {
    pub step: &'a Step,
    pub twin: Option<&'a Twin>,
}

impl Examination {
    fn scene<'a>(&'a mut self, Fitting { step, twin }: Fitting<'a>, bound: &'a Bindings) -> Scene<'a> {
        Scene {
            calculus: self.system.calculus,
            terms: &mut self.recorder.terms,
            bound,
            conclusion: step.conclusion,
            premises: &step.premises,
            usual: twin.map(|twin| twin.step.conclusion),
            usual_premises: twin.map_or(&[], |twin| &twin.step.premises),
        }
    }

    fn undecided(&self, step: &Step, ways: Ways) -> Result<Ways, Misfit> {
        let mut judgments = step.premises.iter().chain([&step.conclusion]);
        if judgments.any(|&judgment| self.recorder.terms.has_any(judgment)) {
            Ok(ways)
        } else {
            Err(Misfit::Undecided)
        }
    }

    /// For what only the checker can decide, where it has no such step.
    fn unchecked(&self, step: &Step, ways: Ways, text: &str) -> Result<Ways, Misfit> {
        let text = notation(&self.system.calculus.spell(text));
        let why = format!("the program does not bear out {}", quoted(text.plain()));
        self.undecided(step, ways).map_err(|_| Misfit::Condition(None, why))
    }

    /// Whether a proviso rules the conclusion out, whatever the premises are.
    pub(super) fn excludes(&mut self, fitting: Fitting, proviso: &Proviso, bound: &Bindings) -> bool {
        match (proviso.decider, proviso.role) {
            (ProvisoDecider::Formula, _) => self.formula(proviso, bound).is_some_and(|ways| ways.is_empty()),
            (ProvisoDecider::Code(decide), ProvisoRole::Letters) => {
                decide(&mut self.scene(fitting, bound)) == Some(false)
            }
            _ => false,
        }
    }

    fn formula(&self, proviso: &Proviso, bound: &Bindings) -> Option<Ways> {
        self.matcher().proviso(&tokens(&self.system.calculus.spell(proviso.text), false), bound)
    }

    /// Keeps the ways in which the proviso holds.
    pub(super) fn proviso(
        &mut self,
        fitting: Fitting,
        proviso: &Proviso,
        ways: Ways,
        fit: &mut Fit,
    ) -> Result<Ways, Misfit> {
        let Fitting { step, twin } = fitting;
        let holds = match (proviso.decider, twin) {
            (ProvisoDecider::Formula, _) => {
                return match ways.iter().map(|bound| self.formula(proviso, bound)).collect::<Option<Vec<_>>>()
                {
                    Some(kept) => Some(kept.concat()).filter(|kept| !kept.is_empty()).ok_or(Misfit::Premises),
                    None => self.undecided(step, ways),
                };
            }
            (ProvisoDecider::Checker, Some(twin)) => {
                fit.is_presumed |= twin.is_moved;
                return if self.is_like(step, &twin.step) { Ok(ways) } else { Err(Misfit::Premises) };
            }
            (ProvisoDecider::Checker, None) if proviso.role == ProvisoRole::Letters => {
                let why = "the program has no such phrase for this rule".to_owned();
                return self.undecided(step, ways).map_err(|_| Misfit::Condition(None, why));
            }
            (ProvisoDecider::Checker, None) => return self.unchecked(step, ways, proviso.text),
            (ProvisoDecider::Code(decide), _) => {
                Vec::from_iter(ways.iter().map(|bound| decide(&mut self.scene(fitting, bound))))
            }
            (ProvisoDecider::NewName(metavariable), _) => {
                Vec::from_iter(ways.iter().map(|bound| self.scene(fitting, bound).is_new(metavariable)))
            }
        };

        if holds.contains(&Some(true)) {
            return Ok(ways
                .into_iter()
                .zip(holds)
                .filter(|(_, holds)| *holds == Some(true))
                .map(|(bound, _)| bound)
                .collect());
        }
        let why = match proviso.decider {
            ProvisoDecider::NewName(metavariable) if let Some(name) = ways[0].get(metavariable) => {
                format!("{} is not new, since the phrase has it already", quoted(&self.in_words(name)))
            }
            _ if proviso.role == ProvisoRole::Ruling => proviso.text.to_owned(),
            _ => format!("it is not so that {}", notation(proviso.text).plain()),
        };
        self.undecided(step, ways).map_err(|undecided| match holds.contains(&None) {
            true => undecided,
            false => Misfit::Condition(None, why),
        })
    }

    /// Keeps the ways in which a side condition holds, and adds it to the fit.
    pub(super) fn condition(
        &mut self,
        fitting: Fitting,
        premise: &Declared,
        decider: ConditionDecider,
        ways: Ways,
        fit: &mut Fit,
    ) -> Result<Ways, Misfit> {
        let (Fitting { step, twin }, number) = (fitting, premise.number);
        let checked =
            twin.iter().flat_map(|twin| &twin.step.conditions).filter(|condition| condition.number == number);
        let checked: Vec<_> = checked.copied().collect();

        let truth = match (decider, twin) {
            (ConditionDecider::Code(decide) | ConditionDecider::Fresh(decide), _) => {
                let usual = checked.first().map(|condition| condition.judgment);
                match decide(&mut Scene { usual, ..self.scene(fitting, &ways[0]) }) {
                    None => return self.undecided(step, ways),
                    Some(Fact::True(judgment)) => Condition { number, judgment, status: Status::Holds },
                    Some(Fact::False(judgment)) => return Err(self.falsehood(number, judgment)),
                }
            }
            (ConditionDecider::Checker | ConditionDecider::CheckerOfPhrase, None) => {
                return self.unchecked(step, ways, &premise.body);
            }
            (ConditionDecider::CheckerOfPhrase, Some(twin)) => {
                fit.is_presumed |= twin.is_moved;
                fit.conditions.extend(checked);
                return Ok(ways);
            }
            (ConditionDecider::Checker, Some(twin)) => {
                fit.is_presumed |= twin.is_moved;
                let &[only] = &checked[..] else { return self.undecided(step, ways) };
                only
            }
        };

        let pattern = tokens(&premise.body, false);
        let kept = self.matcher().narrow(&ways, &pattern, truth.judgment);
        let kept = kept.ok_or_else(|| self.contradiction(step, &ways, &pattern, truth))?;
        fit.conditions.extend((!step.rule.quiet.contains(&number.into())).then_some(truth));
        Ok(kept)
    }

    fn falsehood(&mut self, number: u8, judgment: Term) -> Misfit {
        let why = match self.recorder.terms.parts(judgment, &LOOKUP) {
            Some(&[_, name, _]) => format!("the context has no {}", quoted(&self.in_words(name))),
            _ => format!("{} is false", quoted(&self.in_words(judgment))),
        };
        Misfit::Condition(
            Some(Condition { number, judgment: self.spelled(judgment), status: Status::Failed }),
            why,
        )
    }

    /// For a step that needs another condition than the true one.
    fn contradiction(
        &mut self,
        step: &Step,
        ways: &[Bindings],
        pattern: &[Token],
        truth: Condition,
    ) -> Misfit {
        let why = match self.recorder.terms.parts(truth.judgment, &LOOKUP) {
            Some(&[_, name, value]) => format!(
                "the context binds {} to {}",
                quoted(&self.in_words(name)),
                quoted(&self.in_words(value))
            ),
            _ => format!("in fact {}", quoted(&self.in_words(truth.judgment))),
        };
        let terms = &mut self.recorder.terms;
        let (result, written) = (
            terms.arguments(truth.judgment).last().copied(),
            terms.arguments(step.conclusion).last().copied(),
        );
        let places: Vec<_> = result
            .into_iter()
            .chain(result.and_then(|whole| terms.arguments(whole).last().copied()))
            .collect();
        let needed = places.into_iter().zip(written.into_iter().cycle()).find_map(|swap| {
            let terms = &mut self.recorder.terms;
            let mut parts = terms.arguments(truth.judgment).to_vec();
            let last = parts.last_mut()?;
            *last = terms.substitute(*last, &[swap]);
            let needed = terms.make(terms.form(truth.judgment)?, &parts);
            self.matcher().narrow(ways, pattern, needed).map(|_| needed)
        });
        Misfit::Condition(
            needed.map(|judgment| Condition {
                judgment: self.spelled(judgment),
                status: Status::Failed,
                ..truth
            }),
            why,
        )
    }
}
