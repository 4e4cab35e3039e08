//! Whether a side condition is true.

use super::program::{MOST_SYNONYMS, Program};
use super::sets::Set;
use crate::derivation::{Form, Head, Term};
use crate::languages::common::{EMPTY_CONTEXT, EQUAL};
use crate::languages::ddlang::phrases::{APPLIED, FUNCTION, PROCEDURE, TUPLE};
use crate::languages::ddlang::types::{self, ARRAY, BOUND_PAIR, PAIR, SET, TRIPLE};
use crate::languages::tests::audit::are_distinct;

impl Program<'_, '_> {
    pub fn is_true(&mut self, condition: Term) -> Option<bool> {
        let (form, parts) =
            (self.scene.terms.form(condition)?, self.scene.terms.arguments(condition).to_vec());
        let is = |own: &'static Form| own == form;
        let has_type = |found: Option<Term>, ty| found.is_some_and(|found| self.scene.agree(found, ty));
        Some(match parts[..] {
            [name, ty] if is(&types::IS_VARIABLE) => has_type(self.variable(name, &[&PAIR, &BOUND_PAIR]), ty),
            [name, ty] if is(&types::IS_BOUND) => has_type(self.variable(name, &[&BOUND_PAIR]), ty),
            [name] if is(&types::IS_FRESH) => {
                self.variable(name, &[&PAIR, &BOUND_PAIR]).is_none() && !self.parameters().contains(&name)
            }
            [name] if is(&types::IS_TYPE_VARIABLE) => self.entries.contains(&name),
            [name] if is(&types::IS_DECLARED) => self.definition(name).is_some(),
            [name] if is(&types::IS_NEW_TYPE) => self.definition(name).is_none(),
            [name] if is(&types::IS_NEW_ROUTINE) => {
                self.declared(name, &FUNCTION).or(self.declared(name, &PROCEDURE)).is_none()
            }
            [name] if is(&types::IS_DECLARED_ONCE) => self.is_declared_once(name)?,
            [name] if is(&types::IS_FREE_CONSTANT) => self.is_free_constant(name),
            [name, ty] if is(&types::IS_CONSTANT_OF) => has_type(self.enumeration_of(name), ty),
            [name, count] if is(&types::ARITY) => {
                self.scene.terms.head(count) == Head::Number(self.definition(name)?.0.len() as i64)
            }
            [names] if is(&types::ARE_DISTINCT) => are_distinct(self.scene.terms.arguments(names)),
            [names] if is(&types::ARE_NOT_BOUNDS) => {
                are_distinct(&[self.scene.terms.arguments(names), &Vec::from_iter(self.bounds())].concat())
            }
            [counter, body] if is(&types::IS_UNASSIGNED) => Some(self.uses(body))
                .filter(|uses| !uses.is_in_doubt)
                .map(|uses| !uses.assigned.contains(&counter))?,
            [statement, sets] if is(&types::WITH_SETS) => self.usage(statement, sets)?,
            [tuple, field, ty] if is(&types::HAS_FIELD) => self.has_field(tuple, field, ty)?,
            [name, ref rest @ ..] if form.pattern.ends_with("π_fun") || form.pattern.ends_with("π_proc") => {
                self.has_routine(form, name, rest)?
            }
            [array, element] if is(&types::IS_ITERABLE) => {
                has_type(self.scene.terms.parts(array, &ARRAY).and_then(<[_]>::last).copied(), element)
            }
            _ => return None,
        })
    }

    fn has_field(&mut self, tuple: Term, field: Term, ty: Term) -> Option<bool> {
        let terms = &*self.scene.terms;
        let applied = terms.parts(tuple, &APPLIED).map_or(vec![tuple], <[_]>::to_vec);
        let Some((parameters, definition)) = self.definition(applied[0]) else { return Some(false) };
        let fields =
            terms.parts(definition, &TUPLE).unwrap_or_default().iter().map(|&field| terms.arguments(field));
        let Some(written) = fields.into_iter().find(|own| own[0] == field).map(|own| own[1]) else {
            return Some(false);
        };
        // A parameter hides any type of its name.
        let unnamed: Vec<_> =
            (0..parameters.len()).map(|place| self.scene.terms.made_up(&format!("${place}"))).collect();
        let pairs = |from: &[Term], to: &[Term]| Vec::from_iter(from.iter().copied().zip(to.iter().copied()));
        let written = self.scene.terms.substitute(written, &pairs(&parameters, &unnamed));
        let general = self.meaning(written, MOST_SYNONYMS);
        let found = self.scene.terms.substitute(general, &pairs(&unnamed, &applied[1..]));
        Some(self.scene.agree(found, ty))
    }

    fn has_routine(&mut self, form: &'static Form, name: Term, rest: &[Term]) -> Option<bool> {
        let kind = if form.pattern.ends_with("π_fun") { &FUNCTION } else { &PROCEDURE };
        let is_plain = self.count(name, true) <= 1 + usize::from(self.implement.is_some())
            && self.scene.terms.text(name) != "destroy"
            && self.scene.terms.text(name) != "copy"
            || self.count(name, true) <= 1;
        let Some(mut signature) = self.signature(name, kind).filter(|_| is_plain) else {
            return is_plain.then_some(false);
        };
        let (terms, result) = (&mut *self.scene.terms, signature.pop_if(|_| *kind == FUNCTION));
        if *form == types::IS_FUNCTION || *form == types::IS_PROCEDURE {
            let parts: Vec<_> = [name, terms.make(&SET, &signature)].into_iter().chain(result).collect();
            let (declared, shown) = (terms.make(form, &parts), terms.make(form, &[&[name], rest].concat()));
            let unprimed = terms.rewrite(shown, &mut Default::default(), 0, &mut |terms, part| {
                (terms.parts(part, &types::PRIMED).map_or(part, |inner| inner[0]), true)
            });
            return Some(self.scene.agree(declared, unprimed));
        }
        let entry = terms.make(if rest.len() == 2 { &PAIR } else { &TRIPLE }, rest);
        let among = if *form == types::IS_RESULT { Vec::from_iter(result) } else { signature };
        let is_hidden = self.variable(rest[rest.len() - 2], &[&PAIR]).is_some();
        Some(!is_hidden && among.into_iter().any(|own| self.scene.agree(own, entry)))
    }

    /// Whether a condition of φ has the right sets, and is true of them.
    fn usage(&self, statement: Term, written: Term) -> Option<bool> {
        let terms = &*self.scene.terms;
        let statements = terms.arguments(self.scene.step.conclusion)[0];
        let mut uses = self.uses(statements);
        self.early_reads(statements, &mut Default::default(), &mut uses.early);
        let names = terms.text(statement).split(' ').filter(|word| word.starts_with(char::is_alphabetic));
        let relations = terms.parts(written, &types::BOTH).map_or(vec![written], <[_]>::to_vec);
        let members = |set| Set::from_iter(terms.arguments(set).iter().copied());
        let sets = relations.iter().flat_map(|&relation| terms.arguments(relation));
        for (name, &set) in names.zip(sets) {
            assert!(terms.form(set).is_some_and(|form| *form == SET || *form == EMPTY_CONTEXT));
            if self.set(name, &uses)? != members(set) {
                self.scene.object(format!("{name} is another set"));
            }
        }
        let holds = |relation| match Vec::from_iter(terms.arguments(relation).iter().map(|&set| members(set)))
            .as_slice()
        {
            [left, right] if terms.form(relation) == Some(&EQUAL) => left == right,
            [left, right] if terms.form(relation) == Some(&types::DISJOINT) => left.is_disjoint(right),
            [own, others @ ..] => others.iter().all(|other| own.is_subset(other)),
            [] => false,
        };
        Some(relations.into_iter().all(holds))
    }
}
