//! ΔΔLang's checker: one arm for each rule.

mod calls;
mod computed;
mod expansion;
mod expressions;
mod flow;
mod modules;
mod places;
mod program;
mod ranges;
mod routines;
mod statements;
mod subtyping;
mod type_declarations;
mod unknown;
mod usage;
mod well_formed;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Dialect;
use super::declarations::{Declarations, Key};
use super::syntax::{ExprId, Name, Role, Tree};
use super::types::{
    ARE_DISTINCT, BOOL, CHAR, CONTEXT, DECLARED, INT, IS_DECLARED_ONCE, PAIR, RANGE, REAL, SET,
};
use crate::derivation::{Failure, Form, NodeId, Recorder, Term};
use crate::languages::common::{Scope, first_repeat};
use crate::source::Span;
use routines::Signature;
use usage::Variable;

pub struct Checker<'a> {
    recorder: &'a mut Recorder,
    tree: &'a Tree,
    dialect: Dialect,
    declarations: &'a Declarations<'a>,
    /// The text that declares the course's types and helpers.
    library: &'a str,
    /// Holds π, and finds a variable's place in `variables`.
    scope: Scope<usize>,
    /// Those of the routine that is being checked, with how it uses them.
    variables: Vec<Variable>,
    strays: usage::Strays,
    flow: flow::Flow,
    /// The name of the routine that is being checked. In a script it is unknown.
    routine: Term,
    /// The type whose `implement` is being checked.
    open_type: Option<Term>,
    /// The type that the call at hand must have, if that is known.
    wanted: Option<Term>,
    missing: unknown::Missing,
    type_variables: Scope<Term>,
    /// Finds a type's place in `declared`.
    types: Scope<usize>,
    declared: Vec<type_declarations::Declared<'a>>,
    constants: Scope<Constant>,
    routines: Scope<Rc<Signature>>,
    /// The routines that share their name, each for another type.
    overloads: FxHashMap<Term, Vec<Rc<Signature>>>,
    /// Where the program declares each type and routine, in scope or not.
    type_places: FxHashMap<Term, Span>,
    routine_places: FxHashMap<Key, Span>,
    /// Those places, for the names that are declared again.
    repeated: FxHashSet<Span>,
    /// Declared twice with different prototypes, so that a call could mean either.
    ambiguous_routines: FxHashSet<Term>,
    expansions: FxHashMap<Term, Term>,
    boundless: FxHashMap<Term, Term>,
    undecided: Vec<subtyping::Undecided>,
    /// The open types among those, which can only become `int` or `real`.
    numeric: FxHashSet<Term>,
    /// Each open type of the statement's calls, with the callee's variable that it stands for.
    instances: Vec<(Term, Term)>,
    int: Term,
    real: Term,
    bool: Term,
    char: Term,
}

#[derive(Clone, Copy)]
struct Constant {
    ty: Term,
    /// Its place in its enumeration. A free constant has none.
    rank: Option<usize>,
}

/// An expression, its type and the node that derives it.
#[derive(Clone, Copy)]
struct Typed {
    ty: Term,
    node: NodeId,
}

impl<'a> Checker<'a> {
    pub fn new(
        recorder: &'a mut Recorder,
        tree: &'a Tree,
        dialect: Dialect,
        declarations: &'a Declarations<'a>,
        library: &'a str,
    ) -> Self {
        let terms = &mut recorder.terms;
        let [int, real, bool, char] = [&INT, &REAL, &BOOL, &CHAR].map(|form| terms.make(form, &[]));
        Self {
            scope: Scope::new(&CONTEXT, terms),
            type_variables: Scope::new(&CONTEXT, terms),
            types: Scope::new(&CONTEXT, terms),
            constants: Scope::new(&CONTEXT, terms),
            routines: Scope::new(&CONTEXT, terms),
            recorder,
            tree,
            dialect,
            declarations,
            library,
            flow: flow::Flow::default(),
            open_type: None,
            wanted: None,
            missing: unknown::Missing::default(),
            overloads: FxHashMap::default(),
            variables: Vec::new(),
            strays: usage::Strays::default(),
            routine: Term::UNKNOWN,
            declared: Vec::new(),
            type_places: FxHashMap::default(),
            routine_places: FxHashMap::default(),
            repeated: FxHashSet::default(),
            ambiguous_routines: FxHashSet::default(),
            expansions: FxHashMap::default(),
            boundless: FxHashMap::default(),
            undecided: Vec::new(),
            numeric: FxHashSet::default(),
            instances: Vec::new(),
            int,
            real,
            bool,
            char,
        }
    }

    fn is_course(&self) -> bool {
        self.dialect == Dialect::Course
    }

    fn make(&mut self, form: &'static Form, arguments: &[Term]) -> Term {
        self.recorder.terms.make(form, arguments)
    }

    fn text(&self, name: Name) -> &str {
        self.recorder.terms.text(name.term)
    }

    fn span(&self, e: ExprId) -> Span {
        self.tree.exprs[e].span
    }

    /// Adds `(name, ty)` to π.
    fn show_variable(&mut self, name: Term, ty: Term) {
        let ty = self.without_bounds(ty);
        let entry = self.make(&PAIR, &[name, ty]);
        self.scope.show(&mut self.recorder.terms, entry);
    }

    fn without_bounds(&mut self, ty: Term) -> Term {
        self.recorder.terms.rewrite(ty, &mut self.boundless, 0, &mut |terms, part| {
            (terms.parts(part, &RANGE).map_or(part, |range| range[0]), true)
        })
    }

    /// The premise that a type or a routine is the only one of its name. `absence` is how the draft says so.
    fn declared_once(&mut self, name: Name, first: Span, absence: &'static Form) {
        let failure = (first != name.span).then(|| self.redeclared(name, first));
        match self.is_course() {
            true if self.repeated.contains(&first) => {
                self.recorder.deny(&IS_DECLARED_ONCE, &[name.term], failure)
            }
            true => self.recorder.condition(&IS_DECLARED_ONCE, &[name.term]),
            false => self.recorder.require(absence, &[name.term], failure),
        }
    }

    /// Adds a type, a `spec` or a routine to π, as the text that declares it.
    fn show_declared(&mut self, name: Name, text: Span) {
        let quote = self.recorder.terms.quote(text);
        let entry = self.make(&DECLARED, &[name.term, quote]);
        self.scope.show(&mut self.recorder.terms, entry);
    }

    /// Gives the variable's place in `variables`.
    fn declare_variable(&mut self, name: Name, role: Role, ty: Term) -> usize {
        self.scope.declare(name, self.variables.len());
        self.variables.push(Variable::new(name, role, ty));
        self.variables.len() - 1
    }

    fn set(&mut self, names: impl IntoIterator<Item = Name>) -> Term {
        let names: Vec<_> = names.into_iter().map(|name| name.term).collect();
        self.make(&SET, &names)
    }

    /// The premise that these names are distinct.
    fn distinct(&mut self, names: impl Iterator<Item = Name> + Clone, kind: &str) {
        let (set, failure) = (self.set(names.clone()), self.repeated(names.clone(), kind));
        self.recorder.require_if(names.count() > 1, &ARE_DISTINCT, &[set], failure);
    }

    fn repeated(&self, names: impl Iterator<Item = Name>, kind: &str) -> Option<Failure> {
        let (name, earlier) = first_repeat(names)?;
        let message = format!("there are two {kind} named `{}`", self.text(name));
        Some(Failure::new(name.span, message).label("the second").related(earlier.span, "the first"))
    }

    fn redeclared(&self, name: Name, earlier: Span) -> Failure {
        Failure::new(name.span, format!("`{}` is already declared", self.text(name)))
            .label("declared again")
            .related(earlier, "first declared here")
    }

    /// The error for a type or a routine that is declared only further down.
    fn declared_later(&self, name: Name, place: Span) -> Failure {
        Failure::new(name.span, format!("`{}` is used before it is declared", self.text(name)))
            .related(place, "declared here")
            .help("move its declaration up, unless the two need each other")
            .note(super::ONLY_IN_COURSE)
    }
}
