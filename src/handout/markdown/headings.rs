//! The anchors of headings, and the front matter that heads a page.

use pulldown_cmark::{Event, Tag, TagEnd};
use rustc_hash::FxHashSet;
use yaml_rust2::{Yaml, YamlLoader};

#[derive(Default)]
pub struct FrontMatter {
    pub title: Option<String>,
    /// The subtitle, the authors and the date.
    pub details: Vec<String>,
}

impl FrontMatter {
    pub fn read(yaml: &str) -> Result<Self, String> {
        fn words(value: &Yaml) -> Option<String> {
            match value {
                Yaml::String(text) | Yaml::Real(text) => Some(text.clone()),
                Yaml::Integer(number) => Some(number.to_string()),
                Yaml::Array(items) => Some(items.iter().filter_map(words).collect::<Vec<_>>().join(", ")),
                Yaml::Hash(_) => words(&value["name"]),
                _ => None,
            }
        }
        // A few aliases can stand for more than memory holds.
        if yaml.matches(" *").count() + yaml.matches(",*").count() + yaml.matches("[*").count() > 16 {
            return Err("it has too many aliases".to_owned());
        }
        let documents = YamlLoader::load_from_str(yaml).map_err(|error| error.info().to_owned())?;
        let field = |name: &str| words(&documents.first()?[name]).filter(|text| !text.is_empty());
        Ok(Self {
            title: field("title"),
            details: ["subtitle", "author", "authors", "date"].into_iter().filter_map(field).collect(),
        })
    }
}

/// Gives each heading the anchor that GitHub would, or the one after it as `{#name}`. Returns the first one's text.
pub fn add_anchors(events: &mut [Event]) -> Option<String> {
    let (mut taken, mut first) = (FxHashSet::default(), None);
    for start in 0..events.len() {
        let (Event::Start(Tag::Heading { id, .. }), rest) = events[start..].split_first_mut()? else {
            continue;
        };
        let length = rest.iter().position(|event| matches!(event, Event::End(TagEnd::Heading(_))))?;
        let mut own = None;
        if let Some(Event::Text(last)) = rest[..length].last_mut()
            && let Some((before, name)) = last.strip_suffix('}').and_then(|text| text.rsplit_once("{#"))
        {
            own = Some(name.split(' ').next().unwrap_or_default().to_owned());
            *last = before.trim_end().to_owned().into();
        }
        let words = rest[..length].iter().filter_map(|event| match event {
            Event::Text(text) | Event::Code(text) | Event::InlineMath(text) => Some(&**text),
            _ => None,
        });
        let text: String = words.collect();
        let kept = text.chars().filter(|&character| character.is_alphanumeric() || " -_".contains(character));
        let stem = own.unwrap_or_else(|| kept.collect::<String>().to_lowercase().replace(' ', "-"));
        let mut names = std::iter::once(stem.clone()).chain((1..).map(|count| format!("{stem}-{count}")));
        *id = names.find(|name| taken.insert(name.clone())).map(Into::into);
        first.get_or_insert(text);
    }
    first.filter(|text| !text.is_empty())
}
