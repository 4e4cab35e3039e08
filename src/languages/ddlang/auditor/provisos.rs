//! Whether what a rule says in words is true.

use super::program::{MOST_SYNONYMS, Program};
use crate::derivation::Term;
use crate::derivation::instance::Bindings;
use crate::languages::ddlang::phrases::{self, COMPUTED, VAR};
use crate::languages::ddlang::types::{self, BOUND_PAIR, PAIR};

impl Program<'_, '_> {
    /// Whether `later` adds just the variables of this `var`, if it is one.
    fn declares(&mut self, earlier: Term, later: Term, statement: Term) -> bool {
        let mut names = self.scene.terms.parts(statement, &VAR).unwrap_or_default().to_vec();
        let ty = names.pop().map_or(Term::ANY, |written| self.meaning(written, MOST_SYNONYMS));
        let expected: Vec<_> =
            names.into_iter().map(|name| self.scene.terms.make(&PAIR, &[name, ty])).collect();
        self.scene.added(earlier, later).is_some_and(|added| {
            added.len() == expected.len()
                && added.into_iter().zip(expected).all(|(own, other)| self.scene.agree(own, other))
        })
    }

    /// Whether `later` is `earlier` with these bounds once each, and with no other change than a type for an `ns`.
    fn settles(&self, earlier: Term, later: Term, bounds: &[(Term, Option<Term>)], others: usize) -> bool {
        let terms = &*self.scene.terms;
        let [mut before, mut after] = [earlier, later].map(|context| self.scene.entries(context));
        before.reverse();
        after.reverse();
        let bound = |entry| terms.parts(entry, &BOUND_PAIR);
        let is_kept = |(&old, &new): (&Term, &Term)| {
            old == new
                || bound(old).zip(bound(new)).is_some_and(|(old, new)| {
                    old[0] == new[0] && terms.form(old[1]) == Some(&types::NONSENSE)
                })
        };
        let has = |&(name, ty): &(Term, Option<Term>)| {
            let own: Vec<_> =
                after.iter().filter_map(|&entry| bound(entry)).filter(|entry| entry[0] == name).collect();
            own.len() == 1 && ty.is_none_or(|ty| self.scene.agree(ty, own[0][1]))
        };
        let added = after
            .iter()
            .skip(before.len())
            .filter(|&&entry| bound(entry).is_none_or(|entry| bounds.iter().all(|own| own.0 != entry[0])));
        before.len() <= after.len()
            && before.iter().zip(&after).all(is_kept)
            && bounds.iter().all(has)
            && added.count() == others
    }

    pub fn proviso(&mut self, proviso: &str, bound: &Bindings) -> bool {
        let (get, terms) = (|name| bound.get(name).unwrap(), &*self.scene.terms);
        let is_named = |name| !self.names_in(get(name)).is_empty();
        match proviso {
            "θ is the type that π gives either or else `ns`" => true,
            "m ≥ 1" => !bound.all("s").is_empty(),
            "θ is a basic type" => {
                terms.arguments(get("θ")).is_empty() && self.definition(get("θ")).is_none()
            }
            "b is arithmetic on b₁ to bₙ" => {
                terms.parts(get("b"), &COMPUTED).is_some_and(|parts| parts[1..] == bound.all("b"))
            }
            "v is a parameter that has a value on entry" => self.parameters().contains(&get("v")),
            "θ′ is what θ stands for" => {
                let meaning = self.meaning(get("θ"), MOST_SYNONYMS);
                self.scene.agree(meaning, get("θ′"))
            }
            "π′ is π with (v, `int`) for each variable v in the range" => {
                let names = self.names_in(terms.arguments(self.scene.step.conclusion)[1]);
                let int = self.scene.terms.make(&types::INT, &[]);
                self.settles(
                    get("π"),
                    get("π′"),
                    &Vec::from_iter(names.into_iter().map(|name| (name, Some(int)))),
                    0,
                )
            }
            "π″ holds all declarations" => {
                bound.all("π′").iter().all(|&own| self.scene.added(own, get("π″")).is_some())
            }
            _ if proviso.starts_with("π′ is π with the representation") => bound
                .get("π′")
                .is_none_or(|inner| self.scene.added(get("π"), inner).is_some_and(|added| !added.is_empty())),
            "N is in no enumeration" => self.enumeration_of(get("N")).is_none(),
            "b₁ or b₂ is free" | "b₁ or b₂ is a variable" => is_named("b₁") || is_named("b₂"),
            "in the body of f" => self.head().is_some_and(|head| terms.arguments(head)[0] == get("f")),
            "in the body of p" => self.head().is_some_and(|head| terms.arguments(head)[0] == get("p")),
            "π′ is π with a₁ to aₗ" => {
                bound.get("π′").is_none_or(|later| self.scene.added(get("π"), later) == Some(bound.all("a")))
            }
            "π′ is π with θ" => {
                self.scene.added(get("π"), get("π′"))
                    == Some(Vec::from_iter((!self.entries.contains(&get("θ"))).then_some(get("θ"))))
            }
            "π′ is π with (b₁, θ) and (b₂, θ)" => {
                let entries = self
                    .scene
                    .entries(get("π′"))
                    .into_iter()
                    .filter_map(|entry| terms.parts(entry, &BOUND_PAIR));
                let ty = entries.into_iter().find(|entry| entry[0] == get("b₁")).map(|entry| entry[1]);
                self.settles(get("π"), get("π′"), &[(get("b₁"), ty), (get("b₂"), ty)], 0)
            }
            "π′ is π with (b₁, θ) in place of any (b₁, `ns`)" => {
                self.settles(get("π"), get("π′"), &[(get("b₁"), Some(get("θ")))], 0)
            }
            "π′ is π with (b₂, θ) in place of any (b₂, `ns`)" => {
                self.settles(get("π"), get("π′"), &[(get("b₂"), Some(get("θ")))], 0)
            }
            _ if proviso.contains("with `int` for `ns`") => {
                let [earlier, later] =
                    if proviso.starts_with("π″") { ["π′", "π″"] } else { ["πₗ", "π′"] }.map(get);
                let is_settled = |entry| {
                    terms
                        .parts(entry, &BOUND_PAIR)
                        .is_none_or(|entry| terms.form(entry[1]) != Some(&types::NONSENSE))
                };
                self.settles(earlier, later, &[], usize::from(!self.is_course()))
                    && self.scene.entries(later).into_iter().all(is_settled)
            }
            "πᵢ is πᵢ₋₁ with the variables of dᵢ" => {
                (1..).zip(bound.all("d")).all(|(index, d)| {
                    self.declares(bound.item("π", index - 1).unwrap(), bound.item("π", index).unwrap(), d)
                })
            }
            "πᵢ is π with the variables declared before sᵢ" => {
                let (contexts, statements) = (bound.all("π"), bound.all("s"));
                contexts[0] == get("π")
                    && contexts.windows(2).zip(statements).all(|(pair, s)| self.declares(pair[0], pair[1], s))
            }
            _ if proviso.starts_with("each π holds") => {
                let (types, routines) = (bound.all("π"), bound.all("π′"));
                let sizes = |contexts: &[Term]| {
                    Vec::from_iter(contexts.iter().map(|&context| self.scene.entries(context).len()))
                };
                let (types, routines) = (sizes(&types), sizes(&routines));
                match self.is_course() {
                    true => [&types, &routines]
                        .iter()
                        .all(|all| all.iter().all(|&size| size == all[0] && size >= types.len())),
                    false => types.iter().chain(&routines).copied().eq(0..types.len() + routines.len()),
                }
            }
            "w is v`[`e₁`]`…`[`eₙ`]`" => {
                let (mut array, mut indices) = (get("w"), Vec::new());
                while let Some([inner, own @ ..]) =
                    terms.parts(array, &phrases::INDEX).filter(|_| array != get("v"))
                {
                    (array, indices) = (*inner, [own, &indices].concat());
                }
                array == get("v") && indices == bound.all("e")
            }
            "θᵢ is σθ′ᵢ" | "θ is σθ′" => {
                let substitution: Vec<_> = bound.all("T").into_iter().zip(bound.all("τ")).collect();
                let pairs = if proviso.contains('ᵢ') {
                    bound.all("θ").into_iter().zip(bound.all("θ′")).collect()
                } else {
                    vec![(get("θ"), get("θ′"))]
                };
                pairs
                    .into_iter()
                    .all(|(ty, general)| ty == self.scene.terms.substitute(general, &substitution))
            }
            _ => false,
        }
    }
}
