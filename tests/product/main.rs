//! Tests of the product as its users meet it.

mod command_line;
mod ddlang;
mod earth;
mod evaluation;
mod plc;
mod support;
mod type_safety;
mod xi;
