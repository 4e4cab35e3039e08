//! The rules for names, pointers, fields and elements.

use super::usage::{Access, Variable};
use super::{Checker, Constant, Typed};
use crate::derivation::{Failure, Term};
use crate::languages::common::{LOOKUP, Reason, a_type, nearest, type_mismatch};
use crate::languages::ddlang::ONLY_IN_COURSE;
use crate::languages::ddlang::rules::expressions as rule;
use crate::languages::ddlang::syntax::{Definition, ExprId, ExprKind, Name, Role, TypeDeclaration};
use crate::languages::ddlang::types::{
    ANY_ARRAY, ARRAY, HAS_FIELD, IS_CONSTANT_OF, IS_FREE_CONSTANT, POINTER,
};
use crate::limits::check_depth;
use crate::source::Span;

impl Checker<'_> {
    /// Leaves the application open.
    pub(super) fn name(&mut self, name: Name, access: Access) -> Term {
        let context = self.scope.context;
        if let Some(&index) = self.scope.get(name.term) {
            let variable = &mut self.variables[index];
            variable.access(access, name.span);
            let rule = match variable.role {
                Role::Argument | Role::Result => &rule::FUNCTION_VARIABLE,
                Role::In | Role::Out | Role::InOut => &rule::PROCEDURE_VARIABLE,
                Role::Bound | Role::Local | Role::Counter => &rule::VARIABLE,
            };
            self.recorder.begin(rule, name.span);
            self.recorder.condition(&LOOKUP, &[context, name.term, variable.ty]);
            return variable.ty;
        }
        match self.constants.get(name.term) {
            Some(&Constant { ty, rank: Some(_) }) if access != Access::Write => {
                self.recorder.begin(&rule::CONSTANT, name.span);
                self.recorder.condition(&IS_CONSTANT_OF, &[name.term, ty]);
                ty
            }
            Some(&Constant { ty, rank: None }) if access != Access::Write => {
                self.recorder.begin(&rule::FREE_CONSTANT, name.span);
                self.recorder.condition(&IS_FREE_CONSTANT, &[name.term]);
                ty
            }
            _ => {
                self.recorder.begin(&rule::VARIABLE, name.span);
                let failure = self.undeclared(name, access);
                self.recorder.fail_or_skip(&LOOKUP, &[context, name.term, Term::ANY], failure);
                Term::UNKNOWN
            }
        }
    }

    fn undeclared(&mut self, name: Name, access: Access) -> Option<Failure> {
        self.has_undeclared_variable = true;
        let failure = self.scope.unknown(self.recorder, name, "variable")?;
        let is_lost = |variable: &&Variable| {
            access == Access::Write && variable.role == Role::Result && !variable.is_mentioned()
        };
        let lost_result = self
            .recorder
            .wants_detail()
            .then(|| self.variables.iter().find(is_lost))
            .flatten()
            .map(|result| result.name);
        if self.recorder.wants_detail() {
            // The variable that was meant must not be blamed for going unused.
            let near =
                nearest(self.text(name), self.variables.iter().map(|variable| self.text(variable.name)))
                    .map(str::to_owned);
            for variable in &mut self.variables {
                let is_lost_output = access == Access::Write
                    && matches!(variable.role, Role::Result | Role::Out)
                    && !variable.is_mentioned();
                if is_lost_output || near.as_deref() == Some(self.recorder.terms.text(variable.name.term)) {
                    variable.access(Access::Unknown, name.span);
                }
            }
        }
        let text = self.text(name);
        let instead = |kind: &str, place: Span| {
            Failure::new(name.span, format!("`{text}` is {kind}, not a variable"))
                .related(place, "declared here")
        };
        Some(match (self.constants.declaration(name.term), self.routines.declaration(name.term)) {
            (Some(place), _) => instead("a constant", place),
            (_, Some(place)) => instead("a routine", place)
                .help_if(access == Access::Write, "assign a function's result to the variable after `ret`"),
            _ if failure.help.is_empty() && failure.related.is_empty() => {
                match nearest(text, self.constants.names().map(|constant| self.text(constant))) {
                    Some(near) => failure.help(format!("did you mean `{near}`?")),
                    None if let Some(result) = lost_result => {
                        failure.help(format!("did you mean the result, `{}`?", self.text(result)))
                    }
                    None => failure.help(format!("declare it at the start of the routine: `var {text}: …`")),
                }
            }
            _ => failure,
        })
    }

    /// The premise of Deref. Gives the type that `v` points to.
    pub(super) fn dereference(&mut self, v: ExprId, access: Access) -> Term {
        let access = match access {
            Access::Write if self.is_course() => Access::Follow,
            Access::ReadWrite if self.is_course() => Access::Read,
            access => access,
        };
        let pointer = self.accessed(v, access);
        self.target(pointer, "only a pointer can be followed by `#`, `*` or `->`; `#a[i]` means `(#a)[i]`, and `#p.f` means `(#p).f`")
    }

    pub(super) fn target(&mut self, pointer: Typed, why: &str) -> Term {
        let ty = self.unfold(pointer.ty);
        if let Some(&[target]) = self.recorder.terms.parts(ty, &POINTER) {
            return target;
        }
        if ty != Term::UNKNOWN {
            let failure =
                type_mismatch(self.recorder, self.recorder.node(pointer.node).span, ty, "a pointer")
                    .note(why);
            let shape = self.make(&POINTER, &[Term::ANY]);
            self.refute(pointer, shape, failure);
        }
        Term::UNKNOWN
    }

    /// The side condition of Field. `written` is empty if the tuple is reached by `->`.
    pub(super) fn field(&mut self, tuple: Typed, written: Span, field: Name) -> Term {
        let ty = self.unfold(tuple.ty);
        if let Some(found) = self.field_type(ty, field.term) {
            self.recorder.condition(&HAS_FIELD, &[tuple.ty, field.term, found]);
            return found;
        }
        let failure = (ty != Term::UNKNOWN).then(|| self.missing_field(ty, written, field));
        self.recorder.require(&HAS_FIELD, &[tuple.ty, field.term, Term::ANY], failure);
        Term::UNKNOWN
    }

    fn missing_field(&mut self, ty: Term, written: Span, field: Name) -> Failure {
        let (kind, text) = (a_type(self.recorder, ty), self.text(field));
        let failure = Failure::new(field.span, format!("{kind} has no field `{text}`"));
        match self.declaration_of(ty).map(|(index, _)| self.declared[index].syntax) {
            Some(TypeDeclaration { name, definition: Definition::Tuple(groups), .. }) => {
                let names = || groups.iter().flat_map(|group| &group.names).map(|&name| self.text(name));
                let help = match self.recorder.wants_detail().then(|| nearest(text, names())).flatten() {
                    Some(near) => format!("did you mean `{near}`?"),
                    None => format!(
                        "its fields start with `{}`",
                        names().take(6).collect::<Vec<_>>().join("`, `")
                    ),
                };
                failure.related(name.span, "declared here").help(help)
            }
            _ if self.recorder.terms.parts(ty, &POINTER).is_some() && !written.is_empty() => failure
                .related(written, "this is a pointer")
                .help(format!("follow the pointer with `->{text}`")),
            _ => failure.note("only a tuple has fields"),
        }
    }

    /// Works outwards from the array, since only its type tells how many pairs of brackets one rule takes.
    pub(super) fn indexed(&mut self, mut e: ExprId, access: Access) -> Typed {
        let mut brackets = Vec::new();
        while let ExprKind::Index(array, ref indices) = self.tree.exprs[e].kind {
            brackets.push((self.span(e), &indices.0));
            check_depth(brackets.len(), self.span(e));
            e = array;
        }
        let mut array = self.accessed(e, access);
        while let Some((mut span, first)) = brackets.pop() {
            let ty = self.unfold(array.ty);
            let parts = self.recorder.terms.parts(ty, &ARRAY).map(<[_]>::to_vec).unwrap_or_default();
            let (ranges, mut indices) = (parts.len().saturating_sub(1), first.clone());
            let (mut taken, mut count) = (0, indices.len());
            while let Some(next) = brackets.iter().nth_back(taken).filter(|_| count < ranges) {
                (taken, count) = (taken + 1, count + next.1.len());
            }
            let is_split = taken > 0 && count == ranges;
            if is_split && self.is_course() {
                for (whole, more) in brackets.drain(brackets.len() - taken..).rev() {
                    span = whole;
                    indices.extend(more);
                }
            }
            self.recorder.detach();
            self.recorder
                .begin(if indices.len() > first.len() { &rule::SPLIT_INDEX } else { &rule::INDEX }, span);
            self.recorder.attach(array.node);
            let fits = ranges == indices.len();
            if !fits && ty != Term::UNKNOWN {
                self.misindexed(array, span, ranges, indices.len(), is_split);
            }
            for (position, &index) in indices.iter().enumerate() {
                let ty = if fits { self.recorder.terms.arguments(parts[position])[0] } else { Term::UNKNOWN };
                self.expect(
                    index,
                    ty,
                    Reason::at(self.recorder.node(array.node).span, "{it} is indexed by {type}", ty),
                );
            }
            array = self.conclude_typing(Term::HERE, if fits { parts[ranges] } else { Term::UNKNOWN });
        }
        array
    }

    fn misindexed(&mut self, array: Typed, span: Span, ranges: usize, given: usize, is_split: bool) {
        let written = self.recorder.node(array.node).span;
        let indices = |count| if count == 1 { "1 index".to_owned() } else { format!("{count} indices") };
        let mut failure = match ranges {
            0 => type_mismatch(self.recorder, written, array.ty, "an array")
                .note("only an array can be indexed"),
            _ => {
                let name = self.recorder.sources.quote(written, "this array");
                Failure::new(span, format!("{name} takes {}, but is given {given}", indices(ranges)))
                    .label(indices(given))
            }
        };
        if is_split {
            failure = failure.help("put all indices in one pair of brackets: `a[i, j]`").note(ONLY_IN_COURSE);
        }
        let shape = self.make(&ANY_ARRAY, &vec![Term::ANY; given]);
        self.refute(array, shape, failure);
    }
}
