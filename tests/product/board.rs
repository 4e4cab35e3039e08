//! What a lecturer leaves out, and how large and how plain the rest is.

use serde_json::Value;

use crate::support::{Folder, command, derive, project, run};

const INDEX: &str = "-e 'a[i] + 1' --given 'a: int[], i: int' --against int";

fn nodes(line: &str) -> Vec<Value> {
    derive(&format!("{line} --json")).json()["nodes"].as_array().unwrap().clone()
}

fn judgment(node: &Value) -> &str {
    node["judgment"].as_str().unwrap()
}

#[test]
fn a_brief_expression_is_one_tree_with_its_context_stated_once() {
    let tree = run(command(project(), &format!("{INDEX} --brief")).env("COLUMNS", "80")).stdout;
    insta::assert_snapshot!(tree);
    let fragment = derive(&format!("{INDEX} --brief --latex --fragment")).stdout;
    assert_eq!(fragment.matches("\\begin{prooftree}").count(), 1);
}

#[test]
fn a_context_that_changes_stays_in_a_brief_tree() {
    let nodes = nodes("examples/xi/gcd.xi --brief");
    assert!(nodes.iter().all(|node| node["rule"].is_string()));
    assert!(nodes.iter().any(|node| judgment(node) == "Γ₂ ⊢ a ↓ int"));
}

#[test]
fn each_thing_can_be_hidden_in_every_format() {
    for format in ["", "--latex", "--latex --plain", "--typst", "--html", "--svg", "--dot", "--pdf -o -"] {
        let output = |hidden: &str| derive(&format!("examples/earth/scope.earth {format} {hidden}")).stdout;
        let whole = output("");
        for hidden in ["conditions", "contexts", "labels", "FunDec"] {
            let less = output(&format!("--hide {hidden}"));
            assert!(!less.is_empty() && less != whole, "{format} {hidden}");
        }
    }
    let nodes = nodes(&format!("{INDEX} --hide contexts,switch"));
    assert!(nodes.iter().all(|node| node["rule"].is_null() || !judgment(node).contains('⊢')));
    assert!(nodes.iter().filter(|node| node["rule"] == "Switch").all(|node| node["folded"] == true));
}

#[test]
fn a_failure_is_never_hidden() {
    let line = "examples/xi/rejected-bonus.xi --hide conditions,labels,Switch,Return";
    assert!(nodes(line).iter().any(|node| judgment(node) == "bool = int" && node["holds"] == false));
    assert!(derive(&format!("{line} --unfold")).stdout.contains("Switch ✗"));
}

#[test]
fn a_wrong_option_is_refused_with_what_would_do() {
    for (options, advice) in [
        ("--hide Swich", "`Switch`"),
        ("--hide labels --exercise rules", "nothing"),
        ("--size 12pt", "typeset"),
        ("--size 2pt --latex", "6pt"),
        ("--size 36pt --width 6cm --latex", "the largest size"),
        ("--plain --typst", "`--latex`"),
    ] {
        let ran = derive(&format!("{INDEX} {options}"));
        assert!(ran.status == 2 && ran.stderr.contains(advice), "{options}: {}", ran.stderr);
    }
}

#[test]
fn larger_judgments_are_cut_into_more_pieces() {
    let pieces = |size: &str| {
        derive(&format!("examples/xi/gcd.xi --latex --size {size}"))
            .stdout
            .matches("\\begin{prooftree}")
            .count()
    };
    assert!(pieces("7pt") < pieces("10pt") && pieces("10pt") < pieces("16pt"));
}

#[test]
fn plain_latex_is_short_and_has_nothing_of_ours() {
    for style in ["ebproof", "bussproofs", "mathpartir"] {
        let latex = derive(&format!("examples/xi/gcd.xi --latex --plain --style {style}")).stdout;
        assert!(latex.contains(r"\Gamma_2 \vdash \texttt{a} \uparrow \texttt{int}"), "{latex}");
        assert!(latex.len() <= 8000 && !latex.contains("derive") && !latex.contains("bp}"), "{latex}");
    }
}

#[test]
fn a_report_gives_a_name_one_meaning_and_its_lines_in_order() {
    let report = derive("examples/xi/rejected-several.xi").stdout;
    let mut meanings = std::collections::BTreeMap::new();
    for (before, meaning) in report.lines().filter_map(|line| line.split_once(" = ")) {
        if let Some(name) = before.split(' ').next_back().filter(|name| name.starts_with('Γ')) {
            assert_eq!(*meanings.entry(name).or_insert(meaning), meaning, "{report}");
        }
    }
    assert!(meanings.len() > 2);

    let page = derive("examples/xi/rejected-several.xi --html").stdout;
    for excerpts in
        page.split("class=\"problem ").skip(1).map(|problem| problem.split("class=\"source").next().unwrap())
    {
        let lines: Vec<u32> = excerpts
            .split("data-line=\"")
            .skip(1)
            .map(|rest| rest.split('"').next().unwrap().parse().unwrap())
            .collect();
        assert!(!lines.is_empty() && lines.is_sorted_by(|earlier, later| earlier < later), "{lines:?}");
    }
}

#[test]
fn a_block_of_a_handout_takes_the_same_options() {
    let block = |options| format!("\\begin{{derive}}\n--given 'n: int' {options}\nn + 1\n\\end{{derive}}");
    let document = format!(
        "\\documentclass{{article}}\\begin{{document}}\n{}\n\\end{{document}}",
        block("--brief --size 12pt")
    );
    let expanded = Folder::with(&[("notes.tex", &document)]).derive("handout notes.tex -o -").stdout;
    assert!(expanded.contains("in the context") && expanded.contains("1.33"), "{expanded}");
}
