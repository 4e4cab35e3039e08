//! Single inferences, with their captions and descriptions.

use super::{Column, LARGE_GAP, MEDIUM_GAP, SMALL_GAP, pack};
use crate::layout::flow::Panel;
use crate::layout::rows::{Align, Cell, Content, GUTTER};
use crate::text::Text;

const NARROWEST_DESCRIPTION: f32 = 140.0;

impl Column<'_> {
    pub(super) fn panels(&mut self, panels: Vec<Panel>) {
        for line in pack(panels, self.room.width, GUTTER, |panel| self.least_width(panel)) {
            self.skip(if line[0].caption.is_some() { MEDIUM_GAP } else { LARGE_GAP + SMALL_GAP });
            let is_explanation = line[0].caption.is_some();
            self.side_by_side(line);
            // Its names are defined after the path.
            if is_explanation {
                self.keep();
            }
        }
        self.skip(MEDIUM_GAP);
    }

    fn least_width(&self, panel: &Panel) -> f32 {
        let caption = panel.caption.as_ref().map_or(0.0, |caption| self.gauge.width(caption) + GUTTER);
        let description = if panel.description.is_some() { NARROWEST_DESCRIPTION } else { 0.0 };
        panel.tree.extent.width.max(caption).max(description).min(self.room.width)
    }

    fn side_by_side(&mut self, panels: Vec<Panel>) {
        let count = panels.len() as f32;
        let spare = self.room.width
            - panels.iter().map(|panel| self.least_width(panel)).sum::<f32>()
            - GUTTER * (count - 1.0);
        let (mut captions, mut trees, mut descriptions) = (Vec::new(), Vec::new(), Vec::new());
        for panel in panels {
            let width = self.least_width(&panel) + spare / count;
            captions.extend(panel.caption.map(|text| Cell::new(width, Align::Left, Content::Caption(text))));
            trees.push(Cell::new(width, Align::Center, Content::Tree(panel.tree)));
            descriptions.push((
                width,
                panel.description.map(|text| self.gauge.wrap(text, width)).unwrap_or_default(),
            ));
        }
        if !captions.is_empty() {
            self.spaced(captions);
            self.keep();
            self.skip(SMALL_GAP);
        }
        self.spaced(trees);
        for index in 0..descriptions.iter().map(|(_, lines)| lines.len()).max().unwrap_or(0) {
            self.keep();
            self.skip(if index == 0 { SMALL_GAP } else { 0.0 });
            let line = |(width, lines): &(f32, Vec<Text>)| match lines.get(index) {
                Some(line) => Cell::line(*width, Align::Center, line.clone()),
                None => Cell::space(*width),
            };
            self.spaced(descriptions.iter().map(line).collect());
        }
    }

    fn spaced(&mut self, cells: Vec<Cell>) {
        let mut spaced: Vec<_> = cells.into_iter().flat_map(|cell| [cell, Cell::space(GUTTER)]).collect();
        spaced.pop();
        self.push(spaced);
    }
}
