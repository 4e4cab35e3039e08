use std::process::Stdio;

use crate::support::{Folder, command, derive, examples, run};

#[test]
fn examples_have_the_verdict_that_their_names_say() {
    for path in examples() {
        assert_eq!(derive(&format!("check {path}")).status, i32::from(path.contains("rejected")), "{path}");
    }
}

#[test]
fn reports_read_as_reviewed() {
    for path in examples().iter().filter(|path| path.contains("rejected")) {
        insta::assert_snapshot!(path.rsplit('/').next().unwrap(), derive(path).stdout);
    }
}

#[test]
fn a_tree_is_drawn_if_it_fits_and_outlined_if_not() {
    let line = "-e '-n * n' --given 'n: int'";
    insta::assert_snapshot!(derive(line).stdout);
    let narrow = run(command(crate::support::project(), line).env("COLUMNS", "40"));
    assert!(narrow.stdout.starts_with("Γ ⊢ -n * n ↑ int   Arith\n├ "));
}

#[test]
fn json_names_the_premise_and_shares_equal_derivations() {
    let answer = derive("-e 'n * n == ok' --given 'n: int, ok: bool' --json").json();
    let error = &answer["diagnostics"][0];
    assert_eq!((&error["rule"], &error["premise"]), (&"Switch".into(), &2.into()));
    assert_eq!((&error["column"], &error["end_column"]), (&10.into(), &12.into()));
    let product = answer["nodes"].as_array().unwrap().iter().find(|node| node["rule"] == "Arith").unwrap();
    assert_eq!(product["premises"][0], product["premises"][1]);
    assert_eq!(answer["nodes"][answer["roots"][0].as_u64().unwrap() as usize]["holds"], false);
}

#[test]
fn a_part_can_be_picked() {
    let root =
        |options: &str| derive(&format!("examples/xi/sort.xi --json {options}")).json()["nodes"][0].clone();
    assert_eq!(root("--def main")["line"], 16);
    assert_eq!(root("--at 7")["rule"], "While");
    assert_eq!(root("--at 7:13")["judgment"], "Γ ⊢ n ↓ int");
    assert_eq!(root("--depth 0")["folded"], true);
    let missing = derive("examples/xi/sort.xi --def srot");
    assert!(missing.status == 2 && missing.stderr.contains("try `sort`"));
}

#[test]
fn check_exits_with_the_highest_status() {
    let checked = derive("check --json examples/xi/gcd.xi absent.xi examples/xi/rejected-bonus.xi");
    let verdicts: Vec<_> = checked
        .stdout
        .lines()
        .map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap()["verdict"].clone())
        .collect();
    assert_eq!(verdicts, ["accept", "unreadable", "reject-type"]);
    assert_eq!(checked.status, 2);
}

#[test]
fn a_rejected_program_still_gets_its_document() {
    let rejected = derive("examples/xi/rejected-bonus.xi --latex");
    assert_eq!(rejected.status, 1);
    assert!(rejected.stdout.contains(r"\derivefails") && rejected.stdout.ends_with("\\end{document}\n"));
    assert!(rejected.stderr.starts_with("error[Switch]"));
}

#[test]
fn an_input_is_never_overwritten() {
    let folder = Folder::with(&[("a.xi", "use b f() {}"), ("b.ixi", "g()")]);
    for target in ["a.xi", "./b.ixi"] {
        assert!(folder.derive(&format!("a.xi --latex -o {target}")).stderr.contains("is an input"));
    }
    assert_eq!((folder.read("a.xi"), folder.read("b.ixi")), ("use b f() {}".to_owned(), "g()".to_owned()));
    assert_eq!(folder.derive("a.xi -o new/a.dot").status, 0);
    assert!(folder.read("new/a.dot").starts_with("digraph"));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::with(&[("long.xi", &format!("f(n: int) {{ {} }}", "n = n + 1\n".repeat(5000)))]);
    let mut child =
        command(&folder.path(""), "long.xi").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let ended = child.wait_with_output().unwrap();
    assert!(ended.status.success() && ended.stderr.is_empty());
}

#[test]
fn text_is_not_written_under_the_name_of_a_pdf() {
    let folder = Folder::with(&[("a.xi", "f() {}"), ("notes.md", "Text.")]);
    for line in ["a.xi --latex -o a.pdf", "handout notes.md -o a.pdf"] {
        let ran = folder.derive(line);
        assert!(
            ran.status == 2 && ran.stderr.contains("gives no PDF") && !folder.path("a.pdf").exists(),
            "{line}"
        );
    }
}
