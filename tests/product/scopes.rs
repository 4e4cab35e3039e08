//! What a binder of a rule file binds, and rules with several binders.

use crate::names::{assert_marked, assert_verdicts};

const TERMS: &str = "
x, y, f ::= <lowercase name>
a ::= <uppercase name>
t ::= a | unit | all a. t   binds a in t
p ::= x : t | <p, p>
e ::= x | (e) | both(e, e) | spec(e, t)
    > with x1 = e1, ..., xn = en do e0   binds x in e0
    | rec f1 = e1, ..., fn = en do e0   binds f in e0, binds fi in ei
    | one x = e1 do e2   binds x in e2
    | poly a. e   binds a in e
    | fun p. e   binds p in e
    | some x. e   binds x in e
    | delay e
E ::= []  hole | one x = e do E
judgment e -> e'   gives e'
";

fn with_rule(conclusion: &str) -> String {
    format!("{TERMS}\n--- Step\n{conclusion}\n")
}

#[test]
fn the_names_of_a_list_are_bound_only_where_the_grammar_says() {
    let rules = &with_rule("one x = e1 do e2 -> [x ↦ e1]e2");
    assert_verdicts(
        rules,
        &[
            ("one u = k do with u = j, w = u do u -> with u = j, w = k do u", 0),
            ("one u = k do with u = j, w = u do u -> with z = j, w = k do z", 0),
            ("one u = k do with u = j, w = u do u -> with u = j, w = u do u", 1),
            ("one u = g do rec g = h, h = both(g, u) do g -> rec z = h, h = both(z, g) do z", 0),
            ("one u = g do rec g = h, h = both(g, u) do g -> rec g = h, h = both(g, g) do g", 1),
        ],
    );
}

#[test]
fn a_pattern_does_not_bind_the_variables_of_its_types() {
    let rules = &with_rule("spec(poly a. e, t) -> [a ↦ t]e");
    assert_verdicts(rules, &[("spec(poly A. fun <u : A, w : B>. u, unit) -> fun <z : unit, w : B>. z", 0)]);
    assert_verdicts(rules, &[("spec(poly A. fun u : A. u, unit) -> fun u : A. u", 1)]);
}

#[test]
fn two_binders_of_one_rule_do_not_capture_each_other() {
    let rules = &with_rule("both(some x. e1, some y. e2) -> some x. some y. both(e1, e2)");
    let step = |result: &str| format!("both(some u. u, some u. u) -> some u. some w. both({result})");
    assert_verdicts(rules, &[(&step("u, w"), 0), (&step("w, w"), 1)]);
    assert_marked(rules, &format!("{} by Step", step("w, w")), "rejected");
}

#[test]
fn two_binders_that_change_places_keep_their_variables() {
    let rules = &with_rule("some x. some y. e -> some y. some x. e");
    let step = |body: &str| format!("some u. some u. u -> some j. some k. {body}");
    assert_verdicts(rules, &[(&step("j"), 0), (&step("k"), 1)]);
}

#[test]
fn an_inner_binder_is_renamed_when_its_scope_grows() {
    let rules = &with_rule("one x = (one y = e1 do e2) do e3 -> one y = e1 do one x = e2 do e3");
    let step = |body: &str| format!("one u = (one w = k do w) do w -> one z = k do one u = z do {body}");
    assert_verdicts(rules, &[(&step("w"), 0), (&step("z"), 1)]);
}

#[test]
fn a_binder_that_a_rule_brings_in_captures_nothing() {
    let rules = &with_rule("delay e -> some x. both(x, e)");
    assert_marked(rules, "delay k -> some j. both(j, k) by Step", "accepted");
    assert_marked(rules, "delay k -> some k. both(k, k) by Step", "would capture");
}

#[test]
fn a_phrase_that_moves_into_a_context_is_not_captured_there() {
    let rules = &with_rule("one x = e do E[x] -> one x = e do E[e]");
    let step = |result: &str| format!("one u = w do one w = k do u -> one u = w do one z = k do {result}");
    assert_verdicts(rules, &[(&step("w"), 0), (&step("z"), 1), ("one u = j do one u = k do u -> ?", 1)]);
}

#[test]
fn nested_contexts_capture_nothing_either() {
    let rules = &with_rule("E1[one x = e do E2[x]] -> E1[one x = e do E2[e]]");
    let step = |result: &str| format!("one u = j do one u = k do u -> one u = j do one u = k do {result}");
    assert_verdicts(rules, &[(&step("k"), 0), (&step("j"), 1)]);

    let rules = &with_rule("E[delay e] -> E[some x. E[x]]");
    let step =
        |inner: &str| format!("one u = k do delay j -> one u = k do some u. one {inner} = k do u by Step");
    assert_marked(rules, &step("w"), "accepted");
    assert_marked(rules, &step("u"), "rejected");
}

#[test]
fn a_second_substitution_does_not_reach_into_the_value_of_the_first() {
    let rules = &with_rule("both(some x. some y. e, both(e1, e2)) -> [x ↦ e1][y ↦ e2]e");
    let step = |result: &str| format!("both(some u. some w. w, both(k, u)) -> {result}");
    assert_verdicts(rules, &[(&step("u"), 0), (&step("k"), 1)]);
}

#[test]
fn the_later_of_two_values_for_one_name_is_substituted() {
    let rules = &with_rule("with x1 = e1, ..., xn = en do e -> [x1 ↦ e1, ..., xn ↦ en]e");
    assert_verdicts(rules, &[("with u = j, u = k do u -> k", 0)]);
}

#[test]
fn a_binder_may_take_a_name_that_is_used_only_outside_its_scope() {
    let rules = &with_rule("delay e -> e");
    let step = |body: &str| format!("delay one u = k do both(u, {body}) -> one k = k do both(k, {body})");
    assert_verdicts(rules, &[(&step("j"), 0), (&step("k"), 1)]);
}

#[test]
fn an_arm_may_hide_the_variable_that_is_taken_apart() {
    let rules = "x ::= <name>\ne ::= x | case e0 of {x1 => e1; ...; xn => en}   binds xi in ei\nG ::= <set x>\njudgment G |- e\n\n\
                 x ∈ G\n--- Var\nG |- x\n\nG |- e0    ∀i. G, xi |- ei\n--- Case\nG |- case e0 of {x1 => e1; ...; xn => en}\n";
    assert_marked(rules, "u |- case u of {u => u} by Case\n  u |- u by Var\n  u |- u by Var", "accepted");
}

#[test]
fn a_set_has_a_formula_once_however_it_spells_its_bound_names() {
    let rules = "x ::= <name>\nA ::= P(x) | both(A, A) | all x A   binds x in A\nG ::= <set A>\njudgment G |- A\n\n\
                 --- Id\nA |- A\n\nG |- A    G' |- A'\n--- Both\nG, G' |- both(A, A')\n";
    let answer = "all u P(u), all w P(w) |- both(all u P(u), all u P(u)) by Both\n  \
                  all u P(u) |- all u P(u) by Id\n  all w P(w) |- all u P(u) by Id";
    assert_marked(rules, answer, "rejected");
    assert_verdicts(rules, &[("all u P(u), all w P(w) |- all z P(z)", 0)]);
}

#[test]
fn a_renaming_does_not_merge_two_linear_variables() {
    let rules = "x ::= <name>\nt ::= o | [t]\ne ::= x | (e, e) | fn x. e   binds x in e\nG ::= <map x : t>\njudgment G |- e\n\n\
                 --- Var\nx : t |- x\n\nG |- e    G' |- e'\n--- Pair\nG, G' |- (e, e')\n\nG, x : o |- e\n--- Fn\nG |- fn x. e\n";
    let answer = "u : o |- fn w. (w, w) by Fn\n  u : o, u : o |- (u, u) by Pair\n    u : o |- u by Var\n    u : o |- u by Var";
    assert_marked(rules, answer, "whose spelling matters");
}
