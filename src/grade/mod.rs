//! Grading a class, and the formats that only grading writes.

pub mod github;
mod report;
pub mod roster;
mod submission;
pub mod summary;

pub use report::report;
pub use submission::Submission;
