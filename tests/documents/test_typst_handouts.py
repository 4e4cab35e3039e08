"""Typst documents, expanded or with derive.typ."""

import pytest
import typst
from projects import LARGE, fenced

PACKAGE = '#import "derive.typ": derive\n#show: derive\n'


def warnings_of(project, name="a"):
    pdf, warnings = typst.compile_with_warnings(project.folder / f"{name}.typ", ignore_system_fonts=True)
    (project.folder / f"{name}.pdf").write_bytes(pdf)
    return [warning.message for warning in warnings]


@pytest.fixture(params=["expanded", "package"])
def build(request, project):
    """Gives the job of the compiled document."""

    def build(text):
        if request.param == "package":
            project.write(a_typ=PACKAGE + text).run("derive", "package")
        job = "a" if request.param == "package" else "out/a"
        if request.param == "expanded":
            project.write(a_typ=text)
        project.run("derive", "handout", "a.typ", *([] if job == "a" else ["-o", "out/a.typ"]))
        assert warnings_of(project, job) == []
        return job

    return build


def test_a_tree_follows_the_size_and_colour_of_the_text(project, build):
    job = build(
        f'#set page(paper: "presentation-16-9", fill: black)\n#set text(24pt, fill: white)\n{fenced(LARGE)}'
    )
    _, left, _, right, _ = project.word(job, "bool")
    assert (right - left) / 4 / 0.602 == pytest.approx(0.9 * 8 / 9 * 24, abs=0.3)
    assert project.brightness(job, "Order") > 170
    assert max(word[2] for word in project.words(job)) < 473 - 56


def test_a_tree_stays_in_its_cell(project, build):
    job = build(
        f"#grid(columns: (3fr, 2fr), gutter: 1em, [Left], [\n{fenced(LARGE)}], [\n{fenced(LARGE)}], [Right])"
    )
    edge = project.word(job, "Right")[1]
    assert [word for word in project.words(job) if word[1] < edge - 1 < word[3] or word[3] > 525] == []


def test_a_template_and_chapters_are_in_other_files(project, build):
    project.write(look_typ='#let look(body) = { set page(paper: "a5"); body }')
    project.write(
        parts__one_typ=fenced(LARGE), parts__two_typ=fenced(LARGE) + fenced("p.xi"), parts__p_xi="f() {}"
    )
    job = build('#import "look.typ": look\n#show: look\n#include "parts/one.typ"\n#include "parts/two.typ"')
    pieces = project.pieces(job)
    assert len(pieces) > 9 and pieces == [str(number + 1) for number in range(len(pieces))]
    assert max(word[3] for word in project.words(job)) < 420 - 49


def test_a_question_stays_with_its_tree(project, build):
    indented = "".join(f"  {line}\n" for line in fenced(LARGE).splitlines())
    job = build(f"Top #v(94%)\n+ First\n+ Complete\n{indented}")
    assert (
        project.word(job, "2.")[0] == project.word(job, "Complete")[0] == project.word(job, "Order")[0] == 1
    )
    assert project.word(job, "2.")[2] < project.word(job, "Order")[2]


def test_an_expansion_that_is_too_wide_says_so(project):
    project.write(source_typ=f"#let slim(body) = block(width: 200pt, body)\n#slim[\n{fenced(LARGE)}]")
    project.run("derive", "handout", "source.typ", "-o", "a.typ")
    (warning,) = warnings_of(project)
    assert "line 4" in warning and "--width 200bp" in warning
    assert max(word[3] for word in project.words("a")) < 71 + 201


def test_the_cache_shows_nothing_stale_and_has_the_key(project):
    project.run("derive", "package")
    project.write(p_plc="40 + 1", a_typ=PACKAGE + fenced("p.plc --eval") + fenced("-e true --exercise types"))
    assert len(warnings_of(project)) == 2 and "no tree yet" in project.text("a")
    project.run("derive", "handout", "a.typ")
    assert warnings_of(project) == [] and "41" in project.text("a") and "bool" not in project.text("a")
    project.write(
        p_plc="40 + 2",
        b_typ=PACKAGE.replace("show: derive", "show: derive.with(key: true)") + '#include "a.typ"',
    )
    project.write(a_typ=fenced("p.plc --eval") + fenced("-e true --exercise types"))
    assert len(warnings_of(project, "b")) == 1
    assert (
        "out of date" in project.text("b") and "41" not in project.text("b") and "bool" in project.text("b")
    )
