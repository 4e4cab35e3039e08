//! FV, AV and RV by the draft's equations, and the sets that a routine declares.

use std::collections::BTreeSet;

use super::phrases::{
    ARROW, ASSIGN, BOUNDS, CALL, FOR, FUNCTION, INDEX, MODED, PROCEDURE, PROCEDURE_CALL, VAR,
};
use super::{LITERAL, Program};
use crate::derivation::{Head, Term};
use crate::languages::ddlang::types::{DEREFERENCE, SELECTION};

pub type Set = BTreeSet<Term>;

#[derive(Default)]
pub struct Uses {
    pub free: Set,
    pub assigned: Set,
    pub read: Set,
    /// In the course: the pointers that are freed or assigned through.
    pub followed: Set,
    /// Whether there is a call that fits no routine, so that only `free` is defined.
    pub is_in_doubt: bool,
}

impl Program<'_, '_> {
    pub fn uses(&self, statements: Term) -> Uses {
        let mut uses = Uses::default();
        self.gather(statements, &mut uses);
        uses
    }

    fn gather(&self, phrase: Term, uses: &mut Uses) {
        let terms = &*self.scene.terms;
        let is = |form| terms.form(phrase) == Some(form);
        match *terms.arguments(phrase) {
            _ if is(&LITERAL) || is(&VAR) => {}
            [] => {
                let is_variable =
                    terms.text(phrase).starts_with(|first: char| first.is_alphabetic() || first == '_');
                if is_variable && (self.name_space().contains(&phrase) || !self.is_constant(phrase)) {
                    uses.free.insert(phrase);
                    uses.read.insert(phrase);
                }
            }
            [v, e] if is(&ASSIGN) => {
                self.assign(v, false, uses);
                self.gather(e, uses);
            }
            [name, v] if is(&PROCEDURE_CALL) && ["alloc", "free"].contains(&terms.text(name)) => {
                self.assign(v, terms.text(name) == "free", uses)
            }
            [name, ref arguments @ ..] if is(&PROCEDURE_CALL) => {
                let parameters = self.declared(name, &PROCEDURE).map(|head| &terms.arguments(head)[1..]);
                let parameters = parameters.filter(|parameters| parameters.len() == arguments.len());
                uses.is_in_doubt |= parameters.is_none() || self.count(name, true) > 1;
                for (place, &argument) in arguments.iter().enumerate() {
                    let mode = parameters
                        .map_or("in", |parameters| terms.text(terms.arguments(parameters[place])[0]));
                    if mode != "in" {
                        self.assign(argument, false, uses);
                    }
                    if mode != "out" {
                        self.gather(argument, uses);
                    }
                }
            }
            [counter, values, body] if is(&FOR) => {
                self.gather(values, uses);
                let inner = self.uses(body);
                uses.is_in_doubt |= inner.is_in_doubt;
                let outer = [&mut uses.free, &mut uses.assigned, &mut uses.read, &mut uses.followed];
                for (outer, inner) in
                    outer.into_iter().zip([inner.free, inner.assigned, inner.read, inner.followed])
                {
                    outer.extend(inner.into_iter().filter(|&name| name != counter));
                }
            }
            [v, _] if is(&SELECTION) || is(&ARROW) => self.gather(v, uses),
            [name, ref arguments @ ..] if is(&CALL) => {
                uses.is_in_doubt |= self.declared(name, &PROCEDURE).is_some();
                arguments.iter().for_each(|&argument| self.gather(argument, uses))
            }
            ref parts => parts.iter().for_each(|&part| self.gather(part, uses)),
        }
    }

    fn assign(&self, v: Term, is_followed: bool, uses: &mut Uses) {
        let terms = &*self.scene.terms;
        let is = |form| terms.form(v) == Some(form);
        match *terms.arguments(v) {
            [] => {
                uses.is_in_doubt |= self.is_constant(v);
                uses.free.insert(v);
                if is_followed && self.is_course() { &mut uses.followed } else { &mut uses.assigned }
                    .insert(v);
            }
            [array, ref indices @ ..] if is(&INDEX) => {
                self.assign(array, is_followed, uses);
                indices.iter().for_each(|&index| self.gather(index, uses));
            }
            [tuple, _] if is(&SELECTION) => self.assign(tuple, is_followed, uses),
            [pointer, ..] if is(&ARROW) || is(&DEREFERENCE) => self.assign(pointer, true, uses),
            _ => self.gather(v, uses),
        }
    }

    /// The parts of a phrase that have this form.
    fn all(&self, phrase: Term, form: &'static crate::derivation::Form) -> Vec<&[Term]> {
        let terms = &*self.scene.terms;
        match terms.parts(phrase, form) {
            Some(parts) => vec![parts],
            None => terms.arguments(phrase).iter().flat_map(|&part| self.all(part, form)).collect(),
        }
    }

    /// The parameters and the result of the routine around the step.
    pub fn parameters(&self) -> Vec<Term> {
        let terms = &*self.scene.terms;
        let entries = self.head().map_or(&[][..], |head| &terms.arguments(head)[1..]);
        entries.iter().map(|&entry| terms.arguments(entry)[terms.arguments(entry).len() - 2]).collect()
    }

    pub fn bounds(&self) -> Set {
        let terms = &*self.scene.terms;
        let is_variable = |&bound: &Term| {
            matches!(terms.head(bound), Head::Name(_))
                && !terms.text(bound).starts_with('\'')
                && self.enumeration_of(bound).is_none()
        };
        self.head()
            .into_iter()
            .flat_map(|head| self.all(head, &BOUNDS).concat())
            .filter(is_variable)
            .collect()
    }

    fn locals(&self) -> Set {
        let declarations = self.routine.into_iter().flat_map(|routine| self.all(routine, &VAR));
        declarations.flat_map(|parts| &parts[..parts.len() - 1]).copied().collect()
    }

    fn name_space(&self) -> Set {
        self.parameters().into_iter().chain(self.bounds()).chain(self.locals()).collect()
    }

    /// A set that a condition of φ names. `None` if an error leaves it undefined.
    pub fn set(&self, name: &str, uses: &Uses) -> Option<Set> {
        let terms = &*self.scene.terms;
        let with_mode = |mode| {
            let parameters = self.all(self.head().unwrap(), &MODED).into_iter();
            parameters.filter(|parts| terms.text(parts[0]) == mode).map(|parts| parts[1]).collect()
        };
        let mut parameters = self.parameters();
        let result = parameters.pop_if(|_| terms.form(self.head().unwrap()) == Some(&FUNCTION));
        Some(match name {
            "NameSpace" => self.name_space(),
            "π_loc" => self.locals(),
            "π_bound" => self.bounds(),
            "Arguments" => parameters.into_iter().collect(),
            "Result" => result.into_iter().collect(),
            "Inputs" => with_mode("in"),
            "Outputs" => with_mode("out"),
            "IO" => with_mode("in/out"),
            "FV" => uses.free.clone(),
            _ if uses.is_in_doubt => return None,
            "AV" => uses.assigned.clone(),
            "RV" => &uses.read | &uses.followed,
            "RV′" => uses.read.clone(),
            _ => unreachable!("φ names no set {name}"),
        })
    }
}
