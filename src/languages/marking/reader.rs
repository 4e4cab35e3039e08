//! Parses judgments from the top down: it finds the signs of a form, and then parses what stands between them.
//!
//! So a subject is just a stretch of text, which the language's own parser reads.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::notation::{Piece, Token, is_spelling, other_spellings, outermost, tokens};
use super::{Examination, Kind, Production, SAME};
use crate::derivation::{Failure, Form, FormKind, Hole, Term};
use crate::languages::common::Parsed;
use crate::languages::functional::value_terms::real;
use crate::limits::{MAX_READING_WORK, check_depth, deep, exceed};
use crate::source::{Passage, Span};
use crate::text::{counted, in_ascii, listed, quoted, subscript};

/// Of judgments, in the help for a text that is none.
const MOST_FORMS: usize = 4;
const GREEK: [&str; 4] = ["α", "β", "γ", "δ"];
/// A list's item can have its separator in it so many times.
const MOST_INNER_SEPARATORS: usize = 16;

/// Of the places where a part may end, so many are tried from each side.
const MOST_ENDS: usize = 64;
/// How often the tokens are searched for a sign, for one form. Many lines that run together have every sign many times,
/// and the ways to combine those would multiply.
const MOST_SEARCHES: usize = 4 * MOST_ENDS;

/// The name and the keyword of a declaration, while it is read.
static DECLARATION: Form = Form::new("$0 $0");

/// What each stretch of tokens has been read as.
type Readings = FxHashMap<(Kind, u8, Range<usize>), Read>;

#[derive(Default)]
pub struct Reader {
    /// Those of the definitions, and then those of the judgment at hand. Each with its text.
    pub(super) tokens: Vec<Token>,
    texts: Vec<Rc<str>>,
    defined: usize,
    /// The tokens of each definition of a name, in order.
    definitions: FxHashMap<Rc<str>, Vec<Range<usize>>>,
    /// For the definitions, and for the judgment at hand.
    known: [Readings; 2],
    pieces: FxHashMap<*const Production, Rc<[Piece]>>,
    work: usize,
    depth: usize,
}

pub(super) type Read = Result<Term, Miss>;

#[derive(Clone)]
pub(super) struct Miss {
    pub failure: Rc<Failure>,
    /// How much was understood: 0 if the text has no form of its kind.
    pub progress: usize,
}

/// The ways to give each hole of a form its tokens, while they are sought.
#[derive(Default)]
struct Cuts {
    found: Vec<Vec<Range<usize>>>,
    so_far: Vec<Range<usize>>,
    searches: usize,
}

impl Reader {
    pub fn define(&mut self, name: &str, phrase: Passage) {
        let range = self.take(phrase);
        self.defined = range.end;
        self.definitions.entry(name.into()).or_default().push(range);
    }

    fn take(&mut self, passage: Passage) -> Range<usize> {
        self.known[1] = FxHashMap::default();
        self.tokens.truncate(self.defined);
        self.texts.truncate(self.defined);
        self.tokens.extend(tokens(passage, self.defined));
        self.texts.extend(self.tokens[self.defined..].iter().map(|own| passage.slice(own.span).into()));
        self.defined..self.tokens.len()
    }

    /// In the latest judgment, from the shortest.
    pub fn places_of(&self, term: Term) -> impl Iterator<Item = Span> {
        let found = self.known[1].iter().filter(|(_, read)| matches!(read, Ok(own) if *own == term));
        let mut spans: Vec<_> = found.map(|((.., range), _)| self.span(range)).collect();
        spans.sort_by_key(|span| (span.len(), span.start));
        spans.into_iter()
    }

    pub(super) fn text(&self, token: usize) -> &str {
        &self.texts[token]
    }

    pub(super) fn span(&self, range: &Range<usize>) -> Span {
        match self.tokens.get(range.clone()).and_then(|own| own.first().zip(own.last())) {
            Some((first, last)) => first.span.to(last.span),
            None => self
                .tokens
                .get(range.start.max(self.defined + 1) - 1)
                .map_or(Span::default(), |own| Span::new(own.span.end, own.span.end)),
        }
    }

    fn is_in_parentheses(&self, range: &Range<usize>) -> bool {
        range.len() > 2 && self.text(range.start) == "(" && self.tokens[range.start].next == range.end
    }

    /// The latest before this token of the name that it is.
    pub(super) fn definition(&self, token: usize) -> Option<Range<usize>> {
        self.definitions.get(self.text(token))?.iter().rfind(|own| own.end <= token).cloned()
    }

    pub(super) fn spend(&mut self, work: usize, range: &Range<usize>) {
        self.work += work;
        if self.work > MAX_READING_WORK {
            exceed("these judgments take too long to read".to_owned(), Some(self.span(range)));
        }
    }

    /// Finds the ways in which the signs between the holes are those of the form.
    fn cut(&mut self, pieces: &[Piece], range: Range<usize>, cuts: &mut Cuts) {
        self.spend(1, &range);
        let ends = match pieces {
            [] => return cuts.found.extend(range.is_empty().then(|| cuts.so_far.clone())),
            [Piece::Sign(sign), rest @ ..] => {
                if !range.is_empty() && is_spelling(self.text(range.start), sign) {
                    self.cut(rest, range.start + 1..range.end, cuts);
                }
                return;
            }
            [Piece::Part(Kind::Nothing, _), ..] => vec![range.start],
            [_, rest @ ..] if rest.iter().all(|own| matches!(own, Piece::Sign(_))) => {
                Vec::from_iter(range.end.checked_sub(rest.len()).filter(|&end| end >= range.start))
            }
            _ if cuts.searches == MOST_SEARCHES => return,
            [_, Piece::Sign(sign), ..] => {
                cuts.searches += 1;
                let others = other_spellings(sign);
                let is_sign = |&token: &usize| self.text(token) == sign || others.contains(&self.text(token));
                let mut ends: Vec<_> = outermost(&self.tokens, range.clone()).filter(is_sign).collect();
                self.spend(range.len() / 8, &range);
                if ends.len() > 2 * MOST_ENDS {
                    ends.drain(MOST_ENDS..ends.len() - MOST_ENDS);
                }
                ends
            }
            _ => outermost(&self.tokens, range.clone()).collect(),
        };
        for end in ends {
            cuts.so_far.push(range.start..end);
            self.cut(&pieces[1..], end..range.end, cuts);
            cuts.so_far.pop();
        }
    }
}

/// How a tree shows a type variable that is typed as `'a1`, `α1`, `alpha1`, `'key` or `τ`.
fn type_variable(word: &str) -> Option<String> {
    let ascii = in_ascii(word);
    let (letter, digits) = ascii.split_at(ascii.trim_end_matches(|last: char| last.is_ascii_digit()).len());
    let index = digits.parse::<usize>().ok().filter(|index| index.to_string() == digits);

    let mut usual = GREEK.into_iter().zip(["'a", "'b", "'c", "'d"]);
    match usual.find(|&(greek, typed)| in_ascii(greek) == letter || typed == letter) {
        Some((greek, _)) if index.is_some() || digits.is_empty() => {
            Some(format!("{greek}{}", index.map(subscript).unwrap_or_default()))
        }
        _ => {
            let is_greek = word.starts_with(|first| ('α'..='ω').contains(&first));
            let name = word.strip_prefix('\'').or(is_greek.then_some(word))?;
            (name.starts_with(char::is_alphabetic) && name.chars().all(char::is_alphanumeric))
                .then(|| word.to_owned())
        }
    }
}

impl Miss {
    pub fn or_better(self, earlier: Option<Self>) -> Self {
        earlier.filter(|own| own.progress >= self.progress).unwrap_or(self)
    }
}

impl Examination {
    /// With the place of each of its parts.
    pub(super) fn judgment(&mut self, text: Passage) -> Parsed<(Term, Vec<Span>)> {
        let range = self.reader.take(text);
        let (judgment, form, parts) =
            self.by_productions(Kind::Judgment, 0, range).map_err(|miss| match miss.progress {
                0 => {
                    let help = format!("a judgment reads {}", listed(&self.judgment_forms(), "or"));
                    Failure::new(text.span(), "this is no judgment")
                        .help(help)
                        .note("side conditions are not written")
                }
                _ => {
                    // A word of another judgment tells that a part of that is missing.
                    let word = miss.failure.span.map_or("", |span| self.recorder.sources.slice(span));
                    let is_it = |production: &Production| {
                        matches!(production.0, Kind::Other(_)) && production.is_just(word)
                    };
                    let is_misplaced = self.notation.productions.iter().copied().flatten().any(is_it);
                    let help = is_misplaced
                        .then(|| format!("a judgment reads {}", listed(&self.judgment_forms(), "or")));
                    help.into_iter().fold(Rc::unwrap_or_clone(miss.failure), Failure::help)
                }
            })?;
        // It may be written with its parts in another order.
        let mut places: Vec<_> = form.holes().zip(&parts).collect();
        let holes = self.recorder.terms.form(judgment).into_iter().flat_map(Form::holes);
        let places = holes.filter_map(|hole| places.extract_if(.., |(own, _)| *own == hole).next());
        let places = places.map(|(_, own)| self.reader.span(own)).collect();
        Ok((self.in_usual_contexts(judgment), places))
    }

    /// The commonest, as they are typed.
    fn judgment_forms(&self) -> Vec<String> {
        let mut counts = FxHashMap::<_, usize>::default();
        self.key
            .steps
            .iter()
            .filter_map(|own| self.recorder.terms.form(own.conclusion))
            .for_each(|own| *counts.entry(own).or_default() += 1);
        let mut forms: Vec<_> = counts.into_iter().collect();
        forms.sort_by_key(|&(form, count)| (std::cmp::Reverse(count), form.pattern));
        let typed = |&(form, _): &(&Form, usize)| {
            let holes =
                [("$c", "CONTEXT"), ("$d", "CONTEXT"), ("$s", "PHRASE"), ("$i", "TYPE"), ("$o", "RESULT")];
            quoted(&in_ascii(
                &holes.iter().fold(form.pattern.to_owned(), |text, (hole, word)| text.replace(hole, word)),
            ))
        };
        forms.iter().take(MOST_FORMS).map(typed).collect()
    }

    pub(super) fn miss(&self, kind: Kind, range: &Range<usize>) -> Miss {
        let (span, noun) = (self.reader.span(range), kind.described());
        let failure = match range.is_empty() {
            true => Failure::new(
                span,
                format!("{} {noun} is missing here", if noun.starts_with('e') { "an" } else { "a" }),
            ),
            false => {
                Failure::new(span, format!("{} is no {noun}", self.recorder.sources.quote(span, "this")))
            }
        };
        Miss { failure: Rc::new(failure), progress: 0 }
    }

    pub(super) fn parsed(&mut self, kind: Kind, level: u8, range: Range<usize>) -> Read {
        let (table, key) = (usize::from(range.start >= self.reader.defined), (kind, level, range.clone()));
        if let Some(known) = self.reader.known[table].get(&key) {
            return known.clone();
        }
        self.reader.spend(20, &range);
        check_depth(self.reader.depth, self.reader.span(&range));
        self.reader.depth += 1;
        let read = deep(|| self.parsed_anew(kind, level, range));
        self.reader.depth -= 1;
        self.reader.known[table].insert(key, read.clone());
        read
    }

    fn parsed_anew(&mut self, kind: Kind, level: u8, range: Range<usize>) -> Read {
        if range.len() == 1 && kind != Kind::Name {
            if self.reader.text(range.start) == "?" {
                return Ok(Term::ANY);
            } else if let Some(meaning) = self.reader.definition(range.start) {
                return self
                    .parsed(kind, 0, meaning)
                    .map_err(|miss| Miss { progress: miss.progress.max(1), ..miss });
            }
        }
        match kind {
            Kind::Nothing => Ok(self.recorder.terms.count(0)),
            Kind::Context => self.context(range),
            Kind::Phrase(sort) => self.phrase(sort, range, ""),
            Kind::Start(sort, ending) => self.phrase(sort, range, ending),
            Kind::Name
            | Kind::Known
            | Kind::TypeParameter
            | Kind::Number
            | Kind::Real
            | Kind::Variable
            | Kind::Declared(_) => self.leaf(kind, &range).ok_or_else(|| self.miss(kind, &range)),
            _ => match self.by_productions(kind, level, range.clone()) {
                Ok((term, ..)) => Ok(term),
                Err(miss) if self.reader.is_in_parentheses(&range) => self
                    .parsed(kind, 0, range.start + 1..range.end - 1)
                    .map_err(|inner| inner.or_better(Some(miss))),
                Err(miss) => Err(miss),
            },
        }
    }

    /// A declared name with its arguments, if it has any.
    fn declared_type(&mut self, ty: Term, name: &Range<usize>) -> Read {
        self.type_names.meaning(&mut self.recorder.terms, ty).map_err(|arity| {
            let arguments = if arity == 0 { "no argument".to_owned() } else { counted(arity, "argument") };
            let message = format!("{} takes {arguments}", quoted(self.reader.text(name.start)));
            Miss { failure: Rc::new(Failure::new(self.reader.span(name), message)), progress: 1 }
        })
    }

    fn leaf(&mut self, kind: Kind, range: &Range<usize>) -> Option<Term> {
        const LONGEST: usize = 6;
        let words: Vec<_> = range.clone().take(LONGEST + 1).map(|token| self.reader.text(token)).collect();
        let is_name = |word: &str| word.starts_with(|first: char| first.is_alphabetic() || first == '_');
        let (terms, text) = (&mut self.recorder.terms, words.concat());
        match (kind, &words[..]) {
            (Kind::Name, &[name]) if is_name(name) => Some(terms.name(name)),
            (Kind::Known, &[name]) => terms.find_name(name).filter(|&name| self.type_names.is_type(name)),
            // Another lowercase name is likelier to be a context that was never defined.
            (Kind::TypeParameter, &[name]) => terms
                .find_name(name)
                .filter(|term| name.starts_with(char::is_uppercase) || self.type_names.is_parameter(*term)),
            (Kind::Declared(keywords), &[keyword, name]) if keywords.contains(&keyword) && is_name(name) => {
                let parts = [terms.name(name), terms.name(keyword)];
                Some(terms.make(&DECLARATION, &parts))
            }
            (Kind::Number, [_] | ["-", _]) => Some(terms.number(text.parse().ok()?)),
            (Kind::Real, _) if words.len() <= LONGEST && text.contains(['.', 'e']) => {
                Some(real(terms, text.parse().ok().filter(|own: &f64| own.is_finite())?))
            }
            (Kind::Variable, &[word]) => Some(terms.notation(&type_variable(word)?)),
            _ => None,
        }
    }

    /// With the form that it is written in, and the tokens of each hole of that.
    fn by_productions(
        &mut self,
        kind: Kind,
        level: u8,
        range: Range<usize>,
    ) -> Result<(Term, &'static Form, Vec<Range<usize>>), Miss> {
        let mut best = None;
        let productions = self.notation.productions.iter().copied().flatten();
        for production in productions.filter(|own| own.0 == kind && own.1.level >= level) {
            let pieces =
                Rc::clone(self.reader.pieces.entry(production).or_insert_with(|| production.pieces().into()));
            let mut cuts = Cuts::default();
            self.reader.cut(&pieces, range.clone(), &mut cuts);
            let signs = pieces.iter().filter(|own| matches!(own, Piece::Sign(_))).count();
            for cut in cuts.found {
                match self.filled(production.1, &pieces, &cut, signs > 0) {
                    Ok(term) => return Ok((term, production.1, cut)),
                    Err(miss) if signs + miss.progress == 0 => {}
                    Err(miss) => {
                        best = Some(Miss { progress: miss.progress + signs, ..miss }.or_better(best))
                    }
                }
            }
        }
        Err(best.unwrap_or_else(|| self.miss(kind, &range)))
    }

    fn filled(
        &mut self,
        form: &'static Form,
        pieces: &[Piece],
        cut: &[Range<usize>],
        has_signs: bool,
    ) -> Read {
        let holes: Vec<_> =
            pieces.iter().filter(|own| !matches!(own, Piece::Sign(_))).zip(cut).enumerate().collect();
        // A subject takes longest, and most cuts fail before it.
        let (subjects, others): (Vec<_>, Vec<_>) =
            holes.iter().partition(|(_, (piece, _))| matches!(piece, Piece::Part(Kind::Subject, _)));
        let mut parts = vec![Vec::new(); cut.len()];
        for (done, &(place, (piece, range))) in others.into_iter().chain(subjects).enumerate() {
            let own = match *piece {
                Piece::Part(Kind::Subject, _) => {
                    self.subject(form, place, range.clone()).map(|own| vec![own])
                }
                Piece::Part(Kind::Context, level) if matches!(form.kind, FormKind::Named { .. }) => {
                    let environment = self.parsed(Kind::Context, level, range.clone());
                    environment.map(|written| vec![self.contexts.of_closure(&self.recorder.terms, written)])
                }
                Piece::Part(kind, level) => self.parsed(kind, level, range.clone()).map(|own| vec![own]),
                Piece::List(kind, level, ref separator) => {
                    // Alone, with no sign around it, an item is no list.
                    let is_single = outermost(&self.reader.tokens, range.clone())
                        .all(|own| !is_spelling(self.reader.text(own), separator));
                    let is_bare = form.holes().all(|hole| hole == Hole::List) && !has_signs;
                    if is_single && is_bare {
                        Err(self.miss(kind, range))
                    } else {
                        self.list(kind, level, separator, range.clone(), is_bare)
                    }
                }
                Piece::Sign(_) => continue,
            };
            parts[place] = own.map_err(|miss| Miss { progress: miss.progress + done, ..miss })?;
        }
        let (terms, mut parts) = (&mut self.recorder.terms, parts.concat());
        if form.kind == FormKind::Declaration {
            parts = terms.parts(parts[1], &DECLARATION).map_or(vec![Term::ANY; 2], <[_]>::to_vec);
        }
        let term = if *form == SAME { parts[0] } else { terms.make(form, &parts) };
        let term = self.key.meanings.normal(terms, term);
        match pieces.first() {
            Some(Piece::Part(Kind::Known, _)) => self.declared_type(term, &cut[0]),
            _ => Ok(term),
        }
    }

    /// Each item ends at the first separator before which it can be read.
    pub(super) fn list(
        &mut self,
        kind: Kind,
        level: u8,
        separator: &str,
        range: Range<usize>,
        is_bare: bool,
    ) -> Result<Vec<Term>, Miss> {
        self.reader.spend(range.len() / 8, &range);
        let ends = outermost(&self.reader.tokens, range.clone())
            .filter(|&own| is_spelling(self.reader.text(own), separator));
        let ends: Vec<_> = ends.chain((!range.is_empty()).then_some(range.end)).collect();
        let (mut items, mut start, mut misses) = (Vec::new(), range.start, Vec::new());
        for end in ends {
            // The whole of a list with no brackets around it is no item, or reading it would never end.
            if is_bare && (start..end) == range {
                break;
            }
            match self.parsed(kind, level, start..end) {
                Ok(item) => {
                    items.push(item);
                    (start, misses) = (end + 1, Vec::new());
                }
                Err(_) if misses.len() == MOST_INNER_SEPARATORS => break,
                Err(miss) => misses.push(miss),
            }
        }
        misses.into_iter().next().map_or(Ok(items), Err)
    }
}
