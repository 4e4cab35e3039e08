//! Contexts as they are typed: `G[x |-> int]`, `pi + {(x, int)}`, or just `x: int, y: bool`.

use std::hash::BuildHasher;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::notation::{is_spelling, outermost};
use super::reader::{Miss, Read};
use super::{Examination, Kind, changed, entries};
use crate::derivation::{Failure, FormKind, Hole, Term, Terms};
use crate::system::marker::Scope;
use crate::text::{in_ascii, quoted};

/// The contexts of the key.
#[derive(Default)]
pub struct Contexts {
    digests: FxHashMap<Term, u64>,
    by_digest: FxHashMap<u64, Vec<Term>>,
    pub entries: FxHashSet<Term>,
}

impl Contexts {
    /// Each comes after the one that it extends.
    pub fn add(&mut self, terms: &Terms, context: Term) {
        let digest = self.digest(terms, context);
        self.by_digest.entry(digest).or_default().push(context);
        self.entries.extend(terms.arguments(context).get(1));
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
            usual
                .iter()
                .copied()
                .find(|&other| is_context(terms, other) && visible(terms, other) == bindings)
                .unwrap_or(own)
        })
    }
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
