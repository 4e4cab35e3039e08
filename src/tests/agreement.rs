//! Seeded tests over every shipped system: `check` and `verify` agree, and the spelling of a name changes nothing.

use std::collections::BTreeSet;
use std::hash::BuildHasher;
use std::sync::atomic::{AtomicUsize, Ordering};

use fastrand::Rng;
use rustc_hash::FxBuildHasher;

use super::proofs::{assert_none, report, verified, written};
use crate::document::Options;
use crate::languages::tests::words;
use crate::system::{Phrase, Request, Spelling, System, Verdict};

/// Each means something in a judgment, in a `.proof` file, or in what `--proof` writes.
const AWKWARD_NAMES: [&str; 24] = [
    "by", "def", "v", "phi", "prog", "has", "ns", "rho", "ret", "unit", "void", "string", "evalto", "is",
    "ok", "l1", "pi1", "rho1", "c1", "U", "G1", "D1", "Closure", "Var",
];
/// In bytes. A longer derivation is only more of the same.
const LONGEST_ANSWER: usize = 20_000;

fn replaced(text: &str, old: &str, new: &str) -> String {
    words(text).into_iter().map(|word| if word == old { new } else { word }).collect()
}

/// The program and the options of a request, with one word replaced throughout.
struct Variant([Option<String>; 3]);

impl Variant {
    fn texts<'a>(request: &Request<'a>) -> [Option<&'a str>; 3] {
        let Phrase { given, against } = request.phrase.unwrap_or_default();
        [Some(request.text), given, against]
    }

    fn new(request: &Request, old: &str, new: &str) -> Self {
        Self(Self::texts(request).map(|text| text.map(|text| replaced(text, old, new))))
    }

    fn request<'a>(&'a self, original: &Request<'a>) -> Request<'a> {
        let [text, given, against] = self.0.each_ref().map(Option::as_deref);
        Request {
            text: text.unwrap(),
            phrase: original.phrase.map(|_| Phrase { given, against }),
            ..*original
        }
    }
}

fn words_of<'a>(request: &Request<'a>) -> Vec<&'a str> {
    let all = Variant::texts(request).into_iter().flatten().flat_map(words);
    Vec::from_iter(all.filter(|word| word.starts_with(char::is_alphanumeric)).collect::<BTreeSet<_>>())
}

fn seeded(request: &Request) -> Rng {
    Rng::with_seed(FxBuildHasher.hash_one(request.text))
}

/// What is wrong if the derivation of an accepted program is written and marked.
fn round_trip(system: &'static System, request: &Request, spelling: Spelling) -> Option<String> {
    let answer = written(system, request, spelling, &Options::default())?;
    let outcome = verified(system, request, &answer);
    (outcome.verdict != Verdict::Accept).then(|| format!("{:.200}\n{:.700}", request.text, report(&outcome)))
}

/// A word is replaced in the program and in its derivation alike, so that the two still look right together.
#[test]
fn verify_accepts_no_answer_to_a_goal_that_check_refutes() {
    let refuted = AtomicUsize::new(0);
    assert_none(|system, request| {
        let answer = written(system, request, Spelling::Plain, &Options::default()).unwrap();
        let (rng, words) = (&mut seeded(request), words_of(request));
        let replacements = [&words[..], &["0", "true", "int", "bool", "stranger"]].concat();

        let trial = |_| {
            let (old, new) = (*rng.choice(&words)?, *rng.choice(&replacements)?);
            let variant = Variant::new(request, old, new);
            let request = &variant.request(request);
            match system.judge_alone(request).verdict {
                Verdict::Accept => round_trip(system, request, Spelling::Typed),
                Verdict::RejectType | Verdict::RuntimeError => {
                    refuted.fetch_add(1, Ordering::Relaxed);
                    let outcome = verified(system, request, &replaced(&answer, old, new));
                    (outcome.verdict == Verdict::Accept).then(|| format!("accepted with `{new}` for `{old}`"))
                }
                _ => None,
            }
        };
        (0..if answer.len() < LONGEST_ANSWER { 6 } else { 0 }).filter_map(trial).take(1).collect()
    });
    assert!(refuted.into_inner() > 300);
}

#[test]
fn an_awkward_name_changes_no_verdict_and_reads_back() {
    let renamed = AtomicUsize::new(0);
    assert_none(|system, request| {
        let answer = written(system, request, Spelling::Plain, &Options::default()).unwrap();
        let (rng, words) = (&mut seeded(request), words_of(request));
        let verdict =
            |old, new| system.judge_alone(&Variant::new(request, old, new).request(request)).verdict;
        let is_capital = |word: &str| word.starts_with(char::is_uppercase);
        // A keyword, or a name from a library, is no name of the program's own.
        let is_name =
            |&word: &_| verdict(word, if is_capital(word) { "Unused" } else { "unused" }) == Verdict::Accept;
        let names: Vec<_> = words
            .iter()
            .copied()
            .filter(|word| word.starts_with(char::is_alphabetic))
            .take(12)
            .filter(is_name)
            .collect();

        let trial = |_| {
            let old = *rng.choice(&names)?;
            let unused =
                AWKWARD_NAMES.iter().filter(|new| is_capital(new) == is_capital(old) && !words.contains(new));
            let new = *rng.choice(Vec::from_iter(unused))?;
            match verdict(old, new) {
                Verdict::Accept => {}
                // It is a keyword of this language.
                Verdict::RejectSyntax => return None,
                other => return Some(format!("{other:?} with `{new}` for `{old}`")),
            }
            renamed.fetch_add(1, Ordering::Relaxed);
            let spelling = if rng.bool() { Spelling::Plain } else { Spelling::Typed };
            round_trip(system, &Variant::new(request, old, new).request(request), spelling)
        };
        (0..if answer.len() < LONGEST_ANSWER { 6 } else { 0 }).filter_map(trial).take(1).collect()
    });
    assert!(renamed.into_inner() > 1000);
}
