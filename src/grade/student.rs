//! Groups the files of a class by student, and finds those that each must hand in.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::export::{Export, Owned, Person, without_suffix};
use super::files::{Content, Item, file_name, is_archive, split};
use crate::text::{nearest, quoted};

/// What is to be graded.
pub struct Assignment<'a> {
    /// If there are none, every file that `is_graded` by its name counts.
    pub required: &'a [String],
    pub is_graded: &'a dyn Fn(&Item) -> bool,
    /// Whether all files are one student's, whatever folders they are in.
    pub is_one_student: bool,
}

/// One student, or a group with one submission.
pub struct Student {
    pub people: Vec<Person>,
    pub is_late: bool,
    /// Each with the index of its item.
    pub files: Vec<(usize, Owned)>,
    /// What the names of their rows start with.
    folder: String,
}

pub struct Entry {
    pub student: usize,
    /// The index of its item, or what to say since there is none.
    pub item: Result<usize, String>,
    /// The student's other items of that name, but for uploads that a later one replaces.
    pub copies: Vec<usize>,
    /// The name that it is required by.
    pub required: Option<String>,
    pub name: String,
    /// Where its report goes, within the output folder.
    pub report: String,
}

/// Also gives the files that are nobody's.
pub fn students(
    items: &[Item],
    export: Option<&Export>,
    assignment: &Assignment,
) -> (Vec<Student>, Vec<usize>) {
    let named: Vec<_> = items.iter().map(|item| export?.owned(item)).collect();
    let listed: Vec<_> = export.into_iter().flat_map(Export::listed).collect();
    let (depth, is_named) =
        (export.map_or(0, |own| own.plain_depth), !listed.is_empty() || named.iter().any(Option::is_some));
    let is_one = export.is_none() || !is_named && is_one_student(items, depth, assignment.required);
    let sections = section_levels(items, depth, assignment.required);
    let new = |people: &[Person], folder: String| Student {
        people: people.to_vec(),
        is_late: false,
        files: Vec::new(),
        folder,
    };
    let mut students: BTreeMap<_, _> =
        listed.into_iter().map(|own| (own.clone(), new(own, own[0].in_path()))).collect();
    students.extend(is_one.then(|| (vec![Person::default()], new(&[Person::default()], String::new()))));
    let mut unowned = Vec::new();
    for (index, (item, named)) in items.iter().zip(named).enumerate() {
        let found = match named {
            Some(own) => Some((own.owners[0].in_path(), own)),
            None if is_one => Some((
                String::new(),
                Owned { parts: item.parts.clone(), ..Owned::new(vec![Person::default()], "") },
            )),
            // Beside an export, only a program is taken for a student's.
            None if is_named && !(assignment.is_graded)(item) => None,
            None => in_plain_folder(item, depth, sections, assignment),
        };
        let Some((folder, owned)) = found else {
            unowned.extend((!item.is_folder()).then_some(index));
            continue;
        };
        let student = students.entry(owned.owners.clone()).or_insert_with(|| new(&owned.owners, folder));
        student.is_late |= owned.is_late;
        student.files.extend((!item.is_folder()).then_some((index, owned)));
    }
    (students.into_values().collect(), unowned)
}

/// How many levels of folders below `depth` hold a part of the class each, as sections do, and not one student.
///
/// Such a folder has no required file itself, and those below it have several copies of one, as few students do.
fn section_levels(items: &[Item], depth: usize, required: &[String]) -> usize {
    let folders_of = |path: &String| -> Vec<&[String]> {
        let wanted: Vec<_> = path.split('/').map(str::to_owned).collect();
        items.iter().filter_map(|own| own.parts.strip_suffix(&wanted[..])).collect()
    };
    let folders = required.iter().map(folders_of).max_by_key(Vec::len).unwrap_or_default();
    let count = |length: usize| folders.iter().map(|own| own.get(..length)).collect::<BTreeSet<_>>().len();
    let has_sections = |level: &usize| {
        let is_within = |own: &&[String]| own.len() > level + 1 && !is_archive(&own[*level]);
        !folders.is_empty() && folders.iter().all(is_within) && 2 * folders.len() >= 3 * count(level + 1)
    };
    (depth..).take_while(has_sections).count()
}

/// Each folder or ZIP file is a student's. So is each program beside them, unless names are required.
fn in_plain_folder(
    item: &Item,
    top: usize,
    sections: usize,
    assignment: &Assignment,
) -> Option<(String, Owned)> {
    let depth = top + sections;
    let (name, below) = item.parts.get(depth..)?.split_first()?;
    let is_file = below.is_empty() && !item.is_folder();
    let is_own = !is_file
        || matches!(item.content, Content::Refused(_))
        || assignment.required.is_empty() && (assignment.is_graded)(item);
    let section: String = item.parts[top..depth].iter().map(|own| format!("{own}/")).collect();
    let person = Person {
        name: section + if is_file || is_archive(name) { split(name).0 } else { name },
        id: String::new(),
    };
    let parts = if is_file { vec![name.clone()] } else { below.to_vec() };
    is_own.then(|| (item.parts[..=depth].join("/"), Owned { parts, ..Owned::new(vec![person], "") }))
}

/// Whether the required files are to be found in the graded folder itself, and not in a folder for each student.
fn is_one_student(items: &[Item], depth: usize, required: &[String]) -> bool {
    let is_loose =
        |item: &Item| item.parts.len() <= depth + 1 && !item.is_folder() && !is_archive(item.name());
    let is_meant = |item: &Item| required.iter().any(|own| is_near(file_name(own), item.name()));
    let has_path = |item: &Item| {
        required
            .iter()
            .any(|own| own.contains('/') && item.parts[depth.min(item.parts.len())..].join("/") == *own)
    };
    let in_folders = items.iter().any(|own| !is_loose(own) && is_meant(own) && !has_path(own));
    !required.is_empty() && !in_folders && (items.iter().all(is_loose) || items.iter().any(is_meant))
}

/// Whether a file of this name may be meant as the one that is required.
fn is_near(required: &str, name: &str) -> bool {
    let (stem, name) = (split(required).0.to_lowercase(), name.to_lowercase());
    let has_stem = name.strip_prefix(&stem).is_some_and(|rest| !rest.starts_with(char::is_alphabetic));
    has_stem || nearest(required, [&*name]).is_some()
}

impl Student {
    /// The first of the [`Self::namesakes`] that is fit.
    pub fn find(&self, path: &str, is_fit: &dyn Fn(usize) -> bool) -> Option<usize> {
        self.namesakes(path, &[]).into_iter().map(|(item, _)| *item).find(|&item| is_fit(item))
    }

    /// The files with this name, the latest on Canvas first, and elsewhere the nearest to the top.
    /// One may have a number after its stem, unless that makes it one of the `others`.
    fn namesakes(&self, path: &str, others: &[String]) -> Vec<&(usize, Owned)> {
        let wanted: Vec<_> = path.split('/').collect();
        let Some((name, folders)) = wanted.split_last() else { return Vec::new() };
        let rank = |own: &Owned| {
            let (own_name, own_folders) = own.parts.split_last()?;
            let is_other = || others.iter().any(|other| file_name(other) == own_name);
            let number = if own_name == name {
                0
            } else {
                without_suffix(own_name).filter(|(own, _)| own == name && !is_other())?.1
            };
            let is_there = own_folders.len() >= folders.len()
                && own_folders.iter().rev().zip(folders.iter().rev()).all(|(own, other)| own == other);
            is_there.then_some((Reverse(own.upload), number != 0, own.parts.len(), Reverse(number)))
        };
        let mut found: Vec<_> = self.files.iter().filter(|(_, own)| rank(own).is_some()).collect();
        found.sort_by_key(|(_, own)| rank(own));
        found
    }

    pub fn entries(&self, student: usize, items: &[Item], assignment: &Assignment) -> Vec<Entry> {
        let entry = |item, required, name| Entry {
            student,
            item,
            copies: Vec::new(),
            required,
            name,
            report: String::new(),
        };
        if assignment.required.is_empty() {
            // What cannot be opened gets a row, so that its student is not forgotten.
            let counts =
                |item: &Item| (assignment.is_graded)(item) || matches!(item.content, Content::Refused(_));
            let files = self.files.iter().filter(|(item, _)| counts(&items[*item]));
            return files.map(|&(item, _)| entry(Ok(item), None, items[item].path())).collect();
        }
        let required = |path: &String| match self.namesakes(path, assignment.required).split_first() {
            Some(((item, first), others)) => Entry {
                copies: others
                    .iter()
                    .filter(|(_, own)| own.upload == first.upload)
                    .map(|(item, _)| *item)
                    .collect(),
                ..entry(Ok(*item), Some(path.clone()), items[*item].path())
            },
            None => {
                let name =
                    if self.folder.is_empty() { path.clone() } else { format!("{}/{path}", self.folder) };
                entry(Err(self.why_missing(path, items, assignment.required)), Some(path.clone()), name)
            }
        };
        assignment.required.iter().map(required).collect()
    }

    fn why_missing(&self, path: &str, items: &[Item], required: &[String]) -> String {
        let (name, extension) = (file_name(path), split(path).1);
        let taken: Vec<_> =
            required.iter().flat_map(|own| self.namesakes(own, required)).map(|(item, _)| item).collect();
        let others = self
            .files
            .iter()
            .filter(|(item, _)| !taken.contains(&item))
            .filter_map(|(_, own)| own.parts.last());
        let near = others
            .clone()
            .filter(|own| is_near(name, own))
            .min_by_key(|own| strsim::osa_distance(&own.to_lowercase(), name));
        let refusal = self.files.iter().find_map(|&(item, _)| match &items[item].content {
            Content::Refused(cause) => Some(format!("{}: {cause}", quoted(items[item].name()))),
            _ => None,
        });
        let hint = match (near.or(others.clone().find(|own| split(own).1 == extension)), refusal) {
            (_, Some(refusal)) => format!("; {refusal}"),
            (Some(near), _) if near == name => {
                format!("; there is a {}, but in another folder", quoted(near))
            }
            (Some(near), _) => format!("; there is {}, but the name must be exactly that", quoted(near)),
            _ => String::new(),
        };
        format!("{} is missing{hint}", quoted(path))
    }
}
