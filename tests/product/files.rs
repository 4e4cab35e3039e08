//! Files as editors save them and as people paste them.

use encoding_rs::{WINDOWS_1250, WINDOWS_1252};

use crate::support::{Folder, project};

/// A rejected example of each language, and how a comment is written in it.
const EXAMPLES: [(&str, &str); 4] = [
    ("xi/rejected-several.xi", "// …"),
    ("ddlang/rejected-statement.ddl", "{- … -}"),
    ("plc/rejected-result.plc", "(* … *)"),
    ("earth/rejected-branches.earth", "(* … *)"),
];

fn example(path: &str) -> String {
    std::fs::read_to_string(project().join("examples").join(path)).unwrap()
}

/// Ways to save a text that must all read the same.
fn forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{text}");
    vec![
        ("a BOM", marked.clone().into()),
        ("UTF-16 LE", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16 BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("UTF-16 without a BOM", text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no last newline", text.trim_end().into()),
    ]
}

#[test]
fn every_form_of_a_program_gives_the_same_errors_in_the_same_places() {
    let folder = Folder::with(&[]);
    for (path, comment) in EXAMPLES {
        let extension = path.rsplit('.').next().unwrap();
        let errors = |extension: &str, bytes: &[u8]| {
            folder.write(&format!("a.{extension}"), bytes);
            let answer = folder.derive(&format!("check --json a.{extension}")).json();
            assert_eq!(answer["verdict"], "reject-type", "{path}: {answer}");
            let all = answer["diagnostics"].as_array().unwrap().iter();
            all.map(|error| ["rule", "line", "column", "end_column"].map(|field| error[field].clone()))
                .collect::<Vec<_>>()
        };
        let with = |remark| format!("{}\n{}", comment.replace('…', remark), example(path));
        let text = with("plain");
        let expected = errors(extension, text.as_bytes());
        let others = [
            ("tabs", text.replace(' ', "\t").into()),
            ("no-break spaces", text.replace(' ', "\u{a0}").into()),
            ("Windows-1250", WINDOWS_1250.encode(&with("długość")).0.into()),
            ("Windows-1252", WINDOWS_1252.encode(&with("año")).0.into()),
        ];
        for (form, bytes) in forms(&text).into_iter().chain(others) {
            assert_eq!(errors(extension, &bytes), expected, "{path} with {form}");
        }
        assert_eq!(errors(&extension.to_uppercase(), text.as_bytes()), expected, "{path}");
    }
}

#[test]
fn every_form_of_an_interface_is_read() {
    let folder = Folder::with(&[("a.xi", "use shapes f(): int { return area(2) }")]);
    for (form, bytes) in forms("// Squares.\narea(side: int): int\n") {
        folder.write("shapes.ixi", bytes);
        assert_eq!(folder.derive("check a.xi").status, 0, "{form}");
    }
}

#[test]
fn every_form_of_a_handout_is_expanded_and_placed() {
    let documents = [
        ("a.tex", "Text.\n\\begin{derive} --system plc\n1 + true\n\\end{derive}\n"),
        ("a.typ", "Text.\n```derive --system plc\n1 + true\n```\n"),
        ("a.md", "Text.\n```derive --system plc\n1 + true\n```\n"),
    ];
    let folder = Folder::with(&[]);
    for (name, text) in documents {
        for ((form, wrong), (_, right)) in forms(text).into_iter().zip(forms(&text.replace("true", "2"))) {
            folder.write(name, wrong);
            let ran = folder.derive(&format!("handout {name}"));
            assert!(ran.status == 1 && ran.stderr.contains(&format!("{name}:3:5")), "{form}: {}", ran.stderr);
            folder.write(name, right);
            assert_eq!(folder.derive(&format!("handout {name}")).status, 0, "{name} with {form}");
        }
    }
}

#[test]
fn a_file_that_is_no_program_is_named_for_what_it_is() {
    let files = [
        ("a.xi", "%PDF-1.7", 2, "a PDF document"),
        ("a.ddl", "PK\x03\x04", 2, "a ZIP archive"),
        ("a.txt", "1", 2, "the extension `.txt` names no language"),
        ("b.xi", "f(): int[] { return “hi” }", 1, "curly"),
        ("b.ddl", "fun f(n: int) ret c: char c := ‘a’ end fun", 1, "curly"),
    ];
    for (name, text, status, words) in files {
        let ran = Folder::with(&[(name, text)]).derive(&format!("check {name}"));
        let said = ran.stdout + &ran.stderr;
        assert!(ran.status == status && said.contains(words), "{name}: {said}");
    }
}

#[test]
fn carets_line_up_under_tabs_and_wide_characters() {
    let folder = Folder::with(&[("a.xi", "f() {\n\ta: int[] = \"漢字\" + true\n}")]);
    let report = folder.derive("check a.xi").stdout;
    let column = |mark: &str| {
        let line = report.lines().skip(1).find(|line| line.contains(mark)).unwrap();
        unicode_width::UnicodeWidthStr::width(&line[..line.find(mark).unwrap()])
    };
    assert_eq!(column("true"), column("^^^^"), "{report}");
}

#[test]
fn an_error_in_a_very_long_line_is_shown_with_its_surroundings() {
    let folder = Folder::with(&[("a.plc", &format!("{}1 + true", " ".repeat(20_000)))]);
    let report = folder.derive("check a.plc").stdout;
    assert!(report.contains("--> a.plc:1:20005\n  |\n1 | ") && report.len() < 2000, "{report}");
}

#[cfg(unix)]
#[test]
fn a_signal_during_a_write_leaves_only_whole_files() {
    use std::io::Write;
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Command, Stdio};

    // Equal statements would share their trees, and be written too quickly.
    let statements: String =
        (0..2000).map(|number| format!("{{ n: int = {number} + 2 * {number} }}\n")).collect();
    let program = format!("f() {{\n{statements}}}");
    for signal in [2, 15] {
        let folder = Folder::with(&[("long.xi", &program)]);
        std::fs::create_dir(folder.path("out")).unwrap();
        let written =
            || Vec::from_iter(folder.path("out").read_dir().unwrap().map(|file| file.unwrap().path()));

        // It goes on watching, so the signal always finds it. The shell is started ahead, since a write is short.
        let mut derive = crate::support::command(&folder.path(""), "long.xi --watch -o out/long.json");
        let mut derive = derive.stderr(Stdio::null()).spawn().unwrap();
        let script = format!("read line; kill -{signal} {}", derive.id());
        let mut shell = Command::new("sh").args(["-c", &script]).stdin(Stdio::piped()).spawn().unwrap();
        while written().is_empty() {
            assert!(derive.try_wait().unwrap().is_none());
        }
        shell.stdin.take().unwrap().write_all(b"\n").unwrap();

        assert!(shell.wait().unwrap().success());
        assert_eq!(derive.wait().unwrap().signal(), Some(signal));
        assert_eq!(written(), [folder.path("out/long.json")]);
        assert!(folder.read("out/long.json").ends_with("}\n"));
    }
}
