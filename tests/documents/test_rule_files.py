"""Sheets, traces and the author's own signs, in TeX and Typst."""

import string

import pytest
from projects import block, document
from support import PROJECT, compile_tex, derive, pdf_of, text_of

RULES = PROJECT / "examples/rules"
SIGNS = "⊃⊂⊑⊥⊤⊔⊎⊨≺≻⪯∼≈≅⟹⇐⇑↔↪↠⇝⊸⟦⟧∘•⋆◇□▷∥±ℓ$%&~^"
ODD = f"""system odd "50% of $x_1 & {{more}}"
e ::= a | {" | ".join(f'"{sign}" e' for sign in SIGNS)}
judgment e "⟿" e' infers
--- A_1&%
e ⟿ e
"""


@pytest.mark.parametrize("way", ["sheet.tex", "sheet.typ", "sheet.tex --plain"])
@pytest.mark.parametrize("name", ["records", "hm", "imp", "fj", "normal", "xi", "copl/EvalContML1"])
def test_a_sheet_compiles_with_every_sign(name, way, tmp_path):
    file, *options = way.split()
    derive("rules", RULES / f"{name}.rules", "-o", tmp_path / file, *options)
    text = text_of(pdf_of(tmp_path / file))
    assert "Syntax" in text and "<U+" not in text


@pytest.mark.parametrize("options", [[], ["--slides"], ["--exercise", "types"], ["--style", "bussproofs"]])
def test_a_trace_compiles(options, tmp_path):
    derive(RULES / "not.ul", "--trace", "-o", tmp_path / "trace.tex", *options)
    assert "E-Fun" in compile_tex(tmp_path / "trace.tex")


def test_the_authors_signs_need_no_package(project):
    goal = " ".join(SIGNS) + " a ⟿ ?"
    body = block("rules odd.rules") + block(f"--system odd.rules\n{goal}")
    project.write(odd_rules=ODD, a_tex=document(body, r"\usepackage{derive}"))
    project.run("derive", "package")
    project.latexmk()
    assert project.troubles("a") == []
    # The one sign that TeX lacks is shown by its code.
    assert {part[:4] for part in project.text("a").split("<U+")[1:]} == {"27FF"}


def test_a_changed_rule_file_changes_the_trees(project):
    rules = (RULES / "stlc.rules").read_text()
    project.write(stlc_rules=rules, a_tex=document(block("--system stlc.rules\n1"), r"\usepackage{derive}"))
    project.run("derive", "package")
    project.latexmk()
    assert "T-Int" in project.text("a")
    project.write(stlc_rules=rules.replace("T-Int", "T-Number"))
    project.latexmk()
    assert "T-Number" in project.text("a")


@pytest.mark.parametrize(
    "way",
    ["rules.typ"]
    + [
        f"rules.tex --style {style} {plain}"
        for style in ["ebproof", "bussproofs", "mathpartir"]
        for plain in ["", "--plain"]
    ],
)
def test_a_rule_may_have_any_name(way, tmp_path):
    names = [f"R{sign}" for sign in string.punctuation] + ["]R[", "R}{", "R,s=t", r"\par", "R\x1b"]
    title = " ".join(["[word"] * 30)
    rules = "".join(f'--- {name} "{title}"\nnil ok\n\n' for name in names)
    (tmp_path / "odd.rules").write_text(f'system odd "{title}"\ne ::= nil\njudgment e ok\n\n{rules}')

    file, *options = way.split()
    derive("rules", tmp_path / "odd.rules", "-o", tmp_path / file, *options)
    text = text_of(pdf_of(tmp_path / file))
    assert all(name in text for name in ["R[", "R]", "]R[", "R%", "R#", "R<U+001B>"])
