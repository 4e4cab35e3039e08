"""derive.sty with real latexmk: TeX measures, and the cache travels."""

import shutil

import pytest
from projects import LARGE, SMALL, block, document
from support import PROJECT

PACKAGE = r"\usepackage{derive}"


@pytest.fixture
def project(project):
    project.run("derive", "package")
    return project


def test_the_example_course(project):
    shutil.copytree(PROJECT / "examples/handouts/course", project.folder, dirs_exist_ok=True)
    project.latexmk()
    for job in ["notes", "slides", "exam", "exam-key"]:
        assert project.troubles(job) == [] and "derive:" not in project.text(job)
    pieces = project.pieces("notes")
    assert len(pieces) > 3 and pieces == [str(number + 1) for number in range(len(pieces))]
    assert "Solution" not in project.text("exam")
    assert project.text("exam-key").count("bool") > project.text("exam").count("bool") + 3


def test_a_source_compiles_before_it_has_trees(project):
    text = "--given 'left_over: int'\nleft_over % 2 == 0 & {1}[0] > 0 // # $ ^ ~ \\"
    project.write(a_tex=document(block(text), r"\newenvironment{derive}{}{}" + PACKAGE))
    project.run("pdflatex", "-interaction=nonstopmode", "a")
    assert "no tree yet" in project.text("a") and "a.tex:4" in project.log("a")
    project.run("derive", "handout", "a.derive")
    project.run("pdflatex", "-interaction=nonstopmode", "a")
    assert "Logic" in project.text("a") and project.troubles("a") == []


@pytest.mark.parametrize(
    ("kind", "preamble", "before", "after"),
    [
        ("[twocolumn]{article}", "", "", ""),
        ("[12pt]{amsart}", r"\usepackage[margin=4cm, bindingoffset=1cm]{geometry}", "", ""),
        (
            "{article}",
            r"\newenvironment{slim}{\begin{minipage}{6cm}}{\end{minipage}}",
            r"\begin{slim}",
            r"\end{slim}",
        ),
        ("{article}", r"\usepackage{tcolorbox}", r"\begin{tcolorbox}[width=8cm]", r"\end{tcolorbox}"),
        ("{article}", "", r"\[", r"\]"),
    ],
)
def test_tex_measures_the_width(project, kind, preamble, before, after):
    project.write(
        a_tex=document(
            f"\\noindent {before}\n{block(LARGE + '')}{after}".replace(" * 3 <= length(row)", ""),
            preamble + PACKAGE,
            kind,
        )
    )
    project.latexmk()
    assert "Arith" in project.text("a") and project.troubles("a") == []


@pytest.mark.parametrize("other", ["bussproofs", "ebproof", "mathpartir", "hyperref", "mathptmx"])
def test_it_clashes_with_no_package(project, other):
    preamble = rf"{PACKAGE}\usepackage[table]{{xcolor}}\usepackage{{{other}}}\newcommand{{\Bbbk}}{{k}}"
    project.write(a_tex=document(block("-e 'length({1, 2}) < 3 | false'"), preamble))
    project.latexmk()
    assert "Length" in project.text("a") and project.troubles("a") == []


@pytest.mark.parametrize("engine", ["pdflatex", "xelatex", "lualatex"])
def test_the_cache_works_without_derive_and_under_another_name(project, engine):
    project.write(
        año_xi="f(): int { return 7 }\n", parts__one_tex=block("\nseñal(): bool {\n\treturn true }")
    )
    project.write(a_tex=document(r"\deriveinput{año.xi}\input{parts/one}", PACKAGE))
    project.latexmk("a.tex")
    (project.folder / "año.xi").write_bytes(b"f(): int { return 7 }\r\n")
    project.latexmk(f"-{engine}", "-jobname=output", "a.tex", has_derive=False)
    assert project.text("output").count("FunctionDef") == 2 and project.troubles("output") == []


def test_a_changed_program_is_never_shown_as_it_was(project):
    project.write(p_plc="40 + 1", a_tex=document(block("p.plc --eval"), PACKAGE))
    project.latexmk("-outdir=build")
    project.write(p_plc="40 + 2")
    project.latexmk("-outdir=build")
    assert "42" in project.text("build/a")
    project.write(p_plc="40 + 3")
    assert "derive is not installed" in project.latexmk("-outdir=build", has_derive=False)
    assert "out of date" in project.text("build/a") and "42" not in project.text("build/a")
    assert "p.plc has changed" in project.log("build/a")


def test_a_source_that_is_dated_ahead_gets_its_trees(project):
    own_name = r"\newcommand{\tree}[1]{\deriveinput{#1}}"
    project.write(p_plc="40 + 1", a_tex=document(r"\tree{p.plc}", PACKAGE + own_name))
    project.run("touch", "-d", "+8 hours", "a.tex")
    project.latexmk()
    assert "Arith" in project.text("a") and project.troubles("a") == []


def test_a_rejected_program_stops_latexmk_until_it_is_fixed(project):
    project.write(p_plc="1 + true", a_tex=document("Text.\n" + block("p.plc"), PACKAGE))
    assert "a.tex:6: this block's program is rejected" in project.latexmk(status=12)
    project.write(p_plc="1 + 2")
    project.latexmk()
    assert "Arith" in project.text("a")


def test_the_cache_keeps_what_some_document_needs(project):
    def entries():
        return len(list(project.folder.glob("derive-cache/*.tex")))

    project.write(
        one_tex=block("-e 1"),
        two_tex=block("-e 2"),
        b_tex=document(block("-e 1"), PACKAGE, "[twocolumn]{article}"),
    )
    project.write(a_tex=document(r"\include{one}\include{two}", PACKAGE)).latexmk("a.tex", "b.tex")
    project.write(a_tex=document(r"\include{one}\include{two}", PACKAGE + r"\includeonly{one}")).latexmk(
        "a.tex"
    )
    assert entries() == 2
    project.write(a_tex=document(block("-e 3"), PACKAGE)).latexmk("a.tex")
    project.latexmk("-g", "b.tex", has_derive=False)
    assert entries() == 2 and project.troubles("b") == []


def frames(*bodies, options="t"):
    return "".join(f"\\begin{{frame}}[{options}]{{Title}}\n{body}\\end{{frame}}\n" for body in bodies)


def test_latexmk_goes_on_when_two_runs_fall_in_one_second(project):
    body = r"\begin{columns}\column{.2\textwidth}x\column{.8\textwidth}\deriveinput{p.plc}\end{columns}"
    project.write(p_plc="var a = 1 + 2 * 3; var b = a * a - 4; if a < b then a * 2 else b - a")
    project.write(a_tex=document(frames(body), PACKAGE, "{beamer}"))
    project.latexmk("-pdflatex=pdflatex %O %S && touch -t 202001010000 a.aux a.nav a.derive")
    assert project.troubles("a") == []


@pytest.mark.parametrize(
    ("mode", "options"), [("", "fragile"), ("", "t"), ("handout", "fragile"), ("", "allowframebreaks")]
)
def test_a_tall_tree_goes_on_over_slides(project, mode, options):
    project.write(
        a_tex=document(
            frames(f"Before.\n{block(LARGE)}After.\n", options=options), PACKAGE, f"[{mode}]{{beamer}}"
        )
    )
    project.latexmk()
    pieces = project.pieces("a")
    assert len(project.pages("a")) > 1 and project.troubles("a") == []
    assert len(pieces) > 3 and pieces == [str(number + 1) for number in range(len(pieces))]


def test_a_column_has_its_own_width_and_height(project):
    columns = (
        "\\begin{columns}\n\\column{.55\\textwidth}\n"
        + block()
        + "\\column{.45\\textwidth}\nRight"
        + r"\\ line" * 12
    )
    body = frames(
        columns + "\n\\end{columns}\n", f"One\\pause\n{block(LARGE)}\\pause Last\n", options="fragile"
    )
    project.write(a_tex=document(body, r"\usetheme{Warsaw}" + PACKAGE, "{beamer}")).latexmk()
    first = [word for word in project.words("a") if word[0] == 0]
    edge = project.word("a", "Right")[1]
    assert project.troubles("a") == [] and [word for word in first if word[1] < edge - 1 < word[3] - 1] == []
    assert any(word[-1] == "Switch" for word in first) and "Title" in project.pages("a")[-1]


def test_a_percent_sign_needs_a_fragile_frame(project):
    project.write(a_tex=document(frames(block(SMALL + " % 2")), PACKAGE, "{beamer}"))
    assert "a.tex:6: TeX takes the `%` in this block for a comment" in project.latexmk(status=12)


@pytest.mark.parametrize(
    "body",
    [
        r"\begin{itemize}\item<1-> a \item<2-> b TREE\end{itemize}",
        r"\begin{itemize}[<+->]\item a \item b TREE \item c\end{itemize}",
        r"\only<3->{TREE}",
        r"\begin{columns}\column{.2\textwidth}x\column{.8\textwidth}TREE\end{columns}",
    ],
)
def test_every_part_of_a_tall_tree_is_seen(project, body):
    tree = r"\deriveinput{p.plc}"
    project.write(p_plc="var a = 1 + 2 * 3; var b = a * a - 4; if a < b then a * 2 else b - a")
    project.write(a_tex=document(frames(body.replace("TREE", tree)), PACKAGE, "{beamer}")).latexmk()
    pieces = [int(piece) for piece in dict.fromkeys(project.pieces("a"))]
    assert project.troubles("a") == [] and len(pieces) > 2 and pieces == list(range(1, len(pieces) + 1))


def test_latexmk_catches_up_with_a_missing_derive_or_cache(project):
    project.write(a_tex=document(block(), PACKAGE)).latexmk(has_derive=False)
    project.latexmk()
    assert "Switch" in project.text("a")
    shutil.rmtree(project.folder / "derive-cache")
    project.latexmk()
    assert "Switch" in project.text("a")


def test_an_error_that_was_edited_away_is_not_reported(project):
    project.write(a_tex=document(block("-e 1+true"), PACKAGE)).latexmk(status=12)
    project.write(a_tex=document(block(), PACKAGE)).latexmk("-g")
    assert "Switch" in project.text("a")


def test_a_document_wraps_blocks_in_its_own_names(project):
    preamble = (
        PACKAGE + r"\newenvironment{tree}{\small\derive}{\endderive}\newcommand{\of}[1]{\deriveinput{#1}}"
    )
    body = block(SMALL + " % 2").replace("{derive}", "{tree}") + r"\of{p.plc}"
    project.write(p_plc="40 + 1", a_tex=document(body, preamble)).latexmk()
    assert project.troubles("a") == [] and "Switch" in project.text("a") and "40" in project.text("a")
