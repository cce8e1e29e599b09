"""On a server, long jobs take turns in processes of their own, so that other visitors' pages stay quick.

In a thread, a job would hold Python's lock and ReportLab's. Anywhere but on a server, jobs run in place.
"""

import contextlib
import json
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from typing import IO, Any, TypeVar

from rdcore._errors import InputError, without_message

_Made = TypeVar("_Made")
_Message = tuple[str, Any]  # "progress", "made" or "refused", with what goes with it

AT_ONCE = 2
MOST_SECONDS_WAITING = 120
MOST_SECONDS_WORKING = 300
_BEAT = 0.25  # seconds
_NICENESS = 5
# multiprocessing would import the server's own script again.
_START = f"import json, sys; sys.path[:] = json.loads(sys.argv[1]); import {__name__} as it; it.work()"
_ON_WINDOWS = sum(
    getattr(subprocess, each, 0) for each in ("CREATE_NO_WINDOW", "BELOW_NORMAL_PRIORITY_CLASS")
)

_BUSY = "The server is busy with other large studies. Try again in a few minutes."
_FAILED = "The server could not finish this for so large a study. Try again, or use fewer groups."

_turns = threading.BoundedSemaphore(AT_ONCE)
_check_wanted: Callable[[], object] | None = None


def turn_on(check_wanted: Callable[[], object]) -> None:
    """Run jobs apart from now on. `check_wanted` is called while one waits, and ends it by raising."""
    global _check_wanted
    _check_wanted = check_wanted


def is_on() -> bool:
    return _check_wanted is not None


def run(make: Callable[[], _Made], progress: Callable[[float], object] = lambda _: None) -> _Made:
    """What `make` gives. It must be fit to pickle, and `progress` hears what it tells `report`."""
    if not is_on():
        return make()
    with _turn(), _worker(pickle.dumps(make)) as messages:
        for _ in _beats(MOST_SECONDS_WORKING):
            with contextlib.suppress(queue.Empty):
                kind, value = messages.get(timeout=_BEAT)
                if kind == "refused":
                    raise value
                if kind == "made":
                    made: _Made = value
                    return made
                progress(value)
    raise InputError(_FAILED)


def _beats(seconds: float) -> Iterator[None]:
    """Goes round for so long, if the job is still wanted."""
    assert _check_wanted
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        _check_wanted()
        yield


@contextlib.contextmanager
def _turn() -> Iterator[None]:
    if not any(_turns.acquire(timeout=_BEAT) for _ in _beats(MOST_SECONDS_WAITING)):
        raise InputError(_BUSY)
    try:
        yield
    finally:
        _turns.release()


@contextlib.contextmanager
def _worker(job: bytes) -> Iterator[queue.SimpleQueue[_Message]]:
    """The messages of a new process. It ends with its job, so it keeps no memory and nobody's data."""
    path = json.dumps([entry for entry in sys.path if isinstance(entry, str)])
    process = subprocess.Popen(
        [sys.executable, "-P", "-c", _START, path],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        creationflags=_ON_WINDOWS,
    )
    messages: queue.SimpleQueue[_Message] = queue.SimpleQueue()
    # Not every system can wait on a pipe with a time limit.
    talker = threading.Thread(target=_talk, args=(process.stdin, process.stdout, job, messages), daemon=True)
    talker.start()
    try:
        yield messages
    finally:
        process.kill()
        process.wait()


def _talk(asks: IO[bytes], answers: IO[bytes], job: bytes, messages: queue.SimpleQueue[_Message]) -> None:
    with contextlib.suppress(OSError, EOFError, pickle.UnpicklingError), answers:
        with asks:
            asks.write(job)
        while True:
            messages.put(pickle.load(answers))
    messages.put(("refused", InputError(_FAILED)))  # which is heard only if nothing was made


def _send(kind: str, value: object) -> None:
    assert sys.__stdout__
    sys.__stdout__.buffer.write(pickle.dumps((kind, value)))
    sys.__stdout__.buffer.flush()


def report(share: float) -> None:
    """Tell the server, from a job's own process, how much is done."""
    _send("progress", share)


def work() -> None:
    """All that a job's process does."""
    sys.stdout = sys.stderr  # a library's stray words must not get among the messages
    if sys.platform != "win32":
        os.nice(_NICENESS)
    try:
        _send("made", pickle.loads(sys.stdin.buffer.read())())
    except InputError as error:
        _send("refused", error)
    except Exception as error:
        sys.exit(without_message(error))
