use super::step::Step;
use super::{Examiner, examination};
use crate::derivation::Selection;
use crate::languages::tests::{auditor, with_accepted_requests};
use crate::system::marker::Question;

/// A writer's right step may be none of the key's, so the rules alone must allow each one that is.
#[test]
fn the_rules_alone_allow_every_step_of_the_key() {
    let wrong = with_accepted_requests(|system, request| {
        let (examiner, selection): (&Examiner, _) = (auditor(system).examiner, &Selection::default());
        let mut marker =
            examination(examiner, Question { system, request: Some(request), selection }).ok().unwrap();
        let mut wrong = Vec::new();
        for known in marker.key.steps.clone() {
            let fit = marker.matched(&Step {
                rule: known.rule,
                conclusion: known.conclusion,
                premises: known.premises,
                scope: known.scope,
            });
            // Its premise is a judgment or else a condition, which only the key can tell.
            if !fit.is_ok_and(|fit| fit.numbers == known.numbers) && known.rule.name != "DT-Recursion" {
                wrong.push(format!("{}: {}", known.rule.name, marker.in_words(known.conclusion)));
            }
        }
        wrong
    });
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
