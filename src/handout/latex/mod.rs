//! Reads just enough LaTeX to find the blocks of a project, its packages, and the room that each block has.

mod geometry;
mod preamble;
mod reader;
mod surroundings;

use std::path::{Path, PathBuf};

use super::{Block, Folder, Lines, Project};
use crate::limits::deep;
use reader::{Reader, Token};
use surroundings::Surroundings;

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
const PICTURES: [&str; 6] = ["", ".pdf", ".png", ".jpg", ".jpeg", ".eps"];

#[derive(Default)]
pub struct Scan {
    pub project: Project,
    pub packages: Vec<String>,
    /// Empty if no file names one.
    pub class: String,
    /// The file with `\begin{document}`, and where that is. A part of a document has none.
    body: Option<(usize, usize)>,
}

struct Scanner<'a> {
    folder: &'a dyn Folder,
    scan: Scan,
    around: Surroundings,
    picture_folders: Vec<String>,
}

pub fn scan(folder: &dyn Folder, main: &Path) -> Result<Scan, String> {
    let mut scanner = Scanner {
        folder,
        scan: Scan::default(),
        around: Surroundings::default(),
        picture_folders: vec![String::new()],
    };
    scanner.file(main)?;
    Ok(scanner.scan)
}

impl Scan {
    pub fn is_whole(&self) -> bool {
        self.body.is_some() && self.class != "subfiles"
    }

    /// A class of the lecturer's own may be beamer underneath.
    pub fn may_be_beamer(&self) -> bool {
        self.class == "beamer" || !geometry::is_known(&self.class)
    }
}

impl Scanner<'_> {
    fn file(&mut self, path: &Path) -> Result<(), String> {
        let Some((file, text)) = self.scan.project.open(self.folder, path)? else { return Ok(()) };
        let (mut reader, mut lines) = (Reader { text: &text, at: 0 }, Lines::new(&text));
        // An editor looks for its own comments on the first lines.
        let comments =
            text.split_inclusive('\n').take_while(|line| line.starts_with('%') && line.ends_with('\n'));
        self.scan.project.files[file].macros_at = comments.map(str::len).sum();
        while let Some(Token { start, name, prose }) = reader.token() {
            self.around.pass(prose);
            let had_body = self.scan.body.is_some();
            match name {
                "verb" | "lstinline" | "Verb" | "url" => reader.skip_inline_verbatim(),
                "mintinline" => {
                    reader.arguments();
                    reader.skip_inline_verbatim();
                }
                "let" => _ = (reader.token(), reader.token()),
                "iffalse" => reader.skip_conditional(),
                "deriveinput" => {
                    let (options, program) = reader.arguments();
                    let words = input_words(&options, &program);
                    self.add(file, Block::new(start..reader.at, lines.at(start), &words));
                }
                "begin" => match reader.group('{', '}').unwrap_or_default().as_str() {
                    "derive" => {
                        let line = lines.at(start);
                        let content = reader.until(r"\end{derive}");
                        let content = content
                            .filter(|content| !content.lines().any(|line| line.trim() == r"\begin{derive}"));
                        let content = content.ok_or_else(|| {
                            format!(
                                r"{}:{line}: this `\begin{{derive}}` has no `\end{{derive}}`",
                                self.folder.name(path)
                            )
                        })?;
                        self.add(file, Block::new(start..reader.at, line, content));
                    }
                    "document" => {
                        self.scan.body.get_or_insert((file, start));
                        self.scan.project.files[file].macros_at = reader.at;
                        self.around.start_body();
                    }
                    name if VERBATIM.contains(&name.trim_end_matches('*')) => {
                        self.around.pass_lines(reader.until(&format!("\\end{{{name}}}")).unwrap_or_default())
                    }
                    name => self.around.begin(name, &mut reader),
                },
                "end" if reader.group('{', '}').is_some_and(|name| name == "document") => break,
                "end" | "}" => self.around.leave(&mut self.scan.project.blocks),
                _ => {
                    if self.follow(name, &mut reader, path)? && !had_body && self.scan.body.is_some() {
                        self.scan.project.files[file].macros_at = reader.at;
                    }
                    self.around.command(name, &mut reader);
                }
            }
        }
        Ok(())
    }

    fn add(&mut self, file: usize, block: Block) {
        let blocks = &mut self.scan.project.blocks;
        blocks.push(Block { file, place: self.around.place_of(blocks.len()), ..block });
    }

    /// Reads the files that a command brings in. Gives whether it is such a command.
    fn follow(&mut self, command: &str, reader: &mut Reader, from: &Path) -> Result<bool, String> {
        let (names, endings): (String, &[&str]) = match command {
            "input" | "include" | "subfile" | "subfileinclude" | "InputIfFileExists" => {
                (reader.word(), &[".tex", ""])
            }
            "import" | "subimport" | "includefrom" | "subincludefrom" => (
                format!("{}/{}", reader.word(), reader.word()).trim_start_matches('/').to_owned(),
                &[".tex", ""],
            ),
            "documentclass" | "LoadClass" | "LoadClassWithOptions" => {
                let (options, class) = reader.arguments();
                // The preamble of a part is skipped when the whole is compiled.
                if command != "documentclass" || self.scan.class.is_empty() {
                    self.around.set_class(&class, &options);
                    self.scan.class.clone_from(&class);
                }
                (class, &[".cls"])
            }
            "usepackage" | "RequirePackage" => {
                let (options, packages) = reader.arguments();
                for package in packages.split(',').map(str::trim) {
                    self.around.geometry.load(package, &options);
                    self.scan.packages.push(package.to_owned());
                }
                (packages, &[".sty"])
            }
            "usetheme" | "usecolortheme" | "usefonttheme" | "useinnertheme" | "useoutertheme" => {
                let theme = reader.arguments().1;
                if matches!(command, "usetheme" | "useoutertheme") {
                    self.around.geometry.use_theme(&theme);
                }
                (format!("beamer{}{theme}", &command["use".len()..]), &[".sty"])
            }
            _ => {
                self.note_assets(command, reader, from);
                return Ok(false);
            }
        };
        for name in names.split(',') {
            match self.find(name, endings, from) {
                // Its own source would read as a block.
                Some(path) if path.ends_with("derive.sty") => self.scan.project.add_asset(&path),
                Some(path) => deep(|| self.file(&path))?,
                None => {}
            }
        }
        Ok(true)
    }

    fn note_assets(&mut self, command: &str, reader: &mut Reader, from: &Path) {
        let endings: &[&str] = match command {
            "includegraphics" | "includepdf" | "includesvg" => &PICTURES,
            "bibliography" | "addbibresource" => &["", ".bib"],
            "bibliographystyle" => &[".bst"],
            "lstinputlisting" | "verbatiminput" | "VerbatimInput" | "inputminted" => &[""],
            "graphicspath" => {
                let folders = reader.arguments().1;
                return self.picture_folders.extend(folders.split(['{', '}']).map(str::to_owned));
            }
            _ => return,
        };
        if command == "inputminted" {
            reader.arguments();
        }
        for name in reader.arguments().1.split(',') {
            let mut places = self.picture_folders.iter().map(|folder| format!("{folder}{}", name.trim()));
            if let Some(path) = places.find_map(|name| self.find(&name, endings, from)) {
                self.scan.project.add_asset(&path);
            }
        }
    }

    /// From the main file's folder, as TeX looks, or else from that of the file which names it.
    fn find(&self, name: &str, endings: &[&str], from: &Path) -> Option<PathBuf> {
        let names = endings.iter().map(|ending| format!("{}{ending}", name.trim().trim_matches('"')));
        let beside = names.clone().map(|name| from.with_file_name("").join(name));
        names.map(PathBuf::from).chain(beside).find(|path| self.folder.has(path))
    }
}

/// The name and the meaning of each macro that a formula defines, and the formula without those.
pub fn definitions(formula: &str) -> (Vec<(String, String)>, String) {
    let (mut reader, mut defined, mut removed) = (Reader { text: formula, at: 0 }, Vec::new(), Vec::new());
    while let Some(Token { start, name: command, .. }) = reader.token() {
        if matches!(command, "newcommand" | "renewcommand" | "providecommand" | "def") {
            let braced = reader.group('{', '}').map(|name| name.trim_start_matches('\\').to_owned());
            let Some(name) = braced.or_else(|| Some(reader.token()?.name.to_owned())) else { break };
            reader.at += formula[reader.at..].find('{').unwrap_or(0);
            defined.push((name, reader.group('{', '}').unwrap_or_default()));
            removed.push((start..reader.at, String::new()));
        }
    }
    (defined, super::splice(formula, removed))
}

/// The first line of the block that `\deriveinput[options]{program}` stands for.
pub fn input_words(options: &str, program: &str) -> String {
    let quoted = shlex::try_quote(program.trim()).ok().filter(|_| !program.trim().is_empty());
    format!("{} {}", quoted.unwrap_or_default(), options.replace(['\r', '\n'], " "))
}
