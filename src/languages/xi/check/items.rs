//! Programs, in two passes over their items, and the phrases of `-e`.

use super::assignments::declared_as;
use super::{Binding, Checker, Function};
use crate::derivation::{Failure, Status, Term};
use crate::languages::common::{LOOKUP, Reason, first_repeat};
use crate::languages::xi::Dialect;
use crate::languages::xi::lexer::Token;
use crate::languages::xi::parse::parse;
use crate::languages::xi::rules::statements as rule;
use crate::languages::xi::syntax::{Declaration, Item, ItemKind, Name, Signature, StmtId, Tree, Type, Unit};
use crate::languages::xi::types::{
    AGREES, DECLARES, DEFINES, DISTINCT_NAMES, FN, FRESH_NAMES, INTERFACE, NAMES, ONE_BODY, PROGRAM, RET,
    STATEMENT, TYPES,
};
use crate::source::Span;

pub(super) const BUILT_IN: [(&str, &str); 2] = [
    ("io", "print(text: int[])\nprintln(text: int[])\nreadln(): int[]\ngetchar(): int\neof(): bool\n"),
    ("conv", "parseInt(text: int[]): int, bool\nunparseInt(number: int): int[]\n"),
];

impl Checker<'_> {
    pub fn program(&mut self, items: &[Item]) {
        let span = items.first().zip(items.last()).map(|(first, last)| first.span.to(last.span));
        self.recorder.begin(&rule::PROGRAM, span.unwrap_or_default());
        items.iter().for_each(|item| self.declare(item));
        self.recorder.premise(2);
        items.iter().for_each(|item| self.define(item));
        self.recorder.conclude(&PROGRAM, &[Term::HERE]);
        self.settle_overloads();
    }

    /// Gives the type of an expression. For statements, `against` is the type to return.
    pub fn phrase(&mut self, phrase: &Unit, given: &[Item], against: Option<&Type>) -> Option<Term> {
        for item in given {
            match &item.kind {
                ItemKind::Global(declaration, _) => self.bind_parameter(declaration),
                ItemKind::Function(signature, _) => self.bind_function(signature, None),
                ItemKind::Use(_) => {}
            }
        }
        let against = against.map(|written| (self.written_type(written), written.span));
        let ty = match (phrase, against) {
            (&Unit::Expression(e), Some((ty, span))) => {
                self.expect(e, ty, Reason::at(span, "it is checked against {type}", ty));
                Some(ty)
            }
            (&Unit::Expression(e), None) => Some(self.type_of(e)),
            (&Unit::Statement(s), _) => {
                let name = Name { term: self.recorder.terms.name("the function"), span: Span::default() };
                let function = self.function(name, Vec::new(), Vec::from_iter(against));
                self.enter(function);
                self.statement(s);
                None
            }
            _ => None,
        };
        self.settle_overloads();
        ty
    }

    /// `Γ ⊢ g ⊣ Γ′`.
    fn declare(&mut self, item: &Item) {
        let before = self.scope.context;
        match &item.kind {
            ItemKind::Use(name) => {
                self.recorder.begin(&rule::USE, item.span);
                self.import(*name);
            }
            ItemKind::Global(declaration, _) => {
                self.recorder.begin(&rule::GLOBAL, item.span);
                self.fresh(declaration.name);
                self.bind_parameter(declaration);
            }
            ItemKind::Function(signature, body) => {
                let defined = body.map(|_| signature.name.span);
                match self.scope.get(signature.name.term) {
                    Some(&Binding::Function(earlier)) if self.dialect != Dialect::Wroclaw => {
                        self.recorder.begin(&rule::REDECLARE, item.span);
                        self.redeclare(signature, earlier, defined);
                    }
                    earlier => {
                        let is_new = earlier.is_none();
                        let is_wroclaw = self.dialect == Dialect::Wroclaw;
                        self.recorder.begin(
                            if is_wroclaw { &rule::UNIQUE_FUNCTION } else { &rule::FUNCTION },
                            item.span,
                        );
                        self.fresh(signature.name);
                        self.no_sizes(signature.types().find_map(|ty| ty.sizes().next()));
                        if !is_new {
                            self.recorder.conclude(&DECLARES, &[before, Term::HERE, Term::UNKNOWN]);
                            return;
                        }
                        self.bind_function(signature, defined);
                    }
                }
            }
        }
        self.recorder.conclude(&DECLARES, &[before, Term::HERE, self.scope.context]);
    }

    fn redeclare(&mut self, signature: &Signature, earlier: usize, defined: Option<Span>) {
        let (name, function) = (signature.name, self.signature(signature));
        let first_body = self.functions[earlier].defined.filter(|_| defined.is_some());
        let conflict = self.conflict(signature.span, &function, earlier).filter(|_| first_body.is_none());
        match conflict.is_none() && function.ty != self.functions[earlier].ty {
            true => self.recorder.skip(&LOOKUP, &[self.scope.context, name.term, function.ty]),
            false => self.recorder.require(&LOOKUP, &[self.scope.context, name.term, function.ty], conflict),
        }
        let failure = first_body.map(|first| {
            Failure::new(name.span, format!("`{}` is defined twice", self.recorder.terms.text(name.term)))
                .label("defined again")
                .related(first, "first defined here")
                .help("rename one of them: Xi has no overloading")
        });
        self.recorder.require(&ONE_BODY, &[name.term], failure);
        let known = &mut self.functions[earlier];
        known.defined = known.defined.or(defined);
    }

    fn conflict(&mut self, span: Span, function: &Function, earlier: usize) -> Option<Failure> {
        let Function { name, ty, .. } = self.functions[earlier];
        (function.ty != ty).then(|| {
            let [new, old] = [function.ty, ty].map(|ty| self.recorder.terms.show(ty));
            let text = self.recorder.terms.text(name.term);
            Failure::new(
                span,
                format!("`{text}` is declared as `{new}`, but was already declared as `{old}`"),
            )
            .related(name.span, "the earlier declaration")
        })
    }

    /// The premises of Use.
    fn import(&mut self, name: Name) {
        let before = self.scope.context;
        let signatures = match self.interface(name) {
            Ok(signatures) => signatures,
            Err(failure) => {
                self.has_broken_interface = true;
                self.recorder.fail(&INTERFACE, &[name.term], *failure);
                return self.recorder.skip(&AGREES, &[name.term, before]);
            }
        };
        self.recorder.condition(&INTERFACE, &[name.term]);
        let mut failures = Vec::new();
        for signature in &signatures {
            if let Some(&Binding::Function(earlier)) = self.scope.get(signature.name.term) {
                let function = self.signature(signature);
                let conflict = self.conflict(name.span, &function, earlier);
                failures
                    .extend(conflict.map(|failure| failure.related(signature.span, "the new declaration")));
            } else {
                self.bind_function(signature, None);
            }
        }
        let judgment = self.make(&AGREES, &[name.term, before]);
        self.recorder.judge(
            judgment,
            if failures.is_empty() { Status::Holds } else { Status::Failed },
            failures,
        );
    }

    fn interface(&mut self, name: Name) -> Result<Vec<Signature>, Box<Failure>> {
        let stem = self.recorder.terms.text(name.term).to_owned();
        let built_in = BUILT_IN.iter().find(|interface| interface.0 == stem);
        let built_in = built_in.map(|(_, text)| Ok((format!("{stem}.ixi (built in)"), (*text).to_owned())));
        let found = (self.request.library)(&[format!("{stem}.ixi"), format!("{stem}.eti")]).or(built_in);
        let (file_name, text) = found
            .ok_or_else(|| {
                Failure::new(name.span, format!("there is no interface named `{stem}`")).help(format!(
                    "put `{stem}.ixi` or `{stem}.eti` beside the program, or in the folder of `--lib`"
                ))
            })?
            .map_err(|why| {
                Failure::new(name.span, format!("the interface `{stem}` cannot be read: {why}"))
            })?;
        let file = self.recorder.sources.add(&file_name, &text);
        let malformed = |inner: Failure| {
            let failure =
                Failure::new(name.span, format!("the interface `{stem}` is malformed: {}", inner.message));
            Box::new(failure.related(inner.span, "in the interface, here"))
        };
        let parsed =
            parse(&file, Token::StartInterface, self.dialect, &mut self.recorder.terms, &mut Tree::default());
        let signatures = parsed.map_err(|failure| malformed(*failure))?.into_items().into_iter();
        let signatures = signatures.filter_map(|item| match item.kind {
            ItemKind::Function(signature, _) => Some(*signature),
            _ => None,
        });
        let signatures: Vec<_> = signatures.collect();
        match signatures.iter().find_map(|signature| self.repeated_parameter(signature)) {
            Some(failure) => Err(malformed(failure)),
            None => Ok(signatures),
        }
    }

    /// `Γ ⊢ g def`.
    fn define(&mut self, item: &Item) {
        let name = match item.kind {
            ItemKind::Use(_) => return,
            ItemKind::Global(ref declaration, value) => {
                self.recorder
                    .begin(if value.is_some() { &rule::GLOBAL_INIT } else { &rule::GLOBAL_DEF }, item.span);
                if let Some(e) = value {
                    let ty = self.written_type(&declaration.ty);
                    self.expect(e, ty, declared_as(declaration.name.term, declaration.ty.span, ty));
                }
                Some(declaration.name)
            }
            ItemKind::Function(ref signature, None) if self.dialect == Dialect::Wroclaw => {
                self.recorder.begin(&rule::EXTERN, item.span);
                self.parameters(signature);
                Some(signature.name)
            }
            ItemKind::Function(ref signature, None) => {
                self.recorder.begin(&rule::PROTOTYPE, item.span);
                let (names, failure) = (self.parameter_names(signature), self.repeated_parameter(signature));
                self.recorder.require_if(signature.parameters.len() > 1, &DISTINCT_NAMES, &[names], failure);
                None
            }
            ItemKind::Function(ref signature, Some(body)) => {
                let is_procedure = signature.results.is_empty();
                self.recorder
                    .begin(if is_procedure { &rule::PROCEDURE_DEF } else { &rule::FUNCTION_DEF }, item.span);
                self.parameters(signature);
                self.body(signature, body);
                Some(signature.name)
            }
        };
        self.recorder.conclude(&DEFINES, &[self.scope.context, Term::HERE]);
        name.into_iter().for_each(|name| self.recorder.define(name.term));
    }

    fn parameters(&mut self, signature: &Signature) {
        let hiding = signature.parameters.iter().filter_map(|parameter| {
            let name = parameter.name;
            self.scope.declaration(name.term).map(|earlier| self.redeclared(name, earlier))
        });
        let failures: Vec<_> = hiding.chain(self.repeated_parameter(signature)).collect();
        let names = self.parameter_names(signature);
        let (context, count) = (self.scope.context, self.recorder.terms.count(signature.parameters.len()));
        let has_parameters = !signature.parameters.is_empty();
        self.recorder.require_if(has_parameters, &FRESH_NAMES, &[context, names, context, count], failures);
    }

    fn parameter_names(&mut self, signature: &Signature) -> Term {
        let names: Vec<_> = signature.parameters.iter().map(|parameter| parameter.name.term).collect();
        self.make(&NAMES, &names)
    }

    fn repeated_parameter(&self, signature: &Signature) -> Option<Failure> {
        let (name, earlier) = first_repeat(signature.parameters.iter().map(|parameter| parameter.name))?;
        let message = format!("there are two parameters named `{}`", self.recorder.terms.text(name.term));
        Some(Failure::new(name.span, message).label("the second").related(earlier.span, "the first"))
    }

    fn body(&mut self, signature: &Signature, body: StmtId) {
        let mark = self.scope.mark();
        self.scope.forget_reports();
        signature.parameters.iter().for_each(|parameter| self.bind_parameter(parameter));
        let function = self.signature(signature);
        self.enter(function);
        if self.statement(body) == self.unit
            && let Some(result) = signature.results.first()
        {
            let end = self.tree.stmts[body].span.end;
            let name = self.recorder.terms.text(signature.name.term);
            let failure =
                Failure::new(signature.name.span, format!("`{name}` can reach its end without a `return`"))
                    .related(result.span, "it must return this")
                    .related(Span::new(end - 1, end), "but it can get here")
                    .help("end every path with `return`; a loop, or an `if` without `else`, may be skipped");
            let wanted =
                self.make(&STATEMENT, &[self.scope.context, Term::HERE, self.void, self.scope.context]);
            self.recorder.mismatch(wanted, failure);
        }
        self.functions.pop();
        self.scope.restore(mark);
    }

    /// Binds ρ.
    fn enter(&mut self, function: Function) {
        let results = self.make(&RET, &[self.recorder.terms.arguments(function.ty)[1]]);
        self.bind(Name { term: self.rho, span: Span::default() }, results, Binding::Result);
        self.current = self.functions.len();
        self.functions.push(function);
    }

    fn bind_parameter(&mut self, declaration: &Declaration) {
        let ty = self.written_type(&declaration.ty);
        self.bind_variable(declaration, ty);
    }

    fn bind_function(&mut self, signature: &Signature, defined: Option<Span>) {
        let function = Function { defined, ..self.signature(signature) };
        self.bind(signature.name, function.ty, Binding::Function(self.functions.len()));
        self.functions.push(function);
    }

    fn signature(&mut self, signature: &Signature) -> Function {
        let parameters =
            signature.parameters.iter().map(|parameter| (self.written_type(&parameter.ty), parameter.span()));
        let parameters = parameters.collect();
        let results =
            signature.results.iter().map(|result| (self.written_type(result), result.span)).collect();
        self.function(signature.name, parameters, results)
    }

    fn function(
        &mut self,
        name: Name,
        parameters: Vec<(Term, Span)>,
        results: Vec<(Term, Span)>,
    ) -> Function {
        let sides = [&parameters, &results]
            .map(|side| self.make(&TYPES, &Vec::from_iter(side.iter().map(|ty| ty.0))));
        Function { name, ty: self.make(&FN, &sides), parameters, results, defined: None }
    }
}
