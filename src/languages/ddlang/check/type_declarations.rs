//! `π ⊢_td d`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::expansion::Progress;
use super::well_formed::Setting;
use super::{Checker, Constant};
use crate::derivation::{Failure, NodeId, Suspended, Term};
use crate::languages::ddlang::declarations::TypeEntry;
use crate::languages::ddlang::rules::declarations as rule;
use crate::languages::ddlang::syntax::{Definition, Group, Item, TypeDeclaration, TypeId, TypeKind};
use crate::languages::ddlang::types::{
    ARE_NEW_CONSTANTS, IS_FINITE, IS_NEW_TYPE, NAMED, POINTER, POINTS_TO_ITSELF, TYPE_DECLARATION,
    TYPE_VARIABLE,
};

pub struct Declared<'a> {
    pub syntax: &'a TypeDeclaration,
    /// Its parameters, as type variables.
    pub parameters: Vec<Term>,
    /// What a synonym stands for, or the type of each group of fields. Synonyms in them are not expanded.
    pub parts: Vec<Term>,
    pub fields: FxHashMap<Term, Term>,
    pub expansion: Progress<Term>,
    /// Whether it is a synonym that points to itself, and so is expanded only one level at a time.
    pub is_recursive: bool,
    /// Which parameters it holds other than through a pointer.
    pub held: Progress<Vec<bool>>,
    pub holds_itself: bool,
    /// Whether another type has its name, so that a use could mean either.
    pub is_ambiguous: bool,
    /// Whether it is the representation of an abstract type.
    pub is_sealed: bool,
    pub node: Option<NodeId>,
}

impl<'a> Checker<'a> {
    /// Each of the program's own is concluded, and waits to be attached.
    pub(super) fn type_declarations(&mut self) {
        for &(name, form) in self.dialect.basic_types() {
            let (name, meaning) = (self.recorder.terms.name(name), self.make(form, &[]));
            if self.declarations.types.iter().all(|entry| entry.syntax.name.term != name) {
                self.recorder.declared_types.synonyms.insert(name, meaning);
            }
        }

        for &TypeEntry { syntax, sealed_by, .. } in &self.declarations.types {
            let first = *self.type_places.entry(syntax.name.term).or_insert(syntax.name.span);
            self.repeated.extend((first != syntax.name.span).then_some(first));
            self.recorder.declared_types.arities.insert(syntax.name.term, syntax.parameters.len());

            let parameters =
                syntax.parameters.iter().map(|name| self.recorder.terms.make(&TYPE_VARIABLE, &[name.term]));
            self.declared.push(Declared {
                syntax,
                parameters: parameters.collect(),
                parts: Vec::new(),
                fields: FxHashMap::default(),
                expansion: Progress::New,
                is_recursive: false,
                held: Progress::New,
                holds_itself: false,
                // An `implement` that lacks its type has an error of its own.
                is_ambiguous: sealed_by.is_some() && matches!(syntax.definition, Definition::Abstract),
                is_sealed: sealed_by.is_some(),
                node: None,
            });
        }
        let all = 0..self.declared.len();
        if !self.is_course() {
            for index in all {
                let application = self.type_declaration(index);
                self.conclude_declaration(index, application);
                self.declare_type(index);
            }
            return;
        }
        all.clone().for_each(|index| self.declare_type(index));
        let applications: Vec<_> = all.clone().map(|index| self.type_declaration(index)).collect();
        self.close_free_constants();
        all.clone().for_each(|index| self.find_cycles(index));
        all.zip(applications).for_each(|(index, application)| self.conclude_declaration(index, application));
    }

    /// A free constant that no range gives a type is an `int`.
    fn close_free_constants(&mut self) {
        let terms = &mut self.recorder.terms;
        for name in self.constants.names().collect::<Vec<_>>() {
            if let Some(constant) = self.constants.get_mut(name.term) {
                terms.default_to(constant.ty, self.int);
                constant.ty = terms.resolve(constant.ty);
            }
        }
    }

    /// The first declaration of a name is the one that counts.
    fn declare_type(&mut self, index: usize) {
        let TypeDeclaration { span, name, ref definition, .. } = *self.declared[index].syntax;
        match self.types.get(name.term) {
            Some(&first) => self.declared[first].is_ambiguous = true,
            None => {
                self.types.declare(name, index);
                self.show_declared(
                    name,
                    self.declarations.types[index].sealed_by.map_or(span, |module| module.header.span),
                );
            }
        }
        if let Definition::Enumeration(constants) = definition {
            let ty = self.make(&NAMED, &[name.term]);
            for (rank, &constant) in constants.iter().enumerate() {
                match self.constants.get_mut(constant.term) {
                    Some(earlier) if earlier.ty != ty => earlier.ty = Term::UNKNOWN,
                    Some(_) => {}
                    None => self.constants.declare(constant, Constant { ty, rank: Some(rank) }),
                }
            }
        }
    }

    /// Every premise but the one on cycles, which needs all the declarations.
    fn type_declaration(&mut self, index: usize) -> Option<Suspended> {
        let TypeDeclaration { span, name, ref parameters, ref definition } = *self.declared[index].syntax;
        if matches!(definition, Definition::Abstract) {
            return None;
        }
        let (context, mark) = (self.scope.context, self.type_variables.mark());
        for &parameter in parameters {
            self.introduce_type_variable(parameter);
        }
        let setting = Setting::Declaration(name.term);
        match definition {
            Definition::Enumeration(constants) => {
                self.recorder.begin(&rule::ENUMERATION, span);
                self.distinct(constants.iter().copied(), "constants");
                let taken = constants.iter().filter_map(|&constant| {
                    let earlier = self
                        .constants
                        .declaration(constant.term)
                        .filter(|&earlier| !span.contains(earlier))?;
                    Some(
                        self.redeclared(constant, earlier).note("a constant belongs to one enumeration only"),
                    )
                });
                let (failures, set) = (taken.collect(), self.set(constants.iter().copied()));
                self.recorder.require_all(&ARE_NEW_CONSTANTS, &[set], failures);
            }
            &Definition::Synonym(ty) => {
                self.recorder.begin(&rule::SYNONYM, span);
                self.declared[index].parts = vec![self.well_formed(ty, setting)];
            }
            Definition::Abstract => {}
            Definition::Tuple(groups) => {
                self.fields(index, groups, setting);
                self.distinct(groups.iter().flat_map(|group| group.names.iter().copied()), "fields");
            }
        }
        if !matches!(definition, Definition::Enumeration(_)) {
            self.distinct(parameters.iter().copied(), "type parameters");
        }
        self.declared_once(name, self.type_places[&name.term], &IS_NEW_TYPE);
        self.type_variables.restore(mark);
        self.scope.context = context;
        Some(self.recorder.suspend())
    }

    fn fields(&mut self, index: usize, groups: &[Group], setting: Setting) {
        let declaration = self.declared[index].syntax;
        let is_recursive = groups.iter().any(|group| self.points_to_itself(group.ty, declaration));
        self.recorder.begin(if is_recursive { &rule::RECURSION } else { &rule::TUPLE }, declaration.span);
        for group in groups {
            let ty = if self.points_to_itself(group.ty, declaration) {
                let itself = self.named(declaration.name.term, &self.declared[index].parameters.clone());
                let pointer = self.make(&POINTER, &[itself]);
                for _ in &group.names {
                    self.recorder.condition(&POINTS_TO_ITSELF, &[pointer, declaration.name.term]);
                }
                pointer
            } else {
                self.well_formed_for_each(group, setting)
            };
            self.declared[index].parts.push(ty);
            for name in &group.names {
                // A use of a field that is declared twice could mean either.
                let field = self.declared[index].fields.entry(name.term).or_insert(ty);
                *field = if *field == ty { ty } else { Term::UNKNOWN };
            }
        }
        self.recorder.premise(2);
    }

    /// Whether `ty` is `pointer to t of a₁, …, aₗ` for this very declaration.
    fn points_to_itself(&self, ty: TypeId, declaration: &TypeDeclaration) -> bool {
        let named = |ty: TypeId| match &self.tree.types[ty].kind {
            TypeKind::Named(name, arguments) => Some((name.term, &arguments[..])),
            _ => None,
        };
        let TypeKind::Pointer(target) = self.tree.types[ty].kind else { return false };
        named(target).is_some_and(|(name, arguments)| {
            let parameters = declaration.parameters.iter().map(|parameter| Some((parameter.term, &[][..])));
            name == declaration.name.term && arguments.iter().map(|&argument| named(argument)).eq(parameters)
        })
    }

    fn conclude_declaration(&mut self, index: usize, application: Option<Suspended>) {
        let TypeDeclaration { name, ref definition, .. } = *self.declared[index].syntax;
        let Some(application) = application else { return };
        self.recorder.resume(application);
        if self.is_course() && !matches!(definition, Definition::Enumeration(_)) {
            let failure = self.declared[index].holds_itself.then(|| {
                Failure::new(
                    name.span,
                    format!("`{}` contains itself, so it would never end", self.text(name)),
                )
                .help("let it reach itself through a pointer")
            });
            self.recorder.require_if(false, &IS_FINITE, &[name.term], failure);
        }
        self.recorder.conclude(&TYPE_DECLARATION, &[self.scope.context, Term::HERE]);
        if self.declarations.types[index].is_own {
            self.recorder.define(name.term);
        }
        self.declared[index].node = Some(self.recorder.detach());
    }

    /// Makes the derivations of these declarations the next premises.
    pub(super) fn attach_types(&mut self, items: &[Item]) {
        let own: FxHashSet<_> =
            items.iter().filter(|item| matches!(item, Item::Type(_))).map(Item::span).collect();
        let declared = self.declared.iter().filter(|declared| own.contains(&declared.syntax.span));
        declared.filter_map(|declared| declared.node).for_each(|node| self.recorder.attach(node));
    }
}
