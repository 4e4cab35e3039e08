//! Whose each file is, in the exports of Canvas, Moodle and Gradescope and in plain folders.

use std::collections::{BTreeMap, BTreeSet};

use yaml_rust2::{Yaml, YamlLoader};

use super::files::{Item, is_archive, part, split};

pub const METADATA: &str = "submission_metadata.yml";
const MOODLE_MARK: &str = "_assignsubmission_";

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Person {
    pub name: String,
    pub id: String,
}

impl Person {
    /// Tells namesakes apart.
    pub fn in_path(&self) -> String {
        if self.id.is_empty() { self.name.clone() } else { format!("{}_{}", self.name, self.id) }
    }
}

/// An item as its student handed it in.
pub struct Owned {
    /// Several, for the work of a group.
    pub owners: Vec<Person>,
    /// Its path as the student had it. Empty for the student's own folder.
    pub parts: Vec<String>,
    pub is_late: bool,
    /// Canvas numbers its uploads, and keeps the earlier ones.
    pub upload: Option<u64>,
}

pub struct Export {
    /// The folders in which an export may start: those that are graded, and what they only wrap.
    tops: BTreeSet<Vec<String>>,
    /// By the path of a submission's folder.
    submitters: BTreeMap<Vec<String>, Vec<Person>>,
    /// The depth of the students' own folders, if no course site has named them.
    pub plain_depth: usize,
}

impl Export {
    pub fn new(
        items: &[Item],
        roots: &[Vec<String>],
        is_packed: bool,
        read: &dyn Fn(&Item) -> Result<String, String>,
    ) -> Result<Self, String> {
        let (mut tops, mut plain_depth) = (BTreeSet::from([Vec::new()]), 0);
        for root in roots {
            let mut top = root.clone();
            while let Some(only) = only_folder(items, &top) {
                tops.insert(top.clone());
                top.push(only);
                // A ZIP file of a folder of folders is that folder.
                let has_folders =
                    items.iter().any(|own| own.parts.len() > top.len() + usize::from(!own.is_folder()));
                plain_depth = if is_packed && top.len() == 1 && has_folders { 1 } else { plain_depth };
            }
            tops.insert(top);
        }
        let mut submitters = BTreeMap::new();
        for item in items
            .iter()
            .filter(|own| own.name() == METADATA && tops.contains(&own.parts[..own.parts.len() - 1]))
        {
            let listed = read(item)
                .and_then(|text| listed(&text))
                .map_err(|cause| format!("{}: {cause}", item.path()))?;
            submitters.extend(
                listed.into_iter().map(|(folder, people)| {
                    ([&item.parts[..item.parts.len() - 1], &[folder]].concat(), people)
                }),
            );
        }
        Ok(Self { tops, submitters, plain_depth })
    }

    /// Everyone whom the export lists, whether or not they have a file.
    pub fn listed(&self) -> impl Iterator<Item = &Vec<Person>> {
        self.submitters.values()
    }

    /// `None` unless a course site has named the item.
    pub fn owned(&self, item: &Item) -> Option<Owned> {
        (0..item.parts.len()).find_map(|depth| {
            let (name, below) = (&item.parts[depth], &item.parts[depth + 1..]);
            let gradescope = || Some(Owned::new(self.submitters.get(&item.parts[..=depth])?.clone(), ""));
            let is_file = below.is_empty() && !item.is_folder() || is_archive(name);
            let canvas = || canvas(name).filter(|_| is_file && self.tops.contains(&item.parts[..depth]));
            let mut owned = gradescope().or_else(|| moodle(name)).or_else(canvas)?;
            owned.parts.extend_from_slice(below);
            Some(owned)
        })
    }
}

impl Owned {
    pub fn new(owners: Vec<Person>, name: &str) -> Self {
        Self {
            owners,
            parts: Vec::from_iter((!name.is_empty()).then(|| name.to_owned())),
            is_late: false,
            upload: None,
        }
    }
}

fn only_folder(items: &[Item], within: &[String]) -> Option<String> {
    let mut inside =
        items.iter().filter_map(|own| Some((own, own.parts.strip_prefix(within)?.split_first()?)));
    let (_, (first, _)) = inside.clone().next()?;
    inside
        .all(|(item, (name, below))| name == first && (item.is_folder() || !below.is_empty()))
        .then(|| first.clone())
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// `NAME_USERID_FILEID_task.xi`, with `LATE_` after the name. What was typed into the site is `NAME_USERID_text.html`.
fn canvas(file: &str) -> Option<Owned> {
    let fields: Vec<_> = file.split('_').collect();
    let ids_from = |at: usize| match fields[at..] {
        [id, "text.html" | "link.html"] if is_number(id) => Some((at, None, at + 1)),
        [id, upload, _, ..] if is_number(id) && is_number(upload) => Some((at, upload.parse().ok(), at + 2)),
        _ => None,
    };
    // The 3 of `group_3_5012_88104_task.xi` belongs to the name. The 1 of `ann_5012_88104_1_task.xi` belongs to the file.
    let is_short = |field: &&str| field.len() < 3;
    let ends_name = |at: usize| {
        is_short(&fields[at]) && ids_from(at + 1).is_some() && !fields[at + 1..at + 3].iter().any(is_short)
    };
    let (at, upload, rest) = (1..fields.len()).filter(|&at| !ends_name(at)).find_map(ids_from)?;
    let is_late = at > 1 && fields[at - 1].eq_ignore_ascii_case("late");
    let person = Person { name: fields[..at - usize::from(is_late)].join("_"), id: fields[at].to_owned() };
    Some(Owned { is_late, upload, ..Owned::new(vec![person], &fields[rest..].join("_")) })
}

/// `NAME_ID_assignsubmission_file_`, as a folder or before the name of a file.
fn moodle(name: &str) -> Option<Owned> {
    let (person, rest) = name.split_once(MOODLE_MARK)?;
    let (name, id) = person.rsplit_once('_').filter(|(_, id)| is_number(id))?;
    let rest = ["file", "onlinetext"].iter().find_map(|kind| rest.strip_prefix(kind)).unwrap_or(rest);
    Some(Owned::new(
        vec![Person { name: name.to_owned(), id: id.to_owned() }],
        rest.strip_prefix('_').unwrap_or(rest),
    ))
}

/// Each folder of Gradescope's, with its submitters.
fn listed(metadata: &str) -> Result<Vec<(String, Vec<Person>)>, String> {
    let documents =
        YamlLoader::load_from_str(metadata).map_err(|error| format!("this is not YAML: {error}"))?;
    let text = |value: &Yaml| match value {
        Yaml::String(own) | Yaml::Real(own) => part(own),
        Yaml::Integer(own) => own.to_string(),
        _ => String::new(),
    };
    let submission = |(folder, facts): (&Yaml, &Yaml)| {
        let people = facts[":submitters"].as_vec().into_iter().flatten();
        let mut people: Vec<_> =
            people.map(|own| Person { name: text(&own[":name"]), id: text(&own[":sid"]) }).collect();
        people.extend(people.is_empty().then(|| Person { name: text(folder), id: String::new() }));
        (text(folder), people)
    };
    Ok(documents.iter().filter_map(Yaml::as_hash).flatten().map(submission).collect())
}

/// A name without the `-1` that Canvas gives a file that is handed in again, and that number.
pub fn without_suffix(name: &str) -> Option<(String, u32)> {
    let (stem, _) = split(name);
    let (first, number) = stem.rsplit_once('-').filter(|(_, number)| is_number(number))?;
    Some((format!("{first}{}", &name[stem.len()..]), number.parse().ok()?))
}
