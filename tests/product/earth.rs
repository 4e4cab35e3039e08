use crate::support::{check, derive, evaluate};

#[test]
fn operators_bind_as_the_course_says() {
    evaluate(
        "earth",
        "
        2. ^ 3. ^ 2.                                        ⟹ 512. : real
        let p = (1, 2) in first p + second(p) × 3           ⟹ 7 : int
        1 + let x = 2 in x * 3 + 1                          ⟹ 8 : int
        false && false || 1 ≤ 2                             ⟹ true : bool
        -7 % 2 - -7 / 2                                     ⟹ 2 : int
        {a = {b = 1;};}.a.b                                 ⟹ 1 : int
    ",
    );
}

#[test]
fn evaluation_follows_the_rulings() {
    evaluate("earth", "
        false && 1 / 0 = 1                                  ⟹ false : bool
        let _ = 5 in if true then _ else 0                  ⟹ 5 : int
        (inr((), unit), inl(true, int * int))               ⟹ (false, inl(true, int * int)) : bool * (bool + int * int)
        r2i(-. 2.9)                                         ⟹ -2 : int
        let f(p : int * int) = 1 in let g(a, b) = a + b in (f, g)   ⟹ (<fun>, <fun>) : ((int * int) -> int) * (int * int -> int)
        let twice(f, x) = f(f(x)) in let next(n) = n + 1 in twice(next, 0)   ⟹ 2 : int
        let pick(a, b) = a in pick                          ⟹ <fun> : α * β -> α
        let get(r) = r.a.b in get({a = {b = 1.}})           ⟹ 1. : real
        9223372036854775807 + 1                             ⟹ error: overflow
        r2i(10. ^ 19.)                                      ⟹ error: overflow
        1. /. 0.                                            ⟹ error: division by zero
    ");
}

#[test]
fn one_mistake_gives_one_error() {
    check(
        "earth",
        "
        let x = y in x + first(x) + x.a                     ⟹ Id: `y`
        let id(x) = x in (id(1), id(2.))                    ⟹ App: `2.` is a real, but an int
        let f(x) = x(x) in 1                                ⟹ App: is needed
        let get(r) = r.a.b + r.c in 1                       ⟹ {}-E: annotate it
        let get(r) = r.a + 1 in get({a = 1.})               ⟹ {}-E: `r.a` is a real, but an int
        let get(r) = r.size in get({sise = 1})              ⟹ {}-E: did you mean `sise`
        let r : {a : int; b : int} = {b = 1; a = 2} in r    ⟹ ValDec: is needed
        let f(p : int * int) = 1 in f(1, 2)                 ⟹ App: parentheses of its own
        let f(f : int) : int = f in 1                       ⟹ FunDec: `f` has type `int -> int`
        true && 1                                           ⟹ +-E: `1` is an int, but a bool
        1 || true                                           ⟹ +-E: `1` is an int, but a bool
        1.5 + 2.5                                           ⟹ BinOp: `1.5` is a real
        let get(r) = r.a in gett({a = 1})                   ⟹ App: did you mean `get`
        r2i(1.5 + 2)                                        ⟹ BinOp: `1.5` is a real
    ",
    );
}

#[test]
fn slips_get_advice() {
    check(
        "earth",
        "
        let x : int 1 in x                                  ⟹ syntax: expected `=`
        let x = 1⏎let y = 2 in y                            ⟹ syntax: lacks its `in`
        let x = 1⏎x + 1                                     ⟹ syntax: an `in` is missing
        let p : (int, int) = (1, 2) in p                    ⟹ syntax: `int * real`
        1 != 2                                              ⟹ syntax: write `<>`
        let rec f(x) = x in 1                               ⟹ syntax: no `rec`
        inl(3)                                              ⟹ syntax: the sum's other side
        (1, 2, 3)                                           ⟹ syntax: it must be a pair
        {a = 1, b = 2}                                      ⟹ syntax: separated by `;`
        case true of inl(x) => 1 | inr(y) => 2              ⟹ syntax: needs its type
        let f(x) = x in f 1                                 ⟹ syntax: `f(x)`
        let f x = x in 1                                    ⟹ syntax: stand in parentheses
    ",
    );
}

#[test]
fn a_library_ends_in_its_context() {
    let answer = derive("--system earth -e 'let one = 1 let next(n) = n + one' --json").json();
    assert!(answer["verdict"] == "accept" && answer["type"].is_null());
    assert_eq!(answer["legend"].as_array().unwrap().last().unwrap()["definition"], "Γ₁[next : int → int]");
}

#[test]
fn a_result_that_does_not_fit_is_blamed_on_what_the_body_does() {
    let report = |program| derive(&format!("check --system earth -e '{program}'")).stdout;
    assert!(report("let g(n) = (g, n) in 0").contains("because the body is the result of `g`"));
    assert!(report("let g(n) = (g(n) + 1, n) in 0").contains("uses `g` as a function that returns an int"));
}
