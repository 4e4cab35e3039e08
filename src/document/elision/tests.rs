//! What elision keeps true of every phrase, in every language.

use rayon::prelude::*;

use crate::document::Code;
use crate::languages::named;
use crate::languages::tests::words;
use crate::source::Span;
use crate::system::Request;
use crate::tests::samples::outcomes;

/// Words and signs that must come in pairs. A word that its language does not close is not counted.
const PAIRS: [(&[&str], &str); 5] =
    [(&["("], ")"), (&["["], "]"), (&["{"], "}"), (&["if"], "fi"), (&["do"], "od")];

/// Checks each judged phrase, whole and shortened, as its words without blanks.
fn for_every_elision(check: impl Fn(&str, &str, usize) + Sync) {
    outcomes().par_iter().for_each(|outcome| {
        let code = Code::new(outcome);
        let mut spans: Vec<Span> = outcome.derivation.phrases().collect();
        spans.sort_unstable();
        spans.dedup();
        for span in spans {
            let whole = code.shortened(span, usize::MAX / 2).0;
            for budget in [10, 22, 32, 60] {
                check(whole.plain(), code.shortened(span, budget).0.plain(), budget);
            }
        }
    });
}

fn outside_strings(text: &str) -> String {
    text.replace("\\\"", "").split('"').step_by(2).collect()
}

#[test]
fn brackets_and_closing_words_keep_their_partners() {
    for_every_elision(|whole, short, _| {
        let surplus = |text: &str, (openers, closer): (&[&str], &str)| {
            let text = outside_strings(text);
            let count = |wanted: &[&str]| words(&text).iter().filter(|word| wanted.contains(word)).count();
            count(openers) as isize - count(&[closer]) as isize
        };
        for pair in PAIRS.into_iter().filter(|&pair| surplus(whole, pair) == 0) {
            assert_eq!(surplus(short, pair), 0, "{short}\nfrom {whole}");
        }
        assert_eq!(short.replace("\\\"", "").matches('"').count() % 2, 0, "{short}");
    });
}

#[test]
fn nothing_is_dropped_without_a_mark() {
    for_every_elision(|whole, short, _| {
        let [all, shown] = [whole, short].map(|text| text.replace(' ', ""));
        let parts: Vec<_> = shown.split('…').collect();
        let [first, middle @ .., last] = &parts[..] else { return assert_eq!(all, shown) };
        let rest = all.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
        let found = middle.iter().fold(rest, |rest, part| Some(rest?.split_once(part)?.1));
        assert!(found.is_some() && !shown.contains("……"), "{short}\nfrom {whole}");
    });
}

#[test]
fn a_subject_keeps_a_name_or_a_literal_and_fits_a_line() {
    const KEYWORDS: [&str; 14] =
        ["let", "in", "if", "then", "else", "fi", "while", "do", "od", "var", "fun", "case", "of", "end"];
    for_every_elision(|whole, short, budget| {
        let tells = |word: &&str| word.starts_with(char::is_alphanumeric) && !KEYWORDS.contains(word);
        assert!(
            budget < 32 || !short.contains('…') || words(short).iter().any(tells),
            "{short}\nfrom {whole}"
        );
        assert!(short.chars().count() <= budget + 100, "{short}");
    });
}

#[test]
fn a_sequence_keeps_what_it_declares_first_and_what_it_comes_to() {
    let cases = [
        (
            "earth",
            "let rate = 2 in let scale(n) = rate * n in let more = 10 in scale(rate)",
            "let rate = 2 in let … in scale(rate)",
        ),
        (
            "plc",
            "fun rec fact (Int n) : Int = if n <= 1 then 1 else n * fact(n - 1); fact(3)",
            "fun rec fact (Int n) : Int = …; fact(3)",
        ),
        (
            "xi",
            "f(a: int, b: int): int { while a != b { a = a - b } return a }",
            "f(a: int, b: int): int {…}",
        ),
    ];
    for (system, text, expected) in cases {
        let outcome = named(system).unwrap().judge(&Request::new("case", text));
        let span = outcome.derivation.sources.program().span();
        assert_eq!(Code::new(&outcome).shortened(span, 32).0.plain(), expected);
    }
}
