//! The types that a program names, for a language that declares types.

use rustc_hash::{FxHashMap, FxHashSet};

use super::key::{Key, part};
use crate::derivation::{DeclaredTypes, Derivation, FormKind, Head, Hole, Term, Terms};

#[derive(Default)]
pub struct TypeNames {
    arities: FxHashMap<Term, usize>,
    synonyms: FxHashMap<Term, Synonym>,
    /// The names that are entries of a context by themselves. Each may hide a declared type somewhere.
    parameters: FxHashSet<Term>,
    /// All names that stand in a type of the key.
    used: FxHashSet<Term>,
}

/// Another name for a type, which a writer may use in its place.
struct Synonym {
    parameters: Vec<Term>,
    meaning: Term,
}

impl TypeNames {
    /// `entries` are those of the key's contexts.
    pub fn new(derivation: &mut Derivation, key: &mut Key, entries: &[Term]) -> Self {
        let DeclaredTypes { arities, synonyms } = std::mem::take(&mut derivation.declared_types);
        let mut names = Self { arities, ..Self::default() };
        for (named, meaning) in synonyms {
            let [named, meaning] = [named, meaning].map(|ty| key.meanings.of(derivation, ty));
            let terms = &derivation.terms;
            let (&name, parameters) = terms.arguments(named).split_first().unwrap_or((&named, &[]));
            if !terms.has_unknown(meaning) {
                names.synonyms.insert(name, Synonym { parameters: parameters.to_vec(), meaning });
            }
        }

        let terms = &derivation.terms;
        let mut types: Vec<_> =
            key.steps.iter().filter_map(|step| part(terms, step.conclusion, Hole::Output)).collect();
        for &entry in entries {
            match terms.form(entry) {
                None => _ = names.parameters.insert(entry),
                Some(form) if form.kind != FormKind::Declaration => {
                    types.extend(terms.arguments(entry).last())
                }
                Some(_) => {}
            }
        }

        let mut seen = FxHashSet::default();
        while let Some(ty) = types.pop() {
            names.used.extend(matches!(terms.head(ty), Head::Name(_)).then_some(ty));
            types.extend(terms.arguments(ty).iter().filter(|&&inner| seen.insert(inner)));
        }
        names
    }

    pub fn is_parameter(&self, name: Term) -> bool {
        self.parameters.contains(&name)
    }

    pub fn is_type(&self, name: Term) -> bool {
        self.arities.contains_key(&name)
            || self.synonyms.contains_key(&name)
            || self.is_parameter(name)
            || self.used.contains(&name)
    }

    /// What a name with its arguments stands for. If they are too many or too few, the error has how many it takes.
    pub fn meaning(&self, terms: &mut Terms, ty: Term) -> Result<Term, usize> {
        let (name, arguments) = terms.arguments(ty).split_first().unwrap_or((&ty, &[]));
        if self.is_parameter(*name) {
            return Ok(ty);
        }

        match (self.arities.get(name), self.synonyms.get(name)) {
            (Some(&arity), _) if arity != arguments.len() => Err(arity),
            (_, Some(synonym)) if synonym.parameters.len() == arguments.len() => {
                let swaps: Vec<_> =
                    synonym.parameters.iter().copied().zip(arguments.iter().copied()).collect();
                Ok(terms.substitute(synonym.meaning, &swaps))
            }
            _ => Ok(ty),
        }
    }
}
