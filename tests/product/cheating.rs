//! Wrong answers that look right, and right ones that look odd, in the built-in systems and in the `.proof` format.

use serde_json::json;

use crate::support::{Folder, Run, project};

fn verify(goal: &str, answer: &str) -> Run {
    verify_with(&[], goal, answer)
}

fn verify_with(files: &[(&str, &str)], goal: &str, answer: &str) -> Run {
    Folder::with(&[files, &[("a.proof", answer)]].concat()).derive(&format!("verify a.proof {goal}"))
}

#[track_caller]
fn assert_rejected(ran: &Run, words: &str) {
    assert!(ran.status == 1 && ran.stdout.contains(words), "{}{}", ran.stdout, ran.stderr);
}

#[track_caller]
fn assert_accepted(ran: &Run) {
    assert_eq!(ran.status, 0, "{}{}", ran.stdout, ran.stderr);
}

/// What `--proof` writes for a program.
fn own_answer(files: &[(&str, &str)], goal: &str) -> String {
    let ran = Folder::with(files).derive(&format!("{goal} --proof --plain"));
    assert_accepted(&ran);
    ran.stdout
}

#[test]
fn a_citation_with_a_question_mark_is_open() {
    let lemma = "def Two = |- 2 ^ int by Int\n";
    for root in [
        "|- ? ^ int by Two",
        "? by Two",
        "|- -true ^ int by Neg\n  |- ? v int by Switch\n    |- ? ^ ? by Two",
    ] {
        for feedback in ["verdict", "location", "full"] {
            let ran = verify(&format!("-e=-true --feedback {feedback}"), &format!("{lemma}{root}"));
            assert_eq!(ran.status, 1, "{root}\n{}", ran.stdout);
        }
    }
    assert_rejected(&verify("-e 2", &format!("{lemma}|- 2 ^ ? by Two")), "incomplete");
}

#[test]
fn grade_gives_nothing_for_an_open_citation() {
    let folder = Folder::with(&[
        ("class/cheat/q.proof", "def Two = |- 2 ^ int by Int\n|- ? ^ ? by Two"),
        ("class/honest/q.proof", "|- 3 ^ int by Int"),
    ]);
    folder.derive("grade class -e 3 --require q.proof --out marks");
    let students = folder.read("marks/students.csv");
    assert!(students.contains("cheat,,0,1,") && students.contains("honest,,1,1,"), "{students}");
}

#[test]
fn only_steps_that_the_root_uses_are_counted_as_right() {
    let steps = |spare: &str| {
        let json = verify("-e 2 --json", &format!("def Spare = {spare}\n|- 2 ^ int by Int")).json();
        (json["verdict"].clone(), json["steps"].clone())
    };
    assert_eq!(steps("|- 7 ^ int by Int"), (json!("accept"), json!({ "right": 1, "wrong": 0, "open": 0 })));
    assert_eq!(
        steps("|- 7 ^ bool by Int"),
        (json!("reject-type"), json!({ "right": 1, "wrong": 1, "open": 0 }))
    );
    assert_eq!(steps("|- 7 ^ int ?"), (json!("reject-type"), json!({ "right": 1, "wrong": 0, "open": 1 })));
    assert!(
        verify("-e 2", "def Spare = |- 7 ^ int by Int\n|- 2 ^ int by Int").stdout.contains("does not use")
    );

    let second_root = "|- 2 ^ int by Int\n|- -2 ^ int by Neg\n  |- 2 v int by Switch\n    |- 2 ^ int by Int";
    assert_eq!(
        verify("-e 2 --json", second_root).json()["steps"],
        json!({ "right": 1, "wrong": 1, "open": 0 })
    );
}

#[test]
fn what_only_the_program_can_tell_is_not_taken_on_trust() {
    let spares = [
        "|- 'c' : real by TC-Real",
        "|- nobody : int by TC-ProcVar",
        "|- g(2) : int by TC-Call { |- 2 : int by TC-Int {} }",
        "|-_t nothing by B-Defined",
        "phi(skip) by Phi-Procedure",
    ];
    for spare in spares {
        assert_rejected(
            &verify("--system ddlang -e 2", &format!("def S = {spare}\n|- 2 : int by TC-Int")),
            "1 wrong",
        );
    }
}

#[test]
fn the_type_of_against_is_part_of_the_goal() {
    let null = |ty: &str| {
        verify(
            "--system ddlang -e null --against 'pointer to char'",
            &format!("|- null : pointer to {ty} by TC-Null"),
        )
    };
    assert_accepted(&null("char"));
    assert_rejected(&null("int"), "has `int` where the goal has `char`");
}

#[test]
fn a_parameter_has_the_type_that_its_own_routine_gives_it() {
    let program =
        "proc p(in k: char, out m: char) m := k end proc\nproc q(in k: real, out m: real) m := k end proc";
    let files = [("two.ayed", program)];
    let answer = own_answer(&files, "two.ayed");
    assert_accepted(&verify_with(&files, "two.ayed", &answer));

    let borrowed = answer.replace("m : char", "m : real").replace("k : char", "k : real");
    assert_rejected(&verify_with(&files, "two.ayed", &borrowed), "2 wrong");
}

#[test]
fn every_part_of_a_subject_or_an_entry_counts() {
    let goal = "--system ddlang-course -e 'getenv(\"WIDTH\": int)'";
    assert_rejected(&verify(goal, &own_answer(&[], goal).replace("WIDTH", "DEPTH")), "not what is asked for");

    let goal = "--system ddlang -e 2 --given 'proc reset(out k: int)'";
    assert_accepted(&verify(goal, "proc reset |- 2 : int by TC-Int"));
    assert_rejected(&verify(goal, "fun reset |- 2 : int by TC-Int"), "not what is asked for");
    assert_rejected(&verify(goal, "any reset |- 2 : int by TC-Int"), "no entry");
}

#[test]
fn an_annotation_counts_in_a_function_that_has_only_some() {
    for program in ["let h(a: real, b) = b in 1", "let h(a, b): real = b in 1"] {
        let goal = format!("--system earth -e '{program}'");
        let answer = own_answer(&[], &goal);
        assert_accepted(&verify(&goal, &answer));

        let other_types =
            answer.replace("real", "unit").replace("a: unit,", "a: real,").replace("): unit", "): real");
        assert_rejected(&verify(&goal, &other_types), "annotated");
    }
}

#[test]
fn of_two_fields_with_one_label_only_the_first_can_be_taken() {
    let answer = "|- {k = 1; k = 2.}.k : real by {}-E\n |- {k = 1; k = 2.} : {k : int; k : real} by {}-I\n  |- 1 : int by int\n  |- 2. : real by real";
    assert_rejected(&verify("--system earth -e '{k = 1; k = 2.}.k'", answer), "the first one with its label");
}

#[test]
fn a_type_variable_is_fresh_only_once() {
    let goal = "--unify -e 'length({} + {})'";
    let answer = |second: &str| {
        format!(
            "|- length({{}} + {{}}) ^ int by Length^^\n |- {{}} + {{}} ^^ 'a[], {{'a[] = {second}[]}} by Add^^\n  \
             |- {{}} ^^ 'a[], {{}} by Array^^\n  |- {{}} ^^ {second}[], {{}} by Array^^"
        )
    };
    assert_accepted(&verify(goal, &answer("'b")));
    assert_rejected(&verify(goal, &answer("'a")), "another step chooses it too");

    let cited = "def E = |- {} ^^ 'a[], {} by Array^^\n|- length({} + {}) ^ int by Length^^\n |- {} + {} ^^ 'a[], {'a[] = 'a[]} by Add^^\n  E\n  E";
    assert_rejected(&verify(goal, cited), "this step is used twice");
}

#[test]
fn a_keyword_or_a_number_cannot_be_defined() {
    let table = [
        ("-e true", "def int = bool;"),
        ("-e 2", "def void = unit;"),
        ("-e 2", "def 3 = 2;"),
        ("--system plc -e 2", "def Bool = Int;"),
    ];
    for (goal, definition) in table {
        assert_rejected(&verify(goal, &format!("{definition}\n")), "cannot be defined");
    }
}

#[test]
fn a_multiple_assignment_may_have_one_target_except_at_wroclaw() {
    let answer = "def G = next: fn () -> (bool), rho: ret ();\nG |- b: bool = next() : unit -| G, b: bool by MultiAssignCall\n  \
                  G, G |- b: bool :: bool -| G, b: bool by DestDecl";
    for (system, status) in [("xi-cornell", 0), ("xi", 0), ("xi-wroclaw", 1)] {
        let ran = verify(&format!("--system {system} -e 'b: bool = next()' --given 'next(): bool'"), answer);
        assert_eq!(ran.status, status, "{system}\n{}", ran.stdout);
    }
}

#[test]
fn a_missing_rule_name_costs_no_other_step() {
    let answer =
        "|- 1 - 2 ^ int by Arith {\n  |- 1 v by {};\n  |- 2 v int by Switch { |- 2 ^ int by Int {} }\n}";
    let json = verify("-e '1 - 2' --json", answer).json();
    assert_eq!((json["diagnostics"].as_array().unwrap().len(), &json["steps"]["right"]), (1, &json!(2)));
}

#[test]
fn a_long_text_without_rules_is_a_syntax_error_and_no_limit() {
    for line in [
        "|- 2 ^ int  [Int]\n",
        "------ Int\n|- 2 : int\n",
        "So the sum has type int, as shown above.\n",
        "|- {} ^^ 'a[], {int} + {} by Array^^\n",
    ] {
        assert_eq!(
            verify("--unify -e 2 --json", &line.repeat(3000)).json()["verdict"],
            "reject-syntax",
            "{line}"
        );
    }
}

#[test]
fn code_that_looks_like_a_comment_reads_back() {
    let goal = "--system ddlang -e '(*p).x' --given 'type t = tuple x: int end tuple, p: pointer to t'";
    assert_accepted(&verify(goal, &own_answer(&[], goal)));
}

#[test]
fn an_empty_block_beside_a_subject_is_not_dropped() {
    assert_rejected(&verify("-e 2", "|- 2 {} ^ int by Int"), "syntax");
    for goal in ["-e 'n: int {}'", "-e '{} {} return'"] {
        assert_accepted(&verify(goal, &own_answer(&[], goal)));
    }
    assert_accepted(&verify_with(&[("none.xi", "")], "none.xi", &own_answer(&[("none.xi", "")], "none.xi")));
}

#[test]
fn a_name_keeps_its_parentheses_beside_one_that_can_have_none() {
    for (program, status) in [("(2 - 1) * 5", 0), ("2 - 1 * 5", 1)] {
        let goal = format!("--system ddlang -e 'k := {program}' --given 'k: int'");
        let answer = own_answer(&[], &goal).replacen(&format!("k := {program}"), "Target := Less * 5", 1);
        assert_eq!(verify(&goal, &format!("def Target = k;\ndef Less = 2 - 1;\n{answer}")).status, status);
    }
}

#[test]
fn a_wrong_step_on_a_long_phrase_gets_its_verdict() {
    let (sum, signs) = (["1"; 300].join(" + "), "-".repeat(40_000));
    let judgments = [
        ("xi", "^ int by Int"),
        ("ddlang", ": int by TC-Int"),
        ("plc", ": Int by 2"),
        ("earth", ": int by int"),
    ];
    for (system, ending) in judgments {
        for subject in [sum.clone(), signs.replace('-', "- ") + "1"] {
            assert_rejected(
                &verify(&format!("--system {system} -e 1"), &format!("|- {subject} {ending}")),
                "1 wrong",
            );
        }
    }
}

#[test]
fn a_slip_in_a_context_leaves_the_order_of_its_entries_free() {
    let answer = "p: int, q: int |- -p ^ int by Neg\n  q: int, p: int |- p v int by Switch\n    p: int, q: int |- p ^ int by Var";
    let json = verify("-e=-p --given 'p: int, q: bool' --json", answer).json();
    assert_eq!(json["steps"], json!({ "right": 2, "wrong": 1, "open": 0 }));
}

#[test]
fn parameters_are_new_to_the_context_that_is_written() {
    let answer = "k: int, show: fn (int) -> () |- show(k: int) def by Extern";
    let ran = verify_with(&[("a.xi", "show(k: int)")], "a.xi --system xi-wroclaw --def show", answer);
    assert_rejected(&ran, "a side condition of Extern fails");
}

#[test]
fn a_fresh_type_variable_may_have_any_name() {
    for name in ["'item", "'z2", "ε", "'a1x"] {
        let answer = format!("|- length({{}}) ^ int by Length^^\n  |- {{}} ^^ {name}[], {{}} by Array^^");
        assert_accepted(&verify("--unify -e 'length({})'", &answer));
    }
}

#[test]
fn a_synonym_may_stand_for_its_type() {
    let goal = "--system ddlang-course -e r --given 'type row of T = array[1..3] of T, type age = nat, r: row of age'";
    for (ty, status) in [("row of (age)", 0), ("array[int] of nat", 0), ("row of (real)", 1), ("age", 1)] {
        let answer = format!("type row, type age, r: row of (age) |- r : {ty} by TC-Var");
        assert_eq!(verify(goal, &answer).status, status, "{ty}");
    }
}

#[test]
fn parentheses_around_a_computed_bound_are_free() {
    let goal = "--system ddlang-course -e 'array[1..4*2] of int'";
    assert_accepted(&verify(goal, &own_answer(&[], goal).replace("4*2", "(4*2)")));
}

#[test]
fn a_match_on_a_function_takes_any_new_name_in_its_code() {
    let goal = "--system plc --eval -e 'var g = fn () => 3 end; match g with | g -> 4 end'";
    let answer = own_answer(&[], goal);
    assert!(answer.contains("list"));
    assert_accepted(&verify(goal, &answer.replace("list", "none")));
}

#[test]
fn a_type_that_the_student_chooses_must_be_one() {
    let goal = "--system ddlang -e null --given 'type box of T = tuple item: T end tuple, k: int'";
    let null = |ty: &str| verify(goal, &format!("type box, k: int |- null : pointer to {ty} by TC-Null"));
    assert_accepted(&null("box of (char)"));
    assert_rejected(&null("k"), "is no type");
    assert_rejected(&null("string"), "is no type");
    assert_rejected(&null("array[bool] of int"), "must be well formed");
    assert_rejected(&null("box"), "takes 1 argument");
    assert_rejected(&null("box of (int, int)"), "takes 1 argument");
}

#[test]
fn a_name_for_a_statement_or_a_number_stays_whole() {
    let goal = "-e 'if c if c {} else {}' --given 'c: bool'";
    let answer = own_answer(&[], goal).replacen("if c if c {} else {}", "if c Inner else {}", 1);
    assert_eq!(verify(goal, &format!("def Inner = if c {{}};\n{answer}")).status, 1);
    assert_eq!(verify("--system earth -e 2.25", "def Two = 2;\n|- Two.25 : real by real").status, 1);
}

#[test]
fn the_new_name_of_a_translation_may_stand_anywhere_in_its_context() {
    for (given, inner) in [("k: Bool", "none: Nil, k: Bool"), ("none: Bool", "none: Nil")] {
        let answer = format!(
            "{given} |- fn () => 4 end : Nil -> Int by FnNil\n  {given} |- fn (Nil none) => 4 end : Nil -> Int by Fn\n    \
             {inner} |- 4 : Int by 2"
        );
        assert_accepted(&verify(&format!("--system plc -e 'fn () => 4 end' --given '{given}'"), &answer));
    }
}

#[test]
fn the_type_variable_of_one_routine_is_no_type_in_another() {
    let files = [(
        "a.ddl",
        "proc p(out k: pointer to T) k := null end proc\nproc q(out b: bool) b := null == null end proc",
    )];
    let answer = own_answer(&files, "a.ddl").replace("'a", "T");
    assert_rejected(&verify_with(&files, "a.ddl", &answer), "must be well formed");
}

#[test]
fn a_blank_before_a_semicolon_reads_back() {
    for goal in ["-e 'k = 1 ; k = 2' --given 'k: int'", "--system ddlang -e 'skip ; skip'"] {
        assert_accepted(&verify(goal, &own_answer(&[], goal)));
    }
}

fn verify_by_shipped(file: &str, goal: &str, answer: &str) -> Run {
    let rules = project().join("examples/rules").join(file);
    verify(&format!("--system {} {goal}", shlex::try_quote(rules.to_str().unwrap()).unwrap()), answer)
}

#[test]
fn picking_the_root_keeps_the_result_that_the_goal_asks_for() {
    for (ty, status) in [("int", 0), ("bool", 1)] {
        let answer = format!("|- fun k -> k : {ty} -> {ty} by Abs\n  k : {ty} |- k : {ty} by Var");
        assert_eq!(
            verify_by_shipped("hm.rules", "-e 'fun k -> k' --against 'int -> int' --at 1", &answer).status,
            status
        );
    }
}

#[test]
fn a_picked_judgment_is_not_taken_for_a_program() {
    assert_accepted(&verify_by_shipped(
        "copl/EvalML3.rules",
        "-e '4 * 5' --at 1:1",
        "4 times 5 is 20 by B-Times",
    ));
}

#[test]
fn names_may_stand_for_all_parts_of_a_judgment_and_of_a_context() {
    let answer = |result: &str| {
        format!("def Idle = skip;\ndef S = k |-> 4;\ndef T = k |-> 5;\n<Idle, S> ==> {result} by Skip")
    };
    assert_eq!(
        [answer("S"), answer("T")].map(|answer| verify_by_shipped("imp.rules", "", &answer).status),
        [0, 1]
    );

    let answer =
        |goal: &str| format!("def Known = p, q;\ndef Both = p /\\ q;\nr, Known, Both |- {goal} by Hyp");
    assert_eq!(
        [answer("q"), answer("s")].map(|answer| verify_by_shipped("logic.rules", "", &answer).status),
        [0, 1]
    );
}

#[test]
fn a_client_is_not_derived_in_the_context_of_an_implementation() {
    let program = "spec Tag where fun tag() ret t: Tag end spec\nimplement Tag where\ntype Tag = char\n\
                   fun tag() ret t: Tag t := 'k' end fun\nend implement\nproc idle() skip end proc";
    let files = [("a.ayed", program)];
    let answer = own_answer(&files, "a.ayed");
    assert_accepted(&verify_with(&files, "a.ayed", &answer));

    let context_of =
        |judgment: &str| answer.lines().find_map(|line| Some(line.trim().split_once(judgment)?.0)).unwrap();
    let (inside, outside) = (context_of(" |-_e 'k'"), context_of(" |-_s skip"));
    let borrowed = answer.replace(&format!("{outside} |-_s skip"), &format!("{inside} |-_s skip"));
    assert_eq!(verify_with(&files, "a.ayed", &borrowed).status, 1);
}

#[test]
fn a_closure_may_leave_out_a_hidden_binding() {
    let goal = "--system plc --eval -e 'var k = 4; var k = 5; fn (Int n) => k end'";
    let answer = own_answer(&[], goal);
    for (environment, status) in [("<[k = 5],", 0), ("<[k = 4],", 1)] {
        let shorter = answer.replace("<[k |-> 4][k |-> 5],", environment);
        assert_ne!(shorter, answer);
        assert_eq!(verify(goal, &shorter).status, status, "{shorter}");
    }
}

#[test]
fn a_variable_named_like_a_word_of_a_judgment_reads_back_beside_a_negative_result() {
    let rules = project().join("examples/rules/copl/EvalML3.rules");
    let goal = format!(
        "--system {} -e 'let times = 2 in times - 9'",
        shlex::try_quote(rules.to_str().unwrap()).unwrap()
    );
    assert_accepted(&verify(&goal, &own_answer(&[], &goal)));
}
