//! Writes judgments, with named contexts and elided subjects.

use rustc_hash::FxHashMap;

use super::figure::rule_name;
use super::names::{Definition, Names, extension};
use super::{Code, Figure, Legend, Numbering, Step};
use crate::derivation::{Derivation, FormKind, Head, Hole, NodeId, Segment, Shared, Term};
use crate::source::Span;
use crate::text::{Ink, Text, append_notation, visible};

/// Characters of source text in a judgment.
const SUBJECT_BUDGET: usize = 40;
/// Characters of source text inside a side condition, inside a translation, and in a legend.
const QUOTE_BUDGET: usize = 26;
const TRANSLATED_QUOTE_BUDGET: usize = 17;
const DEFINED_QUOTE_BUDGET: usize = 90;
/// Bytes of any other part of a judgment.
const PART_BUDGET: usize = 110;
const TRANSLATION_BUDGET: usize = 90;
const DEFINITION_BUDGET: usize = 600;
/// The latest entries of a context, which a report always shows.
const RECENT_ENTRIES: usize = 4;
/// How far back a report looks for the entries that its judgments mention.
const SEARCHED_ENTRIES: usize = 500;

pub struct Scribe<'a> {
    derivation: &'a Derivation,
    code: &'a Code<'a>,
    names: Names,
    /// What stands in place of the types and values that an exercise asks for.
    pub cover: FxHashMap<Term, Text>,
}

impl<'a> Scribe<'a> {
    /// For the judgments of these nodes and their `legend`, or, unless `in_full`, their `abridged_legend`.
    pub fn new(
        derivation: &'a Derivation,
        code: &'a Code<'a>,
        nodes: impl IntoIterator<Item = NodeId>,
        in_full: bool,
        numbering: &mut Numbering,
    ) -> Self {
        let judgments = nodes.into_iter().map(|id| derivation.node(id).judgment).collect();
        let names = Names::new(&derivation.terms, judgments, in_full, numbering);
        Self { derivation, code, names, cover: FxHashMap::default() }
    }

    pub fn figure(&self, shared: Vec<Shared>) -> Figure {
        let step =
            |entry: Shared| Step { reached: entry.premises, folded: entry.folded, ..self.step(entry.node) };
        Figure { steps: shared.into_iter().map(step).collect() }
    }

    fn step(&self, id: NodeId) -> Step {
        self.step_with(id, |_, part| part)
    }

    /// For a report: a translation with a made-up name in it gives way to what was typed.
    pub fn step_as_typed(&self, id: NodeId) -> Step {
        let derivation = self.derivation;
        let typed = derivation.typed_above(id).and_then(|above| derivation.part(above, Hole::Context));
        self.step_with(id, |hole, part| match hole {
            Hole::Subject if derivation.terms.has_made_up_name(part) => Term::HERE,
            Hole::Context => typed.unwrap_or(part),
            _ => part,
        })
    }

    fn step_with(&self, id: NodeId, replace: impl Fn(Hole, Term) -> Term) -> Step {
        let node = self.derivation.node(id);
        let (judgment, is_elided) = self.judgment(id, replace);
        Step {
            rule: node.rule,
            name: node.rule.map(rule_name).unwrap_or_default(),
            status: node.status,
            is_landmark: self.derivation.form(id).is_some_and(|form| form.kind == FormKind::Landmark),
            line: is_elided.then(|| self.derivation.sources.file(node.span).line_of(node.span.start)),
            span: node.span,
            node: Some(id),
            ..Step::leaf(judgment.compact())
        }
    }

    /// The judgment, and whether its subject is elided.
    fn judgment(&self, id: NodeId, replace: impl Fn(Hole, Term) -> Term) -> (Text, bool) {
        let judgment = self.derivation.node(id).judgment;
        let form = self.derivation.form(id).filter(|form| form.holes().any(|hole| hole == Hole::Subject));
        let Some(form) = form else { return (self.term(judgment, 2 * PART_BUDGET), false) };
        let mut arguments = self.derivation.terms.arguments(judgment).iter().copied();
        let (mut text, mut is_elided) = (Text::default(), false);
        for segment in form.segments() {
            match segment {
                Segment::Notation { markup, in_code } => append_notation(&mut text, markup, in_code),
                Segment::Hole(hole) => match arguments
                    .next()
                    .map_or(Term::UNKNOWN, |part| replace(hole, part))
                {
                    _ if hole == Hole::Hidden => {}
                    Term::HERE if form.kind == FormKind::Program => text.append(&self.program_name()),
                    Term::HERE => {
                        let subject = self.code.whole(self.derivation.node(id).span, SUBJECT_BUDGET);
                        is_elided = subject.is_none();
                        text.append(&subject.unwrap_or_else(|| self.elided_subject(id)));
                    }
                    term if hole == Hole::Subject => text.append(&self.term(term, TRANSLATION_BUDGET)),
                    term => {
                        let is_output = matches!(hole, Hole::Output | Hole::OutputContext);
                        text.append(&self.term(term, PART_BUDGET).restyled(|style| style.output = is_output));
                    }
                },
            }
        }
        (text, is_elided)
    }

    fn program_name(&self) -> Text {
        let path = &self.derivation.sources.program().name;
        let name = path.rsplit(['/', '\\']).next().filter(|name| name.chars().count() <= SUBJECT_BUDGET);
        Text::new(&visible(name.unwrap_or("…")), Ink::Code)
    }

    fn elided_subject(&self, mut id: NodeId) -> Text {
        let derivation = self.derivation;
        let span = derivation.node(id).span;
        let span_of = |id| derivation.node(id).span;
        let mut premises = derivation.premises(id);
        // A step that only changes the mode or the type has the parts of the one above it.
        for _ in 0..3 {
            let mut above = premises.iter().map(|premise| premise.node);
            let Some(same) =
                above.find(|&above| span_of(above) == span && derivation.node(above).rule.is_some())
            else {
                break;
            };
            id = same;
            premises = derivation.premises(id);
        }
        let phrases = premises.iter().map(|premise| premise.node).filter(|&id| derivation.has_subject(id));
        let mut parts: Vec<Span> = phrases.map(span_of).collect();
        parts.retain(|&part| span.contains(part) && part != span && !part.is_empty());
        parts.sort_unstable();
        parts.dedup_by(|later, earlier| later.start < earlier.end);
        if parts.is_empty() { self.heading(span) } else { self.code.elided(span, &parts, SUBJECT_BUDGET) }
    }

    /// The start of a phrase that has no parts to leave out.
    fn heading(&self, span: Span) -> Text {
        let first_line = self.derivation.sources.file(span).first_line_of(span);
        match self.code.whole(first_line, SUBJECT_BUDGET) {
            Some(text) if text.plain().ends_with('{') => text.with("…", Ink::Word).with("}", Ink::Code),
            Some(text) => text.with(" …", Ink::Word),
            None => self.code.clipped(span, SUBJECT_BUDGET),
        }
    }

    pub fn term(&self, term: Term, budget: usize) -> Text {
        let mut text = Text::default();
        self.derivation
            .terms
            .write(term, budget, &mut text, &mut |part, text| self.special(part, budget, text));
        text
    }

    fn special(&self, term: Term, budget: usize, text: &mut Text) -> bool {
        if let Some(name) = self.cover.get(&term).or_else(|| self.names.get(term)) {
            text.append(name);
        } else if let Head::Quote(span) = self.derivation.terms.head(term) {
            let budget = match budget {
                DEFINITION_BUDGET => DEFINED_QUOTE_BUDGET,
                TRANSLATION_BUDGET => TRANSLATED_QUOTE_BUDGET,
                _ => QUOTE_BUDGET,
            };
            text.append(&self.code.clipped(span, budget));
        } else {
            return false;
        }
        true
    }

    /// Defines each context as an extension of the nearest one that has a name.
    pub fn legend(&self) -> Legend {
        self.define_all(|context| {
            let (entries, earlier) = self.entries(context, usize::MAX);
            (earlier, entries.into_iter().map(|entry| self.term(entry, DEFINITION_BUDGET)).collect())
        })
    }

    /// Keeps of each context its latest entries, and those whose names are `mentioned`.
    pub fn abridged_legend(&self, mentioned: &dyn Fn(&str) -> bool) -> Legend {
        let terms = &self.derivation.terms;
        self.define_all(|context| {
            let (entries, earlier) = self.entries(context, SEARCHED_ENTRIES);
            let mut items = Vec::new();
            for (index, &entry) in entries.iter().enumerate() {
                let name = terms.arguments(entry).first().copied().unwrap_or(entry);
                if matches!(terms.head(name), Head::MadeUp(_)) && terms.text(name) != "_" {
                    continue;
                } else if entries.len() - index <= RECENT_ENTRIES || mentioned(terms.text(name)) {
                    items.push(self.term(entry, DEFINITION_BUDGET));
                } else if items.last() != Some(&gap()) {
                    items.push(gap());
                }
            }
            (earlier, items)
        })
    }

    /// The entries that a context adds, and the context that it adds them to.
    fn entries(&self, mut context: Term, most: usize) -> (Vec<Term>, Term) {
        let mut entries = Vec::new();
        while let Some((earlier, entry)) = extension(&self.derivation.terms, context)
            && entries.len() < most
            && (entries.is_empty() || self.names.get(context).is_none())
        {
            entries.push(entry);
            context = earlier;
        }
        entries.reverse();
        (entries, context)
    }

    fn define_all(&self, parts_of_context: impl Fn(Term) -> (Term, Vec<Text>)) -> Legend {
        let terms = &self.derivation.terms;
        let define = |&term: &Term| {
            let mut meaning = Text::default();
            if extension(terms, term).is_some() {
                let (earlier, entries) = parts_of_context(term);
                meaning = self.extended(term, earlier, entries);
            } else {
                terms.write_out(term, DEFINITION_BUDGET, &mut meaning, &mut |part, text| {
                    self.special(part, DEFINITION_BUDGET, text)
                });
            }
            Definition { name: self.names.get(term).cloned().unwrap_or_default(), meaning }
        };
        Legend(self.names.terms.iter().map(define).collect())
    }

    /// `earlier` with more entries, in the notation of `context`. An empty context is left out.
    fn extended(&self, context: Term, earlier: Term, entries: Vec<Text>) -> Text {
        let terms = &self.derivation.terms;
        let pattern = |term| terms.form(term).map_or("", |form| form.pattern);
        let base = match self.names.get(earlier) {
            None if extension(terms, earlier).is_some() => Some(gap()),
            None if pattern(earlier) == "∅" && !entries.is_empty() => None,
            _ => Some(self.term(earlier, DEFINITION_BUDGET)),
        };
        let bracketed = |text: Text, entry| text.with("[", Ink::Word).then(&entry).with("]", Ink::Word);
        match pattern(context).ends_with(']') {
            true => entries.into_iter().fold(base.unwrap_or_default(), bracketed),
            false => Text::join(base.into_iter().chain(entries), ", "),
        }
    }
}

fn gap() -> Text {
    Text::new("…", Ink::Word)
}
