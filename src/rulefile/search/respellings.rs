//! Guesses which names a written step has chosen for the bound names of its rule.

use super::Engine;
use super::renaming::Respelling;
use super::store::Term;
use crate::rulefile::rules::{BoundName, MetaId, Rule};

/// Ways in which a step may have renamed the names that its conclusion binds.
const MOST_RESPELLINGS: usize = 64;
/// Names of the conclusion that a step may have reused for one of those.
const MOST_REUSED_NAMES: usize = 4;

impl<'r> Engine<'r> {
    /// The names that a step may have chosen for one that only a premise binds, as the `x` of `∃x. A` in ∃-elimination.
    pub(super) fn witnesses(
        &mut self,
        rule: &Rule,
        conclusion: Term,
        premises: &[Term],
    ) -> Vec<(MetaId, Term)> {
        let mut witnesses = Vec::new();
        for name in &rule.bound_names {
            if name.paths.is_empty() && !rule.metas[name.meta].is_family {
                let known = self.store.names_in(&[conclusion]);
                let mut chosen = self.store.names_in(premises);
                chosen.retain(|&other| {
                    !known.contains(&other) && self.store.is_of(other, rule.sort(name.meta))
                });
                witnesses
                    .extend(chosen.into_iter().take(MOST_RESPELLINGS).map(|witness| (name.meta, witness)));
            }
        }
        witnesses
    }

    /// The ways to give the bound names of the conclusion those of the premises, from the likeliest.
    pub(super) fn respellings(
        &mut self,
        rule: &'r Rule,
        conclusion: Term,
        premises: &[Term],
    ) -> Vec<Vec<Respelling<'r>>> {
        let store = &mut self.store;
        let mut bound: Vec<(&BoundName, Term)> = Vec::new();
        for name in &rule.bound_names {
            for old in store.spellings(name, conclusion) {
                // One phrase may bind several names of the rule, and each of those finds all its spellings.
                let is_known = |&(other, spelling): &(&BoundName, Term)| {
                    spelling == old && other.paths.first() == name.paths.first()
                };
                bound.extend((!bound.iter().any(is_known)).then_some((name, old)));
            }
        }
        if bound.is_empty() {
            return Vec::new();
        }

        let known = store.names_in(&[conclusion]);
        let (mut reused, unknown): (Vec<_>, Vec<_>) =
            store.names_in(premises).into_iter().partition(|name| known.contains(name));
        reused.truncate(MOST_REUSED_NAMES);

        let mut ways = vec![Vec::new()];
        for &(name, old) in &bound {
            let unused = store.unused_variant(old, conclusion);
            let choices = unknown.iter().copied().chain([unused]).chain(reused.iter().copied());
            let choices = choices.filter(|&new| new != old && store.class(new) == store.class(old));
            let renamed = choices.flat_map(|new| {
                ways.iter().map(move |way| [way, &[Respelling { name, old, new }][..]].concat())
            });
            ways = ways.iter().cloned().chain(renamed).take(MOST_RESPELLINGS).collect();
        }

        // Likeliest are the latest names of the premises' contexts, in the order of the binder.
        let contexts = premises.iter().flat_map(|&premise| store.inputs(premise).into_iter().take(1));
        let mut declared = store.names_in(&Vec::from_iter(contexts));
        declared.truncate(bound.len());
        let likeliest = bound.into_iter().zip(declared.into_iter().rev());
        ways[0] = likeliest
            .map(|((name, old), new)| Respelling { name, old, new })
            .filter(|it| it.old != it.new)
            .collect();

        ways.retain(|way| !way.is_empty() && way.iter().all(|it| store.class(it.old) == store.class(it.new)));
        ways
    }
}
