//! Seeded tests of written derivations: what `--proof` writes is accepted, a slip is found where it is, and nothing panics.
//!
//! `MUTANTS=100000 cargo test --lib proofs` looks further.

use std::hash::BuildHasher;

use fastrand::Rng;
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use super::mutants::render;
use super::rule_files::{no_trial_panics, shipped};
use super::samples::mutant;
use crate::derivation::Selection;
use crate::document::{Blanks, Exercise, Options, Report};
use crate::languages::tests::{example_files, with_accepted_requests};
use crate::proof::{self, Answer};
use crate::render::terminal::{self, Screen};
use crate::render::{self, Templates};
use crate::system::marker::Question;
use crate::system::{Action, Feedback, Outcome, Request, Spelling, System, Verdict};

pub fn written(
    system: &'static System,
    request: &Request,
    spelling: Spelling,
    options: &Options,
) -> Option<String> {
    let outcome = system.judge_alone(&Request { spelling, ..*request });
    (outcome.verdict == Verdict::Accept)
        .then(|| render::proof::render(&outcome, options, spelling == Spelling::Plain).unwrap())
}

pub fn verified(system: &'static System, request: &Request, text: &str) -> Outcome {
    let question = Question { system, request: Some(request), selection: &Selection::default() };
    proof::verify(question, Answer { name: "answer", text, first_line: 1 }, Feedback::Full)
}

pub fn report(outcome: &Outcome) -> String {
    terminal::report(&Report::new(outcome), Screen::PLAIN)
}

/// Over the built-in systems and the shipped rule files.
pub fn assert_none(trial: impl Fn(&'static System, &Request) -> Vec<String> + Sync) {
    let (mut wrong, files) = (with_accepted_requests(&trial), shipped());
    let goals = files.iter().flat_map(|own| own.programs.iter().map(|text| (own.system, text)));
    let requests = goals.flat_map(|(system, text)| {
        let actions =
            [(Action::Check, true), (Action::Evaluate, system.evaluates), (Action::Trace, system.traces)];
        let request = move |(action, _)| {
            (system, Request { action, max_steps: Some(20_000), ..Request::new("goal", text) })
        };
        actions.into_iter().filter(|(_, has_it)| *has_it).map(request)
    });
    let requests: Vec<_> =
        requests.filter(|(system, request)| system.judge(request).verdict == Verdict::Accept).collect();
    let with_name = |(system, request): &(&'static System, Request)| {
        Vec::from_iter(
            trial(system, request)
                .into_iter()
                .map(|own| format!("{}, {:.60}: {own}", system.name, request.text)),
        )
    };
    wrong.par_extend(requests.par_iter().flat_map_iter(with_name));
    assert!(wrong.is_empty(), "{} in all:\n{}", wrong.len(), wrong[..wrong.len().min(12)].join("\n"));
}

#[test]
fn what_is_written_is_accepted_and_a_skeleton_of_it_is_only_incomplete() {
    assert_none(|system, request| {
        let blanks = [Blanks::Rules, Blanks::Types, Blanks::Subtrees]
            .map(|blanks| Some(Exercise { blanks, seed: 0, key: false }));
        let ways = [(Spelling::Plain, None), (Spelling::Typed, None)]
            .into_iter()
            .chain(blanks.map(|own| (Spelling::Typed, own)));
        let wrong = ways.filter_map(|(spelling, exercise)| {
            let text = written(system, request, spelling, &Options { exercise, ..Options::default() })?;
            let outcome = verified(system, request, &text);
            let is_fine = match outcome.verdict {
                Verdict::Accept => exercise.is_none_or(|own| own.blanks == Blanks::Types),
                Verdict::RejectType => exercise.is_some() && outcome.results.marks.unwrap().wrong == 0,
                _ => false,
            };
            (!is_fine).then(|| format!("{text:.600}\n{:.900}", report(&outcome)))
        });
        wrong.take(1).collect()
    });
}

/// A line of a plain derivation with a slip in it. It takes the parts of another line.
fn slip(rng: &mut Rng, lines: &[&str], at: usize) -> Option<String> {
    let [(judgment, rest), (other, its_rest)] =
        [lines[at], lines[rng.usize(..lines.len())]].map(|own| own.rsplit_once(" by ").unwrap_or_default());
    let (rule, ending) = rest.rsplit_once(" {")?;
    let result = |judgment: &'_ str| {
        [" ==> ", " evalto ", " ^ ", ") = ", " : "]
            .iter()
            .find_map(|sign| Some(judgment.rfind(sign)? + sign.len()))
    };
    Some(match rng.u8(..4) {
        0 => format!("{judgment} by {} {{{ending}", its_rest.rsplit_once(" {")?.0),
        1 => format!("{}{} by {rest}", &judgment[..result(judgment)?], &other[result(other)?..]),
        2 => format!(
            "{}|-{} by {rest}",
            Some(other.split_once("|-")?.0).filter(|own| !own.trim().is_empty())?,
            judgment.split_once("|-")?.1
        ),
        _ if ending.starts_with('}') && at > 0 => String::new(),
        _ => format!("{other} by {rule} {{{ending}"),
    })
}

/// Whether a changed derivation is right too: it has the same rules, and the search derives each of its judgments.
///
/// A root's result can be right in several ways, and so can a type that nothing decides.
fn is_right_too(system: &'static System, changed: &str, original: &str) -> bool {
    fn steps(text: &str) -> (Vec<&str>, Vec<&str>) {
        text.lines().filter_map(|line| line.trim().rsplit_once(" by ")).unzip()
    }
    let ((judgments, grounds), (_, usual_grounds)) = (steps(changed), steps(original));
    let is_derivable = |judgment| system.judge(&Request::new("goal", judgment)).verdict == Verdict::Accept;
    grounds == usual_grounds && judgments.into_iter().all(is_derivable)
}

#[test]
fn one_slip_is_found_at_its_step_or_the_one_below() {
    assert_none(|system, request| {
        let text = written(system, request, Spelling::Plain, &Options::default()).unwrap();
        let (lines, rng) =
            (Vec::from_iter(text.lines()), &mut Rng::with_seed(FxBuildHasher.hash_one(request.text)));
        let indent = |at: usize| lines[at].len() - lines[at].trim_start().len();
        let trial = |_| {
            let at = rng.usize(..lines.len());
            let line = slip(rng, &lines, at)
                .filter(|own| own.trim() != lines[at].trim() && indent(at) < 60 && text.len() < 30_000)?;
            let changed = [&lines[..at], &[&*line], &lines[at + 1..]].concat().join("\n");
            let outcome = verified(system, request, &changed);
            let below = (0..at).rfind(|&own| indent(own) < indent(at));
            let sources = &outcome.derivation.sources;
            let is_near = |line: usize| {
                line == at || Some(line) == below || below.is_none() && request.action != Action::Check
            };
            let mut places = outcome
                .derivation
                .failures
                .iter()
                .map(|own| sources.judged().line_of(own.span.unwrap().start) - 1);
            let is_found = match outcome.verdict {
                Verdict::Accept if system.file.is_some() => is_right_too(system, &changed, &text),
                Verdict::Accept => at == 0 || system.name == "xi-cornell",
                Verdict::RejectSyntax => true,
                _ => places.all(is_near) || system.traces,
            };
            (!is_found).then(|| {
                format!("line {}: {line:.200}\nwas {:.200}\n{:.900}", at + 1, lines[at], report(&outcome))
            })
        };
        (0..lines.len().min(6) * 2).filter_map(trial).take(1).collect()
    });
}

#[test]
fn no_mutant_of_a_written_derivation_panics() {
    let (files, examples, templates) = (shipped(), example_files(), Templates::default());
    let of_files = files.iter().flat_map(|own| own.programs.iter().map(|text| (own.system, text)));
    let mut answers = Vec::new();
    for (system, text) in examples.iter().map(|(system, _, text)| (*system, text)).chain(of_files) {
        for action in [Action::Check, Action::Evaluate, Action::Trace] {
            let request = Request { action, max_steps: Some(3000), ..Request::new("goal", text) };
            let is_asked = system.objection(&request).is_none();
            let answer = written(system, &request, Spelling::Typed, &Options::default())
                .filter(|own| is_asked && own.len() < 8000);
            let weight = if system.file.is_some() { 1 } else { 6 };
            answers.extend(
                answer.into_iter().flat_map(|own| std::iter::repeat_n((system, request, own), weight)),
            );
        }
    }
    no_trial_panics(2000, |rng, note| {
        let (system, request, text) = &answers[rng.usize(..answers.len())];
        let text = if rng.u8(..4) == 0 {
            text.replace(" {\n", "\n").replace(" {}", "").replace("  }", "")
        } else {
            text.clone()
        };
        let donor = if rng.bool() { &*text } else { "? ; by ? { } def D1 = (* // D1 ? }\n" };
        let text = mutant(rng, &text, donor);
        *note += &format!("{}: {}\n{text}", system.name, request.text);
        let outcome = verified(system, request, &text);
        assert_eq!(outcome.verdict == Verdict::Accept, outcome.error_count() == 0);
        report(&outcome);
        if outcome.verdict.exit_status() < 2 {
            render(rng, &outcome, &templates).unwrap();
        }
    });
}
