//! Terms as text.

use std::borrow::Cow;
use std::ops::Range;

use super::form::{Form, FormKind, Hole, Segment};
use super::term::{Head, Term, Terms};
use crate::limits::{MAX_PRINTED_BYTES, exceed};
use crate::text::{Ink, Style, Text, append_notation, subscript, visible};

/// Bytes of a term that fit in a sentence.
const SENTENCE_BUDGET: usize = 120;
const VARIABLE_LETTERS: [&str; 4] = ["α", "β", "γ", "δ"];

/// Writes the terms that need outside knowledge (names, source text), and says whether it did.
pub type Special<'a> = dyn FnMut(Term, &mut Text) -> bool + 'a;

enum Task {
    Notation {
        markup: &'static str,
        in_code: bool,
    },
    Term {
        term: Term,
        level: u8,
    },
    /// The arguments of `list` that its `$*` has yet to write.
    Items {
        list: Term,
        form: &'static Form,
        rest: Range<usize>,
    },
}

impl Terms {
    /// A term for a message; a long one is cut short.
    pub fn show(&mut self, term: Term) -> String {
        self.show_within(term, SENTENCE_BUDGET).0
    }

    /// A result, in full.
    pub fn show_whole(&mut self, term: Term, what: &str) -> String {
        let (text, is_whole) = self.show_within(term, MAX_PRINTED_BYTES);
        if !is_whole {
            let most = MAX_PRINTED_BYTES >> 20;
            exceed(format!("{what} is too large to print: it takes more than {most} MiB"), None);
        }
        text
    }

    fn show_within(&mut self, term: Term, budget: usize) -> (String, bool) {
        let term = self.solved(term);
        let mut text = Text::default();
        let mut rounded = |part, text: &mut Text| {
            let is_rounded = self.form(part).is_some_and(|form| form.kind == FormKind::Rounded);
            text.push(if is_rounded { self.text(self.arguments(part)[0]) } else { "" }, Ink::Code);
            is_rounded
        };
        let is_whole = self.write(term, budget, &mut text, &mut rounded);
        // Outside a tree, code is spelled as it is typed.
        let typed = text.runs().map(|run| match run.style.ink {
            Ink::Code if !run.text.is_ascii() => Cow::Owned(run.text.replace('×', "*").replace('→', "->")),
            _ => Cow::Borrowed(run.text),
        });
        (typed.collect(), is_whole)
    }

    /// Past about `budget` bytes, whole parts and the ends of lists become `…`. Returns whether none did.
    pub fn write(&self, term: Term, budget: usize, text: &mut Text, special: &mut Special) -> bool {
        self.perform(vec![Task::Term { term, level: 0 }], budget, text, special)
    }

    /// Like `write`, but spells out the term itself even if it has a name.
    pub fn write_out(&self, term: Term, budget: usize, text: &mut Text, special: &mut Special) {
        let mut tasks = Vec::new();
        if let Some(form) = self.form(term) {
            self.plan(term, form, &mut tasks);
        }
        tasks.reverse();
        self.perform(tasks, budget, text, special);
    }

    fn perform(&self, mut tasks: Vec<Task>, budget: usize, text: &mut Text, special: &mut Special) -> bool {
        let end = text.plain().len() + budget;
        let mut is_whole = true;
        while let Some(task) = tasks.pop() {
            // Every waiting task writes something, so too many of them cannot fit either.
            let is_spent = text.plain().len() > end || tasks.len() > budget;
            is_whole &= !is_spent || matches!(task, Task::Notation { .. });
            match task {
                // A rule file's phrase has a blank on either side of a list, which may be empty.
                Task::Notation { markup, in_code: false }
                    if markup.starts_with("` ") && text.plain().ends_with(' ') =>
                {
                    append_notation(text, &markup["` ".len()..], true)
                }
                Task::Notation { markup, in_code } => append_notation(text, markup, in_code),
                Task::Items { .. } if is_spent => text.push("…", Ink::Word),
                Task::Items { list, form, rest } => {
                    if rest.len() > 1 {
                        tasks.push(Task::Items { list, form, rest: rest.start + 1..rest.end });
                        tasks.push(Task::Notation { markup: form.separator, in_code: false });
                    }
                    tasks.push(Task::Term { term: self.arguments(list)[rest.start], level: form.item_level });
                }
                Task::Term { term, level } => {
                    let term = self.spelling(self.resolve(term));
                    if special(term, text) {
                        continue;
                    }
                    if is_spent && !self.arguments(term).is_empty() {
                        text.push("…", Ink::Word);
                    } else {
                        self.write_head(term, level, budget, text, &mut tasks);
                    }
                }
            }
        }
        is_whole
    }

    /// Adds the tasks that write one form, in reading order.
    fn plan(&self, term: Term, form: &'static Form, tasks: &mut Vec<Task>) {
        let (arguments, mut next) = (self.arguments(term), 0);
        for segment in form.segments() {
            match segment {
                Segment::Notation { markup, in_code } => tasks.push(Task::Notation { markup, in_code }),
                Segment::Hole(Hole::List) => {
                    let rest = next..next + arguments.len() + 1 - form.holes().count();
                    next = rest.end;
                    tasks.extend((!rest.is_empty()).then_some(Task::Items { list: term, form, rest }));
                }
                Segment::Hole(hole) => {
                    let level = if let Hole::Part(level) = hole { level } else { 0 };
                    tasks.extend(
                        (hole != Hole::Hidden).then_some(Task::Term { term: arguments[next], level }),
                    );
                    next += 1;
                }
            }
        }
    }

    fn write_head(&self, term: Term, level: u8, budget: usize, text: &mut Text, tasks: &mut Vec<Task>) {
        match self.head(term) {
            Head::Form(Form { kind: FormKind::Named { plain, .. }, .. }) if !plain.is_empty() => {
                text.push(plain, Ink::Code)
            }
            Head::Form(form) => {
                if form.level < level {
                    text.push("(", Ink::Code);
                    tasks.push(Task::Notation { markup: ")", in_code: true });
                }
                let first = tasks.len();
                self.plan(term, form, tasks);
                tasks[first..].reverse();
            }
            Head::Name(_) | Head::MadeUp(_) => {
                let name = self.text(term);
                let shown = &name[..name.floor_char_boundary(budget)];
                text.push(&visible(shown), Ink::Code);
                text.push(if shown.len() < name.len() { "…" } else { "" }, Ink::Word);
            }
            Head::Notation(_) => append_notation(text, self.text(term), false),
            Head::Number(number) => text.push(&number.to_string(), Ink::Code),
            Head::Quote(_) => text.push("…", Ink::Word),
            Head::Variable(index) => {
                let name = self.variable_name(index) as usize;
                text.push(VARIABLE_LETTERS[name % VARIABLE_LETTERS.len()], Ink::Variable);
                if name >= VARIABLE_LETTERS.len() {
                    let lowered = Style { subscript: true, ..Style::default() };
                    text.push(&subscript(name / VARIABLE_LETTERS.len()), lowered);
                }
            }
        }
    }
}
