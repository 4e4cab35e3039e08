//! Derivations as people write them: reading one, and marking each step.
//!
//! `scan` finds the steps, and `nesting` what stands above each. A system's `Marker` reads and fits the judgments.

mod comments;
mod diagnosis;
mod difference;
mod marking;
mod nesting;
mod reading;
mod rule_names;
mod scan;

use marking::Marking;
use rule_names::RuleNames;

use crate::limits::guard;
use crate::source::{Passage, Refusal};
use crate::system::marker::Question;
use crate::system::{Feedback, Marks, Outcome, Results, Verdict};

pub const EXTENSION: &str = "proof";

#[derive(Clone, Copy)]
pub struct Answer<'a> {
    pub name: &'a str,
    pub text: &'a str,
    pub first_line: usize,
}

pub fn verify(question: Question, answer: Answer, feedback: Feedback) -> Outcome {
    let system = question.system;
    if let Some(message) = question.request.and_then(|request| system.objection(request)) {
        return Outcome::refused(Some(system), answer.name, Refusal::Unreadable(message));
    }
    let mut marker = match (system.marker)(question) {
        Ok(marker) => marker,
        Err(mut outcome) => {
            // That is no fault of the answer's.
            if outcome.verdict != Verdict::Limit {
                outcome.verdict = Verdict::Unreadable;
            }
            outcome.notes.push(format!("this sets no goal, so {} is not judged", answer.name));
            return *outcome;
        }
    };
    let file = marker.recorder().sources.add_answer(answer.name, answer.text, answer.first_line);
    let marked = guard(|| {
        let (text, unclosed) = comments::blanked(Passage::from(&*file), &*marker);
        let (text, names) = (Passage { text: &text, start: file.base }, RuleNames::new(marker.rules()));
        let mut outline = scan::scan(text, &names, &mut *marker);
        outline.mistakes.extend(unclosed);
        let roots = nesting::nest(&mut outline);
        let is_readable = outline.mistakes.is_empty();
        outline.mistakes.drain(..).for_each(|mistake| marker.recorder().report(mistake));
        (is_readable, Marking::new(&mut *marker, text, &names, &outline, feedback).mark(&roots))
    });
    let mut recorder = marker.into_recorder();
    let (verdict, marks) = match marked {
        Ok((false, marks)) => (Verdict::RejectSyntax, Some(marks)),
        Ok((true, marks)) if recorder.has_errors() => (Verdict::RejectType, Some(marks)),
        Ok((true, marks)) => (Verdict::Accept, Some(marks)),
        Err(limit) => {
            recorder.discard();
            recorder.report(limit.into());
            (Verdict::Limit, None)
        }
    };
    // Counts would tell more than a verdict, unless they only tell that the answer is not finished.
    let is_told = |own: &Marks| feedback != Feedback::Verdict || own.wrong == 0 && own.open > 0;
    let results = Results { marks: marks.filter(is_told), ..Results::default() };
    Outcome { system, verdict, derivation: recorder.finish(), results, notes: Vec::new() }
}
