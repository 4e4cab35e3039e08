//! What the search finds, refutes and gives up on.

use crate::support::{Folder, project};

/// Each line is `goal ⟹ result`, `goal ⟹ Rule: words of the error`, `goal ⟹ limit`, or a goal that just holds.
/// `_` is any rule, and the rules can extend those of the examples.
#[track_caller]
fn judge(rules: &str, table: &str) {
    let extends = format!("extends \"{}/", project().join("examples/rules").display());
    let folder =
        Folder::with(&[("own.rules", &rules.replace(".rules", ".rules\"").replace("extends ", &extends))]);
    for line in table.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let (goal, expected) = line.split_once(" ⟹ ").unwrap_or((line, ""));
        let steps = if expected == "limit" { "--max-steps 3000" } else { "" };
        let run = folder
            .derive(&format!("--system own.rules --json {steps} -e {}", shlex::try_quote(goal).unwrap()));
        let (answer, text) =
            (run.json(), |value: &serde_json::Value| value.as_str().unwrap_or_default().to_owned());
        let error = &answer["diagnostics"][0];
        let is_right = match (run.status, expected.split_once(": ")) {
            (0, _) => expected.is_empty() || text(&answer["type"]) + &text(&answer["value"]) == expected,
            (1, Some((rule, words))) => {
                (rule == "_" || error["rule"] == rule) && text(&error["message"]).contains(words)
            }
            _ => expected == "limit" && answer["verdict"] == "limit",
        };
        assert!(
            is_right,
            "{line}\n{} {} {} {}{}",
            answer["type"], answer["value"], answer["verdict"], error, run.stderr
        );
    }
}

#[test]
fn types_are_inferred_and_generalised() {
    judge("extends hm.rules", "
        fun f -> fun x -> f (f x) ⟹ (α -> α) -> α -> α
        let k = fun x -> fun y -> x in (k 1 true, k true 1) ⟹ int * bool
        fun y -> let same = y in (same 1, same true) ⟹ App: `true` has type `bool`
        let pair = fun y -> let first = fun z -> (y, z) in (first 1, first true) in pair 0 ⟹ (int * int) * (int * bool)
        fun x -> x x ⟹ App: `x` has type `α -> β`, but `α` is needed
        id : ∀'b. 'b -> 'b ⊢ id : 'b -> 'b
        k : ∀'a. 'a -> 'b ⊢ k 1 : 'a ⟹ _: the goal asks for `'a`
        ⊢ ? : bool
    ");
}

#[test]
fn substitution_captures_nothing_and_bound_names_do_not_count() {
    judge(
        "extends lambda.rules",
        r"
        (\x. \y. x y) (\z. y) -> ? ⟹ λy'. (λz. y) y'
        (\x. \x. x) (\z. z) -> ? ⟹ λx. x
        (\x. \y. \y'. x y y') (\z. y y') -> ? ⟹ λy''. λy'''. (λz. y y') y'' y'''
        (\x. x) (\y. y) -> \z. z
        (\x. x) (\y. z) -> \z. z ⟹ _: the goal asks for
        (\x. x x) (\x. x x) ⟹ limit
    ",
    );
}

#[test]
fn transitivity_and_left_recursion_end() {
    judge(
        "extends copl/CompareNat1.rules",
        "
        Z is less than S(S(S(S(S(S(Z))))))
        S(S(S(Z))) is less than S(S(Z)) ⟹ _: no rule derives
        ? is less than Z ⟹ _: is less than Z
    ",
    );
    judge(
        "extends copl/ReduceNatExp.rules",
        "
        (S(Z) + S(Z)) * (Z + S(Z)) -*-> S(S(Z)) * S(Z)
        S(Z) * S(Z) -*-> Z ⟹ _: the goal asks for `Z`
    ",
    );
}

#[test]
fn subsumption_is_found_and_never_wrongly_refuted() {
    let rules = "extends stlc.rules\nτ ::= ... | top\njudgment σ <: τ\n\
        Γ ⊢ e : σ    σ <: τ\n--- T-Sub\nΓ ⊢ e : τ\n\n--- S-Refl\nτ <: τ\n\nσ <: τ'    τ' <: τ\n--- S-Trans\nσ <: τ\n\n\
        --- S-Top\nτ <: top\n\n--- S-Bool\nbool <: int\n\nτ1 <: σ1    σ2 <: τ2\n--- S-Arrow\nσ1 -> σ2 <: τ1 -> τ2\n";
    judge(
        rules,
        "
        true + 1 ⟹ int
        (fun f : bool -> top => f true) (fun n : int => n + 1) ⟹ top
        ⊢ fun x : top => true : int -> int
        if 1 then 2 else 3 ⟹ T-If: `1` has type `int`
    ",
    );
}

#[test]
fn natural_deduction_finds_small_proofs() {
    let theorems = r"
        (a -> b -> c) -> (a -> b) -> a -> c
        a /\ (b \/ c) -> a /\ b \/ a /\ c
        ~~(a \/ ~a)
        b, a, b |- a /\ b
    ";
    judge("extends logic.rules", theorems);
    judge("extends normal.rules", theorems);
    judge("extends logic.rules", "((a -> b) -> a) -> a ⟹ limit");
    judge("extends normal.rules", "((a -> b) -> a) -> a ⟹ _: no rule derives");
}

#[test]
fn dots_range_over_lists_of_any_length() {
    judge(
        "extends records.rules",
        "
        {} ⟹ {}
        {a = 1, b = {c = true}}.b.c ⟹ bool
        {a = 1, a = 2} ⟹ T-Record: `a` stands twice
        {a = 1}.b ⟹ T-Field: `b` is not in `{a}`
        {a = 1, b = y} ⟹ T-Var: `y` is not bound
        {a : {b : int}} -> top <: {a : {c : int, b : int}} -> top
        {a : {b : int, c : int}} -> top <: {a : {b : int}} -> top ⟹ _: has c : int
    ",
    );
    let tuples = "n ::= <natural>\nv ::= n | (v1, v2, ..., vk)\ne ::= n | (e1, e2, ..., ek) | e.n | inc e\n\
        judgment e → e'  gives e'\n\nn' = n + 1\n--- Inc\ninc n → n'\n\n--- Pick\n(v1, ..., vk).j → vj\n\n\
        ej → ej'\n--- Part\n(v1, ..., v_{j-1}, ej, e_{j+1}, ..., ek) → (v1, ..., v_{j-1}, ej', e_{j+1}, ..., ek)\n";
    judge(
        tuples,
        "
        (1, inc 2, inc 3) → ? ⟹ (1, 3, inc 3)
        (7, 8, 9).2 → ? ⟹ 8
        (7, 8, 9).4 → ? ⟹ Pick: no such item
        (7, 8, 9).0 → ? ⟹ Pick: no such item
    ",
    );
}

#[test]
fn a_class_table_is_searched() {
    let classes = "class A extends Object { A next; A get() { return this.next; } }";
    judge(
        "extends fj.rules",
        &format!(
            "
        {classes} class B extends A {{ }} (A) (B) new Object() ⟹ A
        {classes} class B extends A {{ B get() {{ return this; }} }} new Object() ⟹ T-Method: may override
        {classes} class B extends A {{ A next; }} new Object() ⟹ T-Class: `next` stands twice
        {classes} new Object().get() ⟹ T-Call: method(Object, get)
        class A extends B {{ }} class B extends A {{ }} new A() ⟹ _: fields(A)
    "
        ),
    );
}

#[test]
fn new_names_are_new() {
    let rules = "l ::= <name>\nn ::= <integer>\ne ::= new n | e & e  left\nv ::= l | v & v  left\nμ ::= <map l ↦ n>\n\
        judgment e / μ ⇓ v / μ'  gives v, μ'\n\nl ∉ dom(μ)\n--- New\nnew n / μ ⇓ l / μ, l ↦ n\n\n\
        e1 / μ ⇓ v1 / μ1    e2 / μ1 ⇓ v2 / μ2\n--- Both\ne1 & e2 / μ ⇓ v1 & v2 / μ2\n\n\
        judgment e names v  gives v\n\nl fresh\n--- One\nnew n names l\n\ne1 names v1    e2 names v2\n--- Two\ne1 & e2 names v1 & v2\n";
    judge(
        rules,
        "
        new 5 & new 5 / l1 ↦ 0 ⇓ ? / ? ⟹ l2 & l3 / l1 ↦ 0, l2 ↦ 5, l3 ↦ 5
        new 5 / ∅ ⇓ here / here ↦ 5
        new 5 / here ↦ 0 ⇓ here / ? ⟹ _: here
        new 1 & new 1 names ? ⟹ l1 & l2
    ",
    );
}

#[test]
fn a_goal_that_needs_itself_has_no_derivation_and_an_endless_search_a_limit() {
    judge(
        "extends imp.rules",
        "
        while true do skip ⟹ WhileTrue: needed for its own derivation
        i := 0; while true do i := i + 1 ⟹ limit
        i := 2; while true do i := i * i ⟹ limit
        <x := 1 - -2, x |-> 0, y |-> 1> ==> ? ⟹ {x ↦ 3, y ↦ 1}
    ",
    );
    judge("extends copl/Primitives.rules", "? plus 2 is 5 ⟹ limit");
}

#[test]
fn operators_keep_their_levels_behind_a_metavariable() {
    judge(
        "extends copl/EvalContML1.rules",
        "
        10 - 2 * 3 - 1 < 4 ⟹ true
        1 + 2 evalto 3
        4 => {2 - _} evalto -2
    ",
    );
}

#[test]
fn a_phrase_reaches_right_through_other_sorts_and_takes_the_nearest_keyword() {
    let echo = "judgment s is s'  gives s'\n--- Same\ns is s\n";
    let arms =
        "n ::= <integer>\ns ::= n | (s)\n > s + s  left\n > match s with m\nm ::= n -> s | n -> s \"|\" m\n";
    judge(&format!("{arms}{echo}"), "
        match 1 with 0 -> 1 + 2 is match 1 with 0 -> (1 + 2)
        (match 1 with 0 -> 1) + 2 is ? ⟹ (match 1 with 0 -> 1) + 2
        match 1 with 0 -> match 2 with 1 -> 3 | 1 -> 4 is match 1 with 0 -> (match 2 with 1 -> 3 | 1 -> 4)
        match 1 with 0 -> (match 2 with 1 -> 3) | 1 -> 4 is ? ⟹ match 1 with 0 -> (match 2 with 1 -> 3) | 1 -> 4
    ");
    for blocks in ["{ s1 ... sn }", "{ b1 ... bn }\nb ::= s"] {
        judge(
            &format!("s ::= skip; | if s | if s else s | {blocks}\n{echo}"),
            "
            { if if skip; else skip; skip; } is { if (if skip; else skip;) skip; }
        ",
        );
    }
}

#[test]
fn an_index_is_found_before_the_premises_need_it() {
    let rules = "l ::= <name>\nT ::= Nat | Bool | {T1, ..., Tn} | <l1 : T1, ..., ln : Tn>\nt ::= 0 | <l = t> as T\n\
        judgment t : T  gives T\n--- Zero\n0 : Nat\n\nt : Tj\n--- Variant\n\
        <lj = t> as <l1 : T1, ..., ln : Tn> : <l1 : T1, ..., ln : Tn>\n\n\
        judgment T ≤ T'\n--- Width\n{T1, ..., T_{n+k}} ≤ {T1, ..., Tn}\n";
    judge(
        rules,
        "
        <b = 0> as <a : Bool, b : Nat> : ?
        <a = 0> as <a : Bool, b : Nat> : ? ⟹ Variant: `0` has type `Nat`, but `Bool` is needed
        <c = 0> as <a : Bool, b : Nat> : ? ⟹ Variant: `c` is not in `{a, b}`
        {Nat, Bool, Nat} ≤ {Nat, Bool}
        {Nat} ≤ {Nat, Bool} ⟹ _: no rule derives
    ",
    );
}

#[test]
fn types_are_equal_up_to_bound_names_in_a_context_with_two_kinds_of_entries() {
    let rules = "x ::= <lowercase name>\nX, Y ::= <uppercase name>\nT ::= X | (T)\n > T -> T  right\n > ∀X. T  binds X in T\n\
        t ::= x | (t) | t [T]\n > λx : T. t\n | ΛX. t  binds X in t\nb ::= x : T | X\nΓ ::= <map b>\njudgment Γ ⊢ t : T  gives T\n\n\
        Γ(x) = T\n--- Var\nΓ ⊢ x : T\n\nΓ, x : T1 ⊢ t : T2\n--- Abs\nΓ ⊢ λx : T1. t : T1 -> T2\n\n\
        Y fresh    Γ, Y ⊢ [X ↦ Y]t : T\n--- TAbs\nΓ ⊢ ΛX. t : ∀Y. T\n\n\
        Γ ⊢ t : ∀X. T    ftv(T') ⊆ dom(Γ)\n--- TApp\nΓ ⊢ t [T'] : [X ↦ T']T\n";
    judge(
        rules,
        "
        ⊢ ΛA. λa : A. ΛA. a : ∀P. P -> ∀Q. P
        ⊢ ΛA. λa : A. ΛA. a : ∀P. P -> ∀Q. Q ⟹ _: the goal asks for
        B, k : ∀A. ∀B. A -> B ⊢ k [B] : ? ⟹ ∀B'. B -> B'
        k : ∀A. A ⊢ k [B] : ? ⟹ TApp: `B` is not in
    ",
    );
}

#[test]
fn an_entry_is_sought_in_a_context_however_it_is_written() {
    for (found, missing) in
        [("(x : A) ∈ Γ", "(x : ?) ∉ Γ"), ("x : A in Γ", "x ∉ Γ"), ("Γ(x) = A    x ∈ Γ", "x notin dom(Γ)")]
    {
        let rules = format!(
            "x ::= <name>\nA ::= nat | free\ne ::= x | (e : A)\nΓ ::= <map x : A>\njudgment Γ ⊢ e ⇒ A  gives A\n\n\
            {missing}\n--- Free\nΓ ⊢ x ⇒ free\n\n{found}\n--- Var\nΓ ⊢ x ⇒ A\n"
        );
        judge(
            &rules,
            "y : nat |- y => ? ⟹ nat\ny : nat |- z => ? ⟹ free\ny : nat |- y => free ⟹ _: the goal asks for",
        );
    }
}

#[test]
fn an_evaluation_context_is_taken_apart_and_filled() {
    let rules = "extends lambda.rules\ndrop E-Beta, E-Fun, E-Arg\nE ::= []  hole\n | E e | v E\n\n\
        --- Beta\nE[(λx. e) v] → E[[x ↦ v]e]\n\njudgment e splits as E  gives E\n--- Split\nE[v1 v2] splits as E\n";
    judge(
        rules,
        r"
        (\x. x) ((\y. y) (\z. z)) (\w. w) -> ? ⟹ (λx. x) (λz. z) (λw. w)
        (\x. \y. x) ((\y. y) (\z. z)) (\w. w) ⟹ λz. z
        (\x. x) ((\y. y) (\z. z)) (a b) splits as ? ⟹ ((λx. x) []) (a b)
        (\x. x) (y ((\y. y) (\z. z))) ⟹ _: this is stuck
    ",
    );
}

#[test]
fn a_list_is_split_wherever_the_premises_hold() {
    let rules = "c ::= a | b\nw ::= [c1, ..., cn]\nr ::= c | (r)\n > r r  left\njudgment w ∈ r\n--- Letter\n[c] ∈ c\n\n\
        [c1, ..., ck] ∈ r1    [c_{k+1}, ..., cn] ∈ r2\n--- Both\n[c1, ..., cn] ∈ r1 r2\n";
    judge(rules, "[a, b, a] in a (b a)\n[a, b, b] in a (b a) ⟹ _: no rule derives");
}

#[test]
fn a_refutation_is_explained_by_the_search_that_made_it() {
    let rules = "x ::= <name>\nn ::= <integer>\na ::= x | n\nP, Q, R ::= a = a\nc ::= x := a | c; c  right\njudgment {P} c {Q}\n\n\
        --- Assign\n{Q[a/x]} x := a {Q}\n\n{P} c1 {R}    {R} c2 {Q}\n--- Seq\n{P} c1; c2 {Q}\n";
    judge(
        rules,
        "{1 = 1} x := 1; y := x {y = 1}\n{1 = 1} x := 1; y := x {y = 3} ⟹ Assign: `[x ↦ 1](x = 3)` is `1 = 3`",
    );
}

#[test]
fn an_unknown_is_a_greek_letter_only_where_anything_will_do() {
    let rules = "n ::= <natural>\nx ::= <name>\ne ::= n | x | e + e  left | box e\n\
                 judgment e fine\njudgment n small\n\n\
                 --- Small\nn small\n\nn1 small\n--- Sum\nn1 + n2 fine\n\n--- Box\nbox e fine\n";
    let folder = Folder::with(&[("a.rules", rules)]);
    for (goal, expected) in [
        ("box ? fine", &["box α fine"][..]),
        ("? small", &["α small"]),
        ("? + ? fine", &["n + n₁ fine", "n small"]),
    ] {
        let answer = folder.derive(&format!("--system a.rules -e '{goal}' --json")).json();
        let judgments = answer["nodes"].as_array().unwrap().iter().map(|node| &node["judgment"]);
        assert_eq!(judgments.collect::<Vec<_>>(), expected);
    }
}
