//! What a system is asked to judge.

use std::sync::Arc;

use crate::derivation::{Mode, Recorder};
use crate::source::File;

/// The name and text of the first of these files that exists, or why it cannot be read.
pub type Library<'a> = dyn Fn(&[String]) -> Option<Result<(String, String), String>> + Sync + 'a;

#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub name: &'a str,
    pub text: &'a str,
    pub first_line: usize,
    /// Present if the text is not a whole program.
    pub phrase: Option<Phrase<'a>>,
    pub unify: bool,
    pub library: &'a Library<'a>,
    /// Like `library`, but it never looks beside the program, where a student could put anything.
    pub shelf: &'a Library<'a>,
    /// The name and text of each file whose declarations are assumed.
    pub with: &'a [(String, String)],
    pub action: Action,
    pub max_steps: Option<u64>,
    pub spelling: Spelling,
    /// Whether a rule file reads a text that is no program as a goal.
    pub takes_goal: bool,
}

/// How a rule file's judgments are recorded.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Spelling {
    #[default]
    Typeset,
    /// So that they can be read again.
    Typed,
    /// Likewise, and with no short names.
    Plain,
}

#[derive(Clone, Copy, Default)]
pub struct Phrase<'a> {
    pub given: Option<&'a str>,
    pub against: Option<&'a str>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Action {
    #[default]
    Check,
    /// Check, then evaluate without recording.
    Run,
    /// Check, then record the evaluation.
    Evaluate,
    /// Check, then record the sequence of small steps.
    Trace,
}

impl<'a> Request<'a> {
    pub fn new(name: &'a str, text: &'a str) -> Self {
        let (action, library) = (Action::Check, &|_: &[String]| None);
        Self {
            name,
            text,
            first_line: 1,
            phrase: None,
            unify: false,
            library,
            shelf: library,
            with: &[],
            action,
            max_steps: None,
            spelling: Spelling::Typeset,
            takes_goal: true,
        }
    }

    /// Adds the texts of `--given` and `--against` to the sources.
    pub fn phrase_files(&self, recorder: &mut Recorder) -> (Option<Arc<File>>, Option<Arc<File>>) {
        let Phrase { given, against } = self.phrase.unwrap_or_default();
        let given = given.filter(|text| !text.trim().is_empty());
        let given = given.map(|text| recorder.sources.add("--given", text));
        (given, against.map(|text| recorder.sources.add("--against", text)))
    }

    /// Reads a rule's example: a program, `given ⊢ phrase` or `given ⊢ phrase ↓ type`.
    pub fn example(example: &'a str, mode: Mode) -> Self {
        let action = match mode {
            Mode::Typing | Mode::Unifying => Action::Check,
            Mode::Evaluating => Action::Evaluate,
            Mode::Stepping => Action::Trace,
        };
        let whole = Self { unify: mode == Mode::Unifying, action, ..Self::new("example", example) };
        let Some((given, rest)) = example.split_once('⊢') else { return whole };
        let (text, against) = rest.split_once('↓').map_or((rest, None), |(text, ty)| (text, Some(ty.trim())));
        let given = Some(given.trim()).filter(|given| !given.is_empty());
        Self { phrase: Some(Phrase { given, against }), text: text.trim(), ..whole }
    }
}
