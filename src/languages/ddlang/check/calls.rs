//! Calls of functions and procedures, and the substitution of a polymorphic one.

use std::rc::Rc;

use super::routines::Signature;
use super::usage::Access;
use super::{Checker, Typed};
use crate::derivation::{Failure, Status, Term};
use crate::languages::common::{MAPS_TO, Reason, wrong_count};
use crate::languages::ddlang::rules::{expressions, statements};
use crate::languages::ddlang::syntax::{Call, ExprId, ExprKind, Name, Role};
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
        let errors = self.recorder.error_count();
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
        match self.recorder.error_count() > errors && !failures.is_empty() {
            // A value in the wrong place is one mistake.
            true => self.recorder.deny(&OUTPUTS_ARE_VARIABLES, &[], None),
            false => self.recorder.require_if(has_outputs, &OUTPUTS_ARE_VARIABLES, &[], failures),
        }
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
        let wanted = self.wanted.take();
        let mut candidates = self.candidates(call, wants_result);
        if candidates.is_empty() {
            self.wrong_call(call, wants_result, wanted);
            return None;
        }
        // Of several, the type of the first argument picks one, or else the type that the result must have.
        let first =
            candidates[0].parameters.first().zip(call.arguments.first()).filter(|_| candidates.len() > 1);
        let first = first.map(|(parameter, &e)| self.argument(e, parameter.role));
        let chosen = first.map(|(found, _)| found.ty).or(wanted).filter(|_| candidates.len() > 1);
        let chosen = chosen.and_then(|ty| candidates.iter().position(|candidate| self.is_for(candidate, ty)));
        let signature = candidates.swap_remove(chosen.unwrap_or(0));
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
        let mut typed = Vec::from_iter(first);
        for (&e, parameter) in call.arguments.iter().zip(&signature.parameters).skip(typed.len()) {
            let is_call = matches!(self.tree.exprs[e].kind, ExprKind::Call(_));
            self.wanted = is_call.then(|| self.recorder.terms.substitute(parameter.ty, &substitution));
            typed.push(self.argument(e, parameter.role));
        }
        let (advice, mut has_failed) = (self.order_advice(&signature, &typed), false);
        for (((found, access), parameter), &e) in
            typed.into_iter().zip(&signature.parameters).zip(&call.arguments)
        {
            let ty = self.recorder.terms.substitute(parameter.ty, &substitution);
            let text = if ty == parameter.ty {
                "{name} takes {type} here"
            } else {
                "in this call {name} takes {type} here"
            };
            let reason = Reason::at(parameter.name.span, text, ty).naming(call.name.term);
            let reason = if has_failed && advice.is_some() { reason.unsaid() } else { reason };
            let errors = self.recorder.error_count();
            match access {
                Access::Read => self.convert(found, ty, reason),
                _ => self.equate(found, ty, reason),
            }
            // An argument in the wrong place was not meant to be assigned.
            if self.recorder.node(found.node).status == Status::Failed
                && access != Access::Read
                && let Some(&index) = self.tree.root(e).and_then(|name| self.scope.get(name.term))
            {
                self.variables[index].excuse_uses();
            }
            if self.recorder.error_count() > errors {
                has_failed = true;
                if let Some((failure, advice)) = self.recorder.last_failure().zip(advice.as_ref()) {
                    (failure.help, failure.notes) = (vec![advice.clone()], Vec::new());
                }
            }
        }
        self.recorder.premise(2);
        let premise = self.recorder.terms.substitute(signature.premise, &renaming);
        self.recorder.assume(premise);
        Some((signature, substitution))
    }

    /// If two arguments would fit the other way round.
    fn order_advice(&mut self, signature: &Signature, typed: &[(Typed, Access)]) -> Option<String> {
        let ([first, second], [(one, _), (other, _)]) = (&signature.parameters[..], typed) else {
            return None;
        };
        let terms = &mut self.recorder.terms;
        let is_plain = |ty| terms.form(ty).is_some_and(|form| form.holes().count() == 0);
        if (first.ty, second.ty) == (one.ty, other.ty)
            || first.ty == second.ty
            || is_plain(one.ty) && one.ty == other.ty
        {
            return None;
        }
        let open = |name: &Name| (terms.make(&TYPE_VARIABLE, &[name.term]), terms.fresh());
        let substitution: Vec<_> = signature.type_variables.iter().map(open).collect();
        let checkpoint = terms.checkpoint();
        let fits = [(first, other), (second, one)].into_iter().all(|(parameter, argument)| {
            let ty = terms.substitute(parameter.ty, &substitution);
            !terms.has_unknown(argument.ty) && terms.unify(ty, argument.ty)
        });
        terms.undo(checkpoint);
        let [name, first, second] =
            [signature.name, first.name, second.name].map(|name| terms.text(name.term));
        fits.then(|| format!("the arguments go the other way round: `{name}({first}, {second})`"))
    }

    fn argument(&mut self, e: ExprId, role: Role) -> (Typed, Access) {
        let is_variable =
            |name: Name| self.constants.get(name.term).is_none() || self.scope.get(name.term).is_some();
        let access = match role {
            Role::Out if self.tree.root(e).is_some_and(is_variable) => Access::Write,
            Role::InOut if self.tree.root(e).is_some_and(is_variable) => Access::ReadWrite,
            _ => Access::Read,
        };
        (self.accessed(e, access), access)
    }

    /// The routines of this name, kind and number of parameters. One that is being implemented comes first.
    fn candidates(&mut self, call: &Call, wants_result: bool) -> Vec<Rc<Signature>> {
        let name = call.name.term;
        let all = self.routines.get(name).into_iter().chain(self.overloads.get(&name).into_iter().flatten());
        let fits = |signature: &&Rc<Signature>| {
            signature.result.is_some() == wants_result && signature.parameters.len() == call.arguments.len()
        };
        let fitting: Vec<_> =
            all.filter(fits).filter(|_| !self.ambiguous_routines.contains(&name)).cloned().collect();
        if self.open_type.is_none() {
            fitting
        } else {
            fitting.iter().map(|signature| self.opened(signature)).collect()
        }
    }

    /// Whether a routine's first parameter, or else its result, can have this type.
    fn is_for(&mut self, signature: &Signature, ty: Term) -> bool {
        let Some((_, own)) = signature.types().next() else { return true };
        let terms = &mut self.recorder.terms;
        let open = |name: &Name| (terms.make(&TYPE_VARIABLE, &[name.term]), Term::UNKNOWN);
        let substitution: Vec<_> = signature.type_variables.iter().map(open).collect();
        let (own, checkpoint) = (terms.substitute(own, &substitution), terms.checkpoint());
        let fits = terms.unify(own, ty);
        terms.undo(checkpoint);
        fits
    }

    fn wrong_call(&mut self, call: &Call, wants_result: bool, wanted: Option<Term>) {
        let callee = self.routines.get(call.name.term);
        let only_reads = wants_result && callee.is_none_or(|callee| callee.result.is_some());
        self.strays.lacks_argument |=
            callee.is_some_and(|callee| callee.parameters.len() > call.arguments.len());
        let mut types = Vec::from_iter(wanted);
        for &e in &call.arguments {
            let found = self.accessed(e, if only_reads { Access::Read } else { Access::Unknown });
            types.push(self.recorder.terms.resolve(found.ty));
            self.equate(found, Term::UNKNOWN, Reason::rule(""));
        }
        if let Some(&index) = self.scope.get(call.name.term) {
            self.variables[index].doubt();
        }
        let failure = match self.routines.get(call.name.term).cloned() {
            _ if self.ambiguous_routines.contains(&call.name.term) => None,
            Some(signature) => Some(self.misuse_of(&signature, call, wants_result)),
            None => self.unknown_routine(call.name, wants_result, &types),
        };
        let parameters = self.make(&SET, &vec![Term::ANY; call.arguments.len()]);
        self.recorder.premise(2);
        match wants_result {
            true => {
                self.recorder.fail_or_skip(&IS_FUNCTION, &[call.name.term, parameters, Term::ANY], failure)
            }
            false => self.recorder.fail_or_skip(&IS_PROCEDURE, &[call.name.term, parameters], failure),
        }
    }

    fn misuse_of(&self, signature: &Signature, call: &Call, wants_result: bool) -> Failure {
        let (name, text) = (call.name, self.text(call.name));
        let failure = match (wants_result, signature.result.is_some()) {
            (true, false) => Failure::new(name.span, format!("`{text}` is a procedure, so it has no value"))
                .help("call it as a statement; it changes its `out` and `in/out` arguments"),
            (false, true) => {
                Failure::new(name.span, format!("`{text}` is a function, so its call is no statement"))
                    .help(format!("use its result: `x := {text}(…)`"))
            }
            _ => wrong_count(call.span, text, signature.parameters.len(), call.arguments.len()),
        };
        failure.related(signature.name.span, "declared here")
    }
}
