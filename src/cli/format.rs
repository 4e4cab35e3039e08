//! From the format and page options to the bytes of a document, and where they go.

use std::io::stdout;
use std::path::{Path, PathBuf};

use super::arguments::{Output, PageOptions};
use super::input::read_text;
use super::output::{print, protect, screen, write_file};
use crate::document::{Document, Part};
use crate::layout::Page;
use crate::render::terminal::Screen;
use crate::render::{BUILT_IN, Setting, Templates, dot, json, latex, terminal};
use crate::text::listed;

/// The text of LaTeX's `article` class, which is the narrowest that a fragment commonly meets.
pub const ARTICLE_WIDTH: f32 = 343.7;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Terminal,
    Latex,
    Json,
    Dot,
}

const EXTENSIONS: &[(&str, Format)] = &[
    ("tex", Format::Latex),
    ("json", Format::Json),
    ("dot", Format::Dot),
    ("gv", Format::Dot),
    ("txt", Format::Terminal),
];

impl Output {
    pub fn format(&self) -> Result<Format, String> {
        let flags = &self.format;
        let flagged = [(flags.latex, Format::Latex), (flags.json, Format::Json), (flags.dot, Format::Dot)];
        let format = match (flagged.iter().find(|entry| entry.0), self.file()) {
            (Some(entry), _) => entry.1,
            (None, None) => Format::Terminal,
            (None, Some(path)) => {
                let extension = path.extension().unwrap_or_default();
                let known = EXTENSIONS.iter().find(|entry| extension.eq_ignore_ascii_case(entry.0));
                known.map(|entry| entry.1).ok_or_else(|| {
                    let known: Vec<_> = EXTENSIONS.iter().map(|entry| format!(".{}", entry.0)).collect();
                    format!(
                        "the name {} tells no format: end it in {}, or add a format flag",
                        path.display(),
                        listed(&known, "or")
                    )
                })?
            }
        };
        if self.page.slides && !matches!(format, Format::Latex) {
            return Err("`--slides` needs `--latex` or `--pdf`".to_owned());
        }
        Ok(format)
    }

    fn file(&self) -> Option<&Path> {
        self.path.as_deref().filter(|path| *path != Path::new("-"))
    }

    pub fn screen(&self) -> Screen {
        if self.file().is_some() { Screen::PLAIN } else { screen(stdout()) }
    }

    pub fn render(&self, document: &Document, format: Format) -> Result<Vec<u8>, String> {
        let (setting, templates) = (self.page.setting(), self.page.load_templates()?);
        let exhibit = || match &document.parts[..] {
            [Part::Exhibit(exhibit)] => Ok(exhibit),
            _ => Err("`--json` and `--dot` show a derivation; rules need a document format".to_owned()),
        };
        Ok(match format {
            Format::Terminal => terminal::document(document, self.screen()).into(),
            Format::Latex => latex::render(document, setting, &templates)?.into(),
            Format::Json => json::derivation(exhibit()?).into(),
            Format::Dot => dot::render(exhibit()?, &templates)?.into(),
        })
    }

    /// `stem` names the file of a format that cannot go to standard output.
    pub fn deliver(
        &self,
        bytes: &[u8],
        _format: Format,
        _stem: &str,
        inputs: &[PathBuf],
    ) -> Result<(), String> {
        let Some(path) = self.file() else { return print(bytes) };
        protect(&[inputs, &self.page.template_files()].concat(), path)?;
        write_file(path, bytes)
    }
}

impl PageOptions {
    pub fn setting(&self) -> Setting {
        let is_plain_fragment = self.fragment && self.paper.is_none() && !self.landscape;
        let page = match self.slides {
            true => Page::slide(self.width),
            false => Page::sheet(
                self.paper.unwrap_or_default(),
                self.landscape,
                self.width.or(is_plain_fragment.then_some(ARTICLE_WIDTH)),
            ),
        };
        Setting {
            page,
            is_fragment: self.fragment,
            is_slides: self.slides,
            package: self.style.unwrap_or_default(),
        }
    }

    fn template_files(&self) -> Vec<PathBuf> {
        self.templates.iter().flat_map(|folder| BUILT_IN.iter().map(|entry| folder.join(entry.0))).collect()
    }

    pub fn load_templates(&self) -> Result<Templates, String> {
        load_templates(self.templates.as_deref())
    }
}

pub fn load_templates(folder: Option<&Path>) -> Result<Templates, String> {
    let mut templates = Templates::default();
    let Some(folder) = folder else { return Ok(templates) };
    for (name, _) in BUILT_IN.iter().filter(|entry| folder.join(entry.0).exists()) {
        let path = folder.join(name);
        let source =
            read_text(&path).map_err(|refusal| format!("{}: {}", path.display(), refusal.into_message()))?;
        templates.replace(name, path.display().to_string(), source)?;
    }
    match templates.replaced("").is_empty() {
        true => Err(format!(
            "{0} holds no template; `derive templates {0}` copies the built-in ones there",
            folder.display()
        )),
        false => Ok(templates),
    }
}
