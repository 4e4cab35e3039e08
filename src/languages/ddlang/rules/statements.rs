//! The rules for statements.

use crate::derivation::{Proviso, RuleKind, SideCondition, rules};
use crate::languages::ddlang::conditions::{ARGUMENTS_FIT, EXACT_TARGET, SUBSTITUTION};

const GUARD: &str = "π ⊢_e e : `bool`";
const POINTER: &str = "π ⊢_e v : `pointer to `θ";
const CALL_STATEMENT: &str = "π ⊢_s p`(`e₁`, `…`, `eₙ`)`";
const ARGUMENTS: &str = "∀i. π ⊢_e eᵢ : θᵢ";
const OUTPUTS: SideCondition = SideCondition::of_phrase("`out` and `in/out` arguments are variables");
const FRESH: SideCondition = SideCondition::of_phrase("i ∉ NameSpace");
const UNASSIGNED: SideCondition = SideCondition::of_phrase("i ∉ AV(s)");
const FIRST: &str = "π ⊢_e e₁ : θ";
const LAST: &str = "π ⊢_e e₂ : θ";
const LOOP_BODY: &str = "π′ ⊢_sb s";
const ENUMERABLE: SideCondition = SideCondition::by_checker("θ is enumerable");
const WITH_COUNTER: Proviso = Proviso::formula("π′ = π ∪ {(i, θ)}");
const UP: &str = "π ⊢_s `for `i` := `e₁` to `e₂` do `s` od`";
const DOWN: &str = "π ⊢_s `for `i` := `e₁` downto `e₂` do `s` od`";
const EACH: &str = "π ⊢_s `for `i` in `e` do `s` od`";
const COLLECTION: &str = "π ⊢_e e : θ′";
const ITERABLE: SideCondition = SideCondition::by_checker("θ′ is an array of θ");

const SAYS_COUNTING: &str =
    "The counter runs over numbers, characters or constants, and the body does not assign it.";
const SAYS_EACH: &str = "The counter runs over the elements of an array, and the body does not assign it.";
const UP_HOLDS: &str = "s: int ⊢ for i := 1 to 9 do s := s + i od";
const UP_FAILS: &str = "⊢ for x := 0.5 to 9 do skip od";
const DOWN_HOLDS: &str = "s: int ⊢ for i := 9 downto 1 do s := s + i od";
const DOWN_FAILS: &str = "⊢ for x := true downto false do skip od";
const EACH_HOLDS: &str = "a: array[1..9] of int, s: int ⊢ for x in a do s := s + x od";
const EACH_FAILS: &str = "n: int ⊢ for x in n do skip od";

rules! { BLOCKS:
    BLOCK "B-Block" ["∀i. π ⊢_s sᵢ"] => "π ⊢_sb s₁ … sₘ", when &[Proviso::by_checker("m ≥ 1")], title "B: Bloque de Sentencias",
        says "Every statement of a block is well typed.", holds "x: int ⊢ x := 1 skip", fails "x: int ⊢ skip x := true";
}

rules! { STATEMENTS:
    SKIP "B-Skip" [] => "π ⊢_s `skip`", title "B: Skip", says "`skip` does nothing.", holds "⊢ skip";
    ASSIGN "B-Assign" ["π ⊢_e v : θ", "π ⊢_e e : θ"] => "π ⊢_s v` := `e", when &[EXACT_TARGET], title "B: Asignación",
        says "A variable is assigned a value of its own type.", holds "x: int ⊢ x := 1", fails "x: int ⊢ x := 1.5";
    CALL "B-Call" [ARGUMENTS, SideCondition::by_checker("(p, {(μ₁, a₁, θ₁), …, (μₙ, aₙ, θₙ)}) ∈ π_proc"), OUTPUTS] => CALL_STATEMENT,
        quiet &[3], title "B: Procedimientos",
        says "A procedure gets an argument for each parameter, and a variable for each that it assigns.",
        holds "proc clear(out x: int), n: int ⊢ clear(n)", fails "proc clear(out x: int), n: int ⊢ clear(n + 1)";
    POLYMORPHIC_CALL "B-PolyCall" [ARGUMENTS, SideCondition::by_checker("(p, {(μ₁, a₁, θ′₁), …, (μₙ, aₙ, θ′ₙ)}) ∈ π_proc"), OUTPUTS, SUBSTITUTION]
        => CALL_STATEMENT, quiet &[3],
        when &[ARGUMENTS_FIT], title "B: Procedimientos", certain &[2, 4],
        says "One substitution of the procedure's type variables must fit all its arguments.",
        holds "proc swap(in/out x, y: T), a, b: int ⊢ swap(a, b)", fails "proc swap(in/out x, y: T), a: int, b: real ⊢ swap(a, b)";
    ALLOC "B-Alloc" [POINTER] => "π ⊢_s `alloc(`v`)`", title "B: Alloc",
        says "Only a pointer can be allocated.", holds "p: pointer to int ⊢ alloc(p)", fails "n: int ⊢ alloc(n)";
    FREE "B-Free" [POINTER] => "π ⊢_s `free(`v`)`", title "B: Free",
        says "Only a pointer can be freed.", holds "p: pointer to int ⊢ free(p)", fails "n: int ⊢ free(n)";
    WHILE "B-While" [GUARD, "π ⊢_sb s"] => "π ⊢_s `while `e` do `s` od`", title "B: While",
        says "The condition of a loop is a `bool`.", holds "b: bool ⊢ while b do b := false od", fails "⊢ while 1 do skip od";
    IF "B-If" [GUARD, "π ⊢_sb s₁", "π ⊢_sb s₂"] => "π ⊢_s `if `e` then `s₁` else `s₂` fi`", title "B: If",
        says "The condition is a `bool`, and both branches are well typed.",
        holds "b: bool ⊢ if b then b := false else b := true fi", fails "⊢ if 1 then skip else skip fi";
    IF_THEN "B-IfThen" [GUARD, "π ⊢_sb s"] => "π ⊢_s `if `e` then `s` fi`", title "B: If",
        says "The condition is a `bool`, and the only branch is well typed.",
        holds "b: bool ⊢ if b then b := false fi", fails "⊢ if 1 then skip fi";
    ELIF "B-Elif" ["π ⊢_s `if `e` then `s` else; if `r` fi`"] => "π ⊢_s `if `e` then `s` elif `r", kind RuleKind::Sugar,
        says "`elif` stands for an `else` that holds one more `if`. The rest r ends with its own `fi`.",
        holds "a, b: bool ⊢ if a then skip elif b then skip fi", fails "⊢ if true then skip elif 1 then skip fi";
}

rules! { LOOPS:
    FOR_TO "B-ForTo" [FRESH, UNASSIGNED, FIRST, LAST, LOOP_BODY, ENUMERABLE] => UP,
        when &[WITH_COUNTER], title "B: For To", says SAYS_COUNTING, holds UP_HOLDS, fails UP_FAILS;
    FOR_DOWNTO "B-ForDownto" [FRESH, UNASSIGNED, FIRST, LAST, LOOP_BODY, ENUMERABLE] => DOWN,
        when &[WITH_COUNTER], title "B: For Downto", says SAYS_COUNTING, holds DOWN_HOLDS, fails DOWN_FAILS;
    FOR_IN "B-ForIn" [FRESH, UNASSIGNED, COLLECTION, LOOP_BODY, ITERABLE] => EACH,
        when &[WITH_COUNTER], title "B: For In", says SAYS_EACH, holds EACH_HOLDS, fails EACH_FAILS;
}

rules! { COURSE_STATEMENTS:
    HIDING_FOR_TO "B-ForTo" [UNASSIGNED, FIRST, LAST, LOOP_BODY, ENUMERABLE] => UP,
        when &[WITH_COUNTER], title "B: For To", says SAYS_COUNTING, holds UP_HOLDS, fails UP_FAILS;
    HIDING_FOR_DOWNTO "B-ForDownto" [UNASSIGNED, FIRST, LAST, LOOP_BODY, ENUMERABLE] => DOWN,
        when &[WITH_COUNTER], title "B: For Downto", says SAYS_COUNTING, holds DOWN_HOLDS, fails DOWN_FAILS;
    HIDING_FOR_IN "B-ForIn" [UNASSIGNED, COLLECTION, LOOP_BODY, ITERABLE] => EACH,
        when &[WITH_COUNTER], title "B: For In", says SAYS_EACH, holds EACH_HOLDS, fails EACH_FAILS;
    LATE_VARIABLES "B-LateVar" ["π ⊢_vd d"] => "π ⊢_s d",
        says "`var` may follow a statement. Its variables last to the end of their block.",
        holds "⊢ skip var x: int x := 1", fails "x: int ⊢ skip var x: int";
}
