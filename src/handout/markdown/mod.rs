//! Finds the fenced blocks tagged `derive` in a Markdown document, and turns the rest into HTML.

mod headings;
mod maths;
mod page;

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag};

use super::{Block, Fault, Lines};

pub struct Markdown<'a> {
    parts: Vec<Part<'a>>,
    pub blocks: Vec<Block>,
    text: &'a str,
}

enum Part<'a> {
    /// The place of the next block.
    Block,
    Prose {
        event: Event<'a>,
        range: Range<usize>,
    },
}

/// The document with the line ends that the parser knows. Every byte keeps its place.
pub fn prepared(text: &str) -> String {
    text.split("\r\n").map(|part| part.replace('\r', "\n")).collect::<Vec<_>>().join("\r\n")
}

impl<'a> Markdown<'a> {
    pub fn read(text: &'a str) -> Result<Self, Fault> {
        let options = Options::ENABLE_TABLES
            | Options::ENABLE_FOOTNOTES
            | Options::ENABLE_STRIKETHROUGH
            | Options::ENABLE_MATH
            | Options::ENABLE_YAML_STYLE_METADATA_BLOCKS;
        let (mut parser, mut lines) = (Parser::new_ext(text, options).into_offset_iter(), Lines::new(text));
        let mut markdown = Self { parts: Vec::new(), blocks: Vec::new(), text };
        while let Some((event, range)) = parser.next() {
            let Some(mut content) = after_tag(&event) else {
                markdown.parts.push(Part::Prose { event, range });
                continue;
            };
            while let Some((Event::Text(part), _)) = parser.next() {
                content += &part;
            }
            let (line, end) = (lines.at(range.start), range.start + text[range.clone()].trim_end().len());
            if !is_closed(&text[range.start..end]) {
                return Err(Fault { line, message: "this derive block is never closed".to_owned() });
            }
            markdown.blocks.push(Block::new(range.start..end, line, &content));
            markdown.parts.push(Part::Block);
        }
        Ok(markdown)
    }

    fn events(&self) -> impl Iterator<Item = &Event<'a>> {
        self.parts
            .iter()
            .filter_map(|part| if let Part::Prose { event, .. } = part { Some(event) } else { None })
    }

    /// The address of each image.
    pub fn images(&self) -> Vec<&str> {
        let addresses = self.events().flat_map(|event| match event {
            Event::Start(Tag::Image { dest_url, .. }) => vec![&**dest_url],
            Event::Html(html) | Event::InlineHtml(html) => {
                page::sources(html).into_iter().map(|range| &html[range]).collect()
            }
            _ => Vec::new(),
        });
        addresses.collect()
    }
}

/// The rest of the opening line, if the event opens a derive block. Pandoc and MyST put the tag in braces.
fn after_tag(event: &Event) -> Option<String> {
    let Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) = event else { return None };
    let rest = match info.strip_prefix('{').and_then(|inside| inside.split_once('}')) {
        Some((inside, rest)) => {
            inside.split(' ').any(|word| matches!(word, "derive" | ".derive")).then_some(rest)
        }
        None => info
            .strip_prefix("derive")
            .filter(|rest| rest.is_empty() || rest.starts_with(char::is_whitespace)),
    };
    Some(format!("{}\n", rest?))
}

/// Markdown lets a fence run to the end of the document, which would swallow the prose after it.
fn is_closed(block: &str) -> bool {
    block.rsplit_once('\n').is_some_and(|(_, last)| last.ends_with("```") || last.ends_with("~~~"))
}
