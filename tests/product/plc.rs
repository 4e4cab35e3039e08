use crate::support::{check, derive, evaluate};

#[test]
fn operators_bind_as_the_course_says() {
    evaluate(
        "plc",
        "
        24 / -2 * 3                                         ⟹ -4 : Int
        -2 + 5                                              ⟹ 3 : Int
        1 + if false then 1 else 2 * 3                      ⟹ 7 : Int
        if true then print 1; 2 else 3; 4                   ⟹ 1⏎4 : Int
        fun f(Int x) = (x, x + 1); print f(1)[2]            ⟹ 2⏎() : Nil
        1 + 1 :: 3 :: ([Int] [])                            ⟹ [2; 3] : [Int]
        1 < 2 = true && !false                              ⟹ true : Bool
        match 2 with | 1 -> 0 | 1 + 1 -> 5 end + 1          ⟹ 6 : Int
        (* a (* nested *) comment *) ()                     ⟹ () : Nil
    ",
    );
}

#[test]
fn evaluation_follows_the_rulings() {
    evaluate(
        "plc",
        "
        2147483647 + 1                                      ⟹ -2147483648 : Int
        (-7) / 2                                            ⟹ -3 : Int
        false && (print 1; true)                            ⟹ 1⏎false : Bool
        (print 1; fn (Nil u) => 3 end)(print 2)             ⟹ 1⏎2⏎3 : Int
        fun f(Int x, Bool x) = x; f(1, true)                ⟹ true : Bool
        fun rec f(Int f) : Int = f + 1; f(1)                ⟹ 2 : Int
        var a = 1; fun f() = a; var a = 2; f()              ⟹ 1 : Int
        fun f(Int -> Int g) = g; f                          ⟹ <fun> : (Int -> Int) -> Int -> Int
        fun new() = fn () => 1 end; var f = new(); match f with | new() -> 1 | f -> 2 end   ⟹ 2 : Int
        fun p(Int n) = print n; p(1); p(2); p(1)            ⟹ 1⏎2⏎1⏎() : Nil
        match 3 with | 0 -> 1 end                           ⟹ error: no arm of this `match` is for `3`
        fun f(Int a, Int b) = a / b; fun g() = f(1, 0); g() ⟹ error: inside the call `f(1, 0)` on line 1
    ",
    );
}

#[test]
fn one_mistake_gives_one_error() {
    check("plc", "
        var x = y; x + hd(x) + y                            ⟹ 1 Name: `y`
        fun f(Int n) = f(n); 1                              ⟹ 1 Name: needs `fun rec`
        (if true then 1 else false) && true                 ⟹ 12 If: an Int is needed
        fun f(Int a, Bool b) = a; f(1, 2)                   ⟹ 11 Call: `2` is an Int, but a Bool
        fun f(Int a, Bool b) = a; f(1)                      ⟹ 11 Call: takes 2 arguments, but is given 1
        ([Int -> Int] []) = ([Int -> Int] [])               ⟹ 24 Equal: cannot be compared
        var x = 1⏎x; 2                                      ⟹ 11 Call: a `;` may be missing
        true and false                                      ⟹ 11 Call: PLC has no `and`
        fun f(Int a, Int b) = a; f 1 2                      ⟹ 11 Call: takes 2 arguments
        match 1 with | 0 -> true | 1 -> 1 | _ -> 2 end      ⟹ 13 Match: a Bool is needed
        fun f() = list; 1                                   ⟹ 1 Name: here null
        (1, 2)[3] + (Int [])                                ⟹ 25 Item: no component 3 | 7 Empty: write `([Int] [])`
    ");
}

#[test]
fn slips_get_advice() {
    check(
        "plc",
        "
        1 > 2                                               ⟹ syntax: write `b < a`
        true || false                                       ⟹ syntax: no `||`
        var f = fn (Int x) => x;⏎var y = 2; y               ⟹ syntax: still open
        f hd(s)                                             ⟹ syntax: needs parentheses
        1 == 2                                              ⟹ syntax: no `==`
        print 1;                                            ⟹ syntax: must follow `;`
        var x = 1                                           ⟹ syntax: must be followed by `;`
        1; var x = 2; x                                     ⟹ syntax: in braces
        fun f(Int x) : Int = x; 1                           ⟹ syntax: only `fun rec`
        fun f(x) = x; 1                                     ⟹ syntax: needs its type
        1 :: []                                             ⟹ syntax: needs its type
        if true then 1                                      ⟹ syntax: no `else`
        2147483648                                          ⟹ syntax: too large
    ",
    );
}

#[test]
fn the_made_up_parameter_shows_in_trees_but_not_in_reports() {
    assert!(derive("examples/plc/countdown.plc").stdout.contains("$list[2]"));
    let report = derive("examples/plc/rejected-result.plc").stdout;
    assert!(report.contains("9 FunRec") && !report.contains('$'));
}

#[test]
fn sides_that_disagree_leave_a_readable_premise() {
    let tree = |program| derive(&format!("--system plc -e '{program}' --unfold")).stdout;
    assert!(tree("1 != true").contains("? Int is an equality type"));
    assert!(tree("one = other").contains("? t is an equality type"));
}

#[test]
fn a_call_of_what_is_no_atom_is_told_its_parentheses() {
    check(
        "plc",
        "
        fun f (Int n) = n; var p = (f, f); p[2](7)          ⟹ syntax: `(p[1])(2)`
        fun f (Int n) = n; var p = (f, f); 1 + p[2] 7       ⟹ syntax: `(p[1])(2)`
        fun f (Int n) = n; var p = (f, f); (p[2])(7)
        fun f (Int n) = n; match 1 with | _ -> f end (7)    ⟹ syntax: a `match` needs parentheses
        var p = (1, 2); var a = p[1]⏎(a, a)                 ⟹ syntax: expected `;`
    ",
    );
}
