//! Has the language's own parser read the phrases of a written judgment.

use std::ops::Range;
use std::rc::Rc;

use super::key::part;
use super::reader::{Miss, Read};
use super::{Examination, Kind, Phrases, Sort};
use crate::derivation::{Failure, Form, FormKind, Head, Hole, Term};
use crate::languages::common::Parsed;
use crate::limits::{MAX_SOURCE_BYTES, deep, exceed};
use crate::source::{Sources, Span};

impl Examination {
    pub(super) fn subject(&mut self, form: &'static Form, place: usize, range: Range<usize>) -> Read {
        let (span, sources) = (self.reader.span(&range), &self.recorder.sources);
        // A tree has the file's name for a whole program.
        if form.kind == FormKind::Program
            && sources.program().name.rsplit(['/', '\\']).next() == Some(sources.slice(span))
        {
            return Ok(part(&self.recorder.terms, self.key.root, Hole::Subject).unwrap_or(Term::ANY));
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
        let [enclosed, bare] = [true, false].map(|encloses| self.expanded(range.clone(), encloses) + ending);
        let is_verbatim = enclosed == bare;
        let mut found = self.read_as(sort, &enclosed);
        if found.is_err() && !is_verbatim {
            found = self.read_as(sort, &bare);
        }
        self.reader.spend(enclosed.len(), &range);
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

    /// The text of the tokens, with that of its definition for each name that has one. Comments become blanks.
    fn expanded(&self, range: Range<usize>, encloses: bool) -> String {
        let (mut text, mut end) = (String::new(), None);
        for token in range {
            let span = self.reader.tokens[token].span;
            let gap = self
                .recorder
                .sources
                .slice(Span::new(end.replace(span.end).unwrap_or(span.start), span.start));
            text.extend(gap.bytes().map(|own| if own == b'\n' { '\n' } else { ' ' }));
            match self.reader.definition(token).map(|own| deep(|| self.expanded(own, encloses))) {
                Some(own) if encloses => text += &format!("({own})"),
                Some(own) => text += &own,
                None => text += self.reader.text(token),
            }
            if text.len() > MAX_SOURCE_BYTES {
                exceed("the names in this phrase stand for too much text".to_owned(), Some(span));
            }
        }
        text
    }

    /// The spans of an error count from the start of the text.
    fn read_as(&mut self, sort @ Sort(before, after): Sort, text: &str) -> Parsed<Term> {
        let is_known = |own: &Self, phrase: &Term| own.key.meanings.subjects.contains_key(phrase);
        let first = self.read_between(sort, [before, text, after]);
        if first.as_ref().is_ok_and(|own| is_known(self, own)) {
            return first;
        }
        // A phrase of `-e` may fit in no program, and what a declaration says can depend on the others.
        let program =
            format!("\n{}", if before == "\n" { &*self.recorder.sources.program().text } else { "" });
        let second =
            self.read_between(sort, ["", text, &program]).ok().or(self.recorder.terms.find_name(text));
        second.filter(|own| is_known(self, own)).map_or(first, Ok)
    }

    fn read_between(&mut self, sort: Sort, texts @ [before, text, _]: [&str; 3]) -> Parsed<Term> {
        let (sources, mut phrases) = (Sources::new("", &texts.concat(), 1), Phrases::default());
        let whole = Span::new(before.len() as u32, (before.len() + text.len()) as u32);
        (self.examiner.read)(self.system, sources.program(), &mut self.recorder.terms, &mut phrases)
            .map_err(|failure| {
                let span = failure.span.map(|own| {
                    Span::new(own.start.saturating_sub(whole.start), own.end.saturating_sub(whole.start))
                });
                Failure { span, ..*failure }
            })?;
        let inside = phrases.into_iter().filter(|&((span, own), _)| own == sort && whole.contains(span));
        let is_padding =
            |span| sources.slice(span).chars().all(|own| own.is_whitespace() || "(){};".contains(own));
        let largest = inside.max_by_key(|((span, _), _)| span.len()).filter(|((span, _), _)| {
            is_padding(Span::new(whole.start, span.start)) && is_padding(Span::new(span.end, whole.end))
        });
        let failure =
            || Box::new(Failure::new(None, "this is not one phrase of the kind that this judgment is about"));
        largest.map(|(_, phrase)| phrase).ok_or_else(failure)
    }
}
