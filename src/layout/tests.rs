//! Properties of fitting, on random programs and widths.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::pieces::{Piece, pieces};
use super::{Content, Gauge, Medium, Room, Tree, lay_out};
use crate::document::{Bar, Exhibit, Figure, Numbering, Options};
use crate::languages;
use crate::languages::tests::example_files;
use crate::system::{Action, Outcome, Request, Verdict};
use crate::text::{Link, Text};

fn expression(random: &mut Rng, depth: usize) -> String {
    let choice = if depth == 0 { random.usize(..3) } else { random.usize(..8) };
    let count = random.usize(1..9);
    let mut part = |depth| expression(random, depth);
    match choice {
        0 => "n".to_owned(),
        1 => "a_rather_long_name_for_a_number".to_owned(),
        2 => count.to_string(),
        3 => format!("row[{}]", part(depth - 1)),
        4 => format!("length({{{}}})", (0..count).map(|_| part(depth / 2)).collect::<Vec<_>>().join(", ")),
        5 => format!("({} * {})", part(depth - 1), part(depth - 1)),
        _ => format!("{} + {}", part(depth - 1), part(depth / 2)),
    }
}

fn block(random: &mut Rng, depth: usize) -> String {
    let statements = (0..random.usize(..7)).map(|_| match random.usize(..if depth == 0 { 2 } else { 4 }) {
        0 => format!("n = {}", expression(random, 4)),
        1 => format!("v{}: int = {}", random.u64(..), expression(random, 2)),
        2 => format!("while n < {} {}", expression(random, 2), block(random, depth - 1)),
        _ => format!("if n > 0 {} else {}", block(random, depth - 1), block(random, depth - 1)),
    });
    format!("{{\n{}\n}}", statements.collect::<Vec<_>>().join("\n"))
}

/// Random Xi programs, and the examples of every language with their evaluations.
fn outcomes() -> Vec<Outcome> {
    let random = (0..40).map(|seed| {
        let body = block(&mut Rng::with_seed(seed), 2);
        let text = format!("f(n: int, a_rather_long_name_for_a_number: int, row: int[]) {body}");
        languages::named("xi").unwrap().judge(&Request::new("random.xi", &text))
    });
    let mut outcomes: Vec<_> =
        random.inspect(|outcome| assert_eq!(outcome.verdict, Verdict::Accept)).collect();
    for (system, name, text) in example_files() {
        let action = if system.evaluates { Action::Evaluate } else { Action::Check };
        outcomes.push(system.judge(&Request { action, ..Request::new(&name, &text) }));
    }
    outcomes
}

fn settings(seed: usize) -> (Gauge, Room) {
    let mut random = Rng::with_seed(seed as u64);
    let medium = if random.bool() { Medium::Fonts } else { Medium::Tex(|_| true) };
    let gauge =
        Gauge { medium, spans_labels: random.bool(), most_premises: random.usize(5..9), ..Gauge::PRINT };
    (gauge, Room { width: 142.0 + 600.0 * random.f32().powi(2), height: 160.0 + 500.0 * random.f32() })
}

fn reference(tree: &Tree) -> Option<usize> {
    let name = if tree.bar == Bar::None {
        tree.premises.first().filter(|name| name.premises.is_empty()).unwrap_or(tree)
    } else {
        tree
    };
    match name.lines.first()?.runs().next()?.style.link {
        Link::Piece(number) => Some(number as usize),
        _ => None,
    }
}

/// Reads the pieces as a student would, following each name, and compares them with the figure.
fn assert_derives(pieces: &[Piece], tree: &Tree, rows: &[Vec<Tree>], figure: &Figure, index: usize) {
    if let Some(number) = reference(tree) {
        let piece =
            pieces.iter().find(|piece| piece.number == Some(number)).expect("a cited piece is printed");
        return assert_eq!(piece.step, index);
    }
    let step = &figure.steps[index];
    let squeezed = |text: &Text| text.plain().replace(' ', "");
    assert_eq!(tree.lines.iter().map(squeezed).collect::<String>(), squeezed(&step.marked()));
    assert!(tree.label.plain().starts_with(step.name.plain()));
    let premises: Vec<_> =
        if rows.is_empty() { tree.premises.iter().collect() } else { rows.iter().flatten().collect() };
    assert_eq!(premises.len(), step.reached.len());
    premises
        .into_iter()
        .zip(step.premises())
        .for_each(|(tree, index)| assert_derives(pieces, tree, &[], figure, index));
}

#[test]
fn fitting_loses_no_rule_application() {
    for (seed, outcome) in
        outcomes().iter().enumerate().filter(|(_, outcome)| outcome.derivation.root.is_some())
    {
        let exhibit = Exhibit::new(outcome, Options::default(), &mut Numbering::default()).unwrap();
        for (gauge, room) in (0..3).map(|round| settings(3 * seed + round)) {
            let pieces = pieces(&gauge, &exhibit.figure, room, &mut Numbering::default());
            assert_eq!(Some(pieces[0].step), exhibit.figure.root());
            assert_eq!(pieces.iter().map(|piece| piece.step).collect::<BTreeSet<_>>().len(), pieces.len());
            for piece in &pieces {
                assert_derives(&pieces, &piece.tree, &piece.rows, &exhibit.figure, piece.step);
            }
        }
    }
}

#[test]
fn everything_fits_its_cell_and_every_name_is_defined() {
    for (seed, outcome) in outcomes().iter().enumerate() {
        let (gauge, room) = settings(seed);
        let document =
            Exhibit::new(outcome, Options::default(), &mut Numbering::default()).unwrap().into_document();
        let rows = lay_out(&document, true, &gauge, room, &mut Numbering::default());
        let (mut used, mut defined) = (BTreeSet::new(), Vec::new());
        for cell in rows.iter().flat_map(|row| &row.cells) {
            let (texts, width) = match &cell.content {
                Content::Space => (Vec::new(), 0.0),
                Content::Line(text, scale) => (vec![text], gauge.width(text) * scale),
                Content::Caption(text, piece) => {
                    defined.extend(piece.map(|number| format!("{:?}", Link::Piece(number as u32))));
                    (vec![text], gauge.width(text))
                }
                Content::Tree(tree) => (tree.texts(), tree.extent.width),
            };
            assert!(
                width <= cell.width + 0.05 && cell.width <= room.width + 0.05,
                "{} overflows",
                outcome.name()
            );
            for runs in texts.iter().map(|text| text.runs().collect::<Vec<_>>()) {
                let links = runs.iter().map(|run| run.style.link).filter(|&link| link != Link::None);
                used.extend(links.map(|link| format!("{link:?}")));
                let equations = runs.windows(2).filter(|pair| {
                    pair[1].text.starts_with(" =") && matches!(cell.content, Content::Line(..))
                });
                defined.extend(equations.map(|pair| format!("{:?}", pair[0].style.link)));
            }
        }
        let undefined: Vec<_> = used.iter().filter(|name| !defined.contains(name)).collect();
        assert!(undefined.is_empty(), "{}: {undefined:?}", outcome.name());
    }
}
