"""Published pages: a phone's first view, pages a second, and what a crowd of readers costs a manager."""

import asyncio
import os
import statistics
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from urllib.parse import urlsplit

from playwright.sync_api import sync_playwright

import rdcore
from benchmarks.server import Visitor
from rdcore._examples import EXAMPLES
from tests.browser.driver import PHONE, Server, launch, wait_until_healthy
from tests.browser.nginx import nginx
from tests.stores import postgres_or_skip

SLOW_4G = {"offline": False, "latency": 150, "downloadThroughput": 200_000, "uploadThroughput": 94_000}
READERS, SECONDS = 1_000, 10


def _first_view(address: str, chart: str) -> tuple[float, int]:
    """The seconds and bytes until a chart shows, with an empty cache."""
    with sync_playwright() as playwright:
        page = launch(playwright).new_page(viewport={"width": PHONE[0], "height": PHONE[1]})
        tools, sizes = page.context.new_cdp_session(page), []
        tools.send("Network.enable")
        tools.send("Network.emulateNetworkConditions", SLOW_4G)
        tools.on("Network.loadingFinished", lambda event: sizes.append(event["encodedDataLength"]))
        start = time.perf_counter()
        page.goto(address, wait_until="commit")
        page.locator(chart).first.wait_for(timeout=120_000)
        seconds = time.perf_counter() - start
        page.wait_for_timeout(100)
        return seconds, sum(sizes)


def _median_view(address: str, chart: str) -> tuple[float, int]:
    return sorted(_first_view(address, chart) for _ in range(3))[1]


async def _read(address: str) -> None:
    """One reader, on a connection of their own."""
    parts = urlsplit(address)
    reader, writer = await asyncio.open_connection(parts.hostname, parts.port)
    writer.write(
        f"GET {parts.path} HTTP/1.1\r\nHost: x\r\nAccept-Encoding: gzip\r\nConnection: close\r\n\r\n".encode()
    )
    assert (await reader.read()).startswith(b"HTTP/1.1 200")
    writer.close()


async def _pages_a_second(address: str) -> float:
    async def one_after_another() -> int:
        count = 0
        while time.monotonic() < end:
            await _read(address)
            count += 1
        return count

    await _read(address)
    end = time.monotonic() + SECONDS
    return sum(await asyncio.gather(*(one_after_another() for _ in range(50)))) / SECONDS


def _crowd(address: str, seconds: float) -> None:
    async def arrive(at: int) -> None:
        await asyncio.sleep(at * seconds / READERS)
        await _read(address)

    async def everyone() -> None:
        await asyncio.gather(*map(arrive, range(READERS)))

    asyncio.run(everyone())


async def _managers_waits(server: Server, address: str, seconds: float) -> tuple[float, float]:
    """The mean wait for a change, alone and while readers arrive over some seconds. The two take turns."""
    waits: dict[bool, list[float]] = {False: [], True: []}
    with ProcessPoolExecutor(1) as pool:
        pool.submit(int).result()
        async with Visitor(server, 12, "visitor-0") as manager:
            for is_crowded in (False, True) * 5:
                busy = (
                    pool.submit(_crowd, address, seconds) if is_crowded else pool.submit(time.sleep, seconds)
                )
                while not busy.done():
                    typed = str(1_000 + sum(map(len, waits.values())))
                    waits[is_crowded].append(await manager.open("budget", "Eligible people", typed))
                busy.result()
    return statistics.mean(waits[False]), statistics.mean(waits[True])


def _views(folder: Path) -> Iterator[tuple[str, str, str]]:
    study = EXAMPLES["counties"].study()
    with (
        Server(folder / "log", "--base-path", "rdcore", base="/rdcore") as server,
        nginx(folder, [server.port] * 2) as url,
    ):
        wait_until_healthy(url)
        page, size = _median_view(rdcore.publish(study, url), ".icons svg")
        link, weight = _median_view(rdcore.share_link(study, url), "svg.marks")
    yield (
        "First chart on a phone at 1.6 Mbit/s and 150 ms, through nginx (median of 3)",
        f"A published page: {page:.2f} s, {size / 1e3:.0f} KB",
        f"Its link: {link:.1f} s ({link / page:.0f} times as long), {weight / 1e6:.1f} MB",
    )


def _under_load(folder: Path, kind: str) -> Iterator[tuple[str, str, str]]:
    with Server(folder / "log") as server:
        address = rdcore.publish(EXAMPLES["counties"].study(), server.url)
        yield (
            f"Published pages a second, 50 readers at a time, {kind}",
            f"{asyncio.run(_pages_a_second(address)):,.0f}",
            "",
        )
        alone, crowded = asyncio.run(_managers_waits(server, address, 3))
        yield (
            f"A manager's change while {READERS:,} readers arrive in 3 s, {kind}",
            f"{crowded:.3f} s ({crowded / alone - 1:+.0%})",
            f"With no readers: {alone:.3f} s",
        )


def run() -> Iterator[tuple[str, str, str]]:
    with tempfile.TemporaryDirectory() as folder, postgres_or_skip() as postgres:
        os.environ["RDCORE_STORE"] = str(Path(folder, "store.db"))
        yield from _views(Path(folder))
        yield from _under_load(Path(folder), "SQLite")
        os.environ["RDCORE_STORE"] = postgres.new_database()
        yield from _under_load(Path(folder), "PostgreSQL")
