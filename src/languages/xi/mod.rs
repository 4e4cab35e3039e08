//! Xi, as taught at Cornell and in Wrocław.

#[cfg(test)]
pub mod auditor;
mod check;
mod conditions;
mod examiner;
mod lexer;
mod literal;
mod parse;
mod phrases;
mod rules;
mod slips;
mod syntax;
mod types;

use rustc_hash::FxHashSet;

use super::common::{Parsed, first_repeat, furthest, given_twice, lexemes, with_other_errors};
use super::marking;
use crate::derivation::Recorder;
use crate::system::{Request, Results, System};
use check::Checker;
use lexer::Token;
use parse::parse;
use syntax::{Item, Tree, Unit};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Both,
    Wroclaw,
    Cornell,
}

pub static XI: System = System {
    name: "xi",
    language: "Xi",
    summary: "Wrocław's ↑/↓ expression rules under Cornell's statement rules",
    extensions: &["xi"],
    siblings: &[&WROCLAW, &CORNELL],
    calculus: &rules::XI,
    evaluates: false,
    file: None,
    traces: false,
    takes_declarations: false,
    unifies: true,
    record: &|request, recorder, results| judge(Dialect::Both, request, recorder, results),
    lexemes: &lexemes::<Token>,
    marker: &|question| marking::marker(&examiner::EXAMINER, question),
};

pub static WROCLAW: System = System {
    name: "xi-wroclaw",
    summary: "exactly what the Wrocław course accepts",
    extensions: &[],
    siblings: &[&XI, &CORNELL],
    calculus: &rules::WROCLAW,
    record: &|request, recorder, results| judge(Dialect::Wroclaw, request, recorder, results),
    ..XI
};

pub static CORNELL: System = System {
    name: "xi-cornell",
    summary: "exactly what Cornell's type system accepts",
    extensions: &["eta"],
    siblings: &[&XI, &WROCLAW],
    calculus: &rules::CORNELL,
    unifies: false,
    record: &|request, recorder, results| judge(Dialect::Cornell, request, recorder, results),
    ..XI
};

fn judge(dialect: Dialect, request: &Request, recorder: &mut Recorder, results: &mut Results) -> Parsed<()> {
    let mut tree = Tree::for_text(request.text);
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
        Checker::new(recorder, &tree, request, dialect).program(&items);
        return Ok(());
    }
    let given = given.as_ref().map(|file| read(file, Token::StartGiven)).transpose()?;
    let mut given = given.map(Unit::into_items).unwrap_or_default();
    // To say the same twice is no mistake.
    let mut seen = FxHashSet::default();
    given.retain(|item| seen.insert(recorder.sources.slice(item.span).replace(' ', "")));
    let mut read = |file, marker| parse(file, marker, dialect, &mut recorder.terms, &mut tree);
    if let Some((name, earlier)) = first_repeat(given.iter().map(Item::name)) {
        return Err(Box::new(given_twice(name, earlier)));
    }
    let against = match against.as_ref().map(|file| read(file, Token::StartType)).transpose()? {
        Some(Unit::Type(ty)) => Some(ty),
        _ => None,
    };
    let phrase = read(&program, Token::StartExpression)
        .or_else(|first| read(&program, Token::StartStatements).map_err(|second| furthest(first, second)))?;
    let ty = Checker::new(recorder, &tree, request, dialect).phrase(&phrase, &given, against.as_ref());
    results.ty = ty.filter(|_| !recorder.has_errors()).map(|ty| recorder.terms.show_whole(ty, "the type"));
    Ok(())
}
