//! How ΔΔLang's syntax errors are worded, and the slips that they know.

use crate::derivation::Failure;
use crate::languages::common::{Definitions, Slip, Start, Vocabulary, Word, nearest, text_at};

pub static VOCABULARY: Vocabulary = Vocabulary {
    phrases: &[
        ("an expression", "REAL INTEGER BOOLEAN CHARACTER STRING NAME inf +inf null ( (# # - !"),
        ("a declaration", "type fun proc spec implement SECTION"),
        ("a statement", "skip var alloc free if while for NAME (# # GUARDED_DO GUARDED_IF"),
        ("a type", "int real bool char pointer array NAME ("),
        ("a bound", "INTEGER CHARACTER NAME - ("),
        ("a name", "NAME (# #"),
    ],
    continuations: "+ - * / = == < && || [ . -> ; ( of elif ^ INFIX □ SECTION",
    pairs: &[
        ("(", ")"),
        ("[", "]"),
        ("if", "fi end"),
        ("while", "od end"),
        ("for", "od end"),
        ("fun", "end"),
        ("proc", "end"),
        ("tuple", "end"),
        ("enumerate", "end"),
    ],
    slip,
    late_slip,
    early_slip,
    definitions: Definitions { starts, stand_alone: true, foreign: |_| None },
};

fn starts(words: &[Word]) -> Start {
    let is_named =
        words.get(1).is_some_and(|name| name.indent.is_none() && name.text.starts_with(char::is_alphabetic));
    if is_named && ["fun", "proc", "type", "spec", "implement"].contains(&text_at(words, 0)) {
        Start::Surely
    } else {
        Start::No
    }
}

/// `where (…` reads as a call. An `end` at the end of its line takes the first word of the next statement for its own.
fn early_slip(words: &[Word]) -> Option<Failure> {
    if let Some(word) =
        words.windows(2).rev().take(3).find(|pair| pair[1].text == "where" && pair[0].text != "spec")
        && !words.iter().rev().take(12).any(|earlier| ["spec", "implement"].contains(&earlier.text))
    {
        let failure = Failure::new(
            word[1].span,
            "`where (T : Ord)` belongs to the finished thesis, not to this language",
        );
        return Some(failure.help("leave it out: here values of any one type can be compared"));
    }
    let is_bare = |pair: &&[Word]| {
        pair[0].text == "end" && pair[1].indent.is_some() && ["for", "while", "if"].contains(&pair[1].text)
    };
    let end = words.windows(2).rfind(is_bare)?[0];
    Some(
        Failure::new(end.span, "`end` alone closes nothing")
            .help("a loop ends with `od`, and an `if` with `fi`"),
    )
}

type Advice = (&'static str, &'static str);

const ARRAY: &str = "write an array type as `array[1..n] of int`";
const LOOP: &str = "write `while condition do … od`, or `for i := 1 to n do … od`";
const GUARDS: Advice = (
    "this mixes guards with `then` or `else`",
    "write `if a → … [] b → … [] otherwise → … fi`, or `if a then … elif b then … else … fi`",
);
const RESULT: &str = "write `fun f(x: int) ret r: int`, and assign the result to `r`";

fn slip(slip: &Slip) -> Option<(String, String)> {
    let advice = from_elsewhere(slip)
        .or_else(|| in_prototype(slip))
        .or_else(|| in_type(slip))
        .or_else(|| in_expression(slip))
        .or_else(|| in_statement(slip));
    advice.map(|(message, help)| (message.to_owned(), help.to_owned())).or_else(|| naming(slip))
}

/// The forms of C, and those of the draft's abstract syntax.
fn from_elsewhere(slip: &Slip) -> Option<Advice> {
    let has_block =
        slip.gap.split_once('{').is_some_and(|(_, inside)| !inside.starts_with('-') && inside.contains(":="));
    Some(match (slip.back(1), slip.found) {
        _ if has_block && !(slip.expects("fi") || slip.expects("od")) => (
            "`{ … }` is a comment, not a block, so the statements before this were skipped",
            "write `if … then … else … fi`, or `while … do … od`",
        ),
        (_, "tuple") if slip.expects("type") => (
            "`tuple t = …` is only the draft's abstract syntax",
            "write `type point = tuple x, y: real end tuple`",
        ),
        ("alloc" | "free", _) => (
            "`alloc` and `free` need parentheses",
            "write `alloc(p)`; only the draft's abstract syntax has `alloc p`",
        ),
        ("/", "=") => ("there is no `/=`", "write `!=` for “not equal”, or `x := x / 2` to divide"),
        (_, ",") if slip.expects("skip") && slip.latest(&["var", ":=", "do", "then", "("]) == "var" => {
            ("each type needs a `var` of its own", "write `var i: int`, and on the next line `var ok: bool`")
        }
        _ => return None,
    })
}

fn in_prototype(slip: &Slip) -> Option<Advice> {
    let routine = slip.latest(&["fun", "proc"]);
    Some(match slip.found {
        "in" | "out" | "in/out" if routine == "fun" && slip.within() == "(" => (
            "a function's parameters have no `in` or `out`",
            "remove it: a function only reads its arguments",
        ),
        ";" if slip.expects(")") && !slip.expects("+") => {
            ("parameters are separated by `,`", "write `,` for this `;`")
        }
        _ if slip.expects("in/out") && slip.found.replace(['_', '-'], "") == "inout" => {
            ("this is written `in/out`", "")
        }
        _ if slip.expects("in/out") => (
            "each parameter of a procedure needs `in`, `out` or `in/out` before it",
            "write `proc p(in a: int, out b: int)`",
        ),
        _ if slip.expects("ret") => ("a function needs `ret`, with the name and type of its result", RESULT),
        _ if slip.back(2) == "ret" => ("the result needs a `:` and a type after its name", RESULT),
        _ if slip.back(1) == "ret" => ("the result needs a name", RESULT),
        "ret" if routine == "proc" => {
            ("a procedure has no `ret`", "give it an `out` parameter, or make it a `fun`")
        }
        "*" | "#" if slip.within() == "(" && !slip.expects("+") => (
            "a parameter's name has no `*` or `#`",
            "its type says that it is a pointer: `p: pointer to int`",
        ),
        ")" if slip.expects(":") => ("a parameter needs a type", "write `x: int`"),
        _ => return None,
    })
}

fn in_type(slip: &Slip) -> Option<Advice> {
    let in_bounds = slip.within() == "[" && slip.latest(&["array", ":=", "(", "do", "then"]) == "array";
    Some(match slip.found {
        "[" if in_bounds => {
            ("a bound cannot be an element of an array", "pass that value as a parameter of its own")
        }
        name if in_bounds && slip.back(1).parse::<u64>().is_ok() && name.starts_with(char::is_alphabetic) => {
            ("an operator is missing in this bound", "write `2*n`, or `2^n`")
        }
        "(" if in_bounds => {
            ("a bound cannot call a function", "use numbers, bounds and parameters, with `+ - * / ^`")
        }
        _ if in_bounds && slip.expects("..") => ("a range is two bounds with `..` between them", ARRAY),
        "[" if slip.expects("array") => ("an array type starts with `array`", ARRAY),
        _ if slip.back(1) == "array" => ("an array type needs its ranges", ARRAY),

        ":=" | "=" if slip.expects("skip") && slip.latest(&["var", ":=", "do", "then"]) == "var" => {
            ("a declaration gives no value", "declare with `var x: int`, and then assign with `x := …`")
        }

        _ => return None,
    })
}

fn in_expression(slip: &Slip) -> Option<Advice> {
    Some(match (slip.back(1), slip.found) {
        (_, "6") if slip.rest.starts_with('=') => {
            ("`6=` is what a PDF makes of `≠` when it is copied", "write `!=`")
        }
        (_, "^") => (
            "`^` can stand only in an array's bound",
            "for a power, multiply, as in `n * n`; for “and”, write `&&`",
        ),
        ("*", _) if slip.back(2) == "*" => ("there is no power operator", "multiply, as in `n * n`"),
        (_, ":=") if slip.back(2) == ":=" => {
            ("the assignment before this one has no value", "`{ … }` is a comment, not a set")
        }
        ("<", ">") => ("there is no `<>`", "write `!=`"),
        ("=", "<" | ">") => ("the `=` comes second in `<=` and `>=`", ""),
        (_, ".." | "...") if slip.expects("]") => {
            ("an index is one value, not a range", "copy the elements with a `for` loop")
        }
        (_, "." | "[" | "->" | "→") if slip.back(1) == ")" && slip.expects("+") => {
            ("only a variable has fields and elements", "assign the value to a variable first")
        }
        (_, "[" | "[]") if slip.expects("REAL") => {
            ("there are no array literals", "assign the elements one by one")
        }
        (_, ":=") if slip.expects("then") || slip.expects("do") && slip.within() == "while" => {
            ("`:=` assigns, and cannot stand in a condition", "compare with `==`")
        }
        _ => return None,
    })
}

fn in_statement(slip: &Slip) -> Option<Advice> {
    Some(match (slip.back(1), slip.found) {
        (_, "ret") => ("there is no statement that returns", "assign the result to the variable after `ret`"),
        (_, "=" | "==") if slip.expects(":=") => {
            ("`=` compares, but an assignment is needed here", "assign with `:=`")
        }
        (_, "+" | "-" | "*") if slip.expects(":=") && slip.rest.starts_with(['=', '+', '-']) => {
            ("there is no `++`, `+=` or the like", "write the assignment in full: `i := i + 1`")
        }
        (_, ":" | ",")
            if slip.expects(":=") && slip.rest.lines().next().is_some_and(|line| !line.contains('=')) =>
        {
            ("a declaration starts with `var`", "write `var x, y: int`, with a `var` for each type")
        }
        (_, ",") if slip.expects(":=") => ("an assignment has one target", "assign one variable at a time"),
        (_, "then") if slip.expects("→") && slip.expects("skip") => {
            ("no `then` follows the guard of a `do`", "write `do condition → … od`")
        }
        (_, "<" | ">" | "<=" | ">=" | "≤" | "≥") if slip.expects(":=") => {
            ("a comparison is no statement", "put a remark or an invariant in `{ … }`")
        }
        ("do", "->" | "→") => ("no arrow follows `do`", LOOP),
        (_, "->" | "→" | "-->" | "□" | "☐" | "[]") if slip.expects("then") || slip.expects("elif") => {
            GUARDS
        }
        (_, "else" | "elif" | "then") if slip.expects("□") => GUARDS,
        (_, "□" | "☐" | "[]") if slip.expects("od") => {
            ("a `do` has one guard", "join the guards with `||`, and choose inside with `if`")
        }
        (_, "type" | "fun" | "proc")
            if slip.within().is_empty()
                && slip.expects("skip")
                && !slip.expects("fun")
                && !slip.expects("end") =>
        {
            (
                "a declaration cannot follow the statements of a script",
                "move it above them; if they belong to a routine, look for an `end` too many",
            )
        }
        (_, "do") if slip.expects("od") && slip.rest.trim_start_matches(' ').starts_with('\n') => {
            ("a loop ends with `od`, not `do`", "")
        }
        (_, ".." | "..." | "…") if slip.expects("skip") => {
            ("`...` is no statement", "write the missing statements, or `skip`")
        }
        (_, ".." | "...") if slip.expects("do") || slip.expects("downto") => {
            ("a `for` loop has no `..`", LOOP)
        }
        (_, "od" | "fi" | "else" | "elif" | "end") if slip.expects("skip") && !slip.expects("end") => {
            ("at least one statement is needed before this", "write `skip` where there is nothing to do")
        }
        _ => return None,
    })
}

/// The slips whose message quotes the program.
fn naming(slip: &Slip) -> Option<(String, String)> {
    let (previous, found) = (slip.back(1), slip.found);
    let is_closer = ["od", "fi", "end", "fun", "proc", "else", ""].contains(&found);
    if previous == "end" {
        let wanted = ["fun", "proc", "tuple", "enumerate"].into_iter().find(|word| slip.expects(word));
        let open = ["if", "while", "for"].into_iter().find(|word| slip.expects(word));
        return match (wanted, open) {
            (Some(word), _) => Some((format!("a `{word}` ends with `end {word}`"), String::new())),
            (_, open) => Some(unclosed(open?, slip)),
        };
    }
    if is_closer && (slip.expects("fi") || slip.expects("od")) {
        return Some(unclosed(if slip.expects("fi") { "if" } else { "while" }, slip));
    }
    if matches!(found, "fi" | "od") && (slip.expects("skip") || slip.expects("end")) {
        let help = if found == "fi" { "`else if` on one line shares the `fi` of its `if`" } else { "" };
        return Some((format!("this `{found}` closes nothing"), help.to_owned()));
    }
    None
}

fn late_slip(slip: &Slip) -> Option<(String, String)> {
    let previous = slip.back(1);
    let (message, help) = match previous {
        "break" | "continue" => {
            ("there is no `break` or `continue`", "use a `while` loop whose condition ends it")
        }
        "enum" => (
            "`enum` is only the draft's abstract syntax",
            "write `type day = enumerate Mon Tue end enumerate`",
        ),
        "syn" => ("`syn` is only the draft's abstract syntax", "write `type age = int`"),
        _ if slip.found == ":" && slip.expects("=") && slip.latest(&["type", "=", ":"]) == "type" => {
            ("a type is declared with `=`, not `:`", "write `type name = …`")
        }
        "spec" | "implement" => (
            "this line needs a name and ends in `where`",
            "write `spec Stack of T where`, or `implement Stack of T where`",
        ),
        "return" => ("there is no `return`", "assign the result to the variable after `ret`"),
        "]" if slip.expects("of") => ("an array type needs `of` and the type of its elements", ARRAY),
        _ if slip.expects(":") && slip.latest(&["var", "(", "tuple"]) == "var" => {
            ("a variable needs a type", "write `var x: int`")
        }
        _ if slip.expects("then") && slip.latest(&["if", "→"]) == "→" => GUARDS,
        _ if from_elsewhere(slip).is_some() => return None,
        _ if slip.expects("then") && slip.starts_line => {
            ("`then` is missing after this condition", "write `if condition then … fi`")
        }
        _ if slip.expects("do") && slip.starts_line => ("`do` is missing at the end of this line", LOOP),
        _ if slip.expects(":=") && slip.back(2).parse::<u64>().is_ok() && slip.touches(1) => {
            let help = format!("to multiply, write `{} * {previous}`", slip.back(2));
            return Some((format!("an operator is missing before `{previous}`"), help));
        }
        _ if slip.expects(":=") && !slip.expects("in") && slip.found.starts_with(char::is_alphabetic) => {
            let help = match nearest(
                previous,
                ["var", "while", "for", "if", "alloc", "skip", "else", "end", "constructors", "operations"],
            ) {
                Some(word) => format!("did you mean `{word}`?"),
                None => "a statement is an assignment, a call, an `if` or a loop; put remarks in `{ … }`"
                    .to_owned(),
            };
            return Some((format!("`{previous}` is not a whole statement"), help));
        }
        _ => return None,
    };
    Some((message.to_owned(), help.to_owned()))
}

fn unclosed(opener: &str, slip: &Slip) -> (String, String) {
    let opener = if opener != "if" && slip.likely_unclosed == "for" { "for" } else { opener };
    let closer = if opener == "if" { "fi" } else { "od" };
    (
        format!("`{closer}` is missing: an earlier `{opener}` is still open"),
        format!("each `{opener}` needs its own `{closer}`"),
    )
}
