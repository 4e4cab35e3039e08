//! Decides whether a written step is an instance of its rule, and finds what would make it one.

use super::key::{self, part};
use super::{Examination, Fact, Scene, changed, is_result, opened, term};
use crate::derivation::instance::{Bindings, Matcher, Token, Ways, clauses, tokens};
use crate::derivation::{Head, Hole, Rule, Status, Term};
use crate::languages::common::LOOKUP;
use crate::system::marker::{Condition, Fit, Inference, Misfit};
use crate::text::{notation, quoted};

/// A premise with one of these in it is a judgment.
const TURNSTILES: [&str; 3] = ["⊢", "type(", "φ("];

#[derive(Clone)]
pub struct Step {
    pub rule: &'static Rule,
    pub conclusion: Term,
    pub premises: Vec<Term>,
}

/// A premise as its rule declares it.
struct Declared {
    number: u8,
    /// In the spelling of the system, and without its `∀`.
    body: String,
    range: Option<String>,
    /// Which of the written premises are its instances. `None` for a side condition.
    written: Option<std::ops::Range<usize>>,
}

impl From<Inference<'_>> for Step {
    fn from(step: Inference) -> Self {
        Self {
            rule: step.rule,
            conclusion: term(step.conclusion),
            premises: step.premises.iter().copied().map(term).collect(),
        }
    }
}

impl Examination {
    fn matcher(&self) -> Matcher<'_> {
        Matcher(&self.recorder.terms)
    }

    fn scene<'a>(
        &'a mut self,
        step: &'a Step,
        bound: &'a Bindings,
        twin: Option<&'a key::Step>,
    ) -> Scene<'a> {
        let (system, terms) = (self.system, &mut self.recorder.terms);
        Scene {
            system,
            terms,
            rule: step.rule,
            bound,
            conclusion: step.conclusion,
            premises: &step.premises,
            usual: None,
            usual_premises: twin.map_or(&[], |own| &own.premises),
        }
    }

    fn is_like(&self, step: &Step, known: &key::Step) -> bool {
        let agree = |(&first, &second)| self.matcher().agree(first, second);
        (step.rule, step.premises.len()) == (known.rule, known.premises.len())
            && agree((&step.conclusion, &known.conclusion))
            && step.premises.iter().zip(&known.premises).all(agree)
    }

    /// The key's step by this rule on this subject, moved into the writer's context.
    fn twin(&mut self, step: &Step) -> Option<key::Step> {
        let (steps, _) = self.key.steps_on(&self.recorder.terms, step.conclusion);
        let rest = changed(&mut self.recorder.terms, step.conclusion, |_, hole, own| {
            if hole.is_context() { Term::ANY } else { own }
        });
        let distance =
            |own: &&key::Step| (!self.is_like(step, own), !self.matcher().agree(own.conclusion, rest));
        let mut twin = steps.into_iter().filter(|own| own.rule == step.rule).min_by_key(distance)?.clone();
        let terms = &mut self.recorder.terms;
        if let [Some(from), Some(to)] =
            [twin.conclusion, step.conclusion].map(|own| part(terms, own, Hole::Context))
            && from != to
        {
            let conditions = twin.conditions.iter_mut().map(|own| &mut own.judgment);
            for own in conditions.chain(&mut twin.premises).chain([&mut twin.conclusion]) {
                *own = terms.substitute(*own, &[(from, to)]);
            }
        }
        Some(twin)
    }

    pub(super) fn fitted(&mut self, step: &Step) -> Result<Fit, Misfit> {
        let (known, is_in_context) = self.key.steps_on(&self.recorder.terms, step.conclusion);
        if let Some(same) = known.iter().find(|own| is_in_context && self.is_like(step, own)) {
            return Ok(Fit { numbers: same.numbers.clone(), conditions: same.conditions.clone() });
        }
        // Much that picks a rule is in no premise, such as what kind of literal or of name the subject is.
        let is_for_subject = known.is_empty() || known.iter().any(|own| own.rule == step.rule);
        if !is_for_subject && !self.examiner.alternatives.contains(&step.rule) {
            return Err(Misfit::Conclusion);
        }
        self.matched(step)
    }

    /// As `fitted`, but the key only says what the language does not.
    pub(super) fn matched(&mut self, step: &Step) -> Result<Fit, Misfit> {
        let calculus = self.system.calculus;
        let conclusion = tokens(&calculus.spell(step.rule.conclusion), false);
        let mut ways = self
            .matcher()
            .narrow(&[Bindings::default()], &conclusion, step.conclusion)
            .ok_or(Misfit::Conclusion)?;
        let (provisos, twin) = (calculus.spell(step.rule.proviso), self.twin(step));
        let excludes = |clause| {
            self.matcher().proviso(&tokens(clause, false), &ways[0]).is_some_and(|ways| ways.is_empty())
        };
        if clauses(&provisos).any(excludes)
            || (self.examiner.proviso)(&mut self.scene(step, &ways[0], twin.as_ref()), "") == Some(false)
        {
            return Err(Misfit::Conclusion);
        }
        let mut declared = self.declared(step, &ways[0], twin.as_ref()).ok_or(Misfit::Premises)?;
        let numbers = declared
            .iter()
            .flat_map(|own| own.written.iter().flat_map(|all| all.clone().map(|_| own.number)));
        let mut fit = Fit { numbers: numbers.collect(), conditions: Vec::new() };
        // A plain premise may tell how often another repeats.
        declared.sort_by_key(|own| own.range.is_some());
        for premise in &declared {
            ways = match &premise.written {
                Some(written) => {
                    self.judgments(ways, premise, &step.premises[written.clone()]).ok_or(Misfit::Premises)?
                }
                None => self.condition(step, ways, premise, twin.as_ref(), &mut fit.conditions)?,
            };
        }
        for clause in clauses(&provisos) {
            let pattern = tokens(clause, false);
            if let Some(kept) =
                ways.iter().map(|bound| self.matcher().proviso(&pattern, bound)).collect::<Option<Vec<_>>>()
            {
                ways = Some(kept.concat()).filter(|ways| !ways.is_empty()).ok_or(Misfit::Premises)?;
                continue;
            }
            let is_open =
                step.premises.iter().chain([&step.conclusion]).any(|&own| self.recorder.terms.has_any(own));
            match (self.examiner.proviso)(&mut self.scene(step, &ways[0], twin.as_ref()), clause) {
                Some(false) if !is_open => {
                    let why =
                        match clause.strip_suffix(" is a new name").and_then(|letter| ways[0].get(letter)) {
                            Some(name) => format!(
                                "{} is not new, since the phrase has it already",
                                quoted(&self.in_words(name))
                            ),
                            None => format!("it is not so that {}", notation(clause).plain()),
                        };
                    return Err(Misfit::Condition(None, why));
                }
                None if twin.as_ref().is_some_and(|twin| !self.is_like(step, twin)) => {
                    return Err(Misfit::Premises);
                }
                _ => {}
            }
        }
        Ok(fit)
    }

    /// Shares the written premises out among the declared ones. The last with a `∀` takes what the others leave.
    fn declared(&self, step: &Step, bound: &Bindings, twin: Option<&key::Step>) -> Option<Vec<Declared>> {
        let premises = self.system.calculus.premises(step.rule);
        let is_judgment = |markup: &str| TURNSTILES.iter().any(|own| markup.contains(own));
        let (mut declared, mut next) = (Vec::new(), 0);
        for (index, markup) in premises.iter().enumerate() {
            let (range, body) = markup.strip_prefix('∀').and_then(|rest| rest.split_once(". ")).unzip();
            let later = premises[index + 1..].iter().filter(|own| is_judgment(own));
            let count = match range.zip(body) {
                _ if !is_judgment(markup) => None,
                None => Some(1),
                Some(_) if let Some(twin) = twin.filter(|own| own.premises.len() == step.premises.len()) => {
                    Some(twin.numbers.iter().filter(|&&own| usize::from(own) == index + 1).count())
                }
                Some((range, body)) if later.clone().any(|own| own.starts_with('∀')) => {
                    Some(self.matcher().instances(range, body, 0, bound).len())
                }
                Some(_) => Some(step.premises.len().checked_sub(next + later.count())?),
            };
            let (body, written) = (body.unwrap_or(markup).to_owned(), count.map(|count| next..next + count));
            next += count.unwrap_or(0);
            declared.push(Declared {
                number: index as u8 + 1,
                body,
                range: range.map(str::to_owned),
                written,
            });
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
            premise.range.as_ref().is_some_and(|range| range.contains('≤') && ways[0].get("k").is_none());
        let patterns = patterns
            .get(..if may_stop { written.len() } else { patterns.len() })
            .filter(|own| own.len() == written.len())?;
        patterns
            .iter()
            .zip(written)
            .try_fold(ways, |ways, (pattern, &own)| self.matcher().narrow(&ways, pattern, own))
    }

    fn condition(
        &mut self,
        step: &Step,
        ways: Ways,
        premise: &Declared,
        twin: Option<&key::Step>,
        held: &mut Vec<Condition>,
    ) -> Result<Ways, Misfit> {
        let (number, pattern) = (premise.number, tokens(&premise.body, false));
        let usual: Vec<_> =
            twin.iter().flat_map(|own| &own.conditions).filter(|own| own.number == number).copied().collect();
        let (first, declared) =
            (usual.first().map(|own| own.judgment), step.rule.premises[usize::from(number) - 1]);
        let truth = match (
            (self.examiner.fact)(&mut Scene { usual: first, ..self.scene(step, &ways[0], twin) }, declared),
            &usual[..],
        ) {
            (None, _) => return Ok(ways),
            (Some(Fact::True(judgment)), _) => Condition { number, judgment, status: Status::Holds },
            (Some(Fact::False(judgment)), _) => {
                let why = match self.recorder.terms.parts(judgment, &LOOKUP) {
                    Some(&[_, name, _]) => format!("the context has no {}", quoted(&self.in_words(name))),
                    _ => format!("{} is false", quoted(&self.in_words(judgment))),
                };
                let judgment = self.spelled(judgment);
                return Err(Misfit::Condition(
                    Some(Condition { number, judgment, status: Status::Failed }),
                    why,
                ));
            }
            (Some(Fact::Usual), &[only])
                if premise.range.is_none()
                    && !step.rule.quiet.contains(&number.into())
                    && !step.rule.conclusion.starts_with('φ') =>
            {
                only
            }
            (Some(Fact::Usual), _) => {
                held.extend(usual);
                return Ok(ways);
            }
        };
        let ways = self
            .matcher()
            .narrow(&ways, &pattern, truth.judgment)
            .ok_or_else(|| self.contradiction(step, &ways, &pattern, truth))?;
        held.push(truth);
        Ok(ways)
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
        let places: Vec<_> =
            result.into_iter().chain(result.and_then(|own| terms.arguments(own).last().copied())).collect();
        let needed = places.into_iter().zip(written.into_iter().cycle()).find_map(|swap| {
            let terms = &mut self.recorder.terms;
            let mut parts = terms.arguments(truth.judgment).to_vec();
            let last = parts.last_mut()?;
            *last = terms.substitute(*last, &[swap]);
            let needed = terms.make(terms.form(truth.judgment)?, &parts);
            self.matcher().narrow(ways, pattern, needed).map(|_| needed)
        });
        Misfit::Condition(
            needed.map(|own| Condition { judgment: self.spelled(own), status: Status::Failed, ..truth }),
            why,
        )
    }

    /// The key's, with as much left open as the rest of the step asks for.
    pub(super) fn needed_premise(&mut self, mut step: Step, index: usize) -> Option<Term> {
        let twin = self.twin(&step).filter(|own| own.premises.len() == step.premises.len())?;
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
        if let Some(twin) = twin {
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
