"""Long delimited text, a block at a time.

Arrow parses each block in which every line is one whole row. Any other block goes through the
same parser as a small file, so that both give the same cells, row numbers and refusals.
"""

import io
import itertools
from collections.abc import Iterator
from typing import Any, TextIO

import pyarrow as pa
from pyarrow import csv

from rdcore._errors import InputError
from rdcore._intake.grid.batches import collect
from rdcore._intake.grid.model import Progress, Request, Row, too_many_cells
from rdcore._intake.grid.text import lines_of, parse, tidy
from rdcore._intake.limits import MB

_BLOCK = 4 * MB


def stream_text(
    file: TextIO, size: int, separator: str, first: int, request: Request, progress: Progress
) -> list[Row]:
    def batches() -> Iterator[list[Any]]:
        number = first
        while block := file.read(_BLOCK):
            block += next(lines_of(file), "")
            columns = _regular(block, separator, request) or _irregular(
                block, file, separator, number, request
            )
            number += len(columns[0])
            progress(min(file.buffer.tell() / size, 1.0))
            yield columns

    try:
        return collect(batches(), first, request.tally, tidy)
    except UnicodeError:
        raise InputError("The file's text is damaged. Save it again as CSV UTF-8.") from None


def _regular(block: str, separator: str, request: Request) -> list[Any] | None:
    has_quotes = '"' in block
    # The block may end inside a cell; and Arrow takes a quote after a space for text.
    if has_quotes and (block[block.rfind("\n", 0, -1) + 1 :].count('"') % 2 or f'{separator} "' in block):
        return None
    names = [str(index) for index in range(request.width)]
    wanted = [names[index] for index in request.columns]
    try:
        table = csv.read_csv(
            pa.py_buffer(block.encode(errors="replace")),
            csv.ReadOptions(column_names=names, use_threads=False, block_size=8 * _BLOCK),
            csv.ParseOptions(delimiter=separator, newlines_in_values=has_quotes, ignore_empty_lines=False),
            csv.ConvertOptions(
                include_columns=wanted, column_types=dict.fromkeys(wanted, pa.string()), check_utf8=False
            ),
        )
    except pa.ArrowInvalid:
        return None
    if has_quotes and len(table) != block.count("\n") + (block[-1] != "\n"):
        return None
    return list(table.columns)


def _irregular(block: str, file: TextIO, separator: str, first: int, request: Request) -> list[Any]:
    lines = io.StringIO(block)
    columns: list[list[str]] = [[] for _ in request.columns]
    # A cell that is open at the end of the block reads on into the file.
    for number, cells in enumerate(parse(itertools.chain(lines, lines_of(file)), separator, first), first):
        if len(cells) > request.width and any(cells[request.width :]):
            raise InputError(too_many_cells(number, len(cells), request.width))
        for column, index in zip(columns, request.columns, strict=True):
            column.append(cells[index] if index < len(cells) else "")
        if lines.tell() == len(block):
            break
    return [pa.array(column, pa.string()) for column in columns]
