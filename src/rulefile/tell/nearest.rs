//! For a judgment that no rule's conclusion fits: the rules that come nearest, and what is in their way.

use super::Teller;
use crate::rulefile::grammar::{Role, Side, SortId};
use crate::rulefile::rules::{Pattern, Rule, Segment, subject};
use crate::rulefile::search::{Store, Term};
use crate::rulefile::shape::Shape;
use crate::text::{counted, notation, quoted};

const MOST_NEAREST: usize = 3;

#[derive(Default)]
struct Comparison {
    /// How much of the conclusion fits.
    score: usize,
    /// The first part of the judgment that does not.
    clash: Option<Clash>,
    values: Vec<(usize, Term)>,
    /// What must be one of the items of a list.
    picked: Option<Term>,
}

enum Clash {
    Sort(Term, SortId),
    Form(Term),
    /// What a context has beyond what the rule takes.
    Left(Term),
    Length(usize),
    /// Two terms for one metavariable.
    Repeat(Term, Term),
}

impl Comparison {
    fn add(&mut self, store: &Store, rule: &Rule, pattern: &Pattern, term: Term, weight: usize) {
        let clash = match pattern {
            _ if store.is_unknown(term) => None,
            Pattern::Meta(meta) if store.is_ground(term) && !store.is_of(term, rule.sort(*meta)) => {
                Some(Clash::Sort(term, rule.sort(*meta)))
            }
            Pattern::Meta(meta) => {
                let earlier = self.values.iter().find(|(own, _)| own == meta).map(|&(_, earlier)| earlier);
                self.values.push((*meta, term));
                earlier
                    .filter(|&earlier| earlier != term && store.is_ground(earlier) && store.is_ground(term))
                    .map(|earlier| Clash::Repeat(earlier, term))
            }
            Pattern::Element { index, .. } => {
                self.picked = self.picked.or((!index.variables.is_empty()).then_some(term));
                None
            }
            Pattern::Node(Shape::Call(_), _) => None,
            // Any element could have been the one, so the set as a whole is in the way.
            Pattern::Node(Shape::Insert, _) => Some(Clash::Form(term)),
            Pattern::Node(shape, parts) if store.shape(term) == Some(*shape) => {
                self.score += if *shape == Shape::Empty { 0 } else { weight };
                return parts
                    .iter()
                    .zip(store.parts(term))
                    .for_each(|(part, &own)| self.add(store, rule, part, own, 10));
            }
            Pattern::Node(Shape::Empty, _) => Some(Clash::Left(term)),
            Pattern::Node(..) => Some(Clash::Form(term)),
            Pattern::List(segments) if store.shape(term) == Some(Shape::List) => {
                let (count, singles) = (
                    store.parts(term).len(),
                    segments.iter().filter(|own| matches!(own, Segment::One(_))).count(),
                );
                (count < singles || count > singles && singles == segments.len())
                    .then_some(Clash::Length(count))
            }
            _ => None,
        };
        self.clash = self.clash.take().or(clash);
    }
}

impl Teller<'_, '_> {
    /// A note on each of them. Those that were `tried` did fit.
    pub(super) fn nearest_rules(&mut self, goal: Term, tried: &[usize]) -> Vec<String> {
        let (language, store) = (self.engine.language, &self.engine.store);
        let own = language.judgment_index(store, goal);
        let judgment = &language.grammar.judgments[own];
        let compare = |&id: &usize| {
            let (rule, mut comparison) = (&language.rules[id], Comparison::default());
            for (role, weight) in [(Role::Subject, 100), (Role::Input, 10), (Role::Context, 10)] {
                for position in judgment.parts_in(role) {
                    let pattern = &rule.conclusion.parts()[position];
                    comparison.add(store, rule, pattern, store.parts(goal)[position], weight);
                    // A metavariable that takes the subject says little, but more than another form does.
                    comparison.score += usize::from(role == Role::Subject && comparison.clash.is_none());
                }
            }
            (id, comparison)
        };
        let mut all: Vec<_> =
            language.rules_of[own].iter().filter(|id| !tried.contains(id)).map(compare).collect();
        if language.rules_of[own].is_empty() {
            return vec!["this judgment has no rules".to_owned()];
        }
        // In a bidirectional system the rule may be on the other side.
        let form = language.subject_of(store, goal).and_then(|own| store.shape(own));
        let is_about_it = |rule: &Rule| matches!(subject(&language.grammar, &rule.conclusion), Some(Pattern::Node(own, _)) if Some(*own) == form);
        let on_side = |side| {
            language.rules.iter().position(|rule| {
                language.grammar.judgments[rule.judgment].side == Some(side) && is_about_it(rule)
            })
        };
        if let (Some(Side::Infers), None, Some(rule)) =
            (judgment.side, on_side(Side::Infers), on_side(Side::Checks))
        {
            return vec![format!(
                "{} can check such a phrase against a type, but no rule infers one for it",
                language.declared[rule].name
            )];
        }
        let best = all.iter().map(|(_, own)| own.score).max().unwrap_or(0);
        if best == 0 && !tried.is_empty() {
            return Vec::new();
        } else if best == 0 && all.len() > MOST_NEAREST {
            let subject = language.subject_of(store, goal);
            return subject
                .map(|own| format!("no rule's conclusion is about a phrase like {}", self.quoted(own)))
                .into_iter()
                .collect();
        }
        all.retain(|(_, own)| own.score / 10 == best / 10 && (own.score > 0 || best == 0));
        all.sort_by_key(|(_, own)| std::cmp::Reverse(own.score));
        let note = |(id, comparison): (usize, Comparison)| {
            let obstacle = match comparison.clash {
                Some(Clash::Sort(term, sort)) => {
                    format!("{} is not {}", self.quoted(term), language.grammar.describe(sort))
                }
                Some(Clash::Form(term)) if self.engine.store.shape(term) == Some(Shape::Empty) => {
                    "the context is empty".to_owned()
                }
                Some(Clash::Form(term)) if self.engine.store.shape(term) == Some(Shape::Insert) => {
                    format!("nothing in {} has that form", self.quoted(term))
                }
                Some(Clash::Form(term)) => format!("{} does not have that form", self.quoted(term)),
                Some(Clash::Left(term)) => format!("the context has {} too", self.quoted(term)),
                Some(Clash::Length(count)) => format!("here the list has {}", counted(count, "item")),
                Some(Clash::Repeat(first, second)) => {
                    format!("{} is not {}", self.quoted(first), self.quoted(second))
                }
                None if let Some(picked) = comparison.picked => {
                    format!("the list has no {}", self.quoted(picked))
                }
                None => "that does not fit".to_owned(),
            };
            let rule = language.declared[id];
            format!(
                "{} concludes {}, but {obstacle}",
                rule.name,
                quoted(notation(rule.conclusion).plain().trim())
            )
        };
        all.into_iter().take(MOST_NEAREST).map(note).collect()
    }
}
