//! Keeps an answer from gaining by a renaming.
//!
//! Judgments that differ only in bound names are equal. But some rules depend on the spelling, as a ban on shadowing and
//! dynamic scope do. Where an answer renames a name that the rules are known to depend on, the search must bear it out
//! as the goal spells it. Where it renames any other, the search must not refute it.

use super::RuleMarker;
use crate::limits::guard;
use crate::rulefile::search::{Bindings, Decision, Engine, Term};
use crate::system::marker::{Claim, Marker};

/// For a search that only has to refute. By rules such as `→E` it would go on to its limit for many a right answer.
const MOST_RULES_TRIED: u64 = 20_000;

#[derive(Default)]
pub struct Renamings {
    has_any: bool,
    /// Whether the answer has renamed a name that the rules are known to depend on.
    has_spelled: bool,
    /// The next step of a trace as the rules spell it, which the answer may not.
    next_step: Option<Term>,
}

impl RuleMarker {
    /// Whether a name whose spelling matters was renamed since the last call.
    pub(super) fn has_just_renamed(&mut self) -> bool {
        let (renamed, spelled) = (&mut self.engine.store.renamed_binders, &self.language.spelled_binders);
        self.renamings.has_any |= !renamed.is_empty();
        let has_renamed = renamed.drain().any(|shape| spelled.contains(&shape));
        self.renamings.has_spelled |= has_renamed;
        has_renamed
    }

    pub(super) fn has_ever_renamed(&mut self) -> bool {
        self.has_just_renamed() || self.renamings.has_spelled
    }

    /// Whether the root's results follow from the goal's own inputs. The roots of a trace must come in their order.
    pub(super) fn holds_as_asked(&mut self, root: Term, goal: Term) -> bool {
        let needs_derivation = self.has_ever_renamed();
        if !self.renamings.has_any {
            return true;
        }

        let goal = self.renamings.next_step.take().unwrap_or(goal);
        let bindings = &mut Bindings::new(&[]);
        let asked = bindings.import(&mut self.engine.store, goal);
        if !bindings.unify(&mut self.engine.store, asked, root) {
            return false;
        }
        let asked = self.exported(bindings, asked);
        if !needs_derivation {
            return !self.is_refuted(asked, Some(MOST_RULES_TRIED));
        }

        if self.is_trace {
            self.renamings.next_step = self.step_after(goal, root);
        }
        self.is_derivable(asked)
    }

    /// A search that is cut short refutes nothing, and leaves the marker all its own work.
    pub(super) fn is_refuted(&mut self, goal: Term, max_steps: Option<u64>) -> bool {
        let (unknowns, mut engine) = (self.unknowns_of(goal), Engine::new(self.language, max_steps));
        let spent = (self.engine.store.work, self.engine.store.held);

        std::mem::swap(&mut engine.store, &mut self.engine.store);
        let decision = guard(|| engine.decide(goal, &unknowns));
        std::mem::swap(&mut engine.store, &mut self.engine.store);

        (self.engine.store.work, self.engine.store.held) = spent;
        matches!(decision, Ok(Decision::NotDerivable(_)))
    }

    /// The goal that follows the search's own step, if the answer has taken that step too.
    fn step_after(&mut self, goal: Term, root: Term) -> Option<Term> {
        let unknowns = self.unknowns_of(goal);
        let Decision::Derivable(proof) = self.engine.decide(goal, &unknowns) else { return None };
        let found = self.engine.proofs[proof].conclusion;
        self.agree(Claim(found.0), Claim(root.0)).then(|| self.opened(found, true))
    }
}
