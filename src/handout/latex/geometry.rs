//! The size of a LaTeX document's text, as far as its class and its preamble tell. In points.

use super::reader::Reader;
use crate::handout::Place;
use crate::layout::{MILLIMETRE, length_in_points, paper_size};

const INCH: f32 = 72.0;
const TEX_POINT: f32 = INCH / 72.27;
pub const COLUMN_GAP: f32 = 10.0;
/// What themes of beamer take for a head and a foot, and for a sidebar.
const THEMES: &[(&str, f32, f32)] = &[
    ("Berlin Ilmenau Dresden Szeged miniframes", 54.0, 0.0),
    ("Warsaw Copenhagen Luebeck Malmoe split shadow", 46.0, 0.0),
    ("Berkeley PaloAlto Goettingen Marburg Hannover sidebar", 20.0, 58.0),
    ("default Madrid Boadilla Pittsburgh metropolis", 12.0, 0.0),
];
const OTHER_THEME: (&str, f32, f32) = ("", 36.0, 0.0);
/// The width of the text in classes that have one for every size and paper, in TeX's points.
const FIXED_WIDTHS: &[(&str, f32)] = &[
    ("amsart", 360.0),
    ("amsbook", 360.0),
    ("tufte-handout", 312.0),
    ("tufte-book", 312.0),
    ("IEEEtran", 514.0),
    ("acmart", 395.0),
    ("llncs", 347.0),
    ("exam", 452.0),
    ("scrartcl", 418.0),
    ("scrreprt", 418.0),
    ("scrbook", 418.0),
];

#[derive(Clone)]
pub struct Geometry {
    paper: (f32, f32),
    is_landscape: bool,
    has_two_columns: bool,
    pub text: f32,
    pub height: f32,
    pub text_size: f32,
    pub is_beamer: bool,
    is_known: bool,
    /// What the `geometry` package has been told.
    margins: (Option<f32>, Option<f32>),
    asked: Option<f32>,
    binding: f32,
    margin_notes: f32,
    /// The width that `\restoregeometry` returns to.
    first_text: Option<f32>,
}

impl Default for Geometry {
    fn default() -> Self {
        Self {
            paper: (8.5 * INCH, 11.0 * INCH),
            is_landscape: false,
            has_two_columns: false,
            text: 345.0 * TEX_POINT,
            height: Place::USUAL.height,
            text_size: Place::USUAL.text_size,
            is_beamer: false,
            is_known: false,
            margins: (None, None),
            asked: None,
            binding: 0.0,
            margin_notes: 0.0,
            first_text: None,
        }
    }
}

pub fn is_known(class: &str) -> bool {
    ["article", "report", "book", "memoir", "beamer"].contains(&class)
        || FIXED_WIDTHS.iter().any(|known| known.0 == class)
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
    /// A class that loads another passes its options on.
    pub fn of_class(&self, class: &str, options: &str) -> Self {
        let mut geometry = Self { is_beamer: class == "beamer", is_known: is_known(class), ..self.clone() };
        settings(options).for_each(|(key, value)| geometry.set_paper(key, value));
        let has = |option| settings(options).any(|setting| setting.0 == option);
        let asked = settings(options).find_map(|(key, value)| {
            let size = if key == "fontsize" { value } else { key }.strip_suffix("pt")?.parse().ok();
            size.filter(|size| (8.0..=20.0).contains(size))
        });
        let is_eleven = geometry.is_beamer || class.starts_with("scr");
        geometry.text_size =
            match asked.unwrap_or(if is_eleven && self.text_size == 10.0 { 11.0 } else { self.text_size }) {
                11.0 => 10.95,
                size => size,
            };
        let in_proceedings = class == "acmart" && (has("sigconf") || has("sigplan") || has("acmtog"));
        geometry.has_two_columns |= in_proceedings || class == "IEEEtran" && !has("onecolumn");
        if geometry.is_beamer {
            let (width, height) =
                match settings(options).find(|setting| setting.0 == "aspectratio").unwrap_or_default().1 {
                    "169" => (160.0, 90.0),
                    "1610" => (160.0, 100.0),
                    "149" => (140.0, 90.0),
                    "32" => (135.0, 90.0),
                    "54" => (125.0, 100.0),
                    _ => (128.0, 96.0),
                };
            geometry.paper = (width * MILLIMETRE, height * MILLIMETRE);
            (geometry.text, geometry.height) = ((width - 20.0) * MILLIMETRE, height * MILLIMETRE - 4.0);
            return geometry;
        }
        let usual = match geometry.text_size {
            12.0.. if class == "memoir" => 381.0,
            12.0.. => 390.0,
            10.5.. => 360.0,
            _ => 345.0,
        };
        let columns = if geometry.has_two_columns { 2.0 } else { 1.0 };
        geometry.text = match FIXED_WIDTHS.iter().find(|known| known.0 == class) {
            _ if in_proceedings => 490.0 * TEX_POINT,
            Some((_, width)) => width * TEX_POINT,
            None => (columns * usual * TEX_POINT).min((geometry.paper_width() - 2.0 * INCH).floor() - 1.0),
        };
        geometry
    }

    /// A file of frames with no class is a part of a deck.
    pub fn may_have_frames(&mut self) -> bool {
        if !self.is_known {
            *self = self.of_class("beamer", "");
        }
        self.is_beamer
    }

    pub fn command(&mut self, name: &str, reader: &mut Reader) {
        match name {
            "geometry" => self.load("geometry", &reader.arguments().1),
            "newgeometry" => {
                self.first_text.get_or_insert(self.text);
                (self.margins, self.asked, self.binding, self.margin_notes) = Default::default();
                self.load("geometry", &reader.arguments().1)
            }
            "restoregeometry" => self.text = self.first_text.unwrap_or(self.text),
            "twocolumn" | "onecolumn" => self.has_two_columns = name == "twocolumn",
            "setlength" | "addtolength" if reader.names("textwidth") => {
                let earlier = if name == "addtolength" { self.text } else { 0.0 };
                self.text = self.length(&reader.arguments().1).map_or(self.text, |length| earlier + length)
            }
            "textwidth" => self.text = length_in_points(&reader.word()).unwrap_or(self.text),
            "setbeamersize" => {
                for (_, margin) in
                    settings(&reader.arguments().1).filter(|(key, _)| key.starts_with("text margin"))
                {
                    self.text += self.length(margin).map_or(0.0, |margin| 10.0 * MILLIMETRE - margin);
                }
            }
            _ => {}
        }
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

    fn length(&self, text: &str) -> Option<f32> {
        self.length_within(text, self.text)
    }

    /// The first of a list of lengths, where the line is this wide.
    pub fn length_within(&self, text: &str, line: f32) -> Option<f32> {
        let text = text.split(',').next()?.trim();
        let wholes = [
            (r"\paperwidth", self.paper_width()),
            (r"\textwidth", self.text),
            (r"\linewidth", line),
            (r"\columnwidth", line),
        ];
        match wholes.iter().find_map(|&(name, whole)| Some((text.strip_suffix(name)?.trim(), whole))) {
            Some(("", whole)) => Some(whole),
            Some((share, whole)) => share.parse().ok().map(|share: f32| share * whole),
            None => length_in_points(text),
        }
        .filter(|length: &f32| length.is_finite())
    }

    pub fn use_theme(&mut self, name: &str) {
        let known = THEMES.iter().find(|theme| theme.0.split(' ').any(|own| own == name));
        let (_, head_and_foot, sidebar) = known.unwrap_or(&OTHER_THEME);
        (self.height, self.text) = (self.paper.1 - head_and_foot, self.text - sidebar);
    }

    pub fn load(&mut self, package: &str, options: &str) {
        if package == "fullpage" {
            self.text = self.paper_width() - 2.0 * INCH;
        }
        if package != "geometry" || self.is_beamer || settings(options).any(|setting| setting.0 == "pass") {
            return;
        }
        settings(options).for_each(|(key, value)| self.set_paper(key, value));
        for (key, value) in settings(options) {
            let (first, last) =
                (self.length(value), value.rsplit(',').next().and_then(|last| self.length(last)));
            match key {
                "margin" => self.margins = (first, first),
                "bindingoffset" => self.binding = first.unwrap_or(0.0),
                "includemp" | "includeall" => self.margin_notes = self.margin_notes.max(76.0),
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
        let paper = self.paper_width() - self.binding;
        self.text = -self.margin_notes
            + match (self.margins, self.asked) {
                ((Some(left), Some(right)), _) => paper - left - right,
                (_, Some(asked)) => asked,
                ((Some(only), None) | (None, Some(only)), None) => 0.85 * paper - only.max(0.15 * paper),
                ((None, None), None) => 0.7 * paper,
            };
    }

    pub fn column_width(&self) -> f32 {
        if self.has_two_columns { (self.text - COLUMN_GAP) / 2.0 } else { self.text }
    }
}
