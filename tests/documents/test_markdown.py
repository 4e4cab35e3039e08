"""Markdown handouts in a browser."""

from playwright.sync_api import expect
from projects import LARGE, fenced
from support import text_of

DOT = '<svg xmlns="http://www.w3.org/2000/svg" width="7" height="7"/>'


def test_maths_anchors_and_images_work(project, visit):
    prose = (
        "---\ntitle: 'Week 2: types'\nauthor: [The lecturers]\n---\n[On](#the-γ-rule)\n\n"
        r"$\newcommand{\has}[2]{#1 : #2}$ Thus $\Gamma \vdash \has{e}{a_1*b_2*c}$, for $3/$4."
        '\n\n<div style="height: 200vh"></div>\n\n## The Γ rule\n\n<img alt="" src="dot.svg">\n\n'
    )
    project.write(a_md=prose + fenced(), dot_svg=DOT).run("derive", "handout", "a.md", "-o", "out/a.html")
    page = visit(project.folder / "out/a.html")
    assert page.title() == "Week 2: types" and page.locator("em").count() == 0
    expect(page.locator("header")).to_contain_text("The lecturers")
    expect(page.locator("p:has(math)")).to_contain_text("for $3/$4.")
    assert page.locator("math msub").count() == 2 and page.evaluate("document.images[0].naturalWidth") == 7
    page.get_by_role("link", name="On", exact=True).click()
    expect(page.locator("h2")).to_be_in_viewport()


def test_a_tree_opens_and_prints_whole(project, visit):
    project.write(a_md=fenced(LARGE)).run("derive", "handout", "a.md", "-o", "a.html")
    page = visit(project.folder / "a.html")
    steps = page.locator(".trees .label:visible").count()
    assert steps == page.locator(".trees .label").count() > 10
    page.pdf(path=project.folder / "a.pdf")
    printed = text_of(project.folder / "a.pdf")
    assert printed.count("Switch") == page.locator(".trees .label", has_text="Switch").count()
