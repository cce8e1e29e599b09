"""Batches of coded columns → rows of text, merged as they come so that memory stays level."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rdcore._intake.grid.model import Request, Row, check_distinct

_MOST_BINS = 2**18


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


def summarize(columns: Sequence[Coded], tallied: bool) -> Batch:
    """The batch of rows in these columns. `tallied` merges the rows that are alike."""
    size = len(columns[0].codes)
    if not tallied:
        return Batch(size, range(size), list(zip(*(c.texts() for c in columns), strict=True)), [1] * size)
    combined, bins = np.zeros(size, np.int64), 1
    for codes, values in columns:
        combined *= len(values)
        combined += codes
        bins *= len(values)
        if bins > _MOST_BINS:
            used, combined = np.unique(combined, return_inverse=True)
            bins = len(used)
    first = np.full(bins, size)
    np.minimum.at(first, combined, np.arange(size))
    offsets = np.sort(first[first < size])
    times = np.bincount(combined, minlength=bins)[combined[offsets]]
    cells = list(zip(*(column.texts(offsets) for column in columns), strict=True))
    return Batch(size, offsets.tolist(), cells, times.tolist())


def collect(batches: Iterable[Batch], first: int, request: Request) -> list[Row]:
    """The rows of all the batches, numbered from `first`."""
    rows: list[Row] = []
    merged: dict[tuple[str, ...], list[int]] = {}
    for batch in batches:
        for offset, cells, times in zip(batch.offsets, batch.cells, batch.times, strict=True):
            if not request.tally:
                rows.append(Row(first + offset, cells))
            elif cells in merged:
                merged[cells][1] += times
            else:
                merged[cells] = [first + offset, times]
        first += batch.size
        check_distinct(len(rows) + len(merged), request)
    return rows or [Row(number, cells, times) for cells, (number, times) in merged.items()]
