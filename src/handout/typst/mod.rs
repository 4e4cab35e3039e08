//! Finds the raw blocks tagged `derive` in a Typst document and in the files that it brings in.

mod page;

use std::path::{Path, PathBuf};

use typst_syntax::ast::{self, Arg, Expr};
use typst_syntax::{LinkedNode, SyntaxKind};

use super::{Block, Folder, Lines, Project};
use crate::limits::deep;
use crate::source::normalised;
use page::Page;

const TAG: &str = "derive";
const READERS: [&str; 8] = ["image", "read", "json", "csv", "yaml", "toml", "xml", "bibliography"];

#[derive(Default)]
pub struct Scan {
    pub project: Project,
    /// For each block.
    pub raws: Vec<Raw>,
    /// The `derive.typ` that a file imports.
    pub package: Option<PathBuf>,
}

/// How Typst sees a block.
pub struct Raw {
    pub text: String,
    /// Then a call needs a `#`.
    pub is_in_markup: bool,
    pub is_in_question: bool,
}

struct Scanner<'a> {
    folder: &'a dyn Folder,
    scan: Scan,
    page: Page,
}

/// The file that is being read.
struct File<'a> {
    index: usize,
    path: &'a Path,
    text: &'a str,
    lines: Lines<'a>,
}

pub fn scan(folder: &dyn Folder, main: &Path) -> Result<Scan, String> {
    let mut scanner = Scanner { folder, scan: Scan::default(), page: Page::default() };
    scanner.file(main)?;
    Ok(scanner.scan)
}

impl Scanner<'_> {
    fn file(&mut self, path: &Path) -> Result<(), String> {
        let Some((index, text)) = self.scan.project.open(self.folder, path)? else { return Ok(()) };
        let mut file = File { index, path, text: &text, lines: Lines::new(&text) };
        self.visit(&mut file, &LinkedNode::new(&typst_syntax::parse(&text)))
    }

    fn visit(&mut self, file: &mut File, node: &LinkedNode) -> Result<(), String> {
        let source = &file.text[node.range()];
        let after_tag =
            source.strip_prefix("```").and_then(|rest| rest.trim_start_matches('`').strip_prefix(TAG));
        match (node.cast::<ast::Raw>(), after_tag.filter(|rest| rest.starts_with(char::is_whitespace))) {
            (Some(raw), Some(content)) => self.add(file, node, raw, content.trim_end_matches('`')),
            (None, Some(_)) if node.kind() == SyntaxKind::Error => {
                let line = file.lines.at(node.offset());
                return Err(format!(
                    "{}:{line}: this derive block is never closed",
                    self.folder.name(file.path)
                ));
            }
            _ => {}
        }
        match node.cast::<Expr>() {
            Some(Expr::SetRule(rule)) if is_named(rule.target(), "page") => {
                rule.args().items().for_each(|argument| self.page.set(argument))
            }
            // One after `show …:` is for those elements alone.
            Some(Expr::SetRule(rule))
                if is_named(rule.target(), "text") && node.parent_kind() != Some(SyntaxKind::ShowRule) =>
            {
                rule.args().items().for_each(|argument| self.page.set_text(argument))
            }
            Some(Expr::ModuleImport(import)) => self.follow(import.source(), file.path)?,
            Some(Expr::ModuleInclude(include)) => self.follow(include.source(), file.path)?,
            Some(Expr::FuncCall(call)) if READERS.iter().any(|name| is_named(call.callee(), name)) => {
                if let Some(Arg::Pos(name)) = call.args().items().next()
                    && let Some(path) = self.find(name, file.path)
                {
                    self.scan.project.add_asset(&path);
                }
            }
            _ => {}
        }
        let outside = self.page.text_size;
        node.children().try_for_each(|child| deep(|| self.visit(file, &child)))?;
        // A size ends with its block, but that of a function is taken for a template's.
        let is_block = matches!(node.kind(), SyntaxKind::ContentBlock | SyntaxKind::CodeBlock);
        let is_template = node.parent().is_some_and(|parent| {
            parent.kind() == SyntaxKind::Closure && parent.parent_kind() == Some(SyntaxKind::LetBinding)
        }) && source.contains("set page");
        if is_block && !is_template {
            self.page.text_size = outside;
        }
        Ok(())
    }

    fn add(&mut self, file: &mut File, node: &LinkedNode, raw: ast::Raw, content: &str) {
        let block = Block::new(node.range(), file.lines.at(node.offset()), content);
        self.scan.project.blocks.push(Block { file: file.index, place: self.page.place_of(node), ..block });
        let is_in_markup =
            node.parent_kind() == Some(SyntaxKind::Markup) && !file.text[..node.offset()].ends_with('#');
        self.scan.raws.push(Raw {
            text: raw.lines().map(|line| line.get().as_str()).collect::<Vec<_>>().join("\n"),
            is_in_markup,
            is_in_question: is_in_markup
                && node.parent().and_then(LinkedNode::parent_kind) == Some(SyntaxKind::EnumItem),
        });
    }

    fn find(&self, name: Expr, from: &Path) -> Option<PathBuf> {
        let Expr::Str(name) = name else { return None };
        let name = name.get();
        let path =
            name.strip_prefix('/').map_or_else(|| from.with_file_name("").join(name.as_str()), PathBuf::from);
        Some(normalised(&path)).filter(|path| self.folder.has(path))
    }

    fn follow(&mut self, name: Expr, from: &Path) -> Result<(), String> {
        match self.find(name, from) {
            Some(path) if path.ends_with("derive.typ") => {
                self.scan.project.add_asset(&path);
                self.scan
                    .project
                    .add_asset(&path.with_file_name(super::cache::FOLDER).join(super::cache::TYPST_INDEX));
                self.scan.package = Some(path);
                Ok(())
            }
            Some(path) => self.file(&path),
            None => Ok(()),
        }
    }
}

fn is_named(function: Expr, name: &str) -> bool {
    matches!(function, Expr::Ident(own) if own.as_str() == name)
}
