//! The forms of PLC's types, environments and judgments.

use crate::derivation::{Form, FormKind};

pub static INT: Form = Form::new("`Int`");
pub static BOOL: Form = Form::new("`Bool`");
pub static NIL: Form = Form::new("`Nil`");
pub static SEQUENCE: Form = Form::new("`[`$0`]`");
pub static LIST: Form = Form::new("`(`$*`)`");
pub static ARROW: Form = Form::new("$1` -> `$0").level(0);

pub static TRUE: Form = Form::new("`true`");
pub static FALSE: Form = Form::new("`false`");

pub static ENVIRONMENT: Form = Form::context("ρ", "$0[$0]", "][");
pub static CLOSURE: Form = Form::new("$_⟨$0, $0⟩").kind(FormKind::Named { letter: "c", plain: "<fun>" });

pub static HAS_TYPE: Form = Form::new("type($s, $c) = $o");
pub static EVALUATES: Form = Form::new("$c ⊢ $s ⇓ $o");

pub static IS_SEQUENCE: Form = Form::new("$0 is a sequence type");
pub static HAS_EQUALITY: Form = Form::new("$0 is an equality type");
pub static HAS_ARMS: Form = Form::new("$0 ≥ 1");
pub static IN_RANGE: Form = Form::new("1 ≤ $0 ≤ $0");

pub static APPLIES: Form = Form::new("$0 $0 $0 gives $o");
pub static NEGATES: Form = Form::new("`-`$0 gives $o");
pub static INVERTS: Form = Form::new("`!`$0 gives $o");
pub static SPLITS: Form = Form::new("$0 = $o` :: `$o");
pub static JOINS: Form = Form::new("$0` :: `$0 gives $o");
pub static TESTS_EMPTY: Form = Form::new("$0` = []` gives $o");
pub static MATCHES: Form = Form::new("arm $0 is the first to match $0");

// The phrases that translations and closures are made of.
pub static NAME: Form = Form::new("$0");
pub static ITEM: Form = Form::new("$0`[`$0`]`");
pub static VAR: Form = Form::new("`var `$0` = `$0`; `$0");
pub static BLOCK: Form = Form::new("`{`$0`}`");
pub static PARAMETER: Form = Form::new("$0` `$0");
pub static PARAMETERS: Form = Form::new("`(`$*`)`");
pub static FN: Form = Form::new("`fn `$0` => `$0` end`");
pub static REC: Form = Form::new("`fun rec `$0` `$0` : `$0` = `$0");
pub static THEN: Form = Form::new("$0`; `$0");
