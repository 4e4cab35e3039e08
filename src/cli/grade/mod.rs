//! `derive grade`: a report for each submission, and a summary of the class.

mod grader;
mod store;

use std::path::{Path, PathBuf};

use grader::Grader;
use indicatif::ProgressBar;
use rayon::prelude::*;
use store::{Found, Search};

use super::Status;
use super::arguments::Grade;
use super::output::{print, protect, remark, write_file};
use super::systems::is_rule_file;
use crate::grade::files::{Content, Item, is_archive, is_interface, part, split};
use crate::grade::roster::Roster;
use crate::grade::{Assignment, Class, METADATA, index, summary};
use crate::source::Refusal;

pub fn grade(arguments: &Grade) -> Status {
    let mut has_results = false;
    let status = grade_all(arguments, &mut has_results);
    if let (Err(cause), Some(path), false) = (&status, &arguments.gradescope, has_results) {
        protect(&arguments.paths, path)?;
        write_file(path, summary::gradescope_without_tests(cause).as_bytes())?;
    }
    status
}

fn grade_all(arguments: &Grade, has_results: &mut bool) -> Status {
    let grader = Grader::new(arguments)?;
    let required = required_names(arguments, &grader)?;
    let takes_any = arguments.input.system.is_some();
    let is_wanted = &|name: &str| {
        grader.counts(name) || is_interface(name) || name == METADATA || takes_any && !is_binary(name)
    };
    let search = Search { out: &arguments.out, shelves: &arguments.input.lib, is_wanted };
    let Found { store, items, roots, named_files, is_packed, paths, .. } = search.find(&arguments.paths)?;
    let is_named = |item: &Item| matches!(&item.content, Content::Disk(path) if named_files.contains(path));
    let counts = |item: &Item| !item.is_folder() && (grader.counts(item.name()) || is_named(item));
    let takes_all = takes_any && !arguments.goal.is_given() && !items.iter().any(counts);
    let is_other = |item: &Item| {
        !item.is_folder()
            && !is_interface(item.name())
            && item.name() != METADATA
            && !is_rule_file(Path::new(item.name()))
    };
    let is_graded = &|item: &Item| counts(item) || takes_all && is_other(item);
    // An autograder gets the files of one student, who must not score twice by folders.
    let assignment = Assignment {
        required: &required,
        is_graded,
        is_one_student: arguments.gradescope.is_some() && !required.is_empty(),
    };
    let roster = Roster::new(items, &roots, is_packed, &assignment, &|item| {
        store.text(item).map_err(Refusal::into_message)
    })?;

    let progress = ProgressBar::new(roster.entries.len() as u64);
    let graded = roster
        .entries
        .par_iter()
        .map(|entry| grader.submission(&roster, entry, &store))
        .inspect(|_| progress.inc(1));
    let submissions: Result<Vec<_>, _> = graded.collect::<Vec<_>>().into_iter().collect();
    progress.finish_and_clear();
    let class = Class { submissions: submissions?, roster };

    // The results of an earlier run may lie among the submissions.
    let is_input = |path: &PathBuf| {
        named_files.contains(path)
            || path.to_str().is_some_and(|own| grader.counts(own) || is_interface(own) || is_archive(own))
    };
    let inputs: Vec<_> = paths.into_iter().filter(is_input).chain(grader.files_read()).collect();
    let write = |path: &Path, bytes: &[u8]| protect(&inputs, path).and_then(|()| write_file(path, bytes));
    if let Some(path) = &arguments.gradescope {
        write(path, summary::gradescope(&class).as_bytes())?;
        *has_results = true;
    }
    if let Some(path) = &arguments.junit {
        write(path, summary::junit(&class, &grader.templates)?.as_bytes())?;
    }
    let page = arguments.out.join("index.html");
    write(&arguments.out.join("summary.csv"), &summary::csv(&class.submissions))?;
    write(&arguments.out.join("students.csv"), &summary::students(&class))?;
    write(&page, index::index(&class, &grader.templates)?.as_bytes())?;
    summary::skipped_in_words(&class).into_iter().for_each(|note| remark(&note));
    if !arguments.goal.is_given() && class.submissions.iter().any(|own| own.marks.is_some()) {
        remark("no goal is set, so a right derivation of anything is accepted; `--goal` or `-e` sets one");
    }
    if class.submissions.is_empty() {
        return Err("no program was found; `derive rules` lists the extensions, and `--system` grades files with others".to_owned());
    }
    print(format!("{}\n{}\n", summary::tally(&class.submissions), page.display()))?;
    Ok(0)
}

fn required_names(arguments: &Grade, grader: &Grader) -> Result<Vec<String>, String> {
    let mut names = Vec::new();
    for name in arguments.require.iter().map(|own| part(own.trim_start_matches("./"))) {
        grader.check_required(&name).map_err(|cause| format!("`--require {name}`: {cause}"))?;
        names.extend((!names.contains(&name)).then_some(name));
    }
    Ok(names)
}

/// With `--system` a program may have any other extension.
fn is_binary(name: &str) -> bool {
    ["pdf", "png", "jpg", "jpeg", "docx", "pptx", "mp4", "mov", "jar", "class", "exe"]
        .contains(&&*split(name).1)
}
