//! The prose of a Markdown document, as HTML.

use std::ops::Range;

use pulldown_cmark::{Event, Tag, TagEnd};

use super::headings::{FrontMatter, add_anchors};
use super::maths::Maths;
use super::{Markdown, Part};
use crate::handout::{Fault, Lines, splice};
use crate::render::escape;

pub struct Page {
    pub title: Option<String>,
    pub body: String,
    pub warnings: Vec<Fault>,
}

/// Where the address of each `<img>` is.
pub fn sources(html: &str) -> Vec<Range<usize>> {
    let lower = html.to_ascii_lowercase();
    let source = |(start, _)| {
        let tag = lower[start..].split('>').next()?;
        let (name, _) =
            tag.match_indices("src=").find(|&(at, _)| tag[..at].ends_with(char::is_whitespace))?;
        let value = start + name + "src=".len();
        let quote = html[value..].chars().next().filter(|quote| ['"', '\''].contains(quote));
        let value = value + usize::from(quote.is_some());
        let is_end = |end: char| quote.map_or(end.is_whitespace() || end == '>', |quote| end == quote);
        Some(value..value + html[value..].find(is_end)?)
    };
    let mut end = 0;
    let found = lower.match_indices("<img").filter_map(source);
    found.filter(|range: &Range<usize>| std::mem::replace(&mut end, range.end) <= range.start).collect()
}

impl Markdown<'_> {
    /// `embed` gives the address that an image gets in the page.
    pub fn into_page(self, expansions: Vec<String>, embed: impl Fn(&str) -> String) -> Page {
        let (mut expansions, mut maths) = (expansions.into_iter(), Maths::default());
        let (mut lines, mut warnings) = (Lines::new(self.text), Vec::new());
        let (mut front, mut is_in_front) = (String::new(), false);
        let mut events = Vec::new();
        let embedded =
            |html: &str| splice(html, sources(html).into_iter().map(|at| (at.clone(), embed(&html[at]))));
        for part in self.parts {
            let Part::Prose { event, range } = part else {
                events.push(Event::Html(expansions.next().unwrap_or_default().into()));
                continue;
            };
            let is_display = matches!(event, Event::DisplayMath(_));
            events.push(match event {
                Event::Start(Tag::MetadataBlock(_)) | Event::End(TagEnd::MetadataBlock(_)) => {
                    is_in_front = !is_in_front;
                    event
                }
                Event::Text(text) if is_in_front => {
                    front += &text;
                    continue;
                }
                Event::Start(Tag::Image { link_type, dest_url, title, id }) => {
                    Event::Start(Tag::Image { link_type, dest_url: embed(&dest_url).into(), title, id })
                }
                Event::Html(html) => Event::Html(embedded(&html).into()),
                Event::InlineHtml(html) => Event::InlineHtml(embedded(&html).into()),
                // As in Pandoc, `$5/$6` is about money.
                Event::InlineMath(_)
                    if self.text[range.end..].starts_with(|next: char| next.is_ascii_digit()) =>
                {
                    Event::Text(self.text[range].into())
                }
                Event::InlineMath(ref latex) | Event::DisplayMath(ref latex) => {
                    match maths.convert(latex, is_display) {
                        Ok(mathml) => Event::InlineHtml(mathml.into()),
                        Err(cause) => {
                            let message = format!("this formula is shown as it was typed: {cause}");
                            warnings.push(Fault { line: lines.at(range.start), message });
                            let [open, close] = if is_display { [r"\[", r"\]"] } else { [r"\(", r"\)"] };
                            Event::InlineHtml(
                                format!("<span class=\"math\">{open}{}{close}</span>", escape(latex)).into(),
                            )
                        }
                    }
                }
                event => event,
            });
        }
        let front = FrontMatter::read(&front).unwrap_or_else(|cause| {
            warnings.push(Fault { line: 1, message: format!("the front matter is left out: {cause}") });
            FrontMatter::default()
        });
        let first_heading = add_anchors(&mut events);
        let mut body = front.header(first_heading.as_deref());
        pulldown_cmark::html::push_html(&mut body, events.into_iter());
        Page { title: front.title.or(first_heading), body, warnings }
    }
}

impl FrontMatter {
    /// A title that the first heading repeats is not shown twice.
    fn header(&self, first_heading: Option<&str>) -> String {
        let title = self.title.iter().filter(|&title| Some(title.as_str()) != first_heading);
        let title = title.map(|title| format!("<h1>{}</h1>\n", escape(title)));
        let lines: String =
            title.chain(self.details.iter().map(|line| format!("<p>{}</p>\n", escape(line)))).collect();
        if lines.is_empty() { lines } else { format!("<header>\n{lines}</header>\n") }
    }
}
