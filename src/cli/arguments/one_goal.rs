//! `derive grade` holds all answers to one goal.
//!
//! Elsewhere the last of a repeated option counts. Beside a repeated `--require`, that would look like a goal for each
//! file, and give wrong marks without a word.

use clap::{Arg, ArgAction, ArgMatches};

use crate::text::quoted;

/// The id of each option that says what the goal is, and how it is typed.
const OPTIONS: [(&str, &str); 6] = [
    ("goal", "--goal"),
    ("expression", "-e"),
    ("definition", "--def"),
    ("at", "--at"),
    ("given", "--given"),
    ("against", "--against"),
];

pub fn keep_every_value(option: Arg) -> Arg {
    match OPTIONS.iter().any(|(id, _)| option.get_id() == id) {
        true => option.action(ArgAction::Append),
        false => option,
    }
}

pub fn refuse_several(grade: &ArgMatches) -> Result<(), String> {
    for (id, typed) in OPTIONS {
        let mut values = grade.get_raw(id).into_iter().flatten();
        let Some(first) = values.next() else { continue };

        if let Some(other) = values.find(|&value| value != first) {
            let [first, other] = [first, other].map(|value| quoted(&value.to_string_lossy()));
            return Err(format!(
                "`{typed}` is given as {first} and as {other}, but all answers are graded against one goal; \
                 run `derive grade` once for each question, with its own `--require` and `--out`"
            ));
        }
    }
    Ok(())
}
