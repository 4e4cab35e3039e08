//! What a typing rule's arm can do: infer a part's type, demand one, bind and look up names.

use super::{Id, Syntax, Tree, Unit};
use crate::derivation::{Failure, Form, NodeId, Recorder, Rule, Term};
use crate::languages::common::{LOOKUP, Name, Reason, Scope, a_type, type_mismatch};
use crate::limits::deep;
use crate::source::Span;

pub trait Typing: Syntax {
    /// What the language's checker keeps between rules.
    type Memory: Default;

    const CONTEXT: &'static Form;
    const BASIS: &'static Form;
    const ENTRY: &'static Form;

    /// The form and arguments of a typing judgment. The type comes last.
    fn judgment(&self, context: Term, subject: Term, ty: Term) -> (&'static Form, [Term; 3]);

    /// Begins the expression's rule, establishes its premises, and gives its type.
    fn apply_rule(checker: &mut Checker<Self>, id: Id<Self>) -> Term;

    fn start(_: &mut Checker<Self>) {}

    /// Settles what had to wait for the whole program.
    fn finish(_: &mut Checker<Self>) {}
}

pub struct Checker<'a, K: Typing> {
    pub recorder: &'a mut Recorder,
    pub tree: &'a Tree<K>,
    pub scope: Scope<Term>,
    pub memory: K::Memory,
    pub compares_functions: bool,
}

/// A finished premise.
#[derive(Clone, Copy)]
pub struct Typed {
    pub ty: Term,
    pub span: Span,
    node: NodeId,
}

impl<'a, K: Typing> Checker<'a, K> {
    pub fn new(recorder: &'a mut Recorder, tree: &'a Tree<K>) -> Self {
        let mut scope = Scope::new(K::CONTEXT, &mut recorder.terms);
        scope.context = recorder.terms.make(K::BASIS, &[]);
        Self { recorder, tree, scope, memory: K::Memory::default(), compares_functions: false }
    }

    pub fn program(&mut self, root: Id<K>, unit: &Unit<K>) -> Term {
        K::start(self);
        unit.given.iter().for_each(|&(name, ty)| self.bind(name, ty));
        let found = self.infer(root);
        if let Some((ty, span)) = unit.against.filter(|_| self.tree[root].kind.is_declaration()) {
            let failure = Failure::new(found.span, "declarations without `in` have no type")
                .related(span, "a type is asked for");
            self.refute(found, ty, failure);
        } else if let Some((ty, span)) = unit.against {
            self.demand(found, ty, Reason::at(span, "{type} is asked for", ty));
        }
        K::finish(self);
        found.ty
    }

    pub fn begin(&mut self, rule: &'static Rule, id: Id<K>) {
        self.recorder.begin(rule, self.tree[id].span);
    }

    pub fn infer(&mut self, id: Id<K>) -> Typed {
        let (expr, context) = (&self.tree[id], self.scope.context);
        let ty = deep(|| K::apply_rule(self, id));
        let (form, arguments) = expr.kind.judgment(context, expr.subject, ty);
        Typed { ty, span: expr.span, node: self.recorder.conclude(form, &arguments) }
    }

    /// Infers a type in the context extended by these names.
    pub fn infer_with(&mut self, bindings: impl IntoIterator<Item = (Name, Term)>, id: Id<K>) -> Typed {
        let outside = self.scope.mark();
        bindings.into_iter().for_each(|(name, ty)| self.bind(name, ty));
        let found = self.infer(id);
        self.scope.restore(outside);
        found
    }

    /// Gives the type of the expression if that is another.
    pub fn expect(&mut self, id: Id<K>, wanted: Term, reason: Reason) -> Option<Term> {
        let found = self.infer(id);
        (self.demand(found, wanted, reason) == Term::UNKNOWN).then_some(found.ty)
    }

    /// Fails the premise unless it has this type. Gives the type, or the unknown one if it fails.
    pub fn demand(&mut self, found: Typed, wanted: Term, reason: Reason) -> Term {
        if self.recorder.terms.unify(found.ty, wanted) {
            return if self.recorder.terms.has_unknown(wanted) { found.ty } else { wanted };
        }
        let failure = self.mismatch(found.span, found.ty, wanted);
        let failure = reason.explain(self.recorder, failure);
        self.refute(found, wanted, reason.is_news(found.ty).then_some(failure))
    }

    pub fn mismatch(&mut self, span: Span, found: Term, wanted: Term) -> Failure {
        let needed = a_type(self.recorder, wanted);
        let failure = type_mismatch(self.recorder, span, found, &needed);
        match self.recorder.terms.is_open(found) || self.recorder.terms.is_open(wanted) {
            true => failure.note("no type fits, because it would have to contain itself"),
            false => failure,
        }
    }

    /// The two parts of a type of this form. `noun` says what such a type is.
    pub fn take_apart(&mut self, found: Typed, form: &'static Form, noun: &str) -> Option<(Term, Term)> {
        let terms = &mut self.recorder.terms;
        let count = form.holes().count();
        if terms.is_open(found.ty) {
            let parts: Vec<_> = (0..count).map(|_| terms.fresh()).collect();
            let shape = terms.make(form, &parts);
            terms.unify(found.ty, shape);
        }
        if let Some(parts) = terms.parts(found.ty, form) {
            return Some((parts[0], parts[count - 1]));
        }
        if !terms.is_unknown(found.ty) {
            let wanted = terms.make(form, &vec![Term::ANY; count]);
            let failure = type_mismatch(self.recorder, found.span, found.ty, noun);
            self.refute(found, wanted, failure);
        }
        None
    }

    /// Marks a premise as not giving the type that its rule needs. Gives the unknown type.
    /// Without a failure, the mistake is already reported.
    pub fn refute(&mut self, found: Typed, wanted: Term, failure: impl Into<Option<Failure>>) -> Term {
        let derived = self.recorder.node(found.node).judgment;
        let terms = &mut self.recorder.terms;
        let (form, parts) = (terms.form(derived).expect("a judgment has a form"), terms.arguments(derived));
        let needed = terms.make(form, &[parts[0], parts[1], wanted]);
        self.recorder.refute(found.node, needed, failure);
        Term::UNKNOWN
    }

    pub fn make(&mut self, form: &'static Form, parts: &[Term]) -> Term {
        self.recorder.terms.make(form, parts)
    }

    pub fn bind(&mut self, name: Name, ty: Term) {
        let entry = self.make(K::ENTRY, &[name.term, ty]);
        self.scope.bind(&mut self.recorder.terms, name, entry, ty);
    }

    /// The premise that the context gives `name` a type. `advice` is for a name that it lacks.
    pub fn look_up(
        &mut self,
        name: Name,
        kind: &str,
        advice: impl FnOnce(&Self) -> Option<&'static str>,
    ) -> Term {
        let context = self.scope.context;
        if let Some(&ty) = self.scope.get(name.term) {
            self.recorder.condition(&LOOKUP, &[context, name.term, ty]);
            return ty;
        }
        let failure = self.scope.unknown(self.recorder, name, kind).map(|failure| match advice(self) {
            Some(advice) => Failure { help: vec![advice.to_owned()], ..failure },
            None => failure,
        });
        self.recorder.fail_or_skip(&LOOKUP, &[context, name.term, Term::ANY], failure);
        Term::UNKNOWN
    }
}
