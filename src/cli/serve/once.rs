//! Answers one request of the page by the command line that it stands for, with no file but those that it is given.

use clap::Parser;
use serde::{Deserialize, Serialize};

use crate::cli::arguments::{Arguments, Command, Exercise, Part, Show, cause_of};
use crate::cli::format::Format;
use crate::cli::output::print;
use crate::cli::reading::confine_to;
use crate::cli::systems::{Choice, built_in_for, load};
use crate::cli::{Status, carry_out};
use crate::document::{Numbering, Options, Sheet};
use crate::render::Templates;
use crate::serve::{Document, Order, View};
use crate::system::Outcome;

#[derive(Serialize, Deserialize)]
pub struct Job {
    pub order: Order,
    /// Whether the view is wanted in its format, and not for the page.
    pub exports: bool,
    pub files: Vec<Document>,
    pub fixed_words: Vec<String>,
}

/// The options that can be typed on the page. None names a file.
#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true, args_override_self = true)]
struct Typed {
    #[arg(short = 'e')]
    is_expression: bool,
    #[arg(long)]
    given: Option<String>,
    #[arg(long)]
    against: Option<String>,
    #[arg(long)]
    unify: bool,
    #[command(flatten)]
    part: Part,
    #[command(flatten)]
    exercise: Exercise,
}

pub fn once() -> Status {
    let job =
        std::io::read_to_string(std::io::stdin()).ok().and_then(|text| serde_json::from_str(&text).ok());
    let job: Job = job.ok_or("only `derive serve` runs this")?;
    confine_to(job.files.iter().chain(job.order.documents()).map(|own| (own.name.clone(), own.text.clone())));
    let words = words(&job);
    if job.exports {
        let format = job.order.format.spelling().0.iter().chain(&["-o", "-"]).map(|&own| own.to_owned());
        return carry_out(&parsed(words?.into_iter().chain(format))?);
    }
    let view =
        words.clone().and_then(|words| view(&job.order, &parsed(words)?)).unwrap_or_else(View::refused);
    let file_name = job.order.file_name();
    let command = words.ok().and_then(|words| job.order.command_line(&words));
    print(serde_json::json!(View { command: command.unwrap_or_default(), file_name, ..view }).to_string())
        .map(|()| 0)
}

fn words(Job { order, fixed_words, .. }: &Job) -> Result<Vec<String>, String> {
    let options = shlex::split(&order.options).ok_or("a quote among the options is not closed")?;
    let advice = "the page takes the options for a part or an exercise, `--given`, `--against`, `--unify`, and a bare `-e`, whose text is the editor's";
    let typed = Typed::try_parse_from(&options).map_err(|error| format!("{}; {advice}", cause_of(&error)))?;
    let is_expression = typed.is_expression || typed.given.is_some() || typed.against.is_some();
    let mut words = order.words(&options, is_expression);
    let is_usual = !is_expression
        && order.rules.is_none()
        && built_in_for(order.program.name.as_ref()).is_some_and(|own| own.name == order.system);
    if let Some(at) = words.iter().position(|own| own == "--system") {
        words.splice(
            at..at + if is_usual { 2 } else { 0 },
            fixed_words
                .iter()
                .filter(|own| !own.starts_with("--with") || order.system.starts_with("ddlang"))
                .cloned(),
        );
    }
    Ok(words)
}

fn parsed(words: impl IntoIterator<Item = String>) -> Result<Arguments, String> {
    Arguments::try_parse_from(["derive".to_owned()].into_iter().chain(words))
        .map_err(|error| cause_of(&error))
}

fn view(order: &Order, arguments: &Arguments) -> Result<View, String> {
    let (templates, is_shown) =
        (&Templates::default(), &|name: &str| name == "-e" || order.documents().any(|own| own.name == name));
    let view = |outcome: &Outcome, options| View::of(outcome, options, is_shown, templates);
    let rules = order.rules.as_ref().map(|own| load(own.name.as_ref())).transpose()?;
    if let Some(broken) = rules.as_ref().filter(|own| own.system.is_none()) {
        return Ok(View {
            verdict: "the rule file has mistakes".to_owned(),
            ..view(&broken.problems(false), Options::default())?
        });
    }
    match &arguments.command {
        Some(Command::Verify(own)) => {
            let outcome = own.subject.judge()?.answer_in(
                &own.answer,
                &own.answer.to_string_lossy(),
                own.subject.goal(),
                own.feedback,
            );
            view(&outcome, own.subject.options_for_answer(Format::Html, &outcome)?)
        }
        Some(Command::Rules(own)) => {
            let system =
                own.choice.system.as_ref().map(Choice::find).ok_or("a sheet needs a system")?.system?;
            let problems = rules
                .map(|own| view(&own.problems(true), Options::default()))
                .transpose()?
                .unwrap_or_default();
            let verdict =
                if problems.status == 0 { "" } else { "an example does not do what it says" }.to_owned();
            let problems = View { verdict, evaluates: system.evaluates, traces: system.traces, ..problems };
            problems.with_sheet(
                &Sheet::new(system, &[], false, false)?.document(&mut Numbering::default())?,
                templates,
            )
        }
        _ => {
            let Show { subject, .. } = &arguments.show;
            let outcome = subject.judge()?.file_or_phrase(subject.file.as_deref(), &subject.phrase);
            view(&outcome, subject.options(Format::Html, &outcome)?)
        }
    }
}
