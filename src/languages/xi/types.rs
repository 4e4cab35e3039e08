//! The forms of Xi's types, contexts and judgments.

use crate::derivation::{Form, FormKind};

pub static INT: Form = Form::new("`int`");
pub static BOOL: Form = Form::new("`bool`");
pub static ARRAY: Form = Form::new("$0`[]`");
pub static TYPES: Form = Form::new("($*)").items(", ", 0);
pub static UNIT: Form = Form::new("`unit`");
pub static VOID: Form = Form::new("`void`");

pub static VAR: Form = Form::new("var $0");
pub static RET: Form = Form::new("ret $0");
pub static FN: Form = Form::new("fn $0 → $0");
pub static CONTEXT: Form = Form::context("Γ", "$0[$0]", ", ");

pub static INFERS: Form = Form::new("$c ⊢ $s ↑ $o");
pub static CHECKS: Form = Form::new("$c ⊢ $s ↓ $i");
pub static HAS_TYPE: Form = Form::new("$c ⊢ $s : $o");
pub static HAS_SCHEME: Form = Form::new("$c ⊢ $s ↑↑ $o, $o");
pub static STATEMENT: Form = Form::landmark("$c ⊢ $s : $o ⊣ $d");
pub static DESTINATION: Form = Form::new("$c, $c ⊢ $s :: $o ⊣ $d");
pub static DECLARES: Form = Form::new("$c ⊢ $s ⊣ $d");
pub static DEFINES: Form = Form::landmark("$c ⊢ $s def");
pub static PROGRAM: Form = Form::new("⊢ $s prog").kind(FormKind::Program);

pub static ADDABLE: Form = Form::new("$0 is `int` or an array");
pub static NOT_EMPTY: Form = Form::new("$0 ≥ 1");
pub static NO_SIZES: Form = Form::new("no size is misplaced");
pub static ONE_BODY: Form = Form::new("$0 has at most one body");
pub static INTERFACE: Form = Form::new("$0 is a well-formed interface");
pub static AGREES: Form = Form::new("$0 agrees with $c");
pub static FRESH: Form = Form::new("fresh $0");
pub static NAMES: Form = Form::new("{$*}").items(", ", 0);
pub static FRESH_NAMES: Form = Form::new("|dom($c) ∪ $0| = |dom($c)| + $0");
pub static DISTINCT_NAMES: Form = Form::new("$0 are distinct");

pub static CONSTRAINTS: Form = Form::new("{$*}").items(", ", 0);
/// A set of constraints too large to repeat.
pub static UNION: Form = Form::new("$*").items(" ∪ ", 0).kind(FormKind::Named { letter: "C", plain: "C" });
pub static UNIFIER: Form = Form::new("[$*]").items(", ", 0);
pub static UNIFIES: Form = Form::new("unify($0 ∪ {$0}) = $0");
