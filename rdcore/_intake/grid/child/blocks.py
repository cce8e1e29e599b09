"""Rows leave in blocks, a coded column at a time, so that neither process holds a long sheet as text."""

import json
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, BinaryIO, NamedTuple

from . import Refusal
from .cells import cell_text

BLOCK_CELLS = 1_000_000


class Block(NamedTuple):
    top: int  # counted from 0
    left: int
    height: int
    filled: int  # how many of its rows are not blank
    columns: Sequence[Sequence[int]]  # where each starts and stops in the output


class Patch(NamedTuple):
    """Some of a sheet's stored values, and where the first lies."""

    top: int
    left: int
    rows: list[list[Any]]

    def get(self, row: int, column: int) -> Any:
        """The value at a place in the sheet, or None outside the patch."""
        down, across = row - self.top, column - self.left
        is_inside = 0 <= down < len(self.rows) and 0 <= across < len(self.rows[down])
        return self.rows[down][across] if is_inside else None

    def put(self, row: int, column: int, text: str) -> None:
        if self.get(row, column) is not None:
            self.rows[row - self.top][column - self.left] = text


class Output:
    """Refuses to pass on more different values, or more bytes, than the server should hold."""

    def __init__(self, pipe: BinaryIO, most_values: float, most_bytes: float) -> None:
        self._pipe, self._most_values, self._most_bytes = pipe, most_values, most_bytes
        self._values = self._bytes = 0

    def column(self, texts: Iterable[str]) -> tuple[int, int]:
        """Write the different texts and each row's place among them, and return where that lies."""
        places: dict[str, int] = {}
        codes = [places.setdefault(text, len(places)) for text in texts]
        written = json.dumps([list(places), codes], ensure_ascii=False, separators=(",", ":"))
        data = written.encode(errors="surrogatepass")
        if self._values + len(places) > self._most_values:
            raise Refusal("values")
        if self._bytes + len(data) > self._most_bytes:
            raise Refusal("text")
        self._pipe.write(data)
        self._values += len(places)
        self._bytes += len(data)
        return self._bytes - len(data), self._bytes

    def blocks(self, patch: Patch) -> Iterator[Block]:
        rows = patch.rows
        while rows and _is_blank(rows[-1]):  # as under formulas that were filled far down
            rows.pop()
        step = BLOCK_CELLS // len(rows[0]) if rows else 1
        for start in range(0, len(rows), step):
            some = rows[start : start + step]
            columns = [self.column(map(cell_text, values)) for values in zip(*some, strict=True)]
            filled = len(some) - sum(map(_is_blank, some))
            yield Block(patch.top + start, patch.left, len(some), filled, columns)


def _is_blank(row: list[Any]) -> bool:
    return row[0] == "" and row.count("") == len(row)
