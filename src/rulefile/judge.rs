//! Judges a program or a goal by a rule file: its typing, its evaluation, or its sequence of steps.

use rustc_hash::FxHashMap;

use super::frame::Purpose;
use super::goal::{Goal, GoalReader, Reading};
use super::grammar::Role;
use super::search::{Bindings, Decision, Engine, ProofId, State, Term};
use super::tell::{Place, Places, Teller};
use super::{Checked, Language, refuse};
use crate::derivation::{Failure, Recorder};
use crate::limits::{Limit, MAX_TRACED_STEPS, exceed_count};
use crate::system::{Action, Request, Results};
use crate::text::quoted;

pub fn judge(
    language: &Language,
    request: &Request,
    recorder: &mut Recorder,
    results: &mut Results,
) -> Checked<()> {
    let purposes = language.purposes(request.action);
    let (mut engine, mut places) = (Engine::new(language, request.max_steps), Places::default());
    let mut reader =
        GoalReader { language, store: &mut engine.store, places: &mut places, bindings: Bindings::new(&[]) };
    let reading = reader.read(request, recorder, &purposes)?;
    let mut judge = Judge {
        teller: Teller::new(engine, recorder, places, request.spelling),
        records: request.action != Action::Run,
    };
    let goals = match reading {
        Reading::Program(goals) => goals,
        Reading::Goal(goal) if request.action == Action::Trace => {
            if !language.is_transition[language.judgment_index(&judge.teller.engine.store, goal.judgment)] {
                return refuse(
                    goal.place.span,
                    "`--trace` needs a judgment that gives what its next step takes",
                );
            }
            results.output = Some(Vec::new());
            results.value = judge.trace(goal);
            return Ok(());
        }
        Reading::Goal(goal) => {
            judge.give(&goal, true, results);
            return Ok(());
        }
    };
    for (goal, &purpose) in goals.into_iter().zip(&purposes) {
        if purpose == Purpose::Program {
            judge.give(&goal, purposes.len() == 1, results);
        } else if !judge.teller.recorder.has_errors() {
            results.output = Some(Vec::new());
            results.value =
                if purpose == Purpose::Step { judge.trace(goal) } else { judge.derive(&goal, true) };
        }
    }
    Ok(())
}

/// Whether a trace may end at the goal of this step: its subject fits the pattern after `until`, if there is one.
pub fn is_result(engine: &mut Engine, goal: Term, unknowns: &[Term]) -> bool {
    let Engine { language, store, .. } = engine;
    let entry = language
        .entry(Purpose::Step)
        .filter(|entry| entry.goal.judgment == language.judgment_index(store, goal));
    let Some((until, subject)) =
        entry.and_then(|entry| entry.until.as_ref()).zip(language.subject_of(store, goal))
    else {
        return true;
    };
    let state = State::new(until, Bindings::new(unknowns));
    !state.ways(store, 0, |matcher| matcher.matches(&until.conclusion.parts()[0], subject)).0.is_empty()
}

/// Whether a step, or a whole trace, gives what the goal of a trace asks for. The unknowns of both count from 0.
pub fn gives_what_is_asked(engine: &mut Engine, goal: Term, step: Term) -> bool {
    let Engine { language, store, .. } = engine;
    let (judgment, shape) = language.judgment_of(store, goal);
    let bindings = &mut Bindings::new(&[]);
    let [goal, step] = [goal, step].map(|term| bindings.import(store, term));
    store.shape(step) != Some(shape)
        || judgment.parts_in(Role::Output).all(|position| {
            let [asked, given] = [goal, step].map(|whole| store.parts(whole)[position]);
            bindings.unify(store, asked, given)
        })
}

struct Judge<'t, 'r> {
    teller: Teller<'t, 'r>,
    /// Whether a derivation that holds is wanted.
    records: bool,
}

impl<'r> Judge<'_, 'r> {
    /// Returns what the goal gives. A failure is always recorded.
    fn derive(&mut self, goal: &Goal, is_shown: bool) -> Option<String> {
        let teller = &mut self.teller;
        match teller.engine.decide(goal.judgment, &goal.unknowns) {
            Decision::Derivable(root) => {
                let conclusion = teller.conclusion(root, goal.place);
                let results = teller.results(conclusion);
                if is_shown && self.records {
                    teller.record(root, goal.place, None);
                }
                results
            }
            Decision::NotDerivable(search) => {
                let blame = search.blame(&mut teller.engine);
                teller.record(blame.root, goal.place, Some(&blame));
                None
            }
        }
    }

    /// Takes steps until there is none. Returns what the last one gives, unless the program is stuck there.
    fn trace(&mut self, first: Goal) -> Option<String> {
        let language = self.teller.engine.language;
        let own = language.judgment_index(&self.teller.engine.store, first.judgment);
        let mut goal = self.opened(first.judgment, &first.unknowns, first.place, false);
        let (start, mut seen) = (goal.clone(), FxHashMap::default());
        if self.records {
            self.teller.recorder.begin(language.steps_rules[own], first.place.span);
        }
        let mut first_step = None;
        let is_stuck = loop {
            let count = seen.len();
            if let Some(earlier) = seen.insert(goal.judgment, count) {
                let message = format!(
                    "the steps never end: after step {count} all is as it was {}",
                    if earlier == 0 { "at the start".to_owned() } else { format!("after step {earlier}") }
                );
                Limit { message, span: Some(first.place.span), notes: Vec::new() }.raise();
            } else if self.records && count > MAX_TRACED_STEPS {
                exceed_count(MAX_TRACED_STEPS, "a trace has at most {} steps; `derive run` takes more", None);
            }
            match self.teller.engine.decide(goal.judgment, &goal.unknowns) {
                Decision::Derivable(root) => {
                    first_step.get_or_insert(self.teller.engine.proofs[root].conclusion);
                    goal = self.step(root, goal.place);
                }
                Decision::NotDerivable(_)
                    if is_result(&mut self.teller.engine, goal.judgment, &goal.unknowns) =>
                {
                    break false;
                }
                Decision::NotDerivable(search) => {
                    let blame = search.blame(&mut self.teller.engine);
                    self.teller.record(blame.root, goal.place, Some(&blame));
                    break true;
                }
            }
        };
        let (judgment, shape) = language.judgment_of(&self.teller.engine.store, start.judgment);
        let store = &mut self.teller.engine.store;
        let mut parts = language.parts_ending_at(store, start.judgment, goal.judgment);
        let last_step = store.node(shape, &parts);
        let open = store.written("…");
        judgment.parts_in(Role::Output).for_each(|position| {
            parts[position] = if store.is_unknown(parts[position]) { open } else { parts[position] }
        });
        let whole = store.node(shape, &parts);
        if self.records {
            let judgment = self.teller.judgment(whole, first.place, |forms| forms.steps);
            self.teller.recorder.conclude_with(judgment);
        }
        if is_stuck {
            return None;
        }

        let results = self.teller.results(whole);
        let mut steps = first_step.into_iter().chain([last_step]);
        if !steps.any(|step| gives_what_is_asked(&mut self.teller.engine, first.judgment, step)) {
            let store = &mut self.teller.engine.store;
            let mut names = store.names_in(&[last_step]);
            names.retain(|&name| !store.is_given(name, first.judgment));
            if names
                .iter()
                .filter_map(|&name| store.class(name))
                .any(|class| language.made_names >> class & 1 == 1)
            {
                let message =
                    "the steps end in another result than the goal asks for, but they had to pick new names";
                let notes = vec![
                    "other names might have done, so it is not known whether there is such a trace"
                        .to_owned(),
                ];
                Limit { message: message.to_owned(), span: Some(first.place.span), notes }.raise();
            }

            let message =
                format!("the steps end in {}, but the goal asks for another result", quoted(&results?));
            self.teller.recorder.report(Failure::new(first.place.span, message));
            return None;
        }
        results
    }

    /// Records a step, and returns the goal of the next.
    fn step(&mut self, root: ProofId, place: Place) -> Goal {
        let teller = &mut self.teller;
        if self.records {
            teller.record(root, place, None);
            let conclusion = teller.conclusion(root, place);
            let (node, judgment) =
                (teller.recorder.latest(), teller.judgment(conclusion, place, |forms| forms.step));
            teller.recorder.restate(node, judgment);
        }
        let proof = &teller.engine.proofs[root];
        let (conclusion, unknowns) = (proof.conclusion, proof.unknowns.to_vec());
        teller.forget_proofs();
        self.opened(conclusion, &unknowns, Place { phrase: None, ..place }, true)
    }

    fn opened(&mut self, judgment: Term, unknowns: &[Term], place: Place, moves_on: bool) -> Goal {
        let Engine { language, store, .. } = &mut self.teller.engine;
        let mut bindings = Bindings::new(unknowns);
        let judgment = language.opened(store, &mut bindings, judgment, moves_on);
        Goal::new(store, &bindings, judgment, place)
    }

    /// Puts what a goal gives where it belongs among the results.
    fn give(&mut self, goal: &Goal, is_shown: bool, results: &mut Results) {
        let Engine { language, store, .. } = &self.teller.engine;
        let is_typing = language.judgment_of(store, goal.judgment).0.is_typing(&language.grammar);
        *if is_typing { &mut results.ty } else { &mut results.value } = self.derive(goal, is_shown);
    }
}
