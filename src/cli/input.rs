//! Reads programs and has them judged.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use super::arguments::{Input, Phrase, Programs, Steps};
use super::reading::{is_file, read_text};
use super::systems::{self, Choice};
use crate::derivation::Selection;
use crate::languages::SYSTEMS;
use crate::proof::{self, Answer};
use crate::source::{Refusal, program_text};
use crate::system::marker::Question;
use crate::system::{self, Action, Feedback, Library, Outcome, Request, Spelling, System};
use crate::text::listed;

/// The environment variable by which the Wrocław course turns the ↑↑ rules on.
const UNIFY_VARIABLE: &str = "XI_ADVANCE_INFER";

pub struct Judge<'a> {
    pub input: &'a Input,
    pub action: Action,
    pub steps: Steps,
    pub spelling: Spelling,
    takes_goals: bool,
    /// The name and text of each file of `--with`.
    with: Vec<(String, String)>,
    /// Every file that was read, so that no output replaces one.
    read: Mutex<BTreeSet<PathBuf>>,
}

/// A text to judge, and where it is from.
pub struct Program<'a> {
    pub name: &'a str,
    pub text: &'a str,
    pub first_line: usize,
    pub beside: Beside<'a>,
    pub phrase: Option<&'a Phrase>,
}

/// Where a program's own interfaces are.
#[derive(Clone, Copy)]
pub enum Beside<'a> {
    Folder(&'a Path),
    Files(&'a Library<'a>),
}

/// What a written derivation must conclude.
#[derive(Clone)]
pub struct Goal<'a> {
    pub file: Option<&'a Path>,
    pub phrase: &'a Phrase,
    pub selection: Selection,
}

/// What is done with a program.
type Work<'a> = &'a dyn Fn(&'static System, &Request) -> Outcome;

pub fn name_of(path: &Path) -> Cow<'_, str> {
    if path == Path::new("-") { "<stdin>".into() } else { path.to_string_lossy() }
}

pub fn is_answer_file(path: &Path) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(proof::EXTENSION))
}

fn unknown_extension(path: &Path) -> String {
    if path == Path::new("-") {
        return "standard input has no extension to tell its language: name the rules with `--system`"
            .to_owned();
    }
    if systems::is_rule_file(path) {
        return "this is a rule file: `derive rules` checks and prints it, and `--system` judges by it"
            .to_owned();
    }
    if is_answer_file(path) {
        return "this is a written derivation: `derive verify` marks it".to_owned();
    }
    let known: Vec<_> =
        SYSTEMS.iter().flat_map(|system| system.extensions).map(|own| format!("`.{own}`")).collect();
    let cause = match path.extension() {
        Some(extension) => format!("the extension `.{}` names no language", extension.to_string_lossy()),
        None => "the file has no extension to tell its language".to_owned(),
    };
    format!("{cause}: use {}, or name the rules with `--system`", listed(&known, "or"))
}

impl<'a> Judge<'a> {
    pub fn new(input: &'a Input, action: Action, steps: Steps) -> Result<Self, String> {
        if let Some(folder) = input.lib.iter().find(|folder| !folder.is_dir()) {
            return Err(format!("`--lib {}` is not a folder", folder.display()));
        }
        let read = |path: &PathBuf| match read_text(path) {
            Ok(text) => Ok((path.display().to_string(), text)),
            Err(refusal) => Err(format!("`--with {}`: {}", path.display(), refusal.into_message())),
        };
        let with = input.with.iter().map(read).collect::<Result<_, _>>()?;
        Ok(Self {
            input,
            action,
            steps,
            spelling: Spelling::Typeset,
            takes_goals: true,
            with,
            read: Mutex::new(input.with.iter().cloned().collect()),
        })
    }

    /// For submissions, in which a goal could assume whatever it needs.
    pub fn without_goals(self) -> Self {
        Self { takes_goals: false, ..self }
    }

    pub fn files_read(&self) -> Vec<PathBuf> {
        self.read.lock().map(|read| read.iter().cloned().collect()).unwrap_or_default()
    }

    fn read(&self, path: &Path) -> Result<String, Refusal> {
        if let Ok(mut read) = self.read.lock() {
            read.insert(path.to_owned());
        }
        read_text(path)
    }

    pub fn all(&self, programs: &Programs) -> impl Iterator<Item = Outcome> {
        let phrase = programs.phrase.expression.iter().map(|_| None);
        let files = programs.files.iter().map(|file| Some(file.as_path()));
        files.chain(phrase).map(|file| self.file_or_phrase(file, &programs.phrase))
    }

    /// The file if there is one, else the text of `-e`.
    pub fn file_or_phrase(&self, file: Option<&Path>, phrase: &Phrase) -> Outcome {
        self.with_file_or_phrase(file, phrase, &System::judge)
    }

    fn with_file_or_phrase(&self, file: Option<&Path>, phrase: &Phrase, work: Work) -> Outcome {
        if let Some(path) = file {
            return self.with_file(path, &name_of(path), work);
        }
        let text = phrase.expression.as_deref().unwrap_or_default();
        self.with_text(
            &Program {
                name: "-e",
                text,
                first_line: 1,
                beside: Beside::Folder(Path::new("")),
                phrase: Some(phrase),
            },
            work,
        )
    }

    /// Marks the written derivation in a file. `name` is what reports call that.
    pub fn answer_in(&self, path: &Path, name: &str, goal: Goal, feedback: Feedback) -> Outcome {
        match self.read(path) {
            Ok(text) => self.answer(Answer { name, text: &text, first_line: 1 }, goal, feedback),
            Err(refusal) => Outcome::refused(None, name, refusal),
        }
    }

    pub fn answer(
        &self,
        answer: Answer,
        Goal { file, phrase, selection }: Goal,
        feedback: Feedback,
    ) -> Outcome {
        let mark = |system, request: Option<&Request>| {
            proof::verify(Question { system, request, selection: &selection }, answer, feedback)
        };
        if file.is_some() || phrase.expression.is_some() {
            return self.with_file_or_phrase(file, phrase, &|system, request| mark(system, Some(request)));
        }
        let system = match &self.input.system {
            Some(choice @ Choice::File(_)) if selection.is_whole() => self.find(choice),
            Some(_) => {
                Err("the goal is missing: name a program after the answer, or an expression with `-e`"
                    .to_owned())
            }
            None => {
                Err("name the goal, by a program or with `-e`, or a rule file with `--system`".to_owned())
            }
        };
        system.map_or_else(
            |message| Outcome::refused(None, answer.name, Refusal::Unreadable(message)),
            |system| mark(system, None),
        )
    }

    /// A text that has no file, and so no extension.
    pub fn text(&self, program: &Program) -> Outcome {
        self.with_text(program, &System::judge)
    }

    fn with_text(&self, program: &Program, work: Work) -> Outcome {
        let system = match self.input.system.as_ref().map_or(Ok(SYSTEMS[0]), |choice| self.find(choice)) {
            Ok(system) => system,
            Err(message) => return Outcome::refused(None, program.name, Refusal::Unreadable(message)),
        };
        match program_text(program.text.into()) {
            Ok(text) => self.program(system, &Program { text: &text, ..*program }, work),
            Err(refusal) => Outcome::refused(Some(system), program.name, refusal),
        }
    }

    fn find(&self, choice: &Choice) -> Result<&'static System, String> {
        let found = choice.find();
        if let Ok(mut read) = self.read.lock() {
            read.extend(found.files);
        }
        found.system
    }

    /// The one that `--system` names, else a built-in one by the extension, else a rule file beside the program.
    pub fn system_for(&self, path: &Path) -> Result<Option<&'static System>, String> {
        let choice =
            match self.input.system.clone().or_else(|| systems::built_in_for(path).map(Choice::BuiltIn)) {
                None => systems::beside(path)?,
                choice => choice,
            };
        choice.map(|choice| self.find(&choice)).transpose()
    }

    /// `name` is what reports call the file.
    pub fn file(&self, path: &Path, name: &str) -> Outcome {
        self.with_file(path, name, &System::judge)
    }

    fn with_file(&self, path: &Path, name: &str, work: Work) -> Outcome {
        let system = match self.system_for(path) {
            Ok(system) => system,
            Err(message) => return Outcome::refused(None, name, Refusal::Unreadable(message)),
        };
        let unknown = || Refusal::Unreadable(unknown_extension(path));
        // Without a system there is no point in waiting for standard input.
        let text = if system.is_none() && path == Path::new("-") { Err(unknown()) } else { self.read(path) };
        match (system, text) {
            (Some(system), Ok(text)) => {
                let folder = path.parent().unwrap_or(Path::new(""));
                self.program(
                    system,
                    &Program {
                        name,
                        text: &text,
                        first_line: 1,
                        beside: Beside::Folder(folder),
                        phrase: None,
                    },
                    work,
                )
            }
            (_, text) => Outcome::refused(system, name, text.err().unwrap_or_else(unknown)),
        }
    }

    pub fn program(&self, system: &'static System, program: &Program, work: Work) -> Outcome {
        let find = |names: &[String], beside: Option<&Path>| {
            let folders = self.input.lib.iter().map(PathBuf::as_path).chain(beside);
            let mut paths =
                folders.flat_map(|folder| names.iter().map(move |name| (name, folder.join(name))));
            let (name, path) = paths.find(|(_, path)| is_file(path))?;
            Some(self.read(&path).map(|text| (name.clone(), text)).map_err(Refusal::into_message))
        };
        let phrase = program.phrase.map(|phrase| system::Phrase {
            given: phrase.given.as_deref(),
            against: phrase.against.as_deref(),
        });
        work(
            system,
            &Request {
                name: program.name,
                text: program.text,
                first_line: program.first_line,
                phrase,
                unify: self.input.unify
                    || std::env::var_os(UNIFY_VARIABLE).is_some_and(|value| value == "yes"),
                library: &|names| match program.beside {
                    Beside::Folder(folder) => find(names, Some(folder)),
                    Beside::Files(files) => find(names, None).or_else(|| files(names)),
                },
                shelf: &|names| find(names, None),
                with: &self.with,
                action: self.action,
                max_steps: self.steps.max_steps,
                spelling: self.spelling,
                takes_goal: self.takes_goals,
            },
        )
    }
}
