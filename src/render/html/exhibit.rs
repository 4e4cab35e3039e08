//! The explainer for one program: problems, listing, trees, and the rules and names that they use.

use minijinja::value::Serde;
use minijinja::{Value, context};

use super::tree::{Trees, inference};
use super::{markup, source};
use crate::document::{Exhibit, Explanation, Finding, Numbering, RuleCard, TYPED_AS};
use crate::render::{Templates, escape};
use crate::text::{Text, prose};

pub fn render(exhibit: &Exhibit, templates: &Templates, numbering: &mut Numbering) -> Result<String, String> {
    let problems = exhibit.report.findings.iter().map(|finding| problem(exhibit, finding, templates));
    let problems = problems.collect::<Result<Vec<_>, _>>()?;
    let mut trees = Trees::new(exhibit, templates, numbering);
    let pieces = Value::from(Serde(trees.pieces()?));
    let cards: Vec<_> =
        trees.rules.iter().map(|rule| RuleCard::new(exhibit.outcome.system.calculus, rule)).collect();
    let setting = exhibit.setting(&mut Default::default());
    let explained =
        exhibit.report.findings.iter().flat_map(|finding| &finding.explanation).flat_map(Explanation::texts);
    let texts = exhibit.figure.steps.iter().map(|step| &step.judgment).chain(explained).chain(&setting);
    let legend = exhibit.report.legend.needed(texts, &mut Default::default()).into_iter();
    let legend =
        legend.map(|index| context! { index, equation => markup(&exhibit.report.legend.equation(index)) });
    let key = setting.iter().cloned().chain([exhibit.figure.key()]).filter(|text| !text.is_empty());
    let all = |texts: Vec<Text>| texts.iter().map(markup).collect::<Vec<_>>();
    let has_blanks = exhibit.options.exercise.is_some_and(|exercise| !exercise.key);
    let typed_as =
        TYPED_AS.iter().filter(|_| has_blanks).map(|(sign, typed)| context! { sign, typed => escape(typed) });
    let variables = context! {
        problems, pieces,
        notes => all(exhibit.closing_notes()),
        facts => all(exhibit.facts()),
        lines => Serde(source::listing(exhibit)),
        key => markup(&Text::join(key, "\n")),
        legend => legend.collect::<Vec<_>>(),
        rules => if cards.is_empty() { String::new() } else { super::rules(&cards, templates)? },
        typed_as => typed_as.collect::<Vec<_>>(),
    };
    templates.render("html/exhibit.html", variables)
}

fn problem(
    exhibit: &Exhibit,
    Finding { problem, explanation }: &Finding,
    templates: &Templates,
) -> Result<String, String> {
    let excerpts = problem.excerpts(&exhibit.code).into_iter().map(|excerpt| {
        let file = excerpt.file.as_deref().map(escape);
        context! { file, line => excerpt.line.number, text => markup(&excerpt.line.text), label => markup(&excerpt.label) }
    });
    let explanation = explanation.as_ref().map(|explanation| -> Result<Value, String> {
        let path = explanation
            .path
            .iter()
            .map(|entry| context! { name => markup(&entry.rule), judgment => markup(&entry.judgment) });
        Ok(context! {
            rule => inference(&explanation.general, templates)?,
            sentence => markup(&prose(explanation.rule.sentence)),
            instance => inference(&explanation.instance, templates)?,
            path => path.collect::<Vec<_>>(),
        })
    });
    let variables = context! {
        severity => problem.severity(),
        headline => markup(&problem.headline()),
        node => problem.failure.node.map(|node| node.index()),
        at => problem.failure.span.map(|span| span.start),
        excerpts => excerpts.collect::<Vec<_>>(),
        remarks => problem.remarks().iter().map(markup).collect::<Vec<_>>(),
        explanation => explanation.transpose()?,
    };
    templates.render("html/problem.html", variables)
}
