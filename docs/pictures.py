"""Makes the sample brief and the manual's pictures: `python -m docs.pictures`. The screens need Chromium."""

import os
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

import rdcore
from rdcore._examples import EXAMPLES
from rdcore._render.pictures import page_pictures
from tests.browser.driver import Server, Tab, launch

DOCS = Path(__file__).resolve().parent
SAMPLE = DOCS / "sample-brief.pdf"
KEY = "a made-up key"


def brief() -> None:
    rdcore.write_brief(
        rdcore.analyze(rdcore.read_data(EXAMPLES["counties"].study(), date="2026-12-01")), SAMPLE
    )
    for number, picture in enumerate(page_pictures(SAMPLE.read_bytes(), 1.4, "PNG"), 1):
        (DOCS / "images" / f"brief-{number}.png").write_bytes(picture)


def _card(tab: Tab, name: str, card: str) -> None:
    tab.page.mouse.move(0, 0)
    tab.page.locator(card).screenshot(path=DOCS / "images" / f"{name}.png")


def _packet(tab: Tab) -> None:
    tab.page.set_viewport_size({"width": 1366, "height": 2000})
    tab.go("Budget")
    tab.click("Years, ramp-up")
    tab.fill("Years", "5")
    tab.fill("First fiscal year", "2028")
    _card(tab, "years", ".st-key-card-budget")
    tab.go("Share")
    if "One choice first" in tab.text:
        tab.press("Protect small counts")
    tab.click("A page for every district")
    rows = (f"District {number}, {18 + number * 7 % 23}" for number in range(1, 41))
    tab.fill("Or paste it", "\n".join(["District, Eligible people", *rows]))
    _card(tab, "districts", ".st-key-card-own")
    tab.page.get_by_label("Publisher's key").fill(KEY)
    tab.page.get_by_role("button", name="Publish", exact=True).click()
    tab.wait_for("Open the page")
    tab.click("QR code, and")
    _card(tab, "publish", ".st-key-card-web")
    tab.page.set_viewport_size({"width": 390, "height": 760})
    tab.page.goto(tab.texts(".st-key-address code")[0])
    tab.page.screenshot(path=DOCS / "images" / "page.png")


def _client_list(tab: Tab) -> None:
    tab.page.set_viewport_size({"width": 1366, "height": 1500})
    tab.go("Data")
    tab.click("Examples and template files")
    tab.press("a client list")
    _card(tab, "alike", ".st-key-card-fair-test")
    tab.press("known before they started")
    tab.go("Data")
    tab.press("Change how the file is read")
    tab.page.set_viewport_size({"width": 1366, "height": 1000})
    tab.page.mouse.move(0, 0)
    tab.page.screenshot(path=DOCS / "images" / "sheet.png")
    tab.press("Keep the study as it was")
    tab.page.set_viewport_size({"width": 1366, "height": 768})
    tab.go("Explore")
    tab.page.get_by_role("radio", name="Age", exact=True).click()
    tab.settle()
    tab.page.screenshot(path=DOCS / "images" / "explore.png")


def _settings(folder: str) -> dict[str, str]:
    return {"RDCORE_STORE": str(Path(folder, "store.db")), "RDCORE_PUBLISH_KEY": KEY, "RDCORE_STUDIES": "off"}


def screens() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder, "log"), env=os.environ | _settings(folder)) as server,
        sync_playwright() as playwright,
    ):
        # Only this browser takes example.org for the server, so that Share looks as it does on a host.
        browser = launch(
            playwright, "--no-proxy-server", f"--host-resolver-rules=MAP example.org 127.0.0.1:{server.port}"
        )
        tab = Tab(browser, "http://example.org")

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
        _packet(tab)


if __name__ == "__main__":
    brief()
    screens()
