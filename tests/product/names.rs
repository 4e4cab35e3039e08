//! Bound, fresh and invented names in rule files, in the search and in the marker alike.

use crate::support::{Folder, Run};

const TYPES: &str = "
x ::= <lowercase name>
a ::= <uppercase name>
t ::= a | unit | (t)
    > t -> t   right
    > all a. t   binds a in t
    | some a. t   binds a in t
e ::= x | (e)
    > fn x : t. e   binds x in e
    | poly a. e   binds a in e
    | open e1 as a, x in e2   binds a, x in e2
d ::= x : t | a
G ::= <map d>
judgment G |- e : t   gives t
judgment t <= t'

G(x) = t
--- Var
G |- x : t

G, x : t1 |- e : t2
--- Fn
G |- fn x : t1. e : t1 -> t2

G |- e1 : some a. t1    G, a, x : t1 |- e2 : t2    a ∉ ftv(t2)
--- Open
G |- open e1 as a, x in e2 : t2

--- Least
unit <= t

t1 <= t2
--- All
all a. t1 <= all a. t2
";
const POLY: &str = "\nG, a |- e : t\n--- Poly\nG |- poly a. e : all a. t\n";

const CELLS: &str = "
x ::= <name>
c ::= <name>
e ::= x | c | cell | stuck | (e, e)
S ::= <set c>
judgment S |- e makes e'   gives e'

c ∉ S
--- Cell
S |- cell makes c

S |- e1 makes e1'    S |- e2 makes e2'
--- Both
S |- (e1, e2) makes (e1', e2')
";

const HOLES: &str = "
h ::= <@name>
e ::= gap | h | (e, e)
judgment e fills e'   gives e'

h fresh
--- Gap
gap fills h

--- Name
h fills h

e1 fills e1'    e2 fills e2'
--- Both
(e1, e2) fills (e1', e2')
";

fn run(rules: &str, command: &str, answer: &str) -> Run {
    Folder::with(&[("r.rules", rules), ("a.proof", answer)]).derive(&format!("{command} --system r.rules"))
}

#[track_caller]
fn assert_verdicts(rules: &str, table: &[(&str, i32)]) {
    for (goal, status) in table {
        let ran = run(rules, &format!("check -e \"{goal}\""), "");
        assert_eq!(ran.status, *status, "{goal}\n{}{}", ran.stdout, ran.stderr);
        if ran.status == 0 {
            let answer = run(rules, &format!("-e \"{goal}\" --proof"), "").stdout;
            let marked = run(rules, &format!("verify a.proof -e \"{goal}\""), &answer);
            assert_eq!(marked.status, 0, "{answer}\n{}", marked.stdout);
        }
    }
}

#[track_caller]
fn assert_marked(rules: &str, answer: &str, words: &str) {
    let ran = run(rules, "verify a.proof", answer);
    assert!(
        ran.stdout.contains(words) && ran.status == i32::from(words != "accepted"),
        "{answer}\n{}{}",
        ran.stdout,
        ran.stderr
    );
}

#[test]
fn a_binder_is_renamed_where_it_would_capture_and_nowhere_else() {
    let rules = &format!("{TYPES}{POLY}");
    assert_verdicts(
        rules,
        &[("A, y : A |- poly A. y : all B. A", 0), ("A, y : A |- poly A. y : all B. B", 1)],
    );
    assert_verdicts(rules, &[("all A. unit <= all B. A", 0), ("all A. A <= all B. A", 1)]);

    let tree = |goal: &str| run(rules, &format!("-e '{goal}' --proof --plain"), "").stdout;
    assert!(tree("A, y : A |- poly A. y : ?").contains("A, y : A, A' |- y : A by Var"));
    assert!(!tree("A, y : unit |- poly A. fn y : A. y : ?").contains('\''));
}

#[test]
fn a_student_may_keep_a_harmless_name_or_choose_another() {
    let rules = &format!("{TYPES}{POLY}");
    let answer = |outer: &str, inner: &str, ty: &str| {
        format!(
            "y : {outer} |- poly A. y : all {inner}. {ty} by Poly\n  y : {outer}, {inner} |- y : {ty} by Var"
        )
    };
    assert_marked(rules, &answer("unit", "A", "unit"), "accepted");
    assert_marked(rules, &answer("unit", "Mine", "unit"), "accepted");
    assert_marked(rules, &answer("A", "Mine", "A"), "accepted");
    assert_marked(rules, &answer("A", "A", "A"), "would capture");
    assert_marked(rules, &answer("B", "B", "B"), "rejected");
    assert_marked(rules, "|- fn y : unit. y : unit -> unit by Fn\n  z : unit |- z : unit by Var", "accepted");
    assert_marked(
        rules,
        "z : A |- fn y : unit. z : unit -> unit by Fn\n  z : A, z : unit |- z : unit by Var",
        "rejected",
    );
}

#[test]
fn a_ban_on_shadowing_is_not_escaped_by_renaming() {
    let rules = &TYPES.replace("G, x : t1 |- e : t2", "x ∉ dom(G)    G, x : t1 |- e : t2");
    assert_verdicts(rules, &[("y : A |- fn y : A. y : ?", 1)]);
    let answer = |outer: &str| {
        format!("{outer} : A |- fn y : A. y : A -> A by Fn\n  {outer} : A, z : A |- z : A by Var")
    };
    assert_marked(rules, &answer("w"), "accepted");
    assert_marked(rules, &answer("y"), "whose spelling matters");
}

#[test]
fn dynamic_scope_keeps_its_capture() {
    let rules = "x ::= <name>\nn ::= <integer>\nv ::= n | lazy e\ne ::= x | v | (e)\n  > force e\n  > let x = e1 in e2   binds x in e2\n\
        R ::= <map x = v>\njudgment R |- e ==> v   gives v\n\n--- Val\nR |- v ==> v\n\nR(x) = v\n--- Var\nR |- x ==> v\n\n\
        R |- e ==> lazy e'    R |- e' ==> v\n--- Force\nR |- force e ==> v\n\n\
        R |- e1 ==> v1    R, x = v1 |- e2 ==> v\n--- Let\nR |- let x = e1 in e2 ==> v\n";
    let goal = |value: u8| format!("k = 1, f = lazy k |- let k = 2 in force f ==> {value}");
    assert_verdicts(rules, &[(&goal(2), 0), (&goal(1), 1)]);

    let inner = "k = 1, f = lazy k, j = 2 |-";
    let answer = format!(
        "{} by Let\n  k = 1, f = lazy k |- 2 ==> 2 by Val\n  {inner} force f ==> 1 by Force\n    {inner} f ==> lazy k by Var\n    {inner} k ==> 1 by Var",
        goal(1)
    );
    assert_marked(rules, &answer, "whose spelling matters");
}

#[test]
fn the_goal_may_choose_a_fresh_name_but_only_once() {
    let rules = HOLES;
    assert_verdicts(
        rules,
        &[
            ("(gap, gap) fills (@p, @q)", 0),
            ("(gap, gap) fills (@h2, ?)", 0),
            ("(gap, gap) fills (@p, @p)", 1),
            ("(gap, @p) fills (@q, @p)", 0),
            ("(gap, @p) fills (@p, @p)", 1),
        ],
    );
    assert_marked(
        rules,
        "(gap, gap) fills (@p, @p) by Both\n gap fills @p by Gap\n gap fills @p by Gap",
        "chooses it too",
    );
    assert_marked(
        rules,
        "(gap, @p) fills (@p, @p) by Both\n gap fills @p by Gap\n @p fills @p by Name",
        "the root has it",
    );
}

#[test]
fn a_fresh_name_that_stays_in_its_branch_may_be_chosen_again() {
    let poly = "\na' fresh    G, a' |- [a ↦ a']e : t\n--- Poly\nG |- poly a. e : all a'. t\n";
    let pairs = "\nG |- e1 : t    G |- e2 : t\n--- Or\nG |- e1 or e2 : t\n";
    let rules = &format!("{}{poly}{pairs}", TYPES.replace("x | (e)", "x | (e)\n    > e or e   left"));
    let half = "y : unit |- poly A. y : all A. unit by Poly { y : unit, A |- y : unit by Var {} }";
    assert_marked(
        rules,
        &format!("y : unit |- (poly A. y) or (poly A. y) : all A. unit by Or {{ {half}; {half} }}"),
        "accepted",
    );
}

const LOGIC: &str = "
x, y ::= <name>
A ::= P(x, x) | (A)
    > all x A   binds x in A
    | some x A   binds x in A
G ::= <set A>
judgment G |- A

A ∈ G
--- Hyp
G |- A

G |- all x A
--- AllE
G |- A[y/x]

G |- A[y/x]
--- SomeI
G |- some x A

G |- some x A    y fresh    G, A[y/x] |- A'
--- SomeE
G |- A'
";

#[test]
fn a_quantifier_is_instantiated_under_another() {
    let answer = |instance: &str| {
        format!("def H = all u some w P(u, w);\nH |- {instance} by AllE\n  H |- all u some w P(u, w) by Hyp")
    };
    assert_marked(LOGIC, &answer("some w P(k, w)"), "accepted");
    assert_marked(LOGIC, &answer("some z P(w, z)"), "accepted");
    assert_marked(LOGIC, &answer("some w P(w, w)"), "rejected");
    assert_marked(LOGIC, &answer("some w P(w, k)"), "rejected");
}

#[test]
fn an_eigenvariable_is_new_to_the_other_premises() {
    let answer = |name: &str| {
        format!(
            "def H = all u some w P(u, w);\nH |- some z P(z, z) by SomeE\n  H |- some w P(k, w) by AllE\n    H |- H by Hyp\n  \
             H, P(k, {name}) |- some z P(z, z) by SomeI\n    H, P(k, {name}) |- P(k, k) by Hyp"
        )
    };
    assert_marked(LOGIC, &answer("k"), "`k` is not fresh");
    assert_marked(LOGIC, &answer("m"), "error[Hyp]");
}

#[test]
fn the_search_refutes_no_goal_for_the_name_that_it_picked() {
    assert_verdicts(
        CELLS,
        &[
            ("|- cell makes c7", 0),
            ("|- cell makes mine", 0),
            ("mine |- cell makes mine", 1),
            ("|- (cell, cell) makes (one, one)", 0),
            ("|- (cell, cell) makes (one, two)", 0),
            ("|- (cell, stuck) makes ?", 1),
        ],
    );
}

#[test]
fn a_set_that_a_rule_builds_may_have_one_element_twice() {
    let rules = "n ::= <integer>\nS ::= <set n>\ne ::= n | (e, e)\njudgment e has S   gives S\n\n--- One\nn has n\n\n\
                 e1 has S1    e2 has S2\n--- Two\n(e1, e2) has S1, S2\n";
    assert_verdicts(rules, &[("(1, (2, 1)) has {2, 1}", 0), ("(1, (2, 1)) has {1}", 1)]);
}

#[test]
fn dots_take_a_known_map_apart() {
    let rules = "x ::= <name>\nn ::= <integer>\nM ::= <map x : n>\njudgment M small\n\n\
                 M = x1 : n1, ..., xk : nk    ∀i. ni < 10\n--- All\nM small\n";
    assert_verdicts(rules, &[("p : 1, q : 9 small", 0), ("p : 1, q : 10 small", 1), ("{} small", 0)]);
}

const STEPS: &str = "
x ::= <name>
e ::= x | done | wait e | (e)
    > e e   left
judgment e ends
judgment e -> e'   gives e'
step e means e -> ? until done

--- D1
x ends

e1 ends    e2 ends
--- Slash//(*
e1 e2 ends

--- Wait
wait e -> e
";

#[test]
fn words_of_judgments_and_of_the_format_read_back_as_names() {
    let rules = &STEPS.replace("step e means e -> ? until done", "program e means e ends");
    let twice = "(ends by def ends) (ends by def ends)";
    assert_verdicts(rules, &[("ends", 0), ("by by", 0), ("f by D1", 0), (twice, 0)]);
}

#[test]
fn a_trace_is_right_only_if_it_ends_in_a_result() {
    let verify = |program: &str, answer: &str| {
        run(STEPS, &format!("verify a.proof --trace -e '{program}'"), answer).status
    };
    assert_eq!(
        [verify("done", ""), verify("wait done", ""), verify("done", "done -> done by Wait")],
        [0, 1, 1]
    );
    assert_eq!(
        [verify("wait done", "wait done -> done by Wait"), verify("wait k", "wait k -> k by Wait")],
        [0, 1]
    );
}

#[test]
fn a_rule_that_looks_like_a_slip_is_warned_of_where_it_is_used() {
    let rules = &STEPS.replace("e2 ends\n---", "e3 ends\n---").replace("step e means e -> ? until done", "");
    let warns =
        |goal: &str| run(rules, &format!("check -e '{goal}'"), "").stdout.contains("`e3` occurs only once");
    assert_eq!([warns("f g ends"), warns("f ends")], [true, false]);
}
