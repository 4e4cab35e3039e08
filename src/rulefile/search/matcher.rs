//! Matches the patterns of a rule against terms.

use super::bindings::Bindings;
use super::chunks::Chunks;
use super::store::{Head, Store, Term};
use crate::limits::exceed;
use crate::rulefile::grammar::Role;
use crate::rulefile::rules::{Index, MetaId, Metas, Pattern, Range, Rule, Segment, bits};
use crate::rulefile::shape::{Call, Shape};

/// More items than any list that a program can write.
const LONGEST_RANGE: i64 = 1 << 20;

/// What is known in one application of a rule.
#[derive(Clone)]
pub struct State<'r> {
    pub rule: &'r Rule,
    pub bindings: Bindings,
    values: Vec<Option<Term>>,
    /// By family, and there by position. Empty in a rule without dots.
    elements: Vec<Chunks<Option<Term>>>,
    /// Matches that must wait for the premises.
    pub debts: Vec<Debt<'r>>,
    /// Whether a premise such as `l ∉ dom(μ)` has picked its name.
    pub has_invented: bool,
}

#[derive(Clone, Copy)]
pub struct Debt<'r> {
    pub pattern: &'r Pattern,
    pub running: i64,
    pub term: Term,
}

impl Debt<'_> {
    /// Whether it is one of the rule's conditions on its indices. Its term then means nothing.
    pub fn is_index_condition(&self) -> bool {
        matches!(self.pattern, Pattern::Node(Shape::Test(_), _))
    }
}

#[derive(Clone, Copy)]
pub enum Halt {
    False(Cause),
    /// Too little is known to tell.
    Stuck,
}

#[derive(Clone, Copy, Default)]
pub enum Cause {
    #[default]
    Plain,
    /// A map lacks a key.
    Unbound { map: Term, key: Term },
    /// A call has this result, and another was needed. Or a set has this element, and must not.
    Gives(Term),
}

pub const FALSE: Halt = Halt::False(Cause::Plain);

pub fn require(is_true: bool) -> Result<(), Halt> {
    if is_true { Ok(()) } else { Err(FALSE) }
}

/// What `build` does with a call, or with dots whose length is not known.
#[derive(Clone, Copy, PartialEq)]
pub enum Manner {
    Evaluating,
    /// Leaves an unknown and a debt.
    Owing,
    /// Leaves it as it is written, to be shown.
    Quoting,
    /// Likewise, and shows by its name a metavariable that has no value.
    Asking,
}

/// The picks of one way through a step that has several. The step is run again for each way.
#[derive(Default)]
struct Choices {
    /// Each pick, and how many there are to pick from.
    picks: Vec<(usize, usize)>,
    used: usize,
}

pub struct Matcher<'m, 'r> {
    pub store: &'m mut Store<'r>,
    pub state: State<'r>,
    /// The index that dots have reached.
    pub running: i64,
    choices: Choices,
    /// Whether the pattern at hand is one that the rule builds, and does not take apart. Its sets may then overlap.
    is_built: bool,
}

impl<'r> State<'r> {
    pub fn new(rule: &'r Rule, bindings: Bindings) -> Self {
        Self {
            rule,
            bindings,
            values: vec![None; rule.metas.len()],
            elements: Vec::new(),
            debts: Vec::new(),
            has_invented: false,
        }
    }

    pub fn bytes(&self) -> usize {
        let elements: usize = self.elements.iter().map(|family| size_of_val(family) + family.bytes()).sum();
        self.bindings.bytes() + size_of_val(&self.values[..]) + elements + size_of_val(&self.debts[..])
    }

    pub fn set(&mut self, meta: MetaId, value: Term) {
        self.values[meta] = Some(value);
    }

    /// The value of a metavariable, or those of a family, as far as they are known.
    pub fn values_of(&self, meta: MetaId) -> impl Iterator<Item = Term> {
        let elements = self.elements.get(meta).into_iter().flat_map(Chunks::iter);
        self.values[meta].into_iter().chain(elements.flatten())
    }

    /// Takes back the values that are like this.
    pub fn forget(&mut self, mut is_like: impl FnMut(&Bindings, Term) -> bool) {
        self.values.iter_mut().for_each(|value| *value = value.filter(|&own| !is_like(&self.bindings, own)));
    }

    /// Those of these metavariables of which nothing is known.
    pub fn open(&self, store: &Store, metas: Metas) -> Metas {
        let is_open = |&meta: &MetaId| {
            !self.rule.metas[meta].is_family
                && self.values[meta].is_none_or(|value| store.is_unknown(self.bindings.walk(store, value)))
        };
        bits(metas).filter(is_open).fold(0, |open, meta| open | 1 << meta)
    }

    /// Those of these metavariables that no match has met.
    pub fn unmet(&self, metas: Metas) -> Metas {
        let is_unmet = |&meta: &MetaId| match self.rule.metas[meta].is_family {
            true => self.elements.get(meta).is_none_or(|family| family.len() == 0),
            false => self.values[meta].is_none(),
        };
        bits(metas).filter(is_unmet).fold(0, |unmet, meta| unmet | 1 << meta)
    }

    /// The result of each way in which a step succeeds. If it is stuck in one, or succeeds in none, also why.
    pub fn ways<T>(
        &self,
        store: &mut Store<'r>,
        running: i64,
        mut step: impl FnMut(&mut Matcher<'_, 'r>) -> Result<T, Halt>,
    ) -> (Vec<(Self, T)>, Option<Halt>) {
        let (mut ways, mut halt, mut choices) = (Vec::with_capacity(1), None, Choices::default());
        loop {
            store.spend(8 + self.bytes() / 64);
            let mut matcher = Matcher { store, state: self.clone(), running, choices, is_built: false };
            match step(&mut matcher) {
                Ok(result) => ways.push((matcher.state, result)),
                Err(own) if halt.is_none() || matches!(own, Halt::Stuck) => halt = Some(own),
                Err(_) => {}
            }
            choices = matcher.choices;
            choices.picks.truncate(std::mem::take(&mut choices.used));
            while choices.picks.pop_if(|(pick, count)| *pick + 1 == *count).is_some() {}
            let Some((pick, _)) = choices.picks.last_mut() else { break };
            *pick += 1;
            store.spend(ways.len().min(1) * self.bytes() / 8);
        }
        let halt = halt.filter(|halt| ways.is_empty() || matches!(halt, Halt::Stuck));
        (ways, halt)
    }
}

impl<'m, 'r> Matcher<'m, 'r> {
    /// It takes the first way wherever there are several.
    pub fn new(store: &'m mut Store<'r>, state: State<'r>, running: i64) -> Self {
        Self { store, state, running, choices: Choices::default(), is_built: false }
    }

    pub fn pick(&mut self, count: usize) -> Result<usize, Halt> {
        require(count > 0)?;
        let Choices { picks, used } = &mut self.choices;
        picks.extend((*used == picks.len()).then_some((0, count)));
        *used += 1;
        Ok(picks[*used - 1].0.min(count - 1))
    }

    pub fn walk(&self, term: Term) -> Term {
        self.state.bindings.walk(self.store, term)
    }

    pub fn resolve(&mut self, term: Term) -> Term {
        self.state.bindings.resolve(self.store, term)
    }

    pub fn unify(&mut self, left: Term, right: Term) -> Result<(), Halt> {
        require(self.state.bindings.unify(self.store, left, right))
    }

    fn number(&self, meta: MetaId) -> Option<i64> {
        match self.store.head(self.walk(self.state.values[meta]?)) {
            Head::Integer(number) => Some(number.clamp(-LONGEST_RANGE - 1, LONGEST_RANGE + 1)),
            _ => None,
        }
    }

    /// The sum of what is known of an index, and the variables that are not.
    fn partial(&self, index: &Index) -> (i64, Vec<MetaId>) {
        let known: i64 = index.variables.iter().filter_map(|&meta| self.number(meta)).sum();
        let unknown = index.variables.iter().copied().filter(|&meta| self.number(meta).is_none());
        (known + index.offset + if index.runs { self.running } else { 0 }, unknown.collect())
    }

    pub fn index(&self, index: &Index) -> Option<i64> {
        let (known, unknown) = self.partial(index);
        unknown.is_empty().then_some(known)
    }

    pub fn range(&self, range: &Range) -> Option<std::ops::RangeInclusive<i64>> {
        let (from, to) = (self.index(&range.from)?, self.index(&range.to)?);
        if to - from >= LONGEST_RANGE {
            exceed("the dots of a rule stand for too many items".to_owned(), None);
        }
        Some(from..=to)
    }

    /// Gives the unknown variables of an index values that make it come to `wanted`.
    pub(super) fn solve(&mut self, index: &Index, wanted: i64) -> Result<(), Halt> {
        let (known, unknown) = self.partial(index);
        let mut rest = wanted - known;
        require(rest >= 0)?;
        for (position, &variable) in unknown.iter().enumerate() {
            let share =
                if position + 1 == unknown.len() { rest } else { self.pick(rest as usize + 1)? as i64 };
            let value = self.store.leaf(Head::Integer(share));
            self.assign(variable, None, value)?;
            rest -= share;
        }
        require(rest == 0)
    }

    /// The place of an element in its family. If that is not known, any will do.
    pub(super) fn position(&mut self, family: MetaId, index: &Index) -> Result<i64, Halt> {
        if let Some(position) = self.index(index) {
            return require(position >= 0).map(|()| position);
        }

        let meta = &self.state.rule.metas[family];
        let extent = meta.extent.as_ref().and_then(|(first, last)| self.index(first).zip(self.index(last)));
        let usual = || Some((meta.first, self.index(meta.last.as_ref()?)?));
        let (first, last) =
            extent.filter(|&(first, _)| first >= meta.first).or_else(usual).ok_or(Halt::Stuck)?;
        let position = first + self.pick((last + 1 - first).max(0) as usize)? as i64;
        self.solve(index, position).map(|()| position)
    }

    pub(super) fn value(&self, meta: MetaId, position: Option<i64>) -> Option<Term> {
        position.map_or(self.state.values[meta], |position| {
            self.state.elements.get(meta)?.get(position.try_into().ok()?)?
        })
    }

    pub(super) fn assign(&mut self, meta: MetaId, position: Option<i64>, term: Term) -> Result<(), Halt> {
        if let Some(known) = self.value(meta, position) {
            return self.unify(known, term);
        }
        match position {
            Some(position) => {
                let (position, elements) =
                    (usize::try_from(position).map_err(|_| FALSE)?, &mut self.state.elements);
                elements.resize(elements.len().max(meta + 1), Chunks::default());
                self.store.spend(position.saturating_sub(elements[meta].len()));
                (elements[meta].len()..=position).for_each(|_| elements[meta].push(None));
                elements[meta].set(position, Some(term));
            }
            None => self.state.values[meta] = Some(term),
        }
        require(self.state.bindings.narrow(self.store, term, self.state.rule.sort(meta)))
    }

    /// The phrases that a family has so far.
    pub fn family(&self, family: MetaId) -> Vec<Term> {
        (1..).map_while(|position| self.value(family, Some(position))).collect()
    }

    pub(super) fn owe(&mut self, pattern: &'r Pattern, term: Term) {
        self.state.debts.push(Debt { pattern, running: self.running, term });
    }

    pub fn matches_conclusion(&mut self, goal: Term) -> Result<(), Halt> {
        let rule = self.state.rule;
        self.matches_judgment(&rule.conclusion, goal, |role| role == Role::Output)?;
        rule.index_conditions.iter().for_each(|condition| self.owe(condition, goal));
        Ok(())
    }

    /// `is_built` tells by its role whether the rule builds a part.
    pub(super) fn matches_judgment(
        &mut self,
        pattern: &'r Pattern,
        term: Term,
        is_built: fn(Role) -> bool,
    ) -> Result<(), Halt> {
        let (term, grammar) = (self.walk(term), self.store.grammar);
        let judgment = match (pattern, self.store.shape(term)) {
            (Pattern::Node(shape, _), Some(found)) if *shape == found => grammar.judgment(found),
            _ => None,
        };
        let Some(roles) = judgment.map(|judgment| &grammar.judgments[judgment].roles) else {
            return self.matches(pattern, term);
        };

        // The subject comes first, as it tells the lengths of lists and the names that are bound.
        for role in [Role::Subject, Role::Input, Role::Context, Role::Output] {
            self.is_built = is_built(role);
            for position in (0..roles.len()).filter(|&position| roles[position] == role) {
                self.matches(&pattern.parts()[position], self.store.parts(term)[position])?;
            }
        }
        self.is_built = false;
        Ok(())
    }

    pub fn matches(&mut self, pattern: &'r Pattern, term: Term) -> Result<(), Halt> {
        let term = self.walk(term);
        self.store.spend(1);
        match pattern {
            Pattern::Meta(meta) => self.assign(*meta, None, term),
            Pattern::Element { family, index } => match self.position(*family, index) {
                Err(Halt::Stuck) => {
                    self.owe(pattern, term);
                    Ok(())
                }
                position => self.assign(*family, Some(position?), term),
            },
            Pattern::Node(Shape::Call(Call::Join), parts)
                if !self.is_built && self.store.is_ground(term) && self.state.unmet(pattern.metas()) != 0 =>
            {
                let (front, back) = self.split(term)?;
                self.matches(&parts[0], front).and_then(|()| self.matches(&parts[1], back))
            }
            Pattern::Node(Shape::Call(Call::Plug(sort)), parts) if self.store.is_ground(term) => {
                self.matches_plugged(parts, *sort, term)
            }
            Pattern::Node(Shape::Call(_), _) => {
                self.owe(pattern, term);
                Ok(())
            }
            Pattern::Node(Shape::Insert, parts) if self.store.shape(term) == Some(Shape::Insert) => {
                let whole = self.resolve(term);
                let (mut elements, base) = self.store.entries(whole);
                let element = elements.remove(self.pick(elements.len())?);
                self.matches(&parts[1], element)?;
                // A set that is known already, or that the rule adds to, may have the element too.
                let may_overlap = self.is_built || self.state.unmet(parts[0].metas()) == 0;
                let rest = match may_overlap && self.pick(2)? == 1 {
                    false => elements
                        .into_iter()
                        .rev()
                        .fold(base, |set, own| self.store.node(Shape::Insert, &[set, own])),
                    true => whole,
                };
                self.matches(&parts[0], rest)
            }
            Pattern::Node(shape, parts) if !self.store.is_unknown(term) && !self.must_rename(parts, term) => {
                require(self.store.shape(term) == Some(*shape))?;
                parts
                    .iter()
                    .enumerate()
                    .try_for_each(|(index, part)| self.matches(part, self.store.parts(term)[index]))
            }
            // A premise may still tell where `[v_{n+1}, ..., vk]` starts.
            Pattern::List(segments) if self.is_built && self.has_unknown_start(segments) => {
                self.owe(pattern, term);
                Ok(())
            }
            Pattern::List(segments) if !self.store.is_unknown(term) => {
                require(self.store.shape(term) == Some(Shape::List))?;
                let items = self.store.parts(term).to_vec();
                self.matches_items(segments, &items)
            }
            _ => {
                let built = self.build(pattern, Manner::Owing)?;
                self.unify(built, term)
            }
        }
    }

    /// Whether the pattern already has a name for what the term binds, which need not be the term's.
    fn must_rename(&self, parts: &[Pattern], term: Term) -> bool {
        let mut binders = self.store.binders(term).iter().filter_map(|binder| parts.get(binder.part));
        binders.any(|names| self.state.unmet(names.metas()) == 0)
    }

    fn has_unknown_start(&self, segments: &[Segment]) -> bool {
        matches!(segments.first(), Some(Segment::Many(range, _)) if self.index(&range.from).is_none())
    }

    fn matches_items(&mut self, segments: &'r [Segment], mut items: &[Term]) -> Result<(), Halt> {
        let outer = self.running;
        for (position, segment) in segments.iter().enumerate() {
            let later = &segments[position + 1..];
            let singles = later.iter().filter(|own| matches!(own, Segment::One(_))).count();
            let room = items.len().checked_sub(singles).ok_or(FALSE)?;
            let any_length =
                |matcher: &mut Self| if singles == later.len() { Ok(room) } else { matcher.pick(room + 1) };
            let length = match segment {
                Segment::One(_) => 1,
                Segment::Others => any_length(self)?,
                Segment::Many(range, _) => match self.range(range) {
                    Some(range) => (range.end() + 1 - range.start()).try_into().map_err(|_| FALSE)?,
                    None => {
                        let (from, length) = (self.index(&range.from).ok_or(Halt::Stuck)?, any_length(self)?);
                        self.solve(&range.to, from + length as i64 - 1).map(|()| length)?
                    }
                },
            };
            let own = items.split_off(..length).ok_or(FALSE)?;
            match segment {
                Segment::One(item) => self.matches(item, own[0])?,
                Segment::Others => {}
                Segment::Many(range, item) => {
                    let mut items = own.to_vec();
                    if range.is_reversed {
                        items.reverse();
                    }
                    for (running, term) in self.range(range).ok_or(Halt::Stuck)?.zip(items) {
                        self.running = running;
                        self.matches(item, term)?;
                    }
                    self.running = outer;
                }
            }
        }
        require(items.is_empty())
    }
}
