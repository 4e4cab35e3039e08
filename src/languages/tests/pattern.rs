//! Matches recorded judgments against a rule as its sheet prints it.
//!
//! Each metavariable must stand for the same text throughout one application. Spacing, parentheses, braces and
//! separators are ignored, and so is what an ellipsis or a running index stands for.

use std::collections::BTreeMap;

use crate::derivation::{Form, FormKind, Head, NodeId, Status, Term};
use crate::document::Code;
use crate::system::Outcome;
use crate::text::{Ink, Text, notation};

/// Longer judgments would make the search slow.
const LONGEST: usize = 400;

#[derive(Clone, Debug, PartialEq)]
enum Token {
    Sign(char),
    Metavariable(String),
    Anything,
}

fn is_significant(character: &char) -> bool {
    !character.is_whitespace() && !"(){},;".contains(*character)
}

fn tokens(markup: &str) -> Vec<Token> {
    let markup = markup.strip_prefix('∀').map_or(markup, |rest| rest.split_once(". ").unwrap().1);
    let mut tokens = Vec::new();
    let mut is_attached = false;
    for (character, style) in notation(markup).characters() {
        let is_suffix = style.subscript || "′″".contains(character);
        match tokens.last_mut() {
            Some(Token::Metavariable(name)) if is_attached && is_suffix => name.push(character),
            _ if style.ink == Ink::Variable => tokens.push(Token::Metavariable(character.into())),
            _ if character == '…' => tokens.push(Token::Anything),
            _ if is_significant(&character) => tokens.push(Token::Sign(character)),
            _ => {}
        }
        is_attached = is_suffix || style.ink == Ink::Variable;
    }
    // An ellipsis takes in the first and last items of its list.
    let is_item = |token: &Token| match token {
        Token::Metavariable(name) => name.ends_with(['₁', 'ₙ', 'ₘ', 'ₖ', 'ₗ', 'ᵣ']),
        Token::Sign(sign) => "[]:=↦*|->".contains(*sign),
        Token::Anything => false,
    };
    let mut merged: Vec<Token> = Vec::new();
    for token in tokens {
        if token == Token::Anything {
            while merged.pop_if(|last| is_item(last) || *last == Token::Anything).is_some() {}
            // An empty list has no `of` before it.
            if merged.ends_with(&[Token::Sign('o'), Token::Sign('f')]) {
                merged.truncate(merged.len() - 2);
            }
        } else if merged.last() == Some(&Token::Anything) && is_item(&token) {
            continue;
        }
        merged.push(token);
    }
    let is_running = |token: &Token| matches!(token, Token::Metavariable(name) if name.contains(['ᵢ', 'ⱼ']));
    merged.into_iter().map(|token| if is_running(&token) { Token::Anything } else { token }).collect()
}

fn matches<'a>(
    pattern: &'a [Token],
    text: &'a str,
    rest: &'a [(Vec<Token>, String)],
    bound: &mut BTreeMap<&'a str, &'a str>,
) -> bool {
    let mut splits = (0..=text.len()).filter(|&at| text.is_char_boundary(at)).map(|at| text.split_at(at));
    let Some((token, pattern)) = pattern.split_first() else {
        return text.is_empty()
            && rest.split_first().is_none_or(|(next, rest)| matches(&next.0, &next.1, rest, bound));
    };
    match token {
        Token::Sign(sign) => text.strip_prefix(*sign).is_some_and(|text| matches(pattern, text, rest, bound)),
        Token::Anything => splits.any(|(_, text)| matches(pattern, text, rest, bound)),
        Token::Metavariable(name) => match bound.get(name.as_str()) {
            Some(value) => text.strip_prefix(value).is_some_and(|text| matches(pattern, text, rest, bound)),
            None => splits.any(|(value, text)| {
                bound.insert(name, value);
                matches(pattern, text, rest, bound) || bound.remove(name.as_str()).is_none()
            }),
        },
    }
}

/// With nothing named or elided.
fn spelled_out(outcome: &Outcome, code: &Code, id: NodeId, term: Term, text: &mut Text) {
    let derivation = &outcome.derivation;
    let mut special = |part: Term, text: &mut Text| {
        match derivation.terms.head(part) {
            _ if part == Term::HERE => {
                text.append(&code.shortened(derivation.node(id).span, 100 * LONGEST).0)
            }
            Head::Quote(span) => text.append(&code.shortened(span, 100 * LONGEST).0),
            Head::Form(Form { kind: FormKind::Named { .. }, .. })
                if part != term && text.plain().len() < 2 * LONGEST =>
            {
                spelled_out(outcome, code, id, part, text)
            }
            _ => return false,
        }
        true
    };
    derivation.terms.write_out(term, 2 * LONGEST, text, &mut special);
}

/// Earth prints booleans by their names, while its rules see only sums.
fn unsugared(outcome: &Outcome, text: &str) -> String {
    let sugar = [("true", "inl((), unit)"), ("false", "inr((), unit)"), ("bool", "unit + unit")];
    let sugar = sugar.iter().filter(|_| outcome.system.name == "earth");
    sugar.fold(text.to_owned(), |text, (name, meaning)| text.replace(name, meaning))
}

/// The applications that hold but are no instances of their rules.
pub fn mismatches(outcome: &Outcome) -> Vec<String> {
    let (derivation, calculus, code) = (&outcome.derivation, outcome.system.calculus, Code::new(outcome));
    let text_of = |id| {
        let mut text = Text::default();
        spelled_out(outcome, &code, id, derivation.node(id).judgment, &mut text);
        let stated = text.plain().split(", that is").next().unwrap();
        unsugared(outcome, stated).chars().filter(is_significant).collect::<String>()
    };
    let mismatch = |(id, rule): (NodeId, &'static crate::derivation::Rule)| {
        let declared = calculus.premises(rule);
        let mut goals = vec![(tokens(&unsugared(outcome, &calculus.spell(rule.conclusion))), text_of(id))];
        // One instance of each premise is enough, and keeps the search short.
        let mut premises = derivation.premises(id);
        premises.dedup_by_key(|premise| premise.number);
        goals.extend(premises.iter().map(|premise| {
            (tokens(&unsugared(outcome, &declared[usize::from(premise.number) - 1])), text_of(premise.node))
        }));
        let is_checked =
            derivation.node(id).status == Status::Holds && goals.iter().all(|goal| goal.1.len() <= LONGEST);
        let texts: Vec<_> = goals.iter().map(|goal| goal.1.as_str()).collect();
        (is_checked && !matches(&[], "", &goals, &mut BTreeMap::new()))
            .then(|| format!("{}: {}", rule.name, texts.join("  /  ")))
    };
    super::applications(outcome).filter_map(mismatch).collect()
}

#[test]
fn a_metavariable_stands_for_one_text() {
    let goals = |premise: &str| {
        [(tokens("Γ ⊢ `-`e ↑ τ"), "G⊢-x↑int".to_owned()), (tokens("Γ ⊢ e ↓ τ"), premise.to_owned())]
    };
    assert!(matches(&[], "", &goals("G⊢x↓int"), &mut BTreeMap::new()));
    assert!(!matches(&[], "", &goals("G⊢x↓bool"), &mut BTreeMap::new()));
    assert!(!matches(&[], "", &goals("G⊢x↑int"), &mut BTreeMap::new()));
}
