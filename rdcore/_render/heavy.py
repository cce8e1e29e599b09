"""Which jobs are long enough to be worth a process of their own, which takes about a second to start."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TypeVar

from rdcore._render import apart
from rdcore._render.job import Job

_Made = TypeVar("_Made")

# The rows of groups and breakdowns that each kind of job gets through in about a third of a second.
_MOST_ROWS = {"charts": 25, "docx": 50, "pdf": 250, "html": 250}
_MOST_ROWS_OTHERWISE = 1_000
_MOST_DISTRICTS = 5


def _is_heavy(name: str, job: Job) -> bool:
    if name == "districts" and job.districts and len(job.districts.pages) > _MOST_DISTRICTS:
        return True
    results = job.release.results
    levels = sum(len(breakdown.levels) for each in results.findings for breakdown in each.breakdowns)
    rows = len(results.groups) * len(results.findings) + levels
    return rows > _MOST_ROWS.get(name, _MOST_ROWS_OTHERWISE)


def done(name: str, make: Callable[[Job], _Made], job: Job) -> _Made:
    """What `make` gives for the job, here or apart. `name` is a format's, or "preview"."""
    if apart.is_on() and _is_heavy(name, job):
        return apart.run(partial(make, replace(job, progress=apart.report)), job.progress)
    return make(job)
