"""The live page, in Chromium, and its server."""

import http.client
import json
import shlex
import shutil
import subprocess
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect
from support import PROJECT, binary

HALF = "half(n: int): int {\n  if n > 0 { n = n - 1 }\n  return n / 2\n}\n"


@pytest.fixture
def serve(tmp_path):
    servers = []

    def serve(*arguments):
        servers.append(
            subprocess.Popen([binary(), "serve", *arguments], cwd=tmp_path, stdout=subprocess.PIPE, text=True)
        )
        return servers[-1].stdout.readline().strip()

    yield serve
    for server in servers:
        server.kill()
        server.wait()


@pytest.fixture
def live(browser, serve):
    """Opens the page. Afterwards the test fails on any script error, or request to another site."""
    troubles, context = [], browser.new_context(permissions=["clipboard-read", "clipboard-write"])

    def live(*arguments):
        address, page = serve(*arguments), context.new_page()
        page.on("pageerror", troubles.append)
        page.on("dialog", lambda dialog: dialog.accept())
        page.on("request", lambda request: address in request.url or troubles.append(request.url))
        page.goto(address)
        return page

    yield live
    context.close()
    assert not troubles


@pytest.fixture
def half(tmp_path):
    (tmp_path / "half.xi").write_text(HALF)
    return tmp_path / "half.xi"


def put_cursor(page, before):
    page.focus("#text")
    page.evaluate(
        "at => document.getElementById('text').setSelectionRange(at, at)",
        page.input_value("#text").index(before),
    )


def ask(address, path, body=None, **headers):
    connection = http.client.HTTPConnection(urlsplit(address).netloc)
    headers = {"Content-Type": "application/json", **headers}
    connection.request(
        "GET" if body is None else "POST", path, None if body is None else json.dumps(body), headers
    )
    answer = connection.getresponse()
    return answer.status, answer.read().decode()


def test_the_tree_follows_the_typing_and_the_cursor(live, half):
    page = live("half.xi")
    expect(page.locator("#verdict")).to_have_text("accepted")
    put_cursor(page, "/ 2")
    expect(page.locator(".selected > .line")).to_contain_text("n / 2")
    expect(page.locator("#marks .lit")).to_have_text("n / 2")
    page.keyboard.type("> 1 & ")
    expect(page.locator("#trouble")).to_contain_text("expected an expression")
    expect(page.locator("#view.stale .trees")).to_be_visible()
    page.keyboard.type("n")
    expect(page.locator("#view:not(.stale) .problem:visible")).to_contain_text("is a bool, but an int")
    assert half.read_text() == HALF


def test_the_step_at_the_cursor_shows_its_premises(live):
    page = live()
    page.select_option("#example", "sort.xi")
    expect(page.locator("#view:not(.stale)")).to_contain_text("marks")
    put_cursor(page, "9}")
    expect(page.locator(".selected > .line")).to_contain_text("⊢ 9")
    expect(page.locator(".selected > .premises")).to_be_visible()


def test_a_fold_outlasts_an_edit(live, half):
    page = live("half.xi")
    page.locator(".trees .judgment", has_text="⊢ if n > 0").click()
    page.click("[data-action=toggleFold]")
    put_cursor(page, "2\n")
    page.keyboard.type("7")
    expect(page.locator(".selected > .line")).to_contain_text("72")
    expect(page.locator(".folded > .line", has_text="⊢ if n > 0")).to_be_visible()


def test_a_file_is_reloaded_but_typed_text_is_never_lost(live, half):
    page = live("half.xi")
    half.write_text("first() {}")
    expect(page.locator("#text")).to_have_value("first() {}")
    page.fill("#text", "mine() {}")
    half.write_text("theirs() {}")
    expect(page.locator("#conflict")).to_be_visible()
    page.click("#save")
    expect(page.locator("#notice")).to_contain_text("not overwritten")
    page.reload()
    expect(page.locator("#text")).to_have_value("mine() {}")
    page.select_option("#system", "plc")
    page.select_option("#system", "xi")
    page.click("#load")
    expect(page.locator("#text")).to_have_value("theirs() {}")
    page.keyboard.press("Control+z")
    expect(page.locator("#text")).to_have_value("mine() {}")
    assert half.read_text() == "theirs() {}"
    page.keyboard.press("Control+s")
    expect(page.locator("#save")).to_be_disabled()
    assert half.read_text() == "mine() {}"


def test_an_endless_program_does_not_hold_the_next_one_up(live):
    page = live("--system", "plc", "--eval")
    page.fill("#options", "--max-steps 100000000000")
    page.fill("#text", "fun rec f (Int n) : Int = if n = 0 then 0 else f(n - 1) + f(n - 1); f(90)")
    page.fill("#text", "6 * 7")
    expect(page.locator("#verdict")).to_contain_text("gives 42")


@pytest.mark.parametrize("format", ["latex", "plain", "typst", "pdf", "svg", "html", "json", "dot", "text"])
def test_a_download_is_what_its_command_line_makes(format, live, half, tmp_path):
    page = live("half.xi")
    page.check("#brief")
    page.fill("#options", "--def half --hide labels")
    page.select_option("#format", format)
    expect(page.locator("#right:not(.busy)")).to_be_visible()
    with page.expect_download() as download:
        page.click("#download")
    subprocess.run([binary(), *shlex.split(page.inner_text("#command"))[1:]], cwd=tmp_path, check=True)
    assert download.value.path().read_bytes() == (tmp_path / download.value.suggested_filename).read_bytes()


def test_rules_and_a_derivation_are_edited_too(live, tmp_path):
    shutil.copy(PROJECT / "examples/rules/stlc.rules", tmp_path)
    (tmp_path / "more.rules").write_text("extends stlc.rules\n")
    page = live("more.rules")
    expect(page.locator(".sheet")).to_contain_text("T-App")
    page.fill("#text", "extends stlc.rules\n--- Any\nΓ ⊢ e : nat\n")
    expect(page.locator("#trouble")).to_contain_text("nat")
    page.fill("#text", "extends stlc.rules\n--- Any\nΓ ⊢ e : int\n")
    page.click("#answer")
    page.fill("#text", "|- 1 + true : int by T-Add\n  |- 1 : int ?\n  |- true : int by Any")
    expect(page.locator("#verdict")).to_contain_text("2 steps right, 1 open")
    page.select_option("#format", "plain")
    page.click("#copy")
    expect(page.locator("#notice")).to_have_text("Copied.")
    assert "Any" in page.evaluate("navigator.clipboard.readText()")


def test_every_example_opens(live):
    page = live()
    for system in page.locator("#system option").all_inner_texts():
        page.select_option("#system", system)
        expect(
            page.locator("#right:not(.busy) #view:not(.stale) :is(.trees, .sheet), #trouble .problem").first
        ).to_be_visible()
        assert "not judged" not in page.inner_text("#verdict") and "mistakes" not in page.inner_text(
            "#verdict"
        ), system


def test_only_the_page_is_served_and_only_what_was_named(serve, half, tmp_path):
    (tmp_path / "secret.rules").write_text("the answer")
    (tmp_path / "secret.ixi").write_text("the answer")
    address = serve("half.xi")
    assert ask(address, "/")[0] == 200
    for headers in [
        {"Host": "example.invalid"},
        {"Origin": "http://example.invalid"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
    ]:
        assert ask(address, "/files", **headers)[0] == 403
    assert [ask(address, path)[0] for path in ["/secret.rules", "/../secret.rules", "/half.xi"]] == [404] * 3
    order = {
        "client": "",
        "turn": 0,
        "system": "xi",
        "program": {"name": "half.xi", "text": "use secret f() {}"},
    }
    order |= {"mode": "typing", "brief": False, "options": "", "format": "text"}
    changes = [
        {},
        {"rules": {"name": "a.rules", "text": "extends secret"}},
        {"system": "secret.rules"},
        {"options": "--with secret.ixi -o made.txt"},
    ]
    for change in changes:
        assert all("the answer" not in ask(address, path, order | change)[1] for path in ["/view", "/export"])
    assert ask(address, "/save", {"name": "secret.ixi", "text": "", "replaces": "the answer"})[0] == 409
    assert ask(address, "/view", order, **{"Content-Type": "text/plain"})[0] == 415
    assert sorted(path.name for path in tmp_path.iterdir()) == ["half.xi", "secret.ixi", "secret.rules"]
    assert urlsplit(address).hostname == "127.0.0.1"


@pytest.mark.parametrize(
    "words",
    [["p.lam", "--system", "more.rules", "-o", "out.html"], ["handout", "notes.md", "-o", "out.html"]],
)
def test_watch_rebuilds_when_a_file_that_was_read_changes(words, tmp_path):
    rules = (PROJECT / "examples/rules/stlc.rules").read_text()
    files = {
        "stlc.rules": rules,
        "more.rules": "extends stlc.rules\n",
        "p.lam": "1",
        "notes.md": "```derive p.lam --system more.rules\n```\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    with subprocess.Popen(
        [binary(), *words, "--watch"], cwd=tmp_path, stderr=subprocess.PIPE, text=True
    ) as watcher:
        try:
            for name, text, wanted in [
                (None, "", "T-Int"),
                ("p.lam", "1 +", ""),
                ("p.lam", "1 + 2", "T-Add"),
                ("stlc.rules", rules.replace("T-Add", "T-Sum"), "T-Sum"),
            ]:
                if name:
                    (tmp_path / name).write_text(text)
                assert any("watching" in line for line in watcher.stderr)
                assert wanted in (tmp_path / "out.html").read_text()
        finally:
            watcher.kill()


def test_each_text_stays_listed_and_has_its_own_undo(live, half):
    page = live("half.xi")
    page.fill("#text", "")
    page.select_option("#example", "gcd.xi")
    example = page.input_value("#text")
    page.press("#text", "Control+z")
    expect(page.locator("#text")).to_have_value(example)
    page.select_option("#example", "half.xi")
    page.press("#text", "Control+z")
    expect(page.locator("#text")).to_have_value(HALF)
    page.press("#text", "Control+y")
    expect(page.locator("#text")).to_have_value("")


def test_a_new_derivation_starts_as_its_goal_and_not_beside_the_solution(live):
    page = live("-e", "1 + 2")
    expect(page.locator("#view")).to_contain_text("Int")
    page.click("#answer")
    expect(page.locator("#verdict")).to_contain_text("incomplete")
    assert page.input_value("#text").strip() == "{} |- 1 + 2 ^ int ?"
    expect(page.locator("#view .trees")).not_to_contain_text("Int")


def test_a_deleted_file_is_told_and_can_be_saved_again(live, half):
    page = live("half.xi")
    half.unlink()
    expect(page.locator("#name")).to_contain_text("not on the disk")
    page.click("#save")
    expect(page.locator("#save")).to_be_disabled()
    assert half.read_text() == HALF
