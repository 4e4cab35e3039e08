use crate::support::{Folder, derive};

#[test]
fn repeated_calls_are_shared() {
    let program = "let fib(n) = if n < 2 then n else fib(n - 2) + fib(n - 1) in fib(20)";
    let answer = derive(&format!("--system earth -e '{program}' --eval --json")).json();
    assert_eq!(answer["value"], "6765");
    assert!(answer["nodes"].as_array().unwrap().len() < 2000);
}

#[test]
fn long_and_deep_evaluations_finish() {
    let folder = Folder::with(&[
        ("loop.earth", "let loop(n, sum) = if n = 0 then sum else loop(n - 1, sum + 1) in loop(3000000, 0)"),
        (
            "deep.plc",
            "fun rec upto (Int n) : [Int] = if n = 0 then ([Int] []) else n :: upto(n - 1); upto(100000) = upto(100000)",
        ),
    ]);
    assert_eq!(folder.derive("run loop.earth deep.plc").stdout, "3000000 : int\ntrue : Bool\n");
}

#[test]
fn an_endless_program_names_the_option_and_its_calls() {
    let folder = Folder::with(&[
        ("loop.plc", "print 7; { fun rec spin (Int n) : Int = spin(n + 1); spin(0) }"),
        ("deep.earth", "let spin(n) = 1 + spin(n) in spin(0)"),
    ]);
    for line in ["run loop.plc --max-steps 500", "loop.plc --eval --max-steps 500", "run deep.earth"] {
        let ran = folder.derive(line);
        assert_eq!(ran.status, 2, "{line}");
        assert!(ran.stderr.contains("keeps calling `spin`; `--max-steps`"), "{}", ran.stderr);
    }
    let answer = folder.derive("run loop.plc --max-steps 500 --json").json();
    assert_eq!((&answer["verdict"], &answer["output"][0]), (&"limit".into(), &"7".into()));
}

#[test]
fn an_ill_typed_program_is_not_run() {
    let ran = derive("run --system plc -e 'print 1; !2'");
    assert!(ran.status == 1 && ran.stdout.is_empty() && ran.stderr.starts_with("error[14 Not]"));
}

#[test]
fn a_run_time_error_is_a_failed_premise() {
    insta::assert_snapshot!("run", derive("run examples/plc/empty-head.plc").stderr);
    insta::assert_snapshot!("eval", derive("examples/plc/empty-head.plc --eval").stdout);
}

#[test]
fn a_definition_is_its_first_call() {
    let root = &derive("examples/plc/factorial.plc --eval --def fact --json").json()["nodes"][0];
    assert!(root["judgment"].as_str().unwrap().ends_with("fact(3) ⇓ 6"));
}
