//! Keeps other sites out. A browser lets any page send requests to this machine, and any name can be made to point here.

/// Takes the value of a header by its name.
pub fn is_from_the_page<'a>(port: u16, header: impl Fn(&str) -> Option<&'a [u8]>) -> bool {
    let is_own = |value: &[u8], scheme: &str| {
        ["127.0.0.1", "localhost"].iter().any(|host| {
            let is = |own: String| value.eq_ignore_ascii_case(own.as_bytes());
            is(format!("{scheme}{host}:{port}")) || port == 80 && is(format!("{scheme}{host}"))
        })
    };
    // A link from elsewhere may lead to the page, which tells that site nothing.
    let is_visit = header("sec-fetch-mode") == Some(b"navigate");
    header("host").is_some_and(|own| is_own(own, ""))
        && header("origin").is_none_or(|own| is_own(own, "http://"))
        && header("sec-fetch-site").is_none_or(|own| own == b"same-origin" || own == b"none" || is_visit)
}
