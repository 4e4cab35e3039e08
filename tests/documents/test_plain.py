"""`--latex --plain`, in TeX and in MathJax."""

import re

import pytest
from support import EXAMPLES, PROJECT, RUNNABLE, compile_tex, derive, pages_of

STYLES = ["ebproof", "bussproofs", "mathpartir"]
DERIVATIONS = [[path] for path in EXAMPLES] + [[path, "--eval"] for path in RUNNABLE]
SIGNS = "f(a_b': int): int[] { return \"_ % # & $ ^ ~ \\\\ { } --\" + {a_b' % 2} }"
MATHJAX = PROJECT / ".ci/node_modules/mathjax/es5/tex-svg-full.js"


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("arguments", DERIVATIONS, ids=" ".join)
def test_an_example_compiles(arguments, style, tmp_path):
    derive(*arguments, "--plain", "--style", style, "-o", tmp_path / "tree.tex")
    assert arguments[0].split("/")[-1] in compile_tex(tmp_path / "tree.tex")


def test_a_short_program_takes_one_page(tmp_path):
    derive("examples/xi/gcd.xi", "--plain", "-o", tmp_path / "tree.tex")
    compile_tex(tmp_path / "tree.tex")
    assert len(pages_of(tmp_path / "tree.pdf")) == 1


@pytest.fixture
def typeset(visit, tmp_path):
    """Pastes a fragment into a page with MathJax, and gives the characters that it draws."""

    def typeset(*arguments):
        derive(*arguments, "--plain", "--fragment", "--style", "bussproofs", "-o", tmp_path / "part.tex")
        latex = re.sub(r"^%.*", "", (tmp_path / "part.tex").read_text(), flags=re.MULTILINE)
        (tmp_path / "site.html").write_text("<!doctype html><meta charset=utf-8><p></p>")
        page = visit(tmp_path / "site.html")
        page.locator("p").evaluate("(paragraph, text) => paragraph.textContent = text", latex)
        page.evaluate(
            """window.MathJax = {
                tex: { packages: { "[+]": ["bussproofs"], "[-]": ["noundefined", "textmacros"] } },
                options: { enableMenu: false, enableAssistiveMml: false },
            }"""
        )
        page.add_script_tag(path=MATHJAX)
        page.evaluate("MathJax.startup.promise.then(() => null)")
        errors = page.locator("[data-mjx-error]").evaluate_all("all => all.map(one => one.dataset.mjxError)")
        assert errors == []
        assert page.locator("mjx-container[display]").count() == latex.count(r"\begin{prooftree}")
        codes = page.locator("use[data-c]").evaluate_all("all => all.map(one => one.dataset.c)")
        return "".join(chr(int(code, 16)) for code in codes)

    return typeset


@pytest.mark.parametrize(
    "arguments", [each for each in DERIVATIONS if not re.search("syntax|missing", each[0])], ids=" ".join
)
def test_mathjax_draws_an_example(arguments, typeset):
    drawn = typeset(*arguments)
    assert drawn and "\\" not in drawn


def test_signs_stay_text_in_tex_and_in_mathjax(typeset, tmp_path):
    (tmp_path / "signs.xi").write_text(SIGNS)
    drawn = typeset(tmp_path / "signs.xi")
    assert all(sign in drawn for sign in "_%#&${}") and "\\" not in drawn
    for style in STYLES:
        derive(tmp_path / "signs.xi", "--plain", "--style", style, "-o", tmp_path / "tree.tex")
        assert "%" in compile_tex(tmp_path / "tree.tex")
