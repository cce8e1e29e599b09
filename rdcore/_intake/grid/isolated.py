"""Run the native readers in a process of their own, which a bad file can kill without harm to ours."""

import json
import subprocess
import sys
from itertools import islice

from rdcore._errors import InputError
from rdcore._intake import limits
from rdcore._intake.grid import child
from rdcore._intake.grid.formats import Format, not_a_table
from rdcore._intake.grid.model import Grid, letter
from rdcore._intake.limits import MB

_NAMES = {
    "workbook": "workbook",
    "stata": "Stata file",
    "spss": "SPSS file",
    "sas": "SAS file",
    "sas_transport": "SAS file",
}
_AS_CSV = "Save the data that you need as CSV."
_REFUSALS = {
    "password": "This workbook is protected by a password. Save a copy without one.",
    "unpacked": f"This workbook unpacks to more than the limit of {limits.MAX_UNPACKED_BYTES // MB:,} MB. "
    + _AS_CSV,
    "cells": f"This file has more than the limit of {limits.MAX_LOADED_CELLS:,} cells. {_AS_CSV}",
    "columns": f"This file has more than the limit of {limits.MAX_COLUMNS:,} columns. {_AS_CSV}",
}
_OTHER_FILES = {"archive": "a zip archive", "document": "a document or a presentation"}


def read_isolated(kind: Format, data: bytes) -> list[Grid]:
    """A grid for each sheet of a workbook, or the one grid of a Stata, SPSS or SAS file."""
    job = {
        "kind": kind,
        "path": [entry for entry in sys.path if isinstance(entry, str) and entry],
        "memory": limits.READER_MEMORY,
        "cells": limits.MAX_LOADED_CELLS,
        "columns": limits.MAX_COLUMNS,
        "unpacked": limits.MAX_UNPACKED_BYTES,
    }
    try:
        # Run as a script: multiprocessing would import the caller's own script again.
        done = subprocess.run(
            [sys.executable, "-P", child.__file__, json.dumps(job)],
            input=data,
            capture_output=True,
            timeout=limits.READER_SECONDS,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise InputError(
            f"Reading this {_NAMES[kind]} took more than the limit of {limits.READER_SECONDS} seconds. "
            + _AS_CSV
        ) from None
    if done.returncode == child.NO_READER:
        raise ImportError(done.stderr.decode(errors="replace"))
    if done.returncode:
        raise InputError(
            f"This {_NAMES[kind]} could not be read: it is damaged, or needs more memory than the limit of "
            f"{limits.READER_MEMORY // MB:,} MB. Open it and save it again, or save the data as CSV."
        )
    reply = json.loads(done.stdout.splitlines()[-1])
    if isinstance(reply, str):
        raise not_a_table(_OTHER_FILES[reply]) if reply in _OTHER_FILES else InputError(_REFUSALS[reply])
    return list(map(_grid, reply))


def _grid(sheet: child.Sheet) -> Grid:
    cells = iter(sheet.pop("cells", ()))
    rows = [tuple(islice(cells, width)) for width in sheet.pop("widths", ())]
    return Grid(rows=rows, problem=_too_far(*sheet.pop("reach", ())), **sheet)


def _too_far(rows: int = 0, columns: int = 0) -> str:
    if not rows:
        return ""
    return (
        f"The cells reach as far as row {rows:,} and column {letter(columns - 1)}, past the limit of "
        f"{limits.MAX_LOADED_CELLS:,} cells or {limits.MAX_COLUMNS:,} columns. Delete any stray cell far "
        "from the table, or save the data as CSV."
    )
