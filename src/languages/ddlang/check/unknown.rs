//! Errors that come from a declaration which is missing, or from a representation which is hidden.

use rustc_hash::FxHashSet;

use super::Checker;
use crate::derivation::{Failure, Term};
use crate::languages::common::nearest;
use crate::languages::ddlang::ONLY_IN_COURSE;
use crate::languages::ddlang::syntax::{Item, Name};
use crate::languages::ddlang::types::{ARRAY, POINTER, TYPE_VARIABLE};
use crate::text::listed;

const MOST_OPERATIONS: usize = 16;
pub const BRING_IT_IN: &str = "declare it, or name the file that does with `--with FILE`";

#[derive(Default)]
pub struct Missing {
    /// The undeclared types that have had their error. What is done with their values gets no other.
    pub types: FxHashSet<Term>,
    /// Likewise each abstract type that was taken for something else, with that if it is abstract too.
    confusions: FxHashSet<[Option<usize>; 2]>,
}

fn declared_in<'a>(text: &'a str, kinds: [&str; 2]) -> Vec<&'a str> {
    let declared = text
        .lines()
        .filter_map(|line| line.trim_start().split_once(' ').filter(|(kind, _)| kinds.contains(kind)));
    declared.filter_map(|(_, rest)| rest.split(['(', ' ']).next()).collect()
}

impl Checker<'_> {
    /// Whether this is a type variable in the course's library, which a program's type of that name must not capture.
    pub(super) fn is_variable_of_library(&self, name: Name) -> bool {
        let text = self.text(name);
        *self.recorder.sources.file(name.span).text == *self.library
            && text.len() == 1
            && text.starts_with(char::is_uppercase)
            && !self.built_in(["type", "spec"]).contains(&text)
    }

    /// The names that follow one of these words in the course's library.
    pub(super) fn built_in(&self, kinds: [&str; 2]) -> Vec<&str> {
        declared_in(self.library, kinds)
    }

    /// The name of a type variable that was surely meant as a declared type, since it is a whole word.
    pub(super) fn word_in(&self, ty: Term) -> Option<Term> {
        let terms = &self.recorder.terms;
        let &name = terms.parts(terms.resolve(ty), &TYPE_VARIABLE)?.first()?;
        (terms.text(name).chars().filter(|letter| letter.is_alphabetic()).count() > 1).then_some(name)
    }

    /// Says what is special about the type that was found and the one that is needed. None if that has been said.
    pub(super) fn about_types(&mut self, failure: Failure, types: [Term; 2]) -> Option<Failure> {
        if let Some(name) = types.iter().find_map(|&ty| self.word_in(ty)) {
            let text = self.recorder.terms.text(name);
            let note = format!("undeclared, `{text}` counts as a type variable, of which nothing is known");
            let failure = Failure { help: vec![BRING_IT_IN.to_owned()], notes: vec![note], ..failure };
            return self.missing.types.insert(name).then_some(failure);
        }
        let types = types.map(|ty| self.recorder.terms.solved(ty));
        let hidden = types
            .map(|ty| self.declaration_of(ty).map(|(index, _)| index).filter(|&index| self.is_hidden(index)));
        let is_look_inside = types[0] == types[1]
            || types.iter().any(|&ty| {
                [&POINTER, &ARRAY].iter().any(|form| self.recorder.terms.parts(ty, form).is_some())
            });
        let index = match hidden {
            [Some(found), Some(wanted)] if found != wanted => found,
            [Some(index), _] | [_, Some(index)]
                if is_look_inside || self.declared[index].is_sealed && hidden[0] != hidden[1] =>
            {
                index
            }
            _ => return Some(failure),
        };
        let other = hidden.into_iter().flatten().find(|&other| other != index);
        let is_explained =
            types.iter().any(|&ty| self.recorder.terms.has_unknown(ty)) && self.recorder.has_errors();
        if is_explained || !self.missing.confusions.insert([Some(index).min(other), Some(index).max(other)]) {
            return None;
        }
        let declared = &self.declared[index];
        let name = self.text(declared.syntax.name);
        let operations: Vec<_> =
            self.operations(declared.syntax.name).iter().map(|name| format!("`{name}`")).collect();
        let failure = Failure { help: Vec::new(), notes: Vec::new(), ..failure };
        let failure =
            failure.note(format!("`{name}` is abstract: only its `implement` knows what it is made of"));
        let failure = failure.help_if(
            !operations.is_empty(),
            format!("the operations of `{name}` are {}", listed(&operations, "and")),
        );
        let place = if declared.is_sealed { "before the end of" } else { "with a `type` for it under" };
        Some(
            failure.help(format!(
                "if this routine implements `{name}`, put it {place} `implement {name} … where`"
            )),
        )
    }

    fn operations(&self, ty: Name) -> Vec<&str> {
        let mut names = match self.declarations.specs.get(&ty.term) {
            Some(spec) => spec.items.iter().filter_map(Item::head).map(|head| self.text(head.name)).collect(),
            None => {
                let mut specs = self.library.split("spec ");
                let own = specs.find(|spec| spec.split_whitespace().next() == Some(self.text(ty)));
                declared_in(own.map_or("", |own| own.split("\nend").next().unwrap_or(own)), ["fun", "proc"])
            }
        };
        names.truncate(MOST_OPERATIONS);
        names
    }

    /// `types` are those of the arguments, and the one that the result must have.
    pub(super) fn unknown_routine(
        &mut self,
        name: Name,
        is_function: bool,
        types: &[Term],
    ) -> Option<Failure> {
        let failure =
            self.routines.unknown(self.recorder, name, if is_function { "function" } else { "procedure" })?;
        let text = self.recorder.terms.text(name.term);
        if let Some(&place) = self.routine_places.get(&(name.term, None)) {
            return Some(self.declared_later(name, place));
        } else if let Some(place) = self.scope.declaration(name.term) {
            return Some(failure.related(place, "this is a variable").help("an array is indexed with `[…]`"));
        }
        if !self.missing.types.is_empty() && types.iter().any(|&ty| self.recorder.terms.has_unknown(ty)) {
            return None;
        } else if let Some(&ty) = types.iter().find(|&&ty| self.word_in(ty).is_some()) {
            return self.about_types(failure, [ty, ty]);
        }
        let built_in = self.built_in(["fun", "proc"]);
        // Students add the type to a name, as in `destroy_set`.
        let stems = [text.rsplit_once('_').map(|parts| parts.0), text.split_once('_').map(|parts| parts.1)];
        let stem = stems.into_iter().flatten().find(|stem| {
            built_in.contains(stem)
                && self
                    .built_in(["spec", "spec"])
                    .iter()
                    .any(|ty| text.split('_').any(|word| word.eq_ignore_ascii_case(ty)))
        });
        Some(
            match nearest(text, built_in)
                .filter(|&near| near == text || stem.is_none())
                .or(stem)
                .filter(|_| failure.help.is_empty() && self.recorder.wants_detail())
            {
                Some(near) if near == text && !self.is_course() => {
                    failure.help(BRING_IT_IN).note(ONLY_IN_COURSE)
                }
                Some(near) if near == text => failure
                    .note("the course's own is for a type that this file declares anew")
                    .help(BRING_IT_IN),
                Some(near) if self.is_course() => {
                    failure.help(format!("did you mean `{near}`? If not, {BRING_IT_IN}"))
                }
                _ => failure.help(BRING_IT_IN),
            },
        )
    }
}
