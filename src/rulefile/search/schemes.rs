//! Type schemes: `gen` and `inst`.
//!
//! Where the scheme is sought, `gen` binds every variable that it may. One that is known may bind fewer, in any order.

use rustc_hash::FxHashSet;

use super::bindings::Bindings;
use super::matcher::{FALSE, Halt, Manner, Matcher, require};
use super::store::{Head, Store, Term};
use crate::limits::deep;
use crate::rulefile::grammar::{ANYTHING, ConstructorId, SortId, SortKind};
use crate::rulefile::rules::Pattern;
use crate::rulefile::shape::Shape;

impl<'r> Matcher<'_, 'r> {
    /// Each unknown of the type that the context lacks becomes a new name, and is bound.
    pub(super) fn generalise(
        &mut self,
        quantifier: ConstructorId,
        context: Term,
        body: Term,
    ) -> Result<Term, Halt> {
        self.store.has_generalised = true;
        let grammar = self.store.grammar;
        let class = grammar.quantified(quantifier).ok_or(FALSE)?;
        let (context, body) = (self.resolve(context), self.resolve(body));
        let mut names: Vec<_> = self
            .store
            .free(body)
            .iter()
            .copied()
            .filter(|&name| self.store.class(name) == Some(class))
            .collect();
        if !names.is_empty() {
            // An unknown of the context may yet turn out to have one of them.
            let (taken, is_settled) = (self.store.free(context), self.store.is_ground(context));
            names.retain(|name| is_settled && !taken.contains(name));
        }
        let unknowns = self.state.bindings.open_in(self.store, body);
        let shared: FxHashSet<_> = if unknowns.is_empty() {
            FxHashSet::default()
        } else {
            self.state.bindings.open_in(self.store, context).into_iter().collect()
        };
        for unknown in unknowns.into_iter().filter(|unknown| !shared.contains(unknown)) {
            if matches!(self.store.head(unknown), Head::Unknown { sort, .. } if grammar.is_subsort(class, sort))
            {
                names.push(self.store.fresh(class, true));
                self.unify(unknown, names[names.len() - 1])?;
            }
        }
        let (shape, holes) = (Shape::Phrase(quantifier), &grammar.constructors[quantifier].uses[0]);
        match grammar.sorts[holes.1[0]].kind {
            SortKind::List { .. } if names.is_empty() && grammar.is_subsort(holes.1[1], holes.0) => Ok(body),
            SortKind::List { .. } => {
                let names = self.store.node(Shape::List, &names);
                Ok(self.store.node(shape, &[names, body]))
            }
            _ => Ok(names.into_iter().rev().fold(body, |inner, name| self.store.node(shape, &[name, inner]))),
        }
    }

    pub(super) fn instantiate(&mut self, scheme: Term, sort: SortId) -> Result<Term, Halt> {
        let (mut body, grammar) = (self.resolve(scheme), self.store.grammar);
        let quantifies = |shape| {
            grammar
                .named_sorts()
                .filter_map(|candidate| grammar.quantifier(candidate))
                .any(|(constructor, of)| shape == Some(Shape::Phrase(constructor)) && of == sort)
        };
        while !self.store.binders(body).is_empty() && quantifies(self.store.shape(body)) {
            let names = self.store.bound(body, None);
            let swaps: Vec<_> =
                names.into_iter().map(|name| (name, self.state.bindings.fresh(self.store, sort))).collect();
            body = self.store.substitute(self.store.parts(body)[1], &swaps);
        }
        if self.store.is_unknown(body) && !self.store.is_of(body, sort) { Err(Halt::Stuck) } else { Ok(body) }
    }

    /// Whether a scheme without unknowns is one that a call of `gen` allows.
    pub(super) fn generalises_to(&mut self, call: &'r Pattern, scheme: Term) -> Result<(), Halt> {
        let quantifier = call.quantifier().ok_or(FALSE)?;
        let class = self.store.grammar.quantified(quantifier).ok_or(FALSE)?;
        let context = self.build(&call.parts()[0], Manner::Evaluating)?;
        let ty = self.build(&call.parts()[1], Manner::Evaluating).map(|ty| self.resolve(ty))?;

        // The bound names become unknowns, which then find their counterparts in the type.
        let (mut body, mut unknowns) = (scheme, Vec::new());
        while body != ty && self.store.shape(body) == Some(Shape::Phrase(quantifier)) {
            let names = self.store.bound(body, None).into_iter();
            let swaps: Vec<_> =
                names.map(|name| (name, self.state.bindings.fresh(self.store, class))).collect();
            unknowns.extend(swaps.iter().map(|&(_, unknown)| unknown));
            body = self.store.substitute(self.store.parts(body)[1], &swaps);
        }
        self.unify(body, ty)?;
        for &unknown in &unknowns {
            if self.store.is_unknown(self.walk(unknown)) {
                let name = self.store.fresh(class, true);
                self.unify(unknown, name)?;
            }
        }

        let context = self.resolve(context);
        let mut taken = [self.store.free(context), self.store.free(scheme)].concat();
        for name in unknowns.into_iter().map(|unknown| self.walk(unknown)) {
            require(!taken.contains(&name))?;
            taken.push(name);
        }
        Ok(())
    }
}

impl Store<'_> {
    /// Whether two judgments might be equal if the schemes in the first bound other variables.
    pub(super) fn differ_only_in_schemes(&mut self, bindings: &Bindings, found: Term, wanted: Term) -> bool {
        let bindings = &mut bindings.clone();
        let found = bindings.resolve(self, found);
        let [found, wanted] = [found, wanted].map(|judgment| {
            let inputs = self.inputs(judgment);
            self.rebuilt(judgment, |store, part| match inputs.contains(&part) {
                true => part,
                false => store.without_quantifiers(bindings, part),
            })
        });
        bindings.unify(self, found, wanted)
    }

    /// An unknown takes the place of each variable that a quantifier binds.
    fn without_quantifiers(&mut self, bindings: &mut Bindings, term: Term) -> Term {
        if !self.has_binder(term) {
            return term;
        }
        let mut quantifiers = self.grammar.named_sorts().filter_map(|sort| self.grammar.quantifier(sort));
        if !quantifiers.any(|(quantifier, _)| self.shape(term) == Some(Shape::Phrase(quantifier))) {
            return self.rebuilt(term, |store, part| store.without_quantifiers(bindings, part));
        }

        let names = self.bound(term, None).into_iter();
        let swaps: Vec<_> = names.map(|name| (name, bindings.fresh(self, ANYTHING))).collect();
        let body = self.substitute(self.parts(term)[1], &swaps);
        deep(|| self.without_quantifiers(bindings, body))
    }
}
