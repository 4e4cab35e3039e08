//! `π ⊢_m m`, `π ⊢_mb b` and `π ⊢_vd d`.

use std::rc::Rc;

use super::Checker;
use super::usage::{Strays, Variable};
use super::well_formed::Setting;
use crate::derivation::{Failure, Suspended, Term};
use crate::languages::ddlang::rules::{course, declarations as rule};
use crate::languages::ddlang::syntax::{Group, Head, Name, Role, Routine, StmtId};
use crate::languages::ddlang::types::{
    ARE_NOT_BOUNDS, BODY, IS_FRESH, IS_FUNCTION, IS_NEW_ROUTINE, IS_PROCEDURE, PAIR, ROUTINE, SET, TRIPLE,
    TYPE_VARIABLE, VARIABLES,
};
use crate::source::Span;

pub struct Signature {
    pub name: Name,
    pub parameters: Vec<Parameter>,
    pub result: Option<Parameter>,
    pub type_variables: Vec<Name>,
    /// The premise that π has it.
    pub premise: Term,
}

#[derive(Clone, Copy)]
pub struct Parameter {
    pub name: Name,
    pub role: Role,
    pub ty: Term,
}

impl Signature {
    pub fn types(&self) -> impl Iterator<Item = (Role, Term)> {
        self.parameters.iter().chain(&self.result).map(|parameter| (parameter.role, parameter.ty))
    }
}

/// A routine whose prototype is checked and whose body is not.
pub struct Prototype {
    pub signature: Rc<Signature>,
    bounds: Vec<Variable>,
    /// π with the type variables and bounds.
    context: Term,
    pub application: Suspended,
}

impl<'a> Checker<'a> {
    /// Lets a routine be called. The first of its name counts, unless they are for different types.
    pub(super) fn register(&mut self, signature: &Rc<Signature>, is_repeated: bool) {
        let name = signature.name;
        match self.routines.get(name.term) {
            None => self.routines.declare(name, Rc::clone(signature)),
            Some(earlier) if !is_repeated => self
                .overloads
                .entry(name.term)
                .or_insert_with(|| vec![Rc::clone(earlier)])
                .push(Rc::clone(signature)),
            Some(earlier) if !earlier.types().eq(signature.types()) => {
                self.ambiguous_routines.extend([name.term])
            }
            Some(_) => {}
        }
    }

    /// The signature with the representation of the type that is being implemented.
    pub(super) fn opened(&mut self, signature: &Rc<Signature>) -> Rc<Signature> {
        if self.open_type.is_none() {
            return Rc::clone(signature);
        }
        let (mut parameters, mut result) = (signature.parameters.clone(), signature.result);
        parameters
            .iter_mut()
            .chain(&mut result)
            .for_each(|parameter| parameter.ty = self.expand(parameter.ty));
        let premise = self.membership(signature.name, &parameters, result);
        Rc::new(Signature {
            parameters,
            result,
            premise,
            type_variables: signature.type_variables.clone(),
            name: signature.name,
        })
    }

    /// Checks the types of a prototype, as the first premises of its routine's rule or of its own.
    pub(super) fn prototype(&mut self, head: &Head, routine: Option<Span>) -> Prototype {
        let (before, marks) = (self.scope.context, (self.scope.mark(), self.type_variables.mark()));
        let rule = match (head.result.is_some(), routine.is_some()) {
            (true, true) => &rule::FUNCTION,
            (false, true) => &rule::PROCEDURE,
            (true, false) => &course::FUNCTION_PROTOTYPE,
            (false, false) => &course::PROCEDURE_PROTOTYPE,
        };
        self.recorder.begin(rule, routine.unwrap_or(head.span));
        let mut parameters = Vec::new();
        for (role, group) in &head.parameters {
            let ty = self.well_formed_for_each(group, Setting::Prototype);
            parameters.extend(group.names.iter().map(|&name| Parameter { name, role: *role, ty }));
        }
        self.recorder.premise(2);
        let mut result = head.result.as_ref().map(|group| Parameter {
            name: group.names[0],
            role: Role::Result,
            ty: self.well_formed(group.ty, Setting::Prototype),
        });
        self.close_prototype();
        for parameter in parameters.iter_mut().chain(&mut result) {
            let solved = self.recorder.terms.solved(parameter.ty);
            parameter.ty = self.expand(solved);
        }
        let premise = self.membership(head.name, &parameters, result);
        let type_variables = self.type_variables.names().collect();
        let signature = Rc::new(Signature { name: head.name, parameters, result, type_variables, premise });
        let (bounds, context) = (std::mem::take(&mut self.variables), self.scope.context);
        self.leave_routine(before, marks);
        Prototype { signature, bounds, context, application: self.recorder.suspend() }
    }

    /// `(f, {…}, (r, θ)) ∈ π_fun`, or `(p, {…}) ∈ π_proc`.
    fn membership(&mut self, name: Name, parameters: &[Parameter], result: Option<Parameter>) -> Term {
        let mut entry = |&Parameter { name, role, ty }: &Parameter| match role.mode() {
            Some(mode) => {
                let mode = self.recorder.terms.name(mode);
                self.make(&TRIPLE, &[mode, name.term, ty])
            }
            None => self.make(&PAIR, &[name.term, ty]),
        };
        let (entries, result): (Vec<_>, _) =
            (parameters.iter().map(&mut entry).collect(), result.as_ref().map(entry));
        let entries = self.make(&SET, &entries);
        match result {
            Some(result) => self.make(&IS_FUNCTION, &[name.term, entries, result]),
            None => self.make(&IS_PROCEDURE, &[name.term, entries]),
        }
    }

    /// A bound that is still `ns` is an `int`.
    pub(super) fn close_prototype(&mut self) {
        for variable in self.variables.iter_mut().filter(|variable| variable.role == Role::Bound) {
            self.recorder.terms.default_to(variable.ty, self.int);
            variable.ty = self.recorder.terms.resolve(variable.ty);
        }
        self.update_bounds();
    }

    fn leave_routine(&mut self, context: Term, (variables, type_variables): (usize, usize)) {
        self.scope.restore(variables);
        self.scope.forget_ended();
        self.type_variables.restore(type_variables);
        self.variables.clear();
        self.scope.context = context;
    }

    /// `first` is where its name is first declared.
    pub(super) fn routine(&mut self, routine: &Routine, prototype: Prototype, first: Span) {
        let (before, marks) = (self.scope.context, (self.scope.mark(), self.type_variables.mark()));
        let (name, signature) = (routine.head.name, self.opened(&prototype.signature));
        self.recorder.resume(prototype.application);
        (self.routine, self.scope.context) = (name.term, prototype.context);
        if !self.is_course() {
            self.show_declared(name, routine.head.span);
        }
        for &variable in &signature.type_variables {
            let term = self.make(&TYPE_VARIABLE, &[variable.term]);
            self.type_variables.declare(variable, term);
        }
        for bound in &prototype.bounds {
            self.declare_variable(bound.name, Role::Bound, bound.ty);
        }

        let parameters = || signature.parameters.iter().chain(&signature.result);
        let is_bound = |parameter: &Parameter| {
            let message = format!("`{}` is both a parameter and an array's bound", self.text(parameter.name));
            let failure = Failure::new(parameter.name.span, message)
                .related(self.scope.declaration(parameter.name.term)?, "the bound");
            Some(failure.help("remove the parameter: a bound gets its value from the array"))
        };
        let names = || parameters().map(|parameter| parameter.name);
        let clashes: Vec<_> =
            parameters().filter_map(is_bound).chain(self.repeated(names(), "parameters")).collect();
        parameters().for_each(|parameter| self.bind(parameter.name, parameter.role, parameter.ty));
        self.body(&routine.body.statements, signature.result.is_some());
        let could_clash = names().count() + prototype.bounds.len() > 1;
        let names = self.set(names());
        self.recorder.require_if(could_clash, &ARE_NOT_BOUNDS, &[names], clashes);
        self.declared_once(name, first, &IS_NEW_ROUTINE);

        self.leave_routine(before, marks);
        self.routine = Term::UNKNOWN;
        self.recorder.conclude(&ROUTINE, &[before, Term::HERE]);
        self.recorder.define(name.term);
    }

    fn body(&mut self, statements: &[StmtId], is_function: bool) {
        let before = self.scope.context;
        self.strays = Strays::default();
        self.start_flow();
        self.scope.forget_reports();
        self.recorder.begin(&rule::BODY, self.tree.extent(statements));
        let (declarations, statements) =
            statements.split_at(statements.iter().take_while(|&&s| self.tree.variables(s).is_some()).count());
        for (s, group) in declarations.iter().filter_map(|&s| Some((s, self.tree.variables(s)?))) {
            self.variable_declaration(self.tree.stmts[s].span, group, Setting::Body);
            self.recorder.end_statement(self.tree.stmts[s].span);
        }
        // φ is about the uses that typing the statements finds.
        self.recorder.premise(3);
        self.block(statements);
        self.recorder.premise(2);
        self.usage(self.tree.extent(statements), is_function);
        self.recorder.conclude(&BODY, &[before, Term::HERE]);
    }

    pub(super) fn variable_declaration(&mut self, span: Span, group: &Group, setting: Setting) {
        self.recorder.begin(&rule::VARIABLES, span);
        self.recorder.premise(2);
        let ty = self.well_formed(group.ty, setting);
        self.recorder.premise(1);
        for &name in &group.names {
            let failure = self.scope.declaration(name.term).map(|earlier| self.redeclared(name, earlier));
            self.recorder.require(&IS_FRESH, &[name.term], failure);
        }
        self.recorder.premise(3);
        self.distinct(group.names.iter().copied(), "variables");
        self.recorder.conclude(&VARIABLES, &[self.scope.context, Term::HERE]);
        let ty = self.expand(ty);
        group.names.iter().for_each(|&name| self.bind(name, Role::Local, ty));
    }

    pub(super) fn bind(&mut self, name: Name, role: Role, mut ty: Term) {
        // After a clash, a use could mean either declaration.
        let earlier = self.scope.get(name.term).copied();
        if earlier.is_some_and(|earlier| self.variables[earlier].ty != ty) {
            ty = Term::UNKNOWN;
        }
        let index = self.declare_variable(name, role, ty);
        for clashing in earlier.into_iter().flat_map(|earlier| [earlier, index]) {
            self.variables[clashing].excuse();
        }
        // A parameter is in π as a part of its routine.
        if role == Role::Local {
            self.show_variable(name.term, ty);
        }
    }
}
