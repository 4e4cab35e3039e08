//! Seeded mutants of the examples go through every system and format, and none may panic.
//!
//! `MUTANTS=1000000 cargo test --lib mutants` looks further.

use fastrand::Rng;
use rayon::prelude::*;

use super::samples::mutant;
use crate::derivation::{Selection, Sharing, View};
use crate::document::{Blanks, Exercise, Exhibit, Numbering, Omissions, Options};
use crate::grade::Submission;
use crate::languages::tests::{assert_sound, example_files};
use crate::layout::{Page, Paper};
use crate::render::latex::Package;
use crate::render::terminal::Screen;
use crate::render::{Setting, Templates, dot, html, json, latex, pdf, svg, terminal, typst};
use crate::system::{Action, Feedback, Outcome, Request};

fn options(rng: &mut Rng) -> Options {
    let blanks = rng.choice([Blanks::Rules, Blanks::Types, Blanks::Subtrees]).filter(|_| rng.u8(..5) == 0);
    Options {
        selection: Selection::default(),
        view: View {
            depth: (rng.u8(..5) == 0).then(|| rng.usize(..4)),
            focus_on_failure: rng.bool(),
            hides_conditions: rng.u8(..4) == 0,
            folded_rules: Vec::new(),
            sharing: if rng.bool() { Sharing::ByText } else { Sharing::ByPlace },
        },
        exercise: blanks.map(|blanks| Exercise { blanks, seed: rng.u64(..), key: rng.bool() }),
        omissions: Omissions {
            contexts: rng.u8(..4) == 0,
            constant_context: rng.bool(),
            labels: rng.u8(..4) == 0,
        },
        opens_on_failure: rng.bool(),
        is_embedded: rng.bool(),
        ..Options::default()
    }
}

pub fn render(rng: &mut Rng, outcome: &Outcome, templates: &Templates) -> Result<(), String> {
    Submission::new(outcome, Feedback::Full);
    let exhibit = Exhibit::new(outcome, options(rng), &mut Numbering::default())?;
    serde_json::from_str::<serde_json::Value>(&json::derivation(&exhibit))
        .map_err(|error| error.to_string())?;
    dot::render(&exhibit, templates)?;
    let (document, is_slides) = (exhibit.into_document(), rng.u8(..8) == 0);
    let width = Some(f32::from(rng.u16(150..480)));
    let setting = Setting {
        page: if is_slides { Page::slide(None) } else { Page::sheet(Paper::default(), false, width) },
        is_fragment: rng.bool(),
        is_slides,
        is_plain: !is_slides && rng.u8(..3) == 0,
        size: None,
        package: [Package::Ebproof, Package::Bussproofs, Package::Mathpartir][rng.usize(..3)],
    };
    match rng.u8(..6) {
        0 => drop(terminal::document(&document, Screen { width: rng.usize(40..200), colour: rng.bool() })),
        1 => drop(latex::render(&document, setting, templates)?),
        2 => drop(typst::render(&document, setting, templates)?),
        3 => drop(html::render(&document, setting, templates)?),
        4 => drop(pdf::render(&document, setting)?),
        _ => {
            let picture = svg::render(&document, setting, templates, &mut Numbering::default())?;
            roxmltree::Document::parse(&picture).map_err(|error| error.to_string())?;
        }
    }
    Ok(())
}

#[test]
fn no_mutant_panics_in_any_system_or_format() {
    let count = std::env::var("MUTANTS").map_or(4000, |count| count.parse().unwrap());
    let (examples, templates) = (example_files(), Templates::default());
    let failures = (0..count).into_par_iter().filter_map(|seed| {
        let rng = &mut Rng::with_seed(seed);
        let [(default, name, text), (.., donor)] = [(); 2].map(|()| &examples[rng.usize(..examples.len())]);
        let siblings = [&[*default], default.siblings].concat();
        let (system, text) = (siblings[rng.usize(..siblings.len())], mutant(rng, text, donor));
        let action = if system.evaluates && rng.bool() { Action::Evaluate } else { Action::Check };
        let request =
            Request { action, unify: rng.bool(), max_steps: Some(500), ..Request::new(name, &text) };
        let tried = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            let mut outcome = system.judge(&request);
            render(rng, &outcome, &templates)?;
            assert_sound(&mut outcome);
            Ok(())
        }));
        let cause = tried.unwrap_or_else(|_| Err("a panic".to_owned())).err()?;
        Some(format!("seed {seed}, {}: {cause}\n{text}", system.name))
    });
    let failures: Vec<_> = failures.take_any(3).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
