//! Writes judgments, with named contexts and elided subjects.

use rustc_hash::FxHashMap;

use super::elision::TermElider;
use super::figure::rule_name;
use super::names::{Definition, Names, extension};
use super::{Code, Figure, Legend, Numbering, Step};
use crate::derivation::{Derivation, FormKind, Head, Hole, NodeId, Segment, Shared, Statement, Status, Term};
use crate::text::{Ink, Text, append_notation, visible, with_commas};

/// How long the parts of a judgment may get.
#[derive(Clone, Copy)]
pub struct Budget {
    /// In bytes.
    term: usize,
    /// In characters, for each stretch of source text in the term.
    quote: usize,
    /// Whether a longer stretch is left out whole.
    is_tight: bool,
}

impl Budget {
    const SUBJECT: usize = 32;
    /// In characters, for the parts of a structural judgment: a subject that the listing has, and any other part.
    const LISTED_TERM: usize = 48;
    const WHOLE_TERM: usize = 110;
    const FILE_NAME: usize = 40;
    const PART: Self = Self { term: 110, quote: 22, is_tight: false };
    pub const CONDITION: Self = Self { term: 220, ..Self::PART };
    /// Tried in turn.
    const TRANSLATIONS: [Self; 3] = [
        Self { term: 90, quote: 14, is_tight: false },
        Self { term: 70, quote: 10, is_tight: true },
        Self { term: 44, quote: 10, is_tight: true },
    ];
    /// Characters from which a translation is long.
    const TRANSLATED: usize = 70;
    const DEFINITION: Self = Self { term: 600, quote: 84, is_tight: false };
}

/// The latest entries of a context, which a report always shows.
const RECENT_ENTRIES: usize = 4;
/// How far back a report looks for the entries that its judgments mention.
const SEARCHED_ENTRIES: usize = 500;

/// What a lecturer leaves out of the judgments on the board.
#[derive(Clone, Copy, Default)]
pub struct Omissions {
    pub contexts: bool,
    /// Contexts, if there is only one.
    pub constant_context: bool,
    pub labels: bool,
}

/// The judgments that a scribe will write.
#[derive(Default)]
pub struct Cast {
    pub in_figure: Vec<NodeId>,
    pub in_explanations: Vec<NodeId>,
    pub omissions: Omissions,
}

pub struct Scribe<'a> {
    derivation: &'a Derivation,
    code: &'a Code<'a>,
    names: Names,
    elider: TermElider,
    hides_contexts: bool,
    hides_labels: bool,
    /// The one context of the figure, if its judgments leave it out.
    constant_context: Option<Term>,
    /// What stands in place of the types and values that an exercise asks for.
    pub cover: FxHashMap<Term, Text>,
}

impl<'a> Scribe<'a> {
    /// Without a figure, only an `abridged_legend` is possible.
    pub fn new(
        derivation: &'a Derivation,
        code: &'a Code<'a>,
        cast: Cast,
        numbering: &mut Numbering,
    ) -> Self {
        let Cast { in_figure, in_explanations, omissions } = cast;
        let constant_context = only_context(derivation, &in_figure).filter(|_| omissions.constant_context);
        let hides_contexts = omissions.contexts || constant_context.is_some();
        let judgment = |&id: &NodeId| derivation.node(id).judgment;
        let mut shown: Vec<_> = in_explanations.iter().map(judgment).chain(constant_context).collect();
        for id in &in_figure {
            match hides_contexts && derivation.part(*id, Hole::Subject).is_some() {
                true => shown.extend(
                    derivation.parts(*id).filter(|(hole, _)| !hole.is_context()).map(|(_, part)| part),
                ),
                false => shown.push(judgment(id)),
            }
        }
        let is_phrase = |&&id: &&NodeId| {
            derivation.form(id).is_none_or(|form| form.kind != FormKind::Program && !form.is_structural)
        };
        if in_figure.is_empty() {
            code.announce(
                in_explanations.iter().filter(is_phrase).map(|&id| derivation.node(id).span).collect(),
            );
        }
        let only = only_context(derivation, in_figure.iter().chain(&in_explanations));
        let names = Names::new(&derivation.terms, shown, only, !in_figure.is_empty(), numbering);
        let (hides_labels, cover) = (omissions.labels, FxHashMap::default());
        Self {
            derivation,
            code,
            names,
            elider: TermElider::default(),
            hides_contexts,
            hides_labels,
            constant_context,
            cover,
        }
    }

    pub fn figure(&self, shared: Vec<Shared>) -> Figure {
        let step = |entry: Shared| {
            if let Some(count) = entry.run {
                return Step::leaf(Text::new(
                    &format!("({} premises that hold)", with_commas(count)),
                    Ink::Aside,
                ));
            }
            let mut step = self.step(entry.node, self.hides_contexts, |_, part| part);
            if self.hides_labels && step.status == Status::Holds {
                step.name = Text::default();
            }
            Step { premises: entry.premises, folded: entry.folded, ..step }
        };
        Figure { steps: shared.into_iter().map(step).collect(), ..Figure::default() }
    }

    /// The name of the context that the figure leaves out.
    pub fn constant_context(&self) -> Option<Text> {
        self.constant_context.map(|context| self.term(context, Budget::PART))
    }

    pub fn step_of(&self, statement: Statement) -> Step {
        self.step(statement.node, false, |hole, part| statement.part(hole, part))
    }

    fn step(&self, id: NodeId, hides_contexts: bool, replace: impl Fn(Hole, Term) -> Term) -> Step {
        let node = self.derivation.node(id);
        let (judgment, is_elided) = self.judgment(id, hides_contexts, replace);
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
    fn judgment(
        &self,
        id: NodeId,
        hides_contexts: bool,
        replace: impl Fn(Hole, Term) -> Term,
    ) -> (Text, bool) {
        let node = self.derivation.node(id);
        let form = self.derivation.form(id).filter(|form| form.holes().any(|hole| hole == Hole::Subject));
        let Some(form) = form else { return (self.term(node.judgment, Budget::CONDITION), false) };
        let mut parts = self.derivation.parts(id).filter(|(hole, _)| !(hides_contexts && hole.is_context()));
        let segments =
            if hides_contexts { form.segments_without_contexts() } else { form.segments().collect() };
        let (mut text, mut is_elided) = (Text::default(), false);
        for segment in segments {
            let hole = match segment {
                Segment::Hole(hole) => hole,
                Segment::Notation { markup, in_code } => {
                    append_notation(&mut text, markup, in_code);
                    continue;
                }
            };
            match parts.next().map_or(Term::UNKNOWN, |(_, part)| replace(hole, part)) {
                _ if hole == Hole::Hidden => {}
                term if form.is_structural && !hole.is_context() => {
                    let is_listed = hole == Hole::Subject && self.derivation.has_subject(id);
                    let (part, has_holes) = self.abridged(term, is_listed, hole != Hole::Subject);
                    is_elided |= is_listed && has_holes;
                    text.append(&part.restyled(|style| style.output = hole == Hole::Output));
                }
                Term::HERE if form.kind == FormKind::Program => text.append(&self.program_name()),
                Term::HERE => {
                    let subject;
                    (subject, is_elided) = self.code.shortened(node.span, Budget::SUBJECT);
                    text.append(&subject);
                }
                term if hole == Hole::Subject => text.append(&self.translation(term)),
                term => {
                    let is_output = matches!(hole, Hole::Output | Hole::OutputContext);
                    text.append(&self.term(term, Budget::PART).restyled(|style| style.output = is_output));
                }
            }
        }
        (text, is_elided)
    }

    /// A part of a structural judgment, and whether anything is left out. An exercise blanks nothing in a subject.
    fn abridged(&self, term: Term, is_listed: bool, is_covered: bool) -> (Text, bool) {
        let (terms, mut text) = (&self.derivation.terms, Text::default());
        let budget = if is_listed { Budget::LISTED_TERM } else { Budget::WHOLE_TERM };
        let holes = self.elider.holes(terms, term, budget);
        let is_whole = terms.write(term, 3 * budget, &mut text, &mut |part, text| {
            let own = self.cover.get(&part).filter(|_| is_covered).or_else(|| self.names.get(part));
            own.cloned().or_else(|| holes.contains(&part).then(gap)).inspect(|own| text.append(own)).is_some()
        });
        (text, !is_whole || !holes.is_empty())
    }

    fn translation(&self, term: Term) -> Text {
        let mut text = Text::default();
        for budget in Budget::TRANSLATIONS {
            text = self.term(term, budget);
            if text.length() <= Budget::TRANSLATED {
                break;
            }
        }
        text
    }

    fn program_name(&self) -> Text {
        let path = &self.derivation.sources.program().name;
        let name = path.rsplit(['/', '\\']).next().filter(|name| name.chars().count() <= Budget::FILE_NAME);
        Text::new(&visible(name.unwrap_or("…")), Ink::Code)
    }

    pub fn term(&self, term: Term, budget: Budget) -> Text {
        let mut text = Text::default();
        let mut special = |part, text: &mut Text| self.special(part, budget, text);
        self.derivation.terms.write(term, budget.term, &mut text, &mut special);
        text
    }

    fn special(&self, term: Term, budget: Budget, text: &mut Text) -> bool {
        if let Some(name) = self.cover.get(&term).or_else(|| self.names.get(term)) {
            text.append(name);
        } else if let Head::Quote(span) = self.derivation.terms.head(term) {
            text.append(&if budget.is_tight {
                self.code.glimpse(span, budget.quote)
            } else {
                self.code.shortened(span, budget.quote).0
            });
        } else {
            return false;
        }
        true
    }

    /// Defines each context as an extension of the nearest one that has a name.
    pub fn legend(&self) -> Legend {
        self.define_all(|context| {
            let (entries, earlier) = self.entries(context, usize::MAX);
            (earlier, entries.into_iter().map(|entry| self.term(entry, Budget::DEFINITION)).collect())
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
                if matches!(terms.head(name), Head::MadeUp(_)) && !mentioned(terms.text(name)) {
                    continue;
                } else if entries.len() - index <= RECENT_ENTRIES || mentioned(terms.text(name)) {
                    items.push(self.term(entry, Budget::DEFINITION));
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
            } else if let Some(FormKind::Defined { meaning: markup }) = terms.form(term).map(|form| form.kind)
            {
                append_notation(&mut meaning, markup, false);
            } else {
                terms.write_out(term, Budget::DEFINITION.term, &mut meaning, &mut |part, text| {
                    self.special(part, Budget::DEFINITION, text)
                });
            }
            Definition { name: self.names.get(term).cloned().unwrap_or_default(), meaning }
        };
        Legend(self.names.terms.iter().map(define).collect())
    }

    /// `earlier` with more entries, in the notation of `context`. An empty context is left out.
    fn extended(&self, context: Term, earlier: Term, entries: Vec<Text>) -> Text {
        let terms = &self.derivation.terms;
        let form = terms.form(context).expect("a context has a form");
        let (opening, closing) = form.pattern["$0".len()..].split_once("$0").expect("it has two parts");
        let is_empty = terms.form(earlier).is_some_and(|form| form.pattern == "∅") && !entries.is_empty();
        let (base, opening) = match self.names.get(earlier) {
            None if extension(terms, earlier).is_some() => (gap(), opening),
            None if is_empty => (Text::default(), opening.trim_start_matches(" ∪ ").trim_start_matches(", ")),
            _ => (self.term(earlier, Budget::DEFINITION), opening),
        };
        if entries.is_empty() {
            return base;
        }
        base.with(opening, Ink::Word).then(&Text::join(entries, form.separator)).with(closing, Ink::Word)
    }
}

/// The context of these judgments, if they all have the same.
fn only_context<'n>(derivation: &Derivation, nodes: impl IntoIterator<Item = &'n NodeId>) -> Option<Term> {
    let parts = nodes.into_iter().flat_map(|&id| derivation.parts(id));
    let mut contexts = parts.filter(|(hole, _)| hole.is_context()).map(|(_, context)| context);
    contexts.next().filter(|&first| contexts.all(|context| context == first))
}

fn gap() -> Text {
    Text::new("…", Ink::Word)
}
