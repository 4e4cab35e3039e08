//! What the languages have in common: scopes, token streams and the wording of errors.

mod recovery;
mod scope;
mod syntax_error;
mod tokens;
mod wording;
mod words;

pub use recovery::{Definitions, Start, with_other_errors};
pub use scope::{Name, Scope};
pub use syntax_error::{Objection, Slip, Vocabulary, syntax_error};
pub use tokens::{Lexed, Role, Token, Tokens, lexemes, skip_comment, tokens};
pub use wording::{Reason, a_type, has_type, type_mismatch, wrong_count};
pub use words::{Word, text_at};

use crate::derivation::{Failure, Form};
pub use crate::text::nearest;

pub type Parsed<T> = Result<T, Box<Failure>>;

pub static EMPTY_CONTEXT: Form = Form::new("∅");
pub static MAPS_TO: Form = Form::new("$0 ↦ $0");
/// Around a part of a translation that would otherwise be read differently.
pub static PARENTHESES: Form = Form::new("`(`$0`)`");
pub static EQUAL: Form = Form::new("$0 = $0");
pub static LOOKUP: Form = Form::new("$c($0) = $0");
pub static NOT_IN_DOMAIN: Form = Form::new("$0 ∉ dom($c)");

/// The first name that repeats an earlier one, and that one.
pub fn first_repeat(names: impl IntoIterator<Item = Name>) -> Option<(Name, Name)> {
    let mut seen = rustc_hash::FxHashMap::default();
    names.into_iter().find_map(|name| seen.insert(name.term, name).map(|earlier| (name, earlier)))
}

pub fn given_twice(name: Name, earlier: Name) -> Failure {
    Failure::new(name.span, "this name is given twice").label("the second").related(earlier.span, "the first")
}

/// Of the errors from two ways to read a text, the one that got further.
pub fn furthest(first: Box<Failure>, second: Box<Failure>) -> Box<Failure> {
    if second.span > first.span { second } else { first }
}
