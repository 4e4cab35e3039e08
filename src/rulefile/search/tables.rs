//! One search by tabled resolution. Each goal is solved once, and its answers go to every premise that waits for it.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::attempt::{Attempt, Call, Obstacle, Setback, Stop, Waiter};
use super::bindings::{Bindings, Renamer};
use super::chunks::Chunks;
use super::matcher::{FALSE, Halt, Manner, Matcher, State, require};
use super::names::Swap;
use super::proof::{Draft, Fault, Proof, ProofId, Step};
use super::store::{Head, Term};
use super::{Doubt, Engine};
use crate::limits::MAX_DEPTH;
use crate::rulefile::grammar::Role;
use crate::rulefile::rules::{BoundName, Pattern, subject};
use crate::rulefile::shape::Shape;

/// What a premise adds to the guesses of a fair search if it lacks an input, and if it takes apart what was only
/// guessed, as an introduction over an elimination does. One that is about a part of a known subject adds nothing.
const GUESS_COST: u32 = 2;
const DETOUR_COST: u32 = 5;

/// How a search goes about it. No one way ends on every system.
#[derive(Clone, Copy)]
pub struct Strategy {
    /// Whether what a judgment gives is left open while it is sought, and compared afterwards.
    pub leaves_outputs_open: bool,
    /// Whether the fewest guesses come first. Otherwise it is depth first, in the order of the file.
    pub is_fair: bool,
    /// Whether, of premises that all lack an input, the last is sought first.
    pub is_backward: bool,
}

pub struct Table {
    /// Its unknowns count from 0.
    pub goal: Term,
    pub unknowns: Vec<Term>,
    pub answers: Vec<ProofId>,
    /// For each answer, how much of a guess it is to take it.
    costs: Vec<u32>,
    waiters: Vec<usize>,
    /// For each rule that fits the goal, where it got furthest.
    pub stops: Vec<Stop>,
    depth: usize,
    guesses: u32,
}

pub(super) enum Task<'r> {
    /// Tries the rules of a goal's judgment from this one on.
    Try {
        table: usize,
        from: usize,
        guesses: u32,
    },
    Advance(Box<Attempt<'r>>),
    Resume {
        waiter: usize,
        rank: usize,
    },
}

pub struct Search<'r> {
    pub strategy: Strategy,
    pub goal: Term,
    pub goal_unknowns: Vec<Term>,
    pub bindings: Bindings,
    pub call: Call,
    pub tables: Vec<Table>,
    by_goal: FxHashMap<Term, usize>,
    known_answers: FxHashSet<(usize, Term)>,
    pub waiters: Vec<Waiter<'r>>,
    pub setbacks: Vec<Setback<'r>>,
    /// A stack for each number of guesses.
    agenda: BTreeMap<Reverse<u32>, Vec<Task<'r>>>,
    pub found: Option<ProofId>,
    /// Why it proves nothing if it finds nothing.
    pub doubt: Option<Doubt>,
    /// Whether the goal has not decided each step so far.
    pub has_guessed: bool,
    /// Whether a rule has made up a name.
    pub has_made_names: bool,
    /// Present if each invention is to try these names too, and not just those that its own goal has.
    pub spare_names: Option<Vec<Term>>,
    /// The table, rule and goal of each application that was started again with another bound name.
    pub(super) restarts: FxHashSet<(usize, usize, Term)>,
}

impl<'r> Search<'r> {
    /// The unknowns of the goal count from 0.
    pub fn new(engine: &mut Engine<'r>, strategy: Strategy, goal: Term, goal_unknowns: &[Term]) -> Self {
        let (store, mut bindings) = (&mut engine.store, Bindings::new(goal_unknowns));
        let (judgment, shape) = engine.language.judgment_of(store, goal);
        let mut parts = store.parts(goal).to_vec();
        for (position, sort) in judgment.alternative.holes().enumerate() {
            if strategy.leaves_outputs_open && judgment.roles[position] == Role::Output {
                parts[position] = bindings.fresh(store, sort);
            }
        }
        let judgment = store.node(shape, &parts);
        let (tables, by_goal, known_answers, waiters, setbacks, agenda) = Default::default();
        let call = Call { judgment, arguments: Vec::new(), table: 0 };
        let goal_unknowns = goal_unknowns.to_vec();
        let mut search = Self {
            strategy,
            goal,
            goal_unknowns,
            bindings: bindings.clone(),
            call,
            tables,
            by_goal,
            known_answers,
            waiters,
            setbacks,
            agenda,
            found: None,
            doubt: None,
            has_guessed: false,
            has_made_names: false,
            spare_names: None,
            restarts: FxHashSet::default(),
        };
        search.call = search.call(engine, &bindings, judgment, 0, 0);
        search
    }

    pub fn is_over(&self) -> bool {
        self.found.is_some() || self.agenda.is_empty()
    }

    /// Goes on until it is over, or the engine has done so much work.
    pub fn run(&mut self, engine: &mut Engine<'r>, until: u64) {
        while self.found.is_none()
            && engine.store.work < until
            && let Some(mut stack) = self.agenda.last_entry()
        {
            let task = stack.get_mut().pop();
            if stack.get().is_empty() {
                stack.remove();
            }
            engine.store.spend(8);
            match task {
                Some(Task::Try { guesses, table, .. }) if guesses != self.tables[table].guesses => {}
                Some(Task::Try { table, from, .. }) => self.try_rules(engine, table, from),
                Some(Task::Advance(attempt)) => self.advance(engine, *attempt),
                Some(Task::Resume { waiter, rank }) => self.resume(engine, waiter, rank),
                None => {}
            }
            if std::mem::take(&mut engine.store.is_in_doubt) {
                self.doubt.get_or_insert(Doubt::Unification);
            }
        }
    }

    fn schedule(&mut self, guesses: u32, task: Task<'r>) {
        self.agenda.entry(Reverse(if self.strategy.is_fair { guesses } else { 0 })).or_default().push(task);
    }

    /// Goes on with each of these, the first one first.
    pub(super) fn go_on(&mut self, attempts: impl DoubleEndedIterator<Item = Attempt<'r>>) {
        attempts.rev().for_each(|attempt| self.schedule(attempt.guesses, Task::Advance(Box::new(attempt))));
    }

    fn call(
        &mut self,
        engine: &mut Engine<'r>,
        bindings: &Bindings,
        judgment: Term,
        depth: usize,
        guesses: u32,
    ) -> Call {
        let mut renamer = Renamer::default();
        let goal = renamer.rename(&mut engine.store, bindings, judgment);
        let is_shared = !engine.language.makes_names[engine.language.judgment_index(&engine.store, goal)];
        let table = if is_shared {
            *self.by_goal.entry(goal).or_insert(self.tables.len())
        } else {
            self.tables.len()
        };
        if table == self.tables.len() {
            engine.hold(2 * size_of::<Table>() + 200 + 4 * renamer.after.len());
            let (answers, costs, waiters, stops) = Default::default();
            self.tables.push(Table {
                goal,
                unknowns: renamer.after,
                answers,
                costs,
                waiters,
                stops,
                depth,
                guesses,
            });
            match depth + 2 < MAX_DEPTH {
                true => self.schedule(guesses, Task::Try { table, from: 0, guesses }),
                false => self.doubt = Some(Doubt::Depth),
            }
        } else if self.strategy.is_fair && guesses < self.tables[table].guesses && depth + 2 < MAX_DEPTH {
            // It was put off for a premise that was more of a guess, so it starts again.
            self.tables[table].guesses = guesses;
            self.schedule(guesses, Task::Try { table, from: 0, guesses });
        }
        Call { judgment, arguments: renamer.before, table }
    }

    /// A goal without unknowns has no use for a second proof.
    fn is_settled(&self, table: usize) -> bool {
        self.tables[table].unknowns.is_empty() && !self.tables[table].answers.is_empty()
    }

    fn try_rules(&mut self, engine: &mut Engine<'r>, table: usize, from: usize) {
        let (language, store) = (engine.language, &mut engine.store);
        let (goal, guesses) = (self.tables[table].goal, self.tables[table].guesses);
        let judgment = language.judgment_index(store, goal);
        let own = language.subject_of(store, goal);
        let could_fit = |&(_, &rule): &(usize, &usize)| {
            let rule = &language.rules[rule];
            match (subject(&language.grammar, &rule.conclusion), own.map(|own| (own, store.head(own)))) {
                (_, None | Some((_, Head::Unknown { .. }))) => true,
                (Some(Pattern::Node(shape @ Shape::Phrase(_), _)), Some((_, head))) => {
                    head == Head::Node(*shape)
                }
                (Some(Pattern::Meta(meta)), Some((own, _))) => {
                    !store.is_ground(own) || store.is_of(own, rule.sort(*meta))
                }
                _ => true,
            }
        };
        let mut candidates = language.rules_of[judgment].iter().enumerate().skip(from).filter(could_fit);
        let Some((_, &id)) = candidates.next().filter(|_| !self.is_settled(table)) else { return };
        if let Some((from, _)) = candidates.next() {
            self.schedule(guesses, Task::Try { table, from, guesses });
        }
        let goal = engine.store.prepared_for(&language.rules[id], goal);
        self.start(engine, table, id, goal);
    }

    /// Matches the conclusion of a rule with the goal of a table, or with a renaming of that.
    pub(super) fn start(&mut self, engine: &mut Engine<'r>, table: usize, id: usize, goal: Term) {
        engine.count_try(id);
        let (rule, guesses) = (&engine.language.rules[id], self.tables[table].guesses);
        let state = State::new(rule, Bindings::new(&self.tables[table].unknowns));
        let (ways, halt) = state.ways(&mut engine.store, 0, |matcher| matcher.matches_conclusion(goal));
        if let Some(Halt::Stuck) = halt {
            self.doubt.get_or_insert(Doubt::Stuck { rule: id, premise: rule.premises.len() });
        }
        let pending = (1 << rule.premises.len()) - 1;
        let attempt = |(state, ())| Attempt {
            table,
            rule: id,
            goal,
            state,
            pending,
            steps: Chunks::default(),
            reached: Vec::new(),
            guesses,
        };
        match <[_; 1]>::try_from(ways) {
            Ok([only]) => self.advance(engine, attempt(only)),
            Err(ways) => self.go_on(ways.into_iter().map(attempt)),
        }
    }

    /// Has a premise wait for the answers to its judgment.
    pub(super) fn wait(
        &mut self,
        engine: &mut Engine<'r>,
        attempt: Attempt<'r>,
        premise: usize,
        running: i64,
        judgment: Term,
        is_guess: bool,
    ) {
        let descends = attempt.state.rule.premises[premise].descends;
        let is_guess = is_guess
            || engine.subject_of(judgment).is_some_and(|own| {
                let own = attempt.state.bindings.resolve(&mut engine.store, own);
                !engine.store.is_ground(own)
            });
        let takes_guess_apart = descends
            && engine
                .subject_of(self.tables[attempt.table].goal)
                .is_some_and(|own| !engine.store.is_ground(own));
        let guesses = attempt.guesses
            + match () {
                _ if takes_guess_apart => DETOUR_COST,
                _ if is_guess => GUESS_COST,
                _ => u32::from(!descends),
            };
        self.has_guessed |= is_guess && !descends;
        let call = self.call(
            engine,
            &attempt.state.bindings,
            judgment,
            self.tables[attempt.table].depth + 1,
            guesses,
        );
        let waiter = self.waiters.len();
        self.tables[call.table].waiters.push(waiter);
        self.note_stop(&attempt, Obstacle::Waiter(waiter));
        engine.hold(
            2 * size_of::<Waiter>()
                + attempt.bytes()
                + 4 * call.arguments.len()
                + 16 * self.tables[attempt.table].unknowns.len(),
        );
        let count = self.tables[call.table].answers.len();
        self.waiters.push(Waiter { attempt, premise, running, call });
        (0..count).rev().for_each(|rank| self.offer(engine, waiter, rank));
    }

    fn offer(&mut self, engine: &mut Engine, waiter: usize, rank: usize) {
        let Waiter { attempt, call, .. } = &self.waiters[waiter];
        engine.hold(2 * size_of::<Task>());
        self.schedule(attempt.guesses + self.tables[call.table].costs[rank], Task::Resume { waiter, rank });
    }

    /// Returns whether no earlier attempt of the rule got as far.
    fn note_stop(&mut self, attempt: &Attempt, obstacle: Obstacle) -> bool {
        let (stops, stop) = (
            &mut self.tables[attempt.table].stops,
            Stop { rule: attempt.rule, progress: attempt.steps.len(), obstacle },
        );
        match stops.iter_mut().find(|own| own.rule == stop.rule) {
            Some(earlier) if earlier.progress >= stop.progress => return false,
            Some(earlier) => *earlier = stop,
            None => {
                stops.reserve_exact(1);
                stops.push(stop)
            }
        }
        true
    }

    pub(super) fn set_back(&mut self, engine: &mut Engine, setback: Setback<'r>) {
        if self.note_stop(&setback.attempt, Obstacle::Setback(self.setbacks.len())) {
            engine.hold(2 * size_of::<Setback>() + setback.attempt.bytes());
            self.setbacks.push(setback);
        }
    }

    fn resume(&mut self, engine: &mut Engine<'r>, waiter: usize, rank: usize) {
        let Waiter { attempt, premise, running, call } = &self.waiters[waiter];
        let (proof, guesses) =
            (self.tables[call.table].answers[rank], attempt.guesses + self.tables[call.table].costs[rank]);
        if self.is_settled(attempt.table) {
            return;
        }
        let (answer, pattern) = (&engine.proofs[proof], &attempt.state.rule.premises[*premise].pattern);
        let (judgment, _) = engine.language.judgment_of(&engine.store, call.judgment);
        let (ways, halt) = attempt.state.ways(&mut engine.store, *running, |matcher| {
            let arguments = answer.import(matcher.store, &mut matcher.state.bindings, &call.arguments);
            for position in judgment.parts_in(Role::Output).filter(|_| arguments.is_some()) {
                matcher.matches(&pattern.parts()[position], matcher.store.parts(call.judgment)[position])?;
            }
            arguments.ok_or(FALSE)
        });
        if let Some(Halt::Stuck) = halt {
            self.doubt.get_or_insert(Doubt::Stuck { rule: attempt.rule, premise: *premise });
        }
        let step = |arguments| Step {
            premise: *premise,
            running: *running,
            claim: None,
            proof: Some(proof),
            arguments,
        };
        let mut attempts: Vec<_> = ways
            .into_iter()
            .map(|(state, arguments)| Attempt { guesses, ..attempt.after(state, step(arguments)) })
            .collect();
        // What is next on the agenda anyway need not go there first.
        match attempts.pop_if(|_| !self.strategy.is_fair) {
            Some(only) if attempts.is_empty() => self.advance(engine, only),
            last => self.go_on(attempts.into_iter().chain(last)),
        }
    }

    pub(super) fn conclude(&mut self, engine: &mut Engine<'r>, attempt: &Attempt<'r>) {
        let (id, table, state) = (attempt.table, &self.tables[attempt.table], &attempt.state);
        let exposure = state.rule.bound_names.iter().any(BoundName::may_capture).then(|| {
            let mut matcher = Matcher::new(&mut engine.store, state.clone(), 0);
            [matcher.exposure(), matcher.resolve(table.goal)]
        });
        let draft = Draft {
            rule: Some(attempt.rule),
            goal: table.goal,
            goal_unknowns: &table.unknowns,
            steps: attempt.steps.iter().collect(),
            fault: None,
            exposure: exposure
                .filter(|terms| terms.iter().any(|&term| !engine.store.is_ground(term)))
                .map(|terms| terms[0]),
        };
        let is_new = |values| self.known_answers.insert((id, values));
        let Some(mut proof) = draft.seal(&mut engine.store, &state.bindings, is_new) else { return };
        proof.minds_names |= state.rule.premises.iter().any(|premise| premise.fresh_name().is_some());
        proof.has_invention = state.has_invented;

        // A step that concludes what one of its own premises does is a detour.
        let is_same = |&inner: &ProofId| {
            engine.proofs[inner].conclusion == proof.conclusion && engine.store.is_ground(proof.conclusion)
        };
        let proof = match proof.steps.iter().filter_map(|step| step.proof).find(is_same) {
            Some(inner) => Proof { values: proof.values, ..engine.proofs[inner].clone() },
            None => proof,
        };
        let (proof, rank) = (engine.add(proof), table.answers.len());
        // Each later answer is more of a guess, and so is one that has guessed its own subject.
        let is_open = engine.subject_of(table.goal).is_some_and(|own| !engine.store.is_ground(own));
        let cost = (rank + 1).ilog2() + if is_open { attempt.guesses - table.guesses } else { 0 };
        self.has_guessed |= rank > 0;
        self.tables[id].answers.push(proof);
        self.tables[id].costs.push(cost);
        for position in (0..self.tables[id].waiters.len()).rev() {
            self.offer(engine, self.tables[id].waiters[position], rank);
        }
        if id == self.call.table {
            self.answer_goal(engine, proof);
        }
    }

    /// Takes a proof for the goal itself if it gives what that asks for, perhaps with other new names.
    fn answer_goal(&mut self, engine: &mut Engine<'r>, proof: ProofId) {
        let mut root = self.as_root(engine, proof);
        if root.is_none() && self.has_made_names {
            let exchange = self.exchange_for(engine, proof);
            let exchanged = exchange.map(|swaps| engine.with_exchanged_names(proof, &swaps));
            root = exchanged.and_then(|proof| self.as_root(engine, proof));
        }

        match root {
            Some(root) if engine.has_right_names(root) => self.found = Some(root),
            // Its table keeps only one proof for an answer, and another might have been right.
            Some(_) => _ = self.doubt.get_or_insert(Doubt::Names),
            None if engine.store.has_generalised && self.differs_only_in_schemes(engine, proof) => {
                self.doubt.get_or_insert(Doubt::Scheme);
            }
            None => {}
        }
    }

    fn differs_only_in_schemes(&self, engine: &mut Engine, proof: ProofId) -> bool {
        let (store, mut bindings) = (&mut engine.store, self.bindings.clone());
        engine.proofs[proof].import(store, &mut bindings, &self.call.arguments).is_some()
            && store.differ_only_in_schemes(&bindings, self.call.judgment, self.goal)
    }

    fn as_root(&self, engine: &mut Engine<'r>, proof: ProofId) -> Option<ProofId> {
        let mut bindings = self.bindings.clone();
        let arguments =
            engine.proofs[proof].import(&mut engine.store, &mut bindings, &self.call.arguments)?;
        bindings.unify(&mut engine.store, self.call.judgment, self.goal).then(|| {
            let step = Step { premise: 0, running: 0, claim: None, proof: Some(proof), arguments };
            let root = self.root(engine, &bindings, step, None);
            engine.add(root)
        })
    }

    /// The names to exchange in a proof, so that it gives what the goal asks for.
    fn exchange_for(&self, engine: &mut Engine<'r>, proof: ProofId) -> Option<Vec<Swap>> {
        let (store, mut bindings, mut exchange) = (&mut engine.store, self.bindings.clone(), None);
        engine.proofs[proof].import(store, &mut bindings, &self.call.arguments)?;
        let found = bindings.resolve(store, self.call.judgment);

        store.any_exchange(found, self.goal, &mut |store, swaps| {
            let exchanged = store.exchanged(found, &mut swaps.iter().copied().collect());
            exchange = bindings.clone().unify(store, exchanged, self.goal).then(|| swaps.to_vec());
            exchange.is_some()
        });
        exchange
    }

    pub(super) fn root(
        &self,
        engine: &mut Engine,
        bindings: &Bindings,
        step: Step,
        fault: Option<Fault>,
    ) -> Proof {
        let draft = Draft {
            rule: None,
            goal: self.goal,
            goal_unknowns: &self.goal_unknowns,
            steps: vec![step],
            fault,
            exposure: None,
        };
        draft.seal(&mut engine.store, bindings, |_| true).expect("any values will do")
    }

    /// The judgment of a premise as it is sought, with an unknown for each output that is left open.
    pub(super) fn sought(&self, matcher: &mut Matcher<'_, 'r>, pattern: &'r Pattern) -> Result<Term, Halt> {
        let Pattern::Node(shape, patterns) = pattern else { return Err(Halt::Stuck) };
        let grammar = matcher.store.grammar;
        let judgment = &grammar.judgments[grammar.judgment(*shape).ok_or(Halt::Stuck)?];
        let mut parts = Vec::with_capacity(patterns.len());
        for ((part, sort), &role) in patterns.iter().zip(judgment.alternative.holes()).zip(&judgment.roles) {
            let is_left_open = role == Role::Output
                && (self.strategy.leaves_outputs_open
                    || part.has(|own| matches!(own, Pattern::List(_) | Pattern::Node(Shape::Call(_), _))));
            parts.push(match is_left_open {
                true => matcher.state.bindings.fresh(matcher.store, sort),
                false => matcher.build(part, Manner::Evaluating)?,
            });
            let own = parts[parts.len() - 1];
            require(matcher.state.bindings.narrow(matcher.store, own, sort))?;
        }
        Ok(matcher.store.node(*shape, &parts))
    }
}
