use serde_json::Value;

use crate::support::Folder;

fn class() -> Folder {
    let folder = Folder::with(&[
        ("week 3/Żaneta 1/task.xi", "use helper f(): int { return g() }"),
        ("week 3/Żaneta 1/helper.ixi", "g(): int"),
        ("week 3/second/task.xi", "secret_of_second(): int { return true }"),
        ("week 3/third/task.xi", "secret_of_third(): int { return 1 < 2 }"),
        ("week 3/third/notes.txt", "not a program"),
        ("week 3/=cmd().earth", "if 1 then 2 else 3"),
        ("week 3/endless.plc", "fun rec f (Int n) : Int = f(n); f(0)"),
        ("week 3/odd,<&>.plc", "(* \u{1b}[0m ]]> \u{fffe} *) !1"),
        ("week 3/__MACOSX/second/._task.xi", "\0"),
        ("week 3/.DS_Store", "\0"),
    ]);
    folder.write("week 3/scan.xi", b"%PDF-1.7 \xff");
    folder
}

fn rows(folder: &Folder) -> Vec<Vec<String>> {
    let mut reader = csv::Reader::from_path(folder.path("out/summary.csv")).unwrap();
    assert_eq!(reader.headers().unwrap().iter().take(3).collect::<Vec<_>>(), ["file", "system", "verdict"]);
    reader.records().map(|row| row.unwrap().iter().map(str::to_owned).collect()).collect()
}

#[test]
fn every_submission_gets_a_row_and_no_cell_computes() {
    let folder = class();
    let ran = folder.derive("grade 'week 3' --run --max-steps 1000");
    assert!(
        ran.status == 0 && ran.stdout.starts_with("7 submissions: 1 accepted, 4 rejected, 2 not judged"),
        "{}",
        ran.stderr
    );
    let found: Vec<_> =
        rows(&folder).iter().map(|row| [&row[0], &row[2], &row[4]].map(String::as_str).join(" ")).collect();
    let expected = [
        "'=cmd().earth reject-type '+-E",
        "endless.plc limit ",
        "odd,<&>.plc reject-type 14 Not",
        "scan.xi unreadable ",
        "second/task.xi reject-type Switch",
        "third/task.xi reject-type Switch",
        "Żaneta 1/task.xi accept ",
    ];
    assert_eq!(found, expected);
    assert!(folder.read("out/index.html").contains("<li>third/notes.txt</li>"));
}

#[test]
fn a_report_holds_only_its_own_submission() {
    let folder = class();
    folder.derive(&format!("grade '{}'", folder.path("week 3").display()));
    let report = folder.read("out/reports/second/task.xi.html");
    assert!(
        report.contains("secret_of_second")
            && !report.contains("secret_of_third")
            && !report.contains("week 3")
    );
    folder.write("week 3/second/task.xi", "f() {}");
    folder.derive("grade 'week 3'");
    assert!(!folder.path("out/reports/second/task.xi.html").exists());
}

#[cfg(unix)]
#[test]
fn a_link_is_not_followed() {
    let folder = Folder::with(&[("solution.txt", "the answer"), ("class/honest.xi", "f() {}")]);
    std::os::unix::fs::symlink(folder.path("solution.txt"), folder.path("class/sly.xi")).unwrap();
    folder.derive("grade class");
    assert!(
        rows(&folder)[1][2] == "unreadable" && !folder.read("out/reports/sly.xi.html").contains("the answer")
    );
}

#[test]
fn feedback_can_be_held_back() {
    let folder = class();
    for (level, has_place, has_cause) in
        [("verdict", false, false), ("location", true, false), ("full", true, true)]
    {
        folder.derive(&format!("grade 'week 3/second' --feedback {level} --gradescope g.json --junit j.xml"));
        for text in ["g.json", "j.xml"].map(|name| folder.read(name)) {
            assert_eq!(
                (text.contains("task.xi:1:34"), text.contains("is a bool")),
                (has_place, has_cause),
                "{text}"
            );
        }
        assert_eq!(folder.read("out/reports/task.xi.html").contains("Switch"), has_cause);
    }
}

#[test]
fn gradescope_and_junit_have_a_test_for_each_file() {
    let folder = class();
    folder.write("week 3/many.plc", "print(!1); ".repeat(3000) + "1");
    folder.derive("grade 'week 3' --gradescope g.json --junit j.xml");
    let results: Value = serde_json::from_str(&folder.read("g.json")).unwrap();
    let tests = results["tests"].as_array().unwrap();
    assert_eq!(tests.iter().filter(|test| test["status"] == "passed" && test["score"] == 1).count(), 2);
    assert!(
        tests.len() == 8
            && tests.iter().all(|test| test["output_format"] == "text" && test["max_score"] == 1)
    );
    assert!(
        tests[2]["output"].as_str().is_some_and(|output| output.len() < 21_000 && output.contains("is cut"))
    );
    let xml = folder.read("j.xml");
    let xml = roxmltree::Document::parse(&xml).unwrap();
    let count = |tag| xml.descendants().filter(|node| node.has_tag_name(tag)).count();
    assert_eq!(["testcase", "failure", "error"].map(count), [8, 5, 1]);
}

#[test]
fn an_empty_submission_still_gets_its_results() {
    let folder = Folder::with(&[("submission/essay.pdf", "%PDF")]);
    assert_eq!(folder.derive("grade submission --gradescope g.json").status, 2);
    assert_eq!(serde_json::from_str::<Value>(&folder.read("g.json")).unwrap()["score"], 0);
}

#[test]
fn annotations_are_escaped_and_have_columns_only_on_one_line() {
    let folder = Folder::with(&[("a,b%.xi", "f(): bool { return 7 % 2 }\ng(): bool { return 1 +\n2 }")]);
    let expected = "::error file=a%2Cb%25.xi,line=1,endLine=1,col=20,endColumn=24,title=Switch::`7 %25 2` is an int, but a bool is needed here%0Ahelp: ";
    let printed = folder.derive("check --github 'a,b%.xi'").stdout;
    assert!(printed.starts_with(expected) && printed.contains("line=2,endLine=3,title="), "{printed}");
}

#[test]
fn a_second_goal_is_refused() {
    let folder = Folder::with(&[
        ("class/kim/a.proof", "|- 1 ^ int by Int"),
        ("both.xi", "f() {}\ng() {}"),
        ("other.xi", "h() {}"),
    ]);
    for (options, words) in [
        (
            "--goal both.xi --require b.proof --goal other.xi",
            "`--goal` is given as `both.xi` and as `other.xi`",
        ),
        ("-e 1 -e 1 --expression 2", "`-e` is given as `1` and as `2`"),
        ("--goal both.xi --def f --def g", "`--def` is given"),
        ("--goal both.xi --at 1 --at 2", "`--at` is given"),
        ("-e n --given 'n: int' --given 'n: bool'", "`--given` is given"),
        ("-e 1 --against int --against bool", "`--against` is given"),
        ("-e 1 --goal both.xi", "cannot be used with"),
    ] {
        let ran = folder.derive(&format!("grade class --require a.proof {options}"));
        assert!(ran.status == 2 && ran.stderr.contains(words), "{options}: {}", ran.stderr);
        assert!(!folder.path("out").exists(), "{options}");
    }

    let same_goal = folder.derive("grade class --require a.proof -e 1 -e 1 --out unused --out out");
    assert!(same_goal.stdout.contains("1 accepted") && folder.path("out").exists(), "{}", same_goal.stderr);
    assert_eq!(folder.derive("check -e '1 + true' -e 1").status, 0);
}
