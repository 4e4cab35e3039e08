//! From the format and page options to the bytes of a document, and where they go.

use std::io::stdout;
use std::path::{Path, PathBuf};

use super::arguments::{Output, PageOptions};

use super::output::{print, protect, screen, write_file};
use super::templates;
use crate::document::{Document, Numbering, Part};
use crate::layout::Page;
use crate::render::terminal::Screen;
use crate::render::{Setting, dot, html, json, latex, pdf, svg, terminal, typst};
use crate::text::listed;

/// The text of LaTeX's `article` class, which is the narrowest that a fragment commonly meets.
const ARTICLE_WIDTH: f32 = 343.7;
/// The text of Typst's default page.
const TYPST_WIDTH: f32 = 453.5;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Terminal,
    Latex,
    Typst,
    Html,
    Pdf,
    Svg,
    Json,
    Dot,
    Proof,
}

impl Format {
    pub fn is_typeset(self) -> bool {
        !matches!(self, Self::Terminal | Self::Json | Self::Dot | Self::Proof)
    }
}

const EXTENSIONS: &[(&str, Format)] = &[
    ("tex", Format::Latex),
    ("typ", Format::Typst),
    ("html", Format::Html),
    ("htm", Format::Html),
    ("pdf", Format::Pdf),
    ("svg", Format::Svg),
    ("json", Format::Json),
    ("dot", Format::Dot),
    ("gv", Format::Dot),
    ("proof", Format::Proof),
    ("txt", Format::Terminal),
];

/// Text under such a name would only look like a broken PDF.
pub fn refuse_pdf_name(path: &Path, advice: &str) -> Result<(), String> {
    match path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("pdf")) {
        true => Err(format!("this gives no PDF, so it is not written to {}; {advice}", path.display())),
        false => Ok(()),
    }
}

impl Output {
    pub fn format(&self) -> Result<Format, String> {
        let flags = &self.format;
        let flagged = [
            (flags.latex, Format::Latex),
            (flags.typst, Format::Typst),
            (flags.html, Format::Html),
            (flags.pdf, Format::Pdf),
            (flags.svg, Format::Svg),
            (flags.json, Format::Json),
            (flags.dot, Format::Dot),
            (flags.proof, Format::Proof),
        ];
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
        if format != Format::Pdf
            && let Some(path) = self.file()
        {
            refuse_pdf_name(path, "`--pdf` makes one, or compile the document yourself")?;
        }
        if self.page.slides && !matches!(format, Format::Latex | Format::Pdf) {
            return Err("`--slides` needs `--latex` or `--pdf`; the page of `--html` steps through a tree with the arrow keys".to_owned());
        }
        if self.page.plain && !matches!(format, Format::Latex | Format::Proof) {
            return Err("`--plain` is a way to write LaTeX or a derivation as text, so it needs `--latex` or `--proof`".to_owned());
        }
        if self.page.prefix.is_some() && format == Format::Terminal {
            return Err(
                "`--prefix` is for parts of a document, so it needs a format such as `--latex`".to_owned()
            );
        }
        if self.page.size.is_some() && !format.is_typeset() {
            return Err(
                "`--size` needs a format that is typeset, such as `--latex`, `--pdf` or `--html`".to_owned()
            );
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
        let (setting, templates) =
            (self.page.setting(format)?, templates::load(self.page.templates.as_deref())?);
        let exhibit = || match &document.parts[..] {
            [Part::Exhibit(exhibit)] => Ok(exhibit),
            _ => Err("`--json` and `--dot` show a derivation; rules need a document format".to_owned()),
        };
        Ok(match format {
            Format::Terminal => terminal::document(document, self.screen()).into(),
            Format::Latex => latex::render(document, setting, &templates)?.into(),
            Format::Typst => typst::render(document, setting, &templates)?.into(),
            Format::Html => html::render(document, setting, &templates)?.into(),
            Format::Pdf => pdf::render(document, setting)?,
            Format::Svg => svg::render(document, setting, &templates, &mut Numbering::default())?.into(),
            Format::Json => json::derivation(exhibit()?).into(),
            Format::Dot => dot::render(exhibit()?, &templates)?.into(),
            Format::Proof => {
                return Err(
                    "`--proof` writes the derivation of a program; rules need a document format".to_owned()
                );
            }
        })
    }

    /// `source` lends its name to the file of a format that cannot go to standard output.
    pub fn deliver(
        &self,
        bytes: &[u8],
        format: Format,
        source: Option<&Path>,
        inputs: &[PathBuf],
    ) -> Result<(), String> {
        let stem = source
            .and_then(Path::file_stem)
            .filter(|stem| *stem != "-")
            .map_or("derivation".into(), |stem| stem.to_string_lossy());
        let default = (format == Format::Pdf && self.path.is_none())
            .then(|| Path::new("out").join(format!("{stem}.pdf")));
        let Some(path) = self.file().or(default.as_deref()) else { return print(bytes) };
        protect(&[inputs, &templates::files(self.page.templates.as_deref())].concat(), path)?;
        write_file(path, bytes)?;
        default.map_or(Ok(()), |path| print(format!("{}\n", path.display())))
    }
}

impl PageOptions {
    pub fn numbering(&self) -> Numbering {
        Numbering::with_prefix(self.prefix.as_deref())
    }

    pub fn setting(&self, format: Format) -> Result<Setting, String> {
        let is_bare_fragment = self.fragment && self.paper.is_none() && !self.landscape;
        let usual_width = if format == Format::Typst { TYPST_WIDTH } else { ARTICLE_WIDTH };
        let page = match self.slides {
            true => Page::slide(self.width),
            false => Page::sheet(
                self.paper.unwrap_or_default(),
                self.landscape,
                self.width.or(is_bare_fragment.then_some(usual_width)),
            ),
        };
        Ok(Setting {
            page: if format == Format::Html { page } else { page.with_size(self.size)? },
            is_fragment: self.fragment,
            is_slides: self.slides,
            is_plain: self.plain,
            size: self.size,
            package: self.style.unwrap_or_default(),
        })
    }
}
