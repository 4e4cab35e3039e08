//! After a syntax error, finds one for each definition that has one.

use super::words::{Nesting, Word, words};
use super::{Parsed, Token, Vocabulary};
use crate::derivation::Failure;
use crate::limits::MAX_DETAILED_ERRORS;
use crate::source::{File, Span};

/// How a language's programs fall into definitions.
pub struct Definitions {
    /// Whether one starts with these words, the first of which starts a line.
    pub starts: fn(&[Word]) -> Start,
    /// Whether each is a program on its own. If not, it is one with all that follows it.
    pub stand_alone: bool,
    /// The error for a whole program in another language or edition, in which other errors are beside the point.
    pub foreign: fn(&[Word]) -> Option<Failure>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Start {
    No,
    /// Unless it stands inside another.
    Perhaps,
    Surely,
}

/// `first` is the error of the whole file. `parse` reads a part of it as a program.
pub fn with_other_errors<T: Token, U>(
    file: &File,
    first: Box<Failure>,
    vocabulary: &Vocabulary,
    mut parse: impl FnMut(&File) -> Parsed<U>,
) -> Box<Failure> {
    let (words, definitions) = (words::<T>(file), &vocabulary.definitions);
    let start_of = |failure: &Failure| failure.span.map_or(0, |span| span.start);
    if let Some(foreign) = (definitions.foreign)(&words) {
        let is_later = file.line_of(start_of(&foreign)) > file.line_of(start_of(&first));
        let note = format!("{}, and that may be the cause", foreign.message);
        return Box::new(if is_later {
            first.related(foreign.span, foreign.label).note(note)
        } else {
            foreign
        });
    }
    let (starts, end) = (starts(&words, vocabulary), file.span().end);
    let mut errors = Vec::from_iter((!definitions.stand_alone).then(|| (*first).clone()));
    for (index, &start) in starts.iter().enumerate() {
        if errors.len() == MAX_DETAILED_ERRORS {
            let last = errors.last_mut().expect("there are some");
            last.notes.push("the definitions after this one were not read".to_owned());
            break;
        } else if definitions.stand_alone {
            let next = starts.get(index + 1);
            let span = Span::new(if index == 0 { file.base } else { start }, next.copied().unwrap_or(end));
            let part = file.part(span, if next.is_some() { "definition" } else { file.noun });
            errors.extend(parse(&part).err().map(|error| *error));
        } else if errors.last().is_some_and(|last| start_of(last) < start) {
            let Err(error) = parse(&file.part(Span::new(start, end), file.noun)) else { break };
            errors.push(*error);
        }
    }
    let mut errors = errors.into_iter();
    errors.next().map_or(first, |earliest| Box::new(Failure { others: errors.collect(), ..earliest }))
}

/// Where each definition starts. None is indented more than the one before it.
fn starts(words: &[Word], vocabulary: &Vocabulary) -> Vec<u32> {
    let mut nesting = Nesting::new(vocabulary.pairs);
    let depths: Vec<_> = words.iter().map(|word| (nesting.open.len(), nesting.read(word)).0).collect();
    let (is_balanced, definitions) = (nesting.open.is_empty(), &vocabulary.definitions);
    let (mut starts, mut margin) = (Vec::new(), u32::MAX);
    for (index, word) in words.iter().enumerate() {
        let Some(indent) = word.indent.filter(|&indent| indent <= margin) else { continue };
        let may_be_outside = !is_balanced && (definitions.stand_alone || word.follows_blank_line);
        let is_start = match (definitions.starts)(&words[index..]) {
            Start::No => false,
            Start::Perhaps => depths[index] == 0 || may_be_outside && !starts.is_empty(),
            Start::Surely => true,
        };
        if is_start {
            starts.push(word.span.start);
            margin = indent;
        }
    }
    starts
}
