//! The routines of a program in their order, and the course's `spec` and `implement`.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Checker;
use super::expansion::Progress;
use super::routines::{Prototype, Signature};
use crate::derivation::{Failure, Term};
use crate::languages::ddlang::declarations::{HeadEntry, Key, key};
use crate::languages::ddlang::rules::course as rule;
use crate::languages::ddlang::syntax::{Head, Item, Module};
use crate::languages::ddlang::types::{
    COVERS_SPEC, IS_NEW_ROUTINE, IS_NEW_TYPE, IS_REPRESENTED, MATCHES_SPEC, ROUTINE, TYPE_VARIABLE,
};
use crate::source::Span;
use crate::text::{counted, listed};

/// What is known of each routine before any body is checked, by the place of its name.
#[derive(Default)]
struct Prepared {
    prototypes: FxHashMap<Span, Prototype>,
    signatures: FxHashMap<Span, Rc<Signature>>,
    /// The π inside each `implement`, by its place.
    contexts: FxHashMap<Span, Term>,
}

fn routine_span(item: &Item) -> Option<Span> {
    matches!(item, Item::Routine(_)).then(|| item.span())
}

impl<'a> Checker<'a> {
    fn key(&self, head: &Head) -> Key {
        let (name, owner) = key(head, self.tree, &self.recorder.terms);
        (name, owner.filter(|_| self.is_course()))
    }

    /// Where the program first declares a routine. What it replaces does not count.
    fn first_place(&self, head: &Head) -> Span {
        self.routine_places.get(&self.key(head)).copied().unwrap_or(head.name.span)
    }

    /// Each is a premise of the open rule. A prototype that stands alone is only declared.
    pub(super) fn members(&mut self, items: &'a [Item]) {
        let mut prepared = Prepared::default();
        for entry in self.declarations.heads.iter().filter(|entry| entry.is_own) {
            let first = *self.routine_places.entry(self.key(entry.head)).or_insert(entry.head.name.span);
            self.repeated.extend((first != entry.head.name.span).then_some(first));
        }
        let is_early = |entry: &&HeadEntry| !entry.is_own || self.is_course();
        let early: Vec<_> = self.declarations.heads.iter().filter(is_early).collect();
        early.iter().for_each(|entry| self.show_declared(entry.head.name, entry.head.span));
        for entry in early.iter().filter(|entry| !entry.is_own) {
            let signature = self.prototype(entry.head, None).signature;
            self.register(&signature, false);
            prepared.signatures.insert(entry.head.name.span, signature);
        }
        if self.is_course() {
            items.iter().for_each(|item| self.prepare(item, &mut prepared));
        }
        for item in items {
            if !self.is_course() {
                self.prepare(item, &mut prepared);
            }
            match item {
                Item::Spec(module) => self.spec(module, &mut prepared),
                Item::Implement(module) => self.implement(module, &mut prepared),
                Item::Routine(routine) => {
                    self.routine(routine, prepared.take(&routine.head), self.first_place(&routine.head))
                }
                Item::Prototype(head) => self.assumed_prototype(head),
                _ => {}
            }
            if let Some(head) = item.head().filter(|_| !self.is_course()) {
                self.show_declared(head.name, head.span);
            }
        }
    }

    fn assumed_prototype(&mut self, head: &Head) {
        let first = self.first_place(head);
        if first != head.name.span {
            self.recorder.report(self.redeclared(head.name, first));
        }
    }

    /// Checks the prototypes of an item, and lets its routines be called.
    fn prepare(&mut self, item: &'a Item, prepared: &mut Prepared) {
        let outside = self.scope.context;
        let (items, spec) = match item {
            Item::Spec(module) => (&module.items[..], None),
            Item::Implement(module) => {
                let spec = self.declarations.specs.get(&module.header.name.term);
                module.representation().into_iter().for_each(|own| self.show_declared(own.name, own.span));
                let heads = module.items.iter().filter_map(Item::head);
                let promised =
                    heads.filter(|head| spec.is_some_and(|spec| spec.prototype(head.name.term).is_some()));
                promised.for_each(|head| self.show_declared(head.name, head.span));
                prepared.contexts.insert(module.span, self.scope.context);
                (&module.items[..], spec)
            }
            item => (std::slice::from_ref(item), None),
        };
        for (item, head) in items.iter().filter_map(|item| Some((item, item.head()?))) {
            let prototype = self.prototype(head, routine_span(item));
            if spec.is_none_or(|spec| spec.prototype(head.name.term).is_none()) {
                self.register(&prototype.signature, self.first_place(head) != head.name.span);
            }
            prepared.signatures.insert(head.name.span, Rc::clone(&prototype.signature));
            prepared.prototypes.insert(head.name.span, prototype);
        }
        self.scope.context = outside;
    }

    fn spec(&mut self, module: &Module, prepared: &mut Prepared) {
        let (context, name) = (self.scope.context, module.header.name);
        self.recorder.begin(&rule::SPEC, module.span);
        for head in module.items.iter().filter_map(Item::head) {
            self.recorder.resume(prepared.take(head).application);
            self.distinct(
                head.groups().flat_map(|group| group.names.iter().copied()).collect::<Vec<_>>().into_iter(),
                "parameters",
            );
            self.declared_once(head.name, self.first_place(head), &IS_NEW_ROUTINE);
            self.recorder.conclude(&ROUTINE, &[context, Term::HERE]);
        }
        self.recorder.premise(2);
        self.distinct(module.header.parameters.iter().copied(), "type parameters");
        // Its `implement` stands for it among the types.
        let is_listed = self.declared.iter().any(|declared| declared.syntax.span == module.header.span);
        self.declared_once(
            name,
            if is_listed { self.type_places[&name.term] } else { name.span },
            &IS_NEW_TYPE,
        );
        self.recorder.conclude(&ROUTINE, &[context, Term::HERE]);
        self.recorder.define(name.term);
    }

    fn implement(&mut self, module: &'a Module, prepared: &mut Prepared) {
        let (outside, mark, name) = (self.scope.context, self.routines.mark(), module.header.name.term);
        let spec = self.declarations.specs.get(&name).copied();
        self.recorder.begin(&rule::IMPLEMENT, module.span);
        self.attach_types(&module.items);
        self.open(Some(name));
        self.scope.context = prepared.contexts[&module.span];
        let routines = || {
            module
                .items
                .iter()
                .filter_map(|item| if let Item::Routine(routine) = item { Some(routine) } else { None })
        };
        let promised = || {
            routines().filter_map(|routine| Some((&routine.head, spec?.prototype(routine.head.name.term)?)))
        };
        let mut firsts = FxHashMap::default();
        for (head, _) in promised() {
            match *firsts.entry(head.name.term).or_insert(head.name.span) {
                first if first == head.name.span => {
                    self.routines.declare(head.name, Rc::clone(&prepared.signatures[&first]))
                }
                first => _ = self.repeated.insert(first),
            }
        }
        self.recorder.premise(2);
        for routine in routines() {
            let first =
                firsts.get(&routine.head.name.term).copied().unwrap_or(self.first_place(&routine.head));
            self.routine(routine, prepared.take(&routine.head), first);
        }

        self.recorder.premise(3);
        self.recorder.require_if(false, &IS_REPRESENTED, &[name], self.unrepresented(module, spec));
        let signatures = |(own, promise): (&Head, &Head)| {
            Some([prepared.signatures.get(&own.name.span)?, prepared.signatures.get(&promise.name.span)?])
        };
        let differences: Vec<_> = promised()
            .filter_map(signatures)
            .filter_map(|[own, promise]| self.difference(own, promise))
            .collect();
        self.recorder.require_if(spec.is_some(), &MATCHES_SPEC, &[], differences);
        self.recorder.require_if(
            spec.is_some(),
            &COVERS_SPEC,
            &[],
            spec.and_then(|spec| self.uncovered(module, spec)),
        );

        self.open(None);
        self.routines.restore(mark);
        self.scope.context = outside;
        self.recorder.conclude(&ROUTINE, &[outside, Term::HERE]);
    }

    /// What a synonym stands for depends on which representation is known.
    fn open(&mut self, name: Option<Term>) {
        self.open_type = name;
        self.expansions.clear();
        self.declared.iter_mut().for_each(|declared| declared.expansion = Progress::New);
    }

    fn unrepresented(&self, module: &Module, spec: Option<&Module>) -> Option<Failure> {
        let (header, name) = (&module.header, self.text(module.header.name));
        let Some(representation) = module.representation() else {
            let failure =
                Failure::new(header.span, format!("this `implement` does not say what a `{name}` is"));
            return Some(
                failure.help(format!("give it a representation, as in `type {name} … = tuple … end tuple`")),
            );
        };
        let mut others = std::iter::once(representation).chain(spec.map(|spec| &spec.header));
        let other = others.find(|other| other.parameters.len() != header.parameters.len())?;
        let [own, theirs] =
            [header, other].map(|declaration| counted(declaration.parameters.len(), "type parameter"));
        Some(
            Failure::new(header.span, format!("here `{name}` has {own}"))
                .related(other.name.span, format!("but here it has {theirs}")),
        )
    }

    fn uncovered(&self, module: &Module, spec: &Module) -> Option<Failure> {
        let missing: Vec<_> = spec
            .items
            .iter()
            .filter_map(Item::head)
            .filter(|head| module.prototype(head.name.term).is_none())
            .collect();
        let names: Vec<_> =
            missing.iter().take(8).map(|head| format!("`{}`", self.text(head.name))).collect();
        let more = if missing.len() > names.len() { ", among others" } else { "" };
        let failure = Failure::new(
            module.header.span,
            format!("this `implement` lacks {}{more}", listed(&names, "and")),
        );
        Some(failure.related(missing.first()?.name.span, "the `spec` asks for this").warning())
    }

    /// The first thing in which a routine differs from its prototype. Names of parameters and type variables may.
    fn difference(&mut self, own: &Rc<Signature>, promise: &Rc<Signature>) -> Option<Failure> {
        let (name, written) = (self.text(own.name).to_owned(), Rc::clone(promise));
        let (own, promise) = (self.opened(own), self.opened(promise));
        let differs =
            |span, how: String| Failure::new(span, format!("`{name}` does not match its prototype: {how}"));
        if own.result.is_some() != promise.result.is_some()
            || own.parameters.len() != promise.parameters.len()
        {
            let kind = if promise.result.is_some() { "function" } else { "procedure" };
            let how = format!("that is a {kind} with {}", counted(promise.parameters.len(), "parameter"));
            return Some(differs(own.name.span, how).related(promise.name.span, "the prototype"));
        }
        let terms = &mut self.recorder.terms;
        let pairs = own.type_variables.iter().zip(&promise.type_variables);
        let renaming: Vec<_> = pairs
            .map(|(own, other)| {
                (terms.make(&TYPE_VARIABLE, &[own.term]), terms.make(&TYPE_VARIABLE, &[other.term]))
            })
            .collect();
        let all = |signature: &Signature| {
            signature.parameters.iter().chain(&signature.result).copied().collect::<Vec<_>>()
        };
        all(&own).into_iter().zip(all(&promise)).zip(all(&written)).find_map(|((own, promised), written)| {
            let ty = terms.substitute(own.ty, &renaming);
            let how = match promised.role.mode() {
                Some(mode) if own.role != promised.role => format!("there this parameter is `{mode}`"),
                _ if !terms.unify(ty, promised.ty) => {
                    format!("there this has type `{}`", terms.show(written.ty))
                }
                _ => return None,
            };
            Some(differs(own.name.span, how).related(promised.name.span, "in the prototype"))
        })
    }
}

impl Prepared {
    fn take(&mut self, head: &Head) -> Prototype {
        self.prototypes.remove(&head.name.span).expect("each routine is prepared once")
    }
}
