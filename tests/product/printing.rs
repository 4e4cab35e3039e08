//! The phrases of a rule file are printed so that a person and the parser both read them as they are meant.

use crate::support::Folder;

const RULES: &str = r#"
comment "{-" "-}"
n ::= <integer>
x ::= <lowercase name>
v ::= n | fn x => e
op ::= *  left
     > + | -  left
e ::= n | x | (e) | "|"e"|" | {e} | [e1 ... en] | call x e1, ..., en end
    > e e  left
    > e op e
    > e :: e  right
    > fn x => e | if e then e else e
F ::= ⟨_ e⟩ | ⟨v _⟩ | ⟨_ op e⟩ | ⟨[] :: e⟩ | ⟨v :: []⟩ | <□ * e> | ⟨if _ then e else e⟩
    | ⟨gap e⟩ | ⟨gap - e⟩ | e · F
judgment phrase e
judgment frame F
judgment both e e' end

--- Phrase
phrase e

--- Frame
frame F

--- Both
both e e' end
"#;

/// Each goal has just the parentheses that are needed, so it is printed as it is typed.
#[track_caller]
fn assert_printed_as_typed(goals: &str) {
    let folder = Folder::with(&[("a.rules", RULES)]);
    for goal in goals.lines().map(str::trim).filter(|goal| !goal.is_empty()) {
        let options = format!("--system a.rules -e {}", shlex::try_quote(goal).unwrap());
        let ran = folder.derive(&format!("{options} --json"));
        assert_eq!(ran.json()["nodes"][0]["judgment"], goal, "{}", ran.stdout);

        folder.derive(&format!("{options} -o a.proof"));
        assert_eq!(
            folder.derive(&format!("verify a.proof {options}")).status,
            0,
            "{}",
            folder.read("a.proof")
        );
    }
}

#[test]
fn a_negative_number_has_parentheses_only_where_it_could_be_misread() {
    assert_printed_as_typed(
        "
        frame ⟨_ (-7)⟩
        frame ⟨gap (-7)⟩
        frame ⟨_ - -7⟩
        frame ⟨-7 _⟩
        frame ⟨if _ then -7 else -8⟩
        phrase 1 - -7
        phrase f (-7)
        phrase [-7 (-8)]
        phrase call f (-7), -8 end
        phrase |(-7)|
        phrase {(-7)}
        both 1 (-7) end
        ",
    );
}

#[test]
fn an_operand_of_a_frame_has_the_parentheses_of_its_operator() {
    assert_printed_as_typed(
        "
        frame ⟨_ * (4 + 5)⟩
        frame ⟨_ + 4 * 5⟩
        frame ⟨_ - (4 - 5)⟩
        frame ⟨_ (f y)⟩
        frame ⟨(fn y ⇒ y) _⟩
        frame ⟨[] :: 4 :: 5⟩
        frame ⟨(fn y ⇒ y) :: []⟩
        frame <□ * (4 + 5)>
        frame ⟨if _ then 4 + 5 else 6 + 7⟩
        frame 4 + 5 · ⟨_ 6⟩
        ",
    );
}
