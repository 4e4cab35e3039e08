//! Reads and fits the judgments of a written derivation by a rule file.

mod reading;
mod spelling;

use std::hash::BuildHasher;

use reading::Abbreviations;
use rustc_hash::FxBuildHasher;
use spelling::Renamings;

use super::frame::Purpose;
use super::goal::{GoalReader, Reading};
use super::grammar::{ANYTHING, Role};
use super::judge::{gives_what_is_asked, is_result};
use super::locations::Locations;
use super::search::{Applied, Bindings, Cause, Decision, Engine, Head, Occurrence, Renamer, Term, Unapplied};
use super::shape::{Call, Shape, Test};
use super::tell::{Desk, Manner, Places, Printer};
use super::{Checked, Language};
use crate::derivation::{self, Failure, Recorder, Rule, Status};
use crate::limits::guard;
use crate::source::{Passage, Refusal, Sources, Span};
use crate::system::marker::{
    Anatomy, Claim, Condition, Fit, FreshName, Inference, Marker, Misfit, Next, Question,
};
use crate::system::{Action, Outcome, Phrase, Request, Spelling, Verdict};
use crate::text::quoted;

/// In characters. A longer judgment is told without its context.
const LONGEST_IN_WORDS: usize = 60;
const RENAMES: &str = "this renames a bound name whose spelling matters to the rules";

/// The unknowns of each claim count from 0.
struct RuleMarker {
    language: &'static Language,
    engine: Engine<'static>,
    recorder: Recorder,
    printer: Printer<'static>,
    abbreviations: Abbreviations,
    locations: Locations,
    renamings: Renamings,
    goal: Option<Term>,
    is_trace: bool,
    first_step: Option<Term>,
}

pub fn new(language: &'static Language, question: Question) -> Result<Box<dyn Marker>, Box<Outcome>> {
    let selected = selected(question)?;
    let is_selected = selected.is_some();
    let request = question.request.map(|request| match &selected {
        Some(text) => Request { text, phrase: Some(Phrase::default()), action: Action::Check, ..*request },
        None => *request,
    });
    let sources =
        request.map_or(Sources::new("", "", 1), |own| Sources::new(own.name, own.text, own.first_line));
    let mut printer = Printer::new(&language.grammar, language.forms(Spelling::Typeset));
    printer.manner.is_open = true;
    let mut marker = RuleMarker {
        language,
        engine: Engine::new(language, request.and_then(|own| own.max_steps)),
        recorder: Recorder::new(sources),
        printer,
        abbreviations: Abbreviations::default(),
        locations: Locations::default(),
        renamings: Renamings::default(),
        goal: None,
        is_trace: false,
        first_step: None,
    };
    if let Some(request) = request
        && !matches!(guard(|| marker.ask(&request, is_selected)), Ok(Ok(true)))
    {
        return Err(Box::new(question.system.judge(&request)));
    }
    marker.goal = marker.goal.map(|goal| if is_selected { marker.opened(goal, false) } else { goal });
    Ok(Box::new(marker))
}

/// The judgment that `--at` names, as it is typed, unless that is the root.
fn selected(Question { system, request, selection }: Question) -> Result<Option<String>, Box<Outcome>> {
    let Some(request) = request.filter(|_| !selection.is_whole()) else { return Ok(None) };
    let mut outcome = system.judge(&Request { spelling: Spelling::Plain, ..*request });
    let refused =
        |message| Box::new(Outcome::refused(Some(system), request.name, Refusal::Unreadable(message)));
    match outcome.derivation.select(selection).map_err(refused)? {
        root if root == outcome.derivation.root && outcome.verdict == Verdict::Accept => Ok(None),
        Some(node) if outcome.verdict == Verdict::Accept => {
            let judgment = outcome.derivation.node(node).judgment;
            guard(|| Some(outcome.derivation.terms.show_whole(judgment, "the goal")))
                .map_err(|limit| refused(limit.message))
        }
        _ => Err(Box::new(outcome)),
    }
}

impl RuleMarker {
    /// Returns false if the program is to be evaluated, and has no type.
    fn ask(&mut self, request: &Request, is_judgment: bool) -> Checked<bool> {
        // A judgment such as `1 plus 2 is 3` could be read as a program too.
        let language = self.language;
        let purposes = if is_judgment { Vec::new() } else { language.purposes(request.action) };
        let (store, places) = (&mut self.engine.store, &mut Places::default());
        let mut reader = GoalReader { language, store, places, bindings: Bindings::new(&[]) };
        let (mut goals, is_trace) = match reader.read(request, &mut self.recorder, &purposes)? {
            Reading::Goal(goal) => (vec![goal], request.action == Action::Trace),
            Reading::Program(goals) => (goals, purposes.last() == Some(&Purpose::Step)),
        };

        (self.goal, self.is_trace) = (goals.pop().map(|goal| goal.judgment), is_trace);
        if let Some(goal) = self.goal {
            self.locations.learn(&self.engine.store, goal);
        }

        Ok(!goals.iter().any(|typing| self.is_refuted(typing.judgment, request.max_steps)))
    }

    /// Whether the search finds a derivation of a claim.
    fn is_derivable(&mut self, judgment: Term) -> bool {
        let unknowns = self.unknowns_of(judgment);
        matches!(self.engine.decide(judgment, &unknowns), Decision::Derivable(_))
    }

    /// Whether a trace gives what its goal asks for, by its first step or at its end, where this goal has no step.
    fn ends_as_asked(&mut self, end: Term) -> bool {
        let Some(goal) = self.goal else { return true };
        let (language, store) = (self.language, &mut self.engine.store);
        let (_, shape) = language.judgment_of(store, end);
        let parts = language.parts_ending_at(store, end, end);
        let mut steps = self.first_step.into_iter().chain([store.node(shape, &parts)]);
        steps.any(|step| gives_what_is_asked(&mut self.engine, goal, step))
    }

    fn unknowns_of(&mut self, claim: Term) -> Vec<Term> {
        let bindings = &mut Bindings::new(&[]);
        let claim = bindings.import(&mut self.engine.store, claim);
        let mut renamer = Renamer::default();
        renamer.rename(&mut self.engine.store, bindings, claim);
        renamer.after
    }

    fn exported(&mut self, bindings: &Bindings, term: Term) -> Term {
        Renamer::default().rename(&mut self.engine.store, bindings, term)
    }

    fn opened(&mut self, judgment: Term, moves_on: bool) -> Term {
        if self.engine.store.is_unknown(judgment) {
            return judgment;
        }
        let bindings = &mut Bindings::new(&[]);
        let judgment = bindings.import(&mut self.engine.store, judgment);
        let opened = self.language.opened(&mut self.engine.store, bindings, judgment, moves_on);
        self.exported(bindings, opened)
    }

    /// Also gives the judgments in the unknowns of the application, with the conclusion last.
    fn apply(&mut self, step: Inference) -> Result<(Applied, Vec<Term>), Unapplied> {
        let index =
            self.language.declared.iter().position(|&own| own == step.rule).ok_or(Unapplied::Conclusion)?;
        let mut bindings = Bindings::new(&[]);
        let claims = step.premises.iter().chain([&step.conclusion]);
        let terms: Vec<_> =
            claims.map(|claim| bindings.import(&mut self.engine.store, Term(claim.0))).collect();
        let (premises, conclusion) = terms.split_at(step.premises.len());
        Ok((self.engine.apply(&self.language.rules[index], &bindings, conclusion[0], premises)?, terms))
    }

    fn printed(&mut self, term: Term) -> derivation::Term {
        self.printer.any(&mut Desk { store: &self.engine.store, terms: &mut self.recorder.terms }, term)
    }

    fn in_words(&mut self, term: Term) -> String {
        // In a part of a judgment, letters tell which unknowns must be the same.
        let (store, mut printer) =
            (&self.engine.store, Printer::new(&self.language.grammar, self.printer.forms));
        let is_judgment =
            store.shape(term).is_some_and(|shape| self.language.grammar.judgment(shape).is_some());
        printer.manner = Manner { names: false, is_open: is_judgment };
        let printed = printer.any(&mut Desk { store, terms: &mut self.recorder.terms }, term);
        self.recorder.terms.show(printed).trim().to_owned()
    }

    fn why_false(&mut self, claim: Term, cause: Cause) -> String {
        let store = &self.engine.store;
        let lookup =
            store.parts(claim).iter().find(|&&side| store.shape(side) == Some(Shape::Call(Call::Lookup)));
        let key = lookup.map(|&own| store.parts(own)[1]);
        let stale = (store.shape(claim) == Some(Shape::Test(Test::Fresh))).then(|| store.parts(claim)[0]);
        let is_name = stale.is_some_and(|stale| store.is_name(stale));
        let mut words = |term| quoted(&self.in_words(term));
        match (cause, key) {
            _ if let Some(name) = stale.filter(|_| is_name) => {
                format!("{} is not fresh, since this step has it in use already", words(name))
            }
            _ if let Some(phrase) = stale => format!("{} is no fresh name", words(phrase)),
            (Cause::Unbound { key, .. }, _) => format!("the context has no {}", words(key)),
            (Cause::Gives(value), Some(key)) => {
                format!("the context binds {} to {}", words(key), words(value))
            }
            _ => format!("{} is false", words(claim)),
        }
    }
}

impl Marker for RuleMarker {
    fn recorder(&mut self) -> &mut Recorder {
        &mut self.recorder
    }

    fn into_recorder(self: Box<Self>) -> Recorder {
        self.recorder
    }

    fn rules(&self) -> Vec<&'static Rule> {
        self.language.declared.clone()
    }

    fn has_sign(&self, sign: &str) -> bool {
        let terminals = &self.language.grammar.terminals;
        (0..terminals.count()).any(|terminal| terminals.shown(terminal).contains(sign))
    }

    fn is_keyword(&self, word: &str) -> bool {
        self.language.goal_parser().is_keyword(word)
    }

    fn define(&mut self, name: &str, phrase: Passage) -> Result<(), Box<Failure>> {
        self.abbreviate(name, phrase)
    }

    fn read(&mut self, judgment: Passage) -> Result<Claim, Box<Failure>> {
        self.judgment(judgment).map(|term| Claim(term.0))
    }

    fn place(&mut self, judgment: Passage, part: usize, detail: Claim) -> Option<(Span, Option<Span>)> {
        self.place_in(judgment, part, Term(detail.0))
    }

    fn anything(&mut self) -> Claim {
        Claim(self.engine.store.leaf(Head::Unknown { index: 0, sort: ANYTHING }).0)
    }

    fn with_open_results(&mut self, judgment: Claim) -> Claim {
        Claim(self.opened(Term(judgment.0), false).0)
    }

    fn is_complete(&self, judgment: Claim) -> bool {
        self.engine.store.is_ground(Term(judgment.0))
    }

    fn agree(&mut self, first: Claim, second: Claim) -> bool {
        let bindings = &mut Bindings::new(&[]);
        let [first, second] =
            [first, second].map(|claim| bindings.import(&mut self.engine.store, Term(claim.0)));
        bindings.unify(&mut self.engine.store, first, second)
    }

    fn fit(&mut self, step: Inference) -> Result<Fit, Misfit> {
        let number = |place: usize| place as u8 + 1;
        self.has_just_renamed();
        let (applied, terms) = self.apply(step).map_err(|stop| match stop {
            Unapplied::Conclusion => Misfit::Conclusion,
            Unapplied::Premises => Misfit::Premises,
            Unapplied::Capture(name) => Misfit::Capture(Claim(name.0)),
            Unapplied::Index(claim) => Misfit::Condition(
                None,
                format!("the list has no such item, since {} is false", quoted(&self.in_words(claim))),
            ),
            Unapplied::Condition { place, claim, cause } => {
                let condition = Condition {
                    number: number(place),
                    judgment: self.printed(claim),
                    status: Status::Failed,
                };
                Misfit::Condition(Some(condition), self.why_false(claim, cause))
            }
        })?;
        let needs_confirmation = self.has_just_renamed();
        if applied.is_stuck && terms.iter().all(|&own| self.engine.store.is_ground(own)) {
            return Err(Misfit::Undecided);
        }

        let conditions = applied.conditions.iter().map(|&(place, claim)| Condition {
            number: number(place),
            judgment: self.printed(claim),
            status: Status::Holds,
        });
        let conditions = conditions.collect();
        let fresh_names = applied.fresh_names.iter().map(|&name| FreshName {
            name: Claim(name.0),
            escapes: self.engine.store.occurs(name, Term(step.conclusion.0), Occurrence::Free),
        });
        let rule = self.language.declared.iter().position(|&rule| rule == step.rule);
        Ok(Fit {
            numbers: applied.places.iter().copied().map(number).collect(),
            conditions,
            fresh_names: fresh_names.collect(),
            is_presumed: false,
            needs_confirmation,
            warning: rule.and_then(|rule| self.language.warnings[rule]),
        })
    }

    fn needed(&mut self, step: Inference, premise: Option<usize>) -> Option<Claim> {
        let (applied, terms) =
            self.apply(step).ok().filter(|(applied, _)| applied.places.len() == step.premises.len())?;
        Some(Claim(self.exported(&applied.bindings, terms[premise.unwrap_or(step.premises.len())]).0))
    }

    fn next(&mut self, previous: Option<Claim>) -> Next {
        self.first_step = self.first_step.or(previous.map(|step| Term(step.0)));
        let goal = match (previous, self.goal) {
            (None, Some(goal)) if self.is_trace => self.opened(goal, false),
            (None, goal) => return Next::Derivation(goal.map_or(self.anything(), |goal| Claim(goal.0))),
            (Some(_), _) if !self.is_trace => return Next::Nothing,
            (Some(previous), _) if !self.is_complete(previous) => return Next::Derivation(self.anything()),
            (Some(previous), _) => self.opened(Term(previous.0), true),
        };

        if self.is_derivable(goal) {
            return Next::Derivation(Claim(goal.0));
        }
        let unknowns = self.unknowns_of(goal);
        match is_result(&mut self.engine, goal, &unknowns) {
            true if self.ends_as_asked(goal) => Next::Nothing,
            true => Next::OtherResult,
            false => Next::Stuck,
        }
    }

    fn is_given(&mut self, name: Claim, judgment: Claim) -> bool {
        self.engine.store.is_given(Term(name.0), Term(judgment.0))
    }

    fn refutation(&mut self, root: Claim, goal: Claim, is_decisive: bool) -> Option<String> {
        let is_refuted = is_decisive && !self.holds_as_asked(Term(root.0), Term(goal.0));
        is_refuted.then(|| format!("{RENAMES}, and the goal has no derivation as it is spelled"))
    }

    fn denial(&mut self, judgment: Claim) -> Option<String> {
        let is_denied = self.has_ever_renamed() && !self.is_derivable(Term(judgment.0));
        is_denied.then(|| format!("{RENAMES}, and this judgment has no derivation as it is spelled"))
    }

    fn trace(&mut self, last: Option<Claim>) -> Option<(&'static Rule, derivation::Term)> {
        let (language, store) = (self.language, &mut self.engine.store);
        let goal = self.goal.filter(|_| self.is_trace)?;
        let (index, (judgment, shape)) =
            (language.judgment_index(store, goal), language.judgment_of(store, goal));
        let mut parts = store.parts(goal).to_vec();
        match last.map(|last| Term(last.0)) {
            Some(last) if store.shape(last) == Some(shape) => judgment
                .parts_in(Role::Output)
                .for_each(|position| parts[position] = store.parts(last)[position]),
            Some(_) => {}
            None => parts = language.parts_ending_at(store, goal, goal),
        }
        let (whole, form) = (store.node(shape, &parts), self.printer.forms.judgments[index].steps);
        Some((
            language.steps_rules[index],
            self.printer.judgment(&mut Desk { store, terms: &mut self.recorder.terms }, whole, form),
        ))
    }

    fn anatomy(&mut self, claim: Claim) -> Anatomy {
        let (store, term) = (&mut self.engine.store, Term(claim.0));
        let claims = |terms: &[Term]| terms.iter().map(|own| Claim(own.0)).collect::<Vec<_>>();
        match store.shape(term) {
            Some(Shape::Empty | Shape::Extend | Shape::Insert) => match store.entries(term) {
                (_, base) if store.is_unknown(base) => Anatomy::Atom,
                (entries, _) => Anatomy::Context(claims(&entries).into_iter().rev().collect()),
            },
            Some(shape) => Anatomy::Compound(FxBuildHasher.hash_one(shape), claims(store.parts(term))),
            None => Anatomy::Atom,
        }
    }

    fn words(&mut self, claim: Claim) -> String {
        let (term, whole) = (Term(claim.0), self.in_words(Term(claim.0)));
        let (grammar, store) = (&self.language.grammar, &mut self.engine.store);
        let Some((shape, own)) = store.shape(term).and_then(|shape| Some((shape, grammar.judgment(shape)?)))
        else {
            return whole;
        };
        if whole.chars().count() <= LONGEST_IN_WORDS {
            return whole;
        }
        let (gap, mut parts) = (store.written("…"), store.parts(term).to_vec());
        grammar.judgments[own].parts_in(Role::Context).for_each(|position| parts[position] = gap);
        let shorter = store.node(shape, &parts);
        self.in_words(shorter)
    }

    fn shown(&mut self, judgment: Claim, span: Span) -> (derivation::Term, Span) {
        (self.printed(Term(judgment.0)), span)
    }
}
