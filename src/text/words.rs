//! Numbers, lists and code as a sentence has them.

/// `1 error`, `2 errors`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `a, b or c`.
pub fn listed(items: &[impl AsRef<str>], conjunction: &str) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        Some((last, [])) => (*last).to_owned(),
        Some((last, rest)) => format!("{} {conjunction} {last}", rest.join(", ")),
        None => String::new(),
    }
}

/// `1234567` as `1,234,567`.
pub fn with_commas(number: impl ToString) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// Users' text as code in prose, where a backtick of its own would end that.
pub fn quoted(code: &str) -> String {
    format!("`{}`", code.replace('`', "ˋ"))
}

/// The candidate that `name` is most likely a misspelling of.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 64;
    let name = name.to_lowercase();
    let allowed = (name.chars().count() + 1) / 3;
    let similar = candidates
        .into_iter()
        .filter(|other| other.len() <= LONGEST && other.len().abs_diff(name.len()) <= 3);
    let distances =
        similar.take(10_000).map(|other| (strsim::osa_distance(&name, &other.to_lowercase()), other));
    distances
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|&(distance, _)| distance)
        .map(|best| best.1)
}

pub fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\'' | '′' | '$')
}

/// The bytes of the string or the character in quotes that the text starts with, or else 0. `'a` starts none.
pub fn literal_length(text: &str) -> usize {
    const LONGEST_ESCAPE: usize = 12;
    const LONGEST_STRING: usize = 10_000;
    let (quote, longest) = match text.as_bytes() {
        [b'"', ..] => ('"', LONGEST_STRING),
        [b'\'', b'\\', ..] => ('\'', LONGEST_ESCAPE),
        [b'\'', ..] => ('\'', 2),
        _ => return 0,
    };
    let mut is_escaped = false;
    for (at, character) in text.char_indices().skip(1).take(longest).take_while(|&(_, own)| own != '\n') {
        if character == quote && !is_escaped {
            return at + 1;
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    0
}
