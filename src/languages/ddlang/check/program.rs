//! Whole programs, and the phrases of `-e`.

use super::Checker;
use super::well_formed::Setting;
use crate::derivation::{Failure, Term};
use crate::languages::common::Reason;
use crate::languages::ddlang::rules::{course, declarations as rule};
use crate::languages::ddlang::syntax::{ExprId, ExprKind, Item, Role, TypeId, Unit};
use crate::languages::ddlang::types::{PROGRAM, TYPES_COME_FIRST};

impl<'a> Checker<'a> {
    pub fn program(&mut self, items: &'a [Item]) {
        let script =
            items.iter().find_map(|item| if let Item::Script(_, block) = item { Some(block) } else { None });
        let rule = if script.is_some() { &course::SCRIPT } else { &rule::PROGRAM };
        self.recorder.begin(rule, items[0].span().to(items[items.len() - 1].span()));
        self.type_declarations();
        self.attach_types(items);
        self.recorder.premise(2);
        self.members(items);
        if let Some(script) = script {
            self.continue_scripts();
            self.recorder.premise(3);
            self.block(&script.statements);
        }
        if self.recorder.has_errors_elsewhere() {
            self.recorder.premise(1);
            self.recorder.skip_premise();
        }
        if !self.is_course() {
            let first = items.iter().find_map(Item::head).map(|head| head.name.span);
            let is_late = |item: &&Item| {
                matches!(item, Item::Type(_)) && first.is_some_and(|first| first < item.span())
            };
            let failures = items.iter().filter(is_late).map(|item| {
                Failure::new(item.span(), "a type must be declared before all functions and procedures")
                    .related(first, "move it above this")
                    .note(super::super::ONLY_IN_COURSE)
            });
            self.recorder.premise(3);
            self.recorder.require_if(false, &TYPES_COME_FIRST, &[], failures);
        }
        self.recorder.conclude(&PROGRAM, &[Term::HERE]);
    }

    /// Declares the variables of the scripts that `--with` names.
    fn continue_scripts(&mut self) {
        self.start_flow();
        self.scope.forget_reports();
        for &(name, group) in &self.declarations.variables {
            let written = self.well_formed(group.ty, Setting::Body);
            self.recorder.detach();
            let ty = self.expand(written);
            self.bind(name, Role::Local, ty);
        }
    }

    /// Checks the one of the text's `readings` that its names call for. Gives the type of an expression.
    pub fn phrase(&mut self, readings: &[Unit], given: &'a [Item], against: Option<TypeId>) -> Option<Term> {
        self.assume(given);
        let against = against.map(|written| {
            let ty = self.well_formed(written, Setting::Prototype);
            (self.expand(ty), self.tree.types[written].span)
        });
        self.close_prototype();
        if self.recorder.has_errors() {
            // A context is no part of a program, so no rule is about it.
            self.recorder.keep_only_failures();
            return None;
        }
        self.recorder.discard();
        let is_meant = |unit: &&Unit| match **unit {
            Unit::Expression(e) => against.is_some() || !self.is_no_value(e),
            _ => true,
        };
        match *readings.iter().find(is_meant).unwrap_or(&readings[0]) {
            Unit::Expression(e) => {
                let found = self.expression(e);
                if let Some((ty, span)) = against {
                    self.convert(found, ty, Reason::at(span, "it is checked against {type}", ty));
                }
                self.decide();
                return Some(against.map_or(found.ty, |against| against.0));
            }
            Unit::Type(ty) => _ = self.well_formed(ty, Setting::Body),
            Unit::Statements(ref block) => match block.statements[..] {
                [only] => self.statement(only),
                _ => self.block(&block.statements),
            },
            Unit::Items(_) => {}
        }
        None
    }

    /// Whether `e` is really the name of a type, or the call of a procedure.
    fn is_no_value(&self, e: ExprId) -> bool {
        match &self.tree.exprs[e].kind {
            &ExprKind::Name(name) => {
                let is_basic = self.dialect.basic_type(self.recorder.terms.text(name)).is_some();
                self.scope.get(name).is_none()
                    && (is_basic || self.types.get(name).is_some() || self.type_variables.get(name).is_some())
            }
            ExprKind::Call(call) => {
                self.routines.get(call.name.term).is_some_and(|callee| callee.result.is_none())
            }
            _ => false,
        }
    }

    /// Reads `--given` as the declarations before a routine, and as the prototype of that routine.
    fn assume(&mut self, given: &'a [Item]) {
        self.type_declarations();
        self.members(given);
        self.continue_scripts();
        for item in given {
            if let Item::Variables(group) = item {
                self.variable_declaration(group.span, group, Setting::Prototype);
            }
        }
    }
}
