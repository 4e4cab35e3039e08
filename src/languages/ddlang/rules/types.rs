//! The rules for types, ranges and bounds, in each of their three settings.

use crate::derivation::{Proviso, SideCondition, rules};
use crate::languages::ddlang::conditions::AS_DECLARED;

const BASIC: Proviso = Proviso::by_checker("θ is a basic type");
const PLAIN_ARRAY: &str = "π ⊢_t `array[`r₁`, `…`, `rₙ`] of `θ";
const PLAIN_DEFINED: &str = "π ⊢_t t` of `θ₁`, `…`, `θₙ";
const DECLARED: SideCondition = SideCondition::of_phrase("t ∈ π_typedecl");
const ARITY: SideCondition = SideCondition::of_phrase("|params(t)| = n");
const LOW: &str = "π ⊢_b b₁ : θ";
const HIGH: &str = "π ⊢_b b₂ : θ";
const ORDERED: SideCondition = SideCondition::of_phrase("b₁ ≤ b₂");
const PLAIN_RANGE: &str = "π ⊢_r b₁`..`b₂";
const EXTENDING_RANGE: &str = "π ⊢_r b₁`..`b₂ : π′";
const CONSTANT: SideCondition = SideCondition::by_checker("c is a constant of t");

const SAYS_BASIC: &str = "A basic type is well formed.";
const SAYS_POINTER: &str = "A pointer type is well formed if its target is.";
const SAYS_ARRAY: &str = "An array type needs valid ranges and a well-formed element type.";
const SAYS_DEFINED: &str = "A named type is declared, and gets one argument for each of its parameters.";
const SAYS_RANGE: &str = "Two constant bounds have one type, and the range is not empty.";
const SAYS_INTEGER: &str = "A number is a bound of type `int`.";
const SAYS_CHARACTER: &str = "A character is a bound of type `char`.";
const SAYS_CONSTANT: &str = "A constant is a bound of its enumeration.";

rules! { IN_DECLARATIONS:
    DT_BASIC "DT-Basic" [] => "π ⊢_t θ", when &[BASIC], title "DT para Tipos: Básicos",
        says SAYS_BASIC, holds "type age = int";
    DT_POINTER "DT-Pointer" ["π ⊢_t θ"] => "π ⊢_t `pointer to `θ", title "DT para Tipos: Punteros",
        says SAYS_POINTER, holds "type link = pointer to int", fails "type link = pointer to cell";
    DT_ARRAY "DT-Array" ["∀i. π ⊢_r rᵢ", "π ⊢_t θ"] => PLAIN_ARRAY, title "DT para Tipos: Arreglos",
        says SAYS_ARRAY, holds "type row = array[1..8] of bool", fails "type row = array[8..1] of bool";
    DT_VARIABLE "DT-TypeVariable" [SideCondition::of_phrase("θ ∈ π_typevar")] => "π ⊢_t θ", title "DT para Tipos: Variables de Tipo",
        says "A type variable must be a parameter of its declaration.",
        holds "type link of T = pointer to T", fails "type link = pointer to T";
    DT_DEFINED "DT-Defined" ["∀i. π ⊢_t θᵢ", DECLARED, ARITY] => PLAIN_DEFINED, title "DT para Tipos: Tipos Definidos",
        says SAYS_DEFINED,
        holds "type link of T = pointer to T\ntype cell = link of int",
        fails "type link of T = pointer to T\ntype cell = link";
    DT_RANGE "DT-Range" [LOW, HIGH, ORDERED] => PLAIN_RANGE, title "DT para Tipos: Rangos",
        says SAYS_RANGE, holds "type row = array[1..8] of bool", fails "type row = array[1..'h'] of bool";
    DT_INTEGER "DT-IntBound" [] => "π ⊢_b n : `int`", when &[AS_DECLARED], title "DT para Tipos: Límites de Enteros",
        says SAYS_INTEGER, holds "type row = array[-1..1] of bool";
    DT_CHARACTER "DT-CharBound" [] => "π ⊢_b c : `char`", when &[AS_DECLARED], title "DT para Tipos: Límites de Caracteres",
        says SAYS_CHARACTER, holds "type row = array['a'..'h'] of bool";
    DT_CONSTANT "DT-EnumBound" [CONSTANT] => "π ⊢_b c : t", title "DT para Tipos: Límites de Constantes",
        says "A name in a type declaration's bound must be a constant of an enumeration.",
        holds "type side = (Left, Right)\ntype ears = array[Left..Right] of real", fails "type row = array[1..N] of bool";
}

rules! { FREE_BOUNDS:
    FREE_BOUND "DT-FreeBound" [] => "π ⊢_b N : θ", when &[Proviso::by_checker("N is in no enumeration")],
        says "Any other name is a free constant, of the type of the other bound or else `int`.",
        holds "type row = array[1..N] of bool";
    FREE_CONSTANT "B-FreeBound" [SideCondition::of_phrase("N is a free constant")] => "π ⊢_b N : θ", when &[AS_DECLARED], certain &[1],
        says "A free constant of a type declaration can size a variable too.",
        holds "type row = array[1..N] of bool ⊢ array[1..N] of int";
    FREE_RANGE "DT-FreeRange" [LOW, HIGH] => PLAIN_RANGE, when &[Proviso::by_checker("b₁ or b₂ is free")],
        says "Bounds have one type. A free constant has no known value to compare.",
        holds "type row = array[1..N] of bool", fails "type row = array[1..N] of bool\ntype file = array['a'..N] of bool";
}

rules! { IN_PROTOTYPES:
    M_BASIC "M-Basic" [] => "π ⊢_t θ : π", when &[BASIC], title "M para Tipos: Básicos",
        says SAYS_BASIC, holds "proc p(out x: int) x := 0 end proc";
    M_POINTER "M-Pointer" ["π ⊢_t θ : π′"] => "π ⊢_t `pointer to `θ : π′", title "M para Tipos: Punteros",
        says SAYS_POINTER,
        holds "proc p(out x: pointer to T) x := null end proc", fails "proc p(out x: pointer to t) x := null end proc";
    M_ARRAY "M-Array" ["∀i. πᵢ₋₁ ⊢_r rᵢ : πᵢ", "πₙ ⊢_t θ : π′"] => "π₀ ⊢_t `array[`r₁`, `…`, `rₙ`] of `θ : π′",
        title "M para Tipos: Arreglos", says SAYS_ARRAY,
        holds "proc p(out a: array[1..n] of int) a[n] := 0 end proc",
        fails "proc p(out a: array[2..1] of int) a[1] := 0 end proc";
    M_VARIABLE "M-TypeVariable" [] => "π ⊢_t θ : π′", when &[Proviso::by_checker("π′ is π with θ")], title "M para Tipos: Variables de Tipo",
        says "A capitalised name that is no declared type enters the context as a type variable.",
        holds "fun same(x: T) ret y: T y := x end fun";
    M_DEFINED "M-Defined" ["∀i. πᵢ₋₁ ⊢_t θᵢ : πᵢ", DECLARED, ARITY] => "π₀ ⊢_t t` of `θ₁`, `…`, `θₙ : πₙ",
        title "M para Tipos: Tipos Definidos", says SAYS_DEFINED,
        holds "type link of T = pointer to T\nproc p(out x: link of int) x := null end proc",
        fails "type link of T = pointer to T\nproc p(out x: link) x := null end proc";
    M_FIXED_RANGE "M-FixedRange" [LOW, HIGH, ORDERED] => "π ⊢_r b₁`..`b₂ : π", title "M para Tipos: Rangos Fijos",
        says SAYS_RANGE, certain &[1],
        holds "proc p(out a: array[1..2] of int) a[1] := 0 end proc",
        fails "proc p(out a: array[2..1] of int) a[1] := 0 end proc";
    M_VARIABLE_RANGE "M-VariableRange" ["π ⊢_b b₁ : `ns`", "π ⊢_b b₂ : `ns`", SideCondition::of_phrase("b₁ and b₂ can have one type")] => EXTENDING_RANGE,
        when &[Proviso::by_checker("π′ is π with (b₁, θ) and (b₂, θ)"), Proviso::by_checker("θ is the type that π gives either or else `ns`")],
        title "M para Tipos: Rangos Variables", certain &[1, 2], quiet &[3],
        says "Two variable bounds enter the context. A bound has one entry, and bounds that share a range share a type.",
        holds "proc p(out a: array[n..m] of int) a[n] := m end proc",
        fails "proc p(out a: array[1..n, 'a'..m, n..m] of int) skip end proc";
    M_LOW_VARIABLE "M-LowVariable" ["π ⊢_b b₁ : `ns`", HIGH, SideCondition::of_phrase("b₁ can have type θ")] => EXTENDING_RANGE,
        when &[Proviso::by_checker("π′ is π with (b₁, θ) in place of any (b₁, `ns`)")],
        title "M para Tipos: Rangos con Límite Inferior Variable", certain &[1, 2], quiet &[3],
        says "A variable lower bound takes the type of the upper one, and so do the bounds that share a range with it.",
        holds "proc p(out a: array[n..9] of int) a[n] := 0 end proc",
        fails "proc p(out a: array[n..9, n..'z'] of int) skip end proc";
    M_HIGH_VARIABLE "M-HighVariable" [LOW, "π ⊢_b b₂ : `ns`", SideCondition::of_phrase("b₂ can have type θ")] => EXTENDING_RANGE,
        when &[Proviso::by_checker("π′ is π with (b₂, θ) in place of any (b₂, `ns`)")],
        title "M para Tipos: Rangos con Límite Superior Variable", certain &[1, 2], quiet &[3],
        says "A variable upper bound takes the type of the lower one, and so do the bounds that share a range with it.",
        holds "proc p(out a: array[1..n] of int) a[n] := 0 end proc",
        fails "proc p(out a: array[1..n, 'a'..n] of int) skip end proc";
    M_INTEGER "M-IntBound" [] => "π ⊢_b n : `int`", when &[AS_DECLARED], title "M para Tipos: Límites de Enteros",
        says SAYS_INTEGER, holds "proc p(out a: array[1..2] of int) a[1] := 0 end proc";
    M_CHARACTER "M-CharBound" [] => "π ⊢_b c : `char`", when &[AS_DECLARED], title "M para Tipos: Límites de Caracteres",
        says SAYS_CHARACTER, holds "proc p(out a: array['a'..'z'] of int) a['a'] := 0 end proc";
    M_CONSTANT "M-EnumBound" [CONSTANT] => "π ⊢_b c : t", title "M para Tipos: Límites de Constantes",
        says SAYS_CONSTANT, certain &[1],
        holds "type side = (Left, Right)\nproc p(out a: array[Left..Right] of int) a[Left] := 0 end proc";
    M_BOUND "M-VariableBound" [] => "π ⊢_b v : `ns`", when &[AS_DECLARED], title "M para Tipos: Límites de Variables",
        says "Any other name is a variable bound, whose type its range decides.",
        holds "proc p(out a: array[1..n] of int) a[n] := 0 end proc";
}

rules! { IN_BODIES:
    B_BASIC "B-Basic" [] => "π ⊢_t θ", when &[BASIC], title "B para Tipos: Básicos", says SAYS_BASIC, holds "⊢ int";
    B_POINTER "B-Pointer" ["π ⊢_t θ"] => "π ⊢_t `pointer to `θ", title "B para Tipos: Punteros",
        says SAYS_POINTER, holds "⊢ pointer to int", fails "⊢ pointer to cell";
    B_ARRAY "B-Array" ["∀i. π ⊢_r rᵢ", "π ⊢_t θ"] => PLAIN_ARRAY, title "B para Tipos: Arreglos",
        says SAYS_ARRAY, holds "⊢ array[1..8] of bool", fails "⊢ array[8..1] of bool";
    B_VARIABLE "B-TypeVariable" [SideCondition::of_phrase("θ ∈ π_typevar")] => "π ⊢_t θ", title "B para Tipos: Variables de Tipo",
        says "A type variable must come from the routine's prototype.",
        holds "x: T ⊢ pointer to T", fails "x: T ⊢ pointer to U";
    B_DEFINED "B-Defined" ["∀i. π ⊢_t θᵢ", DECLARED, ARITY] => PLAIN_DEFINED, title "B para Tipos: Tipos Definidos",
        says SAYS_DEFINED,
        holds "type link of T = pointer to T ⊢ link of int", fails "type link of T = pointer to T ⊢ link of (int, int)";
    B_FIXED_RANGE "B-FixedRange" [LOW, HIGH, ORDERED] => PLAIN_RANGE, title "B para Tipos: Rangos Fijos",
        says SAYS_RANGE, holds "⊢ array[1..8] of bool", fails "⊢ array[1..'h'] of bool", certain &[1];
    B_VARIABLE_RANGE "B-VariableRange" [LOW, HIGH] => PLAIN_RANGE, when &[Proviso::by_checker("b₁ or b₂ is a variable")],
        title "B para Tipos: Rangos Variables", says "Both bounds have one type.",
        holds "a: array[n..m] of int ⊢ array[n..m] of bool", fails "a: array[1..n] of int ⊢ array['a'..n] of bool";
    B_INTEGER "B-IntBound" [] => "π ⊢_b n : `int`", when &[AS_DECLARED], title "B para Tipos: Límites de Enteros",
        says SAYS_INTEGER, holds "⊢ array[1..8] of bool";
    B_CHARACTER "B-CharBound" [] => "π ⊢_b c : `char`", when &[AS_DECLARED], title "B para Tipos: Límites de Caracteres",
        says SAYS_CHARACTER, holds "⊢ array['a'..'h'] of bool";
    B_CONSTANT "B-EnumBound" [CONSTANT] => "π ⊢_b c : t", title "B para Tipos: Límites de Constantes",
        says SAYS_CONSTANT, holds "type side = (Left, Right) ⊢ array[Left..Right] of real", certain &[1];
    B_BOUND "B-VariableBound" [SideCondition::by_checker("(v, θ) ∈ π_bound")] => "π ⊢_b v : θ", title "B para Tipos: Límites de Variables",
        says "A variable bound must come from the routine's prototype.",
        holds "a: array[1..n] of int ⊢ array[0..n] of bool", fails "k: int ⊢ array[0..k] of bool";
}
