//! Reads just enough LaTeX to find blocks, packages and the width of the text.

use super::latex_width::Geometry;
use super::{Block, Fault, Lines};

const VERBATIM: [&str; 9] = [
    "verbatim",
    "Verbatim",
    "BVerbatim",
    "semiverbatim",
    "lstlisting",
    "minted",
    "comment",
    "alltt",
    "filecontents",
];

pub struct Scan {
    pub blocks: Vec<Block>,
    pub packages: Vec<String>,
    pub class: String,
    /// Where `\begin{document}` is. A file that is `\input` elsewhere has none.
    pub body_start: Option<usize>,
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
}

pub fn scan(text: &str) -> Result<Scan, Fault> {
    let mut scan = Scan { blocks: Vec::new(), packages: Vec::new(), class: String::new(), body_start: None };
    let (mut reader, mut lines, mut geometry) =
        (Reader { text, at: 0 }, Lines::new(text), Geometry::default());
    while let Some((start, command)) = reader.command() {
        match command {
            "verb" | "lstinline" | "Verb" | "url" => reader.skip_inline_verbatim(),
            "mintinline" => {
                reader.arguments();
                reader.skip_inline_verbatim();
            }
            "iffalse" => reader.skip_conditional(),
            "documentclass" => {
                let (options, class) = reader.arguments();
                geometry = Geometry::of_class(&class, &options);
                scan.class = class;
            }
            "usepackage" | "RequirePackage" => {
                let (options, packages) = reader.arguments();
                for package in packages.split(',').map(str::trim) {
                    geometry.load(package, &options);
                    scan.packages.push(package.to_owned());
                }
            }
            "geometry" | "newgeometry" => geometry.load("geometry", &reader.arguments().1),
            "setlength" | "addtolength" if reader.names_text_width() => {
                geometry.set_width(&reader.arguments().1, command == "addtolength")
            }
            "end" if reader.arguments().1 == "document" => break,
            "end" => geometry.leave(),
            "begin" => match reader.arguments().1.as_str() {
                "derive" => {
                    let line = lines.at(start);
                    let content = reader.until(r"\end{derive}");
                    let content = content
                        .filter(|content| !content.lines().any(|line| line.trim() == r"\begin{derive}"));
                    let content = content.ok_or_else(|| Fault {
                        line,
                        message: r"this `\begin{derive}` has no `\end{derive}`".to_owned(),
                    })?;
                    scan.blocks.push(Block::new(start..reader.at, line, content, geometry.width()));
                }
                "document" => scan.body_start = Some(start),
                name if VERBATIM.contains(&name.trim_end_matches('*')) => {
                    _ = reader.until(&format!("\\end{{{name}}}"))
                }
                name @ ("minipage" | "column" | "multicols" | "multicols*") => {
                    geometry.enter(name, &reader.arguments().1)
                }
                name => geometry.enter(name, ""),
            },
            _ => {}
        }
    }
    Ok(scan)
}

impl Scan {
    /// `preamble` without the packages that the document has, or has a substitute for.
    pub fn missing(&self, preamble: &str) -> String {
        let has = |name: &str| self.packages.iter().any(|package| package == name);
        let has_symbols =
            ["unicode-math", "newtxmath", "newpxmath", "stix", "stix2", "mathdesign"].into_iter().any(has);
        let is_loaded = |line: &str| {
            let package = line.strip_prefix(r"\usepackage{").and_then(|rest| rest.strip_suffix('}'));
            package.is_some_and(|package| has(package) || package == "amssymb" && has_symbols)
        };
        // A file without a preamble can only name what the main document must load.
        let mark = |line: &str| {
            if self.body_start.is_none() && line.starts_with(r"\usepackage") {
                "% The preamble needs "
            } else {
                ""
            }
        };
        preamble.lines().filter(|line| !is_loaded(line)).flat_map(|line| [mark(line), line, "\n"]).collect()
    }
}

impl<'a> Reader<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn skip_comment(&mut self) {
        self.at += self.rest().find(['\n', '\r']).unwrap_or(self.rest().len());
    }

    /// The start and the name of the next command outside comments.
    fn command(&mut self) -> Option<(usize, &'a str)> {
        loop {
            self.at += self.rest().find(['\\', '%'])?;
            let Some(after) = self.rest().strip_prefix('\\') else {
                self.skip_comment();
                continue;
            };
            let length = after
                .bytes()
                .take_while(u8::is_ascii_alphabetic)
                .count()
                .max(after.chars().next()?.len_utf8());
            let start = self.at;
            self.at += 1 + length;
            return Some((start, &after[..length]));
        }
    }

    /// The content of a group that starts here, without its comments.
    fn group(&mut self, open: char, close: char) -> Option<String> {
        let inside = self.rest().trim_start().strip_prefix(open)?;
        self.at = self.text.len() - inside.len();
        let (mut content, mut depth) = (String::new(), 0);
        while let Some(character) = self.rest().chars().next() {
            self.at += character.len_utf8();
            match character {
                '%' if !content.ends_with('\\') => self.skip_comment(),
                _ if character == close && depth == 0 => break,
                _ => {
                    depth += i32::from(character == '{') - i32::from(character == '}');
                    content.push(character);
                }
            }
        }
        Some(content.trim().to_owned())
    }

    /// The optional argument and the required one.
    fn arguments(&mut self) -> (String, String) {
        let optional = std::iter::from_fn(|| self.group('[', ']')).last().unwrap_or_default();
        (optional, self.group('{', '}').unwrap_or_default())
    }

    fn names_text_width(&mut self) -> bool {
        let found = [r"{\textwidth}", r"\textwidth"].into_iter().find(|name| self.rest().starts_with(name));
        found.map(|name| self.at += name.len()).is_some()
    }

    fn until(&mut self, end: &str) -> Option<&'a str> {
        let Some((content, _)) = self.rest().split_once(end) else {
            self.at = self.text.len();
            return None;
        };
        self.at += content.len() + end.len();
        Some(content)
    }

    fn skip_inline_verbatim(&mut self) {
        self.at += usize::from(self.rest().starts_with('*'));
        self.group('[', ']');
        let Some(delimiter) = self.rest().chars().next() else { return };
        let inside = &self.rest()[delimiter.len_utf8()..];
        let end = inside.find([if delimiter == '{' { '}' } else { delimiter }, '\n', '\r']);
        self.at = self.text.len() - inside.len()
            + end.map_or(inside.len(), |end| inside.ceil_char_boundary(end + 1));
    }

    fn skip_conditional(&mut self) {
        let mut depth = 1;
        while depth > 0
            && let Some((_, command)) = self.command()
        {
            match command {
                "fi" => depth -= 1,
                "else" if depth == 1 => break,
                "iff" | "ifthenelse" => {}
                _ => depth += usize::from(command.starts_with("if")),
            }
        }
    }
}
