//! Holds today's `derive` to what is released. The files are described in `tests/released/README.md`.

use std::path::Path;
use std::process::{ExitCode, Stdio};

use serde_json::Value;

use crate::support::{Folder, Run, command, project, run};

/// Fields whose wording or numbering may improve. The others keep their values.
const FREE_FIELDS: [&str; 2] = ["message", "premise"];
/// Lists whose items may come and go, but keep their fields.
const FREE_LISTS: [&str; 5] = ["nodes", "legend", "help", "notes", "premises"];

/// For each release, the folder of its `commands.txt` and `answers.txt`, and the one that they are run in.
const FIRST: [&str; 2] = [".", "examples"];
const SECOND: [&str; 2] = ["fee3da5", "fee3da5"];

/// A copy of the released files, to run one release's commands in.
struct Release {
    copy: Folder,
    lists: &'static str,
    working_folder: &'static str,
}

impl Release {
    fn new([lists, working_folder]: [&'static str; 2]) -> Self {
        let copy = Folder::with(&[]);
        for name in files_in(&project().join("tests/released")) {
            copy.write(&name, std::fs::read(project().join("tests/released").join(&name)).unwrap());
        }
        Self { copy, lists, working_folder }
    }

    fn list(&self, name: &str) -> String {
        self.copy.read(&format!("{}/{name}", self.lists))
    }

    fn derive(&self, line: &str) -> Run {
        run(command(&self.copy.path(self.working_folder), line).stdin(Stdio::null()))
    }
}

fn files_in(folder: &Path) -> Vec<String> {
    let entries = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter().map(Result::unwrap);
    let files = entries.filter(|entry| entry.file_type().is_file());
    files.map(|file| file.path().strip_prefix(folder).unwrap().to_str().unwrap().replace('\\', "/")).collect()
}

#[test]
fn every_command_line_keeps_its_exit_status() {
    for release in [FIRST, SECOND].map(Release::new) {
        for entry in release.list("commands.txt").lines() {
            let (status, line) = entry.split_once(' ').unwrap();
            let ran = release.derive(line);
            assert_eq!(ran.status.to_string(), status, "{line}\n{}", ran.stderr);
            // Wrong usage exits with 2 as well, and must not pass for a limit or an unreadable file.
            assert_eq!(ran.stderr.contains("Usage:"), line == "--no-such-flag", "{line}");
        }
    }
}

/// Whether `now` has all the fields of `released` with their types, and unless `is_free` with their values.
fn keeps(released: &Value, now: &Value, is_free: bool) -> bool {
    match (released, now) {
        (Value::Object(fields), Value::Object(own)) => fields.iter().all(|(name, value)| {
            let is_free = is_free || FREE_FIELDS.contains(&&**name) || FREE_LISTS.contains(&&**name);
            own.get(name).is_some_and(|own| keeps(value, own, is_free))
        }),
        (Value::Array(items), Value::Array(own)) if is_free => {
            items.iter().all(|item| own.iter().any(|own| keeps(item, own, true)))
        }
        (Value::Array(items), Value::Array(own)) => {
            items.len() == own.len() && items.iter().zip(own).all(|(item, own)| keeps(item, own, false))
        }
        _ if is_free => std::mem::discriminant(released) == std::mem::discriminant(now),
        _ => released == now,
    }
}

#[test]
fn json_keeps_its_fields() {
    for release in [FIRST, SECOND].map(Release::new) {
        let answers = release.list("answers.txt");
        for pair in answers.lines().collect::<Vec<_>>().chunks(2) {
            let (line, released) = (pair[0], serde_json::from_str(pair[1]).unwrap());
            let ran = release.derive(line);
            assert_eq!(ran.stdout.lines().count(), 1, "{line}");
            assert!(
                keeps(&released, &ran.json(), false),
                "{line}\nreleased: {released}\nnow: {}",
                ran.stdout
            );
        }
    }
}

#[test]
fn what_graders_read_keeps_its_form() {
    let release = Release::new(FIRST);
    release
        .derive("grade xi/gcd.xi xi/rejected-several.xi --gradescope out/results.json --junit out/junit.xml");
    let written = |name: &str| release.copy.read(&format!("examples/out/{name}"));
    let header = "\u{feff}file,system,verdict,errors,rule,line,message,report\r\n";
    assert!(written("summary.csv").starts_with(&format!("{header}gcd.xi,xi,accept,0,,,,\r\n")));
    assert!(written("index.html").contains("href=\"reports/rejected-several.xi.html\""));
    assert!(written("reports/rejected-several.xi.html").contains("valeus"));
    let results = serde_json::json!({ "score": 1, "tests": [
        { "name": "gcd.xi", "status": "passed", "score": 1, "max_score": 1 },
        { "name": "rejected-several.xi", "status": "failed", "score": 0, "max_score": 1 },
    ] });
    assert!(keeps(&results, &serde_json::from_str(&written("results.json")).unwrap(), false));
    assert!(written("junit.xml").contains("<failure type=\"reject-type\""));
    let annotations = release.derive("check --github xi/rejected-several.xi").stdout;
    assert!(
        annotations.contains("::error file=xi/rejected-several.xi,line=4,endLine=4,col=20,endColumn=25,")
    );
    assert_eq!(release.derive("run plc/countdown.plc").stdout, "2\n1\n[1; 2] : [Int]\n");
}

#[test]
fn the_table_of_students_and_the_paths_of_reports_stay() {
    let release = Release::new(SECOND);
    release
        .derive("grade class --system rules/stlc.rules -e '1 + 2' --require sum.proof --require other.proof");

    // Columns may be added at the end.
    let (released, now) = (release.list("students.csv"), release.copy.read("fee3da5/out/students.csv"));
    assert_eq!(released.lines().count(), now.lines().count());
    for (released, now) in released.lines().zip(now.lines()) {
        assert!(format!("{now},").starts_with(&format!("{released},")), "released: {released}\nnow: {now}");
    }

    let reports = ["ada/other", "ben/other", "ben/sum", "cy/other", "cy/sum"];
    let reports = reports.map(|name| format!("{name}.proof.html"));
    assert_eq!(files_in(&release.copy.path("fee3da5/out/reports")), reports);
}

#[test]
fn a_stored_package_is_upgraded_and_a_stored_job_fills_the_same_entries() {
    let release = Release::new(SECOND);
    let cache = release.copy.path("fee3da5/project/derive-cache");
    let stored = files_in(&cache);
    assert_eq!(release.derive("package project").stdout.matches("wrote ").count(), 3);

    for is_lost in [false, true] {
        if is_lost {
            std::fs::remove_dir_all(&cache).unwrap();
        }
        for document in ["notes.derive", "sheet.typ"] {
            let ran = release.derive(&format!("handout project/{document}"));
            assert_eq!(ran.status, 0, "{}", ran.stderr);
        }
        assert_eq!(files_in(&cache), stored);
    }
}

#[test]
fn the_library_keeps_its_three_items() {
    let _: fn() -> ExitCode = derive::main;
    let check: fn(&str, &str, &str) -> Option<derive::Checked> = derive::check;
    let is_accepted: fn(&derive::Checked) -> bool = derive::Checked::is_accepted;
    let [report, json]: [fn(&derive::Checked) -> String; 2] =
        [derive::Checked::report, derive::Checked::json];
    assert!(check("no-such-system", "a", "").is_none());
    // A result may go to another thread, and be read from several.
    let checked = std::thread::spawn(move || check("plc", "a.plc", "1 + true").unwrap()).join().unwrap();
    assert!(!std::thread::scope(|scope| scope.spawn(|| is_accepted(&checked)).join().unwrap()));
    assert!(report(&checked).contains("a.plc:1:5"));
    assert_eq!(serde_json::from_str::<Value>(&json(&checked)).unwrap()["verdict"], "reject-type");
}

/// `test_released.py` compiles and opens what they give.
#[test]
fn every_template_that_a_user_edited_still_takes_effect() {
    let release = Release::new(FIRST);
    for name in files_in(&release.copy.path("templates")) {
        let options = match name.split_once('/').unwrap() {
            ("latex", "bussproofs.tex") => "--latex --style bussproofs",
            ("latex", "mathpartir.tex") => "--latex --style mathpartir",
            ("latex", "slides.tex" | "frame.tex") => "--latex --slides",
            ("latex" | "typst", "fragment.tex" | "fragment.typ") => &format!("--{} --fragment", &name[..5]),
            (format, _) => &format!("--{format}"),
        };
        let own = format!("own-{}", name.replace('/', "-"));
        let edited = format!("/* edited */\n{}", release.copy.read(&format!("templates/{name}")));
        release.copy.write(&format!("examples/{own}/{name}"), edited);
        let written = if name.starts_with("grade/") {
            let line = format!("grade xi --feedback verdict --junit out/junit.xml --templates {own}");
            assert_eq!(release.derive(&line).status, 0, "{name}");
            let files = ["index.html", "junit.xml", "reports/rejected-several.xi.html"];
            files.map(|file| release.copy.read(&format!("examples/out/{file}"))).concat()
        } else {
            release.derive(&format!("xi/rejected-several.xi {options} --templates {own}")).stdout
        };
        assert!(written.contains("/* edited */"), "{name}");
    }
}

#[test]
fn the_templates_of_plain_latex_and_of_the_package_still_take_effect() {
    let release = Release::new(SECOND);
    for name in files_in(&release.copy.path("fee3da5/templates")) {
        let folder = format!("edited-{}", name.replace('/', "-"));
        let edited = format!("/* edited */\n{}", release.copy.read(&format!("fee3da5/templates/{name}")));
        release.copy.write(&format!("fee3da5/{folder}/{name}"), edited);

        let plain = |options: &str| format!("programs/half.xi --plain {options} -o a.tex");
        let (job, result): (&str, &str) = match name.split_once('/').unwrap() {
            ("plain", "document.tex") => (&plain(""), "a.tex"),
            ("plain", "fragment.tex") => (&plain("--fragment"), "a.tex"),
            ("plain", style) => (&plain(&format!("--style {}", style.trim_end_matches(".tex"))), "a.tex"),
            ("package", "tree.tex") => {
                ("handout project/notes.derive", "project/derive-cache/6A0627C8E2B413450B008AEC6E7B2995.tex")
            }
            ("package", file) => ("package new", &format!("new/{file}")),
            ("latex", _) => ("package new", "new/derive.sty"),
            _ => ("package new", "new/derive.typ"),
        };
        assert_eq!(release.derive(&format!("{job} --templates {folder}")).status, 0, "{name}");
        assert!(release.copy.read(&format!("fee3da5/{result}")).contains("/* edited */"), "{name}");
    }
}
