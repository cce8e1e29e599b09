"""One visitor's heavy work on a real server: what it costs a light visitor, and how much memory it takes.

The heavy visitor is in Chromium. Memory is that of the server and its children, summed every 20 ms.
"""

import asyncio
import contextlib
import os
import random
import statistics
import tempfile
import threading
import time
import zipfile
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import xlsxwriter
from playwright.sync_api import Browser, sync_playwright

import rdcore
from benchmarks import rows
from benchmarks.server import Visitor
from rdcore import _saved
from rdcore._study import Entry, assemble
from tests.browser.driver import Server, Tab, launch

GROUPS, OUTCOMES, DISTRICTS, PEOPLE = 5_000, 10, 250, 999_000
LEAST_SECONDS, PAUSE = 15, 0.2
FILES = {
    "PDF": "Download the PDF brief",
    "Word file": "Word",
    "slides": "PowerPoint",
    "workbook": "Excel workbook",
    "charts": "Every chart",
}
_COLUMNS = [
    "client_id",
    "county",
    "arm",
    "readmitted",
    "age",
    "visits",
    "enrolled",
    "income",
    "score",
    "days",
]
_RDCORE = """
import sys
from rdcore import read_data

counts = read_data(sys.argv[1], arm="arm", outcome="readmitted", group="county").evidence.outcomes[0].counts
answer = sorted(int(number) for row in counts for events, total in row for number in (events, total - events))
"""
_PANDAS = """
import sys
import pandas as pd

frame = pd.read_excel(sys.argv[1], engine="calamine")
answer = sorted(frame.groupby(["county", "arm", "readmitted"]).size().tolist())
"""


def _people() -> Iterator[list[object]]:
    chance = random.Random(1)
    yield [*_COLUMNS]
    for number in range(PEOPLE):
        yield [
            f"C{number:08}",
            f"County {chance.randrange(50)}",
            chance.choice(["Program", "Comparison"]),
            "Yes" if chance.random() < 0.2 else "No",
            chance.randrange(18, 90),
            chance.randrange(9),
            chance.randrange(44_000, 44_900),
            chance.randrange(9_000_000) / 100,
            chance.randrange(1_000) / 10,
            chance.randrange(200),
        ]


def write_workbook(path: Path) -> None:
    """A client list with shared strings, as Excel saves one. A library would take minutes over its cells."""
    with xlsxwriter.Workbook(path) as book:
        book.add_worksheet().write(0, 0, "x")
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    del parts[sheet := "xl/worksheets/sheet1.xml"]
    space, texts = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"', {}

    def cell(place: str, value: object) -> str:
        if isinstance(value, str):
            return f'<c r="{place}" t="s"><v>{texts.setdefault(value, len(texts))}</v></c>'
        return f'<c r="{place}"><v>{value}</v></c>'

    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        with archive.open(sheet, "w") as file:
            file.write(f'<worksheet {space}><dimension ref="A1:J{PEOPLE + 1}"/><sheetData>'.encode())
            for number, values in enumerate(_people(), 1):
                cells = "".join(map(cell, [f"{letter}{number}" for letter in "ABCDEFGHIJ"], values))
                file.write(f'<row r="{number}">{cells}</row>'.encode())
            file.write(b"</sheetData></worksheet>")
        shared = "".join(f"<si><t>{text}</t></si>" for text in texts)
        for name, part in (parts | {"xl/sharedStrings.xml": f"<sst {space}>{shared}</sst>"}).items():
            archive.writestr(name, part)


def _children(pid: int) -> list[int]:
    return [
        int(each)
        for file in Path(f"/proc/{pid}/task").glob("*/children")
        for each in file.read_text().split()
    ]


def _megabytes(pid: int) -> float:
    """The resident memory of a process and its children."""
    with contextlib.suppress(OSError):
        own = Path(f"/proc/{pid}/statm").read_text()
        # Until a child has started its own program, it shows its parent's memory.
        started = [each for each in _children(pid) if Path(f"/proc/{each}/statm").read_text()[:6] != own[:6]]
        return int(own.split()[1]) * os.sysconf("SC_PAGESIZE") / 2**20 + sum(map(_megabytes, started))
    return 0.0


@contextlib.contextmanager
def _watching(look: Callable[[], float]) -> Iterator[list[float]]:
    seen, done = [], threading.Event()

    def watch() -> None:
        while not done.wait(0.02):
            seen.append(look())

    threading.Thread(target=watch).start()
    try:
        yield seen
    finally:
        done.set()


async def _light_visitor(server: Server, ready: threading.Event, done: threading.Event) -> list[float]:
    waits: list[float] = []
    async with Visitor(server, 12, "visitor-0") as visitor:
        ready.set()
        while not done.is_set():
            for page in ("results", "explore", "share"):
                waits.append(await visitor.open(page, "Eligible people", str(1_000 + len(waits))))
                await asyncio.sleep(PAUSE)
                waits.append(await visitor.open("budget"))
                await asyncio.sleep(PAUSE)
    return waits


def _beside(server: Server, work: Callable[[], object]) -> str:
    """The figures of some work, done again and again beside a light visitor."""
    ready, done, times = threading.Event(), threading.Event(), []
    with ThreadPoolExecutor(1) as pool, _watching(partial(_megabytes, server.process.pid)) as memory:
        light = pool.submit(asyncio.run, _light_visitor(server, ready, done))
        ready.wait(60)
        try:
            while sum(times) < LEAST_SECONDS:
                start = time.perf_counter()
                work()
                times.append(time.perf_counter() - start)
        finally:
            done.set()
    waits = light.result()
    p95 = statistics.quantiles(waits, n=20, method="inclusive")[18]
    return (
        f"{statistics.median(times):.1f} s, {max(memory):,.0f} MB. Light visitor: median "
        f"{statistics.median(waits):.2f} s, p95 {p95:.2f} s "
        f"({len(waits)} pages, load {os.getloadavg()[0]:.1f})"
    )


def _tab(browser: Browser, server: Server) -> Tab:
    tab = Tab(browser, server.url)
    tab.page.set_default_timeout(300_000)
    return tab


def _study(groups: int, outcomes: int = 1) -> rdcore.Study:
    chance, names = random.Random(1), [f"School {number}" for number in range(groups)]
    entries = [
        Entry(
            arm, chance.randrange(40, 60) + 15 * arm, chance.randrange(250, 350), name, f"Outcome {outcome}"
        )
        for outcome in range(outcomes)
        for name in names
        for arm in (0, 1)
    ]
    study = assemble(entries, populations=dict.fromkeys(names, 4_000))
    return rdcore.read_data(study, design="randomized", bad_outcome=True, cost_per_person=720, cleared=True)


def _sharing(browser: Browser, server: Server, study: rdcore.Study, folder: Path) -> Tab:
    (path := folder / "study.json").write_bytes(_saved.to_file(study))
    tab = _tab(browser, server)
    tab.upload(path)
    tab.go("Share")
    return tab


def _changes(browser: Browser, server: Server, folder: Path) -> Iterator[tuple[str, str, str]]:
    sizes = iter(range(1_000, 9_000))

    def change(tab: Tab) -> None:
        tab.go("Budget")
        tab.fill("Cost per person", str(next(sizes)))
        tab.go("Share")

    tab = _sharing(browser, server, _study(GROUPS), folder)
    yield f"{GROUPS:,} groups: a change, and its preview", _beside(server, partial(change, tab)), ""
    tab.click("Charts, data and sentences to copy")
    for name, button in FILES.items():
        yield f"{GROUPS:,} groups: {name}", _beside(server, partial(tab.download, button)), ""
    tab.context.close()

    tab = _sharing(browser, server, _study(GROUPS, OUTCOMES), folder)
    yield f"{GROUPS:,} groups and {OUTCOMES} outcomes: a change", _beside(server, partial(change, tab)), ""
    tab.context.close()

    tab = _sharing(browser, server, _study(DISTRICTS), folder)

    def district_pages() -> None:
        change(tab)
        tab.click("A page for every district")
        tab.download("Download the district pages")

    yield f"{DISTRICTS} district pages", _beside(server, district_pages), ""
    tab.context.close()


def _upload(browser: Browser, server: Server, path: Path) -> None:
    tab = _tab(browser, server)
    tab.page.locator("input[type=file]").first.set_input_files(path)
    tab.page.get_by_text("County 1").first.wait_for(state="attached")
    tab.settle()
    tab.context.close()


def _read_alone(code: str, path: Path) -> tuple[bytes, str]:
    """What a fresh process counts, with its time and the peak memory of it and its children."""
    start = time.perf_counter()
    with _watching(lambda: max(map(_megabytes, _children(os.getpid())), default=0)) as memory:
        answer = rows.python(code + "print(answer)", path)
    return answer, f"{time.perf_counter() - start:.1f} s, {max(memory):,.0f} MB"


def run() -> Iterator[tuple[str, str, str]]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        settings = os.environ | {"RDCORE_STORE": str(folder / "publications.db")}
        write_workbook(path := folder / "people.xlsx")
        workbook = f"A {path.stat().st_size / 2**20:.0f} MB workbook of {PEOPLE:,} people"
        (ours, figure), (theirs, peer) = (_read_alone(code, path) for code in (_RDCORE, _PANDAS))
        if ours != theirs:
            raise AssertionError("rdcore and pandas count the workbook differently")
        yield f"{workbook}, from disk", figure, f"pandas with calamine: {peer}"
        with sync_playwright() as playwright:
            browser = launch(playwright)
            with Server(folder / "log", env=settings) as server:
                yield "No heavy work", _beside(server, partial(time.sleep, LEAST_SECONDS)), ""
                yield f"{workbook}, uploaded", _beside(server, partial(_upload, browser, server, path)), ""
            with Server(folder / "log", env=settings) as server:
                yield from _changes(browser, server, folder)
