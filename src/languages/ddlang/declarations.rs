//! Which declarations a program sees: its own, then those of `--with`, then the course's. The first of a name counts.

use rustc_hash::{FxHashMap, FxHashSet};

use super::syntax::{
    Definition, ExprKind, Group, Head, Item, Module, Name, StmtKind, Tree, TypeDeclaration, TypeKind,
};
use crate::derivation::{Term, Terms};

/// These may be declared once for each type.
const OVERLOADED: [&str; 3] = ["copy", "destroy", "empty"];

#[derive(Clone, Copy)]
pub struct TypeEntry<'a> {
    pub syntax: &'a TypeDeclaration,
    /// The `implement` that it is the representation of, or stands in for.
    pub sealed_by: Option<&'a Module>,
    pub is_own: bool,
}

#[derive(Clone, Copy)]
pub struct HeadEntry<'a> {
    pub head: &'a Head,
    /// The type whose `spec` or `implement` holds it.
    module: Option<Term>,
    pub is_own: bool,
}

#[derive(Default)]
pub struct Declarations<'a> {
    pub types: Vec<TypeEntry<'a>>,
    /// Without the routines that implement a prototype.
    pub heads: Vec<HeadEntry<'a>>,
    pub specs: FxHashMap<Term, &'a Module>,
    /// Of the scripts that this one continues.
    pub variables: Vec<(Name, &'a Group)>,
    taken: FxHashSet<Key>,
}

/// A routine's name, with the type that tells it from others of that name.
pub type Key = (Term, Option<Term>);

/// The names that files call and that they use as types.
#[derive(Default)]
pub struct Mentions {
    calls: FxHashSet<Term>,
    types: FxHashSet<Term>,
}

impl Mentions {
    pub fn of(tree: &Tree) -> Self {
        let in_expressions = tree.exprs.values().filter_map(|e| match &e.kind {
            ExprKind::Call(call) | ExprKind::Infix(call) => Some(call.name.term),
            _ => None,
        });
        let in_statements = tree
            .stmts
            .values()
            .filter_map(|s| if let StmtKind::Call(call) = &s.kind { Some(call.name.term) } else { None });
        let types = tree
            .types
            .values()
            .filter_map(|ty| if let TypeKind::Named(name, _) = ty.kind { Some(name.term) } else { None });
        Self { calls: in_expressions.chain(in_statements).collect(), types: types.collect() }
    }
}

pub fn key(head: &Head, tree: &Tree, terms: &Terms) -> Key {
    let first = head.groups().next().filter(|_| OVERLOADED.contains(&terms.text(head.name.term)));
    let owner = first.and_then(|group| {
        if let TypeKind::Named(name, _) = tree.types[group.ty].kind { Some(name.term) } else { None }
    });
    (head.name.term, owner)
}

impl Module {
    pub fn prototype(&self, name: Term) -> Option<&Head> {
        self.items.iter().filter_map(Item::head).find(|head| head.name.term == name)
    }

    pub fn types(&self) -> impl Iterator<Item = &TypeDeclaration> {
        self.items
            .iter()
            .filter_map(|item| if let Item::Type(declaration) = item { Some(declaration) } else { None })
    }

    pub fn representation(&self) -> Option<&TypeDeclaration> {
        self.types().find(|declaration| declaration.name.term == self.header.name.term)
    }
}

fn constants(declaration: &TypeDeclaration) -> &[Name] {
    if let Definition::Enumeration(constants) = &declaration.definition { constants } else { &[] }
}

fn types_of(items: &[Item], is_own: bool) -> Vec<TypeEntry<'_>> {
    let implemented = items.iter().filter_map(|item| {
        if let Item::Implement(module) = item { Some(module.header.name.term) } else { None }
    });
    let (mut implemented, mut types) = (implemented.collect::<FxHashSet<_>>(), Vec::new());
    for item in items {
        let entry = |syntax, sealed_by| TypeEntry { syntax, sealed_by, is_own };
        match item {
            Item::Type(syntax) => types.push(entry(syntax, None)),
            Item::Spec(module) if !implemented.remove(&module.header.name.term) => {
                types.push(entry(&module.header, None))
            }
            Item::Implement(module) => {
                let representation = module.representation();
                types.extend(representation.is_none().then(|| entry(&module.header, Some(module))));
                let seal = |syntax: &TypeDeclaration| {
                    representation.filter(|own| own.span == syntax.span).map(|_| module)
                };
                types.extend(module.types().map(|syntax| entry(syntax, seal(syntax))));
            }
            _ => {}
        }
    }
    types
}

impl<'a> Declarations<'a> {
    /// `files` are those of `--with`, and a later one replaces what an earlier one declares.
    pub fn new(own: &'a [Item], files: &'a [Vec<Item>], tree: &'a Tree, terms: &Terms) -> Self {
        let mut all = Self::default();
        let layers = || std::iter::once(own).chain(files.iter().rev().map(Vec::as_slice)).enumerate();
        let mut plain = FxHashSet::default();
        for (level, items) in layers() {
            for item in items {
                if let Item::Spec(module) = item
                    && !plain.contains(&module.header.name.term)
                {
                    all.specs.entry(module.header.name.term).or_insert(module);
                }
            }
            let known: FxHashSet<_> = all.types.iter().map(|entry| entry.syntax.name.term).collect();
            let new: Vec<_> = types_of(items, level == 0)
                .into_iter()
                .filter(|entry| !known.contains(&entry.syntax.name.term))
                .collect();
            plain.extend(
                new.iter().filter(|entry| entry.sealed_by.is_none()).map(|entry| entry.syntax.name.term),
            );
            all.types.splice(..0, new);
        }
        for (level, items) in layers() {
            let heads = all.heads_of(items, level == 0).into_iter();
            let new: Vec<_> =
                heads.filter(|entry| !all.taken.contains(&key(entry.head, tree, terms))).collect();
            all.taken.extend(new.iter().map(|entry| key(entry.head, tree, terms)));
            all.heads.splice(..0, new);
        }
        let mut declared = FxHashSet::default();
        for (level, items) in layers() {
            let scripts = items.iter().filter_map(|item| {
                if let Item::Script(_, block) = item { Some(&block.statements) } else { None }
            });
            let groups = scripts.flatten().filter_map(|&s| tree.variables(s));
            let given = items
                .iter()
                .filter_map(|item| if let Item::Variables(group) = item { Some(group) } else { None });
            let variables =
                groups.chain(given).flat_map(|group| group.names.iter().map(move |&name| (name, group)));
            let new: Vec<_> = variables.filter(|(name, _)| declared.insert(name.term) && level > 0).collect();
            all.variables.splice(..0, new);
        }
        all
    }

    fn heads_of(&self, items: &'a [Item], is_own: bool) -> Vec<HeadEntry<'a>> {
        let mut heads = Vec::new();
        for item in items {
            let (Item::Spec(module) | Item::Implement(module)) = item else {
                heads.extend(item.head().map(|head| HeadEntry { head, module: None, is_own }));
                continue;
            };
            let (name, inner) = (module.header.name.term, module.items.iter().filter_map(Item::head));
            let spec = self.specs.get(&name);
            let counts = |head: &&Head| match item {
                Item::Spec(_) => is_own || spec.is_some_and(|spec| spec.span == module.span),
                _ => spec.is_none_or(|spec| spec.prototype(head.name.term).is_none()),
            };
            heads.extend(inner.filter(counts).map(|head| HeadEntry { head, module: Some(name), is_own }));
        }
        heads
    }

    /// Adds only what is mentioned, so that π stays short.
    pub fn add_library(&mut self, library: &'a [Item], mentions: &Mentions, tree: &Tree, terms: &Terms) {
        let offered = types_of(library, false);
        let mut heads = Vec::new();
        for item in library {
            let (module, items) = match item {
                Item::Spec(module) => (Some(module.header.name.term), &module.items[..]),
                item => (None, std::slice::from_ref(item)),
            };
            heads.extend(items.iter().filter_map(Item::head).map(|head| HeadEntry {
                head,
                module,
                is_own: false,
            }));
        }
        let parts = |declaration: &TypeDeclaration| match &declaration.definition {
            Definition::Synonym(ty) => tree.names_in(*ty),
            Definition::Tuple(groups) => groups.iter().flat_map(|group| tree.names_in(group.ty)).collect(),
            _ => Vec::new(),
        };
        // The course's operations go on working for a type that the program implements, but not for one that it replaces.
        let is_replaced = |entry: &&TypeEntry| {
            self.types.iter().any(|own| {
                let is_implemented = own.sealed_by.is_some_and(|module| {
                    module.header.parameters.len() == entry.syntax.parameters.len()
                        && !self.specs.contains_key(&own.syntax.name.term)
                });
                own.syntax.name.term == entry.syntax.name.term && !is_implemented
                    || constants(entry.syntax)
                        .iter()
                        .any(|one| constants(own.syntax).iter().any(|other| one.term == other.term))
            })
        };
        let mut gone: FxHashSet<_> =
            offered.iter().filter(is_replaced).map(|entry| entry.syntax.name.term).collect();
        for entry in &offered {
            gone.extend(
                parts(entry.syntax).iter().any(|name| gone.contains(name)).then_some(entry.syntax.name.term),
            );
        }
        let names_in = |entry: &HeadEntry| {
            entry.head.groups().flat_map(|group| tree.names_in(group.ty)).collect::<Vec<_>>()
        };
        heads.retain(|entry| {
            let is_taken = self.taken.contains(&key(entry.head, tree, terms))
                || self.taken.contains(&(entry.head.name.term, None));
            mentions.calls.contains(&entry.head.name.term)
                && !is_taken
                && !names_in(entry).iter().any(|name| gone.contains(name))
        });
        let is_overloaded = |entry: &HeadEntry| key(entry.head, tree, terms).1.is_some();
        let mut needed = mentions.types.clone();
        needed.extend(heads.iter().filter(|entry| !is_overloaded(entry)).flat_map(names_in));
        offered.iter().rev().for_each(|entry| {
            needed.extend(
                needed.contains(&entry.syntax.name.term).then(|| parts(entry.syntax)).into_iter().flatten(),
            )
        });
        let (mut kept, others): (Vec<_>, Vec<_>) = heads.into_iter().partition(|entry| {
            !is_overloaded(entry) || entry.module.is_some_and(|name| needed.contains(&name))
        });
        // A call that is for none of the types at hand is compared with the first that has such an operation.
        for entry in others {
            if !kept.iter().chain(&self.heads).any(|other| other.head.name.term == entry.head.name.term) {
                needed.extend(names_in(&entry));
                kept.push(entry);
            }
        }
        let is_added = |entry: &TypeEntry| {
            let name = entry.syntax.name.term;
            needed.contains(&name)
                && !gone.contains(&name)
                && self.types.iter().all(|own| own.syntax.name.term != name)
        };
        let added: Vec<_> = offered.into_iter().filter(is_added).collect();
        self.types.splice(..0, added);
        self.heads.splice(..0, kept);
    }
}
