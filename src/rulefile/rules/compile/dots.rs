//! The dots of a rule, its `∀i`, and the indices of its metavariables.

use super::{Compiler, metavariable};
use crate::derivation::Failure;
use crate::rulefile::grammar::{ANYTHING, Leaf, Metavariable, NUMBER};
use crate::rulefile::parse::{Kind, PhraseId};
use crate::rulefile::rules::pattern::{Index, MetaId, Pattern, Range, Segment};
use crate::rulefile::shape::Shape;
use crate::rulefile::{Checked, refuse};
use crate::source::Span;

impl Compiler<'_> {
    /// Notes the metavariables that dots range over. From then on `e1` is the first of the `e`s.
    pub fn find_families(&mut self, root: PhraseId, is_premise: bool) -> Checked<()> {
        let (tree, mut pending) = (self.tree, vec![root]);
        let letter = (tree[root].kind == Kind::Node(Shape::Tuple))
            .then(|| self.sources.slice(tree[tree[root].parts[0]].span));
        while let Some(id) = pending.pop() {
            let parts = &tree[id].parts;
            pending.extend(parts);
            let around_dots = parts.windows(3).filter(|three| tree[three[1]].kind == Kind::Dots);
            let mut pairs: Vec<_> = around_dots.map(|three| (three[0], three[2])).collect();
            if is_premise && id == root && tree[id].kind == Kind::Node(Shape::List) {
                pairs.push((parts[0], parts[1]));
            }
            if let (Kind::Metavariable, Some(letter)) = (tree[id].kind, letter)
                && self.written(id).index.split(['+', '-']).any(|term| term == letter)
            {
                self.meta(Metavariable { index: String::new(), ..self.written(id) }, true, tree[id].span)?;
            }
            while let Some((first, last)) = pairs.pop() {
                pairs.extend(tree[first].parts.iter().copied().zip(tree[last].parts.iter().copied()));
                let are_metavariables = [first, last].iter().all(|&end| tree[end].kind == Kind::Metavariable);
                if are_metavariables && self.written(first).index != self.written(last).index {
                    self.meta(
                        Metavariable { index: String::new(), ..self.written(first) },
                        true,
                        tree[first].span,
                    )?;
                }
            }
        }
        Ok(())
    }

    /// `∀i. J`, which ranges over the list that `i` is an index of.
    pub(super) fn for_all(
        &mut self,
        letter: PhraseId,
        body: PhraseId,
        span: Span,
    ) -> Checked<(Pattern, Option<Range>)> {
        let letter = self.tree[letter].span;
        let variable = self.index_variable(self.sources.slice(letter), span)?;

        // Dots inside the premise, as in `x1, ..., x_{i-1}`, do not tell where their list ends.
        let lasts: Vec<_> = self.metas.iter().map(|meta| meta.last.clone()).collect();
        let mut body = self.pattern(body)?;
        for (meta, last) in self.metas.iter_mut().zip(lasts) {
            meta.last = last.or(meta.last.take().filter(|last| !last.variables.contains(&variable)));
        }

        let mut families = Vec::new();
        if !self.run_through(variable, &mut body, &mut families) {
            return refuse(letter, "here the index can only be that of an item, or end some dots");
        }
        let lists = families
            .iter()
            .filter_map(|&family| Some((self.metas[family].first, self.metas[family].last.clone()?)));
        let lists: Vec<_> = lists.collect();
        let is_shortest = |(_, last): &&(i64, Index)| {
            lists
                .iter()
                .all(|(_, other)| last.variables.iter().all(|variable| other.variables.contains(variable)))
        };
        let Some((first, to)) = lists.iter().find(is_shortest).or(lists.first()).cloned() else {
            let failure = Failure::new(letter, "nothing tells what this index ranges over");
            return Err(Box::new(
                failure.help("use it as in `ei`, with `e1, ..., en` in the conclusion or an earlier premise"),
            ));
        };
        if lists.iter().find(is_shortest).is_none() {
            let failure = Failure::new(
                letter,
                "this index is into lists of different lengths, and ranges only over the first",
            );
            self.warnings
                .push(failure.help("write the premises with dots, as in `σ1 <: τ1 ... σn <: τn`").warning());
        }

        // `Γ0, ..., Γn` may be there for a `Γ_{i-1}`.
        let looks_back =
            body.has(|part| matches!(part, Pattern::Element { index, .. } if index.runs && index.offset < 0));
        let from = Index { offset: if looks_back { 1 } else { first }, ..Index::default() };
        Ok((body, Some(Range { from, to, is_reversed: false })))
    }

    /// Makes the variable the running index, and notes whose items it picks. False if it stands where it cannot run.
    fn run_through(&mut self, variable: MetaId, pattern: &mut Pattern, families: &mut Vec<MetaId>) -> bool {
        let run = |index: &mut Index| {
            index.runs |= index.variables.contains(&variable);
            index.variables.retain(|&other| other != variable);
        };
        match pattern {
            Pattern::Element { family, index } if index.variables.contains(&variable) => {
                run(index);
                families.push(*family);
                true
            }
            // Each instance has a `?` of its own.
            &mut Pattern::Meta(family) if self.metas[family].written.sort == ANYTHING => {
                self.metas[family].is_family = true;
                *pattern = Pattern::Element { family, index: Index { runs: true, ..Index::default() } };
                true
            }
            Pattern::Meta(meta) => *meta != variable,
            Pattern::Node(_, parts) => parts.iter_mut().all(|part| self.run_through(variable, part, families)),
            Pattern::List(segments) => segments.iter_mut().all(|segment| match segment {
                Segment::One(item) => self.run_through(variable, item, families),
                Segment::Many(range, item) => {
                    run(&mut range.from);
                    run(&mut range.to);
                    !item.has(|part| matches!(part, Pattern::Element { index, .. } if index.variables.contains(&variable)))
                }
                Segment::Others => true,
            }),
            _ => true,
        }
    }

    /// `None` if it is only a label, as in `e_body`.
    pub(super) fn index(&mut self, text: &str, span: Span) -> Checked<Option<Index>> {
        let mut index = Index::default();
        for term in text.replace('-', "+-").split('+') {
            match term.parse::<i16>() {
                Ok(number) => index.offset += i64::from(number),
                Err(_) if term.len() == 1 && term != "-" => {
                    index.variables.push(self.index_variable(term, span)?)
                }
                Err(_) => return Ok(None),
            }
        }
        Ok(Some(index))
    }

    /// It is the metavariable of that name, if that stands for numbers.
    fn index_variable(&mut self, letter: &str, span: Span) -> Checked<MetaId> {
        let written = metavariable(self.grammar, letter);
        let leaves = &self.grammar.sorts[written.sort].leaves;
        let sort = if leaves.iter().any(|leaf| matches!(leaf, Leaf::Integer | Leaf::Natural)) {
            written.sort
        } else {
            NUMBER
        };
        self.meta(Metavariable { sort, ..written }, false, span)
    }

    pub(super) fn segments(&mut self, mut items: &[PhraseId]) -> Checked<Vec<Segment>> {
        let (tree, mut segments) = (self.tree, Vec::new());
        let is_dots = |id: &PhraseId| tree[*id].kind == Kind::Dots;
        while let [first, rest @ ..] = items {
            items = rest;
            segments.push(match rest {
                _ if is_dots(first) && (segments.is_empty() || rest.is_empty()) => Segment::Others,
                [dots, last, after @ ..] if is_dots(dots) => {
                    items = after;
                    let (range, item) = self.dotted(*first, *last)?;
                    item.walk(&mut |part| {
                        if let Pattern::Element { family, index: Index { runs: true, offset, .. } } = part {
                            if range.from.variables.is_empty() && range.from.offset + offset == 0 {
                                self.metas[*family].first = 0;
                            }
                            self.metas[*family].last =
                                Some(Index { offset: range.to.offset + offset, ..range.to.clone() });
                        }
                    });
                    Segment::Many(range, item)
                }
                _ => {
                    let item = self.pattern(*first)?;
                    // In `e1, ..., e_{n-1}, en` the list goes on after its dots.
                    item.walk(&mut |part| {
                        if let Pattern::Element { family, index } = part
                            && let Some(last) = &mut self.metas[*family].last
                            && matches!(segments.last(), Some(Segment::Many(..)))
                            && (&index.variables, index.offset) == (&last.variables, last.offset + 1)
                        {
                            last.offset += 1;
                        }
                    });
                    Segment::One(item)
                }
            });
        }
        Ok(segments)
    }

    pub(super) fn dotted(&mut self, first: PhraseId, last: PhraseId) -> Checked<(Range, Pattern)> {
        let mut range = None;
        let item = generalised(&self.pattern(first)?, &self.pattern(last)?, &mut range);
        let range =
            range.map(|range| match range.to.variables.is_empty() && !range.from.variables.is_empty() {
                true => Range { from: range.to, to: range.from, is_reversed: true },
                false => range,
            });
        range.zip(item).ok_or_else(|| {
            let failure = Failure::new(
                self.tree[first].span.to(self.tree[last].span),
                "the two ends of these dots do not match",
            );
            Box::new(
                failure
                    .help("they differ in their indices, and in nothing else, as in `l1 = e1, ..., ln = en` or `ej, e_{j+1}, ..., en`"),
            )
        })
    }
}

/// Whether an index is meant as a formula, such as `n-k` or `2j`, and not as a label.
pub fn is_arithmetic(index: &str) -> bool {
    index.contains(['+', '-', ' '])
        || index.starts_with(|first: char| first.is_ascii_digit())
            && index.ends_with(['i', 'j', 'k', 'm', 'n'])
}

/// The pattern that runs from `first` to `last`. The first index that differs gives the range.
fn generalised(first: &Pattern, last: &Pattern, range: &mut Option<Range>) -> Option<Pattern> {
    match (first, last) {
        _ if first == last => Some(first.clone()),
        (Pattern::Element { family, index: from }, Pattern::Element { family: other, index: to })
            if family == other =>
        {
            let range =
                range.get_or_insert_with(|| Range { from: from.clone(), to: to.clone(), is_reversed: false });
            let offset = from.offset - range.from.offset;
            let is_parallel =
                (&from.variables, &to.variables) == (&range.from.variables, &range.to.variables);
            let index = Index { variables: Vec::new(), offset, runs: true };
            (is_parallel && to.offset - range.to.offset == offset && !from.runs)
                .then_some(Pattern::Element { family: *family, index })
        }
        (Pattern::Node(shape, firsts), Pattern::Node(other, lasts))
            if shape == other && firsts.len() == lasts.len() =>
        {
            let parts = firsts.iter().zip(lasts).map(|(first, last)| generalised(first, last, range));
            Some(Pattern::Node(*shape, parts.collect::<Option<_>>()?))
        }
        (Pattern::List(firsts), Pattern::List(lasts)) if firsts.len() == lasts.len() => {
            let segment = |pair| match pair {
                (Segment::One(first), Segment::One(last)) => {
                    Some(Segment::One(generalised(&first, &last, range)?))
                }
                (first, last) => (first == last).then_some(first),
            };
            Some(Pattern::List(
                firsts.iter().cloned().zip(lasts.iter().cloned()).map(segment).collect::<Option<_>>()?,
            ))
        }
        _ => None,
    }
}
