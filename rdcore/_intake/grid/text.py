"""Delimited text → cells."""

import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import BinaryIO, TextIO

from rdcore._errors import InputError
from rdcore._intake.grid.aligned import aligned_rows, is_ruled
from rdcore._intake.grid.formats import HEAD_BYTES, STRAY_BYTES, encoding_of
from rdcore._intake.grid.model import Grid, Progress, Request, Row, check_width, letter
from rdcore._intake.limits import HEAD_ROWS, MAX_LINE, MB, SMALL_TEXT

_SEPARATORS = "\t;|,"
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*', re.IGNORECASE)
_KEPT_AS_TEXT = re.compile(r'="(.*)"')
_SAMPLE_LINES = 300

DAMAGED = "The file's text is damaged. Save it again as CSV UTF-8."
LONG_LINE = (
    f"A line of the file is longer than the limit of {MAX_LINE // MB} MB. "
    "Check that it is a table, with one row on each line."
)


def read_text(opener: Callable[[], BinaryIO], size: int) -> Grid:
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
    declared = _DECLARED.fullmatch(sample[0].rstrip("\n")) if sample else None
    if declared and declared[1] in _SEPARATORS:
        separator, sample[0] = declared[1], "\n"
    else:
        separator = _find_separator(sample)
    lines = itertools.chain(sample, lines_of(file))
    if size <= SMALL_TEXT and separator in ("", "|") and (not separator or is_ruled(sample)):
        rows = aligned_rows(list(lines))
        check_width(max(map(len, rows), default=0))
        return Grid(rows=rows, separator=" ")
    separator = separator or ","
    parsed = parse(lines, separator)
    rows, held = [], 0
    for cells in parsed:
        rows.append([tidy(cell) for cell in cells])
        held += len(cells) + sum(map(len, cells))
        if size > SMALL_TEXT and len(rows) >= _SAMPLE_LINES and (len(rows) >= HEAD_ROWS or held > 4 * MB):
            break
    else:
        return Grid(rows=rows, separator=separator)
    position = file.tell()

    def rest(request: Request, progress: Progress) -> list[Row]:
        from rdcore._intake.grid.stream import stream_text

        with open_text() as again:
            again.seek(position)
            return stream_text(again, size, separator, len(rows) + 1, request, progress)

    return Grid(rows=rows, separator=separator, rest=rest)


def lines_of(file: TextIO) -> Iterator[str]:
    while line := file.readline(MAX_LINE):
        if len(line) >= MAX_LINE:
            raise InputError(LONG_LINE)
        yield line


def _find_separator(lines: list[str]) -> str:
    """The mark that cuts the most lines into the same number of cells, or "" if spaces do it better."""

    def regularity(widths: Iterable[int]) -> tuple[int, int]:
        counts = Counter(width for width in widths if width > 1)
        return max(((rows, width) for width, rows in counts.items()), default=(0, 0))

    def widths(separator: str) -> Iterator[int]:
        # Line by line, so that one stray quote cannot hide the rest.
        for line in lines:
            with suppress(csv.Error):
                yield len(next(csv.reader([line], delimiter=separator, skipinitialspace=True), []))

    scores = {separator: regularity(widths(separator)) for separator in _SEPARATORS}
    best = max(scores, key=scores.__getitem__)
    if best != "," and scores[best][0]:
        return best
    # A rarer mark on as many lines is the separator, and the commas belong to the numbers.
    rarer = [mark for mark in _SEPARATORS[:-1] if scores[mark][0] >= max(scores[","][0], 1)]
    if rarer or is_ruled(lines):
        return rarer[0] if rarer else "|" if scores["|"][0] else ","
    parts_words = any(re.search(r"(?<!\d),|,(?!\d{3}\b)", line) for line in lines)
    return "," if parts_words and scores[","][0] >= min(len(lines), 2) else ""


def tidy(cell: str) -> str:
    cell = cell.strip().strip("\ufeff\x1a\0\u200b")
    return kept[1] if cell[:1] == "=" and (kept := _KEPT_AS_TEXT.fullmatch(cell)) else cell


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
    """A cell may hold line breaks, but not lines that are rows of the table."""
    for index, cell in enumerate(cells):
        first, *others = cell.rstrip("\n").split("\n")
        if not others:
            continue
        # Prose puts a space after its commas, unless the whole file does.
        own = first.count(separator)
        joints = [line.count(separator) for line in others]
        tight = [line.count(separator) - line.count(separator + " ") for line in others]
        needed = max(len(cells) - 1, 1)
        open_ended = cell.endswith("\n") and index == len(cells) - 1
        if (
            max(tight) >= needed
            or (open_ended and max(joints) >= needed)
            or (len(others) > 1 and set(joints[:-1]) == {needed + own} and needed + own > 1)
            or (index + own > 1 and own and first.count(separator + " ") < own and len(cells) > 1)
        ):
            raise InputError(
                f'Row {number:,}, column {letter(index)}: a quotation mark (") is opened and not closed, '
                "so it swallows the rows below. Close it or remove it."
            )
