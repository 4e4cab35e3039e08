//! Keeps an answer from gaining by a renaming.
//!
//! Judgments that differ only in bound names are equal. But some rules depend on the spelling, as a ban on shadowing and
//! dynamic scope do. Where an answer renames such a name, the search must bear it out as the goal spells it.

use super::RuleMarker;
use crate::rulefile::search::{Bindings, Decision, Term};
use crate::system::marker::{Claim, Marker};

#[derive(Default)]
pub struct Renamings {
    /// Whether the answer has renamed such a name anywhere.
    has_any: bool,
    /// The next step of a trace as the rules spell it, which the answer may not.
    next_step: Option<Term>,
}

impl RuleMarker {
    /// Whether a name whose spelling matters was renamed since the last call.
    pub(super) fn has_just_renamed(&mut self) -> bool {
        let (renamed, spelled) = (&mut self.engine.store.renamed_binders, &self.language.spelled_binders);
        let has_renamed = renamed.drain().any(|shape| spelled.contains(&shape));
        self.renamings.has_any |= has_renamed;
        has_renamed
    }

    pub(super) fn has_ever_renamed(&mut self) -> bool {
        self.has_just_renamed() || self.renamings.has_any
    }

    /// Whether the root's results follow from the goal's own inputs. The roots of a trace must come in their order.
    pub(super) fn holds_as_asked(&mut self, root: Term, goal: Term) -> bool {
        if !self.has_ever_renamed() {
            return true;
        }

        let goal = self.renamings.next_step.take().unwrap_or(goal);
        let bindings = &mut Bindings::new(&[]);
        let asked = self.imported(bindings, goal);
        if !bindings.unify(&mut self.engine.store, asked, root) {
            return false;
        }
        let asked = self.exported(bindings, asked);

        if self.is_trace {
            self.renamings.next_step = self.step_after(goal, root);
        }
        self.is_derivable(asked)
    }

    /// The goal that follows the search's own step, if the answer has taken that step too.
    fn step_after(&mut self, goal: Term, root: Term) -> Option<Term> {
        let unknowns = self.unknowns_of(goal);
        let Decision::Derivable(proof) = self.engine.decide(goal, &unknowns) else { return None };
        let found = self.engine.proofs[proof].conclusion;
        self.agree(Claim(found.0), Claim(root.0)).then(|| self.opened(found, true))
    }
}
