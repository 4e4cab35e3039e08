//! From the text that a user gives to the goal that it stands for.

use super::frame::Purpose;
use super::grammar::{ANYTHING, Role};
use super::locations::Locations;
use super::parse::{Kind, PhraseId, Refusal, Start};
use super::rules::{Entry, Pattern};
use super::search::{Bindings, Head, Manner, Matcher, Renamer, State, Store, Term};
use super::shape::Shape;
use super::tell::{Place, Places};
use super::{Checked, Language, integer, refuse};
use crate::derivation::{Failure, Recorder};
use crate::limits::deep;
use crate::source::{File, Sources};
use crate::system::Request;

#[derive(Clone)]
pub struct Goal {
    pub judgment: Term,
    /// They count from 0.
    pub unknowns: Vec<Term>,
    pub place: Place,
}

/// What a text has turned out to be.
pub enum Reading {
    Goal(Goal),
    /// A goal for each of the entries that were asked for.
    Program(Vec<Goal>),
}

pub struct GoalReader<'a, 'r> {
    pub language: &'r Language,
    pub store: &'a mut Store<'r>,
    pub places: &'a mut Places,
    pub bindings: Bindings,
}

impl Goal {
    pub fn new(store: &mut Store, bindings: &Bindings, judgment: Term, place: Place) -> Self {
        let mut renamer = Renamer::default();
        Self { judgment: renamer.rename(store, bindings, judgment), unknowns: renamer.after, place }
    }
}

impl<'r> GoalReader<'_, 'r> {
    /// A program if it is one, and else a goal.
    pub fn read(
        &mut self,
        request: &Request,
        recorder: &mut Recorder,
        purposes: &[Purpose],
    ) -> Checked<Reading> {
        let (language, (given, against)) = (self.language, request.phrase_files(recorder));
        let (sources, text) = (&recorder.sources, recorder.sources.program());
        let (mut goals, mut as_program) = (Vec::new(), None);
        for entry in purposes.iter().filter_map(|&purpose| language.entry(purpose)) {
            match language.program_parser(entry).parse(
                &language.grammar,
                Start::Phrase(entry.sort),
                (&**text).into(),
                &mut self.places.tree,
            ) {
                Ok(parsed) => goals.push(self.of_program(
                    sources,
                    entry,
                    parsed.root,
                    [given.as_deref(), against.as_deref()],
                )?),
                Err(refusal) => as_program = Some(refusal),
            }
        }
        match as_program {
            None if !goals.is_empty() => return Ok(Reading::Program(goals)),
            Some(refusal)
                if refusal.is_ambiguous || !request.takes_goal || given.is_some() || against.is_some() =>
            {
                return Err(refusal.failure);
            }
            _ if let Some(option) = given.or(against) => {
                return refuse(option.span(), "a goal says itself what is given and what is asked");
            }
            _ => {}
        }
        let parsed = language.parse_goal(Start::Judgment, (&**text).into(), &mut self.places.tree);
        let furthest = |as_goal: Refusal| match as_program {
            // Without a judgment's own sign it is meant as a program, however far it reads as a goal.
            Some(own) if !as_goal.is_ambiguous && !language.has_relation(&text.text) => own.failure,
            Some(own) => own.or_further(as_goal).failure,
            None => as_goal.failure,
        };
        let root = parsed.map_err(furthest)?.root;
        let judgment = self.term(sources, root)?;
        let own = language.judgment_of(self.store, judgment).0;
        let subject = language.subject_of(self.store, judgment);
        let whole = Place { phrase: None, ..self.places.at(root) };
        let phrase =
            match self.places.tree[root].kind == self.store.shape(judgment).map_or(Kind::Dots, Kind::Node) {
                true => own.subject().map(|position| self.places.tree[root].parts[position]),
                false => subject.and_then(|subject| self.places.part_of(self.places.at(root), subject)),
            };
        let place = phrase.map(|own| self.places.at(own)).filter(|own| !own.span.is_empty()).unwrap_or(whole);
        self.goal(judgment, place, Locations::default()).map(Reading::Goal)
    }

    fn goal(&mut self, judgment: Term, place: Place, mut locations: Locations) -> Checked<Goal> {
        let judgment = locations.read(self.language, self.store, judgment);
        let sorts = self.language.judgment_of(self.store, judgment).0.alternative.holes();
        for (part, sort) in self.store.parts(judgment).to_vec().into_iter().zip(sorts) {
            if !self.bindings.narrow(self.store, part, sort) || std::mem::take(&mut self.store.is_in_doubt) {
                return Err(Box::new(Failure::new(
                    place.span,
                    "the grammar does not tell what a `?` in this goal stands for",
                )));
            }
        }
        Ok(Goal::new(self.store, &self.bindings, judgment, place))
    }

    /// `--given` takes the place of the goal's first context that it can be, and `--against` that of what it asks for.
    fn of_program(
        &mut self,
        sources: &Sources,
        entry: &'r Entry,
        root: PhraseId,
        options: [Option<&File>; 2],
    ) -> Checked<Goal> {
        let (language, program) = (self.language, self.term(sources, root)?);
        let mut state = State::new(&entry.goal, self.bindings.clone());
        state.set(0, program);
        let mut matcher = Matcher::new(self.store, state, 0);
        let judgment = matcher.quote(&entry.goal.conclusion, Manner::Quoting);
        self.bindings = matcher.state.bindings;
        let (own, shape) = language.judgment_of(self.store, judgment);
        let (mut parts, sorts) =
            (self.store.parts(judgment).to_vec(), own.alternative.holes().collect::<Vec<_>>());
        let is_free = |position: &usize| entry.goal.conclusion.parts()[*position].metas() & 1 == 0;
        for (option, roles) in
            options.into_iter().zip([[Role::Context, Role::Input], [Role::Output, Role::Input]])
        {
            let Some(option) = option else { continue };
            let positions = roles.into_iter().flat_map(|role| own.parts_in(role)).filter(is_free);
            let mut parsed = positions
                .filter(|&own| !language.grammar.sorts[sorts[own]].stems.is_empty())
                .map(|position| {
                    let start = Start::Phrase(sorts[position]);
                    language
                        .parse_goal(start, option.into(), &mut self.places.tree)
                        .map(|own| (position, own.root))
                });
            let Some(first) = parsed.next() else {
                return refuse(
                    option.span(),
                    format!("the goal for a program has no place for `{}`", option.name),
                );
            };
            let (position, root) =
                first.or_else(|refusal| parsed.find_map(Result::ok).ok_or(refusal.failure))?;
            parts[position] = self.term(sources, root)?;
        }
        let is_subject = own.subject().is_some_and(|position| parts[position] == program);
        let (judgment, place) = (self.store.node(shape, &parts), self.places.at(root));
        let mut locations = Locations::default();
        locations.learn(self.store, program);
        self.goal(judgment, Place { phrase: place.phrase.filter(|_| is_subject), ..place }, locations)
    }

    pub fn term(&mut self, sources: &Sources, id: PhraseId) -> Checked<Term> {
        let phrase = self.places.tree[id].clone();
        let text = || sources.slice(phrase.span);
        let term = match phrase.kind {
            Kind::Node(shape) => {
                let parts = deep(|| {
                    phrase.parts.iter().map(|&part| self.term(sources, part)).collect::<Checked<Vec<_>>>()
                })?;
                match self.language.grammar.abbreviation(shape) {
                    Some(own) => self.expanded(&self.language.meanings[own], &parts),
                    None => self.store.node(shape, &parts),
                }
            }
            Kind::Name(class) => self.store.name(class, text()),
            Kind::Integer => self.store.leaf(Head::Integer(integer(text(), phrase.span))),
            Kind::Quoted => self.store.quoted(text()),
            Kind::Unknown | Kind::Metavariable | Kind::Dots => self.bindings.fresh(self.store, ANYTHING),
        };
        self.places.note(id, term);
        Ok(term)
    }

    fn expanded(&mut self, meaning: &Pattern, parts: &[Term]) -> Term {
        let (shape, inside) = match meaning {
            Pattern::Meta(part) => return parts[*part],
            Pattern::Integer(number) => return self.store.leaf(Head::Integer(*number)),
            Pattern::Quoted(text) => return self.store.quoted(text),
            Pattern::Node(shape, inside) => (*shape, inside.iter().collect()),
            _ => (Shape::List, meaning.items().collect::<Vec<_>>()),
        };
        let inside: Vec<_> = inside.into_iter().map(|own| self.expanded(own, parts)).collect();
        self.store.node(shape, &inside)
    }
}
