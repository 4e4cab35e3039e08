//! Tests of the product as its users meet it.

mod board;
mod command_line;
mod ddlang;
mod ddlang_course;
mod earth;
mod evaluation;
mod exports;
mod files;
mod formats;
mod gallery;
mod grading;
mod handouts;
mod limits;
mod plc;
mod projects;
mod released;
mod rule_files;
mod rule_mistakes;
mod rule_search;
mod rules;
mod steps;
mod support;
mod syntax_errors;
mod type_safety;
mod verify;
mod xi;
