//! Decides goals by the rules of a file.
//!
//! Three searches take turns, and the first that finds a proof, or runs out of things to try, has the answer.

mod attempt;
mod binding_parts;
mod bindings;
mod blame;
mod building;
mod calls;
mod capture;
mod chunks;
mod conditions;
mod freshness;
mod holes;
mod matcher;
mod names;
mod new_names;
mod occurrences;
mod premises;
mod proof;
mod renaming;
mod respellings;
mod results;
mod schemes;
mod store;
mod tables;
mod written;

pub use bindings::{Bindings, Renamer, instance};
pub use blame::Blame;
pub use matcher::{Cause, Manner, Matcher, State};
pub use occurrences::Occurrence;
pub use proof::{Fault, Proof, ProofId, Step};
pub use store::{Head, Store, Term};
use tables::{Search, Strategy};
pub use written::{Applied, Unapplied};

use super::Language;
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
    Names,
    Scheme,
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
            for index in 0.. {
                if index == searches.len() {
                    let Some(search) = self.further_search(&searches, goal, unknowns) else { break };
                    searches.push(search);
                }

                let is_aside = index > 0 && !searches[0].has_guessed && !searches[0].is_over();
                let search = &mut searches[index];
                search
                    .run(self, self.store.work + if is_aside { TURN / SHARE_WITHOUT_GUESSES } else { TURN });
                if let Some(proof) = search.found {
                    return Ok(Decision::Derivable(proof));
                }

                if search.is_over() && search.doubt.is_none() {
                    search.doubt = self.doubt_about_choices(search);
                    if search.doubt.is_none() {
                        return Ok(Decision::NotDerivable(Box::new(searches.swap_remove(index))));
                    }
                }
                self.check_limits(searches[0].doubt);
            }

            if let Some(doubt) = searches[0].doubt.filter(|_| searches.iter().all(Search::is_over)) {
                return Err(doubt);
            }
        }
    }

    /// One for each strategy. If the first fails for the names that it picked, one more tries those of the goal too.
    fn further_search(&mut self, searches: &[Search], goal: Term, unknowns: &[Term]) -> Option<Search<'r>> {
        if let Some(&strategy) = STRATEGIES.get(searches.len()) {
            return Some(Search::new(self, strategy, goal, unknowns));
        }
        let is_wanted =
            searches.len() == STRATEGIES.len() && matches!(searches[0].doubt, Some(Doubt::Invention));
        is_wanted.then(|| {
            let mut search = Search::new(self, STRATEGIES[0], goal, unknowns);
            search.spare_names = Some(self.store.names_and_numbers_in(goal));
            search
        })
    }

    /// Whether a search that has run out might have found a proof, had it made up other names or chosen other schemes.
    fn doubt_about_choices(&mut self, search: &Search) -> Option<Doubt> {
        // Other choices are weighed only at the root, so a search that hands the goal's outputs up never gets to them.
        let weighs_choices = search.strategy.leaves_outputs_open;
        if search.has_made_names
            && (!weighs_choices || self.store.has_invented_number || search.may_depend_on_inventions(self))
        {
            return Some(Doubt::Invention);
        }
        (self.store.has_generalised && !weighs_choices).then_some(Doubt::Scheme)
    }

    pub fn subject_of(&self, judgment: Term) -> Option<Term> {
        self.language.subject_of(&self.store, judgment)
    }

    /// Memory counts as work too, so that one search cannot take it all from the others.
    fn hold(&mut self, bytes: usize) {
        self.store.held += bytes;
        self.store.spend(bytes / 16);
    }

    fn add(&mut self, mut proof: Proof) -> ProofId {
        for above in proof.steps.iter().filter_map(|step| step.proof) {
            proof.minds_names |= self.proofs[above].minds_names;
            proof.has_invention |= self.proofs[above].has_invention;
        }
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
            Doubt::Scheme => {
                "it tries only the most general scheme for `gen`, and another might have done".to_owned()
            }
            Doubt::Names => "in the derivation that it found a name is captured, or is not fresh".to_owned(),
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
