//! FV, AV and RV by the draft's equations, and the sets that a routine declares.

use std::collections::{BTreeMap, BTreeSet};

use super::program::Program;
use crate::derivation::{Form, Term};
use crate::languages::ddlang::phrases::{
    ARROW, ASSIGN, BACKTICKS, CALL, DO, FOR, FUNCTION, GETENV, GUARD, GUARDS, INDEX, LITERAL, MODED,
    OTHERWISE, PROCEDURE, PROCEDURE_CALL, THEN, THEN_ELIF, THEN_ELSE, VAR, WHILE,
};
use crate::languages::ddlang::types::{ARRAY, DEREFERENCE, IF, SELECTION, STATEMENTS};

pub type Set = BTreeSet<Term>;

#[derive(Default)]
pub struct Uses {
    pub free: Set,
    pub assigned: Set,
    pub read: Set,
    /// In the course: the pointers that are freed or assigned through.
    pub followed: Set,
    /// Those that are read where they may have no value yet.
    pub early: Set,
    /// Whether there is a call that fits no routine, so that only `free` is defined.
    pub is_in_doubt: bool,
}

impl Program<'_, '_> {
    pub fn uses(&self, statements: Term) -> Uses {
        let mut uses = Uses::default();
        self.gather(statements, &mut uses);
        uses
    }

    /// `valued` has each variable that surely has a value, and whether a part of it gave it that.
    pub fn early_reads(&self, phrase: Term, valued: &mut BTreeMap<Term, bool>, early: &mut Set) {
        let terms = &*self.scene.terms;
        let is_one = |forms: &[&Form]| terms.form(phrase).is_some_and(|form| forms.contains(&form));
        let mut after = |part, before: &BTreeMap<Term, bool>| {
            let mut own = before.clone();
            self.early_reads(part, &mut own, early);
            own
        };
        match *terms.arguments(phrase) {
            ref parts if is_one(&[&STATEMENTS, &IF]) => {
                parts.iter().for_each(|&part| *valued = after(part, valued))
            }
            [guard, body] if is_one(&[&THEN, &GUARD, &WHILE, &DO]) => {
                _ = [guard, body].map(|part| after(part, valued))
            }
            [guard, first, second] if is_one(&[&THEN_ELSE, &THEN_ELIF, &OTHERWISE, &GUARDS]) => {
                let [_, first, second] = [guard, first, second].map(|part| after(part, valued));
                *valued = first.into_iter().filter(|(name, _)| second.contains_key(name)).collect();
            }
            [counter, values, body] if is_one(&[&FOR]) => {
                after(values, valued);
                let mut inside = valued.clone();
                inside.insert(counter, false);
                let filled: Vec<_> = after(body, &inside)
                    .into_iter()
                    .filter(|&(name, is_part)| is_part && !valued.contains_key(&name))
                    .collect();
                valued.extend(filled);
            }
            ref names if is_one(&[&VAR]) => names.iter().for_each(|name| _ = valued.remove(name)),
            ref parts => {
                let uses = self.uses(phrase);
                early.extend(uses.read.iter().filter(|name| !valued.contains_key(name)));
                let is_part = is_one(&[&ASSIGN]) && terms.form(parts[0]).is_some();
                uses.assigned
                    .intersection(&self.name_space())
                    .for_each(|&name| _ = valued.entry(name).or_insert(is_part));
            }
        }
    }

    fn gather(&self, phrase: Term, uses: &mut Uses) {
        let terms = &*self.scene.terms;
        let is = |form| terms.form(phrase) == Some(form);
        match *terms.arguments(phrase) {
            _ if is(&LITERAL) || is(&VAR) || is(&GETENV) => {}
            [left, _, right] if is(&BACKTICKS) => {
                [left, right].into_iter().for_each(|operand| self.gather(operand, uses))
            }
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
    fn all(&self, phrase: Term, form: &'static Form) -> Vec<&[Term]> {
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
        let (terms, mut ranges) = (&*self.scene.terms, Vec::new());
        let mut pending = Vec::from_iter(self.head());
        while let Some(phrase) = pending.pop() {
            ranges
                .extend(terms.parts(phrase, &ARRAY).into_iter().flat_map(|parts| &parts[..parts.len() - 1]));
            pending.extend(terms.arguments(phrase));
        }
        let ranges = ranges.into_iter();
        ranges
            .flat_map(|bound| self.names_in(bound))
            .filter(|&name| self.enumeration_of(name).is_none())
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
            "RV′" => uses.early.clone(),
            _ => unreachable!("φ names no set {name}"),
        })
    }
}
