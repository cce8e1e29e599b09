"""The kind of each cell at the top of a sheet, from which the header is found."""

import re
from itertools import pairwise

from rdcore._intake.grid.model import Cells
from rdcore._intake.numbers import NUMERIC, parse_cell
from rdcore._intake.words import is_margin

_LOOKED_AT = 120
_YEAR = re.compile(r"(?:19[5-9]|20[0-4])\d")


def cell_kind(cell: str) -> str:
    """One of "number", "text", "withheld" and "blank"."""
    shape = parse_cell(cell).shape
    if shape in NUMERIC:
        return "number"
    return "text" if cell == "%" else shape


class Top:
    """The first rows that have more than one cell. Rows go by their index, and columns by position."""

    def __init__(self, rows: list[Cells]) -> None:
        self.rows = rows
        self.kinds = _kinds_by_row(rows)
        columns: dict[int, list[str]] = {}
        for kinds in self.kinds.values():
            for position, kind in kinds.items():
                columns.setdefault(position, []).append(kind)
        # The table's columns, as against a stray cell beside it; and those of them that hold numbers.
        self.body = {position for position, kinds in columns.items() if len(kinds) > 1} or set(columns)
        self.numeric = {position for position in self.body if _mostly_numbers(columns[position])}

    def in_numeric_columns(self, index: int, kind: str) -> int:
        """How many cells of this kind a row has in the columns of numbers."""
        return sum(self.kinds.get(index, {}).get(position) == kind for position in self.numeric)

    def is_data(self, index: int) -> bool:
        """Whether a row has numbers in most of the columns of numbers, and text in none."""
        mostly_numbers = 2 * self.in_numeric_columns(index, "number") > len(self.numeric)
        return mostly_numbers and not self.in_numeric_columns(index, "text")

    def _numbers(self, index: int) -> list[str]:
        return [self.rows[index][i] for i, kind in self.kinds[index].items() if kind == "number"]

    def is_codes(self, index: int) -> bool:
        """Whether a row's numbers are the codes that head a crosstab."""
        numbers = self._numbers(index)
        if sorted(numbers) in (["0", "1"], ["1", "2"]) and len(self.kinds) < 10:
            return True
        ends_in_total = is_margin(self.rows[index][max(self.kinds[index])])
        codes = [str(code) for code in range(len(numbers) + 1)]
        return ends_in_total and len(numbers) > 1 and numbers in (codes[:-1], codes[1:])

    def is_years(self, index: int) -> bool:
        """Whether a row's numbers are years in even steps, after names, as above a column for each year."""
        numbers = self._numbers(index)
        if not numbers or len(self.kinds[index]) < 3 or not all(map(_YEAR.fullmatch, numbers)):
            return False
        steps = {int(later) - int(earlier) for earlier, later in pairwise(numbers)}
        if not steps:  # a lone year could be any row's, unless it is the only one in its column
            return not self._has_years_below(index, self.rows[index].index(numbers[0]))
        return len(steps) == 1 and 0 < abs(steps.pop()) <= 10

    def _has_years_below(self, index: int, position: int) -> bool:
        below = [self.rows[other][position : position + 1] for other in self.kinds if other > index]
        return any(_YEAR.fullmatch(cell) for cells in below for cell in cells)

    def header_score(self, index: int) -> int:
        """How much a row looks like the header. Text above numbers counts double."""
        over_labels = self.kinds[index].keys() & (self.body - self.numeric)
        return len(over_labels) + 2 * self.in_numeric_columns(index, "text")

    def recurs(self, index: int) -> bool:
        """Whether most of a row's cells come again beneath it, as values do and headers do not."""
        cells = self.rows[index]
        below = [self.rows[other] for other in self.kinds if other > index and self.rows[other] != cells]
        again = [any(cells[i] in row[i : i + 1] for row in below) for i in self.kinds[index]]
        return 2 * sum(again) > len(again)


def _kinds_by_row(rows: list[Cells]) -> dict[int, dict[int, str]]:
    kinds = {}
    for index, cells in enumerate(rows):
        if len(cells) - cells.count("") > 1:
            kinds[index] = {position: cell_kind(cell) for position, cell in enumerate(cells) if cell}
            if len(kinds) == _LOOKED_AT:
                break
    return kinds


def _mostly_numbers(kinds: list[str]) -> bool:
    """Whether a column, from its first number down, has no more text than numbers."""
    return "number" in kinds and kinds.count("number") >= kinds[kinds.index("number") :].count("text")
