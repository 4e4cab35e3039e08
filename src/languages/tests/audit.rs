//! Reads a derivation as a strict examiner would, with no help from the checker that made it.

use std::cell::RefCell;
use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::derivation::instance::{Bindings, Matcher, Step};
use crate::derivation::{
    self, Application, Derivation, Form, FormKind, Head, Hole, NodeId, Proviso, ProvisoDecider, ProvisoRole,
    Rule, Statement, Status, Term, Terms,
};
use crate::document::{Code, Problem};
use crate::languages::marking::{self, Examiner, Meanings, Phrases, Sort};

use crate::limits::deep;
use crate::source::{Sources, Span};
use crate::system::{Outcome, System};
use crate::text::{Ink, Text};

/// Bytes of a subject or a term that are printed in full here. No format prints as many.
const LONGEST: usize = 300;

/// What the audit asks of a language beyond what its examiner tells.
pub struct Auditor {
    pub examiner: &'static Examiner,
    /// `None` for a side condition that takes more to decide than its step shows.
    pub is_true: fn(&mut Scene, Term) -> Option<bool>,
    /// For the provisos in words, if the examiner leaves them to the checker.
    pub proviso: Option<fn(&mut Scene, &str, &Bindings) -> bool>,
}

/// The step that a side condition or a proviso belongs to.
pub struct Scene<'a> {
    pub system: &'static System,
    pub terms: &'a mut Terms,
    pub phrases: &'a Phrases,
    pub step: &'a Step,
    pub span: Span,
    /// Other files come after this.
    pub end_of_program: u32,
    objections: RefCell<Vec<String>>,
}

struct Audit<'a> {
    system: &'static System,
    auditor: &'static Auditor,
    derivation: &'a mut Derivation,
    meanings: Meanings,
    faults: BTreeSet<String>,
}

impl Auditor {
    fn allows(&self, scene: &mut Scene, proviso: Proviso, bound: &Bindings) -> bool {
        let (calculus, conclusion) = (scene.system.calculus, scene.step.conclusion);
        if let Some(audit) = self.proviso {
            return proviso.role != ProvisoRole::Printed
                || audit(scene, &calculus.spell(proviso.text), bound);
        }

        let is_judgment = |&&(number, _): &&(u8, Term)| scene.step.rule.decider(number).is_none();
        let premises =
            &Vec::from_iter(scene.step.premises.iter().filter(is_judgment).map(|&(_, premise)| premise));
        let terms = &mut *scene.terms;
        let scene = &mut derivation::Scene {
            calculus,
            terms,
            bound,
            conclusion,
            premises,
            usual: None,
            usual_premises: &[],
        };
        match proviso.decider {
            ProvisoDecider::Code(decide) => decide(scene) != Some(false),
            ProvisoDecider::NewName(metavariable) => scene.is_new(metavariable) != Some(false),
            ProvisoDecider::Formula | ProvisoDecider::Checker => true,
        }
    }
}

impl Scene<'_> {
    /// For a fault that is one whether or not its condition is shown as holding.
    pub fn object(&self, fault: String) {
        self.objections.borrow_mut().push(fault);
    }

    pub fn agree(&self, first: Term, second: Term) -> bool {
        Matcher(self.terms).agree(first, second)
    }

    /// The entries of a context, the latest first.
    pub fn entries(&self, context: Term) -> Vec<Term> {
        marking::entries(self.terms, context)
    }

    /// The entries that `later` has after those of `earlier`, in order.
    pub fn added(&self, earlier: Term, later: Term) -> Option<Vec<Term>> {
        let mut added = self.entries(later).strip_suffix(&self.entries(earlier)[..])?.to_vec();
        added.reverse();
        Some(added)
    }

    pub fn look_up(&self, context: Term, name: Term) -> Option<Term> {
        marking::look_up(self.terms, context, name)
    }

    /// `Γ(x) = v`
    pub fn gives(&self, context: Term, name: Term, value: Term) -> Option<bool> {
        match self.look_up(context, name) {
            Some(found) if self.terms.has_unknown(found) => None,
            found => Some(found.is_some_and(|found| self.agree(found, value))),
        }
    }
}

pub fn are_distinct(terms: &[Term]) -> bool {
    terms.iter().collect::<FxHashSet<_>>().len() == terms.len()
}

/// What is wrong with the steps that hold, and with the ones that a report shows.
pub fn faults(outcome: &mut Outcome) -> BTreeSet<String> {
    let (system, subjects) = (outcome.system, printed_subjects(outcome));
    let auditor = super::auditor(system);
    let derivation = &mut outcome.derivation;
    let meanings = Meanings::new(system, auditor.examiner, None, derivation);
    let explained =
        Problem::all(derivation).filter_map(|problem| derivation.application_as_typed(problem.conclusion?));
    let holding = derivation.node_ids().filter(|&id| derivation.node(id).status == Status::Holds);
    let steps: Vec<_> = holding.filter_map(|id| derivation.step(id)).chain(explained).collect();
    let mut audit = Audit { system, auditor, derivation, meanings, faults: BTreeSet::new() };
    let mut seen = FxHashSet::default();
    for application in steps {
        let step = audit.step(&application);
        if seen.insert((step.rule, step.conclusion, step.premises.clone())) {
            audit.examine(&application, &step);
            audit.compare_spellings(&application);
        }
    }
    subjects.into_iter().for_each(|(text, id)| audit.read_back(&text, id));
    audit.faults
}

/// Each subject that is short enough, as it is printed.
fn printed_subjects(outcome: &Outcome) -> FxHashMap<String, NodeId> {
    let (derivation, code) = (&outcome.derivation, Code::new(outcome));
    let printed = |id| {
        let node = derivation.node(id);
        let is_printed = derivation.form(id)?.kind != FormKind::Program && node.span.len() <= LONGEST;
        let subject =
            derivation.part(id, Hole::Subject).filter(|_| is_printed && Some(id) != derivation.root)?;
        let mut text = Text::default();
        derivation.terms.write(subject, 2 * LONGEST, &mut text, &mut |part, text| {
            let span = match derivation.terms.head(part) {
                Head::Quote(span) => span,
                _ if part == Term::HERE => node.span,
                _ => return false,
            };
            text.append(&code.shortened(span, LONGEST).0);
            true
        });
        let is_whole = text.runs().all(|run| run.style.ink != Ink::Word || !run.text.contains('…'));
        // Xi's 2⁶³ can be written only after a minus sign.
        let is_writable = !text.plain().contains("<U+") && text.plain() != "9223372036854775808";
        (is_whole && is_writable).then(|| (text.plain().to_owned(), id))
    };
    derivation.node_ids().filter_map(printed).collect()
}

impl Audit<'_> {
    fn terms(&mut self) -> &mut Terms {
        &mut self.derivation.terms
    }

    fn resolve(&mut self, term: Term) -> Term {
        self.meanings.of(self.derivation, term)
    }

    fn judgment(&mut self, statement: Statement) -> Term {
        let node = *self.derivation.node(statement.node);
        let Some(form) = self.derivation.form(statement.node) else { return Term::ANY };
        let mut parts = self.terms().arguments(node.judgment).to_vec();
        for (part, hole) in parts.iter_mut().zip(form.holes()) {
            *part = statement.part(hole, *part);
            if *part == Term::HERE {
                *part = self.terms().quote(node.span);
            } else if hole == Hole::Context && statement.as_typed.is_some() {
                *part = self.without_made_up_names(*part);
            } else if node.status == Status::Failed
                && self.terms().text(*part).contains(['k', '…'])
                && matches!(self.terms().head(*part), Head::Notation(_))
            {
                *part = Term::ANY;
            }
        }
        let judgment = self.terms().make(form, &parts);
        self.resolve(judgment)
    }

    /// Those of one translation. A report's legend leaves them out.
    fn without_made_up_names(&mut self, context: Term) -> Term {
        let terms = self.terms();
        let (Some(form), &[earlier, entry]) = (terms.form(context), terms.arguments(context)) else {
            return context;
        };
        let earlier = deep(|| self.without_made_up_names(earlier));
        if self.terms().has_made_up_name(entry) {
            earlier
        } else {
            self.terms().make(form, &[earlier, entry])
        }
    }

    fn step(&mut self, application: &Application) -> Step {
        let premises =
            application.premises.iter().map(|&(number, premise)| (number, self.judgment(premise))).collect();
        let is_unfinished = self.derivation.node(application.conclusion.node).status != Status::Holds
            && self.system.evaluates;
        Step {
            rule: application.rule,
            conclusion: self.judgment(application.conclusion),
            premises,
            is_unfinished,
        }
    }

    fn examine(&mut self, application: &Application, step: &Step) {
        let conclusion = *self.derivation.node(application.conclusion.node);
        let conditions = application
            .premises
            .iter()
            .map(|(_, premise)| *self.derivation.node(premise.node))
            .zip(&step.premises);
        let conditions: Vec<_> = conditions
            .filter(|(node, _)| node.rule.is_none())
            .map(|(node, &(_, term))| (node.status, term))
            .collect();
        let stated = step.premises.iter().map(|&(number, premise)| {
            // A condition of φ goes on to write out its sets.
            let is_spelled_out =
                self.derivation.terms.form(premise) == Some(&super::ddlang::auditor::WITH_SETS);
            (number, if is_spelled_out { self.derivation.terms.arguments(premise)[0] } else { premise })
        });
        let instance = Step { premises: stated.collect(), ..*step }
            .instance(&self.derivation.terms, self.system.calculus);
        let end_of_program = self.derivation.sources.program().span().end;
        let (system, terms, phrases) = (self.system, &mut self.derivation.terms, &self.meanings.phrases);
        let (scene, mut wrong) = (
            &mut Scene {
                end_of_program,
                system,
                terms,
                phrases,
                step,
                span: conclusion.span,
                objections: RefCell::default(),
            },
            Vec::new(),
        );
        match instance {
            Err(mismatch) => wrong.push(format!("{mismatch:?}")),
            Ok(instance) if conclusion.status == Status::Holds => {
                let provisos = instance.open_provisos.iter().copied();
                wrong.extend(
                    provisos
                        .filter(|&proviso| !self.auditor.allows(scene, proviso, &instance.bindings))
                        .map(|proviso| format!("not {}", proviso.text)),
                );
            }
            Ok(_) => {}
        }
        for (status, condition) in conditions {
            let is_judgment =
                scene.terms.form(condition).is_none_or(|form| form.holes().any(|hole| hole == Hole::Subject));
            let truth = if is_judgment { None } else { (self.auditor.is_true)(scene, condition) };
            if status != Status::Skipped && truth == Some(status != Status::Holds) {
                wrong.push(format!("{} is not {status:?}", scene.terms.show(condition)));
            }
        }
        wrong.extend(scene.objections.take());
        wrong.into_iter().for_each(|fault| self.report(step.rule, &fault, step));
    }

    fn report(&mut self, rule: &Rule, fault: &str, step: &Step) {
        let judgments = step.premises.iter().map(|&(_, premise)| premise).chain([step.conclusion]);
        let shown: Vec<_> = judgments.map(|judgment| self.spelled(judgment)).collect();
        self.faults.insert(format!(
            "{} {}: {fault}\n    {}",
            self.system.name,
            rule.name,
            shown.join("\n    ")
        ));
    }

    /// As a tree prints it, with a number for each short name.
    fn spelled(&self, term: Term) -> String {
        let (terms, mut text) = (&self.derivation.terms, Text::default());
        terms.write(term, LONGEST, &mut text, &mut |part, text| {
            let name =
                terms.form(part).and_then(Form::letter).map(|letter| format!("{letter}{}", part.index()));
            name.inspect(|name| text.push(name, Ink::Word)).is_some()
        });
        text.plain().to_owned()
    }

    /// Of the types, values and names of one step, no two may print alike.
    fn compare_spellings(&mut self, application: &Application) {
        let nodes =
            application.premises.iter().map(|(_, premise)| premise.node).chain([application.conclusion.node]);
        let parts = nodes.flat_map(|id| {
            let has_list =
                self.derivation.form(id).is_some_and(|form| form.holes().any(|hole| hole == Hole::List));
            let all = self.derivation.terms.arguments(self.derivation.node(id).judgment).iter().copied();
            let subject = self.derivation.part(id, Hole::Subject).filter(|_| !has_list);
            all.filter(move |&part| Some(part) != subject)
        });
        let (mut pending, mut seen, mut spellings) =
            (parts.collect::<Vec<_>>(), FxHashSet::default(), FxHashMap::default());
        while let Some(term) = pending.pop() {
            let spelling = self.spelled(term);
            if !seen.insert(term) || spelling.contains('…') {
                continue;
            }
            let (form, meaning) = (self.terms().form(term), self.resolve(term));
            if form.is_some_and(|form| form.letter().is_none() && form.kind != FormKind::Rounded) {
                pending.extend(self.terms().arguments(term));
            }
            // The middle of a list has no meaning of its own, and only names and whole values are compared.
            let is_whole = !spelling.contains([',', ';'])
                || spelling.ends_with([')', ']', '}']) && spelling.starts_with(['(', '[', '{']);
            let other = *spellings.entry(spelling.clone()).or_insert(meaning);
            if is_whole && !Matcher(self.terms()).agree(other, meaning) {
                self.faults.insert(format!(
                    "{} {}: two things print as {spelling}",
                    self.system.name, application.rule.name
                ));
            }
        }
    }

    fn read_back(&mut self, printed: &str, id: NodeId) {
        let (form, judgment) = (self.derivation.form(id).unwrap(), self.judgment(Statement::of(id)));
        let place = form.holes().position(|hole| hole == Hole::Subject).unwrap();
        let sort @ Sort(before, after) = (self.auditor.examiner.sort)(form, place);
        // No program can write a made-up name, so both sides get one that it can.
        let writable = |name: &str| name.replace("$list", "madeUp").replace("$u", "madeUp");
        let (text, terms) = (writable(printed), &mut self.derivation.terms);
        let expected = terms.rewrite(
            terms.arguments(judgment)[place],
            &mut FxHashMap::default(),
            0,
            &mut |terms, part| match terms.head(part) {
                Head::MadeUp(_) => (terms.name("madeUp"), false),
                _ => (part, true),
            },
        );
        // What a declaration says can depend on the others.
        let others =
            if after.is_empty() && before == "\n" { &*self.derivation.sources.program().text } else { "" };
        let (program, mut phrases) =
            (Sources::new("", &format!("{before}{text}{after}\n{others}"), 1), Phrases::default());
        let _ = (self.auditor.examiner.read)(self.system, program.program(), terms, &mut phrases);
        let span = Span::new(before.len() as u32, (before.len() + text.len()) as u32);
        if phrases.get(&(span, sort)) != Some(&expected) {
            self.faults.insert(format!("{}: `{printed}` does not read back", self.system.name));
        }
    }
}
