//! Big-step rules for PLC. The course describes evaluation only in words.

use crate::derivation::{Proviso, rules};
use crate::languages::plc::conditions::{
    APPLIES, FIRST_MATCH, HAS_VALUE, INVERTS, IS_NUMERAL, JOINS, NEGATES, PRINTS, SPLITS, TESTS_EMPTY, TRUTH,
};

rules! { RULES:
    NAME "E-Name" [HAS_VALUE] => "ρ ⊢ x ⇓ v", certain &[1],
        says "A name has the value that the environment gives it.", holds "var x = 1; x";
    NUMERAL "E-Numeral" [] => "ρ ⊢ n ⇓ n", when &[IS_NUMERAL], says "A numeral is its own value.", holds "42";
    BOOL "E-Bool" [] => "ρ ⊢ b ⇓ b", when &[TRUTH], says "`true` and `false` are their own values.", holds "true";
    NIL "E-Nil" [] => "ρ ⊢ `()` ⇓ `()`", says "`()` is its own value.", holds "()";
    LIST "E-List" ["∀i. ρ ⊢ eᵢ ⇓ vᵢ"] => "ρ ⊢ `(`e₁`, `…`, `eₙ`)` ⇓ `(`v₁`, `…`, `vₙ`)`",
        says "The components are evaluated from left to right.", holds "(1, true)", fails "(1, 1 / 0)";
    EMPTY "E-Empty" [] => "ρ ⊢ `(`t` [])` ⇓ `[]`", says "An empty sequence drops its type.", holds "([Int] [])";
    VAR "E-Var" ["ρ ⊢ e₁ ⇓ v₁", "ρ[x ↦ v₁] ⊢ e₂ ⇓ v₂"] => "ρ ⊢ `var `x` = `e₁`; `e₂ ⇓ v₂",
        says "The value is computed first, whether or not it is used.", holds "var x = 1; x", fails "var x = 1 / 0; 2";
    FUN_REC "E-FunRec" ["ρ[f ↦ ⟨ρ, `fun rec `f` (`t` `x`) : `s` = `e₁⟩] ⊢ e₂ ⇓ v"]
        => "ρ ⊢ `fun rec `f` (`t` `x`) : `s` = `e₁`; `e₂ ⇓ v",
        says "The name is bound to a closure: the function with the environment of its declaration.",
        holds "fun rec f (Int x) : Int = x; 1", fails "fun rec f (Int x) : Int = x; 1 / 0";
    FN "E-Fn" [] => "ρ ⊢ `fn (`t` `x`) => `e` end` ⇓ ⟨ρ, `fn (`t` `x`) => `e` end`⟩",
        says "A function's value is a closure: the function with the environment around it.",
        holds "fn (Int x) => x end";
    CALL "E-Call" ["ρ ⊢ e₁ ⇓ ⟨ρ′, `fn (`t` `x`) => `e` end`⟩", "ρ ⊢ e₂ ⇓ v₂", "ρ′[x ↦ v₂] ⊢ e ⇓ v"] => "ρ ⊢ e₁`(`e₂`)` ⇓ v",
        says "The body is evaluated in the closure's environment, not the caller's.",
        holds "(fn (Int x) => x end)(1)", fails "(if 1 / 0 = 1 then fn (Int x) => x end else fn (Int x) => 1 end)(1)";
    CALL_REC "E-CallRec" ["ρ ⊢ e₁ ⇓ c", "ρ ⊢ e₂ ⇓ v₂", "ρ′[f ↦ c][x ↦ v₂] ⊢ e ⇓ v"] => "ρ ⊢ e₁`(`e₂`)` ⇓ v",
        when &[Proviso::formula("c = ⟨ρ′, `fun rec `f` (`t` `x`) : `s` = `e⟩")], certain &[1],
        says "The body of a recursive function also sees the function itself.",
        holds "fun rec f (Int x) : Int = x; f(1)", fails "fun rec f (Int x) : Int = 1 / x; f(0)";
    IF_TRUE "E-IfTrue" ["ρ ⊢ e ⇓ `true`", "ρ ⊢ e₁ ⇓ v"] => "ρ ⊢ `if `e` then `e₁` else `e₂ ⇓ v",
        says "If the test is true, only the first branch is evaluated.",
        holds "if true then 1 else 1 / 0", fails "if true then 1 / 0 else 1";
    IF_FALSE "E-IfFalse" ["ρ ⊢ e ⇓ `false`", "ρ ⊢ e₂ ⇓ v"] => "ρ ⊢ `if `e` then `e₁` else `e₂ ⇓ v", certain &[1],
        says "If the test is false, only the second branch is evaluated.",
        holds "if false then 1 / 0 else 1", fails "if false then 1 else 1 / 0";
    MATCH "E-Match" ["ρ ⊢ e ⇓ v", "∀j ≤ k, eⱼ ≠ `_`. ρ ⊢ eⱼ ⇓ vⱼ", FIRST_MATCH, "ρ ⊢ rₖ ⇓ w"]
        => "ρ ⊢ `match `e` with | `e₁` -> `r₁` `…` | `eₙ` -> `rₙ` end` ⇓ w",
        says "The patterns are evaluated in turn until one equals the value, or is `_`. There must be such an arm.",
        holds "match 1 with | 0 -> 5 | _ -> 6 end", fails "match 1 with | 0 -> 5 end";
    NOT "E-Not" ["ρ ⊢ e ⇓ b", INVERTS] => "ρ ⊢ `!`e ⇓ v", certain &[2],
        says "`!` swaps `true` and `false`.", holds "!true", fails "!(1 / 0 = 1)";
    NEGATE "E-Negate" ["ρ ⊢ e ⇓ n", NEGATES] => "ρ ⊢ `-`e ⇓ v", certain &[2],
        says "`-` changes the sign.", holds "-1", fails "-(1 / 0)";
    HEAD "E-Head" ["ρ ⊢ e ⇓ s", SPLITS] => "ρ ⊢ `hd(`e`)` ⇓ v",
        says "`hd` gives the first element, so the sequence must have one.",
        holds "hd(1 :: ([Int] []))", fails "hd([Int] [])";
    TAIL "E-Tail" ["ρ ⊢ e ⇓ s", SPLITS] => "ρ ⊢ `tl(`e`)` ⇓ r",
        says "`tl` drops the first element, so the sequence must have one.",
        holds "tl(1 :: ([Int] []))", fails "tl([Int] [])";
    IS_EMPTY "E-IsEmpty" ["ρ ⊢ e ⇓ s", TESTS_EMPTY] => "ρ ⊢ `ise(`e`)` ⇓ v", certain &[2],
        says "`ise` tells whether the sequence is empty.", holds "ise([Int] [])", fails "ise(tl([Int] []))";
    PRINT "E-Print" ["ρ ⊢ e ⇓ v"] => "ρ ⊢ `print(`e`)` ⇓ `()`", when &[PRINTS],
        says "The value is printed on a line of its own.", holds "print(1)", fails "print(1 / 0)";
    CONS "E-Cons" ["ρ ⊢ e₁ ⇓ v", "ρ ⊢ e₂ ⇓ r", JOINS] => "ρ ⊢ e₁` :: `e₂ ⇓ s", certain &[3],
        says "The element is evaluated, then the sequence that it is put before.",
        holds "1 :: ([Int] [])", fails "1 :: tl([Int] [])";
    OPERATOR "E-Op" ["ρ ⊢ e₁ ⇓ v₁", "ρ ⊢ e₂ ⇓ v₂", APPLIES] => "ρ ⊢ e₁ ⊕ e₂ ⇓ v",
        when &[Proviso::formula("⊕ ∈ {`&&`, `+`, `-`, `*`, `/`, `<`, `<=`, `=`, `!=`}")],
        says "Both sides are evaluated, even for `&&`. Numbers wrap at 32 bits, and a division by zero gives nothing.",
        holds "6 * 7", fails "1 / 0";
    ITEM "E-Item" ["ρ ⊢ e ⇓ `(`v₁`, `…`, `vₙ`)`"] => "ρ ⊢ e`[`i`]` ⇓ vᵢ",
        says "The whole list is evaluated, and one component is kept.", holds "(1, 2)[2]", fails "(1 / 0, 2)[2]";
    SEQUENCE "E-Sequence" ["ρ ⊢ e₁ ⇓ v₁", "ρ ⊢ e₂ ⇓ v₂"] => "ρ ⊢ e₁`; `e₂ ⇓ v₂",
        says "The first side is evaluated for what it prints.", holds "print(1); 2", fails "1 / 0; 2";
}

/// Making a closure evaluates nothing.
const FN_IS_CERTAIN: &[usize] = &[1];
const RESTATED: Option<&crate::derivation::Rule> = None;
super::sugar!("E-", "ρ ⊢ ", " ⇓ v", "1 / 0");
