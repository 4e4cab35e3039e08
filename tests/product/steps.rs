//! What particular steps say. That every step is an instance of its rule is tested beside the checkers.

use crate::support::{Folder, check};

/// Each line is `arguments ⟹ texts`, or `extension: program ⟹ texts`. ` | ` joins the texts, which the derivation or
/// the report must have. One that starts with `no ` it must not have.
#[track_caller]
fn prints(table: &str) {
    let mut wrong = Vec::new();
    for line in table.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let (subject, texts) = line.split_once('⟹').unwrap();
        let (folder, arguments) = match subject.split_once(": ").filter(|_| !subject.starts_with('-')) {
            Some((extension, program)) => {
                let name = format!("p.{extension}");
                (Folder::with(&[(&name, &program.replace('⏎', "\n"))]), name)
            }
            None => (Folder::with(&[]), subject.to_owned()),
        };
        let printed = ["--json", ""]
            .map(|format| folder.derive(&format!("{arguments} --unfold {format}")).stdout)
            .concat();
        for text in texts.split(" | ").map(str::trim) {
            if printed.contains(text.trim_start_matches("no ")) == text.starts_with("no ") {
                wrong.push(format!("{text}\n    in {subject}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn ddlang_types_an_array_by_its_index_type() {
    prints("
        ddl: proc p(in u: array[0..k] of char, out w: array[0..k] of char) w := u; w[k] := 'x' end proc   ⟹ ⊢_e u : array[int] of char | no ⊢_e u : array[0..k]
        --system ddlang -e 'top(v)' --given 'fun top(s: array[i..j] of E) ret e: E, v: array[2..9] of bool' ⟹ v : array[int] of bool | σ = [E ↦ bool]
    ");
}

#[test]
fn phi_shows_the_sets_of_the_statements() {
    prints("
        ddl: fun f(u: array[1..k] of int) ret y: int var w: array[1..k] of int w := u; y := w[2] end fun   ⟹ {k, u, y, w} = {u, y, w}
        ddl: fun f(u: int) ret y: int y := u * other end fun                                              ⟹ {u, y} = {u, y, other}
        ddl: proc g(in a, b: int) g(a, b) end proc proc h(in c: int, in d: int) g(d) end proc             ⟹ {c, d} = {d}
        ayed: proc new(out cell: pointer to real) alloc(cell); #cell := 0.5 end proc                      ⟹ Outputs ∩ RV′ = ∅
    ");
}

#[test]
fn a_condition_is_true_of_the_context_that_it_names() {
    prints("
        ayed: type age = int fun same(a: age) ret b: age b := a end fun                    ⟹ age is declared once | no age ∉
        ddl: fun g(k: int) ret y: int var g: int g := k; y := g(g) end fun                 ⟹ (g, int) ∈ π_var | ∈ π_fun
        --system earth -e 'let g(_ : real) : real = if false then _ else 1. in g(2.)'     ⟹ $u : unit | no _ : unit
        eta: g() { p: bool, q: int = 3, 4 }                                                ⟹ ✓ Γ₂, Γ₃ ⊢ q: int :: int ⊣ Γ₄ | no Γ₂, Γ₂ ⊢ q
    ");
}

#[test]
fn a_translation_has_the_parentheses_that_it_needs() {
    prints("
        --system ddlang -e 'row[2]->v' --given 'type c = tuple v: int end tuple, row: array[1..4] of pointer to c'  ⟹ (#(row[2])).v : int | no #row[2]
        --system plc -e '-(1 - 8)' --eval                                                                          ⟹ -(-7) | no --7
    ");
}

#[test]
fn unequal_values_print_differently() {
    prints("
        --system earth -e '0.1 *. 3.' --eval                                                        ⟹ ⇓ 0.30000000000000004
        --system plc -e 'fun k() = fn (Bool b) => b end; match k() with | k() -> 1 | _ -> 0 end' --eval   ⟹ k() ⇓ c₂ | k() ⇓ c₃
        ddl: fun one(x: T) ret y: T y := x end fun fun two(x: T) ret y: T y := one(x) end fun       ⟹ T′ ↦ T | no [T ↦ T]
    ");
}

#[test]
fn premises_are_those_of_the_course() {
    prints(
        "
        eta: g() { p: int, q: int = 3, 4 }                   ⟹ no 2 = 2 | no {} are distinct | ↦ var int
        --system plc -e 'match 5 with | 4 -> 0 | _ -> 1 end' ⟹ no 2 ≥ 1
        ddl: proc p(out y: int) y := 0 end proc              ⟹ no types come before
    ",
    );
    let folder =
        Folder::with(&[("p.ddl", "fun mean(a, b, c: real) ret m: real m := (a + b + c) / 3 end fun")]);
    let graph = folder.derive("p.ddl --json").json();
    let nodes = graph["nodes"].as_array().unwrap();
    let function = nodes.iter().find(|node| node["rule"] == "M-Function").unwrap();
    let premises = function["premises"].as_array().unwrap().iter();
    assert_eq!(premises.filter(|&id| nodes[id.as_u64().unwrap() as usize]["rule"] == "M-Basic").count(), 4);
}

#[test]
fn the_error_is_where_the_mistake_is() {
    check("ddlang", "
        fun eq(a, b: T) ret y: bool y := a == b end fun proc p(in k: int, out y: bool) y := eq(k, 'c') end proc   ⟹ TC-PolyCall: `'c'` is a char
        fun f(size: int) ret y: int y := sizee end fun                                    ⟹ TC-Var: did you mean `size`
        fun f(k: int) ret y: bool y := 0 < k < 9 end fun                                  ⟹ TC-Compare: a bool is needed
        fun f(k: int) ret y: bool var z: integer z := k; y := z > 0 end fun               ⟹ B-Defined: the basic types
        fun f(c: char) ret y: bool y := c == q end fun                                    ⟹ TC-Var: write `'q'`
    ");
    check(
        "xi-cornell",
        "
        f(p: bool): bool { return p <= p }                   ⟹ Compare: an int is needed
        f() { total = 0 }                                    ⟹ Assign: as in `total: int = …`
        use io f(n: int) { println(n) }                      ⟹ PrCall: `unparseInt(n)`
    ",
    );
    check(
        "plc",
        "
        let k = 2 in k * k                                   ⟹ 1 Name: `var x = 1; x + 1`
        match ([Int] []) with | x :: xs -> x | _ -> 0 end    ⟹ 1 Name: binds no names
        fun add(Int a, Int b) = a + b; add 3 4               ⟹ 11 Call: `add(1, 2)`
        False                                                ⟹ 1 Name: lower case
    ",
    );
    check(
        "earth",
        "
        let half(r) = r * 0.5 in half(3.)                    ⟹ BinOp: `0.5` is a real
        snd((1, 2))                                          ⟹ App: `second p`
        {k = 1; k = ()}.k                                    ⟹ ~syntax: two fields named `k`
    ",
    );
}
