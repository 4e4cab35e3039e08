//! The evaluation rules: Figures 9 and 10, and the two rules for records that they lack.

use crate::derivation::{Proviso, rules};
use crate::languages::earth::conditions::{
    APPLIES_BINARY, APPLIES_UNARY, DECIMAL, FIRST_FIELD, HAS_VALUE, INTEGER, IS_CLOSURE, NEAREST_REAL,
    TRUNCATES,
};

rules! { EXPRESSIONS:
    INT "int" [] => "A ⊢ i ⇓ i", when &[INTEGER], says "An integer is its own value.", holds "42";
    REAL "real" [] => "A ⊢ r ⇓ r", when &[DECIMAL], says "A real is its own value.", holds "1.5";
    UNIT "unit" [] => "A ⊢ `()` ⇓ `()`", says "`()` is its own value.", holds "()";
    TO_REAL "i2r" ["A ⊢ E ⇓ i"] => "A ⊢ `i2r(`E`)` ⇓ r", when &[NEAREST_REAL],
        says "The integer becomes a real.", holds "i2r(2)", fails "i2r(1 / 0)";
    TO_INT "r2i" ["A ⊢ E ⇓ r", TRUNCATES] => "A ⊢ `r2i(`E`)` ⇓ i",
        says "The fraction is cut off, and the rest must fit in 64 bits.", holds "r2i(5. /. 2.)", fails "r2i(10. ^ 30.)";
    UNARY "UnOp" ["A ⊢ E ⇓ V", APPLIES_UNARY] => "A ⊢ o E ⇓ V′", certain &[2],
        says "The operator is applied to the value of its operand.", holds "!true", fails "!(1 / 0 = 1)";
    BINARY "BinOp" ["A ⊢ E₁ ⇓ V₁", "A ⊢ E₂ ⇓ V₂", APPLIES_BINARY] => "A ⊢ E₁ o E₂ ⇓ V",
        says "The operator is applied to both values. Overflow and division by zero give no value.",
        holds "6 * 7", fails "1 / 0";
    FIRST "×-E₁" ["A ⊢ E ⇓ `(`V₁`, `V₂`)`"] => "A ⊢ `first(`E`)` ⇓ V₁",
        says "The whole pair is evaluated, and its first component is kept.",
        holds "first((1, 2))", fails "first((1, 1 / 0))";
    SECOND "×-E₂" ["A ⊢ E ⇓ `(`V₁`, `V₂`)`"] => "A ⊢ `second(`E`)` ⇓ V₂",
        says "The whole pair is evaluated, and its second component is kept.",
        holds "second((1, 2))", fails "second((1 / 0, 2))";
    PAIR "×-I" ["A ⊢ E₁ ⇓ V₁", "A ⊢ E₂ ⇓ V₂"] => "A ⊢ `(`E₁`, `E₂`)` ⇓ `(`V₁`, `V₂`)`",
        says "The components are evaluated from left to right.", holds "(1, 2)", fails "(1, 1 / 0)";
    LEFT "+-I₁" ["A ⊢ E ⇓ V"] => "A ⊢ `inl(`E`, `τ`)` ⇓ `inl(`V`, `τ`)`",
        says "The value is marked as the left of a sum.", holds "inl(1, real)", fails "inl(1 / 0, real)";
    RIGHT "+-I₂" ["A ⊢ E ⇓ V"] => "A ⊢ `inr(`E`, `τ`)` ⇓ `inr(`V`, `τ`)`",
        says "The value is marked as the right of a sum.", holds "inr(1, real)", fails "inr(1 / 0, real)";
    CASE_LEFT "+-E" ["A ⊢ E ⇓ `inl(`V₁`, `τ`)`", "A[x₁ ↦ V₁] ⊢ E₁ ⇓ V"]
        => "A ⊢ `case `E` of inl(`x₁` : `τ₁`) => `E₁` | inr(`x₂` : `τ₂`) => `E₂ ⇓ V",
        says "For a left value, only the `inl` arm is evaluated.",
        holds "case inl(1, int) of inl(x : int) => x | inr(y : int) => 0",
        fails "case inl(0, int) of inl(x : int) => 1 / x | inr(y : int) => 0";
    CASE_RIGHT "+-E" ["A ⊢ E ⇓ `inr(`V₂`, `τ`)`", "A[x₂ ↦ V₂] ⊢ E₂ ⇓ V"]
        => "A ⊢ `case `E` of inl(`x₁` : `τ₁`) => `E₁` | inr(`x₂` : `τ₂`) => `E₂ ⇓ V", certain &[1],
        says "For a right value, only the `inr` arm is evaluated.",
        holds "case inr(1, int) of inl(x : int) => 0 | inr(y : int) => y",
        fails "case inr(0, int) of inl(x : int) => 0 | inr(y : int) => 1 / y";
    RECORD "{}-I" ["∀i. A ⊢ Eᵢ ⇓ Vᵢ"] => "A ⊢ `{`a₁` = `E₁`; `…`; `aₙ` = `Eₙ`}` ⇓ `{`a₁` = `V₁`; `…`; `aₙ` = `Vₙ`}`",
        says "The fields are evaluated in order.", holds "{a = 1; b = 2}", fails "{a = 1; b = 1 / 0}";
    FIELD "{}-E" ["A ⊢ E ⇓ `{`…`; `a` = `V`; `…`}`"] => "A ⊢ E`.`a ⇓ V", when &[FIRST_FIELD],
        says "The whole record is evaluated, and one field is kept.", holds "{a = 1}.a", fails "{a = 1; b = 1 / 0}.a";
    CALL "App" ["∀i. A ⊢ Eᵢ ⇓ Vᵢ", IS_CLOSURE, "A′[x₁ ↦ V₁]…[xₙ ↦ Vₙ][g ↦ c] ⊢ E ⇓ V"] => "A ⊢ f`(`E₁`, `…`, `Eₙ`)` ⇓ V",
        when &[Proviso::formula("c = Closure(A′, g`(`x₁`, `…`, `xₙ`) = `E)")], certain &[2],
        says "The body is evaluated in the environment of the function's declaration, not the caller's: scope is static.",
        holds "let f(x) = x in f(1)", fails "let f(x) = 1 / x in f(0)";
    NAME "Id" [HAS_VALUE] => "A ⊢ x ⇓ V", certain &[1],
        says "A name has the value that the environment gives it.", holds "let x = 1 in x";
    LET "Let" ["A ⊢ D ⇒ A′", "A′ ⊢ E ⇓ V"] => "A ⊢ `let `D` in `E ⇓ V",
        says "The declaration extends the environment of the body.", holds "let x = 1 in x", fails "let x = 0 in 1 / x";
}

rules! { DECLARATIONS:
    VALUE "ValDec" ["A ⊢ E ⇓ V"] => "A ⊢ x` : `τ` = `E ⇒ A[x ↦ V]",
        says "The value is computed first, whether or not it is used.",
        holds "let x : int = 1 in x", fails "let x : int = 1 / 0 in 2";
    INFERRED_VALUE "ValDec" ["A ⊢ E ⇓ V"] => "A ⊢ x` = `E ⇒ A[x ↦ V]",
        says "Without an annotation it is the same.", holds "let x = 1 in x", fails "let x = 1 / 0 in 2";
    FUNCTION "FunDec" [] => "A ⊢ f`(`x₁` : `τ₁`, `…`, `xₙ` : `τₙ`) : `τ` = `E ⇒ A[f ↦ Closure(A, f`(`x₁`, `…`, `xₙ`) = `E)]",
        says "The name is bound to a closure: the function with the environment of its declaration.",
        holds "let f(x : int) : int = x in 1";
    INFERRED_FUNCTION "FunDec" [] => "A ⊢ f`(`x₁`, `…`, `xₙ`) = `E ⇒ A[f ↦ Closure(A, f`(`x₁`, `…`, `xₙ`) = `E)]",
        says "Without annotations it is the same.", holds "let f(x) = x in 1";
    LIBRARY "Library" ["∀i. Aᵢ ⊢ Dᵢ ⇒ Aᵢ₊₁"] => "A₁ ⊢ `let `D₁` `…` let `Dₙ ⇒ Aₙ₊₁",
        says "In a file of declarations without `in`, each is evaluated after those before it.",
        holds "let x = 1 let y = x", fails "let x = 0 let y = 1 / x";
}

super::sugar!("A ⊢ ", " ⇓ V", "(1 / 0 = 1)", "(1 / 0)", "(1. /. 0.)");
