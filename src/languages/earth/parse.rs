//! Builds Earth's expressions, and translates its sugar.

use super::lexer::Token;
use super::syntax::{Annotation, Arm, Binder, Case, Function, Id, Kind, Operation, Operator, Side, Sugar};
use super::types::{BINARY, CASE, CODE, TEXT};
use super::{slips, types};
use crate::derivation::{Failure, Term};
use crate::languages::common::{Name, Parsed, syntax_error, tokens, with_other_errors};
use crate::languages::functional::value_terms::real;
use crate::languages::functional::{self, Start, Syntax};
use crate::source::{File, Span};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::wildcard_imports)]
    grammar,
    "/earth.rs"
);

pub type Builder<'a> = functional::Builder<'a, Kind>;

/// The variable of the `case` that sugar stands for. No program can name it.
const MADE_UP_VARIABLE: &str = "$u";

pub enum Branch {
    Typed(Id),
    Truth(bool),
}

impl Syntax for Kind {
    fn parse(builder: &mut Builder, start: Start) -> Parsed<()> {
        let marker = match start {
            Start::Program => Token::StartProgram,
            Start::Given => Token::StartGiven,
            Start::Type => Token::StartType,
        };
        let file = builder.file;
        let parsed = grammar::UnitParser::new().parse(builder, tokens(file, marker));
        parsed.map_err(|error| syntax_error(file, error, &slips::VOCABULARY))
    }

    fn with_other_errors(
        file: &File,
        first: Box<Failure>,
        parse: impl FnMut(&File) -> Parsed<()>,
    ) -> Box<Failure> {
        with_other_errors::<Token, ()>(file, first, &slips::VOCABULARY, parse)
    }

    fn is_declaration(&self) -> bool {
        matches!(self, Kind::Value(..) | Kind::Function(_) | Kind::Library(_))
    }
}

impl Builder<'_> {
    pub fn real(&mut self, span: Span) -> Kind {
        let number = self.file.slice(span).parse().ok().filter(|number: &f64| number.is_finite());
        if number.is_none() {
            self.object(Failure::new(span, "this number is too large for a real"));
        }
        Kind::Real(number.unwrap_or_default())
    }

    pub fn operator(&mut self, sign: &str) -> Operator {
        Operator {
            sign: self.terms.name(sign),
            operation: Operation::of(sign),
            is_real: sign.ends_with(['.', '^']),
        }
    }

    pub fn function(&mut self, head: Binder, parameters: Vec<Binder>, body: Id) -> Kind {
        let names = std::iter::once(&head).chain(&parameters).map(|binder| binder.name.term);
        let parts: Vec<_> = names.chain([self.written(body)]).collect();
        let code = self.terms.make(&CODE, &parts);
        Kind::Function(Box::new(Function { head, parameters, body, code }))
    }

    pub fn product(&mut self, factors: Vec<Term>) -> Term {
        let product =
            factors.into_iter().reduce(|left, right| self.terms.make(&types::PRODUCT, &[left, right]));
        product.expect("a product has a factor")
    }

    /// `true` is `inl((), unit)`, and `false` is `inr((), unit)`.
    pub fn truth(&mut self, span: Span, truth: bool) -> Kind {
        let (sugar, side, text) = match truth {
            true => (Sugar::True, Side::Left, "inl((), unit)"),
            false => (Sugar::False, Side::Right, "inr((), unit)"),
        };
        let kind =
            Kind::Inject(side, self.spelled(span, "()", Kind::Unit), self.terms.make(&types::UNIT, &[]));
        Kind::Sugar(sugar, self.spelled(span, text, kind))
    }

    /// The `case` that `if`, `not`, `||` or `&&` stands for.
    pub fn conditional(&mut self, span: Span, sugar: Sugar, test: Id, branches: [Branch; 2]) -> Id {
        let name = Name { term: self.terms.made_up(MADE_UP_VARIABLE), span };
        let annotation = Annotation { ty: self.terms.make(&types::UNIT, &[]), span };
        let arms = branches.map(|branch| {
            let body = match branch {
                Branch::Typed(body) => body,
                Branch::Truth(truth) => {
                    let kind = self.truth(span, truth);
                    self.spelled(span, &truth.to_string(), kind)
                }
            };
            Arm { name, annotation, body }
        });
        let parts = [
            self.written(test),
            name.term,
            annotation.ty,
            self.written(arms[0].body),
            name.term,
            annotation.ty,
            self.written(arms[1].body),
        ];
        let case = Kind::Case(Box::new(Case { subject: test, arms, origin: Some(sugar) }));
        let translation = self.translated(span, &CASE, &parts, case);
        self.expr(span.start, span.end, Kind::Sugar(sugar, translation))
    }

    /// A prefix minus subtracts from zero.
    pub fn negation(&mut self, span: Span, sugar: Sugar, operand: Id) -> Id {
        let (written, kind, sign) = match sugar {
            Sugar::Minus => (self.terms.number(0), Kind::Int(0), "-"),
            _ => (real(self.terms, 0.0), Kind::Real(0.0), "-."),
        };
        let (zero, operator) = (self.translated(span, &TEXT, &[written], kind), self.operator(sign));
        let is_closed =
            !matches!(self.tree[operand].kind, Kind::Binary(..) | Kind::Sugar(Sugar::Or | Sugar::And, _));
        let parts = [self.written(zero), operator.sign, self.enclosed(operand, is_closed)];
        let translation = self.translated(span, &BINARY, &parts, Kind::Binary(operator, zero, operand));
        self.expr(span.start, span.end, Kind::Sugar(sugar, translation))
    }

    fn spelled(&mut self, span: Span, text: &str, kind: Kind) -> Id {
        let text = self.terms.name(text);
        self.translated(span, &TEXT, &[text], kind)
    }
}
