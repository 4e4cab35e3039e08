//! Calls of functions and procedures, and the substitution of a polymorphic one.

use std::rc::Rc;

use super::Checker;
use super::routines::Signature;
use super::usage::Access;
use crate::derivation::{Failure, Term};
use crate::languages::common::{LOOKUP, Reason, wrong_count};
use crate::languages::ddlang::rules::{expressions, statements};
use crate::languages::ddlang::syntax::{Call, Name, Role};
use crate::languages::ddlang::types::{
    FUNCTION, MAPS_TO, OUTPUTS_ARE_VARIABLES, PROCEDURE, SUBSTITUTION, TYPE_VARIABLE,
};

/// Each type variable with the type that it stands for.
type Substitution = Vec<(Term, Term)>;

impl Checker<'_> {
    pub(super) fn function_call(&mut self, call: &Call) -> Term {
        let Some((signature, substitution)) = self.arguments(call, true) else { return Term::UNKNOWN };
        let result = signature.result.map_or(Term::UNKNOWN, |result| result.ty);
        let result = self.recorder.terms.substitute(result, &substitution);
        if !substitution.is_empty() {
            self.recorder.choose(&expressions::POLYMORPHIC_CALL);
            self.substitution(&substitution);
            self.prefer_int(result);
        }
        result
    }

    pub(super) fn procedure_call(&mut self, call: &Call) {
        let Some((signature, substitution)) = self.arguments(call, false) else {
            return self.recorder.skip(&OUTPUTS_ARE_VARIABLES, &[]);
        };
        let is_constant =
            |name: Name| self.scope.get(name.term).is_none() && self.constants.get(name.term).is_some();
        let values = call.arguments.iter().zip(&signature.parameters).filter(|&(&e, parameter)| {
            parameter.role != Role::In && self.tree.root(e).is_none_or(is_constant)
        });
        let failures = values.map(|(&e, parameter)| {
            let value = self.recorder.sources.quote(self.span(e), "this");
            Failure::new(
                self.span(e),
                format!("{value} is not a variable, so `{}` cannot assign it", self.text(call.name)),
            )
            .related(parameter.name.span, "this parameter is assigned")
            .help("put the value in a variable, and pass that")
        });
        self.recorder.require_all(&OUTPUTS_ARE_VARIABLES, &[], failures.collect());
        if !substitution.is_empty() {
            self.recorder.choose(&statements::POLYMORPHIC_CALL);
            self.substitution(&substitution);
        }
    }

    fn substitution(&mut self, substitution: &[(Term, Term)]) {
        let pairs: Vec<_> =
            substitution.iter().map(|&(variable, ty)| self.make(&MAPS_TO, &[variable, ty])).collect();
        self.recorder.condition(&SUBSTITUTION, &pairs);
    }

    /// The premises on the arguments and on the callee. Gives the callee and its substitution.
    fn arguments(&mut self, call: &Call, wants_result: bool) -> Option<(Rc<Signature>, Substitution)> {
        let fits = |signature: &&Rc<Signature>| {
            signature.result.is_some() == wants_result
                && signature.parameters.len() == call.arguments.len()
                && !self.ambiguous_routines.contains(&call.name.term)
        };
        let Some(signature) = self.routines.get(call.name.term).filter(fits).cloned() else {
            self.wrong_call(call, wants_result);
            return None;
        };
        let terms = &mut self.recorder.terms;
        let substitution: Vec<_> = signature
            .type_variables
            .iter()
            .map(|name| (terms.make(&TYPE_VARIABLE, &[name.term]), terms.fresh()))
            .collect();
        for (&e, parameter) in call.arguments.iter().zip(&signature.parameters) {
            let ty = self.recorder.terms.substitute(parameter.ty, &substitution);
            let text = if ty == parameter.ty {
                "{name} takes {type} here"
            } else {
                "in this call {name} takes {type} here"
            };
            let reason = Reason::at(parameter.name.span, text, ty).naming(call.name.term);
            match parameter.role {
                Role::Out | Role::InOut
                    if self.tree.root(e).is_some_and(|name| {
                        self.constants.get(name.term).is_none() || self.scope.get(name.term).is_some()
                    }) =>
                {
                    let found = self.accessed(
                        e,
                        if parameter.role == Role::Out { Access::Write } else { Access::ReadWrite },
                    );
                    self.equate(found, ty, reason);
                }
                _ => self.expect(e, ty, reason),
            }
        }
        self.recorder.premise(2);
        self.recorder.condition(&LOOKUP, &[self.scope.context, call.name.term, signature.term]);
        Some((signature, substitution))
    }

    fn wrong_call(&mut self, call: &Call, wants_result: bool) {
        for &e in &call.arguments {
            let found = self.accessed(e, Access::Unknown);
            self.equate(found, Term::UNKNOWN, Reason::rule(""));
        }
        if let Some(&index) = self.scope.get(call.name.term) {
            self.variables[index].access(Access::Unknown, call.name.span);
        }
        let failure = self.callee_failure(call, wants_result);
        let shape = vec![Term::ANY; call.arguments.len() + usize::from(wants_result)];
        let shape = self.make(if wants_result { &FUNCTION } else { &PROCEDURE }, &shape);
        self.recorder.premise(2);
        self.recorder.fail_or_skip(&LOOKUP, &[self.scope.context, call.name.term, shape], failure);
    }

    fn callee_failure(&mut self, call: &Call, wants_result: bool) -> Option<Failure> {
        let name = call.name;
        if self.ambiguous_routines.contains(&name.term) {
            return None;
        }
        let Some(signature) = self.routines.get(name.term) else {
            let failure = self.routines.unknown(
                self.recorder,
                name,
                if wants_result { "function" } else { "procedure" },
            )?;
            return Some(match (self.routine_places.get(&name.term), self.scope.declaration(name.term)) {
                (Some(&place), _) => self.declared_later(name, place),
                (_, Some(place)) => {
                    failure.related(place, "this is a variable").help("an array is indexed with `[…]`")
                }
                _ => failure.note("nothing is built in: a file must define all that it calls"),
            });
        };
        let text = self.text(name);
        let failure = match (wants_result, signature.result.is_some()) {
            (true, false) => Failure::new(name.span, format!("`{text}` is a procedure, so it has no value"))
                .help("call it as a statement, and get results through `out` parameters"),
            (false, true) => {
                Failure::new(name.span, format!("`{text}` is a function, so its call is no statement"))
                    .help(format!("use its result: `x := {text}(…)`"))
            }
            _ => wrong_count(call.span, text, signature.parameters.len(), call.arguments.len()),
        };
        Some(failure.related(self.routines.declaration(name.term), "declared here"))
    }
}
