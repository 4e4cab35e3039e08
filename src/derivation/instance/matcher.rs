//! Matches notation against a term. The term's forms decide how the notation is read, so that needs no grammar.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::pattern::{Family, Index, Metavariable, Token, at, family, parts_family, running, tokens};
use crate::derivation::{Form, FormKind, Head, Hole, Segment, Term, Terms};

/// A rule without dots has fewer metavariables than this.
const MOST_UNSHARED: usize = 16;

/// What the metavariables of a rule stand for.
#[derive(Clone, Default)]
pub struct Bindings {
    /// Each way to go on has a copy of the bindings, and a long list has thousands. So the earlier ones are shared.
    earlier_terms: Rc<FxHashMap<Metavariable, Term>>,
    terms: FxHashMap<Metavariable, Term>,
    /// Of the letters that count.
    numbers: FxHashMap<char, usize>,
    /// How many `x₁, …, xₙ` there are, by the name `x`.
    lengths: FxHashMap<String, usize>,
}

enum Part<'a> {
    Notation(Vec<Token>),
    Term(Term, u8),
    Items(&'a [Term], &'static Form),
}

#[derive(Clone, Copy)]
pub struct Matcher<'a>(pub &'a Terms);

/// One match of a pattern against a term.
///
/// A pattern can be cut among the parts of `1 + 1 + 1 + …` in exponentially many ways, so the cuts that fail are remembered.
struct Matching<'a> {
    terms: &'a Terms,
    misfits: RefCell<Misfits>,
    /// How often a metavariable or a count had another value already.
    clashes: Cell<usize>,
}

/// By term and level, the patterns that do not fit it whatever their metavariables stand for.
type Misfits = FxHashMap<(Term, u8), Vec<Vec<Token>>>;

impl Bindings {
    /// The term of a metavariable such as `Γ′` or `θ₁`.
    pub fn get(&self, metavariable: &str) -> Option<Term> {
        let [Token::Variable(variable)] = &tokens(metavariable, false)[..] else { return None };
        self.term(variable)
    }

    pub fn item(&self, name: &str, index: usize) -> Option<Term> {
        self.term(&Metavariable { name: name.to_owned(), index: Index::Fixed(index) })
    }

    /// `x₁`, `x₂` and so on, as far as they are bound.
    pub fn all(&self, name: &str) -> Vec<Term> {
        (1..).map_while(|index| self.item(name, index)).collect()
    }

    /// What a letter such as the `n` of `e₁, …, eₙ` counts.
    pub fn count(&self, letter: char) -> Option<usize> {
        self.numbers.get(&letter).copied()
    }

    pub(super) fn term(&self, variable: &Metavariable) -> Option<Term> {
        let variable = self.settled(variable);
        self.terms.get(&variable).or_else(|| self.earlier_terms.get(&variable)).copied()
    }

    /// Gives what the metavariable stands for, which is this term unless it had one already.
    fn assign(&mut self, variable: &Metavariable, term: Term) -> Term {
        if let Some(earlier) = self.term(variable) {
            return earlier;
        }
        self.terms.insert(self.settled(variable), term);
        if self.terms.len() > MOST_UNSHARED + self.earlier_terms.len().isqrt() {
            Rc::make_mut(&mut self.earlier_terms).extend(std::mem::take(&mut self.terms));
        }
        term
    }

    pub(super) fn number(&self, token: &Token) -> Option<usize> {
        match token {
            Token::Sign(digit) => digit.to_digit(10).map(|digit| digit as usize),
            Token::Variable(variable) => self.numbers.get(&letter_of(variable)?).copied(),
            Token::Dots => None,
        }
    }

    pub(super) fn length(&self, name: &str) -> Option<usize> {
        self.lengths.get(name).copied()
    }

    fn settled(&self, variable: &Metavariable) -> Metavariable {
        let index = match variable.index {
            Index::Running(letter, offset) if let Some(number) = self.numbers.get(&letter) => {
                Index::Fixed(number.saturating_add_signed(offset))
            }
            index => index,
        };
        Metavariable { name: variable.name.clone(), index }
    }

    fn with_number(mut self, letter: char, number: usize) -> Option<Self> {
        (*self.numbers.entry(letter).or_insert(number) == number).then_some(self)
    }
}

fn letter_of(variable: &Metavariable) -> Option<char> {
    variable.name.parse().ok().filter(|_| variable.index == Index::None)
}

fn is_open(term: Term) -> bool {
    term == Term::ANY || term == Term::UNKNOWN
}

impl Matcher<'_> {
    /// Whether two terms are equal wherever both are known.
    pub fn agree(self, first: Term, second: Term) -> bool {
        let (terms, mut pending) = (self.0, vec![(first, second)]);
        while let Some((first, second)) = pending.pop() {
            if first == second || is_open(first) || is_open(second) {
                continue;
            }
            let (own, other) = (terms.arguments(first), terms.arguments(second));
            if terms.head(first) != terms.head(second) || own.len() != other.len() {
                return false;
            }
            pending.extend(own.iter().copied().zip(other.iter().copied()));
        }
        true
    }

    /// Every way to extend `bound` so that the pattern reads as the term, in a place that needs this level.
    pub(super) fn term(self, pattern: &[Token], term: Term, level: u8, bound: &Bindings) -> Vec<Bindings> {
        let (misfits, clashes) = Default::default();
        Matching { terms: self.0, misfits, clashes }.term(pattern, term, level, bound)
    }
}

impl Matching<'_> {
    fn term(&self, pattern: &[Token], term: Term, level: u8, bound: &Bindings) -> Vec<Bindings> {
        match pattern {
            [_, ..] if is_open(term) => return vec![bound.clone()],
            [Token::Dots] => return vec![bound.clone()],
            [Token::Variable(variable)] => return Vec::from_iter(self.bind(variable, term, bound)),
            _ => {}
        }
        let is_this = |misfits: &Vec<Vec<Token>>| misfits.iter().any(|misfit| misfit == pattern);
        if self.misfits.borrow().get(&(term, level)).is_some_and(is_this) {
            return Vec::new();
        }

        let earlier_clashes = self.clashes.get();
        let found = self.compound(pattern, term, level, bound);
        if found.is_empty() && self.clashes.get() == earlier_clashes {
            self.misfits.borrow_mut().entry((term, level)).or_default().push(pattern.to_vec());
        }
        found
    }

    /// For a pattern that is more than one metavariable.
    fn compound(&self, pattern: &[Token], term: Term, level: u8, bound: &Bindings) -> Vec<Bindings> {
        let is_spelled = |own: Vec<Token>| Vec::from_iter((own == pattern).then(|| bound.clone()));
        let mut found = match self.terms.head(term) {
            Head::Form(form) if form.level < level => Vec::new(),
            Head::Form(form @ Form { kind: FormKind::Context { .. }, .. }) => {
                self.context(pattern, term, form, bound)
            }
            Head::Form(form) => self.parts(pattern, &parts(form, self.terms.arguments(term)), bound),
            Head::Number(number) => is_spelled(tokens(&number.to_string(), true)),
            Head::Notation(_) => is_spelled(tokens(self.terms.text(term), false)),
            _ => is_spelled(tokens(self.terms.text(term), true)),
        };
        if let [Token::Sign('('), inner @ .., Token::Sign(')')] = pattern
            && found.is_empty()
        {
            found = self.term(inner, term, 0, bound);
        }
        if found.is_empty() { self.without_empty_list(pattern, term, bound) } else { found }
    }

    fn bind(&self, variable: &Metavariable, term: Term, bound: &Bindings) -> Option<Bindings> {
        let mut bound = bound.clone();
        let earlier = bound.assign(variable, term);
        self.unless_clashed(match (letter_of(variable), self.terms.head(term)) {
            _ if !Matcher(self.terms).agree(earlier, term) => None,
            (Some(letter), Head::Number(number @ 0..)) => bound.with_number(letter, number as usize),
            _ => Some(bound),
        })
    }

    fn unless_clashed(&self, bound: Option<Bindings>) -> Option<Bindings> {
        self.clashes.update(|count| count + usize::from(bound.is_none()));
        bound
    }

    /// Whether a part is written with at least one token.
    fn is_visible(&self, part: &Part) -> bool {
        match *part {
            Part::Notation(_) => true,
            Part::Items(items, _) => !items.is_empty(),
            Part::Term(term, _) => self.terms.form(term).is_none_or(|form| {
                !self.terms.arguments(term).is_empty() || !matches!(form.pattern, "" | "$*")
            }),
        }
    }

    /// With no θ, `t of θ₁, …, θₙ` is just `t`.
    fn without_empty_list(&self, pattern: &[Token], term: Term, bound: &Bindings) -> Vec<Bindings> {
        let comma = [Token::Sign(',')];
        let split = (1..pattern.len()).find_map(|at| {
            let family = family(&pattern[at..], &comma).filter(|family| family.rest.is_empty())?;
            let head = &pattern[..at];
            Some((
                head.strip_suffix(&[Token::Sign(':')]).or(head.strip_suffix(&tokens("of", true)[..]))?,
                family,
            ))
        });
        let Some((head, family)) = split else { return Vec::new() };
        self.family(&family, &[], 0, bound).iter().flat_map(|bound| self.term(head, term, 0, bound)).collect()
    }

    /// Any number of its latest entries may be written out.
    fn context(
        &self,
        pattern: &[Token],
        context: Term,
        form: &'static Form,
        bound: &Bindings,
    ) -> Vec<Bindings> {
        let (opening, closing) = form.pattern["$0".len()..].split_once("$0").expect("it has two parts");
        let (mut entries, mut base) = (Vec::new(), context);
        while let Some(&[earlier, entry]) = self.terms.parts(base, form) {
            entries.insert(0, entry);
            base = earlier;
            let [opening, closing] = [opening, closing].map(|markup| Part::Notation(tokens(markup, false)));
            let found = self.parts(
                pattern,
                &[Part::Term(base, 0), opening, Part::Items(&entries, form), closing],
                bound,
            );
            if !found.is_empty() || !pattern.contains(&Token::Dots) {
                return found;
            }
        }
        Vec::new()
    }

    fn parts(&self, pattern: &[Token], parts: &[Part], bound: &Bindings) -> Vec<Bindings> {
        let Some((part, later)) = parts.split_first() else {
            return Vec::from_iter(pattern.is_empty().then(|| bound.clone()));
        };
        let may_follow = |rest: &[Token]| match later.first() {
            Some(Part::Notation(next)) => rest.starts_with(next),
            next => next.is_some() || rest.is_empty(),
        };
        // Leaving a token for each later part keeps the search from going down a long chain of operators.
        let reserved = later.iter().filter(|part| self.is_visible(part)).count();
        let Some(longest) = pattern.len().checked_sub(reserved) else { return Vec::new() };
        let splits = (usize::from(self.is_visible(part))..=longest)
            .map(|at| pattern.split_at(at))
            .filter(|(own, rest)| may_follow(rest) && !parts_family(own, rest));
        let ways = splits.flat_map(|(own, rest)| {
            let found = match *part {
                // A rule may print a `;` after a keyword, to keep it from being read with the next as one.
                Part::Notation(ref notation) => {
                    let is_it = matches!(own.strip_prefix(&notation[..]), Some([] | [Token::Sign(';')]));
                    Vec::from_iter(is_it.then(|| bound.clone()))
                }
                Part::Term(term, level) => self.term(own, term, level, bound),
                Part::Items(items, form) => self.items(own, items, form, bound),
            };
            found.into_iter().flat_map(move |bound| self.parts(rest, later, &bound))
        });
        ways.collect()
    }

    fn items(
        &self,
        pattern: &[Token],
        items: &[Term],
        form: &'static Form,
        bound: &Bindings,
    ) -> Vec<Bindings> {
        let separator = tokens(form.separator, false);
        let after = |rest: &[Token], taken: usize, bound: &Bindings| match rest.strip_prefix(&separator[..]) {
            _ if rest.is_empty() => Vec::from_iter((taken == items.len()).then(|| bound.clone())),
            Some(rest) => self.items(rest, &items[taken..], form, bound),
            None => Vec::new(),
        };
        if pattern.is_empty() {
            return after(pattern, 0, bound);
        }
        if let Some(rest) = pattern.strip_prefix(&[Token::Dots]) {
            return (0..=items.len()).flat_map(|taken| after(rest, taken, bound)).collect();
        }
        if let Some(family) = family(pattern, &separator) {
            let counts = if family.rest.is_empty() { items.len() } else { 0 }..=items.len();
            let ways = counts.filter_map(|count| {
                Some((count, self.family(&family, &items[..count], form.item_level, bound)?))
            });
            return ways.flat_map(|(count, bound)| after(family.rest, count, &bound)).collect();
        }
        let Some(&first) = items.first() else { return Vec::new() };
        let splits = (1..=pattern.len()).map(|at| pattern.split_at(at));
        let ways = splits.filter(|(_, rest)| rest.is_empty() || rest.starts_with(&separator)).flat_map(
            |(own, rest)| {
                self.term(own, first, form.item_level, bound)
                    .into_iter()
                    .flat_map(move |bound| after(rest, 1, &bound))
            },
        );
        ways.collect()
    }

    fn family(&self, family: &Family, items: &[Term], level: u8, bound: &Bindings) -> Option<Bindings> {
        let mut bound = self.unless_clashed(bound.clone().with_number(family.count, items.len()))?;
        bound.lengths.extend(running(family.item).map(|(name, _)| (name.to_owned(), items.len())));
        items.iter().zip(1..).try_fold(bound, |bound, (&item, index)| {
            self.term(&at(family.item, family.count, index), item, level, &bound).into_iter().next()
        })
    }
}

/// What a term of this form is written as.
fn parts<'a>(form: &'static Form, arguments: &'a [Term]) -> Vec<Part<'a>> {
    let (mut parts, mut rest) = (Vec::new(), arguments);
    for segment in form.segments() {
        let (count, part) = match segment {
            Segment::Notation { markup, in_code } => (0, Some(Part::Notation(tokens(markup, in_code)))),
            Segment::Hole(Hole::Hidden) => (1, None),
            Segment::Hole(Hole::List) => {
                let count = arguments.len() + 1 - form.holes().count();
                (count, Some(Part::Items(&rest[..count], form)))
            }
            Segment::Hole(Hole::Part(level)) => (1, Some(Part::Term(rest[0], level))),
            Segment::Hole(_) => (1, Some(Part::Term(rest[0], 0))),
        };
        parts.extend(part.filter(|part| !matches!(part, Part::Notation(tokens) if tokens.is_empty())));
        rest = &rest[count..];
    }
    parts
}
