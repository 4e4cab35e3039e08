//! ΔΔLang, the language of Córdoba's algorithms course.

#[cfg(test)]
pub mod auditor;
mod check;
mod conditions;
mod declarations;
mod examiner;
mod lexer;
mod parse;
mod phrases;
mod rules;
mod slips;
mod syntax;
mod tokens;
mod types;

use super::common::{Parsed, furthest, lexemes, with_other_errors};
use super::marking;
use crate::derivation::{Failure, Form, Recorder};
use crate::source::File;
use crate::system::{Request, Results, System};
use check::Checker;
use declarations::{Declarations, Mentions};
use lexer::Token;
use parse::{grouped, parse};
use syntax::{Item, Tree, TypeId, Unit};

const ONLY_IN_COURSE: &str = "the course allows this: see `--system ddlang-course`";

const LIBRARY_NAME: &str = "course.spec";
const LIBRARY: &str = include_str!("../../../library/course.spec");

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Specified,
    Course,
}

pub static SPECIFIED: System = System {
    name: "ddlang",
    language: "ΔΔLang",
    summary: "as it is specified",
    extensions: &["ddl"],
    siblings: &[&COURSE],
    calculus: &rules::SPECIFIED,
    evaluates: false,
    unifies: false,
    takes_declarations: true,
    file: None,
    traces: false,
    record: &|request, recorder, results| judge(Dialect::Specified, request, recorder, results),
    lexemes: &lexemes::<Token>,
    marker: &|question| marking::marker(&examiner::EXAMINER, question),
};

pub static COURSE: System = System {
    name: "ddlang-course",
    summary: "as the Córdoba course writes it",
    extensions: &["ayed", "ayed2"],
    siblings: &[&SPECIFIED],
    calculus: &rules::COURSE,
    record: &|request, recorder, results| judge(Dialect::Course, request, recorder, results),
    ..SPECIFIED
};

impl Dialect {
    /// The basic type that a name stands for, unless the program declares it.
    fn basic_type(self, name: &str) -> Option<&'static Form> {
        self.basic_types().iter().find(|(spelling, _)| *spelling == name).map(|&(_, form)| form)
    }

    fn basic_types(self) -> &'static [(&'static str, &'static Form)] {
        #[rustfmt::skip]
        static OF_COURSE: [(&str, &Form); 10] = [
            ("nat", &types::INT), ("Nat", &types::INT), ("Int", &types::INT),
            ("float", &types::REAL), ("Float", &types::REAL), ("Real", &types::REAL),
            ("Bool", &types::BOOL), ("Char", &types::CHAR), ("string", &types::STRING), ("String", &types::STRING),
        ];
        if self == Self::Course { &OF_COURSE } else { &[] }
    }
}

fn judge(dialect: Dialect, request: &Request, recorder: &mut Recorder, results: &mut Results) -> Parsed<()> {
    check(dialect, request, recorder, results)?;
    // Messages and warnings need an array's bounds, but the types of the draft's judgments have none.
    recorder.fill_in_solutions();
    recorder.reduce_all(&types::RANGE);
    Ok(())
}

/// What is checked: a program, or the phrase of `-e` with its context.
struct Subject {
    items: Vec<Item>,
    /// Each way in which a phrase can be read.
    readings: Vec<Unit>,
    against: Option<TypeId>,
}

fn check(dialect: Dialect, request: &Request, recorder: &mut Recorder, results: &mut Results) -> Parsed<()> {
    let mut reader = Reader { dialect, recorder, tree: Tree::default() };
    let Subject { items, readings, against } = match request.phrase {
        None => {
            let program = reader.recorder.sources.program().clone();
            Subject { items: reader.items(&program, false)?, readings: Vec::new(), against: None }
        }
        Some(_) => reader.phrase(request)?,
    };
    let files: Vec<_> =
        request.with.iter().map(|(name, text)| reader.other_file(name, text)).collect::<Parsed<_>>()?;
    let mentions = Mentions::of(&reader.tree);
    let (library, library_text) =
        if dialect == Dialect::Course { reader.library(request)? } else { (Vec::new(), LIBRARY.to_owned()) };
    let tree = reader.tree;
    let mut declarations = Declarations::new(&items, &files, &tree, &recorder.terms);
    declarations.add_library(&library, &mentions, &tree, &recorder.terms);
    let mut checker = Checker::new(recorder, &tree, dialect, &declarations, &library_text);
    if request.phrase.is_none() {
        checker.program(&items);
        return Ok(());
    }
    let ty = checker.phrase(&readings, &items, against);
    results.ty = ty.filter(|_| !recorder.has_errors()).map(|ty| recorder.terms.show_whole(ty, "the type"));
    Ok(())
}

struct Reader<'a> {
    dialect: Dialect,
    recorder: &'a mut Recorder,
    tree: Tree,
}

impl Reader<'_> {
    fn read(&mut self, file: &File, marker: Token) -> Parsed<Unit> {
        parse(file, marker, self.dialect, &mut self.recorder.terms, &mut self.tree)
    }

    fn items(&mut self, file: &File, only_declares: bool) -> Parsed<Vec<Item>> {
        let unit = self.read(file, Token::StartProgram).map_err(|first| {
            with_other_errors::<Token, _>(file, first, &slips::VOCABULARY, |part| {
                self.read(part, Token::StartProgram)
            })
        });
        grouped(unit?.into_items(), only_declares)
    }

    fn other_file(&mut self, name: &str, text: &str) -> Parsed<Vec<Item>> {
        let file = self.recorder.sources.add(name, text);
        self.items(&file, true)
    }

    /// The course's types and helpers, or a lecturer's own, and their text.
    fn library(&mut self, request: &Request) -> Parsed<(Vec<Item>, String)> {
        let (name, text) = match (request.shelf)(&[LIBRARY_NAME.to_owned()]) {
            Some(found) => {
                found.map_err(|why| Failure::new(None, format!("`{LIBRARY_NAME}` cannot be read: {why}")))?
            }
            None => (format!("{LIBRARY_NAME} (built in)"), LIBRARY.to_owned()),
        };
        // A lecturer may want nothing to be built in.
        let file = self.recorder.sources.add(&name, &text);
        let is_empty = tokens::tokens(&file, Token::StartProgram).nth(1).is_none();
        Ok((if is_empty { Vec::new() } else { self.items(&file, true)? }, text))
    }

    fn phrase(&mut self, request: &Request) -> Parsed<Subject> {
        let program = self.recorder.sources.program().clone();
        let (given, against) = request.phrase_files(self.recorder);
        let given = given.map(|file| self.read(&file, Token::StartGiven)).transpose()?;
        let against = match against.map(|file| self.read(&file, Token::StartType)).transpose()? {
            Some(Unit::Type(ty)) => Some(ty),
            _ => None,
        };
        let (mut readings, mut error) = (Vec::new(), None);
        for marker in [Token::StartExpression, Token::StartType, Token::StartStatements] {
            match self.read(&program, marker) {
                Ok(unit) => readings.push(unit),
                Err(failure) => {
                    error = Some(error.into_iter().fold(failure, |later, earlier| furthest(earlier, later)))
                }
            }
        }
        if let Some(error) = error.filter(|_| readings.is_empty()) {
            return Err(error);
        }
        if let Some(ty) = against.filter(|_| !matches!(readings[0], Unit::Expression(_))) {
            return Err(Box::new(Failure::new(
                self.tree.types[ty].span,
                "only an expression is checked against a type",
            )));
        }
        Ok(Subject { items: given.map(Unit::into_items).unwrap_or_default(), readings, against })
    }
}
