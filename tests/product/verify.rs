//! `derive verify` and `--proof`, on answers as students type them.

use crate::support::{Folder, Run, derive, project};

const STLC: &str = "--system stlc.rules";

fn folder(answer: &str) -> Folder {
    let rules = |name| std::fs::read_to_string(project().join("examples/rules").join(name)).unwrap();
    Folder::with(&[
        ("a.proof", answer),
        ("stlc.rules", &rules("stlc.rules")),
        ("hm.rules", &rules("hm.rules")),
        ("imp.rules", &rules("imp.rules")),
    ])
}

fn verify(goal: &str, answer: &str) -> Run {
    folder(answer).derive(&format!("verify a.proof {goal}"))
}

/// Each error is its line, and words of its message.
#[track_caller]
fn assert_errors(goal: &str, answer: &str, expected: &[(u64, &str)]) {
    let ran = verify(&format!("{goal} --json"), answer);
    let json = ran.json();
    let found = json["diagnostics"].as_array().unwrap();
    let agrees = |(own, (line, words)): (&serde_json::Value, &(u64, &str))| {
        own["line"] == *line && own["message"].as_str().unwrap().contains(words)
    };
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(agrees),
        "{answer}\n{}",
        verify(goal, answer).stdout
    );
    assert_eq!(ran.status, i32::from(!expected.is_empty()));
}

#[test]
fn the_examples_do_what_their_first_lines_say() {
    let ran = derive("verify examples/proofs/index.proof -e 'a[i] + 1' --given 'a: int[], i: int'");
    assert!(ran.stdout.ends_with("accepted (7 steps right)\n"), "{}", ran.stdout);
    insta::assert_snapshot!(
        derive("verify examples/proofs/lost-binding.proof --system examples/rules/stlc.rules").stdout
    );
}

#[test]
fn a_right_derivation_need_not_be_the_checkers() {
    assert_errors(
        "-e 'm + 1' --given 'n: bool, m: int' --against int",
        "def Γ₁ = m: int, n: bool\nΓ₁ ⊢ (m)+1 ↓ int by Switch\n Γ₁ |- m + 1 ^ int by Add↑\n  Γ₁ |- m ^ int by Var\n  Γ₁ |- 1 v int by Switch\n   Γ₁ |- 1 ^ int by Int",
        &[],
    );
    assert_errors(
        "--system xi-cornell -e 'length({})'",
        "|- length({}) : int by Length { |- {} : bool[][] by Array {} }",
        &[],
    );
    assert_errors(
        "--system ddlang -e 'f(1)' --given 'fun f(a: T) ret b: T' --against real",
        "def P = fun f;\nP |- f(1) : real by TC-PolyCall\n P |- 1 : real by TC-Subtype\n  P |- 1 : int by TC-Int",
        &[],
    );
    assert_errors(
        "--system earth -e 'let id(x) = x in 1'",
        "def G = id: real -> real;\n|- let id(x) = x in 1 : int by Let\n |- id(x) = x => G by FunDec\n  x: real, id: real -> real |- x : real by Id\n G |- 1 : int by int",
        &[],
    );
}

#[test]
fn constraints_may_have_any_fresh_variables() {
    let answer = |inner: &str| {
        format!(
            "|- length({{{{}}}}) ^ int by Length^^\n |- {{{{}}}} ^^ 'a[], {{'a = {inner}[]}} by Array^^\n  |- {{}} ^^ {inner}[], {{}} by Array^^"
        )
    };
    assert_errors("--unify -e 'length({{}})'", &answer("'c"), &[]);
    assert_errors("--unify -e 'length({{}})'", &answer("'a"), &[(1, "unify"), (2, "`fresh α` is false")]);
}

#[test]
fn what_is_assigned_is_not_taken_for_a_real() {
    let answer = "def P = k: int;\nP |- k := 1 by B-Assign\n P |- k : real by TC-Subtype\n  P |- k : int by TC-Var\n P |- 1 : real by TC-Subtype\n  P |- 1 : int by TC-Int";
    assert_errors(
        "--system ddlang -e 'k := 1' --given 'k: int'",
        answer,
        &[(2, "has `real` where B-Assign needs `int`")],
    );
}

#[test]
fn a_context_that_starts_with_a_question_mark_is_open() {
    for context in ["?[x: Int]", "?, x: Int"] {
        let answer = format!("|- fn (Int x) => x end : Int -> Int by Fn\n {context} |- x : Int by Name");
        assert_errors("--system plc -e 'fn (Int x) => x end'", &answer, &[(2, "still open")]);
    }
}

#[test]
fn a_key_of_the_store_is_a_location_whatever_it_is_called() {
    let rules = "x ::= <name>\nl ::= <name>\ne ::= x | l | new | !e\nS ::= <map l : e>\njudgment S |- e ok\n\nS(l) = e\n--- Read\nS |- !l ok\n";
    for (key, name, status) in [("l1", "l1", 0), ("l'", "l'", 0), ("y", "y", 0), ("l1", "y", 1)] {
        let goal = format!("{key} : new |- !{name} ok");
        let folder = Folder::with(&[("r.rules", rules), ("a.proof", &format!("{goal} by Read"))]);
        assert_eq!(folder.derive("verify a.proof --system r.rules").status, status, "{goal}");
        assert_eq!(folder.derive(&format!("check --system r.rules -e \"{goal}\"")).status, status, "{goal}");
    }
}

#[test]
fn a_translation_may_have_any_name_that_is_new() {
    let answer = |name: &str| {
        format!(
            "def R = k: Int;\nR |- fn () => k end : Nil -> Int by FnNil\n R |- fn (Nil {name}) => k end : Nil -> Int by 10\n  R, {name}: Nil |- k : Int ?"
        )
    };
    let goal = "--system plc -e 'fn () => k end' --given 'k: Int'";
    assert_errors(goal, &answer("mine"), &[(4, "still to be derived")]);
    assert_errors(goal, &answer("k"), &[(2, "`k` is not new"), (4, "still to be derived")]);
}

#[test]
fn the_usual_slips_are_named() {
    let table = [
        ("|- 1 : int by T-True", "T-True is the wrong rule"),
        ("|- 1 : int by T-Number", "no rule named `T-Number`"),
        ("|- 1 : bool by T-Int", "has `bool` where T-Int gives `int`"),
        ("x : bool |- x : int by T-Var", "the context binds `x` to `bool`"),
        ("|- x : int by T-Var", "the context has no `x`"),
        ("|- 1 + 2 : int by T-Add { |- 2 : int by T-Int {} }", "needs 2 premises here, but 1 is written"),
        ("|- 1 : int by T-Int { |- 2 : int by T-Int {} }", "needs no premise"),
        ("|- 1 + 2 : int by T-Add { |- 2 : int by T-Int {}; |- 1 : int by T-Int {} }", "not in the order"),
        (
            "y : int |- fun x : int => 1 : int -> int by T-Fun { x : int |- 1 : int by T-Int {} }",
            "lacks `y : int`",
        ),
        (
            "|- fun x : int => 1 : int -> bool by T-Fun { x : int |- 1 : int by T-Int {} }",
            "has `bool` where T-Fun gives `int`",
        ),
    ];
    table.into_iter().for_each(|(answer, words)| assert_errors(STLC, answer, &[(1, words)]));
}

#[test]
fn a_slip_that_is_carried_on_costs_one_step() {
    let answer = "|- 2 * 3 + 1 ==> 6 by E-Op\n  |- 2 * 3 ==> 5 by E-Op\n    |- 2 ==> 2 by E-Numeral\n    |- 3 ==> 3 by E-Numeral\n  |- 1 ==> 1 by E-Numeral";
    let goal = "--system plc --eval -e '2 * 3 + 1'";
    assert_errors(goal, answer, &[(2, "in fact `2 * 3 gives 6`")]);
    assert_eq!(
        verify(&format!("{goal} --json"), answer).json()["steps"],
        serde_json::json!({ "right": 4, "wrong": 1, "open": 0 })
    );
}

#[test]
fn the_root_must_be_the_goal() {
    assert_errors(
        "--system stlc.rules -e 2",
        "|- 1 : int by T-Int",
        &[(1, "has `1` where the goal has `2`")],
    );
    assert_errors("-e 1 --given 'a: int'", "|- 1 ^ int by Int", &[(1, "lacks `a ↦ var int`")]);
    assert_errors(STLC, "|- 1 : int by T-Int\n|- 2 : int by T-Int", &[(2, "another derivation")]);
    assert_errors("--system stlc.rules -e '1 + 2' --at 1:5", "|- 2 : int by T-Int", &[]);
    assert_eq!(
        [verify("", "").status, verify("--system xi", "").status, verify("-e '1 +'", "").status],
        [2, 2, 2]
    );
}

#[test]
fn no_derivation_of_a_rejected_program_is_accepted() {
    let ran = verify("--system ddlang -e 'x' --given 'y: int'", "y: int |- x : int by TC-FunVar");
    assert!(ran.status == 1 && ran.stdout.contains("the goal has no derivation"), "{}", ran.stdout);
}

#[test]
fn a_syntax_error_hides_no_other_step() {
    let table: [(&str, &[(u64, &str)]); 9] = [
        (
            "x : int |- x + 1 : int by T-Add\n  x : int |- x : int by T-Var\n    G(x) = int\n  x : int |- 1 : int by T-Int",
            &[(3, "this is no step")],
        ),
        (
            "|- 1 + 2 : int by T-Add (the third)\n  |- 1 : int by T-Int\n  |- 2 : int by T-Int",
            &[(1, "not part of the rule's name")],
        ),
        (
            "|- 1 + 2 : int by T-Add {\n  |- 1 + : int by T-Int {};\n  |- 2 : int by T-True {}\n}",
            &[(2, "cannot stand here"), (3, "wrong rule")],
        ),
        (
            "|- 1 + 2 : int by T-Add {\n  |- 1 : int by T-Int {}\n  |- 2 : int by T-Int {}\n}",
            &[(2, "`;` is missing")],
        ),
        (
            "|- 1 + 2 : int by T-Add {\n  |- 1 : int by T-Int {\n  |- 2 : int by T-Int {}\n}",
            &[(2, "never closed")],
        ),
        (
            "|- 1 + 2 : int by T-Add\n  |- 1 : int T-Int\n  |- 2 : int",
            &[(2, "`by` is missing"), (3, "has no rule")],
        ),
        (
            "G |- 1 + 2 : int by T-Add\n  G |- 1 : int by T-Int\n  G |- 2 : int by T-Int",
            &[(1, "`G` is not defined")],
        ),
        ("def D = |- 1 + 1 : int by T-Add { D; |- 1 : int by T-Int {} }\nD", &[(1, "part of itself")]),
        ("(* nothing *)", &[(1, "no derivation here")]),
    ];
    table.into_iter().for_each(|(answer, errors)| assert_errors(STLC, answer, errors));
}

#[test]
fn names_stand_for_whole_phrases_and_derivations() {
    assert_errors(
        STLC,
        "def t = int -> int;\ndef G = f : t;\ndef e = fun f : t => f;\n|- e : t -> t by T-Fun\n  G |- f : t by T-Var",
        &[],
    );
    assert_errors(
        STLC,
        "def One = |- 1 : int by T-Int\n|- 1 + 1 : int by T-Add\n  One\n  |- 1 : int by One",
        &[],
    );
    assert_errors(
        STLC,
        "def One = |- 1 : int by T-Int\n|- 2 : int by One",
        &[(2, "has `2` where `One` has `1`")],
    );
    assert_errors(
        "-e '-(1 - 2)'",
        "def d = 1 - 2;\n|- -d ^ int by Neg\n  |- d v int ?",
        &[(3, "still to be derived")],
    );
}

#[test]
fn a_scheme_binds_only_what_the_context_lacks() {
    let answer = |context: &str, scheme: &str| {
        format!(
            "def G = {context};\nG |- let f = fun x -> x in 1 : int by Let\n  G |- fun x -> x : 'a -> 'a ?\n  G, f : {scheme} |- 1 : int ?"
        )
    };
    let wrong = |context, scheme| {
        verify("--system hm.rules --json", &answer(context, scheme)).json()["steps"]["wrong"].clone()
    };
    assert_eq!(
        [
            wrong("y : int", "forall 'b. 'b -> 'b"),
            wrong("y : int", "'a -> 'a"),
            wrong("y : 'a", "forall 'b. 'b -> 'b")
        ],
        [0, 0, 1]
    );
}

#[test]
fn a_trace_must_go_on_to_its_end() {
    let (folder, goal) = (folder(""), "--system imp.rules -e 'x := 1; y := x' --trace");
    let whole = folder.derive(&format!("{goal} --proof")).stdout;
    assert_errors(goal, &whole, &[]);
    let first = &whole[..whole.find("\n}\n").unwrap() + 2];
    assert_errors(goal, first, &[(1, "another step follows")]);
}

#[test]
fn feedback_can_be_held_back() {
    for (level, has_place, has_cause) in
        [("verdict", false, false), ("location", true, false), ("full", true, true)]
    {
        for format in ["", "--json", "--latex"] {
            let ran =
                verify(&format!("{STLC} --feedback {level} {format}"), "\nx : bool |- x : int by T-Var");
            let all = ran.stdout + &ran.stderr;
            assert_eq!(
                (ran.status, all.contains("a.proof:2") || all.contains("\"line\":2"), all.contains("binds")),
                (1, has_place, has_cause),
                "{all}"
            );
        }
    }
}

#[test]
fn an_answer_may_be_in_any_ordinary_encoding() {
    let (folder, text) = (
        folder(""),
        "// café\r\n∅ ⊢ 1 + 2 : int by T-Add\r\n\t|- 1 : int by T-Int\r\n\t|-\u{a0}2 : int by T-Int\r\n",
    );
    folder.write(
        "a.proof",
        Vec::from_iter("\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes)),
    );
    assert_eq!(folder.derive(&format!("verify a.proof {STLC}")).status, 0);
}

#[test]
fn what_is_too_deep_or_too_large_meets_a_limit() {
    let deep = "|- 1 : int by T-Int {".repeat(100_001);
    let doubling = (1..40).map(|n| format!("def e{n} = e{0} + e{0};\n", n - 1)).collect::<String>();
    for (goal, answer) in [(STLC, deep), ("-e 1", format!("def e0 = 1;\n{doubling}|- e39 ^ int by Int"))] {
        assert_eq!(verify(&format!("{goal} --json"), &answer).json()["verdict"], "limit");
    }
}

#[test]
fn a_block_holds_a_checked_derivation_or_one_with_a_mistake_to_find() {
    let (folder, wrong) = (folder("|- 1 + 2 : int ?"), "x : bool |- x : int by T-Var\n");
    let page = |words: &str, body: &str, options: &str| {
        folder.write("notes.md", format!("```derive verify {words} {STLC}\n{body}```\n"));
        folder.derive(&format!("handout notes.md {options}"))
    };
    assert!(page("a.proof", "", "").stdout.contains("is open"));
    let refused = page("", wrong, "");
    assert!(refused.status == 1 && refused.stderr.contains("notes.md:2:1"), "{}", refused.stderr);
    let [sheet, key] = ["", "--key"].map(|options| page("--expect reject", wrong, options));
    assert_eq!(
        [&sheet, &key].map(|own| (own.status, own.stdout.contains("is wrong"))),
        [(0, false), (0, true)]
    );
    assert_eq!(page("a.proof --expect reject", "", "").status, 1);
}
