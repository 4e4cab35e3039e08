//! The page for the lecturer: a chart of what the class fails, and tables of the students and of their files.

use std::collections::BTreeMap;

use minijinja::{Value, context};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::cause::Cause;
use super::skipped::by_kind;
use super::submission::{Class, Standing};
use super::summary::tally;
use crate::render::{Templates, escape, html};
use crate::text::{notation, prose};

const IN_LINKS: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');

pub fn index(whole: &Class, templates: &Templates) -> Result<String, String> {
    let class = &whole.submissions;
    let mut counts = BTreeMap::<&Cause, usize>::new();
    class
        .iter()
        .flat_map(|submission| &submission.causes)
        .for_each(|cause| *counts.entry(cause).or_default() += 1);
    let mut ranked: Vec<_> = counts.into_iter().collect();
    ranked.sort_by_key(|entry| std::cmp::Reverse(entry.1));
    let causes = ranked.iter().map(|&(cause, count)| match cause {
        Cause::Other(words) => context! { count, rule => "", premise => html::markup(&prose(words)) },
        Cause::Rule { language, rule, number, premise } => {
            context! { count, language => escape(language), rule => escape(rule), number => *number, premise => html::markup(&notation(premise)) }
        }
    });
    let rows = class.iter().map(|submission| {
        let first = submission.first_error.as_ref();
        let places = submission.causes.iter().filter_map(|cause| ranked.iter().position(|entry| entry.0 == cause));
        context! {
            name => escape(&submission.name), system => escape(submission.system), steps => submission.marks.map(|own| own.in_words()), verdict => submission.verdict.name(), errors => submission.errors,
            rule => first.map_or(String::new(), |error| escape(error.rule)),
            line => first.and_then(|error| error.line),
            message => first.map_or(String::new(), |error| html::markup(&prose(&error.message))),
            report => submission.report.as_ref().map(|path| utf8_percent_encode(path, IN_LINKS).to_string()),
            causes => places.collect::<Vec<_>>(),
        }
    });
    let variables = context! {
        tally => tally(class), causes => causes.collect::<Vec<_>>(), rows => rows.collect::<Vec<_>>(),
        students => students(whole),
        skipped => whole.roster.skipped.iter().map(|own| escape(&own.name)).collect::<Vec<_>>(),
        skipped_kinds => skipped_kinds(whole),
    };
    templates.render("grade/index.html", variables)
}

fn students(class: &Class) -> Vec<Value> {
    let rows = class.roster.students.iter().zip(class.standings()).flat_map(|(student, standing)| {
        let Standing { score, max_score: most, missing, marks } = standing;
        let steps = marks.map(|own| own.in_words());
        student.people.iter().map(move |own| {
            context! { name => escape(&own.name), id => escape(&own.id), score, most, missing, late => student.is_late, steps => steps.clone() }
        })
    });
    rows.collect()
}

fn skipped_kinds(class: &Class) -> Vec<Value> {
    let kinds = by_kind(&class.roster.skipped).into_iter().map(|(kind, files)| {
        let files = files.iter().map(|own| context! { name => escape(&own.name), mistake => own.mistake.as_ref().map(|own| html::markup(&prose(own))) });
        context! { kind => escape(&kind), files => files.collect::<Vec<_>>() }
    });
    kinds.collect()
}
