//! Styled text, the one currency between derivations and formats.

mod keyboard;
mod markup;
mod words;

pub use keyboard::{GREEK, IMITATIONS, STAND_INS, in_ascii};
pub use markup::{
    CHECK_MARK, INFER_MARK, append_notation, escaped, lowered, notation, prose, raised, subscript,
};
pub use words::{counted, is_in_word, listed, literal_length, nearest, quoted, with_commas};

/// In bytes.
const USUAL_LENGTH: usize = 56;

/// What a run of text is. Each format decides how that looks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Ink {
    /// Upright words and mathematical signs.
    #[default]
    Word,
    /// A metavariable, or the name of a context or a piece.
    Variable,
    Code,
    Keyword,
    Comment,
    /// Code that an error points at.
    Culprit,
    /// The arrow of a judgment that infers.
    Infer,
    /// The arrow of a judgment that checks.
    Check,
    Strong,
    /// Small and quiet: line numbers and captions.
    Aside,
    Rule,
    /// The name of a rule that changes mode.
    Switch,
    Good,
    Bad,
    /// Room to write in, as underscores.
    Blank,
    /// A blank, filled in, or code that explains an error.
    Answer,
}

impl Ink {
    pub fn is_monospaced(self) -> bool {
        use Ink::*;
        matches!(self, Code | Keyword | Comment | Culprit | Blank | Answer)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Link {
    #[default]
    None,
    /// An entry of the legend.
    Name(u32),
    /// A piece of a tree that was cut, by its number.
    Piece(u32),
    /// The digest of what belongs in a blank.
    Digest(u32),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Style {
    pub ink: Ink,
    pub subscript: bool,
    /// Part of what a judgment computes, so unknown until its premises are done.
    pub output: bool,
    pub link: Link,
}

impl Style {
    /// A character for a format that lowers subscripts itself: `₁` is `1`, and `_` is nothing.
    pub fn shown(self, character: char) -> Option<char> {
        match character {
            '_' if self.subscript => None,
            _ if self.subscript => Some(markup::raised(character).unwrap_or(character)),
            _ => Some(character),
        }
    }
}

impl From<Ink> for Style {
    fn from(ink: Ink) -> Self {
        Self { ink, ..Self::default() }
    }
}

#[derive(Clone, Copy)]
pub struct Run<'a> {
    pub text: &'a str,
    pub style: Style,
}

impl Run<'_> {
    pub fn characters(&self) -> impl Iterator<Item = char> {
        self.text.chars().filter_map(|character| self.style.shown(character))
    }
}

/// Text that reads well as it is, with a style for each run.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Text {
    plain: String,
    /// Where each run ends.
    runs: Vec<(u32, Style)>,
}

impl Text {
    pub fn new(text: &str, style: impl Into<Style>) -> Self {
        Self::default().with(text, style)
    }

    pub fn with(mut self, text: &str, style: impl Into<Style>) -> Self {
        self.push(text, style);
        self
    }

    pub fn then(mut self, more: &Text) -> Self {
        self.append(more);
        self
    }

    pub fn push(&mut self, text: &str, style: impl Into<Style>) {
        if text.is_empty() {
            return;
        }
        let style = style.into();
        // Growing from nothing would take several allocations for the shortest judgment.
        if self.runs.capacity() == 0 {
            self.plain.reserve(text.len().max(USUAL_LENGTH));
        }
        self.plain.push_str(text);
        let end = self.plain.len() as u32;
        match self.runs.last_mut() {
            Some(last) if last.1 == style => last.0 = end,
            _ => self.runs.push((end, style)),
        }
    }

    pub fn push_char(&mut self, character: char, style: impl Into<Style>) {
        self.push(character.encode_utf8(&mut [0; 4]), style);
    }

    /// Source text on one line: a blank of any kind is a space, and what is invisible is spelled out.
    pub fn push_source(&mut self, source: &str, ink: Ink) {
        if source.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
            return self.push(source, ink);
        }
        for character in source.chars() {
            match character {
                _ if character.is_whitespace() => self.push(" ", ink),
                _ if is_invisible(character) => self.push(&code_point(character), ink),
                _ => self.push_char(character, ink),
            }
        }
    }

    pub fn append(&mut self, more: &Text) {
        self.plain.reserve(more.plain.len());
        self.runs.reserve(more.runs.len());
        for run in more.runs() {
            self.push(run.text, run.style);
        }
    }

    pub fn restyled(mut self, change: impl Fn(&mut Style)) -> Self {
        self.runs.iter_mut().for_each(|(_, style)| change(style));
        self
    }

    /// Without spare capacity, for a text that is one of very many.
    pub fn compact(mut self) -> Self {
        self.plain.shrink_to_fit();
        self.runs.shrink_to_fit();
        self
    }

    pub fn emphasised(self) -> Self {
        self.restyled(|style| style.ink = if style.ink == Ink::Word { Ink::Strong } else { style.ink })
    }

    pub fn join(items: impl IntoIterator<Item = Text>, separator: &str) -> Self {
        let mut items = items.into_iter();
        let first = items.next().unwrap_or_default();
        items.fold(first, |text, item| text.with(separator, Ink::Word).then(&item))
    }

    /// In characters.
    pub fn length(&self) -> usize {
        self.plain.chars().count()
    }

    pub fn characters(&self) -> impl Iterator<Item = (char, Style)> {
        self.runs().flat_map(|run| run.text.chars().map(move |character| (character, run.style)))
    }

    pub fn plain(&self) -> &str {
        &self.plain
    }

    pub fn is_empty(&self) -> bool {
        self.plain.is_empty()
    }

    pub fn runs(&self) -> impl Iterator<Item = Run<'_>> {
        self.runs.iter().scan(0, |start, &(end, style)| {
            let text = &self.plain[*start..end as usize];
            *start = end as usize;
            Some(Run { text, style })
        })
    }

    /// The legend entries that this text mentions.
    pub fn names(&self) -> impl Iterator<Item = usize> {
        self.runs.iter().filter_map(|(_, style)| match style.link {
            Link::Name(index) => Some(index as usize),
            _ => None,
        })
    }
}

impl FromIterator<(char, Style)> for Text {
    fn from_iter<I: IntoIterator<Item = (char, Style)>>(characters: I) -> Self {
        let mut text = Self::default();
        characters.into_iter().for_each(|(character, style)| text.push_char(character, style));
        text
    }
}

/// Whether a character has no picture, or would steer a terminal or reorder a line.
pub fn is_invisible(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}')
        || matches!(character, '\u{2060}'..='\u{2069}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}

/// How a character that cannot be drawn is shown.
pub fn code_point(character: char) -> String {
    format!("<U+{:04X}>", character as u32)
}

/// `text` with its invisible characters spelled out.
pub fn visible(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if is_invisible(character) {
            shown += &code_point(character);
        } else {
            shown.push(character);
        }
    }
    shown
}
