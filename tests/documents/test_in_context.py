"""What holds of a LaTeX block whether it is expanded or set by the package."""

import pytest
from projects import LARGE, block, document


@pytest.fixture(params=["expanded", "package"])
def build(request, project):
    """Gives the job of the compiled document."""

    def build(body, preamble="", kind="{article}"):
        if request.param == "package":
            project.write(a_tex=document(body, preamble + r"\usepackage{derive}", kind)).run(
                "derive", "package"
            )
            project.latexmk()
        else:
            project.write(source_tex=document(body, preamble, kind))
            project.run("derive", "handout", "source.tex", "-o", "a.tex")
            project.latexmk("a.tex")
        assert project.troubles("a") == []
        return "a"

    return build


def test_a_tree_follows_the_size_of_the_text(project, build):
    job = build(
        block("-e 1") + r"{\Large " + block("-e true") + "}" + block("-e false"), kind="[12pt]{article}"
    )
    one, true, false = (project.word(job, word) for word in ["1", "true", "false"])
    sizes = [(right - left) / len(text) / 0.525 for _, left, _, right, text in (one, true, false)]
    assert sizes == pytest.approx([10.8, 15.5, 10.8], abs=0.3)


def test_a_tree_is_light_where_the_text_is(project, build):
    job = build(block(), r"\usepackage{xcolor}\AtBeginDocument{\pagecolor{black}\color{white}}")
    assert all(project.brightness(job, word) > 170 for word in ["Var", "Switch", "where", "int"])


@pytest.mark.parametrize(
    ("kind", "environment", "item"),
    [("{exam}", "questions", r"\question"), ("{article}", "enumerate", r"\item")],
)
def test_a_number_comes_before_its_tree(project, build, kind, environment, item):
    job = build(
        f"\\begin{{{environment}}}{item}\n{block('-e 5')}{item}\n{block('-e true')}\\end{{{environment}}}",
        kind=kind,
    )
    tops = [project.word(job, word)[2] for word in ["1.", "Int", "2.", "Bool"]]
    assert tops == sorted(tops)


@pytest.mark.parametrize("gap", ["\n", "\n\n"])
def test_a_question_stays_with_its_tree(project, build, gap):
    question = (
        r"\begin{enumerate}\item Complete"
        + gap
        + block(LARGE.replace("\n", " --exercise types\n"))
        + r"\end{enumerate}"
    )
    job = build(r"Top\par\vspace*{0.85\textheight}" + question)
    assert project.word(job, "Complete")[0] == project.word(job, "Order")[0] == 1


def test_links_have_no_boxes_but_those_of_the_document_do(project, build):
    job = build(
        r"\section{One}\label{one}" + block(LARGE) + r"See \ref{one}.",
        r"\pdfobjcompresslevel=0\usepackage{hyperref}",
    )
    pdf = (project.folder / f"{job}.pdf").read_bytes()
    assert pdf.count(b"/Border[0 0 1]") == 1 and pdf.count(b"/Border[0 0 0]") > 3


def test_a_block_can_stand_in_a_formula_and_in_a_table(project, build):
    job = build(
        f"\\[ T = {block('-e 5')}\\]\\noindent\\begin{{tabular}}{{c|c}}\n{block('-e true')}&\n{block()}\\end{{tabular}}"
    )
    assert project.word(job, "T")[3] < project.word(job, "5")[1]
    assert project.word(job, "Bool")[3] < project.word(job, "Var")[1]
