//! Holds today's `derive` to what is released. The files are described in `tests/released/README.md`.

use std::path::Path;
use std::process::{ExitCode, Stdio};

use serde_json::Value;

use crate::support::{Folder, Run, command, project, run};

/// Fields whose wording or numbering may improve. The others keep their values.
const FREE_FIELDS: [&str; 2] = ["message", "premise"];
/// Lists whose items may come and go, but keep their fields.
const FREE_LISTS: [&str; 5] = ["nodes", "legend", "help", "notes", "premises"];

/// A copy of the released files, to run commands in.
struct Release(Folder);

impl Release {
    fn new() -> Self {
        let folder = Folder::with(&[]);
        for name in files_in(&project().join("tests/released")) {
            folder.write(&name, std::fs::read(project().join("tests/released").join(&name)).unwrap());
        }
        Self(folder)
    }

    fn derive(&self, line: &str) -> Run {
        run(command(&self.0.path("examples"), line).stdin(Stdio::null()))
    }
}

fn files_in(folder: &Path) -> Vec<String> {
    let entries = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter().map(Result::unwrap);
    let files = entries.filter(|entry| entry.file_type().is_file());
    files.map(|file| file.path().strip_prefix(folder).unwrap().to_str().unwrap().replace('\\', "/")).collect()
}

#[test]
fn every_command_line_keeps_its_exit_status() {
    let release = Release::new();
    for entry in release.0.read("commands.txt").lines() {
        let (status, line) = entry.split_once(' ').unwrap();
        let ran = release.derive(line);
        assert_eq!(ran.status.to_string(), status, "{line}\n{}", ran.stderr);
        // Wrong usage exits with 2 as well, and must not pass for a limit or an unreadable file.
        assert_eq!(ran.stderr.contains("Usage:"), line == "--no-such-flag", "{line}");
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
    let release = Release::new();
    let answers = release.0.read("answers.txt");
    for pair in answers.lines().collect::<Vec<_>>().chunks(2) {
        let (line, released) = (pair[0], serde_json::from_str(pair[1]).unwrap());
        let ran = release.derive(line);
        assert_eq!(ran.stdout.lines().count(), 1, "{line}");
        assert!(keeps(&released, &ran.json(), false), "{line}\nreleased: {released}\nnow: {}", ran.stdout);
    }
}

#[test]
fn what_graders_read_keeps_its_form() {
    let release = Release::new();
    release
        .derive("grade xi/gcd.xi xi/rejected-several.xi --gradescope out/results.json --junit out/junit.xml");
    let written = |name: &str| release.0.read(&format!("examples/out/{name}"));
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
    let release = Release::new();
    for name in files_in(&release.0.path("templates")) {
        let options = match name.split_once('/').unwrap() {
            ("latex", "bussproofs.tex") => "--latex --style bussproofs",
            ("latex", "mathpartir.tex") => "--latex --style mathpartir",
            ("latex", "slides.tex" | "frame.tex") => "--latex --slides",
            ("latex" | "typst", "fragment.tex" | "fragment.typ") => &format!("--{} --fragment", &name[..5]),
            (format, _) => &format!("--{format}"),
        };
        let own = format!("own-{}", name.replace('/', "-"));
        let edited = format!("/* edited */\n{}", release.0.read(&format!("templates/{name}")));
        release.0.write(&format!("examples/{own}/{name}"), edited);
        let written = if name.starts_with("grade/") {
            let line = format!("grade xi --feedback verdict --junit out/junit.xml --templates {own}");
            assert_eq!(release.derive(&line).status, 0, "{name}");
            let files = ["index.html", "junit.xml", "reports/rejected-several.xi.html"];
            files.map(|file| release.0.read(&format!("examples/out/{file}"))).concat()
        } else {
            release.derive(&format!("xi/rejected-several.xi {options} --templates {own}")).stdout
        };
        assert!(written.contains("/* edited */"), "{name}");
    }
}
