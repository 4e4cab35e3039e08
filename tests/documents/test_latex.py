import pytest
from support import EXAMPLES, RUNNABLE, compile_tex, derive

PARAMETERS = ", ".join(f"p{number}: int" for number in range(12))
AWKWARD = {
    "many-arguments": f"g({PARAMETERS}) {{}} f(n: int) {{ g({', '.join(f'n + {k}' for k in range(12))}) }}",
    "long-block": "f(n: int) {\n" + "".join(f"  v{k}: int = n * {k}\n" for k in range(60)) + "}",
    "long-sum": "f(n: int): int { return " + " + ".join(["n"] * 200) + " }",
    "long-string": 'f(): int[] { return "' + "abcdefghij" * 30 + '" }',
    "signs": "f(a_b': int, żółw: int): int[] { return \"_ ' % # \\\\ { } ż ñ\" + {a_b', żółw} }",
}


@pytest.mark.parametrize("example", EXAMPLES)
def test_an_example_compiles(example, tmp_path):
    derive(example, "-o", tmp_path / "tree.tex")
    assert example.split("/")[-1] in compile_tex(tmp_path / "tree.tex")


@pytest.mark.parametrize("example", RUNNABLE)
def test_an_evaluation_compiles(example, tmp_path):
    derive(example, "--eval", "-o", tmp_path / "tree.tex")
    assert "⇓" in compile_tex(tmp_path / "tree.tex")


@pytest.mark.parametrize("name", AWKWARD)
def test_an_awkward_program_fits(name, tmp_path):
    (tmp_path / "awkward.xi").write_text(AWKWARD[name])
    derive(tmp_path / "awkward.xi", "-o", tmp_path / "tree.tex")
    assert "accepted" in compile_tex(tmp_path / "tree.tex")


@pytest.mark.parametrize("style", ["ebproof", "bussproofs", "mathpartir"])
def test_a_fragment_needs_only_the_preamble_that_it_names(style, tmp_path):
    derive("examples/xi/gcd.xi", "--fragment", "--style", style, "-o", tmp_path / "part.tex")
    lines = (tmp_path / "part.tex").read_text().splitlines()
    preamble = "\n".join(line[1:] for line in lines if line.startswith(r"%   \usepackage"))
    (tmp_path / "notes.tex").write_text(
        rf"""\documentclass{{article}}{preamble}
        \newcommand{{\derivegamma}}{{\Xi}}
        \begin{{document}}\input{{part}}\input{{part}}\end{{document}}"""
    )
    assert "Ξ" in compile_tex(tmp_path / "notes.tex")
