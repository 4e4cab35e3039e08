//! Whether a side condition of Xi is true.

use super::examiner::EXAMINER;
use super::types;
use crate::derivation::Term;
use crate::languages::common::{EQUAL, LOOKUP, NOT_IN_DOMAIN};
use crate::languages::tests::audit::{Auditor, Scene, are_distinct};

pub static AUDITOR: Auditor = Auditor { examiner: &EXAMINER, is_true, proviso: None };

fn is_true(scene: &mut Scene, condition: Term) -> Option<bool> {
    let terms = &*scene.terms;
    let is = |form| terms.form(condition) == Some(form);
    Some(match *terms.arguments(condition) {
        [context, name, value] if is(&LOOKUP) => scene.gives(context, name, value)?,
        [name, context] if is(&NOT_IN_DOMAIN) => scene.look_up(context, name).is_none(),
        [context, names, again, count] if is(&types::FRESH_NAMES) => {
            let names = terms.arguments(names);
            let are_new = names.iter().all(|&name| scene.look_up(context, name).is_none());
            let is_counted = scene.terms.head(count) == crate::derivation::Head::Number(names.len() as i64);
            are_new && are_distinct(names) && context == again && is_counted
        }
        [names] if is(&types::DISTINCT_NAMES) => are_distinct(terms.arguments(names)),
        [left, right] if is(&EQUAL) => left == right,
        [ty] if is(&types::ADDABLE) => terms.form(ty) != Some(&types::BOOL),
        [count] if is(&types::NOT_EMPTY) => scene.terms.show(count) != "0",
        _ => return None,
    })
}
