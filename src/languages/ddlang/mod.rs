//! ΔΔLang, the language of Córdoba's algorithms course.

mod check;
#[cfg(test)]
pub mod examiner;
mod lexer;
mod parse;
mod rules;
mod slips;
mod syntax;
mod types;

use super::common::{Parsed, furthest, lexemes, with_other_errors};
use crate::derivation::{Failure, Form, Recorder};
use crate::system::{Request, Results, System};
use check::Checker;
use lexer::Token;
use parse::parse;
use syntax::{Tree, Unit};

const ONLY_IN_COURSE: &str = "the course allows this: see `--system ddlang-course`";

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
    record: |request, recorder, results| judge(Dialect::Specified, request, recorder, results),
    lexemes: lexemes::<Token>,
};

pub static COURSE: System = System {
    name: "ddlang-course",
    summary: "as the Córdoba course writes it",
    extensions: &["ayed"],
    siblings: &[&SPECIFIED],
    calculus: &rules::COURSE,
    record: |request, recorder, results| judge(Dialect::Course, request, recorder, results),
    ..SPECIFIED
};

impl Dialect {
    /// The basic type that a name stands for, unless the program declares it.
    fn basic_type(self, name: &str) -> Option<&'static Form> {
        let form = match name {
            "nat" | "Nat" | "Int" => &types::INT,
            "float" | "Float" | "Real" => &types::REAL,
            "Bool" => &types::BOOL,
            "Char" => &types::CHAR,
            "string" | "String" => &types::STRING,
            _ => return None,
        };
        (self == Self::Course).then_some(form)
    }
}

fn judge(dialect: Dialect, request: &Request, recorder: &mut Recorder, results: &mut Results) -> Parsed<()> {
    check(dialect, request, recorder, results)?;
    // Messages and warnings need an array's bounds, but the types of the draft's judgments have none.
    recorder.fill_in_solutions();
    recorder.reduce_all(&types::RANGE);
    Ok(())
}

fn check(dialect: Dialect, request: &Request, recorder: &mut Recorder, results: &mut Results) -> Parsed<()> {
    let mut tree = Tree::default();
    let program = recorder.sources.program().clone();
    let (given, against) = request.phrase_files(recorder);
    let mut read = |file, marker| parse(file, marker, dialect, &mut recorder.terms, &mut tree);
    if request.phrase.is_none() {
        let items = read(&program, Token::StartProgram).map_err(|first| {
            let read_part = |part: &_| {
                parse(part, Token::StartProgram, dialect, &mut recorder.terms, &mut Tree::default())
            };
            with_other_errors::<Token, _>(&program, first, &slips::VOCABULARY, read_part)
        });
        let items = items?.into_items();
        Checker::new(recorder, &tree, dialect).program(&items);
        return Ok(());
    }
    let given = given.as_ref().map(|file| read(file, Token::StartGiven)).transpose()?;
    let given = given.map(Unit::into_items).unwrap_or_default();
    let against = match against.as_ref().map(|file| read(file, Token::StartType)).transpose()? {
        Some(Unit::Type(ty)) => Some(ty),
        _ => None,
    };
    let mut readings = Vec::new();
    let mut error = None;
    for marker in [Token::StartExpression, Token::StartType, Token::StartStatements] {
        match read(&program, marker) {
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
            tree.types[ty].span,
            "only an expression is checked against a type",
        )));
    }
    let ty = Checker::new(recorder, &tree, dialect).phrase(&readings, &given, against);
    results.ty = ty.filter(|_| !recorder.has_errors()).map(|ty| recorder.terms.show_whole(ty, "the type"));
    Ok(())
}
