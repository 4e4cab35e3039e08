//! Pieces with their names, and the definitions beside or under them.

use super::{Column, MEDIUM_GAP, SMALL_GAP, pack};
use crate::layout::flow::{Defining, introduction};
use crate::layout::rows::{Align, Cell, Content, GUTTER};
use crate::layout::tree::Extent;
use crate::text::{Ink, Text};

const BETWEEN_PIECES: f32 = 10.5;
/// Of definitions beside a tree.
const NARROWEST_DEFINITION: f32 = 60.0;
const MOST_LINES_BESIDE: usize = 3;

impl Column<'_> {
    /// Under the row before, and on its page. Short ones share a line, and a long one wraps with an indent.
    pub(super) fn definitions(&mut self, definitions: Vec<Text>, margin: f32) {
        const SEPARATOR: &str = "       ";
        let gauge = self.gauge;
        let (lead, gap) = (gauge.width(&introduction()), gauge.width(&Text::new(SEPARATOR, Ink::Word)));
        let width = self.room.width - margin - lead;
        let definitions = definitions.into_iter().map(|definition| gauge.drawable(definition));
        for (index, row) in
            pack(definitions, width, gap, |definition| gauge.width(definition)).into_iter().enumerate()
        {
            self.skip(if index == 0 { SMALL_GAP } else { 0.0 });
            for (count, line) in self.hanging(Text::join(row, SEPARATOR), width).into_iter().enumerate() {
                let first = if index + count == 0 {
                    Cell::line(lead, Align::Left, introduction())
                } else {
                    Cell::space(lead)
                };
                self.keep();
                self.push(vec![Cell::space(margin), first, Cell::line(width, Align::Left, line)]);
            }
        }
    }

    /// Lines of which all but the first are indented.
    fn hanging(&self, text: Text, width: f32) -> Vec<Text> {
        let indent = Text::new("\u{a0}\u{a0}\u{a0}", Ink::Word);
        let spare = if self.gauge.width(&text) <= width { 0.0 } else { self.gauge.width(&indent) };
        let indented =
            |(index, line): (usize, Text)| if index == 0 { line } else { indent.clone().then(&line) };
        self.gauge.wrap(text, width - spare).into_iter().enumerate().map(indented).collect()
    }

    pub(super) fn derivation(&mut self, pieces: Vec<Defining>, margin: f32, key: Text) {
        let mut pieces = pieces.into_iter();
        let Some(root) = pieces.next() else { return };
        self.skip(MEDIUM_GAP);
        self.root(root);
        if !key.is_empty() {
            self.skip(SMALL_GAP);
            self.paragraph(key, Align::Center);
        }
        for line in
            pack(pieces, self.room.width, GUTTER, |defining| margin + defining.piece.tree.extent.width)
        {
            self.skip(BETWEEN_PIECES);
            self.pieces(line, margin);
        }
    }

    fn root(&mut self, Defining { piece, definitions, .. }: Defining) {
        let Extent { width, height, .. } = piece.tree.extent;
        if let Some(beside) = self.beside(&definitions, self.room.width - width, height) {
            let margin = Cell::space((self.room.width - width - GUTTER - beside.width) / 2.0);
            return self.push_left(vec![
                margin,
                Cell::new(width, Align::Left, Content::Tree(piece.tree)),
                Cell::space(GUTTER),
                beside,
            ]);
        }
        self.push(vec![Cell::new(self.room.width, Align::Center, Content::Tree(piece.tree))]);
        let needed: f32 = definitions
            .iter()
            .map(|text| self.gauge.width(&self.gauge.drawable(text.clone())) + 2.0 * GUTTER)
            .sum();
        let lead = self.gauge.width(&introduction());
        self.definitions(definitions, ((self.room.width - lead - needed + GUTTER) / 2.0).max(0.0));
    }

    /// Pieces that share a line. Their definitions go beside them if there is room, and else under them.
    fn pieces(&mut self, mut line: Vec<Defining>, margin: f32) {
        let definitions: Vec<_> =
            line.iter_mut().flat_map(|defining| std::mem::take(&mut defining.definitions)).collect();
        let extents = || line.iter().map(|defining| defining.piece.tree.extent);
        let count = line.len() as f32;
        let mut spare =
            self.room.width + GUTTER - extents().map(|extent| margin + extent.width + GUTTER).sum::<f32>();
        let beside =
            self.beside(&definitions, spare, extents().map(|extent| extent.height).fold(0.0, f32::max));
        spare -= beside.as_ref().map_or(0.0, |cell| GUTTER + cell.width);
        let mut cells = Vec::new();
        for Defining { piece, place, .. } in line {
            if !cells.is_empty() {
                cells.push(Cell::space(GUTTER + (spare / count).min(GUTTER)));
            }
            let number = piece.number.expect("only the root has no number");
            let lines = [place, piece.tag].into_iter().filter(|text| !text.is_empty()).collect();
            cells.push(Cell::new(margin, Align::Left, Content::Lines(lines, Some(number))));
            cells.push(Cell::new(piece.tree.extent.width, Align::Left, Content::Tree(piece.tree)));
        }
        let under = if beside.is_some() { Vec::new() } else { definitions };
        cells.extend(beside.into_iter().flat_map(|cell| [Cell::space(GUTTER), cell]));
        self.push_left(cells);
        self.definitions(under, margin);
    }

    /// Definitions as a cell after trees of this height, if they fit the width that those leave.
    fn beside(&self, definitions: &[Text], spare: f32, height: f32) -> Option<Cell> {
        let (gauge, most) = (self.gauge, (height / self.gauge.line) as usize);
        if !(1..=most).contains(&definitions.len()) || spare < GUTTER + NARROWEST_DEFINITION {
            return None;
        }
        // Over the definitions if there is a line to spare, and else before the first.
        let is_over = definitions.len() < most;
        let mut lines = Vec::from_iter(is_over.then(introduction));
        for (index, definition) in definitions.iter().enumerate() {
            let lead = if index == 0 && !is_over { introduction() } else { Text::default() };
            let wrapped = self.hanging(gauge.drawable(lead.then(definition)), spare - GUTTER);
            if wrapped.len() > 1
                && (wrapped.len() > MOST_LINES_BESIDE || spare < GUTTER + 2.0 * NARROWEST_DEFINITION)
            {
                return None;
            }
            lines.extend(wrapped);
        }
        let width = lines.iter().map(|line| gauge.width(line)).fold(0.0, f32::max);
        (lines.len() <= most).then(|| Cell::new(width, Align::Left, Content::Lines(lines, None)))
    }
}
