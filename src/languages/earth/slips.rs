//! How Earth's syntax errors are worded, and the slips that they know.

use crate::languages::common::{Definitions, Slip, Start, Vocabulary};

pub static VOCABULARY: Vocabulary = Vocabulary {
    phrases: &[
        (
            "an expression",
            "INTEGER DECIMAL NAME true false ( { if let case inl inr first second i2r r2i not ! - -.",
        ),
        ("a type", "int real unit bool ( {"),
        ("a name", "NAME"),
    ],
    continuations: "|| && = <> < + +. - -. * / ^ . ( -> let",
    pairs: &[("(", ")"), ("{", "}"), ("let", "in"), ("if", "else"), ("case", "|")],
    slip,
    late_slip,
    early_slip: |_| None,
    definitions: Definitions {
        starts: |words| if words[0].text == "let" { Start::Perhaps } else { Start::No },
        stand_alone: false,
        foreign: |_| None,
    },
};

fn slip(slip: &Slip) -> Option<(String, String)> {
    let follows_operand = slip.expects("^");
    let in_library = slip.expects("let") && !slip.expects("INTEGER");
    let starts_operand = slip.found.starts_with(char::is_alphanumeric)
        && !["in", "then", "else", "of", "let", "if", "case"].contains(&slip.found);
    let (message, help) = match (slip.back(1), slip.found) {
        (_, "!") if slip.rest.starts_with('=') => ("Earth has no `!=`", "write `<>`"),
        (before, "/") if before == "/" || slip.rest.starts_with('/') => {
            ("Earth has no `//` comments", "write `(* … *)`")
        }
        (_, ".") if slip.rest.starts_with(|next: char| next.is_ascii_digit()) => {
            ("a real starts with a digit", "write `0.5` for `.5`")
        }
        (_, "->") if slip.expects("=>") => ("an arm of `case` has `=>`, not `->`", ""),
        ("of", _) => (
            "a `case` has two arms: first `inl`, then `inr`",
            "write `case e of inl(x : int) => … | inr(y : real) => …`",
        ),
        (_, ")") if slip.expects(":") && !slip.expects(",") => {
            ("the variable of an arm needs its type", "write it as in `inl(x : int)`")
        }
        (_, ")") if slip.expects(",") && !slip.expects(")") => {
            ("`inl` and `inr` also take the type of the sum's other side", "write it as in `inl(3, real)`")
        }
        (_, ",")
            if slip.expects(")")
                && ["int", "real", "bool", "unit"].contains(&slip.back(1))
                && slip.back(2) == "(" =>
        {
            ("the type of a pair is written with `*`", "write `int * real`")
        }
        (_, ",") if slip.within() == "{" => ("the fields of a record are separated by `;`", ""),
        (_, ":") if slip.within() == "{" && slip.expects("=") => (
            "a record gives each field its value with `=`",
            "write `{a = 1; b = 2}`; only a record's type has `:`",
        ),
        (_, ",") if slip.expects(")") && !slip.expects("INTEGER") => (
            "there is one part too many here",
            "if this is a tuple: it must be a pair, so nest pairs as in `(1, (2, 3))`, or use a record",
        ),
        (_, ";") if slip.within() == "let" => {
            ("a declaration ends with `in`, not `;`", "write `let x = 1 in x + 1`")
        }
        (_, "float" | "double" | "Int" | "Real" | "Bool" | "string") if slip.expects("int") => {
            ("Earth's basic types are `unit`, `int`, `real` and `bool`", "")
        }
        ("(" | ",", "int" | "real" | "bool" | "unit") if slip.expects("NAME") && !slip.expects("INTEGER") => {
            ("a parameter's type comes after its name", "write `x : int`")
        }
        (_, "in") if in_library => {
            ("an earlier `let` lacks its `in`", "in a program every declaration is followed by `in`")
        }
        (_, _) if in_library && slip.starts_line => {
            ("an `in` is missing before this", "in a program every declaration is followed by `in`")
        }
        (_, "mod" | "and" | "or") if follows_operand => {
            ("Earth has no such word", "its operators are `%`, `&&` and `||`")
        }
        ("fun" | "fn", _) if starts_operand => {
            ("Earth has no anonymous functions", "name it: `let f(x) = x + 1 in f`")
        }
        (_, "inr") if slip.within() == "case" => ("a `|` is missing before this arm", ""),
        (_, "let") if slip.expects("in") => ("an `in` is missing before this `let`", ""),
        (_, "" | ")" | "in") if slip.expects("else") => {
            ("this `if` has no `else`", "both branches are needed")
        }
        (_, _) if starts_operand && follows_operand && slip.expects("(") && !slip.starts_line => {
            ("an operator or a parenthesis is missing before this", "a call is written `f(x)`")
        }
        (_, _)
            if starts_operand
                && slip.found.starts_with(char::is_alphabetic)
                && slip.back(2) == "let"
                && slip.expects("(") =>
        {
            ("a function's parameters stand in parentheses", "write `let f(x, y) = …`")
        }
        (_, "(") if follows_operand => {
            ("only a name can be called", "name the function first: `let g = f(1) in g(2)`")
        }
        (_, _) if slip.expects("=") && !slip.expects("<>") => ("expected `=` and then the value", ""),
        _ => return None,
    };
    Some((message.to_owned(), help.to_owned()))
}

fn late_slip(slip: &Slip) -> Option<(String, String)> {
    let is_rec = (slip.back(2), slip.back(1)) == ("let", "rec");
    is_rec.then(|| ("Earth has no `rec`".to_owned(), "every function can call itself".to_owned()))
}
