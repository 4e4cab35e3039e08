//! The rules of the two systems. Their names keep the specification's groups: DT, M, B and TC.

pub mod course;
pub mod declarations;
pub mod expressions;
pub mod statements;
pub mod types;

use crate::derivation::{Calculus, Group, Lists};

const PROGRAMS: Group = Group::new("⊢ p prog", "The program is well formed.", &[declarations::PROGRAMS]);
const TYPE_DECLARATIONS: Group =
    Group::new("π ⊢_td d", "The type declaration is well formed.", &[declarations::TYPE_DECLARATIONS]);
const ROUTINES: Group =
    Group::new("π ⊢_m m", "The function or procedure is well formed.", &[declarations::ROUTINES]);
const PROTOTYPE_TYPES: Group = Group::new(
    "π ⊢_t θ : π′,  π ⊢_r r : π′,  π ⊢_b b : θ",
    "In a prototype: the type, range or bound is valid, and may bring in type variables and bounds.",
    &[types::IN_PROTOTYPES],
);
const BODIES: Group = Group::new(
    "π ⊢_mb b,  π ⊢_vd d",
    "The body of a routine, or a declaration of variables, is well formed.",
    &[declarations::BODIES, declarations::VARIABLE_DECLARATIONS],
);
const VARIABLE_TYPES: Group = Group::new(
    PLAIN_TYPES,
    "In a declaration of variables: the type, range or bound is valid.",
    &[types::IN_BODIES],
);
const USAGE: Group = Group::new(
    "φ(s)",
    "Each variable is used as its role asks. FV holds the variables that occur in the statements, AV those assigned, and RV those read.",
    &[declarations::USAGE],
);
const COURSE_USAGE: Group = Group {
    meaning: "Each variable is used as its role asks. FV holds the variables that occur in the statements, AV those assigned, and RV those read. RV′ holds those that are read where they may have no value yet; to free a pointer or assign through it is no such read.",
    ..USAGE
};
const PLAIN_TYPES: &str = "π ⊢_t θ,  π ⊢_r r,  π ⊢_b b : θ";

const fn declared_types(rules: Lists) -> Group {
    Group::new(PLAIN_TYPES, "In a type declaration: the type, range or bound is valid.", rules)
}

const fn statements(rules: Lists) -> Group {
    Group::new("π ⊢_sb s₁ … sₘ,  π ⊢_s s", "The statements are well typed.", rules)
}

const fn expressions(rules: Lists) -> Group {
    Group::new(
        "π ⊢_e e : θ",
        "The expression has the type, in which an array has index types and no bounds. π_var, π_fun and so on are parts of the conclusion's π.",
        rules,
    )
}

pub static SPECIFIED: Calculus = Calculus {
    grammar: &[],
    groups: &[
        PROGRAMS,
        TYPE_DECLARATIONS,
        declared_types(&[types::IN_DECLARATIONS]),
        ROUTINES,
        PROTOTYPE_TYPES,
        BODIES,
        VARIABLE_TYPES,
        USAGE,
        statements(&[statements::BLOCKS, statements::STATEMENTS, statements::LOOPS]),
        expressions(&[expressions::EXPRESSIONS]),
    ],
    spellings: &[],
    omitted: &[declarations::FINITE.text],
};

pub static COURSE: Calculus = Calculus {
    grammar: &[],
    groups: &[
        Group { rules: &[declarations::PROGRAMS, course::SCRIPTS], ..PROGRAMS },
        TYPE_DECLARATIONS,
        declared_types(&[types::IN_DECLARATIONS, types::FREE_BOUNDS, course::IN_DECLARATIONS]),
        Group::new(
            ROUTINES.judgment,
            "The routine, `spec` or `implement` is well formed. A name is still declared once if a `spec` has it too, or if it is `copy`, `destroy` or `empty` for another type.",
            &[declarations::ROUTINES, course::MODULES],
        ),
        Group { rules: &[types::IN_PROTOTYPES, course::IN_PROTOTYPES], ..PROTOTYPE_TYPES },
        BODIES,
        Group { rules: &[types::IN_BODIES, course::IN_BODIES], ..VARIABLE_TYPES },
        COURSE_USAGE,
        statements(&[
            statements::BLOCKS,
            statements::STATEMENTS,
            statements::COURSE_STATEMENTS,
            course::STATEMENTS,
        ]),
        expressions(&[expressions::EXPRESSIONS, expressions::COURSE_EXPRESSIONS, course::EXPRESSIONS]),
    ],
    spellings: &[
        ("∀i. π ⊢_s sᵢ", "∀i. πᵢ ⊢_s sᵢ"),
        ("m ≥ 1", "πᵢ is π with the variables declared before sᵢ"),
        ("∉ π_typedecl", "is declared once"),
        ("∉ π_method", "is declared once"),
        (declarations::UNREAD_OUTPUTS, declarations::OUTPUTS_ONLY_FOLLOWED),
        ("holds the declarations before it", "holds all types and each π′ all declarations"),
        ("with f and with", "with"),
        ("with p and with", "with"),
    ],
    omitted: &[declarations::TYPES_FIRST.text],
};
