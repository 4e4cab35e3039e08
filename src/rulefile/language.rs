//! A rule file, read and ready to judge with.

use std::sync::OnceLock;

use super::frame::{Frame, Purpose};
use super::grammar::{self, Grammar, Judgment, Role, Sorts};
use super::parse::{Dialect, Parsed, Parser, Refusal, Start, Tree};
use super::rules::{self, Entry, Pattern, Rule};
use super::search::{Bindings, Store, Term};
use super::shape::Shape;
use super::sheet;
use super::tell::Forms;
use crate::derivation::{self, Failure};
use crate::limits::MAX_RULE_ERRORS;
use crate::source::{Passage, Sources, Span};
use crate::system::{Action, Spelling};

pub struct Language {
    pub grammar: Grammar,
    pub rules: Vec<Rule>,
    /// The same rules, as a derivation records them.
    pub declared: Vec<&'static derivation::Rule>,
    /// By rule, if it looks like a slip: what to tell whoever uses it.
    pub warnings: Vec<Option<&'static str>>,
    /// The sorts of the names that a rule can make up.
    pub made_names: Sorts,
    /// The phrases for which a verdict can depend on how they spell a bound name.
    pub spelled_binders: Vec<Shape>,
    pub meanings: Vec<Pattern>,
    pub entries: Vec<Entry>,
    forms: Forms,
    typed_forms: OnceLock<Forms>,
    /// These four are by judgment.
    pub rules_of: Vec<Vec<usize>>,
    /// Two equal goals must not share a proof if it has a fresh name.
    pub makes_names: Vec<bool>,
    pub is_transition: Vec<bool>,
    pub steps_rules: Vec<&'static derivation::Rule>,
    goal_parser: OnceLock<Parser>,
    program_parsers: Vec<OnceLock<Parser>>,
}

impl Language {
    /// `None` if there is an error among the `failures`. Each rule can have one.
    pub fn new(frame: &Frame, sources: &Sources, failures: &mut Vec<Failure>) -> Option<Self> {
        let grammar = grammar::declare(frame, sources).map_err(|failure| failures.push(*failure)).ok()?;
        if grammar.judgments.is_empty() {
            let place = frame.rules.first().map_or(Span::default(), |rule| rule.conclusion.span());
            let failure = Failure::new(place, "this rule file declares no judgment");
            failures.push(
                failure.help("write the form of each before its rules, as in `judgment Γ ⊢ e : τ  gives τ`"),
            );
            return None;
        }
        let mut reader =
            rules::Reader::new(&grammar, sources).map_err(|failure| failures.push(*failure)).ok()?;
        let (mut rules, mut declared, mut warnings) = (Vec::new(), Vec::new(), Vec::new());
        for written in &frame.rules {
            let earlier = reader.warnings.len();
            match reader.rule(written) {
                Ok((rule, printed)) => {
                    declared.push(sheet::declared(&grammar, written, &rule, printed));
                    rules.push(rule);
                    warnings.push(
                        reader
                            .warnings
                            .get(earlier)
                            .map(|slip| warning_in_use(&written.name.text, slip, sources)),
                    );
                }
                Err(failure) if failures.len() + 1 == MAX_RULE_ERRORS => {
                    failures.push(failure.note("the later rules are not read"));
                    break;
                }
                Err(failure) => failures.push(*failure),
            }
        }
        let entries = frame
            .entries
            .iter()
            .filter_map(|own| reader.entry(own).map_err(|failure| failures.push(*failure)).ok());
        let entries: Vec<_> = entries.collect();
        let mut subjects = frame.entries.iter().zip(&entries).filter(|_| failures.is_empty());
        if let Some(((first, own), (other, _))) = subjects
            .next()
            .and_then(|first| Some((first, subjects.find(|(_, other)| other.sort != first.1.sort)?)))
        {
            let failure = Failure::new(
                other.subject.span(),
                format!("a program is {} already", grammar.describe(own.sort)),
            );
            failures.push(
                failure
                    .related(first.subject.span(), "here")
                    .help("to run what a judgment gives, write a rule that has both as its premises"),
            );
        }
        let is_broken = !failures.is_empty();
        failures.append(&mut reader.warnings);
        if is_broken {
            return None;
        }
        let (meanings, judgments) = (reader.meanings, 0..grammar.judgments.len());
        let rules_of: Vec<Vec<_>> = judgments
            .clone()
            .map(|own| (0..rules.len()).filter(|&rule| rules[rule].judgment == own).collect())
            .collect();
        let unused = judgments.clone().filter(|&own| rules_of[own].is_empty());
        failures.extend(unused.map(|own| {
            Failure::new(grammar.judgments[own].span, "no rule concludes this judgment").warning()
        }));
        let is_fresh = |rule: &&Rule| rule.premises.iter().any(|premise| premise.fresh_name().is_some());
        let makes_names = |own| {
            let is_reached = sheet::reached(&rules, judgments.len(), [own]);
            rules.iter().filter(is_fresh).any(|rule| is_reached[rule.judgment])
        };
        let made_names = rules.iter().flat_map(|rule| {
            rule.premises.iter().filter_map(|premise| Some(rule.sort(premise.made_name()?)))
        });
        let spelled_binders =
            rules.iter().flat_map(|rule| &rule.bound_names).filter(|name| name.minds_spelling);
        Some(Self {
            warnings,
            made_names: made_names.fold(0, |all, sort| all | 1 << sort),
            spelled_binders: spelled_binders.flat_map(|name| name.all_shapes.clone()).collect(),
            forms: Forms::new(&grammar, false),
            typed_forms: OnceLock::new(),
            makes_names: judgments.clone().map(makes_names).collect(),
            is_transition: judgments
                .clone()
                .map(|own| {
                    grammar.transitions(own).is_some() && !grammar.judgments[own].is_evaluation(&grammar)
                })
                .collect(),
            steps_rules: judgments.map(|own| sheet::steps_rule(&grammar, own)).collect(),
            goal_parser: OnceLock::new(),
            program_parsers: grammar.sorts.iter().map(|_| OnceLock::new()).collect(),
            grammar,
            rules,
            declared,
            meanings,
            entries,
            rules_of,
        })
    }

    pub fn forms(&self, spelling: Spelling) -> &Forms {
        match spelling {
            Spelling::Typeset => &self.forms,
            _ => self.typed_forms.get_or_init(|| Forms::new(&self.grammar, true)),
        }
    }

    /// What a program is judged for, in order.
    pub fn purposes(&self, action: Action) -> Vec<Purpose> {
        let has = |purpose| self.entry(purpose).is_some();
        let evaluation =
            if action != Action::Trace && has(Purpose::Eval) { Purpose::Eval } else { Purpose::Step };
        // A language without typing rules has nothing to show but its evaluation.
        let evaluates = action != Action::Check || !has(Purpose::Program);
        [Purpose::Program, evaluation]
            .into_iter()
            .filter(|&own| has(own) && (own == Purpose::Program || evaluates))
            .collect()
    }

    pub fn entry(&self, purpose: Purpose) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.purpose == purpose)
    }

    /// Whether a premise's judgment only serves its rule, as subtyping serves typing: it is about what the rule's own
    /// judgment takes or gives, and never leads back to that.
    pub fn is_auxiliary(&self, rule: usize, judgment: usize) -> bool {
        let (judgments, served) = (&self.grammar.judgments, self.rules[rule].judgment);
        let is_served = |sort| {
            judgments[served]
                .sorts_in(Role::Input)
                .chain(judgments[served].sorts_in(Role::Output))
                .any(|own| self.grammar.is_subsort(sort, own))
        };
        judgments[judgment].sorts_in(Role::Subject).any(is_served)
            && !sheet::reached(&self.rules, judgments.len(), [judgment])[served]
    }

    /// Reads a judgment or a part of one. A word that is a name in programs can be one here too, if need be.
    pub fn parse_goal(&self, start: Start, passage: Passage, tree: &mut Tree) -> Result<Parsed, Refusal> {
        let parser = self.goal_parser();
        parser.parse(&self.grammar, start, passage, tree).or_else(|refusal| {
            let may_be_name = |word: &str| {
                !refusal.is_ambiguous
                    && self.entries.iter().any(|entry| !self.program_parser(entry).is_keyword(word))
            };
            parser.parse_with_fewer_keywords(&self.grammar, start, passage, tree, may_be_name).ok_or(refusal)
        })
    }

    pub fn goal_parser(&self) -> &Parser {
        let starts = self.grammar.named_sorts().map(Start::Phrase).chain([Start::Judgment]);
        self.goal_parser.get_or_init(|| Parser::new(&self.grammar, Dialect::Goal, starts))
    }

    /// The words of the judgments are no keywords in a program.
    pub fn program_parser(&self, entry: &Entry) -> &Parser {
        self.program_parsers[entry.sort]
            .get_or_init(|| Parser::new(&self.grammar, Dialect::Program, [Start::Phrase(entry.sort)]))
    }

    /// Whether a text has a sign that only judgments have.
    pub fn has_relation(&self, text: &str) -> bool {
        let symbols =
            self.grammar.sorts.iter().flat_map(|sort| &sort.alternatives).flat_map(|own| &own.symbols);
        let in_phrases: Vec<_> = symbols.map(|symbol| symbol.kind).collect();
        let is_relation = |terminal| !in_phrases.contains(&grammar::SymbolKind::Terminal(terminal));
        let spellings = self.grammar.terminals.spellings(is_relation);
        text.split_whitespace().any(|word| {
            word == "?" || spellings.iter().any(|(spelling, _)| spelling == word && word.len() > 1)
        })
    }

    /// The term must be a judgment.
    pub fn judgment_index(&self, store: &Store, judgment: Term) -> usize {
        store.shape(judgment).and_then(|shape| self.grammar.judgment(shape)).expect("the term is a judgment")
    }

    /// The parts of a step, with each output set to the input that it has become in the step `end`.
    pub fn parts_ending_at(&self, store: &Store, step: Term, end: Term) -> Vec<Term> {
        let mut parts = store.parts(step).to_vec();
        for (input, output) in self.grammar.transitions(self.judgment_index(store, step)).unwrap_or_default()
        {
            parts[output] = store.parts(end)[input];
        }
        parts
    }

    pub fn subject_of(&self, store: &Store, judgment: Term) -> Option<Term> {
        Some(store.parts(judgment)[self.judgment_of(store, judgment).0.subject()?])
    }

    /// The judgment with its outputs unknown. If it `moves_on`, they are its inputs now.
    pub fn opened(&self, store: &mut Store, bindings: &mut Bindings, judgment: Term, moves_on: bool) -> Term {
        let (own, shape) = self.judgment_of(store, judgment);
        let mut parts = store.parts(judgment).to_vec();
        let transitions = self.grammar.transitions(self.judgment_index(store, judgment)).filter(|_| moves_on);
        transitions.into_iter().flatten().for_each(|(input, output)| parts[input] = parts[output]);
        for (position, sort) in
            own.alternative.holes().enumerate().filter(|(position, _)| own.roles[*position] == Role::Output)
        {
            parts[position] = bindings.fresh(store, sort);
        }
        store.node(shape, &parts)
    }

    pub fn judgment_of(&self, store: &Store, judgment: Term) -> (&Judgment, Shape) {
        let own = &self.grammar.judgments[self.judgment_index(store, judgment)];
        (own, Shape::Phrase(own.alternative.constructor))
    }
}

/// A warning about a rule, for someone who is looking at a derivation and not at the rule file.
fn warning_in_use(rule: &str, slip: &Failure, sources: &Sources) -> &'static str {
    let place = slip.span.map(|span| {
        let file = sources.file(span);
        format!(" ({}:{})", file.name, file.line_of(span.start))
    });
    super::leak(format!("the rule {rule} may have a slip{}: {}", place.unwrap_or_default(), slip.message))
}
