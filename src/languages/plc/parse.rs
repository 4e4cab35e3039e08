//! Builds PLC's expressions, and translates its sugar.

use super::lexer::Token;
use super::syntax::{Annotation, Function, Id, Kind, Parameters, Recursive, Sugar};
use super::types::{BLOCK, FN, ITEM, NAME, PARAMETER, PARAMETERS, REC, THEN, VAR};
use super::{slips, types};
use crate::derivation::{Failure, Term};
use crate::languages::common::{Name, Parsed, syntax_error, tokens, with_other_errors};
use crate::languages::functional::{self, Start, Syntax};
use crate::source::{File, Span};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::wildcard_imports)]
    grammar,
    "/plc.rs"
);

pub type Builder<'a> = functional::Builder<'a, Kind>;

/// The one parameter that stands for none or several. No program can name it.
const MADE_UP_PARAMETER: &str = "$list";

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
}

impl Builder<'_> {
    pub fn numeral(&mut self, span: Span) -> i32 {
        self.integer(span, i32::MAX.into()) as i32
    }

    /// `fun f(…) = e; p` is `var f = fn (…) => e end; p`.
    pub fn fun(&mut self, span: Span, name: Name, parameters: Parameters, body: Id, rest: Id) -> Id {
        let own = parameters.span.to(self.tree[body].span);
        let parts = [self.parameters(&parameters.list), self.as_body(body)];
        let kind = self.anonymous(own, parameters, body);
        let function = self.translated(own, &FN, &parts, kind);
        let parts = [name.term, self.written(function), self.written(rest)];
        let translation = self.translated(span, &VAR, &parts, Kind::Var(name, function, rest));
        self.expr(span.start, span.end, Kind::Sugar(Sugar::Fun, translation))
    }

    pub fn anonymous(&mut self, span: Span, parameters: Parameters, body: Id) -> Kind {
        let (function, parts) = self.with_one_parameter(&parameters, body);
        let kind = Kind::Fn(Box::new(Function { code: self.terms.make(&FN, &parts), ..function }));
        match parameters.list.len() {
            1 => kind,
            0 => Kind::Sugar(Sugar::FnOfNone, self.translated(span, &FN, &parts, kind)),
            _ => Kind::Sugar(Sugar::FnOfSeveral, self.translated(span, &FN, &parts, kind)),
        }
    }

    pub fn recursive(
        &mut self,
        span: Span,
        (name, parameters, result): (Name, Parameters, Annotation),
        body: Id,
        rest: Id,
    ) -> Kind {
        let (function, [parameter, body]) = self.with_one_parameter(&parameters, body);
        let code = self.terms.make(&REC, &[name.term, parameter, result.ty, body]);
        let parts = [code, self.written(rest)];
        let kind =
            Kind::FunRec(Box::new(Recursive { name, function: Function { code, ..function }, result, rest }));
        match parameters.list.len() {
            1 => kind,
            0 => Kind::Sugar(Sugar::RecOfNone, self.translated(span, &THEN, &parts, kind)),
            _ => Kind::Sugar(Sugar::RecOfSeveral, self.translated(span, &THEN, &parts, kind)),
        }
    }

    /// The function without its code, and how its parameter and body are written.
    fn with_one_parameter(&mut self, parameters: &Parameters, mut body: Id) -> (Function, [Term; 2]) {
        let made_up = Name { term: self.terms.made_up(MADE_UP_PARAMETER), span: parameters.span };
        let (parameter, ty) = match parameters.list[..] {
            [only] => only,
            [] => (made_up, self.terms.make(&types::NIL, &[])),
            _ => {
                let components: Vec<_> = parameters.list.iter().map(|parameter| parameter.1).collect();
                for (index, &(name, _)) in parameters.list.iter().enumerate().rev() {
                    body = self.unpack(name, made_up, index + 1, body);
                }
                (made_up, self.terms.make(&types::LIST, &components))
            }
        };
        let written = self.as_body(body);
        let function = Function { parameter, ty, body, code: Term::UNKNOWN };
        (function, [self.parameters(&[(parameter, ty)]), written])
    }

    pub fn parameters(&mut self, list: &[(Name, Term)]) -> Term {
        let list: Vec<_> =
            list.iter().map(|&(name, ty)| self.terms.make(&PARAMETER, &[ty, name.term])).collect();
        self.terms.make(&PARAMETERS, &list)
    }

    /// In braces if it has a `;` of its own.
    fn as_body(&mut self, body: Id) -> Term {
        let written = self.written(body);
        match self.tree[body].kind {
            Kind::Sugar(Sugar::FnOfNone | Sugar::FnOfSeveral, _) => written,
            Kind::Var(..) | Kind::FunRec(_) | Kind::Sequence(..) | Kind::Sugar(..) => {
                self.terms.make(&BLOCK, &[written])
            }
            _ => written,
        }
    }

    /// `var name = list[place]; body`
    fn unpack(&mut self, name: Name, list: Name, place: usize, body: Id) -> Id {
        let whole = self.translated(name.span, &NAME, &[list.term], Kind::Name(list));
        let parts = [list.term, self.terms.count(place)];
        let item = self.translated(name.span, &ITEM, &parts, Kind::Item(whole, place, name.span));
        let parts = [name.term, self.written(item), self.written(body)];
        self.translated(self.tree[body].span, &VAR, &parts, Kind::Var(name, item, body))
    }
}
