//! The typing rules: Figures 6, 7 and 8.

use crate::derivation::rules;
use crate::languages::earth::conditions::{
    AS_ANNOTATED, DECIMAL, FIRST_FIELD, HAS_TYPE, INTEGER, IS_FUNCTION, operator,
};

rules! { EXPRESSIONS:
    INT "int" [] => "Γ ⊢ i : `int`", when &[INTEGER], says "An integer is an `int`.", holds "42";
    REAL "real" [] => "Γ ⊢ r : `real`", when &[DECIMAL], says "A number with a point is a `real`.", holds "1.5";
    UNIT "unit" [] => "Γ ⊢ `()` : `unit`", says "`()` is the one value of type `unit`.", holds "()";
    TO_REAL "i2r" ["Γ ⊢ E : `int`"] => "Γ ⊢ `i2r(`E`)` : `real`",
        says "`i2r` makes a `real` of an `int`.", holds "i2r(2)", fails "i2r(2.5)";
    TO_INT "r2i" ["Γ ⊢ E : `real`"] => "Γ ⊢ `r2i(`E`)` : `int`",
        says "`r2i` makes an `int` of a `real`.", holds "r2i(2.5)", fails "r2i(2)";
    UNARY "UnOp" [operator("Γ(o) = τ₁` → `τ₂"), "Γ ⊢ E : τ₁"] => "Γ ⊢ o E : τ₂", certain &[1],
        says "The operand must have the type that the operator takes.", holds "!true", fails "!1";
    BINARY "BinOp" [operator("Γ(o) = τ₁` × `τ₂` → `τ"), "Γ ⊢ E₁ : τ₁", "Γ ⊢ E₂ : τ₂"] => "Γ ⊢ E₁ o E₂ : τ", certain &[1],
        says "Plain operators take two `int`s; dotted ones and `^` take two `real`s.", holds "6 * 7", fails "6 * 0.5";
    FIRST "×-E₁" ["Γ ⊢ E : τ₁` × `τ₂"] => "Γ ⊢ `first(`E`)` : τ₁",
        says "`first` takes a pair and gives its first component.", holds "first((1, 2.5))", fails "first(1)";
    SECOND "×-E₂" ["Γ ⊢ E : τ₁` × `τ₂"] => "Γ ⊢ `second(`E`)` : τ₂",
        says "`second` takes a pair and gives its second component.", holds "second((1, 2.5))", fails "second(1)";
    PAIR "×-I" ["Γ ⊢ E₁ : τ₁", "Γ ⊢ E₂ : τ₂"] => "Γ ⊢ `(`E₁`, `E₂`)` : τ₁` × `τ₂",
        says "The type of a pair is the product of its components' types.", holds "(1, 2.5)", fails "(1, x)";
    LEFT "+-I₁" ["Γ ⊢ E : τ₁"] => "Γ ⊢ `inl(`E`, `τ₂`)` : τ₁` + `τ₂",
        says "`inl` puts a value on the left of a sum, and names the type of the right.",
        holds "inl(1, real)", fails "inl(x, real)";
    RIGHT "+-I₂" ["Γ ⊢ E : τ₂"] => "Γ ⊢ `inr(`E`, `τ₁`)` : τ₁` + `τ₂",
        says "`inr` puts a value on the right of a sum, and names the type of the left.",
        holds "inr(1, real)", fails "inr(x, real)";
    CASE "+-E" ["Γ ⊢ E : τ₁` + `τ₂", "Γ[x₁ : τ₁] ⊢ E₁ : τ", "Γ[x₂ : τ₂] ⊢ E₂ : τ"]
        => "Γ ⊢ `case `E` of inl(`x₁` : `τ₁`) => `E₁` | inr(`x₂` : `τ₂`) => `E₂ : τ",
        says "The annotations are the two sides of the sum, and both arms have the same type.",
        holds "s: int + real ⊢ case s of inl(n : int) => n | inr(x : real) => 0",
        fails "s: int + real ⊢ case s of inl(n : int) => n | inr(x : real) => x";
    RECORD "{}-I" ["∀i. Γ ⊢ Eᵢ : τᵢ"] => "Γ ⊢ `{`a₁` = `E₁`; `…`; `aₙ` = `Eₙ`}` : `{`a₁` : `τ₁`; `…`; `aₙ` : `τₙ`}`",
        says "The type of a record lists its fields, in their order.", holds "{a = 1; b = 2.5}", fails "{a = 1; b = a}";
    FIELD "{}-E" ["Γ ⊢ E : `{`…`; `a` : `τ`; `…`}`"] => "Γ ⊢ E`.`a : τ", when &[FIRST_FIELD],
        says "Only a record has fields, and it must have this one.", holds "{a = 1}.a", fails "{a = 1}.b";
    NAME "Id" [HAS_TYPE] => "Γ ⊢ x : τ",
        says "A name has the type that the environment gives it.", holds "n: int ⊢ n", fails "count: int ⊢ cuont";
    CALL "App" [IS_FUNCTION, "∀i. Γ ⊢ Eᵢ : τᵢ"] => "Γ ⊢ f`(`E₁`, `…`, `Eₙ`)` : τ",
        says "A call needs a function, and for each parameter an argument of its type.",
        holds "max: int * int -> int ⊢ max(1, 2)", fails "max: int * int -> int ⊢ max((1, 2))";
    LET "Let" ["Γ ⊢ D ⇒ Γ′", "Γ′ ⊢ E : τ"] => "Γ ⊢ `let `D` in `E : τ",
        says "The declaration extends the environment of the body.", holds "let x = 1 in x", fails "let x = 1 in y";
}

rules! { CHURCH:
    VALUE "ValDec" ["Γ ⊢ E : τ"] => "Γ ⊢ x` : `τ` = `E ⇒ Γ[x : τ]",
        says "The value must have the declared type.", holds "let x : int = 1 in x", fails "let x : real = 1 in x";
    FUNCTION "FunDec" ["Γ[x₁ : τ₁]…[xₙ : τₙ][f : τ₁` × `…` × `τₙ` → `τ] ⊢ E : τ"]
        => "Γ ⊢ f`(`x₁` : `τ₁`, `…`, `xₙ` : `τₙ`) : `τ` = `E ⇒ Γ[f : τ₁` × `…` × `τₙ` → `τ]",
        says "The body sees the parameters and the function itself, and must have the declared result type.",
        holds "let f(x : int) : int = x in 1", fails "let f(x : int) : real = x in 1";
    LIBRARY "Library" ["∀i. Γᵢ ⊢ Dᵢ ⇒ Γᵢ₊₁"] => "Γ₁ ⊢ `let `D₁` `…` let `Dₙ ⇒ Γₙ₊₁",
        says "In a file of declarations without `in`, each sees those before it.",
        holds "let x = 1 let y = x", fails "let x = y let y = 1";
}

rules! { CURRY:
    INFERRED_VALUE "ValDec" ["Γ ⊢ E : τ"] => "Γ ⊢ x` = `E ⇒ Γ[x : τ]",
        says "The name gets the type of its value.", holds "let x = 1 in x", fails "let x = x in 1";
    INFERRED_FUNCTION "FunDec" ["Γ[x₁ : τ₁]…[xₙ : τₙ][f : τ₁` × `…` × `τₙ` → `τ] ⊢ E : τ"]
        => "Γ ⊢ f`(`x₁`, `…`, `xₙ`) = `E ⇒ Γ[f : τ₁` × `…` × `τₙ` → `τ]",
        when &[AS_ANNOTATED], says "The function gets one type, which must fit its body and all its calls.",
        holds "let f(x) = x in f(1)", fails "let f(x) = (f(x), x) in 1";
}

super::sugar!("Γ ⊢ ", " : τ", "1", "1.5", "1");
