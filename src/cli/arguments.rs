//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use super::systems::{Choice, ChoiceParser};
use crate::document::Blanks;
use crate::layout::{Paper, parse_length, parse_size};
use crate::render::latex::Package;
use crate::system::Feedback;

const EXAMPLES: &str = "\
Examples:
  derive sum.xi                             the derivation, or why there is none
  derive sum.xi --latex > sum.tex           a document to print as it is
  derive sum.xi --def total -o total.pdf    one definition, with no TeX needed
  derive -e 'a[i] + 1' --given 'a: int[], i: int' --against int
  derive fib.earth --eval -o fib.html       the evaluation, to explore in a browser
  derive --system stlc.rules -e '|- 1 : ?'  any goal, by the rules of a file
  derive rules xi Switch                    one rule, with examples

Exit status: 0 derivable; 1 rejected, or a run-time error; 2 no judgement.";

const VERIFY_EXAMPLES: &str = "\
Examples:
  derive sum.xi --def total --proof --exercise > task.proof     a skeleton to hand out
  derive verify answer.proof sum.xi --def total                 mark an answer to it
  derive verify answer.proof --system stlc.rules                a rule file needs no goal
  derive verify answer.proof -e '1 + 2' -o marked.pdf           the tree, with its wrong steps marked";

const HANDOUT_EXAMPLES: &str = "\
Examples:
  derive handout notes.derive                  fill the cache for \\usepackage{derive}, after a LaTeX run
  derive handout notes.typ                     fill the cache, if the document imports derive.typ
  derive handout book.tex -o out/book.tex      expand the blocks, also in the files that it includes
  derive handout notes.md -o out/notes.html    one page with interactive trees
  derive handout notes.md --markdown -o site/notes.md";

/// Shows the derivation of a program, or explains the premise that fails
#[derive(Parser)]
#[command(name = "derive", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
#[command(arg_required_else_help = true, disable_help_subcommand = true, args_override_self = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub show: Show,
}

#[derive(Subcommand)]
pub enum Command {
    /// Give verdicts and reports, without trees
    #[command(
        after_help = "Examples:\n  derive check *.xi\n  derive check --json sum.xi\n  derive check --github src/*.plc"
    )]
    Check(Check),
    /// Evaluate a program: what it prints, then `value : type`
    #[command(after_help = "Examples:\n  derive run fact.plc\n  derive run --system earth -e '2. ^ 10.'")]
    Run(Run),
    /// Mark a derivation that someone wrote, step by step
    #[command(after_help = VERIFY_EXAMPLES)]
    Verify(Box<Verify>),
    /// List the systems, print a system's rules, explain one, or check a rule file
    #[command(
        after_help = "Examples:\n  derive rules\n  derive rules plc -o plc.pdf\n  derive rules xi Switch\n  derive rules stlc.rules"
    )]
    Rules(Rules),
    /// Write a small commented rule file, to describe a language of your own
    #[command(after_help = "Example:\n  derive new mini")]
    New {
        /// The file is NAME.rules
        name: PathBuf,
    },
    /// Make the trees for the derive blocks of a LaTeX, Typst or Markdown document
    #[command(after_help = HANDOUT_EXAMPLES)]
    Handout(Handout),
    /// Write derive.sty, derive.typ and a latexmkrc, with which a document compiles as it is
    #[command(after_help = "Example:\n  derive package course/")]
    Package {
        /// The folder of the document. Files that you have changed are kept
        #[arg(value_name = "DIR", default_value = ".")]
        folder: PathBuf,
        /// Replace built-in templates by those in this folder
        #[arg(long, value_name = "DIR")]
        templates: Option<PathBuf>,
    },
    /// Write a report for each submission, and a summary of the class
    #[command(
        after_help = "Examples:\n  derive grade submissions/\n  derive grade . --run --gradescope results.json"
    )]
    Grade(Grade),
    /// Copy the built-in templates to a folder, to edit and use with --templates
    Templates {
        /// Files that are there already are kept
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(derive completions bash)")]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct Show {
    #[command(flatten)]
    pub subject: Subject,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct Verify {
    /// The written derivation, or `-` for standard input
    pub answer: PathBuf,
    /// How much is told of a wrong step
    #[arg(long, value_name = "LEVEL", default_value = "full")]
    pub feedback: Feedback,
    #[command(flatten)]
    pub subject: Subject,
    #[command(flatten)]
    pub output: Output,
}

// What a tree shows. A block of a handout says this too.
#[derive(Args)]
pub struct Subject {
    /// The program, or `-` for standard input
    #[arg(conflicts_with = "expression")]
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub phrase: Phrase,
    #[command(flatten)]
    pub part: Part,
    #[command(flatten)]
    pub exercise: Exercise,
}

#[derive(Args)]
pub struct Check {
    /// Print GitHub Actions annotations
    #[arg(long, conflicts_with = "json")]
    pub github: bool,
    /// How much an annotation gives away
    #[arg(long, value_name = "LEVEL", default_value = "full", requires = "github")]
    pub feedback: Feedback,
    #[command(flatten)]
    pub steps: Steps,
    #[command(flatten)]
    pub programs: Programs,
}

#[derive(Args)]
pub struct Rules {
    #[command(flatten)]
    pub choice: RuleChoice,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct RuleChoice {
    /// A name, or FILE.rules. Without one, the systems are listed
    #[arg(value_parser = ChoiceParser)]
    pub system: Option<Choice>,
    /// Without one, all the rules are printed
    #[arg(value_name = "RULE")]
    pub names: Vec<String>,
    /// Take only rules of evaluation
    #[arg(long)]
    pub eval: bool,
    /// Keep a rule's examples in a fragment or a handout
    #[arg(long)]
    pub examples: bool,
}

#[derive(Args)]
pub struct Handout {
    /// A .tex, .typ or .md file, or the .derive file that a LaTeX run wrote
    #[arg(value_name = "DOC")]
    pub document: PathBuf,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "PATH")]
    pub output: Option<PathBuf>,
    /// The width of the text, such as 8cm [default: the document's]
    #[arg(long, value_name = "LENGTH", value_parser = parse_length)]
    pub width: Option<f32>,
    /// The size of judgments, such as 11pt [default: nine tenths of the text's]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    pub size: Option<f32>,
    /// The LaTeX package that sets the trees [default: the one that the document loads, or ebproof]
    #[arg(long)]
    pub style: Option<Package>,
    /// Fill in the blanks of every exercise
    #[arg(long)]
    pub key: bool,
    /// Give Markdown back, with the trees as SVG files beside it
    #[arg(long)]
    pub markdown: bool,
    /// Replace built-in templates by those in this folder
    #[arg(long, value_name = "DIR")]
    pub templates: Option<PathBuf>,
}

#[derive(Args)]
pub struct Grade {
    /// Folders of submissions, or single ones
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Where the reports, index.html and summary.csv go
    #[arg(long, value_name = "DIR", default_value = "out")]
    pub out: PathBuf,
    /// How much a student is told
    #[arg(long, value_name = "LEVEL", default_value = "full")]
    pub feedback: Feedback,
    /// Also evaluate the programs of a system that can
    #[arg(long)]
    pub run: bool,
    #[command(flatten)]
    pub steps: Steps,
    /// Also write Gradescope's results.json here
    #[arg(long, value_name = "FILE")]
    pub gradescope: Option<PathBuf>,
    /// Also write JUnit XML here
    #[arg(long, value_name = "FILE")]
    pub junit: Option<PathBuf>,
    /// Replace built-in templates by those in this folder
    #[arg(long, value_name = "DIR")]
    pub templates: Option<PathBuf>,
    #[command(flatten)]
    pub input: Input,
}

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    pub steps: Steps,
    #[command(flatten)]
    pub programs: Programs,
}

#[derive(Args)]
pub struct Programs {
    /// The programs, or `-` for standard input
    #[arg(required_unless_present = "expression", conflicts_with = "expression")]
    pub files: Vec<PathBuf>,
    /// Print one JSON object for each file
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub phrase: Phrase,
}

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
    /// Leave these parts blank
    #[arg(long = "exercise", value_name = "PARTS", num_args = 0..=1, default_missing_value = "subtrees")]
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

fn parse_place(text: &str) -> Result<(usize, Option<usize>), String> {
    let number = |text: &str| match text.parse() {
        Ok(number) if number > 0 => Ok(number),
        _ => Err("write a line, or a line and a column, counting from 1: `4` or `4:12`".to_owned()),
    };
    match text.split_once(':') {
        Some((line, column)) => Ok((number(line)?, Some(number(column)?))),
        None => Ok((number(text)?, None)),
    }
}
