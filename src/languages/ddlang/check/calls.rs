//! Calls of functions and procedures, and the substitution of a polymorphic one.

use std::rc::Rc;

use super::Checker;
use super::routines::Signature;
use super::usage::Access;
use crate::derivation::{Failure, Term};
use crate::languages::common::{MAPS_TO, Reason, wrong_count};
use crate::languages::ddlang::rules::{expressions, statements};
use crate::languages::ddlang::syntax::{Call, Name, Role};
use crate::languages::ddlang::types::{
    IS_FUNCTION, IS_PROCEDURE, OUTPUTS_ARE_VARIABLES, PRIMED, SET, SUBSTITUTION, TYPE_VARIABLE,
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
            return;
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
        let has_outputs = signature.parameters.iter().any(|parameter| parameter.role != Role::In);
        let failures: Vec<_> = failures.collect();
        self.recorder.require_if(has_outputs, &OUTPUTS_ARE_VARIABLES, &[], failures);
        if !substitution.is_empty() {
            self.recorder.choose(&statements::POLYMORPHIC_CALL);
            self.substitution(&substitution);
        }
    }

    fn substitution(&mut self, substitution: &[(Term, Term)]) {
        let pairs: Vec<_> = substitution
            .iter()
            .map(|&(variable, ty)| {
                let variable = self.renamed(variable);
                self.make(&MAPS_TO, &[variable, ty])
            })
            .collect();
        self.recorder.condition(&SUBSTITUTION, &pairs);
    }

    /// A type variable of the callee, apart from those of the caller.
    fn renamed(&mut self, variable: Term) -> Term {
        match self.type_variables.get(self.recorder.terms.arguments(variable)[0]) {
            Some(_) => self.make(&PRIMED, &[variable]),
            None => variable,
        }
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
        let renaming: Vec<_> =
            substitution.iter().map(|&(variable, _)| (variable, self.renamed(variable))).collect();
        self.instances
            .extend(substitution.iter().zip(&renaming).map(|(&(_, open), &(_, shown))| (open, shown)));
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
        let premise = self.recorder.terms.substitute(signature.premise, &renaming);
        self.recorder.assume(premise);
        Some((signature, substitution))
    }

    fn wrong_call(&mut self, call: &Call, wants_result: bool) {
        let callee = self.routines.get(call.name.term);
        let only_reads = wants_result && callee.is_none_or(|callee| callee.result.is_some());
        self.strays.lacks_argument |=
            callee.is_some_and(|callee| callee.parameters.len() > call.arguments.len());
        for &e in &call.arguments {
            let found = self.accessed(e, if only_reads { Access::Read } else { Access::Unknown });
            self.equate(found, Term::UNKNOWN, Reason::rule(""));
        }
        if let Some(&index) = self.scope.get(call.name.term) {
            self.variables[index].doubt();
        }
        let failure = self.callee_failure(call, wants_result);
        let parameters = self.make(&SET, &vec![Term::ANY; call.arguments.len()]);
        self.recorder.premise(2);
        match wants_result {
            true => {
                self.recorder.fail_or_skip(&IS_FUNCTION, &[call.name.term, parameters, Term::ANY], failure)
            }
            false => self.recorder.fail_or_skip(&IS_PROCEDURE, &[call.name.term, parameters], failure),
        }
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
