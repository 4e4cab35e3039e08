//! What ΔΔLang's side conditions and provisos mean.

mod sets;

use super::examiner::EXAMINER;
use super::phrases::{
    self, ABSTRACT, APPLIED, BOUNDS, COMPUTED, DECLARATION, ENUMERATION, FUNCTION, IMPLEMENT, ITEM,
    PROCEDURE, TUPLE, VAR,
};
use super::types::{self, ARRAY, BOUND_PAIR, DECLARED, PAIR, SET, TRIPLE};
use super::{COURSE, Dialect};
use crate::derivation::instance::Bindings;
use crate::derivation::{Form, Head, Hole, Term, Terms};
use crate::languages::common::{EMPTY_CONTEXT, EQUAL};
use crate::languages::tests::audit::{Auditor, Scene, are_distinct};
use crate::source::Span;
use sets::Set;

pub static AUDITOR: Auditor = Auditor {
    examiner: &EXAMINER,
    is_true: |scene, condition| Program::around(scene).is_true(condition),
    proviso: Some(|scene, proviso, bound| Program::around(scene).proviso(proviso, bound)),
};

/// Synonyms that a type is followed through.
const MOST_SYNONYMS: usize = 12;

/// A step, with the declarations that its π holds.
struct Program<'s, 'a> {
    scene: &'s mut Scene<'a>,
    /// The latest first.
    entries: Vec<Term>,
    routine: Option<Term>,
    /// The `implement` around it.
    implement: Option<Span>,
}

impl<'s, 'a> Program<'s, 'a> {
    fn around(scene: &'s mut Scene<'a>) -> Self {
        let (terms, conclusion) = (&*scene.terms, scene.step.conclusion);
        let is_routine =
            |phrase| terms.form(phrase).is_some_and(|form| form.pattern.starts_with("$0 $0` end "));
        let mut items =
            scene.phrases.iter().filter(|((span, sort), _)| *sort == ITEM && span.contains(scene.span));
        let routine = items.find(|&(_, &phrase)| is_routine(phrase)).map(|(_, &phrase)| phrase);
        let has_context = terms.form(conclusion).and_then(|form| form.holes().next()) == Some(Hole::Context);
        let entries =
            if has_context { scene.entries(terms.arguments(conclusion)[0]) } else { Self::all_items(scene) };
        let terms = &*scene.terms;
        let mut modules = scene.phrases.iter().filter(|&(_, &phrase)| terms.form(phrase) == Some(&IMPLEMENT));
        let implement = modules.find(|((span, _), _)| span.contains(scene.span)).map(|((span, _), _)| *span);
        Self { scene, entries, routine, implement }
    }

    /// The program's declarations as entries, for a judgment that names no π.
    fn all_items(scene: &mut Scene) -> Vec<Term> {
        let mut items: Vec<_> = scene
            .phrases
            .iter()
            .filter(|((_, sort), _)| *sort == ITEM)
            .map(|(&(span, _), &item)| (span, item))
            .collect();
        items.sort_unstable_by_key(|&(span, _)| std::cmp::Reverse(span));
        // A built-in enumeration gives way to one of the program's that has one of its constants.
        let constants = |item| {
            let definition = scene.terms.arguments(item).get(1);
            definition.and_then(|&definition| scene.terms.parts(definition, &ENUMERATION)).unwrap_or_default()
        };
        let is_own = |span: Span| span.start <= scene.end_of_program;
        let own: Vec<_> =
            items.iter().filter(|item| is_own(item.0)).flat_map(|item| constants(item.1)).collect();
        items.retain(|&(span, item)| is_own(span) || !constants(item).iter().any(|one| own.contains(&one)));
        let entry = |(_, item): (_, Term)| {
            let terms = &mut *scene.terms;
            let first = terms.arguments(item)[0];
            let name = terms.parts(first, &APPLIED).map_or(first, |parts| parts[0]);
            terms.make(&DECLARED, &[name, item])
        };
        items.into_iter().map(entry).collect()
    }

    fn is_course(&self) -> bool {
        self.scene.system.name == COURSE.name
    }

    fn head(&self) -> Option<Term> {
        self.routine.map(|routine| self.scene.terms.arguments(routine)[0])
    }

    fn declarations(&self, form: &'static Form) -> impl Iterator<Item = (Term, Term)> {
        let terms = &*self.scene.terms;
        let all = self.entries.iter().rev().filter_map(|&entry| terms.parts(entry, &DECLARED));
        all.map(|parts| (parts[0], parts[1])).filter(move |&(_, phrase)| terms.form(phrase) == Some(form))
    }

    fn declared(&self, name: Term, form: &'static Form) -> Option<Term> {
        // Inside an `implement`, its own come later in π and hide those of the `spec`.
        let terms = &*self.scene.terms;
        let is_inside = |phrase| {
            self.scene.phrases.iter().any(|((span, _), &own)| {
                own == phrase && self.implement.is_some_and(|all| all.contains(*span))
            })
        };
        let alike: Vec<_> =
            self.declarations(form).filter(|&(own, _)| own == name).map(|(_, phrase)| phrase).collect();
        let hides = |&&phrase: &&Term| {
            is_inside(phrase)
                && terms.arguments(phrase).last().is_none_or(|&last| terms.form(last) != Some(&ABSTRACT))
        };
        alike.iter().skip(1).find(hides).or(alike.first()).copied()
    }

    /// How often π declares a routine, or else a type.
    fn count(&self, name: Term, is_routine: bool) -> usize {
        let forms: &[&Form] = if is_routine { &[&FUNCTION, &PROCEDURE] } else { &[&DECLARATION] };
        forms.iter().flat_map(|form| self.declarations(form)).filter(|&(own, _)| own == name).count()
    }

    /// None where a `spec`, another file or another type may have the name too.
    fn is_declared_once(&self, name: Term) -> Option<bool> {
        let (terms, rule) = (&*self.scene.terms, self.scene.step.rule.name);
        let forms: &[&Form] = if rule.starts_with("M-") && rule != "M-Spec" {
            &[&FUNCTION, &PROCEDURE]
        } else {
            &[&DECLARATION]
        };
        let has_name = |item: Term| {
            let own = terms.arguments(item)[0];
            terms.parts(own, &APPLIED).map_or(own, |parts| parts[0]) == name
        };
        let program =
            self.scene.phrases.iter().filter(|((span, _), _)| span.start <= self.scene.end_of_program);
        let program: Vec<_> = program.map(|(_, &item)| item).collect();
        let count = program
            .iter()
            .filter(|&&item| terms.form(item).is_some_and(|form| forms.contains(&form)) && has_name(item))
            .count();
        let may_repeat = program.iter().any(|&item| terms.form(item) == Some(&IMPLEMENT))
            || ["copy", "destroy", "empty"].contains(&terms.text(name));
        Some(count == 1).filter(|_| count > 0 && !may_repeat)
    }

    fn enumeration_of(&self, constant: Term) -> Option<Term> {
        let terms = &*self.scene.terms;
        let has_it = |declaration| {
            terms
                .parts(terms.arguments(declaration)[1], &ENUMERATION)
                .is_some_and(|all| all.contains(&constant))
        };
        self.declarations(&DECLARATION).find(|&(_, declaration)| has_it(declaration)).map(|(name, _)| name)
    }

    fn is_free_constant(&self, name: Term) -> bool {
        let terms = &*self.scene.terms;
        let mut pending: Vec<_> =
            self.declarations(&DECLARATION).map(|(_, declaration)| declaration).collect();
        let mut parts =
            std::iter::from_fn(|| pending.pop().inspect(|&part| pending.extend(terms.arguments(part))));
        self.is_course()
            && parts.any(|part| {
                terms.parts(part, &ARRAY).is_some_and(|parts| parts[..parts.len() - 1].contains(&name))
                    || [&BOUNDS, &COMPUTED]
                        .iter()
                        .any(|form| terms.parts(part, form).is_some_and(|bounds| bounds.contains(&name)))
            })
    }

    /// The names in a bound or a range.
    fn names_in(&self, phrase: Term) -> Vec<Term> {
        let terms = &*self.scene.terms;
        match terms.head(phrase) {
            Head::Name(_) => Vec::from_iter(
                terms.text(phrase).starts_with(|first| !"'(".contains(first)).then_some(phrase),
            ),
            _ => terms.arguments(phrase).iter().flat_map(|&part| self.names_in(part)).collect(),
        }
    }

    fn is_constant(&self, name: Term) -> bool {
        self.enumeration_of(name).is_some() || self.is_free_constant(name)
    }

    /// A written type as ⊢_e has it: without synonyms and bounds. What is not followed up becomes `_`.
    fn meaning(&mut self, written: Term, synonyms: usize) -> Term {
        let terms = &*self.scene.terms;
        if terms
            .parts(written, &BOUNDS)
            .is_some_and(|bounds| bounds.iter().any(|&bound| terms.form(bound).is_some()))
        {
            return self.scene.terms.make(&types::INT, &[]);
        }
        if let Some(bounds) = terms.parts(written, &BOUNDS).map(<[_]>::to_vec) {
            let known = bounds.into_iter().find_map(|bound| match self.scene.terms.head(bound) {
                Head::Number(_) => Some(self.scene.terms.make(&types::INT, &[])),
                _ if self.scene.terms.text(bound).starts_with('\'') => {
                    Some(self.scene.terms.make(&types::CHAR, &[]))
                }
                _ => self.enumeration_of(bound),
            });
            return known.unwrap_or(Term::ANY);
        }
        let (form, parts) = (terms.form(written), terms.arguments(written).to_vec());
        let (name, arguments) =
            if form == Some(&APPLIED) { (parts[0], &parts[1..]) } else { (written, &[][..]) };
        if let Some((parameters, definition)) = self.definition(name)
            && self
                .scene
                .terms
                .form(definition)
                .is_none_or(|form| ![&TUPLE, &ENUMERATION, &ABSTRACT].contains(&form))
        {
            let ty = self.scene.terms.substitute(
                definition,
                &Vec::from_iter(parameters.into_iter().zip(arguments.iter().copied())),
            );
            let is_endless = synonyms == 0 || self.reaches(definition, name, MOST_SYNONYMS);
            return if is_endless { Term::ANY } else { self.meaning(ty, synonyms - 1) };
        }
        let basic = Dialect::Course
            .basic_type(self.scene.terms.text(written))
            .filter(|_| self.is_course() && self.definition(name).is_none());
        let Some(form) = basic.or(form) else { return written };
        let (kept, int) = (usize::from(*form == APPLIED), self.scene.terms.make(&types::INT, &[]));
        let is_size = |terms: &Terms, place| {
            *form == ARRAY && place + 1 < parts.len() && terms.form(parts[place]) != Some(&BOUNDS)
        };
        let parts: Vec<_> = parts
            .iter()
            .enumerate()
            .map(|(place, &part)| match () {
                _ if place < kept => part,
                _ if is_size(self.scene.terms, place) => int,
                _ => self.meaning(part, synonyms),
            })
            .collect();
        self.scene.terms.make(form, &parts)
    }

    /// Whether a written type mentions `name`, itself or through so many synonyms.
    fn reaches(&self, written: Term, name: Term, synonyms: usize) -> bool {
        let terms = &*self.scene.terms;
        let synonym = self.definition(written).map(|(_, definition)| definition).filter(|&definition| {
            synonyms > 0
                && terms
                    .form(definition)
                    .is_none_or(|form| ![&TUPLE, &ENUMERATION, &ABSTRACT].contains(&form))
        });
        written == name
            || synonym.is_some_and(|definition| self.reaches(definition, name, synonyms - 1))
            || terms.arguments(written).iter().any(|&part| self.reaches(part, name, synonyms))
    }

    /// The parameters of a declared type, and what follows its `=`.
    fn definition(&self, name: Term) -> Option<(Vec<Term>, Term)> {
        let terms = &*self.scene.terms;
        let parts = terms.arguments(self.declared(name, &DECLARATION)?);
        Some((terms.arguments(parts[0]).iter().skip(1).copied().collect(), parts[1]))
    }

    /// The parameters of a routine and its result, as π_fun and π_proc hold them.
    fn signature(&mut self, name: Term, form: &'static Form) -> Option<Vec<Term>> {
        let written = self.scene.terms.arguments(self.declared(name, form)?)[1..].to_vec();
        let entry = |entry| {
            let mut parts = self.scene.terms.arguments(entry).to_vec();
            let ty = parts.pop().unwrap();
            parts.push(self.meaning(ty, MOST_SYNONYMS));
            self.scene.terms.make(if parts.len() == 2 { &PAIR } else { &TRIPLE }, &parts)
        };
        Some(written.into_iter().map(entry).collect())
    }

    fn variable(&self, name: Term, forms: &[&'static Form]) -> Option<Term> {
        let mut entries = self
            .entries
            .iter()
            .filter_map(|&entry| forms.iter().find_map(|form| self.scene.terms.parts(entry, form)));
        entries.find(|parts| parts[0] == name).map(|parts| parts[1])
    }

    fn is_true(&mut self, condition: Term) -> Option<bool> {
        let (form, parts) =
            (self.scene.terms.form(condition)?, self.scene.terms.arguments(condition).to_vec());
        let is = |own: &'static Form| own == form;
        let has_type = |found: Option<Term>, ty| found.is_some_and(|found| self.scene.agree(found, ty));
        Some(match parts[..] {
            [name, ty] if is(&types::IS_VARIABLE) => has_type(self.variable(name, &[&PAIR, &BOUND_PAIR]), ty),
            [name, ty] if is(&types::IS_BOUND) => has_type(self.variable(name, &[&BOUND_PAIR]), ty),
            [name] if is(&types::IS_FRESH) => {
                self.variable(name, &[&PAIR, &BOUND_PAIR]).is_none() && !self.parameters().contains(&name)
            }
            [name] if is(&types::IS_TYPE_VARIABLE) => self.entries.contains(&name),
            [name] if is(&types::IS_DECLARED) => self.definition(name).is_some(),
            [name] if is(&types::IS_NEW_TYPE) => self.definition(name).is_none(),
            [name] if is(&types::IS_NEW_ROUTINE) => {
                self.declared(name, &FUNCTION).or(self.declared(name, &PROCEDURE)).is_none()
            }
            [name] if is(&types::IS_DECLARED_ONCE) => self.is_declared_once(name)?,
            [name] if is(&types::IS_FREE_CONSTANT) => self.is_free_constant(name),
            [name, ty] if is(&types::IS_CONSTANT_OF) => has_type(self.enumeration_of(name), ty),
            [name, count] if is(&types::ARITY) => {
                self.scene.terms.head(count) == Head::Number(self.definition(name)?.0.len() as i64)
            }
            [names] if is(&types::ARE_DISTINCT) => are_distinct(self.scene.terms.arguments(names)),
            [names] if is(&types::ARE_NOT_BOUNDS) => {
                are_distinct(&[self.scene.terms.arguments(names), &Vec::from_iter(self.bounds())].concat())
            }
            [counter, body] if is(&types::IS_UNASSIGNED) => Some(self.uses(body))
                .filter(|uses| !uses.is_in_doubt)
                .map(|uses| !uses.assigned.contains(&counter))?,
            [statement, sets] if is(&types::WITH_SETS) => self.usage(statement, sets)?,
            [tuple, field, ty] if is(&types::HAS_FIELD) => self.has_field(tuple, field, ty)?,
            [name, ref rest @ ..] if form.pattern.ends_with("π_fun") || form.pattern.ends_with("π_proc") => {
                self.has_routine(form, name, rest)?
            }
            [array, element] if is(&types::IS_ITERABLE) => {
                has_type(self.scene.terms.parts(array, &ARRAY).and_then(<[_]>::last).copied(), element)
            }
            _ => return None,
        })
    }

    fn has_field(&mut self, tuple: Term, field: Term, ty: Term) -> Option<bool> {
        let terms = &*self.scene.terms;
        let applied = terms.parts(tuple, &APPLIED).map_or(vec![tuple], <[_]>::to_vec);
        let Some((parameters, definition)) = self.definition(applied[0]) else { return Some(false) };
        let fields =
            terms.parts(definition, &TUPLE).unwrap_or_default().iter().map(|&field| terms.arguments(field));
        let Some(written) = fields.into_iter().find(|own| own[0] == field).map(|own| own[1]) else {
            return Some(false);
        };
        // A parameter hides any type of its name.
        let unnamed: Vec<_> =
            (0..parameters.len()).map(|place| self.scene.terms.made_up(&format!("${place}"))).collect();
        let pairs = |from: &[Term], to: &[Term]| Vec::from_iter(from.iter().copied().zip(to.iter().copied()));
        let written = self.scene.terms.substitute(written, &pairs(&parameters, &unnamed));
        let general = self.meaning(written, MOST_SYNONYMS);
        let found = self.scene.terms.substitute(general, &pairs(&unnamed, &applied[1..]));
        Some(self.scene.agree(found, ty))
    }

    fn has_routine(&mut self, form: &'static Form, name: Term, rest: &[Term]) -> Option<bool> {
        let kind = if form.pattern.ends_with("π_fun") { &FUNCTION } else { &PROCEDURE };
        let is_plain = self.count(name, true) <= 1 + usize::from(self.implement.is_some())
            && self.scene.terms.text(name) != "destroy"
            && self.scene.terms.text(name) != "copy"
            || self.count(name, true) <= 1;
        let Some(mut signature) = self.signature(name, kind).filter(|_| is_plain) else {
            return is_plain.then_some(false);
        };
        let (terms, result) = (&mut *self.scene.terms, signature.pop_if(|_| *kind == FUNCTION));
        if *form == types::IS_FUNCTION || *form == types::IS_PROCEDURE {
            let parts: Vec<_> = [name, terms.make(&SET, &signature)].into_iter().chain(result).collect();
            let (declared, shown) = (terms.make(form, &parts), terms.make(form, &[&[name], rest].concat()));
            let unprimed = terms.rewrite(shown, &mut Default::default(), 0, &mut |terms, part| {
                (terms.parts(part, &types::PRIMED).map_or(part, |inner| inner[0]), true)
            });
            return Some(self.scene.agree(declared, unprimed));
        }
        let entry = terms.make(if rest.len() == 2 { &PAIR } else { &TRIPLE }, rest);
        let among = if *form == types::IS_RESULT { Vec::from_iter(result) } else { signature };
        let is_hidden = self.variable(rest[rest.len() - 2], &[&PAIR]).is_some();
        Some(!is_hidden && among.into_iter().any(|own| self.scene.agree(own, entry)))
    }

    /// Whether a condition of φ has the right sets, and is true of them.
    fn usage(&self, statement: Term, written: Term) -> Option<bool> {
        let terms = &*self.scene.terms;
        let statements = terms.arguments(self.scene.step.conclusion)[0];
        let mut uses = self.uses(statements);
        self.early_reads(statements, &mut Default::default(), &mut uses.early);
        let names = terms.text(statement).split(' ').filter(|word| word.starts_with(char::is_alphabetic));
        let relations = terms.parts(written, &types::BOTH).map_or(vec![written], <[_]>::to_vec);
        let members = |set| Set::from_iter(terms.arguments(set).iter().copied());
        let sets = relations.iter().flat_map(|&relation| terms.arguments(relation));
        for (name, &set) in names.zip(sets) {
            assert!(terms.form(set).is_some_and(|form| *form == SET || *form == EMPTY_CONTEXT));
            if self.set(name, &uses)? != members(set) {
                self.scene.object(format!("{name} is another set"));
            }
        }
        let holds = |relation| match Vec::from_iter(terms.arguments(relation).iter().map(|&set| members(set)))
            .as_slice()
        {
            [left, right] if terms.form(relation) == Some(&EQUAL) => left == right,
            [left, right] if terms.form(relation) == Some(&types::DISJOINT) => left.is_disjoint(right),
            [own, others @ ..] => others.iter().all(|other| own.is_subset(other)),
            [] => false,
        };
        Some(relations.into_iter().all(holds))
    }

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

    fn proviso(&mut self, proviso: &str, bound: &Bindings) -> bool {
        let (get, terms) = (|name| bound.get(name).unwrap(), &*self.scene.terms);
        let is_named = |name| !self.names_in(get(name)).is_empty();
        match proviso {
            "" | "θ is the type that π gives either or else `ns`" => true,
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
