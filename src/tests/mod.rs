//! Tests that span the folders and need their insides.

mod imports;
mod mutants;
pub mod samples;
