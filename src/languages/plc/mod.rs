//! PLC, the functional language of Iowa's Programming Language Concepts.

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
    marker: &|question| marking::marker(&examiner::EXAMINER, question),
};
