//! `derive grade`: a report for each submission, and a summary of the class.

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

use indicatif::ProgressBar;
use rayon::prelude::*;
use walkdir::WalkDir;

use super::arguments::Grade;
use super::input::Judge;
use super::output::{print, print_aside, protect, write_file};
use super::reading::why_unreadable;
use super::systems::{built_in_for, is_rule_file};
use super::{Status, templates};
use crate::grade::roster::{Entry, Roster, is_litter, is_output};
use crate::grade::{Submission, report, summary};
use crate::render::Templates;
use crate::source::Refusal;
use crate::system::{Action, Outcome, System, Verdict};
use crate::text::{counted, visible};

struct Grader<'a> {
    arguments: &'a Grade,
    templates: Templates,
    checker: Judge<'a>,
    runner: Judge<'a>,
}

pub fn grade(arguments: &Grade) -> Status {
    let system = arguments.input.system.as_ref().map(|choice| choice.find().system).transpose()?;
    let found = find_submissions(&arguments.paths, &arguments.out, system)?;
    let judge = |action| Judge::new(&arguments.input, action, arguments.steps).map(Judge::distrustful);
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
        write(path, summary::gradescope(&class).as_bytes())?;
    }
    if let Some(path) = &arguments.junit {
        write(path, summary::junit(&class, &grader.templates)?.as_bytes())?;
    }
    let index = arguments.out.join("index.html");
    write(&arguments.out.join("summary.csv"), &summary::csv(&class))?;
    write(&index, summary::index(&class, &found.skipped, &grader.templates)?.as_bytes())?;
    if let Some(first) = found.skipped.first() {
        let count = counted(found.skipped.len(), "other file");
        print_aside(&format!("note: skipped {count}, such as {}; the index lists them\n", visible(first)));
    }
    if class.is_empty() {
        return Err("no program was found; `derive rules` lists the extensions, and `--system` grades files with others".to_owned());
    }
    print(format!("{}\n{}\n", summary::tally(&class), index.display()))?;
    Ok(0)
}

fn find_submissions(paths: &[PathBuf], out: &Path, system: Option<&System>) -> Result<Roster, String> {
    let canonical = |path: &PathBuf| {
        path.canonicalize().map_err(|error| format!("{}: {}", path.display(), why_unreadable(error)))
    };
    let roots = paths.iter().map(canonical).collect::<Result<Vec<_>, _>>()?;
    let out = out.canonicalize().ok();
    let (mut programs, mut others) = (BTreeSet::new(), BTreeSet::new());
    let is_program = |path: &Path| match system.filter(|system| system.file.is_some()) {
        Some(system) => path.extension().is_some_and(|own| system.claims(&own.to_string_lossy())),
        None => built_in_for(path).is_some(),
    };
    for root in &roots {
        if !root.is_dir() {
            programs.insert(root.clone());
            continue;
        }
        let is_wanted = |path: &Path| {
            path == root || !is_litter(path) && out.as_deref().is_none_or(|out| !is_output(path, out))
        };
        for entry in WalkDir::new(root).into_iter().filter_entry(|entry| is_wanted(entry.path())) {
            match entry {
                Ok(entry) if entry.file_type().is_dir() => false,
                Ok(entry) if is_program(entry.path()) => programs.insert(entry.path().to_owned()),
                Ok(entry) => others.insert(entry.path().to_owned()),
                // A folder that cannot be opened gets a row, so that its student is not forgotten.
                Err(error) => programs.insert(error.path().unwrap_or(root).to_owned()),
            };
        }
    }
    if programs.is_empty() && system.is_some() {
        programs = others.extract_if(.., |path| !is_rule_file(path)).collect();
    }
    Ok(Roster::new(common_folder(&roots), programs, &others))
}

/// Names start below this folder, so that none tells what lies above.
fn common_folder(roots: &[PathBuf]) -> &Path {
    let holds_all = |folder: &&Path| folder.is_dir() && roots.iter().all(|root| root.starts_with(folder));
    roots[0].ancestors().find(holds_all).unwrap_or(Path::new(""))
}

impl Grader<'_> {
    fn submission(&self, entry: &Entry) -> Result<Submission, String> {
        let system = self.checker.system_for(&entry.path)?;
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
            let page = report(&outcome, &submission, self.arguments.feedback, &self.templates)?;
            write_file(&path, page.as_bytes())?;
            submission.report = Some(entry.report.clone());
        }
        Ok(submission)
    }
}
