//! Parser errors in plain words.

use lalrpop_util::ParseError;

use super::{Parsed, Role, Token};
use crate::derivation::Failure;
use crate::source::{File, Span};
use crate::text::listed;

/// How a language speaks of its syntax.
pub struct Vocabulary {
    /// Phrases, each with the terminals that start it. One is named when its first terminal is expected.
    pub phrases: &'static [(&'static str, &'static str)],
    /// Terminals that could go on with what is already complete. They are rarely what is missing.
    pub continuations: &'static str,
    /// Each opening word or sign, with those that close it.
    pub pairs: &'static [(&'static str, &'static str)],
    /// The message and the advice for a mistake that people often make.
    pub slip: fn(&Slip) -> Option<(String, String)>,
    /// Likewise for a mistake that shows only one token later. The error points at the token before.
    pub late_slip: fn(&Slip) -> Option<(String, String)>,
}

/// The surroundings of a syntax error.
pub struct Slip<'a> {
    /// Empty at the end of the text.
    pub found: &'a str,
    /// The text after the token that was found.
    pub rest: &'a str,
    /// Whether the token is the first on its line.
    pub starts_line: bool,
    before: Vec<(&'a str, Span)>,
    expected: Vec<&'a str>,
    unclosed: Option<(&'a str, Span, &'static str)>,
}

impl Slip<'_> {
    /// The token `distance` places before the one that was found.
    pub fn back(&self, distance: usize) -> &str {
        self.before.len().checked_sub(distance).map_or("", |index| self.before[index].0)
    }

    /// Whether that token follows the one before it with no space between.
    pub fn touches(&self, distance: usize) -> bool {
        self.before
            .len()
            .checked_sub(distance + 1)
            .is_some_and(|index| self.before[index].1.end == self.before[index + 1].1.start)
    }

    pub fn expects(&self, terminal: &str) -> bool {
        self.expected.contains(&terminal)
    }

    /// The innermost opening word or sign that is not closed yet.
    pub fn within(&self) -> &str {
        self.unclosed.map_or("", |open| open.0)
    }

    /// The latest of these tokens before the error.
    pub fn latest(&self, wanted: &[&str]) -> &str {
        self.before.iter().rev().map(|token| token.0).find(|text| wanted.contains(text)).unwrap_or("")
    }
}

/// The earliest form that a grammar reads but its system does not allow.
#[derive(Default)]
pub struct Objection(Option<Failure>);

impl Objection {
    pub fn raise(&mut self, failure: Failure) {
        if self.0.as_ref().is_none_or(|earlier| failure.span < earlier.span) {
            self.0 = Some(failure);
        }
    }

    /// The parser's result, unless the objection comes first in the text.
    pub fn against<T>(self, parsed: Parsed<T>) -> Parsed<T> {
        match (parsed, self.0) {
            (Err(error), Some(objection)) if error.span < objection.span => Err(error),
            (_, Some(objection)) => Err(Box::new(objection)),
            (parsed, None) => parsed,
        }
    }
}

pub fn syntax_error<T: Token>(
    file: &File,
    error: ParseError<u32, T, Box<Failure>>,
    vocabulary: &Vocabulary,
) -> Box<Failure> {
    let (span, found, expected) = match error {
        ParseError::User { error } => return error,
        ParseError::UnrecognizedToken { token, expected } => {
            (Span::new(token.0, token.2), Some(token.1), expected)
        }
        ParseError::ExtraToken { token } => (Span::new(token.0, token.2), Some(token.1), Vec::new()),
        ParseError::UnrecognizedEof { location, expected } => (Span::new(location, location), None, expected),
        ParseError::InvalidToken { location } => (Span::new(location, location), None, Vec::new()),
    };
    let before = tokens_before::<T>(file, span.start);
    let slip = Slip {
        found: file.slice(span),
        rest: &file.text[file.range(span).end..],
        starts_line: before.last().is_none_or(|last| file.line_of(last.1.end) < file.line_of(span.start)),
        expected: expected.iter().map(|terminal| terminal.trim_matches('"')).collect(),
        unclosed: unclosed(&before, vocabulary),
        before,
    };
    if let Some(((message, help), last)) = (vocabulary.late_slip)(&slip).zip(slip.before.last()) {
        return Box::new(Failure::new(last.1, message).help_if(!help.is_empty(), help));
    }
    // The end of the text is nothing to point at, so the last token stands for it.
    let place = if span.is_empty() { slip.before.last().map_or(span, |last| last.1) } else { span };
    let wanted = expectation(&slip, vocabulary);
    let mut failure = match (vocabulary.slip)(&slip) {
        Some((message, help)) => Failure::new(place, message).help_if(!help.is_empty(), help),
        None if slip.before.is_empty() && span.is_empty() => Failure::new(place, "there is no program here"),
        None if span.is_empty() => Failure::new(place, format!("the text ends too early: expected {wanted}")),
        None => {
            let is_keyword = found.is_some_and(|token| token.role() == Role::Keyword);
            let short: String = slip.found.chars().take(30).filter(|&character| character != '`').collect();
            Failure::new(place, format!("expected {wanted}, but found `{short}`")).help_if(
                is_keyword && slip.expects("NAME") && slip.expected.len() < 4,
                format!("`{short}` is a reserved word, so it cannot be a name"),
            )
        }
    };
    failure.label = if span.is_empty() { "the text ends after this" } else { "not expected here" }.to_owned();
    if let Some((opener, at, closers)) = slip.unclosed
        && at != place
        && closers.split(' ').any(|closer| slip.expects(closer))
        && (span.is_empty()
            || slip.starts_line
            || vocabulary.pairs.iter().any(|pair| has(pair.1, slip.found)))
    {
        failure = failure.related(at, format!("this `{opener}` is still open"));
    } else if let Some(last) = slip.before.last().filter(|_| slip.starts_line && !span.is_empty()) {
        failure = failure.related(last.1, "or something is missing after this");
    }
    Box::new(failure)
}

fn has(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

fn tokens_before<T: Token>(file: &File, end: u32) -> Vec<(&str, Span)> {
    let all = T::lexer(&file.text)
        .spanned()
        .filter(|(token, _)| !token.as_ref().is_ok_and(|t| t.role() == Role::Comment));
    let spans = all.map(|(_, range)| Span::new(file.base + range.start as u32, file.base + range.end as u32));
    spans.take_while(|span| span.end <= end).map(|span| (file.slice(span), span)).collect()
}

fn unclosed<'a>(
    before: &[(&'a str, Span)],
    vocabulary: &Vocabulary,
) -> Option<(&'a str, Span, &'static str)> {
    let mut open: Vec<(&str, Span, &str)> = Vec::new();
    let mut previous = "";
    for &(text, span) in before {
        if open.last().is_some_and(|innermost| has(innermost.2, text)) {
            open.pop();
        } else if let Some(pair) = vocabulary.pairs.iter().find(|pair| pair.0 == text) {
            // In `end if` and `else if` the second word opens nothing.
            let continues = text.starts_with(char::is_alphabetic) && has("end", previous)
                || (previous, text) == ("else", "if");
            open.extend((!continues).then_some((text, span, pair.1)));
        }
        previous = text;
    }
    open.pop()
}

fn expectation(slip: &Slip, vocabulary: &Vocabulary) -> String {
    let mut terminals = slip.expected.clone();
    let mut wanted = Vec::new();
    for (phrase, starts) in vocabulary.phrases {
        if starts.split(' ').next().is_some_and(|first| terminals.contains(&first)) {
            wanted.push((*phrase).to_owned());
            terminals.retain(|terminal| !has(starts, terminal));
        }
    }
    let is_telling = |terminal: &&str| !has(vocabulary.continuations, terminal);
    if !wanted.is_empty() || terminals.iter().any(is_telling) {
        terminals.retain(is_telling);
    } else if terminals.len() > 3 {
        return "an operator or the end of the text".to_owned();
    }
    wanted.extend(terminals.iter().map(|terminal| format!("`{terminal}`")));
    if wanted.is_empty() { "the end of the text".to_owned() } else { listed(&wanted, "or") }
}
