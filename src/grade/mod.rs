//! Grading a class, and the formats that only grading writes.

pub mod archive;
mod cause;
mod export;
pub mod files;
pub mod github;
pub mod index;
mod paths;
mod report;
pub mod roster;
mod skipped;
mod student;
mod submission;
pub mod summary;

pub use export::METADATA;
pub use report::report;
pub use student::{Assignment, Entry};
pub use submission::{Class, Submission};
