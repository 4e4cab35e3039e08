//! The built-in systems, and their registry.

mod common;
mod ddlang;
mod earth;
mod functional;
mod marking;
mod plc;
#[cfg(test)]
pub mod tests;
mod xi;

use crate::system::System;

pub static SYSTEMS: &[&System] =
    &[&xi::XI, &xi::WROCLAW, &xi::CORNELL, &ddlang::SPECIFIED, &ddlang::COURSE, &plc::PLC, &earth::EARTH];

pub fn named(name: &str) -> Option<&'static System> {
    SYSTEMS.iter().copied().find(|system| system.name == name)
}

pub fn for_extension(extension: &str) -> Option<&'static System> {
    SYSTEMS.iter().copied().find(|system| system.claims(extension))
}
