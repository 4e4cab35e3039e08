//! Terms as text.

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
    Notation { markup: &'static str, in_code: bool },
    Term { term: Term, level: u8 },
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
        let is_whole = self.write(term, budget, &mut text, &mut |_, _| false);
        (text.plain().to_owned(), is_whole)
    }

    /// Appends about `budget` bytes at most. Returns whether that was the whole term.
    pub fn write(&self, term: Term, budget: usize, text: &mut Text, special: &mut Special) -> bool {
        self.perform(vec![Task::Term { term, level: 0 }], budget, text, special)
    }

    /// Like `write`, but spells out the term itself even if it has a name.
    pub fn write_out(&self, term: Term, budget: usize, text: &mut Text, special: &mut Special) {
        let mut tasks = Vec::new();
        if let Some(form) = self.form(term) {
            plan(form, self.arguments(term), budget, &mut tasks);
        }
        tasks.reverse();
        self.perform(tasks, budget, text, special);
    }

    fn perform(&self, mut tasks: Vec<Task>, budget: usize, text: &mut Text, special: &mut Special) -> bool {
        let end = text.plain().len() + budget;
        while let Some(task) = tasks.pop() {
            match task {
                Task::Notation { markup, in_code } => append_notation(text, markup, in_code),
                // Every waiting task writes something, so too many of them cannot fit either.
                Task::Term { .. } if text.plain().len() > end || tasks.len() > 4 * budget => {
                    text.push("…", Ink::Word);
                    return false;
                }
                Task::Term { term, level } => {
                    let term = self.spelling(self.resolve(term));
                    if !special(term, text) {
                        self.write_head(term, level, budget, text, &mut tasks);
                    }
                }
            }
        }
        true
    }

    fn write_head(&self, term: Term, level: u8, budget: usize, text: &mut Text, tasks: &mut Vec<Task>) {
        match self.head(term) {
            Head::Form(Form { kind: FormKind::Named { plain, .. }, .. }) => text.push(plain, Ink::Code),
            Head::Form(form) => {
                if form.level < level {
                    text.push("(", Ink::Code);
                    tasks.push(Task::Notation { markup: ")", in_code: true });
                }
                let first = tasks.len();
                plan(form, self.arguments(term), budget, tasks);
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

/// Adds the tasks that write one form, in reading order.
fn plan(form: &Form, arguments: &[Term], budget: usize, tasks: &mut Vec<Task>) {
    let mut rest = arguments;
    for segment in form.segments() {
        let hole = match segment {
            Segment::Notation { markup, in_code } => {
                tasks.push(Task::Notation { markup, in_code });
                continue;
            }
            Segment::Hole(hole) => hole,
        };
        let (count, level) = match hole {
            Hole::List => (arguments.len() + 1 - form.holes().count(), form.item_level),
            Hole::Part(level) => (1, level),
            _ => (1, 0),
        };
        let (items, after) = rest.split_at(count);
        rest = after;
        // Each item takes a byte and a separator, so the budget ends before this many are written.
        for (index, &term) in items.iter().enumerate().take(budget + 2) {
            if index > 0 {
                tasks.push(Task::Notation { markup: form.separator, in_code: false });
            }
            if hole != Hole::Hidden {
                tasks.push(Task::Term { term, level });
            }
        }
    }
}
