//! Earth's typing rules, one arm for each. Types that are left out are variables, solved by unification.

use super::rules::typing as rule;
use super::syntax::{Annotation, Binder, Case, Function, Id, Kind, Operator, Side, Sugar};
use super::types::{
    self, BOOL, CONTEXT, DECLARES, ENTRY, FIELD, HAS_TYPE, INT, PRODUCT, REAL, RECORD, RECORD_WITH,
    STATIC_BASIS, SUM, UNIT, boolean, signature,
};
use crate::derivation::{Failure, Form, Term};
use crate::languages::common::{
    LOOKUP, Name, Reason, first_repeat, has_type, nearest, type_mismatch, wrong_count,
};
use crate::languages::functional::{self, Syntax, Typed, Typing};

type Checker<'a> = functional::Checker<'a, Kind>;

/// A projection from something whose type is not known yet.
pub struct Projection {
    record: Typed,
    label: Name,
    result: Term,
}

impl Typing for Kind {
    type Memory = Vec<Projection>;

    const CONTEXT: &'static Form = &CONTEXT;
    const BASIS: &'static Form = &STATIC_BASIS;
    const ENTRY: &'static Form = &ENTRY;

    fn judgment(&self, context: Term, subject: Term, result: Term) -> (&'static Form, [Term; 3]) {
        (if self.is_declaration() { &DECLARES } else { &HAS_TYPE }, [context, subject, result])
    }

    fn start(c: &mut Checker) {
        let (boolean, spelling) = (boolean(&mut c.recorder.terms), c.make(&BOOL, &[]));
        c.recorder.terms.spell(boolean, spelling);
    }

    fn apply_rule(c: &mut Checker, id: Id) -> Term {
        match c.tree[id].kind {
            Kind::Int(_) => {
                c.begin(&rule::INT, id);
                c.make(&INT, &[])
            }
            Kind::Real(_) => {
                c.begin(&rule::REAL, id);
                c.make(&REAL, &[])
            }
            Kind::Unit => {
                c.begin(&rule::UNIT, id);
                c.make(&UNIT, &[])
            }
            Kind::ToReal(operand) => {
                c.begin(&rule::TO_REAL, id);
                let int = c.make(&INT, &[]);
                c.expect(operand, int, Reason::rule("`i2r` makes a real of an int"));
                c.make(&REAL, &[])
            }
            Kind::ToInt(operand) => {
                c.begin(&rule::TO_INT, id);
                let real = c.make(&REAL, &[]);
                c.expect(operand, real, Reason::rule("`r2i` makes an int of a real"));
                c.make(&INT, &[])
            }
            Kind::Invert(operand) => {
                c.begin(&rule::UNARY, id);
                let (sign, boolean) = (c.recorder.terms.name("!"), boolean(&mut c.recorder.terms));
                c.operator(sign, &[boolean], boolean);
                c.expect(operand, boolean, Reason::rule("`!` takes a bool"));
                boolean
            }
            Kind::Binary(operator, left, right) => c.binary(id, operator, [left, right]),
            Kind::Pair(left, right) => {
                c.begin(&rule::PAIR, id);
                let components = [c.infer(left).ty, c.infer(right).ty];
                c.make(&PRODUCT, &components)
            }
            Kind::Component(side, pair) => {
                c.begin(if side == Side::Left { &rule::FIRST } else { &rule::SECOND }, id);
                let pair = c.infer(pair);
                let components = c.take_apart(pair, &PRODUCT, "a pair");
                components
                    .map_or(Term::UNKNOWN, |(left, right)| if side == Side::Left { left } else { right })
            }
            Kind::Inject(side, content, other) => {
                c.begin(if side == Side::Left { &rule::LEFT } else { &rule::RIGHT }, id);
                let own = c.infer(content).ty;
                c.make(&SUM, &if side == Side::Left { [own, other] } else { [other, own] })
            }
            Kind::Case(ref case) => c.case(id, case),
            Kind::Record(ref fields) => {
                c.begin(&rule::RECORD, id);
                c.warn_of_repeated_label(fields);
                let field = |&(label, value): &(Name, Id)| {
                    let ty = c.infer(value).ty;
                    c.make(&FIELD, &[label.term, ty])
                };
                let fields: Vec<_> = fields.iter().map(field).collect();
                c.make(&RECORD, &fields)
            }
            Kind::Field(record, label) => {
                c.begin(&rule::FIELD, id);
                let record = c.infer(record);
                if !c.recorder.terms.is_open(record.ty) {
                    return c.field(record, label);
                }
                let result = c.recorder.terms.fresh();
                c.memory.push(Projection { record, label, result });
                result
            }
            Kind::Name(name) => {
                c.begin(&rule::NAME, id);
                c.look_up(name, "variable", |c| c.advice(name))
            }
            Kind::Call(name, ref arguments) => c.call(id, name, arguments),
            Kind::Let(declaration, body) => {
                c.begin(&rule::LET, id);
                let outside = c.scope.mark();
                c.declare(declaration);
                let ty = c.infer(body).ty;
                c.scope.restore(outside);
                ty
            }
            Kind::Sugar(sugar, translation) => {
                c.begin(rule::SUGAR[sugar as usize], id);
                c.infer(translation).ty
            }
            Kind::Value(Binder { name, annotation }, value) => {
                c.begin(if annotation.is_some() { &rule::VALUE } else { &rule::INFERRED_VALUE }, id);
                let value = c.infer(value);
                if let Some(Annotation { ty, span }) = annotation {
                    c.demand(
                        value,
                        ty,
                        Reason::at(span, "{name} is declared as {type}", ty).naming(name.term),
                    );
                }
                c.bind(name, annotation.map_or(value.ty, |annotation| annotation.ty));
                c.scope.context
            }
            Kind::Function(ref function) => c.function(id, function),
            Kind::Library(ref declarations) => {
                c.begin(&rule::LIBRARY, id);
                declarations.iter().for_each(|&declaration| c.declare(declaration));
                c.scope.context
            }
        }
    }

    /// One projection's result may tell the record of another, so they are tried until none is left that can be.
    fn finish(c: &mut Checker) {
        let mut waiting = std::mem::take(&mut c.memory);
        let mut before = usize::MAX;
        while waiting.len() < std::mem::replace(&mut before, waiting.len()) {
            waiting.retain(|projection| !c.settle(projection));
            // A chain of them is settled in one pass, whichever way it runs.
            waiting.reverse();
        }
        waiting.sort_by_key(|projection| projection.label.span);
        // A call with an error may be the very one that would have told the type.
        let has_errors = c.recorder.has_errors();
        for projection in waiting {
            if !c.settle(&projection) {
                if !has_errors {
                    c.ask_for_annotation(&projection);
                }
                c.recorder.terms.default_to(projection.record.ty, Term::UNKNOWN);
                c.recorder.terms.default_to(projection.result, Term::UNKNOWN);
            }
        }
    }
}

impl Checker<'_> {
    fn declare(&mut self, declaration: Id) {
        self.infer(declaration);
        self.recorder.define(self.tree[declaration].kind.declared_name().term);
    }

    /// How Earth says what an unknown name means in another language.
    fn advice(&self, name: Name) -> Option<&'static str> {
        Some(match self.recorder.terms.text(name.term) {
            "fst" | "snd" => "the components of a pair are `first p` and `second p`",
            "True" | "False" => "write `true` and `false` in lower case",
            "float" | "float_of_int" | "int_of_float" => "convert with `i2r(n)` and `r2i(x)`",
            _ => return None,
        })
    }

    fn warn_of_repeated_label(&mut self, fields: &[(Name, Id)]) {
        if let Some((label, earlier)) = first_repeat(fields.iter().map(|&(label, _)| label)) {
            let text = self.recorder.terms.text(label.term);
            let failure = Failure::new(label.span, format!("this record has two fields named `{text}`"))
                .label("this one is never selected")
                .related(earlier.span, format!("`.{text}` takes this one"));
            self.recorder.report(failure.warning());
        }
    }

    /// The premise that finds an operator in Γ₀.
    fn operator(&mut self, sign: Term, operands: &[Term], result: Term) {
        let ty = types::function(&mut self.recorder.terms, operands, result);
        self.recorder.condition(&LOOKUP, &[self.scope.context, sign, ty]);
    }

    fn binary(&mut self, id: Id, operator: Operator, operands: [Id; 2]) -> Term {
        self.begin(&rule::BINARY, id);
        let wanted = self.make(if operator.is_real { &REAL } else { &INT }, &[]);
        let result =
            if operator.operation.is_comparison() { boolean(&mut self.recorder.terms) } else { wanted };
        self.operator(operator.sign, &[wanted, wanted], result);
        let (mut do_fit, mut reported) = (true, None);
        let is_of_other_kind = |&operand: &Id| match self.tree[operand].kind {
            Kind::Int(_) => operator.is_real,
            Kind::Real(_) => !operator.is_real,
            _ => false,
        };
        let has_wrong_literal = operands.iter().any(is_of_other_kind);
        for operand in operands {
            let found = self.infer(operand);
            // The operator may be the mistake, so it must not decide the type of a parameter.
            if (has_wrong_literal || !do_fit) && self.recorder.terms.is_open(found.ty) {
                self.recorder.terms.default_to(found.ty, Term::UNKNOWN);
            }
            let (ty, terms) = (self.recorder.terms.resolve(found.ty), &self.recorder.terms);
            let reason = match (terms.parts(ty, &INT), terms.parts(ty, &REAL), operator.is_real) {
                (Some(_), ..) => "{name} takes reals: write `2.` or `i2r(n)`, or use an operator for ints",
                (_, Some(_), _) => "{name} takes ints; operators for reals have a dot, as in `+.` and `<.`",
                (.., true) => "{name} takes reals",
                (.., false) => "{name} takes ints",
            };
            if reported == Some(ty) && ty != Term::UNKNOWN {
                self.refute(found, wanted, None);
            } else if self.demand(found, wanted, Reason::rule(reason).naming(operator.sign)) == Term::UNKNOWN
            {
                (do_fit, reported) = (false, Some(ty));
            }
        }
        // With the wrong operator, its result type would only mislead.
        if do_fit || operator.operation.is_comparison() { result } else { Term::UNKNOWN }
    }

    fn case(&mut self, id: Id, case: &Case) -> Term {
        self.begin(&rule::CASE, id);
        let [left, right] = case.arms.map(|arm| arm.annotation);
        let sum = self.make(&SUM, &[left.ty, right.ty]);
        let subject = self.infer(case.subject);
        let reason = match case.origin {
            None => {
                let sides = self.recorder.terms.parts(subject.ty, &SUM);
                let odd = if sides.is_some_and(|sides| sides[0] == left.ty) { right } else { left };
                Reason::at(odd.span, "the annotations of the arms ask for {type}", sum)
            }
            Some(Sugar::If) => {
                Reason::rule("the test of an `if` is a bool: `if` stands for a `case` on `unit + unit`")
            }
            Some(_) => {
                Reason::rule("`not`, `&&` and `||` take bools: each stands for a `case` on `unit + unit`")
            }
        };
        self.demand(subject, sum, reason);
        let [first, second] = case.arms.map(|arm| self.infer_with([(arm.name, arm.annotation.ty)], arm.body));
        match case.origin {
            None => {
                self.demand(second, first.ty, Reason::at(first.span, "the `inl` arm gives {type}", first.ty))
            }
            Some(Sugar::If) => {
                self.demand(second, first.ty, Reason::at(first.span, "the `then` branch is {type}", first.ty))
            }
            // One arm is a truth value that nobody typed, so it is not the one to blame.
            Some(sugar) => {
                self.demand(if sugar == Sugar::And { first } else { second }, sum, reason);
                sum
            }
        }
    }

    fn call(&mut self, id: Id, name: Name, arguments: &[Id]) -> Term {
        self.begin(&rule::CALL, id);
        let Some((parameters, result)) = self.callee(id, name, arguments.len()) else {
            arguments.iter().for_each(|&argument| _ = self.infer(argument));
            return Term::UNKNOWN;
        };
        let declared = self.scope.declaration(name.term).unwrap_or_default();
        for (&argument, wanted) in arguments.iter().zip(parameters) {
            let reason = match self.recorder.terms.has_variable(wanted) {
                true => {
                    "its body or an earlier call makes {name} take {type} there, and a function has only one type"
                }
                false => "{name} takes {type} there",
            };
            self.expect(argument, wanted, Reason::at(declared, reason, wanted).naming(name.term));
        }
        result
    }

    /// The first premise of App: the name is that of a function with `count` parameters.
    fn callee(&mut self, id: Id, name: Name, count: usize) -> Option<(Vec<Term>, Term)> {
        let terms = &mut self.recorder.terms;
        let Some(&ty) = self.scope.get(name.term).filter(|&&ty| !terms.is_unknown(ty)) else {
            self.look_up(name, "function", |c| c.advice(name));
            return None;
        };
        if terms.is_open(ty) {
            let (parameters, result): (Vec<_>, _) =
                ((0..count).map(|_| terms.fresh()).collect(), terms.fresh());
            let shape = types::function(terms, &parameters, result);
            terms.unify(ty, shape);
        }
        let failure = match signature(terms, ty) {
            Some(signature) if signature.0.len() == count => {
                self.look_up(name, "function", |_| None);
                return Some(signature);
            }
            Some((parameters, _)) => {
                let takes_pair = matches!(parameters[..], [only] if terms.parts(only, &PRODUCT).is_some());
                wrong_count(self.tree[id].span, terms.text(name.term), parameters.len(), count).help_if(
                    takes_pair && count == 2,
                    "a pair needs parentheses of its own, as in `f((1, 2))`",
                )
            }
            None => type_mismatch(self.recorder, name.span, ty, "a function"),
        };
        let failure = failure
            .related(self.scope.declaration(name.term), format!("this {}", has_type(self.recorder, ty)));
        let wanted = types::function(&mut self.recorder.terms, &vec![Term::ANY; count], Term::ANY);
        self.recorder.fail(&LOOKUP, &[self.scope.context, name.term, wanted], failure);
        None
    }

    fn function(&mut self, id: Id, function: &Function) -> Term {
        let Function { head, parameters, body, .. } = function;
        self.begin(if function.is_annotated() { &rule::FUNCTION } else { &rule::INFERRED_FUNCTION }, id);
        let terms = &mut self.recorder.terms;
        let mut type_of =
            |binder: &Binder| binder.annotation.map_or_else(|| terms.fresh(), |annotation| annotation.ty);
        let (types, result): (Vec<_>, _) = (parameters.iter().map(&mut type_of).collect(), type_of(head));
        let ty = types::function(terms, &types, result);
        let bindings = parameters.iter().map(|binder| binder.name).zip(types).chain([(head.name, ty)]);
        let body = self.infer_with(bindings, *body);
        let reason = match head.annotation {
            Some(annotation) => Reason::at(annotation.span, "{name} returns {type}", result),
            // Nothing has asked for a type yet, so only a body whose type holds the result's can fail.
            None if self.recorder.terms.is_open(result) => {
                Reason::at(head.name.span, "the body is the result of {name}, which is {type}", result)
            }
            None => {
                Reason::at(head.name.span, "the body uses {name} as a function that returns {type}", result)
            }
        };
        self.demand(body, result, reason.naming(head.name.term));
        self.bind(head.name, ty);
        self.scope.context
    }

    /// The type of a field, given a record whose type is known.
    fn field(&mut self, record: Typed, label: Name) -> Term {
        let terms = &self.recorder.terms;
        let text = terms.text(label.term).to_owned();
        let failure = match terms.parts(record.ty, &RECORD) {
            None if terms.is_unknown(record.ty) => return Term::UNKNOWN,
            None => {
                let is_pair = terms.parts(record.ty, &PRODUCT).is_some();
                type_mismatch(
                    self.recorder,
                    record.span,
                    record.ty,
                    &format!("a record with a field `{text}`"),
                )
                .help_if(is_pair, "for a field of a component, write `(first p).a`")
            }
            Some(fields) => {
                let fields = fields.iter().map(|&field| terms.arguments(field));
                if let Some(field) = fields.clone().find(|field| field[0] == label.term) {
                    return field[1];
                }
                let near = nearest(&text, fields.map(|field| terms.text(field[0])))
                    .map(|near| format!("did you mean `{near}`?"));
                let subject = self.recorder.sources.quote(record.span, "this record");
                let failure = Failure::new(label.span, format!("{subject} has no field `{text}`"))
                    .label("no such field");
                Failure { help: Vec::from_iter(near), ..failure }
                    .related(record.span, format!("this {}", has_type(self.recorder, record.ty)))
            }
        };
        let wanted = self.make(&RECORD_WITH, &[label.term, Term::ANY]);
        self.refute(record, wanted, failure)
    }

    /// Returns whether the record's type is known by now.
    fn settle(&mut self, &Projection { record, label, result }: &Projection) -> bool {
        if self.recorder.terms.is_open(record.ty) {
            return false;
        }
        let found = self.field(record, label);
        if !self.recorder.terms.unify(found, result) {
            let failure = self.mismatch(record.span.to(label.span), found, result);
            let failure =
                failure.related(record.span, format!("this {}", has_type(self.recorder, record.ty)));
            let wanted = self.make(&RECORD_WITH, &[label.term, result]);
            self.refute(record, wanted, failure);
        }
        true
    }

    fn ask_for_annotation(&mut self, &Projection { record, label, .. }: &Projection) {
        let (subject, text) =
            (self.recorder.sources.quote(record.span, "this"), self.recorder.terms.text(label.term));
        let failure = Failure::new(record.span, format!("nothing tells which record type {subject} has"))
            .label("its type is not known")
            .help(format!(
                "annotate it with all its fields, as in `r : {{{text} : int}}`, or call the function"
            ));
        let wanted = self.make(&RECORD_WITH, &[label.term, Term::ANY]);
        self.refute(record, wanted, failure);
    }
}
