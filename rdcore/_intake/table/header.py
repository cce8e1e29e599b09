"""Find the header among the titles, and name each column."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from rdcore._intake import vocabulary as v
from rdcore._intake.grid.model import Grid, letter
from rdcore._intake.numbers import NUMERIC, split
from rdcore._intake.table.model import Heading
from rdcore._intake.words import header_side, only, words
from rdcore._study import clean_text

_LOOKED_AT = 120
_DEEPEST = 3


class Header(NamedTuple):
    headings: list[Heading]
    rows: range  # in the grid; empty, at the first row of data, if there is no header
    numeric: set[int]  # positions of the columns of numbers


def cell_kind(cell: str) -> str:
    shape = split(cell).shape
    return "number" if shape in NUMERIC else "text" if cell == "%" else shape


class _Top:
    """The first rows that have more than one cell, with the kind of each cell."""

    def __init__(self, rows: list[list[str]]) -> None:
        self.rows = rows
        self.kinds: dict[int, dict[int, str]] = {}
        for index, cells in enumerate(rows):
            if len(cells) - cells.count("") > 1:
                self.kinds[index] = {i: cell_kind(cell) for i, cell in enumerate(cells) if cell}
                if len(self.kinds) == _LOOKED_AT:
                    break
        columns: dict[int, list[str]] = {}
        for kinds in self.kinds.values():
            for position, kind in kinds.items():
                columns.setdefault(position, []).append(kind)
        self.body = {position for position, kinds in columns.items() if len(kinds) > 1} or set(columns)
        self.numeric = {
            position
            for position, kinds in columns.items()
            if "number" in kinds and kinds.count("number") >= kinds[kinds.index("number") :].count("text")
        } & self.body

    def over_numbers(self, index: int, kind: str) -> int:
        return sum(self.kinds.get(index, {}).get(position) == kind for position in self.numeric)

    def is_data(self, index: int) -> bool:
        return 2 * self.over_numbers(index, "number") > len(self.numeric) and not self.over_numbers(
            index, "text"
        )

    def is_codes(self, index: int) -> bool:
        """Whether a row's numbers are the codes that head a crosstab."""
        numbers = [self.rows[index][i] for i, kind in self.kinds[index].items() if kind == "number"]
        return sorted(numbers) in (["0", "1"], ["1", "2"]) and len(self.kinds) < 10

    def score(self, index: int) -> int:
        return len(self.kinds[index].keys() & (self.body - self.numeric)) + 2 * self.over_numbers(
            index, "text"
        )

    def recurs(self, index: int) -> bool:
        """Whether most of a row's cells come again beneath it, as values do and headers do not."""
        cells = self.rows[index]
        below = [self.rows[other] for other in self.kinds if other > index and self.rows[other] != cells]
        again = [any(row[i : i + 1] == [cells[i]] for row in below) for i in self.kinds[index]]
        return 2 * sum(again) > len(again)

    def best(self) -> int | None:
        order = list(self.kinds)
        stop = next((n for n, i in enumerate(order) if all(map(self.is_data, order[n : n + 2]))), len(order))
        if stop < len(order) and self.is_codes(order[stop]) and not self.recurs(order[stop]):
            above = order[:stop]
            if not any(self.over_numbers(index, "text") == len(self.numeric) for index in above):
                return order[stop]
        if not stop:
            return None
        best = max(order[:stop], key=self.score)
        if self.over_numbers(best, "text") or not self.recurs(best):
            return best
        return next((index for index in reversed(order[: order.index(best)]) if not self.recurs(index)), None)


def find_header(grid: Grid) -> Header | None:
    top = _Top(grid.rows)
    if grid.headed and grid.rows:
        return Header(_headings(grid, range(1), top), range(1), top.numeric)
    if not top.kinds:
        return None
    best = top.best()
    if best is None:
        start = next(iter(top.kinds))
        # A header with one name: the corner of a table that has a single column of values.
        lone = start and len(top.body) == 2 and len(grid.rows[start - 1]) > 1 and grid.rows[start - 1][1]
        rows = range(start - bool(lone), start)
        return Header(_headings(grid, rows, top), rows, top.numeric)
    rows = range(best, best + 1)
    while len(rows) < _DEEPEST and _continues(top, rows.stop):
        rows = range(rows.start, rows.stop + 1)
    while len(rows) < _DEEPEST and rows.start and _tops(grid, rows, top):
        rows = range(rows.start - 1, rows.stop)
    # Names that come twice need an upper row, even across a blank one.
    if len(rows) == 1 and rows.start > 1 and not any(grid.rows[rows.start - 1]):
        lower, upper = grid.rows[rows.start], grid.rows[rows.start - 2]
        if _blocks(upper, lower):
            rows = range(rows.start - 2, rows.stop)
    return Header(_headings(grid, rows, top), rows, top.numeric)


def _continues(top: _Top, index: int) -> bool:
    worded = top.over_numbers(index, "text")
    return worded >= max(2, len(top.numeric) / 2) and not top.over_numbers(index, "number")


def _tops(grid: Grid, rows: range, top: _Top) -> bool:
    """Whether the row above the header is a part of it."""
    index = rows.start - 1
    above = {i: cell for i, cell in enumerate(grid.rows[index]) if cell}
    over_table = [cell for i, cell in above.items() if i > min(top.body) and i in top.body]
    if not over_table or any(only(words(cell), v.PIVOT_CAPTIONS) for cell in over_table):
        return False
    if any(row == index and left > min(top.body) and right > left for row, left, _, right in grid.merged):
        return True
    names = [" ".join(parts) for parts in _parts(grid, rows, max(top.body) + 1)]
    numbers = [names[i] for i in top.numeric if names[i]]
    return len(above) > 1 and (
        len(set(numbers)) < len(numbers)
        or any(not names[i] for i in above if i in top.numeric)
        or sum(header_side(words(cell)) is not None for cell in over_table) > 1
    )


def _blocks(upper: Sequence[str], lower: Sequence[str]) -> list[range]:
    """The runs of a repeating lower header, if one upper cell stands somewhere over each."""
    uses = Counter(lower)
    repeated = [i for i, cell in enumerate(lower) if cell and uses[cell] > 1]
    size = len({lower[i] for i in repeated})
    blocks = [range(start, start + size) for start in repeated[:: size or 1]]
    alike = len({tuple(lower[block.start : block.stop]) for block in blocks}) == 1
    headed = all(sum(map(bool, upper[block.start : block.stop])) == 1 for block in blocks)
    return blocks if size > 1 and alike and headed else []


def _parts(grid: Grid, rows: range, width: int) -> list[list[str]]:
    """Each column's header cells from the top down. An upper cell covers the blanks to its right."""
    filled = [index for index in rows if any(grid.rows[index])]
    layers = [[*map(clean_text, grid.rows[index]), *[""] * width][:width] for index in filled]
    for depth in reversed(range(len(layers) - 1)):
        layer, lower = layers[depth], layers[depth + 1]
        spans = [
            (left, right) for row, left, _, right in grid.merged if row == filled[depth] and right > left
        ]
        # Without its merge, a heading may sit at the middle or the end of its columns.
        for block in () if spans else _blocks(layer, lower):
            layer[block.start : block.stop] = [max(layer[i] for i in block)] * len(block)
        for i in range(1, width):
            merged = any(left < i <= right for left, right in spans)
            if not layer[i] and (merged or (not spans and lower[i] and lower[i - 1])):
                layer[i] = layer[i - 1]
    return [list(dict.fromkeys(layer[i] for layer in layers if layer[i])) for i in range(width)]


def _caption(grid: Grid, rows: range, top: _Top) -> str:
    """The name of the outcome above a crosstab's No and Yes."""
    above: Sequence[str] = grid.rows[rows.start - 1] if rows.start else ()
    cells = [cell for cell in above[min(top.body, default=0) + 1 :] if cell]
    return cells[0] if len(cells) == 1 and not only(words(cells[0]), v.PIVOT_CAPTIONS) else ""


def _headings(grid: Grid, rows: range, top: _Top) -> list[Heading]:
    width = max((len(grid.rows[index]) for index in (*rows, *top.kinds) if index >= rows.start), default=0)
    parts = _parts(grid, rows, width)
    names = [" ".join(each) for each in parts]
    uses = Counter(names)
    caption = _caption(grid, rows, top)
    headings = []
    for position, name in enumerate(names):
        shown = f"{name} (column {letter(position)})" if uses[name] > 1 else name
        headings.append(
            Heading(
                name=shown if name else f"Column {letter(position)}",
                position=position,
                aliases=(*parts[position], f"{caption} {name}") if name else (),
                caption=parts[position][0] if len(parts[position]) > 1 else caption,
                description=grid.descriptions[position] if position < len(grid.descriptions) else "",
                blank=not name,
            )
        )
    return headings
