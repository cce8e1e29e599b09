"""Run the native readers in a process of their own, which a bad file can kill without harm to ours."""

import json
import math
import os
import subprocess
import sys
import threading
from pathlib import Path

from rdcore._errors import InputError
from rdcore._intake import limits
from rdcore._intake.grid import child
from rdcore._intake.grid.formats import Format, not_a_table
from rdcore._intake.grid.model import Grid, letter
from rdcore._intake.grid.stored import grids_of
from rdcore._intake.limits import MB

_NAMES = {
    "workbook": "workbook",
    "stata": "Stata file",
    "spss": "SPSS file",
    "sas": "SAS file",
    "sas_transport": "SAS file",
}
_AS_CSV = "Save the data that you need as CSV."
_AS_XLSX = "Save it as an Excel workbook (.xlsx) or as CSV, which can be larger."
_FEWER_COLUMNS = "Save a copy with only the columns that you need, or save the data as CSV."
_REFUSALS = {
    "password": "This workbook is protected by a password. Save a copy without one.",
    "unpacked": f"This workbook unpacks to more than the limit of {limits.MAX_UNPACKED_BYTES // MB:,} MB. "
    + _AS_CSV,
    "cells": f"This file has more than the limit of {limits.MAX_LOADED_CELLS:,} cells. {_AS_CSV}",
    "columns": f"This file has more than the limit of {limits.MAX_COLUMNS:,} columns. {_AS_CSV}",
    "values": f"This workbook has more than the limit of {limits.MAX_WORKBOOK_VALUES:,} different values. "
    + _FEWER_COLUMNS,
    "text": f"This workbook has more than the limit of {limits.MAX_WORKBOOK_TEXT // MB} MB of text. "
    + _FEWER_COLUMNS,
    "binary": f"This .xls or .xlsb workbook holds more than the limit of {limits.MAX_BINARY_BYTES // MB} MB. "
    + _AS_XLSX,
    "ods": f"This .ods workbook has more than the limit of {limits.MAX_ODS_CELLS:,} cells. {_AS_XLSX}",
}
_OTHER_FILES = {"archive": "a zip archive", "document": "a document or a presentation"}
_BUSY = "The server is busy reading other files. Upload this one again in a few minutes, or save it as CSV."

# multiprocessing would import the caller's own script again.
_START = "import sys; sys.path.append(sys.argv[1]); from child.__main__ import main; main()"
# Large files take turns, and so do small ones, which then never wait for a large one.
_LARGE_TURN, _SMALL_TURN = threading.Lock(), threading.Lock()


def _job(kind: Format) -> child.Job:
    is_workbook = kind == "workbook"
    return {
        "kind": kind,
        "path": [entry for entry in sys.path if isinstance(entry, str) and entry],
        "memory": limits.READER_MEMORY if is_workbook else limits.READER_MEMORY_FOR_STATISTICS,
        "values": limits.MAX_WORKBOOK_VALUES if is_workbook else math.inf,
        "text": limits.MAX_WORKBOOK_TEXT if is_workbook else math.inf,
        "cells": limits.MAX_LOADED_CELLS,
        "columns": limits.MAX_COLUMNS,
        "unpacked": limits.MAX_UNPACKED_BYTES,
        "binary": limits.MAX_BINARY_BYTES,
        "ods": limits.MAX_ODS_CELLS,
        "piece": limits.SHEET_PIECE,
    }


def _run(job: child.Job, data: bytes) -> subprocess.CompletedProcess[bytes]:
    turn = _LARGE_TURN if len(data) > limits.SMALL_WORKBOOK else _SMALL_TURN
    if not turn.acquire(timeout=limits.READER_WAIT_SECONDS):
        raise InputError(_BUSY)
    try:
        return subprocess.run(
            [sys.executable, "-P", "-c", _START, str(Path(__file__).parent), json.dumps(job)],
            input=data,
            capture_output=True,
            timeout=limits.READER_SECONDS,
            # Tracing a failure needs memory, so a reader that has run out of it would hang.
            env={**os.environ, "RUST_BACKTRACE": "0"},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise InputError(
            f"Reading this {_NAMES[job['kind']]} took more than the limit of {limits.READER_SECONDS} "
            f"seconds. {_AS_CSV}"
        ) from None
    finally:
        turn.release()


def read_isolated(kind: Format, data: bytes) -> list[Grid]:
    """A grid for each sheet of a workbook, or the one grid of a Stata, SPSS or SAS file."""
    done = _run(job := _job(kind), data)
    if done.returncode == child.NO_READER:
        raise ImportError(done.stderr.decode(errors="replace"))
    if done.returncode:
        raise InputError(
            f"This {_NAMES[kind]} could not be read: it is damaged, or needs more memory than the limit of "
            f"{job['memory'] // MB:,} MB. Open it and save it again, or save the data as CSV."
        )
    reply = json.loads(done.stdout[done.stdout.rindex(b"\n") :])
    if isinstance(reply, str):
        raise not_a_table(_OTHER_FILES[reply]) if reply in _OTHER_FILES else InputError(_REFUSALS[reply])
    for sheet in reply:
        if "reach" in sheet:
            sheet["problem"] = _too_far(*sheet.pop("reach"))
        elif "refusal" in sheet:
            sheet["problem"] = _REFUSALS[sheet.pop("refusal")]
    return grids_of(reply, done.stdout)


def _too_far(rows: int, columns: int) -> str:
    return (
        f"The cells reach as far as row {rows:,} and column {letter(columns - 1)}, past the limit of "
        f"{limits.MAX_LOADED_CELLS:,} cells or {limits.MAX_COLUMNS:,} columns. Delete any stray cell far "
        "from the table, or save the data as CSV."
    )
