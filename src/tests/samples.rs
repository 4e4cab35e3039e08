//! Programs of every language for tests of properties: the examples, random ones, and mutants of both.

use fastrand::Rng;

use crate::languages::named;
use crate::languages::tests::{example_files, words};
use crate::system::{Action, Outcome, Request, System, Verdict};

/// How to write a well-typed program. `§e` is an integer, `§s` a statement, `§b` several, and `§x` a fresh name.
struct Grammar {
    system: &'static str,
    program: &'static str,
    /// The first `LEAVES` have no parts.
    expressions: &'static [&'static str],
    /// The first `LEAVES` have no statements in them.
    statements: &'static [&'static str],
}

const LEAVES: usize = 3;

const GRAMMARS: [Grammar; 4] = [
    Grammar {
        system: "xi",
        program: "f(n: int, a_rather_long_name: int, row: int[]): int {\n§b\nreturn §e }",
        expressions: &[
            "n",
            "a_rather_long_name",
            "length(\"text with ) and ] and \\\" in it\")",
            "row[§e]",
            "length({§e, §e, 1, §e, 2, 3, 4, 5, 6, 7})",
            "(§e * §e)",
            "f(§e, §e, row)",
            "§e + §e",
        ],
        statements: &[
            "n = §e // (",
            "§x: int = §e",
            "row[§e] = §e;",
            "while n < §e {\n§b\n}",
            "if n > §e {\n§b\n} else { §s\n}",
        ],
    },
    Grammar {
        system: "ddlang",
        program: "fun f(n, aRatherLongName: int) ret r: int\nvar row: array[1..9] of int\nr := n + aRatherLongName\nrow[1] := row[2]\n§b\nend fun",
        expressions: &["n", "aRatherLongName", "7", "row[§e]", "(§e * §e)", "f(§e, §e)", "§e + §e"],
        statements: &[
            "r := §e { ( }",
            "skip",
            "row[§e] := §e",
            "while n < §e do\n§b\nod",
            "for §x := 1 to §e do r := §x\n§b\nod",
            "if n > §e then\n§b\nelse skip\n§s\nfi",
        ],
    },
    Grammar {
        system: "plc",
        program: "var n = 3; var aRatherLongName = 4; fun f (Int a, Int b) = a + b;\n§b\n§e",
        expressions: &[
            "n",
            "aRatherLongName",
            "7",
            "(§e, true, §e)[1]",
            "hd (§e :: ([Int] []))",
            "f(§e, §e)",
            "(if §e < 2 then §e else §e)",
            "(match §e with | 0 -> §e | _ -> §e end)",
            "§e + §e",
        ],
        statements: &[
            "var §x = §e; (* ( *)",
            "fun §x (Int m) = m * §e;",
            "var §x = fn (Int m) => §e end;",
            "var §x = { §b §e };",
        ],
    },
    Grammar {
        system: "earth",
        program: "let n = 3 in let a_rather_long_name : int = 4 in let f(a, b) = a + b in\n§b\n§e",
        expressions: &[
            "n",
            "a_rather_long_name",
            "7",
            "{w = §e; h = §e}.w",
            "f(§e, §e)",
            "(if §e < 2 then §e else §e)",
            "(case inl(§e, real) of inl(i : int) => §e | inr(r : real) => §e)",
            "§e + §e",
        ],
        statements: &[
            "let §x = §e in (* ( *)",
            "let §x(m : int) : int = m * §e in",
            "let §x : int = §e in",
            "let §x = (§b §e) in",
        ],
    },
];

const STRANGERS: [&str; 16] = [
    "(",
    ")",
    "{",
    "}",
    "[]",
    "\"",
    "'",
    "\\",
    "\n",
    "\t",
    "“",
    "漢",
    "e\u{301}",
    "\u{202e}",
    "/*",
    "99999999999999999999",
];

impl Grammar {
    fn fill(&self, rng: &mut Rng, pattern: &str, depth: usize) -> String {
        let (mut parts, fresh) = (pattern.split('§'), format!("v{}", rng.u32(..)));
        let mut text = parts.next().unwrap().to_owned();
        for part in parts {
            let (hole, rest) = part.split_at(1);
            text += &match hole {
                "x" => fresh.clone(),
                "b" => {
                    let most = if rng.u8(..8) == 0 { 14 } else { 4 };
                    let statements = vec!["§s"; rng.usize(1..most)].join("\n");
                    self.fill(rng, &statements, depth)
                }
                _ => {
                    let all = if hole == "e" { self.expressions } else { self.statements };
                    let chosen = all[rng.usize(..if depth == 0 { LEAVES } else { all.len() })];
                    self.fill(rng, chosen, depth.saturating_sub(1))
                }
            };
            text += rest;
        }
        text
    }
}

pub fn mutant(rng: &mut Rng, text: &str, donor: &str) -> String {
    let (mut own, others) = (words(text), words(donor));
    for _ in 0..rng.usize(1..4) {
        let at = rng.usize(..=own.len());
        let stretch = at..own.len().min(at + rng.usize(1..8));
        let is_name = |word: &&str| word.starts_with(char::is_alphanumeric);
        match rng.u8(..10) {
            0 => own.insert(at, STRANGERS[rng.usize(..STRANGERS.len())]),
            1 => drop(own.drain(stretch)),
            2 => drop(own.splice(at..at, own[stretch].to_vec())),
            3 => drop(own.splice(stretch, others.iter().copied().skip(rng.usize(..others.len())).take(8))),
            // One name for another mostly keeps the syntax, and so reaches the checker.
            _ => {
                let names: Vec<_> = own.iter().copied().filter(is_name).collect();
                if let Some(word) = own[at..].iter_mut().find(|word| is_name(word)) {
                    *word = names[rng.usize(..names.len())];
                }
            }
        }
    }
    own.concat()
}

pub fn random_programs() -> impl Iterator<Item = (&'static System, String, String)> {
    let program = |grammar: &Grammar, seed: u64| {
        let text = grammar.fill(&mut Rng::with_seed(seed), grammar.program, 1 + seed as usize % 3);
        let system = named(grammar.system).unwrap();
        let failures = system.judge(&Request::new("random", &text)).derivation.failures;
        assert!(failures.is_empty(), "{}:\n{text}", failures[0].message);
        (system, format!("{} {seed}", grammar.system), text)
    };
    GRAMMARS.iter().flat_map(move |grammar| (0..24).map(move |seed| program(grammar, seed)))
}

/// Typings and evaluations that have a tree, whether it holds or fails.
pub fn outcomes() -> Vec<Outcome> {
    let (mut outcomes, rng) = (Vec::new(), &mut Rng::with_seed(0));
    for (system, name, text) in example_files().into_iter().chain(random_programs()) {
        let judge = |text: &str, action| system.judge(&Request { action, ..Request::new(&name, text) });
        let mutants = (0..8).map(|_| judge(&mutant(rng, &text, &text), Action::Check));
        outcomes.extend(mutants.filter(|outcome| outcome.verdict == Verdict::RejectType).take(1));
        outcomes.push(judge(&text, Action::Check));
        outcomes.extend(system.evaluates.then(|| judge(&text, Action::Evaluate)));
    }
    outcomes.retain(|outcome| outcome.derivation.root.is_some());
    outcomes
}
