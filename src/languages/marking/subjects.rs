//! Has the language's own parser read the phrases of a written judgment.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::key::{self, part};
use super::reader::{Miss, Read};
use super::{Examination, Kind, Phrases, Sort};
use crate::derivation::{Failure, Form, FormKind, Head, Hole, Term};
use crate::languages::common::Parsed;
use crate::limits::{MAX_SOURCE_BYTES, deep, exceed};
use crate::source::{Sources, Span};

/// For each byte. Names can stand for far more text than the answer has, and all of that is parsed.
const COST_OF_EXPANSION: usize = 32;

/// The text of some tokens, with that of its definition for each name that has one.
#[derive(Default)]
struct Expansion {
    text: String,
    /// The token of each name that is replaced without parentheses, and where its text stands.
    bare: Vec<(usize, Span)>,
}

struct Reading {
    phrase: Term,
    /// Where each phrase in it stands in its text.
    parts: Vec<Span>,
}

impl Examination {
    pub(super) fn subject(&mut self, form: &'static Form, place: usize, range: Range<usize>) -> Read {
        let (span, sources) = (self.reader.span(&range), &self.recorder.sources);
        if form.kind == FormKind::Program {
            // A tree has the file's name for a whole program.
            let is_its_name = sources.program().name.rsplit(['/', '\\']).next() == Some(sources.slice(span));
            let has_no_items =
                |step: &key::Step| step.conclusion == self.key.root && step.premises.is_empty();
            if is_its_name || range.is_empty() && self.key.steps.iter().any(has_no_items) {
                return Ok(part(&self.recorder.terms, self.key.root, Hole::Subject).unwrap_or(Term::ANY));
            }
        }

        let subject = self.parsed(Kind::Phrase((self.examiner.sort)(form, place)), 0, range)?;
        let terms = &mut self.recorder.terms;
        let is_in_program = |own: &Term| matches!(terms.head(*own), Head::Quote(_));
        if subject != Term::ANY && !self.key.meanings.subjects.get(&subject).is_some_and(is_in_program) {
            self.key.meanings.subjects.insert(subject, terms.quote(span));
        }
        Ok(subject)
    }

    /// With an `ending`, the first part of the phrase that ends so.
    pub(super) fn phrase(&mut self, sort: Sort, range: Range<usize>, ending: &str) -> Read {
        if range.is_empty() {
            return Err(self.miss(Kind::Subject, &range));
        }
        let is_verbatim = range.clone().all(|token| self.reader.definition(token).is_none());
        let enclosed = self.expansion(range.clone(), &|_| true).text + ending;
        self.reader.spend(enclosed.len() * if is_verbatim { 1 } else { COST_OF_EXPANSION }, &range);
        let mut found = self.read_as(sort, &enclosed).map(|reading| reading.phrase);
        if found.is_err() && !is_verbatim {
            found = self.read_with_fewer_parentheses(sort, range.clone(), ending);
        }

        let span = self.reader.span(&range);
        match found {
            Ok(phrase) if ending.is_empty() => Ok(phrase),
            Ok(phrase) => self
                .recorder
                .terms
                .arguments(phrase)
                .first()
                .copied()
                .ok_or_else(|| self.miss(Kind::Subject, &range)),
            Err(failure) => {
                let moved = |own: Span| match is_verbatim {
                    true => Span::new(
                        (span.start + own.start).min(span.end),
                        (span.start + own.end).min(span.end),
                    ),
                    false => span,
                };
                let is_past_end =
                    failure.span.is_some_and(|own| own.start as usize >= enclosed.len() - ending.len());
                let failure = match is_past_end {
                    true => Failure::new(Span::new(span.end, span.end), "this phrase ends too early")
                        .label(failure.label),
                    false => Failure {
                        span: Some(failure.span.map_or(span, moved)),
                        related: Vec::new(),
                        others: Vec::new(),
                        ..*failure
                    },
                };
                Err(Miss { failure: Rc::new(failure), progress: 1 })
            }
        }
    }

    /// A name may stand for what no parentheses can enclose, such as a statement or an operator. So only those names get
    /// them whose text would else be torn apart, as that of `S` is in `S * 3` after `def S = 1 + 2`.
    fn read_with_fewer_parentheses(&mut self, sort: Sort, range: Range<usize>, ending: &str) -> Parsed<Term> {
        let mut torn = FxHashSet::default();
        loop {
            let Expansion { text, bare } = self.expansion(range.clone(), &|token| torn.contains(&token));
            let reading = self.read_as(sort, &format!("{text}{ending}"))?;
            self.reader.spend(bare.len() * reading.parts.len(), &range);

            let count = torn.len();
            for (token, span) in bare {
                let meaning = &text[span.start as usize..span.end as usize];
                let is_one_token = self.reader.definition(token).is_some_and(|tokens| tokens.len() == 1);
                let is_torn = reading.parts.iter().any(|&part| straddles(part, span))
                    || !is_one_token
                        && !reading.parts.contains(&span)
                        && self.is_phrase(sort, meaning, &range);
                torn.extend(is_torn.then_some(token));
            }
            if torn.len() == count {
                return Ok(reading.phrase);
            }
        }
    }

    /// Whether the text is exactly one phrase, with nothing around it.
    fn is_phrase(&mut self, sort @ Sort(before, after): Sort, text: &str, range: &Range<usize>) -> bool {
        self.reader.spend(text.len() * COST_OF_EXPANSION, range);
        let reading = self.read_between(sort, [before, text, after]);
        reading.is_ok_and(|reading| reading.parts.contains(&Span::new(0, text.len() as u32)))
    }

    /// `encloses` tells by its token whether the text of a name gets parentheses.
    fn expansion(&self, range: Range<usize>, encloses: &dyn Fn(usize) -> bool) -> Expansion {
        let mut expansion = Expansion::default();
        self.expand(range, encloses, &mut expansion);
        expansion
    }

    fn expand(&self, range: Range<usize>, encloses: &dyn Fn(usize) -> bool, expansion: &mut Expansion) {
        let mut end = None;
        for token in range {
            // Comments become blanks.
            let span = self.reader.tokens[token].span;
            let gap = Span::new(end.replace(span.end).unwrap_or(span.start), span.start);
            let gap = self.recorder.sources.slice(gap).bytes();
            expansion.text.extend(gap.map(|byte| if byte == b'\n' { '\n' } else { ' ' }));

            let start = expansion.text.len() as u32;
            match self.reader.definition(token) {
                Some(meaning) if encloses(token) => {
                    expansion.text.push('(');
                    deep(|| self.expand(meaning, encloses, expansion));
                    expansion.text.push(')');
                }
                // The blanks keep its tokens apart from those beside it.
                Some(meaning) => {
                    expansion.text.push(' ');
                    deep(|| self.expand(meaning, encloses, expansion));
                    expansion.bare.push((token, Span::new(start + 1, expansion.text.len() as u32)));
                    expansion.text.push(' ');
                }
                None => expansion.text += self.reader.text(token),
            }
            if expansion.text.len().max(expansion.bare.len()) > MAX_SOURCE_BYTES {
                exceed("the names in this phrase stand for too much text".to_owned(), Some(span));
            }
        }
    }

    /// The spans of an error count from the start of the text.
    fn read_as(&mut self, sort @ Sort(before, after): Sort, text: &str) -> Parsed<Reading> {
        let is_known = |marker: &Self, phrase: Term| marker.key.meanings.subjects.contains_key(&phrase);
        let first = self.read_between(sort, [before, text, after]);
        if first.as_ref().is_ok_and(|reading| is_known(self, reading.phrase)) {
            return first;
        }

        // A phrase of `-e` may fit in no program, and what a declaration says can depend on the others.
        let program =
            format!("\n{}", if before == "\n" { &*self.recorder.sources.program().text } else { "" });
        let name = self.recorder.terms.find_name(text).map(|phrase| Reading { phrase, parts: Vec::new() });
        let second = self.read_between(sort, ["", text, &program]).ok().or(name);
        second.filter(|reading| is_known(self, reading.phrase)).map_or(first, Ok)
    }

    fn read_between(&mut self, sort: Sort, texts @ [before, text, _]: [&str; 3]) -> Parsed<Reading> {
        let (sources, mut phrases) = (Sources::new("", &texts.concat(), 1), Phrases::default());
        let whole = Span::new(before.len() as u32, (before.len() + text.len()) as u32);
        let in_text = |span: Span| {
            Span::new(span.start.saturating_sub(whole.start), span.end.saturating_sub(whole.start))
        };
        (self.examiner.read)(self.system, sources.program(), &mut self.recorder.terms, &mut phrases)
            .map_err(|failure| Failure { span: failure.span.map(in_text), ..*failure })?;
        phrases.retain(|&(span, _), _| whole.contains(span));

        // Only brackets that enclose it may stand beside the phrase. An empty block there would be another statement.
        let has_only = |signs: &str, span| {
            sources.slice(span).chars().all(|sign| sign.is_whitespace() || signs.contains(sign))
        };
        let is_whole = |span: Span| {
            has_only("({;", Span::new(whole.start, span.start))
                && has_only(")};", Span::new(span.end, whole.end))
        };
        let largest =
            phrases.iter().filter(|((_, kind), _)| *kind == sort).max_by_key(|((span, _), _)| span.len());
        match largest.filter(|((span, _), _)| is_whole(*span)) {
            Some((_, &phrase)) => {
                Ok(Reading { phrase, parts: phrases.keys().map(|&(span, _)| in_text(span)).collect() })
            }
            None => Err(Box::new(Failure::new(
                None,
                "this is not one phrase of the kind that this judgment is about",
            ))),
        }
    }
}

/// Whether two spans overlap, and neither has the other in it.
fn straddles(first: Span, second: Span) -> bool {
    first.start < second.end && second.start < first.end && !first.contains(second) && !second.contains(first)
}
