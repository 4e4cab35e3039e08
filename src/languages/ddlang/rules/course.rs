//! The rules for the forms that only the course has: abstract types, scripts, guards and computed bounds.

use crate::derivation::{Proviso, RuleKind, SideCondition, rules};

const PARAMETER_TYPES: &str = "∀i. πᵢ₋₁ ⊢_t θᵢ : πᵢ";
const OPERANDS: &str = "∀i. π ⊢_b bᵢ : `int`";
const INTEGER_BOUND: &str = "π ⊢_b b : `int`";
const ARITHMETIC: Proviso = Proviso::by_checker("b is arithmetic on b₁ to bₙ");
const POSITIVE: SideCondition = SideCondition::of_phrase("b ≥ 1");
const WITH_INTEGERS: Proviso =
    Proviso::by_checker("π′ is π with (v, `int`) for each variable v in the range");
const SAYS_COMPUTED: &str = "A bound can be computed from numbers and from bounds of type `int`.";
const SAYS_SIZE: &str = "A size b stands for the range from 0 to b - 1.";

rules! { SCRIPTS:
    SCRIPT "Script" ["∀i. πᵢ ⊢_td dᵢ", "∀j. π′ⱼ ⊢_m mⱼ", "π″ ⊢_sb s"] => "⊢ d₁ … dₙ m₁ … mₖ s prog",
        when &[Proviso::by_checker("π″ holds all declarations")],
        says "A file may end in variables and statements, which see all its declarations. φ is not asked of them.",
        holds "type age = int\nproc p() skip end proc\nvar x: age\nx := 1",
        fails "type age = int\nproc p() skip end proc\nvar x: age\nx := true";
}

rules! { MODULES:
    SPEC "M-Spec" ["∀i. π ⊢_m mᵢ", SideCondition::of_phrase("{a₁, …, aₗ} are distinct"), SideCondition::of_phrase("t is declared once")]
        => "π ⊢_m `spec `t` of `a₁`, `…`, `aₗ` where `m₁ … mₖ", quiet &[2],
        says "A `spec` declares a type of which nothing is known but its operations.",
        holds "type age = int\nspec Pair of (A, B) where\noperations\nproc reset(in/out p: Pair of (A, B))",
        fails "spec Lamp where\noperations\nproc toggle(in/out l: lamp)";
    FUNCTION_PROTOTYPE "M-FunPrototype" [PARAMETER_TYPES, "πₗ ⊢_t θ : π′", SideCondition::of_phrase("{a₁, …, aₗ, aᵣ} are distinct"), SideCondition::of_phrase("f is declared once")]
        => "π₀ ⊢_m `fun `f`(`a₁`: `θ₁`, `…`, `aₗ`: `θₗ`) ret `aᵣ`: `θ", quiet &[3],
        says "An operation is declared by its prototype alone.",
        holds "spec Lamp where\nfun off() ret l: Lamp\nfun lit(l: Lamp) ret b: bool", fails "spec Lamp where\nfun lit(l: lamp) ret b: bool";
    PROCEDURE_PROTOTYPE "M-ProcPrototype" [PARAMETER_TYPES, SideCondition::of_phrase("{a₁, …, aₗ} are distinct"), SideCondition::of_phrase("p is declared once")]
        => "π₀ ⊢_m `proc `p`(`μ₁ a₁`: `θ₁`, `…`, `μₗ aₗ`: `θₗ`)`", quiet &[2],
        says "An operation is declared by its prototype alone.",
        holds "spec Lamp where\nproc toggle(in/out l: Lamp)\nproc set(out l: Lamp, in on: bool)", fails "spec Lamp where\nproc toggle(in/out l: lamp)";
    IMPLEMENT "M-Implement" ["∀i. πᵢ ⊢_td dᵢ", "∀j. π′ ⊢_m mⱼ", SideCondition::of_phrase("t has a representation"),
        SideCondition::of_phrase("each routine matches its prototype in the `spec`"), SideCondition::of_phrase("each prototype of the `spec` has a routine")]
        => "π ⊢_m `implement `t` of `a₁`, `…`, `aₗ` where `d₁ … dₙ m₁ … mₖ", quiet &[3, 4, 5],
        when &[Proviso::by_checker("π′ is π with the representation of t and the routines that have a prototype")],
        says "Only these routines know what the type stands for. A missing one is a warning.",
        holds "spec Lamp where\nproc toggle(in/out l: Lamp)\nimplement Lamp where\ntype Lamp = bool\nproc toggle(in/out l: Lamp) l := !l end proc",
        fails "spec Lamp where\nproc toggle(in/out l: Lamp)\nimplement Lamp where\ntype Lamp = bool\nproc toggle(out l: Lamp) l := true end proc";
}

rules! { IN_DECLARATIONS:
    DT_COMPUTED "DT-ComputedBound" [OPERANDS] => INTEGER_BOUND, when &[ARITHMETIC], says SAYS_COMPUTED,
        holds "type ring = array[0..N - 1] of bool", fails "type row = array[1..'h' - 1] of bool";
    DT_SIZE "DT-Size" [INTEGER_BOUND, POSITIVE] => "π ⊢_r b", quiet &[2], says SAYS_SIZE,
        holds "type row = array[8] of bool", fails "type row = array[0] of bool";
}

rules! { IN_PROTOTYPES:
    M_COMPUTED "M-ComputedBound" ["∀i. π ⊢_b bᵢ : θᵢ", SideCondition::of_phrase("{b₁, …, bₙ} can be `int`")] => INTEGER_BOUND, when &[ARITHMETIC],
        quiet &[2], certain &[1], says SAYS_COMPUTED,
        holds "proc p(out a: array[1..2^n] of int) a[n] := 0 end proc",
        fails "proc p(out a: array['a'..n, 1..n + 1] of int) skip end proc";
    M_COMPUTED_RANGE "M-ComputedRange" ["π ⊢_b b₁ : θ₁", "π ⊢_b b₂ : θ₂", SideCondition::of_phrase("{b₁, b₂} can be `int`")] => "π ⊢_r b₁`..`b₂ : π′",
        when &[WITH_INTEGERS], quiet &[3], says "The variables of a computed range enter the context as whole numbers.",
        holds "proc p(out a: array[1 - m..n - 1] of int) a[m] := n end proc",
        fails "proc p(out a: array['a'..n - 1] of int) skip end proc";
    M_SIZE "M-Size" ["π ⊢_b b : θ", SideCondition::of_phrase("{b} can be `int`"), POSITIVE] => "π ⊢_r b : π′", when &[WITH_INTEGERS], quiet &[2, 3], says SAYS_SIZE,
        holds "proc p(out a: array[n + 1] of int) a[n] := 0 end proc", fails "proc p(out a: array[0] of int) skip end proc";
}

rules! { IN_BODIES:
    B_COMPUTED "B-ComputedBound" [OPERANDS] => INTEGER_BOUND, when &[ARITHMETIC], says SAYS_COMPUTED,
        holds "a: array[1..n] of int ⊢ array[0..n - 1] of bool", fails "⊢ array[1..k + 1] of bool";
    B_SIZE "B-Size" [INTEGER_BOUND, POSITIVE] => "π ⊢_r b", quiet &[2], says SAYS_SIZE,
        holds "⊢ array[8] of bool", fails "⊢ array[0] of bool";
    B_PARAMETER "B-ParameterBound" ["π ⊢_e v : `int`"] => "π ⊢_b v : `int`", when &[Proviso::by_checker("v is a parameter that has a value on entry")],
        says "A whole-number parameter can size a local array.",
        holds "fun f(n: int) ret r: int var t: array[0..n] of int t[n] := 1 r := t[n] end fun",
        fails "fun f(x: real) ret r: int var t: array[0..x] of int t[0] := 1 r := t[0] end fun";
}

rules! { STATEMENTS:
    DO "B-Do" ["π ⊢_s `while `e` do `s` od`"] => "π ⊢_s `do `e` → `s` od`", kind RuleKind::Sugar,
        says "A guarded `do` is a `while`. Its arrow may be left out.",
        holds "b: bool ⊢ do b → b := false od", fails "⊢ do 1 → skip od";
    GUARD "B-Guard" ["π ⊢_s `if `e` then `s` fi`"] => "π ⊢_s `if `e` → `s` fi`", kind RuleKind::Sugar,
        says "An arrow after a guard stands for `then`.", holds "b: bool ⊢ if b → skip fi", fails "⊢ if 1 → skip fi";
    OTHERWISE "B-Otherwise" ["π ⊢_s `if `e` then `s₁` else `s₂` fi`"] => "π ⊢_s `if `e` → `s₁` [] otherwise → `s₂` fi`",
        kind RuleKind::Sugar, says "A last guard `otherwise` stands for `else`.",
        holds "b: bool ⊢ if b → skip [] otherwise → b := true fi", fails "⊢ if 1 → skip [] otherwise → skip fi";
    GUARDS "B-Guards" ["π ⊢_s `if `e` then `s` else; if `r` fi`"] => "π ⊢_s `if `e` → `s` [] `r", kind RuleKind::Sugar,
        says "Further guards r stand in an `else`, as after `elif`. The box between guards may be left out.",
        holds "n: int ⊢ if n < 0 → n := 0 [] n > 9 → n := 9 fi", fails "⊢ if true → skip [] 1 → skip fi";
    FOR_SET "B-ForSet" [SideCondition::of_phrase("i ∉ AV(s)"), "π ⊢_e e : `Set of `θ", "π′ ⊢_sb s"] => "π ⊢_s `for `i` in `e` do `s` od`",
        when &[Proviso::formula("π′ = π ∪ {(i, θ)}")], says "The counter runs over the elements of a set, and the body does not assign it.",
        holds "c: Set of int, s: int ⊢ for x in c do s := s + x od", fails "a: array[1..2] of Set of int ⊢ for x in a[1] do x := 0 od";
}

rules! { EXPRESSIONS:
    INFIX "TC-Infix" ["π ⊢_e f`(`e₁`, `e₂`)` : θ"] => "π ⊢_e e₁ f e₂ : θ", kind RuleKind::Sugar,
        says "A function's name in backticks stands between its two arguments.", holds "⊢ 1 `max` 2", fails "⊢ 1 `max` true";
    GETENV "TC-Getenv" ["π ⊢_t θ", SideCondition::of_phrase("this is a script")] => "π ⊢_e `getenv(`s`: `θ`)` : θ′", when &[Proviso::by_checker("θ′ is what θ stands for")], quiet &[2],
        says "A script reads a value of the type that it names from its environment.",
        holds "⊢ getenv(\"SIZE\": int)", fails "proc p(out n: int) n := getenv(\"SIZE\": int) end proc";
}
