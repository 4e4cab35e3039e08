//! Large inputs work, and those past a limit are refused in plain words.

use crate::support::Folder;

const FORMATS: [&str; 8] = ["txt", "json", "dot", "tex", "typ", "html", "svg", "pdf"];

fn nested(open: &str, core: &str, close: &str, depth: usize) -> String {
    format!("{}{core}{}", open.repeat(depth), close.repeat(depth))
}

/// The expression as a program of each language.
fn in_each_language(expression: &str) -> [(&'static str, String); 4] {
    [
        ("a.xi", format!("f(): int {{ return {expression} }}")),
        ("a.ddl", format!("fun f(n: int) ret r: int r := n + {expression} end fun")),
        ("a.plc", expression.to_owned()),
        ("a.earth", expression.to_owned()),
    ]
}

#[track_caller]
fn assert_refused(name: &str, program: &str, line: &str, words: &str) {
    let folder = Folder::with(&[(name, program)]);
    let ran = folder.derive(&format!("{line} {name}"));
    let said = ran.stdout + &ran.stderr;
    assert!(ran.status == 2 && said.contains(words), "{name}: {}", &said[..said.floor_char_boundary(500)]);
}

#[test]
fn ten_thousand_levels_are_checked_in_every_language() {
    for (name, program) in in_each_language(&nested("(1 + ", "1", ")", 10_000)) {
        assert_eq!(Folder::with(&[(name, &program)]).derive(&format!("check {name}")).status, 0, "{name}");
    }
}

#[test]
fn deep_blocks_and_long_sums_reach_every_format() {
    let blocks = format!("f() {}", nested("{", "", "}", 10_000));
    let folder = Folder::with(&[("blocks.xi", &blocks), ("sum.plc", &["1"; 5000].join(" + "))]);
    for format in FORMATS {
        for program in ["blocks.xi", "sum.plc"] {
            let ran = folder.derive(&format!("{program} -o result.{format}"));
            assert_eq!(ran.status, 0, "{program} to {format}: {}", ran.stderr);
        }
    }
}

#[test]
fn a_literal_can_have_fifty_thousand_elements() {
    let folder =
        Folder::with(&[("a.xi", &format!("f(): int[] {{ return {{{}}} }}", ["7"; 50_000].join(", ")))]);
    let answer = folder.derive("a.xi --json").json();
    let premises =
        answer["nodes"].as_array().unwrap().iter().map(|node| node["premises"].as_array().unwrap().len());
    assert!(premises.max() >= Some(50_000));
}

#[test]
fn half_a_million_levels_are_refused() {
    for (name, program) in in_each_language(&nested("(", "1", ")", 500_000)) {
        assert_refused(name, &program, "check", "nested more than 25,000 deep");
    }
    assert_refused("a.xi", &format!("f() {}", nested("{", "", "}", 500_000)), "check", "nested more");
    assert_refused("a.plc", &nested("!", "true", "", 500_000), "check", "nested too deeply");
}

#[test]
fn sugar_cannot_grow_a_program_without_bound() {
    assert_refused("a.earth", &nested("not ", "true", "", 3_000_000), "check", "expressions");
}

#[test]
fn a_type_that_doubles_sixty_times_is_refused() {
    let doublings: String = (0..60).map(|n| format!("var p{} = (p{n}, p{n});\n", n + 1)).collect();
    assert_refused("a.plc", &format!("var p0 = 1;\n{doublings}p60"), "check", "too large");
}

#[test]
fn a_file_over_sixteen_mebibytes_is_refused() {
    assert_refused("a.xi", &" ".repeat((16 << 20) + 1), "check", "the limit is 16 MiB");
}

#[test]
fn a_listing_too_long_to_typeset_can_be_shown_in_part() {
    let program = "// nothing\n".repeat(100_001) + "f() {}";
    assert_refused("a.xi", &program, "--latex", "over 100,000 lines");
    assert_eq!(Folder::with(&[("a.xi", &program)]).derive("a.xi --latex --def f").status, 0);
}

#[test]
fn thousands_of_errors_are_all_reported() {
    let folder = Folder::with(&[("a.xi", &format!("f(n: int) {{\n{}}}", "n = true\n".repeat(5000)))]);
    assert_eq!(folder.derive("check --json a.xi").json()["diagnostics"].as_array().unwrap().len(), 5000);
    assert!(folder.derive("a.xi --html").stdout.contains("4950 more problems"));
}
