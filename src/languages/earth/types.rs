//! The forms of Earth's types, environments and judgments.

use crate::derivation::{Form, FormKind, Term, Terms};

pub static UNIT: Form = Form::new("`unit`");
pub static INT: Form = Form::new("`int`");
pub static REAL: Form = Form::new("`real`");
/// Only a spelling of `unit + unit`.
pub static BOOL: Form = Form::defined("`bool`", "`unit + unit`");
pub static TRUE: Form = Form::defined("`true`", "`inl((), unit)`");
pub static FALSE: Form = Form::defined("`false`", "`inr((), unit)`");
pub static PRODUCT: Form = Form::new("$2` × `$3").level(2);
pub static SUM: Form = Form::new("$1` + `$2").level(1);
pub static RECORD: Form = Form::new("`{`$*`}`").items("`; `", 0);
pub static FIELD: Form = Form::new("$0` : `$0");
pub static RECORD_WITH: Form = Form::new("`{`…`; `$0` : `$0`; `…`}`");
/// The parameters, then the result. A parameter that is a pair gets parentheses.
pub static FUNCTION: Form = Form::new("$*` → `$0").items("` × `", 3).level(0);
pub static NULLARY: Form = Form::new("`() → `$0").level(0);

pub static CONTEXT: Form = Form::context("Γ", "$0[$0]", "][");
pub static STATIC_BASIS: Form = Form::defined("Γ₀", "the types of the operators");
pub static ENTRY: Form = Form::new("$0 : $0");
pub static ENVIRONMENT: Form = Form::context("A", "$0[$0]", "][");
pub static DYNAMIC_BASIS: Form = Form::defined("A₀", "the operators");
pub static CLOSURE: Form =
    Form::new("$_Closure($0, $0)").kind(FormKind::Named { letter: "c", plain: "<fun>" });

pub static HAS_TYPE: Form = Form::new("$c ⊢ $s : $o");
pub static DECLARES: Form = Form::landmark("$c ⊢ $s ⇒ $d");
pub static EVALUATES: Form = Form::new("$c ⊢ $s ⇓ $o");

pub static APPLIES_UNARY: Form = Form::new("Apply₁($0, $0) = $o");
pub static APPLIES_BINARY: Form = Form::new("Apply₂($0, $0, $0) = $o");
pub static TRUNCATES: Form = Form::new("$0 truncates to $o");

// The phrases that translations and closures are made of.
pub static TEXT: Form = Form::new("$0");
pub static CASE: Form = Form::new("`case `$0` of inl(`$0` : `$0`) => `$0` | inr(`$0` : `$0`) => `$0");
pub static BINARY: Form = Form::new("$0` `$0` `$0");
pub static CODE: Form = Form::new("$0`(`$*`) = `$0");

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
