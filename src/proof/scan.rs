//! Finds the definitions, steps and punctuation of a written derivation, whatever its judgments look like.

use rustc_hash::FxHashMap;

use super::reading::Reading;
use super::rule_names::RuleNames;
use crate::derivation::Failure;
use crate::limits::{MAX_WRITTEN_STEPS, exceed_count};
use crate::source::{Passage, Span};
use crate::system::marker::{Claim, Marker};
use crate::text::{is_in_word, literal_length, quoted};

/// Places at which a judgment that does not parse is tried as ending.
const MOST_CUTS: usize = 12;
const LONGEST_STRAY_LINE: usize = 200;

#[derive(Default)]
pub struct Outline {
    /// A conclusion comes before its premises.
    pub steps: Vec<Step>,
    pub items: Vec<Item>,
    pub mistakes: Vec<Failure>,
    /// Of the whole text.
    pub span: Span,
}

pub struct Step {
    pub span: Span,
    /// `None` if it cannot be read.
    pub claim: Option<Claim>,
    pub ground: Ground,
    /// Whether it starts a derivation that has a name.
    pub is_named: bool,
    pub premises: Vec<usize>,
}

/// What follows a judgment.
#[derive(Clone, Copy, PartialEq)]
pub enum Ground {
    Rule(Span),
    /// `by ?`
    Unnamed,
    /// For a syntax error, which is reported.
    Missing,
    Hole,
    /// The name of the derivation that starts at this step.
    Cited(Span, usize),
}

#[derive(Clone, Copy)]
pub struct Item {
    pub kind: ItemKind,
    pub span: Span,
    /// Of its line.
    pub indent: u32,
    pub starts_line: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum ItemKind {
    Step { index: usize, brace: Option<Span> },
    Close,
    Semicolon,
}

struct Scanner<'a, 'm> {
    whole: Passage<'a>,
    at: usize,
    names: &'a RuleNames,
    reading: Reading<'a, 'm>,
    outline: Outline,
    derivations: FxHashMap<&'a str, usize>,
    indent: u32,
    open_braces: usize,
}

/// Where a judgment ends, its ground, and where that ends.
struct Ending {
    judgment: usize,
    ground: Ground,
    end: usize,
}

pub fn scan<'a>(whole: Passage<'a>, names: &'a RuleNames, marker: &mut dyn Marker) -> Outline {
    let (outline, reading) = (Outline { span: whole.span(), ..Outline::default() }, Reading::new(marker));
    let derivations = FxHashMap::default();
    let mut scanner =
        Scanner { whole, at: 0, names, reading, outline, derivations, indent: 0, open_braces: 0 };
    while scanner.item() {}
    Outline { mistakes: scanner.reading.into_mistakes(), ..scanner.outline }
}

fn word(text: &str) -> &str {
    &text[..text.find(|next| !is_in_word(next)).unwrap_or(text.len())]
}

/// Whether nothing of an item can follow on this line.
fn is_at_end(text: &str) -> bool {
    text.trim_start_matches([' ', '\t']).chars().next().is_none_or(|next| ";}\n".contains(next))
}

impl<'a> Scanner<'a, '_> {
    fn from(&self, at: usize) -> &'a str {
        &self.whole.text[at..]
    }

    fn after_blanks(&self, at: usize) -> usize {
        self.whole.text.len() - self.from(at).trim_start().len()
    }

    /// Without the blanks at its end.
    fn passage(&self, start: usize, end: usize) -> Passage<'a> {
        Passage { text: self.whole.text[start..end].trim_end(), start: self.whole.start + start as u32 }
    }

    fn span(&self, start: usize, end: usize) -> Span {
        self.passage(start, end).span()
    }

    /// Returns false at the end.
    fn item(&mut self) -> bool {
        let start = self.after_blanks(self.at);
        let blanks = &self.whole.text[self.at..start];
        let line = blanks.rsplit_once('\n').map(|(_, line)| line).or((self.at == 0).then_some(blanks));
        if let Some(line) = line {
            self.indent =
                line.chars().fold(0, |own, blank| if blank == '\t' { own / 8 * 8 + 8 } else { own + 1 });
        }
        self.at = start;
        let kind = match self.from(start).as_bytes().first() {
            None => return false,
            Some(b'}') => ItemKind::Close,
            Some(b';') => ItemKind::Semicolon,
            _ => match self.definition() {
                Some(false) => return true,
                None if self.stray_line() => return true,
                is_named => self.step(is_named.is_some()),
            },
        };
        self.open_braces = self.open_braces.saturating_sub(usize::from(kind == ItemKind::Close));
        self.at = self.at.max(self.whole.text.ceil_char_boundary(start + 1));
        let (span, indent) = (self.span(start, self.at), self.indent);
        self.outline.items.push(Item { kind, span, indent, starts_line: line.is_some() });
        true
    }

    /// If one starts here, whether it names a derivation. That is then still to be read.
    fn definition(&mut self) -> Option<bool> {
        let start = self.after_blanks(self.at + "def".len() * usize::from(word(self.from(self.at)) == "def"));
        let name = word(self.from(start));
        let equals = self.after_blanks(start + name.len());
        if start == self.at || name.is_empty() || !self.from(equals).starts_with('=') {
            return None;
        }
        self.at = self.after_blanks(equals + 1);
        let end = self.end_of_phrase(name);
        if self.ending(end).is_some() {
            self.derivations.insert(name, self.outline.steps.len());
            return Some(true);
        }
        self.derivations.remove(name);
        self.reading.define(name, self.passage(self.at, end));
        self.at = end + usize::from(self.from(end).starts_with(';'));
        Some(false)
    }

    /// At its `;`, or with its line if the next is not indented. CoPL's names, with a `$`, need the `;`.
    fn end_of_phrase(&self, name: &str) -> usize {
        let (has_semicolons, mut depth) = (self.reading.marker.has_sign(";"), 0);
        let is_end = |&(at, sign): &(usize, u8)| {
            depth += i32::from(b"([{".contains(&sign)) - i32::from(b")]}".contains(&sign));
            let after = self.from(at + 1);
            match sign {
                b';' => {
                    depth <= 0 && (!has_semicolons || is_at_end(after) || word(after.trim_start()) == "def")
                }
                b'\n' if !name.starts_with('$') => {
                    let is_indented =
                        after.bytes().take_while(|own| b" \t".contains(own)).count() as u32 > self.indent;
                    !is_indented && !after.trim_start().starts_with([')', ']', '}'])
                }
                _ => false,
            }
        };
        self.signs(self.whole.text.len()).find(is_end).map_or(self.whole.text.len(), |(at, _)| at)
    }

    /// The ASCII from here to `end`, but for what is in quotes.
    fn signs(&self, end: usize) -> impl Iterator<Item = (usize, u8)> + use<'a> {
        let (text, mut next) = (self.whole.text, self.at);
        std::iter::from_fn(move || {
            while next < end {
                let (at, byte) = (next, text.as_bytes()[next]);
                let may_quote = byte == b'"' || byte == b'\'' && !text[..at].ends_with(is_in_word);
                next += if may_quote { literal_length(&text[at..]).max(1) } else { 1 };
                if byte.is_ascii() {
                    return Some((at, byte));
                }
            }
            None
        })
    }

    /// Of the judgment that starts here, if it ends before `end` and before the braces around it do.
    fn ending(&self, end: usize) -> Option<Ending> {
        let (mut depth, mut braces) = (0, 0);
        for (at, sign) in self.signs(end) {
            match sign {
                b'(' | b'[' => depth += 1,
                b')' | b']' => depth -= 1,
                b'{' => braces += 1,
                b'}' if braces == 0 => return None,
                b'}' => braces -= 1,
                b'b' if word(self.from(at)) == "by" && !self.whole.text[..at].ends_with(is_in_word) => {
                    if let Some((ground, end)) = self.ground(self.after_blanks(at + "by".len())) {
                        return Some(Ending { judgment: at, ground, end });
                    }
                }
                b'?' if depth + braces <= 0
                    && is_at_end(self.from(at + 1))
                    && word(self.from(at + 1).trim_start()) != "by" =>
                {
                    return Some(Ending { judgment: at, ground: Ground::Hole, end: at + 1 });
                }
                _ => {}
            }
        }
        None
    }

    /// What follows a `by`, and its end. A program may have a variable `by` too.
    fn ground(&self, start: usize) -> Option<(Ground, usize)> {
        let rest = self.from(start);
        let name = &rest
            [..rest.find(|next: char| next.is_whitespace() || "{};".contains(next)).unwrap_or(rest.len())];
        let (end, after) = (start + name.len(), &rest[name.len()..]);
        if let Some(&step) = self.derivations.get(name) {
            return Some((Ground::Cited(self.span(start, end), step), end));
        } else if let Some(length) = self.names.at_start(rest) {
            return Some((Ground::Rule(self.span(start, start + length)), start + length));
        } else if name == "?" {
            return Some((Ground::Unnamed, end));
        }
        let line = after.split(['{', '}', ';', '\n']).next().unwrap_or_default();
        let is_name = name.contains(char::is_alphanumeric) && line.split_whitespace().nth(1).is_none();
        let end = if is_name { end + line.trim_end().len() } else { return None };
        Some((Ground::Rule(self.span(start, end)), end))
    }

    /// Passes over a line that is no judgment and has no rule, as a side condition is, if a step follows it.
    fn stray_line(&mut self) -> bool {
        let (rest, whole) = (self.from(self.at), self.whole.text.len());
        let Some(length) = rest.bytes().take(LONGEST_STRAY_LINE).position(|own| own == b'\n') else {
            return false;
        };
        let end = self.at + length;
        let line = self.passage(self.at, end);
        let is_step =
            ["|-", "⊢", "by", "{", "}", "?"].iter().any(|sign| line.text.replace("|->", "").contains(sign));
        if is_step || self.outline.steps.is_empty() || self.derivations.contains_key(word(line.text)) {
            return false;
        }
        let (start, own) = (self.at, Passage { text: line.text.trim_end_matches(';'), ..line });
        let goes_on = self
            .ending(whole)
            .is_some_and(|ending| self.reading.judgment(self.passage(start, ending.judgment)).is_ok());
        if goes_on || self.reading.judgment(own).is_ok() {
            return false;
        }
        self.at = self.after_blanks(end);
        let is_step_next = self
            .ending(whole)
            .is_none_or(|ending| self.reading.judgment(self.passage(self.at, ending.judgment)).is_ok());
        self.at = if is_step_next { start + line.text.len() } else { start };
        if is_step_next {
            let failure = Failure::new(own.span(), "this is no step")
                .help("a step is a judgment, `by` and a rule; side conditions are not written");
            self.reading.report(failure);
        }
        is_step_next
    }

    /// Passes over whatever follows the name of a rule on its line.
    fn trailing_words(&mut self) {
        let rest = self.from(self.at);
        let words = rest[..rest.find(['{', '}', ';', '\n']).unwrap_or(rest.len())].trim_end();
        if !words.is_empty() && !words.contains(" by ") {
            let span = self.span(self.after_blanks(self.at), self.at + words.len());
            self.reading.report(
                Failure::new(span, "this is not part of the rule's name").help("a comment starts with `//`"),
            );
            self.at += words.len();
        }
    }

    fn step(&mut self, is_named: bool) -> ItemKind {
        let (start, index) = (self.at, self.outline.steps.len());
        if index == MAX_WRITTEN_STEPS {
            exceed_count(
                MAX_WRITTEN_STEPS,
                "a written derivation has at most {} steps",
                Some(self.span(start, start)),
            );
        }
        let name = word(self.from(start));
        let cited = self
            .derivations
            .get(name)
            .filter(|&&own| own < index && is_at_end(self.from(start + name.len())));
        let (claim, Ending { judgment, ground, end }) = match cited {
            Some(&step) => {
                let end = start + name.len();
                let ground = Ground::Cited(self.span(start, end), step);
                (self.outline.steps[step].claim, Ending { judgment: end, ground, end })
            }
            None => self.judgment(),
        };
        self.at = end;
        if matches!(ground, Ground::Rule(_)) {
            self.trailing_words();
        }
        self.outline.steps.push(Step {
            span: self.span(start, judgment),
            claim,
            ground,
            is_named,
            premises: Vec::new(),
        });
        ItemKind::Step {
            index,
            brace: matches!(ground, Ground::Rule(_) | Ground::Unnamed | Ground::Missing)
                .then(|| self.brace())
                .flatten(),
        }
    }

    fn judgment(&mut self) -> (Option<Claim>, Ending) {
        let Some(ending) = self.ending(self.whole.text.len()) else { return self.cut_short(None) };
        let (own, is_hole) = (self.passage(self.at, ending.judgment), ending.ground == Ground::Hole);
        match self.reading.judgment(own) {
            Ok(claim) => (Some(claim), ending),
            // The `?` may be its result.
            Err(_) if is_hole && let Ok(claim) = self.reading.judgment(self.passage(self.at, ending.end)) => {
                (Some(claim), Ending { judgment: ending.end, ..ending })
            }
            Err(_) if own.text.is_empty() => {
                let failure =
                    Failure::new(self.span(self.at, ending.end), "a judgment must stand before this");
                self.reading.report(
                    failure.help_if(is_hole, "a hole says what is still to be derived: `judgment ?`"),
                );
                (None, ending)
            }
            Err(failure) => self.cut_short(Some((ending, *failure))),
        }
    }

    /// A judgment that does not parse may have run into the next, for want of a `by`.
    fn cut_short(&mut self, whole: Option<(Ending, Failure)>) -> (Option<Claim>, Ending) {
        let (start, end) = (self.at, whole.as_ref().map_or(self.whole.text.len(), |(own, _)| own.judgment));
        let cuts =
            self.signs(end).filter(|&(at, sign)| at > start && b"{};\n".contains(&sign)).map(|(at, _)| at);
        let cuts: Vec<_> = cuts.take(MOST_CUTS).chain(whole.is_none().then_some(end)).collect();
        for &cut in &cuts {
            let text = self.passage(start, cut).text;
            let end = start + text.len();
            let name = self.names.at_end(text).map(|length| end - length);
            let lone_by = text.strip_suffix(" by").map(|before| start + before.len());
            for judgment in [Some(end), name, lone_by].into_iter().flatten() {
                let Ok(claim) = self.reading.judgment(self.passage(start, judgment)) else { continue };
                let (rest, whole) = (self.span(judgment, end), self.span(start, judgment));
                let (ground, failure) = match Some(judgment) {
                    own if own == name => {
                        (Ground::Rule(rest), Failure::new(rest, "`by` is missing before the rule's name"))
                    }
                    own if own == lone_by => {
                        (Ground::Missing, Failure::new(rest, "the rule's name is missing after `by`"))
                    }
                    _ => (
                        Ground::Missing,
                        Failure::new(whole, "this judgment has no rule")
                            .help("end it in `by` and a rule's name, or in `?` for a hole"),
                    ),
                };
                self.reading.report(failure);
                return (Some(claim), Ending { judgment, ground, end });
            }
        }
        let (ending, failure) = whole.unwrap_or_else(|| {
            let line = self.passage(start, cuts[0]);
            let failure = self.reading.judgment(line).err().map(|failure| *failure);
            let failure = failure
                .unwrap_or_else(|| Failure::new(line.span(), format!("{} is no step", quoted(line.text))));
            (Ending { judgment: cuts[0], ground: Ground::Missing, end: start + line.text.len() }, failure)
        });
        self.reading.report(failure);
        (None, ending)
    }

    /// Takes the brace that opens a step's premises. On a later line, one may also start a context.
    fn brace(&mut self) -> Option<Span> {
        let at = self.after_blanks(self.at);
        let line = self.from(at).strip_prefix('{')?;
        if self.open_braces == 0 && self.whole.text[self.at..at].contains('\n') {
            let rest = line.split('\n').next().and_then(|line| line.split_once('}'));
            if rest.is_some_and(|(inside, after)| !is_at_end(after) && !inside.contains(" by ")) {
                return None;
            }
        }
        (self.at, self.open_braces) = (at + 1, self.open_braces + 1);
        Some(self.span(at, at + 1))
    }
}
