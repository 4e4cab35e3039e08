//! A derivation as text that `derive verify` reads.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::derivation::{Derivation, Form, FormKind, Head, Hole, NodeId, Rule, Shared, Term, View};
use crate::document::{Blanks, Code, Exercise, Names, Numbering, Options, extension};
use crate::limits::{MAX_SOURCE_BYTES, deep, exceed, guard};
use crate::source::Span;
use crate::system::Outcome;
use crate::text::{Ink, Text, in_ascii, is_in_word, literal_length, notation};

const DEEPEST_INDENT: usize = 60;
/// In steps. A smaller derivation is repeated.
const SMALLEST_WORTH_A_NAME: usize = 6;
/// Marks the text that is written as it is.
const VERBATIM: Ink = Ink::Answer;

struct Writer<'a> {
    outcome: &'a Outcome,
    derivation: &'a Derivation,
    code: Code<'a>,
    shared: &'a [Shared],
    names: FxHashMap<Term, String>,
    gaps: Gaps,
    /// By step, as far as they are written.
    judgments: Vec<Option<String>>,
    cited: Vec<Option<String>>,
    text: String,
}

/// What an exercise leaves open.
#[derive(Default)]
struct Gaps {
    results: Vec<Term>,
    rules: Vec<&'static Rule>,
    subtrees: FxHashSet<usize>,
}

/// `is_plain` leaves out all definitions.
pub fn render(outcome: &Outcome, options: &Options, is_plain: bool) -> Result<String, String> {
    let derivation = &outcome.derivation;
    let root = derivation.select(&options.selection)?.ok_or("there is no derivation to write")?;
    guard(|| write(outcome, root, options, is_plain)).map_err(|limit| limit.message)
}

fn write(outcome: &Outcome, root: NodeId, options: &Options, is_plain: bool) -> String {
    let derivation = &outcome.derivation;
    let shared = derivation.share(root, &View { hides_conditions: true, ..options.view.clone() });
    let is_step = |index: &usize| derivation.node(shared[*index].node).rule.is_some();
    let premises: Vec<Vec<_>> = shared
        .iter()
        .map(|own| own.premises.iter().map(|edge| edge.index).filter(is_step).collect())
        .collect();
    let mut sizes: Vec<usize> = Vec::new();
    premises
        .iter()
        .for_each(|own| sizes.push(own.iter().fold(1, |size, &index| sizes[index].saturating_add(size))));
    let gaps = options
        .exercise
        .filter(|own| !own.key)
        .map(|own| Gaps::new(own, derivation, &shared, &sizes, &premises));
    let (judgments, cited) = (vec![None; shared.len()], vec![None; shared.len()]);
    let (code, names, gaps) = (Code::new(outcome), FxHashMap::default(), gaps.unwrap_or_default());
    let mut writer = Writer {
        outcome,
        derivation,
        code,
        shared: &shared,
        names,
        gaps,
        judgments,
        cited,
        text: String::new(),
    };
    let last = shared.len() - 1;
    // The steps of a trace are derivations of their own.
    let is_trace =
        derivation.node(root).rule.is_some_and(|rule| outcome.system.calculus.rules().all(|own| own != rule));
    let roots = if is_trace { premises[last].clone() } else { vec![last] };
    if writer.gaps.subtrees.contains(&last) {
        writer.gaps.subtrees.extend(&roots);
    }
    let mut uses = vec![0; shared.len()];
    roots.iter().for_each(|&root| uses[root] += 1);
    for index in (0..shared.len()).rev().filter(|index| !writer.gaps.subtrees.contains(index)) {
        premises[index].iter().for_each(|&own| uses[own] += usize::from(uses[index] > 0));
    }
    if !is_plain {
        writer.define_terms((0..shared.len()).filter(|&index| uses[index] > 0));
        let is_worth_a_name = |&step: &usize| uses[step] > 1 && sizes[step] >= SMALLEST_WORTH_A_NAME;
        let repeated: Vec<_> = (0..shared.len()).filter(is_worth_a_name).collect();
        let letter = writer.unused("D", repeated.len());
        for (count, index) in (1..).zip(repeated) {
            writer.text += &format!("def {letter}{count} = ");
            writer.step(index, &premises, 0);
            writer.text += ";\n\n";
            writer.cited[index] = Some(format!("{letter}{count}"));
        }
    }
    for root in roots {
        writer.step(root, &premises, 0);
        writer.text.push('\n');
    }
    writer.text
}

/// `(*p)` becomes `( *p)`, which does not start a comment.
fn without_comment_openings(mut rest: &str) -> String {
    let mut text = String::with_capacity(rest.len());
    while let Some(at) = rest.find(['(', '"', '\'']) {
        let (before, after) = rest.split_at(at + literal_length(&rest[at..]).max(1));
        text += before;
        if before.ends_with('(') && after.starts_with('*') {
            text.push(' ');
        }
        rest = after;
    }
    text + rest
}

impl Gaps {
    fn new(
        exercise: Exercise,
        derivation: &Derivation,
        shared: &[Shared],
        sizes: &[usize],
        premises: &[Vec<usize>],
    ) -> Self {
        let mut gaps = Self::default();
        match exercise.blanks {
            Blanks::Types => {
                // No `?` stands for a list.
                let (terms, all) =
                    (&derivation.terms, exercise.chosen_results(derivation, shared).into_iter());
                let is_list = |own: Term| {
                    terms
                        .form(own)
                        .map_or(matches!(terms.head(own), Head::Notation(_)), |form| form.pattern == "$*")
                };
                gaps.results.extend(all.filter(|&own| !is_list(own)));
            }
            Blanks::Rules => {
                gaps.rules = exercise.choose(shared.iter().filter_map(|own| derivation.node(own.node).rule))
            }
            Blanks::Subtrees => {
                gaps.subtrees.extend(exercise.chosen_subtrees(sizes, premises.iter().cloned()))
            }
        }
        gaps
    }
}

impl Writer<'_> {
    /// A start for at most `count` numbered names, with which none is a word of the program, of a rule or of the tree.
    fn unused(&self, letter: &str, count: usize) -> String {
        let programs = self.derivation.sources.files().iter().map(|file| &*file.text);
        let rules = self.outcome.system.calculus.rules();
        let texts = programs.chain(rules.flat_map(|rule| [rule.name, rule.conclusion]));
        let numbered_words: FxHashSet<_> = texts
            .flat_map(|text| text.split(|next| !is_in_word(next)))
            .filter(|word| word.ends_with(|last: char| last.is_ascii_digit()))
            .collect();

        let is_taken = |start: &str| {
            let is_numbered =
                |word: &&str| word.strip_prefix(start).is_some_and(|rest| rest.parse::<u32>().is_ok());
            // The search may have made up a name that no text has.
            let is_in_tree = |number| self.derivation.terms.find_name(&format!("{start}{number}")).is_some();
            numbered_words.iter().any(is_numbered) || (1..=count).any(is_in_tree)
        };
        let mut start = in_ascii(notation(letter).plain());
        while is_taken(&start) {
            start.push('_');
        }
        start
    }

    fn define_terms(&mut self, steps: impl Iterator<Item = usize>) {
        let (terms, mut counts) = (&self.derivation.terms, FxHashMap::<_, (String, usize)>::default());
        let judgments = steps.map(|index| self.derivation.node(self.shared[index].node).judgment).collect();
        let named = Names::new(terms, judgments, None, true, &mut Numbering::default()).terms;
        for &term in &named {
            let Some(letter) = terms.form(term).and_then(Form::letter) else { continue };
            let (start, count) =
                counts.entry(letter).or_insert_with(|| (self.unused(letter, named.len()), 0));
            *count += 1;
            let (name, meaning) = (format!("{start}{count}"), self.typed(|text| self.spell_out(term, text)));
            self.text += &format!("def {name} = {meaning};\n");
            self.check_size(0);
            self.names.insert(term, name);
        }
        self.text += if self.names.is_empty() { "" } else { "\n" };
    }

    fn step(&mut self, index: usize, premises: &[Vec<usize>], indent: usize) {
        let (entry, inner) = (&self.shared[index], (indent + 2).min(DEEPEST_INDENT));
        let judgment = self.judgments[index].take().unwrap_or_else(|| self.judgment(entry.node));
        self.text += self.judgments[index].insert(judgment);
        self.check_size(0);
        let rule = self
            .derivation
            .node(entry.node)
            .rule
            .filter(|_| !entry.folded && !self.gaps.subtrees.contains(&index));
        match (rule, &self.cited[index]) {
            (None, _) => return self.text += " ?",
            (_, Some(name)) => return self.text.extend([" by ", name]),
            (Some(rule), _) if self.gaps.rules.contains(&rule) => self.text += " by ? {",
            (Some(rule), _) if rule.name.is_ascii() => self.text.extend([" by ", rule.name, " {"]),
            (Some(rule), _) => self.text.extend([" by ", &rule.typed_name(), " {"]),
        }
        for (position, &premise) in premises[index].iter().enumerate() {
            self.text += if position == 0 { "\n" } else { ";\n" };
            self.text.extend(std::iter::repeat_n(' ', inner));
            deep(|| self.step(premise, premises, inner));
        }
        if !premises[index].is_empty() {
            self.text.push('\n');
            self.text.extend(std::iter::repeat_n(' ', indent));
        }
        self.text.push('}');
    }

    fn check_size(&self, more: usize) {
        if self.text.len() + more > MAX_SOURCE_BYTES {
            let most = MAX_SOURCE_BYTES >> 20;
            exceed(
                format!(
                    "written out, this derivation takes more than {most} MiB; pick a part with `--def` or `--at`"
                ),
                None,
            );
        }
    }

    fn judgment(&self, id: NodeId) -> String {
        let (derivation, node) = (self.derivation, self.derivation.node(id));
        let is_structural = derivation.form(id).is_some_and(|form| form.is_structural);
        self.typed(|text| {
            let mut parts = derivation.parts(id).filter(|(hole, _)| *hole != Hole::Hidden);
            // Each call is for the next part of the judgment, since none goes inside one.
            derivation.terms.write_out(node.judgment, usize::MAX / 2, text, &mut |_, text| {
                match parts.next() {
                    Some((_, Term::HERE)) if !is_structural => self.quote(node.span, text),
                    Some((Hole::Input | Hole::Output, part))
                        if self.gaps.results.contains(&derivation.terms.spelling(part)) =>
                    {
                        text.push("?", VERBATIM)
                    }
                    Some((_, part)) => self.term(part, text),
                    None => {}
                }
                true
            });
        })
    }

    /// A rule file's judgments are recorded as they are typed.
    fn typed(&self, write: impl FnOnce(&mut Text)) -> String {
        let mut text = Text::default();
        write(&mut text);
        let is_verbatim = |ink| ink == VERBATIM || self.outcome.system.file.is_some();
        let runs = text
            .runs()
            .map(|run| if is_verbatim(run.style.ink) { run.text.to_owned() } else { in_ascii(run.text) });
        let typed = runs.collect::<String>();
        let may_open_comment = typed.contains("(*") && !self.has_sign("(*");
        if may_open_comment { without_comment_openings(typed.trim()) } else { typed.trim().to_owned() }
    }

    fn has_sign(&self, sign: &str) -> bool {
        let mut levels = self.outcome.system.calculus.grammar.iter().flat_map(|production| production.levels);
        levels.any(|(alternatives, _)| alternatives.contains(sign))
    }

    fn quote(&self, span: Span, text: &mut Text) {
        text.push(&self.code.on_one_line(span), VERBATIM);
    }

    fn term(&self, term: Term, text: &mut Text) {
        let terms = &self.derivation.terms;
        terms.write(term, usize::MAX / 2, text, &mut |part, text| self.special(part, text));
    }

    fn special(&self, term: Term, text: &mut Text) -> bool {
        let (terms, sources) = (&self.derivation.terms, &self.derivation.sources);
        self.check_size(text.plain().len());
        match (terms.head(term), terms.arguments(term)) {
            _ if let Some(name) = self.names.get(&term) => text.push(name, VERBATIM),
            (Head::Form(form), _) if form.letter().is_some() => deep(|| self.spell_out(term, text)),
            (Head::Form(Form { kind: FormKind::Declaration, .. }), &[name, quote])
                if let Head::Quote(span) = terms.head(quote) =>
            {
                let keyword = sources.slice(span).split(|own| !is_in_word(own)).next().unwrap_or_default();
                text.push(&format!("{keyword} {}", terms.text(name)), VERBATIM);
            }
            (Head::Quote(span), _) => self.quote(span, text),
            (Head::Name(_), _) => text.push(terms.text(term), VERBATIM),
            (Head::MadeUp(_), _) => text.push(&sources.unused_name(terms.text(term)), VERBATIM),
            (Head::Variable(index), _) => {
                let number = terms.variable_name(index);
                let index = if number < 4 { String::new() } else { (number / 4).to_string() };
                text.push(&format!("'{}{index}", char::from(b'a' + (number % 4) as u8)), VERBATIM);
            }
            _ => return false,
        }
        true
    }

    /// A term that could have a name. A context goes on from the nearest that has one.
    fn spell_out(&self, term: Term, text: &mut Text) {
        let (terms, mut entries, mut base) = (&self.derivation.terms, Vec::new(), term);
        while let Some((earlier, entry)) = extension(terms, base).filter(|_| !self.names.contains_key(&base))
        {
            entries.push(entry);
            base = earlier;
        }
        let Some(form) = terms.form(term).filter(|_| !entries.is_empty()) else {
            return terms.write_out(term, usize::MAX / 2, text, &mut |part, text| self.special(part, text));
        };
        let (mut opening, closing) = form.pattern["$0".len()..].split_once("$0").expect("it has two parts");
        match terms.form(base).is_some_and(|own| own.pattern == "∅") {
            true => opening = opening.trim_start_matches(" ∪ ").trim_start_matches(", "),
            false => self.term(base, text),
        }
        for (position, entry) in entries.into_iter().rev().enumerate() {
            text.push(if position == 0 { opening } else { form.separator }, Ink::Word);
            self.term(entry, text);
        }
        text.push(closing, Ink::Word);
    }
}
