"""The HTML pages, in Chromium."""

import pytest
from playwright.sync_api import expect
from support import EXAMPLES, derive


def lit(page):
    return "".join(page.locator(".lit").all_text_contents())


def judgments(page):
    return page.locator(".trees .judgment:visible").all_inner_texts()


def selected(page):
    return page.locator(".selected > .line > .judgment")


@pytest.mark.parametrize("example", EXAMPLES)
def test_every_key_works_on_every_example(example, show):
    page = show(example)
    for key in [
        "ArrowDown",
        "Enter",
        "u",
        "ArrowDown",
        "f",
        "z",
        "t",
        "o",
        "ArrowRight",
        "ArrowLeft",
        "Escape",
        "n",
        "p",
    ]:
        page.keyboard.press(key)
    expect(page.locator("h1")).to_have_text(example.split("/")[-1])


def test_code_and_judgments_are_linked_both_ways(show):
    page = show("examples/xi/gcd.xi")
    page.locator(".trees .judgment", has_text="⊢ return a").hover()
    assert lit(page) == "return a"
    page.locator(".source [data-at]", has_text="-").first.click()
    expect(selected(page)).to_have_text("Γ2 ⊢ a - b ↓ int")
    expect(selected(page)).to_be_in_viewport()
    expect(page.locator(".inspector")).to_contain_text("inferred and compared")
    selected(page).locator("[data-name]").click()
    expect(page.locator(".inspector p").first).to_contain_text("Γ2 = Γ1[a ↦ var int, b ↦ var int")


def test_folding_focus_fit_and_outline(show):
    page = show("examples/xi/gcd.xi")
    at_first = len(judgments(page))
    page.locator(".folded > .fold:visible").last.click()
    assert len(judgments(page)) > at_first
    page.get_by_role("button", name="Fold", exact=True).click()
    assert len(judgments(page)) == at_first
    page.get_by_role("button", name="Focus").click()
    assert judgments(page)[0] == selected(page).inner_text()
    for name in ["Focus", "Unfold all", "Fit"]:
        page.get_by_role("button", name=name).click()
    assert page.locator(".viewport").evaluate("pane => pane.scrollHeight <= pane.clientHeight")
    page.get_by_role("button", name="Outline").click()
    root, premise = (page.locator(".trees .line").nth(index).bounding_box() for index in (0, 1))
    assert root["y"] < premise["y"]


def test_stepping_fills_an_inferred_type_in_on_the_way_back(show):
    page = show("-e", "-n", "--given", "n: int")
    seen = []
    for _ in range(7):
        page.keyboard.press("ArrowRight")
        seen.append(selected(page).inner_text().strip().removeprefix("Γ ⊢ "))
    assert seen == ["-n ↑", "n ↓ int", "n ↑", "Γ(n) = var int", "n ↑ int", "int = int", "-n ↑ int"]
    for _ in range(6):
        page.keyboard.press("ArrowLeft")
    assert len(judgments(page)) == 1


def test_a_rejection_opens_on_its_failing_premise(show):
    page = show("examples/plc/rejected-result.plc")
    expect(page.locator(".problem:visible .headline")).to_contain_text("error[9 FunRec]")
    expect(selected(page)).to_be_in_viewport()
    assert page.locator(".trees .folded").count() > 0
    page.get_by_role("button", name="Next error").click()
    expect(selected(page)).to_contain_text("needed instead: type((3, true)")
    page.locator(".problem:visible summary").click()
    expect(page.locator(".problem:visible .path th").last).to_have_text("RecList")


def test_a_page_reads_without_scripts_and_on_a_phone(show):
    page = show("examples/xi/rejected-several.xi", java_script_enabled=False)
    assert page.locator(".problem:visible").count() == 3
    assert len(judgments(page)) == page.locator(".trees .judgment").count()
    page = show(
        "examples/xi/rejected-several.xi", viewport={"width": 360, "height": 700}, color_scheme="dark"
    )
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_a_deep_derivation_goes_on_in_pieces(show, tmp_path):
    (tmp_path / "deep.earth").write_text("".join(f"let x{n} = {n} in\n" for n in range(1000)) + "x999")
    page = show(tmp_path / "deep.earth")
    page.locator(".source [data-at]").last.click()
    expect(selected(page)).to_contain_text("⊢ x999 : int")
    expect(selected(page)).to_be_in_viewport()


def test_text_stays_text(show, tmp_path):
    text = '// </script><img src="x"> ]]> 漢字'
    (tmp_path / "<b>.xi").write_text(text + "\nf() {}")
    page = show(tmp_path / "<b>.xi")
    expect(page.locator(".source .code-line").first).to_have_text(text)
    assert page.title() == "<b>.xi"


def test_blanks_check_themselves(show):
    page = show("-e", "n", "--given", "n: int", "--exercise", "subtrees")
    blank = page.locator(".judgment input")
    blank.fill("G(n) = var bool")
    blank.blur()
    expect(blank).to_have_class("wrong")
    blank.fill("g(n)=var int")
    expect(blank).to_have_class("right")


def test_the_trees_of_a_handout_are_independent(show):
    page = show("handout", "examples/handouts/static-scope.md")
    exhibits = page.locator(".exhibit")
    exhibits.nth(1).get_by_role("button", name="Step").click()
    assert [exhibit.locator(".stepping").count() for exhibit in exhibits.all()] == [0, 1, 0, 0, 0]


def test_the_class_index_sorts_filters_and_leads_to_reports(visit, tmp_path):
    derive("grade", "examples", "--out", tmp_path)
    page = visit(tmp_path / "index.html")
    files = page.locator("#class tbody tr:visible td:first-child")
    built_in = [path for path in EXAMPLES if not path.startswith("examples/rules/")]
    listed = [name for name in files.all_inner_texts() if not name.startswith("handouts/")]
    assert listed == [path.removeprefix("examples/") for path in built_in]
    for _ in range(2):
        page.get_by_role("button", name="Errors").click()
    expect(files.first).to_have_text("xi/rejected-several.xi")
    page.locator("#chart").get_by_role("button", name="Switch").click()
    expect(files).to_have_text(["xi/rejected-several.xi", "xi/rejected-bonus.xi"])
    page.get_by_label("Filter").fill("BONUS")
    files.get_by_role("link").click()
    expect(page.locator(".headline")).to_contain_text("error[Switch]")


LONG_PROGRAM = "".join(f"f{k}(n: int): int {{\n  return n * {k} + 1\n}}\n" for k in range(200))


def test_a_long_program_builds_its_folded_parts_on_demand(show, tmp_path):
    (tmp_path / "long.xi").write_text(LONG_PROGRAM)
    page = show(tmp_path / "long.xi")
    assert page.locator(".trees .step").count() < 1000
    page.locator(".source [data-at]", has_text="173").last.click()
    assert "173" in selected(page).inner_text()
    assert lit(page) == "173"
    page.locator(".trees .folded > .fold:visible").first.click()
    expect(page.locator(".selected > .premises > .step").first).to_be_visible()


def test_a_long_program_is_whole_without_the_script(show, tmp_path):
    (tmp_path / "long.xi").write_text(LONG_PROGRAM)
    page = show(tmp_path / "long.xi", java_script_enabled=False)
    expect(page.locator(".trees .judgment", has_text="n * 173 ↑").first).to_be_visible()
