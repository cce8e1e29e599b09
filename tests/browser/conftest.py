import pytest
from playwright.sync_api import sync_playwright

from tests.browser.driver import DESKTOP, Server, Tab, chromium_path, launch


@pytest.fixture(scope="module")
def browser():
    if not chromium_path():
        pytest.skip("no Chromium or Chrome found; set CHROMIUM to its path")
    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server") / "log") as running:
        yield running


@pytest.fixture
def visit(browser):
    """Opens tabs, and afterwards checks that none met an error or asked another host for anything."""
    tabs = []

    def opened(url, size=DESKTOP, beside=None):
        tabs.append(Tab(browser, url, size, beside))
        return tabs[-1]

    yield opened
    assert not any(tab.page.get_by_test_id("stException").count() for tab in tabs)
    for tab in tabs:
        tab.context.close()
        assert tab.errors == []
        assert [
            url for url in tab.requests if not url.startswith(("http://127.0.0.1:", "blob:", "data:"))
        ] == []
