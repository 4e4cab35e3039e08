//! How Xi's syntax errors are worded, and the slips that they know.

use crate::derivation::Failure;
use crate::languages::common::{Definitions, Slip, Start, Vocabulary, Word, text_at};
use crate::source::Span;

pub static VOCABULARY: Vocabulary = Vocabulary {
    phrases: &[
        ("an expression", "INTEGER CHARACTER STRING NAME true false length ( { - !"),
        ("a statement", "while if return length NAME _ {"),
        ("a type", "int bool"),
        ("a name", "NAME"),
    ],
    continuations: "+ - * *>> / % < <= > >= == != & | [ ; else",
    pairs: &[("(", ")"), ("[", "]"), ("{", "}")],
    slip,
    late_slip,
    early_slip,
    definitions: Definitions { starts, stand_alone: true, foreign: later_edition },
};

fn is_name(text: &str) -> bool {
    text.starts_with(char::is_alphabetic)
        && !"if else while return length for elif int bool".split(' ').any(|word| word == text)
}

/// The head of a function, also as C writes it.
fn starts(words: &[Word]) -> Start {
    const LONGEST_HEAD: usize = 80;
    let at = |place| text_at(words, place);
    let after_parameters = || at((2..LONGEST_HEAD).find(|&place| at(place) == ")").unwrap_or(0) + 1);
    match (at(0), at(1), at(2)) {
        ("int" | "bool" | "void" | "def" | "fun" | "function", name, "(") if is_name(name) => Start::Surely,
        (name, "(", _) if is_name(name) && (at(3) == ":" || after_parameters() == ":") => Start::Surely,
        (name, "(", _) if is_name(name) && after_parameters() == "{" => Start::Perhaps,
        _ => Start::No,
    }
}

fn later_edition(words: &[Word]) -> Option<Failure> {
    const XI_PLUS_PLUS: &str = "Xi++, a later edition of Cornell's Xi";
    const ZI: &str = "Zi, a later edition of Wrocław's Xi";
    let sign = |place: usize, is_clear: bool| {
        let (at, starts_line) = (|offset| text_at(words, place + offset), words[place].indent.is_some());
        Some(match (at(0), at(1), at(2)) {
            ("class", name, "{" | "extends") if is_name(name) => ("classes", XI_PLUS_PLUS),
            ("record", name, _) if starts_line && is_name(name) => {
                ("records", "Rho, a later edition of Cornell's Xi")
            }
            ("type", name, "=") if starts_line && is_name(name) => ("type definitions", ZI),
            (":", "{", name) if is_name(name) && at(3) == ":" => ("record types", ZI),
            _ if is_clear => return None,
            ("new", name, _) if is_name(name) && words[place + 1].indent.is_none() => {
                ("objects", XI_PLUS_PLUS)
            }
            (".", name, _)
                if is_name(name)
                    && place > 0
                    && words[place - 1].span.end + 1 == words[place + 1].span.start =>
            {
                ("fields", "the later editions of Xi: Xi++, Rho and Zi")
            }
            _ => return None,
        })
    };
    let find = |is_clear| (0..words.len()).find_map(|place| Some((place, sign(place, is_clear)?)));
    let (place, (what, edition)) = find(true).or_else(|| find(false))?;
    let word = words[place + usize::from(words[place].text == ":")];
    let failure = Failure::new(word.span, format!("Xi has no {what}: they belong to {edition}"));
    Some(
        failure
            .label("not in this edition")
            .note("`derive` checks only the first edition, so it looks for no more errors"),
    )
}

pub fn misplaced_size(span: Span) -> Failure {
    Failure::new(span, "an array's size cannot stand here").label("remove this size").help(
        "sizes belong in a local declaration with no `=`, before any empty `[]`, as in `grid: int[n][]`",
    )
}

/// Advice on a name that is unknown here, and a keyword elsewhere.
pub fn foreign_name(name: &str) -> Option<&'static str> {
    Some(match name {
        "elif" | "elsif" | "elseif" => "write `else if`",
        "null" | "this" | "new" => LATER_AT_CORNELL,
        "True" | "False" | "TRUE" | "FALSE" => "write `true` and `false` in lower case",
        "len" | "size" | "sizeof" => "the length of an array is `length(a)`",
        "not" => "write `!` for “not”",
        _ => return None,
    })
}

const WORD_OPERATORS: (&str, &str) = (
    "Xi has no `or` and no `and`",
    "write `|` and `&`; the words belong to Zi, a later edition of Wrocław's Xi",
);
const LATER_AT_CORNELL: &str =
    "this belongs to Xi++ or Rho, the later editions of Cornell's Xi, which `derive` does not check";

/// `elif (…) { … }` reads as a call and a block, so the parser stumbles only at a later `else`.
fn early_slip(words: &[Word]) -> Option<Failure> {
    let is_branch = |words: &&[Word]| {
        words[0].text == "}" && ["elif", "elsif", "elseif"].contains(&words[1].text) && words[4].text != ":"
    };
    let word = words.windows(5).find(is_branch)?[1];
    Some(Failure::new(word.span, format!("Xi has no `{}`", word.text)).help("write `else if`"))
}

fn slip(slip: &Slip) -> Option<(String, String)> {
    let (message, help) = match (slip.back(2), slip.back(1), slip.found) {
        (_, "&", "&") => ("Xi has no `&&`", "write `&`"),
        (_, _, ":" | "=") if slip.within() == "{" && slip.expects(",") && slip.expects("}") => (
            "a statement cannot stand here: the `{` before it starts an array, not a block",
            "if a block is meant, the condition or value before its `{` is missing",
        ),
        (_, _, "or" | "and") => WORD_OPERATORS,
        (_, _, ",") if slip.within().is_empty() && slip.expects(":") => (
            "each variable needs its own type",
            "write `w: int` and `h: int`; only the later editions Xi++ and Rho allow `w, h: int`",
        ),
        (_, _, ")" | ",") if slip.expects(":") && slip.within() == "(" => {
            ("a parameter needs a type", "write `x: int`")
        }
        (_, _, "[") if slip.expects("INTEGER") => {
            ("an array's elements stand between braces", "write `{1, 2, 3}`")
        }
        (_, "|", "|") => ("Xi has no `||`", "write `|`"),
        (_, "==" | "!=", "=") => ("Xi has no `===` or `!==`", "write `==` or `!=`"),
        (_, ":", "=") => ("Xi has no `:=`", "assign with `=`, and declare with a type: `x: int = 1`"),
        (_, _, "/") if slip.rest.starts_with('*') => {
            ("Xi has no `/* … */` comments", "start each line with `//`")
        }
        (_, "/", "*") => ("Xi has no `/* … */` comments", "start each line with `//`"),
        (_, _, "+" | "-" | "*" | "/") if slip.expects("=") && slip.rest.starts_with(['=', '+', '-']) => {
            ("Xi has no `++`, `--`, `+=` or the like", "write the assignment in full: `i = i + 1`")
        }
        (_, _, "==") if slip.expects("=") => {
            ("`==` compares, but a statement is needed here", "assign with `=`")
        }
        (_, _, "=") if slip.expects("==") && slip.within() != "{" => {
            ("`=` assigns, and cannot stand in an expression", "compare with `==`")
        }
        (_, ";", ";") => ("there is one `;` too many", "Xi has no empty statement"),
        (_, _, "return") if slip.expects("while") => {
            ("`return` must be the last statement between braces", "write `{ return … }`")
        }
        ("for", "(", _) => ("Xi has no `for` loop", "use `while`"),
        _ if slip.back(3) == "for" && slip.back(2) == "(" => ("Xi has no `for` loop", "use `while`"),

        (_, _, "use") => ("`use` must come before all definitions", "move it to the top of the file"),
        (_, _, "else") if slip.expects("while") => {
            ("this `else` has no `if`", "put braces around the statements between `if` and `else`")
        }
        ("", "use", _) if !slip.expects("NAME") => {
            ("Wrocław's Xi does not allow `use`", "declare the functions instead")
        }
        (_, _, "int" | "bool") if slip.expects("NAME") && !slip.expects("INTEGER") || slip.expects(":") => {
            ("a type stands after the name and a colon", "write `x: int`, or `f(x: int): int`")
        }
        (_, ":", found) if slip.expects("int") && found.starts_with(char::is_alphabetic) => {
            let help = "the types are `int`, `bool` and arrays such as `int[]`; a string is an `int[]`";
            return Some((format!("`{found}` is not a type"), help.to_owned()));
        }
        (_, _, "if" | "while" | "return") if slip.within().is_empty() && slip.expects("NAME") => {
            ("a statement must stand inside a function", "look for a `}` too many above it")
        }
        (_, _, found) if !found.is_empty() && is_after_return(slip) => {
            ("nothing may follow `return` in its block", "remove this, or close the block with `}` first")
        }
        _ => return None,
    };
    Some((message.to_owned(), help.to_owned()))
}

fn late_slip(slip: &Slip) -> Option<(String, String)> {
    let (message, help) = match slip.back(1) {
        jump @ ("break" | "continue") => (&*format!("Xi has no `{jump}`"), "let the condition end the loop"),
        "or" | "and" => WORD_OPERATORS,
        "elif" | "elsif" | "elseif" => ("Xi has no `elif`", "write `else if`"),
        "for" => ("Xi has no `for` loop", "use `while`"),
        "then" | "do" => {
            ("no word follows a condition in Xi", "write `if n > 0 { … }`, or `while n > 0 { … }`")
        }
        "void" | "def" | "fun" | "function" if slip.within().is_empty() => (
            "a function starts with its name",
            "write `f(x: int): int { … }`, and leave out the result type if there is none",
        ),
        "var" | "let" => ("a declaration starts with the variable's name", "write `x: int = 1`"),
        _ => return None,
    };
    Some((message.to_owned(), help.to_owned()))
}

fn is_after_return(slip: &Slip) -> bool {
    slip.expects("}")
        && !slip.expects("while")
        && slip.latest(&["return", "{"]) == "return"
        && (slip.starts_line || slip.back(1) == ";")
}
