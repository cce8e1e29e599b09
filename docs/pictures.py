"""Makes the sample brief and the manual's pictures: `python -m docs.pictures`. The screens need Chromium."""

import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

import rdcore
from rdcore._examples import EXAMPLES
from rdcore._render.drawing.images import page_pictures
from tests.browser.driver import Server, Tab, launch

DOCS = Path(__file__).resolve().parent
SAMPLE = DOCS / "sample-brief.pdf"


def brief() -> None:
    rdcore.write_brief(
        rdcore.analyze(rdcore.read_data(EXAMPLES["counties"].study(), date="2026-12-01")), SAMPLE
    )
    for number, picture in enumerate(page_pictures(SAMPLE.read_bytes(), 1.4, "PNG"), 1):
        (DOCS / "images" / f"brief-{number}.png").write_bytes(picture)


def _client_list(tab: Tab) -> None:
    def picture(name: str, card: str) -> None:
        tab.page.mouse.move(0, 0)
        tab.page.locator(card).screenshot(path=DOCS / "images" / f"{name}.png")

    tab.page.set_viewport_size({"width": 1366, "height": 1500})
    tab.go("Data")
    tab.click("Examples and template files")
    tab.press("a client list")
    tab.press("Tick the suggested")
    picture("alike", ".st-key-card-alike")
    tab.go("Data")
    picture("sentence", ".st-key-card-file")
    tab.page.set_viewport_size({"width": 1366, "height": 768})
    tab.go("Explore")
    tab.page.get_by_role("radio", name="Age", exact=True).click()
    tab.settle()
    tab.page.screenshot(path=DOCS / "images" / "explore.png")


def screens() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder, "log")) as server,
        sync_playwright() as playwright,
    ):
        tab = Tab(launch(playwright), server.url)

        def picture(name: str) -> None:
            tab.page.get_by_test_id("stMain").evaluate("main => main.scrollTo(0, 0)")
            tab.page.mouse.move(0, 0)
            tab.page.screenshot(path=DOCS / "images" / f"{name}.png")

        picture("start")
        tab.click("Type counts")
        for arm, counts in (("Program", ("15", "150")), ("Comparison", ("100", "250"))):
            tab.fill(f"{arm}: had the outcome", counts[0])
            tab.fill(f"{arm}: people in all", counts[1])
        tab.click("Less: it is bad")
        picture("data")
        tab.click("Examples and template files")
        tab.press("Home visits")
        for page in ("Results", "Budget", "Share"):
            tab.go(page)
            picture(page.lower())
        _client_list(tab)


if __name__ == "__main__":
    brief()
    screens()
