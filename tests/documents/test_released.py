"""What users stored with a release still gives documents that compile and pages that work."""

import os
import re
import shutil

import pytest
from playwright.sync_api import expect
from projects import document
from support import PROJECT, compile_tex, compile_typst, derive, pdf_of, text_of

RELEASED = PROJECT / "tests/released"
EXAMPLES = RELEASED / "examples"
ACCEPTED, REJECTED = EXAMPLES / "xi/gcd.xi", EXAMPLES / "xi/rejected-several.xi"
SECOND = RELEASED / "fee3da5"
STYLES = ["ebproof", "bussproofs", "mathpartir"]


def whole_and_singly(*folders, release=RELEASED):
    paths = sorted(path for folder in folders for path in (release / "templates" / folder).iterdir())
    names = ["all", *(f"{path.parent.name}/{path.name}" for path in paths)]
    return pytest.mark.parametrize("templates", [(release, name) for name in names], ids=names, indirect=True)


@pytest.fixture
def templates(request, tmp_path):
    """The options for all the templates of a release, or for one of them among today's."""
    release, name = request.param
    if name == "all":
        return ["--templates", release / "templates"]
    copy = tmp_path / "own" / name
    copy.parent.mkdir(parents=True)
    shutil.copy(release / "templates" / name, copy)
    return ["--templates", tmp_path / "own"]


def preamble_of(fragment):
    lines = fragment.read_text().splitlines()
    return "\n".join(line[1:] for line in lines if line.startswith(r"%   \usepackage"))


@whole_and_singly("latex")
def test_latex_templates(templates, tmp_path):
    for style in STYLES:
        derive(REJECTED, "--unfold", "--style", style, *templates, "-o", tmp_path / "whole.tex")
        assert "FunctionDef" in compile_tex(tmp_path / "whole.tex")
    derive(ACCEPTED, "--at", "6", "--slides", *templates, "-o", tmp_path / "slides.tex")
    assert "Return" in compile_tex(tmp_path / "slides.tex")
    derive(ACCEPTED, "--fragment", "--exercise", "types", *templates, "-o", tmp_path / "part.tex")
    (tmp_path / "notes.tex").write_text(
        rf"\documentclass{{article}}{preamble_of(tmp_path / 'part.tex')}"
        r"\begin{document}\input{part}\end{document}"
    )
    assert "While" in compile_tex(tmp_path / "notes.tex")
    derive("handout", EXAMPLES / "handouts/bidirectional.tex", *templates, "-o", tmp_path / "handout.tex")
    assert "Switch" in compile_tex(tmp_path / "handout.tex")


@whole_and_singly("typst")
def test_typst_templates(templates, tmp_path):
    for job, word in [
        ([REJECTED, "--unfold"], "FunctionDef"),
        ([ACCEPTED, "--fragment", "--exercise", "types"], "While"),
        (["handout", EXAMPLES / "handouts/well-formed.typ"], "DT-Range"),
    ]:
        derive(*job, *templates, "-o", tmp_path / "tree.typ")
        assert word in text_of(pdf_of(tmp_path / "tree.typ"))


@whole_and_singly("svg")
def test_svg_templates(templates, visit, tmp_path):
    derive(ACCEPTED, *templates, "-o", tmp_path / "tree.svg")
    page = visit(tmp_path / "tree.svg")
    expect(page.locator("text", has_text="While").first).to_be_in_viewport()
    assert page.evaluate("[...document.querySelectorAll('use')].every(use => use.getBBox().width < 1e5)")
    assert page.locator("parsererror").count() == 0


@whole_and_singly("dot")
def test_dot_templates(templates, tmp_path):
    derive(ACCEPTED, *templates, "-o", tmp_path / "tree.dot")
    graph = (tmp_path / "tree.dot").read_text()
    nodes = set(re.findall(r"^  (n\d+) \[", graph, re.MULTILINE))
    assert graph.startswith("digraph") and set(re.findall(r"-> (n\d+);", graph)) == nodes - {"n0"}


@whole_and_singly("html")
def test_html_templates(templates, show):
    page = show(ACCEPTED, *templates)
    chosen = page.locator(".selected > .line > .judgment")
    page.locator(".source [data-at]", has_text="-").first.click()
    expect(chosen).to_contain_text("a - b")
    expect(chosen).to_be_in_viewport()
    expect(page.locator(".inspector")).to_contain_text("inferred and compared")
    page.keyboard.press("u")
    expect(page.locator(".trees .judgment", has_text="b - a ↑").first).to_be_visible()
    for key in ["z", "o", "o", "f", "f", "Enter", "ArrowRight"]:
        page.keyboard.press(key)
    assert page.locator(".trees .judgment:visible").count() == 1

    page = show(REJECTED, *templates)
    page.get_by_role("button", name="Next error").click()
    expect(page.locator(".problem:visible .headline")).to_contain_text("valeus")
    expect(page.locator(".selected > .line > .judgment")).to_be_in_viewport()

    page = show("-e", "n", "--given", "n: int", "--exercise", "types", *templates)
    page.locator(".trees input").first.fill("int")
    expect(page.locator(".trees input").first).to_have_class("right")


@whole_and_singly("grade")
def test_grade_templates(templates, visit, tmp_path):
    derive("grade", EXAMPLES / "xi", "--feedback", "location", "--out", tmp_path / "out", *templates)
    page = visit(tmp_path / "out/index.html")
    page.get_by_label("Filter").fill("several")
    page.locator("#class tbody tr:visible").get_by_role("link").click()
    expect(page.locator("pre")).to_contain_text("rejected-several.xi:4:20")


def test_the_markdown_handout(show):
    page = show("handout", EXAMPLES / "handouts/static-scope.md")
    assert page.locator(".exhibit .trees").count() == 5 and page.locator(".rules:visible").count() >= 1


@pytest.mark.parametrize(
    ("name", "words"),
    [("bidirectional.tex", ["Array", "Return", "Exercises"]), ("well-formed.typ", ["DT-Recursion", "tally"])],
)
def test_a_paged_handout(name, words, tmp_path):
    derive("handout", EXAMPLES / "handouts" / name, "-o", tmp_path / name)
    text = text_of(pdf_of(tmp_path / name))
    assert all(word in text for word in words)


@pytest.mark.parametrize("style", STYLES)
def test_a_preamble_redefines_every_macro_and_colour(style, tmp_path):
    blocks = [
        f"{ACCEPTED}",
        f"{ACCEPTED} --exercise types",
        f"{ACCEPTED} --exercise types --key",
        f"{ACCEPTED} --depth 2",
        f"{REJECTED} --expect reject",
        f"{EXAMPLES / 'earth/scope.earth'} --eval",
    ]
    preamble = (RELEASED / "preamble.tex").read_text()
    body = "".join(f"\\begin{{derive}}\n{block} --width 10cm\n\\end{{derive}}\n" for block in blocks)
    (tmp_path / "notes.tex").write_text(
        f"\\documentclass{{article}}\\pdfcompresslevel=0\n{preamble}\\begin{{document}}\n{body}\\end{{document}}"
    )
    derive("handout", tmp_path / "notes.tex", "--style", style, "-o", tmp_path / "out.tex")
    assert "Ξ" in compile_tex(tmp_path / "out.tex")
    log, pdf = (tmp_path / "out.log").read_text(errors="replace"), (tmp_path / "out.pdf").read_bytes()
    assert [
        name for name in re.findall(r"newcommand\{\\(derive\w+)", preamble) if f"used {name}." not in log
    ] == []
    assert [
        red for red in re.findall(r"\{rgb\}\{(.*?),", preamble) if f"{red} 0 0 rg".encode() not in pdf
    ] == []


@whole_and_singly("plain", release=SECOND)
def test_plain_templates(templates, tmp_path):
    for style in STYLES:
        derive(REJECTED, "--unfold", "--plain", "--style", style, *templates, "-o", tmp_path / "whole.tex")
        assert "FunctionDef" in compile_tex(tmp_path / "whole.tex")

    derive(ACCEPTED, "--at", "6", "--plain", "--fragment", *templates, "-o", tmp_path / "part.tex")
    preamble = r"\usepackage[T1]{fontenc}\usepackage{amsmath, amssymb, ebproof}"
    (tmp_path / "notes.tex").write_text(document(r"\input{part}", preamble))
    assert "Return" in compile_tex(tmp_path / "notes.tex")


@pytest.fixture
def stored(project):
    """A lecturer's folder with the released package, and the cache that the release filled."""
    shutil.copytree(SECOND / "project", project.folder, dirs_exist_ok=True)
    return project


def assert_every_tree_is_shown(project, product="42"):
    text = project.text("notes")
    assert all(word in text for word in ["Switch", "E-Op", product, "Two", "Zero"])
    assert "derive:" not in text and project.troubles("notes") == []
    assert product in compile_typst(project.folder / "sheet.typ")


@pytest.mark.parametrize("package", ["stored", "today's"])
def test_the_stored_cache_compiles_without_derive(stored, package):
    if package == "today's":
        assert "kept" not in stored.run("derive", "package")
    stored.latexmk("notes", has_derive=False)
    assert_every_tree_is_shown(stored)


@pytest.mark.parametrize("package", ["stored", "today's"])
def test_the_stored_cache_is_refreshed_without_loss(stored, package):
    if package == "today's":
        stored.run("derive", "package")
    stored.write(double_plc="2 * 38\n")

    stored.latexmk("notes")
    stored.run("derive", "handout", "sheet.typ")
    assert_every_tree_is_shown(stored, product="76")
    entries = [sorted(os.listdir(folder / "derive-cache")) for folder in [stored.folder, SECOND / "project"]]
    assert entries[0] == entries[1]


@whole_and_singly("package", "latex", "typst", release=SECOND)
def test_package_templates(templates, stored):
    shutil.rmtree(stored.folder / "derive-cache")
    stored.run("derive", "package", *templates)
    for job in ["notes.derive", "sheet.typ"]:
        stored.run("derive", "handout", job, *templates)
    stored.latexmk("notes", has_derive=False)
    assert_every_tree_is_shown(stored)
