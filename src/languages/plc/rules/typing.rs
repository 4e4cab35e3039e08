//! The typing rules, under the numbers that the course gives them.

use crate::derivation::{Proviso, Rule, rules};
use crate::languages::plc::conditions::{
    HAS_ARMS, HAS_EQUALITY, HAS_TYPE, IN_RANGE, IS_NUMERAL, IS_SEQUENCE,
};

rules! { RULES:
    NAME "1 Name" [HAS_TYPE] => "type(x, ρ) = t",
        says "A name has the type that the environment gives it.", holds "n: Int ⊢ n", fails "count: Int ⊢ cuont";
    NUMERAL "2 Numeral" [] => "type(n, ρ) = `Int`", when &[IS_NUMERAL], says "A numeral is an `Int`.", holds "42";
    TRUE "3 True" [] => "type(`true`, ρ) = `Bool`", says "`true` is a `Bool`.", holds "true";
    FALSE "4 False" [] => "type(`false`, ρ) = `Bool`", says "`false` is a `Bool`.", holds "false";
    NIL "5 Nil" [] => "type(`()`, ρ) = `Nil`", says "`()` is the one value of type `Nil`.", holds "()";
    LIST "6 List" ["∀i. type(eᵢ, ρ) = tᵢ"] => "type(`(`e₁`, `…`, `eₙ`)`, ρ) = `(`t₁`, `…`, `tₙ`)`", when &[Proviso::formula("n > 1")],
        says "The type of a list is the list of its components' types.", holds "(1, true)", fails "(1, !2)";
    EMPTY "7 Empty" [IS_SEQUENCE] => "type(`(`t` [])`, ρ) = t",
        says "An empty sequence carries the type of the whole sequence, not of its elements.",
        holds "([Int] [])", fails "(Int [])";
    VAR "8 Var" ["type(e₁, ρ) = t₁", "type(e₂, ρ[x ↦ t₁]) = t₂"] => "type(`var `x` = `e₁`; `e₂, ρ) = t₂",
        says "A variable has the type of its value, in the program after it.",
        holds "var x = 1; x", fails "var x = x; 1";
    FUN_REC "9 FunRec" ["type(e₁, ρ[f ↦ t` -> `t₁][x ↦ t]) = t₁", "type(e₂, ρ[f ↦ t` -> `t₁]) = t₂"]
        => "type(`fun rec `f` (`t` `x`) : `t₁` = `e₁`; `e₂, ρ) = t₂",
        says "The body of a recursive function must have the declared result type, and can call the function.",
        holds "fun rec f (Int x) : Int = f(x); 1", fails "fun rec f (Int x) : Bool = x; 1";
    FN "10 Fn" ["type(e, ρ[x ↦ s]) = t"] => "type(`fn (`s` `x`) => `e` end`, ρ) = s` -> `t",
        says "A function leads from the type of its parameter to the type of its body.",
        holds "fn (Int x) => x end", fails "fn (Int x) => !x end";
    CALL "11 Call" ["type(e₂, ρ) = t₁` -> `t₂", "type(e₁, ρ) = t₁"] => "type(e₂`(`e₁`)`, ρ) = t₂",
        says "Only a function can be called, and the argument must have the type of its parameter.",
        holds "odd: Int -> Bool ⊢ odd(3)", fails "odd: Int -> Bool ⊢ odd(true)";
    IF "12 If" ["type(e, ρ) = `Bool`", "type(e₁, ρ) = t", "type(e₂, ρ) = t"] => "type(`if `e` then `e₁` else `e₂, ρ) = t",
        says "The test is a `Bool`, and both branches have the same type.",
        holds "if true then 1 else 2", fails "if true then 1 else false";
    MATCH "13 Match" ["type(e, ρ) = s", "∀eᵢ ≠ `_`. type(eᵢ, ρ) = s", "∀i. type(rᵢ, ρ) = t", HAS_ARMS]
        => "type(`match `e` with | `e₁` -> `r₁` `…` | `eₙ` -> `rₙ` end`, ρ) = t", quiet &[4],
        says "Every pattern has the type of the matched value, and all results have one type.",
        holds "match 1 with | 0 -> true | _ -> false end", fails "match 1 with end";
    NOT "14 Not" ["type(e, ρ) = `Bool`"] => "type(`!`e, ρ) = `Bool`",
        says "`!` takes a `Bool`.", holds "!true", fails "!0";
    NEGATE "15 Negate" ["type(e, ρ) = `Int`"] => "type(`-`e, ρ) = `Int`",
        says "Only a number can be negated.", holds "-1", fails "-true";
    HEAD "16 Head" ["type(e, ρ) = `[`t`]`"] => "type(`hd(`e`)`, ρ) = t",
        says "`hd` takes a sequence and gives an element.", holds "s: [Int] ⊢ hd(s)", fails "hd(1, 2)";
    TAIL "17 Tail" ["type(e, ρ) = `[`t`]`"] => "type(`tl(`e`)`, ρ) = `[`t`]`",
        says "`tl` takes a sequence and gives one of the same type.", holds "s: [Int] ⊢ tl(s)", fails "tl(1)";
    IS_EMPTY "18 IsEmpty" ["type(e, ρ) = `[`t`]`"] => "type(`ise(`e`)`, ρ) = `Bool`",
        says "`ise` takes a sequence.", holds "s: [Int] ⊢ ise(s)", fails "ise(())";
    PRINT "19 Print" ["type(e, ρ) = t"] => "type(`print(`e`)`, ρ) = `Nil`",
        says "Anything that has a type can be printed.", holds "print(1)", fails "print(x)";
    AND "20 And" ["type(e₁, ρ) = `Bool`", "type(e₂, ρ) = `Bool`"] => "type(e₁` && `e₂, ρ) = `Bool`",
        says "`&&` takes two `Bool`s.", holds "true && false", fails "true && 1";
    CONS "21 Cons" ["type(e₁, ρ) = t", "type(e₂, ρ) = `[`t`]`"] => "type(e₁` :: `e₂, ρ) = `[`t`]`",
        says "`::` puts an element before a sequence of elements of the same type.",
        holds "1 :: ([Int] [])", fails "1 :: 2";
    ARITH "22 Arith" ["type(e₁, ρ) = `Int`", "type(e₂, ρ) = `Int`"] => "type(e₁ ⊕ e₂, ρ) = `Int`",
        when &[Proviso::formula("⊕ ∈ {`+`, `-`, `*`, `/`}")],
        says "Arithmetic takes two numbers and gives a number.", holds "6 * 7", fails "6 + true";
    ORDER "23 Order" ["type(e₁, ρ) = `Int`", "type(e₂, ρ) = `Int`"] => "type(e₁ ⊕ e₂, ρ) = `Bool`",
        when &[Proviso::formula("⊕ ∈ {`<`, `<=`}")], says "Only numbers have an order.", holds "1 < 2", fails "1 < true";
    EQUAL "24 Equal" ["type(e₁, ρ) = t", "type(e₂, ρ) = t", HAS_EQUALITY] => "type(e₁ ⊕ e₂, ρ) = `Bool`",
        when &[Proviso::formula("⊕ ∈ {`=`, `!=`}")],
        says "Both sides have the same type, and there is no function anywhere in it.",
        holds "1 = 2", fails "f: Int -> Int ⊢ f = f";
    ITEM "25 Item" ["type(e, ρ) = `(`t₁`, `…`, `tₙ`)`", IN_RANGE] => "type(e`[`i`]`, ρ) = tᵢ",
        says "A component is selected from a list by its place, counting from 1.",
        holds "(1, true)[2]", fails "(1, true)[0]";
    SEQUENCE "26 Sequence" ["type(e₁, ρ) = t₁", "type(e₂, ρ) = t₂"] => "type(e₁`; `e₂, ρ) = t₂",
        says "Both sides need a type, and the whole has that of the second.", holds "print(1); 2", fails "!1; 2";
}

/// Rule 9 with its sugar undone, so that a report need not mention the made-up parameter.
static FUN_REC_AS_TYPED: Rule = Rule::new(
    FUN_REC.name,
    &["type(e₁, ρ[f ↦ t` -> `s][x₁ ↦ t₁]…[xₙ ↦ tₙ]) = s", "type(e₂, ρ[f ↦ t` -> `s]) = s′"],
    "type(`fun rec `f` (`t₁` `x₁`, `…`, `tₙ` `xₙ`) : `s` = `e₁`; `e₂, ρ) = s′",
)
.when(&[Proviso::by_checker("t is `(`t₁`, `…`, `tₙ`)` or `Nil`")])
.says(FUN_REC.sentence);

const RESTATED: Option<&Rule> = Some(&FUN_REC_AS_TYPED);
const FN_IS_CERTAIN: &[usize] = &[];
super::sugar!("", "type(", ", ρ) = t", "-true");
