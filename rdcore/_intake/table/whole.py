"""Every row of a table, as coded columns. Each column is read when it is first needed, and then kept."""

from collections.abc import Iterable, Sequence
from operator import itemgetter

import numpy as np
from numpy.typing import NDArray

from rdcore._errors import InputError
from rdcore._intake.grid.batches import Coded
from rdcore._intake.grid.model import Grid, Progress, Request, Row
from rdcore._intake.limits import MAX_HELD_CELLS, MAX_ROWS_WITH_IDS


class _Growing:
    """One column, as its stretches arrive. Each stretch has codes of its own."""

    def __init__(self, cells: Sequence[str]) -> None:
        self._codes = {value: code for code, value in enumerate(dict.fromkeys(["", *cells]))}
        self._stretches = [np.fromiter(map(self._codes.__getitem__, cells), np.int32, len(cells))]

    def add(self, stretch: Coded) -> None:
        codes = self._codes
        shared = np.array([codes.setdefault(value, len(codes)) for value in stretch.values], np.int32)
        self._stretches.append(shared[stretch.codes])
        if len(codes) > MAX_ROWS_WITH_IDS:
            raise InputError(
                f"A column in use has more than {MAX_ROWS_WITH_IDS:,} different values, which is the limit. "
                'If they are IDs, save a copy with one row for each person, or count every row with --id "".'
            )

    def finished(self) -> Coded:
        return Coded(np.concatenate(self._stretches), list(self._codes))


class Whole:
    """The blank has the code 0 in every column."""

    def __init__(
        self, grid: Grid, rows: Sequence[Row], places: dict[str, tuple[int, int]], width: int | None
    ) -> None:
        """`places` has each column's place in a row and in the sheet. `width` is None if all is read."""
        self._grid, self._rows, self._places, self._width = grid, rows, places, width
        self._columns: dict[str, Coded] = {}
        self._numbers = np.fromiter(map(itemgetter(0), rows), np.int64, len(rows))

    def numbers(self, rows: NDArray[np.intp]) -> NDArray[np.int64]:
        """The numbers that these rows have in their file."""
        head = len(self._numbers)
        later = rows + (len(self._grid.rows) + 1 - head)
        return np.where(rows < head, self._numbers[np.minimum(rows, head - 1)], later)

    def coded(self, names: Iterable[str], progress: Progress = lambda _: None) -> list[Coded]:
        """The columns of these exact names. Those not yet read are all read in one pass."""
        wanted = list(names)
        new = sorted(set(wanted) - self._columns.keys(), key=self._places.__getitem__)
        cells = list(map(itemgetter(1), self._rows)) if new else []
        columns = [_Growing(list(map(itemgetter(self._places[name][0]), cells))) for name in new]
        if new and self._width is not None:
            self._read_rest(new, columns, progress)
        self._columns |= {name: column.finished() for name, column in zip(new, columns, strict=True)}
        return [self._columns[name] for name in wanted]

    def _read_rest(self, names: list[str], columns: list[_Growing], progress: Progress) -> None:
        assert self._grid.rest
        request = Request(tuple(self._places[name][1] for name in names), "coded", self._width or 0)
        rows = len(self._rows)
        for batch in self._grid.rest(request, progress):
            rows += batch.size
            if rows * (len(names) + len(self._columns)) > MAX_HELD_CELLS:
                raise InputError(
                    f"The columns in use hold more than the limit of {MAX_HELD_CELLS:,} cells. "
                    "Save a copy with fewer rows or columns."
                )
            for column, stretch in zip(columns, batch.columns, strict=True):
                column.add(stretch)
