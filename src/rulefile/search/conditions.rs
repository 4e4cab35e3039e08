//! Decides side conditions.

use rustc_hash::FxHashSet;

use super::matcher::{Cause, FALSE, Halt, Manner, Matcher, require};
use super::store::{Head, Term};
use crate::rulefile::grammar::Leaf;
use crate::rulefile::rules::{Metas, Pattern, bits};
use crate::rulefile::shape::{Call, Shape, Test};

/// What a condition is decided with.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    /// The metavariables that only it mentions. In a negative condition they stand for anything.
    pub own: Metas,
    /// The goal of the rule.
    pub goal: Term,
    pub invention: Invention<'a>,
}

/// Whether a condition makes up a name that it lacks.
#[derive(Clone, Copy)]
pub enum Invention<'a> {
    /// Another premise may still give the name.
    Later,
    /// `α fresh` does, but `l ∉ dom(μ)` waits.
    OnlyFresh,
    /// Both do. These further names are worth a try for `l`.
    Now(Option<&'a [Term]>),
}

impl<'r> Matcher<'_, 'r> {
    /// All but `not`, which takes a search.
    pub fn check(&mut self, test: Test, parts: &'r [Pattern], setting: Setting) -> Result<(), Halt> {
        match test {
            Test::Equal => self.equal(&parts[0], &parts[1]),
            Test::Unequal => {
                let [known, other] = if parts[0].metas() & setting.own == 0 { [0, 1] } else { [1, 0] };
                let known = self.settled(&parts[known], setting)?;
                self.differs(&parts[other], &[known], setting)
            }
            Test::Member => {
                let members = self.collection(&parts[1])?;
                let is_known = self.state.unmet(parts[0].metas()) == 0
                    && !parts[0].has(|part| matches!(part, Pattern::Element { .. }));
                if is_known
                    && let Ok(wanted) =
                        self.build(&parts[0], Manner::Evaluating).and_then(|own| self.ground(own))
                {
                    let is_plain = |&own: &Term| self.store.is_ground(own) && !self.store.has_binder(own);
                    if members.contains(&wanted) || members.iter().all(is_plain) {
                        return require(members.contains(&wanted));
                    }
                }
                let member = members[self.pick(members.len())?];
                self.matches(&parts[0], member)
            }
            Test::NotMember => {
                let members = self.collection(&parts[1])?;
                // One that stands nowhere else means anything, unless it is a name.
                let is_made_up = |meta: usize| {
                    setting.own >> meta & 1 == 0
                        || self.store.grammar.name_sorts >> self.state.rule.sort(meta) & 1 == 1
                };
                if matches!(parts[0], Pattern::Meta(meta) if is_made_up(meta))
                    && self.state.open(self.store, parts[0].metas()) != 0
                {
                    let Invention::Now(spares) = setting.invention else { return Err(Halt::Stuck) };
                    return self.invent(&parts[0], &members, setting.goal, spares);
                }
                self.differs(&parts[0], &members, setting)
            }
            Test::Subset => {
                let [inner, outer] = [self.collection(&parts[0])?, self.collection(&parts[1])?];
                let outer =
                    outer.into_iter().map(|own| self.ground(own)).collect::<Result<FxHashSet<_>, _>>()?;
                let inner = inner.into_iter().map(|own| self.ground(own)).collect::<Result<Vec<_>, _>>()?;
                inner
                    .into_iter()
                    .find(|own| !outer.contains(own))
                    .map_or(Ok(()), |missing| Err(Halt::False(Cause::Gives(missing))))
            }
            Test::Distinct => {
                let mut seen = FxHashSet::default();
                self.collection(&parts[0])?
                    .into_iter()
                    .try_for_each(|own| require(seen.insert(self.ground(own)?)))
            }
            Test::Fresh => {
                let name = self.build(&parts[0], Manner::Evaluating).map(|name| self.walk(name))?;
                match (self.store.head(name), setting.invention) {
                    (Head::Unknown { .. }, Invention::Later) => Err(Halt::Stuck),
                    (Head::Unknown { sort, .. }, _) => {
                        let class = self.store.grammar.sorts[sort].leaves.iter().find_map(Leaf::class);
                        let fresh = self.store.fresh(class.ok_or(Halt::Stuck)?, false);
                        self.unify(name, fresh)
                    }
                    _ => {
                        let goal = self.resolve(setting.goal);
                        require(self.store.can_be_fresh(name, goal))
                    }
                }
            }
            Test::Holds => {
                let truth = self.build(&parts[0], Manner::Evaluating)?;
                require(self.truth(truth)?)
            }
            Test::Unless => Err(Halt::Stuck),
        }
    }

    /// The side that is computed or known gives the value, and the other takes it apart.
    fn equal(&mut self, left: &'r Pattern, right: &'r Pattern) -> Result<(), Halt> {
        // `e = E[e']` takes `e` apart.
        let is_computed =
            |side: &Pattern| side.has_call() && !matches!(side, Pattern::Node(Shape::Call(Call::Plug(_)), _));
        let rank = |side: &Pattern| (is_computed(side), self.state.unmet(side.metas()) == 0);
        let (source, target) = if rank(right) > rank(left) { (right, left) } else { (left, right) };
        let is_target_known = self.state.unmet(target.metas()) == 0;
        if is_target_known && source.quantifier().is_some() {
            let scheme = self.build(target, Manner::Evaluating)?;
            return self.comes_to(source, scheme);
        }

        let value = match self.build(source, Manner::Evaluating) {
            Err(Halt::Stuck) if is_target_known => {
                return self
                    .build(target, Manner::Evaluating)
                    .and_then(|result| self.comes_to(source, result));
            }
            value => value?,
        };
        let (shown, known) = (self.resolve(value), self.state.bindings.len());
        let matched = match is_computed(target) {
            true => self.build(target, Manner::Evaluating).and_then(|other| self.unify(value, other)),
            false => self.matches(target, value),
        };
        // The unknowns of an instance are gone with the state that failed.
        let is_lookup = matches!(source, Pattern::Node(Shape::Call(Call::Lookup), _))
            && self.store.top(shown) as usize <= known;
        match matched {
            Err(Halt::False(Cause::Plain))
                if source.has_call() && (is_lookup || self.store.is_ground(shown)) =>
            {
                Err(Halt::False(Cause::Gives(shown)))
            }
            other => other,
        }
    }

    /// The term of a pattern, once the premises that could say more of it are done.
    fn settled(&mut self, pattern: &'r Pattern, setting: Setting) -> Result<Term, Halt> {
        let is_plain = |meta: &usize| !self.state.rule.metas[*meta].is_family;
        match bits(self.state.unmet(pattern.metas() & !setting.own)).any(|meta| is_plain(&meta)) {
            true => Err(Halt::Stuck),
            false => self.build(pattern, Manner::Evaluating),
        }
    }

    /// Whether the pattern fits none of the terms, whatever their unknowns turn out to be.
    fn differs(&mut self, pattern: &'r Pattern, terms: &[Term], setting: Setting) -> Result<(), Halt> {
        let is_open = self.state.unmet(pattern.metas()) & setting.own != 0
            || pattern.has(|part| matches!(part, Pattern::List(_)));
        let whole = if is_open && !pattern.has_call() {
            None
        } else {
            Some(self.settled(pattern, setting).map(|own| self.resolve(own))?)
        };
        if whole.is_none()
            && self.state.open(self.store, self.state.unmet(pattern.metas() & !setting.own)) != 0
        {
            return Err(Halt::Stuck);
        }
        let count = self.state.bindings.len();
        let (solved, mut outcome) = (self.state.bindings.solved(count), Ok(()));
        for &term in terms {
            let is_plain = |own: Term| self.store.is_ground(own) && !self.store.has_binder(own);
            if whole.is_some_and(|whole| whole != term && is_plain(whole) && is_plain(term)) {
                continue;
            }
            let fit = |matcher: &mut Matcher<'_, 'r>| match whole {
                Some(whole) => matcher.unify(whole, term),
                None => matcher.matches(pattern, term),
            };
            let (ways, halt) = self.state.ways(self.store, self.running, fit);
            if ways.iter().any(|(state, ())| state.bindings.solved(count) == solved) {
                return Err(FALSE);
            } else if !ways.is_empty() || matches!(halt, Some(Halt::Stuck)) {
                outcome = Err(Halt::Stuck);
            }
        }
        outcome
    }

    /// Its members. A set that is only searched is not built.
    fn collection(&mut self, pattern: &'r Pattern) -> Result<Vec<Term>, Halt> {
        if let Pattern::Node(Shape::Call(call @ (Call::Domain | Call::Free { .. } | Call::SetOf)), parts) =
            pattern
        {
            let part = self.build(&parts[0], Manner::Evaluating)?;
            return self.set(*call, &[part]);
        }
        let whole = self.build(pattern, Manner::Evaluating)?;
        self.members(whole)
    }
}
