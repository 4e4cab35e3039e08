use crate::support::{Folder, check, derive};

const LAMP: &str =
    "spec Lamp where ⏎ constructors ⏎ fun off() ret l: Lamp ⏎ operations ⏎ proc toggle(in/out l: Lamp) ⏎";
const AS_BOOL: &str = "implement Lamp where ⏎ type Lamp = bool ⏎ fun off() ret l: Lamp l := false end fun ⏎";
const TOGGLE: &str = "proc toggle(in/out l: Lamp) l := !l end proc ⏎";

#[test]
fn only_an_implementation_knows_its_type() {
    check("ddlang-course", &format!("
        {LAMP} {AS_BOOL} {TOGGLE}
        {LAMP} end spec fun on() ret l: Lamp l := off() toggle(l) end fun
        {LAMP} {AS_BOOL} {TOGGLE} end implement fun on() ret l: Lamp l := true end fun ⟹ B-Assign: `Lamp`
        {LAMP} {AS_BOOL}                                                               ⟹ ~M-Implement: `toggle`
        {LAMP} {AS_BOOL} proc toggle(out l: Lamp) l := true end proc                   ⟹ M-Implement: `toggle`
    "));
}

#[test]
fn the_types_of_the_course_need_no_declaration() {
    check("ddlang-course", "
        fun f(x: int) ret s: Stack of int s := empty_stack() push(x, s) end fun
        fun f(x: int) ret s: Stack of int s := empty_stack() push(x < 1, s) end fun    ⟹ B-PolyCall: bool
        fun f(c: Set of int) ret r: int r := 0 for x in c do r := max(r, x) od end fun
        fun f(l: List of T, c: Counter) ret r: List of T r := copy(l) if is_init(copy(c)) then tail(r) fi end fun
        fun f(c: Set of int) ret r: int r := c.size end fun                            ⟹ TC-Field: and `set_destroy`
        fun f() ret r: int r := MOST end fun                                           ⟹ TC-Var: if it is a constant
        fun top(x: int) ret r: int r := top(x) end fun
        fun f(h: Heap of int) ret r: int if is_flat(h) then r := peak(h) fi end fun    ⟹ M-Defined: `Heap`
    ");
}

#[test]
fn the_forms_of_the_course_are_errors_in_the_draft() {
    for program in [
        "proc p(in/out n: int) do n > 0 -> n := n - 1 od end proc",
        "proc p(in/out n: int) if n > 0 → n := 1 □ n < 0 → n := 2 otherwise → skip fi end proc",
        "type ring = array[0..N - 1] of bool",
        "type board = array[8][8] of bool",
        "fun f(n: int) ret r: int var t: array[0..n] of int t[n] := 1 r := t[n] end fun",
        "proc p(out x: int) x := 1 x := x + 1 end proc",
        "var x: int\nx := getenv(\"X\": int) `max` 2",
    ] {
        check("ddlang-course", &program.replace('\n', "⏎"));
        let report = derive::check("ddlang", "test", program).unwrap().report();
        assert!(report.contains("ddlang-course"), "{report}");
    }
}

#[test]
fn an_out_parameter_is_read_only_where_it_has_a_value() {
    check(
        "ddlang-course",
        "
        proc p(in b: bool, out x: int) if b then x := 1 else x := 2 fi x := x + 1 end proc
        proc p(in b: bool, out x: int) if b then x := 1 fi x := x + 1 end proc         ⟹ Phi-Procedure: `x`
        proc p(in b: bool, out x: int) while b do x := 1 od x := x + 1 end proc        ⟹ Phi-Procedure: `x`
        proc p(out a: array[1..n] of int) for i := 1 to n do a[i] := 0 od a[1] := a[n] end proc
    ",
    );
}

#[test]
fn another_file_gives_its_declarations() {
    let notes = "\\begin{derive}\nsecond.ayed --with first.ayed\n\\end{derive}";
    let folder = Folder::with(&[
        ("first.ayed", "type age = int\nvar mine: age\nmine := 3"),
        ("second.ayed", "var yours: age\nyours := mine + 1"),
        ("notes.tex", notes),
    ]);
    assert_eq!(folder.derive("check second.ayed").status, 1);
    for line in
        ["check second.ayed --with first.ayed", "grade second.ayed --with first.ayed", "handout notes.tex"]
    {
        let ran = folder.derive(line);
        assert_eq!(ran.status, 0, "{line}: {}{}", ran.stdout, ran.stderr);
    }
    assert_eq!(folder.derive("check second.ayed --with lost.ayed").status, 2);
    assert_eq!(derive("check examples/xi/gcd.xi --with examples/xi/sort.xi").status, 2);
}

#[test]
fn a_lecturer_replaces_the_built_in_types() {
    let folder = Folder::with(&[
        ("own/course.spec", "spec Stack of T where\nfun vacia() ret s: Stack of T"),
        ("a.ayed", "fun f() ret s: Stack of int s := vacia() end fun"),
        ("b.ayed", "fun f() ret s: Stack of int s := empty_stack() end fun"),
    ]);
    let statuses = ["a.ayed", "b.ayed", "a.ayed --lib own", "b.ayed --lib own"]
        .map(|line| folder.derive(&format!("check {line}")).status);
    assert_eq!(statuses, [1, 0, 0, 1]);
}

#[test]
fn a_type_of_the_program_does_not_capture_a_variable_of_the_library() {
    check("ddlang-course", "type T = bool⏎var k: int⏎k := max(1, 2)");
}
