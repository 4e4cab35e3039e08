//! Finds the raw blocks tagged `derive` in a Typst document, and the width of the text around each.

use typst_syntax::ast::{self, Arg, DictItem, Expr, Unit};
use typst_syntax::{LinkedNode, SyntaxKind};

use super::{Block, Fault, Lines};
use crate::layout::{MILLIMETRE, paper_size};
use crate::limits::deep;

const TAG: &str = "derive";
const LIST_INDENT: f32 = 18.0;

/// What `set page` has said so far, in points.
struct Page {
    size: (f32, f32),
    is_flipped: bool,
    margins: (Option<f32>, Option<f32>),
    columns: f32,
}

struct Finder<'a> {
    text: &'a str,
    lines: Lines<'a>,
    page: Page,
    found: Vec<(Block, bool)>,
}

/// Each block, and whether it stands in markup, where a call needs a `#`.
pub fn blocks(text: &str) -> Result<Vec<(Block, bool)>, Fault> {
    let page = Page {
        size: (210.0 * MILLIMETRE, 297.0 * MILLIMETRE),
        is_flipped: false,
        margins: (None, None),
        columns: 1.0,
    };
    let mut finder = Finder { text, lines: Lines::new(text), page, found: Vec::new() };
    finder.visit(&LinkedNode::new(&typst_syntax::parse(text)))?;
    Ok(finder.found)
}

impl Finder<'_> {
    fn visit(&mut self, node: &LinkedNode) -> Result<(), Fault> {
        let source = &self.text[node.range()];
        let after_tag =
            source.strip_prefix("```").and_then(|rest| rest.trim_start_matches('`').strip_prefix(TAG));
        match (node.kind(), after_tag.filter(|rest| rest.starts_with(char::is_whitespace))) {
            (SyntaxKind::Raw, Some(content)) => {
                let block = Block::new(
                    node.range(),
                    self.lines.at(node.offset()),
                    content.trim_end_matches('`'),
                    self.width_at(node),
                );
                let follows_hash = self.text[..node.offset()].ends_with('#');
                self.found.push((block, node.parent_kind() == Some(SyntaxKind::Markup) && !follows_hash));
            }
            (SyntaxKind::Error, Some(_)) => {
                return Err(Fault {
                    line: self.lines.at(node.offset()),
                    message: "this derive block is never closed".to_owned(),
                });
            }
            _ => {}
        }
        if let Some(rule) = node.cast::<ast::SetRule>().filter(|rule| is_named(rule.target(), "page")) {
            rule.args().items().for_each(|argument| self.page.set(argument));
        }
        node.children().try_for_each(|child| deep(|| self.visit(&child)))
    }

    fn width_at(&self, node: &LinkedNode) -> f32 {
        let around: Vec<_> = std::iter::successors(node.parent(), |node| node.parent()).collect();
        around.iter().rev().fold(self.page.text_width(), |width, outer| match outer.cast::<ast::FuncCall>() {
            Some(call) if is_named(call.callee(), "columns") => match call.args().items().next() {
                Some(Arg::Pos(Expr::Int(count))) => column(width, count.get() as f32),
                _ => column(width, 2.0),
            },
            _ if matches!(
                outer.kind(),
                SyntaxKind::ListItem | SyntaxKind::EnumItem | SyntaxKind::TermItem
            ) =>
            {
                width - LIST_INDENT
            }
            _ => width,
        })
    }
}

fn is_named(function: Expr, name: &str) -> bool {
    matches!(function, Expr::Ident(own) if own.as_str() == name)
}

/// Typst's gutter is 4% of the whole.
fn column(width: f32, count: f32) -> f32 {
    width * (1.0 - 0.04 * (count - 1.0)) / count
}

impl Page {
    fn set(&mut self, argument: Arg) {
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
        let Expr::Numeric(numeric) = value else { return None };
        let (number, unit) = numeric.get();
        let points = match unit {
            Unit::Pt => 1.0,
            Unit::Mm => MILLIMETRE,
            Unit::Cm => 10.0 * MILLIMETRE,
            Unit::In => 72.0,
            Unit::Em => 12.0,
            Unit::Percent => self.width() / 100.0,
            _ => return None,
        };
        Some(number as f32 * points)
    }

    fn width(&self) -> f32 {
        if self.is_flipped { self.size.1 } else { self.size.0 }
    }

    fn text_width(&self) -> f32 {
        let usual = self.size.0.min(self.size.1) * 2.5 / 21.0;
        column(self.width() - self.margins.0.unwrap_or(usual) - self.margins.1.unwrap_or(usual), self.columns)
    }
}
