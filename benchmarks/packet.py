"""Forty district pages, Word and slides, and how long another visitor's brief waits meanwhile."""

import statistics
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import rdcore
from rdcore._examples import EXAMPLES
from tests.files import people_file
from tests.helpers import exported, pdf_of

RUNS = 5


def _seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def _median(work: Callable[[], object]) -> float:
    return statistics.median(_seconds(work) for _ in range(RUNS))


def _meanwhile(long_job: Callable[[], object], work: Callable[[], object]) -> list[float]:
    """The times of some work, done again and again beside a long job. A server gives each a thread."""
    thread, times = threading.Thread(target=long_job), []
    thread.start()
    while thread.is_alive():
        times.append(_seconds(work))
        time.sleep(0.1)
    return times


def run() -> Iterator[tuple[str, str, str]]:
    study = EXAMPLES["counties"].study()
    with tempfile.TemporaryDirectory() as folder:

        def forty() -> None:
            rdcore.export(study, Path(folder, "packet.zip"), districts=people_file("districts.csv"))

        yield f"Forty districts, from the list to the ZIP (median of {RUNS})", f"{_median(forty):.1f} s", ""
        alone, waits = _median(lambda: pdf_of(study)), _meanwhile(forty, lambda: pdf_of(study))
    yield (
        "Another visitor's brief: alone; during the forty",
        f"{alone:.2f} s; median {statistics.median(waits):.2f} s, longest {max(waits):.2f} s",
        "",
    )
    times = [_median(lambda name=name: exported(name, study)) for name in ("docx", "pptx")]
    yield "Word; PowerPoint", "; ".join(f"{each:.2f} s" for each in times), ""
