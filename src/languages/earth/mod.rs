//! Earth, the language of sums, products and block structure taught at Boston College.

#[cfg(test)]
pub mod auditor;
mod check;
mod conditions;
mod eval;
mod examiner;
mod lexer;
mod parse;
mod phrases;
mod rules;
mod slips;
mod syntax;
mod types;

use super::common::lexemes;
use super::functional;
use super::marking;
use crate::system::System;

pub static EARTH: System = System {
    name: "earth",
    language: "Earth",
    summary: "typing à la Church and à la Curry, and big-step evaluation",
    extensions: &["earth"],
    siblings: &[],
    calculus: &rules::CALCULUS,
    evaluates: true,
    file: None,
    traces: false,
    takes_declarations: false,
    unifies: false,
    record: &functional::judge::<syntax::Kind>,
    lexemes: &lexemes::<lexer::Token>,
    marker: &|question| marking::marker(&examiner::EXAMINER, question),
};
