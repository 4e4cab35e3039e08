//! The rules for programs, declarations and φ.

use crate::derivation::{Proviso, SideCondition, rules};

/// The specification has no need of this premise, since it declares every name before its use.
pub const FINITE: SideCondition = SideCondition::of_phrase("t holds itself only through pointers");
pub const TYPES_FIRST: SideCondition = SideCondition::of_phrase("types come before routines");

const NEW_TYPE: SideCondition = SideCondition::of_phrase("t ∉ π_typedecl");
const PARAMETERS: SideCondition = SideCondition::of_phrase("{a₁, …, aₗ} are distinct");
const FIELDS: SideCondition = SideCondition::of_phrase("{f₁, …, fₘ} are distinct");
const WITH_PARAMETERS: Proviso = Proviso::by_checker("π′ is π with a₁ to aₗ");
const TUPLE_TYPE: &str = "π ⊢_td `type `t` of `a₁`, `…`, `aₗ` = tuple `f₁`: `θ₁`, `…`, `fₘ`: `θₘ` end tuple`";
const PARAMETER_TYPES: &str = "∀i. πᵢ₋₁ ⊢_t θᵢ : πᵢ";

pub const UNREAD_OUTPUTS: &str = "Outputs ⊆ AV ∧ Outputs ∩ RV = ∅";
pub const OUTPUTS_ONLY_FOLLOWED: &str = "Outputs ⊆ AV ∧ Outputs ∩ RV′ = ∅";

const fn phi(index: usize) -> SideCondition {
    SideCondition::of_phrase(CONDITIONS[index])
}

/// φ's conditions, in the order of the specification.
pub const CONDITIONS: [&str; 8] = [
    "NameSpace = FV",
    "π_loc ⊆ RV ∩ AV",
    "π_bound ∩ AV = ∅",
    "Arguments ∩ AV = ∅",
    "Result ⊆ AV",
    "Inputs ⊆ RV ∧ Inputs ∩ AV = ∅",
    UNREAD_OUTPUTS,
    "IO ⊆ RV ∩ AV",
];

rules! { PROGRAMS:
    PROGRAM "Program" ["∀i. πᵢ ⊢_td dᵢ", "∀j. π′ⱼ ⊢_m mⱼ", TYPES_FIRST] => "⊢ d₁ … dₙ m₁ … mₖ prog",
        when &[Proviso::by_checker("each π holds the declarations before it")], quiet &[3],
        says "Every declaration is well formed, and enters the context.",
        holds "type age = int\nproc p(out x: age) x := 0 end proc", fails "proc p() skip end proc\ntype age = years";
}

rules! { TYPE_DECLARATIONS:
    ENUMERATION "DT-Enum" [SideCondition::of_phrase("{c₁, …, cₙ} are distinct"), SideCondition::of_phrase("{c₁, …, cₙ} are in no other enumeration"), NEW_TYPE] => "π ⊢_td `type `t` = enumerate `c₁ … cₙ` end enumerate`", quiet &[1],
        title "DT: Enumerados", says "Each constant has a name that no other constant has.",
        holds "type side = enumerate Left Right end enumerate\ntype answer = (Yes, No)",
        fails "type side = (Left, Right)\ntype answer = (Right, Wrong)";
    SYNONYM "DT-Synonym" ["π′ ⊢_t θ", PARAMETERS, NEW_TYPE, FINITE] => "π ⊢_td `type `t` of `a₁`, `…`, `aₗ` = `θ",
        when &[WITH_PARAMETERS], title "DT: Sinónimos", quiet &[2, 4], says "A synonym gives a new name to a well-formed type.",
        holds "type age = int\ntype link of (A, B) = pointer to A", fails "type age = age";
    TUPLE "DT-Tuple" ["∀i. π′ ⊢_t θᵢ", FIELDS, PARAMETERS, NEW_TYPE, FINITE] => TUPLE_TYPE,
        when &[WITH_PARAMETERS], title "DT: Tuplas", quiet &[2, 3, 5], says "A tuple's fields have distinct names and well-formed types.",
        holds "type age = int\ntype pair of (A, B) = tuple first: A, second: B end tuple",
        fails "type list = tuple head: int, tail: list end tuple";
    RECURSION "DT-Recursion" ["∀i. π′ ⊢_t θᵢ ∨ θᵢ points to t itself", FIELDS, PARAMETERS, NEW_TYPE, FINITE] => TUPLE_TYPE,
        when &[WITH_PARAMETERS], title "DT: Recursión", quiet &[2, 3, 5],
        says "A field may point to the tuple that is being declared, with the same parameters.",
        holds "type age = int\ntype node = tuple value: age, next: pointer to node end tuple",
        fails "type node of (A, A) = tuple value: item, next: pointer to node of (A, A) end tuple";
}

rules! { ROUTINES:
    FUNCTION "M-Function" [PARAMETER_TYPES, "πₗ ⊢_t θ : π′", "π″ ⊢_mb b", SideCondition::of_phrase("{a₁, …, aₗ, aᵣ} are distinct, and none is a bound"), SideCondition::of_phrase("f ∉ π_method")]
        => "π₀ ⊢_m `fun `f`(`a₁`: `θ₁`, `…`, `aₗ`: `θₗ`) ret `aᵣ`: `θ b` end fun`",
        when &[Proviso::by_checker("π″ is π′ with f and with `int` for `ns`")], quiet &[4], title "M: Funciones",
        says "The prototype extends the context, and the body is checked in it. A function may call itself.",
        holds "proc p() skip end proc\nfun same(x: int) ret y: int y := x end fun", fails "fun f(x: int) ret x: int x := 1 end fun";
    PROCEDURE "M-Procedure" [PARAMETER_TYPES, "π′ ⊢_mb b", SideCondition::of_phrase("{a₁, …, aₗ} are distinct, and none is a bound"), SideCondition::of_phrase("p ∉ π_method")]
        => "π₀ ⊢_m `proc `p`(`μ₁ a₁`: `θ₁`, `…`, `μₗ aₗ`: `θₗ`)` b` end proc`",
        when &[Proviso::by_checker("π′ is πₗ with p and with `int` for `ns`")], quiet &[3], title "M: Procedimientos",
        says "The prototype extends the context, and the body is checked in it. A procedure may call itself.",
        holds "proc p() skip end proc\nproc copy(in x: int, out y: int) y := x end proc",
        fails "proc p(in n: int, out a: array[1..n] of int) a[n] := 0 end proc";
}

rules! { BODIES:
    BODY "B-Body" ["∀i. πᵢ₋₁ ⊢_vd dᵢ", "φ(s)", "πₙ ⊢_sb s"] => "π₀ ⊢_mb d₁ … dₙ s", title "B: Bloques",
        when &[Proviso::by_checker("πᵢ is πᵢ₋₁ with the variables of dᵢ")],
        says "The variables are declared, each is used as its role asks, and the statements are well typed.",
        holds "proc p(out y: int) var x: int x := 1 y := x end proc", fails "proc p(out y: int) y := true end proc";
}

rules! { VARIABLE_DECLARATIONS:
    VARIABLES "B-Var" [SideCondition::of_phrase("∀i. xᵢ ∉ NameSpace"), "π ⊢_t θ", SideCondition::of_phrase("{x₁, …, xₗ} are distinct")] => "π ⊢_vd `var `x₁`, `…`, `xₗ`: `θ",
        title "B: Declaración de Variables", quiet &[3], says "New variables have names that their routine does not use yet.",
        holds "proc p(out z: int) var x, y: int x := 1 y := x z := y end proc", fails "proc p(out y: int) var y: int y := 1 end proc";
}

rules! { USAGE:
    FUNCTION_USAGE "Phi-Function" [phi(0), phi(1), phi(2), phi(3), phi(4)] => "φ(s)",
        title "Función Gamma",
        says "Every variable is used, and a local is both assigned and read. Bounds and arguments are never assigned; the result is.",
        holds "fun last(a: array[1..n] of int) ret r: int var x: int x := a[n] r := x end fun",
        fails "fun next(n: int) ret r: int n := n + 1 r := n end fun";
    PROCEDURE_USAGE "Phi-Procedure" [phi(0), phi(1), phi(2), phi(5), phi(6), phi(7)] => "φ(s)",
        title "Función Gamma",
        says "Every variable is used, and bounds are never assigned. `in` is only read, `out` is only assigned, and `in/out` and locals are both.",
        holds "proc add(in a: array[1..n] of int, in/out s: int, out r: int) var x: int x := a[n] s := s + x r := x end proc",
        fails "proc next(in n: int, out r: int) n := n + 1 r := n end proc";
}
