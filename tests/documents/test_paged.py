"""What LaTeX, Typst and PDF have in common."""

from itertools import pairwise

import pytest
from support import EXAMPLES, RUNNABLE, compile_tex, compile_typst, derive, pages_of, pdf_of, text_of

FORMATS = ["tex", "typ", "pdf"]
SYSTEMS = ["xi", "xi-wroclaw", "xi-cornell", "ddlang", "ddlang-course", "plc", "earth"]


@pytest.mark.parametrize(
    "example", [[path] for path in EXAMPLES] + [[path, "--eval"] for path in RUNNABLE], ids=" ".join
)
def test_typst_compiles_an_example(example, tmp_path):
    derive(*example, "-o", tmp_path / "tree.typ")
    assert example[0].split("/")[-1] in compile_typst(tmp_path / "tree.typ")


def test_two_typst_fragments_share_a_document(tmp_path):
    derive("examples/xi/gcd.xi", "--fragment", "-o", tmp_path / "part.typ")
    (tmp_path / "notes.typ").write_text('Before\n#include "part.typ"\n#include "part.typ"\nAfter')
    assert compile_typst(tmp_path / "notes.typ").count("Euclid") == 2


@pytest.mark.parametrize("engine", ["pdflatex", "xelatex", "lualatex"])
@pytest.mark.parametrize("style", ["ebproof", "bussproofs", "mathpartir"])
def test_every_engine_sets_every_style(engine, style, tmp_path):
    derive(
        "examples/earth/rejected-branches.earth",
        "--style",
        style,
        "--width",
        "8cm",
        "-o",
        tmp_path / "tree.tex",
    )
    assert "FunDec" in compile_tex(tmp_path / "tree.tex", engine)


@pytest.mark.parametrize("extension", FORMATS)
def test_the_page_options_hold(extension, tmp_path):
    path = tmp_path / f"tree.{extension}"
    derive("examples/ddlang/sort.ddl", "--paper", "letter", "--landscape", "--width", "8cm", "-o", path)
    for width, words in pages_of(pdf_of(path)):
        assert round(width) == 792
        assert max(word[2] for word in words) - min(word[0] for word in words) < 8 / 2.54 * 72 + 1


@pytest.mark.parametrize("extension", FORMATS)
def test_text_stays_text(extension, tmp_path):
    program = tmp_path / "#panic() $&%.xi"
    program.write_text('// \\input{x} #panic() ``` ]]> 漢\nf(): int[] { return "</script>" }')
    derive(program, "-o", tmp_path / f"tree.{extension}")
    text = text_of(pdf_of(tmp_path / f"tree.{extension}"))
    for part in ["#panic() $&%.xi", r"\input{x} #panic() ``` ]]> <U+6F22>", "</script>"]:
        assert part in text


@pytest.mark.parametrize("extension", FORMATS)
@pytest.mark.parametrize("system", SYSTEMS)
def test_a_rule_sheet_compiles(system, extension, tmp_path):
    derive("rules", system, "-o", tmp_path / f"rules.{extension}")
    assert "the rules" in text_of(pdf_of(tmp_path / f"rules.{extension}"))


@pytest.mark.parametrize("extension", ["tex", "pdf"])
def test_slides_add_and_never_move(extension, tmp_path):
    derive("-e", "a[i]", "--given", "a: int[], i: int", "--slides", "-o", tmp_path / f"slides.{extension}")
    pages = [
        {word[:2] for word in words if word[3].isalpha()}
        for _, words in pages_of(pdf_of(tmp_path / f"slides.{extension}"))
    ]
    # Beamer hides a word by moving it off the page.
    pages = [{place for place in page if 0 < place[0] < 460 and 0 < place[1] < 260} for page in pages]
    assert len(pages) > 5
    assert all(earlier <= later for earlier, later in pairwise(pages)) and pages[0] < pages[-1]


@pytest.mark.parametrize("extension", FORMATS)
@pytest.mark.parametrize("blanks", ["rules", "types", "subtrees"])
def test_a_key_fills_the_blanks_of_its_sheet(blanks, extension, tmp_path):
    texts = []
    for key in [[], ["--key"]]:
        derive(
            "examples/earth/power.earth", "--exercise", blanks, *key, "-o", tmp_path / f"sheet.{extension}"
        )
        texts.append(text_of(pdf_of(tmp_path / f"sheet.{extension}")))
    assert len(texts[0].split()) < len(texts[1].split())


@pytest.mark.parametrize("name", ["bidirectional.tex", "well-formed.typ"])
def test_a_handout_compiles(name, tmp_path):
    derive("handout", f"examples/handouts/{name}", "-o", tmp_path / name)
    assert 2 <= len(pages_of(pdf_of(tmp_path / name))) <= 4
