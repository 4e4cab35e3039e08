//! Tokens of the author's notation: the longest spelling that the table knows, a name, or a literal.

use rustc_hash::FxHashMap;

use super::productions::Dialect;
use super::table::{Class, Table};
use crate::derivation::Failure;
use crate::limits::{MAX_PARSED_TOKENS, exceed_count};
use crate::rulefile::Checked;
use crate::rulefile::grammar::{Comment, Grammar, Metavariable, NUMBER, is_greek, word_length};
use crate::source::{Lexeme, Span};
use crate::text::{nearest, visible};

#[derive(Clone, Copy)]
pub struct Token {
    pub span: Span,
    /// What it is read as: the first class that the parser has a use for.
    pub classes: [Option<u32>; 3],
    /// For a keyword that can be a name as well, the class of that. The parser follows both readings.
    pub also_name: Option<u32>,
}

impl Token {
    fn new(span: Span, classes: [Option<u32>; 3]) -> Self {
        Self { span, classes, also_name: None }
    }
}

pub struct Lexer {
    dialect: Dialect,
    /// By first character, and there the longest first.
    spellings: FxHashMap<char, Vec<(String, u32)>>,
    prefixes: Vec<String>,
}

/// The classes of the longest reading so far.
#[derive(Default)]
struct Longest {
    length: usize,
    classes: [Option<u32>; 3],
}

impl Longest {
    fn offer(&mut self, length: usize, class: Option<u32>) {
        if class.is_none() || length == 0 || length < self.length {
            return;
        }
        if length > self.length {
            *self = Self { length, ..Self::default() };
        }
        if let Some(free) = self.classes.iter_mut().find(|own| own.is_none() || **own == class) {
            *free = class;
        }
    }
}

impl Lexer {
    pub fn new(grammar: &Grammar, table: &Table, dialect: Dialect) -> Self {
        let class = |terminal| table.class(&Class::Terminal(terminal));
        // The author's own symbols come before those of side conditions.
        let all = [&grammar.terminals, &table.terminals]
            .map(|own| own.spellings(|terminal| class(terminal).is_some()));
        let mut spellings: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (spelling, terminal) in all.concat() {
            if let Some((first, class)) = spelling.chars().next().zip(class(terminal)) {
                spellings.entry(first).or_default().push((spelling, class));
            }
        }
        spellings
            .values_mut()
            .for_each(|own| own.sort_by_key(|(spelling, _)| std::cmp::Reverse(spelling.len())));
        let prefixes = table.classes.iter().filter_map(|class| match class {
            Class::Name { prefix, .. } => Some(prefix.clone()),
            _ => None,
        });
        Self { dialect, spellings, prefixes: prefixes.collect() }
    }

    pub fn is_spelling(&self, text: &str) -> bool {
        let spellings = text.chars().next().and_then(|first| self.spellings.get(&first));
        spellings.into_iter().flatten().any(|(spelling, _)| spelling == text)
    }

    pub fn keywords(&self) -> impl Iterator<Item = &str> {
        self.spellings
            .values()
            .flatten()
            .map(|(spelling, _)| spelling.as_str())
            .filter(|own| word_length(own) > 1)
    }

    /// Ends with a token of the class `End`, or else with one of no class. `note` is told what is worth a colour.
    pub fn tokens(
        &self,
        grammar: &Grammar,
        table: &Table,
        text: &str,
        base: u32,
        mut note: impl FnMut(Span, Lexeme),
    ) -> Checked<Vec<Token>> {
        let (mut tokens, mut rest) = (Vec::<Token>::new(), text.trim_start());
        while let Some(first) = rest.chars().next() {
            let start = base + (text.len() - rest.len()) as u32;
            let span = |length: usize| Span::new(start, start + length as u32);
            let longest = self.token(grammar, table, rest);
            let starts = |comment: &&Comment| {
                rest.starts_with(&comment.opening) && comment.opening.len() >= longest.length
            };
            let comments = grammar.comments.iter().filter(|_| self.dialect != Dialect::Rule);
            if let Some(comment) = comments.filter(starts).max_by_key(|comment| comment.opening.len()) {
                let unclosed = || Failure::new(span(comment.opening.len()), "this comment is never closed");
                let length = comment_length(rest, comment).ok_or_else(unclosed)?;
                note(span(length), Lexeme::Comment);
                rest = rest[length..].trim_start();
                continue;
            }
            if tokens.len() == MAX_PARSED_TOKENS {
                exceed_count(
                    MAX_PARSED_TOKENS,
                    "a program of a rule file has at most {} tokens",
                    Some(span(0)),
                );
            }
            let Some(class) = longest.classes[0] else {
                tokens.push(Token::new(span(word_length(rest).max(first.len_utf8())), [None; 3]));
                return Ok(tokens);
            };
            match table.classes[class as usize] {
                Class::Terminal(_) if first.is_ascii_alphabetic() => {
                    note(span(longest.length), Lexeme::Keyword)
                }
                Class::String | Class::Character => note(span(longest.length), Lexeme::Quoted),
                _ => {}
            }
            tokens.push(Token::new(span(longest.length), longest.classes));
            rest = rest[longest.length..].trim_start();
        }
        let end = tokens.last().map_or(base, |last| last.span.end);
        tokens.push(Token::new(Span::new(end, end), [table.class(&Class::End), None, None]));
        Ok(tokens)
    }

    fn token(&self, grammar: &Grammar, table: &Table, text: &str) -> Longest {
        let (first, word) = (text.chars().next().unwrap_or_default(), word_length(text));
        let mut longest = Longest::default();
        let metavariable =
            (self.dialect == Dialect::Rule).then(|| Metavariable::read(text, &grammar.stems)).flatten();
        let class = |own: &Metavariable| table.class(&Class::Metavariable(own.sort));
        if let Some((own, length)) =
            metavariable.as_ref().filter(|(own, length)| !own.is_doubtful(&text[..*length]))
        {
            longest.offer(*length, class(own));
        }
        for (spelling, class) in self.spellings.get(&first).into_iter().flatten() {
            // A keyword is a whole word, but `λx` is two tokens.
            let is_whole = |after: &str| {
                let ends_word = spelling.ends_with(|last: char| last.is_alphanumeric() && !is_greek(last));
                !(ends_word && after.starts_with(char::is_alphanumeric))
                    && (spelling.len() >= word || is_greek(first))
            };
            if text.strip_prefix(spelling).is_some_and(is_whole) {
                longest.offer(spelling.len(), Some(*class));
            }
        }
        let is_reserved = longest.length > 0 && word > 0;
        if let Some((own, length)) = &metavariable {
            longest.offer(*length, class(own));
        } else if Metavariable::is_index_letter(&text[..word]) {
            longest.offer(word, table.class(&Class::Metavariable(NUMBER)));
        }
        for prefix in self.prefixes.iter().filter(|prefix| !(is_reserved && prefix.is_empty())) {
            if let Some(name) = text.strip_prefix(prefix).filter(|name| word_length(name) > 0) {
                let class =
                    Class::Name { prefix: prefix.clone(), is_upper: name.starts_with(char::is_uppercase) };
                longest.offer(prefix.len() + word_length(name), table.class(&class));
            }
        }
        let is_digit = |next: char| next.is_ascii_digit();
        match first {
            '0'..='9' => longest
                .offer(text.len() - text.trim_start_matches(is_digit).len(), table.class(&Class::Digits)),
            '-' | '−' if text[first.len_utf8()..].trim_start().starts_with(is_digit) => {
                longest.offer(first.len_utf8(), table.class(&Class::Sign))
            }
            '"' => longest.offer(quoted_length(text, first), table.class(&Class::String)),
            '\'' => longest.offer(quoted_length(text, first), table.class(&Class::Character)),
            '?' => longest.offer(1 + usize::from(text.starts_with("??")), table.class(&Class::Unknown)),
            _ => {}
        }
        longest
    }

    /// For a token of no class.
    pub fn stranger(&self, grammar: &Grammar, text: &str, span: Span) -> Failure {
        let shown = visible(&text.chars().take(40).collect::<String>()).replace('`', "ˋ");
        if word_length(text) == 0 && self.dialect == Dialect::Rule {
            let failure = Failure::new(span, format!("`{shown}` is in no production and no judgment"));
            return failure
                .help("a rule is written in the grammar, and each form of judgment has a `judgment` line");
        } else if self.dialect != Dialect::Rule {
            let failure = Failure::new(span, format!("`{shown}` is no part of this language"));
            return failure.help_if(
                matches!(text, "(" | ")"),
                "its grammar has no parentheses; they are an alternative such as `(e)`",
            );
        }
        let failure = Failure::new(span, format!("`{shown}` is no declared metavariable, and no keyword"));
        let stems = grammar.named_sorts().flat_map(|sort| &grammar.sorts[sort].stems);
        let stems: Vec<_> = stems.map(|stem| format!("`{stem}`")).collect();
        match nearest(text, self.keywords().filter(|own| grammar.terminals.find(own).is_some())) {
            Some(near) if text.chars().count() > 2 => failure.help(format!("did you mean `{near}`?")),
            _ => failure.help(format!("declare it before a `::=`; so far there are {}", stems.join(", "))),
        }
        .help_if(
            text.len() > 2,
            format!("a rule can name one particular name if that is an alternative: `<name> | {shown}`"),
        )
    }
}

/// 0 unless the quotes are closed on their line.
fn quoted_length(text: &str, quote: char) -> usize {
    let mut is_escaped = false;
    for (at, character) in text.char_indices().skip(1).take_while(|&(_, character)| character != '\n') {
        if character == quote && !is_escaped {
            return at + 1;
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    0
}

/// Comments with a closing mark nest.
fn comment_length(text: &str, comment: &Comment) -> Option<usize> {
    let Some(closing) = &comment.closing else { return Some(text.find('\n').unwrap_or(text.len())) };
    let (mut depth, mut rest) = (1, &text[comment.opening.len()..]);
    while depth > 0 {
        if let Some(after) = rest.strip_prefix(closing) {
            (depth, rest) = (depth - 1, after);
        } else if let Some(after) = rest.strip_prefix(&comment.opening) {
            (depth, rest) = (depth + 1, after);
        } else {
            rest = &rest[rest.chars().next()?.len_utf8()..];
        }
    }
    Some(text.len() - rest.len())
}
