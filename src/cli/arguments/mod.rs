//! The commands, and what each takes.

mod one_goal;
mod options;

use std::path::PathBuf;

use clap::{Arg, Args, CommandFactory, FromArgMatches, Parser, Subcommand};
use options::parse_place;
pub use options::{Exercise, Input, Output, PageOptions, Part, Phrase, Steps};

use super::systems::{Choice, ChoiceParser};
use crate::layout::{parse_length, parse_size};
use crate::render::latex::Package;
use crate::system::Feedback;

const EXAMPLES: &str = "\
Examples:
  derive gcd.xi                             the derivation, or why there is none
  derive gcd.xi --latex > gcd.tex           a document to print as it is
  derive gcd.xi --def gcd -o gcd.pdf        one definition, with no TeX needed
  derive -e 'a[i] + 1' --given 'a: int[], i: int' --against int
  derive power.earth --eval -o out.html     the evaluation, to explore in a browser
  derive --system stlc.rules -e '|- 1 : ?'  any goal, by the rules of a file
  derive rules xi Switch                    one rule, with examples

Exit status: 0 derivable; 1 rejected, or a run-time error; 2 no judgement.";

const VERIFY_EXAMPLES: &str = "\
Examples:
  derive gcd.xi --def gcd --proof --exercise > task.proof       a skeleton to hand out
  derive verify answer.proof gcd.xi --def gcd                   mark an answer to it
  derive verify answer.proof --system stlc.rules                a rule file needs no goal
  derive verify answer.proof -e '1 + 2' -o marked.pdf           the tree, with wrong steps marked";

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

impl Arguments {
    /// Ends the process on `--help`, and on the mistakes that clap finds itself.
    pub fn of_process() -> Result<Self, String> {
        let matches = Self::command().get_matches();
        if let Some(grade) = matches.subcommand_matches("grade") {
            one_goal::refuse_several(grade)?;
        }
        Self::from_arg_matches(&matches).map_err(|error| cause_of(&error))
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Give verdicts and reports, without trees
    #[command(
        after_help = "Examples:\n  derive check *.xi\n  derive check --json gcd.xi\n  derive check --github src/*.plc"
    )]
    Check(Check),
    /// Evaluate a program: what it prints, then `value : type`
    #[command(
        after_help = "Examples:\n  derive run factorial.plc\n  derive run --system earth -e '2. ^ 10.'"
    )]
    Run(Run),
    /// Mark a derivation that someone wrote, step by step
    #[command(after_help = VERIFY_EXAMPLES, mut_arg("proof", hidden))]
    #[command(mut_arg("file", |own| own.help("The program that sets the goal")))]
    #[command(mut_arg("definition", |own| own.help("The goal is that of one definition")))]
    #[command(mut_arg("at", |own| own.help("The goal is that of the phrase at this place")))]
    #[command(mut_arg("unfold", |own| own.help("Also print the tree")))]
    Verify(Box<Verify>),
    /// Open a live page: an editor, and a tree that follows the typing
    #[command(
        after_help = "Examples:\n  derive serve\n  derive serve gcd.xi\n  derive serve stlc.rules\n  derive serve answer.proof gcd.xi"
    )]
    Serve(Serve),
    /// Answers one request of that page
    #[command(hide = true)]
    ServeOnce,
    /// List the systems, print a system's rules, explain one, or check a rule file
    #[command(
        after_help = "Examples:\n  derive rules\n  derive rules plc -o plc.pdf\n  derive rules xi Switch\n  derive rules stlc.rules"
    )]
    #[command(mut_arg("proof", hidden), mut_arg("json", hidden), mut_arg("dot", hidden))]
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
        after_help = "Examples:\n  derive grade submissions.zip --require sort.xi\n  derive grade . --require factorial.plc --run --gradescope results.json\n  derive grade answers/ --require 1.proof --goal gcd.xi --def gcd"
    )]
    #[command(mut_args = one_goal::keep_every_value)]
    Grade(Box<Grade>),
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
    /// What is told of a wrong step: `verdict`, `location` or `full`
    #[arg(long, value_name = "LEVEL", hide_possible_values = true, default_value = "full")]
    pub feedback: Feedback,
    #[command(flatten)]
    pub subject: Subject,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct Serve {
    /// A program, a rule file and a written derivation; each is optional
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// The port on this machine [default: any that is free]
    #[arg(long)]
    pub port: Option<u16>,
    /// Only print the address, and start no browser
    #[arg(long)]
    pub no_open: bool,
    /// Start with the evaluation in place of the typing
    #[arg(long)]
    pub eval: bool,
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub phrase: Phrase,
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
    /// What an annotation of --github tells: `verdict`, `location` or `full`
    #[arg(
        long,
        value_name = "LEVEL",
        hide_possible_values = true,
        default_value = "full",
        requires = "github"
    )]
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
    #[arg(value_parser = ChoiceParser, hide_possible_values = true)]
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
    /// Do it again whenever a file that was read changes
    #[arg(long)]
    pub watch: bool,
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
    /// Folders or ZIP files of submissions, or single ones
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// A file that each student must hand in; can be repeated. Only those score
    #[arg(long, value_name = "NAME")]
    pub require: Vec<String>,
    /// Where the reports, index.html and the CSV files go
    #[arg(short, long, alias = "output", value_name = "DIR", default_value = "out")]
    pub out: PathBuf,
    /// What a student is told: `verdict`, `location` or `full`
    #[arg(long, value_name = "LEVEL", hide_possible_values = true, default_value = "full")]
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
    #[command(flatten)]
    pub goal: Question,
}

// What the derivations that are graded must conclude.
#[derive(Args)]
#[command(next_help_heading = "Derivations")]
pub struct Question {
    /// Grade .proof files as derivations for this program
    #[arg(long, value_name = "FILE", conflicts_with = "expression")]
    pub goal: Option<PathBuf>,
    /// For one definition of it
    #[arg(long = "def", value_name = "NAME", conflicts_with = "at", requires = "goal")]
    pub definition: Option<String>,
    /// For the phrase at this place in it
    #[arg(long, value_name = "LINE[:COL]", value_parser = parse_place, requires = "goal")]
    pub at: Option<(usize, Option<usize>)>,
    /// For its evaluation
    #[arg(long)]
    pub eval: bool,
    /// For its small steps
    #[arg(long, conflicts_with = "eval")]
    pub trace: bool,
    #[command(flatten)]
    pub phrase: Phrase,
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

/// For a shared option that a command refuses with a reason.
fn hidden(option: Arg) -> Arg {
    option.hide(true)
}

/// What is wrong with some words, on one line and without the usage.
pub fn cause_of(error: &clap::Error) -> String {
    let text = error.to_string();
    let cause = text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
    cause.split_whitespace().collect::<Vec<_>>().join(" ")
}
