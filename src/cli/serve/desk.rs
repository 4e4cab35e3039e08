//! The files that the command names, and those that they use, as they are on the disk.

use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde_json::{Value, json};

use crate::cli::arguments::{Input, Serve, Steps};
use crate::cli::input::{Judge, is_answer_file};
use crate::cli::output::write_file;
use crate::cli::reading::{Seen, read_bytes, read_text};
use crate::cli::systems::{Choice, beside, built_in_for, forget_rule_files, is_rule_file};
use crate::serve::{Document, EXAMPLES, Order, Role};
use crate::system::{Action, System};

pub struct Desk {
    pub named: Vec<(Role, Document)>,
    /// The built-in system of the named program, or that `--system` names.
    pub system: Option<&'static System>,
    /// Of every command line.
    pub fixed_words: Vec<String>,
    input: Input,
    used: Vec<Document>,
    seen: Seen,
    /// Counts the changes.
    version: usize,
}

#[derive(Deserialize)]
pub struct Save {
    name: String,
    text: String,
    /// What the page takes the file to hold.
    replaces: String,
}

fn role_of(path: &Path) -> Role {
    match path {
        _ if is_rule_file(path) => Role::Rules,
        _ if is_answer_file(path) => Role::Answer,
        _ => Role::Program,
    }
}

/// In an encoding of single bytes, or in UTF-16.
fn has_windows_line_ends(bytes: &[u8]) -> bool {
    [&b"\r\n"[..], b"\r\0\n"].iter().any(|end| bytes.windows(end.len()).any(|own| own == *end))
}

impl Desk {
    pub fn new(Serve { files, input, phrase, .. }: &Serve) -> Result<Self, String> {
        let mut paths = files.clone();
        let program = files.iter().find(|own| role_of(own) == Role::Program);
        if program.is_some() && phrase.expression.is_some() {
            return Err("name a program or an expression, but not both".to_owned());
        }
        let has_rules = files.iter().any(|own| is_rule_file(own));
        let choice = match (input.system.clone(), program) {
            (None, Some(path)) if !has_rules => {
                let unknown = || {
                    format!(
                        "the extension of {} names no language; name the rules with `--system`",
                        path.display()
                    )
                };
                Some(
                    built_in_for(path)
                        .map(Choice::BuiltIn)
                        .map_or_else(|| beside(path), |own| Ok(Some(own)))?
                        .ok_or_else(unknown)?,
                )
            }
            (choice, _) => choice,
        };
        let system = match choice {
            Some(Choice::BuiltIn(system)) => Some(system),
            Some(Choice::File(path)) => {
                paths.extend((!paths.contains(&path)).then_some(path));
                None
            }
            None => None,
        };
        let mut named: Vec<(Role, Document)> = Vec::new();
        for path in &paths {
            if path == Path::new("-") || named.iter().any(|(role, _)| *role == role_of(path)) {
                return Err("the page takes one program, one rule file and one derivation, each from a file"
                    .to_owned());
            }
            let is_new = role_of(path) == Role::Answer && !path.exists();
            let text = if is_new { Ok(String::new()) } else { read_text(path) }
                .map_err(|refusal| format!("{}: {}", path.display(), refusal.into_message()))?;
            named.push((
                role_of(path),
                Document { name: path.to_str().ok_or("the name of a file must be UTF-8")?.to_owned(), text },
            ));
        }
        Judge::new(input, Action::Check, Steps::default())?;
        let option = |name: &str, paths: &[PathBuf]| {
            Vec::from_iter(paths.iter().map(|own| format!("{name}={}", own.display())))
        };
        let fixed_words = [option("--lib", &input.lib), option("--with", &input.with)].concat();
        let mut desk = Self {
            named,
            system,
            fixed_words,
            input: input.clone(),
            used: Vec::new(),
            seen: Seen::default(),
            version: 0,
        };
        desk.read();
        Ok(desk)
    }

    fn read(&mut self) {
        forget_rule_files();
        // Only judging the files tells which others they use.
        let ((), seen) = Seen::during(|| {
            for (role, document) in &mut self.named {
                let path = Path::new(&document.name);
                // A file that an editor has moved aside for a moment stays as it was.
                document.text = read_text(path).unwrap_or_else(|_| document.text.clone());
                let input = Input { system: self.system.map(Choice::BuiltIn), ..self.input.clone() };
                match (role, Judge::new(&input, Action::Check, Steps::default())) {
                    (Role::Rules, _) => _ = Choice::File(path.to_owned()).find(),
                    (Role::Program, Ok(judge)) if self.system.is_some() => _ = judge.file(path, ""),
                    _ => {}
                }
            }
            self.input.with.iter().for_each(|path| _ = read_text(path));
        });
        let document =
            |path: &PathBuf| Some(Document { name: path.to_str()?.to_owned(), text: read_text(path).ok()? });
        (self.used, self.seen) = (seen.paths().filter_map(document).collect(), seen);
        self.version += 1;
    }

    /// The named files as they are now.
    pub fn news(&mut self) -> Value {
        if self.seen.changed().is_some() {
            self.read();
        }
        let files =
            self.named.iter().map(|(role, own)| json!({ "role": role, "name": own.name, "text": own.text, "exists": Path::new(&own.name).exists() }));
        json!({ "version": self.version, "files": files.collect::<Vec<_>>() })
    }

    /// All that may be read for an order, but its own texts.
    pub fn files_for(&self, order: &Order) -> Vec<Document> {
        let is_named = |own: &Document| self.named.iter().any(|(_, named)| named.name == own.name);
        let examples = EXAMPLES.iter().filter(|(name, _)| {
            order.rules.as_ref().is_some_and(|own| !is_named(own)) && name.ends_with(".rules")
        });
        let examples =
            examples.map(|&(name, text)| Document { name: name.to_owned(), text: text.to_owned() });
        self.used.iter().cloned().chain(examples).collect()
    }

    pub fn save(&mut self, Save { name, text, replaces }: &Save) -> Result<(), String> {
        self.read();
        let (_, file) = self
            .named
            .iter()
            .find(|(_, own)| own.name == *name)
            .ok_or("only a file that was named can be saved")?;
        if file.text != *replaces {
            return Err(format!("{name} has changed on the disk, so it is not overwritten"));
        }
        let has_returns = read_bytes(Path::new(name)).is_ok_and(|bytes| has_windows_line_ends(&bytes));
        write_file(Path::new(name), text.replace('\n', if has_returns { "\r\n" } else { "\n" }).as_bytes())
    }
}
