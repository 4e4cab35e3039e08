//! The premises that the three kinds of call share.

use super::{Binding, Checker, Function};
use crate::derivation::{Failure, Term};
use crate::languages::common::{LOOKUP, Reason, wrong_count};
use crate::languages::xi::Dialect;
use crate::languages::xi::syntax::{Call, Name};
use crate::languages::xi::types::{FN, TYPES};
use crate::source::Span;
use crate::text::counted;

impl Checker<'_> {
    /// The premises of Call.
    pub(super) fn function_call(&mut self, call: &Call) -> Term {
        let function = self.callee(call, 1);
        self.arguments(call, function);
        match function.map(|function| &self.functions[function].results[..]) {
            Some(&[(ty, _)]) => ty,
            _ => Term::UNKNOWN,
        }
    }

    /// `Γ(f) = fn (τ₁, …, τₙ) → T`, with as many parameters and results as this call has.
    pub(super) fn callee(&mut self, call: &Call, results: usize) -> Option<usize> {
        let (name, context) = (call.name, self.scope.context);
        let (function, failure) = match self.scope.get(name.term) {
            Some(&Binding::Function(index)) => match self.misfit(call, &self.functions[index], results) {
                None => {
                    self.recorder.condition(&LOOKUP, &[context, name.term, self.functions[index].ty]);
                    return Some(index);
                }
                failure => (Some(index), failure),
            },
            Some(&Binding::Variable { ty: Term::UNKNOWN, .. }) => (None, None),
            Some(_) => {
                let message = format!(
                    "`{}` is a variable, so it cannot be called",
                    self.recorder.terms.text(name.term)
                );
                (
                    None,
                    Some(
                        Failure::new(name.span, message)
                            .related(self.scope.declaration(name.term), "declared here"),
                    ),
                )
            }
            None => (None, self.unknown_function(name)),
        };
        let shape = [call.arguments.len(), results].map(|count| self.make(&TYPES, &vec![Term::ANY; count]));
        let shape = self.make(&FN, &shape);
        self.recorder.fail_or_skip(&LOOKUP, &[context, name.term, shape], failure);
        function
    }

    fn unknown_function(&mut self, name: Name) -> Option<Failure> {
        let failure = self.scope.unknown(self.recorder, name, "function")?;
        if self.has_broken_interface {
            return None;
        }
        let declaration = format!("\n{}(", self.recorder.terms.text(name.term));
        let provider =
            super::items::BUILT_IN.iter().find(|(_, text)| format!("\n{text}").contains(&declaration));
        Some(match provider.filter(|_| self.dialect != Dialect::Wroclaw) {
            Some((interface, _)) => failure.help(format!("put `use {interface}` at the top of the file")),
            None => self.with_advice(name, failure),
        })
    }

    fn misfit(&self, call: &Call, function: &Function, results: usize) -> Option<Failure> {
        let name = self.recorder.terms.text(call.name.term);
        let failure = |message: String| Failure::new(call.span, message);
        let failure = match (function.results.len(), results) {
            _ if function.parameters.len() != call.arguments.len() => {
                wrong_count(call.span, name, function.parameters.len(), call.arguments.len())
            }
            (has, wanted) if has == wanted => return None,
            (0, _) => failure(format!("`{name}` returns nothing, but a value is needed here"))
                .label("this has no value"),
            (has, 0) => {
                let targets = vec!["_"; has].join(", ");
                let help = match self.dialect {
                    Dialect::Wroclaw if has == 1 => "store the result in a variable".to_owned(),
                    _ => format!("to drop what it returns, write `{targets} = {name}(…)`"),
                };
                let message =
                    format!("`{name}` returns {}, so its call is not a statement", counted(has, "value"));
                failure(message).label("the result is not used").help(help)
            }
            (has, 1) => failure(format!("`{name}` returns {has} values, but one is needed here"))
                .help(format!("receive them in a multiple assignment: `a: …, b: … = {name}(…)`")),
            (has, wanted) => {
                failure(format!("`{name}` returns {}, but there are {wanted} targets", counted(has, "value")))
            }
        };
        Some(failure.related(function.name.span, "declared here"))
    }

    /// `∀i. Γ ⊢ eᵢ ↓ τᵢ`.
    pub(super) fn arguments(&mut self, call: &Call, function: Option<usize>) {
        let function =
            function.filter(|&index| self.functions[index].parameters.len() == call.arguments.len());
        for (position, &e) in call.arguments.iter().enumerate() {
            let (ty, span) =
                function.map_or((Term::UNKNOWN, Span::default()), |f| self.functions[f].parameters[position]);
            self.expect(e, ty, Reason::at(span, "{name} takes {type} here", ty).naming(call.name.term));
        }
    }
}
