//! FV, AV and RV, gathered where the variable rules apply, and φ.

use rustc_hash::FxHashSet;

use super::Checker;
use crate::derivation::{Failure, Status, Term};
use crate::languages::common::{EMPTY_CONTEXT, EQUAL};
use crate::languages::ddlang::rules::declarations as rule;
use crate::languages::ddlang::syntax::{Name, Role};
use crate::languages::ddlang::types::{
    BOTH, DISJOINT, INCLUDED, INCLUDED_IN_BOTH, PHI, POINTER, SET, WITH_SETS,
};
use crate::source::Span;

/// What one occurrence does to the variable at its root.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Read,
    Write,
    ReadWrite,
    /// In the course, freeing a pointer or assigning through it: a use that is no assignment and no forbidden read.
    Follow,
    /// An argument of a call that is already wrong.
    Unknown,
}

#[derive(Clone, Copy)]
pub struct Variable {
    pub name: Name,
    pub role: Role,
    pub ty: Term,
    /// How π shows a bound.
    pub entry: Option<Term>,
    /// Where the variable is declared that a counter hides.
    pub hides: Option<Span>,
    /// Whether a `var` has it as a bound. That is a use, but no occurrence in a statement.
    pub sizes_an_array: bool,
    occurs: bool,
    pub has_value: bool,
    read: Option<Span>,
    /// The first read at which it may have no value.
    early_read: Option<Span>,
    pub assigned: Option<Span>,
    is_followed: bool,
    /// Whether an error elsewhere may hide a use.
    is_in_doubt: bool,
    /// Whether it was passed where it does not belong, so that it may only seem to be assigned.
    is_misplaced: bool,
    /// Whether it shares its name, so that no use is surely its own.
    pub is_ambiguous: bool,
}

/// The mistakes of a routine that may stand where a use of one of its variables was meant.
#[derive(Default)]
pub struct Strays {
    undeclared: Vec<Variable>,
    is_read: bool,
    is_assigned: bool,
    pub lacks_argument: bool,
}

/// What a condition of φ asks of a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Demand {
    Mentioned,
    Read,
    Assigned,
    NotRead,
    NotAssigned,
}

/// The roles that each condition after the first is about, with what it asks.
const CONDITIONS: [(Role, &[Demand]); 7] = [
    (Role::Local, &[Demand::Read, Demand::Assigned]),
    (Role::Bound, &[Demand::NotAssigned]),
    (Role::Argument, &[Demand::NotAssigned]),
    (Role::Result, &[Demand::Assigned]),
    (Role::In, &[Demand::NotAssigned, Demand::Read]),
    (Role::Out, &[Demand::NotRead, Demand::Assigned]),
    (Role::InOut, &[Demand::Read, Demand::Assigned]),
];

impl Variable {
    pub fn new(name: Name, role: Role, ty: Term) -> Self {
        Self {
            name,
            role,
            ty,
            entry: None,
            hides: None,
            sizes_an_array: false,
            occurs: false,
            has_value: false,
            read: None,
            early_read: None,
            assigned: None,
            is_followed: false,
            is_in_doubt: false,
            is_misplaced: false,
            is_ambiguous: false,
        }
    }

    pub fn access(&mut self, access: Access, place: Span) {
        if matches!(access, Access::Read | Access::ReadWrite) {
            self.read.get_or_insert(place);
            self.early_read = self.early_read.or((!self.has_value).then_some(place));
        }
        if matches!(access, Access::Write | Access::ReadWrite) {
            self.assigned.get_or_insert(place);
        }
        self.occurs = true;
        self.is_followed |= access == Access::Follow;
        self.is_in_doubt |= access == Access::Unknown;
    }

    pub fn doubt(&mut self) {
        self.is_in_doubt = true;
    }

    pub fn excuse_uses(&mut self) {
        self.is_misplaced = true;
    }

    pub fn excuse(&mut self) {
        self.is_ambiguous = true;
    }

    pub fn is_mentioned(&self) -> bool {
        self.meets(Demand::Mentioned)
    }

    fn meets(&self, demand: Demand) -> bool {
        match demand {
            Demand::Mentioned => self.occurs,
            Demand::Read => self.read.is_some() || self.is_followed,
            Demand::Assigned => self.assigned.is_some(),
            Demand::NotRead => self.early_read.is_none(),
            Demand::NotAssigned => self.assigned.is_none(),
        }
    }

    fn is_excused_from(&self, demand: Demand) -> bool {
        self.is_misplaced || self.is_in_doubt && !matches!(demand, Demand::NotRead | Demand::NotAssigned)
    }
}

impl Strays {
    pub fn add(&mut self, name: Name, access: Access) {
        let mut variable = Variable::new(name, Role::Local, Term::UNKNOWN);
        variable.access(access, name.span);
        self.undeclared.push(variable);
        self.is_read |= access != Access::Write;
        self.is_assigned |= !matches!(access, Access::Read | Access::Follow);
    }

    fn may_hide(&self, demand: Demand) -> bool {
        match demand {
            Demand::NotRead | Demand::NotAssigned => false,
            _ if self.lacks_argument => true,
            Demand::Mentioned => self.is_read || self.is_assigned,
            Demand::Read => self.is_read,
            Demand::Assigned => self.is_assigned,
        }
    }
}

impl Role {
    fn in_words(self) -> &'static str {
        match self {
            Self::Argument => "argument",
            Self::Result => "result",
            Self::In => "`in` parameter",
            Self::Out => "`out` parameter",
            Self::InOut => "`in/out` parameter",
            Self::Bound => "bound",
            Self::Local => "variable",
            Self::Counter => "counter",
        }
    }
}

impl Checker<'_> {
    pub(super) fn usage(&mut self, span: Span, is_function: bool) {
        self.recorder.begin(if is_function { &rule::FUNCTION_USAGE } else { &rule::PROCEDURE_USAGE }, span);
        let all = self.set_of(false, |_| true);
        let [free, read, assigned] = [Demand::Mentioned, Demand::Read, Demand::Assigned]
            .map(|demand| self.set_of(true, |variable| variable.meets(demand)));
        let sets = self.make(&EQUAL, &[all, free]);
        self.condition(0, sets, None, &[Demand::Mentioned]);
        for number in if is_function { &[1, 2, 3, 4][..] } else { &[1, 2, 5, 6, 7] } {
            let (role, demands) = CONDITIONS[number - 1];
            let own = self.set_of(false, |variable| variable.role == role);
            let sets = match role {
                Role::Local | Role::InOut => self.make(&INCLUDED_IN_BOTH, &[own, read, assigned]),
                Role::Result => self.make(&INCLUDED, &[own, assigned]),
                Role::In | Role::Out => {
                    // In the course this is RV′.
                    let truly_read = self.set_of(true, |variable| !variable.meets(Demand::NotRead));
                    let (needed, forbidden) =
                        if role == Role::In { (read, assigned) } else { (assigned, truly_read) };
                    let halves =
                        [self.make(&INCLUDED, &[own, needed]), self.make(&DISJOINT, &[own, forbidden])];
                    self.make(&BOTH, &halves)
                }
                _ => self.make(&DISJOINT, &[own, assigned]),
            };
            self.condition(*number, sets, Some(role), demands);
        }
        self.recorder.conclude(&PHI, &[Term::HERE]);
    }

    fn set_of(&mut self, with_undeclared: bool, belongs: impl Fn(&Variable) -> bool) -> Term {
        let all = self.variables.iter().chain(self.strays.undeclared.iter().filter(|_| with_undeclared));
        let members = all.filter(|variable| variable.role != Role::Counter && belongs(variable));
        let mut seen = FxHashSet::default();
        let names: Vec<_> =
            members.map(|variable| variable.name.term).filter(|&name| seen.insert(name)).collect();
        self.make(if names.is_empty() { &EMPTY_CONTEXT } else { &SET }, &names)
    }

    /// One premise of φ, about the variables with a role, or about all of them.
    fn condition(&mut self, number: usize, sets: Term, role: Option<Role>, demands: &[Demand]) {
        let is_concerned =
            |variable: &&Variable| role.map_or(variable.role != Role::Counter, |role| variable.role == role);
        let mut status = if role.is_none() && !self.strays.undeclared.is_empty() {
            Status::Skipped
        } else {
            Status::Holds
        };
        let mut failures = Vec::new();
        for variable in self.variables.iter().filter(is_concerned) {
            if variable.is_ambiguous {
                status = status.max(Status::Skipped);
                continue;
            }
            let Some(&demand) = demands.iter().find(|&&demand| !variable.meets(demand)) else { continue };
            if variable.sizes_an_array
                && matches!(demand, Demand::Mentioned | Demand::Read)
                && (variable.role == Role::Bound || self.is_course())
            {
                status = status.max(Status::Waived);
                continue;
            } else if variable.is_excused_from(demand) || self.strays.may_hide(demand) {
                status = status.max(Status::Skipped);
                continue;
            }
            let is_error = self.is_enforced(variable.role, demand);
            status = status.max(if is_error { Status::Failed } else { Status::Waived });
            // Of an unused variable, the condition on its role says more than the first one does.
            if demand != Demand::Mentioned || matches!(variable.role, Role::Argument | Role::Bound) {
                let failure = self.misuse(variable, demand);
                failures.push(if is_error { failure } else { failure.warning() });
            }
        }
        let statement = match rule::CONDITIONS[number] {
            rule::UNREAD_OUTPUTS if self.is_course() => rule::OUTPUTS_ONLY_FOLLOWED,
            condition => condition,
        };
        let statement = self.recorder.terms.notation(statement);
        match status {
            Status::Holds => self.recorder.condition(&WITH_SETS, &[statement, sets]),
            _ => {
                let judgment = self.make(&WITH_SETS, &[statement, sets]);
                self.recorder.judge(judgment, status, failures);
            }
        }
    }

    fn is_enforced(&self, role: Role, demand: Demand) -> bool {
        match (role, demand) {
            (_, Demand::NotRead | Demand::NotAssigned) | (Role::Result, Demand::Assigned) => true,
            (Role::Bound, _) => false,
            _ => !self.is_course(),
        }
    }

    fn misuse(&self, variable: &Variable, demand: Demand) -> Failure {
        let subject = format!("the {} `{}`", variable.role.in_words(), self.text(variable.name));
        let forbidden = |place: Option<Span>, verb: &str| {
            Failure::new(place, format!("{subject} must not be {verb}"))
                .label(format!("{verb} here"))
                .related(variable.name.span, "declared here")
        };
        let missing = |verb: &str| {
            Failure::new(variable.name.span, format!("{subject} is never {verb}")).label("declared here")
        };
        let is_pointer = self.recorder.terms.parts(variable.ty, &POINTER).is_some() && !self.is_course();
        match (demand, variable.role) {
            (Demand::NotAssigned, _) if is_pointer => forbidden(variable.assigned, "assigned")
                .note("freeing a pointer, or assigning through it, counts as assigning it")
                .help("make it an `in/out` parameter of a procedure"),
            (Demand::NotAssigned, Role::In) => {
                forbidden(variable.assigned, "assigned").help("declare it `in/out`, or work on a local copy")
            }
            (Demand::NotAssigned, _) => forbidden(variable.assigned, "assigned").help("work on a local copy"),
            (Demand::NotRead, _) if self.is_course() => Failure::new(
                variable.early_read,
                format!("{subject} is read where it may not be assigned yet"),
            )
            .label("read here")
            .related(variable.name.span, "declared here")
            .help("assign it first, on every way that leads here; or declare it `in/out`"),
            (Demand::NotRead, _) => {
                forbidden(variable.read, "read").help("declare it `in/out`, or compute in a local variable")
            }
            (Demand::Assigned, Role::Result | Role::Out) => {
                missing("assigned").help(format!("give it a value: `{} := …`", self.text(variable.name)))
            }
            _ if !variable.is_mentioned() => missing("used"),
            (Demand::Assigned, role) => {
                missing("assigned").help_if(role == Role::InOut && !variable.is_followed, "declare it `in`")
            }
            (_, role) => missing("read").help_if(role == Role::InOut, "declare it `out`"),
        }
    }
}
