//! Reads and fits the judgments of a written derivation for a built-in system.
//!
//! The system's own derivation of the goal is the key. A step that the key lacks is matched against its rule.

mod conditions;
mod context;
mod examiner;
mod fitting;
mod key;
mod meanings;
mod notation;
mod reader;
mod scene;
mod step;
mod subjects;
#[cfg(test)]
mod tests;
mod type_names;

use std::collections::BTreeSet;

use context::Contexts;
pub use examiner::{Alternative, Examiner, Phrases, Sort, sign_between};
use key::Key;
pub use key::part;
pub use meanings::Meanings;
pub use notation::{Kind, Notation, Production, SAME};
use reader::Reader;
use rustc_hash::FxHashMap;
pub use scene::{entries, has_part, look_up};
use step::Step;
use type_names::TypeNames;

use crate::derivation::instance::Matcher;
use crate::derivation::{Failure, Form, FormKind, Head, Hole, Mode, Recorder, Rule, Term, Terms};
use crate::limits::guard;
use crate::source::{Lexeme, Passage, Refusal, Sources, Span};
use crate::system::marker::{Anatomy, Claim, Fit, Inference, Marker, Misfit, Next, Question, Scope};
use crate::system::{Action, Outcome, System, Verdict};
use crate::text::{Ink, Text, quoted, visible};

/// In bytes, for a term in a sentence and for each stretch of source in it.
const LONGEST_TOLD: usize = 120;
const LONGEST_QUOTED: usize = 50;

struct Examination {
    system: &'static System,
    examiner: &'static Examiner,
    notation: &'static Notation,
    rules: Vec<&'static Rule>,
    recorder: Recorder,
    key: Key,
    /// The key's root, with its results open unless the question sets them.
    goal: Term,
    is_evaluation: bool,
    contexts: Contexts,
    type_names: TypeNames,
    reader: Reader,
    shown: FxHashMap<Term, Term>,
}

pub fn marker(examiner: &'static Examiner, question: Question) -> Result<Box<dyn Marker>, Box<Outcome>> {
    Ok(Box::new(examination(examiner, question)?))
}

fn examination(examiner: &'static Examiner, question: Question) -> Result<Examination, Box<Outcome>> {
    let Question { system, request, selection } = question;
    let name = request.map_or("", |own| own.name);
    let refused =
        |message: String| Box::new(Outcome::refused(Some(system), name, Refusal::Unreadable(message)));
    let request = request.ok_or_else(|| {
        refused("a built-in system needs the goal: name a program, or an expression with `-e`".to_owned())
    })?;
    let (mut outcome, evaluates) = (system.judge_alone(request), request.action != Action::Check);
    let is_reached = !evaluates || outcome.results.output.is_some();
    let root = outcome.derivation.select(selection).map_err(refused)?;
    let Some(root) = root.filter(|_| is_reached && outcome.verdict != Verdict::Limit) else {
        return Err(Box::new(outcome));
    };
    let notation = examiner.evaluation.filter(|_| evaluates).unwrap_or(examiner.typing);
    let mut key = guard(|| Key::new(system, examiner, notation, &mut outcome.derivation, root))
        .map_err(|limit| refused(limit.message))?;
    let is_wanted = |mode| {
        mode == if evaluates { Mode::Evaluating } else { Mode::Typing }
            || mode == Mode::Unifying && request.unify
    };
    let rules = system
        .calculus
        .groups
        .iter()
        .filter(|group| is_wanted(group.mode))
        .flat_map(|group| group.all())
        .collect();

    let (mut contexts, terms) = (Contexts::default(), &outcome.derivation.terms);
    let all = key.meanings.all().filter(|&own| terms.form(own) == Some(notation.context));
    let all = BTreeSet::from_iter(all);
    all.iter().for_each(|&context| contexts.add(terms, context));
    let entries: Vec<_> =
        all.iter().filter_map(|&context| terms.arguments(context).get(1).copied()).collect();
    let type_names = TypeNames::new(&mut outcome.derivation, &mut key, &entries);

    let is_whole = outcome.derivation.root == Some(root);
    let mut recorder = Recorder::after(outcome.derivation);
    let has_type = is_whole && !evaluates && request.phrase.is_some_and(|phrase| phrase.against.is_some());
    let goal = if has_type {
        with_open_gaps(&mut recorder.terms, key.root)
    } else {
        opened(&mut recorder.terms, key.root)
    };
    Ok(Examination {
        system,
        examiner,
        notation,
        rules,
        recorder,
        key,
        goal,
        is_evaluation: evaluates,
        contexts,
        type_names,
        reader: Reader::default(),
        shown: FxHashMap::default(),
    })
}

fn term(claim: Claim) -> Term {
    Term::at(claim.0 as usize)
}

fn claim(term: Term) -> Claim {
    Claim(term.index() as u32)
}

/// The judgment with a change to each of its parts.
fn changed(
    terms: &mut Terms,
    judgment: Term,
    mut change: impl FnMut(&mut Terms, Hole, Term) -> Term,
) -> Term {
    let Some(form) = terms.form(judgment).filter(|_| judgment != Term::ANY) else { return judgment };
    let parts: Vec<_> = form
        .holes()
        .zip(terms.arguments(judgment).to_vec())
        .map(|(hole, part)| change(terms, hole, part))
        .collect();
    terms.make(form, &parts)
}

fn is_result(hole: Hole) -> bool {
    matches!(hole, Hole::Output | Hole::OutputContext)
}

fn opened(terms: &mut Terms, judgment: Term) -> Term {
    changed(terms, judgment, |_, hole, part| if is_result(hole) { Term::ANY } else { part })
}

/// Only the results that the checker has not found are open.
fn with_open_gaps(terms: &mut Terms, judgment: Term) -> Term {
    changed(terms, judgment, |terms, hole, part| match hole {
        Hole::Output if !terms.has_unknown(part) => part,
        _ if is_result(hole) => Term::ANY,
        _ => part,
    })
}

impl Examination {
    /// As the system itself would record it.
    fn spelled(&mut self, term: Term) -> Term {
        let spellings = &self.key.meanings.spellings;
        let respell =
            &mut |_: &mut Terms, part| spellings.get(&part).map_or((part, true), |&own| (own, false));
        self.recorder.terms.rewrite(term, &mut self.shown, 0, respell)
    }

    /// With `subject` in the place of its own.
    fn spelled_judgment(&mut self, judgment: Term, subject: Term) -> Term {
        let parts = self.recorder.terms.arguments(judgment).to_vec();
        let mut parts = Vec::from_iter(parts.into_iter().map(|part| self.spelled(part))).into_iter();
        changed(&mut self.recorder.terms, judgment, |_, hole, own| {
            Some(subject)
                .filter(|_| hole == Hole::Subject)
                .into_iter()
                .chain(parts.next())
                .next()
                .unwrap_or(own)
        })
    }

    fn in_words(&mut self, term: Term) -> String {
        let subject_of = |own: Term| self.key.meanings.subjects.get(&own).copied();
        let subject = part(&self.recorder.terms, term, Hole::Subject);
        let spelled = match (subject, subject_of(term)) {
            (Some(own), _) => self.spelled_judgment(term, subject_of(own).unwrap_or(own)),
            (None, Some(phrase)) if !self.key.meanings.spellings.contains_key(&term) => phrase,
            _ => self.spelled(term),
        };
        let (terms, mut text) = (&self.recorder.terms, Text::default());
        let special = &mut |part, text: &mut Text| {
            match terms.head(part) {
                Head::Quote(span) => {
                    let line =
                        self.recorder.sources.slice(span).split_whitespace().collect::<Vec<_>>().join(" ");
                    let shown = &line[..line.floor_char_boundary(LONGEST_QUOTED)];
                    text.push(&(visible(shown) + if shown.len() < line.len() { "…" } else { "" }), Ink::Code);
                }
                Head::Form(Form { kind: FormKind::Context { .. }, .. }) => text.push("…", Ink::Word),
                Head::MadeUp(_) => text.push(&self.recorder.sources.unused_name(terms.text(part)), Ink::Code),
                _ if part == Term::ANY => text.push("?", Ink::Word),
                _ => return false,
            }
            true
        };
        match terms.form(spelled).map(|form| form.kind) {
            Some(FormKind::Named { .. }) => terms.write_out(spelled, LONGEST_TOLD, &mut text, special),
            _ => _ = terms.write(spelled, LONGEST_TOLD, &mut text, special),
        }
        text.plain().to_owned()
    }
}

impl Marker for Examination {
    fn recorder(&mut self) -> &mut Recorder {
        &mut self.recorder
    }

    fn into_recorder(self: Box<Self>) -> Recorder {
        self.recorder
    }

    fn rules(&self) -> Vec<&'static Rule> {
        self.rules.clone()
    }

    fn has_sign(&self, sign: &str) -> bool {
        sign == ";"
    }

    fn is_keyword(&self, word: &str) -> bool {
        let sources = Sources::new("", word, 1);
        let is_whole =
            |&(span, lexeme): &(Span, Lexeme)| lexeme == Lexeme::Keyword && span.len() == word.len();
        let productions = self.notation.productions.iter().copied().flatten();
        (self.system.lexemes)(sources.program()).iter().any(is_whole)
            || productions.into_iter().any(|production| production.is_just(word))
    }

    fn define(&mut self, name: &str, phrase: Passage) -> Result<(), Box<Failure>> {
        self.reader.define(name, phrase);
        Ok(())
    }

    fn read(&mut self, judgment: Passage) -> Result<Claim, Box<Failure>> {
        let (judgment, _) = self.judgment(judgment)?;
        Ok(claim(judgment))
    }

    fn place(&mut self, judgment: Passage, part: usize, detail: Claim) -> Option<(Span, Option<Span>)> {
        let (read, places) = self.judgment(judgment).ok()?;
        let whole = *places.get(part)?;
        let mut found = self.reader.places_of(term(detail)).filter(|&own| whole.contains(own));
        let is_whole = self.recorder.terms.arguments(read)[part] == term(detail);
        let only = found.next().filter(|&first| found.all(|own| own.contains(first)));
        Some((whole, only.or(is_whole.then_some(whole))))
    }

    fn anything(&mut self) -> Claim {
        claim(Term::ANY)
    }

    fn with_open_results(&mut self, judgment: Claim) -> Claim {
        claim(opened(&mut self.recorder.terms, term(judgment)))
    }

    fn is_complete(&self, judgment: Claim) -> bool {
        !self.recorder.terms.has_any(term(judgment))
    }

    fn agree(&mut self, first: Claim, second: Claim) -> bool {
        Matcher(&self.recorder.terms).agree(term(first), term(second))
    }

    fn fit(&mut self, step: Inference) -> Result<Fit, Misfit> {
        let step = Step::from(step);
        let mut fit = self.fitted(&step).or_else(|misfit| {
            // The order of entries is free. Reading has seen to that only for the contexts that the key has.
            if matches!(misfit, Misfit::Conclusion | Misfit::Premises) && self.needs_alignment(&step) {
                let aligned = self.with_aligned_contexts(&step);
                return self.fitted(&aligned).map_err(|_| misfit);
            }
            Err(misfit)
        })?;
        fit.conditions.iter_mut().for_each(|own| own.judgment = self.spelled(own.judgment));
        Ok(fit)
    }

    fn needed(&mut self, step: Inference, premise: Option<usize>) -> Option<Claim> {
        let needed = match premise {
            Some(index) => self.needed_premise(step.into(), index),
            None => self.needed_conclusion(step.into()),
        };
        needed.map(claim)
    }

    fn next(&mut self, previous: Option<Claim>) -> Next {
        previous.map_or(Next::Derivation(claim(self.goal)), |_| Next::Nothing)
    }

    fn scope_of_root(&self) -> Scope {
        self.key.root_scope
    }

    fn scope_of_premises(&mut self, conclusion: Claim, scope: Scope) -> Scope {
        self.key.scope_of_premises(&self.recorder.terms, term(conclusion), scope)
    }

    fn is_given(&mut self, name: Claim, judgment: Claim) -> bool {
        let inputs = opened(&mut self.recorder.terms, term(judgment));
        has_part(&self.recorder.terms, inputs, |part| part == term(name))
    }

    fn refutation(&mut self, root: Claim, _: Claim, _: bool) -> Option<String> {
        if let Some(error) = &self.key.refutation {
            return Some(format!("the goal has no derivation: {error}"));
        }

        // A program has one value. But a closure's code may have names that a translation made up.
        let terms = &self.recorder.terms;
        let [written, checked] =
            [term(root), self.key.root].map(|judgment| part(terms, judgment, Hole::Output));
        let is_closure =
            |part| terms.form(part).is_some_and(|form| matches!(form.kind, FormKind::Named { .. }));
        let value = checked.filter(|&value| {
            self.is_evaluation && written != checked && !has_part(terms, value, is_closure)
        })?;
        Some(format!("the program gives {}", quoted(&self.in_words(value))))
    }

    fn anatomy(&mut self, whole: Claim) -> Anatomy {
        let (terms, whole) = (&self.recorder.terms, term(whole));
        match terms.form(whole) {
            Some(form) if form == self.notation.context && terms.has_any(whole) => Anatomy::Atom,
            Some(form) if form == self.notation.context || form == self.notation.empty => {
                Anatomy::Context(entries(terms, whole).into_iter().rev().map(claim).collect())
            }
            // Only a whole phrase has a text to be shown by.
            Some(form)
                if !self.key.meanings.subjects.contains_key(&whole)
                    && !self.key.meanings.is_phrase(terms, whole) =>
            {
                Anatomy::Compound(
                    std::ptr::from_ref(form).addr() as u64,
                    terms.arguments(whole).iter().copied().map(claim).collect(),
                )
            }
            _ => Anatomy::Atom,
        }
    }

    fn words(&mut self, own: Claim) -> String {
        self.in_words(term(own))
    }

    fn shown(&mut self, judgment: Claim, span: Span) -> (Term, Span) {
        let subject = part(&self.recorder.terms, term(judgment), Hole::Subject).unwrap_or(Term::ANY);
        let subject = self.key.meanings.subjects.get(&subject).copied().unwrap_or(subject);
        let (subject, span) = match self.recorder.terms.head(subject) {
            Head::Quote(own) if own.start < self.recorder.sources.judged().base => (Term::HERE, own),
            _ => (subject, span),
        };
        (self.spelled_judgment(term(judgment), subject), span)
    }
}
