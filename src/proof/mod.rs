//! Derivations as people write them: reading one, and marking each step.
//!
//! `scan` finds the steps, and `nesting` what stands above each. `judging` and `freshness` find what is true of them, with
//! the help of a system's `Marker`. From those findings `verdict` decides, and `marking` explains.

mod comments;
mod diagnosis;
mod difference;
mod freshness;
mod judging;
mod marking;
mod nesting;
mod outline;
mod reading;
mod rule_names;
mod scan;
mod verdict;

use judging::Judging;
use marking::{Judged, Marking};
use rule_names::RuleNames;

use crate::derivation::Failure;
use crate::limits::guard;
use crate::source::{Passage, Refusal};
use crate::system::marker::{Marker, Next, Question};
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
    let marked = guard(|| mark(&mut *marker, Passage::from(&*file), feedback));
    let mut recorder = marker.into_recorder();
    let (verdict, marks, notes) = match marked {
        Ok((verdict, marks, notes)) => (verdict, Some(marks), notes),
        Err(limit) => {
            recorder.discard();
            recorder.report(limit.into());
            (Verdict::Limit, None, Vec::new())
        }
    };

    // Counts would tell more than a verdict, unless they only tell that the answer is not finished.
    let is_told = |marks: &Marks| feedback != Feedback::Verdict || marks.wrong == 0 && marks.open > 0;
    let results = Results { marks: marks.filter(is_told), ..Results::default() };
    Outcome { system, verdict, derivation: recorder.finish(), results, notes }
}

/// Also gives the closing remarks of the report.
fn mark(marker: &mut dyn Marker, whole: Passage, feedback: Feedback) -> (Verdict, Marks, Vec<String>) {
    let names = &RuleNames::new(marker.rules());
    let (text, unclosed) = comments::blanked(whole, marker, names);
    let text = Passage { text: &text, ..whole };

    let mut outline = scan::scan(text, names, marker);
    outline.mistakes.extend(unclosed);
    let roots = nesting::nest(&mut outline);
    if roots.is_empty() && outline.mistakes.is_empty() && matches!(marker.next(None), Next::Derivation(_)) {
        let failure = Failure::new(outline.start(), "there is no derivation here");
        outline.mistakes.push(failure.help("a step is written `judgment by Rule { premise; premise }`"));
    }

    let is_readable = outline.mistakes.is_empty();
    let (findings, survey) = Judging::new(marker, text, names, &outline).judge(&roots, is_readable);
    let verdict = verdict::decide(&findings);

    outline.mistakes.drain(..).for_each(|mistake| marker.recorder().report(mistake));
    let judged = Judged { text, names, outline: &outline, findings: &findings, survey: &survey };
    let (marks, notes) = Marking::new(marker, judged, feedback).mark();
    (verdict, marks, notes)
}
