//! The phrases of PLC and Earth as terms.

use super::value_terms::{COMMA, RECORD, SEMICOLON, TUPLE};
use super::{Builder, Id, Start, Syntax, Tree, Unit};
use crate::derivation::{Form, Term, Terms};
use crate::languages::common::Parsed;
use crate::languages::marking::{Phrases, Sort};
use crate::limits::deep;
use crate::source::File;

pub const EXPRESSION: Sort = Sort("", "");
pub const DECLARATION: Sort = Sort("let ", " ");

pub static COMPONENTS: Form = Form::new("`(`$*`)`");
pub static FIELDS: Form = Form::new("`{`$*`}`").items("`; `", 0);

/// Gives an expression as a term, from its kind alone.
pub type Describe<K> = fn(&mut Reader<K>, Id<K>) -> Term;

pub struct Reader<'a, K> {
    pub tree: &'a Tree<K>,
    pub terms: &'a mut Terms,
    phrases: &'a mut Phrases,
    describe: Describe<K>,
}

pub fn read<K: Syntax>(
    file: &File,
    terms: &mut Terms,
    phrases: &mut Phrases,
    describe: Describe<K>,
) -> Parsed<()> {
    let (mut tree, mut unit) = (Tree::default(), Unit::default());
    Builder::new(file, terms, &mut tree, &mut unit).read(Start::Program)?;
    Reader { tree: &tree, terms, phrases, describe }.phrase(unit.program.expect("a program was read"));
    Ok(())
}

impl<K: Syntax> Reader<'_, K> {
    pub fn phrase(&mut self, id: Id<K>) -> Term {
        let (phrase, expr) = (deep(|| (self.describe)(self, id)), &self.tree[id]);
        if expr.subject == Term::HERE {
            self.phrases.insert(
                (expr.span, if expr.kind.is_declaration() { DECLARATION } else { EXPRESSION }),
                phrase,
            );
        }
        phrase
    }

    /// A term of this form, whose arguments are these terms and then these phrases.
    pub fn make(&mut self, form: &'static Form, terms: &[Term], phrases: &[Id<K>]) -> Term {
        let parts: Vec<_> = terms.iter().copied().chain(phrases.iter().map(|&id| self.phrase(id))).collect();
        self.terms.make(form, &parts)
    }
}

/// A tuple or a record with its chain of parts as one list.
pub fn flattened(terms: &mut Terms, value: Term) -> Term {
    let (form, link) = match terms.form(value) {
        Some(form) if *form == TUPLE => (&COMPONENTS, &COMMA),
        Some(form) if *form == RECORD => (&FIELDS, &SEMICOLON),
        _ => return value,
    };
    let (mut items, mut rest) = (Vec::new(), terms.arguments(value)[0]);
    while let Some(&[item, later]) = terms.parts(rest, link) {
        items.push(item);
        rest = later;
    }
    items.push(rest);
    terms.make(form, &items)
}
