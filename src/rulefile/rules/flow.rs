//! Which way the metavariables of a rule flow: what each premise needs, and what looks like a slip.

use super::binders::bound_names;
use super::indices;
use super::pattern::{Meta, MetaId, Metas, Pattern, Premise, Range, Rule, bits};
use super::scopes::binders_over_holes;
use crate::derivation::Failure;
use crate::rulefile::grammar::{ANYTHING, Grammar, Role};
use crate::rulefile::shape::{Call, Shape};
use crate::source::{Sources, Span};

fn judgment_of(grammar: &Grammar, pattern: &Pattern) -> Option<usize> {
    if let Pattern::Node(shape, _) = pattern { grammar.judgment(*shape) } else { None }
}

/// The metavariables in those parts of a judgment that have one of these roles.
fn in_roles(grammar: &Grammar, pattern: &Pattern, roles: &[Role]) -> Metas {
    let own = judgment_of(grammar, pattern).map_or(&[][..], |own| &grammar.judgments[own].roles);
    let parts = pattern.parts().iter().zip(own).filter(|(_, role)| roles.contains(role));
    parts.fold(0, |metas, (part, _)| metas | part.metas())
}

pub fn subject<'a>(grammar: &Grammar, pattern: &'a Pattern) -> Option<&'a Pattern> {
    Some(&pattern.parts()[grammar.judgments[judgment_of(grammar, pattern)?].subject()?])
}

const INPUTS: [Role; 3] = [Role::Context, Role::Subject, Role::Input];

pub fn rule(
    grammar: &Grammar,
    mut metas: Vec<Meta>,
    premises: Vec<(Pattern, Option<Range>)>,
    conclusion: Pattern,
) -> Rule {
    let mentions: Vec<_> =
        premises.iter().map(|(pattern, _)| pattern.metas()).chain([conclusion.metas()]).collect();
    let contexts = bits(mentions.iter().fold(0, |all, own| all | own))
        .filter(|&meta| grammar.is_context(metas[meta].written.sort));
    let contexts = contexts.fold(0, |all, meta| all | 1 << meta);
    let whole =
        subject(grammar, &conclusion).filter(|whole| matches!(whole, Pattern::Node(..) | Pattern::List(_)));
    let premise = |(index, (pattern, range)): (usize, (Pattern, Option<Range>))| {
        let elsewhere = mentions
            .iter()
            .enumerate()
            .filter(|(other, _)| *other != index)
            .fold(0, |all, (_, own)| all | own);
        let mut generalises = 0;
        pattern.walk(&mut |part| {
            if let Pattern::Node(Shape::Call(Call::Generalise(_)), parts) = part {
                generalises |= parts[1].metas();
            }
        });
        let is_part = |own: &Pattern| {
            matches!(own, Pattern::Meta(_) | Pattern::Element { .. })
                && whole.is_some_and(|whole| whole.metas() & own.metas() != 0)
        };
        let inputs = in_roles(grammar, &pattern, &INPUTS);
        Premise {
            judgment: judgment_of(grammar, &pattern),
            mentions: mentions[index],
            own: mentions[index] & !elsewhere,
            inputs,
            needs: in_roles(grammar, &pattern, &[Role::Subject, Role::Input]) | inputs & contexts,
            generalises,
            descends: subject(grammar, &pattern).is_some_and(is_part),
            apart: 0,
            pattern,
            range,
        }
    };
    let mut premises: Vec<_> = premises.into_iter().enumerate().map(premise).collect();

    let given = in_roles(grammar, &conclusion, &INPUTS);
    for place in 0..premises.len() {
        premises[place].apart =
            premises[place].fresh_name().map_or(0, |name| apart_from(name, &premises, given));
    }
    let index_conditions = indices::conditions(grammar, &mut metas, &premises, &conclusion);
    let bound_names = bound_names(grammar, &metas, &premises, &conclusion);
    Rule {
        judgment: judgment_of(grammar, &conclusion).unwrap_or_default(),
        index_conditions,
        binders_over_holes: binders_over_holes(grammar, &conclusion),
        metas,
        premises,
        conclusion,
        bound_names,
    }
}

/// A bit for each judgment among the premises that a fresh name does not reach, not even by way of another premise.
fn apart_from(name: MetaId, premises: &[Premise], given: Metas) -> u64 {
    let mut reached: Metas = 1 << name;
    for _ in premises {
        for premise in premises {
            reached |=
                if premise.mentions & reached != 0 { premise.mentions & !premise.inputs & !given } else { 0 };
        }
    }
    let is_apart =
        |&place: &usize| premises[place].judgment.is_some() && premises[place].mentions & reached == 0;
    (0..premises.len()).filter(is_apart).fold(0, |all, place| all | 1 << place)
}

/// A warning for each metavariable that is written once, where nothing gives it a value, while another of its sort is
/// written once and never used. Either alone is common in right rules.
pub fn slips(grammar: &Grammar, sources: &Sources, rule: &Rule, places: &[Vec<Span>]) -> Vec<Failure> {
    let is_single = |&meta: &usize| places[meta].len() == 1 && rule.sort(meta) != ANYTHING;
    let (mut taken, mut given) =
        (in_roles(grammar, &rule.conclusion, &[Role::Output]), in_roles(grammar, &rule.conclusion, &INPUTS));
    let mut subjects = 0;
    for premise in &rule.premises {
        taken |= premise.inputs;
        given |= in_roles(grammar, &premise.pattern, &[Role::Output]);
        subjects |=
            if let Some(&Pattern::Meta(meta)) = subject(grammar, &premise.pattern) { 1 << meta } else { 0 };
    }
    let warning = |meta: usize| {
        let is_kin = |&other: &usize| {
            grammar.is_subsort(rule.sort(meta), rule.sort(other))
                && grammar.is_subsort(rule.sort(other), rule.sort(meta))
        };
        let unused = bits(given).filter(is_single).find(is_kin).map(|other| places[other][0]);
        let message = format!("`{}` occurs only once, so it can be anything", sources.slice(places[meta][0]));
        let failure = Failure::new(places[meta][0], message).related(unused, "was this one meant?");
        (unused.is_some() || subjects >> meta & 1 == 1)
            .then(|| failure.help("write `?` if anything will do").warning())
    };
    bits(taken).filter(is_single).filter_map(warning).collect()
}

/// A warning if a rule substitutes for a name in the phrase beside it, and the grammar does not say that it is bound there.
pub fn unbound_substitution(grammar: &Grammar, rule: &Rule, places: &[Vec<Span>]) -> Option<Failure> {
    let (mut substitutions, mut unbinding) = (Vec::new(), Vec::new());
    for pattern in rule.premises.iter().map(|premise| &premise.pattern).chain([&rule.conclusion]) {
        pattern.walk(&mut |part| match part {
            Pattern::Node(Shape::Call(Call::Substitute), parts) => substitutions
                .extend(parts[0].items().filter_map(|swap| Some((swap.parts().first()?, &parts[1])))),
            Pattern::Node(Shape::Phrase(own), parts)
                if grammar.constructors[*own].binders.is_empty() && judgment_of(grammar, part).is_none() =>
            {
                unbinding.push(parts)
            }
            _ => {}
        });
    }
    let is_unbound = |(name, body): &(&Pattern, &Pattern)| {
        unbinding.iter().any(|parts| parts.contains(name) && parts.contains(body))
    };
    let &Pattern::Meta(name) = substitutions.into_iter().find(is_unbound)?.0 else { return None };
    let failure =
        Failure::new(places[name][0], "this rule substitutes for a name that its phrase does not bind");
    Some(failure.help("write `binds x in e` after the alternative, or an inner name of the same spelling is replaced too").warning())
}
