//! Wrocław's rules for expressions.

use crate::derivation::{Proviso, RuleKind, rules};
use crate::languages::xi::conditions::{
    ADDABLE, ARRAY_CONSTRAINTS, CHARACTER, FRESH, INDEX_CONSTRAINTS, IS_VARIABLE, NOT_EMPTY, NUMERAL,
    SAME_TYPE, SUM_CONSTRAINTS, TEXT, TRUTH, UNIFIES, function,
};

rules! { INFERRING:
    VAR "Var" [IS_VARIABLE] => "Γ ⊢ x ↑ τ",
        says "A variable has the type that it was declared with.",
        holds "n: int ⊢ n", fails "count: int ⊢ cuont";
    INT "Int" [] => "Γ ⊢ n ↑ `int`", when &[NUMERAL], says "A number is an `int`.", holds "⊢ 42";
    CHAR "Char" [] => "Γ ⊢ c ↑ `int`", when &[CHARACTER], says "A character is an `int`: its code.", holds "⊢ 'a'";
    BOOL "Bool" [] => "Γ ⊢ b ↑ `bool`", when &[TRUTH], says "`true` and `false` are of type `bool`.", holds "⊢ true";
    STRING "String" [] => "Γ ⊢ s ↑ `int[]`", when &[TEXT], says "A string is an array of character codes.", holds "⊢ \"hi\"";
    INDEX "Index↑" ["Γ ⊢ e₁ ↑ τ`[]`", "Γ ⊢ e₂ ↓ `int`"] => "Γ ⊢ e₁`[`e₂`]` ↑ τ",
        says "Only an array can be indexed, and only by an `int`.",
        holds "a: bool[] ⊢ a[0]", fails "n: int ⊢ n[0]";
    LENGTH "Length" ["Γ ⊢ e ↑ τ`[]`"] => "Γ ⊢ `length(`e`)` ↑ `int`",
        says "`length` takes an array whose type can be inferred.",
        holds "a: int[] ⊢ length(a)", fails "⊢ length(7)";
    ARRAY "Array↑" ["Γ ⊢ e₁ ↑ τ", "∀i > 1. Γ ⊢ eᵢ ↓ τ", NOT_EMPTY] => "Γ ⊢ `{`e₁`, `…`, `eₙ`}` ↑ τ`[]`",
        says "The first element gives the type, and the others are checked against it.",
        holds "⊢ {1, 2}", fails "⊢ {}";
    ADD "Add↑" ["Γ ⊢ e₁ ↑ τ", "Γ ⊢ e₂ ↓ τ", ADDABLE] => "Γ ⊢ e₁` + `e₂ ↑ τ",
        says "`+` adds numbers or joins arrays; the left side gives the type.",
        holds "a: int[] ⊢ a + {}", fails "⊢ true + false";
    ARITH "Arith" ["Γ ⊢ e₁ ↓ `int`", "Γ ⊢ e₂ ↓ `int`"] => "Γ ⊢ e₁ ⊕ e₂ ↑ `int`",
        when &[Proviso::formula("⊕ ∈ {`-`, `*`, `*>>`, `/`, `%`}")],
        says "Arithmetic takes two numbers and gives a number.", holds "⊢ 6 * 7", fails "⊢ 6 * true";
    ORDER "Order" ["Γ ⊢ e₁ ↓ `int`", "Γ ⊢ e₂ ↓ `int`"] => "Γ ⊢ e₁ ⊕ e₂ ↑ `bool`",
        when &[Proviso::formula("⊕ ∈ {`<`, `<=`, `>`, `>=`}")],
        says "Only numbers are ordered.", holds "⊢ 1 < 2", fails "⊢ 1 < 2 < 3";
    LOGIC "Logic" ["Γ ⊢ e₁ ↓ `bool`", "Γ ⊢ e₂ ↓ `bool`"] => "Γ ⊢ e₁ ⊕ e₂ ↑ `bool`",
        when &[Proviso::formula("⊕ ∈ {`&`, `|`}")],
        says "`&` and `|` take two values of type `bool`.", holds "⊢ true & false", fails "⊢ true | 0";
    EQUAL "Equal" ["Γ ⊢ e₁ ↑ τ", "Γ ⊢ e₂ ↓ τ"] => "Γ ⊢ e₁ ⊕ e₂ ↑ `bool`",
        when &[Proviso::formula("⊕ ∈ {`==`, `!=`}")],
        says "Both sides of a comparison have one type, which the left side gives.",
        holds "a: int[] ⊢ a == {}", fails "⊢ 1 == true";
    NEG "Neg" ["Γ ⊢ e ↓ `int`"] => "Γ ⊢ `-`e ↑ `int`",
        says "Only a number can be negated.", holds "⊢ -1", fails "⊢ -true";
    NOT "Not" ["Γ ⊢ e ↓ `bool`"] => "Γ ⊢ `!`e ↑ `bool`",
        says "`!` takes a `bool`.", holds "⊢ !true", fails "⊢ !0";
    CALL "Call" [function("Γ(f) = fn (τ₁, …, τₙ) → (τ)"), "∀i. Γ ⊢ eᵢ ↓ τᵢ"] => "Γ ⊢ f`(`e₁`, `…`, `eₙ`)` ↑ τ",
        when &[Proviso::formula("n ≥ 0")], says "A call in an expression needs a function with one result, and an argument for each parameter.",
        holds "odd(n: int): bool ⊢ odd(3)", fails "odd(n: int): bool ⊢ odd(3, 4)";
}

rules! { CHECKING:
    CHECK_ADD "Add↓" ["Γ ⊢ e₁ ↓ τ", "Γ ⊢ e₂ ↓ τ", ADDABLE] => "Γ ⊢ e₁` + `e₂ ↓ τ",
        says "The type that is expected of a sum is expected of both its sides.",
        holds "⊢ {} + {1} ↓ int[]", fails "⊢ 1 + 2 ↓ bool";
    CHECK_ARRAY "Array↓" ["∀i. Γ ⊢ eᵢ ↓ τ"] => "Γ ⊢ `{`e₁`, `…`, `eₙ`}` ↓ τ`[]`",
        when &[Proviso::formula("n ≥ 0")], says "Each element is checked against the expected element type.",
        holds "⊢ {{}} ↓ int[][]", fails "⊢ {1, true} ↓ int[]";
    CHECK_INDEX "Index↓" ["Γ ⊢ e₁ ↓ τ`[]`", "Γ ⊢ e₂ ↓ `int`"] => "Γ ⊢ e₁`[`e₂`]` ↓ τ",
        says "An element has the expected type if its array holds that type.",
        holds "a: int[] ⊢ a[0] ↓ int", fails "a: int[] ⊢ a[0] ↓ bool";
    SWITCH "Switch" ["Γ ⊢ e ↑ σ", SAME_TYPE] => "Γ ⊢ e ↓ τ",
        kind RuleKind::ModeSwitch,
        says "Where no other rule checks, the type is inferred and compared with the expected one.",
        holds "n: int ⊢ n ↓ int", fails "ok: bool ⊢ ok ↓ int";
}

rules! { CONSTRAINING:
    SOLVE_LENGTH "Length↑↑" ["Γ ⊢ e ↑↑ σ, C", UNIFIES, FRESH] => "Γ ⊢ `length(`e`)` ↑ `int`",
        certain &[3],
        says "The constraints of the argument must have a solution that makes it an array.",
        holds "⊢ length({})", fails "⊢ length({1, {}})";
    SCHEME_ADD "Add↑↑" ["Γ ⊢ e₁ ↑↑ σ₁, C₁", "Γ ⊢ e₂ ↑↑ σ₂, C₂"] => "Γ ⊢ e₁` + `e₂ ↑↑ σ₁, C",
        when &[SUM_CONSTRAINTS],
        says "Both sides of a sum are constrained to one type.",
        holds "⊢ length({} + {1})", fails "⊢ length({0} + b)";
    SCHEME_INDEX "Index↑↑" ["Γ ⊢ e₁ ↑↑ σ, C₁", "Γ ⊢ e₂ ↓ `int`", FRESH] => "Γ ⊢ e₁`[`e₂`]` ↑↑ α, C",
        when &[INDEX_CONSTRAINTS], certain &[3],
        says "What is indexed is constrained to be an array.",
        holds "⊢ length({}[0])", fails "⊢ length({{0}}[true])";
    SCHEME_ARRAY "Array↑↑" ["∀i. Γ ⊢ eᵢ ↑↑ σᵢ, Cᵢ", FRESH] => "Γ ⊢ `{`e₁`, `…`, `eₙ`}` ↑↑ α`[]`, C",
        when &[ARRAY_CONSTRAINTS], certain &[2],
        says "All elements are constrained to one type.",
        holds "⊢ length({{}, {1}})", fails "⊢ length({b})";
    SCHEME_SWITCH "Switch↑↑" ["Γ ⊢ e ↑ τ"] => "Γ ⊢ e ↑↑ τ, ∅",
        kind RuleKind::ModeSwitch,
        says "Any other expression is inferred, and has no constraints.",
        holds "a: int[] ⊢ length(a)", fails "⊢ length(a)";
}
