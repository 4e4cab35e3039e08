//! From the productions of a frame to sorts and their levels.

use super::notation::{Declarer, Level, shape};
use super::remarks::{self, Place};
use super::spelling::canonical_stem;
use super::{
    Alternative, Associativity, Comment, Grammar, Leaf, Sort, SortId, SortKind, TerminalId, WrittenLevel,
    word_length,
};
use crate::derivation::Failure;
use crate::limits::MAX_LEVELS;
use crate::rulefile::frame::{Frame, Production, Snippet};
use crate::rulefile::{Checked, refuse};
use crate::source::Sources;

const TRUTHS: [[&str; 2]; 4] = [["false", "true"], ["False", "True"], ["ff", "tt"], ["#f", "#t"]];

pub fn declare(frame: &Frame, sources: &Sources) -> Checked<Grammar> {
    let mut declarer = Declarer::default();
    let grammar = &mut declarer.grammar;
    grammar.sorts.extend([Sort::default(), Sort { leaves: vec![Leaf::Integer], ..Sort::default() }]);
    frame.symbols.iter().for_each(|(typed, typeset)| grammar.terminals.declare(&typed.text, &typeset.text));
    for (opening, closing) in &frame.comments {
        if let Some(empty) = std::iter::once(opening).chain(closing).find(|mark| mark.text.is_empty()) {
            return refuse(empty.span(), "the mark of a comment cannot be empty");
        }
        let closing = closing.as_ref().map(|closing| closing.text.clone());
        grammar.comments.push(Comment { opening: opening.text.clone(), closing });
    }
    let mut productions: Vec<Vec<&Production>> = Vec::new();
    for production in &frame.productions {
        let sort = declarer.sort_of(production)?;
        productions.resize(declarer.grammar.sorts.len(), Vec::new());
        let (own, span) = (&mut productions[sort], production.stems[0].span());
        let earlier = own.last().map(|earlier| earlier.stems[0].span());
        match (earlier, adds(production)) {
            (None, true) => return refuse(span, "there are no earlier alternatives for `...` to stand for"),
            (Some(earlier), false) if sources.file(span).span().contains(earlier) => {
                let failure =
                    Failure::new(span, "this metavariable is declared twice").related(earlier, "first here");
                return Err(Box::new(failure.help("to add alternatives, start with `... |`")));
            }
            (_, false) => own.clear(),
            (_, true) => {}
        }
        own.push(production);
    }
    for (sort, own) in productions.iter().enumerate().filter(|(_, own)| !own.is_empty()) {
        declarer.productions(sort, own)?;
    }
    (0..declarer.grammar.sorts.len()).try_for_each(|sort| declarer.spread_operators(sort))?;
    frame.judgments.iter().try_for_each(|judgment| declarer.judgment(judgment))?;
    let constructor =
        |word| declarer.shapes.get(&vec![Some(declarer.grammar.terminals.find(word)?)]).copied();
    declarer.grammar.truths = TRUTHS.iter().find_map(|[no, yes]| Some([constructor(no)?, constructor(yes)?]));
    declarer.grammar.relate_sorts(&declarer.inclusions)?;
    declarer.grammar.variable_sorts = declarer.grammar.find_variable_sorts();
    declarer.grammar.using_sorts = declarer.grammar.find_using_sorts();
    Ok(declarer.grammar)
}

fn adds(production: &Production) -> bool {
    matches!(production.levels[0][0].text.as_str(), "..." | "…")
}

impl Declarer {
    fn sort_of(&mut self, production: &Production) -> Checked<SortId> {
        let known = production
            .stems
            .iter()
            .find_map(|stem| self.grammar.stems.get(canonical_stem(&stem.text)).copied());
        let sort = known.map_or_else(|| self.new_sort(SortKind::Phrases, production.stems[0].span()), Ok)?;
        for written in &production.stems {
            let stem = canonical_stem(&written.text);
            if word_length(stem) < stem.len() || !stem.chars().all(char::is_alphabetic) {
                let failure = Failure::new(written.span(), "a metavariable is declared by letters alone");
                return Err(Box::new(failure.help("`e1`, `e'` and `e_body` then come with `e`")));
            }
            match self.grammar.stems.insert(stem.to_owned(), sort) {
                None => self.grammar.sorts[sort].stems.push(stem.to_owned()),
                Some(other) if other != sort => {
                    return refuse(written.span(), "this metavariable is declared twice");
                }
                Some(_) => {}
            }
        }
        if let Some(description) = &production.description {
            self.grammar.sorts[sort].description = Some(description.text.clone());
        }
        Ok(sort)
    }

    fn productions(&mut self, sort: SortId, productions: &[&Production]) -> Checked<()> {
        let mut levels: Vec<Level> = Vec::new();
        for production in productions {
            let skipped = usize::from(adds(production));
            for (index, texts) in production.levels.iter().enumerate() {
                let (mut level, mut place) = (Level::default(), None);
                for text in &texts[if index == 0 { skipped } else { 0 }..] {
                    let (notation, mut remarks) = remarks::of_alternative(text);
                    if remarks.associativity != Associativity::Unsaid {
                        if ![Associativity::Unsaid, remarks.associativity].contains(&level.associativity) {
                            let failure =
                                Failure::new(text.span(), "the operators of one level associate one way");
                            return Err(Box::new(failure.help("start a line with `>` for a looser level")));
                        }
                        level.associativity = remarks.associativity;
                    }
                    place = remarks.place.take().or(place);
                    self.alternative(sort, &notation, &remarks, &mut level)?;
                }
                match place {
                    Some((place, symbol)) => self.place(level, place, &symbol, &mut levels)?,
                    None if adds(production) => add_where_usual(sort, level, &mut levels),
                    None => levels.push(level),
                }
            }
        }
        if levels.len() > MAX_LEVELS {
            return refuse(self.grammar.sorts[sort].span, format!("a sort has at most {MAX_LEVELS} levels"));
        }
        let own = &mut self.grammar.sorts[sort];
        for (Level { alternatives, written, associativity }, level) in levels.into_iter().zip(1..) {
            let placed = |alternative| Alternative { level, own_level: level, associativity, ..alternative };
            own.alternatives.extend(alternatives.into_iter().map(placed));
            own.written.push(WrittenLevel { alternatives: written, associativity });
        }
        Ok(())
    }

    fn place(
        &mut self,
        mut level: Level,
        place: Place,
        symbol: &Snippet,
        levels: &mut Vec<Level>,
    ) -> Checked<()> {
        let pieces = self.grammar.pieces(symbol)?;
        let wanted = shape(&self.notation(&pieces, false)?.symbols);
        let has = |level: &Level, test: &dyn Fn(&[Option<TerminalId>]) -> bool| {
            level.alternatives.iter().any(|alternative| test(&shape(&alternative.symbols)))
        };
        let exact = levels.iter().position(|level| has(level, &|own| own == wanted));
        let by_symbol = || {
            let is_operator =
                |own: &[Option<TerminalId>]| matches!(wanted[..], [Some(_)]) && own.contains(&wanted[0]);
            levels.iter().rposition(|level| has(level, &is_operator))
        };
        let Some(index) = exact.or_else(by_symbol) else {
            return refuse(
                symbol.span(),
                "no earlier alternative of this sort is written so, or has this symbol",
            );
        };
        match place {
            Place::Like => {
                levels[index].alternatives.append(&mut level.alternatives);
                levels[index].written.append(&mut level.written);
            }
            _ => levels.insert(index + usize::from(place == Place::Looser), level),
        }
        Ok(())
    }
}

/// Where an alternative that is added goes: a suffix is tightest, an operator after the others, and a prefix last.
fn add_where_usual(sort: SortId, mut level: Level, levels: &mut Vec<Level>) {
    let is_infix = |own: &Alternative| own.starts_with(sort) && own.ends_with(sort);
    let (infixes, others): (Vec<_>, Vec<_>) =
        std::mem::take(&mut level.alternatives).into_iter().partition(is_infix);
    let (prefixes, closed): (Vec<_>, Vec<_>) = others.into_iter().partition(|own| own.ends_with(sort));
    levels[0].alternatives.extend(closed);
    let after_operators =
        levels.iter().rposition(|level| level.alternatives.iter().any(is_infix)).unwrap_or(0) + 1;
    match (infixes.is_empty(), prefixes.is_empty()) {
        (true, true) => levels[0].written.append(&mut level.written),
        (true, false) => levels.push(Level { alternatives: prefixes, ..level }),
        (false, has_no_prefix) => {
            levels.insert(after_operators, Level { alternatives: infixes, ..level });
            levels.extend((!has_no_prefix).then(|| Level { alternatives: prefixes, ..Level::default() }));
        }
    }
}
