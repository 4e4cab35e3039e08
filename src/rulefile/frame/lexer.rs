//! Tells the lines of a rule file apart, and cuts each into the tokens of the frame.

use super::syntax::Snippet;
use crate::derivation::Failure;
use crate::rulefile::Checked;
use crate::source::{File, Span};
use crate::text::nearest;

/// Each starts a line that is not indented.
const KEYWORDS: [&str; 11] = [
    "system",
    "extension",
    "extends",
    "comment",
    "symbol",
    "drop",
    "syntax",
    "judgment",
    "program",
    "eval",
    "step",
];
const DOTS: [&str; 3] = ["...", "…", "⋯"];

#[derive(Clone, Debug)]
pub enum Token {
    Keyword(&'static str),
    Bar,
    Word(Snippet),
    Stem(Snippet),
    Quoted(Snippet),
    Text(Snippet),
    Premise(Snippet),
    Conclusion(Snippet),
}

pub type Spanned = (u32, Token, u32);

struct Line {
    /// Without the blanks at either end.
    own: Snippet,
    indent: usize,
}

struct Lexer {
    whole: Snippet,
    lines: Vec<Line>,
    next: usize,
    tokens: Vec<Spanned>,
}

pub fn tokens(file: &File) -> Checked<Vec<Spanned>> {
    let (mut text, mut lines) = (String::new(), Vec::new());
    for line in file.text.split_inclusive('\n') {
        let kept = without_comment(line);
        let own = Snippet { text: kept.to_owned(), start: file.base + text.len() as u32 }.after(0);
        // A line that is only a comment does not part a rule as a blank one does.
        if !own.text.is_empty() || kept.len() == line.len() {
            lines.push(Line { own, indent: kept.chars().take_while(|c| c.is_whitespace()).count() });
        }
        text += kept;
        text += &" ".repeat(line.len() - kept.len());
    }
    let mut lexer = Lexer { whole: Snippet { text, start: file.base }, lines, next: 0, tokens: Vec::new() };
    let margin = lexer.lines.iter().find(|line| !line.own.text.is_empty()).map_or(0, |line| line.indent);
    while lexer.next < lexer.lines.len() {
        lexer.line(margin)?;
    }
    Ok(lexer.tokens)
}

/// A `#` starts a comment at the start of a line, or between two blanks and one. Elsewhere it is notation.
fn without_comment(line: &str) -> &str {
    let starts_comment = |&(at, _): &(usize, &str)| {
        let (before, after) = (&line[..at], &line[at + 1..]);
        let is_apart =
            (before.ends_with("  ") || before.ends_with('\t')) && after.starts_with(char::is_whitespace);
        is_apart || before.trim().is_empty() && !after.starts_with(|next: char| next.is_ascii_digit())
    };
    line.match_indices('#').find(starts_comment).map_or(line, |(at, _)| &line[..at])
}

/// In bytes, if the text starts with a bar.
fn bar_length(text: &str) -> Option<usize> {
    let rest = text.trim_start_matches(['-', '─', '—', '–', '―']);
    let length = text.len() - rest.len();
    (text[..length].chars().count() >= 3 && !rest.starts_with('>')).then_some(length)
}

/// The premises of a line. Two blanks part them, except around dots.
fn premises(line: &Snippet) -> Vec<Snippet> {
    let mut ranges: Vec<std::ops::Range<usize>> = Vec::new();
    let mut is_after_dots = false;
    for (range, word) in line.words() {
        let is_near = |end: usize| &line.text[end..range.start] == " ";
        match ranges.last_mut() {
            Some(last) if is_near(last.end) || is_after_dots || DOTS.contains(&word) => last.end = range.end,
            _ => ranges.push(range),
        }
        is_after_dots = DOTS.contains(&word);
    }
    ranges.into_iter().map(|range| line.part(range)).collect()
}

impl Lexer {
    fn push(&mut self, span: Span, token: Token) {
        self.tokens.push((span.start, token, span.end));
    }

    fn push_text(&mut self, kind: fn(Snippet) -> Token, text: Snippet) {
        if !text.text.is_empty() {
            self.push(text.span(), kind(text));
        }
    }

    fn peek(&self) -> Option<&Line> {
        self.lines.get(self.next).filter(|line| !line.own.text.is_empty())
    }

    fn joined(&self, first: &Snippet, last: &Snippet) -> Snippet {
        self.whole
            .part((first.start - self.whole.start) as usize..(last.span().end - self.whole.start) as usize)
    }

    /// `text`, with the following lines that are indented further than `indent` and start nothing of their own.
    fn continued(&mut self, mut text: Snippet, indent: usize) -> Snippet {
        while let Some(Line { own, indent: further }) = self.peek() {
            let first = own.text.split_whitespace().next().unwrap_or_default();
            let is_own = matches!(first, "holds" | "fails" | "|" | ">") || first.starts_with(['"', '“']);
            if *further <= indent || is_own || own.text.contains("::=") || self.bar_follows() {
                break;
            }
            text = self.joined(&text, own);
            self.next += 1;
        }
        text
    }

    fn bar_follows(&self) -> bool {
        let mut paragraph = self.lines[self.next..].iter().take_while(|line| !line.own.text.is_empty());
        paragraph.by_ref().take(40).any(|line| bar_length(&line.own.text).is_some())
    }

    fn line(&mut self, margin: usize) -> Checked<()> {
        let (line, indent) = (self.lines[self.next].own.clone(), self.lines[self.next].indent);
        self.next += 1;
        let Some((range, first)) = line.words().next() else { return Ok(()) };
        let (head, rest) = (line.part(range.clone()).span(), line.after(range.end));
        let first = if first == "judgement" { "judgment" } else { first };
        let keyword = KEYWORDS.into_iter().find(|&keyword| keyword == first && indent <= margin);
        let example = ["holds", "fails"].into_iter().find(|&keyword| keyword == first);
        let is_in_rule = self.bar_follows() && line.around("means").is_none();
        match keyword {
            Some("syntax") if rest.text.is_empty() => Ok(()),
            Some("syntax") => self.production(&rest, indent),
            Some("program" | "eval" | "step") if is_in_rule => self.premise_line(&line),
            Some(keyword) => self.declaration(keyword, head, rest),
            None if let Some(length) = bar_length(&line.text) => self.bar(&line, length),
            None if first.starts_with(['"', '“']) && !self.is_premise_in_quotes(&line) => self.words(line),
            None if let Some(keyword) = example => {
                self.push(head, Token::Keyword(keyword));
                let text = self.continued(rest, indent);
                self.push_text(Token::Text, text);
                Ok(())
            }
            None if line.text.contains("::=") && !is_in_rule => self.production(&line, indent),
            None if line.around("::=").is_some() => self.production(&line, indent),
            None => self.premise_line(&line),
        }
    }

    /// A sentence fills its lines, and a premise that starts with a string goes on after it.
    fn is_premise_in_quotes(&self, line: &Snippet) -> bool {
        line.text.matches('"').count() >= 2 && !line.text.ends_with('"')
    }

    fn premise_line(&mut self, line: &Snippet) -> Checked<()> {
        if !self.bar_follows() {
            let first = line.text.split_whitespace().next().unwrap_or_default();
            let failure = Failure::new(line.span(), "this line is no declaration, and no part of a rule");
            return Err(Box::new(match nearest(first, KEYWORDS) {
                _ if KEYWORDS.contains(&first) => failure.help(format!("`{first}` is not indented")),
                _ if first.starts_with("//") || first.starts_with("--") || first.starts_with('%') => {
                    failure.help("a comment starts with `#`")
                }
                _ if line.text.contains(" | ") && line.text.contains('=') => {
                    failure.help("a production is written with `::=`")
                }
                _ if matches!(first, "|" | ">") => failure.help("no blank line stands between alternatives"),
                Some(near) if first.len() > 3 => failure.help(format!("did you mean `{near}`?")),
                _ => failure.help(
                    "premises stand right over a bar of three or more `-`, with the rule's name after it",
                ),
            }));
        }
        premises(line).into_iter().for_each(|premise| self.push_text(Token::Premise, premise));
        Ok(())
    }

    fn declaration(&mut self, keyword: &'static str, head: Span, rest: Snippet) -> Checked<()> {
        self.push(head, Token::Keyword(keyword));
        match keyword {
            "judgment" => {
                // A symbol in quotes has no blank in it, and a sentence has.
                let is_sentence =
                    |at: usize| rest.text[at..].split('"').nth(1).is_some_and(|inside| inside.contains(' '));
                let quotes = rest.text.match_indices('"').map(|(at, _)| at);
                let end = quotes.step_by(2).find(|&at| is_sentence(at)).unwrap_or(rest.text.len());
                self.push_text(Token::Text, rest.part(0..end));
                self.words(rest.after(end))
            }
            "program" | "eval" | "step" => {
                let mut rest = rest;
                for word in ["means", "until"] {
                    if let Some((before, after)) = rest.around(word) {
                        self.push_text(Token::Text, before);
                        self.push(head, Token::Keyword(word));
                        rest = after;
                    }
                }
                self.push_text(Token::Text, rest);
                Ok(())
            }
            _ => self.words(rest),
        }
    }

    /// Words, and texts in quotes, which may run over lines.
    fn words(&mut self, mut rest: Snippet) -> Checked<()> {
        while let Some(first) = rest.text.chars().next() {
            if !matches!(first, '"' | '“') {
                let end = rest.text.find(char::is_whitespace).unwrap_or(rest.text.len());
                let word = rest.text[..end].strip_suffix(',').filter(|word| !word.is_empty());
                self.push_text(Token::Word, rest.part(0..word.map_or(end, str::len)));
                rest = rest.after(end);
                continue;
            }
            let (opening, closing) = (first.len_utf8(), if first == '"' { '"' } else { '”' });
            let Some(length) = rest.text[opening..].find(closing) else {
                let Some(next) = self.peek().filter(|_| !self.bar_follows()) else {
                    let quote = rest.part(0..opening).span();
                    return Err(Box::new(Failure::new(quote, "this quotation mark is not closed")));
                };
                rest = self.joined(&rest, &next.own);
                self.next += 1;
                continue;
            };
            let inside = rest.part(opening..opening + length);
            self.push(inside.span(), Token::Quoted(inside));
            rest = rest.after(opening + length + closing.len_utf8());
        }
        Ok(())
    }

    /// `---- Name (condition) "sentence"`, and the conclusion under it.
    fn bar(&mut self, line: &Snippet, length: usize) -> Checked<()> {
        let (bar, rest) = (line.part(0..length).span(), line.after(length));
        self.push(bar, Token::Bar);
        let end = rest.text.find(char::is_whitespace).unwrap_or(rest.text.len());
        let inset = usize::from(rest.text.starts_with(['(', '[']) && rest.text[..end].ends_with([')', ']']));
        let name = rest.part(inset..end - inset);
        if name.text.is_empty() || name.text.starts_with(['"', '“', '(']) {
            let failure = Failure::new(bar, "this rule has no name");
            return Err(Box::new(failure.help("write one word after the bar, as in `------ T-Var`")));
        }
        self.push_text(Token::Word, name);
        let rest = rest.after(end);
        let sentence = rest.text.find(['"', '“']).unwrap_or(rest.text.len());
        let beside = rest.part(0..sentence);
        if !beside.text.is_empty() && !beside.text.starts_with('(') {
            let failure = Failure::new(beside.span(), "a rule's name is one word");
            let help = "only a condition in parentheses and a sentence in quotes may follow it";
            return Err(Box::new(failure.help(help).note("each rule has a bar line of its own")));
        }
        self.push_text(Token::Text, beside);
        self.words(rest.after(sentence))?;
        let Some(Line { own, indent }) = self.peek() else {
            let failure = Failure::new(bar, "this rule has no conclusion");
            return Err(Box::new(failure.help("write it on the line under the bar")));
        };
        let (conclusion, indent) = (own.clone(), *indent);
        self.next += 1;
        let conclusion = self.continued(conclusion, indent);
        self.push_text(Token::Conclusion, conclusion);
        Ok(())
    }

    fn production(&mut self, line: &Snippet, indent: usize) -> Checked<()> {
        let Some(at) = line.text.find("::=") else {
            return Err(Box::new(Failure::new(line.span(), "`syntax` stands on a line of its own")));
        };
        let description = line.text[..at].find(['"', '“']).unwrap_or(at);
        let stems = Snippet { text: line.text[..description].replace(',', " "), start: line.start };
        stems.words().for_each(|(range, _)| self.push_text(Token::Stem, stems.part(range)));
        self.words(line.part(description..at))?;
        self.push(line.part(at..at + 3).span(), Token::Keyword("::="));
        let mut text = line.after(at + 3);
        loop {
            let whole = self.continued(text, indent);
            self.alternatives(&whole);
            let Some(next) = self.peek().map(|line| line.own.clone()) else { return Ok(()) };
            match next.text.split_whitespace().next() {
                Some("|") => {}
                Some(">") => self.push(next.part(0..1).span(), Token::Keyword(">")),
                _ => return Ok(()),
            }
            self.next += 1;
            text = next.after(1);
        }
    }

    /// A `|` between blanks parts alternatives, unless it is the separator in `a | ... | z`.
    fn alternatives(&mut self, text: &Snippet) {
        let words: Vec<_> = text.words().collect();
        let is = |index: Option<usize>, any: &[&str]| {
            index.and_then(|index| words.get(index)).is_some_and(|(_, word)| any.contains(word))
        };
        let mut start = 0;
        for (index, (range, word)) in words.iter().enumerate() {
            let is_in_list = is(Some(index + 1), &DOTS) && is(Some(index + 2), &["|"])
                || is(index.checked_sub(1), &DOTS) && is(index.checked_sub(2), &["|"]);
            if *word == "|" && !is_in_list {
                self.push_text(Token::Text, text.part(start..range.start));
                start = range.end;
            }
        }
        self.push_text(Token::Text, text.after(start));
    }
}
