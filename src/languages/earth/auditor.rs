//! Whether a side condition of Earth is true.

use super::examiner::EXAMINER;
use crate::derivation::Term;
use crate::languages::common::LOOKUP;
use crate::languages::tests::audit::{Auditor, Scene};

pub static AUDITOR: Auditor = Auditor { examiner: &EXAMINER, is_true, proviso: None };

fn is_true(scene: &mut Scene, condition: Term) -> Option<bool> {
    let &[context, name, value] = scene.terms.parts(condition, &LOOKUP)? else { return None };
    let text = scene.terms.text(name).to_owned();
    if text.starts_with(|first: char| first.is_alphabetic() || first == '_') {
        return scene.gives(context, name, value);
    }
    let operand = match &*text {
        "!" => return Some(scene.terms.show(value) == "bool -> bool"),
        _ if text.ends_with(['.', '^']) => "real",
        _ => "int",
    };
    let result = if text.contains(['<', '>', '=', '≤', '≥']) { "bool" } else { operand };
    Some(scene.terms.show(value) == format!("{operand} * {operand} -> {result}"))
}
