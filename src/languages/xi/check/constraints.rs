//! `Γ ⊢ e ↑↑ σ, C`, for the argument of `length` under `--unify`.

use super::{Checker, INDEX};
use crate::derivation::{Failure, Term};
use crate::languages::common::{EMPTY_CONTEXT as EMPTY_SET, EQUAL, MAPS_TO, a_type, has_type, type_mismatch};
use crate::languages::xi::rules::bidirectional as rule;
use crate::languages::xi::syntax::{Expr, ExprId, ExprKind, Operator};
use crate::languages::xi::types::{CONSTRAINTS, FRESH, HAS_SCHEME, TYPES, UNIFIER, UNIFIES, UNION};
use crate::limits::deep;
use crate::source::Span;

/// A larger set gets a name.
const LARGEST_WRITTEN_SET: usize = 3;

/// One side of a constraint, and the text that it comes from.
#[derive(Clone, Copy)]
struct Side {
    ty: Term,
    span: Span,
}

type Constraints = Vec<(Side, Side, Demand)>;

#[derive(Clone, Copy, PartialEq)]
enum Demand {
    Same,
    /// Likewise, of the two sides of `+`.
    Sum,
    Array,
}

impl Checker<'_> {
    pub(super) fn solve_length(&mut self, e: ExprId) {
        let mut constraints = Constraints::new();
        let (scheme, set) = self.scheme(e, &mut constraints);
        let (alpha, last) = self.demand_array(scheme, &mut constraints);
        let all: Vec<_> = constraints.iter().flat_map(|(left, right, _)| [left.ty, right.ty]).collect();
        let all = self.make(&TYPES, &all);
        let variables = self.recorder.terms.open_variables(all);
        // Naming the variables now keeps their names the same in the tree and in the message.
        self.recorder.terms.solved(all);
        let checkpoint = self.recorder.terms.checkpoint();
        let unsolvable =
            constraints.iter().find(|(left, right, _)| !self.recorder.terms.unify(left.ty, right.ty));
        let failure = unsolvable.map(|&(left, right, demand)| self.unsolvable(left, right, demand));
        let oddities: Vec<_> = constraints
            .iter()
            .filter(|_| failure.is_none())
            .filter_map(|&(left, right, demand)| self.sum_of_bools(left, right, demand))
            .collect();
        let mut solutions = Vec::new();
        for variable in variables {
            let solution = self.recorder.terms.solved(variable);
            solutions.extend((solution != variable).then(|| self.make(&MAPS_TO, &[variable, solution])));
        }
        // The tree shows the schemes as they were generated, and the unifier beside them.
        self.recorder.terms.undo(checkpoint);
        let unifier = if failure.is_some() { Term::ANY } else { self.make(&UNIFIER, &solutions) };
        self.recorder.require(&UNIFIES, &[set, last, unifier], failure);
        self.recorder.condition(&FRESH, &[alpha]);
        oddities.into_iter().for_each(|warning| self.recorder.report(warning));
    }

    fn sum_of_bools(&self, left: Side, right: Side, demand: Demand) -> Option<Failure> {
        (demand == Demand::Sum && self.recorder.terms.resolve(left.ty) == self.bool).then(|| {
            Failure::new(left.span.to(right.span), "this adds two bools")
                .note("only `--unify` allows it, since the course's rule Add↑↑ does not ask for an int or an array")
                .warning()
        })
    }

    /// Gives the scheme and the term of its constraint set.
    fn scheme(&mut self, e: ExprId, constraints: &mut Constraints) -> (Side, Term) {
        let Expr { span, ref kind } = self.tree.exprs[e];
        let first = constraints.len();
        let (mut sets, mut own) = (Vec::new(), Vec::new());
        let ty = deep(|| match *kind {
            ExprKind::Binary(Operator::Add, e1, e2) => {
                self.recorder.begin(&rule::SCHEME_ADD, span);
                let (left, c1) = self.scheme(e1, constraints);
                let (right, c2) = self.scheme(e2, constraints);
                sets.extend([c1, c2]);
                own.push(self.demand(left, right, Demand::Sum, constraints));
                left.ty
            }
            ExprKind::Index(e1, e2) => {
                self.recorder.begin(&rule::SCHEME_INDEX, span);
                let (array, c1) = self.scheme(e1, constraints);
                self.check(e2, self.int, INDEX);
                let (alpha, constraint) = self.demand_array(array, constraints);
                sets.push(c1);
                own.push(constraint);
                self.recorder.condition(&FRESH, &[alpha]);
                alpha
            }
            ExprKind::Array(ref elements) => {
                self.recorder.begin(&rule::SCHEME_ARRAY, span);
                let alpha = self.recorder.terms.fresh();
                for &e in &elements.0 {
                    let (element, set) = self.scheme(e, constraints);
                    let first = Side { ty: alpha, span: self.span(elements.0[0]) };
                    sets.push(set);
                    own.push(self.demand(first, element, Demand::Same, constraints));
                }
                self.recorder.premise(2);
                self.recorder.condition(&FRESH, &[alpha]);
                self.array(alpha)
            }
            _ => {
                self.recorder.begin(&rule::SCHEME_SWITCH, span);
                self.infer(e)
            }
        });
        let set = self.constraint_set(&constraints[first..], sets, &own);
        self.recorder.conclude(&HAS_SCHEME, &[self.scope.context, Term::HERE, ty, set]);
        (Side { ty, span }, set)
    }

    fn constraint_set(&mut self, all: &[(Side, Side, Demand)], mut sets: Vec<Term>, own: &[Term]) -> Term {
        let empty = self.make(&EMPTY_SET, &[]);
        if all.len() > LARGEST_WRITTEN_SET {
            sets.retain(|&set| set != empty);
            sets.push(self.make(&CONSTRAINTS, own));
            return self.make(&UNION, &sets);
        }
        let written: Vec<_> =
            all.iter().map(|(left, right, _)| self.make(&EQUAL, &[left.ty, right.ty])).collect();
        if written.is_empty() { empty } else { self.make(&CONSTRAINTS, &written) }
    }

    fn demand(&mut self, left: Side, right: Side, demand: Demand, constraints: &mut Constraints) -> Term {
        constraints.push((left, right, demand));
        self.make(&EQUAL, &[left.ty, right.ty])
    }

    /// Gives a fresh α and the constraint `σ = α[]`.
    fn demand_array(&mut self, side: Side, constraints: &mut Constraints) -> (Term, Term) {
        let alpha = self.recorder.terms.fresh();
        let array = Side { ty: self.array(alpha), ..side };
        (alpha, self.demand(side, array, Demand::Array, constraints))
    }

    fn unsolvable(&mut self, left: Side, right: Side, demand: Demand) -> Failure {
        let [left_type, right_type] = [left.ty, right.ty].map(|ty| self.recorder.terms.show(ty));
        let failure = match demand {
            Demand::Array => type_mismatch(self.recorder, left.span, left.ty, "an array"),
            Demand::Same | Demand::Sum => {
                let (needed, other) = (a_type(self.recorder, left.ty), has_type(self.recorder, left.ty));
                type_mismatch(self.recorder, right.span, right.ty, &needed)
                    .related(left.span, format!("because this {other}"))
            }
        };
        failure.note(format!("the constraint `{left_type} = {right_type}` has no solution"))
    }
}
