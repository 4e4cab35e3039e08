//! Holds the checkers to the declarations of their rules.

pub mod audit;

use std::collections::BTreeSet;
use std::path::Path;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::{SYSTEMS, ddlang, earth, for_extension, named, plc, xi};
use crate::derivation::{Mode, NodeId, Rule, Status};
use crate::system::{Action, Outcome, Request, System, Verdict};

/// The programs under `examples/`, each with its default system.
pub fn example_files() -> Vec<(&'static System, String, String)> {
    let files =
        walkdir::WalkDir::new(Path::new(env!("CARGO_MANIFEST_DIR")).join("examples")).sort_by_file_name();
    let programs = files.into_iter().filter_map(|entry| {
        let path = entry.unwrap().path().to_owned();
        let system = for_extension(path.extension()?.to_str()?)?;
        Some((system, path.file_name()?.to_str()?.to_owned(), std::fs::read_to_string(&path).unwrap()))
    });
    programs.collect()
}

pub fn auditor(system: &System) -> &'static audit::Auditor {
    match system.language {
        "Xi" => &xi::auditor::AUDITOR,
        "PLC" => &plc::auditor::AUDITOR,
        "Earth" => &earth::auditor::AUDITOR,
        _ => &ddlang::auditor::AUDITOR,
    }
}

/// Gathers what a trial finds wrong, over the examples and the random programs that have a derivation.
pub fn with_accepted_requests(
    trial: impl Fn(&'static System, &Request) -> Vec<String> + Sync,
) -> Vec<String> {
    let programs: Vec<_> =
        example_files().into_iter().chain(crate::tests::samples::random_programs().step_by(3)).collect();
    let mut requests = Vec::new();
    for &system in SYSTEMS {
        requests.extend(examples(system).map(|(text, mode)| (system, Request::example(text, mode))));
        for (_, name, text) in programs.iter().filter(|(own, ..)| own.language == system.language) {
            let actions = [Action::Check].into_iter().chain(system.evaluates.then_some(Action::Evaluate));
            requests.extend(actions.map(|action| {
                (system, Request { action, max_steps: Some(3000), ..Request::new(name, text) })
            }));
        }
    }
    requests.retain(|(system, request)| system.judge_alone(request).verdict == Verdict::Accept);
    let with_name = |(system, request): &(&'static System, Request)| {
        Vec::from_iter(
            trial(system, request)
                .into_iter()
                .map(|own| format!("{}, {:.60}: {own}", system.name, request.text)),
        )
    };
    requests.par_iter().flat_map_iter(with_name).collect()
}

fn rules(system: &System) -> impl Iterator<Item = (&'static Rule, Mode)> + use<> {
    system.calculus.groups.iter().flat_map(|group| group.all().map(|rule| (rule, group.mode)))
}

/// Programs whose steps are easy to print wrongly, and which would not help as the example of a rule.
const DELICATE: &[(&str, Mode, &str)] = &[
    (
        "ΔΔLang",
        Mode::Typing,
        "type c = tuple next: pointer to c end tuple, a: array[1..4] of pointer to c ⊢ a[2]->next->next",
    ),
    (
        "ΔΔLang",
        Mode::Typing,
        "fun same(a: array[i..j] of T) ret b: array[i..j] of T, u: array[0..5] of T, w: array[1..2] of T ⊢ w := same(u)",
    ),
    (
        "ΔΔLang",
        Mode::Typing,
        "fun f(a: array[1..k] of int) ret f: int var w: array[1..k] of int w := a; f := w[1] + other end fun",
    ),
    (
        "ΔΔLang",
        Mode::Typing,
        "proc p(in a, b: int, out c: pointer to int) if a < b then alloc(c) elif a > b then #c := 1 fi end proc",
    ),
    (
        "ΔΔLang",
        Mode::Typing,
        "proc p(in k: int, out a: array[0..2*n] of int, out s: int) if k > 0 -> s := 1 k < 0 -> s := 2 otherwise -> s := 3 fi for i := 0 to n do a[i] := s od do a[0] > s a[0] := k `mod` 2 od end proc",
    ),
    ("ΔΔLang", Mode::Typing, "proc p(out x: int) x := 1 end proc\nvar y: int\np(y)"),
    ("Xi", Mode::Typing, "f() { a: int, b: bool, _ = 1, 2, 3 }"),
    (
        "PLC",
        Mode::Evaluating,
        "fun k() = fn (Int n) => -n end; match k() with | k() -> 1 | _ -> k()(0 - 2) end",
    ),
    (
        "Earth",
        Mode::Evaluating,
        "let f(_ : real) : bool = if not false then _ +. 0.2 =. 0.3 else true in f(0.1)",
    ),
];

fn examples(system: &System) -> impl Iterator<Item = (&'static str, Mode)> + use<> {
    let language = system.language;
    let delicate =
        DELICATE.iter().filter(move |entry| entry.0 == language).map(|&(_, mode, text)| (text, mode));
    let both =
        rules(system).flat_map(|(rule, mode)| [(rule.holding_example, mode), (rule.failing_example, mode)]);
    both.filter(|example| !example.0.is_empty()).chain(delicate)
}

fn judge(system: &'static System, example: &str, mode: Mode) -> Outcome {
    let library = &|names: &[String]| {
        names[0].starts_with("stranger").then(|| Ok((names[0].clone(), "eof(): int".to_owned())))
    };
    system.judge_alone(&Request { max_steps: Some(2000), library, ..Request::example(example, mode) })
}

fn applications(outcome: &Outcome) -> impl Iterator<Item = (NodeId, &'static Rule)> {
    outcome.derivation.node_ids().filter_map(|id| Some((id, outcome.derivation.node(id).rule?)))
}

/// Each rule is the system's, the root agrees with the verdict, and the audit finds no fault.
pub fn assert_sound(outcome: &mut Outcome) {
    let (derivation, system) = (&outcome.derivation, outcome.system);
    let text = derivation.sources.program().text.clone();
    let rules: FxHashSet<_> = system.calculus.rules().collect();
    for (_, rule) in applications(outcome) {
        assert!(rules.contains(rule), "{} is no rule of {}: {text}", rule.name, system.name);
    }
    if matches!(outcome.verdict, Verdict::Accept | Verdict::RejectType) {
        let holds = derivation.root.is_some_and(|root| derivation.node(root).status == Status::Holds);
        assert_eq!(holds, outcome.verdict == Verdict::Accept, "the root disagrees with the verdict: {text}");
    }
    let faults = Vec::from_iter(audit::faults(outcome));
    assert!(faults.is_empty(), "{}\nin {text}", faults.join("\n"));
}

/// `AUDIT=LIST cargo test --lib every_step` also reads the programs of a file with a system and a path on each line.
#[test]
fn every_step_is_a_true_instance_of_its_rule() {
    let of_rules = SYSTEMS
        .iter()
        .flat_map(|&system| examples(system).map(move |(text, mode)| judge(system, text, mode)));
    let mut outcomes: Vec<_> = of_rules.chain(crate::tests::samples::outcomes()).collect();
    let list = std::env::var("AUDIT").map(|path| std::fs::read_to_string(path).unwrap()).unwrap_or_default();
    for (system, path) in list.lines().map(|line| line.split_once(' ').unwrap()) {
        let (system, text) =
            (named(system).unwrap(), String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned());
        let library = &|names: &[String]| {
            let read = |name: &String| {
                Some((name.clone(), std::fs::read_to_string(Path::new(path).with_file_name(name)).ok()?))
            };
            names.iter().find_map(read).map(Ok)
        };
        let request = Request { library, max_steps: Some(20_000), ..Request::new(path, &text) };
        outcomes.push(system.judge_alone(&request));
        outcomes.extend(system.unifies.then(|| system.judge_alone(&Request { unify: true, ..request })));
        outcomes.extend(
            system.evaluates.then(|| system.judge_alone(&Request { action: Action::Evaluate, ..request })),
        );
    }
    let steps: usize = outcomes.iter().map(|outcome| applications(outcome).count()).sum();
    let with_name = |outcome: &mut Outcome| {
        let faults = audit::faults(outcome);
        Vec::from_iter(faults.into_iter().map(|fault| format!("{fault}\n  in {}", outcome.name())))
    };
    let faults: Vec<_> = outcomes.par_iter_mut().flat_map_iter(with_name).collect();
    println!("{} derivations, {steps} steps", outcomes.len());
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_examples_of_each_rule_show_it_holding_and_failing() {
    let mut wrong = Vec::new();
    for (system, (rule, mode)) in
        SYSTEMS.iter().flat_map(|&system| rules(system).map(move |rule| (system, rule)))
    {
        let shows = |system, example, statuses: &[Status]| {
            let outcome = judge(system, example, mode);
            let is_it = |(id, own): (NodeId, &Rule)| {
                let premises = outcome.derivation.premises(id).into_iter().map(|premise| premise.node);
                own == rule
                    && premises
                        .chain([id])
                        .map(|id| outcome.derivation.node(id).status)
                        .max()
                        .is_some_and(|worst| statuses.contains(&worst))
            };
            applications(&outcome).any(is_it)
                && (statuses != [Status::Holds] || outcome.verdict == Verdict::Accept)
        };
        let can_fail = system.calculus.premises(rule).len() > rule.certain.len();
        if !shows(system, rule.holding_example, &[Status::Holds]) || rule.sentence.is_empty() {
            wrong.push(format!("{} {} does not hold in its example", system.name, rule.name));
        }
        let mut sharing = SYSTEMS.iter().filter(|other| other.calculus.rules().any(|own| own == rule));
        if can_fail
            && !sharing.any(|other| shows(other, rule.failing_example, &[Status::Failed, Status::Waived]))
        {
            wrong.push(format!("{} {} does not fail in its example", system.name, rule.name));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

pub fn words(text: &str) -> Vec<&str> {
    let (mut words, mut rest) = (Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let length =
            rest.find(|next: char| !next.is_alphanumeric()).unwrap_or(rest.len()).max(first.len_utf8());
        words.push(&rest[..length]);
        rest = &rest[length..];
    }
    words
}

/// The example with one word replaced: by another of its own, by a stranger, or by something that cannot be evaluated.
fn mutants(example: &str) -> Vec<String> {
    const STRANGERS: [&str; 14] = [
        "",
        "stranger",
        "true",
        "0",
        "1.5",
        "'c'",
        "int",
        "bool",
        "int[1]",
        "int[][1]",
        "(1 / 0)",
        "(1 / 0 = 1)",
        "()",
        "{}",
    ];
    let words = words(example);
    let pool: BTreeSet<_> = words
        .iter()
        .copied()
        .filter(|word| word.starts_with(char::is_alphanumeric))
        .chain(STRANGERS)
        .collect();
    let places = (0..words.len()).filter(|&index| words[index].starts_with(char::is_alphanumeric));
    let replaced =
        |index: usize, word: &str| [&words[..index].concat(), word, &words[index + 1..].concat()].concat();
    places.flat_map(|index| pool.iter().map(move |word| replaced(index, word))).collect()
}

#[test]
fn every_premise_that_can_fail_is_seen_failing() {
    let mut failed = FxHashSet::default();
    for &system in SYSTEMS {
        let with_mutants = |(text, mode): (&str, Mode)| {
            mutants(text).into_iter().chain([text.to_owned()]).map(move |text| (text, mode))
        };
        let programs: Vec<_> = examples(system).flat_map(with_mutants).collect();
        let failed_premises = |(text, mode): &(String, Mode)| {
            let mut outcome = judge(system, text, *mode);
            assert_sound(&mut outcome);
            let derivation = &outcome.derivation;
            let all = applications(&outcome).flat_map(|(id, rule)| {
                derivation.premises(id).into_iter().map(move |premise| (rule, premise))
            });
            let failed = all.filter(|(_, premise)| {
                matches!(derivation.node(premise.node).status, Status::Failed | Status::Waived)
            });
            failed.map(|(rule, premise)| (rule, usize::from(premise.number))).collect::<Vec<_>>()
        };
        failed.par_extend(programs.par_iter().flat_map_iter(failed_premises));
    }
    let mut wrong = Vec::new();
    for system in SYSTEMS {
        for rule in system.calculus.rules() {
            let numbers = 1..=system.calculus.premises(rule).len();
            let surprises =
                numbers.filter(|&number| failed.contains(&(rule, number)) == rule.certain.contains(&number));
            wrong.extend(surprises.map(|number| format!("{} {} premise {number}", system.name, rule.name)));
        }
    }
    assert!(wrong.is_empty(), "never seen failing, or seen failing though declared certain: {wrong:#?}");
}
