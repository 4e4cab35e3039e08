//! Parser errors in plain words.

use lalrpop_util::ParseError;

use super::words::{Nesting, Opener, Word, has, words};
use super::{Definitions, Parsed, Role, Token};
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
    /// The error for a mistake among these words, which the parser noticed only after them.
    pub early_slip: fn(&[Word]) -> Option<Failure>,
    pub definitions: Definitions,
}

/// The surroundings of a syntax error.
pub struct Slip<'a> {
    /// Empty at the end of the text.
    pub found: &'a str,
    /// The text after the token that was found.
    pub rest: &'a str,
    /// Whether the token is the first on its line.
    pub starts_line: bool,
    /// The blanks and comments before it.
    pub gap: &'a str,
    before: Vec<Word<'a>>,
    expected: Vec<&'a str>,
    unclosed: Option<Opener<'a>>,
    /// The opening word or sign that the indentation says lacks its closer.
    pub likely_unclosed: &'a str,
}

impl Slip<'_> {
    /// The token `distance` places before the one that was found.
    pub fn back(&self, distance: usize) -> &str {
        self.before.len().checked_sub(distance).map_or("", |index| self.before[index].text)
    }

    /// Whether that token follows the one before it with no space between.
    pub fn touches(&self, distance: usize) -> bool {
        self.before
            .len()
            .checked_sub(distance + 1)
            .is_some_and(|index| self.before[index].span.end == self.before[index + 1].span.start)
    }

    pub fn expects(&self, terminal: &str) -> bool {
        self.expected.contains(&terminal)
    }

    /// The innermost opening word or sign that is not closed yet.
    pub fn within(&self) -> &str {
        self.unclosed.map_or("", |open| open.text)
    }

    /// The latest of these tokens before the error.
    pub fn latest(&self, wanted: &[&str]) -> &str {
        self.before.iter().rev().map(|word| word.text).find(|text| wanted.contains(text)).unwrap_or("")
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
    let (mut before, mut nesting) = (words::<T>(file), Nesting::new(vocabulary.pairs));
    let later = before.split_off(before.partition_point(|word| word.span.end <= span.start));
    if let Some(failure) = (vocabulary.early_slip)(&before) {
        return Box::new(failure);
    }
    before.iter().for_each(|word| nesting.read(word));
    later.first().into_iter().for_each(|word| nesting.look_at(word));
    let innermost = nesting.open.last().copied();
    // After `end`, the block that it was taken to close is the one that is open.
    let follows_end = before.last().is_some_and(|word| word.text == "end")
        && !expected.iter().any(|terminal| terminal == "\"+\"");
    if let Some((end, earlier)) = before.split_last().filter(|_| follows_end) {
        nesting = Nesting::new(vocabulary.pairs);
        earlier.iter().for_each(|word| nesting.read(word));
        nesting.look_at(end);
    }
    let slip = Slip {
        found: file.slice(span),
        rest: &file.text[file.range(span).end..],
        starts_line: before.last().is_none_or(|last| file.line_of(last.span.end) < file.line_of(span.start)),
        gap: before
            .last()
            .map_or("", |last| file.slice(Span::new(last.span.end, span.start.max(last.span.end)))),
        expected: expected.iter().map(|terminal| terminal.trim_matches('"')).collect(),
        unclosed: innermost,
        likely_unclosed: nesting.likely_unclosed().map_or("", |opener| opener.text),
        before,
    };
    if let Some(((message, help), last)) = (vocabulary.late_slip)(&slip).zip(slip.before.last()) {
        return Box::new(Failure::new(last.span, message).help_if(!help.is_empty(), help));
    }
    // The end of the text is nothing to point at, so the last token stands for it.
    let place = if span.is_empty() { slip.before.last().map_or(span, |last| last.span) } else { span };
    let wanted = expectation(&slip, vocabulary);
    let mut failure = match (vocabulary.slip)(&slip) {
        Some((message, help)) => Failure::new(place, message).help_if(!help.is_empty(), help),
        None if slip.before.is_empty() && span.is_empty() => Failure::new(place, "there is no program here"),
        None if span.is_empty() => {
            Failure::new(place, format!("the {} ends too early: expected {wanted}", file.noun))
        }
        None => {
            let is_keyword = found.is_some_and(|token| token.role() == Role::Keyword);
            let short: String = slip.found.chars().take(30).filter(|&character| character != '`').collect();
            Failure::new(place, format!("expected {wanted}, but found `{short}`"))
                .gist(format!("expected {wanted}"))
                .help_if(
                    is_keyword && slip.expects("NAME") && slip.expected.len() < 4,
                    format!("`{short}` is a reserved word, so it cannot be a name"),
                )
        }
    };
    failure.label = if span.is_empty() {
        format!("the {} ends after this", file.noun)
    } else {
        "not expected here".to_owned()
    };
    let could_close = |opener: &Opener| opener.closers.split(' ').any(|closer| slip.expects(closer));
    let is_closer =
        has("{ ; then do", slip.found) || vocabulary.pairs.iter().any(|pair| has(pair.1, slip.found));
    let indent = later.first().and_then(|word| word.indent);
    let may_be_over = |opener: &Opener| {
        span.is_empty() || is_closer || indent.is_some_and(|indent| opener.may_end_before(indent))
    };
    match nesting.likely_unclosed().filter(|opener| opener.span != place) {
        Some(opener) if follows_end || may_be_over(&opener) && could_close(&opener) => {
            let is_innermost = nesting.open.last().is_some_and(|innermost| innermost.span == opener.span);
            let state =
                if is_innermost { "is still open" } else { "is not closed, going by the indentation" };
            failure = failure.related(opener.span, format!("this `{}` {state}", opener.text));
        }
        _ if let Some(last) = slip
            .before
            .last()
            .filter(|_| slip.starts_line && !span.is_empty() && failure.help.is_empty()) =>
        {
            failure = failure.related(last.span, "or something is missing after this");
        }
        _ => {}
    }
    Box::new(failure)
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
