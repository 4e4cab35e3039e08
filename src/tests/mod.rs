//! Tests that span the folders and need their insides.

mod agreement;
mod binders;
mod imports;
mod mutants;
mod proofs;
mod rule_files;
pub mod samples;
mod small_systems;
