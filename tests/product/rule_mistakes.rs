//! What is said of a broken rule file, and of a program that its grammar refuses.

use crate::support::{Folder, derive};

const START: &str = "x ::= <name>\nτ ::= int\ne ::= x | (e) | f(e1, ..., en)\n  > e + e  left\nΓ ::= <map x : τ>\njudgment Γ ⊢ e : τ  gives τ\n\n";

/// Each line is `text ⟹ line:column ⟹ words | more words`, with `⏎` for line ends. A `+` stands for `START`.
#[test]
fn each_mistake_has_its_place_and_its_cause() {
    let table = r#"
        +Γ ⊢ e1 + : τ⏎--- A⏎Γ ⊢ e1 : τ ⟹ 8:10 ⟹ `:` cannot stand here | expected a phrase `e`
        +Γ ⊢ t : τ⏎--- A⏎Γ ⊢ e : τ ⟹ 8:5 ⟹ `t` is no declared metavariable
        +Γ ⊢ e1 : τ Γ ⊢ e2 : τ⏎--- A⏎Γ ⊢ e1 + e2 : τ ⟹ 8:12 ⟹ two blanks
        +--- A⏎Γ ⊢ τ : e ⟹ 9:5 ⟹ `τ` stands for a phrase `τ`
        +--- A⏎Γ ⊢ x : int⏎⏎--- A⏎Γ ⊢ x : int ⟹ 11:5 ⟹ two rules are named `A`
        +---⏎Γ ⊢ x : int ⟹ 8:1 ⟹ no name
        +--- A⏎⏎Γ ⊢ x : int ⟹ 8:1 ⟹ no conclusion
        +Γ ⊢ x : int⏎⏎--- A⏎Γ ⊢ x : int ⟹ 8:1 ⟹ no part of a rule
        +--- A "Open.⏎Γ ⊢ x : int ⟹ 8:7 ⟹ not closed
        +--- A⏎Γ ⊢ f(e1, ..., x) : int ⟹ 9:7 ⟹ do not match
        +--- A "Said." twice⏎Γ ⊢ x : int ⟹ 8:15 ⟹ out of place
        +progam e means ⊢ e : ? ⟹ 8:1 ⟹ did you mean `program`?
        +program e ⟹ 8:1 ⟹ not complete
        +step e means ⊢ e : ? ⟹ 8:14 ⟹ a step must give what the next one takes
        +drop A ⟹ 8:6 ⟹ no rule `A`
        +extends a.rules ⟹ 8:9 ⟹ extends itself
        +extends gone ⟹ 8:9 ⟹ no such file
        +τ ::= bool ⟹ 8:1 ⟹ declared twice | `... |`
        e ::= a | e + e⏎judgment e ok⏎--- A⏎e1 + e2 + e3 ok ⟹ 4:1 ⟹ (e1 + e2) + e3 | e1 + (e2 + e3) | `left` or `right` after `e + e`
        a ::= b | z⏎b ::= a⏎judgment a ok ⟹ 1:1 ⟹ `a` can be just `b` can be just `a`
        a ::= s a⏎judgment a ok ⟹ 1:1 ⟹ every `a` needs another
        x ::= <name>⏎e ::= x | let x = e in e  binds x in e⏎judgment e ok ⟹ 2:38 ⟹ several `e`
        x ::= <identifier> ⟹ 1:8 ⟹ no such class | `<name>`
        e ::= a ⟹ 1:1 ⟹ declares no judgment
    "#;
    let folder = Folder::with(&[]);
    for line in table.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let [text, place, words] = line.split(" ⟹ ").collect::<Vec<_>>()[..] else { panic!("{line}") };
        let text = text.strip_prefix('+').map_or(text.to_owned(), |own| format!("{START}{own}"));
        folder.write("a.rules", text.replace('⏎', "\n"));
        let run = folder.derive("rules a.rules");
        let is_told = run.stderr.contains(&format!("a.rules:{place}\n"))
            && words.split(" | ").all(|own| run.stderr.contains(own));
        assert!(run.status == 2 && is_told, "{line}\n{}", run.stderr);
    }
}

#[test]
fn a_likely_typo_is_a_warning_and_a_wrong_example_an_error() {
    let rules =
        format!("{START}Γ ⊢ e1 : τ    Γ ⊢ e3 : τ\n--- Add\nΓ ⊢ e1 + e2 : τ\n\n--- Var\nΓ ⊢ x : int\n");
    let folder = Folder::with(&[
        ("a.rules", &rules),
        ("b.rules", &format!("{rules}fails ⊢ y : ?\nholds ⊢ f() : ?\n")),
    ]);
    let typo = folder.derive("rules a.rules");
    assert!(
        typo.status == 0
            && typo.stderr.contains("`e3` occurs only once")
            && typo.stderr.contains("was this one meant?")
    );
    let wrong = folder.derive("rules b.rules");
    assert!(
        wrong.status == 1 && wrong.stderr.contains("should fail") && wrong.stderr.contains("should hold"),
        "{}",
        wrong.stderr
    );
}

#[test]
fn a_syntax_error_says_what_was_expected() {
    for (program, words) in [
        ("let y = 1 in", "expected an expression"),
        ("(1 + 2", "this `(` still needs its `)`"),
        ("if true than 1 else 2", "is `than` meant to be `then`?"),
        ("let in = 1 in 2", "`in` is a keyword"),
        ("fun y => y", "expected `:`"),
        ("1 @ 2", "`@` is no part of this language"),
    ] {
        let run = derive(&format!("--system examples/rules/stlc.rules -e '{program}'"));
        assert!(run.status == 1 && run.stdout.contains(words), "{program}\n{}", run.stdout);
    }
}
