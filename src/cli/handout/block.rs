//! Runs one derive block as the command line that it is.

use std::io::stderr;
use std::path::{Path, PathBuf};

use clap::{Args, Parser, ValueEnum};

use crate::cli::arguments::{Handout, RuleChoice, Subject, cause_of};
use crate::cli::format::Format;
use crate::cli::input::{Beside, Program};
use crate::cli::output::{complain, print_aside, screen};
use crate::cli::systems::Choice;
use crate::document::{Document, Exhibit, Numbering, Options, Report, Sheet};
use crate::handout::{Block, Place};
use crate::layout::{Host, Page, Paper, SHARE_OF_TEXT_SIZE, parse_height, parse_length, parse_size};
use crate::proof::Answer;
use crate::render::{Templates, terminal};
use crate::system::{Feedback, Verdict};

#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true, args_override_self = true)]
struct TreeWords {
    #[command(flatten)]
    subject: Subject,
    #[arg(long, default_value = "accept")]
    expect: Expectation,
    #[command(flatten)]
    layout: Layout,
}

#[derive(Parser)]
#[command(disable_help_flag = true)]
struct RuleWords {
    #[command(flatten)]
    choice: RuleChoice,
    #[command(flatten)]
    layout: Layout,
}

#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true, args_override_self = true)]
struct AnswerWords {
    answer: PathBuf,
    #[command(flatten)]
    tree: TreeWords,
}

/// What a block or the command line asks for, in place of what the document says.
#[derive(Args, Clone, Copy)]
pub struct Layout {
    #[arg(long, value_parser = parse_length)]
    pub width: Option<f32>,
    #[arg(long, value_parser = parse_height)]
    pub height: Option<f32>,
    #[arg(long, value_parser = parse_size)]
    pub size: Option<f32>,
    #[arg(long)]
    pub slides: bool,
}

impl Layout {
    /// Fails if the size that is asked for leaves a tree no room.
    pub fn host(self, place: Place) -> Result<Host, String> {
        let width = self.width.unwrap_or(place.width);
        Page::sheet(Paper::default(), false, Some(width)).with_size(self.size)?;
        let size = self.size.unwrap_or(SHARE_OF_TEXT_SIZE * place.text_size.clamp(1.0, 200.0));
        Ok(Host { width, height: self.height.unwrap_or(place.height), is_slide: place.is_slide, size })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Expectation {
    Accept,
    Reject,
}

/// A block, and where it stands.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub block: &'a Block,
    pub file: &'a Path,
    /// Where a program is looked for if it is not beside that file.
    pub main_folder: &'a Path,
    pub fills_in: bool,
}

impl Task<'_> {
    pub fn about(&self, message: &str) -> String {
        format!("{}:{}: {message}", self.file.display(), self.block.line)
    }

    /// A rule file is found as a program is.
    fn located(&self, choice: Choice) -> Choice {
        match choice {
            Choice::File(path) => Choice::File(self.folder_with(&path).join(path)),
            built_in => built_in,
        }
    }

    fn locate(&self, subject: &mut Subject) {
        let paths = subject.input.lib.iter_mut().chain(&mut subject.input.with);
        paths.for_each(|path| *path = self.folder_with(path).join(&*path));
        subject.input.system = subject.input.system.take().map(|choice| self.located(choice));
        subject.exercise.key |= self.fills_in;
    }

    fn folder_with(&self, path: &Path) -> PathBuf {
        let own = self.file.with_file_name("");
        if !own.join(path).exists() && self.main_folder.join(path).exists() {
            self.main_folder.to_owned()
        } else {
            own
        }
    }
}

pub struct Expander<'a> {
    pub arguments: &'a Handout,
    pub templates: &'a Templates,
    /// The highest exit status that a block has asked for.
    pub status: u8,
    pub files_read: Vec<PathBuf>,
    /// Whether the blocks at hand are run only for their numbers, so that nothing is said of them.
    pub is_quiet: bool,
    format: Format,
}

/// Writes a block's document in some format.
pub trait Typeset<T>: FnOnce(&Document, Layout, &mut Numbering) -> Result<T, String> {}
impl<T, F: FnOnce(&Document, Layout, &mut Numbering) -> Result<T, String>> Typeset<T> for F {}

impl<'a> Expander<'a> {
    pub fn new(arguments: &'a Handout, format: Format, templates: &'a Templates) -> Self {
        Self { arguments, templates, status: 0, files_read: Vec::new(), is_quiet: false, format }
    }

    /// A block that fails is reported and gives nothing, so that one run finds them all.
    pub fn expand<T>(
        &mut self,
        task: Task,
        numbering: &mut Numbering,
        typeset: impl Typeset<T>,
    ) -> Option<T> {
        let words = match task.block.words.starts_with("[-") {
            true => Err("a block's options stand on its first line without `[ ]`".to_owned()),
            false => {
                shlex::split(&task.block.words).ok_or_else(|| "a quote on this line is not closed".to_owned())
            }
        };
        let expanded = words.and_then(|words| match words.first().map(String::as_str) {
            Some("rules") => self.rules(task, words, numbering, typeset).map(Some),
            Some("verify") => self.answer(task, words, numbering, typeset),
            _ => self.tree(task, words, numbering, typeset),
        });
        expanded.unwrap_or_else(|message| {
            self.fail(2, &task.about(&message));
            None
        })
    }

    pub fn fail(&mut self, status: u8, message: &str) {
        if !self.is_quiet {
            complain(message);
            self.status = self.status.max(status);
        }
    }

    fn with_defaults(&self, own: Layout) -> Layout {
        Layout { width: own.width.or(self.arguments.width), size: own.size.or(self.arguments.size), ..own }
    }

    fn rules<T>(
        &mut self,
        task: Task,
        words: Vec<String>,
        numbering: &mut Numbering,
        typeset: impl Typeset<T>,
    ) -> Result<T, String> {
        let RuleWords { choice, layout } = parse(&words)?;
        if !task.block.program.is_empty() {
            return Err("a block that asks for rules holds no program".to_owned());
        }
        let found = task.located(choice.system.ok_or("name a system, as in `rules xi`")?).find();
        self.files_read.extend(found.files);
        let sheet = Sheet::new(found.system?, &choice.names, choice.eval, choice.examples)?;
        typeset(&sheet.document(numbering)?, self.with_defaults(layout), numbering)
    }

    /// A derivation that is written in the block, or in the first file that it names.
    fn answer<T>(
        &mut self,
        task: Task,
        mut words: Vec<String>,
        numbering: &mut Numbering,
        typeset: impl Typeset<T>,
    ) -> Result<Option<T>, String> {
        let (block, shows_key) =
            (task.block, words.extract_if(.., |word| word == "--key").count() > 0 || task.fills_in);
        let (file, TreeWords { mut subject, expect, layout }) = match block.program.trim().is_empty() {
            true => parse(&words[1..]).map(|AnswerWords { answer, tree }| (Some(answer), tree))?,
            false => (None, parse(&words[1..])?),
        };
        task.locate(&mut subject);
        subject.exercise.key = shows_key;
        subject.file = subject.file.take().map(|path| task.folder_with(&path).join(path));
        let judge = subject.judge()?;
        let mark = |feedback| match &file {
            Some(file) => judge.answer_in(
                &task.folder_with(file).join(file),
                &file.to_string_lossy(),
                subject.goal(),
                feedback,
            ),
            None => judge.answer(
                Answer { name: "derivation", text: &block.unindented(), first_line: 1 },
                subject.goal(),
                feedback,
            ),
        };
        let mut outcome = mark(Feedback::Full);
        self.files_read.extend(judge.files_read());
        let wrong =
            outcome.results.marks.filter(|_| outcome.verdict != Verdict::RejectSyntax).map(|own| own.wrong);
        if wrong.is_some_and(|own| (own > 0) == (expect == Expectation::Reject)) {
            if expect == Expectation::Reject && !shows_key {
                outcome = mark(Feedback::Verdict);
                outcome.derivation.failures.clear();
            }
            let options = Options { is_embedded: true, ..subject.options_for_answer(self.format, &outcome)? };
            let document = Exhibit::new(&outcome, options, numbering)?.into_document();
            return typeset(&document, self.with_defaults(layout), numbering).map(Some);
        }
        let message = match wrong {
            Some(0) => "has no wrong step, but it says `--expect reject`".to_owned(),
            Some(_) => "has a wrong step; write `--expect reject` if that is meant".to_owned(),
            None => format!("is {}", outcome.in_words()),
        };
        self.fail(
            outcome.verdict.exit_status().max(1),
            &task.about(&format!("this block's derivation {message}")),
        );
        if !self.is_quiet {
            // Marked again in place, so that the report has the document's own lines and columns.
            let in_place = Answer {
                name: &task.file.to_string_lossy(),
                text: &block.program,
                first_line: block.line + 1,
            };
            let outcome =
                if file.is_none() { judge.answer(in_place, subject.goal(), Feedback::Full) } else { outcome };
            print_aside(&terminal::report(&Report::new(&outcome), screen(stderr())));
        }
        Ok(None)
    }

    fn tree<T>(
        &mut self,
        task: Task,
        mut words: Vec<String>,
        numbering: &mut Numbering,
        typeset: impl Typeset<T>,
    ) -> Result<Option<T>, String> {
        let (block, mut text) = (task.block, task.block.unindented());
        // The text is an expression after a bare `-e`, and with the options that only an expression has.
        let has = |option: &str| words.iter().any(|word| word.starts_with(option));
        let lacks_flag = (has("--given") || has("--against")) && !has("-e") && !has("--expression");
        words.extend(lacks_flag.then(|| "-e".to_owned()));
        if words.last().is_some_and(|last| last == "-e") {
            words.push(std::mem::take(&mut text));
        }
        let TreeWords { mut subject, expect, layout } = parse(&words)?;
        task.locate(&mut subject);
        let (judge, folder) = (subject.judge()?, task.file.with_file_name(""));
        let inline = |name: &str, text: &str, first_line| {
            judge.text(&Program { name, text, first_line, beside: Beside::Folder(&folder), phrase: None })
        };
        let outcome =
            match (&subject.file, &subject.phrase.expression, text.is_empty()) {
                (None, None, false) => inline("program", &text, 1),
                (None, Some(_), true) => judge.file_or_phrase(None, &subject.phrase),
                (Some(file), None, true) if file != Path::new("-") => {
                    judge.file(&task.folder_with(file).join(file), &file.to_string_lossy())
                }
                (.., true) => {
                    return Err("this block has no program: write one after its first line, or name a file"
                        .to_owned());
                }
                _ => {
                    return Err("this block has two programs: its first line names one, and another follows"
                        .to_owned());
                }
            };
        self.files_read.extend(judge.files_read());
        let status = outcome.verdict.exit_status();
        if status == u8::from(expect == Expectation::Reject) {
            let options = Options { is_embedded: true, ..subject.options(self.format, &outcome)? };
            let document = Exhibit::new(&outcome, options, numbering)?.into_document();
            return typeset(&document, self.with_defaults(layout), numbering).map(Some);
        }
        let advice = [
            "it says `--expect reject`",
            "write `--expect reject` if that is meant",
            "a handout needs a verdict",
        ];
        let (verdict, advice) = (outcome.in_words(), advice[usize::from(status)]);
        self.fail(status.max(1), &task.about(&format!("this block's program is {verdict}; {advice}")));
        if !self.is_quiet {
            // Judged again in place, so that the report has the document's own lines and columns.
            let in_place = (!text.is_empty())
                .then(|| inline(&task.file.to_string_lossy(), &block.program, block.line + 1));
            print_aside(&terminal::report(&Report::new(&in_place.unwrap_or(outcome)), screen(stderr())));
        }
        Ok(None)
    }
}

fn parse<T: Parser>(words: &[String]) -> Result<T, String> {
    T::try_parse_from(words).map_err(|error| {
        let advice = match words.iter().any(|word| word.starts_with("-o") || word.starts_with("--output")) {
            true => "a block cannot write files",
            false => "a block's first line holds options for its input and its part, and the document decides the format",
        };
        format!("{}; {advice}", cause_of(&error))
    })
}
