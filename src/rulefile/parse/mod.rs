//! Parses rules, goals and programs by the author's grammar.

mod conditions;
mod earley;
mod lexer;
mod mistakes;
mod productions;
mod readings;
mod table;
mod tree;

use earley::Chart;
use lexer::{Lexer, Token};
pub use productions::Dialect;
use readings::Reader;
use table::{Class, Look, Table};
pub use table::{PremiseKind, Start};
pub use tree::{Kind, PhraseId, Tree};

use super::frame::Snippet;
use super::grammar::Grammar;
use crate::derivation::Failure;
use crate::limits::{MAX_PARSER_WORK, MAX_PARSER_WORK_IN_RULE, guard};
use crate::source::{File, Lexeme, Passage, Span};

pub struct Parser {
    dialect: Dialect,
    table: Table,
    lexer: Lexer,
}

pub struct Parsed {
    pub root: PhraseId,
    tokens: Vec<(Span, Look)>,
}

pub struct Refusal {
    pub failure: Box<Failure>,
    /// Whether the text does parse, in several ways.
    pub is_ambiguous: bool,
    /// Whether the text could have ended where it goes wrong.
    pub could_end: bool,
}

/// A token as the sheet shows it.
pub enum Written<'a> {
    Code(&'a str),
    Sign(&'a str),
    /// A metavariable, a literal or a `?`.
    Other,
}

impl Parser {
    pub fn new(grammar: &Grammar, dialect: Dialect, starts: impl IntoIterator<Item = Start>) -> Self {
        let table = productions::table(grammar, dialect, starts);
        Self { dialect, lexer: Lexer::new(grammar, &table, dialect), table }
    }

    /// Adds the phrases of the text to the tree.
    pub fn parse(
        &self,
        grammar: &Grammar,
        start: Start,
        passage: Passage,
        tree: &mut Tree,
    ) -> Result<Parsed, Refusal> {
        self.parse_tokens(grammar, start, passage, &self.tokens(grammar, passage)?, tree)
    }

    /// Like `parse`, but a keyword for which `may_be_name` holds can be a name too. `None` if that does not help.
    pub fn parse_with_fewer_keywords(
        &self,
        grammar: &Grammar,
        start: Start,
        passage: Passage,
        tree: &mut Tree,
        may_be_name: impl Fn(&str) -> bool,
    ) -> Option<Parsed> {
        let mut tokens = self.tokens(grammar, passage).ok()?;
        for token in &mut tokens {
            let word = passage.slice(token.span);
            if word.starts_with(char::is_alphabetic) && self.is_keyword(word) && may_be_name(word) {
                let name =
                    Class::Name { prefix: String::new(), is_upper: word.starts_with(char::is_uppercase) };
                token.also_name = self.table.class(&name);
            }
        }
        let has_choice = tokens.iter().any(|token| token.also_name.is_some());
        if let Ok(parsed) = has_choice.then(|| self.parse_tokens(grammar, start, passage, &tokens, tree))? {
            return Some(parsed);
        }

        // After a name a `-` is an operator. So the `evalto` of `evalto -1` must stay a keyword.
        let mut has_changed = false;
        for token in &mut tokens {
            let rest = passage.text[(token.span.end - passage.start) as usize..].trim_start();
            if rest.strip_prefix('-').is_some_and(|rest| rest.starts_with(|next: char| next.is_ascii_digit()))
            {
                has_changed |= token.also_name.take().is_some();
            }
        }
        has_changed.then(|| self.parse_tokens(grammar, start, passage, &tokens, tree).ok())?
    }

    pub fn is_keyword(&self, word: &str) -> bool {
        self.lexer.is_spelling(word)
    }

    fn tokens(&self, grammar: &Grammar, passage: Passage) -> Result<Vec<Token>, Refusal> {
        let tokens = self.lexer.tokens(grammar, &self.table, passage.text, passage.start, |_, _| {});
        tokens.map_err(|failure| Refusal { failure, is_ambiguous: false, could_end: false })
    }

    fn parse_tokens(
        &self,
        grammar: &Grammar,
        start: Start,
        passage: Passage,
        tokens: &[Token],
        tree: &mut Tree,
    ) -> Result<Parsed, Refusal> {
        let mut chart = Chart::new(&self.table);
        let most_work = if self.dialect == Dialect::Rule { MAX_PARSER_WORK_IN_RULE } else { MAX_PARSER_WORK };
        let root = chart.parse(self.table.root(start), tokens, most_work);
        let root = root.map_err(|impasse| {
            let expected = self.expected(grammar, &chart, &impasse);
            let failure = self.unexpected(grammar, &chart, &impasse, &expected, tokens, passage);
            Refusal { failure: Box::new(failure), is_ambiguous: false, could_end: expected.has_end }
        })?;
        let mut reader = Reader::new(&self.table, &chart, tokens, tree, self.dialect != Dialect::Program);
        match reader.whole(root) {
            Ok(root) => {
                let written = tokens
                    .iter()
                    .map(|token| token.span)
                    .zip(reader.looks)
                    .filter(|_| self.dialect == Dialect::Rule);
                Ok(Parsed { root, tokens: written.filter(|(span, _)| !span.is_empty()).collect() })
            }
            Err(ambiguity) => {
                let failure = Box::new(mistakes::ambiguous(grammar, reader.tree, ambiguity, passage));
                Err(Refusal { failure, is_ambiguous: true, could_end: false })
            }
        }
    }

    /// The tokens of a part of a rule.
    pub fn written<'a>(&'a self, parsed: &'a Parsed) -> impl Iterator<Item = (Span, Written<'a>)> {
        parsed.tokens.iter().map(|&(span, look)| {
            match look.terminal.map(|own| self.table.terminals.shown(own)) {
                Some(shown) if look.is_code => (span, Written::Code(shown)),
                Some(shown) => (span, Written::Sign(shown)),
                None => (span, Written::Other),
            }
        })
    }

    pub fn lexemes(&self, grammar: &Grammar, file: &File) -> Vec<(Span, Lexeme)> {
        let mut lexemes = Vec::new();
        let note = |span, lexeme| lexemes.push((span, lexeme));
        // What comes before an error or a limit still gets its colours.
        let _ = guard(|| self.lexer.tokens(grammar, &self.table, &file.text, file.base, note));
        lexemes
    }
}

impl Refusal {
    /// Of two ways to read a text, the one that got further.
    pub fn or_further(self, other: Self) -> Self {
        let reach = |own: &Self| (own.is_ambiguous, own.failure.span.map(|span| span.start));
        if !self.is_ambiguous && reach(&other) > reach(&self) { other } else { self }
    }
}

impl<'a> From<&'a Snippet> for Passage<'a> {
    fn from(snippet: &'a Snippet) -> Self {
        Self { text: &snippet.text, start: snippet.start }
    }
}
