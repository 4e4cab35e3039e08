//! FV, AV and RV, gathered where the variable rules apply, and φ.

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
    /// A use that is no assignment and no forbidden read: a bound in a type, or, in the course, freeing a pointer or
    /// assigning through it.
    Follow,
    /// An argument of a call that is already wrong.
    Unknown,
}

#[derive(Clone, Copy)]
pub struct Variable {
    pub name: Name,
    pub role: Role,
    pub ty: Term,
    /// The type with which π shows a bound.
    pub shown: Option<Term>,
    read: Option<Span>,
    pub assigned: Option<Span>,
    is_followed: bool,
    /// Whether an error elsewhere may hide a use.
    is_in_doubt: bool,
    /// Whether it shares its name, so that no use is surely its own.
    is_ambiguous: bool,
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
            shown: None,
            read: None,
            assigned: None,
            is_followed: false,
            is_in_doubt: false,
            is_ambiguous: false,
        }
    }

    pub fn access(&mut self, access: Access, place: Span) {
        if matches!(access, Access::Read | Access::ReadWrite) {
            self.read.get_or_insert(place);
        }
        if matches!(access, Access::Write | Access::ReadWrite) {
            self.assigned.get_or_insert(place);
        }
        self.is_followed |= access == Access::Follow;
        self.is_in_doubt |= access == Access::Unknown;
    }

    pub fn excuse(&mut self) {
        (self.is_in_doubt, self.is_ambiguous) = (true, true);
    }

    pub fn is_mentioned(&self) -> bool {
        self.meets(Demand::Mentioned)
    }

    fn meets(&self, demand: Demand) -> bool {
        match demand {
            Demand::Mentioned => self.meets(Demand::Read) || self.meets(Demand::Assigned),
            Demand::Read => self.read.is_some() || self.is_followed,
            Demand::Assigned => self.assigned.is_some(),
            Demand::NotRead => self.read.is_none(),
            Demand::NotAssigned => self.assigned.is_none(),
        }
    }

    fn is_excused_from(&self, demand: Demand) -> bool {
        if matches!(demand, Demand::NotRead | Demand::NotAssigned) {
            self.is_ambiguous
        } else {
            self.is_in_doubt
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
        let all = self.set_of(|_| true);
        let [free, read, assigned] = [Demand::Mentioned, Demand::Read, Demand::Assigned]
            .map(|demand| self.set_of(|variable| variable.meets(demand)));
        let sets = self.make(&EQUAL, &[all, free]);
        self.condition(0, sets, None, &[Demand::Mentioned]);
        for number in if is_function { &[1, 2, 3, 4][..] } else { &[1, 2, 5, 6, 7] } {
            let (role, demands) = CONDITIONS[number - 1];
            let own = self.set_of(|variable| variable.role == role);
            let sets = match role {
                Role::Local | Role::InOut => self.make(&INCLUDED_IN_BOTH, &[own, read, assigned]),
                Role::Result => self.make(&INCLUDED, &[own, assigned]),
                Role::In | Role::Out => {
                    // An `out` pointer that is only followed is not read.
                    let truly_read = self.set_of(|variable| !variable.meets(Demand::NotRead));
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

    fn set_of(&mut self, belongs: impl Fn(&Variable) -> bool) -> Term {
        let members =
            self.variables.iter().filter(|variable| variable.role != Role::Counter && belongs(variable));
        let names: Vec<_> = members.map(|variable| variable.name.term).collect();
        self.make(if names.is_empty() { &EMPTY_CONTEXT } else { &SET }, &names)
    }

    /// One premise of φ, about the variables with a role, or about all of them.
    fn condition(&mut self, number: usize, sets: Term, role: Option<Role>, demands: &[Demand]) {
        let is_concerned =
            |variable: &&Variable| role.map_or(variable.role != Role::Counter, |role| variable.role == role);
        let mut status =
            if role.is_none() && self.has_undeclared_variable { Status::Skipped } else { Status::Holds };
        let mut failures = Vec::new();
        for variable in self.variables.iter().filter(is_concerned) {
            let Some(&demand) = demands.iter().find(|&&demand| !variable.meets(demand)) else { continue };
            if variable.is_excused_from(demand) {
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
        let statement = self.recorder.terms.notation(rule::CONDITIONS[number]);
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
