//! What declared types stand for: synonyms, fields, and types that hold themselves.

use rustc_hash::FxHashSet;

use super::Checker;
use crate::derivation::Term;
use crate::languages::ddlang::syntax::Definition;
use crate::languages::ddlang::types::{ABSTRACT, APPLIED, ARRAY, NAMED, POINTER};
use crate::limits::deep;

/// The state of a result that may depend on itself.
pub enum Progress<T> {
    New,
    Started,
    Done(T),
}

impl Checker<'_> {
    pub(super) fn named(&mut self, name: Term, arguments: &[Term]) -> Term {
        let is_abstract = |&index: &usize| {
            self.declared[index].is_sealed
                || matches!(self.declared[index].syntax.definition, Definition::Abstract)
        };
        let form = match arguments {
            [] => &NAMED,
            [_] if self.types.get(name).is_some_and(is_abstract) => &ABSTRACT,
            _ => &APPLIED,
        };
        self.make(form, &[&[name], arguments].concat())
    }

    /// The declaration that `ty` names, and its arguments.
    pub(super) fn declaration_of(&self, ty: Term) -> Option<(usize, Vec<Term>)> {
        let terms = &self.recorder.terms;
        let (name, arguments) =
            [&NAMED, &APPLIED, &ABSTRACT].iter().find_map(|form| terms.parts(ty, form))?.split_first()?;
        Some((*self.types.get(*name)?, arguments.to_vec()))
    }

    /// `ty` with its synonyms replaced by what they stand for.
    pub(super) fn expand(&mut self, ty: Term) -> Term {
        let terms = &self.recorder.terms;
        let Some(form) =
            terms.form(ty).filter(|&form| [&POINTER, &ARRAY, &NAMED, &APPLIED, &ABSTRACT].contains(&form))
        else {
            return ty;
        };
        if let Some(&expanded) = self.expansions.get(&ty) {
            return expanded;
        }
        let mut parts = terms.arguments(ty).to_vec();
        parts.iter_mut().for_each(|part| *part = deep(|| self.expand(*part)));
        let mut expanded = self.make(form, &parts);
        if let Some((index, arguments)) = self.declaration_of(expanded)
            && let Some(meaning) = self.meaning(index).filter(|_| !self.declared[index].is_recursive)
        {
            expanded = self.instantiate(index, meaning, &arguments);
        }
        self.expansions.insert(ty, expanded);
        expanded
    }

    /// Whether nothing is known here of a declared type but its name.
    pub(super) fn is_hidden(&self, index: usize) -> bool {
        let declared = &self.declared[index];
        matches!(declared.syntax.definition, Definition::Abstract)
            || declared.is_sealed && self.open_type != Some(declared.syntax.name.term)
    }

    /// What a synonym stands for, unless that is being worked out.
    fn meaning(&mut self, index: usize) -> Option<Term> {
        let is_hidden = self.is_hidden(index);
        let declared = &mut self.declared[index];
        match declared.expansion {
            _ if declared.is_ambiguous => Some(Term::UNKNOWN),
            _ if is_hidden || !matches!(declared.syntax.definition, Definition::Synonym(_)) => None,
            _ if declared.holds_itself => Some(Term::UNKNOWN),
            Progress::Done(meaning) => Some(meaning),
            Progress::Started => {
                declared.is_recursive = true;
                None
            }
            Progress::New => {
                declared.expansion = Progress::Started;
                let written = declared.parts[0];
                let meaning = deep(|| self.expand(written));
                self.declared[index].expansion = Progress::Done(meaning);

                let declared = &self.declared[index];
                if !declared.is_sealed && !declared.is_recursive {
                    let ty = self.named(declared.syntax.name.term, &declared.parameters.clone());
                    // What it stands for outside an `implement` counts most.
                    let known = self.recorder.declared_types.synonyms.entry(ty).or_insert(meaning);
                    *known = if self.open_type.is_none() { meaning } else { *known };
                }
                Some(meaning)
            }
        }
    }

    fn instantiate(&mut self, index: usize, ty: Term, arguments: &[Term]) -> Term {
        let replacements: Vec<_> =
            self.declared[index].parameters.iter().copied().zip(arguments.iter().copied()).collect();
        self.recorder.terms.substitute(ty, &replacements)
    }

    /// `ty`, with the recursive synonym at its top replaced.
    pub(super) fn unfold(&mut self, mut ty: Term) -> Term {
        while let Some((index, arguments)) = self.declaration_of(ty)
            && let Some(meaning) = self.meaning(index)
        {
            ty = self.instantiate(index, meaning, &arguments);
        }
        self.recorder.terms.resolve(ty)
    }

    pub(super) fn field_type(&mut self, tuple: Term, field: Term) -> Option<Term> {
        let (index, arguments) = self.declaration_of(tuple).filter(|&(index, _)| !self.is_hidden(index))?;
        let written = *self.declared[index].fields.get(&field)?;
        let expanded = self.expand(written);
        Some(self.instantiate(index, expanded, &arguments))
    }

    /// Marks one type of each cycle that passes through no pointer.
    pub(super) fn find_cycles(&mut self, index: usize) {
        match self.declared[index].held {
            Progress::Done(_) => {}
            Progress::Started => self.declared[index].holds_itself = true,
            Progress::New => {
                self.declared[index].held = Progress::Started;
                let (mut pending, mut reached) = (self.declared[index].parts.clone(), FxHashSet::default());
                while let Some(ty) = pending.pop() {
                    if !reached.insert(ty) {
                        continue;
                    }
                    pending.extend(self.recorder.terms.parts(ty, &ARRAY).and_then(<[_]>::last));
                    if let Some((other, arguments)) = self.declaration_of(ty) {
                        deep(|| self.find_cycles(other));
                        if let Progress::Done(held) = &self.declared[other].held {
                            pending
                                .extend(arguments.iter().zip(held).filter(|pair| *pair.1).map(|pair| pair.0));
                        }
                    }
                }
                let declared = &mut self.declared[index];
                declared.held =
                    Progress::Done(declared.parameters.iter().map(|own| reached.contains(own)).collect());
            }
        }
    }
}
