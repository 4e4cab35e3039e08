//! What a reader may rely on in any layout, tried on programs of every language in random rooms.

use std::collections::{BTreeMap, BTreeSet};
use std::ptr;

use fastrand::Rng;
use rayon::prelude::*;

use super::pieces::{Piece, pieces};
use super::{
    Body, Content, Drawing, Gauge, Medium, Page, Paper, Room, Row, Shape, Thrift, Tree, lay_out, paginate,
};
use crate::derivation::View;
use crate::document::{Bar, Exhibit, Numbering, Options, fold_mark};
use crate::system::Outcome;
use crate::tests::samples::outcomes;
use crate::text::{Link, Text};

struct Case<'a> {
    exhibit: Exhibit<'a>,
    gauge: Gauge,
    page: Page,
    room: Room,
}

impl<'a> Case<'a> {
    fn new(outcome: &'a Outcome, seed: usize) -> Self {
        let mut rng = Rng::with_seed(seed as u64);
        let view =
            View { focus_on_failure: rng.bool(), hides_conditions: rng.u8(..4) == 0, ..View::default() };
        let exhibit =
            Exhibit::new(outcome, Options { view, ..Options::default() }, &mut Numbering::default());
        let medium = if rng.bool() { Medium::Fonts } else { Medium::Tex(|_| true) };
        let gauge =
            Gauge { medium, spans_labels: rng.bool(), most_premises: rng.usize(5..12), ..Gauge::PRINT };
        let page = match rng.u8(..5) {
            0 => Page::slide(None),
            _ => Page::sheet(Paper::A4, rng.bool(), Some(142.0 + 600.0 * rng.f32().powi(2))),
        };
        let thrift = rng.choice([Thrift::None, Thrift::FillGaps, Thrift::BareNames]).unwrap();
        Self { exhibit: exhibit.unwrap(), gauge, page, room: Room { thrift, ..page.room() } }
    }

    fn pieces(&self) -> Vec<Piece> {
        pieces(&self.gauge, &self.exhibit.figure, self.room, 0.0, &mut Numbering::default()).all
    }

    fn rows(self) -> Vec<Row> {
        lay_out(&self.exhibit.into_document(), true, &self.gauge, self.page, &mut Numbering::default())
    }
}

fn for_every_case(check: impl Fn(Case) + Sync) {
    outcomes().par_iter().enumerate().for_each(|(index, outcome)| {
        for seed in 2 * index..2 * index + 2 {
            let tried = std::panic::AssertUnwindSafe(|| check(Case::new(outcome, seed)));
            let program = &outcome.derivation.sources.program().text;
            assert!(std::panic::catch_unwind(tried).is_ok(), "seed {seed}:\n{program}");
        }
    });
}

/// The numbers of the pieces that a text names, with those that `…` stands for.
fn cited_in(text: &Text) -> Vec<usize> {
    let (mut numbers, mut is_range) = (Vec::<usize>::new(), false);
    for run in text.runs() {
        match run.style.link {
            Link::Piece(last) if run.style.subscript => {
                let first = numbers.last().filter(|_| is_range).map_or(last as usize, |before| before + 1);
                numbers.extend(first..=last as usize);
                is_range = false;
            }
            _ => is_range |= run.text.contains('…'),
        }
    }
    numbers
}

/// A premise as a reader finds it over a bar.
enum Seen<'a> {
    Tree(&'a Tree),
    Leaf(String),
    /// With its judgment, if that is repeated there.
    Reference(usize, Option<String>),
}

fn squeezed<'a>(lines: impl IntoIterator<Item = &'a Text>) -> String {
    lines.into_iter().map(|line| line.plain().trim_end_matches("by ⋮").replace(' ', "")).collect()
}

fn seen(premise: &Tree) -> Vec<Seen<'_>> {
    let names_or_leaf = |lines: &[Text]| match cited_in(&lines[0]) {
        _ if lines == [fold_mark()] => Vec::new(),
        numbers if numbers.is_empty() => vec![Seen::Leaf(squeezed(lines))],
        numbers => numbers.into_iter().map(|number| Seen::Reference(number, None)).collect(),
    };
    match (&premise.body, &premise.premises[..]) {
        (Body::Judgment(lines), []) if premise.bar == Bar::None => names_or_leaf(lines),
        (Body::Judgment(lines), [name]) if premise.bar == Bar::None && name.bar == Bar::None => {
            match cited_in(name.texts()[0])[..] {
                [number] if name.texts().len() == 1 && name.texts()[0].length() < 9 => {
                    vec![Seen::Reference(number, Some(squeezed(lines)))]
                }
                _ => vec![Seen::Tree(premise)],
            }
        }
        (Body::Judgment(_), _) => vec![Seen::Tree(premise)],
        (Body::Stack { entries, .. }, _) => {
            let each = entries.iter().flat_map(|entry| match cited_in(&entry.tag)[..] {
                [number] => vec![Seen::Reference(number, Some(squeezed(&entry.lines)))],
                _ => names_or_leaf(&entry.lines),
            });
            each.collect()
        }
    }
}

/// Reads a tree as a student would, following each name, and compares it with a step of the figure.
fn assert_derives(tree: &Tree, index: usize, case: &Case, steps_by_number: &BTreeMap<usize, usize>) {
    let figure = &case.exhibit.figure;
    let (step, judgment) =
        (&figure.steps[index], |index: usize| squeezed([&case.gauge.drawable(figure.steps[index].marked())]));
    let Body::Judgment(lines) = &tree.body else { return assert!(step.is_condition()) };
    assert_eq!(squeezed(lines), judgment(index));
    assert!(tree.label.plain().starts_with(step.name.plain()));
    let found: Vec<_> = tree.premises.iter().flat_map(seen).collect();
    let range = tree.premises.iter().flat_map(Tree::texts).any(|text| text.plain().contains("(as"));
    if range || found.len() != step.premises.len() && found.len() > 8 {
        let is_cited = |premise| {
            found
                .iter()
                .any(|seen| matches!(seen, Seen::Reference(number, _) if steps_by_number[number] == premise))
        };
        let is_shown =
            |premise| found.iter().any(|seen| matches!(seen, Seen::Leaf(text) if *text == judgment(premise)));
        return assert!(step.above().all(|premise| is_cited(premise) || is_shown(premise)));
    }
    assert_eq!(found.len(), step.premises.len(), "{}", judgment(index));
    for (seen, premise) in found.into_iter().zip(step.above()) {
        match seen {
            Seen::Tree(tree) => assert_derives(tree, premise, case, steps_by_number),
            Seen::Leaf(text) => {
                assert!(text == judgment(premise) && figure.steps[premise].premises.is_empty())
            }
            Seen::Reference(number, text) => {
                assert!(
                    steps_by_number[&number] == premise && text.is_none_or(|text| text == judgment(premise))
                )
            }
        }
    }
}

#[test]
fn cutting_loses_no_step_and_mixes_none_up() {
    for_every_case(|case| {
        let (pieces, figure) = (case.pieces(), &case.exhibit.figure);
        assert_eq!(Some(pieces[0].step), figure.root());
        let steps_by_number = pieces.iter().filter_map(|piece| Some((piece.number?, piece.step))).collect();
        pieces.iter().for_each(|piece| assert_derives(&piece.tree, piece.step, &case, &steps_by_number));
    });
}

/// Each line of a tree, with the label of the bar that it should stand over.
fn lines_over<'a>(tree: &'a Tree, below: Option<&'a Text>, found: &mut Vec<(&'a Text, Option<&'a Text>)>) {
    match &tree.body {
        Body::Judgment(lines) => found.extend(lines.iter().map(|line| (line, below))),
        Body::Stack { entries, .. } => {
            found.extend(entries.iter().flat_map(|entry| &entry.lines).map(|line| (line, below)))
        }
    }
    let below = if tree.bar == Bar::None { below } else { Some(&tree.label) };
    tree.premises.iter().for_each(|premise| lines_over(premise, below, found));
}

#[test]
fn the_first_bar_under_a_judgment_is_that_of_its_conclusion() {
    struct Stroke<'a> {
        left: f32,
        right: f32,
        y: f32,
        label: &'a Text,
    }
    for_every_case(|case| {
        for piece in case.pieces() {
            let marks = Drawing::of_tree(&case.gauge, &piece.tree).marks;
            let strokes = marks.windows(2).filter_map(|pair| match (&pair[0].shape, &pair[1].shape) {
                (&Shape::Line { width, .. }, &Shape::Text { text, .. }) => {
                    Some(Stroke { left: pair[0].x, right: pair[0].x + width, y: pair[0].y, label: text })
                }
                _ => None,
            });
            let (strokes, mut lines): (Vec<_>, _) = (strokes.collect(), Vec::new());
            lines_over(&piece.tree, None, &mut lines);
            for (line, expected) in lines {
                let is_it = |shape: &Shape| matches!(shape, Shape::Text { text, .. } if ptr::eq(*text, line));
                let mark = marks.iter().find(|mark| is_it(&mark.shape)).unwrap();
                let middle = mark.x + case.gauge.width(line) / 2.0;
                let under =
                    strokes.iter().filter(|bar| bar.y > mark.y && (bar.left..bar.right).contains(&middle));
                let first = under.min_by(|first, second| first.y.total_cmp(&second.y)).map(|bar| bar.label);
                assert_eq!(first.map(ptr::from_ref), expected.map(ptr::from_ref), "{}", line.plain());
            }
        }
    });
}

#[test]
fn statements_come_in_the_order_of_the_program() {
    for_every_case(|case| {
        let (pieces, steps) = (case.pieces(), &case.exhibit.figure.steps);
        let mut uses = vec![0; steps.len()];
        steps.iter().flat_map(|step| step.above()).for_each(|premise| uses[premise] += 1);
        let places: BTreeMap<_, _> =
            pieces.iter().enumerate().rev().map(|(at, piece)| (piece.step, at)).collect();
        for step in steps {
            let statements = step.above().filter(|&premise| steps[premise].is_landmark && uses[premise] == 1);
            assert!(statements.filter_map(|premise| places.get(&premise)).is_sorted());
        }
    });
}

fn texts(content: &Content) -> Vec<&Text> {
    match content {
        Content::Space => Vec::new(),
        Content::Line(text, _) | Content::Caption(text) => vec![text],
        Content::Lines(lines, _) => lines.iter().collect(),
        Content::Tree(tree) => tree.texts(),
    }
}

/// The names in a text, each with its entry in the legend and whether it is defined there.
fn names(text: &Text, can_define: bool) -> Vec<(String, Link, bool)> {
    let runs: Vec<_> = text.runs().collect();
    let stretches: Vec<_> = runs.chunk_by(|first, second| first.style.link == second.style.link).collect();
    let named = stretches.iter().enumerate().filter(|(_, runs)| runs[0].style.link != Link::None);
    let is_defined =
        |index: usize| stretches.get(index + 1).is_some_and(|next| next[0].text.starts_with(" ="));
    named
        .map(|(index, runs)| {
            (runs.iter().map(|run| run.text).collect(), runs[0].style.link, can_define && is_defined(index))
        })
        .collect()
}

fn names_in(rows: &[Row]) -> Vec<(String, Link, bool)> {
    let contents = rows.iter().flat_map(|row| &row.cells).map(|cell| &cell.content);
    let of_content = |content| {
        texts(content).into_iter().flat_map(move |text| names(text, !matches!(content, Content::Tree(_))))
    };
    contents.flat_map(of_content).collect()
}

#[test]
fn everything_fits_and_a_piece_is_on_one_page_with_its_name() {
    for_every_case(|case| {
        let (gauge, page) = (case.gauge, case.page);
        for row in case.rows() {
            assert!(row.height(&gauge) <= page.text_height);
            assert!(row.cells.iter().map(|cell| cell.width).sum::<f32>() <= page.text_width + 0.05);
            for (index, cell) in row.cells.iter().enumerate() {
                let width = match &cell.content {
                    Content::Tree(tree) => tree.extent.width,
                    Content::Line(text, scale) => gauge.width(text) * scale,
                    content => texts(content).into_iter().map(|text| gauge.width(text)).fold(0.0, f32::max),
                };
                assert!(width <= cell.width + 0.05);
                if let Content::Lines(_, Some(_)) = cell.content {
                    assert!(matches!(row.cells[index + 1].content, Content::Tree(_)));
                }
            }
        }
    });
}

#[test]
fn a_name_is_defined_on_the_page_of_the_first_piece_that_uses_it() {
    for_every_case(|case| {
        let (gauge, page) =
            (case.gauge, Page::sheet(Paper::A4, false, Some(case.page.text_width.max(300.0))));
        let (rows, mut defined) = (Case { page, ..case }.rows(), Vec::new());
        for rows in paginate(&rows, &gauge, page.text_height) {
            defined.extend(names_in(rows).into_iter().filter(|name| name.2).map(|name| name.1));
            let cells = rows
                .iter()
                .flat_map(|row| &row.cells)
                .filter(|cell| matches!(cell.content, Content::Tree(_)));
            let mut used = cells.flat_map(|cell| texts(&cell.content)).flat_map(Text::names);
            assert!(used.all(|index| defined.contains(&Link::Name(index as u32))));
        }
    });
}

#[test]
fn a_name_has_one_meaning_and_one_definition() {
    for_every_case(|case| {
        let names = names_in(&case.rows());
        let mut meanings = BTreeMap::new();
        for (name, link, _) in &names {
            assert_eq!(*meanings.entry(name).or_insert(link), link, "{name}");
        }
        for name in meanings.keys().collect::<BTreeSet<_>>() {
            assert_eq!(
                names.iter().filter(|(own, _, is_defined)| own == *name && *is_defined).count(),
                1,
                "{name}"
            );
        }
    });
}
