//! Grading what course sites export, and what a student must hand in.

use std::collections::BTreeSet;
use std::io::{Cursor, Write};

use serde_json::Value;
use zip::write::SimpleFileOptions;

use crate::support::{Folder, project};

const RIGHT: &str = "main() { x: int = 1 }";
const WRONG: &str = "main() { x: int = true }";
const USES: &str = "use util main() { x: int = twice(1) }";
const UTIL: &str = "twice(n: int): int";

fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive.start_file(*name, SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// The first columns of each row, with blanks between.
fn table(folder: &Folder, name: &str, columns: usize) -> Vec<String> {
    let mut reader = csv::Reader::from_path(folder.path(&format!("out/{name}.csv"))).unwrap();
    reader
        .records()
        .map(|row| row.unwrap().iter().take(columns).collect::<Vec<_>>().join(" ").trim_end().to_owned())
        .collect()
}

/// The students' table, which must be the same for the files in a folder and in a ZIP file.
fn students(files: &[(&str, &[u8])], options: &str, columns: usize) -> Vec<String> {
    let folder = Folder::with(&[]);
    files.iter().for_each(|(name, bytes)| folder.write(&format!("class/{name}"), bytes));
    folder.write("class.zip", zipped(files));
    let [unpacked, packed] = ["class", "class.zip"].map(|path| {
        let ran = folder.derive(&format!("grade {path} {options}"));
        assert_eq!(ran.status, 0, "{}", ran.stderr);
        table(&folder, "students", columns)
    });
    assert_eq!(unpacked, packed);
    packed
}

#[test]
fn canvas_names_are_undone_and_the_latest_upload_counts() {
    let own = zipped(&[("hw/main.xi", USES.as_bytes()), ("hw/lib/util.ixi", UTIL.as_bytes())]);
    let files: [(&str, &[u8]); 8] = [
        ("ann_11_901_main.xi", WRONG.as_bytes()),
        ("ann_11_950_main-1.xi", USES.as_bytes()),
        ("ann_11_951_util-2.ixi", UTIL.as_bytes()),
        ("bo_LATE_12_902_main.xi", USES.as_bytes()),
        ("cy_13_903_main.pdf", b"%PDF"),
        ("de_la_cruz_14_904_all of it.zip", &own),
        ("eve_15_text.html", b"sorry"),
        ("ann_16_905_main.xi", WRONG.as_bytes()),
    ];
    let expected = [
        "ann 11 1 1  0",
        "ann 16 0 1  0",
        "bo 12 0 1 yes 0",
        "cy 13 0 1  1",
        "de_la_cruz 14 1 1  0",
        "eve 15 0 1  1",
    ];
    assert_eq!(students(&files, "--require main.xi", 6), expected);
}

#[test]
fn a_number_may_end_a_canvas_name_or_start_its_file() {
    let files: [(&str, &[u8]); 6] = [
        ("group_1_5012_88104_main.xi", RIGHT.as_bytes()),
        ("group_2_LATE_5013_88105_main.xi", WRONG.as_bytes()),
        ("group_12_5014_text.html", b"sorry"),
        ("ida_5015_88106_20260417_notes.txt", b"see main"),
        ("ida_5015_88107_main.xi", RIGHT.as_bytes()),
        ("jo_7_88108_1_notes.txt", b"no time"),
    ];
    let expected = [
        "group_1 5012 1 1  0",
        "group_12 5014 0 1  1",
        "group_2 5013 0 1 yes 0",
        "ida 5015 1 1  0",
        "jo 7 0 1  1",
    ];
    assert_eq!(students(&files, "--require main.xi", 6), expected);
}

#[test]
fn moodle_names_a_folder_or_a_file() {
    let own = zipped(&[("main.xi", RIGHT.as_bytes())]);
    let files: [(&str, &[u8]); 6] = [
        ("Żaneta Nowak_21_assignsubmission_file_/main.xi", USES.as_bytes()),
        ("Żaneta Nowak_21_assignsubmission_file_/util.ixi", UTIL.as_bytes()),
        ("B. Two_22_assignsubmission_file/hw.zip", &own),
        ("C Three_23_assignsubmission_file_main.xi", USES.as_bytes()),
        ("C Three_23_assignsubmission_onlinetext_/onlinetext.html", b""),
        ("D Four_24_assignsubmission_file_essay.docx", b""),
    ];
    assert_eq!(
        students(&files, "", 4),
        ["B. Two 22 1 1", "C Three 23 0 1", "D Four 24 0 0", "Żaneta Nowak 21 1 1"]
    );
}

#[test]
fn gradescope_lists_the_submitters() {
    let metadata = "---\nsubmission_1:\n  :submitters:\n  - :name: One\n    :sid: '007'\n  - :name: Two\n    :sid: 8\n  :created_at: 2026-01-05 10:00:00.000000000 Z\nsubmission_2:\n  :submitters:\n  - :name: Three\n    :sid:\n";
    let files: [(&str, &[u8]); 2] = [
        ("export/submission_metadata.yml", metadata.as_bytes()),
        ("export/submission_1/src/main.xi", RIGHT.as_bytes()),
    ];
    assert_eq!(students(&files, "--require main.xi", 4), ["One 007 1 1", "Two 8 1 1", "Three  0 1"]);
}

#[test]
fn in_plain_folders_an_interface_is_only_its_students() {
    let files: [(&str, &[u8]); 4] = [
        ("one/main-1.xi", USES.as_bytes()),
        ("one/util-1.ixi", UTIL.as_bytes()),
        ("two/main.xi", USES.as_bytes()),
        ("three/a.txt", b""),
    ];
    assert_eq!(students(&files, "", 4), ["one  1 1", "three  0 0", "two  0 1"]);
}

fn results(files: &[(&str, &str)], line: &str) -> Value {
    let folder = Folder::with(files);
    folder.derive(&format!("grade {line} --gradescope results.json"));
    serde_json::from_str(&folder.read("results.json")).unwrap()
}

#[test]
fn only_a_required_file_scores_and_only_once() {
    let padded = results(
        &[("s/sort.xi", WRONG), ("s/1.xi", ""), ("s/a/sort.xi", RIGHT), ("s/b/sort.xi", RIGHT)],
        "s --require sort.xi",
    );
    assert_eq!((&padded["score"], padded["tests"].as_array().unwrap().len()), (&0.into(), 1));
    for (name, text, words) in [
        ("Sort.xi", RIGHT, "there is `Sort.xi`"),
        ("sort.xi.txt", RIGHT, "`sort.xi.txt`"),
        ("sort.xi", " // later\n", "is empty"),
        ("x.pdf", "", "is missing"),
    ] {
        let test = &results(&[(&format!("s/{name}"), text)], "s --require sort.xi")["tests"][0];
        assert!(
            test["name"] == "sort.xi"
                && test["status"] == "failed"
                && test["output"].as_str().unwrap().contains(words),
            "{test}"
        );
    }
    assert!(results(&[], "nowhere --require sort.xi")["output"].as_str().unwrap().contains("no such file"));
}

#[test]
fn a_students_zip_file_past_a_bound_costs_only_that_student() {
    let nested = (0..4).fold(RIGHT.as_bytes().to_vec(), |inner, depth| {
        zipped(&[(if depth == 0 { "main.xi" } else { "in.zip" }, &inner)])
    });
    let blanks = vec![b' '; 12 << 20];
    let bomb = zipped(&[("a.xi", &blanks), ("b.xi", &blanks), ("c.xi", &blanks)]);
    let sly = zipped(&[("../../../main.xi", WRONG.as_bytes())]);
    let folder = Folder::with(&[("cut.zip", "PK")]);
    folder.write(
        "class.zip",
        zipped(&[
            ("deep.zip", &nested),
            ("large.zip", &bomb),
            ("broken.zip", b"PK"),
            ("sly.zip", &sly),
            ("fine/main.xi", RIGHT.as_bytes()),
        ]),
    );
    assert_eq!(folder.derive("grade class.zip --require main.xi").status, 0);
    assert_eq!(table(&folder, "students", 3), ["broken  0", "deep  0", "fine  1", "large  0", "sly  0"]);
    let summary = folder.read("out/summary.csv");
    assert!(
        ["damaged", "nest more than 3", "more than 32 MiB"].iter().all(|own| summary.contains(own)),
        "{summary}"
    );
    assert!(folder.path("out/reports/sly.zip/main.xi.html").exists());
    let refused = folder.derive("grade cut.zip");
    assert!(refused.status == 2 && refused.stderr.contains("damaged"), "{}", refused.stderr);
}

#[test]
fn derivations_are_graded_by_their_steps() {
    let folder = Folder::with(&[
        ("c/one/1.proof", "|- 1 + 2 : int by T-Add\n |- 1 : int by T-Int\n |- 2 : int by T-Int"),
        ("c/two/1.proof", "|- 1 + 2 : int by T-Add\n |- 1 : int by T-True\n |- 2 : int ?"),
        ("c/two/sum.lam", "1 + 2"),
        ("c/zero/1.proof", "|- 1 : int by T-Int"),
        ("sum.lam", "1 + 2"),
        ("stlc.rules", &std::fs::read_to_string(project().join("examples/rules/stlc.rules")).unwrap()),
    ]);
    assert_eq!(folder.derive("grade c --goal sum.lam").status, 0);
    assert_eq!(
        table(&folder, "students", 9),
        ["one  1 1  0 3 0 0", "two  0 1  0 1 1 1", "zero  0 1  0 0 1 0"]
    );
    assert!(folder.read("out/index.html").contains("T-True</button>"));
    assert!(folder.derive("grade c --system stlc.rules").stderr.contains("no goal is set"));
    assert_eq!(table(&folder, "students", 4), ["one  1 1", "two  1 2", "zero  1 1"]);
    assert_eq!(folder.derive("grade c --require 1.proof").status, 2);
}

#[test]
fn the_index_splits_syntax_errors_and_puts_likely_mistakes_first() {
    let folder = Folder::with(&[
        ("c/a/t.xi", "f() { x = }"),
        ("c/a/1.png", ""),
        ("c/a/2.png", ""),
        ("c/b/t.xi", "g() { y = ) }"),
        ("c/c/t.xi", "f() { x = 1"),
        ("c/d/t.xi.txt", RIGHT),
    ]);
    let note = folder.derive("grade c").stderr;
    assert!(note.contains("(1 .txt, 2 .png), of which d/t.xi.txt looks like a mistake"), "{note}");
    let index = folder.read("out/index.html");
    assert_eq!(index.matches(">syntax: ").count(), 2, "{index}");
}

#[test]
fn junit_has_the_student_as_its_class() {
    let folder = Folder::with(&[("s/a.b/main.xi", WRONG), ("s/two/main.xi", RIGHT)]);
    folder.derive("grade s --junit j.xml");
    assert!(["classname=\"a_b\"", "classname=\"two\""].iter().all(|own| folder.read("j.xml").contains(own)));
}

#[test]
fn each_files_first_annotation_comes_before_any_second() {
    let many = format!("main() {{\n{}}}", (0..12).map(|n| format!("x{n}: int = true\n")).collect::<String>());
    let printed = Folder::with(&[("p.xi", &many), ("q.xi", WRONG)]).derive("check --github p.xi q.xi").stdout;
    let lines: Vec<_> = printed.lines().collect();
    assert!(lines[1].contains("file=q.xi") && lines[13].starts_with("::notice::3 of 13 errors"), "{printed}");
}

#[test]
fn sections_are_no_students_but_a_student_with_two_copies_is_one() {
    let (right, wrong) = (RIGHT.as_bytes(), WRONG.as_bytes());
    let wrapped =
        [("hw/ann/a.xi", right), ("hw/bo/a.xi", wrong), ("hw/cy/b.txt", wrong), ("README.txt", wrong)];
    assert_eq!(students(&wrapped, "--require a.xi", 3), ["hw/ann  1", "hw/bo  0", "hw/cy  0"]);
    let sections = [("mon/ann/a.xi", right), ("mon/bo/src/a.xi", wrong), ("tue/ann/a.xi", wrong)];
    assert_eq!(students(&sections, "--require a.xi", 3), ["mon/ann  1", "mon/bo  0", "tue/ann  0"]);
    let copies = [("ann/new/a.xi", wrong), ("ann/old/a.xi", right), ("bo/a.xi", right)];
    assert_eq!(students(&copies, "--require a.xi", 3), ["ann  0", "bo  1"]);
}

#[test]
fn a_student_is_told_which_copy_counts() {
    for text in [WRONG, ""] {
        let test = &results(&[("s/a.xi", text), ("s/src/a.xi", RIGHT)], "s --require a.xi")["tests"][0];
        assert!(test["output"].as_str().unwrap().contains("also `src/a.xi`, but only `a.xi`"), "{test}");
    }
}

#[test]
fn a_goal_is_no_program() {
    let rules = std::fs::read_to_string(project().join("examples/rules/stlc.rules")).unwrap();
    let files = [("stlc.rules", &*rules), ("s/a.lam", "y : int |- y : ?"), ("s/b.lam", "1")];
    assert_eq!(results(&files, "s --system stlc.rules --require a.lam --require b.lam")["score"], 1);
}

#[test]
fn no_name_leads_out_of_the_reports_or_onto_another_report() {
    let folder = Folder::with(&[]);
    let (absolute, long) = (folder.path("absolute").display().to_string(), "ż".repeat(400));
    let names = [
        "../../../up",
        "..",
        ".",
        "",
        "/",
        &absolute,
        r"..\..\back",
        r"C:\drive",
        "zero\0byte",
        "lee",
        "LEE",
        "./lee",
        "lee/",
        "kim/../lee",
        "lee/main.xi.html",
        "submission_0",
        &format!("{long}1"),
        &format!("{long}2"),
        &"deep/".repeat(500),
    ];
    let entry = |(number, name): (usize, &&str)| {
        format!("submission_{}:\n  :submitters:\n  - :name: {}\n", number + 1, Value::from(*name))
    };
    let metadata = names.iter().enumerate().map(entry).collect::<String>()
        + "submission_0:\n  :submitters:\n  - :name: zoe\n";
    let files: [(&str, &[u8]); 3] = [
        ("submission_metadata.yml", metadata.as_bytes()),
        ("submission_0/main.xi", WRONG.as_bytes()),
        ("../../../slip/main.xi", WRONG.as_bytes()),
    ];
    folder.write("class.zip", zipped(&files));
    let ran = folder.derive("grade class.zip --require main.xi --out a/b/c/out");
    assert!(ran.status == 0 && !ran.stderr.contains("warning"), "{}", ran.stderr);

    let out = folder.path("a/b/c/out");
    let mut summary = csv::Reader::from_path(out.join("summary.csv")).unwrap();
    let reports: Vec<_> = summary.records().map(|row| row.unwrap()[7].to_owned()).collect();
    let distinct: BTreeSet<_> = reports.iter().map(|report| report.to_lowercase()).collect();
    assert_eq!(distinct.len(), names.len() + 2, "{reports:?}");

    let others = ["index.html", "summary.csv", "students.csv"];
    let listed = reports.iter().map(String::as_str).chain(others).map(|name| out.join(name));
    let on_disk = walkdir::WalkDir::new(folder.path("")).into_iter().map(Result::unwrap);
    let on_disk = on_disk.filter(|file| file.path().is_file() && file.file_name() != "class.zip");
    assert_eq!(BTreeSet::from_iter(on_disk.map(|file| file.into_path())), listed.collect());
    assert!(folder.read("a/b/c/out/reports/submission_0/main.xi.html").contains("an int is needed"));
}
