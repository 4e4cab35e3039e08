//! Decides whether a written step is an instance of its rule, and finds what would make it one.

use super::conditions::Fitting;
use super::key::{self, Twin, part};
use super::step::{Declared, Step};
use super::{Alternative, Examination, changed, claim, has_part, is_result, opened};
use crate::derivation::instance::{Bindings, Matcher, Ways, tokens};
use crate::derivation::{ConditionDecider, Head, Hole, Term};
use crate::system::marker::{Fit, FreshName, Misfit};

impl Examination {
    pub(super) fn matcher(&self) -> Matcher<'_> {
        Matcher(&self.recorder.terms)
    }

    pub(super) fn is_like(&self, step: &Step, known: &key::Step) -> bool {
        let agree = |(&first, &second)| self.matcher().agree(first, second);
        (step.rule, step.premises.len()) == (known.rule, known.premises.len())
            && agree((&step.conclusion, &known.conclusion))
            && step.premises.iter().zip(&known.premises).all(agree)
    }

    /// The key's step by this rule on this subject, moved into the writer's context.
    fn twin(&mut self, step: &Step) -> Option<Twin> {
        let (steps, _) = self.key.steps_on(&self.recorder.terms, step.conclusion, step.scope);
        let rest = changed(&mut self.recorder.terms, step.conclusion, |_, hole, own| {
            if hole.is_context() { Term::ANY } else { own }
        });
        let distance =
            |own: &&key::Step| (!self.is_like(step, own), !self.matcher().agree(own.conclusion, rest));
        let mut twin = steps.into_iter().filter(|own| own.rule == step.rule).min_by_key(distance)?.clone();
        let terms = &mut self.recorder.terms;
        let [from, to] =
            [twin.conclusion, step.conclusion].map(|judgment| part(terms, judgment, Hole::Context));
        if let Some(contexts) = from.zip(to).filter(|_| from != to) {
            let conditions = twin.conditions.iter_mut().map(|condition| &mut condition.judgment);
            for judgment in conditions.chain(&mut twin.premises).chain([&mut twin.conclusion]) {
                *judgment = terms.substitute(*judgment, &[contexts]);
            }
        }
        Some(Twin { step: twin, is_moved: from != to })
    }

    pub(super) fn fitted(&mut self, step: &Step) -> Result<Fit, Misfit> {
        let (known, is_in_context) = self.key.steps_on(&self.recorder.terms, step.conclusion, step.scope);
        let same = known.iter().find(|known| is_in_context && self.is_like(step, known));
        // Much that picks a rule is in no premise, such as what kind of literal or of name the subject is.
        let is_for_subject = known.is_empty() || known.iter().any(|known| known.rule == step.rule);
        let alternative = self.examiner.alternatives.iter().find(|alternative| alternative.rule == step.rule);

        let mut fit = match (same, alternative) {
            (Some(same), _) => {
                Fit { numbers: same.numbers.clone(), conditions: same.conditions.clone(), ..Fit::default() }
            }
            (None, Some(alternative)) => {
                let step = self.as_seen_by(alternative, step);
                self.matched(&step)?
            }
            (None, None) if is_for_subject => self.matched(step)?,
            (None, None) => return Err(Misfit::Conclusion),
        };
        fit.fresh_names = self.fresh_names(step, &fit);
        Ok(fit)
    }

    fn as_seen_by(&mut self, alternative: &Alternative, step: &Step) -> Step {
        let conclusion = changed(&mut self.recorder.terms, step.conclusion, |terms, hole, part| match hole {
            Hole::Subject => (alternative.view)(self.system, terms, part),
            _ => part,
        });
        Step { conclusion, ..step.clone() }
    }

    /// A fresh name that the conclusion lacks is not written anywhere, so it can be any.
    fn fresh_names(&self, step: &Step, fit: &Fit) -> Vec<FreshName> {
        let terms = &self.recorder.terms;
        let conditions = fit.conditions.iter();
        let fresh = conditions.filter(|condition| {
            matches!(step.rule.decider(condition.number), Some(ConditionDecider::Fresh(_)))
        });
        let names = fresh.flat_map(|condition| terms.arguments(condition.judgment));
        let written = names.filter(|&&name| has_part(terms, step.conclusion, |part| part == name));
        written.map(|&name| FreshName { name: claim(name), escapes: true }).collect()
    }

    /// As `fitted`, but the key only decides what the rule declares to be the checker's.
    pub(super) fn matched(&mut self, step: &Step) -> Result<Fit, Misfit> {
        let conclusion = tokens(&self.system.calculus.spell(step.rule.conclusion), false);
        let ways = self.matcher().narrow(&[Bindings::default()], &conclusion, step.conclusion);
        let (mut ways, twin) = (ways.ok_or(Misfit::Conclusion)?, self.twin(step));
        let fitting = Fitting { step, twin: twin.as_ref() };
        if step.rule.provisos.iter().any(|proviso| self.excludes(fitting, proviso, &ways[0])) {
            return Err(Misfit::Conclusion);
        }

        let mut declared =
            self.declared(step, &ways[0], twin.as_ref().map(|twin| &twin.step)).ok_or(Misfit::Premises)?;
        let numbers = declared.iter().flat_map(|premise| premise.written.clone().map(|_| premise.number));
        let mut fit = Fit { numbers: numbers.collect(), ..Fit::default() };

        // A plain premise may tell how often another repeats.
        declared.sort_by_key(|premise| premise.range.is_some());
        for premise in &declared {
            ways = match step.rule.decider(premise.number) {
                Some(decider) => self.condition(fitting, premise, decider, ways, &mut fit)?,
                None => self
                    .judgments(ways, premise, &step.premises[premise.written.clone()])
                    .ok_or(Misfit::Premises)?,
            };
        }
        for proviso in step.rule.provisos {
            ways = self.proviso(fitting, proviso, ways, &mut fit)?;
        }
        Ok(fit)
    }

    /// Shares the written premises out among the declared ones. The last with a `∀` takes what the others leave.
    fn declared(&self, step: &Step, bound: &Bindings, twin: Option<&key::Step>) -> Option<Vec<Declared>> {
        let premises = self.system.calculus.premises(step.rule);
        let is_judgment = |index: &usize| step.rule.decider(*index as u8 + 1).is_none();
        let (mut declared, mut next) = (Vec::new(), 0);
        for (index, markup) in premises.iter().enumerate() {
            let number = index as u8 + 1;
            let (range, body) = markup.strip_prefix('∀').and_then(|rest| rest.split_once(". ")).unzip();
            let later = (index + 1..premises.len()).filter(is_judgment);
            let count = match range.zip(body) {
                _ if !is_judgment(&index) => 0,
                None => 1,
                Some(_)
                    if let Some(twin) = twin.filter(|twin| twin.premises.len() == step.premises.len()) =>
                {
                    twin.numbers.iter().filter(|&&other| other == number).count()
                }
                Some((range, body)) if later.clone().any(|index| step.rule.repeats(index as u8 + 1)) => {
                    self.matcher().instances(range, body, 0, bound).len()
                }
                Some(_) => step.premises.len().checked_sub(next + later.count())?,
            };
            let (body, range) = (body.unwrap_or(markup).to_owned(), range.map(str::to_owned));
            declared.push(Declared { number, body, range, written: next..next + count });
            next += count;
        }
        (next == step.premises.len()).then_some(declared)
    }

    fn judgments(&self, ways: Ways, premise: &Declared, written: &[Term]) -> Option<Ways> {
        let patterns = match &premise.range {
            Some(range) => self.matcher().instances(range, &premise.body, written.len(), &ways[0]),
            None => vec![tokens(&premise.body, false)],
        };
        // How many there are may hang on what is open.
        let may_stop =
            premise.range.as_ref().is_some_and(|range| self.matcher().has_unknown_limit(range, &ways[0]));
        let patterns = patterns
            .get(..if may_stop { written.len() } else { patterns.len() })
            .filter(|own| own.len() == written.len())?;
        patterns
            .iter()
            .zip(written)
            .try_fold(ways, |ways, (pattern, &own)| self.matcher().narrow(&ways, pattern, own))
    }

    /// The key's, with as much left open as the rest of the step asks for.
    pub(super) fn needed_premise(&mut self, mut step: Step, index: usize) -> Option<Term> {
        let twin = self
            .twin(&step)
            .map(|twin| twin.step)
            .filter(|usual| usual.premises.len() == step.premises.len())?;
        let (usual, terms) = (twin.premises[index], &mut self.recorder.terms);
        let bare =
            changed(
                terms,
                usual,
                |_, hole, own| if hole == Hole::Input || is_result(hole) { Term::ANY } else { own },
            );
        // Any type would do for a variable of the key's.
        let is_variable = |own: Term| matches!(terms.head(own), Head::Notation(_));
        let is_general = part(terms, usual, Hole::Output)
            .is_some_and(|own| is_variable(own) || terms.arguments(own).iter().copied().any(is_variable));
        [usual, opened(terms, usual), bare].into_iter().skip(usize::from(is_general)).find(|&own| {
            step.premises[index] = own;
            self.fitted(&step).is_ok()
        })
    }

    /// A rule's patterns build no terms, so its results are sought among those of the step and of the key.
    pub(super) fn needed_conclusion(&mut self, mut step: Step) -> Option<Term> {
        let (conditions, twin) = (self.fitted(&step).ok()?.conditions, self.twin(&step));
        let terms = &mut self.recorder.terms;
        let mut candidates = Vec::new();
        if let Some(Twin { step: twin, .. }) = twin {
            let pairs = twin.premises.iter().zip(&step.premises);
            let swaps = pairs.filter_map(|(&usual, &own)| {
                part(terms, usual, Hole::Output).zip(part(terms, own, Hole::Output))
            });
            let swaps: Vec<_> = swaps.collect();
            for result in terms.arguments(twin.conclusion).to_vec().into_iter().rev() {
                candidates.extend([result, terms.substitute(result, &swaps)]);
            }
        }
        for judgment in conditions.iter().map(|own| own.judgment).chain(step.premises.iter().copied()) {
            let parts = terms.arguments(judgment).iter();
            candidates.extend(parts.clone().chain(parts.flat_map(|&own| terms.arguments(own))));
        }
        candidates.retain(|&own| !terms.has_any(own));
        for hole in [Hole::Output, Hole::OutputContext] {
            let open = step.conclusion;
            let is_found = candidates.iter().any(|&candidate| {
                let mut is_first = true;
                let fill = |_: &mut _, own, part| {
                    if own == hole && std::mem::take(&mut is_first) { candidate } else { part }
                };
                step.conclusion = changed(&mut self.recorder.terms, open, fill);
                self.fitted(&step).is_ok()
            });
            step.conclusion = if is_found { step.conclusion } else { open };
        }
        Some(step.conclusion)
    }
}
