"""Projects that are expanded, and fragments."""

import pytest
from projects import LARGE, block, document


def expand(project, name="main"):
    said = project.run("derive", "handout", f"{name}.tex", "-o", f"out/{name}.tex")
    project.run("pdflatex", "-interaction=nonstopmode", name, inside="out")
    return said


BOOK = {
    "main_tex": document(
        r"\input{parts/one}\include{parts/two}\subfile{parts/three}", r"\input{setup}", "{report}"
    ),
    "setup_tex": r"\usepackage{subfiles, hyperref, bussproofs, look}",
    "look_sty": r"\RequirePackage[margin=5cm]{geometry}\def\varnothing{\emptyset}\def\Bbbk{k}",
    "parts__one_tex": f"\\begin{{itemize}}\\item One\n{block(LARGE)}\\end{{itemize}}\n{block()}",
    "parts__two_tex": block("../programs/p.xi") + r"\input{parts/words}",
    "parts__words_tex": "Words.",
    "parts__three_tex": document(block(LARGE), kind="[../main]{subfiles}"),
    "programs__p_xi": "f(n: int): int { return n * n - 1 }",
}


def assert_is_whole(project):
    pieces = project.pieces("out/main")
    assert project.troubles("out/main") == [] and "Words" in project.text("out/main")
    assert len(pieces) > 9 and pieces == [str(number + 1) for number in range(len(pieces))]


def test_a_book_is_written_to_another_folder(project):
    expand(project.write(**BOOK))
    assert_is_whole(project)


def test_a_book_is_expanded_file_by_file(project):
    expand(project.write(**BOOK))
    for name in ["main", "parts/one", "parts/two", "parts/three"]:
        said = project.run("derive", "handout", f"{name}.tex", "-o", f"{name}.new")
        assert ("parts/two.tex and parts/three.tex are not expanded" if name == "main" else "part of") in said
        (project.folder / f"{name}.new").rename(project.folder / f"out/{name}.tex")
    project.run("pdflatex", "-interaction=nonstopmode", "main", inside="out")
    assert_is_whole(project)


def test_a_deck_has_its_class_and_frames_in_other_files(project):
    tall = f"\\begin{{frame}}{{Tall}}Some words.\n{block(LARGE)}\\end{{frame}}"
    columns = f"\\begin{{frame}}\\begin{{columns}}\\column{{.5\\textwidth}}\n{block()}\\column{{.5\\textwidth}}Right\\end{{columns}}\\end{{frame}}"
    project.write(
        head_tex=r"\documentclass{beamer}\usetheme{Berlin}\begin{document}", part_tex=tall + columns
    )
    said = expand(
        project.write(main_tex=r"\input{head}\input{part}" + block("-e 1 --slides") + r"\end{document}")
    )
    pieces = project.pieces("out/main")
    assert "part.tex:3: this tree is too tall for its frame" in said and project.troubles("out/main") == []
    assert pieces == [str(number + 1) for number in range(len(pieces))]


def test_the_log_names_the_width_to_pass(project):
    slim = r"\newenvironment{slim}{\begin{minipage}{200pt}}{\end{minipage}}"
    expand(project.write(main_tex=document(f"\\begin{{slim}}\n{block(LARGE)}\\end{{slim}}", slim)))
    assert "pass --width 200.0pt" in project.log("out/main") and "from line 6" in project.log("out/main")
    project.run("derive", "handout", "main.tex", "--width", "200.0pt", "-o", "a.tex")
    project.run("pdflatex", "-interaction=nonstopmode", "a")
    assert project.troubles("a") == []


@pytest.mark.parametrize("plain", [[], ["--plain"]])
def test_fragments_with_prefixes_have_names_of_their_own(project, plain):
    for name in "AB":
        phrase = ["-e", "length({k}) * k - 2 > k", "--given", "k: int"]
        project.run("derive", *phrase, "--fragment", "--prefix", name, *plain, "-o", f"{name}.tex")
    project.write(
        a_tex=document(
            r"\input{A}\input{B}", r"\usepackage{amsmath, amssymb, graphicx, xcolor, ebproof, hyperref}"
        )
    )
    project.latexmk("a.tex")
    pieces = project.pieces("a")
    assert {"A1", "B1"} <= set(pieces) and len(set(pieces)) == len(pieces) and project.troubles("a") == []


def test_a_fragment_for_another_proof_package_gives_one_error(project):
    project.run("derive", "-e", "1", "--fragment", "-o", "part.tex")
    project.write(a_tex=document(r"Text \input{part}", r"\usepackage{xcolor, bussproofs}"))
    project.run("pdflatex", "-interaction=nonstopmode", "a", status=1)
    assert len(project.troubles("a")) == 1 and "--style bussproofs" in project.log("a")
