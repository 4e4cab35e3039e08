//! A rule file's rules and grammar as every system declares them, for the sheet and the reports.

use super::frame::{self, Purpose};
use super::grammar::{Associativity, Grammar, Metavariable, SortId, SortKind, WrittenLevel};
use super::markup::Writer;
use super::rules::{Entry, Printed, Rule, subject};
use super::{leak, leak_all, leaked};
use crate::derivation::{self, Calculus, Group, Mode, RuleKind};

pub fn declared(
    grammar: &Grammar,
    written: &frame::Rule,
    rule: &Rule,
    printed: Printed,
) -> &'static derivation::Rule {
    let premises = leak_all(printed.premises.into_iter().map(leak));
    let example = |holds| {
        written.examples.iter().find(|own| own.holds == holds).map_or("", |own| leak(own.text.text.clone()))
    };
    let side = |judgment: usize| grammar.judgments[judgment].side;
    let switches = rule.premises.iter().any(|premise| {
        let sides = premise.judgment.and_then(side).zip(side(rule.judgment));
        sides.is_some_and(|(above, below)| above != below)
            && subject(grammar, &premise.pattern) == subject(grammar, &rule.conclusion)
    });
    let repeated = rule
        .premises
        .iter()
        .enumerate()
        .fold(0, |all, (index, own)| all | u32::from(own.range.is_some()) << index);
    leaked(
        derivation::Rule::new(leak(written.name.text.clone()), premises, leak(printed.conclusion))
            .says(written.sentence.as_ref().map_or("", |sentence| leak(sentence.text.clone())))
            .kind(if switches { RuleKind::ModeSwitch } else { RuleKind::Plain })
            .holds(example(true))
            .fails(example(false))
            .repeating(repeated),
    )
}

/// The rule under all the steps of a trace. No file declares it.
pub fn steps_rule(grammar: &Grammar, judgment: usize) -> &'static derivation::Rule {
    let notation = notation(grammar, judgment);
    let relation = grammar.relation_of_steps(judgment).map_or("→", |(_, shown)| shown);
    let starred = notation.replacen(relation, &format!("{relation}*"), 1);
    let rule =
        derivation::Rule::new("Steps", leak_all([leak(format!("for each step, {notation}"))]), leak(starred));
    leaked(
        rule.says("Each step starts where the one before it ends, until the program has its result.")
            .repeating(1),
    )
}

fn notation(grammar: &Grammar, judgment: usize) -> String {
    let (mut writer, judgment) = (Writer::default(), &grammar.judgments[judgment]);
    writer.pieces(grammar, &judgment.pieces, Some(judgment), false);
    writer.finish()
}

/// For each judgment, whether a derivation of one of the `first` can have it.
pub fn reached(rules: &[Rule], count: usize, first: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let (mut is_reached, mut pending) = (vec![false; count], Vec::from_iter(first));
    while let Some(judgment) = pending.pop() {
        if !std::mem::replace(&mut is_reached[judgment], true) {
            let premises =
                rules.iter().filter(|rule| rule.judgment == judgment).flat_map(|rule| &rule.premises);
            pending.extend(premises.filter_map(|premise| premise.judgment));
        }
    }
    is_reached
}

pub fn calculus(
    grammar: &Grammar,
    rules: &[Rule],
    declared: &[&'static derivation::Rule],
    entries: &[Entry],
) -> &'static Calculus {
    let count = grammar.judgments.len();
    let modes = [
        (Purpose::Program, Mode::Typing),
        (Purpose::Eval, Mode::Evaluating),
        (Purpose::Step, Mode::Stepping),
    ];
    let modes = modes.map(|(purpose, mode)| {
        (
            mode,
            reached(
                rules,
                count,
                entries.iter().filter(|own| own.purpose == purpose).map(|own| own.goal.judgment),
            ),
        )
    });
    let group = |judgment: usize| {
        let own =
            declared.iter().zip(rules).filter(|(_, rule)| rule.judgment == judgment).map(|(own, _)| *own);
        let mode =
            modes.iter().find(|(_, is_reached)| is_reached[judgment]).map_or(Mode::Typing, |(mode, _)| *mode);
        let meaning = leak(grammar.judgments[judgment].sentence.clone());
        Group::new(leak(notation(grammar, judgment)), meaning, leak_all([leak_all(own)])).mode(mode)
    };
    let productions = grammar.named_sorts().map(|sort| production(grammar, sort));
    leaked(Calculus {
        groups: leak_all((0..count).map(group)),
        grammar: leak_all(productions),
        spellings: &[],
        omitted: &[],
    })
}

fn production(grammar: &Grammar, id: SortId) -> derivation::Production {
    let (sort, mut stems) = (&grammar.sorts[id], Writer::default());
    for (index, stem) in sort.stems.iter().enumerate() {
        stems.raw(if index > 0 { ", " } else { "" });
        stems.metavariable(&Metavariable { sort: id, stem: stem.clone(), index: String::new(), primes: 0 });
    }
    let level = |level: &WrittenLevel| {
        let mut writer = Writer::default();
        if let SortKind::Context { empty, .. } = &sort.kind {
            writer.sign(if empty.is_empty() { "⟨nothing⟩" } else { empty });
            writer.raw("  |  ");
            writer.metavariable(&Metavariable {
                sort: id,
                stem: sort.stems[0].clone(),
                index: String::new(),
                primes: 0,
            });
            writer.raw(", ");
        }
        for (index, pieces) in level.alternatives.iter().enumerate() {
            writer.raw(if index > 0 { "  |  " } else { "" });
            writer.pieces(grammar, pieces, None, !grammar.is_context(id));
        }
        let remark = match level.associativity {
            Associativity::Unsaid => "",
            Associativity::Left => "groups to the left",
            Associativity::Right => "groups to the right",
            Associativity::Neither => "does not chain",
        };
        (leak(writer.finish()), remark)
    };
    let levels = sort.written.iter().filter(|own| !own.alternatives.is_empty()).map(level);
    derivation::Production {
        stems: leak(stems.finish()),
        description: leak(sort.description.clone().unwrap_or_default()),
        levels: leak_all(levels),
    }
}
