//! Contexts as they are typed: `G[x |-> int]`, `pi + {(x, int)}`, or just `x: int, y: bool`.

use std::hash::BuildHasher;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::notation::{is_spelling, outermost};
use super::reader::{Miss, Read};
use super::step::Step;
use super::{Examination, Kind, changed, entries, part};
use crate::derivation::{Failure, Form, FormKind, Hole, Term, Terms};
use crate::system::marker::Scope;
use crate::text::{in_ascii, quoted};

/// Of the contexts before it in a step, so many are tried as the one that a context extends.
const MOST_BASES: usize = 3;
const MOST_ALIGNED_PREMISES: usize = 200;
/// Of the contexts with one latest entry, so many are compared with the environment of a closure.
const MOST_ALIKE: usize = 50;

/// The contexts of the key.
#[derive(Default)]
pub struct Contexts {
    digests: FxHashMap<Term, u64>,
    by_digest: FxHashMap<u64, Vec<Term>>,
    by_latest_entry: FxHashMap<Term, Vec<Term>>,
}

impl Contexts {
    /// Each comes after the one that it extends.
    pub fn add(&mut self, terms: &Terms, context: Term) {
        let digest = self.digest(terms, context);
        self.by_digest.entry(digest).or_default().push(context);
        self.by_latest_entry.entry(terms.arguments(context)[1]).or_default().push(context);
    }

    fn has(&self, context: Term) -> bool {
        let alike = self.digests.get(&context).and_then(|digest| self.by_digest.get(digest));
        alike.is_some_and(|alike| alike.contains(&context))
    }

    /// The one with the same visible entries as the environment of a written closure, which may leave out hidden ones.
    pub fn of_closure(&self, terms: &Terms, written: Term) -> Term {
        let alike = terms.arguments(written).get(1).and_then(|latest| self.by_latest_entry.get(latest));
        let Some(alike) = alike.filter(|_| !self.has(written)) else { return written };
        let bindings = visible(terms, written);
        alike
            .iter()
            .copied()
            .take(MOST_ALIKE)
            .find(|&other| visible(terms, other) == bindings)
            .unwrap_or(written)
    }

    /// The same for any order of the entries.
    fn digest(&mut self, terms: &Terms, context: Term) -> u64 {
        let &[earlier, entry] = terms.arguments(context) else { return 0 };
        let own = FxBuildHasher.hash_one(entry);
        let digest =
            self.digests.get(&earlier).unwrap_or(&0).wrapping_add(own.wrapping_mul(own.rotate_left(29)));
        *self.digests.entry(context).or_insert(digest)
    }
}

impl Examination {
    pub(super) fn context(&mut self, range: Range<usize>) -> Read {
        let (reader, empty) = (&self.reader, self.recorder.terms.make(self.notation.empty, &[]));
        let outer: Vec<_> = outermost(&reader.tokens, range.clone()).collect();
        let is_empty = |word| word == "∅" || in_ascii(word) == in_ascii(self.notation.empty.pattern);
        if range.is_empty() || range.len() == 1 && is_empty(reader.text(range.start)) {
            return Ok(empty);
        }
        // The groups of entries at its end, from the last.
        let (mut groups, mut rest) = (Vec::new(), &outer[..]);
        while let [before @ .., opening] = rest
            && ["[", "{"].contains(&reader.text(*opening))
            && reader.tokens[*opening].next > opening + 1
        {
            groups.push(opening + 1..reader.tokens[*opening].next - 1);
            rest = before
                .split_last()
                .filter(|&(&last, _)| is_spelling(reader.text(last), "∪"))
                .map_or(before, |(_, own)| own);
        }
        let (base, listed) = match rest {
            [] | [_] if !groups.is_empty() => {
                (range.start..rest.first().map_or(range.start, |&own| reader.tokens[own].next), groups)
            }
            &[name, comma, ..] if reader.text(comma) == "," && comma == name + 1 && self.is_context(name) => {
                (name..comma, std::iter::once(comma + 1..range.end).collect())
            }
            _ => (range.start..range.start, vec![range.clone()]),
        };
        let mut context = self.parsed(Kind::Context, 0, base)?;
        for group in listed.into_iter().rev() {
            let entries = self
                .list(Kind::Entry, 0, ",", group, false)
                .map_err(|miss| if range.len() == 1 { self.undefined(&range) } else { miss })?;
            context = entries.into_iter().fold(context, |own, entry| self.extended(own, entry));
        }
        Ok(context)
    }

    /// A context is a map, so one that has the entries of one of the key's is that, in whatever order it is written.
    fn extended(&mut self, earlier: Term, entry: Term) -> Term {
        let (terms, known) = (&mut self.recorder.terms, &mut self.contexts);
        let context = terms.make(self.notation.context, &[earlier, entry]);
        let digest = known.digest(terms, context);
        let alike = known
            .by_digest
            .get(&digest)
            .filter(|own| !own.contains(&context) && !terms.has_any(context))
            .into_iter()
            .flatten();
        alike.copied().find(|&own| visible(terms, own) == visible(terms, context)).unwrap_or(context)
    }

    /// A lone name may also be an entry, as a type variable is.
    fn is_context(&mut self, name: usize) -> bool {
        self.reader.text(name) == "?"
            || self.reader.definition(name).is_some()
            || self.parsed(Kind::Entry, 0, name..name + 1).is_err()
    }

    fn undefined(&self, name: &Range<usize>) -> Miss {
        let text = self.reader.text(name.start);
        let failure = Failure::new(self.reader.span(name), format!("{} is not defined", quoted(text)))
            .label("a context is needed here");
        let help = format!("write the context out, or name it before the derivation: `def {text} = …;`");
        Miss { failure: Rc::new(failure.help(help)), progress: 1 }
    }

    /// With the key's contexts for this subject, where those only differ by order or by hidden entries.
    pub(super) fn in_usual_contexts(&mut self, judgment: Term) -> Term {
        let terms = &mut self.recorder.terms;
        let (steps, _) = self.key.steps_on(terms, judgment, Scope::ANYWHERE);
        let usual: Vec<_> = steps.iter().flat_map(|step| terms.arguments(step.conclusion)).copied().collect();
        let is_context = |terms: &Terms, own: Term| terms.form(own) == Some(self.notation.context);
        changed(terms, judgment, |terms, hole: Hole, own| {
            if !hole.is_context() || !is_context(terms, own) || terms.has_any(own) || usual.contains(&own) {
                return own;
            }
            let bindings = visible(terms, own);
            // A module may declare a name again, and then its context is another one than that of its clients.
            let count = self.contexts.has(own).then(|| count_declarations(terms, own));
            let is_same = |&other: &Term| {
                is_context(terms, other)
                    && visible(terms, other) == bindings
                    && count.is_none_or(|count| count == count_declarations(terms, other))
            };
            usual.iter().copied().find(is_same).unwrap_or(own)
        })
    }

    /// Whether a step has a context that the key lacks, and is small enough for its contexts to be aligned.
    pub(super) fn needs_alignment(&self, step: &Step) -> bool {
        let (terms, known) = (&self.recorder.terms, &self.contexts);
        let is_strange = |&part: &Term| terms.form(part) == Some(self.notation.context) && !known.has(part);
        let mut judgments = step.premises.iter().chain([&step.conclusion]);
        step.premises.len() <= MOST_ALIGNED_PREMISES
            && judgments.any(|&judgment| terms.arguments(judgment).iter().any(is_strange))
    }

    /// The step with each context restated as an earlier one of the step and further entries, as rules write them.
    pub(super) fn with_aligned_contexts(&mut self, step: &Step) -> Step {
        let (form, terms) = (self.notation.context, &mut self.recorder.terms);
        let mut earlier = Vec::from_iter(part(terms, step.conclusion, Hole::Context));
        let mut align = |judgment| {
            changed(terms, judgment, |terms, hole, context| {
                if !hole.is_context() || terms.form(context) != Some(form) || terms.has_any(context) {
                    return context;
                }
                let restated = earlier.iter().rev().take(MOST_BASES).chain(earlier.first());
                let restated = restated.filter_map(|&base| as_extension_of(terms, form, base, context));
                let aligned =
                    restated.min_by_key(|&(added, _)| added).map_or(context, |(_, aligned)| aligned);
                earlier.extend((earlier.last() != Some(&aligned)).then_some(aligned));
                aligned
            })
        };
        let premises = step.premises.iter().copied().map(&mut align).collect();
        Step { premises, conclusion: align(step.conclusion), ..*step }
    }
}

/// A context with the same visible entries that extends `base`, after how many entries it adds.
fn as_extension_of(
    terms: &mut Terms,
    form: &'static Form,
    base: Term,
    context: Term,
) -> Option<(usize, Term)> {
    let (known, wanted) = (visible(terms, base), visible(terms, context));
    let mut added = entries(terms, context);
    added.retain(|entry| wanted.contains(entry) && !known.contains(entry));
    let extended = added.iter().rev().fold(base, |earlier, &entry| terms.make(form, &[earlier, entry]));
    (!terms.has_any(base) && visible(terms, extended) == wanted).then_some((added.len(), extended))
}

fn count_declarations(terms: &Terms, context: Term) -> usize {
    let is_declaration =
        |&entry: &Term| terms.form(entry).is_some_and(|form| form.kind == FormKind::Declaration);
    entries(terms, context).into_iter().filter(is_declaration).count()
}

/// The entries that no later one hides.
fn visible(terms: &Terms, context: Term) -> FxHashSet<Term> {
    // A type and a routine can have one name, so a declaration hides nothing.
    let name = |entry: Term| match (terms.form(entry), terms.arguments(entry)) {
        (Some(form), &[name, ..]) if form.kind != FormKind::Declaration => (Some(form), name),
        (form, _) => (form, entry),
    };
    let latest: FxHashMap<_, _> =
        entries(terms, context).into_iter().rev().map(|entry| (name(entry), entry)).collect();
    latest.into_values().collect()
}
