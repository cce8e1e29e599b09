"""Delimited text → cells."""

import csv
import io
import itertools
import re
from collections.abc import Callable, Iterable, Iterator
from typing import BinaryIO, TextIO

from rdcore._errors import InputError
from rdcore._intake.grid.aligned import aligned_rows, is_ruled
from rdcore._intake.grid.batches import Batch
from rdcore._intake.grid.formats import HEAD_BYTES, STRAY_BYTES, encoding_of
from rdcore._intake.grid.model import Cells, Grid, Progress, Request, check_width, letter
from rdcore._intake.grid.separators import declared_separator, find_separator
from rdcore._intake.limits import HEAD_ROWS, MAX_LINE, MB, SMALL_TEXT

_KEPT_AS_TEXT = re.compile(r'="(.*)"')
_SAMPLE_LINES = 300

DAMAGED = "The file's text is damaged. Save it again as CSV UTF-8."
LONG_LINE = (
    f"A line of the file is longer than the limit of {MAX_LINE // MB} MB. "
    "Check that it is a table, with one row on each line."
)


def read_text(opener: Callable[[], BinaryIO], size: int) -> Grid:
    """The grid of a text file. `opener` opens it afresh, since a long one is read again later."""
    with opener() as raw:
        encoding = encoding_of(raw.read(SMALL_TEXT if size <= SMALL_TEXT else HEAD_BYTES))

    def open_text() -> TextIO:
        return io.TextIOWrapper(opener(), encoding, STRAY_BYTES)

    try:
        with open_text() as file:
            return _read(file, open_text, size)
    except UnicodeError:
        raise InputError(DAMAGED) from None


def _read(file: TextIO, open_text: Callable[[], TextIO], size: int) -> Grid:
    sample = list(itertools.islice(lines_of(file), _SAMPLE_LINES))
    if sample and (separator := declared_separator(sample[0])):
        sample[0] = "\n"
    else:
        separator = find_separator(sample)
    lines = itertools.chain(sample, lines_of(file))
    is_aligned = not separator or (separator == "|" and is_ruled(sample))
    if is_aligned and size <= SMALL_TEXT:
        return _aligned_grid(list(lines))
    delimiter = separator or ","
    rows, goes_on = _first_rows(parse(lines, delimiter), size)
    if not goes_on:
        return Grid(rows=rows, separator=delimiter)
    position = file.tell()

    def rest(request: Request, progress: Progress) -> Iterator[Batch]:
        from rdcore._intake.grid.stream import stream_text

        with open_text() as again:
            again.seek(position)
            yield from stream_text(again, size, delimiter, len(rows) + 1, request, progress)

    def repeated(request: Request) -> Iterator[str]:
        from rdcore._intake.grid.stream import repeated_text

        (index,) = request.columns
        head = ["".join(cells[index : index + 1]) for cells in rows]
        with open_text() as again:
            again.seek(position)
            yield from repeated_text(again, size, delimiter, head, request)

    return Grid(rows=rows, separator=delimiter, rest=rest, repeated=repeated)


def _aligned_grid(lines: list[str]) -> Grid:
    rows = list(map(tuple, aligned_rows(lines)))
    check_width(max(map(len, rows), default=0))
    return Grid(rows=rows, separator=" ")


def _first_rows(parsed: Iterator[list[str]], size: int) -> tuple[list[Cells], bool]:
    """All the rows of a small file or the first of a large one, and whether the file may go on."""
    if size <= SMALL_TEXT:
        return [tuple(map(tidy, cells)) for cells in parsed], False
    rows, held = [], 0
    for cells in parsed:
        rows.append(tuple(map(tidy, cells)))
        held += len(cells) + sum(map(len, cells))
        enough = len(rows) >= HEAD_ROWS or held > 4 * MB
        # The sampled lines are already off the file, so they must all be parsed here.
        if enough and len(rows) >= _SAMPLE_LINES:
            return rows, True
    return rows, False


def lines_of(file: TextIO) -> Iterator[str]:
    """The lines from where the file stands. One that is too long is refused."""
    while line := file.readline(MAX_LINE):
        if len(line) >= MAX_LINE:
            raise InputError(LONG_LINE)
        yield line


def tidy(cell: str) -> str:
    """A cell without the spaces and invisible marks around it, and with Excel's ="007" as 007."""
    cell = cell.strip().strip("\ufeff\x1a\0\u200b")
    if cell[:1] == "=" and (kept := _KEPT_AS_TEXT.fullmatch(cell)):
        return kept[1]
    return cell


def parse(lines: Iterable[str], separator: str, first: int = 1) -> Iterator[list[str]]:
    """Rows of raw cells, the first being row number `first`. Refuses a quote that swallows rows."""
    number = first - 1
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    lines_read = 0
    try:
        for number, cells in enumerate(reader, first):
            if reader.line_num > lines_read + 1:
                _check_quotes(cells, separator, number)
            lines_read = reader.line_num
            while len(cells) > 256 and not cells[-1]:
                cells.pop()
            check_width(len(cells))
            yield cells
    except csv.Error:
        raise InputError(
            f"Row {number + 1:,} has a cell of more than {csv.field_size_limit():,} characters. "
            'Look for a quotation mark (") that is never closed, and remove it.'
        ) from None


def _check_quotes(cells: list[str], separator: str, number: int) -> None:
    """Refuse a cell whose lines are rows of the table. Other line breaks in a cell are fine."""
    for index, cell in enumerate(cells):
        first, *others = cell.rstrip("\n").split("\n")
        if not others:
            continue
        runs_to_the_end = cell.endswith("\n") and index == len(cells) - 1
        if _starts_with_cells(first, separator, index, len(cells)) or _holds_rows(
            first, others, separator, len(cells), runs_to_the_end=runs_to_the_end
        ):
            raise InputError(
                f'Row {number:,}, column {letter(index)}: a quotation mark (") is opened and not closed, '
                "so it swallows the rows below. Close it or remove it."
            )


def _unspaced(line: str, separator: str) -> int:
    """How many separators have no space after them. Prose puts a space after its commas."""
    return line.count(separator) - line.count(separator + " ")


def _starts_with_cells(first: str, separator: str, index: int, width: int) -> bool:
    """Whether the first line of a cell looks like the rest of its row."""
    return width > 1 and _unspaced(first, separator) > 0 and index + first.count(separator) > 1


def _holds_rows(first: str, others: list[str], separator: str, width: int, *, runs_to_the_end: bool) -> bool:
    """Whether the later lines of a cell have as many separators as rows do."""
    in_a_row = max(width - 1, 1)
    if any(_unspaced(line, separator) >= in_a_row for line in others):
        return True
    # The whole file may put spaces after its separators, so these count too where there is another sign.
    separators = [line.count(separator) for line in others]
    if runs_to_the_end and max(separators) >= in_a_row:
        return True
    in_a_whole_row = in_a_row + first.count(separator)
    return in_a_whole_row > 1 and set(separators[:-1]) == {in_a_whole_row}
