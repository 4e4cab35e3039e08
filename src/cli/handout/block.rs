//! Runs one derive block as the command line that it is.

use std::io::stderr;
use std::path::{Path, PathBuf};

use clap::{Args, Parser, ValueEnum};

use crate::cli::arguments::{Handout, RuleChoice, Subject};
use crate::cli::format::Format;
use crate::cli::input::{Judge, Program};
use crate::cli::output::{complain, print_aside, screen};
use crate::document::{Document, Exhibit, Numbering, Options, Report, Sheet};
use crate::handout::Block;
use crate::languages::SYSTEMS;
use crate::layout::{Page, Paper, parse_length, parse_size, usable_width};
use crate::render::latex::{self, Package};
use crate::render::{Setting, Templates, html, terminal, typst};
use crate::source::program_text;
use crate::system::Outcome;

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

#[derive(Args)]
struct Layout {
    #[arg(long, value_parser = parse_length)]
    width: Option<f32>,
    #[arg(long, value_parser = parse_size)]
    size: Option<f32>,
    #[arg(long)]
    slides: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Expectation {
    Accept,
    Reject,
}

pub struct Expander<'a> {
    pub arguments: &'a Handout,
    pub templates: &'a Templates,
    pub package: Package,
    pub is_beamer: bool,
    /// The highest exit status that a block has asked for.
    pub status: u8,
    pub files_read: Vec<PathBuf>,
    format: Format,
    numbering: Numbering,
}

impl<'a> Expander<'a> {
    pub fn new(arguments: &'a Handout, format: Format, templates: &'a Templates) -> Self {
        let (package, numbering) = (Package::default(), Numbering::default());
        Self {
            arguments,
            templates,
            package,
            is_beamer: false,
            status: 0,
            files_read: Vec::new(),
            format,
            numbering,
        }
    }

    /// A block that fails is reported and gives no text, so that one run finds them all.
    pub fn expand(&mut self, block: &Block) -> String {
        let words = shlex::split(&block.words).ok_or_else(|| "a quote on this line is not closed".to_owned());
        let expanded = words.and_then(|words| match words.first().map(String::as_str) {
            Some("rules") => self.rules(block, words),
            _ => self.tree(block, words),
        });
        expanded.unwrap_or_else(|message| self.fail(block, 2, &message))
    }

    fn fail(&mut self, block: &Block, status: u8, message: &str) -> String {
        complain(&format!("{}:{}: {message}", self.arguments.document.display(), block.line));
        self.status = self.status.max(status);
        String::new()
    }

    fn rules(&mut self, block: &Block, words: Vec<String>) -> Result<String, String> {
        let RuleWords { choice, layout } = parse(&words)?;
        if !block.program.is_empty() {
            return Err("a block that asks for rules holds no program".to_owned());
        }
        let sheet = Sheet::new(
            choice.system.ok_or("name a system, as in `rules xi`")?,
            &choice.names,
            choice.eval,
            choice.examples,
        )?;
        let document = sheet.document(&mut self.numbering)?;
        self.typeset(&document, block, &layout)
    }

    fn tree(&mut self, block: &Block, mut words: Vec<String>) -> Result<String, String> {
        let mut text = block.unindented();
        // The text is an expression after a bare `-e`, and with the options that only an expression has.
        let has = |option: &str| words.iter().any(|word| word.starts_with(option));
        let lacks_flag = (has("--given") || has("--against")) && !has("-e") && !has("--expression");
        words.extend(lacks_flag.then(|| "-e".to_owned()));
        if words.last().is_some_and(|last| last == "-e") {
            words.push(std::mem::take(&mut text));
        }
        let TreeWords { mut subject, expect, layout } = parse(&words)?;
        let folder = self.arguments.document.with_file_name("");
        subject.input.lib.iter_mut().for_each(|lib| *lib = folder.join(&*lib));
        subject.exercise.key |= self.arguments.key;
        let judge = subject.judge()?;
        let inline = |name: &str, text: &str, first_line| inline(&judge, name, text, first_line, &folder);
        let outcome =
            match (&subject.file, &subject.phrase.expression, text.is_empty()) {
                (None, None, false) => inline("program", &text, 1),
                (None, Some(_), true) => judge.file_or_phrase(None, &subject.phrase),
                (Some(file), None, true) if file != Path::new("-") => {
                    judge.file(&folder.join(file), &file.to_string_lossy())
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
            let document = Exhibit::new(&outcome, options, &mut self.numbering)?.into_document();
            return self.typeset(&document, block, &layout);
        }
        let advice = [
            "it says `--expect reject`",
            "write `--expect reject` if that is meant",
            "a handout needs a verdict",
        ];
        let message = format!(
            "this block's program is {}; {}",
            outcome.verdict.in_words(),
            advice[usize::from(status)]
        );
        self.fail(block, status.max(1), &message);
        // Judged again in place, so that the report has the document's own lines and columns.
        let in_place = (!text.is_empty())
            .then(|| inline(&self.arguments.document.to_string_lossy(), &block.program, block.line + 1));
        print_aside(&terminal::report(&Report::new(&in_place.unwrap_or(outcome)), screen(stderr())));
        Ok(String::new())
    }

    fn typeset(&mut self, document: &Document, block: &Block, layout: &Layout) -> Result<String, String> {
        if layout.slides && !self.is_beamer {
            return Err("`--slides` makes frames, so it needs a beamer document".to_owned());
        }
        let width = Some(layout.width.or(self.arguments.width).unwrap_or(usable_width(block.width)));
        let page =
            if self.is_beamer { Page::slide(width) } else { Page::sheet(Paper::default(), false, width) };
        let size = layout.size.or(self.arguments.size);
        let page = if self.format == Format::Html { page } else { page.with_size(size)? };
        let setting = Setting {
            page,
            size,
            is_plain: false,
            is_fragment: true,
            is_slides: layout.slides,
            package: self.package,
        };
        let (templates, numbering) = (self.templates, &mut self.numbering);
        match self.format {
            Format::Latex => latex::body(document, setting, templates, numbering),
            Format::Typst => typst::body(document, setting, templates, numbering),
            _ => html::body(document, false, size, templates, numbering),
        }
    }
}

fn inline(judge: &Judge, name: &str, text: &str, first_line: usize, folder: &Path) -> Outcome {
    let system = judge.input.system.unwrap_or(SYSTEMS[0]);
    match program_text(text.into()) {
        Ok(text) => judge.program(system, &Program { name, text: &text, first_line, folder, phrase: None }),
        Err(refusal) => Outcome::refused(Some(system), name, refusal),
    }
}

fn parse<T: Parser>(words: &[String]) -> Result<T, String> {
    T::try_parse_from(words).map_err(|error| {
        let text = error.to_string();
        let cause = text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
        let advice = match words.iter().any(|word| word.starts_with("-o") || word.starts_with("--output")) {
            true => "a block cannot write files",
            false => "a block's first line holds options for its input and its part, and the document decides the format",
        };
        format!("{}; {advice}", cause.split_whitespace().collect::<Vec<_>>().join(" "))
    })
}
