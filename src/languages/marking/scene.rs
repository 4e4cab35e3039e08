//! What the code that decides a side condition can ask of a step.

use rustc_hash::FxHashSet;

use super::part;
use crate::derivation::{Fact, Form, FormKind, Head, Hole, Scene, Term, Terms};
use crate::languages::common::LOOKUP;

impl Scene<'_> {
    /// The term of a metavariable, once nothing in it is open.
    pub fn get(&self, metavariable: &str) -> Option<Term> {
        self.bound.get(&self.calculus.spell(metavariable)).filter(|&term| !self.terms.has_any(term))
    }

    /// `x₁`, `x₂` and so on, once nothing in them is open.
    pub fn all(&self, name: &str) -> Option<Vec<Term>> {
        Some(self.bound.all(&self.calculus.spell(name)))
            .filter(|all| all.iter().all(|&term| !self.terms.has_any(term)))
    }

    pub fn number(&self, metavariable: &str) -> Option<i64> {
        if let Head::Number(number) = self.terms.head(self.get(metavariable)?) { Some(number) } else { None }
    }

    pub fn is_number(&self, metavariable: &str) -> Option<bool> {
        Some(matches!(self.terms.head(self.get(metavariable)?), Head::Number(_)))
    }

    pub fn is(&self, metavariable: &str, form: &'static Form) -> Option<bool> {
        Some(self.terms.form(self.get(metavariable)?) == Some(form))
    }

    pub fn subject(&self) -> Option<Term> {
        part(self.terms, self.conclusion, Hole::Subject).filter(|&subject| !self.terms.has_any(subject))
    }

    pub fn decided(&mut self, is_true: bool, form: &'static Form, parts: &[Term]) -> Option<Fact> {
        let condition = self.terms.make(form, parts);
        Some(if is_true { Fact::True(condition) } else { Fact::False(condition) })
    }

    /// A condition whose last part is the result of an operation. It is false if there is none.
    pub fn computed(&mut self, form: &'static Form, operands: &[Term], result: Option<Term>) -> Option<Fact> {
        self.decided(result.is_some(), form, &[operands, &[result.unwrap_or(Term::ANY)]].concat())
    }

    /// `Γ(x) = v`, for the metavariables of the context and the name.
    pub fn lookup(&mut self, context: &str, name: &str) -> Option<Fact> {
        self.lookup_of(context, self.get(name)?)
    }

    pub fn lookup_of(&mut self, context: &str, name: Term) -> Option<Fact> {
        let context = self.get(context)?;
        self.computed(&LOOKUP, &[context, name], look_up(self.terms, context, name))
    }

    /// Whether the conclusion's subject lacks the name that a metavariable stands for.
    pub fn is_new(&self, metavariable: &str) -> Option<bool> {
        let name = self.get(metavariable)?;
        Some(!has_part(self.terms, self.subject()?, |part| part == name))
    }
}

/// The entries of a context, the latest first.
pub fn entries(terms: &Terms, mut context: Term) -> Vec<Term> {
    let is_context = |term| matches!(terms.form(term), Some(Form { kind: FormKind::Context { .. }, .. }));
    let mut entries = Vec::new();
    while let (true, &[earlier, entry]) = (is_context(context), terms.arguments(context)) {
        entries.push(entry);
        context = earlier;
    }
    entries
}

/// What a reader finds for a name, who can only go by its spelling.
pub fn look_up(terms: &Terms, context: Term, name: Term) -> Option<Term> {
    let is_notation = |term| matches!(terms.head(term), Head::Notation(_));
    let is_it = |key| terms.text(key) == terms.text(name) && is_notation(key) == is_notation(name);
    entries(terms, context).into_iter().find_map(|entry| match *terms.arguments(entry) {
        [key, meaning] if is_it(key) => Some(meaning),
        _ => None,
    })
}

/// Whether a term, or anything in it, passes the test.
pub fn has_part(terms: &Terms, whole: Term, is_it: impl Fn(Term) -> bool) -> bool {
    let (mut pending, mut seen) = (vec![whole], FxHashSet::default());
    while let Some(part) = pending.pop() {
        if is_it(part) {
            return true;
        }
        pending.extend(terms.arguments(part).iter().filter(|&&inner| seen.insert(inner)));
    }
    false
}
