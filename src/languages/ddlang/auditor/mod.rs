//! What ΔΔLang's side conditions and provisos mean.

mod conditions;
mod program;
mod provisos;
mod sets;

use super::examiner::EXAMINER;
pub use super::types::WITH_SETS;
use crate::languages::tests::audit::Auditor;
use program::Program;

pub static AUDITOR: Auditor = Auditor {
    examiner: &EXAMINER,
    is_true: |scene, condition| Program::around(scene).is_true(condition),
    proviso: Some(|scene, proviso, bound| Program::around(scene).proviso(proviso, bound)),
};
