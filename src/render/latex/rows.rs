//! Rows as LaTeX.
//!
//! Only macros that the first release had are called here, since a user's own `macros.tex` may be from then. What
//! later macros need to know is left for them with `\def`.

use serde::Serialize;

use super::{Markup, Package, TreeVariables};
use crate::document::Document;
use crate::layout::{Align, Body, Content, Entry, Gauge, Reach, Row, Tree};
use crate::render::{Templates, length, write_rows};
use crate::text::Text;

pub struct Writer<'a> {
    pub gauge: &'a Gauge,
    pub package: Package,
    pub markup: Markup,
    pub templates: &'a Templates,
}

#[derive(Serialize)]
struct RowVariables {
    gap: String,
    keep: bool,
    cells: Vec<CellVariables>,
}

#[derive(Serialize)]
struct CellVariables {
    kind: &'static str,
    width: String,
    align: Align,
    content: String,
    scale: String,
    piece: Option<usize>,
    /// From its baseline to the top of its row.
    rise: String,
}

pub fn block(document: &Document, measures: &str, rows: &str) -> String {
    let roomy = if document.has_blanks() { r"\deriveroomy" } else { "" };
    format!("\\derivebegin{roomy}{measures}%\n{rows}\\deriveend\n")
}

/// The width of the rows, and how much of it is blank at each end.
pub fn measures(width: f32, reach: Reach) -> String {
    let [width, left, right] = [width, reach.left.max(0.0), (width - reach.right).max(0.0)].map(length);
    format!(r"\def\derivewidth{{{width}}}\def\deriveblankleft{{{left}}}\def\deriveblankright{{{right}}}")
}

/// The line beside a stack. Without dimensions it is as tall as its box.
pub fn upright(dimensions: &str) -> String {
    format!(r"\textcolor{{derivehairline}}{{\vrule width0.6bp{dimensions}}}")
}

fn stack(lines: impl Iterator<Item = String>) -> String {
    format!(r"\derivestack{{{}}}", lines.collect::<String>())
}

impl Writer<'_> {
    pub fn rows(&self, rows: &[Row]) -> Result<String, String> {
        write_rows(rows, |row| self.row(row, row.gap))
    }

    pub fn row(&self, row: &Row, gap: f32) -> Result<String, String> {
        let (gauge, factor) = (self.gauge, self.gauge.magnification);
        let magnified = |latex: String| {
            if factor == 1.0 { latex } else { format!(r"\scalebox{{{}}}{{{latex}}}", scale(factor)) }
        };
        let mut cells = Vec::new();
        for cell in &row.cells {
            let (kind, content, own_scale) = match &cell.content {
                Content::Space => ("space", String::new(), 1.0),
                Content::Line(text, scale) => ("line", self.markup.of(text), scale * factor),
                Content::Lines(lines, _) => ("line", stack(lines.iter().map(|line| self.line(line))), factor),
                Content::Caption(text) => ("caption", magnified(self.markup.of(text)), 1.0),
                Content::Tree(tree) => {
                    let variables = minijinja::context! { tree => minijinja::value::Serde(self.tree(tree)) };
                    let latex = self.templates.render(self.package.template(), variables)?;
                    match factor == 1.0 {
                        true => ("tree", latex, 1.0),
                        false => ("line", format!("\\derivetree{{%\n{}}}", latex.trim()), factor),
                    }
                }
            };
            cells.push(CellVariables {
                kind,
                width: length(cell.width * factor),
                align: cell.align,
                content,
                scale: scale(own_scale),
                piece: if let Content::Lines(_, piece) = cell.content { piece } else { None },
                rise: length((row.height(gauge) - gauge.line) * factor),
            });
        }
        self.templates
            .render("latex/row.tex", RowVariables { gap: length(gap * factor), keep: row.keep, cells })
    }

    fn line(&self, text: &Text) -> String {
        format!(r"\derivejudgment{{{}}}", self.markup.of(text))
    }

    fn entry_lines(&self, entry: &Entry, margin: f32) -> Vec<String> {
        let line = |(indent, text): (f32, &Text)| {
            let tag = if indent == 0.0 { self.markup.of(&entry.tag) } else { String::new() };
            let (margin, text) = (length(margin + indent), self.markup.of(text));
            format!(r"\derivejudgment{{\deriveleft{{{margin}}}{{{tag}}}{text}}}")
        };
        entry.indented(self.gauge).map(line).collect()
    }

    fn tree(&self, tree: &Tree) -> TreeVariables {
        let width = length(tree.base.width);
        let judgment = match &tree.body {
            Body::Judgment(lines) if lines.len() == 1 => self.line(&lines[0]),
            Body::Judgment(lines) => {
                stack(lines.iter().map(|text| format!(r"\derivecenter{{{width}}}{{{}}}", self.line(text))))
            }
            Body::Stack { margin, entries } => {
                let lines = stack(entries.iter().flat_map(|entry| self.entry_lines(entry, *margin)));
                match self.gauge.stack_inset(entries.len()) {
                    0.0 => lines,
                    inset => format!(r"\hbox{{{}\kern{}bp{lines}}}", upright(""), length(inset - 0.6)),
                }
            }
        };
        let premises = tree.premises.iter().map(|premise| self.tree(premise)).collect();
        TreeVariables { judgment, label: self.markup.of(&tree.label), bar: tree.bar, premises }
    }
}

/// With three decimals at most, never rounded up.
fn scale(factor: f32) -> String {
    ((f64::from(factor) * 1000.0 + 0.001).floor() / 1000.0).to_string()
}
