//! What the languages have in common: scopes, token streams and the wording of errors.

mod scope;
mod syntax_error;
mod tokens;
mod wording;

pub use scope::{Name, Scope};
pub use syntax_error::{Objection, Slip, Vocabulary, syntax_error};
pub use tokens::{Lexed, Role, Token, lexemes, skip_comment, tokens};
pub use wording::{Reason, a_type, has_type, nearest, type_mismatch, wrong_count};

use crate::derivation::{Failure, Form};

pub type Parsed<T> = Result<T, Box<Failure>>;

pub static EMPTY_CONTEXT: Form = Form::new("∅");
/// A name and what a context says about it.
pub static ENTRY: Form = Form::new("$0: $0");
pub static EQUAL: Form = Form::new("$0 = $0");
pub static LOOKUP: Form = Form::new("$c($0) = $0");
pub static NOT_IN_DOMAIN: Form = Form::new("$0 ∉ dom($c)");

/// The first name that repeats an earlier one, and that one.
pub fn first_repeat(names: impl IntoIterator<Item = Name>) -> Option<(Name, Name)> {
    let mut seen = rustc_hash::FxHashMap::default();
    names.into_iter().find_map(|name| seen.insert(name.term, name).map(|earlier| (name, earlier)))
}

/// Of the errors from two ways to read a text, the one that got further.
pub fn furthest(first: Box<Failure>, second: Box<Failure>) -> Box<Failure> {
    if second.span > first.span { second } else { first }
}
