"""Long jobs in processes of their own."""

import os
import subprocess
import threading
import time
from functools import partial
from unittest.mock import Mock

import pytest

from rdcore import InputError, analyze
from rdcore._analysis import release
from rdcore._analysis.districts import in_districts
from rdcore._render import Job, apart, heavy, pdf, render
from rdcore._study.rules import check_level
from tests.helpers import DAY, exported, grouped


def study_of(count):
    rows = {f"Site {number}": (20, 100, 35, 100) for number in range(count)}
    return grouped(rows, populations=dict.fromkeys(rows, 900), cleared=True)


@pytest.fixture
def started(monkeypatch):
    """The processes started, on a server with room for one."""
    processes, start = [], subprocess.Popen

    def noted(*arguments, **options):
        processes.append(start(*arguments, **options))
        return processes[-1]

    monkeypatch.setattr(apart, "_check_wanted", lambda: None)
    monkeypatch.setattr(apart, "_turns", threading.BoundedSemaphore(1))
    monkeypatch.setattr(subprocess, "Popen", noted)
    return processes


def test_off_a_server_jobs_run_in_place():
    assert apart.run(os.getpid) == os.getpid()


def test_a_long_job_leaves_and_gives_the_same_file_with_its_progress(started, monkeypatch):
    study, shares = study_of(2), []
    job = Job(release(study), DAY, districts=in_districts(analyze(study), None))
    in_place = render("districts", job)
    assert not started
    monkeypatch.setattr(heavy, "_MOST_DISTRICTS", 1)
    assert (
        render("districts", Job(job.release, DAY, districts=job.districts, progress=shares.append))
        == in_place
    )
    assert (len(started), shares) == (1, [0.5, 1.0])


def test_large_studies_wait_for_a_turn_and_small_ones_do_not(started, monkeypatch):
    monkeypatch.setattr(apart, "MOST_SECONDS_WAITING", 0.01)
    monkeypatch.setattr(apart, "_BEAT", 0.01)
    apart._turns.acquire()
    assert exported("pdf", study_of(12)).startswith(b"%PDF")
    large = Job(release(study_of(1_001)), DAY)
    for make in (partial(render, "pdf"), partial(pdf.preview, page=1), pdf.later_previews):
        with pytest.raises(InputError, match="busy"):
            make(large)


def test_a_job_that_is_no_longer_wanted_is_ended_and_gives_up_its_turn(started, monkeypatch):
    monkeypatch.setattr(apart, "_check_wanted", Mock(side_effect=[None, LookupError]))
    with pytest.raises(LookupError):
        apart.run(partial(time.sleep, 600))
    assert started[0].returncode and apart._turns.acquire(blocking=False)


def test_a_refusal_comes_back_whole_and_a_crash_logs_no_value(started, capfd):
    with pytest.raises(InputError, match="confidence level") as refused:
        apart.run(partial(check_level, 7))
    assert refused.value.field == "level"
    with pytest.raises(InputError, match="could not finish"):
        apart.run(partial(int, "a client's name"))
    log = capfd.readouterr().err
    assert "ValueError" in log and "client" not in log
