"""Real-browser tests drive the system's Chromium against `ratebook serve`."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.sites import Site

expect.set_options(timeout=20_000)


@pytest.fixture(scope="package")
def browser():
    names = [os.environ.get("CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome"]
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Install Chromium, or name it in CHROMIUM.")
    # Playwright keeps an event loop in this thread, which Django would take for async code.
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        browser = playwright.chromium.launch(executable_path=path, args=["--disable-background-networking"])
        yield browser
        browser.close()


@pytest.fixture
def page(browser):
    """A desktop page. A script error or a blocked inline script fails the test."""
    context = browser.new_context(viewport={"width": 1280, "height": 900})
    page, errors = context.new_page(), []
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.on("console", lambda message: "Content Security Policy" in message.text and errors.append(message.text))
    yield page
    context.close()
    assert errors == []


@pytest.fixture(scope="package")
def site(ready_home, tmp_path_factory):
    """A running site that tests share, so they must leave its manuals as they are."""
    with Site(shutil.copytree(ready_home, tmp_path_factory.mktemp("site") / "home")).serving() as running:
        yield running


@pytest.fixture
def own_site(home):
    """A running site for a test that changes things."""
    with home.serving() as running:
        yield running
