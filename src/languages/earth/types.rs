//! The forms of Earth's types, environments and judgments.

use crate::derivation::{Form, FormKind, Term, Terms};

pub static UNIT: Form = Form::new("`unit`");
pub static INT: Form = Form::new("`int`");
pub static REAL: Form = Form::new("`real`");
/// Only a spelling of `unit + unit`.
pub static BOOL: Form = Form::new("`bool`");
pub static PRODUCT: Form = Form::new("$2` * `$3").level(2);
pub static SUM: Form = Form::new("$1` + `$2").level(1);
pub static RECORD: Form = Form::new("`{`$*`}`").items("`; `", 0);
pub static FIELD: Form = Form::new("$0` : `$0");
pub static RECORD_WITH: Form = Form::new("`{`…`; `$0` : `$0`; `…`}`");
/// The parameters, then the result. A parameter that is a pair gets parentheses.
static FUNCTION: Form = Form::new("$*` -> `$0").items("` * `", 3).level(0);
static NULLARY: Form = Form::new("`() -> `$0").level(0);

pub static CONTEXT: Form = Form::bracketed_context("Γ");
pub static STATIC_BASIS: Form = Form::new("Γ₀");
pub static ENTRY: Form = Form::new("$0 : $0");
pub static ENVIRONMENT: Form = Form::bracketed_context("A");
pub static DYNAMIC_BASIS: Form = Form::new("A₀");
pub static CLOSURE: Form = Form::new("Closure($0, $0)").kind(FormKind::Named { letter: "c", plain: "<fun>" });

pub static HAS_TYPE: Form = Form::new("$c ⊢ $s : $o");
pub static DECLARES: Form = Form::landmark("$c ⊢ $s ⇒ $d");
pub static EVALUATES: Form = Form::new("$c ⊢ $s ⇓ $o");

pub static APPLIES_UNARY: Form = Form::new("Apply₁($0, $0) = $o");
pub static APPLIES_BINARY: Form = Form::new("Apply₂($0, $0, $0) = $o");
pub static TRUNCATES: Form = Form::new("$0 truncates to $o");

pub fn boolean(terms: &mut Terms) -> Term {
    let unit = terms.make(&UNIT, &[]);
    terms.make(&SUM, &[unit, unit])
}

pub fn function(terms: &mut Terms, parameters: &[Term], result: Term) -> Term {
    terms.make(if parameters.is_empty() { &NULLARY } else { &FUNCTION }, &[parameters, &[result]].concat())
}

/// The parameters and the result of a function's type.
pub fn signature(terms: &Terms, ty: Term) -> Option<(Vec<Term>, Term)> {
    let (result, parameters) =
        terms.parts(ty, &FUNCTION).or_else(|| terms.parts(ty, &NULLARY))?.split_last()?;
    Some((parameters.to_vec(), *result))
}
