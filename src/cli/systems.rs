//! Finds the system for a program: a built-in one, or a rule file.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ffi::OsStr;
use std::io::stderr;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, Mutex};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::locked;
use super::output::{print_aside, screen};
use super::reading::{identity, read_text};
use crate::document::Report;
use crate::languages::{self, SYSTEMS};
use crate::render::terminal;
use crate::rulefile::{self, RuleFile};
use crate::source::Refusal;
use crate::system::System;
use crate::text::listed;

/// What `--system` names.
#[derive(Clone)]
pub enum Choice {
    BuiltIn(&'static System),
    File(PathBuf),
}

#[derive(Clone)]
pub struct ChoiceParser;

impl TypedValueParser for ChoiceParser {
    type Value = Choice;

    fn parse_ref(
        &self,
        command: &clap::Command,
        argument: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<Choice, clap::Error> {
        let names = PossibleValuesParser::new(SYSTEMS.iter().map(|system| system.name).chain(["FILE.rules"]));
        match value.to_str().and_then(languages::named) {
            Some(system) => Ok(Choice::BuiltIn(system)),
            None if is_rule_file(Path::new(value)) => Ok(Choice::File(value.into())),
            None => names.parse_ref(command, argument, value).map(|name| Choice::File(name.into())),
        }
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(SYSTEMS.iter().map(|system| PossibleValue::new(system.name).help(system.summary))))
    }
}

/// A system, and the files that it was read from.
pub struct Found {
    pub system: Result<&'static System, String>,
    pub files: Vec<PathBuf>,
}

impl Choice {
    /// The mistakes of a rule file are reported here, once.
    pub fn find(&self) -> Found {
        let path = match self {
            Self::BuiltIn(system) => return Found { system: Ok(system), files: Vec::new() },
            Self::File(path) => path,
        };
        match load(path) {
            Ok(file) => Found {
                system: file.system.ok_or_else(|| format!("the rule file {} has mistakes", path.display())),
                files: file.files().map(PathBuf::from).collect(),
            },
            Err(message) => Found { system: Err(message), files: vec![path.clone()] },
        }
    }
}

pub fn is_rule_file(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("rules"))
}

pub fn built_in_for(path: &Path) -> Option<&'static System> {
    languages::for_extension(path.extension()?.to_str()?)
}

/// Each file is read once, however many programs or blocks name it.
static LOADED: LazyLock<Mutex<HashMap<PathBuf, Arc<RuleFile>>>> = LazyLock::new(Mutex::default);

/// For when they may have changed.
pub fn forget_rule_files() {
    locked(&LOADED).clear();
}

pub fn load(path: &Path) -> Result<Arc<RuleFile>, String> {
    let mut loaded = locked(&LOADED);
    if let Some(known) = loaded.get(path) {
        return Ok(Arc::clone(known));
    }
    let text =
        read_text(path).map_err(|refusal| format!("{}: {}", path.display(), refusal.into_message()))?;
    // A file has one name, by whatever path it is reached, so that a cycle shows.
    let names = RefCell::new(vec![path.to_owned()]);
    let extended = |from: &str, named: &str| {
        let own = Path::new(from).with_file_name(named);
        let own = if is_rule_file(&own) { own } else { own.with_added_extension("rules") };
        let text = read_text(&own).map_err(Refusal::into_message)?;
        let mut names = names.borrow_mut();
        let known = names.iter().find(|known| identity(known) == identity(&own)).cloned();
        names.push(known.unwrap_or(own));
        Ok((names[names.len() - 1].display().to_string(), text))
    };
    let file = Arc::new(rulefile::load(&path.display().to_string(), &text, &extended));
    if file.system.is_none() {
        print_aside(&(terminal::report(&Report::new(&file.problems(false)), screen(stderr())) + "\n"));
    }
    loaded.insert(path.to_owned(), Arc::clone(&file));
    Ok(file)
}

/// The rule file in a program's folder that claims its extension.
pub fn beside(program: &Path) -> Result<Option<Choice>, String> {
    let Some(extension) = program.extension().and_then(OsStr::to_str) else { return Ok(None) };
    let folder = program.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let names = std::fs::read_dir(folder)
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| program.with_file_name(entry.file_name()));
    let claims = |path: &PathBuf| {
        let text = (is_rule_file(path) && path.is_file()).then(|| read_text(path).ok()).flatten();
        text.is_some_and(|text| rulefile::extensions(&text).any(|own| own.eq_ignore_ascii_case(extension)))
    };
    let mut found: Vec<_> = names.filter(claims).collect();
    found.sort();
    if found.len() > 1 {
        let names: Vec<_> = found.iter().map(|path| format!("`{}`", path.display())).collect();
        return Err(format!("{} claim `.{extension}`: name one with `--system`", listed(&names, "and")));
    }
    Ok(found.pop().map(Choice::File))
}
