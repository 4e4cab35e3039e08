//! Whole programs, and the phrases of `-e`.

use super::Checker;
use super::well_formed::Setting;
use crate::derivation::{Failure, Term};
use crate::languages::common::Reason;
use crate::languages::ddlang::rules::declarations as rule;
use crate::languages::ddlang::syntax::{ExprId, ExprKind, Item, TypeId, Unit};
use crate::languages::ddlang::types::{PROGRAM, TYPES_COME_FIRST};

impl<'a> Checker<'a> {
    pub fn program(&mut self, items: &'a [Item]) {
        self.recorder.begin(&rule::PROGRAM, items[0].span().to(items[items.len() - 1].span()));
        let routines = items
            .iter()
            .filter_map(|item| if let Item::Routine(routine) = item { Some(routine) } else { None });
        for name in routines.clone().map(|routine| routine.head.name) {
            let first = *self.routine_places.entry(name.term).or_insert(name.span);
            self.repeated.extend((first != name.span).then_some(first));
        }
        self.type_declarations(items);
        self.recorder.premise(2);
        self.routines(routines.clone());
        if !self.is_course() {
            let first = routines.map(|routine| routine.head.name.span).next();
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
        self.type_declarations(given);
        for item in given {
            if let Item::Prototype(head) = item {
                self.assume_routine(head);
            }
        }
        for item in given {
            if let Item::Variables(group) = item {
                self.variable_declaration(group.span, group, Setting::Prototype);
            }
        }
    }
}
