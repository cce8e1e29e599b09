"""Batches of coded columns → rows of text, merged as they come so that memory stays level."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rdcore._intake.grid.model import Request, Row, check_distinct
from rdcore._people.columns import combinations


class Coded(NamedTuple):
    """A column as its different values, and each row's position among them."""

    codes: NDArray[Any]
    values: Sequence[str]

    def texts(self, rows: NDArray[Any] | slice = slice(None)) -> list[str]:
        values = self.values
        return [values[code] for code in self.codes[rows].tolist()]


class Batch(NamedTuple):
    size: int
    offsets: Sequence[int]  # of each distinct row's first appearance
    cells: Sequence[tuple[str, ...]]
    times: Sequence[int]
    columns: Sequence[Coded] = ()  # in place of the three above, where they were asked for


def from_arrow(array: Any, text: Callable[[Any], str]) -> Coded:
    """An Arrow dictionary array, coded. Reading its buffer spares the pandas import of `to_numpy`."""
    values = [*map(text, _python_values(array.dictionary)), ""]
    indices = array.indices
    if indices.null_count:
        indices = indices.cast("int32").fill_null(len(values) - 1)
    codes = np.frombuffer(indices.buffers()[1] or b"", str(indices.type))
    return Coded(codes[indices.offset : indices.offset + len(indices)], values)


def _python_values(array: Any) -> list[Any]:
    """An Arrow array's values. An impossible date, such as one in the year 20250, is an error cell."""
    try:
        return list(array.to_pylist())
    except (OverflowError, ValueError):
        if len(array) == 1:
            return ["#ERROR!"]
    half = len(array) // 2
    return _python_values(array[:half]) + _python_values(array[half:])


def summarize(columns: Sequence[Coded], request: Request) -> Batch:
    """The batch of rows in these columns, in the form that was asked for."""
    size = len(columns[0].codes)
    if request.form == "coded":
        return Batch(size, (), (), (), columns)
    if request.form == "rows":
        return Batch(size, range(size), list(zip(*(c.texts() for c in columns), strict=True)), [1] * size)
    offsets, places = combinations([(codes, len(values)) for codes, values in columns])
    times = np.bincount(places)
    cells = list(zip(*(column.texts(offsets) for column in columns), strict=True))
    return Batch(size, offsets.tolist(), cells, times.tolist())


def collect(batches: Iterable[Batch], first: int, request: Request) -> list[Row]:
    """The rows of all the batches, numbered from `first`."""
    rows: list[Row] = []
    merged: dict[tuple[str, ...], list[int]] = {}
    for batch in batches:
        for offset, cells, times in zip(batch.offsets, batch.cells, batch.times, strict=True):
            if request.form == "rows":
                rows.append(Row(first + offset, cells))
            elif cells in merged:
                merged[cells][1] += times
            else:
                merged[cells] = [first + offset, times]
        first += batch.size
        check_distinct(len(rows) + len(merged), request)
    return rows or [Row(number, cells, times) for cells, (number, times) in merged.items()]
