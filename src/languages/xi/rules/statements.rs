//! The rules for statements and programs. Cornell's system reads their arrows as `:`.

use crate::derivation::{Proviso, rules};
use crate::languages::xi::conditions::{
    AS_MANY_VALUES, DISTINCT_PARAMETERS, EMPTY_BRACKETS, INTERFACE_AGREES, IS_INTERFACE, IS_VARIABLE,
    LEAST_UPPER_BOUND, LITERAL, NEW_FUNCTION, NEW_PARAMETERS, NEW_TARGET, NEW_VARIABLE, NO_SIZES, ONE_BODY,
    RESULTS, WITH_BRACKETS, function,
};

const GUARD: &str = "Γ ⊢ e ↓ `bool`";
const ARGUMENTS: &str = "∀i. Γ ⊢ eᵢ ↓ τᵢ";
const DECLARES_FUNCTION: &str =
    "Γ ⊢ f`(`x₁`: `τ₁`, `…`, `xₙ`: `τₙ`): `τ′₁`, `…`, `τ′ₘ … ⊣ Γ[f ↦ fn (τ₁, …, τₙ) → (τ′₁, …, τ′ₘ)]";
const WITHOUT_BODY: &str = "Γ ⊢ f`(`x₁`: `τ₁`, `…`, `xₙ`: `τₙ`): `τ′₁`, `…`, `τ′ₘ def";
const BLOCK: &str = "Γ ⊢ `{`s₁ … sₙ`}` : R ⊣ Γ";

rules! { STRICT_BLOCKS:
    SEQ "Seq" ["∀i < n. Γᵢ₋₁ ⊢ sᵢ : `unit` ⊣ Γᵢ", "Γₙ₋₁ ⊢ sₙ : R ⊣ Γₙ"] => BLOCK,
        when &[Proviso::formula("Γ₀ = Γ")],
        says "Each statement sees the declarations before it, and only the last may be one that never finishes.",
        holds "⊢ { n: int = 1; n = 2 }", fails "⊢ { { return }; n: int }";
}

rules! { LENIENT_BLOCKS:
    LENIENT_SEQ "Seq" ["∀i < n. Γᵢ₋₁ ⊢ sᵢ : Rᵢ ⊣ Γᵢ", "Γₙ₋₁ ⊢ sₙ : R ⊣ Γₙ"] => BLOCK,
        when &[Proviso::formula("Γ₀ = Γ")],
        says "Each statement sees the declarations before it, and the last decides whether the block finishes.",
        holds "⊢ { n: int = 1; n = 2 }", fails "⊢ { n = 2; n: int }";
}

rules! { STATEMENTS:
    EMPTY "Empty" [] => "Γ ⊢ `{}` : `unit` ⊣ Γ", says "An empty block does nothing.", holds "idle() {}";
    IF "If" [GUARD, "Γ ⊢ s : R ⊣ Γ′"] => "Γ ⊢ `if `e s : `unit` ⊣ Γ",
        says "The condition is a `bool`. Without `else`, the statement may always finish.",
        holds "n: int ⊢ if n < 0 n = 0", fails "n: int ⊢ if n n = 0";
    IF_ELSE "IfElse" [GUARD, "Γ ⊢ s₁ : R₁ ⊣ Γ′", "Γ ⊢ s₂ : R₂ ⊣ Γ″"] => "Γ ⊢ `if `e s₁` else `s₂ : R ⊣ Γ",
        when &[LEAST_UPPER_BOUND],
        says "The condition is a `bool`. The statement is `void` only if both branches are.",
        holds "b: bool ⊢ if b b = false else b = true", fails "⊢ if 1 {} else {}";
    WHILE "While" [GUARD, "Γ ⊢ s : R ⊣ Γ′"] => "Γ ⊢ `while `e s : `unit` ⊣ Γ",
        says "The condition is a `bool`. A loop may always finish, whatever its body does.",
        holds "b: bool ⊢ while b b = false", fails "⊢ while 1 {}";
    PR_CALL "PrCall" [function("Γ(f) = fn (τ₁, …, τₙ) → ()"), ARGUMENTS] => "Γ ⊢ f`(`e₁`, `…`, `eₙ`)` : `unit` ⊣ Γ",
        when &[Proviso::formula("n ≥ 0")], says "A call on its own needs a procedure, and an argument for each parameter.",
        holds "show(n: int) ⊢ show(1);", fails "next(): int ⊢ next();";
    RETURN "Return" [RESULTS, ARGUMENTS] => "Γ ⊢ `return `e₁`, `…`, `eₙ : `void` ⊣ Γ",
        when &[Proviso::formula("n ≥ 0")], says "`return` gives exactly the results that its function declares.",
        holds "⊢ return 1 ↓ int", fails "⊢ return 1, 2 ↓ int";
    ASSIGN "Assign" [IS_VARIABLE, "Γ ⊢ e ↓ τ"] => "Γ ⊢ x` = `e : `unit` ⊣ Γ",
        says "A variable is assigned a value of its declared type.",
        holds "n: int ⊢ n = 1", fails "n: int ⊢ n = true";
    ARR_ASSIGN "ArrAssign" ["Γ ⊢ e₁ ↑ τ`[]`", "Γ ⊢ e₂ ↓ `int`", "Γ ⊢ e₃ ↓ τ"] => "Γ ⊢ e₁`[`e₂`] = `e₃ : `unit` ⊣ Γ",
        says "An element is assigned a value of the type that its array holds.",
        holds "a: int[] ⊢ a[0] = 1", fails "a: int[] ⊢ a[0] = true";
    VAR_DECL "VarDecl" [NEW_VARIABLE] => "Γ ⊢ x`: `τ : `unit` ⊣ Γ[x ↦ var τ]",
        says "A new variable needs a name that is not in scope: Xi has no shadowing.",
        holds "⊢ n: int", fails "n: int ⊢ n: bool";
    VAR_INIT "VarInit" [NEW_VARIABLE, "Γ ⊢ e ↓ τ", NO_SIZES] => "Γ ⊢ x`: `τ` = `e : `unit` ⊣ Γ[x ↦ var τ]",
        quiet &[3], says "A new variable needs a name that is not in scope, and a value of its type.",
        holds "m: int ⊢ n: int = m", fails "⊢ n: int = true";
    ARRAY_DECL "ArrayDecl" [NEW_VARIABLE, "∀i. Γ ⊢ eᵢ ↓ `int`", NO_SIZES]
        => "Γ ⊢ x`: `τ`[`e₁`]`…`[`eₙ`][]`…`[]` : `unit` ⊣ Γ[x ↦ var τ′]",
        when &[Proviso::formula("n ≥ 1"), EMPTY_BRACKETS, Proviso::formula("τ ∈ {`int`, `bool`}"), WITH_BRACKETS], quiet &[3],
        says "A new array needs a name that is not in scope, and sizes of type `int`. The last m pairs of brackets are empty.",
        holds "n: int ⊢ grid: bool[n][]", fails "⊢ row: int[true]";
    MULTI_ASSIGN_CALL "MultiAssignCall"
        [ARGUMENTS, "∀j. Γ, Γⱼ ⊢ dⱼ :: σⱼ ⊣ Γⱼ₊₁", function("Γ(f) = fn (τ₁, …, τₘ) → (σ₁, …, σₙ)")]
        => "Γ ⊢ d₁`, `…`, `dₙ` = `f`(`e₁`, `…`, `eₘ`)` : `unit` ⊣ Γₙ₊₁",
        when &[Proviso::formula("Γ₁ = Γ")],
        says "A call with several results needs one target for each, of its type.",
        holds "split(n: int): int, bool ⊢ half: int, _ = split(7)", fails "next(): int ⊢ a: int, b: int = next()";
}

rules! { MULTIPLE_VALUES:
    MULTI_ASSIGN "MultiAssign"
        ["∀i. Γ, Γᵢ ⊢ dᵢ :: τᵢ ⊣ Γᵢ₊₁", "∀dᵢ ≠ `_`. Γ ⊢ eᵢ ↓ τᵢ", "∀dᵢ = `_`. Γ ⊢ eᵢ ↑ τᵢ", AS_MANY_VALUES]
        => "Γ ⊢ d₁`, `…`, `dₙ` = `e₁`, `…`, `eₘ : `unit` ⊣ Γₙ₊₁",
        when &[Proviso::formula("Γ₁ = Γ")], quiet &[4],
        says "Each target gets one value of its type. The values cannot see what the targets declare.",
        holds "a: int ⊢ a, _ = 1, true", fails "a: int, b: int ⊢ a, b = 1, 2, 3";
}

rules! { NEW_DESTINATIONS:
    DEST_DECL "DestDecl" [NEW_TARGET, NO_SIZES] => "Γ, Γ′ ⊢ x`: `τ :: τ ⊣ Γ′[x ↦ var τ]",
        quiet &[2], says "A target may declare a variable whose name is not in scope.",
        holds "two(): int, int ⊢ a: int, b: int = two()", fails "two(): int, int ⊢ a: int, a: int = two()";
    DEST_WILD "DestWild" [] => "Γ, Γ′ ⊢ `_` :: τ ⊣ Γ′",
        says "`_` takes a value of any type, and drops it.", holds "two(): int, int ⊢ _, _ = two()";
}

rules! { OLD_DESTINATIONS:
    DEST_VAR "DestVar" [IS_VARIABLE] => "Γ, Γ′ ⊢ x :: τ ⊣ Γ′",
        says "A target may be a variable from before the assignment.",
        holds "a: int, b: int ⊢ a, b = b, a", fails "⊢ a: int, a = 1, 2";
    DEST_INDEX "DestIndex" ["Γ ⊢ e₁ ↑ τ`[]`", "Γ ⊢ e₂ ↓ `int`"] => "Γ, Γ′ ⊢ e₁`[`e₂`]` :: τ ⊣ Γ′",
        says "A target may be an element of an array.",
        holds "a: int[] ⊢ a[0], _ = 1, 2", fails "n: int ⊢ n[0], _ = 1, 2";
}

rules! { FUNCTIONS:
    FUNCTION "Function" [NEW_FUNCTION] => DECLARES_FUNCTION,
        says "A function enters the context with the types of its parameters and results.",
        holds "idle(n: int) {}", fails "idle: int  idle() {}";
}

rules! { UNIQUE_FUNCTIONS:
    UNIQUE_FUNCTION "Function" [NEW_FUNCTION, NO_SIZES] => DECLARES_FUNCTION,
        quiet &[2], says "A function enters the context once, with the types of its parameters and results.",
        holds "idle(n: int) {}", fails "idle(n: int)  idle(n: int) {}";
}

rules! { MODULE_ITEMS:
    REDECLARE "Redeclare" [function("Γ(f) = fn (τ₁, …, τₙ) → (τ′₁, …, τ′ₘ)"), ONE_BODY]
        => "Γ ⊢ f`(`x₁`: `τ₁`, `…`, `xₙ`: `τₙ`): `τ′₁`, `…`, `τ′ₘ … ⊣ Γ",
        says "A function may be declared again with the same types, but is defined only once.",
        holds "use io  eof(): bool { return true }", fails "idle() {}  idle() {}";
    GLOBAL "Global" [NEW_VARIABLE] => "Γ ⊢ x`: `τ … ⊣ Γ[x ↦ var τ]",
        says "A global variable needs a name of its own.", holds "size: int", fails "size: int  size: bool";
    USE "Use" [IS_INTERFACE, INTERFACE_AGREES] => "Γ ⊢ `use `F ⊣ Γ′",
        when &[Proviso::by_checker("Γ′ is Γ with the functions of F")],
        says "`use` declares the functions of an interface. One that is already known must keep its types.",
        holds "use io  use conv  size: int", fails "use nowhere  size: int";
}

rules! { BODIES:
    FUNCTION_DEF "FunctionDef"
        [NEW_PARAMETERS, "Γ[x₁ ↦ var τ₁, …, xₙ ↦ var τₙ, ρ ↦ ret (τ′₁, …, τ′ₘ)] ⊢ s : `void` ⊣ Γ′"]
        => "Γ ⊢ f`(`x₁`: `τ₁`, `…`, `xₙ`: `τₙ`): `τ′₁`, `…`, `τ′ₘ s def", when &[Proviso::formula("m ≥ 1")], quiet &[1],
        says "Parameters shadow nothing, and every path through a function ends in `return`.",
        holds "same(n: int): int { return n }", fails "sign(n: int): int { if n > 0 { return 1 } }";
    PROCEDURE_DEF "ProcedureDef" [NEW_PARAMETERS, "Γ[x₁ ↦ var τ₁, …, xₙ ↦ var τₙ, ρ ↦ ret ()] ⊢ s : R ⊣ Γ′"]
        => "Γ ⊢ f`(`x₁`: `τ₁`, `…`, `xₙ`: `τₙ`)` s def", quiet &[1],
        says "Parameters shadow nothing, and the body is well typed.",
        holds "idle(n: int) {}", fails "idle(n: int, n: int) {}";
}

rules! { GLOBALS:
    GLOBAL_DEF "GlobalDef" [] => "Γ ⊢ x`: `τ def", says "A global without a value is well formed.", holds "size: int";
    GLOBAL_INIT "GlobalInit" ["Γ ⊢ e ↓ τ"] => "Γ ⊢ x`: `τ` = `e def",
        when &[LITERAL],
        says "A global starts as a literal of its type.", holds "size: int = 8", fails "size: int = true";
}

rules! { PROTOTYPES:
    PROTOTYPE "Prototype" [DISTINCT_PARAMETERS] => WITHOUT_BODY,
        quiet &[1], says "The parameters of a function without a body have distinct names.",
        holds "show(n: int)", fails "show(n: int, n: int)";
}

rules! { EXTERNALS:
    EXTERN "Extern" [NEW_PARAMETERS] => WITHOUT_BODY,
        quiet &[1], says "The parameters of a function without a body shadow nothing.",
        holds "show(n: int)", fails "show(show: int)";
}

rules! { WHOLE_PROGRAMS:
    PROGRAM "Program" ["∀i. Γᵢ₋₁ ⊢ gᵢ ⊣ Γᵢ", "∀gᵢ ≠ `use `…. Γₙ ⊢ gᵢ def"] => "⊢ g₁ … gₙ prog",
        when &[Proviso::formula("Γ₀ = ∅")],
        says "All items are declared first, so that each definition can use any of them.",
        holds "ping() { pong() }  pong() { ping() }", fails "ping() { pong() }";
}
