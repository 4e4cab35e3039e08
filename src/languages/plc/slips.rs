//! How PLC's syntax errors are worded, and the slips that they know.

use crate::derivation::Failure;
use crate::languages::common::{Definitions, Slip, Start, Vocabulary, Word};

pub static VOCABULARY: Vocabulary = Vocabulary {
    phrases: &[
        (
            "an expression",
            "if NUMERAL NAME true false ( { fn match ! - hd tl ise print var fun Nil Bool Int [",
        ),
        ("a type", "Int Bool Nil [ ("),
    ],
    continuations: "+ - * / = != < <= :: && [ NUMERAL NAME true false ( { fn",
    pairs: &[("(", ")"), ("[", "]"), ("{", "}"), ("fn", "end"), ("match", "end"), ("if", "else")],
    slip,
    late_slip: |_| None,
    early_slip: |_| None,
    definitions: Definitions {
        starts: |words| if ["var", "fun"].contains(&words[0].text) { Start::Perhaps } else { Start::No },
        stand_alone: false,
        foreign,
    },
};

/// What follows one of these reads as calls and comparisons, all of them wrong.
pub const FOREIGN_DECLARATIONS: [&str; 3] = ["let", "val", "def"];
pub const HOW_TO_DECLARE: &str =
    "a declaration is written `var x = 1; x + 1`, and a function `fun f (Int x) = x + 1; f(2)`";

fn foreign(words: &[Word]) -> Option<Failure> {
    let declares = |words: &&[Word]| {
        FOREIGN_DECLARATIONS.contains(&words[0].text)
            && words[1].text.starts_with(char::is_alphabetic)
            && words[0].indent.is_some()
    };
    let word = words.windows(2).find(declares)?[0];
    Some(Failure::new(word.span, format!("PLC has no `{}`", word.text)).label("not PLC").help(HOW_TO_DECLARE))
}

fn slip(slip: &Slip) -> Option<(String, String)> {
    let wants_type = slip.expects("Int") && !slip.expects("if");
    let wants_name = slip.expects("NAME") && !slip.expects("true");
    // A name there is more often a foreign operator, such as `and`, and a new line more often lacks its `;`.
    let is_argument = (slip.found == "(" || slip.found.starts_with(|first: char| first.is_ascii_digit()))
        && slip.expects("[")
        && !slip.starts_line;
    let (message, help) = match (slip.back(1), slip.found) {
        ("=", "=") => ("PLC has no `==`", "compare with `=`"),
        (_, ":") if slip.rest.starts_with('=') => {
            ("PLC has no assignment", "a variable never changes; declare a new one with `var x = …;`")
        }
        (before, "|") if before == "|" || slip.rest.starts_with('|') => {
            ("PLC has no `||`", "for `a || b` write `if a then true else b`")
        }
        (before, "/") if before == "/" || slip.rest.starts_with('/') => {
            ("PLC has no `//` comments", "write `(* … *)`")
        }
        (";", "" | "}" | ")" | "end" | "|" | "else") => (
            "an expression must follow `;`",
            "add the expression that gives the result; after that one, write no `;`",
        ),
        (_, "var" | "fun") if slip.expects("if") && ["fn", "match"].contains(&slip.within()) => (
            "a declaration cannot stand here: the `fn` or `match` before it is still open",
            "close that with `end`; or, to declare something inside it, use braces: `{ var x = 1; x }`",
        ),
        (_, "var" | "fun") if slip.expects("if") && slip.within() == "if" => (
            "a declaration cannot stand here: the `if` before it has no `else` yet",
            "add the `else`; or, to declare something in a branch, use braces: `{ var x = 1; x }`",
        ),
        (_, "var" | "fun") if slip.expects("if") => (
            "a declaration can stand only at the start of a program or of a `{ }` block",
            "put it in braces with what follows: `{ var x = 1; x }`",
        ),
        (_, "var" | "fun") if slip.expects(";") && !slip.expects("end") => {
            ("a `;` is missing before this declaration", "")
        }
        (_, "" | "}")
            if slip.expects(";")
                && slip.within() != "match"
                && !slip.expects("end")
                && !slip.expects(")")
                && !slip.expects("}")
                && !slip.expects("then")
                && !slip.expects("else")
                && !slip.expects("with") =>
        {
            (
                "a declaration must be followed by `;` and an expression",
                "a program ends with the expression that gives its result, as in `var x = 1; x + 1`",
            )
        }
        (")", ":") if slip.expects("=") && !slip.expects("+") => {
            ("only `fun rec` declares a result type", "write `fun rec`, or leave the type out")
        }
        (")", "=") if slip.expects(":") => (
            "a recursive function must declare its result type",
            "write it as in `fun rec f (Int n) : Int = …`",
        ),
        (_, "->" | "=") if slip.expects("=>") => {
            ("an anonymous function has `=>` before its body", "write `fn (Int x) => x + 1 end`")
        }
        (_, "=>") if slip.expects("->") && slip.within() == "match" => {
            ("an arm of `match` has `->`, not `=>`", "")
        }
        ("Int" | "Bool" | "Nil", "[") => {
            ("the type of a sequence has brackets around the element's type", "write `[Int]`")
        }
        ("var", "Int" | "Bool" | "Nil" | "[") => ("`var` takes no type", "write `var x = 1;`"),
        ("fn", _)
            if slip.found.starts_with(char::is_alphabetic) && slip.rest.trim_start().starts_with('(') =>
        {
            ("`fn` has no name", "declare a named function with `fun`")
        }
        (before, "hd" | "tl" | "ise" | "print" | "!" | "match" | "if")
            if !slip.starts_line
                && !slip.expects("if")
                && !wants_name
                && !wants_type
                && before.ends_with(char::is_alphabetic) =>
        {
            ("this needs parentheses to be an argument, or a `;` before it", "write it as in `f(hd(s))`")
        }
        ("]", _) if is_argument && slip.back(3) == "[" && slip.expects("+") => {
            ("a component needs parentheses to be called", "write it as in `(p[1])(2)`")
        }
        ("end", _) if is_argument => {
            ("a `match` needs parentheses to be called", "write it as in `(match … end)(2)`")
        }
        ("[", "]") if slip.expects("NUMERAL") => (
            "`[]` cannot follow an expression",
            "select a component as in `e[1]`, or write an empty sequence as in `([Int] [])`",
        ),
        (before, "[" | "]") if slip.rest.starts_with(']') || before == "[" && slip.found == "]" => {
            ("an empty sequence needs its type and parentheses", "write it as in `([Int] [])`")
        }
        (_, "[") if slip.expects("if") => (
            "an expression cannot start with `[`",
            "a sequence is built as in `1 :: 2 :: ([Int] [])`, with the parentheses",
        ),
        ("[", _) if slip.expects("NUMERAL") => (
            "a component is selected by a numeral",
            "write `e[1]`; to take a sequence apart, use `hd` and `tl`",
        ),
        (_, "int" | "bool" | "nil" | "unit" | "Unit") if wants_type => {
            ("PLC's basic types are `Int`, `Bool` and `Nil`", "mind the capital letter")
        }
        ("(" | ",", name) if wants_type && name.starts_with(char::is_lowercase) => {
            ("a parameter needs its type, before its name", "write it as in `(Int x, Bool b)`")
        }
        (_, _) if wants_name => {
            let help = if slip.found.starts_with(char::is_alphabetic) {
                "this word is reserved; choose another name"
            } else {
                ""
            };
            return Some((format!("expected a name after `{}`", slip.back(1)), help.to_owned()));
        }
        (_, _) if slip.expects("(") && !slip.expects("true") && !wants_type => {
            ("a function's parameters stand in parentheses", "write them as in `(Int x, Bool b)`")
        }
        (_, "" | ")" | "}" | "end" | "|") if slip.expects("else") => {
            ("this `if` has no `else`", "both branches are needed; `else ()` does nothing")
        }
        (_, _) if slip.expects("=") && !slip.expects("!=") => ("expected `=` and then the value", ""),
        _ => return None,
    };
    Some((message.to_owned(), help.to_owned()))
}
