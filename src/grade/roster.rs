//! The students of a class, which of their files count, and the names of those and of their reports.

use std::collections::{BTreeMap, BTreeSet};

use super::export::{Export, METADATA};
use super::files::{Item, is_interface};
use super::paths;
use super::skipped::Skipped;
use super::student::{Assignment, Entry, Student, students};
use crate::text::quoted;

pub struct Roster {
    pub items: Vec<Item>,
    /// Sorted by name.
    pub students: Vec<Student>,
    /// Sorted by path.
    pub entries: Vec<Entry>,
    pub skipped: Vec<Skipped>,
    /// The interfaces that are nobody's.
    shared: Vec<usize>,
}

impl Roster {
    /// `roots` are the paths that the command names. `is_packed` if that is one ZIP file.
    pub fn new(
        mut items: Vec<Item>,
        roots: &[Vec<String>],
        is_packed: bool,
        assignment: &Assignment,
        read: &dyn Fn(&Item) -> Result<String, String>,
    ) -> Result<Self, String> {
        items.sort_by(|first, second| first.parts.cmp(&second.parts));
        let export =
            if assignment.is_one_student { None } else { Some(Export::new(&items, roots, is_packed, read)?) };
        let (students, unowned) = students(&items, export.as_ref(), assignment);
        let mut entries: Vec<_> = students
            .iter()
            .enumerate()
            .flat_map(|(index, own)| own.entries(index, &items, assignment))
            .collect();
        name_apart(&mut entries);
        let graded: BTreeSet<_> = entries.iter().filter_map(|own| own.item.as_ref().ok()).collect();
        let has_graded: BTreeSet<_> =
            entries.iter().filter(|own| own.item.is_ok()).map(|own| own.student).collect();
        let lacks: BTreeSet<_> =
            entries.iter().filter(|own| own.item.is_err()).map(|own| own.student).collect();
        let owned = students.iter().enumerate().flat_map(|(index, own)| {
            let is_wanting = lacks.contains(&index) || !has_graded.contains(&index);
            own.files.iter().map(move |(item, _)| (*item, is_wanting))
        });
        let others =
            owned.chain(unowned.iter().map(|&item| (item, false))).filter(|(item, _)| !graded.contains(item));
        let others =
            others.filter(|&(own, _)| !is_interface(items[own].name()) && items[own].name() != METADATA);
        let rivals: BTreeMap<_, _> =
            entries.iter().flat_map(|own| own.copies.iter().map(|&copy| (copy, &own.name))).collect();
        let skip = |(item, is_wanting)| match rivals.get(&item) {
            Some(rival) => Skipped::copy(&items[item], rival),
            None => Skipped::new(&items[item], is_wanting, assignment.is_graded),
        };
        let mut skipped: Vec<_> = others.map(skip).collect();
        skipped.sort_by(|first, second| {
            (first.mistake.is_none(), &first.name).cmp(&(second.mistake.is_none(), &second.name))
        });
        let shared = unowned.into_iter().filter(|&own| is_interface(items[own].name())).collect();
        Ok(Self { items, students, entries, skipped, shared })
    }

    /// Tells a student which of several files of one name counts.
    pub fn copies_in_words(&self, entry: &Entry) -> Option<String> {
        let copy = quoted(&self.items[*entry.copies.first()?].path());
        Some(format!("there is also {copy}, but only {} is graded; hand in one copy", quoted(&entry.name)))
    }

    /// The student's own interface of one of these names, or else one that is nobody's and lies beside the program.
    pub fn interface(&self, entry: &Entry, names: &[String]) -> Option<(String, &Item)> {
        let folder = |item: usize| self.items[item].parts.split_last().map(|(_, own)| own);
        let (student, beside) = (&self.students[entry.student], folder(*entry.item.as_ref().ok()?));
        let own =
            |name: &String, is_beside: bool| student.find(name, &|item| !is_beside || folder(item) == beside);
        let shared = |name: &String| {
            self.shared.iter().copied().find(|&own| self.items[own].name() == name && folder(own) == beside)
        };
        let first = |way: &dyn Fn(&String) -> Option<usize>| {
            names.iter().find_map(|name| Some((name.clone(), &self.items[way(name)?])))
        };
        first(&|name| own(name, true)).or_else(|| first(&|name| own(name, false))).or_else(|| first(&shared))
    }
}

/// Sorts the entries, and gives each a name and a report that no other has.
fn name_apart(entries: &mut [Entry]) {
    // A file that is there keeps its name, even if another student calls themselves after its folder.
    entries.sort_by_cached_key(|entry| {
        (entry.name.split('/').map(str::to_owned).collect::<Vec<_>>(), entry.item.is_err())
    });

    let mut names = BTreeSet::new();
    for entry in entries.iter_mut() {
        entry.name = paths::unused(&entry.name, &mut names, str::to_owned);
    }

    let reports = paths::of_reports(entries.iter().map(|entry| entry.name.as_str()));
    entries.iter_mut().zip(reports).for_each(|(entry, report)| entry.report = report);
}
