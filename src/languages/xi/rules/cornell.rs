//! The rules that only Cornell's system has.

use crate::derivation::{Proviso, rules};
use crate::languages::xi::conditions::{AS_MANY_VALUES, CHARACTER, IS_VARIABLE, NUMERAL, TEXT, function};

rules! { EXPRESSIONS:
    INT "Int" [] => "Γ ⊢ n : `int`", when &[NUMERAL], says "A number is an `int`.", holds "⊢ 42";
    CHAR "Char" [] => "Γ ⊢ c : `int`", when &[CHARACTER], says "A character is an `int`: its code.", holds "⊢ 'a'";
    TRUE "Bool" [] => "Γ ⊢ `true` : `bool`", says "`true` is a `bool`.", holds "⊢ true";
    FALSE "Bool" [] => "Γ ⊢ `false` : `bool`", says "`false` is a `bool`.", holds "⊢ false";
    STRING "String" [] => "Γ ⊢ s : `int[]`", when &[TEXT], says "A string is an array of character codes.", holds "⊢ \"hi\"";
    VAR "Var" [IS_VARIABLE] => "Γ ⊢ x : τ",
        says "A variable has the type that it was declared with.",
        holds "n: int ⊢ n", fails "count: int ⊢ cuont";
    ARITH "Arith" ["Γ ⊢ e₁ : `int`", "Γ ⊢ e₂ : `int`"] => "Γ ⊢ e₁ ⊕ e₂ : `int`",
        when &[Proviso::formula("⊕ ∈ {`+`, `-`, `*`, `*>>`, `/`, `%`}")],
        says "Arithmetic takes two numbers and gives a number.", holds "⊢ 6 * 7", fails "⊢ 6 + true";
    NEG "Neg" ["Γ ⊢ e : `int`"] => "Γ ⊢ `-`e : `int`",
        says "Only a number can be negated.", holds "⊢ -1", fails "⊢ -true";
    COMPARE "Compare" ["Γ ⊢ e₁ : `int`", "Γ ⊢ e₂ : `int`"] => "Γ ⊢ e₁ ⊖ e₂ : `bool`",
        when &[Proviso::formula("⊖ ∈ {`==`, `!=`, `<`, `<=`, `>`, `>=`}")],
        says "A number is compared with a number.", holds "⊢ 1 < 2", fails "⊢ 1 == true";
    NOT "Not" ["Γ ⊢ e : `bool`"] => "Γ ⊢ `!`e : `bool`",
        says "`!` takes a `bool`.", holds "⊢ !true", fails "⊢ !0";
    LOGIC "Logic" ["Γ ⊢ e₁ : `bool`", "Γ ⊢ e₂ : `bool`"] => "Γ ⊢ e₁ ⊖ e₂ : `bool`",
        when &[Proviso::formula("⊖ ∈ {`==`, `!=`, `&`, `|`}")],
        says "A `bool` is combined or compared with a `bool`.", holds "⊢ true & false", fails "⊢ true | 0";
    LENGTH "Length" ["Γ ⊢ e : τ`[]`"] => "Γ ⊢ `length(`e`)` : `int`",
        says "`length` takes an array.", holds "⊢ length({})", fails "⊢ length(7)";
    ARRAY_EQUAL "ArrayEqual" ["Γ ⊢ e₁ : τ`[]`", "Γ ⊢ e₂ : τ`[]`"] => "Γ ⊢ e₁ ⊖ e₂ : `bool`",
        when &[Proviso::formula("⊖ ∈ {`==`, `!=`}")],
        says "An array is compared with an array of the same type.", holds "⊢ {1, 2} == {}", fails "⊢ {1} == {true}";
    ARRAY "Array" ["∀i. Γ ⊢ eᵢ : τ"] => "Γ ⊢ `{`e₁`, `…`, `eₙ`}` : τ`[]`",
        when &[Proviso::formula("n ≥ 0")], says "All elements have one type; `{}` has every array type.", holds "⊢ {{}, {1}}", fails "⊢ {1, true}";
    INDEX "Index" ["Γ ⊢ e₁ : τ`[]`", "Γ ⊢ e₂ : `int`"] => "Γ ⊢ e₁`[`e₂`]` : τ",
        says "Only an array can be indexed, and only by an `int`.",
        holds "a: bool[] ⊢ a[0]", fails "n: int ⊢ n[0]";
    CONCAT "Concat" ["Γ ⊢ e₁ : τ`[]`", "Γ ⊢ e₂ : τ`[]`"] => "Γ ⊢ e₁` + `e₂ : τ`[]`",
        says "`+` joins two arrays of the same type.", holds "⊢ {1, 2} + {}", fails "⊢ {1} + 2";
    CALL "Call" [function("Γ(f) = fn (τ₁, …, τₙ) → (τ)"), "∀i. Γ ⊢ eᵢ : τᵢ"] => "Γ ⊢ f`(`e₁`, `…`, `eₙ`)` : τ",
        when &[Proviso::formula("n ≥ 0")], says "A call in an expression needs a function with one result, and an argument for each parameter.",
        holds "odd(n: int): bool ⊢ odd(3)", fails "odd(n: int): bool ⊢ odd(3, 4)";
}

rules! { MULTIPLE_VALUES:
    MULTI_ASSIGN "MultiAssign" ["∀i. Γ ⊢ eᵢ : τᵢ", "∀i. Γ, Γᵢ ⊢ dᵢ :: τᵢ ⊣ Γᵢ₊₁", AS_MANY_VALUES]
        => "Γ ⊢ d₁`, `…`, `dₙ` = `e₁`, `…`, `eₘ : `unit` ⊣ Γₙ₊₁",
        when &[Proviso::formula("Γ₁ = Γ")], quiet &[3],
        says "Each target gets one value of its type. The values cannot see what the targets declare.",
        holds "a: int ⊢ a, b: bool = 1, true", fails "a: int, b: int ⊢ a, b = 1, 2, 3";
}
