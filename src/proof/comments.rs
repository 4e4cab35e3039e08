//! Comments become blanks, so that all else keeps its place.

use std::borrow::Cow;

use super::rule_names::RuleNames;
use crate::derivation::Failure;
use crate::source::{Passage, Span};
use crate::system::marker::Marker;
use crate::text::literal_length;

/// Also gives the mistake if a comment is never closed. A sign of the notation starts none, nor does a rule's name.
pub fn blanked<'a>(
    passage: Passage<'a>,
    marker: &dyn Marker,
    names: &RuleNames,
) -> (Cow<'a, str>, Option<Failure>) {
    let (text, mut unclosed) = (passage.text, None);
    let [has_lines, has_blocks] =
        ["//", "(*"].map(|opening| !marker.has_sign(opening) && text.contains(opening));
    if !has_lines && !has_blocks {
        return (Cow::Borrowed(text), None);
    }
    let (mut kept, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(at) = rest.find(['/', '(', '"', '\'']) {
        kept += &rest[..at];
        rest = &rest[at..];
        let at = text.len() - rest.len();
        let length = if let Some(end) = names.end_of_name_around(text, at) {
            kept += &text[at..end];
            rest = &text[end..];
            continue;
        } else if has_lines && rest.starts_with("//") {
            rest.find('\n').unwrap_or(rest.len())
        } else if has_blocks && rest.starts_with("(*") {
            block_length(rest).unwrap_or_else(|| {
                let start = passage.start + kept.len() as u32;
                unclosed = Some(Failure::new(Span::new(start, start + 2), "this comment is never closed"));
                rest.len()
            })
        } else {
            let (own, after) = rest.split_at(literal_length(rest).max(1));
            kept += own;
            rest = after;
            continue;
        };
        kept.extend(rest[..length].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
        rest = &rest[length..];
    }
    (Cow::Owned(kept + rest), unclosed)
}

/// They nest.
fn block_length(text: &str) -> Option<usize> {
    let (bytes, mut depth, mut at) = (text.as_bytes(), 1, 2);
    while depth > 0 {
        (depth, at) = match bytes.get(at..at + 2)? {
            b"(*" => (depth + 1, at + 2),
            b"*)" => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    Some(at)
}
