"""One sheet's cells, as text."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

import polars as pl

from rdcore._read.declared import Declared, Packed
from rdcore._read.limits import check_size

ROW = "row"  # its number as the file's owner sees it. The other columns are named by position: "0", "1", …
_CELL_BYTES = 16  # in Polars, beside the text itself
_IS_FILLED = pl.any_horizontal(pl.exclude(ROW).str.len_bytes() > 0)


@dataclass(frozen=True, eq=False)
class Sheet:
    """Rows that hold anything. In delimited text, a null is a cell beyond the end of its line."""

    declared: Declared
    sample: pl.DataFrame  # every row, or else those at both ends of a long file
    # Every row of a long file, not yet trimmed. An empty cell is null, and stored integers stay integers.
    scan: pl.LazyFrame | None = None
    height: int = 0  # of a long file

    @property
    def width(self) -> int:
        return self.sample.width - 1

    @property
    def weight(self) -> int:
        """About how many bytes it needs, with the tables and columns that are worked out from it."""
        cells = _CELL_BYTES * self.sample.height * self.width + int(self.sample.estimated_size())
        return 2 * (cells + _CELL_BYTES * self.height)


def trimmed(cells: pl.DataFrame) -> pl.DataFrame:
    """The numbered rows that hold anything, without spaces around their cells."""
    return cells.with_columns(pl.exclude(ROW).str.strip_chars()).filter(_IS_FILLED)


def frame_of(rows: Sequence[Sequence[str]], first: int = 1) -> pl.DataFrame:
    """Rows of any lengths, numbered from `first`."""
    check_size(len(rows), max(map(len, rows), default=0))
    columns = {str(at): cells for at, cells in enumerate(zip_longest(*rows))} or {"0": ()}
    return trimmed(pl.DataFrame(columns, dict.fromkeys(columns, pl.String)).with_row_index(ROW, first))


def unpacked(sheet: Packed) -> Sheet:
    if not sheet.width:
        return Sheet(sheet.declared, frame_of([]))
    cells = pl.read_csv(sheet.cells, infer_schema=False, truncate_ragged_lines=True)
    return Sheet(sheet.declared, trimmed(cells.with_row_index(ROW, 1)))
