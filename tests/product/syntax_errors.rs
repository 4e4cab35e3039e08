use crate::support::{Folder, check, derive};

#[test]
fn each_definition_gets_its_first_error() {
    check("xi", "
        f() { a: int = ; b: int = ) }⏎g() {}⏎h(k) {}                    ⟹ syntax: found `;` | syntax: needs a type
        f() {⏎  if true {⏎}⏎g(): int {⏎  return [1]⏎}                  ⟹ syntax: `}` | syntax: between braces
    ");
    check("ddlang", "
        proc p(x: int) skip end proc⏎type t = int⏎fun f() ret r: int r = 1 end fun   ⟹ syntax: needs `in` | syntax: `:=`
    ");
    check(
        "plc",
        "var a = 1 == 1;⏎var b = 2;⏎var c = b > 1;⏎c                        ⟹ syntax: no `==` | syntax: `b < a`",
    );
    check(
        "earth",
        "let a = .5 in⏎let b = 1 in⏎let c = b != 1 in⏎c                   ⟹ syntax: starts with a digit | syntax: no `!=`",
    );
}

/// The line of the excerpt that has a label with these words under it.
fn labelled(extension: &str, program: &str, label: &str) -> Option<String> {
    let name = format!("p.{extension}");
    let report = Folder::with(&[(&name, program)]).derive(&format!("check {name}")).stdout;
    let lines: Vec<_> = report.lines().collect();
    let place = lines.iter().position(|line| line.contains(label))?;
    Some(lines[place - 1].split_once('|')?.1.trim().to_owned())
}

#[test]
fn indentation_picks_the_block_that_is_not_closed() {
    let xi = "f(n: int) {\n  while n > 0 {\n    if n > 5 {\n      n = 5\n    n = n - 1\n  }\n}\n";
    assert_eq!(labelled("xi", xi, "is not closed").as_deref(), Some("if n > 5 {"));
    let ddlang = "proc p(out y: int)\n  while true do\n    for k := 1 to 2 do\n      y := k\n    y := 0\n  od\nend proc\n";
    assert_eq!(labelled("ddl", ddlang, "is not closed").as_deref(), Some("for k := 1 to 2 do"));
    check("ddlang", &format!("{} ⟹ syntax: an earlier `for`", ddlang.replace('\n', "⏎")));
    assert_eq!(labelled("plc", "var a = (1 +\n  2;\na\n", "is still open").as_deref(), Some("var a = (1 +"));
}

#[test]
fn a_mistake_inside_a_block_does_not_blame_the_block() {
    assert_eq!(labelled("xi", "f() {\n  int n = 5\n}\n", "still open"), None);
}

#[test]
fn a_later_edition_is_named() {
    check(
        "xi",
        "
        class Shape { area(): int { return 0 } }               ⟹ syntax: Xi++
        record Pair { a, b: int }                              ⟹ syntax: Rho
        type pair = {a: int, b: int}                           ⟹ syntax: Zi
        f(a: bool): bool { return a or a }                     ⟹ syntax: Zi
        f(): int[] { return null }                             ⟹ Var: Xi++ or Rho
        f(class: int, type: int): int { return class + type }
    ",
    );
}

#[test]
fn habits_from_other_languages_are_named() {
    check("xi", "f(n: int) { if n > 0 {} elif (n < 0) {} else {} }      ⟹ syntax: no `elif`");
    check("plc", "var n = 1; n := 2                                     ⟹ syntax: no assignment");
    check(
        "ddlang",
        "
        proc p(out y: int) if true { y := 1 } else { y := 2 } end proc   ⟹ syntax: is a comment
        enum side = Left, Right                                          ⟹ syntax: abstract syntax
    ",
    );
    assert!(derive("check -e '1 < 2 < 3'").stdout.contains("do not chain"));
    assert!(derive("check --system plc -e 'fun f(Int n) = n; f -1'").stdout.contains("`f(-1)`"));
}

#[test]
fn the_chart_counts_what_was_expected_whatever_was_found() {
    let folder = Folder::with(&[
        ("c/a.xi", "f() { x = ] }"),
        ("c/b.xi", "f() { x = while }"),
        ("c/c.xi", "f() { x = , }"),
    ]);
    folder.derive("grade c");
    let index = folder.read("out/index.html");
    assert_eq!(index.matches(">syntax: ").count(), 1, "{index}");
    assert!(index.contains(">syntax: expected an expression<"), "{index}");
}
