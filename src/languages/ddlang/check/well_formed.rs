//! `π ⊢_t θ`, in each of its three settings.

use super::Checker;
use super::unknown::BRING_IT_IN;
use crate::derivation::{Failure, Form, Rule, Term};
use crate::languages::common::nearest;
use crate::languages::ddlang::rules::types as rule;
use crate::languages::ddlang::syntax::{Group, Name, Type, TypeId, TypeKind};
use crate::languages::ddlang::types::{
    ARITY, ARRAY, EXTENDING_TYPE, IS_DECLARED, IS_TYPE_VARIABLE, POINTER, TYPE_VARIABLE, WELL_FORMED,
};
use crate::languages::ddlang::{Dialect, ONLY_IN_COURSE};
use crate::limits::deep;
use crate::source::Span;
use crate::text::counted;

const BASIC_TYPES: &str = "the basic types are `int`, `real`, `bool` and `char`";
/// What other languages call them.
const FOREIGN_TYPES: [&str; 8] =
    ["integer", "long", "float", "double", "boolean", "character", "str", "entero"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Setting {
    /// Of the type with this name.
    Declaration(Term),
    /// Here a type extends the context.
    Prototype,
    Body,
}

impl Setting {
    /// The one of a rule's DT, M and B versions that applies.
    pub fn pick(self, [declaration, prototype, body]: [&'static Rule; 3]) -> &'static Rule {
        match self {
            Self::Declaration(_) => declaration,
            Self::Prototype => prototype,
            Self::Body => body,
        }
    }
}

impl Checker<'_> {
    /// Gives the type, with its synonyms not expanded.
    pub(super) fn well_formed(&mut self, written: TypeId, setting: Setting) -> Term {
        let Type { span, ref kind } = self.tree.types[written];
        let before = self.scope.context;
        let ty = deep(|| match *kind {
            TypeKind::Basic(form) => self.basic(span, form, setting),
            TypeKind::Pointer(target) => {
                self.recorder
                    .begin(setting.pick([&rule::DT_POINTER, &rule::M_POINTER, &rule::B_POINTER]), span);
                let target = self.well_formed(target, setting);
                self.make(&POINTER, &[target])
            }
            TypeKind::Array(ref ranges, element) => {
                self.recorder.begin(setting.pick([&rule::DT_ARRAY, &rule::M_ARRAY, &rule::B_ARRAY]), span);
                let mut parts: Vec<_> = ranges.iter().map(|range| self.range(range, setting)).collect();
                self.recorder.premise(2);
                parts.push(self.well_formed(element, setting));
                self.make(&ARRAY, &parts)
            }
            TypeKind::Named(name, ref arguments) => {
                let is_variable = self.type_variables.get(name.term).is_some();
                let is_declared = self.type_places.contains_key(&name.term)
                    && !is_variable
                    && !self.is_variable_of_library(name);
                match self.dialect.basic_type(self.text(name)) {
                    _ if is_declared || !arguments.is_empty() => self.defined(span, name, arguments, setting),
                    Some(form) if !is_variable => self.basic(span, form, setting),
                    _ if is_variable || self.text(name).starts_with(char::is_uppercase) => {
                        self.type_variable(name, setting)
                    }
                    _ => self.defined(span, name, arguments, setting),
                }
            }
        });
        match setting {
            Setting::Prototype => {
                self.recorder.conclude(&EXTENDING_TYPE, &[before, Term::HERE, self.scope.context])
            }
            _ => self.recorder.conclude(&WELL_FORMED, &[before, Term::HERE]),
        };
        ty
    }

    /// `a, b: θ` stands for `a: θ, b: θ`, so each name has a premise.
    pub(super) fn well_formed_for_each(&mut self, group: &Group, setting: Setting) -> Term {
        let ty = self.well_formed(group.ty, setting);
        // The first may extend π. The others are all alike.
        if group.names.len() > 1 {
            self.well_formed(group.ty, setting);
        }
        (2..group.names.len()).for_each(|_| self.recorder.attach(self.recorder.latest()));
        ty
    }

    fn basic(&mut self, span: Span, form: &'static Form, setting: Setting) -> Term {
        self.recorder.begin(setting.pick([&rule::DT_BASIC, &rule::M_BASIC, &rule::B_BASIC]), span);
        self.make(form, &[])
    }

    fn type_variable(&mut self, name: Name, setting: Setting) -> Term {
        self.recorder
            .begin(setting.pick([&rule::DT_VARIABLE, &rule::M_VARIABLE, &rule::B_VARIABLE]), name.span);
        let known = self.type_variables.get(name.term).copied();
        if setting == Setting::Prototype {
            return known.unwrap_or_else(|| self.introduce_type_variable(name));
        }
        if known.is_some() {
            self.recorder.condition(&IS_TYPE_VARIABLE, &[name.term]);
        } else {
            let place = if setting == Setting::Body {
                "occur in the routine's prototype"
            } else {
                "be listed after `of`, as in `type list of T = …`"
            };
            let failure =
                self.unknown_type(name, setting).map(|failure| match self.text(name).chars().count() {
                    1 => {
                        Failure { help: Vec::new(), ..failure }.note(format!("a type variable must {place}"))
                    }
                    _ => failure,
                });
            self.recorder.fail_or_skip(&IS_TYPE_VARIABLE, &[name.term], failure);
        }
        known.unwrap_or(Term::UNKNOWN)
    }

    pub(super) fn introduce_type_variable(&mut self, name: Name) -> Term {
        let variable = self.make(&TYPE_VARIABLE, &[name.term]);
        self.type_variables.declare(name, variable);
        self.scope.show(&mut self.recorder.terms, variable);
        variable
    }

    fn defined(&mut self, span: Span, name: Name, arguments: &[TypeId], setting: Setting) -> Term {
        self.recorder.begin(setting.pick([&rule::DT_DEFINED, &rule::M_DEFINED, &rule::B_DEFINED]), span);
        let arguments: Vec<_> =
            arguments.iter().map(|&argument| self.well_formed(argument, setting)).collect();
        let count = self.recorder.terms.count(arguments.len());
        self.recorder.premise(2);
        let Some(&index) = self.types.get(name.term) else {
            let failure = self.unknown_type(name, setting);
            self.recorder.fail_or_skip(&IS_DECLARED, &[name.term], failure);
            self.recorder.skip(&ARITY, &[name.term, count]);
            return Term::UNKNOWN;
        };
        self.recorder.condition(&IS_DECLARED, &[name.term]);
        let declaration = self.declared[index].syntax;
        let fits = declaration.parameters.len() == arguments.len();
        let failure = (!fits).then(|| {
            let wanted = counted(declaration.parameters.len(), "type argument");
            Failure::new(
                span,
                format!("`{}` takes {wanted}, but is given {}", self.text(name), arguments.len()),
            )
            .related(declaration.name.span, "declared here")
            .help_if(arguments.is_empty(), format!("write `{} of …`", self.text(name)))
        });
        self.recorder.require(&ARITY, &[name.term, count], failure);
        if fits { self.named(name.term, &arguments) } else { Term::UNKNOWN }
    }

    fn unknown_type(&mut self, name: Name, setting: Setting) -> Option<Failure> {
        let failure = self.types.unknown(self.recorder, name, "type")?;
        if !self.missing.types.insert(name.term) {
            return None;
        }
        let text = self.text(name);
        let built_in =
            nearest(text, self.built_in(["spec", "type"])).filter(|_| self.recorder.wants_detail());
        Some(match self.type_places.get(&name.term) {
            _ if setting == Setting::Declaration(name.term) => Failure::new(
                name.span,
                format!("`{text}` cannot be used like this in its own declaration"),
            )
            .help("only a tuple's field may mention the type, as a `pointer to` it with the same parameters"),
            Some(&place) => self.declared_later(name, place),
            None if Dialect::Course.basic_type(text).is_some() => {
                failure.help(BASIC_TYPES).note(ONLY_IN_COURSE)
            }
            None if built_in == Some(text) && !self.is_course() => {
                failure.help(BRING_IT_IN).note(ONLY_IN_COURSE)
            }
            None if let Some(near) =
                built_in.filter(|&near| self.is_course() && near != text && failure.help.is_empty()) =>
            {
                failure.help(format!("did you mean the course's `{near}`? If not, {BRING_IT_IN}"))
            }
            None => {
                match nearest(text, ["int", "real", "bool", "char"]).filter(|_| failure.help.is_empty()) {
                    Some(basic) => failure.help(format!("did you mean `{basic}`?")),
                    None if setting == Setting::Prototype && text.len() == 1 => {
                        failure.help("a type variable starts with a capital")
                    }
                    None if FOREIGN_TYPES.contains(&text) => failure.help(BASIC_TYPES),
                    None if failure.help.is_empty() => failure.help(BRING_IT_IN),
                    None => failure,
                }
            }
        })
    }
}
