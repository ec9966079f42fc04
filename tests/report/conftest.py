import shutil

import pytest

from merge_tree_matching.workflows.report import making
from support import unavailable


@pytest.fixture(scope="module")
def browser():
    names = "chromium", "chromium-browser", "google-chrome"
    program = next(filter(None, map(shutil.which, names)), None)
    if program is None:
        unavailable("Chromium is not on the PATH")
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        unavailable("playwright is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def opened(browser):
    """Opens a report without a network. It must ask for nothing, and log nothing."""
    context, problems = browser.new_context(offline=True), []

    context.set_default_timeout(120_000)  # a busy machine is no failure

    def open_report(path, width=1280):
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": 900})
        page.on("console", lambda message: problems.append(message.text))
        page.on("pageerror", lambda error: problems.append(error))
        page.on("dialog", lambda dialog: problems.append(dialog))
        page.on("request", lambda asked: asked.url == path.as_uri() or problems.append(asked.url))
        page.goto(path.as_uri())
        page.wait_for_selector("#unscripted", state="detached")
        return page

    yield open_report
    context.close()
    assert not problems


@pytest.fixture(autouse=True)
def plates_only_for_a_series(monkeypatch):
    """They take longer than all the rest of a small report."""
    plates_of = making.plates_of

    def sparing(summary, *arguments, **named):
        return plates_of(summary, *arguments, **named) if summary.is_series else []

    monkeypatch.setattr(making, "plates_of", sparing)
