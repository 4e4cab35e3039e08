//! Records the proofs of a search as a derivation, and says what is wrong with one that fails.

mod faults;
mod forms;
mod nearest;
mod places;
mod printer;

pub use forms::Forms;
pub use places::{Place, Places};
pub use printer::{Desk, Manner, Printer};
use rustc_hash::{FxHashMap, FxHashSet};

use super::grammar::Role;
use super::rules::subject;
use super::search::{Blame, Engine, Fault, Head, ProofId, Step, Term, instance};
use super::shape::Shape;
use crate::derivation::{self, Failure, Form, NodeId, Recorder, Status};
use crate::limits::deep;
use crate::system::Spelling;

pub struct Teller<'t, 'r> {
    pub engine: Engine<'r>,
    pub recorder: &'t mut Recorder,
    pub places: Places,
    printer: Printer<'r>,
    /// By proof, the values of its shared unknowns, and its place.
    nodes: FxHashMap<(ProofId, Term, Option<u32>), NodeId>,
    instances: FxHashMap<(Term, Term), Term>,
    unknown_count: u32,
    /// The rules whose warning has been given.
    warned: FxHashSet<usize>,
    /// Present above an auxiliary judgment that takes the blame: what is wrong there.
    causes: Option<Vec<String>>,
}

/// A proof where it is used.
struct Use {
    proof: ProofId,
    /// For each of its unknowns.
    values: Vec<Term>,
    /// For each count of values, a term that stands for just those.
    keys: Vec<Term>,
    place: Place,
}

impl<'t, 'r> Teller<'t, 'r> {
    pub fn new(engine: Engine<'r>, recorder: &'t mut Recorder, places: Places, spelling: Spelling) -> Self {
        let mut printer = Printer::new(&engine.language.grammar, engine.language.forms(spelling));
        printer.manner.names = spelling != Spelling::Plain;
        Self {
            engine,
            recorder,
            places,
            printer,
            nodes: FxHashMap::default(),
            instances: FxHashMap::default(),
            unknown_count: 0,
            warned: FxHashSet::default(),
            causes: None,
        }
    }

    /// Makes the proof of a goal the next premise, or the root.
    pub fn record(&mut self, root: ProofId, place: Place, blame: Option<&Blame>) {
        // The limits of the search are not those of writing down what it has found.
        let work = std::mem::take(&mut self.engine.store.work);
        let root = self.use_of(root, &[], place);
        self.steps(&root, blame);
        self.engine.store.work += work;
    }

    /// Between the steps of a trace, which have no proofs in common.
    pub fn forget_proofs(&mut self) {
        self.engine.proofs.clear();
        self.engine.store.held = 0;
        self.nodes.clear();
    }

    /// What the goal of a proof gives, in full.
    pub fn results(&mut self, judgment: Term) -> Option<String> {
        let outputs = self.outputs_of(judgment)?;
        Some(self.recorder.terms.show_whole(outputs, "the result"))
    }

    /// The judgment of a root proof, in the unknowns of the whole derivation.
    pub fn conclusion(&mut self, root: ProofId, place: Place) -> Term {
        let root = self.use_of(root, &[], place);
        self.instance(&root, self.engine.proofs[root.proof].conclusion)
    }

    fn use_of(&mut self, proof: ProofId, shared: &[Term], place: Place) -> Use {
        let (store, own) = (&mut self.engine.store, &self.engine.proofs[proof]);
        let mut values = shared.to_vec();
        for (index, &unknown) in own.unknowns.iter().enumerate().skip(shared.len()) {
            let Head::Unknown { sort, .. } = store.head(unknown) else { continue };
            // Those of a root stay as they are, so that a result and a tree agree on their letters.
            self.unknown_count = self.unknown_count.max(own.unknowns.len() as u32) + 1;
            let index = if own.rule.is_none() { index as u32 } else { self.unknown_count };
            values.push(store.leaf(Head::Unknown { index, sort }));
        }
        let mut keys = vec![store.node(Shape::Tuple, &[])];
        for &value in &values {
            keys.push(store.node(Shape::Tuple, &[keys[keys.len() - 1], value]));
        }
        Use { proof, values, keys, place }
    }

    fn instance(&mut self, own: &Use, term: Term) -> Term {
        instance(&mut self.engine.store, term, &own.values, &|count| own.keys[count], &mut self.instances)
    }

    /// The proof of a step, where the step uses it.
    fn use_in(&mut self, own: &Use, step: Step, proof: ProofId) -> Use {
        let arguments = self.instance(own, step.arguments);
        let arguments = self.engine.store.parts(arguments).to_vec();
        let above = self.use_of(proof, &arguments, own.place);
        let conclusion = self.instance(&above, self.engine.proofs[proof].conclusion);
        Use { place: self.place_of(own, step, conclusion), ..above }
    }

    fn place_of(&self, own: &Use, step: Step, judgment: Term) -> Place {
        let (language, store) = (self.engine.language, &self.engine.store);
        let Some(rule) = self.engine.proofs[own.proof].rule.map(|rule| &language.rules[rule]) else {
            return own.place;
        };
        let Some(phrase) = language.subject_of(store, judgment) else {
            return Place { phrase: None, ..own.place };
        };
        let patterns = subject(&language.grammar, &rule.conclusion)
            .zip(subject(&language.grammar, &rule.premises[step.premise].pattern));
        self.places.of_premise(own.place, patterns, step.running, phrase)
    }

    fn application(&mut self, own: &Use, blame: Option<&Blame>) -> NodeId {
        let proof = &self.engine.proofs[own.proof];
        let (language, index, conclusion) =
            (self.engine.language, proof.rule.unwrap_or_default(), proof.conclusion);
        if let Some(warning) = language.warnings[index].filter(|_| self.warned.insert(index)) {
            self.recorder.report(Failure::new(own.place.span, warning).warning());
        }

        let rule = language.declared[index];
        self.recorder.begin(rule, own.place.span);
        deep(|| self.steps(own, blame));
        let proof = &self.engine.proofs[own.proof];
        let untried: Vec<_> = (0..rule.premises.len())
            .filter(|&premise| {
                proof.fault.is_some() && proof.steps.iter().all(|step| step.premise != premise)
            })
            .collect();
        for number in
            untried.into_iter().map(|premise| premise as u8 + 1).filter(|&number| !rule.repeats(number))
        {
            self.recorder.premise(number);
            self.recorder.skip_premise();
        }
        let conclusion = self.instance(own, conclusion);
        let judgment = self.judgment(conclusion, own.place, |forms| forms.plain);
        self.recorder.conclude_with(judgment)
    }

    fn steps(&mut self, own: &Use, blame: Option<&Blame>) {
        let proof = &self.engine.proofs[own.proof];
        let (count, is_root, fault) = (proof.steps.len(), proof.rule.is_none(), proof.fault);
        for position in 0..count {
            let step = self.engine.proofs[own.proof].steps[position];
            if !is_root {
                self.recorder.premise(step.premise as u8 + 1);
            }
            match (fault.zip(blame).filter(|_| position + 1 == count), step.proof, step.claim) {
                (Some((fault, blame)), ..) => self.failing_step(own, step, fault, blame),
                (None, Some(proof), _) => {
                    let above = self.use_in(own, step, proof);
                    let key = (proof, above.keys[self.engine.proofs[proof].shared], above.place.phrase);
                    match self.nodes.get(&key) {
                        Some(&node) => self.recorder.attach(node),
                        None => {
                            let node = self.application(&above, None);
                            self.nodes.extend((!is_root).then_some((key, node)));
                        }
                    }
                }
                (None, None, claim) => {
                    let claim = claim.map(|claim| self.instance(own, claim)).map(|claim| self.printed(claim));
                    claim.into_iter().for_each(|claim| self.recorder.assume(claim));
                }
            }
        }
    }

    fn failing_step(&mut self, own: &Use, step: Step, fault: Fault, blame: &Blame) {
        let Some(claim) = step.claim.map(|claim| self.instance(own, claim)) else { return };
        let Engine { language, store, proofs, .. } = &self.engine;
        let (rule, judgment) =
            (proofs[own.proof].rule, store.shape(claim).and_then(|shape| language.grammar.judgment(shape)));
        // The reader needs to know which subtyping fails more than where its own rules end.
        let is_auxiliary = || {
            rule.zip(judgment).is_some_and(|(rule, own)| {
                language.rules[rule].judgment != own && language.is_auxiliary(rule, own)
            })
        };
        let takes_blame = fault == Fault::Deeper && self.causes.is_none() && is_auxiliary();
        if takes_blame {
            self.causes = Some(Vec::new());
        }
        let above = step
            .proof
            .map(|proof| self.use_in(own, step, proof))
            .map(|above| self.application(&above, Some(blame)));
        if let Some(node) = above.filter(|_| takes_blame) {
            let failure = self.auxiliary_failure(own, step, claim);
            self.recorder.report_at(node, failure);
        }
        if fault == Fault::Deeper {
            return;
        }
        self.printer.manner.is_open = true;
        let printed = match judgment {
            Some(_) => self.judgment(claim, self.place_of(own, step, claim), |forms| forms.plain),
            None => self.printed(claim),
        };
        let mut failure = Some(self.failure(own, step, fault, blame));
        if let Some((causes, rule)) = self.causes.as_mut().zip(rule) {
            let name = self.engine.language.declared[rule].name;
            causes.extend(failure.take().into_iter().flat_map(|own| {
                std::iter::once(format!("it gets as far as {name}, where {}", own.message)).chain(own.notes)
            }));
        }
        match above {
            Some(_) => self.recorder.mismatch(printed, failure),
            None => self.recorder.judge(printed, Status::Failed, failure),
        }
    }

    /// In one of the forms of its judgment.
    pub fn judgment(
        &mut self,
        judgment: Term,
        place: Place,
        form: fn(&forms::JudgmentForms) -> &'static Form,
    ) -> derivation::Term {
        let language = self.engine.language;
        let own = language.judgment_index(&self.engine.store, judgment);
        let mut parts = self
            .printer
            .parts(&mut Desk { store: &self.engine.store, terms: &mut self.recorder.terms }, judgment);
        // What a step changes may be anywhere in its subject, so that is not elided.
        let is_elidable = place.phrase.is_some() && !language.is_transition[own];
        parts.push(if is_elidable { derivation::Term::HERE } else { derivation::Term::ANY });
        self.recorder.terms.make(form(&self.printer.forms.judgments[own]), &parts)
    }

    fn printed(&mut self, term: Term) -> derivation::Term {
        self.printer.any(&mut Desk { store: &self.engine.store, terms: &mut self.recorder.terms }, term)
    }

    /// For a sentence, which has no short names.
    fn without_names<T>(&mut self, print: impl FnOnce(&mut Self) -> T) -> T {
        let manner = self.printer.manner;
        self.printer.manner = Manner { names: false, ..manner };
        let result = print(self);
        self.printer.manner = manner;
        result
    }

    /// As the judgment has them, if they stand together at its end.
    fn outputs_of(&mut self, judgment: Term) -> Option<derivation::Term> {
        let parts = self.without_names(|teller| {
            teller
                .printer
                .parts(&mut Desk { store: &teller.engine.store, terms: &mut teller.recorder.terms }, judgment)
        });
        let language = self.engine.language;
        let own = language.judgment_index(&self.engine.store, judgment);
        let all: Vec<_> = language.grammar.judgments[own].parts_in(Role::Output).collect();
        let (form, positions) = self.printer.forms.judgments[own]
            .results
            .as_ref()
            .map_or((&forms::COMMAS, &all), |(form, positions)| (*form, positions));
        let outputs: Vec<_> = positions.iter().map(|&position| parts[position]).collect();
        (!outputs.is_empty()).then(|| self.recorder.terms.make(form, &outputs))
    }

    fn shown(&mut self, term: Term) -> String {
        let printed = self.without_names(|teller| teller.printed(term));
        self.recorder.terms.show(printed)
    }
}
