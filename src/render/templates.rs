//! The templates: built in, or replaced by the user's.

use std::collections::BTreeMap;

use minijinja::syntax::SyntaxConfig;
use minijinja::value::Serde;
use minijinja::{AutoEscape, Environment, UndefinedBehavior};
use serde::Serialize;

use super::colour;
use crate::text::Ink;

macro_rules! built_in {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("../../templates/", $name)))),*] };
}

pub static BUILT_IN: &[(&str, &str)] = built_in![
    "dot/graph.dot",
    "dot/node.dot",
    "grade/index.html",
    "grade/index.js",
    "grade/report.html",
    "grade/junit.xml",
    "html/page.html",
    "html/head.html",
    "html/style.css",
    "html/script.js",
    "html/document.html",
    "html/exhibit.html",
    "html/problem.html",
    "html/step.html",
    "html/rules.html",
    "latex/document.tex",
    "latex/fragment.tex",
    "latex/packages.tex",
    "latex/macros.tex",
    "latex/row.tex",
    "latex/ebproof.tex",
    "latex/bussproofs.tex",
    "latex/mathpartir.tex",
    "latex/slides.tex",
    "latex/frame.tex",
    "latex/overlays.tex",
    "package/derive.sty",
    "package/derive.typ",
    "package/latexmkrc",
    "package/tree.tex",
    "plain/document.tex",
    "plain/fragment.tex",
    "plain/ebproof.tex",
    "plain/bussproofs.tex",
    "plain/mathpartir.tex",
    "svg/document.svg",
    "svg/row.svg",
    "typst/document.typ",
    "typst/fragment.typ",
    "typst/definitions.typ",
    "typst/questions.typ",
    "typst/row.typ",
];

/// Instructions that one rendering of a user's template may take, so that no template hangs.
const FUEL: u64 = 100_000_000;

pub struct Templates {
    environment: Environment<'static>,
    /// The path of each template that is replaced.
    paths: BTreeMap<&'static str, String>,
}

impl Default for Templates {
    fn default() -> Self {
        let mut environment = Environment::new();
        let syntax =
            SyntaxConfig::builder().trim_blocks(true).lstrip_blocks(true).keep_trailing_newline(true).build();
        environment.set_syntax(syntax.expect("the default delimiters are valid"));
        environment.set_undefined_behavior(UndefinedBehavior::SemiStrict);
        // Values arrive in the markup of their format already.
        environment.set_auto_escape_callback(|_| AutoEscape::None);
        environment.set_loader(|name| {
            Ok(BUILT_IN.iter().find(|entry| entry.0 == name).map(|entry| entry.1.to_owned()))
        });
        let inks = [
            ("infer", Ink::Infer),
            ("check", Ink::Check),
            ("switch", Ink::Switch),
            ("bad", Ink::Bad),
            ("good", Ink::Good),
            ("aside", Ink::Aside),
            ("rule", Ink::Rule),
            ("answer", Ink::Answer),
        ];
        let colours = inks
            .map(|(name, ink)| (name, colour::of(ink)))
            .into_iter()
            .chain([("hairline", colour::HAIRLINE), ("blank", colour::BLANK)]);
        let colours: BTreeMap<_, _> = colours.map(|(name, value)| (name, colour::hex(value))).collect();
        environment.add_global("colours", Serde(colours));
        Self { environment, paths: BTreeMap::new() }
    }
}

impl Templates {
    /// Fails if the source is no template.
    pub fn replace(&mut self, name: &'static str, path: String, source: String) -> Result<(), String> {
        self.paths.insert(name, path);
        self.environment.set_fuel(Some(FUEL));
        self.environment.add_template_owned(name, source).map_err(|error| self.describe(&error))
    }

    pub fn are_built_in(&self) -> bool {
        self.paths.is_empty()
    }

    /// The line of the user's templates for a format that `output` most likely came from.
    pub fn locate(&self, format: &str, output: &str) -> Option<String> {
        let own = self.paths.iter().filter(|(name, _)| name.starts_with(format));
        let lines = own.flat_map(|(name, path)| {
            let built_in = BUILT_IN.iter().find(|entry| entry.0 == *name).map_or("", |entry| entry.1);
            let source = self.environment.get_template(name).map(|template| template.source().to_owned());
            let scored = |(index, line): (usize, &str)| {
                let is_changed = !built_in.lines().any(|original| original == line);
                (
                    (is_changed, (1000.0 * strsim::jaro_winkler(line.trim(), output)) as u32),
                    format!("{path}:{}", index + 1),
                )
            };
            source.unwrap_or_default().lines().enumerate().map(scored).collect::<Vec<_>>()
        });
        lines.max_by_key(|line| line.0).map(|line| line.1).or_else(|| self.paths.values().next().cloned())
    }

    pub fn render(&self, name: &str, variables: impl Serialize) -> Result<String, String> {
        let template = self.environment.get_template(name);
        template.and_then(|template| template.render(Serde(variables))).map_err(|error| self.describe(&error))
    }

    fn describe(&self, mut error: &minijinja::Error) -> String {
        // The innermost error names the included template that is at fault.
        while let Some(inner) = std::error::Error::source(error).and_then(|source| source.downcast_ref()) {
            error = inner;
        }
        let name = error.name().unwrap_or("a template");
        let path = self.paths.get(name).map_or(name, String::as_str);
        let template = self.environment.get_template(name).ok();
        let culprit =
            template.as_ref().zip(error.range()).and_then(|(template, range)| template.source().get(range));
        let detail = match (error.detail(), culprit) {
            (Some(detail), _) => format!(": {detail}"),
            (None, Some(culprit)) => format!(" in `{}`", culprit.trim()),
            (None, None) => String::new(),
        };
        format!("{path}:{}: the template is broken: {}{detail}", error.line().unwrap_or(1), error.kind())
    }
}
