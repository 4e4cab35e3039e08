//! Rule files in each command and format.

use crate::support::{Folder, derive, project};

fn shipped(name: &str) -> String {
    std::fs::read_to_string(project().join("examples/rules").join(name)).unwrap()
}

#[test]
fn each_shipped_file_passes_its_own_check_and_each_program_does_what_its_name_says() {
    let files = walkdir::WalkDir::new(project().join("examples/rules")).into_iter().map(Result::unwrap);
    let mut count = 0;
    for file in files.filter(|entry| entry.path().is_file()) {
        let path = file.path().strip_prefix(project()).unwrap().to_str().unwrap().replace('\\', "/");
        let run = derive(&format!("{} {path}", if path.ends_with(".rules") { "rules" } else { "check" }));
        assert_eq!((run.status, run.stderr.as_str()), (path.contains("rejected").into(), ""), "{path}");
        count += 1;
    }
    assert!(count > 35);
}

#[test]
fn the_reports_are_as_they_were() {
    let names = ["argument.lam", "field.rec", "call.fj", "open.ul", "unset.imp", "middle.nd", "parameter.ml"];
    let reports = names.map(|name| derive(&format!("examples/rules/rejected-{name}")).stdout);
    insta::assert_snapshot!(reports.join("\n"));
}

#[test]
fn the_tutorial_works_as_it_is_written() {
    let page = std::fs::read_to_string(project().join("docs/rule-files.md")).unwrap();
    let blocks = |kind: &'static str| page.split(kind).skip(1).map(|rest| rest.split("```").next().unwrap());
    let files: Vec<_> = ["tiny.rules", "week2.rules"].into_iter().zip(blocks("```rules\n")).collect();
    let folder = Folder::with(&files);
    folder.write("answer.tiny", "1 + 2");
    folder.write("submissions/a.tiny", "1 + 2");
    for line in blocks("```sh\n").flat_map(str::lines) {
        let run = folder.derive(line.strip_prefix("derive ").unwrap());
        assert_eq!(run.status, i32::from(line.contains("fails")), "{line}\n{}", run.stderr);
        assert!(!run.stderr.contains("warning"), "{line}\n{}", run.stderr);
    }
    assert_eq!(folder.derive("run --system week2.rules -e 'let y = 2 in y + y + 1'").stdout, "5 : int\n");
}

#[test]
fn a_new_file_works_and_replaces_none() {
    let folder = Folder::with(&[("first.mini", "let x = 1 in x < 2 // true")]);
    assert_eq!(folder.derive("new mini").stdout, "mini.rules\n");
    let checked = folder.derive("rules mini.rules");
    assert_eq!((checked.status, checked.stderr.as_str()), (0, ""));
    assert_eq!(folder.derive("check first.mini").stdout, "first.mini: accepted, with type bool\n");
    folder.write("mini.rules", "mine");
    assert_eq!((folder.derive("new mini").status, folder.read("mini.rules").as_str()), (2, "mine"));
}

#[test]
fn a_rule_file_beside_a_program_is_found_unless_several_claim_it() {
    let folder =
        Folder::with(&[("week/stlc.rules", &shipped("stlc.rules")), ("week/a.lam", "1"), ("b.lam", "1")]);
    assert_eq!(folder.derive("check --json week/a.lam").json()["system"], "stlc");
    assert_eq!(folder.derive("check b.lam").status, 2);
    folder.write("week/copy.rules", shipped("stlc.rules"));
    assert!(folder.derive("check week/a.lam").stdout.contains("claim `.lam`"));
}

#[test]
fn a_submission_cannot_bring_its_own_rules() {
    let lenient = "extension lam\nx ::= <name>\njudgment x ok\n--- Any\nx ok\nprogram x means x ok\n";
    let stlc = shipped("stlc.rules");
    let folder = Folder::with(&[
        ("stlc.rules", &stlc),
        ("class/a/mine.rules", lenient),
        ("class/a/one.lam", "y"),
        ("class/b/one.lam", "1"),
    ]);
    assert_eq!(folder.derive("check class/a/one.lam").status, 0);
    folder.derive("grade class/a/one.lam");
    assert!(folder.read("out/summary.csv").contains("unreadable"));
    assert_eq!(folder.derive("grade class --system stlc.rules").status, 0);
    let table = folder.read("out/summary.csv");
    assert!(
        table.contains("a/one.lam,stlc,reject-type") && table.contains("b/one.lam,stlc,accept"),
        "{table}"
    );
    assert_eq!(table.lines().count(), 3);
}

#[test]
fn no_output_replaces_a_rule_file() {
    let folder =
        Folder::with(&[("stlc.rules", &shipped("stlc.rules")), ("records.rules", &shipped("records.rules"))]);
    for line in
        ["--system records.rules -e 1 --latex -o stlc.rules", "rules records.rules --latex -o stlc.rules"]
    {
        assert_eq!((folder.derive(line).status, folder.read("stlc.rules")), (2, shipped("stlc.rules")));
    }
}

#[test]
fn parts_omissions_and_exercises_work() {
    let tree = |options: &str| derive(&format!("examples/rules/twice.lam {options}")).stdout;
    let part = derive("examples/rules/twice.lam --at 3:25 --json").json();
    assert!(part["nodes"][0]["judgment"].as_str().unwrap().ends_with("⊢ y + 1 : int"), "{part}");
    assert!(!tree("--hide contexts").contains('⊢') && !tree("--hide conditions").contains("(f) ="));
    assert!(tree("").contains("T-Add") && !tree("--hide T-Fun").contains("T-Add"));
    let quiz = derive("--system examples/rules/copl/EvalML1.rules -e '3 + 5' --exercise types").stdout;
    assert!(quiz.contains("3 + 5 evalto") && quiz.contains("____"), "{quiz}");
    let given =
        derive("check --system examples/rules/stlc.rules -e 'f 1' --given 'f : int -> bool' --against int");
    assert!(given.stdout.contains("`f 1` has type `bool`, but the goal asks for `int`"), "{}", given.stdout);
}

#[test]
fn big_steps_and_small_steps_agree_and_a_trace_has_each_step_in_order() {
    let [big, small] =
        ["--eval", "--trace"].map(|way| derive(&format!("examples/rules/sum.imp {way} --json")).json());
    assert_eq!(big["value"], "{i ↦ 0, sum ↦ 3}");
    assert_eq!(small["value"], "⟨skip, {i ↦ 0, sum ↦ 3}⟩");
    let trace = derive("examples/rules/not.ul --trace --json").json();
    let node =
        |id: &serde_json::Value| trace["nodes"][id.as_u64().unwrap() as usize]["judgment"].as_str().unwrap();
    let steps = trace["nodes"][0]["premises"].as_array().unwrap().iter();
    let steps: Vec<_> = steps.map(|id| node(id).split_once(" → ").unwrap()).collect();
    assert_eq!((steps.len(), steps[2].1), (3, "λt. λf. f"));
    assert!(steps.windows(2).all(|pair| pair[0].1 == pair[1].0));
    assert_eq!(derive("examples/rules/twice.lam --trace").status, 2);
    assert_eq!(derive("run --json examples/rules/rejected-open.ul").json()["verdict"], "runtime-error");
}

#[test]
fn a_block_finds_its_rule_file_from_the_document() {
    let blocks =
        "```derive\n--system stlc.rules\nfun y : int => y\n```\n\n```derive\nrules stlc.rules T-App\n```\n";
    let folder = Folder::with(&[("notes/stlc.rules", &shipped("stlc.rules")), ("notes/week.md", blocks)]);
    let page = folder.derive("handout notes/week.md");
    assert!(
        page.status == 0 && page.stdout.contains("T-Fun") && page.stdout.contains("T-App"),
        "{}",
        page.stderr
    );
}

#[test]
fn a_rule_file_is_read_in_any_encoding_and_layout() {
    let text = shipped("stlc.rules");
    let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let ascii = text
        .replace('Γ', "Gamma")
        .replace('τ', "tau")
        .replace('σ', "sigma")
        .replace('⊢', "|-")
        .replace("∅ ", "");
    let flush: Vec<_> = text.lines().map(str::trim_start).collect();
    let forms = [
        text.replace('\n', "\r\n"),
        text.replace("    ", "\t"),
        text.replace('\n', " \n"),
        ascii,
        flush.join("\n"),
    ];
    let (folder, expected) = (Folder::with(&[]), derive("examples/rules/twice.lam").stdout);
    folder.write("twice.lam", shipped("twice.lam"));
    for bytes in forms.map(String::into_bytes).into_iter().chain([utf16]) {
        folder.write("stlc.rules", &bytes);
        assert_eq!(folder.derive("twice.lam").stdout, expected, "{}", String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn the_authors_symbols_stay_text() {
    let rules = "system s \"<i>$0\"\ne ::= a | e $ e | e ` e  left\n > <b> e | \\input e\njudgment e $0 \"<u>\"\n--- <s>%\ne $0 <u>\n";
    let folder = Folder::with(&[("odd.rules", rules)]);
    let show = |format: &str| {
        folder.derive(&format!(r"--system odd.rules -e '<b> \input a $ a ` a $0 <u>' {format}"))
    };
    assert!(
        show("").stdout.contains(r"<b> \input a $ a ` a $0 <u>"),
        "{}{}",
        show("").stdout,
        show("").stderr
    );
    for page in [show("--html").stdout, folder.derive("rules odd.rules --html").stdout] {
        assert!(page.contains("&lt;b&gt;") && ["<i>$", "<s>", "<u>"].iter().all(|tag| !page.contains(tag)));
    }
    assert!(!show("--latex").stdout.contains(r"\input"));
}

#[test]
fn a_narrow_space_of_unicode_is_one_blank() {
    let sheet = |blank: &str| {
        let [base, extending] = ["stlc.rules", "records.rules"].map(|name| shipped(name).replace(' ', blank));
        let folder =
            Folder::with(&[("stlc.rules", &base), ("records.rules", &extending), ("a.lam", "1 + 2")]);
        assert_eq!(folder.derive("check a.lam").status, 0, "{blank:?}");
        let ran = folder.derive("rules records.rules");
        (ran.status, ran.stdout, ran.stderr)
    };
    for blank in ["\u{a0}", "\u{2002}", "\u{2009}", "\u{202f}"] {
        assert_eq!(sheet(blank), sheet(" "), "{blank:?}");
    }
}

#[test]
fn an_em_space_parts_premises() {
    let rules =
        "e ::= o | (e, e)\njudgment e ok\n\n--- O\no ok\n\ne1 ok\u{2003}e2 ok\n--- Pair\n(e1, e2) ok\n";
    assert_eq!(Folder::with(&[("a.rules", rules)]).derive("check --system a.rules -e '(o, o) ok'").status, 0);
}

#[test]
fn a_tab_parts_the_words_of_a_class_and_of_an_extension() {
    let rules = "extension\tset\nx ::= <lowercase\tname>\nS ::= <set\tx>\njudgment S has x\n\
                 program x\tmeans x has x\n\n--- Has\nS, x has x\n";
    assert_eq!(Folder::with(&[("a.rules", rules), ("a.set", "apple")]).derive("check a.set").status, 0);
}

#[test]
fn no_format_passes_a_control_character_on() {
    let rules = "system s¤ \"Title¤\"\ncomment \"//\"\ne \"noun¤\" ::= yes | no | not e\n\
                 judgment e holds \"What¤ it says.\"\nprogram e means e holds\n\n\
                 --- Yes¤\nyes holds\nholds yes // ¤\nfails yes // ¤\n\n\
                 e holds\n--- Not¤ \"Why¤.\"\nnot e holds\n";
    for (control, code) in [("\u{1b}", "U+001B"), ("\u{9b}", "U+009B"), ("\u{202e}", "U+202E")] {
        let folder = Folder::with(&[("a.rules", &rules.replace('¤', control))]);
        let documents =
            ["", "--latex", "--latex --plain", "--typst", "--html"].into_iter().flat_map(|format| {
                ["rules a.rules", "rules a.rules 'Yes<{code}>'", "--system a.rules -e 'not no'"]
                    .map(|job| format!("{} {format}", job.replace("{code}", code)))
            });
        let trees = ["--dot", "--json", "--proof"].map(|format| format!("--system a.rules -e yes {format}"));

        for line in documents.chain(trees) {
            let ran = folder.derive(&line);
            assert!(ran.stdout.contains(code), "{line}\n{}", ran.stderr);
            assert!(!(ran.stdout + &ran.stderr).contains(control), "{line}");
        }
        assert!(folder.derive("rules a.rules").stderr.contains("this example should fail"));
    }
}
