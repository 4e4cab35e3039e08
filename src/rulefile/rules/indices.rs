//! The conditions that a rule leaves unsaid about its dots: an index is within its list.
//!
//! In `e : {τ1, ..., τk}` over `e.j : τj`, the premise tells which `τ`s there are. Without `1 ≤ j ≤ k`, the type of `e.5`
//! could be anything.

use super::pattern::{Index, Meta, MetaId, Metas, Pattern, Premise, Range, Segment};
use crate::rulefile::grammar::{Grammar, Role};
use crate::rulefile::shape::{Call, Shape, Test};

/// The items of a family that one place of the rule speaks of.
#[derive(Clone, PartialEq)]
struct Stretch {
    family: MetaId,
    from: Index,
    to: Index,
    kind: Kind,
    /// Whether the rule is given these items there, and does not build them.
    is_given: bool,
    is_in_condition: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Item,
    List,
    Premises,
}

/// Also gives each family its extent.
pub fn conditions(
    grammar: &Grammar,
    metas: &mut [Meta],
    premises: &[Premise],
    conclusion: &Pattern,
) -> Vec<Pattern> {
    let mut survey = Survey::default();
    survey.judgment(grammar, conclusion, None, |role| role != Role::Output);
    for premise in premises {
        survey.judgment(grammar, &premise.pattern, premise.range.as_ref(), |role| role == Role::Output);
    }
    survey.prefer_judgments();
    let extents = survey.extents();
    for (family, meta) in metas.iter_mut().enumerate() {
        if let [only] = Vec::from_iter(extents.iter().filter(|extent| extent.family == family))[..] {
            meta.extent = Some((only.from.clone(), only.to.clone()));
        }
    }

    let mut conditions = Vec::new();
    for stretch in &survey.stretches {
        let of_family: Vec<_> = extents.iter().filter(|extent| extent.family == stretch.family).collect();
        let is_label =
            stretch.kind == Kind::Item && stretch.to.variables.is_empty() && stretch.to.offset <= 0;
        if is_label || survey.defines(stretch) {
            continue;
        }

        let choices = of_family.iter().map(|extent| within(stretch, extent));
        let bounds = choices.collect::<Option<Vec<_>>>().and_then(|choices| joined(Call::Or, choices));
        let is_whole = |other: &Stretch| {
            survey.defines(other) && (&other.from, &other.to) == (&stretch.from, &stretch.to)
        };
        let may_run_backwards = stretch.kind == Kind::List && !survey.stretches.iter().any(is_whole);
        let length = at_most(&stretch.from, &shifted(&stretch.to, 1)).filter(|_| may_run_backwards);

        for condition in bounds.into_iter().chain(length) {
            let condition = Pattern::Node(Shape::Test(Test::Holds), vec![condition]);
            conditions.extend((!conditions.contains(&condition)).then_some(condition));
        }
    }
    conditions
}

#[derive(Default)]
struct Survey {
    stretches: Vec<Stretch>,
    /// The metavariables that stand as phrases, as the `j` of `e.j` does.
    phrases: Metas,
}

impl Survey {
    /// A side condition can take any of its lists apart.
    fn judgment(
        &mut self,
        grammar: &Grammar,
        pattern: &Pattern,
        range: Option<&Range>,
        is_given: fn(Role) -> bool,
    ) {
        let Pattern::Node(shape, parts) = pattern else { return };
        let roles = grammar.judgment(*shape).map(|judgment| &grammar.judgments[judgment].roles);
        let earlier = self.stretches.len();
        for (position, part) in parts.iter().enumerate() {
            let is_given = roles.is_none_or(|roles| is_given(roles[position]));
            self.pattern(part, range.map(|range| (range, Kind::Premises)), is_given);
        }
        self.stretches[earlier..].iter_mut().for_each(|stretch| stretch.is_in_condition = roles.is_none());
    }

    /// Of several dots that give the items of one family, those in a side condition, and those whose length a phrase
    /// of the rule sets, only speak of some items of the others.
    fn prefer_judgments(&mut self) {
        let phrases = self.phrases;
        let rank = |stretch: &Stretch| {
            (
                !stretch.is_in_condition,
                stretch.to.variables.iter().any(|&variable| phrases >> variable & 1 == 0),
            )
        };
        let given: Vec<_> =
            self.stretches.iter().filter(|dots| dots.is_given && dots.kind != Kind::Item).cloned().collect();
        for stretch in &mut self.stretches {
            // The two ends of a split list are one list.
            let outranks = |other: &Stretch| {
                (other.family, &other.from) == (stretch.family, &stretch.from) && rank(other) > rank(stretch)
            };
            stretch.is_given &= !given.iter().any(outranks);
        }
    }

    fn pattern(&mut self, pattern: &Pattern, dots: Option<(&Range, Kind)>, is_given: bool) {
        match pattern {
            Pattern::Meta(meta) => self.phrases |= 1 << meta,
            Pattern::Element { family, index } => {
                let (from, to, kind) = match dots.filter(|_| index.runs) {
                    Some((range, kind)) => (sum(&range.from, index), sum(&range.to, index), kind),
                    None => (sum(&Index::default(), index), sum(&Index::default(), index), Kind::Item),
                };
                self.stretches.push(Stretch {
                    family: *family,
                    from,
                    to,
                    kind,
                    is_given,
                    is_in_condition: false,
                });
            }
            Pattern::Node(_, parts) => parts.iter().for_each(|part| self.pattern(part, dots, is_given)),
            Pattern::List(segments) => {
                for segment in segments {
                    match segment {
                        Segment::One(item) => self.pattern(item, dots, is_given),
                        // Those that end at the index of a `∀` are within their list as far as that index is.
                        Segment::Many(range, _) if range.from.runs || range.to.runs => {}
                        Segment::Many(range, item) => self.pattern(item, Some((range, Kind::List)), is_given),
                        Segment::Others => {}
                    }
                }
            }
            Pattern::Integer(_) | Pattern::Quoted(_) => {}
        }
    }

    /// Whether these dots tell which items there are: the rule is given them, or is free to choose how many they are.
    fn defines(&self, dots: &Stretch) -> bool {
        let variables = |stretch: &Stretch| [&stretch.from.variables[..], &stretch.to.variables].concat();
        let is_fixed = |variable: MetaId| {
            let mut given = self.stretches.iter().filter(|other| other.is_given && other.kind != Kind::Item);
            self.phrases >> variable & 1 == 1 || given.any(|other| variables(other).contains(&variable))
        };
        dots.kind != Kind::Item && (dots.is_given || !variables(dots).into_iter().all(is_fixed))
    }

    /// The items that there are. An item just beside some dots joins them, as the `ej` of `ej, e_{j+1}, ..., en` does.
    fn extents(&self) -> Vec<Stretch> {
        let mut extents: Vec<_> =
            self.stretches.iter().filter(|stretch| self.defines(stretch)).cloned().collect();
        let pieces =
            self.stretches.iter().filter(|stretch| stretch.kind == Kind::Item || self.defines(stretch));
        for extent in &mut extents {
            for _ in pieces.clone() {
                for piece in pieces.clone().filter(|piece| piece.family == extent.family) {
                    if shifted(&extent.to, 1) == piece.from {
                        extent.to = piece.to.clone();
                    } else if shifted(&piece.to, 1) == extent.from {
                        extent.from = piece.from.clone();
                    }
                }
            }
        }
        extents.dedup_by(|later, earlier| {
            (later.family, &later.from, &later.to) == (earlier.family, &earlier.from, &earlier.to)
        });
        extents
    }
}

/// `None` if it is so whatever the indices are.
fn within(stretch: &Stretch, extent: &Stretch) -> Option<Pattern> {
    let bounds = [at_most(&extent.from, &stretch.from), at_most(&stretch.to, &extent.to)];
    match bounds {
        [Some(_), Some(_)] if stretch.kind == Kind::Item => Some(Pattern::Node(
            Shape::Call(Call::Between),
            [&extent.from, &stretch.from, &extent.to].map(as_pattern).into(),
        )),
        _ => joined(Call::And, bounds.into_iter().flatten().collect()),
    }
}

/// `None` if it is so whatever the indices are.
fn at_most(low: &Index, high: &Index) -> Option<Pattern> {
    let is_plain = low.variables == high.variables && low.offset <= high.offset;
    (!is_plain).then(|| Pattern::Node(Shape::Call(Call::AtMost), vec![as_pattern(low), as_pattern(high)]))
}

fn joined(operator: Call, operands: Vec<Pattern>) -> Option<Pattern> {
    operands.into_iter().reduce(|left, right| Pattern::Node(Shape::Call(operator), vec![left, right]))
}

fn as_pattern(index: &Index) -> Pattern {
    let variables =
        joined(Call::Add, index.variables.iter().map(|&variable| Pattern::Meta(variable)).collect());
    let operator = if index.offset < 0 { Call::Subtract } else { Call::Add };
    match variables {
        None => Pattern::Integer(index.offset),
        Some(variables) if index.offset == 0 => variables,
        Some(variables) => {
            Pattern::Node(Shape::Call(operator), vec![variables, Pattern::Integer(index.offset.abs())])
        }
    }
}

fn sum(first: &Index, second: &Index) -> Index {
    let mut variables = [&first.variables[..], &second.variables].concat();
    variables.sort_unstable();
    Index { variables, offset: first.offset + second.offset, runs: false }
}

fn shifted(index: &Index, by: i64) -> Index {
    Index { offset: index.offset + by, ..index.clone() }
}
