//! Decides whether a step is an instance of its rule.
//!
//! The rule is read as its sheet prints it. Each metavariable stands for one whole term throughout the step, so the
//! step's subjects must be terms too. `?` and `_` agree with anything.

mod matcher;
mod pattern;
#[cfg(test)]
mod step;
#[cfg(test)]
mod tests;

use super::Term;
pub use matcher::{Bindings, Matcher};
pub use pattern::{Token, tokens};
use pattern::{at, clauses, running};
#[cfg(test)]
pub use step::Step;

/// The ways in which the parts so far fit.
pub type Ways = Vec<Bindings>;

impl Matcher<'_> {
    /// `None` if no way is left. `∨` offers a choice of patterns.
    pub fn narrow(self, ways: &[Bindings], pattern: &[Token], term: Term) -> Option<Ways> {
        let choices = pattern.split(|token| *token == Token::Sign('∨'));
        let narrowed: Ways = choices
            .flat_map(|choice| ways.iter().flat_map(move |bound| self.term(choice, term, 0, bound)))
            .collect();
        (!narrowed.is_empty()).then_some(narrowed)
    }

    /// The premises that `∀range. body` stands for. There are `usually` so many, where no list tells.
    pub fn instances(self, range: &str, body: &str, usually: usize, bound: &Bindings) -> Vec<Vec<Token>> {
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

    /// Whether a range such as `j ≤ k` ends at a count that is not known yet.
    pub fn has_unknown_limit(self, range: &str, bound: &Bindings) -> bool {
        clauses(range).any(|clause| match &tokens(clause, false)[..] {
            [_, Token::Sign('<' | '≤'), limit] => bound.number(limit).is_none(),
            _ => false,
        })
    }

    /// The ways in which a proviso holds. `None` if too little is known, or if it is no equation, choice or comparison of counts.
    pub fn proviso(self, pattern: &[Token], bound: &Bindings) -> Option<Ways> {
        let [first @ Token::Variable(variable), Token::Sign(sign), rest @ ..] = pattern else { return None };
        let patterns: Vec<&[Token]> = match (sign, rest) {
            ('=', _) => vec![rest],
            ('∈', [Token::Sign('{'), choices @ .., Token::Sign('}')]) => {
                choices.split(|token| *token == Token::Sign(',')).collect()
            }
            ('>' | '≥', [limit]) => {
                let holds = compare(bound.number(first)?, *sign, bound.number(limit)?);
                return Some(Vec::from_iter(holds.then(|| bound.clone())));
            }
            _ => return None,
        };
        let term = bound.term(variable)?;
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
