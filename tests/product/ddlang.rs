use crate::support::{check, derive};

#[test]
fn each_condition_of_phi_names_its_variable() {
    check("ddlang", "
        fun f(x: int) ret r: int r := 1 end fun                            ⟹ Phi-Function: argument `x` is never used
        proc p() var x: int x := 1 end proc                                ⟹ Phi-Procedure: `x` is never read
        proc p(out a: array[1..n] of int) a[1] := 0 n := 1 end proc        ⟹ Phi-Procedure: bound `n` must not be assigned
        proc p(out a: array[1..n] of int) a[1] := 0 end proc               ⟹ ~Phi-Procedure: bound `n` is never used
        fun f(x: int) ret r: int x := 1 r := x end fun                     ⟹ Phi-Function: `x` must not be assigned
        fun f() ret r: int skip end fun                                    ⟹ Phi-Function: result `r` is never assigned
        proc p(in x: int) skip end proc                                    ⟹ Phi-Procedure: `x` is never used
        proc p(out x: int) x := x + 1 end proc                             ⟹ Phi-Procedure: `x` must not be read
        proc p(out a: array[1..2] of int) a[a[1]] := 0 end proc            ⟹ Phi-Procedure: `a` must not be read
        proc p(in/out x: int) x := 1 end proc                              ⟹ Phi-Procedure: `x` is never read
        proc p(in q: pointer to int) #q := #q end proc                     ⟹ Phi-Procedure: `q` must not be assigned
    ");
}

#[test]
fn one_mistake_gives_one_error() {
    check("ddlang", "
        fun f() ret total: int totl := 1 end fun                           ⟹ TC-Var: did you mean `total`
        proc p(out x: int) q(x) end proc                                   ⟹ B-Call: no procedure named `q`
        proc p(in x: int, out y: nat) y := x + 1 end proc                  ⟹ M-Defined: no type named `nat`
        proc p(out x: int) var x: bool x := 1 end proc                     ⟹ B-Var: already declared
        proc p(out x: int) x := true x := 'c' end proc                     ⟹ B-Assign: a bool | B-Assign: a char
        fun f(a, b: T) ret r: T r := a + b end fun                         ⟹ TC-IntArith: `a` has type `T`
        fun f(c: char) ret r: char r := c + 1 end fun                      ⟹ TC-IntArith: `c` is a char
        proc p(in n: int) var a, b: array[1..n, 1..n] of int a := b b := a end proc    ⟹ B-VariableBound: remove this variable
        fun f(a: array[1..2] of int) ret r: int r := a(1) end fun          ⟹ TC-Call: indexed with
        proc q(out x: int) x := 1 end proc proc p(out x, y: int) y := q(x) end proc    ⟹ TC-Call: is a procedure
        proc q() skip end proc proc q(out x: int) q(x) end proc            ⟹ M-Procedure: already declared
        type t = tuple f: int f: bool end tuple proc p(out x: t) x.f := 1 end proc     ⟹ DT-Tuple: two fields
        type t = int type t = bool proc p(out x: t) x := true end proc     ⟹ DT-Synonym: already declared
        fun f() ret sum: int answer := 1 end fun                           ⟹ TC-Var: the result, `sum`
        fun f(a: array[1..n] of int) ret r: int var b: array[1..n] of int b := a r := b[1] end fun
    ");
}

#[test]
fn one_substitution_fits_a_whole_statement() {
    let given = "type box of T = tuple item: T end tuple, fun wrap(x: T) ret b: box of T, \
        fun same(x, y: T) ret b: bool, proc set(out x: T, in y: T), n: int, r: real, reals: box of real";
    for (phrase, status) in [
        ("same(1, 2.5) && same(2.5, 1)", 0),
        ("same(wrap(1), wrap(2.5))", 0),
        ("wrap(1) == reals", 0),
        ("reals := wrap(n)", 0),
        ("set(r, n)", 0),
        ("set(n, r)", 1),
        ("same(1, true)", 1),
        ("same(wrap(1), wrap(true))", 1),
        ("same(null, 1)", 1),
    ] {
        assert_eq!(
            derive(&format!("check --system ddlang --given '{given}' -e '{phrase}'")).status,
            status,
            "{phrase}"
        );
    }
}

#[test]
fn the_course_relaxes_the_specification() {
    let programs = [
        "proc p(out q: pointer to int) alloc(q) #q := 1 end proc type late = int",
        "proc p() q() end proc proc q() p() end proc",
        "type a = pointer to b type b = tuple next: a end tuple",
        "type t = pointer to t proc p(in/out x: t) x := #x end proc",
        "type row = array[1..N] of Nat",
        "proc p(in q: pointer to int) free(q) end proc",
        "proc p(out a: array[1..2, 1..2] of int) a[1][2] := 0 end proc",
        "proc p(in i: int, out r: int) for i := i to 9 do r := i od end proc",
    ];
    for program in programs {
        check("ddlang-course", program);
        let strict = derive::check("ddlang", "test", program).unwrap();
        assert!(strict.report().contains("accepted with `--system ddlang-course`"), "{program}");
    }
    check("ddlang-course", "
        type box of T = tuple x: T end tuple type t = tuple b: box of t end tuple    ⟹ DT-Tuple: contains itself
        type a = (b) type b = int proc p(out x: a) x := 1 end proc
        type a = array[M..N] of int type b = array['a'..N] of int proc p(out x: a) x['c'] := 1 end proc
        type link of T = pointer to T type t = tuple b: link of t end tuple
        type a = b type b = a proc p(out x: a) x := 1 end proc             ⟹ DT-Synonym: contains itself
        proc p(out x: int) skip end proc                                   ⟹ ~Phi-Procedure: never assigned
    ");
}

#[test]
fn all_spellings_are_read() {
    check("ddlang", "
        fun f(a, b: int) ret r: bool r ≔ ¬(a ≤ b ∧ a ≠ −b ∨ a ÷ b ≥ ∞) and not True or a = b mod 2 end fun
        fun div(a: int) ret r: int r := a div div(a); end fun { a { nested } remark } /* more */ {- and } more -}
        proc p(in / out q: pointer of int) ⏎ *q := 2 * *q ⏎ *q := 1 end proc
        type t = tuple f: int end tuple proc p(in/out q: pointer t) q→f := (*q).f ⏎ (#q).f := #q.f end proc
        proc p(out r: int) if true then r := 1 else if false then r := 2 end if while false do skip end while end proc
        type one = (Only) type same = (one) proc p(out r: same) r := Only end proc
    ");
}

#[test]
fn common_slips_say_what_to_write() {
    check(
        "ddlang-course",
        "
        proc p(x: int) skip end proc                        ⟹ syntax: needs `in`, `out` or `in/out`
        fun f(in x: int) ret r: int r := x end fun          ⟹ syntax: have no `in`
        proc p(out x: int) x = 1 end proc                   ⟹ syntax: assign with `:=`
        proc p() vra x: int skip end proc                   ⟹ syntax: did you mean `var`
        proc p() if true ⏎ skip fi end proc                 ⟹ syntax: `then` is missing
        proc p() if true then skip else if true then skip fi fi end proc ⟹ syntax: shares the `fi`
        proc p() while true do skip end proc                ⟹ syntax: `od` is missing
        proc p(out x: int) x := 2x + 1 end proc             ⟹ syntax: `2 * x`
        proc p(out x: int) x := x ** 2 end proc             ⟹ syntax: no power operator
        proc p(out x: int) x := 1 `bool` 2 end proc         ⟹ syntax: name of a function
        fun f(a: T) ret r: T where (T : Ord) r := a end fun ⟹ syntax: `where (T : Ord)`
        enum day = Mon, Tue                                 ⟹ syntax: `enum`
        syn age = int                                       ⟹ syntax: `syn`
        proc p(out q: pointer to int) alloc q end proc      ⟹ syntax: `alloc(
    ",
    );
}

#[test]
fn a_phrase_may_be_a_type() {
    let tree = derive("--system ddlang -e 'array[1..n] of T' --given 'a: array[1..n] of T' --json").json();
    assert_eq!(tree["nodes"][0]["judgment"], "π ⊢_t array[1..n] of T");
}
