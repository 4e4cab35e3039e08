//! The forms of ΔΔLang's types, contexts and judgments.

use crate::derivation::{Form, FormKind};

pub static INT: Form = Form::new("`int`");
pub static REAL: Form = Form::new("`real`");
pub static BOOL: Form = Form::new("`bool`");
pub static CHAR: Form = Form::new("`char`");
pub static STRING: Form = Form::new("`string`");
/// The type of a variable bound about which nothing is known yet.
pub static NONSENSE: Form = Form::new("`ns`");
pub static POINTER: Form = Form::new("`pointer to `$0");
pub static ARRAY: Form = Form::new("`array[`$*`] of `$0");
/// The index type and the bounds. The first alone decides whether ranges agree, and is all that a judgment keeps.
pub static RANGE: Form = Form::new("$_$0`..`$0").compared(1);
pub static VARIABLE_BOUND: Form = Form::new("$0");
pub static TYPE_VARIABLE: Form = Form::new("$0");
/// A declared type, by how many arguments follow its name.
pub static NAMED: Form = Form::new("$0");
pub static APPLIED: Form = Form::new("$0` of (`$*`)`");
/// The course writes no parentheses around the one argument of an abstract type.
pub static ABSTRACT: Form = Form::new("$0` of `$0");
/// A callee's type variable, where the caller has one of the same name.
pub static PRIMED: Form = Form::new("$0′");

/// A name and its type.
pub static PAIR: Form = Form::new("($0, $0)");
/// Likewise in π_bound.
pub static BOUND_PAIR: Form = Form::new("($0, $0)");
/// A mode, a name and its type.
pub static TRIPLE: Form = Form::new("($0, $0, $0)");
pub static CONTEXT: Form = Form::context("π", "$0 ∪ {$0}", ", ");
pub static DECLARED: Form = Form::new("$_$0").kind(FormKind::Declaration);

pub static WELL_FORMED: Form = Form::new("$c ⊢_t $s");
pub static EXTENDING_TYPE: Form = Form::new("$c ⊢_t $s : $d");
pub static VALID_RANGE: Form = Form::new("$c ⊢_r $s");
pub static EXTENDING_RANGE: Form = Form::new("$c ⊢_r $s : $d");
pub static BOUND: Form = Form::new("$c ⊢_b $s : $o");
pub static TYPE_DECLARATION: Form = Form::landmark("$c ⊢_td $s");
pub static ROUTINE: Form = Form::landmark("$c ⊢_m $s");
pub static BODY: Form = Form::landmark("$c ⊢_mb $s");
pub static VARIABLES: Form = Form::landmark("$c ⊢_vd $s");
pub static BLOCK: Form = Form::landmark("$c ⊢_sb $s");
pub static STATEMENT: Form = Form::landmark("$c ⊢_s $s");
pub static HAS_TYPE: Form = Form::new("$c ⊢_e $s : $o");
pub static PHI: Form = Form::landmark("φ($s)");
pub static PROGRAM: Form = Form::new("⊢ $s prog").kind(FormKind::Program);

// The phrases that translations are made of.
pub static DEREFERENCE: Form = Form::new("`#`$0");
pub static SELECTION: Form = Form::new("$0`.`$0");
/// Without the `;`, this would be read as `elif`.
pub static THEN_ELSE_IF: Form = Form::new("$0` then `$0` else; `$0` fi`");
pub static IF: Form = Form::new("`if `$0");
pub static THEN: Form = Form::new("$0` then `$0` fi`");
pub static THEN_ELSE: Form = Form::new("$0` then `$0` else `$0` fi`");
pub static WHILE: Form = Form::new("`while `$0` do `$0` od`");
/// `if` before guards with arrows.
pub static IF_GUARDS: Form = Form::new("`if `$0");
pub static CALL: Form = Form::new("$0`(`$*`)`");
pub static STATEMENTS: Form = Form::new("$*").items(" ", 0);

pub static IS_VARIABLE: Form = Form::new("($0, $0) ∈ π_var");
pub static IS_BOUND: Form = Form::new("($0, $0) ∈ π_bound");
pub static IS_FUNCTION: Form = Form::new("($0, $0, $0) ∈ π_fun");
pub static IS_PROCEDURE: Form = Form::new("($0, $0) ∈ π_proc");
pub static IS_ARGUMENT: Form = Form::new("($0, {($0, $0), …}, …) ∈ π_fun");
pub static IS_RESULT: Form = Form::new("($0, …, ($0, $0)) ∈ π_fun");
pub static IS_PARAMETER: Form = Form::new("($0, {($0, $0, $0), …}) ∈ π_proc");
pub static IS_DECLARED_ONCE: Form = Form::new("$0 is declared once");
pub static IS_TYPE_VARIABLE: Form = Form::new("$0 ∈ π_typevar");
pub static IS_DECLARED: Form = Form::new("$0 ∈ π_typedecl");
pub static IS_NEW_TYPE: Form = Form::new("$0 ∉ π_typedecl");
pub static IS_NEW_ROUTINE: Form = Form::new("$0 ∉ π_method");
pub static ARITY: Form = Form::new("|params($0)| = $0");
pub static IS_CONSTANT_OF: Form = Form::new("$0 is a constant of $0");
pub static IS_FREE_CONSTANT: Form = Form::new("$0 is a free constant");
pub static ARE_NEW_CONSTANTS: Form = Form::new("$0 are in no other enumeration");
pub static ARE_DISTINCT: Form = Form::new("$0 are distinct");
pub static ARE_NOT_BOUNDS: Form = Form::new("$0 are distinct, and none is a bound");
pub static IS_FRESH: Form = Form::new("$0 ∉ NameSpace");
pub static IS_UNASSIGNED: Form = Form::new("$0 ∉ AV($0)");
pub static AT_MOST: Form = Form::new("$0 ≤ $0");
pub static BOUNDS_AGREE: Form = Form::new("$0 and $0 can have one type");
pub static BOUND_AGREES: Form = Form::new("$0 can have type $0");
pub static IS_FINITE: Form = Form::new("$0 holds itself only through pointers");
pub static POINTS_TO_ITSELF: Form = Form::new("$0 points to $0 itself");
pub static HAS_FIELD: Form = Form::new("$0 has a field $0: $0");
pub static IS_ENUMERABLE: Form = Form::new("$0 is enumerable");
pub static IS_ITERABLE: Form = Form::new("$0 is an array of $0");
pub static CAN_BE_INTS: Form = Form::new("$0 can be `int`");
pub static IS_POSITIVE: Form = Form::new("$0 ≥ 1");
pub static IS_REPRESENTED: Form = Form::new("$0 has a representation");
pub static MATCHES_SPEC: Form = Form::new("each routine matches its prototype in the `spec`");
pub static COVERS_SPEC: Form = Form::new("each prototype of the `spec` has a routine");
pub static IS_IN_SCRIPT: Form = Form::new("this is a script");
pub static OUTPUTS_ARE_VARIABLES: Form = Form::new("`out` and `in/out` arguments are variables");
pub static TYPES_COME_FIRST: Form = Form::new("types come before routines");
pub static SET: Form = Form::new("{$*}").items(", ", 0);
pub static SUBSTITUTION: Form = Form::new("σ = [$*]").items(", ", 0);

/// A condition of φ, and the same with its sets written out.
pub static WITH_SETS: Form = Form::new("$0, that is $0");
pub static INCLUDED: Form = Form::new("$0 ⊆ $0");
pub static INCLUDED_IN_BOTH: Form = Form::new("$0 ⊆ $0 ∩ $0");
pub static DISJOINT: Form = Form::new("$0 ∩ $0 = ∅");
pub static BOTH: Form = Form::new("$0 ∧ $0");
