"""Chromium, for the tests that open pages, and a folder for those that build documents."""

import os
import shutil

import pytest
from playwright.sync_api import sync_playwright
from projects import Project
from support import derive


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=shutil.which("chromium"), chromium_sandbox=os.getuid() != 0
        )


@pytest.fixture
def visit(browser):
    """Opens a file. Afterwards the test fails on any console message, script error or request."""
    troubles = []

    def visit(path, **options):
        page = browser.new_context(**options).new_page()
        page.on("console", lambda message: troubles.append(message.text))
        page.on("pageerror", troubles.append)
        page.on("request", lambda request: request.is_navigation_request() or troubles.append(request.url))
        page.goto(path.as_uri())
        return page

    yield visit
    for context in browser.contexts:
        context.close()
    assert not troubles


@pytest.fixture
def show(visit, tmp_path):
    def show(*arguments, **options):
        derive(*arguments, "-o", tmp_path / "page.html")
        return visit(tmp_path / "page.html", **options)

    return show


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path)
