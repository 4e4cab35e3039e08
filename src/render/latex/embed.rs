//! One block of a handout, as LaTeX.

use super::rows::{Writer, block, measures};
use super::{Markup, Package, slides};
use crate::document::{Document, Numbering};
use crate::layout::{Fitted, Host, Page, lay_out, paginate};
use crate::render::{Counted, Templates, length};

pub struct Embedding<'a> {
    pub package: Package,
    pub counted: Option<Counted>,
    pub templates: &'a Templates,
}

/// What TeX needs to tell that a guess about a block's place was wrong.
#[derive(Clone, Copy)]
pub struct Origin {
    pub line: usize,
    /// None if the size of judgments was asked for.
    pub text_size: Option<f32>,
}

pub struct Embedded {
    pub latex: String,
    pub fitted: Fitted,
    pub slides: usize,
}

impl Embedding<'_> {
    /// On a slide, what does not fit goes on overlays that follow.
    pub fn in_host(
        &self,
        document: &Document,
        host: Host,
        origin: Option<Origin>,
        numbering: &mut Numbering,
    ) -> Result<Embedded, String> {
        let fitted = host.fit(document, self.package.gauge(), numbering);
        let markup = Markup { counted: self.counted };
        let writer =
            Writer { gauge: &fitted.gauge, package: self.package, markup, templates: self.templates };
        let mut facts = measures(fitted.width, fitted.reach);
        if let Some(Origin { line, text_size }) = origin {
            facts += &format!(r"\def\deriveline{{{line}}}");
            facts.extend(text_size.map(|size| format!(r"\def\derivetextsize{{{}}}", length(size))));
        }
        if !host.is_slide {
            return Ok(Embedded {
                latex: block(document, &facts, &writer.rows(&fitted.rows)?),
                fitted,
                slides: 1,
            });
        }
        let parts = paginate(&fitted.rows, &fitted.gauge, host.height);
        let height = length(parts.iter().map(|rows| fitted.height_of(rows)).fold(0.0, f32::max));
        let (count, mut overlays) = (parts.len(), String::new());
        for (index, rows) in parts.into_iter().enumerate() {
            let (first, rest) = (writer.row(&rows[0], 0.0)?, writer.rows(&rows[1..])?);
            overlays +=
                &format!("\\deriveoverlay{{{}}}{{{count}}}{{{height}}}{{%\n{first}{rest}}}%\n", index + 1);
        }
        Ok(Embedded { latex: block(document, &facts, &overlays), fitted, slides: count })
    }

    /// Whole frames, which reveal the document step by step.
    pub fn as_frames(
        &self,
        document: &Document,
        page: Page,
        numbering: &mut Numbering,
    ) -> Result<String, String> {
        let gauge = &Package::Ebproof.gauge().suited_to(document, page);
        let rows = lay_out(document, false, gauge, page, numbering);
        slides::frames(&rows, gauge, page, Markup { counted: self.counted }, self.templates)
    }
}
