//! What the page asks to see, and the command line that shows it.

use serde::{Deserialize, Serialize};

#[derive(Clone, Serialize, Deserialize)]
pub struct Document {
    pub name: String,
    pub text: String,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    Program,
    Rules,
    Answer,
}

#[derive(Serialize, Deserialize)]
pub struct Order {
    /// Tells one open page from another.
    pub client: String,
    /// Counts its orders, which may arrive in another order.
    pub turn: u64,
    /// A built-in one, which counts unless there are `rules`.
    pub system: String,
    pub rules: Option<Document>,
    pub program: Document,
    pub answer: Option<Document>,
    pub mode: Mode,
    pub brief: bool,
    /// More words for the command line.
    pub options: String,
    pub format: Format,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Mode {
    Typing,
    Evaluation,
    Steps,
    Sheet,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    Latex,
    Plain,
    Typst,
    Pdf,
    Svg,
    Html,
    Json,
    Dot,
    Proof,
    Text,
}

impl Format {
    /// Its flags, and its extension.
    pub fn spelling(self) -> (&'static [&'static str], &'static str) {
        match self {
            Self::Latex => (&["--latex"], "tex"),
            Self::Plain => (&["--latex", "--plain"], "tex"),
            Self::Typst => (&["--typst"], "typ"),
            Self::Pdf => (&["--pdf"], "pdf"),
            Self::Svg => (&["--svg"], "svg"),
            Self::Html => (&["--html"], "html"),
            Self::Json => (&["--json"], "json"),
            Self::Dot => (&["--dot"], "dot"),
            Self::Proof => (&["--proof"], "proof"),
            Self::Text => (&[], "txt"),
        }
    }
}

/// A name that starts with `-` would be an option.
fn as_path(name: &str) -> String {
    if name.starts_with('-') { format!("./{name}") } else { name.to_owned() }
}

impl Order {
    pub fn documents(&self) -> impl Iterator<Item = &Document> {
        self.rules.iter().chain([&self.program]).chain(&self.answer)
    }

    /// Without a format. `options` are checked already, and a bare `-e` among them makes the program an expression.
    pub fn words(&self, options: &[String], is_expression: bool) -> Vec<String> {
        let system = self.rules.as_ref().map_or(self.system.clone(), |own| as_path(&own.name));
        if self.mode == Mode::Sheet {
            return vec!["rules".to_owned(), system];
        }
        let mut words =
            Vec::from_iter(self.answer.iter().flat_map(|own| ["verify".to_owned(), as_path(&own.name)]));
        let has_goal = self.answer.is_none() || self.rules.is_none() || !self.program.text.trim().is_empty();
        match is_expression {
            true => words.extend(["-e".to_owned(), self.program.text.trim_end().to_owned()]),
            false => words.extend(has_goal.then(|| as_path(&self.program.name))),
        }
        words.extend(["--system".to_owned(), system]);
        let flags = [
            (self.mode == Mode::Evaluation, "--eval"),
            (self.mode == Mode::Steps, "--trace"),
            (self.brief, "--brief"),
        ];
        words.extend(flags.into_iter().filter(|(is_on, _)| *is_on).map(|(_, flag)| flag.to_owned()));
        words.extend(options.iter().filter(|own| *own != "-e").cloned());
        words
    }

    /// As a shell takes it. The name of the file tells the format.
    pub fn command_line(&self, words: &[String]) -> Option<String> {
        let (mut line, file_name) = (vec!["derive"], self.file_name());
        line.extend(words.iter().map(String::as_str));
        line.extend((self.format == Format::Plain).then_some("--plain"));
        line.extend(["-o", &file_name]);
        shlex::try_join(line).ok()
    }

    /// For the present view in the chosen format.
    pub fn file_name(&self) -> String {
        let source = match self.mode {
            Mode::Sheet => self.rules.as_ref().map_or(&self.system, |own| &own.name),
            _ => &self.answer.as_ref().unwrap_or(&self.program).name,
        };
        let stem = std::path::Path::new(source).file_stem().unwrap_or_default().to_string_lossy();
        format!("{}.{}", stem.trim_start_matches('-'), self.format.spelling().1)
    }
}
