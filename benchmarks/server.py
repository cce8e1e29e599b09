"""The dashboard under use: real servers on loopback, driven over Streamlit's own websocket protocol."""

import asyncio
import os
import random
import re
import statistics
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import websockets
from playwright.sync_api import sync_playwright
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

import rdcore
from tests.browser.driver import Server, launch
from tests.helpers import many_groups

VISITORS, SECONDS, PAUSE = 25, 60, 5
# For each page: the page on which a change is typed, and the field.
CHANGES = {
    "data": ("", "Who are the people"),
    "results": ("budget", "Eligible people"),
    "explore": ("budget", "Eligible people"),
    "budget": ("budget", "Eligible people"),
    "plan": ("plan", "Rate without"),
    "methods": ("methods", "Confidence level"),
    "share": ("budget", "Eligible people"),
}


class Visitor:
    def __init__(self, server: Server, groups: int, name: str) -> None:
        study = many_groups(
            groups,
            design="randomized",
            program_name=name,
            cost_per_person=720,
            cost_per_case=15_000,
            cleared=True,
        )
        self.server, self.name, self.query = server, name, rdcore.share_link(study, server.url).split("?")[1]
        self.fields: dict[str, str] = {}

    async def __aenter__(self) -> "Visitor":
        address = self.server.url.replace("http", "ws") + "/_stcore/stream"
        self.socket = await websockets.connect(address, subprotocols=["streamlit"], max_size=None, proxy=None)
        await self.open("budget")
        await self.open("budget", press=self.fields["Go on without it"])  # there is no tab to hear from
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.socket.close()

    async def open(self, page: str, label: str = "", value: str = "", press: str = "") -> float:
        """Go to a page, having typed a value if one is given. Returns the seconds until it is drawn."""
        request = BackMsg()
        request.rerun_script.query_string, request.rerun_script.page_name = self.query, page
        if label:
            key = next(key for name, key in self.fields.items() if name.startswith(label))
            request.rerun_script.widget_states.widgets.add(id=key, string_value=value)
        if press:
            request.rerun_script.widget_states.widgets.add(id=press, trigger_value=True)
        start = time.perf_counter()
        await self.socket.send(request.SerializeToString())
        while True:
            data = await asyncio.wait_for(self.socket.recv(), 60)
            message = ForwardMsg.FromString(data)
            element = message.delta.new_element
            assert element.WhichOneof("type") != "exception", "the page failed"
            assert set(re.findall(rb"visitor-\d+", data.lower())) <= {self.name.encode()}, "another's data"
            if (kind := element.WhichOneof("type")) in ("text_input", "button"):
                self.fields[getattr(element, kind).label] = getattr(element, kind).id
            if (
                message.HasField("script_finished")
                and message.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY
            ):
                return time.perf_counter() - start


def _cpu(server: Server) -> float:
    fields = Path(f"/proc/{server.process.pid}/stat").read_text().split()
    return (int(fields[13]) + int(fields[14])) / os.sysconf("SC_CLK_TCK")


def _memory(server: Server) -> str:
    pages = int(Path(f"/proc/{server.process.pid}/statm").read_text().split()[1])
    return f"{pages * os.sysconf('SC_PAGESIZE') / 2**20:.0f}"


async def _page_costs(server: Server, groups: int) -> str:
    costs = {}
    async with Visitor(server, groups, "visitor-0") as visitor:
        for page, (typed_on, label) in CHANGES.items():
            spent = []
            for change in range(11):
                await visitor.open(typed_on)
                before = _cpu(server)
                await visitor.open(
                    page if page != "data" else "",
                    label,
                    str(81 + change + (1000 * len(costs) if typed_on == "budget" else 0)),
                )
                spent.append(_cpu(server) - before)
            costs[page] = statistics.mean(spent[1:])
    brief = costs.pop("share")
    return (
        ", ".join(f"{page} {cost:.2f}" for page, cost in costs.items())
        + f"; share, which builds and previews the brief, {brief:.2f}"
    )


async def _crowd(server: Server, seconds: float) -> list[float]:
    async def one(visitor: Visitor, chance: random.Random) -> list[float]:
        await asyncio.sleep(chance.uniform(0, PAUSE))
        waits, end = [], time.monotonic() + seconds
        async with visitor:
            while time.monotonic() < end:
                await asyncio.sleep(chance.uniform(0.5, 1.5) * PAUSE)
                page = chance.choice(["budget", "budget", "budget", "results", "explore", "share"])
                waits.append(
                    await visitor.open(page, "Eligible people", str(chance.randrange(1_000, 99_000)))
                )
                if page != "budget":
                    waits.append(await visitor.open("budget"))
        return waits

    visitors = [Visitor(server, 12, f"visitor-{number}") for number in range(VISITORS)]
    done = await asyncio.gather(*(one(visitor, random.Random(at)) for at, visitor in enumerate(visitors)))
    return [wait for waits in done for wait in waits]


def _cold_start(log: Path) -> float:
    with sync_playwright() as playwright:
        page, start = launch(playwright).new_page(), time.perf_counter()
        with Server(log) as server:
            page.goto(server.url)
            page.get_by_role("button", name="Home visits").click()
            page.locator("svg.marks").first.wait_for()
            return time.perf_counter() - start


def run() -> Iterator[tuple[str, str, str]]:
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "log")
        starts = [_cold_start(log) for _ in range(3)]
        yield (
            "Cold start to the first chart, in Chromium (median of 3)",
            f"{statistics.median(starts):.1f} s",
            "",
        )
        with Server(log) as server:
            for groups in (12, 500):
                yield (
                    f"CPU seconds for a change, {groups} groups",
                    asyncio.run(_page_costs(server, groups)),
                    "",
                )
        with Server(log) as server:
            waits, memory = [], []
            for _ in range(4):
                waits += asyncio.run(_crowd(server, SECONDS))
                memory.append(_memory(server))
            cuts = statistics.quantiles(waits, n=20)
            work = f"{VISITORS} visitors, a change about every {PAUSE} s ({len(waits):,} page loads)"
            yield work, f"median {cuts[9]:.2f} s, p95 {cuts[18]:.2f} s; no error, nobody else's data", ""
            yield "Server memory after each of four such crowds", ", ".join(memory) + " MB", ""
