//! Tests of the product as its users meet it.

mod command_line;
mod ddlang;
mod support;
mod xi;
