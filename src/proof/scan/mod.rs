//! Finds the definitions, steps and punctuation of a written derivation, whatever its judgments look like.

mod endings;

use endings::{Ending, Likelihood};
use rustc_hash::FxHashMap;

use super::outline::{Ground, Item, ItemKind, Outline, Step};
use super::reading::Reading;
use super::rule_names::RuleNames;
use crate::derivation::Failure;
use crate::limits::{MAX_WRITTEN_STEPS, exceed_count};
use crate::source::{Passage, Span};
use crate::system::marker::{Claim, Marker};
use crate::text::{is_in_word, literal_length, quoted};

/// Places at which a judgment that does not parse is tried as ending.
const MOST_CUTS: usize = 12;
/// In bytes. A longer line is not looked into for a side condition, or for words after a rule's name.
const LONGEST_STRAY_LINE: usize = 200;
/// In bytes. See `Scanner::horizon`.
const LONGEST_RETRIED_STRETCH: usize = 600;

struct Scanner<'a, 'm> {
    whole: Passage<'a>,
    at: usize,
    names: &'a RuleNames,
    reading: Reading<'a, 'm>,
    outline: Outline,
    derivations: FxHashMap<&'a str, usize>,
    indent: u32,
    open_braces: usize,
    /// Whether the item at hand is the first on its line.
    starts_line: bool,
    /// How far an earlier item has looked in vain for the end of its judgment.
    searched_until: usize,
}

pub fn scan<'a>(whole: Passage<'a>, names: &'a RuleNames, marker: &mut dyn Marker) -> Outline {
    let (outline, reading) = (Outline { span: whole.span(), ..Outline::default() }, Reading::new(marker));
    let mut scanner = Scanner {
        whole,
        at: 0,
        names,
        reading,
        outline,
        derivations: FxHashMap::default(),
        indent: 0,
        open_braces: 0,
        starts_line: true,
        searched_until: 0,
    };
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
        (self.at, self.starts_line) = (start, line.is_some());
        let kind = match self.from(start).as_bytes().first() {
            None => return false,
            Some(b'}') => ItemKind::Close,
            Some(b';') if !self.is_at_step_after_nothing() => ItemKind::Semicolon,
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

    /// Whether the `;` here belongs to a judgment such as `Δ; Γ ⊢ e`, whose first context is empty.
    fn is_at_step_after_nothing(&mut self) -> bool {
        let may_start_step = match self.outline.items.last().map(|item| item.kind) {
            None | Some(ItemKind::Semicolon | ItemKind::Step { brace: Some(_), .. }) => true,
            Some(ItemKind::Close | ItemKind::Step { brace: None, .. }) => self.starts_line,
        };
        may_start_step
            && !is_at_end(self.from(self.at + 1))
            && self.reading.marker.has_sign(";")
            && self.is_at_step() == Some(true)
    }

    /// If one starts here, whether it names a derivation. That is then still to be read.
    fn definition(&mut self) -> Option<bool> {
        let start = self.after_blanks(self.at + "def".len() * usize::from(word(self.from(self.at)) == "def"));
        let name = word(self.from(start));
        let equals = self.after_blanks(start + name.len());
        if start == self.at || name.is_empty() || !self.from(equals).starts_with('=') {
            return None;
        }
        let passage = self.passage(start, start + name.len());
        self.at = self.after_blanks(equals + 1);
        let end = self.end_of_phrase(name);
        let is_derivation = self.endings(end).into_iter().any(|ending| {
            ending.likelihood > Likelihood::Doubtful || self.judgment_before(ending.judgment).is_ok()
        });
        if is_derivation {
            self.derivations.insert(name, self.outline.steps.len());
            return Some(true);
        }
        self.derivations.remove(name);
        self.reading.define(passage, self.passage(self.at, end));
        self.at = end + usize::from(self.from(end).starts_with(';'));
        Some(false)
    }

    /// At its `;`, or with its line if the next is not indented. CoPL's names, with a `$`, need the `;`.
    /// A derivation is not followed beyond its first brace.
    fn end_of_phrase(&self, name: &str) -> usize {
        let (has_semicolons, mut depth) = (self.reading.marker.has_sign(";"), 0);
        let mut last_step = None;
        let is_end = |&(at, sign): &(usize, u8)| {
            depth += i32::from(b"([{".contains(&sign)) - i32::from(b")]}".contains(&sign));
            let after = self.from(at + 1);
            match sign {
                b';' => {
                    depth <= 0 && (!has_semicolons || is_at_end(after) || word(after.trim_start()) == "def")
                }
                b'{' => last_step.is_some_and(|end| end <= at),
                b'b' => {
                    let ending = self.ending_by(at).filter(|ending| ending.likelihood == Likelihood::Certain);
                    last_step = last_step.or(ending.map(|ending| ending.end));
                    false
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

    fn judgment_before(&mut self, end: usize) -> Result<Claim, Box<Failure>> {
        self.reading.judgment(self.passage(self.at, end))
    }

    /// The places before `end` at which a judgment that lacks its `by` may stop.
    fn cuts(&self, end: usize) -> impl Iterator<Item = usize> + use<'a> {
        let start = self.at;
        self.signs(end).filter(move |&(at, sign)| at > start && b"{};\n".contains(&sign)).map(|(at, _)| at)
    }

    /// How far to look for the end of a judgment.
    ///
    /// One may have any number of lines. But once a long stretch has failed to be one, as prose does, each of its lines
    /// is tried alone. To try the rest of the stretch from each line would take quadratic time.
    fn horizon(&self) -> usize {
        let length = self.whole.text.len();
        if self.searched_until <= self.at + LONGEST_RETRIED_STRETCH {
            length
        } else if self.starts_line {
            self.from(self.at).find('\n').map_or(length, |end| self.at + end)
        } else {
            self.cuts(length).next().unwrap_or(length)
        }
    }

    /// Whether a step starts here. `None` if nothing within the horizon looks like the end of one.
    fn is_at_step(&mut self) -> Option<bool> {
        let horizon = self.horizon();
        let endings = self.endings(horizon);
        if endings.iter().any(|ending| self.judgment_before(ending.judgment).is_ok()) {
            return Some(true);
        }
        let searched = endings.iter().map(|ending| ending.judgment).max();
        self.searched_until = self.searched_until.max(searched.unwrap_or(horizon));
        searched.map(|_| false)
    }

    /// Passes over a line that is no judgment and has no rule, as a side condition is, if a step follows it.
    fn stray_line(&mut self) -> bool {
        let rest = self.from(self.at);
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
        if self.is_at_step() == Some(true) || self.reading.judgment(own).is_ok() {
            return false;
        }
        self.at = self.after_blanks(end);
        let is_step_next = self.is_at_step() != Some(false);
        self.at = if is_step_next { start + line.text.len() } else { start };
        if is_step_next {
            let failure = Failure::new(own.span(), "this is no step")
                .help("a step is a judgment, `by` and a rule; side conditions are not written");
            self.reading.report(failure);
        }
        is_step_next
    }

    /// Up to a brace, a `;` or the end of the line.
    fn rest_of_item(&self, at: usize) -> &'a str {
        let rest = self.from(at);
        let rest = &rest[..rest.floor_char_boundary(LONGEST_STRAY_LINE)];
        &rest[..rest.find(['{', '}', ';', '\n']).unwrap_or(rest.len())]
    }

    /// Passes over whatever follows the name of a rule on its line.
    fn trailing_words(&mut self) {
        let words = self.rest_of_item(self.at).trim_end();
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
        let (claim, Ending { judgment, ground, end, .. }) = match cited {
            Some(&step) => {
                let end = start + name.len();
                let ground = Ground::Cited(self.span(start, end), step);
                (self.outline.steps[step].claim, Ending::certain(end, ground, end))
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
        let horizon = self.horizon();
        let mut likeliest = None;
        for ending in self.endings(horizon) {
            match self.judgment_before(ending.judgment) {
                Ok(claim) => {
                    if ending.ground == Ground::Missing {
                        let by = self.span(ending.judgment, ending.end);
                        self.reading.report(Failure::new(by, "the rule's name is missing after `by`"));
                    }
                    return (Some(claim), ending);
                }
                // The `?` may be its result.
                Err(_)
                    if ending.ground == Ground::Hole
                        && let Ok(claim) = self.judgment_before(ending.end) =>
                {
                    return (Some(claim), Ending { judgment: ending.end, ..ending });
                }
                Err(failure) => _ = likeliest.get_or_insert((ending, *failure)),
            }
        }

        match likeliest {
            Some((ending, _)) if self.passage(self.at, ending.judgment).text.is_empty() => {
                let failure =
                    Failure::new(self.span(self.at, ending.end), "a judgment must stand before this");
                let is_hole = ending.ground == Ground::Hole;
                self.reading.report(
                    failure.help_if(is_hole, "a hole says what is still to be derived: `judgment ?`"),
                );
                (None, ending)
            }
            _ => self.cut_short(likeliest, horizon),
        }
    }

    /// A judgment that does not parse may have run into the next, for want of a `by`.
    fn cut_short(&mut self, whole: Option<(Ending, Failure)>, horizon: usize) -> (Option<Claim>, Ending) {
        let (start, end) = (self.at, whole.as_ref().map_or(horizon, |(ending, _)| ending.judgment));
        self.searched_until = self.searched_until.max(end);
        let mut cuts: Vec<_> = self.cuts(end).take(MOST_CUTS).collect();
        if whole.is_none() && cuts.len() < MOST_CUTS {
            cuts.push(end);
        }

        for &cut in &cuts {
            let text = self.passage(start, cut).text;
            let end = start + text.len();
            let name = self.names.at_end(text).map(|length| end - length);
            for judgment in [Some(end), name].into_iter().flatten() {
                let Ok(claim) = self.reading.judgment(self.passage(start, judgment)) else { continue };
                let (rest, whole) = (self.span(judgment, end), self.span(start, judgment));
                let (ground, failure) = match Some(judgment) {
                    own if own == name => {
                        (Ground::Rule(rest), Failure::new(rest, "`by` is missing before the rule's name"))
                    }
                    _ => (
                        Ground::Missing,
                        Failure::new(whole, "this judgment has no rule")
                            .help("end it in `by` and a rule's name, or in `?` for a hole"),
                    ),
                };
                self.reading.report(failure);
                return (Some(claim), Ending::certain(judgment, ground, end));
            }
        }
        // So many lines are not one judgment with a slip, and the fault is likelier to be in the first.
        let is_one_judgment = cuts.len() < MOST_CUTS || self.is_indented_until(end);
        let (ending, failure) = whole.filter(|_| is_one_judgment).unwrap_or_else(|| {
            let line = self.passage(start, cuts[0]);
            let failure = self.reading.judgment(line).err().map(|failure| *failure);
            let failure = failure
                .unwrap_or_else(|| Failure::new(line.span(), format!("{} is no step", quoted(line.text))));
            (Ending::certain(cuts[0], Ground::Missing, start + line.text.len()), failure)
        });
        self.reading.report(failure);
        (None, ending)
    }

    /// Whether the further lines before `end` are set in from this one, or close a bracket.
    fn is_indented_until(&self, end: usize) -> bool {
        self.whole.text[self.at..end].lines().skip(1).all(|line| {
            let content = line.trim_start();
            line.len() - content.len() > self.indent as usize
                || content.is_empty()
                || content.starts_with([')', '}'])
        })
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
