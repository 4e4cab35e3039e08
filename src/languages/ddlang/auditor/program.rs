//! What a step's π and its program declare.

use crate::derivation::{Form, Head, Hole, Term, Terms};
use crate::languages::ddlang::phrases::{
    ABSTRACT, APPLIED, BOUNDS, COMPUTED, DECLARATION, ENUMERATION, FUNCTION, IMPLEMENT, ITEM, PROCEDURE,
    TUPLE,
};
use crate::languages::ddlang::types::{self, ARRAY, DECLARED, PAIR, TRIPLE};
use crate::languages::ddlang::{COURSE, Dialect};
use crate::languages::tests::audit::Scene;
use crate::source::Span;

/// Synonyms that a type is followed through.
pub const MOST_SYNONYMS: usize = 12;

/// A step, with the declarations that its π holds.
pub struct Program<'s, 'a> {
    pub scene: &'s mut Scene<'a>,
    /// The latest first.
    pub entries: Vec<Term>,
    pub routine: Option<Term>,
    /// The `implement` around it.
    pub implement: Option<Span>,
}

impl<'s, 'a> Program<'s, 'a> {
    pub fn around(scene: &'s mut Scene<'a>) -> Self {
        let (terms, conclusion) = (&*scene.terms, scene.step.conclusion);
        let is_routine =
            |phrase| terms.form(phrase).is_some_and(|form| form.pattern.starts_with("$0 $0` end "));
        let mut items =
            scene.phrases.iter().filter(|((span, sort), _)| *sort == ITEM && span.contains(scene.span));
        let routine = items.find(|&(_, &phrase)| is_routine(phrase)).map(|(_, &phrase)| phrase);
        let has_context = terms.form(conclusion).and_then(|form| form.holes().next()) == Some(Hole::Context);
        let entries =
            if has_context { scene.entries(terms.arguments(conclusion)[0]) } else { Self::all_items(scene) };
        let terms = &*scene.terms;
        let mut modules = scene.phrases.iter().filter(|&(_, &phrase)| terms.form(phrase) == Some(&IMPLEMENT));
        let implement = modules.find(|((span, _), _)| span.contains(scene.span)).map(|((span, _), _)| *span);
        Self { scene, entries, routine, implement }
    }

    /// The program's declarations as entries, for a judgment that names no π.
    fn all_items(scene: &mut Scene) -> Vec<Term> {
        let mut items: Vec<_> = scene
            .phrases
            .iter()
            .filter(|((_, sort), _)| *sort == ITEM)
            .map(|(&(span, _), &item)| (span, item))
            .collect();
        items.sort_unstable_by_key(|&(span, _)| std::cmp::Reverse(span));
        // A built-in enumeration gives way to one of the program's that has one of its constants.
        let constants = |item| {
            let definition = scene.terms.arguments(item).get(1);
            definition.and_then(|&definition| scene.terms.parts(definition, &ENUMERATION)).unwrap_or_default()
        };
        let is_own = |span: Span| span.start <= scene.end_of_program;
        let own: Vec<_> =
            items.iter().filter(|item| is_own(item.0)).flat_map(|item| constants(item.1)).collect();
        items.retain(|&(span, item)| is_own(span) || !constants(item).iter().any(|one| own.contains(&one)));
        let entry = |(_, item): (_, Term)| {
            let terms = &mut *scene.terms;
            let first = terms.arguments(item)[0];
            let name = terms.parts(first, &APPLIED).map_or(first, |parts| parts[0]);
            terms.make(&DECLARED, &[name, item])
        };
        items.into_iter().map(entry).collect()
    }

    pub fn is_course(&self) -> bool {
        self.scene.system.name == COURSE.name
    }

    pub fn head(&self) -> Option<Term> {
        self.routine.map(|routine| self.scene.terms.arguments(routine)[0])
    }

    pub fn declarations(&self, form: &'static Form) -> impl Iterator<Item = (Term, Term)> {
        let terms = &*self.scene.terms;
        let all = self.entries.iter().rev().filter_map(|&entry| terms.parts(entry, &DECLARED));
        all.map(|parts| (parts[0], parts[1])).filter(move |&(_, phrase)| terms.form(phrase) == Some(form))
    }

    pub fn declared(&self, name: Term, form: &'static Form) -> Option<Term> {
        // Inside an `implement`, its own come later in π and hide those of the `spec`.
        let terms = &*self.scene.terms;
        let is_inside = |phrase| {
            self.scene.phrases.iter().any(|((span, _), &own)| {
                own == phrase && self.implement.is_some_and(|all| all.contains(*span))
            })
        };
        let alike: Vec<_> =
            self.declarations(form).filter(|&(own, _)| own == name).map(|(_, phrase)| phrase).collect();
        let hides = |&&phrase: &&Term| {
            is_inside(phrase)
                && terms.arguments(phrase).last().is_none_or(|&last| terms.form(last) != Some(&ABSTRACT))
        };
        alike.iter().skip(1).find(hides).or(alike.first()).copied()
    }

    /// How often π declares a routine, or else a type.
    pub fn count(&self, name: Term, is_routine: bool) -> usize {
        let forms: &[&Form] = if is_routine { &[&FUNCTION, &PROCEDURE] } else { &[&DECLARATION] };
        forms.iter().flat_map(|form| self.declarations(form)).filter(|&(own, _)| own == name).count()
    }

    /// None where a `spec`, another file or another type may have the name too.
    pub fn is_declared_once(&self, name: Term) -> Option<bool> {
        let (terms, rule) = (&*self.scene.terms, self.scene.step.rule.name);
        let forms: &[&Form] = if rule.starts_with("M-") && rule != "M-Spec" {
            &[&FUNCTION, &PROCEDURE]
        } else {
            &[&DECLARATION]
        };
        let has_name = |item: Term| {
            let own = terms.arguments(item)[0];
            terms.parts(own, &APPLIED).map_or(own, |parts| parts[0]) == name
        };
        let program =
            self.scene.phrases.iter().filter(|((span, _), _)| span.start <= self.scene.end_of_program);
        let program: Vec<_> = program.map(|(_, &item)| item).collect();
        let count = program
            .iter()
            .filter(|&&item| terms.form(item).is_some_and(|form| forms.contains(&form)) && has_name(item))
            .count();
        let may_repeat = program.iter().any(|&item| terms.form(item) == Some(&IMPLEMENT))
            || ["copy", "destroy", "empty"].contains(&terms.text(name));
        Some(count == 1).filter(|_| count > 0 && !may_repeat)
    }

    pub fn enumeration_of(&self, constant: Term) -> Option<Term> {
        let terms = &*self.scene.terms;
        let has_it = |declaration| {
            terms
                .parts(terms.arguments(declaration)[1], &ENUMERATION)
                .is_some_and(|all| all.contains(&constant))
        };
        self.declarations(&DECLARATION).find(|&(_, declaration)| has_it(declaration)).map(|(name, _)| name)
    }

    pub fn is_free_constant(&self, name: Term) -> bool {
        let terms = &*self.scene.terms;
        let mut pending: Vec<_> =
            self.declarations(&DECLARATION).map(|(_, declaration)| declaration).collect();
        let mut parts =
            std::iter::from_fn(|| pending.pop().inspect(|&part| pending.extend(terms.arguments(part))));
        self.is_course()
            && parts.any(|part| {
                terms.parts(part, &ARRAY).is_some_and(|parts| parts[..parts.len() - 1].contains(&name))
                    || [&BOUNDS, &COMPUTED]
                        .iter()
                        .any(|form| terms.parts(part, form).is_some_and(|bounds| bounds.contains(&name)))
            })
    }

    /// The names in a bound or a range.
    pub fn names_in(&self, phrase: Term) -> Vec<Term> {
        let terms = &*self.scene.terms;
        match terms.head(phrase) {
            Head::Name(_) => Vec::from_iter(
                terms.text(phrase).starts_with(|first| !"'(".contains(first)).then_some(phrase),
            ),
            _ => terms.arguments(phrase).iter().flat_map(|&part| self.names_in(part)).collect(),
        }
    }

    pub fn is_constant(&self, name: Term) -> bool {
        self.enumeration_of(name).is_some() || self.is_free_constant(name)
    }

    /// A written type as ⊢_e has it: without synonyms and bounds. What is not followed up becomes `_`.
    pub fn meaning(&mut self, written: Term, synonyms: usize) -> Term {
        let terms = &*self.scene.terms;
        if terms
            .parts(written, &BOUNDS)
            .is_some_and(|bounds| bounds.iter().any(|&bound| terms.form(bound).is_some()))
        {
            return self.scene.terms.make(&types::INT, &[]);
        }
        if let Some(bounds) = terms.parts(written, &BOUNDS).map(<[_]>::to_vec) {
            let known = bounds.into_iter().find_map(|bound| match self.scene.terms.head(bound) {
                Head::Number(_) => Some(self.scene.terms.make(&types::INT, &[])),
                _ if self.scene.terms.text(bound).starts_with('\'') => {
                    Some(self.scene.terms.make(&types::CHAR, &[]))
                }
                _ => self.enumeration_of(bound),
            });
            return known.unwrap_or(Term::ANY);
        }
        let (form, parts) = (terms.form(written), terms.arguments(written).to_vec());
        let (name, arguments) =
            if form == Some(&APPLIED) { (parts[0], &parts[1..]) } else { (written, &[][..]) };
        if let Some((parameters, definition)) = self.definition(name)
            && self
                .scene
                .terms
                .form(definition)
                .is_none_or(|form| ![&TUPLE, &ENUMERATION, &ABSTRACT].contains(&form))
        {
            let ty = self.scene.terms.substitute(
                definition,
                &Vec::from_iter(parameters.into_iter().zip(arguments.iter().copied())),
            );
            let is_endless = synonyms == 0 || self.reaches(definition, name, MOST_SYNONYMS);
            return if is_endless { Term::ANY } else { self.meaning(ty, synonyms - 1) };
        }
        let basic = Dialect::Course
            .basic_type(self.scene.terms.text(written))
            .filter(|_| self.is_course() && self.definition(name).is_none());
        let Some(form) = basic.or(form) else { return written };
        let (kept, int) = (usize::from(*form == APPLIED), self.scene.terms.make(&types::INT, &[]));
        let is_size = |terms: &Terms, place| {
            *form == ARRAY && place + 1 < parts.len() && terms.form(parts[place]) != Some(&BOUNDS)
        };
        let parts: Vec<_> = parts
            .iter()
            .enumerate()
            .map(|(place, &part)| match () {
                _ if place < kept => part,
                _ if is_size(self.scene.terms, place) => int,
                _ => self.meaning(part, synonyms),
            })
            .collect();
        self.scene.terms.make(form, &parts)
    }

    /// Whether a written type mentions `name`, itself or through so many synonyms.
    fn reaches(&self, written: Term, name: Term, synonyms: usize) -> bool {
        let terms = &*self.scene.terms;
        let synonym = self.definition(written).map(|(_, definition)| definition).filter(|&definition| {
            synonyms > 0
                && terms
                    .form(definition)
                    .is_none_or(|form| ![&TUPLE, &ENUMERATION, &ABSTRACT].contains(&form))
        });
        written == name
            || synonym.is_some_and(|definition| self.reaches(definition, name, synonyms - 1))
            || terms.arguments(written).iter().any(|&part| self.reaches(part, name, synonyms))
    }

    /// The parameters of a declared type, and what follows its `=`.
    pub fn definition(&self, name: Term) -> Option<(Vec<Term>, Term)> {
        let terms = &*self.scene.terms;
        let parts = terms.arguments(self.declared(name, &DECLARATION)?);
        Some((terms.arguments(parts[0]).iter().skip(1).copied().collect(), parts[1]))
    }

    /// The parameters of a routine and its result, as π_fun and π_proc hold them.
    pub fn signature(&mut self, name: Term, form: &'static Form) -> Option<Vec<Term>> {
        let written = self.scene.terms.arguments(self.declared(name, form)?)[1..].to_vec();
        let entry = |entry| {
            let mut parts = self.scene.terms.arguments(entry).to_vec();
            let ty = parts.pop().unwrap();
            parts.push(self.meaning(ty, MOST_SYNONYMS));
            self.scene.terms.make(if parts.len() == 2 { &PAIR } else { &TRIPLE }, &parts)
        };
        Some(written.into_iter().map(entry).collect())
    }

    pub fn variable(&self, name: Term, forms: &[&'static Form]) -> Option<Term> {
        let mut entries = self
            .entries
            .iter()
            .filter_map(|&entry| forms.iter().find_map(|form| self.scene.terms.parts(entry, form)));
        entries.find(|parts| parts[0] == name).map(|parts| parts[1])
    }
}
