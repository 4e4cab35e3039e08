//! What a language tells of its syntax and its side conditions.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Notation, part};
use crate::derivation::instance::Bindings;
use crate::derivation::{Form, FormKind, Head, Hole, Rule, Term, Terms};
use crate::languages::common::{LOOKUP, Parsed};
use crate::source::{File, Lexeme, Sources, Span};
use crate::system::System;

/// A kind of phrase, as the text before and after one in a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sort(pub &'static str, pub &'static str);

/// The phrases of a text as terms. A statement and its block may have one span, but not one sort.
pub type Phrases = FxHashMap<(Span, Sort), Term>;

pub struct Examiner {
    /// Adds what a file can be read as. If that is nothing, it gives the error in reading it as a program.
    pub read: fn(&System, &File, &mut Terms, &mut Phrases) -> Parsed<()>,
    /// Of the text that a term of this form has at this place.
    pub sort: fn(&'static Form, usize) -> Sort,
    /// The one term for all that mean the same. The parts are normal already.
    pub normal: fn(&mut Terms, Term) -> Term,
    pub typing: &'static Notation,
    pub evaluation: Option<&'static Notation>,
    /// The rules that may be right for a subject for which the checker takes another.
    pub alternatives: &'static [&'static Rule],
    /// Takes a side condition as the rule declares it. Gives `None` if too little is known.
    pub fact: fn(&mut Scene, &str) -> Option<Fact>,
    /// Takes a proviso in words, or `""` for whether the metavariables stand for what their letters say.
    /// With `None` the step must be the key's.
    pub proviso: fn(&mut Scene, &str) -> Option<bool>,
}

pub enum Fact {
    /// The condition that is true here. The rule may need another.
    True(Term),
    False(Term),
    /// It is as in the key.
    Usual,
}

/// A step, as far as it is matched with its rule.
pub struct Scene<'a> {
    pub system: &'static System,
    pub terms: &'a mut Terms,
    pub rule: &'static Rule,
    pub bound: &'a Bindings,
    pub conclusion: Term,
    /// Without the side conditions.
    pub premises: &'a [Term],
    /// What the key has for the condition at hand.
    pub usual: Option<Term>,
    /// The key's premises, if it has a step by this rule on this subject.
    pub usual_premises: &'a [Term],
}

impl Scene<'_> {
    /// The term of a metavariable, once nothing in it is open.
    pub fn get(&self, metavariable: &str) -> Option<Term> {
        self.bound.get(&self.system.calculus.spell(metavariable)).filter(|&own| !self.terms.has_any(own))
    }

    pub fn number(&self, metavariable: &str) -> Option<i64> {
        if let Head::Number(number) = self.terms.head(self.get(metavariable)?) { Some(number) } else { None }
    }

    pub fn is(&self, metavariable: &str, form: &'static Form) -> Option<bool> {
        Some(self.terms.form(self.get(metavariable)?) == Some(form))
    }

    pub fn decided(&mut self, is_true: bool, form: &'static Form, parts: &[Term]) -> Option<Fact> {
        let condition = self.terms.make(form, parts);
        Some(if is_true { Fact::True(condition) } else { Fact::False(condition) })
    }

    /// `Γ(x) = v`, for the metavariable of a context.
    pub fn lookup(&mut self, context: &str, name: Term) -> Option<Fact> {
        let context = self.get(context)?;
        let found = look_up(self.terms, context, name);
        self.decided(found.is_some(), &LOOKUP, &[context, name, found.unwrap_or(Term::ANY)])
    }

    /// Whether the conclusion's subject lacks a name.
    pub fn is_new(&self, name: Term) -> bool {
        let subject = part(self.terms, self.conclusion, Hole::Subject);
        let (mut pending, mut seen) = (Vec::from_iter(subject), FxHashSet::default());
        while let Some(part) = pending.pop() {
            pending.extend(self.terms.arguments(part).iter().filter(|&&own| seen.insert(own)));
        }
        !seen.contains(&name)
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
    entries(terms, context).into_iter().find_map(|entry| match *terms.arguments(entry) {
        [own, meaning] if terms.text(own) == terms.text(name) => Some(meaning),
        _ => None,
    })
}

/// The operator between two operands.
pub fn sign_between(system: &System, file: &File, left: Span, right: Span) -> String {
    let gap = Sources::new("", file.slice(Span::new(left.end, right.start)), 1);
    let mut text = gap.program().text.to_string();
    let comments = (system.lexemes)(gap.program()).into_iter().rev();
    comments
        .filter(|(_, lexeme)| *lexeme == Lexeme::Comment)
        .for_each(|(span, _)| text.replace_range(gap.program().range(span), ""));
    text.replace(|sign: char| sign.is_whitespace() || "()".contains(sign), "")
}
