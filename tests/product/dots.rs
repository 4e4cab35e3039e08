//! An index in a rule's dots is within its list, in the search and in the marker alike.

use crate::names::{assert_marked, assert_verdicts};
use crate::support::Folder;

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

fn with_rule(premises: &str, conclusion: &str) -> String {
    let (syntax, _) = ROWS.split_once("--- At").unwrap();
    let syntax = syntax.trim_end().trim_end_matches("e is [v1, ..., vk]");
    format!(
        "{syntax}judgment e good\njudgment e good e'\n\n--- Truth\nb good\n\n{premises}\n--- Row\n{conclusion}\n"
    )
}

#[test]
fn every_item_gets_its_premise_however_the_dots_are_written() {
    let spellings = [
        ("∀i. vi good", "[v0, ..., vk] good"),
        ("∀i. vi good", "[v1, ..., v_{k-1}, vk] good"),
        ("vk good ... v1 good", "[v1, ..., vk] good"),
    ];
    for (premises, conclusion) in spellings {
        let table = [("[true, [false]] good", 0), ("[1, true] good", 1), ("[true, 1] good", 1)];
        assert_verdicts(&with_rule(premises, conclusion), &table);
    }
    let backwards = with_rule(spellings[2].0, spellings[2].1);
    assert_marked(
        &backwards,
        "[true, false] good by Row\n  false good by Truth\n  true good by Truth",
        "accepted",
    );
}

#[test]
fn the_index_of_a_premise_for_each_item_reaches_into_its_dots() {
    let rules = &with_rule("∀i. vi ∉ {v1, ..., v_{i-1}}    ∀i. vi is ?", "[v1, ..., vk] good");
    assert_verdicts(rules, &[("[1, 2, 3] good", 0), ("[1, 2, 1] good", 1)]);
}

#[test]
fn a_list_in_a_side_condition_or_of_a_given_length_adds_no_items() {
    assert_verdicts(
        &with_rule("0 ∈ {v1, ..., vn}", "[v1, ..., vk] good n"),
        &[("[0] good 1", 0), ("[1] good 2", 1)],
    );
    let rules = &with_rule("", "at([v1, ..., vk], n) good [v1, ..., vn]");
    assert_verdicts(rules, &[("at([4, 5], 1) good [4]", 0), ("at([4], 2) good [4, 5]", 1)]);
}

#[test]
fn an_index_that_cannot_be_worked_out_is_refused_or_warned_of() {
    let table = [
        ("", "at([v1, ..., vk], n) good v_{k-n}", 2, "can only add"),
        ("∀i. vi = i", "[v1, ..., vk] good", 2, "only be that of an item"),
        ("∀i. vi good v'i", "[v1, ..., vk] good [v'1, ..., v'm]", 0, "different lengths"),
    ];
    for (premises, conclusion, status, words) in table {
        let ran = Folder::with(&[("r.rules", &with_rule(premises, conclusion))]).derive("rules r.rules");
        assert!(
            ran.status == status && format!("{}{}", ran.stdout, ran.stderr).contains(words),
            "{}",
            ran.stderr
        );
    }
}
