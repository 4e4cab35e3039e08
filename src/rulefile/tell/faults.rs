//! The words for a premise that fails.

use rustc_hash::FxHashSet;

use super::{Place, Teller, Use};
use crate::derivation::Failure;
use crate::rulefile::frame::Purpose;
use crate::rulefile::grammar::Role;
use crate::rulefile::rules::Pattern;
use crate::rulefile::search::{Blame, Fault, Head, Step, Store, Term};
use crate::rulefile::shape::{Call, Shape, Test};
use crate::text::{counted, listed, nearest, quoted};

/// In characters. A longer phrase is only pointed at.
const LONGEST_QUOTED: usize = 60;
const MOST_OTHER_RULES: usize = 6;
const MOST_COMPARED_PARTS: usize = 1000;
const MOST_RESULTS: usize = 5;

struct Origin {
    place: Place,
    subject: String,
    /// As in ``has type `int` ``.
    predicate: String,
}

impl Teller<'_, '_> {
    pub(super) fn failure(&mut self, own: &Use, step: Step, fault: Fault, blame: &Blame) -> Failure {
        let mut failure = self.described(own, step, fault);
        if blame.answers.len() > 1 {
            let shown = blame.answers.iter().take(MOST_RESULTS).map(|&answer| {
                let answer = self.use_of(answer, &[], own.place);
                let judgment = self.instance(&answer, self.engine.proofs[answer.proof].conclusion);
                self.outputs(judgment)
            });
            let mut results: Vec<_> = shown.collect();
            results.extend(
                (blame.answers.len() > MOST_RESULTS)
                    .then(|| counted(blame.answers.len() - MOST_RESULTS, "other")),
            );
            failure = failure.note(format!("the rules can give only {} here", listed(&results, "and")));
        }
        if let (Fault::Unfit, Some(claim)) = (fault, step.claim) {
            let claim = self.instance(own, claim);
            let notes = self.nearest_rules(claim, &blame.tried);
            failure.notes.extend(notes);
        }
        for &other in blame.others.iter().take(MOST_OTHER_RULES) {
            let proof = &self.engine.proofs[other];
            let (Some(rule), Some(fault), Some(&step)) = (proof.rule, proof.fault, proof.steps.last()) else {
                continue;
            };
            let other = self.use_of(other, &[], Place { phrase: None, ..own.place });
            let cause = match (fault, step.claim) {
                (Fault::Unfit, Some(claim)) => {
                    let claim = self.instance(&other, claim);
                    format!("it needs {}, which has no derivation", self.judgment_in_words(claim))
                }
                _ => self.described(&other, step, fault).message,
            };
            failure =
                failure.note(format!("{} fails too: {cause}", self.engine.language.declared[rule].name));
        }
        failure
    }

    pub(super) fn auxiliary_failure(&mut self, own: &Use, step: Step, claim: Term) -> Failure {
        let subject = self.engine.subject_of(claim);
        let message = format!("{} has no derivation", self.judgment_in_words(claim));
        let failure = match subject.and_then(|subject| self.origin(own, step, subject)) {
            Some(Origin { place, predicate, .. }) => {
                Failure::new(place.span, message).label(format!("this {predicate}"))
            }
            None => Failure::new(own.place.span, message),
        };
        Failure { notes: self.causes.take().unwrap_or_default(), ..failure }
    }

    /// The phrase of the program for which a premise before this step has given a result.
    fn origin(&mut self, own: &Use, step: Step, result: Term) -> Option<Origin> {
        let (language, mut earlier) = (self.engine.language, self.engine.proofs[own.proof].steps.to_vec());
        earlier.pop();
        earlier.sort_by_key(|other| other.running == step.running);
        earlier.into_iter().rev().find_map(|other| {
            let above = self.use_in(own, other, other.proof?);
            let found = self.instance(&above, self.engine.proofs[above.proof].conclusion);
            let (judgment, parts) =
                (language.judgment_of(&self.engine.store, found).0, self.engine.store.parts(found));
            let gives_it = above.place.phrase.is_some()
                && judgment.parts_in(Role::Output).any(|position| parts[position] == result);
            let (verb, subject) =
                (judgment.verb(&language.grammar).filter(|_| gives_it)?, parts[judgment.subject()?]);
            Some(Origin {
                place: above.place,
                subject: self.subject(subject),
                predicate: format!("{verb} {}", self.outputs(found)),
            })
        })
    }

    fn subject(&mut self, term: Term) -> String {
        Some(self.quoted(term))
            .filter(|own| own.chars().count() <= LONGEST_QUOTED)
            .unwrap_or_else(|| "this".to_owned())
    }

    fn described(&mut self, own: &Use, step: Step, fault: Fault) -> Failure {
        let Some(claim) = step.claim.map(|claim| self.instance(own, claim)) else {
            return Failure::new(own.place.span, "this has no derivation");
        };
        let arguments = self.instance(own, step.arguments);
        let arguments = self.engine.store.parts(arguments).to_vec();
        match (fault, step.proof) {
            (Fault::Mismatch | Fault::Endless, Some(proof)) => {
                let above = self.use_in(own, step, proof);
                let found = self.instance(&above, self.engine.proofs[proof].conclusion);
                let failure = self.mismatch(own, step, [found, claim], above.place);
                if fault == Fault::Endless {
                    failure.note("they could only be equal if one were a part of itself")
                } else {
                    failure
                }
            }
            (Fault::Circular, _) => {
                let message =
                    format!("{} would be needed for its own derivation", self.judgment_in_words(claim));
                Failure::new(self.place_of(own, step, claim).span, message)
                    .note("a derivation is finite, so there is none")
            }
            (Fault::Unbound, _) => self.unbound(own.place, arguments[0], arguments[1]),
            (Fault::Gives, _)
                if let (Some(Shape::Test(Test::Equal)), &[left, right]) =
                    (self.engine.store.shape(claim), self.engine.store.parts(claim)) =>
            {
                let is_call = |term| matches!(self.engine.store.shape(term), Some(Shape::Call(_)));
                let (call, other) = if is_call(left) { (left, right) } else { (right, left) };
                let call = match (self.engine.store.shape(call), self.engine.store.parts(call)) {
                    (Some(Shape::Call(Call::Lookup)), &[_, key]) => {
                        format!("{} is bound to", self.quoted(key))
                    }
                    _ => format!("{} is", self.quoted(call)),
                };
                let needed = match self.engine.store.head(other) {
                    Head::Unknown { sort, .. } => self.engine.language.grammar.describe(sort),
                    _ => self.quoted(other),
                };
                Failure::new(
                    own.place.span,
                    format!("{call} {}, but {needed} is needed here", self.quoted(arguments[0])),
                )
            }
            (Fault::Gives, _)
                if let (Some(Shape::Test(Test::Subset)), &[_, outer]) =
                    (self.engine.store.shape(claim), self.engine.store.parts(claim)) =>
            {
                let span = self
                    .places
                    .part_of(own.place, arguments[0])
                    .map_or(own.place.span, |part| self.places.at(part).span);
                Failure::new(span, format!("{} is not in {}", self.quoted(arguments[0]), self.quoted(outer)))
            }
            _ if self.engine.store.shape(claim) == Some(Shape::Test(Test::Holds))
                && let Some(rule) = self.engine.proofs[own.proof].rule
                && step.premise == self.engine.language.rules[rule].premises.len() =>
            {
                Failure::new(
                    own.place.span,
                    format!("the list has no such item: {} is false", self.quoted(claim)),
                )
            }
            _ if let Some(Shape::Test(test)) = self.engine.store.shape(claim) => {
                self.false_condition(own, step, test, claim)
            }
            (Fault::False | Fault::Gives, _) => Failure::new(
                own.place.span,
                format!("the premise {} is about something that is not there", self.judgment_in_words(claim)),
            ),
            _ => {
                let place = self.place_of(own, step, claim);
                let (language, store) = (self.engine.language, &self.engine.store);
                let is_step = language
                    .entry(Purpose::Step)
                    .is_some_and(|own| own.goal.judgment == language.judgment_index(store, claim));
                let lead = if is_step { "this is stuck: " } else { "" };
                Failure::new(place.span, format!("{lead}no rule derives {}", self.judgment_in_words(claim)))
            }
        }
    }

    fn mismatch(&mut self, own: &Use, step: Step, [found, needed]: [Term; 2], place: Place) -> Failure {
        let language = self.engine.language;
        let (judgment, _) = language.judgment_of(&self.engine.store, found);
        let rule = self.engine.proofs[own.proof].rule.map(|rule| &language.rules[rule]);
        let (results, mut wanted) = (self.outputs(found), self.outputs(needed));
        // A metavariable that is still free asks only for its sort.
        if let ([position], Some(rule)) = (&judgment.parts_in(Role::Output).collect::<Vec<_>>()[..], rule)
            && let Pattern::Meta(meta) = rule.premises[step.premise].pattern.parts()[*position]
            && matches!(self.engine.store.head(self.engine.store.parts(needed)[*position]), Head::Written(_))
        {
            wanted = language.grammar.describe(rule.sort(meta));
        }
        let demand = if rule.is_some() {
            format!("{wanted} is needed here")
        } else {
            format!("the goal asks for {wanted}")
        };
        let subject = self.engine.subject_of(found).map_or("this".to_owned(), |own| self.subject(own));
        let counts = differing_lengths(&self.engine.store, found, needed);
        let failure = match judgment.verb(&language.grammar) {
            Some(verb) => {
                let message = format!("{subject} {verb} {results}, but {demand}");
                let failure = Failure::new(place.span, message);
                if place.phrase.is_some() { failure.label(format!("this {verb} {results}")) } else { failure }
            }
            None => Failure::new(
                place.span,
                format!("the rules give {}, but {demand}", self.judgment_in_words(found)),
            ),
        };
        counts.into_iter().fold(failure, |failure, (has, needs)| {
            failure.note(format!("one list has {}, and the other {needs}", counted(has, "item")))
        })
    }

    fn unbound(&mut self, place: Place, map: Term, key: Term) -> Failure {
        let span = self
            .places
            .part_of(place, key)
            .or_else(|| self.places.only(key))
            .map_or(place.span, |part| self.places.at(part).span);
        let failure = Failure::new(span, format!("{} is not bound here", self.quoted(key)));
        let (entries, _) = self.engine.store.entries(map);
        let store = &self.engine.store;
        let name = |term: Term| {
            if let Head::Name { text, .. } = store.head(term) { Some(store.text(text)) } else { None }
        };
        let keys: Vec<_> = entries.iter().filter_map(|&entry| name(store.key(entry))).collect();
        match name(key).filter(|own| own.len() > 1).and_then(|own| nearest(own, keys.iter().copied())) {
            Some(near) => failure.help(format!("did you mean `{near}`?")),
            None => failure,
        }
    }

    fn false_condition(&mut self, own: &Use, step: Step, test: Test, claim: Term) -> Failure {
        let (place, parts) = (own.place, self.engine.store.parts(claim).to_vec());
        for [found, needed] in [[0, 1], [1, 0]].into_iter().filter(|_| test == Test::Equal) {
            if let Some(Origin { place, subject, predicate }) = self.origin(own, step, parts[found]) {
                let message =
                    format!("{subject} {predicate}, but {} is needed here", self.quoted(parts[needed]));
                return Failure::new(place.span, message).label(format!("this {predicate}"));
            }
        }
        let is_about_first = matches!(test, Test::Member | Test::NotMember | Test::Fresh);
        let culprit = self.places.part_of(place, parts[0]).filter(|_| is_about_first);
        let span = culprit.map_or(place.span, |part| self.places.at(part).span);
        let store = &self.engine.store;
        let domain = parts
            .get(1)
            .filter(|&&set| store.shape(set) == Some(Shape::Call(Call::Domain)))
            .map(|&set| store.parts(set)[0]);
        let items = store.parts(parts[0]);
        let mut seen = FxHashSet::default();
        let repeated = items.iter().copied().find(|&item| !seen.insert(item));
        let is_plain = store.is_ground(claim)
            && parts.iter().all(|&part| !matches!(store.shape(part), Some(Shape::Call(_))));
        let message = match (test, domain, repeated) {
            (Test::Member, Some(map), _) => return self.unbound(place, map, parts[0]),
            (Test::Member, ..)
                if store.shape(parts[1]) == Some(Shape::List)
                    || self.shown(parts[1]).chars().count() > LONGEST_QUOTED =>
            {
                format!("there is no {}", self.quoted(parts[0]))
            }
            (Test::Member, ..) => format!("{} is not in {}", self.quoted(parts[0]), self.quoted(parts[1])),
            (Test::NotMember, Some(_), _) => {
                format!("{} is in the context, and must not be", self.quoted(parts[0]))
            }
            (Test::Distinct, _, Some(repeated)) => format!("{} stands twice", self.quoted(repeated)),
            (Test::Fresh, ..) => {
                format!("{} is not fresh: the rule's conclusion has it already", self.quoted(parts[0]))
            }
            (Test::Unless, ..) => {
                format!("{} is derivable, and must not be", self.judgment_in_words(parts[0]))
            }
            (Test::Equal, ..) if is_plain => {
                format!("{} and {} must be the same", self.quoted(parts[0]), self.quoted(parts[1]))
            }
            _ => format!("the condition {} is false", self.quoted(claim)),
        };
        Failure::new(span, message)
    }

    pub(super) fn quoted(&mut self, term: Term) -> String {
        quoted(&self.shown(term))
    }

    fn outputs(&mut self, judgment: Term) -> String {
        let language = self.engine.language;
        let own = language.judgment_index(&self.engine.store, judgment);
        let count = language.grammar.judgments[own].parts_in(Role::Output).count();
        let is_whole = self.printer.forms.judgments[own]
            .results
            .as_ref()
            .is_some_and(|(_, positions)| positions.len() == count);
        match self.outputs_of(judgment).filter(|_| is_whole || count == 1) {
            Some(outputs) => quoted(&self.recorder.terms.show(outputs)),
            None => self.judgment_in_words(judgment),
        }
    }

    /// A long context is left out, since the report shows it.
    fn judgment_in_words(&mut self, judgment: Term) -> String {
        let language = self.engine.language;
        let own = language.judgment_index(&self.engine.store, judgment);
        let (whole, mut parts) = (self.shown(judgment), self.engine.store.parts(judgment).to_vec());
        if whole.chars().count() <= LONGEST_QUOTED {
            return quoted(whole.trim());
        }
        let gap = self.engine.store.written("…");
        language.grammar.judgments[own].parts_in(Role::Context).for_each(|position| parts[position] = gap);
        let shorter = self.engine.store.node(language.judgment_of(&self.engine.store, judgment).1, &parts);
        self.quoted(shorter)
    }
}

/// The lengths of the first two lists that stand at the same place in both terms, and differ.
fn differing_lengths(store: &Store, found: Term, needed: Term) -> Option<(usize, usize)> {
    let mut pending = vec![(found, needed)];
    for _ in 0..MOST_COMPARED_PARTS {
        let (found, needed) = pending.pop()?;
        let [has, needs] = [found, needed].map(|own| store.parts(own));
        let is_open = needs
            .iter()
            .any(|&own| matches!(store.head(own), Head::Written(text) if store.text(text) == "…"));
        match store.shape(found).filter(|&shape| found != needed && store.shape(needed) == Some(shape)) {
            Some(Shape::List) if has.len() != needs.len() && !is_open => {
                return Some((has.len(), needs.len()));
            }
            Some(_) => pending.extend(has.iter().copied().zip(needs.iter().copied())),
            None => {}
        }
    }
    None
}
