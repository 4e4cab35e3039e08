//! An index in a rule's dots is within its list, in the search and in the marker alike.

use crate::names::{assert_marked, assert_verdicts};

const ROWS: &str = "
n ::= <integer>
b ::= true | false
v ::= n | b | [v1, ..., vk]
e ::= v | at(e, n) | front(e) | rest(e) | skip(e, e) | flip(e) | same(e, e)
judgment e is v   gives v

--- Value
v is v

e is [v1, ..., vk]
--- At
at(e, n) is vn

e is [v1, ..., vk]
--- Front
front(e) is v1

e is [v1, ..., vk]
--- Rest
rest(e) is [v2, ..., vk]

e is [v1, ..., vk]    e' is n
--- Skip
skip(e, e') is [v_{n+1}, ..., vk]

e is [v1, ..., vk]
--- Flip
flip(e) is [vk, ..., v1]

e is v    e' is v'    b = (v = v')
--- Same
same(e, e') is b

judgment v wordy

n ∉ {v1, ..., vk}
--- Wordy
[v1, ..., vk] wordy
";

#[test]
fn an_item_that_a_list_lacks_is_not_anything() {
    assert_verdicts(ROWS, &[("at([4, 5], 2) is 5", 0), ("at([4, 5], 3) is ?", 1), ("at([4, 5], 0) is ?", 1)]);
    assert_verdicts(ROWS, &[("front([4]) is 4", 0), ("front([]) is ?", 1)]);
    assert_marked(ROWS, "at([4], 2) is 9 by At\n  [4] is [4] by Value", "no such item");
}

#[test]
fn a_part_of_a_list_lies_within_it() {
    assert_verdicts(ROWS, &[("rest([4]) is []", 0), ("rest([]) is ?", 1)]);
    assert_verdicts(ROWS, &[("skip([4, 5], 1) is [5]", 0), ("skip([4, 5], 2) is []", 0)]);
    assert_verdicts(ROWS, &[("skip([4, 5], 3) is ?", 1), ("skip([4, 5], -1) is ?", 1)]);
}

#[test]
fn a_rule_may_choose_more_items_than_it_is_given() {
    let rules = "x ::= <name>\njudgment [x1, ..., xn] fine\n\n--- Three\n[x, x', x''] fine\n\n\
                 [x1, ..., x_{n+k}] fine\n--- Fewer\n[x1, ..., xn] fine\n";
    assert_marked(rules, "[p] fine by Fewer\n  [p, q, r] fine by Three", "accepted");
}

#[test]
fn dots_may_count_down() {
    assert_verdicts(
        ROWS,
        &[("flip([4, 5, 6]) is [6, 5, 4]", 0), ("flip([4, 5]) is [4, 5]", 1), ("flip([]) is []", 0)],
    );
}

#[test]
fn conditions_compare_any_phrases() {
    assert_verdicts(ROWS, &[("same([true], [true]) is true", 0), ("same(true, 1) is false", 0)]);
    assert_verdicts(ROWS, &[("[true] wordy", 0), ("[true, 7] wordy", 1)]);
}
