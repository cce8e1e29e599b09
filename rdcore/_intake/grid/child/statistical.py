"""Stata, SPSS and SAS files."""

import io
import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import pyreadstat

from . import Job, Refusal, Sheet
from .blocks import BLOCK_CELLS, Block, Output
from .cells import cell_text

_READERS = {"stata": "read_dta", "spss": "read_sav", "sas": "read_sas7bdat", "sas_transport": "read_xport"}
_DATE_FORMAT = re.compile(r"^%-?[td]|DATE|TIME|YY|8601|MDHMS")


def load(data: bytes, job: Job, output: Output) -> list[Sheet]:
    read = getattr(pyreadstat, _READERS[job["kind"]])
    _, about = read(io.BytesIO(data), metadataonly=True, output_format="dict")
    if about.number_columns > job["columns"]:
        raise Refusal("columns")
    most = job["cells"] // about.number_columns
    if (about.number_rows or 0) > most:
        raise Refusal("cells")
    columns = _columns(partial(read, output_format="dict", row_limit=most + 1), data)
    height = 1 + max(map(len, columns.values()))
    if height > most + 1:
        raise Refusal("cells")
    texts = [
        [name, *_labelled_texts(values, about.variable_value_labels.get(name, {}))]
        for name, values in columns.items()
    ]
    blocks, step = [], BLOCK_CELLS // len(texts)
    for top in range(0, height, step):
        size = min(step, height - top)
        blocks.append(Block(top, 0, size, size, [output.column(each[top : top + step]) for each in texts]))
    descriptions = [label or "" for label in about.column_labels]
    return [{"blocks": blocks, "headed": True, "descriptions": descriptions, "as_shown": False}]


def _columns(read: Callable[..., Any], data: bytes) -> dict[str, list[Any]]:
    """Each column's values. A column that holds an impossible date keeps its dates as stored numbers."""
    with suppress(OverflowError, ValueError):
        return dict(read(io.BytesIO(data))[0])
    columns, about = read(io.BytesIO(data), disable_datetime_conversion=True)
    for name, shown_as in about.original_variable_types.items():
        if _DATE_FORMAT.search(shown_as or ""):
            with suppress(OverflowError, ValueError):
                columns[name] = read(io.BytesIO(data), usecols=[name])[0][name]
    return dict(columns)


def _labelled_texts(values: list[Any], labels: dict[Any, str]) -> list[str]:
    """Each value's label, or else the value as text."""
    shown = {value: cell_text(labels.get(value) or value) for value in set(values)}
    return [shown.get(value, "") for value in values]
