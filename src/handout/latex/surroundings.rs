//! A guess at the width, text size and height on a slide that hold at each point of the source. In points.

use super::geometry::{COLUMN_GAP, Geometry};
use super::reader::Reader;
use crate::handout::{Block, Place};
use crate::layout::NARROWEST;

/// The most that the standard classes indent a list.
const LIST_INDENT: f32 = 29.5;
const CELL_PADDING: f32 = 12.0;
const SIZE_COMMANDS: [&str; 10] =
    ["tiny", "scriptsize", "footnotesize", "small", "normalsize", "large", "Large", "LARGE", "huge", "Huge"];
/// What those give in a class of 10, 11 and 12 pt.
const SIZES: [[f32; 10]; 3] = [
    [5.0, 7.0, 8.0, 9.0, 10.0, 12.0, 14.4, 17.28, 20.74, 24.88],
    [6.0, 8.0, 9.0, 10.0, 10.95, 12.0, 14.4, 17.28, 20.74, 24.88],
    [6.0, 8.0, 10.0, 10.95, 12.0, 14.4, 17.28, 20.74, 24.88, 24.88],
];
// The heights of things on a slide, in lines.
const TITLE_AND_SKIPS: f32 = 4.2;
const PARAGRAPH_END: f32 = 0.8;
const PICTURE: f32 = 5.0;
const LINE_SPACING: f32 = 1.25;

/// A group or an environment.
#[derive(Clone, Copy, Default)]
struct Scope {
    width: Option<f32>,
    size: Option<f32>,
    /// Its place among the columns of its frame. The first stands for what is in none.
    column: usize,
    is_frame: bool,
}

struct Frame {
    /// The height that is taken in each column.
    used: Vec<f32>,
    /// Each block, with its column.
    blocks: Vec<(usize, usize)>,
}

#[derive(Default)]
pub struct Surroundings {
    pub geometry: Geometry,
    scope: Scope,
    outer: Vec<Scope>,
    /// What the group that comes next is, if a command has said so.
    next: Option<Scope>,
    frame: Option<Frame>,
}

impl Surroundings {
    pub fn set_class(&mut self, class: &str, options: &str) {
        self.geometry = self.geometry.of_class(class, options);
    }

    /// Definitions in the preamble need not be balanced.
    pub fn start_body(&mut self) {
        if self.frame.is_none() {
            (self.scope, self.outer) = Default::default();
        }
    }

    fn width(&self) -> f32 {
        self.scope.width.unwrap_or(self.geometry.column_width())
    }

    fn size(&self) -> f32 {
        self.scope.size.unwrap_or(self.geometry.text_size)
    }

    pub fn place_of(&mut self, block: usize) -> Place {
        self.frame.iter_mut().for_each(|frame| frame.blocks.push((block, self.scope.column)));
        let height = self.geometry.height;
        Place { width: self.width(), height, text_size: self.size(), is_slide: self.frame.is_some() }
    }

    fn take(&mut self, lines: f32) {
        let height = lines * LINE_SPACING * self.size();
        self.frame.iter_mut().for_each(|frame| frame.used[self.scope.column] += height);
    }

    pub fn pass(&mut self, prose: &str) {
        if self.frame.is_some() {
            let letters: usize = prose.split_whitespace().map(|word| word.len() + 1).sum();
            let ends = if letters == 0 { 0 } else { prose.replace('\r', "").matches("\n\n").count() };
            self.take(
                letters as f32 * self.size() / 2.0 / self.width().max(1.0) + ends as f32 * PARAGRAPH_END,
            );
        }
    }

    pub fn pass_lines(&mut self, verbatim: &str) {
        self.take(verbatim.lines().count() as f32);
    }

    fn enter(&mut self, inner: Scope) {
        self.outer.push(std::mem::replace(&mut self.scope, inner));
    }

    /// At the end of a frame, its blocks share the height that is left.
    pub fn leave(&mut self, blocks: &mut [Block]) {
        let was_frame = self.scope.is_frame;
        self.scope = self.outer.pop().unwrap_or(self.scope);
        let Some(Frame { used, blocks: own }) = self.frame.take_if(|_| was_frame) else { return };
        let height =
            self.geometry.height - TITLE_AND_SKIPS * LINE_SPACING * self.geometry.text_size - used[0];
        for &(block, column) in &own {
            let sharing = own.iter().filter(|other| other.1 == column || other.1 == 0 || column == 0).count();
            let left = height - if column == 0 { 0.0 } else { used[column] };
            blocks[block].place.height =
                (left / sharing as f32 - 9.0 * (sharing - 1) as f32).max(0.3 * self.geometry.height);
        }
    }

    fn inner(&self, width: Option<f32>) -> Scope {
        Scope { width: width.or(self.scope.width), is_frame: false, ..self.scope }
    }

    fn length(&self, text: &str) -> Option<f32> {
        self.geometry.length_within(text, self.width())
    }

    fn start_frame(&mut self, reader: &mut Reader) -> Scope {
        reader.options();
        self.frame = Some(Frame { used: vec![0.0], blocks: Vec::new() });
        Scope { is_frame: true, column: 0, ..self.scope }
    }

    fn start_column(&mut self) -> usize {
        self.frame.as_mut().map_or(0, |frame| {
            frame.used.push(0.0);
            frame.used.len() - 1
        })
    }

    pub fn begin(&mut self, environment: &str, reader: &mut Reader) {
        let outer = self.width();
        let inner = match environment {
            "frame" if self.frame.is_none() && self.geometry.may_have_frames() => {
                let scope = self.start_frame(reader);
                reader.group('{', '}');
                scope
            }
            "itemize" | "enumerate" | "description" | "questions" | "parts" | "subparts" => {
                self.inner(Some(outer - LIST_INDENT))
            }
            "quote" | "quotation" | "abstract" => self.inner(Some(outer - 2.0 * LIST_INDENT)),
            "tcolorbox" | "mdframed" | "framed" | "solution" | "solutionorbox" => {
                self.inner(Some(outer - 1.2 * LIST_INDENT))
            }
            "minipage" | "subfigure" | "subtable" | "column" => {
                let width = self.length(&reader.arguments().1);
                let column = if environment == "column" { self.start_column() } else { self.scope.column };
                Scope { column, ..self.inner(width) }
            }
            "multicols" | "multicols*" => {
                let count = reader.arguments().1.parse::<f32>().ok().filter(|count| *count >= 1.0);
                self.inner(count.map(|count| (outer + COLUMN_GAP) / count - COLUMN_GAP))
            }
            "tabular" | "longtable" | "array" => {
                let columns = count_columns(&reader.arguments().1).max(1) as f32;
                // Such a column is as wide as its content, so it may take more than its share.
                self.inner(Some(
                    (outer / columns - CELL_PADDING).max(outer.min(NARROWEST * self.size() / 10.0)),
                ))
            }
            "figure*" | "table*" => self.inner(Some(self.geometry.text)),
            "block" | "alertblock" | "exampleblock" | "example" | "definition" | "theorem" => {
                self.take(2.0);
                self.inner(None)
            }
            _ => Scope { size: self.size_of(environment).or(self.scope.size), ..self.inner(None) },
        };
        self.enter(inner);
    }

    fn size_of(&self, command: &str) -> Option<f32> {
        let (place, base) = (SIZE_COMMANDS.iter().position(|&own| own == command)?, self.geometry.text_size);
        let sizes = SIZES.iter().find(|sizes| (sizes[4] - base).abs() < 0.1);
        Some(sizes.map_or(SIZES[0][place] * base / 10.0, |sizes| sizes[place]))
    }

    pub fn command(&mut self, name: &str, reader: &mut Reader) {
        match name {
            "{" => {
                let inner = self.next.take().unwrap_or(self.inner(None));
                self.enter(inner)
            }
            "parbox" => self.next = Some(self.inner(self.length(&reader.arguments().1))),
            "frame" if self.frame.is_none() && self.geometry.is_beamer => {
                self.next = Some(self.start_frame(reader))
            }
            "frametitle" => _ = reader.arguments(),
            "column" => {
                let whole = self.outer.last().and_then(|outer| outer.width).unwrap_or(self.geometry.text);
                self.scope.width =
                    self.geometry.length_within(&reader.arguments().1, whole).or(self.scope.width);
                self.scope.column = self.start_column();
            }
            "item" | "par" | "\\" | "medskip" | "bigskip" | "vspace" | "[" => self.take(PARAGRAPH_END),
            "includegraphics" => self.take(PICTURE),
            "fontsize" => {
                let size = reader.arguments().1.trim_end_matches("pt").parse().ok();
                self.scope.size = size.filter(|size| (1.0..100.0).contains(size)).or(self.scope.size)
            }
            _ if let Some(size) = self.size_of(name) => self.scope.size = Some(size),
            _ => self.geometry.command(name, reader),
        }
    }
}

/// Of a table's specification, such as `l|cp{2cm}`.
fn count_columns(specification: &str) -> usize {
    let mut depth = 0;
    let is_column = |&letter: &char| {
        depth += i32::from(letter == '{') - i32::from(letter == '}');
        depth == 0 && letter.is_ascii_alphabetic()
    };
    specification.chars().filter(is_column).count()
}
