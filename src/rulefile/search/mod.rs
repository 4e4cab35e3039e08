//! Decides goals by the rules of a file.
//!
//! Three searches take turns, and the first that finds a proof, or runs out of things to try, has the answer.

mod attempt;
mod bindings;
mod blame;
mod building;
mod calls;
mod chunks;
mod conditions;
mod holes;
mod matcher;
mod names;
mod premises;
mod proof;
mod store;
mod tables;
mod written;

pub use bindings::{Bindings, Renamer};
pub use blame::Blame;
pub use matcher::{Cause, Manner, Matcher, State};
pub use proof::{Fault, Proof, ProofId, Step, instance};
pub use store::{Head, Store, Term};
use tables::{Search, Strategy};
pub use written::{Applied, Unapplied};

use super::Language;
use super::grammar::Role;
use crate::limits::{
    DEFAULT_SEARCH_STEPS, Limit, MAX_DEPTH, MAX_NEGATION_DEPTH, MAX_SEARCH_BYTES, MAX_SEARCH_WORK, deep,
};
use crate::text::{notation, with_commas};

const STRATEGIES: [Strategy; 3] = [
    Strategy { leaves_outputs_open: true, is_fair: false, is_backward: false },
    Strategy { leaves_outputs_open: false, is_fair: true, is_backward: false },
    Strategy { leaves_outputs_open: true, is_fair: true, is_backward: true },
];
/// The work of one turn. It takes a few milliseconds.
const TURN: u64 = 200_000;
/// While the first search has not had to guess, the others get only this part of a turn.
const SHARE_WITHOUT_GUESSES: u64 = 128;

pub struct Engine<'r> {
    pub language: &'r Language,
    pub store: Store<'r>,
    pub proofs: Vec<Proof>,
    /// How often each rule has been tried, and all of them.
    tries: Vec<u64>,
    steps: u64,
    max_steps: u64,
    /// Whether a name was picked where others would have done too.
    has_invented: bool,
    negations: usize,
}

pub enum Decision<'r> {
    Derivable(ProofId),
    /// With the search that shows it best.
    NotDerivable(Box<Search<'r>>),
}

/// Why a search that ends without a proof has not tried everything.
#[derive(Clone, Copy)]
pub enum Doubt {
    /// One past the last premise is the conclusion.
    Stuck {
        rule: usize,
        premise: usize,
    },
    Unification,
    Depth,
    Invention,
}

impl<'r> Engine<'r> {
    pub fn new(language: &'r Language, max_steps: Option<u64>) -> Self {
        Self {
            language,
            store: Store::new(&language.grammar),
            proofs: Vec::new(),
            tries: vec![0; language.rules.len()],
            steps: 0,
            max_steps: max_steps.unwrap_or(DEFAULT_SEARCH_STEPS),
            has_invented: false,
            negations: 0,
        }
    }

    /// The unknowns of the goal count from 0. It raises a limit if it cannot tell.
    pub fn decide(&mut self, goal: Term, unknowns: &[Term]) -> Decision<'r> {
        self.race(goal, unknowns).unwrap_or_else(|doubt| self.cut_short(&self.undecided(doubt), Vec::new()))
    }

    fn refute(&mut self, goal: Term, unknowns: &[Term]) -> Option<Decision<'r>> {
        if self.negations == MAX_NEGATION_DEPTH {
            self.cut_short(&format!("`not` nests more than {MAX_NEGATION_DEPTH} deep"), Vec::new());
        }
        self.negations += 1;
        let decision = deep(|| self.race(goal, unknowns));
        self.negations -= 1;
        decision.ok()
    }

    fn race(&mut self, goal: Term, unknowns: &[Term]) -> Result<Decision<'r>, Doubt> {
        let mut searches: Vec<Search> = Vec::new();
        loop {
            for (index, &strategy) in STRATEGIES.iter().enumerate() {
                if index == searches.len() {
                    searches.push(Search::new(self, strategy, goal, unknowns));
                }
                let is_aside = index > 0 && !searches[0].has_guessed && !searches[0].is_over();
                let search = &mut searches[index];
                search
                    .run(self, self.store.work + if is_aside { TURN / SHARE_WITHOUT_GUESSES } else { TURN });
                if let Some(proof) = search.found {
                    return Ok(Decision::Derivable(proof));
                }
                // The goal may ask for another name than the one that was picked.
                if self.has_invented && strategy.leaves_outputs_open && self.asks_for_outputs(goal) {
                    search.doubt.get_or_insert(Doubt::Invention);
                }
                if search.is_over() && search.doubt.is_none() {
                    let clearest =
                        if searches[0].is_over() && matches!(searches[0].doubt, Some(Doubt::Invention)) {
                            0
                        } else {
                            index
                        };
                    return Ok(Decision::NotDerivable(Box::new(searches.swap_remove(clearest))));
                }
                self.check_limits(searches[0].doubt);
            }
            if let Some(doubt) = searches[0].doubt.filter(|_| searches.iter().all(Search::is_over)) {
                return Err(doubt);
            }
        }
    }

    pub fn subject_of(&self, judgment: Term) -> Option<Term> {
        self.language.subject_of(&self.store, judgment)
    }

    fn asks_for_outputs(&self, goal: Term) -> bool {
        let (judgment, _) = self.language.judgment_of(&self.store, goal);
        judgment
            .parts_in(Role::Output)
            .any(|position| !self.store.is_unknown(self.store.parts(goal)[position]))
    }

    /// Memory counts as work too, so that one search cannot take it all from the others.
    fn hold(&mut self, bytes: usize) {
        self.store.held += bytes;
        self.store.spend(bytes / 16);
    }

    fn add(&mut self, proof: Proof) -> ProofId {
        self.proofs.push(proof);
        self.proofs.len() - 1
    }

    fn count_try(&mut self, rule: usize) {
        self.tries[rule] += 1;
        self.steps += 1;
        if self.steps > self.max_steps {
            let note = "`--max-steps` sets how many".to_owned();
            self.cut_short(&format!("it has tried {} rules", with_commas(self.max_steps)), vec![note]);
        }
    }

    pub fn check_limits(&self, doubt: Option<Doubt>) {
        let notes = || Vec::from_iter(doubt.map(|doubt| self.undecided(doubt)));
        if self.store.work > MAX_SEARCH_WORK {
            self.cut_short("it takes too long", notes());
        } else if self.store.bytes() > MAX_SEARCH_BYTES {
            self.cut_short("it takes too much memory", notes());
        }
    }

    fn undecided(&self, doubt: Doubt) -> String {
        match doubt {
            Doubt::Stuck { rule, premise } => {
                let rule = self.language.declared[rule];
                match rule.premises.get(premise).map(|own| notation(own)) {
                    Some(own) => format!(
                        "too little is known to decide the premise `{}` of {}",
                        own.plain(),
                        rule.name
                    ),
                    None => format!("too little is known to work out the conclusion of {}", rule.name),
                }
            }
            Doubt::Unification => {
                "it had to compare sets, sorts or bound names that were partly unknown".to_owned()
            }
            Doubt::Depth => format!("a derivation has at most {} levels", with_commas(MAX_DEPTH)),
            Doubt::Invention => "it had to pick a new name, and another might have done".to_owned(),
        }
    }

    fn cut_short(&self, cause: &str, mut notes: Vec<String>) -> ! {
        if let Some((rule, &count)) =
            self.tries.iter().enumerate().max_by_key(|(_, count)| **count).filter(|(_, count)| **count > 1000)
        {
            notes.push(format!(
                "{} was tried most: {} times",
                self.language.declared[rule].name,
                with_commas(count)
            ));
        }
        notes.push("so it is not known whether there is a derivation".to_owned());
        Limit { message: format!("the search was cut short: {cause}"), span: None, notes }.raise()
    }
}
