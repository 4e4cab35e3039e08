//! Where a judgment may end: at a `by` or a `?`. A program may have a variable `by` too, so there can be several places.

use std::cmp::Reverse;

use super::{Scanner, is_at_end};
use crate::proof::outline::Ground;
use crate::text::is_in_word;

/// For one judgment, and of those on later lines than the first.
const MOST_ENDINGS: usize = 32;
const MOST_LATER_ENDINGS: usize = 2;

#[derive(Clone, Copy)]
pub struct Ending {
    /// Where the judgment ends, what follows it, and where that ends.
    pub judgment: usize,
    pub ground: Ground,
    pub end: usize,
    pub likelihood: Likelihood,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likelihood {
    /// No name that is known follows the `by`.
    Doubtful,
    Likely,
    /// A known name follows, and then a brace or the end of the line.
    Certain,
}

impl Ending {
    pub fn certain(judgment: usize, ground: Ground, end: usize) -> Self {
        Self { judgment, ground, end, likelihood: Likelihood::Certain }
    }
}

impl Scanner<'_, '_> {
    /// Of the judgment that starts here, before `end` and before the braces around it close. The likeliest comes first.
    pub(super) fn endings(&self, end: usize) -> Vec<Ending> {
        let (mut first_line, mut later_lines) = (Vec::new(), Vec::new());
        let (mut brackets, mut braces, mut is_on_later_line) = (0, 0, false);

        for (at, sign) in self.signs(end) {
            let mut ending = None;
            match sign {
                b'(' | b'[' => brackets += 1,
                b')' | b']' => brackets -= 1,
                b'{' => braces += 1,
                b'}' if braces == 0 => break,
                b'}' => braces -= 1,
                b'\n' => is_on_later_line = !first_line.is_empty(),
                b'b' => ending = self.ending_by(at),
                b'?' if brackets + braces <= 0 && self.is_hole(at) => {
                    ending = Some(Ending::certain(at, Ground::Hole, at + 1))
                }
                _ => {}
            }
            let Some(ending) = ending else { continue };

            if is_on_later_line { &mut later_lines } else { &mut first_line }.push(ending);
            let has_enough = first_line.len() == MOST_ENDINGS || later_lines.len() == MOST_LATER_ENDINGS;
            if ending.likelihood == Likelihood::Certain || has_enough {
                break;
            }
        }

        first_line.sort_by_key(|ending| Reverse(ending.likelihood));
        first_line.extend(later_lines);
        first_line
    }

    fn is_hole(&self, question_mark: usize) -> bool {
        is_at_end(self.from(question_mark + 1)) && !self.is_by(self.after_blanks(question_mark + 1))
    }

    fn is_by(&self, at: usize) -> bool {
        self.from(at).strip_prefix("by").is_some_and(|rest| !rest.starts_with(is_in_word))
            && !self.whole.text[..at].ends_with(is_in_word)
    }

    /// If a `by` stands here, and what follows it could be the ground of a step.
    pub(super) fn ending_by(&self, by: usize) -> Option<Ending> {
        if !self.is_by(by) {
            return None;
        }
        let (after_by, start) = (by + "by".len(), self.after_blanks(by + "by".len()));
        let rest = self.rest_of_item(start).trim_end();
        let name = rest.split(char::is_whitespace).next().unwrap_or_default();
        let name_span = |length: usize| self.span(start, start + length);

        let known = match self.derivations.get(name) {
            Some(&step) => Some((Ground::Cited(name_span(name.len()), step), name.len())),
            None => {
                self.names.at_start(self.from(start)).map(|length| (Ground::Rule(name_span(length)), length))
            }
        };
        if let Some((ground, length)) = known.or((name == "?").then_some((Ground::Unnamed, 1))) {
            let after = self.from(start + length).trim_start_matches([' ', '\t']);
            let is_last = after.chars().next().is_none_or(|next| "{}\n".contains(next));
            let likelihood = if is_last { Likelihood::Certain } else { Likelihood::Likely };
            return Some(Ending { judgment: by, ground, end: start + length, likelihood });
        }

        // The name of a rule has at most two words.
        let is_name = name.contains(char::is_alphanumeric) && rest.split_whitespace().count() <= 2;
        let (ground, end) = match is_name {
            true => (Ground::Rule(name_span(rest.len())), start + rest.len()),
            false if self.rest_of_item(after_by).trim().is_empty() => (Ground::Missing, after_by),
            false => return None,
        };
        Some(Ending { judgment: by, ground, end, likelihood: Likelihood::Doubtful })
    }
}
