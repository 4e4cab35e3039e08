//! Reads programs and has them judged.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use super::arguments::{Input, Phrase, Programs, Steps};
use crate::languages::{self, SYSTEMS};
use crate::limits::MAX_SOURCE_BYTES;
use crate::source::{Refusal, program_text};
use crate::system::{self, Action, Outcome, Request, System};
use crate::text::listed;

/// The environment variable by which the Wrocław course turns the ↑↑ rules on.
const UNIFY_VARIABLE: &str = "XI_ADVANCE_INFER";

pub struct Judge<'a> {
    pub input: &'a Input,
    pub action: Action,
    pub steps: Steps,
    /// Whether a file may be reached through a symbolic link.
    follows_links: bool,
    /// The name and text of each file of `--with`.
    with: Vec<(String, String)>,
    /// Every file that was read, so that no output replaces one.
    read: Mutex<Vec<PathBuf>>,
}

/// A text to judge, and where it is from.
pub struct Program<'a> {
    pub name: &'a str,
    pub text: &'a str,
    pub first_line: usize,
    pub folder: &'a Path,
    pub phrase: Option<&'a Phrase>,
}

/// The bytes of a file, up to just past the limit.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let most = MAX_SOURCE_BYTES as u64 + 1;
    let read = match path == Path::new("-") {
        true => io::stdin().take(most).read_to_end(&mut bytes),
        false => File::open(path).and_then(|file| {
            bytes.reserve(file.metadata().map_or(0, |metadata| metadata.len().min(most) as usize + 1));
            file.take(most).read_to_end(&mut bytes)
        }),
    };
    read.map(|_| bytes).map_err(why_unreadable)
}

pub fn why_unreadable(error: io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".to_owned(),
        io::ErrorKind::IsADirectory => "this is a folder, not a file".to_owned(),
        _ => format!("the file cannot be read: {}", error.kind()),
    }
}

pub fn read_text(path: &Path) -> Result<String, Refusal> {
    program_text(read_bytes(path).map_err(Refusal::Unreadable)?)
}

pub fn system_of(path: &Path) -> Option<&'static System> {
    languages::for_extension(path.extension()?.to_str()?)
}

fn unknown_extension(path: &Path) -> String {
    if path == Path::new("-") {
        return "standard input has no extension to tell its language: name the rules with `--system`"
            .to_owned();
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
        Ok(Self { input, action, steps, follows_links: true, with, read: Mutex::new(input.with.clone()) })
    }

    /// For files from other people, whose links could point at anything.
    pub fn without_links(self) -> Self {
        Self { follows_links: false, ..self }
    }

    pub fn files_read(&self) -> Vec<PathBuf> {
        self.read.lock().map(|read| read.clone()).unwrap_or_default()
    }

    fn read(&self, path: &Path) -> Result<String, Refusal> {
        if !self.follows_links && !path.symlink_metadata().is_ok_and(|metadata| metadata.is_file()) {
            return Err(Refusal::Unreadable("this is a link or a device, not an ordinary file".to_owned()));
        }
        if let Ok(mut read) = self.read.lock() {
            read.push(path.to_owned());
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
        if let Some(path) = file {
            return self
                .file(path, &if path == Path::new("-") { "<stdin>".into() } else { path.to_string_lossy() });
        }
        let system = self.input.system.unwrap_or(SYSTEMS[0]);
        match program_text(phrase.expression.clone().unwrap_or_default().into()) {
            Ok(text) => {
                let folder = Path::new("");
                self.program(
                    system,
                    &Program { name: "-e", text: &text, first_line: 1, folder, phrase: Some(phrase) },
                )
            }
            Err(refusal) => Outcome::refused(Some(system), "-e", refusal),
        }
    }

    /// `name` is what reports call the file.
    pub fn file(&self, path: &Path, name: &str) -> Outcome {
        let system = self.input.system.or_else(|| system_of(path));
        let unknown = || Refusal::Unreadable(unknown_extension(path));
        // Without a system there is no point in waiting for standard input.
        let text = if system.is_none() && path == Path::new("-") { Err(unknown()) } else { self.read(path) };
        match (system, text) {
            (Some(system), Ok(text)) => {
                let folder = path.parent().unwrap_or(Path::new(""));
                self.program(system, &Program { name, text: &text, first_line: 1, folder, phrase: None })
            }
            (_, text) => Outcome::refused(system, name, text.err().unwrap_or_else(unknown)),
        }
    }

    pub fn program(&self, system: &'static System, program: &Program) -> Outcome {
        let find = |names: &[String], beside: Option<&Path>| {
            let folders = self.input.lib.iter().map(PathBuf::as_path).chain(beside);
            let mut paths =
                folders.flat_map(|folder| names.iter().map(move |name| (name, folder.join(name))));
            let (name, path) = paths.find(|(_, path)| path.is_file())?;
            Some(self.read(&path).map(|text| (name.clone(), text)).map_err(Refusal::into_message))
        };
        let phrase = program.phrase.map(|phrase| system::Phrase {
            given: phrase.given.as_deref(),
            against: phrase.against.as_deref(),
        });
        system.judge(&Request {
            name: program.name,
            text: program.text,
            first_line: program.first_line,
            phrase,
            unify: self.input.unify || std::env::var_os(UNIFY_VARIABLE).is_some_and(|value| value == "yes"),
            library: &|names| find(names, Some(program.folder)),
            shelf: &|names| find(names, None),
            with: &self.with,
            action: self.action,
            max_steps: self.steps.max_steps,
        })
    }
}
