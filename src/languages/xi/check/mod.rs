//! Xi's checker: one arm for each rule.

mod assignments;
mod bidirectional;
mod calls;
mod constraints;
mod cornell;
mod items;
mod statements;

use super::syntax::{Declaration, ExprId, ExprKind, Name, Operator, Tree, Type};
use super::types::{ARRAY, BOOL, CONTEXT, HAS_TYPE, INFERS, INT, NO_SIZES, UNIT, VAR, VOID};
use super::{Dialect, slips};
use crate::derivation::{Failure, Form, Recorder, Term};
use crate::languages::common::{LOOKUP, MAPS_TO, NOT_IN_DOMAIN, Reason, Scope, a_type, type_mismatch};
use crate::source::Span;
use crate::system::Request;

const INDEX: Reason = Reason::rule("an index is an int");

pub struct Checker<'a> {
    recorder: &'a mut Recorder,
    tree: &'a Tree,
    request: &'a Request<'a>,
    dialect: Dialect,
    scope: Scope<Binding>,
    /// The functions that `Binding::Function` refers to.
    functions: Vec<Function>,
    /// The function whose body is being checked.
    current: usize,
    overloads: Vec<cornell::Overload>,
    /// Then an unknown function may be one of its, and is no new error.
    has_broken_interface: bool,
    int: Term,
    bool: Term,
    unit: Term,
    void: Term,
    rho: Term,
}

#[derive(Clone, Copy)]
enum Binding {
    Variable { ty: Term, entry: Term, written: Span },
    Function(usize),
    Result,
}

struct Function {
    name: Name,
    ty: Term,
    /// Each type, with where it is written.
    parameters: Vec<(Term, Span)>,
    results: Vec<(Term, Span)>,
    defined: Option<Span>,
}

impl<'a> Checker<'a> {
    pub fn new(recorder: &'a mut Recorder, tree: &'a Tree, request: &'a Request, dialect: Dialect) -> Self {
        let terms = &mut recorder.terms;
        let [int, bool, unit, void] = [&INT, &BOOL, &UNIT, &VOID].map(|form| terms.make(form, &[]));
        let (scope, rho) = (Scope::new(&CONTEXT, terms), terms.notation("ρ"));
        let (functions, overloads) = (Vec::new(), Vec::new());
        Self {
            recorder,
            tree,
            request,
            dialect,
            scope,
            functions,
            current: 0,
            overloads,
            has_broken_interface: false,
            int,
            bool,
            unit,
            void,
            rho,
        }
    }

    /// `Γ ⊢ e ↑ τ`, or Cornell's `Γ ⊢ e : τ`.
    fn type_of(&mut self, e: ExprId) -> Term {
        if self.dialect == Dialect::Cornell { self.typed(e) } else { self.infer(e) }
    }

    /// `Γ ⊢ e ↓ τ`, or Cornell's `Γ ⊢ e : τ` for a known τ. Gives the type of `e` if that is another.
    fn expect(&mut self, e: ExprId, ty: Term, reason: Reason) -> Option<Term> {
        if self.dialect == Dialect::Cornell {
            self.typed_as(e, ty, reason)
        } else {
            self.check(e, ty, reason)
        }
    }

    /// The premise that `e` has a type `τ[]`. Gives τ.
    fn element_of(&mut self, e: ExprId, why: &str) -> Term {
        let ty = self.type_of(e);
        if let Some(&[element]) = self.recorder.terms.parts(ty, &ARRAY) {
            return element;
        }
        if self.recorder.terms.is_open(ty) {
            let element = self.recorder.terms.fresh();
            let array = self.array(element);
            self.recorder.terms.unify(ty, array);
            return element;
        }
        if !self.recorder.terms.is_unknown(ty) {
            let failure = type_mismatch(self.recorder, self.span(e), ty, "an array").note(why);
            let (failure, shape) = (self.with_declaration(e, failure), self.array(Term::ANY));
            let wanted = self.typing(shape);
            self.recorder.mismatch(wanted, failure);
        }
        Term::UNKNOWN
    }

    /// The premises of `array[index]`. Gives the type of the element.
    fn element(&mut self, array: ExprId, index: ExprId) -> Term {
        let ty = self.element_of(array, "only an array can be indexed");
        self.expect(index, self.int, INDEX);
        ty
    }

    /// The judgment that an expression has this type.
    fn typing(&mut self, ty: Term) -> Term {
        let form = if self.dialect == Dialect::Cornell { &HAS_TYPE } else { &INFERS };
        self.make(form, &[self.scope.context, Term::HERE, ty])
    }

    /// `Γ(x) = var τ`.
    fn variable(&mut self, name: Name, is_assigned: bool) -> Term {
        let context = self.scope.context;
        let failure = match self.scope.get(name.term) {
            Some(&Binding::Variable { ty, entry, .. }) => {
                self.recorder.condition(&LOOKUP, &[context, name.term, entry]);
                return ty;
            }
            Some(_) => {
                let text = self.recorder.terms.text(name.term);
                let failure = Failure::new(name.span, format!("`{text}` is a function, not a variable"));
                let failure = failure.related(self.scope.declaration(name.term), "declared here");
                Some(failure.help(format!("a function can only be called: `{text}(…)`")))
            }
            None => self.scope.unknown(self.recorder, name, "variable").map(|failure| {
                let failure = self.with_advice(name, failure);
                let is_new = is_assigned && failure.help.is_empty() && failure.related.is_empty();
                let text = self.recorder.terms.text(name.term);
                failure.help_if(is_new, format!("a new variable needs its type, as in `{text}: int = …`"))
            }),
        };
        let shape = self.make(&VAR, &[Term::ANY]);
        self.recorder.fail_or_skip(&LOOKUP, &[context, name.term, shape], failure);
        Term::UNKNOWN
    }

    /// Tells how Xi says what an unknown name means in another language.
    fn with_advice(&self, name: Name, failure: Failure) -> Failure {
        match slips::foreign_name(self.recorder.terms.text(name.term)) {
            Some(advice) => Failure { help: vec![advice.to_owned()], ..failure },
            None => failure,
        }
    }

    /// `x ∉ dom(Γ)`. `earlier` is where the name is declared, if it is.
    fn fresh_in(&mut self, context: Term, name: Name, earlier: Option<Span>) {
        let failure = earlier.map(|earlier| self.redeclared(name, earlier));
        self.recorder.require(&NOT_IN_DOMAIN, &[name.term, context], failure);
    }

    fn fresh(&mut self, name: Name) {
        self.fresh_in(self.scope.context, name, self.scope.declaration(name.term));
    }

    fn redeclared(&self, name: Name, earlier: Span) -> Failure {
        Failure::new(name.span, format!("`{}` is already declared", self.recorder.terms.text(name.term)))
            .label("declared again")
            .related(earlier, "first declared here")
            .help("choose another name: in Xi no name may hide one that is in scope")
    }

    fn no_sizes(&mut self, misplaced: Option<ExprId>) {
        if self.dialect == Dialect::Wroclaw {
            let failure = misplaced.map(|size| slips::misplaced_size(self.span(size)));
            self.recorder.require_if(false, &NO_SIZES, &[], failure);
        }
    }

    fn bind_variable(&mut self, declaration: &Declaration, ty: Term) {
        let declared = self.make(&VAR, &[ty]);

        // The context shows what was declared, but after a clash a use could mean either declaration.
        let clashes = |old: &Binding| !matches!(*old, Binding::Variable { ty: old, .. } if old == ty);
        let (ty, entry) = match self.scope.get(declaration.name.term) {
            Some(old) if clashes(old) => (Term::UNKNOWN, self.make(&VAR, &[Term::UNKNOWN])),
            _ => (ty, declared),
        };
        self.bind(declaration.name, declared, Binding::Variable { ty, entry, written: declaration.span() });
    }

    fn bind(&mut self, name: Name, meaning: Term, binding: Binding) {
        let entry = self.make(&MAPS_TO, &[name.term, meaning]);
        self.scope.bind(&mut self.recorder.terms, name, entry, binding);
    }

    fn mismatch(&mut self, e: ExprId, found: Term, expected: Term, reason: Reason) -> Option<Failure> {
        let needed = a_type(self.recorder, expected);
        let failure = type_mismatch(self.recorder, self.span(e), found, &needed);
        let failure = reason.explain(self.recorder, failure);
        let is_number_as_truth = (found, expected) == (self.int, self.bool);
        let advice = "a number is never true or false by itself; compare it, as in `n != 0`";
        let is_number_as_string = (found, expected) == (self.int, self.array(self.int))
            && ["print", "println"].contains(&reason.name(self.recorder));
        let failure = failure.help_if(is_number_as_truth, advice).help_if(
            is_number_as_string,
            "to print a number, make it a string with `unparseInt(n)`, from `use conv`",
        );
        reason.is_news(found).then_some(failure)
    }

    /// Points at the declaration of `e`, if it is a variable.
    fn with_declaration(&self, e: ExprId, failure: Failure) -> Failure {
        match self.tree.exprs[e].kind {
            ExprKind::Variable(name) => failure.related(self.scope.declaration(name), "declared here"),
            _ => failure,
        }
    }

    pub fn written_type(&mut self, written: &Type) -> Term {
        let base = if written.is_bool { self.bool } else { self.int };
        written.dimensions.iter().fold(base, |ty, _| self.array(ty))
    }

    fn array(&mut self, element: Term) -> Term {
        if element == Term::UNKNOWN { element } else { self.make(&ARRAY, &[element]) }
    }

    fn make(&mut self, form: &'static Form, arguments: &[Term]) -> Term {
        self.recorder.terms.make(form, arguments)
    }

    fn span(&self, e: ExprId) -> Span {
        self.tree.exprs[e].span
    }
}

/// Why both operands of an operator have a fixed type.
fn operand_reason(operator: Operator) -> Reason {
    Reason::rule(match operator {
        Operator::Logic => "`&` and `|` combine two bools",
        Operator::Order => "`<`, `<=`, `>` and `>=` compare two ints",
        _ => "arithmetic works on ints",
    })
}
