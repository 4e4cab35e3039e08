//! Whether a side condition of PLC is true.

use super::conditions::has_function;
use super::examiner::EXAMINER;
use super::types;
use crate::derivation::{Head, Term};
use crate::languages::common::LOOKUP;
use crate::languages::tests::audit::{Auditor, Scene};

pub static AUDITOR: Auditor = Auditor { examiner: &EXAMINER, is_true, proviso: None };

fn is_true(scene: &mut Scene, condition: Term) -> Option<bool> {
    let terms = &*scene.terms;
    let is = |form| terms.form(condition) == Some(form);
    let number = |term| if let Head::Number(number) = terms.head(term) { Some(number) } else { None };
    Some(match *terms.arguments(condition) {
        [context, name, value] if is(&LOOKUP) => scene.gives(context, name, value)?,
        [ty] if is(&types::IS_SEQUENCE) => terms.form(ty) == Some(&types::SEQUENCE),
        [ty] if is(&types::HAS_EQUALITY) => !has_function(terms, ty),
        [place, count] if is(&types::IN_RANGE) => (1..=number(count)?).contains(&number(place)?),
        [arm, value] if is(&types::MATCHES) => {
            let patterns = scene.step.premises.iter().filter(|(number, _)| *number == 2);
            let equal: Vec<_> = patterns.map(|&(_, premise)| terms.arguments(premise)[2] == value).collect();
            let earlier = number(arm)? as usize - 1;
            !equal[..earlier].contains(&true) && equal.get(earlier) != Some(&false)
        }
        _ => return None,
    })
}
