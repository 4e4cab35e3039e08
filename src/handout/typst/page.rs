//! What `set page`, `set text` and the containers around a block say of its room. In points.

use typst_syntax::ast::{self, Arg, DictItem, Expr, Unit};
use typst_syntax::{LinkedNode, SyntaxKind};

use super::is_named;
use crate::handout::Place;
use crate::layout::{MILLIMETRE, paper_size};

const LIST_INDENT: f32 = 18.0;

#[derive(Clone, Copy)]
pub struct Page {
    size: (f32, f32),
    is_flipped: bool,
    margins: (Option<f32>, Option<f32>),
    columns: f32,
    pub text_size: f32,
}

impl Default for Page {
    fn default() -> Self {
        let size = (210.0 * MILLIMETRE, 297.0 * MILLIMETRE);
        Self { size, is_flipped: false, margins: (None, None), columns: 1.0, text_size: 11.0 }
    }
}

/// Typst's gutter is 4% of the whole.
fn column(width: f32, count: f32) -> f32 {
    width * (1.0 - 0.04 * (count - 1.0)) / count.max(1.0)
}

impl Page {
    pub fn place_of(&self, node: &LinkedNode) -> Place {
        let around: Vec<_> = std::iter::successors(node.parent(), |node| node.parent()).collect();
        let width =
            around.iter().rev().fold(self.text_width(), |width, outer| match outer.cast::<ast::FuncCall>() {
                Some(call) => self.width_in(call, outer, node, width),
                _ if matches!(
                    outer.kind(),
                    SyntaxKind::ListItem | SyntaxKind::EnumItem | SyntaxKind::TermItem
                ) =>
                {
                    width - LIST_INDENT * self.text_size / 11.0
                }
                _ => width,
            });
        let height = if self.is_flipped { self.size.0 } else { self.size.1 } - 2.0 * self.usual_margin();
        Place { width, height, text_size: self.text_size, is_slide: false }
    }

    /// The width that a call leaves for the argument with `block` in it.
    fn width_in(&self, call: ast::FuncCall, node: &LinkedNode, block: &LinkedNode, width: f32) -> f32 {
        let argument = |name: &str| {
            call.args().items().find_map(|item| match item {
                Arg::Named(named) if named.name().as_str() == name => Some(named.expr()),
                _ => None,
            })
        };
        let length = |name| argument(name).and_then(|value| self.length_of(value, width));
        let is = |names: &[&str]| names.iter().any(|name| is_named(call.callee(), name));
        if is(&["columns"]) {
            return match call.args().items().next() {
                Some(Arg::Pos(Expr::Int(count))) => column(width, count.get() as f32),
                _ => column(width, 2.0),
            };
        } else if is(&["block", "box", "rect"]) {
            return length("width").unwrap_or(width) - 2.0 * length("inset").unwrap_or(0.0);
        }
        let tracks: Vec<_> = match argument("columns").filter(|_| is(&["grid", "table"])) {
            Some(Expr::Int(count)) => vec![None; count.get().clamp(1, 100) as usize],
            Some(Expr::Array(tracks)) => tracks
                .items()
                .map(|track| if let ast::ArrayItem::Pos(track) = track { Some(track) } else { None })
                .collect(),
            _ => return width,
        };
        let cells =
            node.children().filter(|child| child.kind() == SyntaxKind::Args).flat_map(|all| all.children());
        let before = cells.filter(|cell| cell.is::<Expr>() && cell.range().end <= block.offset()).count();
        let Some(&own) = tracks.get(before % tracks.len().max(1)) else { return width };
        let fixed = |track: Option<Expr>| self.length_of(track?, width);
        let share = |track: Option<Expr>| match track {
            Some(Expr::Numeric(number)) if number.get().1 == Unit::Fr => number.get().0 as f32,
            _ => f32::from(fixed(track).is_none()),
        };
        let gutters = length("column-gutter").or(length("gutter")).unwrap_or(0.0) * (tracks.len() - 1) as f32;
        let spare = width - gutters - tracks.iter().filter_map(|&track| fixed(track)).sum::<f32>();
        let shares = tracks.iter().map(|&track| share(track)).sum::<f32>().max(0.01);
        fixed(own).unwrap_or(spare * share(own) / shares)
            - 2.0 * length("inset").unwrap_or(if is(&["table"]) { 5.0 } else { 0.0 })
    }

    pub fn set_text(&mut self, argument: Arg) {
        let size = match argument {
            Arg::Named(named) if named.name().as_str() == "size" => self.length(named.expr()),
            Arg::Pos(value) => self.length(value),
            _ => None,
        };
        self.text_size = size.filter(|size| (1.0..200.0).contains(size)).unwrap_or(self.text_size);
    }

    pub fn set(&mut self, argument: Arg) {
        let (name, value) = match argument {
            Arg::Named(named) => (named.name().as_str(), named.expr()),
            Arg::Pos(value) => ("paper", value),
            Arg::Spread(_) => return,
        };
        match (name, value) {
            ("paper", Expr::Str(name)) => self.size = paper_size(&name.get()).unwrap_or(self.size),
            ("width", _) => self.size.0 = self.length(value).unwrap_or(self.size.0),
            ("height", _) => self.size.1 = self.length(value).unwrap_or(self.size.1),
            ("flipped", Expr::Bool(is_flipped)) => self.is_flipped = is_flipped.get(),
            ("columns", Expr::Int(count)) => self.columns = count.get() as f32,
            ("margin", Expr::Dict(sides)) => {
                let side = |names: [&str; 4]| {
                    names.iter().find_map(|name| {
                        sides.items().find_map(|item| match item {
                            DictItem::Named(named) if named.name().as_str() == *name => {
                                self.length(named.expr())
                            }
                            _ => None,
                        })
                    })
                };
                let (left, right) =
                    (side(["left", "inside", "x", "rest"]), side(["right", "outside", "x", "rest"]));
                self.margins = (left.or(self.margins.0), right.or(self.margins.1));
            }
            ("margin", _) => self.margins = (self.length(value), self.length(value)),
            _ => {}
        }
    }

    fn length(&self, value: Expr) -> Option<f32> {
        self.length_of(value, self.width())
    }

    /// A percentage is of the `whole`.
    fn length_of(&self, value: Expr, whole: f32) -> Option<f32> {
        let Expr::Numeric(numeric) = value else { return None };
        let (number, unit) = numeric.get();
        let points = match unit {
            Unit::Pt => 1.0,
            Unit::Mm => MILLIMETRE,
            Unit::Cm => 10.0 * MILLIMETRE,
            Unit::In => 72.0,
            Unit::Em => self.text_size,
            Unit::Percent => whole / 100.0,
            _ => return None,
        };
        Some(number as f32 * points)
    }

    fn width(&self) -> f32 {
        if self.is_flipped { self.size.1 } else { self.size.0 }
    }

    fn usual_margin(&self) -> f32 {
        self.size.0.min(self.size.1) * 2.5 / 21.0
    }

    fn text_width(&self) -> f32 {
        let usual = self.usual_margin();
        column(self.width() - self.margins.0.unwrap_or(usual) - self.margins.1.unwrap_or(usual), self.columns)
    }
}
