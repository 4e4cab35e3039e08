//! Reads the rules, abbreviations and entry points of a frame by its grammar.

mod binders;
mod compile;
mod flow;
mod indices;
mod pattern;
mod scopes;

pub use binders::{BoundName, Renaming};
use compile::Compiler;
pub use flow::subject;
pub use pattern::{Index, MetaId, Metas, Pattern, Premise, Range, Rule, Segment, bits};
pub use scopes::Path;

use super::frame::{self, Purpose, Snippet};
use super::grammar::{Grammar, Metavariable, Role, SortId};
use super::parse::{Dialect, Parsed, Parser, PremiseKind, Refusal, Start, Tree, Written};
use super::shape::Shape;
use super::{Checked, markup, refuse};
use crate::derivation::Failure;
use crate::limits::MAX_PREMISES;
use crate::source::Sources;

const PREMISE_KINDS: [PremiseKind; 3] = [PremiseKind::Judgment, PremiseKind::Arithmetic, PremiseKind::Other];

pub struct Reader<'a> {
    grammar: &'a Grammar,
    sources: &'a Sources,
    parser: Parser,
    tree: Tree,
    /// What each abbreviation means. A metavariable's number is that of its part.
    pub meanings: Vec<Pattern>,
    pub warnings: Vec<Failure>,
}

/// A rule in notation.
pub struct Printed {
    pub premises: Vec<String>,
    pub conclusion: String,
}

/// The goal that a program stands for.
pub struct Entry {
    pub purpose: Purpose,
    pub sort: SortId,
    /// Its conclusion is the goal, and its first metavariable the program.
    pub goal: Rule,
    /// Likewise: its conclusion is what a sequence of steps must end in.
    pub until: Option<Rule>,
}

impl<'a> Reader<'a> {
    pub fn new(grammar: &'a Grammar, sources: &'a Sources) -> Checked<Self> {
        let starts = PREMISE_KINDS.map(Start::Premise).into_iter().chain([Start::Judgment]);
        let parser =
            Parser::new(grammar, Dialect::Rule, starts.chain(grammar.named_sorts().map(Start::Phrase)));
        let mut reader = Self {
            grammar,
            sources,
            parser,
            tree: Tree::default(),
            meanings: Vec::new(),
            warnings: Vec::new(),
        };
        for abbreviation in &grammar.abbreviations {
            let (text, span) = (&abbreviation.meaning, abbreviation.meaning.span());
            let root = reader.parse(abbreviation.sort.map_or(Start::Judgment, Start::Phrase), text)?.root;
            let mut compiler = reader.compiler();
            abbreviation
                .parts
                .iter()
                .try_for_each(|part| compiler.meta(part.clone(), false, span).map(drop))?;
            let meaning = compiler.pattern(root)?;
            let mut size = 0;
            meaning.walk(&mut |_| size += 1);
            if compiler.metas.len() > abbreviation.parts.len() || meaning.has_call() || size > 100 {
                return refuse(
                    span,
                    "after `means` stands a short phrase, with only the metavariables from before it",
                );
            }
            reader.meanings.push(meaning);
        }
        Ok(reader)
    }

    fn compiler(&self) -> Compiler<'_> {
        Compiler::new(self.grammar, self.sources, &self.tree, &self.meanings)
    }

    fn parse(&mut self, start: Start, text: &Snippet) -> Checked<Parsed> {
        self.parser.parse(self.grammar, start, text.into(), &mut self.tree).map_err(|refusal| refusal.failure)
    }

    fn premise(&mut self, text: &Snippet) -> Checked<Parsed> {
        let mut furthest: Option<Refusal> = None;
        for kind in PREMISE_KINDS {
            match self.parser.parse(self.grammar, Start::Premise(kind), text.into(), &mut self.tree) {
                Ok(parsed) => return Ok(parsed),
                Err(refusal) if refusal.is_ambiguous => return Err(refusal.failure),
                Err(refusal) => {
                    furthest =
                        Some(furthest.into_iter().fold(refusal, |own, earlier| earlier.or_further(own)))
                }
            }
        }
        let Refusal { failure, could_end, .. } = furthest.expect("there are kinds of premises");
        let could_end = could_end || text.text.matches('⊢').count() + text.text.matches("|-").count() > 1;
        let is_arithmetic =
            failure.span.is_some_and(|span| ["+", "-", "*"].contains(&self.sources.slice(span)));
        let failure =
            failure.help_if(is_arithmetic, "arithmetic is a premise of its own, as in `n' = n + 1`");
        let is_cut_short = failure.span.is_some_and(|span| span.is_empty());
        Err(Box::new(
            failure.help_if(
                could_end || is_cut_short,
                "two blanks or more part premises, and one blank does not",
            ),
        ))
    }

    pub fn rule(&mut self, declared: &frame::Rule) -> Checked<(Rule, Printed)> {
        if let Some(premise) = declared.premises.get(MAX_PREMISES) {
            return refuse(premise.span(), format!("a rule has at most {MAX_PREMISES} premises"));
        }
        let premises =
            declared.premises.iter().map(|text| self.premise(text)).collect::<Checked<Vec<_>>>()?;
        let conclusion = self.parse(Start::Judgment, &declared.conclusion)?;
        let mut compiler = self.compiler();
        compiler.find_families(conclusion.root, false)?;
        premises.iter().try_for_each(|premise| compiler.find_families(premise.root, true))?;
        let whole = compiler.pattern(conclusion.root)?;
        let patterns =
            premises.iter().map(|premise| compiler.premise(premise.root)).collect::<Checked<_>>()?;
        let Compiler { metas, places, warnings, .. } = compiler;
        let rule = flow::rule(self.grammar, metas, patterns, whole);
        self.warnings.extend(warnings);
        self.warnings.extend(flow::slips(self.grammar, self.sources, &rule, &places));
        self.warnings.extend(flow::unbound_substitution(self.grammar, &rule, &places));
        let in_notation = |(parsed, premise): (&Parsed, &Premise)| self.markup(parsed, premise.judgment);
        let premises = premises.iter().zip(&rule.premises).map(in_notation).collect();
        let printed = Printed { premises, conclusion: self.markup(&conclusion, Some(rule.judgment)) };
        Ok((rule, printed))
    }

    /// The author's tokens and blanks, typeset.
    fn markup(&self, parsed: &Parsed, judgment: Option<usize>) -> String {
        let (mut text, mut end) = (markup::Writer::default(), None);
        let judgment = judgment.map(|own| &self.grammar.judgments[own]);
        for (span, written) in self.parser.written(parsed) {
            text.blank_if(end.replace(span.end).is_some_and(|end| end < span.start));
            let own = self.sources.slice(span);
            match written {
                Written::Code(shown) => text.code(shown),
                Written::Sign(shown) => text.sign_of(self.grammar, judgment, shown),
                Written::Other if own.starts_with(char::is_alphabetic) => {
                    text.metavariable(&compile::metavariable(self.grammar, own))
                }
                Written::Other if own.starts_with('?') => text.sign("_"),
                Written::Other => text.code(own),
            }
        }
        text.finish()
    }

    pub fn entry(&mut self, declared: &frame::Entry) -> Checked<Entry> {
        let (grammar, subject) = (self.grammar, &declared.subject);
        let written = Metavariable::read(&subject.text, &grammar.stems);
        let Some((written, _)) = written.filter(|(_, length)| *length == subject.text.len()) else {
            return refuse(subject.span(), "one declared metavariable stands here, for the whole program");
        };
        let sort = written.sort;
        let root = self.parse(Start::Judgment, &declared.goal)?.root;
        let mut compiler = self.compiler();
        compiler.meta(written, false, subject.span())?;
        let conclusion = compiler.pattern(root)?;
        if conclusion.metas() & 1 == 0 {
            return refuse(declared.goal.span(), format!("this goal does not mention `{}`", subject.text));
        } else if conclusion.has_call() || compiler.metas.iter().any(|own| own.is_family) {
            return refuse(declared.goal.span(), "a goal is written in the grammar alone");
        }
        let goal = flow::rule(grammar, compiler.metas, Vec::new(), conclusion);
        let judgment = &grammar.judgments[goal.judgment];
        if declared.purpose == Purpose::Step && grammar.transitions(goal.judgment).is_none() {
            let failure = Failure::new(declared.goal.span(), "a step must give what the next one takes");
            let label = "this needs `gives`, as in `judgment e → e'  gives e'`";
            return Err(Box::new(failure.related(judgment.span, label)));
        }
        let until = match &declared.until {
            Some(text) if declared.purpose != Purpose::Step => {
                return refuse(text.span(), "only `step` has `until`");
            }
            Some(text) => {
                let own = judgment.sorts_in(Role::Subject).find(|&own| !grammar.sorts[own].stems.is_empty());
                let root = self.parse(Start::Phrase(own.unwrap_or(sort)), text)?.root;
                let mut compiler = self.compiler();
                compiler.find_families(root, false)?;
                let end = Pattern::Node(Shape::Tuple, vec![compiler.pattern(root)?]);
                Some(flow::rule(grammar, compiler.metas, Vec::new(), end))
            }
            None => None,
        };
        Ok(Entry { purpose: declared.purpose, sort, goal, until })
    }
}
