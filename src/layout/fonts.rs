//! The embedded fonts, and which glyph draws a character.

use std::cell::RefCell;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use crate::text::{Ink, Style, Text};

pub const TEXT_SIZE: f32 = 9.0;
const SMALL_SIZE: f32 = 8.0;
const SUBSCRIPT_SIZE: f32 = 6.5;
pub const SUBSCRIPT_DROP: f32 = 1.6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Font {
    Roman,
    Bold,
    Math,
    Mono,
    MonoBold,
}

#[derive(Clone, Copy)]
pub struct Glyph {
    pub font: Font,
    pub id: u16,
    /// The character that has this glyph: `𝑒` for the metavariable `e`.
    pub character: char,
    /// In ems.
    pub advance: f32,
}

impl Font {
    fn postscript_name(self) -> &'static str {
        match self {
            Self::Roman => "NewCM10-Regular",
            Self::Bold => "NewCM10-Bold",
            Self::Math => "NewCMMath-Regular",
            Self::Mono => "DejaVuSansMono",
            Self::MonoBold => "DejaVuSansMono-Bold",
        }
    }

    pub fn face(self) -> &'static ttf_parser::Face<'static> {
        static FACES: [OnceLock<ttf_parser::Face>; 5] = [const { OnceLock::new() }; 5];
        FACES[self as usize].get_or_init(|| {
            let data = typst_assets::fonts().find(|data| self.is_in(data)).expect("the font is embedded");
            ttf_parser::Face::parse(data, 0).expect("an embedded font is well formed")
        })
    }

    /// Reads only the name table, since parsing every font would be most of a short run.
    fn is_in(self, data: &[u8]) -> bool {
        let table = ttf_parser::RawFace::parse(data, 0)
            .ok()
            .and_then(|raw| raw.table(ttf_parser::Tag::from_bytes(b"name")));
        let names = table.and_then(ttf_parser::name::Table::parse).into_iter().flat_map(|table| table.names);
        let mut own = names.filter(|name| name.name_id == ttf_parser::name_id::POST_SCRIPT_NAME);
        own.any(|name| name.to_string().as_deref() == Some(self.postscript_name()))
    }

    pub fn data(self) -> &'static [u8] {
        self.face().raw_face().data
    }

    pub fn glyph(self, character: char) -> Option<Glyph> {
        static ASCII: [OnceLock<[Option<Glyph>; 128]>; 5] = [const { OnceLock::new() }; 5];
        thread_local! {
            static OTHERS: RefCell<FxHashMap<(Font, char), Option<Glyph>>> = RefCell::default();
        }
        if !character.is_ascii() {
            return OTHERS.with_borrow_mut(|known| {
                *known.entry((self, character)).or_insert_with(|| self.look_up(character))
            });
        }
        ASCII[self as usize].get_or_init(|| std::array::from_fn(|code| self.look_up(code as u8 as char)))
            [character as usize]
    }

    fn look_up(self, character: char) -> Option<Glyph> {
        let face = self.face();
        let id = face.glyph_index(character)?;
        let advance = f32::from(face.glyph_hor_advance(id)?) / f32::from(face.units_per_em());
        Some(Glyph { font: self, id: id.0, character, advance })
    }
}

pub fn glyph(character: char, ink: Ink) -> Option<Glyph> {
    use Font::*;
    let is_sign = !character.is_alphanumeric() && !character.is_ascii() && !"…“”".contains(character);
    let fonts: &[Font] = match ink {
        // An arrow as narrow as a letter is hard to tell from another.
        _ if ('←'..='⇿').contains(&character) => &[Math, Mono],
        Ink::Keyword => &[MonoBold, Mono, Math],
        _ if ink.is_monospaced() => &[Mono, Math, Roman],
        Ink::Variable => return Math.glyph(italic(character)).or_else(|| glyph(character, Ink::Word)),
        _ if is_sign => &[Math, Roman, Mono],
        Ink::Strong | Ink::Switch | Ink::Bad => &[Bold, Math, Mono],
        _ => &[Roman, Math, Mono],
    };
    // These scripts need shaping, and would come out wrong glyph by glyph.
    let needs_shaping =
        ('\u{590}'..='\u{8ff}').contains(&character) || ('\u{fb1d}'..='\u{feff}').contains(&character);
    fonts.iter().filter(|_| !needs_shaping).find_map(|font| font.glyph(character))
}

fn italic(character: char) -> char {
    let shifted = |first: char, italic: u32| char::from_u32(italic + character as u32 - first as u32);
    let italic = match character {
        'h' => Some('ℎ'),
        'A'..='Z' => shifted('A', 0x1D434),
        'a'..='z' => shifted('a', 0x1D44E),
        'α'..='ω' => shifted('α', 0x1D6FC),
        _ => None,
    };
    italic.unwrap_or(character)
}

pub fn size(style: Style) -> f32 {
    match style.ink {
        _ if style.subscript => SUBSCRIPT_SIZE,
        Ink::Rule | Ink::Switch | Ink::Aside => SMALL_SIZE,
        ink if ink.is_monospaced() => SMALL_SIZE,
        _ => TEXT_SIZE,
    }
}

/// Characters of one style that one font draws.
pub struct FontRun {
    pub style: Style,
    pub font: Font,
    /// Each with the character that it stands for.
    pub glyphs: Vec<(char, Glyph)>,
}

/// The text must be `drawable`.
pub fn runs(text: &Text) -> Vec<FontRun> {
    let mut runs: Vec<FontRun> = Vec::new();
    for (character, style) in text.characters() {
        let Some(drawn) = style.shown(character).and_then(|shown| Some((shown, glyph(shown, style.ink)?)))
        else {
            continue;
        };
        match runs.last_mut() {
            Some(run) if (run.style, run.font) == (style, drawn.1.font) => run.glyphs.push(drawn),
            _ => runs.push(FontRun { style, font: drawn.1.font, glyphs: vec![drawn] }),
        }
    }
    runs
}

impl FontRun {
    pub fn width(&self) -> f32 {
        size(self.style) * self.glyphs.iter().map(|glyph| glyph.1.advance).sum::<f32>()
    }
}
