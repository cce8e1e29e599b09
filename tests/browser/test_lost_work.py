"""A reload, a restart, a cut, a second tab and a crowd cost a manager nothing. The data are made up."""

import asyncio
import contextlib
import itertools
import os
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import rdcore
from benchmarks.server import VISITORS, Visitor
from tests.browser.driver import Server
from tests.browser.proxy import Proxy
from tests.files import CASES
from tests.helpers import pages_of

DOWNLOADS = int(os.environ.get("RDCORE_DOWNLOADS", "4"))


def at_work(tab):
    """The tab on the Budget page, after a file, a choice, a word and a population."""
    tab.upload(CASES / "counties.csv")
    tab.click("Less: it is bad")
    tab.fill("Who are the people", "veterans")
    tab.go("Budget")
    tab.fill("Eligible people", "12,000")
    return tab


def saved(tab):
    return rdcore.read_data(tab.download("Save"))


def wait_until_cut_off(tab):
    tab.page.locator('[data-test-connection-state]:not([data-test-connection-state="CONNECTED"])').wait_for()


def test_a_reload_keeps_the_work_the_upload_and_what_was_being_typed(server, visit):
    tab = at_work(visit(server.url))
    before = saved(tab)
    tab.reload()
    assert saved(tab) == before
    tab.field("Cost per person").fill("720")
    tab.reload()
    assert tab.field("Cost per person").input_value() == "720"
    assert saved(tab).scenario.costs_per_person.programs == (720,)
    tab.press("Undo")
    assert tab.field("Cost per person").input_value() == ""
    tab.reload()
    assert saved(tab) == before
    tab.go("Data")
    assert "Change how the file is read" in tab.text


def test_a_restart_keeps_the_work_and_asks_for_the_file_by_name(visit, tmp_path):
    with Server(tmp_path / "first.log") as first:
        tab = at_work(visit(first.url))
        before = saved(tab)
    wait_until_cut_off(tab)
    with Server(tmp_path / "second.log", port=first.port):
        tab.page.locator('[data-test-connection-state="CONNECTED"]').wait_for(timeout=90_000)
        tab.settle()
        assert tab.field("Eligible people").input_value() == "12,000"
        assert saved(tab) == before
        tab.go("Data")
        assert "Upload “counties.csv” again" in tab.text
        tab.upload(CASES / "counties.csv")
        assert "Change how the file is read" in tab.text
        assert saved(tab) == before
    assert "veterans" not in (tmp_path / "first.log").read_text() + (tmp_path / "second.log").read_text()


@pytest.mark.parametrize("seconds_remembered", [120, 0], ids=["short", "long"])
def test_after_a_cut_a_field_shows_what_the_results_use(visit, tmp_path, seconds_remembered):
    env = os.environ | {"STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL": str(seconds_remembered)}
    with Server(tmp_path / "log", env=env) as server, Proxy(server.port) as proxy:
        tab = at_work(visit(proxy.url))
        proxy.swallow()
        tab.field("Eligible people").fill("777,000")
        tab.field("Cost per person").fill("720")  # the first is sent and lost, and this one is never sent
        proxy.cut()
        wait_until_cut_off(tab)
        proxy.mend()
        tab.wait_for("777,000")
        assert [tab.field(name).input_value() for name in ("Eligible people", "Cost per")] == [
            "777,000",
            "720",
        ]
        tab.go("Share")
        tab.press("Protect small counts")
        proxy.cut()
        wait_until_cut_off(tab)
        proxy.mend()
        tab.settle()
        brief = " ".join(pages_of(tab.download("Download the PDF")))
        assert all(each in brief for each in ("777,000", "$720", "veterans"))


def test_two_tabs_keep_their_own_work_and_an_address_gives_none_away(server, visit):
    first = at_work(visit(server.url))
    second = visit(first.page.url, beside=first)
    assert "needs a study" in second.text
    second.press("Open an example")
    for tab in (first, second):
        tab.reload()
    assert (saved(first).wording.people, saved(second).wording.people) == ("veterans", "patients")


def test_a_browser_that_keeps_nothing_is_told_so(server, visit):
    tab = visit(server.url)
    tab.page.evaluate("() => { Storage.prototype.setItem = () => { throw new Error('full'); }; }")
    tab.click("More examples")
    tab.press("A program that lowers")
    tab.wait_for("A reload would lose it")
    assert saved(tab).evidence.arm_count == 2


@contextlib.contextmanager
def crowd(server):
    """Other visitors, who change a field and wait a moment, over and over. Yields their page loads."""
    loads, has_arrived, is_over = [], threading.Event(), threading.Event()

    async def one(number):
        async with Visitor(server, 12, f"visitor-{number}") as visitor:
            for people in itertools.count(1_000):
                loads.append(await visitor.open("budget", "Eligible people", str(people)))
                if len(loads) >= VISITORS:
                    has_arrived.set()
                if is_over.is_set():
                    return
                await asyncio.sleep(2 + number / 10)

    async def everyone():
        await asyncio.gather(*map(one, range(VISITORS)))

    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(asyncio.run, everyone())
        try:
            assert has_arrived.wait(60)
            yield loads
        finally:
            is_over.set()
            running.result()


def test_every_download_arrives_through_a_crowd_on_a_slow_line(server, visit):
    with Proxy(server.port) as proxy:
        tab = visit(proxy.url)
        tab.press("Home visits in 8")
        tab.go("Share")
        proxy.delay = 0.075
        with crowd(server) as loads:
            at_start = len(loads)
            for _ in range(DOWNLOADS):
                assert "prevented about 6 readmissions" in pages_of(tab.download("Download the PDF"))[0]
                assert saved(tab).wording.people == "patients"
            assert len(loads) > at_start + DOWNLOADS
