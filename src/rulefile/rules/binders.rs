//! What a rule does with bound names.
//!
//! Course notes leave it to the reader to rename a bound variable where it would capture another, as the `X` in
//! `Γ, X ⊢ t : T` over `Γ ⊢ ΛX. t : ∀X. T`. This module finds the binders of a rule that may need that.

use super::pattern::{Meta, MetaId, Metas, Pattern, Premise, bits};
use super::scopes::{Path, binders_in, paths_to, scopes_of};
use crate::rulefile::grammar::{Grammar, Judgment, Role, SortId};
use crate::rulefile::shape::{Call, Shape, Test};

/// A metavariable that stands for the name, or the names, that a phrase of the rule binds.
pub struct BoundName {
    pub meta: MetaId,
    /// Where the conclusion binds it, and the shapes of the phrases that do.
    pub paths: Vec<Path>,
    pub shapes: Vec<Shape>,
    /// Those shapes, and the shapes that bind it in the premises.
    pub all_shapes: Vec<Shape>,
    /// What the rule puts into the name's scope from outside it, such as the context. The name must not be used there.
    pub neighbours: Metas,
    /// What a premise gives from within the scope, and the rule takes out of it.
    pub results: Metas,
    /// The other bound names of the rule. One of those may be spelled alike, and be used in a neighbour.
    pub rivals: Metas,
    pub renaming: Renaming,
    /// Whether a verdict can depend on how the name is spelled.
    pub minds_spelling: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Renaming {
    /// The rule speaks of the very name, as `x ∉ dom(Γ)` does.
    Never,
    OnCapture,
    /// Two phrases must bind the same name, so that cannot be one that the goal uses.
    IfUsed,
    /// The rule says that the name is fresh.
    IfGiven,
}

impl BoundName {
    pub fn may_capture(&self) -> bool {
        self.renaming != Renaming::Never && self.neighbours | self.results != 0
    }
}

pub fn bound_names(
    grammar: &Grammar,
    metas: &[Meta],
    premises: &[Premise],
    conclusion: &Pattern,
) -> Vec<BoundName> {
    let Some(judgment) = judgment_of(grammar, conclusion) else { return Vec::new() };
    let can_be_name = |&meta: &MetaId| !variables_in(grammar, metas[meta].written.sort).is_empty();

    let patterns = premises.iter().map(|premise| &premise.pattern).chain([conclusion]);
    let names =
        patterns.flat_map(|pattern| binders_in(grammar, pattern)).fold(0, |all, (_, names)| all | names);
    let analysis =
        |name| Analysis { grammar, metas, premises, conclusion, judgment, names, name }.bound_name();
    bits(names).filter(can_be_name).filter_map(analysis).collect()
}

/// How the metavariables of a pattern stand to one bound name.
#[derive(Clone, Copy, Default)]
struct Standing {
    inside: Metas,
    /// This has the name itself if it stands free.
    outside: Metas,
    /// How many phrases bind it.
    binders: usize,
}

struct Analysis<'a> {
    grammar: &'a Grammar,
    metas: &'a [Meta],
    premises: &'a [Premise],
    conclusion: &'a Pattern,
    judgment: &'a Judgment,
    /// All bound names of the rule, and the one at hand.
    names: Metas,
    name: MetaId,
}

impl Analysis<'_> {
    /// `None` if the rule only passes the phrase around whole, or substitutes for the name.
    fn bound_name(&self) -> Option<BoundName> {
        let name = 1 << self.name;
        let [taken, given] = self.sides(self.conclusion);
        let judgments = self.premises.iter().filter(|premise| premise.judgment.is_some());
        let judgments: Vec<_> = judgments.map(|premise| self.sides(&premise.pattern)).collect();
        let scope =
            judgments.iter().flatten().fold(taken.inside | given.inside, |all, side| all | side.inside);

        // A premise opens the binder if it takes the name, or a part of its scope, without the binder around it.
        let opening = || judgments.iter().filter(|[inputs, _]| inputs.outside & (scope | name) != 0);
        let declared = self.premises.iter().fold(0, |all, premise| all | self.declares_it_in(premise, scope));
        let elsewhere = !(scope | declared);
        let beside = opening().fold(0, |all, [inputs, _]| all | inputs.outside) & elsewhere;
        let given_back = opening().fold(0, |all, [_, outputs]| all | outputs.outside) & elsewhere;

        let neighbours = self.that_can_use_it(beside) | self.moved_into(scope, taken);
        let results = self.that_can_use_it(given_back);
        let kept_clear = self.premises.iter().fold(0, |all, premise| all | self.keeps_it_out_of(premise));

        let is_test = |premise| {
            self.tests_it(premise, scope)
                && self.keeps_it_out_of(premise) | self.declares_it_in(premise, scope) == 0
        };
        let is_tested = (taken.outside | given.outside) & name != 0 || self.premises.iter().any(is_test);
        let is_spelled = is_tested || neighbours != 0 && given.binders == 0 && self.is_in_environment();
        let sources = taken.binders + judgments.iter().map(|[_, outputs]| outputs.binders).sum::<usize>();
        let renaming = match () {
            _ if is_spelled => Renaming::Never,
            _ if self.premises.iter().any(|premise| premise.fresh_name() == Some(self.name)) => {
                Renaming::IfGiven
            }
            _ if sources > 1 => Renaming::IfUsed,
            _ if opening().next().is_some() || neighbours | kept_clear != 0 => Renaming::OnCapture,
            _ => return None,
        };

        let binding =
            binders_in(self.grammar, self.conclusion).into_iter().filter(|(_, names)| names & name != 0);
        let shapes: Vec<_> = binding.map(|(shape, _)| shape).collect();
        let in_premises = self.premises.iter().flat_map(|premise| binders_in(self.grammar, &premise.pattern));
        let in_premises = in_premises.filter(|(_, names)| names & name != 0).map(|(shape, _)| shape);

        Some(BoundName {
            meta: self.name,
            paths: paths_to(self.grammar, self.name, self.conclusion),
            rivals: self.names & !name & !self.replaced_names(),
            all_shapes: in_premises.chain(shapes.iter().copied()).collect(),
            shapes,
            neighbours,
            results: results | kept_clear & !scope,
            renaming,
            // The rules of a judgment that declares the name may test it, and a result may let it out of its scope.
            minds_spelling: is_spelled || declared != 0 || results & !kept_clear != 0,
        })
    }

    /// What the conclusion itself puts under the binder. Another binder among that could hide this one.
    fn moved_into(&self, scope: Metas, taken: Standing) -> Metas {
        let name = 1 << self.name;
        // Nothing tells which name the `k` of `⟦e⟧ = λk. k e` is, so it must be one that its scope does not use.
        let is_brought_in =
            taken.binders == 0 && self.premises.iter().all(|premise| premise.mentions & name == 0);
        // The `e0` of `case e0 of x1 ⇒ e1 | ... | xn ⇒ en` is one of the `e`s, but stays where it is.
        let families = bits(taken.inside)
            .filter(|&meta| self.metas[meta].is_family)
            .fold(0, |all, meta| all | 1 << meta);
        let moved = if is_brought_in { scope } else { scope & taken.outside & !families };
        self.that_can_use_it(moved) | moved & self.names & !name
    }

    /// The `x` of each `[x ↦ v]e` in the rule. Its uses are gone before they meet another name.
    fn replaced_names(&self) -> Metas {
        let mut replaced = 0;
        for pattern in self.premises.iter().map(|premise| &premise.pattern).chain([self.conclusion]) {
            pattern.walk(&mut |part| {
                if let Pattern::Node(Shape::Call(Call::Swap), sides) = part {
                    replaced |= sides[0].metas();
                }
            });
        }
        replaced
    }

    /// The `Γ` and `τ` of `α ∉ ftv(Γ) ∪ ftv(τ)`. Such a premise only spells out that `α` must capture nothing, and a reader
    /// renames `α` to meet it. The exception is a plain predicate on one binder, such as "t is free for x in ∀y. A".
    fn keeps_it_out_of(&self, premise: &Premise) -> Metas {
        fn is_set_of_free_names(set: &Pattern) -> bool {
            match set {
                Pattern::Node(Shape::Call(Call::Union), sides) => sides.iter().all(is_set_of_free_names),
                _ => matches!(set, Pattern::Node(Shape::Call(Call::Free { .. }), _)),
            }
        }
        let binders = self.sides(self.conclusion).into_iter().map(|side| side.binders).sum::<usize>();
        let is_plain_predicate = binders == 1
            && !self.judgment.roles.iter().any(|role| matches!(role, Role::Context | Role::Output));
        match premise.pattern.parts() {
            [_, set]
                if premise.made_name() == Some(self.name)
                    && is_set_of_free_names(set)
                    && !is_plain_predicate =>
            {
                set.metas() & !self.names
            }
            _ => 0,
        }
    }

    /// The `Γ'` of a premise such as `Γ ⊢ p : τ ⊣ Γ'`, which puts the names of a pattern into a context.
    fn declares_it_in(&self, premise: &Premise, scope: Metas) -> Metas {
        if premise.judgment.is_none() || !self.tests_it(premise, scope) {
            return 0;
        }
        let [_, outputs] = self.sides(&premise.pattern);
        let is_context = |&meta: &MetaId| self.grammar.is_context(self.metas[meta].written.sort);
        bits(outputs.outside).filter(is_context).fold(0, |all, meta| all | 1 << meta)
    }

    /// Of the inputs of a judgment, and of its outputs.
    fn sides(&self, pattern: &Pattern) -> [Standing; 2] {
        let mut sides = [Standing::default(); 2];
        let roles = judgment_of(self.grammar, pattern).map_or(&[][..], |judgment| &judgment.roles);
        for (part, &role) in pattern.parts().iter().zip(roles) {
            self.survey(part, false, &mut sides[usize::from(role == Role::Output)]);
        }
        sides
    }

    fn survey(&self, pattern: &Pattern, is_inside: bool, standing: &mut Standing) {
        let name = 1 << self.name;
        match pattern {
            Pattern::Meta(meta) | Pattern::Element { family: meta, .. } if is_inside => {
                standing.inside |= 1 << meta
            }
            Pattern::Meta(meta) | Pattern::Element { family: meta, .. } => standing.outside |= 1 << meta,
            // The name is gone from the result of `[x ↦ v]e`, as if it were bound in `e`.
            Pattern::Node(Shape::Call(Call::Substitute), parts) => {
                let mut replaced = 0;
                for swap in parts[0].items() {
                    let [key, value] = swap.parts() else { continue };
                    replaced |= key.metas();
                    self.survey(value, is_inside, standing);
                }
                self.survey(&parts[1], is_inside || replaced & name != 0, standing);
            }
            Pattern::Node(_, parts) => {
                let scopes = scopes_of(self.grammar, pattern);
                let scopes: Vec<_> = scopes.into_iter().filter(|(_, _, names)| names & name != 0).collect();
                standing.binders += usize::from(!scopes.is_empty());
                for (position, part) in parts.iter().enumerate() {
                    if scopes.iter().any(|&(binding, ..)| binding == position) {
                        let is_recursive = scopes.iter().any(|&(_, scope, _)| scope == position);
                        let side = if is_inside || is_recursive {
                            &mut standing.inside
                        } else {
                            &mut standing.outside
                        };
                        *side |= part.metas() & !name;
                    } else {
                        self.survey(
                            part,
                            is_inside || scopes.iter().any(|&(_, scope, _)| scope == position),
                            standing,
                        );
                    }
                }
            }
            _ => pattern.items().for_each(|item| self.survey(item, is_inside, standing)),
        }
    }

    /// Whether a premise asks something of the name, which a renaming might make true.
    fn tests_it(&self, premise: &Premise, scope: Metas) -> bool {
        let mut standing = Standing::default();
        self.survey(&premise.pattern, false, &mut standing);
        let has_it = standing.outside >> self.name & 1 == 1;

        match &premise.pattern {
            Pattern::Node(Shape::Test(Test::Fresh | Test::Distinct), _) => false,
            // `Δ' = Δ ∪ {α}` only builds a context.
            Pattern::Node(Shape::Test(Test::Equal), sides) => sides.contains(&Pattern::Meta(self.name)),
            Pattern::Node(Shape::Test(_), _) => has_it,
            _ => has_it && premise.mentions & scope == 0,
        }
    }

    /// Whether the rule evaluates a phrase with a value for the name. A closure has an environment of its own, and under
    /// dynamic scope the capture is meant, so such a name stays.
    fn is_in_environment(&self) -> bool {
        let (grammar, judgment) = (self.grammar, self.judgment);
        let evaluates =
            judgment.roles.contains(&Role::Output) && judgment.side.is_none() && !judgment.is_typing(grammar);
        let is_term_variable = |class: SortId| {
            let mut keys =
                (0..grammar.sorts.len()).flat_map(|sort| grammar.mappings(sort)).map(|(_, key, _)| key);
            keys.any(|key| key == class)
                || judgment.sorts_in(Role::Subject).any(|sort| grammar.is_subsort(class, sort))
        };
        evaluates
            && self.replaced_names() >> self.name & 1 == 0
            && self.classes().into_iter().any(is_term_variable)
    }

    fn classes(&self) -> Vec<SortId> {
        variables_in(self.grammar, self.metas[self.name].written.sort)
    }

    /// Those of these metavariables in whose phrases the name can be used. Other bound names are no uses.
    fn that_can_use_it(&self, metas: Metas) -> Metas {
        let classes = self.classes();
        let can_use_it = |&meta: &MetaId| {
            variables_in(self.grammar, self.metas[meta].written.sort)
                .iter()
                .any(|class| classes.contains(class))
        };
        bits(metas & !self.names).filter(can_use_it).fold(0, |all, meta| all | 1 << meta)
    }
}

fn judgment_of<'g>(grammar: &'g Grammar, pattern: &Pattern) -> Option<&'g Judgment> {
    let Pattern::Node(shape, _) = pattern else { return None };
    Some(&grammar.judgments[grammar.judgment(*shape)?])
}

/// The classes of variables that a phrase of this sort can use.
fn variables_in(grammar: &Grammar, sort: SortId) -> Vec<SortId> {
    grammar.names_used_in(sort).into_iter().filter(|&class| grammar.is_variable(class)).collect()
}
