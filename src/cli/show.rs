//! `derive FILE`: the derivation, or why there is none.

use std::io::stderr;

use super::Status;
use super::arguments::{Part, Show, Subject};
use super::format::Format;
use super::input::{Goal, Judge};
use super::output::{print_aside, screen};
use crate::derivation::{Selection, Sharing, View};
use crate::document::{Blanks, Exercise, Exhibit, Numbering, Omissions, Options, Report, rules_named};
use crate::render::{proof, terminal};
use crate::system::{Action, Outcome, Spelling, Verdict};

pub fn show(Show { subject, output }: &Show) -> Status {
    let format = output.format()?;
    if subject.file.is_none() && subject.phrase.expression.is_none() {
        return Err(
            "name a program, `-` for standard input, or an expression with `-e`; see `derive --help`"
                .to_owned(),
        );
    }
    if subject.exercise.blanks.is_some() && matches!(format, Format::Json | Format::Dot) {
        return Err(
            "`--exercise` makes a sheet, so it needs a document format, not `--json` or `--dot`".to_owned()
        );
    }
    let mut judge = subject.judge()?;
    if format == Format::Proof {
        if subject.part.brief
            || subject.part.hide.iter().any(|word| ["contexts", "labels"].contains(&word.trim()))
        {
            return Err("`--proof` writes every judgment in full; `--exercise`, `--depth` and `--hide RULE` leave holes".to_owned());
        }
        judge.spelling = if output.page.plain { Spelling::Plain } else { Spelling::Typed };
    }
    let outcome = judge.file_or_phrase(subject.file.as_deref(), &subject.phrase);
    let status = outcome.verdict.exit_status();
    let report_aside = || print_aside(&terminal::report(&Report::new(&outcome), screen(stderr())));
    if status == 2 && format != Format::Json || status != 0 && format == Format::Proof {
        report_aside();
        return Ok(status);
    }
    let options = Options {
        is_embedded: output.page.fragment || format == Format::Svg,
        ..subject.options(format, &outcome)?
    };
    let bytes = if format == Format::Terminal {
        on_terminal(&outcome, options, output.screen())?.into()
    } else if format == Format::Proof {
        proof::render(&outcome, &options, output.page.plain)?.into()
    } else {
        let document = Exhibit::new(&outcome, options, &mut output.page.numbering())?.into_document();
        output.render(&document, format)?
    };
    output.deliver(&bytes, format, subject.file.as_deref(), &judge.files_read())?;
    if format != Format::Terminal || output.path.is_some() {
        report_aside();
    }
    if !output.watch {
        // The process ends here, and freeing a large derivation piece by piece would only delay that.
        std::mem::forget(outcome);
    }
    Ok(status)
}

/// The report is the answer for a rejected program, unless a part of its tree was asked for.
fn on_terminal(outcome: &Outcome, options: Options, screen: terminal::Screen) -> Result<String, String> {
    let View { depth, focus_on_failure, .. } = options.view;
    let wants_tree = !options.selection.is_whole() || depth.is_some() || !focus_on_failure;
    if outcome.derivation.root.is_none() || outcome.verdict != Verdict::Accept && !wants_tree {
        return Ok(terminal::report(&Report::new(outcome), screen));
    }
    let is_exercise = options.exercise.is_some();
    let exhibit =
        Exhibit::new(outcome, Options { explains_all: true, ..options }, &mut Numbering::default())?;
    let mut blocks = Vec::from_iter((!is_exercise).then(|| terminal::report(&exhibit.report, screen)));
    blocks.push(terminal::derivation(&exhibit, screen));
    blocks.retain(|block| !block.is_empty());
    Ok(blocks.join("\n"))
}

impl Subject {
    pub fn judge(&self) -> Result<Judge<'_>, String> {
        let action = match &self.part {
            Part { trace: true, .. } => Action::Trace,
            Part { eval: true, .. } => Action::Evaluate,
            _ => Action::Check,
        };
        Judge::new(&self.input, action, self.part.steps)
    }

    pub fn goal(&self) -> Goal<'_> {
        let selection =
            Selection { definition: self.part.definition.clone(), place: self.part.at, rule: None };
        Goal { file: self.file.as_deref(), phrase: &self.phrase, selection }
    }

    /// Fails if `--hide` names no rule of the outcome's system.
    pub fn options(&self, format: Format, outcome: &Outcome) -> Result<Options, String> {
        let (part, exercise) = (&self.part, &self.exercise);
        let shows_all = matches!(format, Format::Json | Format::Dot | Format::Html)
            || part.unfold
            || exercise.blanks.is_some();
        let keeps_places = format == Format::Html && exercise.blanks.is_none();
        let mut view = View {
            depth: part.depth,
            focus_on_failure: !shows_all,
            hides_conditions: part.brief,
            folded_rules: Vec::new(),
            sharing: if keeps_places { Sharing::ByPlace } else { Sharing::ByText },
        };
        let mut omissions = Omissions { constant_context: part.brief, ..Omissions::default() };
        for word in part.hide.iter().filter(|_| outcome.system_name().is_some()) {
            match word.trim() {
                "conditions" => view.hides_conditions = true,
                "contexts" => omissions.contexts = true,
                "labels" => omissions.labels = true,
                name => view.folded_rules.extend(rules_named(outcome.system, name).map_err(|message| {
                    format!("`--hide` takes `conditions`, `contexts`, `labels` or a rule, and {message}")
                })?),
            }
        }
        if omissions.labels && exercise.blanks == Some(Blanks::Rules) {
            return Err("`--hide labels` leaves nothing for `--exercise rules` to blank".to_owned());
        }
        Ok(Options {
            selection: self.goal().selection,
            view,
            omissions,
            exercise: exercise.blanks.map(|blanks| Exercise {
                blanks,
                seed: exercise.seed.unwrap_or(0),
                key: exercise.key,
            }),
            explains_all: false,
            opens_on_failure: !part.unfold,
            is_embedded: false,
            points_at_answer: false,
            is_typeset: format.is_typeset(),
            is_phrase: self.phrase.expression.is_some(),
        })
    }
}
