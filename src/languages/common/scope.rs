//! A context twice over: as a table to look names up in, and as the term that judgments show.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{EMPTY_CONTEXT, nearest};
use crate::derivation::{Failure, Form, Recorder, Term, Terms};
use crate::source::Span;

#[derive(Clone, Copy, Debug)]
pub struct Name {
    pub term: Term,
    pub span: Span,
}

pub struct Scope<T> {
    form: &'static Form,
    pub context: Term,
    bindings: Vec<Binding<T>>,
    slots: FxHashMap<Term, Slot>,
    reported: FxHashSet<Term>,
}

struct Binding<T> {
    name: Name,
    value: T,
    shadowed: Option<u32>,
    context_before: Term,
}

#[derive(Default)]
struct Slot {
    binding: Option<u32>,
    /// Outlives the binding, so that an error can say where the name once was.
    declared: Span,
}

impl<T> Scope<T> {
    pub fn new(form: &'static Form, terms: &mut Terms) -> Self {
        let context = terms.make(&EMPTY_CONTEXT, &[]);
        Self {
            form,
            context,
            bindings: Vec::new(),
            slots: FxHashMap::default(),
            reported: FxHashSet::default(),
        }
    }

    /// `entry` is how the context shows the binding.
    pub fn bind(&mut self, terms: &mut Terms, name: Name, entry: Term, value: T) {
        self.declare(name, value);
        self.show(terms, entry);
    }

    /// Extends the context alone.
    pub fn show(&mut self, terms: &mut Terms, entry: Term) {
        self.context = terms.make(self.form, &[self.context, entry]);
    }

    /// Extends the table alone.
    pub fn declare(&mut self, name: Name, value: T) {
        let slot = self.slots.entry(name.term).or_default();
        slot.declared = name.span;
        let shadowed = slot.binding.replace(self.bindings.len() as u32);
        self.bindings.push(Binding { name, value, shadowed, context_before: self.context });
    }

    /// In the order of their declaration.
    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.bindings.iter().map(|binding| binding.name)
    }

    /// Keeps the names of one definition out of the errors of the next.
    pub fn forget_ended(&mut self) {
        if self.bindings.is_empty() {
            self.slots = FxHashMap::default();
        }
    }

    /// A point to `restore`.
    pub fn mark(&self) -> usize {
        self.bindings.len()
    }

    pub fn restore(&mut self, mark: usize) {
        for binding in self.bindings.drain(mark..).rev() {
            self.context = binding.context_before;
            self.slots.entry(binding.name.term).or_default().binding = binding.shadowed;
        }
    }

    #[inline]
    fn binding(&self, name: Term) -> Option<&Binding<T>> {
        Some(&self.bindings[self.slots.get(&name)?.binding? as usize])
    }

    #[inline]
    pub fn get(&self, name: Term) -> Option<&T> {
        self.binding(name).map(|binding| &binding.value)
    }

    pub fn get_mut(&mut self, name: Term) -> Option<&mut T> {
        Some(&mut self.bindings[self.slots.get(&name)?.binding? as usize].value)
    }

    /// Where the name in scope was declared.
    pub fn declaration(&self, name: Term) -> Option<Span> {
        self.binding(name).map(|binding| binding.name.span).filter(|span| !span.is_empty())
    }

    /// Lets unknown names be reported again, as at the start of a new definition.
    pub fn forget_reports(&mut self) {
        if !self.reported.is_empty() {
            self.reported = FxHashSet::default();
        }
    }

    /// Takes an unknown name as reported.
    pub fn excuse(&mut self, name: Name) {
        self.reported.insert(name.term);
    }

    /// The error for a name that is not in scope, unless that name already has one.
    pub fn unknown(&mut self, recorder: &Recorder, name: Name, kind: &str) -> Option<Failure> {
        if !self.reported.insert(name.term) {
            return None;
        }
        let text = recorder.terms.text(name.term);
        let failure = Failure::new(name.span, format!("there is no {kind} named `{text}` here"));
        let failure = failure.label("not declared");
        if let Some(slot) = self.slots.get(&name.term) {
            let ended =
                format!("this `{text}` is out of scope: it is visible only in the part that declares it");
            return Some(failure.label("not in scope").related(slot.declared, ended));
        }
        let names = self.bindings.iter().rev().map(|binding| binding.name.term);
        let names = names
            .filter(|&name| !recorder.terms.has_made_up_name(name))
            .map(|name| recorder.terms.text(name));
        Some(match recorder.wants_detail().then(|| nearest(text, names)).flatten() {
            Some(near) => failure.help(format!("did you mean `{near}`?")),
            None => failure,
        })
    }
}
