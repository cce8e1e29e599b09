"""Intervals, the brief, the command line, and how time grows with groups. Best of several runs."""

import contextlib
import subprocess
import sys
import time
import warnings
from collections.abc import Callable, Iterator

import numpy as np
from statsmodels.stats.proportion import confint_proportions_2indep

import rdcore
from rdcore._examples import EXAMPLES
from tests.helpers import document_of, many_groups, pdf_of

TABLES = 10_000


def _best(work: Callable[[], object], runs: int = 7) -> float:
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def _intervals() -> tuple[str, str, str]:
    chance = np.random.default_rng(1)
    n1, n2 = chance.integers(20, 2_001, (2, TABLES))
    x1, x2 = chance.integers(0, n1 + 1), chance.integers(0, n2 + 1)

    def peer() -> None:
        for table in zip(x1.tolist(), n1.tolist(), x2.tolist(), n2.tolist(), strict=True):
            with contextlib.suppress(ValueError, ZeroDivisionError):  # it fails on some tables
                confint_proportions_2indep(*table, method="score")

    ours = _best(lambda: rdcore.risk_difference(x1, n1, x2, n2), 15)
    with warnings.catch_warnings(action="ignore"):
        theirs = _best(peer, 1)
    return (
        f"{TABLES:,} score intervals",
        f"{ours * 1000:.1f} ms",
        f"statsmodels: {theirs:.1f} s ({theirs / ours:,.0f} times as long)",
    )


def _process(*arguments: str) -> float:
    return _best(lambda: subprocess.run([sys.executable, *arguments], check=True, capture_output=True))


def run() -> Iterator[tuple[str, str, str]]:
    yield _intervals()
    ours = _process("-m", "rdcore", "analyze", "--counts", "15/150", "100/250")
    theirs = _process(
        "-c", "from statsmodels.stats.proportion import *; confint_proportions_2indep(15, 150, 100, 250)"
    )
    yield (
        "`rdcore analyze --counts`, whole process",
        f"{ours:.2f} s",
        f"statsmodels, one interval: {theirs:.2f} s",
    )
    example, large = EXAMPLES["counties"].study(), many_groups(120)
    link = rdcore.share_link(example, "https://example.org")
    yield (
        "Brief, warm: 8 groups and a QR code; 120 groups",
        f"{_best(lambda: pdf_of(example, link)):.2f} s; {_best(lambda: pdf_of(large)):.2f} s",
        "",
    )
    times = [_best(lambda study=study: document_of(study), 3) for study in map(many_groups, (50, 500, 5_000))]
    yield "Results and wording for 50; 500; 5,000 groups", "; ".join(f"{each:.2f} s" for each in times), ""
