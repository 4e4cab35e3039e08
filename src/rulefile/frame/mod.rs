//! The frame of a rule file, merged with those of the files that it extends.

pub mod lexer;
pub mod syntax;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::wildcard_imports)]
    parser,
    "/rulefile.rs"
);

use std::sync::Arc;

use lalrpop_util::ParseError;
pub use syntax::{Entry, Judgment, Production, Purpose, Rule, Snippet};

use super::{Checked, Reader};
use crate::derivation::Failure;
use crate::limits::{MAX_EXTENDED_FILES, MAX_RULE_FILE_BYTES};
use crate::source::{File, Sources, Span};
use crate::text::is_invisible;
use lexer::Token;
use syntax::{Caption, Item};

/// The declarations of a file, after those of the files that it extends.
#[derive(Default)]
pub struct Frame {
    pub name: Option<Caption>,
    pub title: Option<Caption>,
    pub extensions: Vec<Snippet>,
    pub comments: Vec<(Snippet, Option<Snippet>)>,
    pub symbols: Vec<(Snippet, Snippet)>,
    pub productions: Vec<Production>,
    pub judgments: Vec<Judgment>,
    pub rules: Vec<Rule>,
    pub entries: Vec<Entry>,
}

struct Gatherer<'a> {
    frame: Frame,
    sources: &'a mut Sources,
    reader: &'a Reader<'a>,
    /// The names of the files that are being read, each extended by the one before.
    open: Vec<String>,
}

/// Reads the first of the sources, and adds to them the files that it extends.
pub fn gather(sources: &mut Sources, reader: &Reader) -> Checked<Frame> {
    let typed = Arc::clone(sources.program());
    *sources = Sources::new(&typed.name, &with_plain_blanks(&typed.text), typed.first_line);

    let file = Arc::clone(sources.program());
    let mut gatherer = Gatherer { frame: Frame::default(), sources, reader, open: Vec::new() };
    gatherer.file(&file)?;
    Ok(gatherer.frame)
}

/// With plain blanks for Unicode's other spaces, so that nothing after this need know them. One that is an em wide
/// becomes two, since it parts premises as two do.
fn with_plain_blanks(text: &str) -> String {
    let text = text.replace(['\u{2001}', '\u{2003}', '\u{3000}'], "  ");
    text.replace(|character: char| character.is_whitespace() && !is_invisible(character), " ")
}

/// The extensions that a rule file claims. It may be broken otherwise.
pub fn extensions(text: &str) -> impl Iterator<Item = &str> {
    let lines = text.lines().map(str::split_whitespace);
    let declarations = lines.filter_map(|mut words| (words.next()? == "extension").then_some(words));
    let words = declarations.flat_map(|words| words.take_while(|word| *word != "#"));
    words.map(|word| word.trim_start_matches('.').trim_end_matches(','))
}

fn items(file: &File) -> Checked<Vec<Item>> {
    if file.text.len() > MAX_RULE_FILE_BYTES {
        let message = format!("a rule file has at most {} KiB", MAX_RULE_FILE_BYTES >> 10);
        return Err(Box::new(Failure::new(Span::new(file.base, file.base), message)));
    }
    let tokens = lexer::tokens(file)?;
    parser::ItemsParser::new().parse(tokens.iter().cloned().map(Ok)).map_err(|error| {
        let (culprit, expected) = match error {
            ParseError::UnrecognizedToken { token: (start, _, end), expected } => {
                (Span::new(start, end), expected)
            }
            ParseError::UnrecognizedEof { location, expected } => (Span::new(location, location), expected),
            _ => (Span::new(file.base, file.base), Vec::new()),
        };
        let is_stray = tokens.iter().any(|(start, token, _)| {
            *start == culprit.start && matches!(token, Token::Word(_) | Token::Quoted(_))
        });
        let could_end = is_stray || expected.iter().any(|token| token == "\"system\"");
        let before = tokens.iter().take_while(|(start, ..)| *start < culprit.start + u32::from(could_end));
        let started =
            before.filter_map(|(start, token, end)| Some((Span::new(*start, *end), usage(token)?))).last();
        Box::new(match started {
            Some((span, usage)) if !could_end => Failure::new(span, "this is not complete").help(usage),
            Some((_, usage)) => Failure::new(culprit, "this is out of place").help(usage),
            None => Failure::new(culprit, "this is out of place"),
        })
    })
}

/// How what starts with this token is written.
fn usage(token: &Token) -> Option<&'static str> {
    Some(match token {
        Token::Keyword("system") => "write `system NAME \"A title\"`",
        Token::Keyword("extension") => "write `extension lam` for programs in `.lam` files",
        Token::Keyword("extends") => "write `extends FILE.rules`",
        Token::Keyword("comment") => "write `comment \"//\"` or `comment \"(*\" \"*)\"`",
        Token::Keyword("symbol") => "write `symbol TYPED TYPESET`, as in `symbol ==> ⇓`",
        Token::Keyword("drop") => "write `drop RULE`",
        Token::Keyword("judgment") => {
            "write `judgment Γ ⊢ e : τ  gives τ`, and perhaps one sentence in quotes"
        }
        Token::Keyword("program" | "eval" | "step") => "write it as in `program e means ∅ ⊢ e : ?`",
        Token::Keyword("holds" | "fails") => {
            "an example follows a rule's conclusion: `holds PROGRAM` or `fails PROGRAM`"
        }
        Token::Keyword("::=" | ">") | Token::Stem(_) => "write `e ::= ALTERNATIVE | ALTERNATIVE`",
        Token::Bar => {
            "a rule has premises, a bar with its name, a conclusion, and perhaps one sentence in quotes"
        }
        _ => return None,
    })
}

impl Gatherer<'_> {
    fn file(&mut self, file: &File) -> Checked<()> {
        let items = items(file)?;
        self.open.push(file.name.clone());
        for item in &items {
            if let Item::Extends(path) = item {
                self.extend(file, path)?;
            }
        }
        self.open.pop();
        // A file that extends another has a name and programs of its own.
        (self.frame.name, self.frame.title, self.frame.extensions) = (None, None, Vec::new());
        items.into_iter().try_for_each(|item| self.add(item, file.span()))
    }

    fn extend(&mut self, file: &File, path: &Snippet) -> Checked<()> {
        let refusal = |message: String| Box::new(Failure::new(path.span(), message));
        let (name, text) = (self.reader)(&file.name, &path.text)
            .map_err(|cause| refusal(format!("`{}` cannot be extended: {cause}", path.text)))?;
        if let Some(first) = self.open.iter().position(|open| *open == name) {
            let circle: Vec<_> =
                self.open[first..].iter().chain([&name]).map(|name| format!("`{name}`")).collect();
            return Err(refusal(format!("this file extends itself: {}", circle.join(" extends "))));
        }
        if self.sources.files().iter().any(|read| read.name == name) {
            return Ok(());
        }
        if self.sources.files().len() > MAX_EXTENDED_FILES {
            return Err(refusal(format!("a rule file extends at most {MAX_EXTENDED_FILES} others")));
        }
        let extended = self.sources.add(&name, &with_plain_blanks(&text));
        self.file(&extended)
    }

    fn add(&mut self, item: Item, file: Span) -> Checked<()> {
        let frame = &mut self.frame;
        match item {
            Item::System(name, title) => (frame.name, frame.title) = (Some(name), title),
            Item::Extensions(extensions) => frame.extensions.extend(extensions),
            Item::Extends(_) => {}
            Item::Comment(opening, closing) => frame.comments.push((opening, closing)),
            Item::Symbol(typed, typeset) => frame.symbols.push((typed, typeset)),
            Item::Production(production) => frame.productions.push(production),
            Item::Judgment(judgment) => frame.judgments.push(judgment),
            Item::Entry(entry) => {
                frame.entries.retain(|earlier| earlier.purpose != entry.purpose);
                frame.entries.push(entry);
            }
            Item::Drop(names) => {
                for name in names {
                    let Some(index) = frame.rules.iter().position(|rule| rule.name.text == name.text) else {
                        let message = format!("there is no rule `{}` to drop", name.text);
                        return Err(Box::new(Failure::new(name.span(), message)));
                    };
                    frame.rules.remove(index);
                }
            }
            Item::Rule(rule) => match frame.rules.iter_mut().find(|own| own.name.text == rule.name.text) {
                Some(earlier) if file.contains(earlier.name.span()) => {
                    let failure =
                        Failure::new(rule.name.span(), format!("two rules are named `{}`", rule.name.text));
                    return Err(Box::new(
                        failure.label("the second").related(earlier.name.span(), "the first"),
                    ));
                }
                Some(inherited) => *inherited = rule,
                None => frame.rules.push(rule),
            },
        }
        Ok(())
    }
}
