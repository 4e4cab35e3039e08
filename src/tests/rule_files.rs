//! Seeded tests of rule files: mutants, printing, and Xi's rules against its built-in checker.
//!
//! `MUTANTS=100000 cargo test --lib rule_files` looks further.

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

use fastrand::Rng;
use rayon::prelude::*;

use super::mutants::render;
use super::samples::mutant;
use crate::derivation::{Derivation, NodeId};
use crate::document::{Numbering, Report, Sheet};
use crate::render::terminal::{self, Screen};
use crate::render::{Templates, json};
use crate::rulefile::{self, RuleFile};
use crate::system::{Action, Phrase, Request, System, Verdict};

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/rules")
}

pub fn load(path: &Path, text: &str) -> RuleFile {
    rulefile::load(path.to_str().unwrap(), text, &|from, name| {
        let path = Path::new(from).with_file_name(name);
        let text = std::fs::read_to_string(&path).map_err(|error| error.to_string())?;
        Ok((path.to_str().unwrap().to_owned(), text))
    })
}

pub struct Shipped {
    path: PathBuf,
    text: String,
    pub system: &'static System,
    /// Its examples, and the programs beside it.
    pub programs: Vec<String>,
}

pub fn shipped() -> Vec<Shipped> {
    let files = walkdir::WalkDir::new(folder()).sort_by_file_name().into_iter();
    let files: Vec<_> = files.map(|entry| entry.unwrap().into_path()).filter(|path| path.is_file()).collect();
    let with_extension =
        |wanted: &'static str| files.iter().filter(move |path| path.extension().unwrap() == wanted);
    let read = |path: &PathBuf| std::fs::read_to_string(path).unwrap();
    let one = |path: &PathBuf| {
        let system = load(path, &read(path)).system.unwrap();
        let examples = system.calculus.rules().flat_map(|rule| [rule.holding_example, rule.failing_example]);
        let beside = system.extensions.iter().flat_map(|extension| with_extension(extension)).map(read);
        let programs = examples.filter(|text| !text.is_empty()).map(str::to_owned).chain(beside).collect();
        Shipped { path: path.clone(), text: read(path), system, programs }
    };
    with_extension("rules").map(one).collect()
}

fn judge_and_render(rng: &mut Rng, system: &'static System, text: &str, templates: &Templates) {
    let action = [Action::Check, Action::Check, Action::Evaluate, Action::Trace, Action::Run][rng.usize(..5)];
    let outcome = system.judge(&Request { action, max_steps: Some(400), ..Request::new("mutant", text) });
    assert_eq!(outcome.verdict == Verdict::Accept, outcome.error_count() == 0);
    terminal::report(&Report::new(&outcome), Screen::PLAIN);
    if outcome.verdict.exit_status() < 2 {
        render(rng, &outcome, templates).unwrap();
    }
}

/// Runs a trial for each seed, and fails with what the first few that panic have noted.
pub fn no_trial_panics(count: u64, trial: impl Fn(&mut Rng, &mut String) + Sync) {
    let count = std::env::var("MUTANTS").map_or(count, |count| count.parse().unwrap());
    let failures = (0..count).into_par_iter().filter_map(|seed| {
        let mut note = format!("seed {seed}:\n");
        let tried = catch_unwind(AssertUnwindSafe(|| trial(&mut Rng::with_seed(seed), &mut note)));
        tried.is_err().then_some(note)
    });
    let failures: Vec<_> = failures.take_any(3).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn no_mutant_of_a_goal_panics() {
    let (all, templates) = (shipped(), Templates::default());
    no_trial_panics(2000, |rng, note| {
        let own = &all[rng.usize(..all.len())];
        let [text, donor] = [(); 2].map(|()| &own.programs[rng.usize(..own.programs.len())]);
        let text = mutant(rng, text, &format!("{donor} ? ?"));
        *note += &format!("{}: {text}", own.system.name);
        judge_and_render(rng, own.system, &text, &templates);
    });
}

/// A slip in one line, or a line that is lost, or is from elsewhere.
fn mutant_file(rng: &mut Rng, text: &str, donor: &str) -> String {
    let (mut lines, others): (Vec<_>, Vec<_>) =
        (text.lines().map(str::to_owned).collect(), donor.lines().collect());
    for _ in 0..rng.usize(1..3) {
        let (at, other) = (rng.usize(..lines.len()), others[rng.usize(..others.len())]);
        let words: Vec<_> = lines[at].split(' ').collect();
        match rng.u8(..8) {
            0 => drop(lines.remove(at)),
            1 => lines.insert(at, other.to_owned()),
            2 => lines[at] = mutant(rng, &lines[at], &format!("{other} ... $ ` \" ∀i. ? _ {{ }} #")),
            3 => lines[at] = mutant(rng, &lines[at], text),
            // This one often still parses, and gives the search rules that no one would write.
            _ => {
                let [old, new] = [(); 2].map(|()| words[rng.usize(..words.len())]);
                let new = if rng.bool() { new.to_owned() } else { format!("{old}'") };
                lines[at] = lines[at].replacen(old, &new, usize::from(!old.is_empty()));
            }
        }
    }
    lines.join("\n")
}

#[test]
fn no_mutant_of_a_rule_file_panics() {
    let (all, templates) = (shipped(), Templates::default());
    no_trial_panics(1200, |rng, note| {
        let own = &all[rng.usize(..all.len())];
        let donor = if rng.bool() { own } else { &all[rng.usize(..all.len())] };
        let text = mutant_file(rng, &own.text, &donor.text);
        *note += &text;
        let file = load(&own.path, &text);
        let problems = file.problems(false);
        terminal::report(&Report::new(&problems), Screen::PLAIN);
        assert_eq!(file.system.is_none(), problems.error_count() > 0);
        let Some(system) = file.system else { return };
        let sheet = Sheet::new(system, &[], false, false).unwrap();
        terminal::document(&sheet.document(&mut Numbering::default()).unwrap(), Screen::PLAIN);
        own.programs.iter().for_each(|program| judge_and_render(rng, system, program, &templates));
    });
}

fn xi_expression(rng: &mut Rng, depth: usize) -> String {
    if depth == 0 {
        let leaves = ["1", "2", "i", "i", "ok", "true", "a", "a", "m", "{}", "'c'", "\"s\"", "f", "lost"];
        return leaves[rng.usize(..leaves.len())].to_owned();
    }
    let [first, second] = [(); 2].map(|()| xi_expression(rng, depth - 1));
    let operators = ["+", "+", "+", "-", "*", "%", "<", ">=", "==", "==", "!=", "&", "|"];
    match rng.u8(..14) {
        0 => format!("{{{first}}}"),
        1 => format!("{{{first}, {second}}}"),
        2 | 3 => format!("({first})[{second}]"),
        4 => format!("length({first})"),
        5 => format!("{}({first})", ["-", "!"][rng.usize(..2)]),
        6 => format!("f({first}, {second})"),
        7 => format!("({first}) {} ({second})", operators[rng.usize(..operators.len())]),
        8 | 9 => first,
        _ => format!("{first} {} {second}", operators[rng.usize(..operators.len())]),
    }
}

/// The rules of a derivation as a nested text, without its side conditions.
fn rules_applied(derivation: &Derivation, id: NodeId) -> Option<String> {
    let mut premises = derivation.premises(id);
    premises.sort_by_key(|premise| premise.number);
    let above: Vec<_> =
        premises.iter().filter_map(|premise| rules_applied(derivation, premise.node)).collect();
    Some(format!("{}({})", derivation.node(id).rule?.name, above.join(" ")))
}

#[test]
fn the_rule_file_for_xi_agrees_with_the_checker() {
    let path = folder().join("xi.rules");
    let from_file = load(&path, &std::fs::read_to_string(&path).unwrap()).system.unwrap();
    let built_in = crate::languages::named("xi-wroclaw").unwrap();
    let variables = "i: int, ok: bool, a: int[], m: int[][]";
    let (mut accepted, mut used) = (0, BTreeSet::new());
    for seed in 0..6000 {
        let rng = &mut Rng::with_seed(seed);
        let (depth, against) =
            (rng.usize(1..4), [None, Some("int"), Some("bool"), Some("int[]")][rng.usize(..4)]);
        let text = xi_expression(rng, depth);
        let given = format!("{variables}, f(n: int, b: int[]): int");
        let phrase = Some(Phrase { given: Some(&given), against });
        let expected = built_in.judge_alone(&Request { phrase, ..Request::new("e", &text) });
        let mode = against.map_or("↑ ?".to_owned(), |ty| format!("↓ {ty}"));
        let goal = format!("{variables}, f: fn (int, int[]) -> int ⊢ {text} {mode}");
        let found = from_file.judge(&Request::new("e", &goal));
        assert_eq!(found.verdict, expected.verdict, "{goal}\n{}", json::verdict(&found));
        if expected.verdict == Verdict::Accept {
            let [own, its] =
                [&found, &expected].map(|own| rules_applied(&own.derivation, own.derivation.root.unwrap()));
            assert_eq!(own, its, "{goal}");
            accepted += 1;
            used.extend(
                found.derivation.node_ids().filter_map(|id| Some(found.derivation.node(id).rule?.name)),
            );
        }
    }
    assert!(accepted > 300, "{accepted}");
    assert_eq!(used.len(), from_file.calculus.rules().count(), "{used:?}");
}

/// With parentheses around every operand.
fn phrase(rng: &mut Rng, depth: usize) -> String {
    let forms = [
        "_ + _",
        "_ - _",
        "_ * _",
        "_ < _",
        "_ ^ _",
        "_ _",
        "~_",
        "_!",
        "if _ then _",
        "if _ then _ else _",
        "λy. _",
        "_ as t",
        "[_, _]",
        "case _ of p -> _",
        "case _ of p -> _ | q -> _",
    ];
    if depth == 0 {
        return ["a", "b", "1", "-2"][rng.usize(..4)].to_owned();
    }
    let form = forms[rng.usize(..forms.len())];
    let fill = |own: char| {
        let depth = rng.usize(..depth);
        if own == '_' { format!("({})", phrase(rng, depth)) } else { own.to_string() }
    };
    form.chars().map(fill).collect()
}

#[test]
fn a_printed_phrase_reads_back_and_needs_each_of_its_parentheses() {
    let text = "x ::= <name>\nn ::= <integer>\ne ::= x | n | (e) | [e1, ..., en] | e!\n > e e  left\n > e ^ e  right\n > ~e\n \
        > e * e  left\n > e + e | e - e  left\n > e < e  nonassoc\n > e as x\n > if e then e | if e then e else e | λx. e\n | case e of x1 -> e1 | ... | xn -> en  nonempty\n\
        judgment e is e'  gives e'\n--- Same\ne is e\n";
    let system = load(Path::new("echo.rules"), text).system.unwrap();
    let judge = |goal: String| system.judge(&Request::new("e", &goal));
    for seed in 0..1500 {
        let whole = phrase(&mut Rng::with_seed(seed), 4);
        let printed = judge(format!("{whole} is ?"));
        let printed =
            printed.results.value.clone().unwrap_or_else(|| panic!("{whole}\n{}", json::verdict(&printed)));
        let is_same = |text: &str| judge(format!("{text} is {whole}")).verdict == Verdict::Accept;
        assert!(is_same(&printed), "{whole} is printed as {printed}");
        let mut open = Vec::new();
        for (at, bracket) in printed.char_indices().filter(|(_, own)| "()".contains(*own)) {
            if bracket == '(' {
                open.push(at);
            } else if let Some(start) = open.pop() {
                let fewer = [&printed[..start], &printed[start + 1..at], &printed[at + 1..]].concat();
                assert!(!is_same(&fewer), "{printed} could be {fewer}");
            }
        }
    }
}
