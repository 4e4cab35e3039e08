//! `derive grade`: a report for each submission, and a summary of the class.

mod find;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use indicatif::ProgressBar;
use rayon::prelude::*;

use super::arguments::Grade;
use super::input::{Judge, system_of};
use super::output::{print, print_aside, protect, write_file};
use super::{Status, templates};
use crate::derivation::{Sharing, View};
use crate::document::{Exhibit, Options};
use crate::figure::Numbering;
use crate::grade::{Feedback, Submission};
use crate::languages::{Action, Outcome, Verdict};
use crate::render::{Templates, grades, html};
use crate::source::Refusal;
use crate::text::{counted, visible};
use find::Entry;

/// Past this many bytes of source, or nodes, a report leaves the trees that hold out, or all trees.
const LARGEST_UNFOLDABLE: usize = 50_000;
const LARGEST_SHOWN: usize = 500_000;

struct Grader<'a> {
    arguments: &'a Grade,
    templates: Templates,
    checker: Judge<'a>,
    runner: Judge<'a>,
}

pub fn grade(arguments: &Grade) -> Status {
    let found = find::submissions(&arguments.paths, &arguments.out, arguments.input.system.is_some())?;
    let judge = |action| Judge::new(&arguments.input, action, arguments.steps).map(Judge::without_links);
    let templates = templates::load(arguments.templates.as_deref())?;
    let grader = Grader { arguments, templates, checker: judge(Action::Check)?, runner: judge(Action::Run)? };

    let progress = ProgressBar::new(found.entries.len() as u64);
    let graded = found.entries.par_iter().map(|entry| grader.submission(entry)).inspect(|_| progress.inc(1));
    let class: Result<Vec<_>, _> = graded.collect::<Vec<_>>().into_iter().collect();
    progress.finish_and_clear();
    let class = class?;

    let inputs = [
        grader.checker.files_read(),
        grader.runner.files_read(),
        templates::files(arguments.templates.as_deref()),
    ]
    .concat();
    let write = |path: &Path, bytes: &[u8]| protect(&inputs, path).and_then(|()| write_file(path, bytes));
    if let Some(path) = &arguments.gradescope {
        write(path, grades::gradescope(&class).as_bytes())?;
    }
    if let Some(path) = &arguments.junit {
        write(path, grades::junit(&class, &grader.templates)?.as_bytes())?;
    }
    let index = arguments.out.join("index.html");
    write(&arguments.out.join("summary.csv"), &grades::csv(&class))?;
    write(&index, grades::index(&class, &found.skipped, &grader.templates)?.as_bytes())?;
    if let Some(first) = found.skipped.first() {
        let count = counted(found.skipped.len(), "other file");
        print_aside(&format!("note: skipped {count}, such as {}; the index lists them\n", visible(first)));
    }
    if class.is_empty() {
        return Err("no program was found; `derive rules` lists the extensions, and `--system` grades files with others".to_owned());
    }
    print(format!("{}\n{}\n", grades::tally(&class), index.display()))?;
    Ok(0)
}

impl Grader<'_> {
    fn submission(&self, entry: &Entry) -> Result<Submission, String> {
        let system = self.arguments.input.system.or_else(|| system_of(&entry.path));
        let judge = if self.arguments.run && system.is_some_and(|system| system.evaluates) {
            &self.runner
        } else {
            &self.checker
        };
        let refused =
            |message: &str| Outcome::refused(system, &entry.name, Refusal::Unreadable(message.to_owned()));
        // Not even a defect of derive may cost the rest of the class its reports.
        let outcome = catch_unwind(AssertUnwindSafe(|| judge.file(&entry.path, &entry.name)));
        let outcome = outcome.unwrap_or_else(|_| {
            refused("derive has failed on this file; that is not the fault of the program")
        });
        let mut submission = Submission::new(&outcome, self.arguments.feedback);
        let path = self.arguments.out.join(&entry.report);
        if outcome.verdict == Verdict::Accept {
            // A report from an earlier run must not be sent out.
            let _ = std::fs::remove_file(path);
        } else {
            write_file(&path, self.report(&outcome, &submission)?.as_bytes())?;
            submission.report = Some(entry.report.clone());
        }
        Ok(submission)
    }

    fn report(&self, outcome: &Outcome, submission: &Submission) -> Result<String, String> {
        let size = outcome.derivation.sources.program().text.len().max(outcome.derivation.node_ids().count());
        let view =
            View { depth: None, focus_on_failure: size > LARGEST_UNFOLDABLE, sharing: Sharing::ByPlace };
        let options = Options { view, opens_on_failure: true, is_typeset: true, ..Options::default() };
        let mut numbering = Numbering::default();
        let is_explained = self.arguments.feedback == Feedback::Full && size <= LARGEST_SHOWN;
        match is_explained.then(|| Exhibit::new(outcome, options, &mut numbering)) {
            Some(Ok(exhibit)) => {
                let body = html::body(&exhibit.into_document(), true, &self.templates, &mut numbering)?;
                html::page(&submission.name, "explainer", &body, &self.templates)
            }
            _ => grades::plain_report(submission, &self.templates),
        }
    }
}
