//! Random small rule systems, on which the search and the marker must agree with a naive prover.
//!
//! The prover shares no code with either. It tries every rule with every small phrase for each metavariable, until
//! nothing new follows. So it misses derivations with large phrases, but what it finds is right.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use fastrand::Rng;

use super::proofs::{verified, written};
use super::rule_files::{load, no_trial_panics};
use crate::document::Options;
use crate::system::{Request, Spelling, System, Verdict};

const GRAMMAR: &str =
    "x ::= <name>\nt ::= x | o | f(t) | g(t, t)\njudgment t to t'  gives t'\njudgment t as t'\n";
const RELATIONS: [&str; 2] = ["to", "as"];
const METAVARIABLES: [&str; 3] = ["t1", "t2", "x"];
const NAMES: [&str; 2] = ["u", "v"];
const MOST_RULES_TRIED: u64 = 600;

/// A constant, a name or a metavariable has no parts.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Phrase(String, Vec<Phrase>);

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Judgment(Phrase, &'static str, Phrase);

enum Condition {
    /// `t1 ≠ t2`
    Differ,
    /// `x ∉ fv(t1)`
    Absent,
}

struct Rule {
    premises: Vec<Judgment>,
    condition: Option<Condition>,
    conclusion: Judgment,
}

#[derive(Clone)]
struct Proof {
    conclusion: Judgment,
    rule: usize,
    premises: Vec<Proof>,
}

type Values = BTreeMap<String, Phrase>;

fn leaf(word: &str) -> Phrase {
    Phrase(word.to_owned(), Vec::new())
}

impl Phrase {
    fn random(rng: &mut Rng, leaves: &[&str], depth: usize) -> Self {
        match rng.u8(..if depth == 0 { 6 } else { 10 }) {
            6..9 => Self("f".to_owned(), vec![Self::random(rng, leaves, depth - 1)]),
            9 => Self("g".to_owned(), vec![Self::random(rng, leaves, 0), Self::random(rng, leaves, 0)]),
            0 => leaf("o"),
            _ => leaf(leaves[rng.usize(..leaves.len())]),
        }
    }

    /// Reads what `Display` writes, and moves on past it.
    fn parse(text: &mut &str) -> Self {
        let (word, rest) = text.split_at(text.find(['(', ')', ',']).unwrap_or(text.len()));
        let mut phrase = leaf(word.trim());
        *text = rest;
        if text.starts_with('(') {
            while !text.starts_with(')') {
                *text = &text[1..];
                phrase.1.push(Self::parse(text));
            }
            *text = &text[1..];
        }
        phrase
    }

    fn has(&self, part: &Self) -> bool {
        self == part || self.1.iter().any(|inner| inner.has(part))
    }

    fn filled(&self, values: &Values) -> Self {
        let parts = || self.1.iter().map(|part| part.filled(values)).collect();
        values.get(&self.0).cloned().unwrap_or_else(|| Self(self.0.clone(), parts()))
    }

    fn matches(&self, phrase: &Self, values: &mut Values) -> bool {
        match &*self.0 {
            "x" if !phrase.1.is_empty() || phrase.0 == "o" => false,
            name if METAVARIABLES.contains(&name) => {
                values.entry(self.0.clone()).or_insert(phrase.clone()) == phrase
            }
            _ => {
                self.0 == phrase.0
                    && self.1.iter().zip(&phrase.1).all(|(part, other)| part.matches(other, values))
            }
        }
    }
}

impl fmt::Display for Phrase {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let parts: Vec<_> = self.1.iter().map(Self::to_string).collect();
        if parts.is_empty() {
            write!(out, "{}", self.0)
        } else {
            write!(out, "{}({})", self.0, parts.join(", "))
        }
    }
}

impl Judgment {
    fn random(rng: &mut Rng, leaves: &[&str], depth: usize) -> Self {
        Self(
            Phrase::random(rng, leaves, depth),
            RELATIONS[rng.usize(..2)],
            Phrase::random(rng, leaves, depth),
        )
    }

    fn filled(&self, values: &Values) -> Self {
        Self(self.0.filled(values), self.1, self.2.filled(values))
    }

    fn matches(&self, other: &Self, values: &mut Values) -> bool {
        self.1 == other.1 && self.0.matches(&other.0, values) && self.2.matches(&other.2, values)
    }
}

impl fmt::Display for Judgment {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} {} {}", self.0, self.1, self.2)
    }
}

impl Rule {
    fn random(rng: &mut Rng) -> Self {
        let premises: Vec<_> =
            (0..rng.usize(..3)).map(|_| Judgment::random(rng, &METAVARIABLES, 0)).collect();
        let conclusion = Judgment::random(rng, &METAVARIABLES, 1);

        // A metavariable that only a negative condition has would mean "for all".
        let is_mentioned = |name: &str| {
            let mut judgments = premises.iter().chain([&conclusion]);
            judgments.any(|judgment| judgment.0.has(&leaf(name)) || judgment.2.has(&leaf(name)))
        };
        let condition = match rng.u8(..3) {
            0 if is_mentioned("t1") && is_mentioned("t2") => Some(Condition::Differ),
            1 | 2 if is_mentioned("t1") && is_mentioned("x") => Some(Condition::Absent),
            _ => None,
        };
        Self { premises, condition, conclusion }
    }

    fn text(&self, number: usize) -> String {
        let mut premises: Vec<_> = self.premises.iter().map(Judgment::to_string).collect();
        premises.extend(self.condition.as_ref().map(|condition| match condition {
            Condition::Differ => "t1 ≠ t2".to_owned(),
            Condition::Absent => "x ∉ fv(t1)".to_owned(),
        }));
        format!("\n  {}\n  --- R{number}\n  {}\n", premises.join("    "), self.conclusion)
    }

    fn allows(&self, values: &Values) -> bool {
        match self.condition {
            None => true,
            Some(Condition::Differ) => values["t1"] != values["t2"],
            Some(Condition::Absent) => !values["t1"].has(&values["x"]),
        }
    }
}

impl Proof {
    fn is_right(&self, rules: &[Rule]) -> bool {
        let (rule, values) = (&rules[self.rule], &mut Values::new());
        rule.premises.len() == self.premises.len()
            && rule.conclusion.matches(&self.conclusion, values)
            && rule
                .premises
                .iter()
                .zip(&self.premises)
                .all(|(needed, proof)| needed.matches(&proof.conclusion, values))
            && rule.allows(values)
            && self.premises.iter().all(|proof| proof.is_right(rules))
    }

    fn text(&self) -> String {
        let premises: Vec<_> = self.premises.iter().map(Self::text).collect();
        format!("{} by R{} {{ {} }}", self.conclusion, self.rule, premises.join("; "))
    }

    /// Reads what `--proof --plain` writes.
    fn parse<'a>(lines: &mut impl Iterator<Item = &'a str>) -> Option<Self> {
        let (judgment, ground) = lines.next()?.split_once(" by R")?;
        let relation = RELATIONS.into_iter().find(|relation| judgment.contains(&format!(" {relation} ")))?;
        let (mut left, mut right) = judgment.split_once(&format!(" {relation} "))?;
        let (rule, ending) = ground.split_once(' ')?;
        Some(Self {
            conclusion: Judgment(Phrase::parse(&mut left), relation, Phrase::parse(&mut right)),
            rule: rule.parse().ok()?,
            premises: if ending == "{" {
                std::iter::from_fn(|| Self::parse(lines)).collect()
            } else {
                Vec::new()
            },
        })
    }

    fn slip(&mut self, rng: &mut Rng, rule_count: usize) {
        match rng.usize(..3 + 2 * self.premises.len()) {
            0 => self.rule = rng.usize(..rule_count),
            1 => self.conclusion.0 = Phrase::random(rng, &NAMES, 1),
            2 => self.conclusion.2 = Phrase::random(rng, &NAMES, 1),
            3 => self.premises.reverse(),
            _ => {
                let premise = rng.usize(..self.premises.len());
                self.premises[premise].slip(rng, rule_count)
            }
        }
    }
}

/// The phrases of at most three nodes.
fn small_phrases() -> Vec<Phrase> {
    let leaves = || NAMES.into_iter().chain(["o"]).map(leaf);
    let wrapped = |phrase| Phrase("f".to_owned(), vec![phrase]);
    let pairs = leaves()
        .flat_map(|left| leaves().map(move |right| Phrase("g".to_owned(), vec![left.clone(), right])));
    leaves().chain(leaves().map(wrapped)).chain(leaves().map(wrapped).map(wrapped)).chain(pairs).collect()
}

/// A proof of each judgment that has one in which the metavariables stand for small phrases.
fn naive_proofs(rules: &[Rule]) -> BTreeMap<Judgment, Proof> {
    let (phrases, mut instances) = (small_phrases(), Vec::new());
    for (first, second) in phrases.iter().flat_map(|first| phrases.iter().map(move |second| (first, second)))
    {
        for name in NAMES {
            let chosen = [first.clone(), second.clone(), leaf(name)];
            let values = &METAVARIABLES.map(str::to_owned).into_iter().zip(chosen).collect();
            for (number, rule) in rules.iter().enumerate().filter(|(_, rule)| rule.allows(values)) {
                let premises: Vec<_> = rule.premises.iter().map(|premise| premise.filled(values)).collect();
                instances.push((number, premises, rule.conclusion.filled(values)));
            }
        }
    }

    let mut proofs = BTreeMap::new();
    loop {
        let known = proofs.len();
        for (rule, premises, conclusion) in &instances {
            if !proofs.contains_key(conclusion)
                && let Some(premises) = premises.iter().map(|premise| proofs.get(premise).cloned()).collect()
            {
                proofs.insert(
                    conclusion.clone(),
                    Proof { conclusion: conclusion.clone(), rule: *rule, premises },
                );
            }
        }
        if proofs.len() == known {
            return proofs;
        }
    }
}

fn request(goal: &str) -> Request<'_> {
    Request { max_steps: Some(MOST_RULES_TRIED), ..Request::new("goal", goal) }
}

/// The search refutes nothing that the prover derives, and what it derives the prover's rules bear out.
fn compare_search(system: &'static System, rules: &[Rule], goal: &Judgment, is_derivable: bool) -> Verdict {
    let text = goal.to_string();
    let verdict = system.judge(&request(&text)).verdict;
    assert!(verdict != Verdict::RejectType || !is_derivable, "{goal} is refuted");

    if let Some(answer) = written(system, &request(&text), Spelling::Plain, &Options::default()) {
        let proof = Proof::parse(&mut answer.lines()).unwrap();
        assert!(proof.conclusion == *goal && proof.is_right(rules), "the search has\n{answer}");
        assert_eq!(verified(system, &request(&text), &answer).verdict, Verdict::Accept, "{answer}");
    }

    let renamed = goal.filled(&Values::from([("u".to_owned(), leaf("x1")), ("v".to_owned(), leaf("by"))]));
    let renamed_verdict = system.judge(&request(&renamed.to_string())).verdict;
    let has_limit = [verdict, renamed_verdict].contains(&Verdict::Limit);
    assert!(has_limit || verdict == renamed_verdict, "{goal} is {verdict:?}, and {renamed} is not");
    verdict
}

#[test]
fn the_search_and_the_marker_agree_with_a_naive_prover() {
    let [accepted, refuted, undecided, caught] = [(); 4].map(|()| AtomicUsize::new(0));
    no_trial_panics(300, |rng, note| {
        let rules: Vec<_> = (0..rng.usize(3..7)).map(|_| Rule::random(rng)).collect();
        *note += &rules
            .iter()
            .enumerate()
            .fold(GRAMMAR.to_owned(), |text, (number, rule)| text + &rule.text(number));
        let text = &note[note.find(GRAMMAR).unwrap()..];
        let (system, proofs) = (load(Path::new("small.rules"), text).system.unwrap(), naive_proofs(&rules));

        let deep: Vec<_> = proofs.values().filter(|proof| !proof.premises.is_empty()).collect();
        let samples: Vec<_> =
            (0..8).filter_map(|_| rng.choice(&deep).copied().or(rng.choice(proofs.values()))).collect();
        let guesses: Vec<_> = (0..8).map(|_| Judgment::random(rng, &NAMES, 1)).collect();
        for goal in samples.iter().map(|proof| &proof.conclusion).chain(&guesses) {
            let count = match compare_search(system, &rules, goal, proofs.contains_key(goal)) {
                Verdict::Accept => &accepted,
                Verdict::RejectType => &refuted,
                _ => &undecided,
            };
            count.fetch_add(1, Ordering::Relaxed);
        }

        for mut proof in samples.into_iter().cloned() {
            for _ in 0..3 {
                let (goal, answer) = (proof.conclusion.to_string(), proof.text());
                let is_accepted = verified(system, &request(&goal), &answer).verdict == Verdict::Accept;
                assert_eq!(is_accepted, proof.is_right(&rules), "{answer}");
                caught.fetch_add(usize::from(!is_accepted), Ordering::Relaxed);
                proof.slip(rng, rules.len());
            }
        }
    });

    let [accepted, refuted, undecided, caught] =
        [accepted, refuted, undecided, caught].map(AtomicUsize::into_inner);
    println!(
        "{accepted} goals accepted, {refuted} refuted and {undecided} undecided; {caught} wrong answers caught"
    );
    assert!(accepted.min(refuted) > 3 * undecided && caught > 0);
}
