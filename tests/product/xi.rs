use crate::support::{Folder, check, command, derive, project, run};

#[test]
fn one_mistake_gives_one_error() {
    check("xi", "
        f(): int { return nowhere * 2 + length(nowhere) }   ⟹ Var: no variable named `nowhere`
        f() { n: int = g(1)[0] + 1 }                        ⟹ Call: no function named `g`
        f() { n: int = true  b: bool = 1 }                  ⟹ Switch: an int is needed | Switch: a bool is needed
        f(n: int) { n: bool = true  if n {} }               ⟹ VarInit: already declared
        f() { { m: int } m = 1 }                            ⟹ Assign: no variable named `m`
        use missing  f() { g(1) }                           ⟹ Use: `missing`
        f(): int { while true { return 1 } }                ⟹ FunctionDef: without a `return`
    ");
}

#[test]
fn the_systems_differ_where_the_courses_do() {
    check("xi", "f(): bool { return {} == {1} }             ⟹ Array↑: cannot be inferred");
    check(
        "xi-cornell",
        "
        f(): bool { return {} == {1} }
        f(): int { return {}[0] + {}[0] }
        f(): int { return length({{}, {{}}, {{1}}}) }
        f(): int { return length({{1}, {{}}}) }             ⟹ Array: is needed
        f() { { return } n: int }                           ⟹ Seq: can never run
        show(n: int)                                        ⟹ syntax: without a body
    ",
    );
    check(
        "xi-wroclaw",
        "
        f() { { return } n: int }
        two(): int, int  f() { a: int, _ = two() }
        two(): int, int  f() { a: int, _ = (two()) }        ⟹ syntax: anything but a call
        size: int                                           ⟹ syntax: global variables
        f(): int { return 2147483648 }                      ⟹ syntax: too large
    ",
    );
}

#[test]
fn common_slips_are_named() {
    check(
        "xi",
        "
        f(a: bool): bool { return a || a }                  ⟹ syntax: no `||`
        f(n: int) { n += 1 }                                ⟹ syntax: `i = i + 1`
        f() { int n = 1 }                                   ⟹ syntax: after the name
        f(s: string) {}                                     ⟹ syntax: `string` is not a type
        f() { s: int[] = “hi” }                             ⟹ syntax: curly quote
    ",
    );
}

#[test]
fn constraints_are_behind_a_flag_or_the_courses_variable() {
    let line = "check -e 'length({} + {{}})'";
    assert!(derive(line).stdout.contains("accepted with `--unify` or `--system xi-cornell`"));
    assert_eq!(derive(&format!("{line} --unify")).status, 0);
    assert_eq!(run(command(project(), line).env("XI_ADVANCE_INFER", "yes")).status, 0);
}

#[test]
fn interfaces_come_from_the_library_before_the_programs_folder() {
    let folder = Folder::with(&[
        ("work/main.xi", "use shapes\nmain() { n: int = area(2) }"),
        ("work/shapes.ixi", "area(side: int): bool"),
        ("lib/shapes.ixi", "area(side: int): int"),
    ]);
    assert_eq!(folder.derive("check work/main.xi --lib lib").status, 0);
    assert!(folder.derive("check work/main.xi").stdout.contains("is a bool, but an int is needed"));
}

#[test]
fn a_second_declaration_shows_its_type_in_the_context() {
    for statement in ["n: int[] = {}", "n: int[]", "n: int[], m: int = {}, 1"] {
        let report = Folder::with(&[("a.xi", &format!("f(n: bool) {{ {statement} }}"))])
            .derive("a.xi --unfold")
            .stdout;
        assert!(report.contains("n ↦ var int[]") && !report.contains("var ?"), "{report}");
    }
}
