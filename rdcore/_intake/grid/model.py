"""A sheet's raw cells, as text."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, NamedTuple

from rdcore._errors import InputError
from rdcore._intake.limits import MAX_COLUMNS, MAX_DISTINCT_ROWS, MAX_LOADED_CELLS

if TYPE_CHECKING:
    from rdcore._intake.grid.batches import Batch

Progress = Callable[[float], None]
# A row's cells. The garbage collector stops tracking a tuple of text, but walks a list again and again.
Cells = tuple[str, ...]


class Row(NamedTuple):
    """A row, numbered as its owner sees it. It can stand for `times` rows that are alike."""

    number: int
    cells: Cells
    times: int = 1

    def with_cell(self, index: int, text: str) -> "Row":
        """A copy with one cell changed."""
        return self._replace(cells=(*self.cells[:index], text, *self.cells[index + 1 :]))


class Request(NamedTuple):
    """The columns wanted from a long file: as rows, as rows with those that are alike merged, or coded."""

    columns: tuple[int, ...]
    form: Literal["rows", "tallied", "coded"]
    width: int  # of the header


@dataclass(frozen=True, kw_only=True, eq=False)
class Grid:
    """`rows` starts at row 1. A long file keeps its first rows here, and `rest` reads the others."""

    rows: list[Cells]
    rest: "Callable[[Request, Progress], Iterator[Batch]] | None" = None
    repeated: Callable[[Request], Iterable[str]] | None = None  # what comes twice in a long file's column
    name: str = ""
    hidden_rows: Sequence[int] = ()  # their numbers
    hidden: bool = False
    problem: str = ""  # why this sheet could not be loaded
    merged: Sequence[Sequence[int]] = ()  # top, left, bottom, right, counted from 0
    headed: bool = False  # the format itself says that the first row is the header
    descriptions: Sequence[str] = ()  # Stata's and SPSS's variable labels
    separator: str = ""
    as_shown: bool = True  # False where 12% may have come to us as 0.12
    fetched: dict[Request, list[Row]] = field(default_factory=dict)

    @property
    def is_empty(self) -> bool:
        return not any(map(any, self.rows))

    def merged_across(self, index: int) -> list[range]:
        """The columns of each merged cell that starts in this row and spans several."""
        return [
            range(left, right + 1) for top, left, _, right in self.merged if top == index and right > left
        ]


def letter(index: int) -> str:
    """A column's name in a spreadsheet: A, B, … AA."""
    return (letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def check_width(width: int) -> None:
    if width > MAX_COLUMNS:
        raise InputError(
            f"The file has {width:,} columns, and the limit is {MAX_COLUMNS:,}. "
            "Save a copy with only the columns that you need."
        )


def check_cells(rows: int, width: int) -> None:
    """Refuse too large a table. Short rows are filled out, so a small file can need many cells."""
    check_width(width)
    if rows * width > MAX_LOADED_CELLS:
        raise InputError(
            f"The table has {rows:,} rows of {width:,} columns, past the limit of "
            f"{MAX_LOADED_CELLS:,} cells. "
            "Save a copy with only the columns that you need."
        )


def tally(rows: Iterable[tuple[int, Cells, int]]) -> list[Row]:
    """The rows with those that are alike merged, each under the number of the first."""
    first_numbers: dict[Cells, int] = {}
    totals: dict[Cells, int] = {}
    for number, cells, times in rows:
        if cells in totals:
            totals[cells] += times
        else:
            first_numbers[cells], totals[cells] = number, times
    return [Row(first_numbers[cells], cells, times) for cells, times in totals.items()]


def too_many_cells(number: int, cells: int, headers: int) -> str:
    return (
        f"Row {number:,} has {cells:,} cells under {headers:,} headers, so its values may be in the wrong "
        "columns. Put quotes round any name or number that holds the separator, or add the missing header."
    )


def check_distinct(count: int, request: Request) -> None:
    if count > MAX_DISTINCT_ROWS:
        what = (
            "different combinations of values in the chosen columns"
            if request.form == "tallied"
            else "rows of counts"
        )
        raise InputError(
            f"The file has more than {MAX_DISTINCT_ROWS:,} {what}, which is the limit. "
            "Check that no column of IDs or measurements is chosen, or add the rows up first."
        )
