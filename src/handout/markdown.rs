//! Finds the fenced blocks tagged `derive` in a Markdown document, and turns the rest into HTML.

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use super::{Block, Fault, Lines, with_plain_line_ends};

pub struct Markdown<'a> {
    /// `None` is the place of the next block.
    events: Vec<Option<Event<'a>>>,
    pub blocks: Vec<Block>,
}

/// The document with the line ends that the parser knows.
pub fn prepared(text: &str) -> String {
    with_plain_line_ends(text)
}

impl<'a> Markdown<'a> {
    pub fn read(text: &'a str) -> Result<Self, Fault> {
        let options = Options::ENABLE_TABLES
            | Options::ENABLE_FOOTNOTES
            | Options::ENABLE_STRIKETHROUGH
            | Options::ENABLE_YAML_STYLE_METADATA_BLOCKS;
        let (mut parser, mut lines) = (Parser::new_ext(text, options).into_offset_iter(), Lines::new(text));
        let mut markdown = Self { events: Vec::new(), blocks: Vec::new() };
        while let Some((event, range)) = parser.next() {
            let Some(mut content) = after_tag(&event) else {
                markdown.events.push(Some(event));
                continue;
            };
            while let Some((Event::Text(part), _)) = parser.next() {
                content += &part;
            }
            let line = lines.at(range.start);
            if !is_closed(text, range.clone()) {
                return Err(Fault { line, message: "this derive block is never closed".to_owned() });
            }
            // A page has no fixed width.
            markdown.blocks.push(Block::new(range, line, &content, f32::MAX));
            markdown.events.push(None);
        }
        Ok(markdown)
    }

    /// The text of the first heading.
    pub fn title(&self) -> Option<String> {
        let heading = self
            .events
            .iter()
            .flatten()
            .skip_while(|event| !matches!(event, Event::Start(Tag::Heading { .. })));
        let words = heading.take_while(|event| !matches!(event, Event::End(TagEnd::Heading(_)))).filter_map(
            |event| match event {
                Event::Text(text) | Event::Code(text) => Some(&**text),
                _ => None,
            },
        );
        Some(words.collect::<String>()).filter(|title| !title.is_empty())
    }

    /// `embed` gives the address that an image gets in the page.
    pub fn into_html(
        self,
        expansions: Vec<String>,
        embed: impl Fn(&str) -> Result<String, String>,
    ) -> Result<String, String> {
        let mut expansions = expansions.into_iter();
        let events = self.events.into_iter().map(|event| match event {
            None => Ok(Event::Html(expansions.next().unwrap_or_default().into())),
            Some(Event::Start(Tag::Image { link_type, dest_url, title, id })) => {
                Ok(Event::Start(Tag::Image { link_type, dest_url: embed(&dest_url)?.into(), title, id }))
            }
            Some(event) => Ok(event),
        });
        let mut html = String::new();
        pulldown_cmark::html::push_html(&mut html, events.collect::<Result<Vec<_>, String>>()?.into_iter());
        Ok(html)
    }
}

/// The rest of the opening line, if the event opens a derive block.
fn after_tag(event: &Event) -> Option<String> {
    let Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) = event else { return None };
    let rest = info
        .strip_prefix("derive")
        .filter(|rest| rest.is_empty() || rest.starts_with(char::is_whitespace))?;
    Some(format!("{rest}\n"))
}

/// Markdown lets a fence run to the end of the document, which would swallow the prose after it.
fn is_closed(text: &str, range: Range<usize>) -> bool {
    text[range]
        .trim_end()
        .rsplit_once('\n')
        .is_some_and(|(_, last)| last.ends_with("```") || last.ends_with("~~~"))
}
