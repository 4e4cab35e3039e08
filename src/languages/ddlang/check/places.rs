//! The rules for names, pointers, fields and elements.

use super::usage::{Access, Variable};
use super::{Checker, Constant, Typed};
use crate::derivation::{Failure, Term};
use crate::languages::common::{Reason, a_type, nearest, type_mismatch};
use crate::languages::ddlang::ONLY_IN_COURSE;
use crate::languages::ddlang::rules::expressions as rule;
use crate::languages::ddlang::syntax::{Definition, ExprId, ExprKind, Name, Role, TypeDeclaration};
use crate::languages::ddlang::types::{
    ARRAY, CHAR, HAS_FIELD, IS_ARGUMENT, IS_CONSTANT_OF, IS_FREE_CONSTANT, IS_PARAMETER, IS_RESULT,
    IS_VARIABLE, POINTER,
};
use crate::limits::check_depth;
use crate::source::Span;

impl Checker<'_> {
    /// Leaves the application open.
    pub(super) fn name(&mut self, name: Name, access: Access) -> Term {
        if let Some(&index) = self.scope.get(name.term) {
            self.variables[index].access(access, name.span);
            self.flow.pending.extend((!matches!(access, Access::Read | Access::Follow)).then_some(index));
            let Variable { role, ty, .. } = self.variables[index];
            self.variable(name, role, ty);
            return ty;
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
            None if self.is_course() && access == Access::Read && self.text(name) == "infinito" => {
                self.recorder.begin(&rule::INFINITY, name.span);
                self.int
            }
            _ => {
                self.recorder.begin(&rule::VARIABLE, name.span);
                let failure = self.undeclared(name, access);
                self.recorder.fail_or_skip(&IS_VARIABLE, &[name.term, Term::ANY], failure);
                Term::UNKNOWN
            }
        }
    }

    pub(super) fn variable(&mut self, name: Name, role: Role, ty: Term) {
        if let Some(mode) = role.mode() {
            self.recorder.begin(&rule::PARAMETER, name.span);
            let mode = self.recorder.terms.name(mode);
            self.recorder.condition(&IS_PARAMETER, &[self.routine, mode, name.term, ty]);
        } else if matches!(role, Role::Argument | Role::Result) {
            let (rule, form) = if role == Role::Result {
                (&rule::RESULT, &IS_RESULT)
            } else {
                (&rule::ARGUMENT, &IS_ARGUMENT)
            };
            self.recorder.begin(rule, name.span);
            self.recorder.condition(form, &[self.routine, name.term, ty]);
        } else {
            self.recorder.begin(&rule::VARIABLE, name.span);
            self.recorder.condition(&IS_VARIABLE, &[name.term, ty]);
        }
    }

    fn undeclared(&mut self, name: Name, access: Access) -> Option<Failure> {
        self.strays.add(name, access);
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
        let text = self.text(name);
        let is_char = |variable: &Variable| self.recorder.terms.parts(variable.ty, &CHAR).is_some();
        let may_be_constant = !self.missing.types.is_empty() || text.starts_with(char::is_uppercase);
        let instead = |kind: &str, place: Span| {
            Failure::new(name.span, format!("`{text}` is {kind}, not a variable"))
                .related(place, "declared here")
        };
        Some(match (self.constants.declaration(name.term), self.routines.declaration(name.term)) {
            (Some(place), _) => instead("a constant", place),
            (_, Some(place)) => instead("a routine", place)
                .help_if(access == Access::Write, "assign a function's result to the variable after `ret`"),
            _ if ["null", "nil", "none"].contains(&text.to_lowercase().as_str()) => {
                Failure { help: vec!["the pointer to nothing is `null`".to_owned()], ..failure }
            }
            _ if text == "infinito" => {
                Failure { help: vec!["write `inf`".to_owned()], ..failure }.note(ONLY_IN_COURSE)
            }
            _ if failure.help.is_empty() && failure.related.is_empty() => {
                match nearest(text, self.constants.names().map(|constant| self.text(constant))) {
                    Some(near) => failure.help(format!("did you mean `{near}`?")),
                    None if self.routine == Term::UNKNOWN && self.is_course() => failure.help(format!(
                        "declare it with `var {text}: …`, or name the script that does with `--with FILE`"
                    )),
                    None if let Some(result) = lost_result => {
                        failure.help(format!("did you mean the result, `{}`?", self.text(result)))
                    }
                    None if access == Access::Read && self.is_course() && may_be_constant => {
                        failure.help(format!(
                            "declare it with `var {text}: …`; if it is a constant or a bound of a type, \
                         declare that, or name the file that does with `--with FILE`"
                        ))
                    }
                    None => failure
                        .help(format!("declare it at the start of the routine: `var {text}: …`"))
                        .help_if(
                            access == Access::Read && text.len() == 1 && self.variables.iter().any(is_char),
                            format!("or, if you mean the character, write `'{text}'`"),
                        ),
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
        let premise = [tuple.ty, field.term, Term::ANY];
        if ty == Term::UNKNOWN {
            self.recorder.condition(&HAS_FIELD, &premise);
        } else {
            let failure = self.missing_field(ty, written, field);
            let failure = self.about_types(failure, [ty, ty]);
            self.recorder.deny(&HAS_FIELD, &premise, failure);
        }
        Term::UNKNOWN
    }

    fn missing_field(&mut self, ty: Term, written: Span, field: Name) -> Failure {
        let (kind, text) = (a_type(self.recorder, ty), self.text(field));
        let failure = match self.word_in(ty).map(|name| self.recorder.terms.text(name)) {
            Some(name) => {
                Failure::new(field.span, format!("no type `{name}` is declared, so it has no field `{text}`"))
            }
            None => Failure::new(field.span, format!("{kind} has no field `{text}`")),
        };
        match self
            .declaration_of(ty)
            .filter(|&(index, _)| !self.is_hidden(index))
            .map(|(index, _)| self.declared[index].syntax)
        {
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
        let shape = self.make(&ARRAY, &vec![Term::ANY; given + 1]);
        self.refute(array, shape, failure);
    }
}
