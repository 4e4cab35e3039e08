//! Judges each step against the judgments that are written above it, and each root against the question.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::freshness::stale_names;
use super::outline::{Ground, Outline};
use super::rule_names::RuleNames;
use super::verdict::{Ending, Fault, Findings, Gap, Root, Ruling, Standing};
use crate::limits::deep;
use crate::source::Passage;
use crate::system::marker::{Claim, Inference, Marker, Misfit, Next, Scope};

pub struct Judging<'a> {
    marker: &'a mut dyn Marker,
    text: Passage<'a>,
    names: &'a RuleNames,
    outline: &'a Outline,
    /// By step, with the scope in which that ruling was made.
    rulings: Vec<Option<(Ruling, Scope)>>,
    /// The steps that are cited from a further scope, and have been judged there too.
    rejudged: FxHashSet<(usize, Scope)>,
    /// Equal steps are fitted once. The key has the rule's name, and the conclusion after the premises.
    fitted: FxHashMap<(&'a str, Vec<Claim>, Scope), Ruling>,
}

/// What explaining the findings needs besides them.
pub struct Survey {
    /// By step.
    pub scopes: Vec<Scope>,
    pub is_used: Vec<bool>,
}

impl<'a> Judging<'a> {
    pub fn new(
        marker: &'a mut dyn Marker,
        text: Passage<'a>,
        names: &'a RuleNames,
        outline: &'a Outline,
    ) -> Self {
        let (rejudged, fitted) = Default::default();
        Self { marker, text, names, outline, rulings: vec![None; outline.steps.len()], rejudged, fitted }
    }

    pub fn judge(mut self, roots: &[usize], is_readable: bool) -> (Findings, Survey) {
        let (mut roots, goals, ending) = self.compare_with_goals(roots);

        let scope = self.marker.scope_of_root();
        let asked = Vec::from_iter(roots.iter().take(goals.len()).map(|root| root.step));
        for &root in &asked {
            self.step(root, scope);
        }
        let is_used = self.rulings.iter().map(Option::is_some).collect();
        for step in 0..self.outline.steps.len() {
            if self.rulings[step].is_none() {
                self.step(step, Scope::ANYWHERE);
            }
        }
        let (mut steps, scopes): (Vec<_>, _) =
            std::mem::take(&mut self.rulings).into_iter().flatten().unzip();
        self.confirm_renamings(&mut steps);

        let stale_names =
            asked.iter().flat_map(|&root| stale_names(self.marker, self.outline, &steps, root)).collect();

        let is_decisive = steps.iter().all(Ruling::is_right);
        for (root, goal) in roots.iter_mut().zip(goals) {
            let claim = self.claim(root.step);
            if matches!(root.standing, Standing::Goal)
                && self.marker.is_complete(claim)
                && let Some(reason) = self.marker.refutation(claim, goal, is_decisive)
            {
                root.standing = Standing::Refuted(reason);
            }
        }

        (Findings { is_readable, steps, roots, ending, stale_names }, Survey { scopes, is_used })
    }

    /// Blames the topmost step that a renaming has made false. Above a wrong or open step that cannot be told.
    fn confirm_renamings(&mut self, rulings: &mut [Ruling]) {
        if !rulings.iter().all(Ruling::is_right) {
            return;
        }
        for (step, ruling) in rulings.iter_mut().enumerate().rev() {
            let claim = self.claim(step);
            let renames = match *ruling {
                Ruling::Instance(_, ref fit) => fit.needs_confirmation,
                Ruling::Citation(cited) => claim != self.claim(cited),
                Ruling::Open(_) | Ruling::Wrong(_) => false,
            };
            if renames && let Some(reason) = self.marker.denial(claim) {
                *ruling = Ruling::Wrong(Fault::Denied(reason));
                return;
            }
        }
    }

    /// Also gives the goal of each root that is asked for. Those come first.
    fn compare_with_goals(&mut self, steps: &[usize]) -> (Vec<Root>, Vec<Claim>, Ending) {
        let (mut roots, mut goals) = (Vec::new(), Vec::new());
        let mut next = self.marker.next(None);
        for &step in steps {
            let Next::Derivation(goal) = next else {
                roots.push(Root { step, standing: Standing::Unasked });
                continue;
            };
            let claim = self.claim(step);
            let standing =
                if self.marker.agree(claim, goal) { Standing::Goal } else { Standing::Other(goal) };
            roots.push(Root { step, standing });
            goals.push(goal);
            next = self.marker.next(Some(claim));
        }

        let ending = match next {
            Next::Derivation(_) => Ending::Unfinished,
            Next::Nothing => Ending::Complete,
            Next::Stuck => Ending::Stuck,
            Next::OtherResult => Ending::OtherResult,
        };
        (roots, goals, ending)
    }

    fn claim(&mut self, step: usize) -> Claim {
        self.outline.claim(step, self.marker)
    }

    /// Judges a step and all that it rests on. One that is cited from several scopes must be right in each.
    fn step(&mut self, index: usize, scope: Scope) {
        if let Some((ruling, judged_in)) = &self.rulings[index] {
            let is_settled = !ruling.is_right() || scope == *judged_in || scope == Scope::ANYWHERE;
            if is_settled || !self.rejudged.insert((index, scope)) {
                return;
            }
        }
        let ruling = self.ruling(index, scope);
        // Above a wrong step it is not known which part of the program is meant.
        let scope_above = if matches!(ruling, Ruling::Wrong(_)) { Scope::ANYWHERE } else { scope };
        self.rulings[index] = Some((ruling, scope));

        let (step, conclusion) = (&self.outline.steps[index], self.claim(index));
        if let Ground::Cited(_, cited) = step.ground {
            deep(|| self.step(cited, scope_above));
        }
        let above = self.marker.scope_of_premises(conclusion, scope_above);
        for &premise in &step.premises {
            deep(|| self.step(premise, above));
        }
    }

    fn ruling(&mut self, index: usize, scope: Scope) -> Ruling {
        let step = &self.outline.steps[index];
        let Some(conclusion) = step.claim else { return Ruling::Wrong(Fault::Unreadable) };

        match step.ground {
            Ground::Missing => Ruling::Wrong(Fault::Unreadable),
            Ground::Hole => Ruling::Open(Gap::Derivation),
            Ground::Unnamed => Ruling::Open(Gap::RuleName),
            Ground::Cited(_, cited) => self.citation(conclusion, cited),
            Ground::Rule(name) => {
                let name = self.text.slice(name);
                let premises = step.premises.iter().map(|&premise| self.claim(premise));
                let key = (name, premises.chain([conclusion]).collect(), scope);
                if let Some(known) = self.fitted.get(&key) {
                    return known.clone();
                }
                let ruling = self.application(key.0, &key.1, scope);
                self.fitted.entry(key).or_insert(ruling).clone()
            }
        }
    }

    fn citation(&mut self, claim: Claim, cited: usize) -> Ruling {
        let derived = self.claim(cited);
        if !self.marker.agree(claim, derived) {
            Ruling::Wrong(Fault::Citation(cited))
        } else if claim == derived || self.marker.is_complete(claim) {
            // Whatever the cited step leaves open counts against that step.
            Ruling::Citation(cited)
        } else {
            Ruling::Open(Gap::Part(None))
        }
    }

    /// By the rule of this name that comes nearest. The conclusion is the last of the claims.
    fn application(&mut self, name: &str, claims: &[Claim], scope: Scope) -> Ruling {
        let is_complete = claims.iter().all(|&claim| self.marker.is_complete(claim));
        let (premises, conclusion) = (&claims[..claims.len() - 1], claims[claims.len() - 1]);

        let rules = self.names.named(name).iter();
        let tries =
            rules.map(|&rule| (rule, self.marker.fit(Inference { rule, conclusion, premises, scope })));
        let nearest = tries.min_by_key(|(_, fit)| match fit {
            Ok(_) => 0,
            Err(Misfit::Undecided | Misfit::Condition(..) | Misfit::Capture(_)) => 1,
            Err(Misfit::Premises) => 2,
            Err(Misfit::Conclusion) => 3,
        });

        match nearest {
            None => Ruling::Wrong(Fault::UnknownRule),
            Some((rule, Ok(fit))) if is_complete => Ruling::Instance(rule, Rc::new(fit)),
            Some((rule, Ok(_))) => Ruling::Open(Gap::Part(Some(rule))),
            Some((rule, Err(Misfit::Undecided))) => Ruling::Open(Gap::Condition(rule)),
            Some((rule, Err(misfit))) => Ruling::Wrong(Fault::Misfit(rule, Rc::new(misfit))),
        }
    }
}
