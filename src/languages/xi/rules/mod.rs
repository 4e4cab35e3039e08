//! The rules of the three systems.

pub mod bidirectional;
pub mod cornell;
pub mod statements;

use super::conditions::NO_SIZES;
use crate::derivation::{Calculus, Group, Lists, Mode};
use statements::{
    BODIES, EXTERNALS, FUNCTIONS, GLOBALS, LENIENT_BLOCKS, MODULE_ITEMS, MULTIPLE_VALUES, NEW_DESTINATIONS,
    OLD_DESTINATIONS, PROTOTYPES, STATEMENTS, STRICT_BLOCKS, UNIQUE_FUNCTIONS, WHOLE_PROGRAMS,
};

const INFERRING: Group =
    Group::new("Γ ⊢ e ↑ τ", "The type of the expression is inferred.", &[bidirectional::INFERRING]);
const CHECKING: Group =
    Group::new("Γ ⊢ e ↓ τ", "The expression is checked against a known type.", &[bidirectional::CHECKING]);
const CONSTRAINING: Group = Group::new(
    "Γ ⊢ e ↑↑ σ, C",
    "With `--unify`: the argument of `length` has a type scheme, under constraints.",
    &[bidirectional::CONSTRAINING],
)
.mode(Mode::Unifying);
const PROGRAMS: Group = Group::new("⊢ p prog", "The program is well formed.", &[WHOLE_PROGRAMS]);

const fn statements(rules: Lists) -> Group {
    let meaning = "The statement may finish (`unit`) or never does (`void`), and leaves a context.";
    Group::new("Γ ⊢ s : R ⊣ Γ′", meaning, rules)
}

const fn destinations(rules: Lists) -> Group {
    let meaning = "The target of a multiple assignment takes a type, and may declare a name.";
    Group::new("Γ, Γ′ ⊢ d :: τ ⊣ Γ″", meaning, rules)
}

const fn declarations(rules: Lists) -> Group {
    Group::new("Γ ⊢ g ⊣ Γ′", "First pass: a top-level item extends the context.", rules)
}

const fn definitions(rules: Lists) -> Group {
    Group::new("Γ ⊢ g def", "Second pass: a top-level item is well formed.", rules)
}

pub static XI: Calculus = Calculus {
    grammar: &[],
    groups: &[
        INFERRING,
        CHECKING,
        CONSTRAINING,
        statements(&[STRICT_BLOCKS, STATEMENTS, MULTIPLE_VALUES]),
        destinations(&[NEW_DESTINATIONS, OLD_DESTINATIONS]),
        declarations(&[FUNCTIONS, MODULE_ITEMS]),
        definitions(&[BODIES, GLOBALS, PROTOTYPES]),
        PROGRAMS,
    ],
    spellings: &[],
    omitted: &[NO_SIZES.text],
};

pub static WROCLAW: Calculus = Calculus {
    grammar: &[],
    groups: &[
        INFERRING,
        CHECKING,
        CONSTRAINING,
        statements(&[LENIENT_BLOCKS, STATEMENTS]),
        destinations(&[NEW_DESTINATIONS]),
        declarations(&[UNIQUE_FUNCTIONS]),
        definitions(&[BODIES, EXTERNALS]),
        PROGRAMS,
    ],
    spellings: &[(", `*>>`", "")],
    omitted: &[],
};

pub static CORNELL: Calculus = Calculus {
    grammar: &[],
    groups: &[
        Group::new("Γ ⊢ e : τ", "The expression has the type.", &[cornell::EXPRESSIONS]),
        statements(&[STRICT_BLOCKS, STATEMENTS, cornell::MULTIPLE_VALUES]),
        destinations(&[NEW_DESTINATIONS, OLD_DESTINATIONS]),
        declarations(&[FUNCTIONS, MODULE_ITEMS]),
        definitions(&[BODIES, GLOBALS]),
        PROGRAMS,
    ],
    spellings: &[("↑", ":"), ("↓", ":"), ("τ", "t"), ("σ", "t′")],
    omitted: &[NO_SIZES.text],
};
