//! The width of a LaTeX document's text, as far as its class, `geometry` and its environments tell. In points.

use crate::layout::{MILLIMETRE, length_in_points, paper_size};

const INCH: f32 = 72.0;
const TEX_POINT: f32 = INCH / 72.27;
const COLUMN_GAP: f32 = 10.0;
/// The most that the standard classes indent a list.
const LIST_INDENT: f32 = 29.5;

pub struct Geometry {
    paper: (f32, f32),
    is_landscape: bool,
    has_two_columns: bool,
    text: f32,
    /// What the `geometry` package has been told.
    margins: (Option<f32>, Option<f32>),
    asked: Option<f32>,
    /// The width inside each open environment.
    nested: Vec<f32>,
}

impl Default for Geometry {
    fn default() -> Self {
        let paper = (8.5 * INCH, 11.0 * INCH);
        Self {
            paper,
            is_landscape: false,
            has_two_columns: false,
            text: 345.0 * TEX_POINT,
            margins: (None, None),
            asked: None,
            nested: Vec::new(),
        }
    }
}

/// Each `key=value`. Commas in braces stay in their value.
fn settings(options: &str) -> impl Iterator<Item = (&str, &str)> {
    let mut depth = 0;
    let items = options.split(move |character| {
        depth += i32::from(character == '{') - i32::from(character == '}');
        character == ',' && depth == 0
    });
    items
        .map(|item| item.split_once('=').unwrap_or((item, "")))
        .map(|(key, value)| (key.trim(), value.trim().trim_matches(['{', '}'])))
}

impl Geometry {
    pub fn of_class(class: &str, options: &str) -> Self {
        let mut geometry = Self::default();
        settings(options).for_each(|(key, value)| geometry.set_paper(key, value));
        let has = |option| settings(options).any(|setting| setting.0 == option);
        let usual = if has("12pt") {
            390.0
        } else if has("11pt") || class.starts_with("ams") {
            360.0
        } else {
            345.0
        };
        let columns = if geometry.has_two_columns { 2.0 } else { 1.0 };
        geometry.text = match class {
            "beamer"
                if settings(options).any(|setting| matches!(setting, ("aspectratio", "169" | "1610"))) =>
            {
                140.0 * MILLIMETRE
            }
            "beamer" => 108.0 * MILLIMETRE,
            _ => (columns * usual * TEX_POINT).min((geometry.paper_width() - 2.0 * INCH).floor() - 1.0),
        };
        geometry
    }

    fn paper_width(&self) -> f32 {
        if self.is_landscape { self.paper.1 } else { self.paper.0 }
    }

    fn set_paper(&mut self, key: &str, value: &str) {
        let name = if key == "paper" { value } else { key }.trim_end_matches("paper");
        match (key, paper_size(name)) {
            (_, Some(paper)) => self.paper = paper,
            ("paperwidth" | "papersize", _) => self.paper.0 = self.length(value).unwrap_or(self.paper.0),
            ("landscape", _) => self.is_landscape = value != "false",
            ("twocolumn", _) => self.has_two_columns = value != "false",
            _ => {}
        }
    }

    /// The first of a list of lengths.
    fn length(&self, text: &str) -> Option<f32> {
        let text = text.split(',').next()?.trim();
        let wholes = [
            (r"\paperwidth", self.paper_width()),
            (r"\textwidth", self.text),
            (r"\linewidth", self.width()),
            (r"\columnwidth", self.width()),
        ];
        match wholes.iter().find_map(|&(name, whole)| Some((text.strip_suffix(name)?.trim(), whole))) {
            Some(("", whole)) => Some(whole),
            Some((share, whole)) => share.parse().ok().map(|share: f32| share * whole),
            None => length_in_points(text),
        }
    }

    pub fn load(&mut self, package: &str, options: &str) {
        if package == "fullpage" {
            self.text = self.paper_width() - 2.0 * INCH;
        }
        if package != "geometry" || settings(options).any(|setting| setting.0 == "pass") {
            return;
        }
        settings(options).for_each(|(key, value)| self.set_paper(key, value));
        for (key, value) in settings(options) {
            let (first, last) =
                (self.length(value), value.rsplit(',').next().and_then(|last| self.length(last)));
            match key {
                "margin" => self.margins = (first, first),
                "hmargin" => self.margins = (first, last),
                "left" | "lmargin" | "inner" => self.margins.0 = first,
                "right" | "rmargin" | "outer" => self.margins.1 = first,
                "textwidth" | "width" | "text" | "total" | "body" | "totalwidth" => self.asked = first,
                "scale" | "hscale" => {
                    self.asked =
                        self.length(&format!(r"{}\paperwidth", value.split(',').next().unwrap_or(value)))
                }
                _ => {}
            }
        }
        self.text = match (self.margins, self.asked) {
            ((Some(left), Some(right)), _) => self.paper_width() - left - right,
            (_, Some(asked)) => asked,
            ((Some(only), None) | (None, Some(only)), None) => {
                0.85 * self.paper_width() - only.max(0.15 * self.paper_width())
            }
            ((None, None), None) => 0.7 * self.paper_width(),
        };
    }

    pub fn set_width(&mut self, length: &str, is_added: bool) {
        self.text = self
            .length(length)
            .map_or(self.text, |length| if is_added { self.text + length } else { length });
    }

    pub fn enter(&mut self, environment: &str, argument: &str) {
        let outer = self.width();
        self.nested.push(match environment {
            "itemize" | "enumerate" | "description" | "questions" | "parts" => outer - LIST_INDENT,
            "quote" | "quotation" | "abstract" | "tcolorbox" | "mdframed" => outer - 2.0 * LIST_INDENT,
            "minipage" | "column" => self.length(argument).unwrap_or(outer),
            "multicols" | "multicols*" => {
                argument.parse().map_or(outer, |count: f32| (outer + COLUMN_GAP) / count - COLUMN_GAP)
            }
            "figure*" | "table*" => self.text,
            _ => outer,
        });
    }

    pub fn leave(&mut self) {
        self.nested.pop();
    }

    pub fn width(&self) -> f32 {
        let column = if self.has_two_columns { (self.text - COLUMN_GAP) / 2.0 } else { self.text };
        self.nested.last().copied().unwrap_or(column)
    }
}
