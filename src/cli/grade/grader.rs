//! Judges one submission, and writes its report.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

use super::store::Store;
use crate::cli::arguments::{Grade, Question};
use crate::cli::input::{Beside, Goal, Judge, Program};
use crate::cli::output::{print_aside, screen, warn, write_file};
use crate::cli::systems::built_in_for;
use crate::cli::templates;
use crate::derivation::Selection;
use crate::document::Report;
use crate::grade::files::{is_derivation, is_interface, split};
use crate::grade::roster::Roster;
use crate::grade::{Entry, Submission, report};
use crate::proof::Answer;
use crate::render::{Templates, terminal};
use crate::source::{Lexeme, Refusal, Sources};
use crate::system::{Action, Feedback, Outcome, System, Verdict};
use crate::text::quoted;

const NO_LANGUAGE: &str = "its extension names no language; name the rules with `--system`";

pub struct Grader<'a> {
    arguments: &'a Grade,
    pub templates: Templates,
    /// The one that `--system` names.
    system: Option<&'static System>,
    checker: Judge<'a>,
    runner: Judge<'a>,
    marker: Judge<'a>,
}

impl Question {
    pub fn is_given(&self) -> bool {
        self.goal.is_some() || self.phrase.expression.is_some()
    }

    fn as_goal(&self) -> Goal<'_> {
        let selection = Selection { definition: self.definition.clone(), place: self.at, rule: None };
        Goal { file: self.goal.as_deref(), phrase: &self.phrase, selection }
    }
}

impl<'a> Grader<'a> {
    pub fn new(arguments: &'a Grade) -> Result<Self, String> {
        let system = arguments.input.system.as_ref().map(|choice| choice.find().system).transpose()?;
        let (judge, goal) = (|action| Judge::new(&arguments.input, action, arguments.steps), &arguments.goal);
        let marker = judge(if goal.trace {
            Action::Trace
        } else if goal.eval {
            Action::Evaluate
        } else {
            Action::Check
        })?;
        if goal.is_given() {
            let tried = marker.answer(
                Answer { name: "every answer", text: "", first_line: 1 },
                goal.as_goal(),
                Feedback::Full,
            );
            if tried.verdict.exit_status() == 2 {
                print_aside(&terminal::report(&Report::new(&tried), screen(std::io::stderr())));
                return Err("the goal of the derivations cannot be set".to_owned());
            }
        }
        if let Some(system) = system.filter(|own| arguments.run && !own.evaluates) {
            warn(&format!("`--run` does nothing, since {} has no evaluation", quoted(system.name)));
        }
        let templates = templates::load(arguments.templates.as_deref())?;
        Ok(Self {
            arguments,
            templates,
            system,
            checker: judge(Action::Check)?.without_goals(),
            runner: judge(Action::Run)?.without_goals(),
            marker,
        })
    }

    /// Whether the extension of a file makes it a submission.
    pub fn counts(&self, name: &str) -> bool {
        match self.system.filter(|own| own.file.is_some()) {
            _ if self.arguments.goal.is_given() => is_derivation(name),
            Some(system) => system.claims(&split(name).1) || is_derivation(name),
            None => built_in_for(Path::new(name)).is_some(),
        }
    }

    pub fn check_required(&self, name: &str) -> Result<(), &'static str> {
        match self.system_for(name) {
            _ if is_derivation(name) => {
                self.counts(name).then_some(()).ok_or("a derivation needs its goal, from `--goal` or `-e`")
            }
            _ if is_interface(name) => Err("an interface is not graded; a program that uses one finds it"),
            Some(_) => Ok(()),
            None => Err(NO_LANGUAGE),
        }
    }

    fn system_for(&self, name: &str) -> Option<&'static System> {
        self.system.or_else(|| built_in_for(Path::new(name)))
    }

    pub fn files_read(&self) -> Vec<PathBuf> {
        let rules = self.arguments.input.system.iter().flat_map(|choice| choice.find().files);
        let read = [&self.checker, &self.runner, &self.marker].into_iter().flat_map(Judge::files_read);
        read.chain(rules).chain(templates::files(self.arguments.templates.as_deref())).collect()
    }

    pub fn submission(&self, roster: &Roster, entry: &Entry, store: &Store) -> Result<Submission, String> {
        let item = entry.item.as_ref().map(|&own| &roster.items[own]);
        let name = entry.required.as_deref().or(item.ok().map(|own| own.name())).unwrap_or_default();
        let (system, feedback) = (self.system_for(name), self.arguments.feedback);
        let absent = |cause, message| {
            (Submission::absent(&entry.name, system.map_or("", |own| own.name), cause, message), None)
        };
        let (mut submission, outcome) = match item.map(|own| store.text(own)) {
            Err(message) => absent("a required file is missing", message.clone()),
            Ok(Ok(text))
                if entry.required.is_some() && is_empty(&text, system.filter(|_| !is_derivation(name))) =>
            {
                let copies = roster.copies_in_words(entry).map(|own| format!("; {own}")).unwrap_or_default();
                absent(
                    "a required file is empty",
                    format!("{} is empty, or has only comments{copies}", quoted(name)),
                )
            }
            Ok(text) => {
                let refused = |refusal| Outcome::refused(system, &entry.name, refusal);
                let judged = || {
                    text.and_then(|text| self.judged(name, &text, roster, entry, store))
                        .unwrap_or_else(refused)
                };
                // Not even a defect of derive may cost the rest of the class its reports.
                let failed = |_| {
                    refused(Refusal::Unreadable(
                        "derive has failed on this file; that is not the fault of the program".to_owned(),
                    ))
                };
                let mut outcome = catch_unwind(AssertUnwindSafe(judged)).unwrap_or_else(failed);
                outcome.notes.extend(roster.copies_in_words(entry));
                (Submission::new(&outcome, feedback), Some(outcome))
            }
        };
        let path = self.arguments.out.join(&entry.report);
        if submission.verdict == Verdict::Accept {
            // A report from an earlier run must not be sent out.
            let _ = std::fs::remove_file(path);
            return Ok(submission);
        }
        match write_file(&path, report(outcome.as_ref(), &submission, feedback, &self.templates)?.as_bytes())
        {
            Ok(()) => submission.report = Some(entry.report.clone()),
            Err(cause) => warn(&cause),
        }
        Ok(submission)
    }

    fn judged(
        &self,
        name: &str,
        text: &str,
        roster: &Roster,
        entry: &Entry,
        store: &Store,
    ) -> Result<Outcome, Refusal> {
        if is_derivation(name) {
            let answer = Answer { name: &entry.name, text, first_line: 1 };
            return Ok(self.marker.answer(answer, self.arguments.goal.as_goal(), Feedback::Full));
        }
        let unknown = || Refusal::Unreadable(NO_LANGUAGE.to_owned());
        let system = self.system_for(name).ok_or_else(unknown)?;
        let interfaces = |names: &[String]| {
            let (name, item) = roster.interface(entry, names)?;
            Some(store.text(item).map(|text| (name, text)).map_err(Refusal::into_message))
        };
        let judge = if self.arguments.run && system.evaluates { &self.runner } else { &self.checker };
        let program = Program {
            name: &entry.name,
            text,
            first_line: 1,
            beside: Beside::Files(&interfaces),
            phrase: None,
        };
        Ok(judge.program(system, &program, &System::judge))
    }
}

fn is_empty(text: &str, system: Option<&System>) -> bool {
    let sources = Sources::new("", text, 1);
    let comments = system
        .into_iter()
        .flat_map(|own| (own.lexemes)(sources.program()))
        .filter(|(_, lexeme)| *lexeme == Lexeme::Comment);
    let visible = |text: &str| text.chars().filter(|own| !own.is_whitespace()).count();
    comments.map(|(span, _)| visible(sources.slice(span))).sum::<usize>() == visible(text)
}
