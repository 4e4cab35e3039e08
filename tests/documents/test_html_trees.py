"""What a reader may rely on in the trees of an HTML page."""

import json

import pytest
from support import EXAMPLES, RUNNABLE, derive, text_of

DERIVATIONS = [[path] for path in EXAMPLES if "syntax" not in path and "missing" not in path] + [
    [path, "--eval"] for path in RUNNABLE
]

# The judgments of steps whose premises could be misread, with the reason.
MISLEADING = """() => [...document.querySelectorAll(".trees .premises")].flatMap((premises) => {
    const steps = [...premises.querySelectorAll(":scope > .step, :scope > noscript > .step")]
        .filter((step) => step.checkVisibility());
    const boxes = steps.map((step) => step.getBoundingClientRect());
    const conclusion = premises.parentElement.firstElementChild;
    const isAbove = (index) => boxes.some((other) => other.top >= boxes[index].bottom - 1);
    if (!steps.some((step, index) => step.querySelector(".premises") && isAbove(index))) return [];
    const isOutline = boxes.every((box) => box.top >= conclusion.getBoundingClientRect().bottom - 1);
    const hasBranch = (step) => parseFloat(getComputedStyle(step, "::before").borderBottomWidth) > 0;
    return isOutline && steps.every(hasBranch) ? [] : [conclusion.textContent];
})"""


@pytest.mark.parametrize("arguments", DERIVATIONS, ids=" ".join)
def test_a_tree_stands_above_its_sibling_only_in_an_outline(arguments, show):
    page = show(*arguments)
    page.keyboard.press("u")
    for width in [1600, 1000, 400]:
        page.set_viewport_size({"width": width, "height": 800})
        page.evaluate("() => new Promise(requestAnimationFrame)")
        assert page.evaluate(MISLEADING) == []
    page.keyboard.press("t")
    assert page.evaluate(MISLEADING) == []
    assert page.locator(".outlined").count() == 0


def test_stacked_trees_would_be_noticed(show):
    page = show("examples/xi/gcd.xi")
    page.keyboard.press("u")
    page.add_style_tag(content=".derive .premises { flex-direction: column }")
    assert page.evaluate(MISLEADING) != []


def test_a_page_is_sound_without_its_script(show):
    page = show("examples/xi/sort.xi", java_script_enabled=False)
    assert page.locator(".outlined").count() > 0
    assert page.evaluate(MISLEADING) == []


@pytest.mark.parametrize("height", [600, 1200])
def test_a_page_opens_with_a_full_window(height, show):
    page = show("examples/plc/factorial.plc", "--eval", viewport={"width": 1280, "height": height})
    assert page.locator(".viewport").evaluate("pane => pane.scrollHeight > pane.clientHeight")
    assert page.locator(".viewport").evaluate("pane => pane.scrollWidth <= pane.clientWidth")


@pytest.mark.parametrize("example", ["examples/xi/sort.xi", "examples/xi/rejected-several.xi"])
def test_a_page_prints_whole(example, show, tmp_path):
    derive(example, "-o", tmp_path / "graph.json")
    nodes = json.loads((tmp_path / "graph.json").read_text())["nodes"]
    page = show(example)
    page.pdf(path=tmp_path / "page.pdf", format="A4")
    printed = text_of(tmp_path / "page.pdf")
    for rule in {node["rule"] for node in nodes if node["rule"]}:
        assert printed.count(rule.rstrip("↑↓")) >= sum(node["rule"] == rule for node in nodes), rule
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 720, "height": 1000})
    assert page.evaluate("document.documentElement.scrollWidth") == 720
