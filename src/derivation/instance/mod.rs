//! Decides whether a step is an instance of its rule.
//!
//! The rule is read as its sheet prints it. Each metavariable stands for one whole term throughout the step, so the
//! step's subjects must be terms too. `?` and `_` agree with anything.

mod matcher;
mod pattern;
#[cfg(test)]
mod tests;

use super::{Calculus, Rule, Term, Terms};
pub use matcher::{Bindings, Matcher};
use pattern::{Token, at, clauses, running, tokens};

pub struct Step {
    pub rule: &'static Rule,
    pub conclusion: Term,
    /// Each after its number in the rule. The instances of a `∀` premise are in their order.
    pub premises: Vec<(u8, Term)>,
    /// Whether it stopped early, and so may lack the last instances of a `∀` premise.
    pub is_unfinished: bool,
}

pub struct Instance {
    pub bindings: Bindings,
    /// The provisos that are in words, which only the rule's language can decide.
    pub open_provisos: Vec<String>,
}

/// The first part of the rule that a step does not fit.
#[derive(Debug, PartialEq, Eq)]
pub enum Mismatch {
    Conclusion,
    Premise(u8),
    /// The premise is missing, or is there too often.
    Count(u8),
    Proviso(String),
}

/// The ways in which the parts so far fit.
type Ways = Vec<Bindings>;

impl Step {
    pub fn instance(&self, terms: &Terms, calculus: &Calculus) -> Result<Instance, Mismatch> {
        let (matcher, declared) = (Matcher(terms), calculus.premises(self.rule));
        if let Some(&(number, _)) =
            self.premises.iter().find(|(number, _)| !(1..=declared.len() as u8).contains(number))
        {
            return Err(Mismatch::Count(number));
        }
        let conclusion = tokens(&calculus.spell(self.rule.conclusion), false);
        let mut ways = matcher
            .narrow(&[Bindings::default()], &conclusion, self.conclusion)
            .ok_or(Mismatch::Conclusion)?;
        // A plain premise may tell how often another repeats.
        let mut numbered: Vec<_> = (1..).zip(&declared).collect();
        numbered.sort_by_key(|&(number, _)| self.rule.repeats(number));
        for (number, markup) in numbered {
            ways = self.premise(matcher, ways, number, markup)?;
        }
        let mut open_provisos = Vec::new();
        for clause in clauses(&calculus.spell(self.rule.proviso)) {
            let pattern = tokens(clause, false);
            match ways.iter().map(|bound| matcher.proviso(&pattern, bound)).collect::<Option<Vec<_>>>() {
                Some(kept) => ways = kept.concat(),
                None => open_provisos.push(clause.to_owned()),
            }
            if ways.is_empty() {
                return Err(Mismatch::Proviso(clause.to_owned()));
            }
        }
        Ok(Instance { bindings: ways.swap_remove(0), open_provisos })
    }

    fn premise(&self, matcher: Matcher, ways: Ways, number: u8, markup: &str) -> Result<Ways, Mismatch> {
        let found: Vec<_> =
            self.premises.iter().filter(|(own, _)| *own == number).map(|&(_, term)| term).collect();
        let (patterns, may_lack) = match markup.strip_prefix('∀').and_then(|rest| rest.split_once(". ")) {
            Some((range, body)) => {
                (matcher.instances(range, body, found.len(), &ways[0]), self.is_unfinished)
            }
            None => (vec![tokens(markup, false)], self.rule.quiet.contains(&number.into())),
        };
        if found.len() > patterns.len() || found.len() < patterns.len() && !may_lack {
            return Err(Mismatch::Count(number));
        }
        let narrow = |ways: Ways, (pattern, term): (&Vec<Token>, Term)| matcher.narrow(&ways, pattern, term);
        patterns.iter().zip(found).try_fold(ways, narrow).ok_or(Mismatch::Premise(number))
    }
}

impl Matcher<'_> {
    /// `None` if no way is left. `∨` offers a choice of patterns.
    fn narrow(self, ways: &[Bindings], pattern: &[Token], term: Term) -> Option<Ways> {
        let choices = pattern.split(|token| *token == Token::Sign('∨'));
        let narrowed: Ways = choices
            .flat_map(|choice| ways.iter().flat_map(move |bound| self.term(choice, term, 0, bound)))
            .collect();
        (!narrowed.is_empty()).then_some(narrowed)
    }

    /// The premises that `∀range. body` stands for. There are `usually` so many, where no list tells.
    fn instances(self, range: &str, body: &str, usually: usize, bound: &Bindings) -> Vec<Vec<Token>> {
        let body = tokens(body, false);
        let (_, letter) = running(&body).find(|(_, letter)| "ij".contains(*letter)).expect("its index runs");
        let length =
            running(&body).filter(|&(_, own)| own == letter).find_map(|(name, _)| bound.length(name));
        let conditions: Vec<_> = clauses(range).map(|clause| tokens(clause, false)).collect();
        let is_in_range = |&index: &usize| {
            conditions.iter().all(|condition| match &at(condition, letter, index)[..] {
                [Token::Variable(item), Token::Sign(sign @ ('=' | '≠')), shape @ ..] => {
                    let fits =
                        bound.term(item).is_some_and(|term| !self.term(shape, term, 0, bound).is_empty());
                    fits == (*sign == '=')
                }
                [_, Token::Sign(sign), limit] => {
                    bound.number(limit).is_none_or(|limit| compare(index, *sign, limit))
                }
                _ => true,
            })
        };
        (1..=length.unwrap_or(usually)).filter(is_in_range).map(|index| at(&body, letter, index)).collect()
    }

    /// The ways in which a proviso holds. `None` unless it is an equation, a choice or a comparison of counts.
    fn proviso(self, pattern: &[Token], bound: &Bindings) -> Option<Ways> {
        let [first @ Token::Variable(variable), Token::Sign(sign), rest @ ..] = pattern else { return None };
        let patterns: Vec<&[Token]> = match (sign, rest) {
            ('=', _) => vec![rest],
            ('∈', [Token::Sign('{'), choices @ .., Token::Sign('}')]) => {
                choices.split(|token| *token == Token::Sign(',')).collect()
            }
            ('>' | '≥', [limit]) => {
                let holds = bound
                    .number(first)
                    .zip(bound.number(limit))
                    .is_none_or(|(count, limit)| compare(count, *sign, limit));
                return Some(Vec::from_iter(holds.then(|| bound.clone())));
            }
            _ => return None,
        };
        let Some(term) = bound.term(variable) else { return Some(vec![bound.clone()]) };
        Some(patterns.into_iter().flat_map(|pattern| self.term(pattern, term, 0, bound)).collect())
    }
}

fn compare(left: usize, sign: char, right: usize) -> bool {
    match sign {
        '<' => left < right,
        '≤' => left <= right,
        '>' => left > right,
        _ => left >= right,
    }
}
