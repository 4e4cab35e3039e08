//! A graded class as CSV, Gradescope's JSON, JUnit XML, and a page for the lecturer.

use std::collections::BTreeMap;

use minijinja::context;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::json;

use super::submission::{Cause, Submission};
use crate::render::{Templates, escape, html};
use crate::system::Verdict;
use crate::text::{counted, notation, prose};

const IN_LINKS: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');

/// `12 submissions: 7 accepted, 4 rejected, 1 not judged`
pub fn tally(class: &[Submission]) -> String {
    let count = |status| class.iter().filter(|submission| submission.verdict.exit_status() == status).count();
    format!(
        "{}: {} accepted, {} rejected, {} not judged",
        counted(class.len(), "submission"),
        count(0),
        count(1),
        count(2)
    )
}

/// With a byte-order mark, without which Excel misreads accents.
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

pub fn gradescope(class: &[Submission]) -> String {
    let passes = |submission: &Submission| submission.verdict == Verdict::Accept;
    let tests = class.iter().map(|submission| {
        json!({
            "name": submission.name, "name_format": "text",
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

pub fn junit(class: &[Submission], templates: &Templates) -> Result<String, String> {
    let tests = class.iter().map(|submission| {
        context! {
            name => escape(&submission.name),
            problem => [None, Some("failure"), Some("error")][usize::from(submission.verdict.exit_status())],
            verdict => submission.verdict.name(),
            message => submission.verdict.in_words(),
            report => escape(&submission.feedback),
        }
    });
    templates.render("grade/junit.xml", context! { tests => tests.collect::<Vec<_>>() })
}

pub fn index(class: &[Submission], skipped: &[String], templates: &Templates) -> Result<String, String> {
    let mut counts = BTreeMap::<&Cause, usize>::new();
    class
        .iter()
        .flat_map(|submission| &submission.causes)
        .for_each(|cause| *counts.entry(cause).or_default() += 1);
    let mut ranked: Vec<_> = counts.into_iter().collect();
    ranked.sort_by_key(|entry| std::cmp::Reverse(entry.1));
    let causes = ranked.iter().map(|&(cause, count)| match cause {
        Cause::Other(words) => context! { count, rule => "", premise => *words },
        Cause::Premise { language, rule, number, premise } => {
            context! { count, language => *language, rule => escape(rule), number => *number, premise => html::markup(&notation(premise)) }
        }
    });
    let rows = class.iter().map(|submission| {
        let first = submission.first_error.as_ref();
        let places = submission.causes.iter().filter_map(|cause| ranked.iter().position(|entry| entry.0 == cause));
        context! {
            name => escape(&submission.name), system => submission.system, verdict => submission.verdict.name(), errors => submission.errors,
            rule => first.map_or(String::new(), |error| escape(error.rule)),
            line => first.and_then(|error| error.line),
            message => first.map_or(String::new(), |error| html::markup(&prose(&error.message))),
            report => submission.report.as_ref().map(|path| utf8_percent_encode(path, IN_LINKS).to_string()),
            causes => places.collect::<Vec<_>>(),
        }
    });
    let variables = context! {
        tally => tally(class), causes => causes.collect::<Vec<_>>(), rows => rows.collect::<Vec<_>>(),
        skipped => skipped.iter().map(|name| escape(name)).collect::<Vec<_>>(),
    };
    templates.render("grade/index.html", variables)
}
