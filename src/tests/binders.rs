//! Random System F terms with very few names, against a checker that has none: it counts binders instead.

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use fastrand::Rng;

use super::proofs::{verified, written};
use super::rule_files::{load, no_trial_panics};
use crate::document::Options;
use crate::system::{Request, Spelling, Verdict};

const SYNTAX: &str = "
x ::= <lowercase name>
X ::= <uppercase name>
T ::= X | (T)
    > T -> T   right
    > ∀X. T    binds X in T
t ::= x | (t)
    > t t | t [T]   left
    > λx:T. t   binds x in t
    | ΛX. t     binds X in t
b ::= x : T | X
Γ ::= <map b>
judgment Γ ⊢ t : T    gives T

  Γ(x) = T
  --- Var
  Γ ⊢ x : T

  Γ, x : T1 ⊢ t : T2
  --- Abs
  Γ ⊢ λx:T1. t : T1 -> T2

  Γ ⊢ t1 : T1 -> T2    Γ ⊢ t2 : T1
  --- App
  Γ ⊢ t1 t2 : T2

  Γ ⊢ t : ∀X. T1
  --- TApp
  Γ ⊢ t [T2] : [X ↦ T2]T1
";

/// With the name left to convention, and with a premise for it.
const TYPE_ABSTRACTIONS: [&str; 2] = [
    "\n  Γ, X ⊢ t : T\n  --- TAbs\n  Γ ⊢ ΛX. t : ∀X. T\n",
    "\n  X' fresh    Γ, X' ⊢ [X ↦ X']t : T\n  --- TAbs\n  Γ ⊢ ΛX. t : ∀X'. T\n",
];

/// A variable is the count of the binders of its kind between it and its own.
#[derive(Clone, PartialEq)]
enum Type {
    Variable(usize),
    Arrow(Box<Type>, Box<Type>),
    All(Box<Type>),
}

enum Term {
    Variable(usize),
    Function(Type, Box<Term>),
    Call(Box<Term>, Box<Term>),
    Generic(Box<Term>),
    Instance(Box<Term>, Type),
}

impl Type {
    fn random(rng: &mut Rng, variables: usize, depth: usize) -> Self {
        match rng.u8(..if depth == 0 { 4 } else { 6 }) {
            4 => Self::Arrow(
                Box::new(Self::random(rng, variables, 0)),
                Box::new(Self::random(rng, variables, depth - 1)),
            ),
            5 => Self::All(Box::new(Self::random(rng, variables + 1, depth - 1))),
            _ => Self::Variable(rng.usize(..variables)),
        }
    }

    /// `change` takes the count of a variable, and how many binders have been passed.
    fn map(&self, passed: usize, change: &impl Fn(usize, usize) -> Self) -> Self {
        match self {
            Self::Variable(count) if *count < passed => self.clone(),
            Self::Variable(count) => change(*count, passed),
            Self::Arrow(from, to) => {
                Self::Arrow(Box::new(from.map(passed, change)), Box::new(to.map(passed, change)))
            }
            Self::All(body) => Self::All(Box::new(body.map(passed + 1, change))),
        }
    }

    fn shifted(&self, by: usize) -> Self {
        self.map(0, &|count, _| Self::Variable(count + by))
    }

    fn with_argument(&self, argument: &Self) -> Self {
        self.map(0, &|count, passed| {
            if count == passed { argument.shifted(passed) } else { Self::Variable(count - 1) }
        })
    }
}

impl Term {
    fn random(rng: &mut Rng, types: usize, terms: usize, depth: usize) -> Self {
        let inner = |rng: &mut Rng, types, terms| Box::new(Self::random(rng, types, terms, depth - 1));
        match if depth == 0 { 0 } else { rng.u8(..9) } {
            0 => Self::Variable(rng.usize(..terms)),
            1..4 => Self::Function(Type::random(rng, types, 2), inner(rng, types, terms + 1)),
            4..7 => Self::Generic(inner(rng, types + 1, terms)),
            7 => Self::Instance(
                Box::new(Self::Generic(inner(rng, types + 1, terms))),
                Type::random(rng, types, 1),
            ),
            _ => {
                let function = Self::Function(Type::random(rng, types, 0), inner(rng, types, terms + 1));
                Self::Call(Box::new(function), Box::new(Self::Variable(rng.usize(..terms))))
            }
        }
    }

    /// The context has the type of the nearest variable last.
    fn ty(&self, context: &[Type]) -> Option<Type> {
        match self {
            Self::Variable(count) => Some(context[context.len() - 1 - count].clone()),
            Self::Function(from, body) => {
                let to = body.ty(&[context, std::slice::from_ref(from)].concat())?;
                Some(Type::Arrow(Box::new(from.clone()), Box::new(to)))
            }
            Self::Call(function, argument) => match function.ty(context)? {
                Type::Arrow(from, to) if *from == argument.ty(context)? => Some(*to),
                _ => None,
            },
            Self::Generic(body) => {
                Some(Type::All(Box::new(body.ty(&Vec::from_iter(context.iter().map(|ty| ty.shifted(1))))?)))
            }
            Self::Instance(generic, argument) => match generic.ty(context)? {
                Type::All(body) => Some(body.with_argument(argument)),
                _ => None,
            },
        }
    }
}

/// Writes a term with names, and hides an outer one wherever that changes nothing.
struct Naming<'a> {
    rng: &'a mut Rng,
    /// The nearest comes last.
    types: Vec<&'static str>,
    terms: Vec<&'static str>,
}

impl Naming<'_> {
    /// `None` if another variable of its name hides it.
    fn variable(names: &[&'static str], count: usize) -> Option<String> {
        let place = names.len() - 1 - count;
        (!names[place + 1..].contains(&names[place])).then(|| names[place].to_owned())
    }

    /// Tries the names from the likeliest to clash, until the body can be written under one.
    fn bind(
        &mut self,
        is_type: bool,
        body: impl Fn(&mut Self) -> Option<String>,
    ) -> Option<(&'static str, String)> {
        let names = if is_type { ["X", "X'", "Y", "Z", "W", "V"] } else { ["x", "y", "z", "w", "v", "u"] };
        let first = usize::from(self.rng.u8(..4) == 0);
        names.into_iter().skip(first).find_map(|name| {
            if is_type { &mut self.types } else { &mut self.terms }.push(name);
            let text = body(self);
            if is_type { &mut self.types } else { &mut self.terms }.pop();
            Some((name, text?))
        })
    }

    fn ty(&mut self, ty: &Type) -> Option<String> {
        match ty {
            Type::Variable(count) => Self::variable(&self.types, *count),
            Type::Arrow(from, to) => Some(format!("({} -> {})", self.ty(from)?, self.ty(to)?)),
            Type::All(body) => {
                self.bind(true, |naming| naming.ty(body)).map(|(name, body)| format!("(∀{name}. {body})"))
            }
        }
    }

    fn term(&mut self, term: &Term) -> Option<String> {
        Some(match term {
            Term::Variable(count) => Self::variable(&self.terms, *count)?,
            Term::Function(from, body) => {
                let (from, (name, body)) = (self.ty(from)?, self.bind(false, |naming| naming.term(body))?);
                format!("(λ{name}:{from}. {body})")
            }
            Term::Call(function, argument) => format!("({} {})", self.term(function)?, self.term(argument)?),
            Term::Generic(body) => {
                let (name, body) = self.bind(true, |naming| naming.term(body))?;
                format!("(Λ{name}. {body})")
            }
            Term::Instance(generic, argument) => {
                format!("({} [{}])", self.term(generic)?, self.ty(argument)?)
            }
        })
    }
}

#[test]
fn the_names_of_binders_change_no_verdict() {
    let systems =
        TYPE_ABSTRACTIONS.map(|rule| load(Path::new("f.rules"), &format!("{SYNTAX}{rule}")).system.unwrap());
    let renamed = AtomicUsize::new(0);
    no_trial_panics(1000, |rng, note| {
        let (system, term) = (systems[rng.usize(..2)], Term::random(rng, 1, 1, 4));
        let ty = term.ty(&[Type::Variable(0)]);
        // Taking one variable for another is what a capture would do.
        let confused =
            ty.as_ref().map(|ty| ty.map(0, &|count, passed| Type::Variable(count - usize::from(passed > 0))));

        let mut naming = Naming { rng, types: vec!["X"], terms: vec!["x"] };
        let subject = naming.term(&term).unwrap();
        let wanted =
            [&ty, &confused].map(|ty| ty.as_ref().map_or("?".to_owned(), |ty| naming.ty(ty).unwrap()));
        let goals = wanted.map(|wanted| format!("X, x : X ⊢ {subject} : {wanted}"));
        *note += &goals.join("\n");

        let [right, wrong] = [&goals[0], &goals[1]].map(|goal| Request::new("goal", goal));
        assert_eq!(system.judge(&right).verdict == Verdict::Accept, ty.is_some());
        let Some(answer) = written(system, &right, Spelling::Plain, &Options::default()) else { return };
        *note += &format!("\n{answer}");
        assert_eq!(verified(system, &right, &answer).verdict, Verdict::Accept);

        if confused != ty {
            assert_ne!(system.judge(&wrong).verdict, Verdict::Accept);
            // With every name kept, the derivation has the confused type, or none.
            let kept = answer.replace('\'', "");
            assert_ne!(verified(system, &wrong, &kept).verdict, Verdict::Accept);
            renamed.fetch_add(usize::from(answer.contains("X''")), Ordering::Relaxed);
        }
    });
    assert!(renamed.into_inner() > 0);
}
