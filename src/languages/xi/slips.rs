//! How Xi's syntax errors are worded, and the slips that they know.

use crate::derivation::Failure;
use crate::languages::common::{Slip, Vocabulary};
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
};

pub fn misplaced_size(span: Span) -> Failure {
    Failure::new(span, "an array's size cannot stand here").label("remove this size").help(
        "sizes belong in a local declaration with no `=`, before any empty `[]`, as in `grid: int[n][]`",
    )
}

fn slip(slip: &Slip) -> Option<(String, String)> {
    let (message, help) = match (slip.back(2), slip.back(1), slip.found) {
        (_, "&", "&") => ("Xi has no `&&`", "write `&`"),
        (_, _, ":" | "=") if slip.within() == "{" && slip.expects(",") && slip.expects("}") => (
            "a statement cannot stand here: the `{` before it starts an array, not a block",
            "if a block is meant, the condition or value before its `{` is missing",
        ),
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
    let jump = slip.back(1);
    matches!(jump, "break" | "continue")
        .then(|| (format!("Xi has no `{jump}`"), "let the condition end the loop".to_owned()))
}

fn is_after_return(slip: &Slip) -> bool {
    slip.expects("}")
        && !slip.expects("while")
        && slip.latest(&["return", "{"]) == "return"
        && (slip.starts_line || slip.back(1) == ";")
}
