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
pub fn assert_verdicts(rules: &str, table: &[(&str, i32)]) {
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
pub fn assert_marked(rules: &str, answer: &str, words: &str) {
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
fn a_machine_with_dynamic_scope_keeps_its_names_from_step_to_step() {
    let rules = "x ::= <name>\nn ::= <integer>\ne ::= x | n | set x e1 then e2   binds x in e2\nR ::= <map x = e>\n\
        judgment R / e -> R' / e'   gives R', e'\nstep e means {} / e -> ? / ? until n\n\n\
        --- Set\nR / set x e1 then e2 -> R[x ↦ e1] / e2\n\n--- Get\nR / x -> R / R(x)\n";
    let status = |inner: &str, last_store: &str, value: u8| {
        let answer = format!(
            "/ set k 1 then set g k then set k 2 then g -> k = 1 / set g k then set {inner} 2 then g by Set
k = 1 / set g k then set {inner} 2 then g -> k = 1, g = k / set {inner} 2 then g by Set
k = 1, g = k / set {inner} 2 then g -> {last_store} / g by Set
{last_store} / g -> {last_store} / k by Get
{last_store} / k -> {last_store} / {value} by Get"
        );
        run(rules, "verify a.proof --trace -e 'set k 1 then set g k then set k 2 then g'", &answer).status
    };
    assert_eq!([status("k", "k = 2, g = k", 2), status("j", "k = 1, g = k, j = 2", 1)], [0, 1]);
}

#[test]
fn a_renaming_that_makes_an_inner_judgment_false_is_blamed_there() {
    let ban = TYPES.replace("G, x : t1 |- e : t2", "x ∉ dom(G)    G, x : t1 |- e : t2");
    let either = "\nG |- e1 : t\n--- Left\nG |- e1 or e2 : t\n\nG |- e2 : t\n--- Right\nG |- e1 or e2 : t\n";
    let rules = &(ban.replace("x | (e)", "x | (e)\n    > e or e   left") + either);
    let answer = "y : A |- (fn y : A. y) or (fn w : A. w) : A -> A by Left\n  \
                  y : A |- fn y : A. y : A -> A by Fn\n    y : A, z : A |- z : A by Var";
    assert_marked(rules, answer, "error[Fn]: this renames");
}

#[test]
fn a_premise_on_free_variables_does_not_keep_a_binder_from_being_renamed() {
    let goal = |inner: &str, body: &str| {
        format!("p : some B. B, q : some B. unit |- open p as A, y in open q as {inner}, z in {body} : ?")
    };
    let rules = &format!(
        "{}\nG |- e : t\n--- Drop\nG |- drop(e) : unit\n",
        TYPES.replace("x | (e)", "x | (e) | drop(e)")
    );
    assert_verdicts(rules, &[("A, y : A, p : some B. B |- open p as A, z in y : A", 0)]);
    assert_verdicts(rules, &[("A, y : A, p : some B. B |- open p as A, z in z : A", 1)]);
    assert!(run(rules, &format!("-e '{}' --proof", goal("A", "drop(y)")), "").stdout.contains("A'"));
}

#[test]
fn a_name_that_a_pattern_binds_is_renamed_too() {
    let syntax = TYPES.replace("d ::=", "    | take p = e1 in e2   binds p in e2\np ::= x | pack a p\nd ::=");
    let patterns = "\njudgment G |- p : t adds G'   gives G'\n\n--- Name\nG |- x : t adds G, x : t\n\n\
        G, a |- p : t adds G'\n--- Pack\nG |- pack a p : some a. t adds G'\n\n\
        G |- e1 : t1    G |- p : t1 adds G'    G' |- e2 : t2\n--- Take\nG |- take p = e1 in e2 : t2\n";
    let goal = |body: &str| format!("A, y : A, q : some B. B |- take pack A z = q in {body} : A");
    let rules = &(syntax + patterns);
    assert_verdicts(rules, &[(&goal("y"), 0)]);
    assert_ne!(run(rules, &format!("check -e '{}'", goal("z")), "").status, 0);
}

#[test]
fn a_binder_does_not_capture_a_type_that_is_found_later() {
    let guess = "\nG, x : t1 |- e : t2\n--- Guess\nG |- guess x. e : t1 -> t2\n";
    let syntax = TYPES.replace("d ::=", "    | guess x. e   binds x in e\nd ::=");
    let rules = &format!("{syntax}{POLY}{guess}");
    assert_verdicts(
        rules,
        &[("|- guess y. poly A. y : A -> all B. A", 0), ("|- guess y. poly A. y : A -> all B. B", 1)],
    );
}

#[test]
fn a_binder_over_the_hole_of_a_context_keeps_its_variable() {
    let rules = "x ::= <name>\ne ::= x | id(e) | fn x. e   binds x in e\nC ::= []  hole | fn x. C\n\
                 judgment e -> e'   gives e'\n\n--- Id\nC[id(e)] -> C[e]\n";
    for (result, words) in
        [("fn u. fn w. u", "accepted"), ("fn w. fn u. w", "accepted"), ("fn w. fn u. u", "rejected")]
    {
        let step = format!("fn u. fn w. id(u) -> {result}");
        assert_marked(rules, &format!("{step} by Id"), words);
        assert_verdicts(rules, &[(&step, i32::from(words == "rejected"))]);
    }
}

#[test]
fn a_goal_may_ask_for_a_less_general_scheme() {
    let declaration =
        "\njudgment Γ ⊢ val x = e ⊣ Γ'   gives Γ'\n\nΓ ⊢ e : τ\n--- Val\nΓ ⊢ val x = e ⊣ Γ, x : gen(Γ, τ)\n";
    let rules = &(include_str!("../../examples/rules/hm.rules").to_owned() + declaration);
    let goal = |scheme: &str| format!("|- val first = fun y -> fun z -> y -| first : {scheme}");
    let table = [("∀'b. ∀'a. 'a -> 'b -> 'a", 0), ("∀'c. int -> 'c -> int", 0), ("int -> int -> bool", 1)];
    table.into_iter().for_each(|(scheme, status)| assert_verdicts(rules, &[(&goal(scheme), status)]));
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
    let kept = "|- poly A. fn y : A. y : all A. A -> A by Poly\n  A |- fn y : A. y : A -> A by Fn\n    A, y : A |- y : A by Var";
    assert_marked(rules, kept, "accepted");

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
fn a_student_chooses_the_eigenvariable_of_a_rule_that_keeps_the_bound_name() {
    let plain = "G |- some x A    G, A |- A'    x ∉ fv(G) ∪ fv(A')\n--- SomeE";
    let rules = &LOGIC.replace("G |- some x A    y fresh    G, A[y/x] |- A'\n--- SomeE", plain);
    let answer = |name: &str| {
        format!(
            "def H = some u P(u, k);\nH |- some z P(z, k) by SomeE\n  H |- H by Hyp\n  \
             H, P({name}, k) |- some z P(z, k) by SomeI\n    H, P({name}, k) |- P({name}, k) by Hyp"
        )
    };
    assert_marked(rules, &answer("u"), "accepted");
    assert_marked(rules, &answer("mine"), "accepted");
    assert_marked(rules, &answer("k"), "rejected");
}

#[test]
fn a_variable_that_looks_like_a_location_does_not_seem_to_capture_it() {
    let rules = "x ::= <name>\nl ::= <name>\ne ::= x | l | bind x e1 in e2   binds x in e2 | fn x. e   binds x in e\n\
                 S ::= <set l>\njudgment S |- e -> e'   gives e'\n\n--- Bind\nS |- bind x e1 in e2 -> [x ↦ e1]e2\n";
    assert_verdicts(
        rules,
        &[("l1 |- bind y l1 in fn l1. y -> ?", 0), ("l1 |- bind y l1 in fn l1. y -> fn z. z", 1)],
    );
}

#[test]
fn signs_of_the_format_read_back_in_a_judgment() {
    let rules = "x ::= <name>\ne ::= x | *e | f(e)\nS ::= <set x>\njudgment S; S' |- e\n\n\
                 --- Name\nS; S' |- x\n\nS; S' |- e\n--- Star\nS; S' |- *e\n\nS; S' |- e    S; S' |- e\n--- F\nS; S' |- f(e)\n";
    assert_verdicts(rules, &[("; |- f(*p)", 0)]);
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
fn a_trace_gives_what_its_goal_asks_for() {
    let answer = "wait wait done -> wait done by Wait\nwait done -> done by Wait";
    for (result, status) in [("done", 0), ("wait done", 0), ("k", 1)] {
        let goal = format!("--trace -e 'wait wait done' --against '{result}'");
        assert_eq!(
            [run(STEPS, &goal, "").status, run(STEPS, &format!("verify a.proof {goal}"), answer).status],
            [status; 2]
        );
    }
}

#[test]
fn a_rule_that_looks_like_a_slip_is_warned_of_where_it_is_used() {
    let rules = &STEPS.replace("e2 ends\n---", "e3 ends\n---").replace("step e means e -> ? until done", "");
    let warns =
        |goal: &str| run(rules, &format!("check -e '{goal}'"), "").stdout.contains("`e3` occurs only once");
    assert_eq!([warns("f g ends"), warns("f ends")], [true, false]);
}
