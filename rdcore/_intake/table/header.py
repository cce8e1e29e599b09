"""Find the header rows among the titles."""

import re
from typing import NamedTuple

from rdcore._intake import vocabulary as v
from rdcore._intake.grid.model import Grid
from rdcore._intake.table.headings import header_cells, name_columns, repeating_runs
from rdcore._intake.table.model import Heading
from rdcore._intake.table.top import Top
from rdcore._intake.words import header_side, only, words

_DEEPEST = 3
_UNIT = re.compile(
    r"[(\[]?(?:in )?(?:%|#|n|no\.|number|count|percent|pct|people|thousands|millions|['’]000s?|000s)[)\]]?",
    re.IGNORECASE,
)


class Header(NamedTuple):
    headings: list[Heading]
    rows: range  # in the grid; empty, at the first row of data, if there is no header
    numeric: set[int]  # positions of the columns of numbers


def find_header(grid: Grid) -> Header | None:
    """The header, or None if no row has two cells."""
    top = Top(grid.rows)
    if grid.headed and grid.rows:
        rows = range(1)
    elif not top.kinds:
        return None
    elif (main := _main_row(top)) is not None:
        rows = _with_neighbours(grid, top, main)
    else:
        rows = _lone_name(grid, top)
    return Header(name_columns(grid, rows, top), rows, top.numeric)


def _main_row(top: Top) -> int | None:
    """The row above the data that looks most like a header, if any does."""
    indexes = list(top.kinds)
    above = _rows_above_data(top)
    for count, index in enumerate(indexes[: len(above) + 1]):
        # A line such as "Year, 2025" may stand above the real header.
        is_last = count + 1 >= len(above)
        if is_last and top.numeric and _heads_a_crosstab(top, index, above[:count]):
            return index
    if not above:
        return None
    best = max(above, key=top.header_score)
    if top.in_numeric_columns(best, "text"):
        return best
    # In a table of text, the header is the nearest row whose cells do not come again.
    upwards = reversed(above[: above.index(best) + 1])
    return next((index for index in upwards if not top.recurs(index)), None)


def _rows_above_data(top: Top) -> list[int]:
    """The rows before the first two in a row that hold data."""
    indexes = list(top.kinds)
    for n in range(len(indexes)):
        if all(map(top.is_data, indexes[n : n + 2])):
            return indexes[:n]
    return indexes


def _heads_a_crosstab(top: Top, index: int, above: list[int]) -> bool:
    """Whether what looks like the first row of data is a header of years, or of codes such as 0 and 1."""
    if not (top.is_codes(index) or top.is_years(index)) or top.recurs(index):
        return False
    return not any(top.in_numeric_columns(other, "text") == len(top.numeric) for other in above)


def _lone_name(grid: Grid, top: Top) -> range:
    """The row with the one name above a single column of values; or else no rows, where the data starts."""
    start = next(iter(top.kinds))
    if start and len(top.body) == 2 and any(grid.rows[start - 1][1:2]):
        return range(start - 1, start)
    return range(start, start)


def _with_neighbours(grid: Grid, top: Top, main: int) -> range:
    """The main header row, with those below and above it that belong to the header too."""
    rows = range(main, main + 1)
    while len(rows) < _DEEPEST and _continues_below(top, rows):
        rows = range(rows.start, rows.stop + 1)
    while len(rows) < _DEEPEST and rows.start and _continues_above(grid, top, rows):
        rows = range(rows.start - 1, rows.stop)
    if len(rows) == 1 and _continues_across_a_gap(grid, main):
        return range(main - 2, main + 1)
    return rows


def _continues_below(top: Top, rows: range) -> bool:
    """Whether the row below the header has names, and no numbers, where the numbers go; or only units."""
    if _gives_units(top, rows.stop):
        return True
    names = top.in_numeric_columns(rows.stop, "text")
    return names >= max(2, len(top.numeric) / 2) and not top.in_numeric_columns(rows.stop, "number")


def _gives_units(top: Top, index: int) -> bool:
    """Whether a row has no labels, and more units such as "(%)" than numbers where the numbers go."""
    cells = top.rows[index] if index < len(top.rows) else ()
    units = sum(bool(_UNIT.fullmatch(cell)) for position, cell in enumerate(cells) if position in top.numeric)
    has_labels = any(cells[: min(top.numeric, default=0)])
    return not has_labels and units > top.in_numeric_columns(index, "number")


def _continues_across_a_gap(grid: Grid, index: int) -> bool:
    """Whether names that come twice have their upper row on the far side of a blank one."""
    if index < 2 or any(grid.rows[index - 1]):
        return False
    return bool(repeating_runs(grid.rows[index - 2], grid.rows[index]))


def _continues_above(grid: Grid, top: Top, rows: range) -> bool:
    """Whether the row above the header is a part of it."""
    index, first_column = rows.start - 1, min(top.body)
    upper = {position: cell for position, cell in enumerate(grid.rows[index]) if cell}
    over_table = [words(upper[position]) for position in upper.keys() & (top.body - {first_column})]
    if not over_table or any(only(cell, v.PIVOT_CAPTIONS) for cell in over_table):
        return False
    if _has_merge_after(grid, index, first_column):
        return True
    if len(upper) < 2:
        return False
    names_arms = len(list(filter(header_side, over_table))) > 1
    return names_arms or _needs_upper_row(grid, top, rows, set(upper))


def _has_merge_after(grid: Grid, index: int, position: int) -> bool:
    return any(merge.start > position for merge in grid.merged_across(index))


def _needs_upper_row(grid: Grid, top: Top, rows: range, upper: set[int]) -> bool:
    """Whether columns of numbers share a name, or one has none but has a cell above it, at `upper`."""
    cells = header_cells(grid, rows, max(top.body) + 1)
    names = [" ".join(cells[position]) for position in top.numeric if cells[position]]
    return len(set(names)) < len(names) or any(not cells[position] for position in upper & top.numeric)
