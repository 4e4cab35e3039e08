//! PLC, the functional language of Iowa's Programming Language Concepts.

mod check;
mod eval;
#[cfg(test)]
pub mod examiner;
mod lexer;
mod parse;
mod rules;
mod slips;
mod syntax;
mod types;

use super::common::lexemes;
use super::functional;
use crate::system::System;

pub static PLC: System = System {
    name: "plc",
    language: "PLC",
    summary: "typing rules 1–26, and big-step evaluation",
    extensions: &["plc"],
    siblings: &[],
    calculus: &rules::CALCULUS,
    evaluates: true,
    file: None,
    traces: false,
    takes_declarations: false,
    unifies: false,
    record: &functional::judge::<syntax::Kind>,
    lexemes: &lexemes::<lexer::Token>,
};
