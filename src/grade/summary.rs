//! A graded class as CSV, Gradescope's JSON and JUnit XML.

use std::collections::HashMap;

use minijinja::context;
use serde_json::json;

use super::export::Person;
use super::skipped;
use super::submission::{Class, Submission};
use crate::render::{Templates, escape};
use crate::system::Verdict;
use crate::text::counted;

pub fn skipped_in_words(class: &Class) -> Option<String> {
    skipped::in_words(&class.roster.skipped)
}

/// `12 submissions: 7 accepted, 4 rejected, 1 not judged`
pub fn tally(class: &[Submission]) -> String {
    let count =
        |status| class.iter().filter(|own| own.verdict.exit_status() == status && !own.is_absent).count();
    let absent = class.iter().filter(|own| own.is_absent).count();
    let absent = if absent == 0 { String::new() } else { format!(", {absent} missing or empty") };
    format!(
        "{}: {} accepted, {} rejected, {} not judged{absent}",
        counted(class.len(), "submission"),
        count(0),
        count(1),
        count(2)
    )
}

pub fn csv(class: &[Submission]) -> Vec<u8> {
    let header =
        ["file", "system", "verdict", "errors", "rule", "line", "message", "report"].map(str::to_owned);
    let rows = class.iter().map(|submission| {
        let first = submission.first_error.as_ref();
        [
            submission.name.as_str(),
            submission.system,
            submission.verdict.name(),
            &submission.errors.to_string(),
            first.map_or("", |error| error.rule),
            &first.and_then(|error| error.line).map(|line| line.to_string()).unwrap_or_default(),
            first.map_or("", |error| &error.message),
            submission.report.as_deref().unwrap_or_default(),
        ]
        .map(inert)
    });
    table(header, rows)
}

/// A row for each person.
pub fn students(class: &Class) -> Vec<u8> {
    let header =
        ["name", "id", "score", "max_score", "late", "missing", "right_steps", "wrong_steps", "open_steps"]
            .map(str::to_owned);
    let rows = class.roster.students.iter().zip(class.standings()).flat_map(|(student, standing)| {
        let [right, wrong, open] = standing
            .marks
            .map(|own| [own.right, own.wrong, own.open].map(|own| own.to_string()))
            .unwrap_or_default();
        let [score, most, missing] =
            [standing.score, standing.max_score, standing.missing].map(|own| own.to_string());
        let late = if student.is_late { "yes" } else { "" };
        student.people.iter().map(move |own| {
            [&own.name, &own.id, &score, &most, late, &missing, &right, &wrong, &open].map(inert)
        })
    });
    table(header, rows)
}

/// With a byte-order mark, without which Excel misreads accents.
fn table<const COLUMNS: usize>(
    header: [String; COLUMNS],
    rows: impl Iterator<Item = [String; COLUMNS]>,
) -> Vec<u8> {
    let mut writer =
        csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::from("\u{feff}"));
    std::iter::once(header)
        .chain(rows)
        .for_each(|row| writer.write_record(row).expect("memory takes any row"));
    writer.into_inner().expect("memory takes any row")
}

/// A leading `'` keeps a spreadsheet from reading the cell as a formula.
fn inert(cell: &str) -> String {
    let could_compute = cell.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    format!("{}{cell}", if could_compute { "'" } else { "" })
}

pub fn gradescope(Class { roster, submissions: class }: &Class) -> String {
    let passes = |submission: &Submission| submission.verdict == Verdict::Accept;
    let tests = class.iter().zip(&roster.entries).map(|(submission, entry)| {
        json!({
            "name": entry.required.as_ref().unwrap_or(&submission.name), "name_format": "text",
            "status": if passes(submission) { "passed" } else { "failed" },
            "score": u8::from(passes(submission)), "max_score": 1,
            "output": submission.feedback, "output_format": "text",
        })
    });
    let output =
        if class.is_empty() { "No program was found in the submission.".to_owned() } else { tally(class) };
    let score = class.iter().filter(|submission| passes(submission)).count();
    format!(
        "{:#}\n",
        json!({ "score": score, "output": output, "output_format": "text", "tests": tests.collect::<Vec<_>>() })
    )
}

/// Without results, Gradescope only tells a student that the autograder has failed.
pub fn gradescope_without_tests(cause: &str) -> String {
    format!(
        "{:#}\n",
        json!({ "score": 0, "output": format!("Nothing was graded: {cause}"), "output_format": "text", "tests": [] })
    )
}

pub fn junit(Class { roster, submissions }: &Class, templates: &Templates) -> Result<String, String> {
    let mut namesakes = HashMap::<_, usize>::new();
    roster
        .students
        .iter()
        .flat_map(|own| &own.people)
        .for_each(|own| *namesakes.entry(&own.name).or_default() += 1);
    let tests = submissions.iter().zip(&roster.entries).map(|(submission, entry)| {
        let name = |own: &Person| match namesakes[&own.name] {
            _ if own.name.is_empty() => "submission".to_owned(),
            1 => own.name.clone(),
            _ => format!("{} {}", own.name, own.id),
        };
        let student: Vec<_> = roster.students[entry.student].people.iter().map(name).collect();
        let status = if submission.is_absent { 1 } else { submission.verdict.exit_status() };
        context! {
            // Jenkins takes what follows the last dot for the class.
            student => escape(&student.join(", ").replace('.', "_")),
            name => escape(&submission.name),
            problem => [None, Some("failure"), Some("error")][usize::from(status)],
            verdict => submission.verdict.name(),
            message => if submission.is_absent { "missing or empty" } else { submission.verdict.in_words() },
            report => escape(&submission.feedback),
        }
    });
    templates.render("grade/junit.xml", context! { tests => tests.collect::<Vec<_>>() })
}
