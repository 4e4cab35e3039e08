//! The groups of options that several commands share.

use std::path::PathBuf;

use clap::Args;

use crate::cli::systems::{Choice, ChoiceParser};
use crate::document::Blanks;
use crate::layout::{Paper, parse_length, parse_size};
use crate::render::latex::Package;

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Input")]
pub struct Input {
    /// The rules to apply: a name, or FILE.rules [default: by the file's extension]
    #[arg(long, value_parser = ChoiceParser, hide_possible_values = true)]
    pub system: Option<Choice>,
    /// Look here for Xi interfaces, before the program's folder, and for ΔΔLang's course.spec
    #[arg(long, value_name = "DIR")]
    pub lib: Vec<PathBuf>,
    /// Take the declarations of this ΔΔLang file as given; can be repeated
    #[arg(long, value_name = "FILE")]
    pub with: Vec<PathBuf>,
    /// Type the argument of Xi's `length` by constraints (the ↑↑ rules)
    #[arg(long)]
    pub unify: bool,
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Input")]
pub struct Phrase {
    /// Take this expression, or a rule file's goal, in place of a file [default system: xi]
    #[arg(short, long, value_name = "TEXT", allow_hyphen_values = true)]
    pub expression: Option<String>,
    /// The context of -e, such as 'a: int[], i: int'
    #[arg(long, value_name = "CONTEXT", requires = "expression")]
    pub given: Option<String>,
    /// The type that -e is checked against
    #[arg(long, value_name = "TYPE", requires = "expression")]
    pub against: Option<String>,
}

#[derive(Args)]
#[command(next_help_heading = "Part")]
pub struct Part {
    /// Show one definition
    #[arg(long = "def", value_name = "NAME", conflicts_with = "at")]
    pub definition: Option<String>,
    /// Show the largest phrase that starts on a line, or the smallest around a column
    #[arg(long, value_name = "LINE[:COL]", value_parser = parse_place)]
    pub at: Option<(usize, Option<usize>)>,
    /// Show only this many levels of premises
    #[arg(long, value_name = "N")]
    pub depth: Option<usize>,
    /// In a rejected program, also show the parts that hold
    #[arg(long)]
    pub unfold: bool,
    /// Leave out `conditions` that hold, `contexts`, `labels`, or what stands above a rule of this name
    #[arg(long, value_name = "PARTS|RULE", value_delimiter = ',')]
    pub hide: Vec<String>,
    /// Leave out the side conditions that hold, and a context that never changes
    #[arg(long)]
    pub brief: bool,
    /// Show the evaluation in place of the typing
    #[arg(long)]
    pub eval: bool,
    /// Show the small steps of a rule file, each with its derivation
    #[arg(long, conflicts_with = "eval")]
    pub trace: bool,
    #[command(flatten)]
    pub steps: Steps,
}

#[derive(Args, Clone, Copy, Default)]
pub struct Steps {
    /// Give up an evaluation or a search after this many steps
    #[arg(long, value_name = "N")]
    pub max_steps: Option<u64>,
}

#[derive(Args)]
#[command(next_help_heading = "Format")]
pub struct Output {
    #[command(flatten)]
    pub format: FormatFlags,
    /// Write to this file; without a format flag its extension picks the format
    #[arg(short = 'o', long = "output", value_name = "PATH")]
    pub path: Option<PathBuf>,
    /// Do it again whenever a file that was read changes
    #[arg(long)]
    pub watch: bool,
    #[command(flatten)]
    pub page: PageOptions,
}

#[derive(Args)]
#[group(multiple = false)]
pub struct FormatFlags {
    /// A LaTeX document
    #[arg(long)]
    pub latex: bool,
    /// A Typst document that needs no package
    #[arg(long)]
    pub typst: bool,
    /// One self-contained, interactive page
    #[arg(long)]
    pub html: bool,
    /// A PDF, made without TeX [default path: out/NAME.pdf]
    #[arg(long)]
    pub pdf: bool,
    /// A picture, cropped to the tree
    #[arg(long)]
    pub svg: bool,
    /// The verdict and the derivation's graph as JSON
    #[arg(long)]
    pub json: bool,
    /// The derivation's graph for Graphviz
    #[arg(long)]
    pub dot: bool,
    /// Text that `derive verify` reads
    #[arg(long)]
    pub proof: bool,
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Page")]
pub struct PageOptions {
    /// The paper size [default: a4]
    #[arg(long)]
    pub paper: Option<Paper>,
    /// Turn the paper
    #[arg(long)]
    pub landscape: bool,
    /// The width of the text, such as 8cm
    #[arg(long, value_name = "LENGTH", value_parser = parse_length)]
    pub width: Option<f32>,
    /// The size of judgments, such as 12pt [default: 9pt; 10pt with --plain]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    pub size: Option<f32>,
    /// Give only the part to include in your own document
    #[arg(long)]
    pub fragment: bool,
    /// Put this before the number of each name, as in 𝒟_A1, to tell fragments apart
    #[arg(long, value_name = "TEXT", value_parser = parse_prefix)]
    pub prefix: Option<String>,
    /// The LaTeX package that sets the trees [default: ebproof]
    #[arg(long)]
    pub style: Option<Package>,
    /// Write LaTeX as a person would, with no macros or measurements; or a .proof with no definitions
    #[arg(long, conflicts_with = "slides")]
    pub plain: bool,
    /// Reveal the derivation step by step, as beamer frames or PDF pages
    #[arg(long)]
    pub slides: bool,
    /// Replace built-in templates by those in this folder
    #[arg(long, value_name = "DIR")]
    pub templates: Option<PathBuf>,
}

#[derive(Args)]
#[command(next_help_heading = "Exercise")]
pub struct Exercise {
    /// Leave `rules`, `types` (or values) or `subtrees` blank [default: subtrees]
    #[arg(long = "exercise", value_name = "PARTS", hide_possible_values = true, num_args = 0..=1, default_missing_value = "subtrees")]
    pub blanks: Option<Blanks>,
    /// Pick other blanks
    #[arg(long, value_name = "N", requires = "blanks")]
    pub seed: Option<u64>,
    /// Fill the blanks in
    #[arg(long, requires = "blanks")]
    pub key: bool,
}

fn parse_prefix(text: &str) -> Result<String, String> {
    let is_fit = |character: char| character.is_ascii_alphanumeric() || character == '.';
    match text.chars().last() {
        Some(last) if text.len() <= 4 && text.chars().all(is_fit) => {
            // Otherwise `1` and `12` would read as `11` and `2` do.
            Ok(if last.is_ascii_digit() { format!("{text}.") } else { text.to_owned() })
        }
        _ => Err("write one to four letters or digits, such as `A` or `3`".to_owned()),
    }
}

pub fn parse_place(text: &str) -> Result<(usize, Option<usize>), String> {
    let number = |text: &str| match text.parse() {
        Ok(number) if number > 0 => Ok(number),
        _ => Err("write a line, or a line and a column, counting from 1: `4` or `4:12`".to_owned()),
    };
    match text.split_once(':') {
        Some((line, column)) => Ok((number(line)?, Some(number(column)?))),
        None => Ok((number(text)?, None)),
    }
}
