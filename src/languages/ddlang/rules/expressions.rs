//! The rules for expressions.

use crate::derivation::{Proviso, RuleKind, SideCondition, rules};
use crate::languages::ddlang::conditions::{
    ARGUMENTS_FIT, AS_DECLARED, CHOOSES_TYPES, IS_CHARACTER, IS_INTEGER, IS_REAL, IS_STRING, IS_TRUTH,
    IS_VARIABLE, RESULT_FITS, SUBSTITUTION,
};

const NUMERIC: Proviso = Proviso::formula("⊕ ∈ {`+`, `-`, `*`, `/`, `%`}");
const BINARY: &str = "TC: Operadores Binarios Numéricos";
const UNARY: &str = "TC: Operadores Unarios Numéricos";
const ARRAY: &str = "π ⊢_e v : `array[`θ₁`, `…`, `θₙ`] of `θ";
const EACH: &str = "∀i. π ⊢_e eᵢ : θᵢ";
const APPLICATION: &str = "π ⊢_e f`(`e₁`, `…`, `eₙ`)` : θ";

rules! { EXPRESSIONS:
    INTEGER "TC-Int" [] => "π ⊢_e n : `int`", when &[IS_INTEGER], title "TC: Enteros", says "A whole number is an `int`.", holds "⊢ 42";
    REAL "TC-Real" [] => "π ⊢_e r : `real`", when &[IS_REAL], title "TC: Reales", says "A number with a point is a `real`.", holds "⊢ 0.5";
    BOOLEAN "TC-Bool" [] => "π ⊢_e b : `bool`", when &[IS_TRUTH], title "TC: Booleanos",
        says "`true` and `false` are of type `bool`.", holds "⊢ true";
    CHARACTER "TC-Char" [] => "π ⊢_e c : `char`", when &[IS_CHARACTER], title "TC: Caracteres", says "A character is a `char`.", holds "⊢ 'a'";
    CONSTANT "TC-Constant" [SideCondition::by_checker("c is a constant of t")] => "π ⊢_e c : t", title "TC: Constantes", certain &[1],
        says "A constant has the type of its enumeration.", holds "type side = (Left, Right) ⊢ Left";
    INFINITY "TC-Inf" [] => "π ⊢_e `inf` : `int`", title "TC: Infinito", says "`inf` is an `int`.", holds "⊢ inf";
    NULL "TC-Null" [] => "π ⊢_e `null` : `pointer to `θ", when &[CHOOSES_TYPES], title "TC: Puntero Nulo",
        says "`null` has every pointer type.", holds "⊢ null ↓ pointer to int";
    VARIABLE "TC-Var" [IS_VARIABLE] => "π ⊢_e x : θ", title "TC: Variables Declaradas",
        says "A variable, a counter or a bound has the type that it was declared with.",
        holds "n: int ⊢ n", fails "count: int ⊢ cuont";
    ARGUMENT "TC-FunVar" [SideCondition::by_checker("(f, {(a, θ), …}, …) ∈ π_fun")] => "π ⊢_e a : θ", when &[Proviso::by_checker("in the body of f")],
        title "TC: Variables de Función", says "An argument has the type in its prototype.",
        holds "fun same(x: int) ret y: int y := x end fun", certain &[1];
    RESULT "TC-FunVar" [SideCondition::by_checker("(f, …, (a, θ)) ∈ π_fun")] => "π ⊢_e a : θ", when &[Proviso::by_checker("in the body of f")],
        title "TC: Variables de Función", says "The result has the type in its prototype.",
        holds "fun same(x: int) ret y: int y := x end fun", certain &[1];
    PARAMETER "TC-ProcVar" [SideCondition::by_checker("(p, {(μ, a, θ), …}) ∈ π_proc")] => "π ⊢_e a : θ", when &[Proviso::by_checker("in the body of p")],
        title "TC: Variables de Procedimiento", says "A parameter has the type in its prototype.",
        holds "proc clear(out x: int) x := 0 end proc", certain &[1];
    DEREF "TC-Deref" ["π ⊢_e v : `pointer to `θ"] => "π ⊢_e `#`v : θ", title "TC: Acceso a Puntero",
        says "Only a pointer can be followed.", holds "p: pointer to int ⊢ #p", fails "n: int ⊢ #n";
    FIELD "TC-Field" ["π ⊢_e v : t", SideCondition::by_checker("t has a field f: θ")] => "π ⊢_e v`.`f : θ", title "TC: Acceso a Tuplas",
        says "Only a tuple has fields, and only those that it declares.",
        holds "type point = tuple x, y: real end tuple, p: point ⊢ p.x",
        fails "type point = tuple x, y: real end tuple, p: point ⊢ p.z";
    ARROW "TC-Arrow" ["π ⊢_e `(#`v`).`f : θ"] => "π ⊢_e v`->`f : θ", kind RuleKind::Sugar,
        says "`->` follows a pointer and takes a field.",
        holds "type point = tuple x, y: real end tuple, p: pointer to point ⊢ p->x",
        fails "type point = tuple x, y: real end tuple, p: point ⊢ p->x";
    INDEX "TC-Index" [ARRAY, EACH] => "π ⊢_e v`[`e₁`, `…`, `eₙ`]` : θ", title "TC: Acceso a Arreglos",
        says "An array takes one index for each range, of the type of that range's bounds.",
        holds "a: array[1..9] of bool ⊢ a[1]", fails "a: array['a'..'z'] of int ⊢ a[1]";
    INT_ARITH "TC-IntArith" ["π ⊢_e e₁ : `int`", "π ⊢_e e₂ : `int`"] => "π ⊢_e e₁ ⊕ e₂ : `int`", when &[NUMERIC], title BINARY,
        says "Arithmetic on whole numbers gives a whole number.", holds "⊢ 6 * 7", fails "⊢ 6 * true";
    REAL_ARITH "TC-RealArith" ["π ⊢_e e₁ : `real`", "π ⊢_e e₂ : `real`"] => "π ⊢_e e₁ ⊕ e₂ : `real`", when &[NUMERIC], title BINARY,
        says "Arithmetic on reals gives a real.", holds "x, y: real ⊢ x / y", fails "⊢ 0.5 * true";
    LOGIC "TC-Logic" ["π ⊢_e e₁ : `bool`", "π ⊢_e e₂ : `bool`"] => "π ⊢_e e₁ ⊗ e₂ : `bool`", when &[Proviso::formula("⊗ ∈ {`&&`, `||`}")],
        title "TC: Operadores Binarios Booleanos", says "`&&` and `||` take two values of type `bool`.",
        holds "⊢ true && false", fails "⊢ true || 0";
    INT_NEG "TC-IntNeg" ["π ⊢_e e : `int`"] => "π ⊢_e `-`e : `int`", title UNARY,
        says "A whole number can be negated.", holds "⊢ -1", fails "⊢ -true";
    REAL_NEG "TC-RealNeg" ["π ⊢_e e : `real`"] => "π ⊢_e `-`e : `real`", title UNARY,
        says "A real can be negated.", holds "x: real ⊢ -x", fails "⊢ -(0.5 * true)";
    NOT "TC-Not" ["π ⊢_e e : `bool`"] => "π ⊢_e `!`e : `bool`", title "TC: Operadores Unarios Booleanos",
        says "`!` takes a `bool`.", holds "⊢ !true", fails "⊢ !0";
    COMPARE "TC-Compare" ["π ⊢_e e₁ : θ", "π ⊢_e e₂ : θ"] => "π ⊢_e e₁ ⊙ e₂ : `bool`",
        when &[Proviso::formula("⊙ ∈ {`<`, `>`, `<=`, `>=`, `==`, `!=`}")], title "TC: Operadores de Igualdad y Orden",
        says "Both sides of a comparison have one type.", holds "⊢ 1 < 2", fails "⊢ 1 == 'a'";
    CALL "TC-Call" [EACH, SideCondition::by_checker("(f, {(a₁, θ₁), …, (aₙ, θₙ)}, (aᵣ, θ)) ∈ π_fun")] => APPLICATION, title "TC: Funciones",
        says "A function gets an argument for each parameter.",
        holds "fun odd(n: int) ret b: bool ⊢ odd(3)", fails "fun odd(n: int) ret b: bool ⊢ odd(3, 4)";
    POLYMORPHIC_CALL "TC-PolyCall" [EACH, SideCondition::by_checker("(f, {(a₁, θ′₁), …, (aₙ, θ′ₙ)}, (aᵣ, θ′)) ∈ π_fun"), SUBSTITUTION]
        => APPLICATION,
        when &[ARGUMENTS_FIT, RESULT_FITS, CHOOSES_TYPES], title "TC: Funciones", certain &[2, 3],
        says "One substitution of the function's type variables must fit all its arguments.",
        holds "fun max(a, b: T) ret m: T ⊢ max(1, 2.5)", fails "fun max(a, b: T) ret m: T ⊢ max('a', true)";
    SUBTYPE "TC-Subtype" ["π ⊢_e e : `int`"] => "π ⊢_e e : `real`", title "TC: Subtipado", kind RuleKind::ModeSwitch,
        says "An `int` may stand where the value of a `real` is needed.", holds "⊢ 1 ↓ real", fails "a: array[1..9] of int ⊢ a[true] ↓ real";
}

rules! { COURSE_EXPRESSIONS:
    STRING "TC-String" [] => "π ⊢_e s : `string`", when &[IS_STRING], says "Text in double quotes is a `string`.", holds "⊢ \"hi\"";
    FREE_CONSTANT "TC-FreeConstant" [SideCondition::of_phrase("N is a free constant")] => "π ⊢_e N : θ", when &[AS_DECLARED],
        says "A free constant of a type declaration can be read anywhere.",
        holds "type row = array[1..N] of bool ⊢ N", certain &[1];
    SPLIT_INDEX "TC-SplitIndex" [ARRAY, EACH] => "π ⊢_e w : θ", when &[Proviso::by_checker("w is v`[`e₁`]`…`[`eₙ`]`")],
        says "Each index of an array may have its own brackets.",
        holds "a: array[1..9, 1..9] of bool ⊢ a[1][2]", fails "a: array[1..9, 1..9] of bool ⊢ a[1]['b']", certain &[1];
}
