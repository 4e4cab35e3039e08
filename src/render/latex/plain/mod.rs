//! LaTeX as a person would type it: one indented tree a piece, with no macro of ours and no measurement.

mod text;

use minijinja::context;
use minijinja::value::Serde;

use super::text::can_set;
use super::{Package, TreeVariables};
use crate::document::{Document, ListedLine, Numbering};
use crate::layout::{
    Block, Body, Defining, Gauge, Medium, Page, Panel, PathLine, Room, Tree, blocks, fonts, introduction,
};
use crate::render::{Setting, Templates};
use crate::text::{Ink, Text};
use text::Typist;

/// Of LaTeX's standard classes, in points.
const USUAL_SIZE: f32 = 10.0;
/// Of `\small`, in which a whole document is set.
const SMALL_SIZE: f32 = 9.0;
/// What bussproofs adds around a tree, and `\quad` after a name.
const MARGIN: f32 = 14.0;
/// The scale of `\section*`, in bold.
const TITLE_SCALE: f32 = 1.7;

struct Writer<'a> {
    gauge: Gauge,
    width: f32,
    typist: Typist,
    setting: Setting,
    templates: &'a Templates,
}

/// Each package's own spacing.
fn gauge(package: Package) -> Gauge {
    let gauge = Gauge {
        medium: Medium::TypedTex(can_set),
        line: 11.0,
        bar: 7.0,
        shares_lines: false,
        ..package.gauge()
    };
    match package {
        Package::Ebproof | Package::Derive => Gauge { separation: 14.0, label_gap: 5.0, ..gauge },
        Package::Bussproofs => Gauge { separation: 28.0, label_gap: 12.0, ..gauge },
        Package::Mathpartir => Gauge { separation: 22.0, label_gap: 9.0, ..gauge },
    }
}

pub fn render(document: &Document, setting: Setting, templates: &Templates) -> Result<String, String> {
    let size = setting.size.unwrap_or(if setting.is_fragment { USUAL_SIZE } else { SMALL_SIZE });
    let page = Page { magnification: size / fonts::TEXT_SIZE, ..setting.page };
    let (gauge, room) = (Gauge { magnification: page.magnification, ..gauge(setting.package) }, page.room());
    let typist = Typist { suits_mathjax: setting.package == Package::Bussproofs };
    let writer = Writer { gauge, width: room.width, typist, setting, templates };
    let room = Room { width: room.width - MARGIN, ..room };
    let mut paragraphs = Vec::new();
    for block in blocks(document, !setting.is_fragment, &gauge, room, &mut Numbering::default()) {
        // Pieces do not cite lines here, so trees to paste need no listing.
        if !(matches!(block, Block::Program(_)) && setting.is_fragment && !document.has_blanks()) {
            paragraphs.extend(writer.block(block)?);
        }
    }
    paragraphs.retain(|paragraph| !paragraph.is_empty());
    let template = if setting.is_fragment { "plain/fragment.tex" } else { "plain/document.tex" };
    let (body, size) = (paragraphs.join("\n\n"), setting.size);
    templates.render(template, context! { body, size, page => Serde(page), style => Serde(setting.package) })
}

impl Writer<'_> {
    fn block(&self, block: Block) -> Result<Vec<String>, String> {
        Ok(match block {
            Block::Title { title, subtitle } => self.title(title, subtitle),
            Block::Heading(text) => vec![self.heading("subsection", text)],
            Block::Lead(text) | Block::Paragraph(text) => vec![self.paragraph(text)],
            Block::Program(lines) => vec![self.listing(lines)],
            Block::Excerpts(lines) => vec![self.lines(lines.into_iter().map(numbered))],
            Block::Path(lines) => {
                let line = |line: PathLine| {
                    line.tag
                        .restyled(|style| style.ink = Ink::Aside)
                        .with(": ", Ink::Aside)
                        .then(&line.judgment)
                };
                vec![self.formulas(lines.into_iter().map(line))]
            }
            Block::Definitions(definitions) => vec![self.definitions(definitions)],
            Block::Panels(panels) => {
                panels.into_iter().map(|panel| self.panel(panel)).collect::<Result<_, _>>()?
            }
            Block::Derivation { pieces, key, .. } => {
                let pieces = pieces.into_iter().map(|piece| self.piece(piece));
                pieces.chain([Ok(self.paragraph(key))]).collect::<Result<_, _>>()?
            }
        })
    }

    fn title(&self, title: Text, subtitle: Text) -> Vec<String> {
        let needed = TITLE_SCALE * self.gauge.width(&title) + self.gauge.width(&subtitle) + MARGIN;
        let (title, subtitle) = (title.restyled(|style| style.ink = Ink::Word), self.paragraph(subtitle));
        match needed <= self.width && self.setting.size.is_none() {
            true => vec![format!("{{\\Large\\bfseries {}}} \\hfill {subtitle}", self.paragraph(title))],
            false => vec![self.heading("section", title), subtitle],
        }
    }

    fn heading(&self, level: &str, text: Text) -> String {
        let text =
            text.restyled(|style| style.ink = if style.ink == Ink::Strong { Ink::Word } else { style.ink });
        let width = self.width * self.gauge.magnification * fonts::TEXT_SIZE / USUAL_SIZE / TITLE_SCALE;
        let lines: Vec<_> =
            self.gauge.wrap(text, width).iter().map(|line| self.typist.sentence(line)).collect();
        format!("\\{level}*{{{}}}", with_line_breaks(&lines, " "))
    }

    fn paragraph(&self, text: Text) -> String {
        let is_formula = text.names().next().is_some();
        if is_formula { self.formulas([text]) } else { self.lines([text]) }
    }

    /// Each starts a line. TeX breaks them where the source does, if nowhere better.
    fn lines(&self, texts: impl IntoIterator<Item = Text>) -> String {
        self.broken(texts, |line| self.typist.sentence(line))
    }

    fn formulas(&self, texts: impl IntoIterator<Item = Text>) -> String {
        self.broken(texts, |line| self.typist.formula_after_aside(line))
    }

    fn definitions(&self, definitions: Vec<Text>) -> String {
        let leads = std::iter::once(introduction()).chain(std::iter::repeat(Text::new("and  ", Ink::Aside)));
        self.formulas(leads.zip(&definitions).map(|(lead, definition)| lead.then(definition)))
    }

    fn broken(&self, texts: impl IntoIterator<Item = Text>, write: impl Fn(&Text) -> String) -> String {
        // A paragraph of a fragment may be indented.
        let lines = texts.into_iter().flat_map(|text| self.gauge.wrap(text, self.width - MARGIN));
        with_line_breaks(&lines.map(|line| write(&line)).collect::<Vec<_>>(), "\n")
    }

    /// Verbatim, unless the program has signs that only a command can set, or could end the environment.
    fn listing(&self, lines: Vec<ListedLine>) -> String {
        let lines: Vec<_> =
            lines.into_iter().map(|line| numbered(line).restyled(|style| style.ink = Ink::Code)).collect();
        let is_safe = |line: &Text| {
            line.plain().is_ascii() && !line.plain().contains("\\end") && self.gauge.width(line) <= self.width
        };
        match lines.iter().all(is_safe) {
            true => format!(
                "\\begin{{verbatim}}\n{}\\end{{verbatim}}",
                lines.iter().flat_map(|line| [line.plain().trim_end(), "\n"]).collect::<String>()
            ),
            false => self.lines(lines),
        }
    }

    fn panel(&self, Panel { caption, tree, description }: Panel) -> Result<String, String> {
        let caption = caption.map(|caption| self.paragraph(caption.with(":", Ink::Word)));
        let parts = caption
            .into_iter()
            .chain([self.tree(&tree, &Text::default())?])
            .chain(description.map(|text| self.paragraph(text)));
        Ok(parts.collect::<Vec<_>>().join("\n"))
    }

    fn piece(&self, Defining { piece, definitions, .. }: Defining) -> Result<String, String> {
        let tree = self.tree(&piece.tree, &piece.tag)?;
        let height = piece.tree.extent.height + 2.0 * self.gauge.line * definitions.len() as f32;
        let is_kept = !self.setting.is_fragment
            && height * self.gauge.magnification < self.setting.page.text_height / 2.0;
        Ok(match self.definitions(definitions) {
            definitions if definitions.is_empty() => tree,
            definitions if is_kept => {
                format!("\\begin{{samepage}}\n{tree}\n\\nopagebreak {definitions}\n\\end{{samepage}}")
            }
            definitions => format!("{tree}\n{definitions}"),
        })
    }

    fn tree(&self, tree: &Tree, tag: &Text) -> Result<String, String> {
        let name = (!tag.is_empty()).then(|| self.typist.formula(tag));
        let template = self.setting.package.template().replace("latex/", "plain/");
        let latex =
            self.templates.render(&template, context! { name, tree => Serde(self.variables(tree)) })?;
        Ok(latex.trim_end().to_owned())
    }

    fn variables(&self, tree: &Tree) -> TreeVariables {
        let formula = |text| self.typist.formula(text);
        let array = |columns: &str, mut rows: Vec<String>| match rows.len() {
            1 => rows.remove(0),
            _ => {
                let rows = rows.join(" \\\\ ").replace("\\\\ [", "\\\\ {}[");
                format!("\\begin{{array}}[b]{{{columns}}} {rows} \\end{{array}}")
            }
        };
        let judgment = match &tree.body {
            Body::Judgment(lines) => array("@{}c@{}", lines.iter().map(formula).collect()),
            Body::Stack { entries, .. } => {
                let rows = entries.iter().flat_map(|entry| {
                    let tag = if entry.tag.is_empty() { String::new() } else { formula(&entry.tag) + "\\ " };
                    let leads = std::iter::once(tag).chain(std::iter::repeat("\\quad ".to_owned()));
                    leads.zip(&entry.lines).map(|(lead, line)| lead + &formula(line))
                });
                array(if entries.len() > 1 { "|l@{}" } else { "@{}l@{}" }, rows.collect())
            }
        };
        let premises = tree.premises.iter().map(|premise| self.variables(premise)).collect();
        TreeVariables { judgment, label: self.typist.label(&tree.label), bar: tree.bar, premises }
    }
}

/// `gap` parts the lines in the source.
fn with_line_breaks(lines: &[String], gap: &str) -> String {
    let mut latex = lines.first().cloned().unwrap_or_default();
    for line in lines.iter().skip(1) {
        // `\\` would take either sign for its own option.
        let shield = if line.starts_with(['[', '*']) { "{}" } else { "" };
        latex.extend([r"\\", shield, gap, line]);
    }
    latex
}

fn numbered(line: ListedLine) -> Text {
    Text::new(&format!("{:>3}  ", line.number), Ink::Code).then(&line.text)
}
